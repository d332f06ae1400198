//! Judging digit files as people keep them.

mod comparison;
mod line;
mod positions;
mod reader;
mod report;
mod skipped;

use std::error::Error;
use std::io::Read;

use comparison::Comparison;
pub use comparison::Verdict;
use reader::{OPENING_LENGTH, Openings, Reading, read};

use crate::compute::{Calculator, ComputeError, Digits};
use crate::support::memory::Bytes;
use crate::support::text;
use crate::support::units::{Base, Places};

/// Runs a calculator, with the caller's threads and progress bar.
pub type Compute<'a> = &'a dyn Fn(Calculator, Places) -> Result<Digits, ComputeError>;

/// What is to be said of a file.
pub struct Judgement {
    pub verdict: Verdict,
    pub report: String,
    pub json: String,
    /// What was skipped, and the verdict on each copy of pi if there are several.
    pub remarks: Vec<String>,
}

/// Judges the digits in `source`, in the given base or else the one that they are in.
pub fn judge(
    source: impl Read,
    base: Option<Base>,
    compute: Compute,
) -> Result<Judgement, Box<dyn Error>> {
    let text = text::read(source, Bytes(u64::MAX))?;
    let opening = |base| {
        Calculator::new()
            .base(base)
            .compute(Places(OPENING_LENGTH as u64))
    };
    let openings = Openings {
        decimal: opening(Base::Decimal)?.into_fraction(),
        hexadecimal: opening(Base::Hexadecimal)?.into_fraction(),
    };
    let Reading {
        base,
        copies,
        skipped,
    } = read(&text, base, &openings)?;
    drop(text);

    let longest = copies
        .iter()
        .map(|copy| copy.fraction.len())
        .max()
        .unwrap_or(0);
    let calculator = Calculator::new().base(base);
    // Rounding needs one digit more, and the context of a wrong last digit a few.
    let places = ((longest + report::CONTEXT) as u64)
        .min(calculator.max_places().0)
        .max(longest as u64 + 1);
    let pi = compute(calculator, Places(places))?
        .into_fraction()
        .into_bytes();

    let compared: Vec<_> = copies
        .iter()
        .map(|copy| (copy, Comparison::new(&copy.fraction, &pi, base)))
        .collect();
    let mut remarks = skipped.sentences();
    if compared.len() > 1 {
        remarks.extend(report::describe_copies(&compared, base));
    }
    let &(copy, comparison) = (compared.iter().rev())
        .max_by_key(|(_, comparison)| (comparison.verdict == Verdict::Wrong, comparison.digits))
        .expect("a reading has a copy");
    Ok(Judgement {
        verdict: comparison.verdict,
        report: report::report(copy, comparison, &pi, base),
        json: report::json(comparison, base),
        remarks,
    })
}

#[cfg(test)]
mod tests;
