//! Judging digit files as people keep them.
//!
//! Reading has three stages: `container` unwraps the file, `runs` cuts its text into runs of digits
//! and what parts them, and `choice` chooses the runs that are pi. `report` then judges those.

mod choice;
mod comparison;
mod container;
mod pi;
mod reader;
mod report;
mod runs;
mod skipped;
mod table;
mod ycd;

use std::io::{self, Read};

pub use comparison::Verdict;
use container::Contents;
use pi::Pi;
use reader::{CopyOfPi, Part};
pub use report::Judgement;

use crate::compute::{Calculator, ComputeError, Digits};
use crate::support::memory::{Bytes, MemoryError};
use crate::support::text::TextError;
use crate::support::units::{Base, Places};

const BASES: [Base; 3] = [Base::Decimal, Base::Hexadecimal, Base::Binary];

/// Runs a calculator, with the caller's threads and progress bar.
pub type Compute<'a> = &'a dyn Fn(Calculator, Places) -> Result<Digits, ComputeError>;

/// Why there is no verdict. Each message speaks of the file as "it".
#[derive(Debug, thiserror::Error)]
pub enum CheckError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Memory(#[from] MemoryError),
    #[error(transparent)]
    Text(#[from] TextError),
    #[error(transparent)]
    Ycd(#[from] ycd::YcdError),
    #[error(transparent)]
    Compute(#[from] ComputeError),
    #[error("it is empty")]
    Empty,
    #[error(
        "it holds no pi: no number in it begins 3.1415, 31415 or 1415, nor as pi does in base 16 or 2"
    )]
    NoNumber,
    #[error("it holds no pi: its longest number, on line {0}, begins {1}")]
    OtherNumber(usize, String),
    #[error(
        "it holds no pi: the number on line {0} has pi's digits, but its point or its exponent gives it another size"
    )]
    Scaled(usize),
    #[error("it holds more than {0} separate numbers, where a digit file holds one")]
    TooManyNumbers(usize),
}

/// Judges the digits in `source`, in the given base or else those that they are in.
/// `size` is the length of `source`, or 0 if unknown.
pub fn judge(
    source: impl Read,
    size: Bytes,
    base: Option<Base>,
    compute: Compute,
) -> Result<Judgement, CheckError> {
    match container::unwrap(source, size)? {
        Contents::Text(text) => {
            let bases = base.as_ref().map_or(&BASES[..], std::slice::from_ref);
            let pis = bases.iter().map(|&base| Pi::new(base, compute));
            let mut pis = pis.collect::<Result<Vec<_>, _>>()?;
            let (copies, remarks) = reader::read(text, &mut pis)?;
            Ok(Judgement::new(&copies, &mut pis, remarks)?)
        }
        Contents::Ycd(block) => {
            let mut pi = Pi::new(block.base, compute)?;
            let mut copies = vec![CopyOfPi::new(block.base, block.part)];
            let mut remarks = Vec::new();
            let digits = block.first_digits;
            if !pi.fraction(digits.len())?.starts_with(&digits) {
                copies.insert(0, CopyOfPi::new(block.base, Part { offset: 0, digits }));
                remarks.push("the header's FirstDigits are not pi's, and count as a copy".into());
            }
            Ok(Judgement::new(&copies, &mut [pi], remarks)?)
        }
    }
}

#[cfg(test)]
mod tests;
