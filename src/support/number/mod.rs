//! Reads a number as it is written: `3`, `-22/7`, `0.075`, `1e-1000000`. Nothing is rounded.

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use rug::integer::Order;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// Why a text is not a number. The caller says which text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ExactError {
    #[error("expected an integer, a fraction or a decimal, such as 3, 22/7, 0.075 or 1e-6")]
    NotANumber,
    #[error("the denominator is 0")]
    ZeroDenominator,
    #[error("its digits or its exponent pass the limit of {0}")]
    TooLong(u32),
}

/// Reads a decimal with optional sign and exponent, or a quotient of two.
/// `limit` bounds the digits of each, and the size of each exponent.
pub fn read(text: &str, limit: u32) -> Result<Rational, ExactError> {
    let Some((numerator, denominator)) = text.split_once('/') else {
        return decimal(text, limit);
    };
    let (numerator, denominator) = (decimal(numerator, limit)?, decimal(denominator, limit)?);
    if denominator.is_zero() {
        return Err(ExactError::ZeroDenominator);
    }
    Ok(numerator / denominator)
}

fn decimal(text: &str, limit: u32) -> Result<Rational, ExactError> {
    let (negative, text) = split_sign(text.trim());
    let text = text.trim_start();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let (exponent_is_negative, exponent) = split_sign(exponent);
    if !is_digits(&digits) || !is_digits(exponent) {
        return Err(ExactError::NotANumber);
    }
    let exponent = match exponent.parse::<u32>() {
        Ok(exponent) if exponent <= limit && digits.len() <= limit as usize => exponent,
        _ => return Err(ExactError::TooLong(limit)),
    };
    let mut numerator: Integer = digits.parse().map_err(|_| ExactError::NotANumber)?;
    let mut denominator = Integer::from(10).pow(fraction.len() as u32);
    let scaled = if exponent_is_negative {
        &mut denominator
    } else {
        &mut numerator
    };
    *scaled *= Integer::from(10).pow(exponent);
    Ok(Rational::from((
        if negative { -numerator } else { numerator },
        denominator,
    )))
}

/// Text copied from a typeset page has U+2212 for its minus.
fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '\u{2212}']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn every_way_of_writing_a_number_is_read_exactly() {
        for (text, value) in [
            ("3", "3"),
            ("+3.", "3"),
            ("-0", "0"),
            (" - 22 / 7 ", "-22/7"),
            ("\u{2212}6/-4", "3/2"),
            ("0.075", "3/40"),
            (".1", "1/10"),
            ("7.5E-2", "3/40"),
            ("2.5e+3", "2500"),
            ("1.5/20", "3/40"),
            ("007", "7"),
        ] {
            assert_eq!(read(text, 10).unwrap().to_string(), value, "{text}");
        }
    }

    #[test]
    fn junk_is_not_a_number() {
        for text in [
            "", ".", "-", "e5", "1e", "1e1.5", "1/", "/2", "1/2/3", "1 2", "--1", "1.2.3", "0x10",
            "nan", "inf", "1_0", "½", "٣",
        ] {
            assert_eq!(read(text, 10), Err(ExactError::NotANumber), "{text}");
        }
    }

    #[test]
    fn a_zero_denominator_is_named() {
        assert_eq!(read("1/0.0", 10), Err(ExactError::ZeroDenominator));
    }

    #[test]
    fn the_limit_holds_for_digits_and_exponents() {
        assert!(read("1.234e-4", 4).is_ok());
        for text in ["12345", "1e5", "1e-5", "1/12345", "1e99999999999999999999"] {
            assert_eq!(read(text, 4), Err(ExactError::TooLong(4)), "{text}");
        }
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_fraction_reaches_the_checker_unchanged(numerator: i128, denominator in 1..=u128::MAX) {
            let number = read(&format!("{numerator}/{denominator}"), 40).unwrap();
            let expected = BigRational::new(numerator.into(), denominator.into());
            prop_assert_eq!(to_big_rational(&number).into_raw(), expected.into_raw());
        }
    }
}
