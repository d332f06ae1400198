//! `pifix check`: how many digits of a file are right.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::compute::{Running, digit_name};
use super::outcome::{Failure, Outcome, note};
use crate::check::{self, Comparison, CopyOfPi, OPENING_LENGTH, Openings, Reading, Verdict};
use crate::compute::{Calculator, Digits};
use crate::support::count::{counted, with_commas};
use crate::support::memory::Bytes;
use crate::support::text;
use crate::support::units::{Base, Places};

/// The digits shown on each side of the first wrong one.
const CONTEXT: usize = 15;

/// Say how many digits of a file are right
///
/// Reads digits with or without "3.", in groups and lines, with position numbers, with text around
/// them, or as an OEIS b-file, and says on stderr what it skipped. Exit 0: the digits are pi,
/// truncated or rounded. Exit 1: a digit is wrong. Exit 2: the file holds no pi or cannot be read.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pifix check pi.txt
  echo 'scale=100; 4*a(1)' | bc -l | pifix check - --json")]
pub struct Arguments {
    /// The file, or - for stdin
    file: PathBuf,

    /// Read the digits as hexadecimal [default: the base that they begin in]
    #[arg(long)]
    hex: bool,

    /// Print a JSON object with the keys base, digits, correct and verdict
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    running: Running,
}

#[derive(serde::Serialize)]
struct Json {
    base: u32,
    digits: usize,
    correct: usize,
    verdict: Verdict,
}

pub fn run(arguments: Arguments) -> Result<Outcome, Failure> {
    let Reading {
        base,
        copies,
        skipped,
    } = read(&arguments)?;
    let remark = |line: &String| {
        if !arguments.running.quiet {
            note(line);
        }
    };
    skipped.sentences().iter().for_each(remark);

    let longest = copies
        .iter()
        .map(|copy| copy.fraction.len())
        .max()
        .unwrap_or(0);
    let calculator = Calculator::new().base(base);
    // Rounding needs one digit more, and the context of a wrong last digit a few.
    let places = ((longest + CONTEXT) as u64)
        .min(calculator.max_places().0)
        .max(longest as u64 + 1);
    let pi = arguments.running.compute(calculator, Places(places));
    let pi = pi
        .map_err(|error| cannot_check(&arguments.file, error))?
        .into_fraction()
        .into_bytes();

    let compared: Vec<_> = copies
        .iter()
        .map(|copy| (copy, Comparison::new(&copy.fraction, &pi, base)))
        .collect();
    if compared.len() > 1 {
        describe_copies(&compared, base).iter().for_each(remark);
    }
    let &(copy, comparison) = (compared.iter().rev())
        .max_by_key(|(_, comparison)| (comparison.verdict == Verdict::Wrong, comparison.digits))
        .expect("a reading has a copy");
    let report = if arguments.json {
        json(comparison, base)
    } else {
        report(copy, comparison, &pi, base)
    };
    match writeln!(io::stdout(), "{report}").map_err(Failure::from) {
        // The exit code carries the verdict even if nobody reads the report.
        Ok(()) | Err(Failure::ClosedPipe) if comparison.verdict == Verdict::Wrong => {
            Ok(Outcome::Refuted)
        }
        written => written.map(|()| Outcome::Done),
    }
}

fn read(arguments: &Arguments) -> Result<Reading, Failure> {
    let path = arguments.file.as_path();
    let text = if path.as_os_str() == "-" {
        if io::stdin().is_terminal() && !arguments.running.quiet {
            note("type or paste the digits, then press Enter and Ctrl-D");
        }
        text::read(io::stdin().lock(), Bytes(u64::MAX))
    } else {
        let file = File::open(path).map_err(|error| cannot_check(path, error))?;
        text::read(file, Bytes(u64::MAX))
    };
    let text = text.map_err(|error| cannot_check(path, error))?;
    let opening = |base| {
        let pi = Calculator::new()
            .base(base)
            .compute(Places(OPENING_LENGTH as u64));
        pi.map(Digits::into_fraction).map_err(Failure::new)
    };
    let openings = Openings {
        decimal: opening(Base::Decimal)?,
        hexadecimal: opening(Base::Hexadecimal)?,
    };
    let base = arguments.hex.then_some(Base::Hexadecimal);
    check::read(&text, base, &openings).map_err(|error| cannot_check(path, error))
}

fn cannot_check(path: &Path, cause: impl Display) -> Failure {
    let name = if path.as_os_str() == "-" {
        Path::new("stdin")
    } else {
        path
    };
    Failure::new(format_args!("cannot check {}: {cause}", name.display()))
}

fn describe_copies(compared: &[(&CopyOfPi, Comparison)], base: Base) -> Vec<String> {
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

fn json(comparison: Comparison, base: Base) -> String {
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
    let all = counted(comparison.digits, digit_name(base));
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

fn report(copy: &CopyOfPi, comparison: Comparison, pi: &[u8], base: Base) -> String {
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
