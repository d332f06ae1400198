//! The verdict on a file, in words and as JSON.

use super::comparison::{Comparison, Verdict};
use super::reader::CopyOfPi;
use crate::support::count::{counted, with_commas};
use crate::support::units::Base;

/// The digits shown on each side of the first wrong one.
pub const CONTEXT: usize = 15;

#[derive(serde::Serialize)]
struct Json {
    base: u32,
    digits: usize,
    correct: usize,
    verdict: Verdict,
}

pub fn describe_copies(compared: &[(&CopyOfPi, Comparison)], base: Base) -> Vec<String> {
    let mut lines = vec![format!(
        "there are {} copies of pi; the verdict is on the longest wrong one, or else the longest",
        compared.len()
    )];
    for (number, (copy, comparison)) in (1..).zip(compared) {
        lines.push(format!(
            "copy {number}, from line {}, is {}",
            copy.line,
            headline(*comparison, base)
        ));
    }
    lines
}

pub fn json(comparison: Comparison, base: Base) -> String {
    let Comparison {
        digits,
        correct,
        verdict,
    } = comparison;
    let object = Json {
        base: base.radix(),
        digits,
        correct,
        verdict,
    };
    serde_json::to_string(&object).expect("numbers and a word always serialise")
}

fn headline(comparison: Comparison, base: Base) -> String {
    let all = counted(comparison.digits, base.digit_name());
    let (correct, first_wrong) = (comparison.correct as u64, comparison.correct as u64 + 1);
    let (correct, first_wrong) = (with_commas(correct), with_commas(first_wrong));
    match comparison.verdict {
        Verdict::Correct => format!("correct: {all}, all right"),
        Verdict::Rounded => {
            format!("rounded: pi correctly rounded to {all}, {correct} of them pi's own")
        }
        Verdict::Wrong => {
            format!("wrong: {correct} of {all} right, then digit {first_wrong} is wrong")
        }
    }
}

pub fn report(copy: &CopyOfPi, comparison: Comparison, pi: &[u8], base: Base) -> String {
    let mut lines = vec![headline(comparison, base)];
    if comparison.verdict != Verdict::Correct {
        let at = comparison.correct;
        lines.push(format!("  file: {}", around(&copy.fraction, at)));
        lines.push(format!("  pi:   {}", around(pi, at)));
    }
    if comparison.verdict == Verdict::Wrong {
        lines.extend(diagnosis(
            &copy.fraction[comparison.correct..],
            &pi[comparison.correct..],
        ));
    }
    lines.join("\n")
}

/// The digit of index `at` in brackets, among its neighbours.
fn around(fraction: &[u8], at: usize) -> String {
    let (start, end) = (
        at.saturating_sub(CONTEXT),
        fraction.len().min(at + 1 + CONTEXT),
    );
    format!(
        "{}{}[{}]{}{}",
        if start == 0 { "3." } else { "..." },
        fraction[start..at].escape_ascii(),
        char::from(fraction[at]),
        fraction[at + 1..end].escape_ascii(),
        if end < fraction.len() { "..." } else { "" },
    )
}

/// What became of the later digits. Both slices start at the first wrong one.
fn diagnosis(found: &[u8], pi: &[u8]) -> Option<String> {
    const LARGEST_SLIP: usize = 1000;
    let later = found.len() - 1;
    let differing = found
        .iter()
        .zip(pi)
        .skip(1)
        .filter(|(found, right)| found != right)
        .count();
    let meets = |ahead: &[u8], by: usize, other: &[u8]| {
        ahead
            .get(by..by + CONTEXT)
            .is_some_and(|window| other.starts_with(window))
    };
    let slip =
        (1..=LARGEST_SLIP).find_map(|by| match (meets(pi, by, found), meets(found, by, pi)) {
            (true, _) => Some(format!("the file lacks {} here", counted(by, "digit"))),
            (_, true) => Some(format!(
                "the file has {} too many here",
                counted(by, "digit")
            )),
            _ => None,
        });
    let count = || {
        format!(
            "wrong after it: {} of {}",
            with_commas(differing as u64),
            counted(later, "digit")
        )
    };
    (later > 0).then(|| slip.unwrap_or_else(count))
}
