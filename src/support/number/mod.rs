//! Reads a number as it is written, and rounds nothing: `0.075`, `3 + 1/7`, `10^{-30}`,
//! `\frac{3}{40}`, `2*pi - 1e-5`. Every number that a user types comes through here.
//!
//! A reader's `limit` bounds the digits and the exponent of each decimal, and the digits of each
//! power. What would pass it is refused before it is computed.

mod budget;
pub mod coefficients;
mod error;
mod literal;
mod parser;
mod sum;

#[cfg(test)]
mod tests;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use rug::integer::Order;
use rug::{Integer, Rational};

pub use self::error::{Cause, ExactError};
use self::parser::{Dialect, Reader};
use self::sum::Power;

/// The number `rational` + `times_pi` * pi.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct WithPi {
    pub rational: Rational,
    pub times_pi: Rational,
}

/// Reads a rational number.
pub fn read(text: &str, limit: u32) -> Result<Rational, ExactError> {
    Reader::new(limit).number(text, Dialect::Number)
}

/// Reads a number that may hold pi.
pub fn read_with_pi(text: &str, limit: u32) -> Result<WithPi, ExactError> {
    let mut sum = Reader::new(limit).sum(text, Dialect::WithPi)?;
    Ok(WithPi {
        rational: sum.take(Power::One),
        times_pi: sum.take(Power::Pi),
    })
}

/// Reads a rational number in which `1,000,000`, `500k` and `5x10^6` may stand.
pub(super) fn read_grouped(text: &str, limit: u32) -> Result<Rational, ExactError> {
    Reader::new(limit).number(text, Dialect::Count)
}

/// The same number in the proof checker's type.
pub fn to_big_rational(number: &Rational) -> BigRational {
    let convert = |integer: &Integer| {
        let sign = if integer.is_negative() {
            Sign::Minus
        } else {
            Sign::Plus
        };
        BigInt::from_slice(sign, &integer.to_digits::<u32>(Order::Lsf))
    };
    BigRational::new_raw(convert(number.numer()), convert(number.denom()))
}
