//! What the report says about one place in the paper. The words are fixed; the evidence is computed.

use std::fmt::Display;

use crate::study::experiment::{Fraction, Row};
use crate::support::decimal::{Decimal, SignificantDigits};

pub const FIVE_DIGITS: SignificantDigits = SignificantDigits::of::<5>();

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FindingKind {
    /// A wrong statement or a gap, which leaves the result standing.
    Slip,
    /// A slip of the pen, which no computation can show.
    Misprint,
    /// No error.
    Remark,
}

pub struct Finding {
    pub kind: FindingKind,
    pub place: &'static str,
    /// A misprint has none.
    pub title: Option<&'static str>,
    pub explanation: &'static str,
    /// A small table, heading first, or nothing.
    pub evidence: Vec<Vec<String>>,
}

pub fn line(name: impl Display, values: impl IntoIterator<Item: Display>) -> Vec<String> {
    let values = values.into_iter().map(|value| value.to_string());
    [name.to_string()].into_iter().chain(values).collect()
}

pub fn correct_digits(rows: &[Row]) -> Vec<Vec<String>> {
    let digits = rows.iter().filter_map(Row::correct_digits);
    vec![
        line("step", rows.iter().map(|row| row.step)),
        line("correct digits", digits.map(|digits| digits.0)),
    ]
}

pub fn short(value: &Decimal) -> Decimal {
    Fraction::from(value).nearest(FIVE_DIGITS)
}
