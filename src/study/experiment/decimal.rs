//! Numbers rounded to a count of significant decimal digits.

use std::cmp::Ordering;
use std::fmt;

use rug::Integer;

use super::fraction::{Fraction, power_of_ten};

/// A count of significant decimal digits. It is at least 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SignificantDigits(u64);

impl SignificantDigits {
    /// As many as the paper prints.
    pub const PRINTED: Self = Self(40);

    /// `None` for 0.
    pub const fn new(count: u64) -> Option<Self> {
        if count == 0 { None } else { Some(Self(count)) }
    }

    pub const fn get(self) -> u64 {
        self.0
    }
}

/// `significand * 10^exponent`. The significand is 0, or has all the digits that were asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    significand: Integer,
    exponent: i64,
}

impl Decimal {
    pub const ZERO: Self = Self {
        significand: Integer::ZERO,
        exponent: 0,
    };

    /// Rounds to nearest, and a tie to even.
    pub fn nearest(value: &Fraction, digits: SignificantDigits) -> Self {
        if value.is_zero() {
            return Self::ZERO;
        }
        let smallest = power_of_ten(digits.0 - 1);
        let too_large = Integer::from(&smallest * 10u32);
        let mut exponent = value.approximate_log10().floor() as i64 - (digits.0 as i64 - 1);
        // The estimate is off by one at most, and only beside a power of ten.
        let (mut significand, rest) = loop {
            match value.times_power_of_ten(-exponent).split() {
                (whole, _) if whole < smallest => exponent -= 1,
                (whole, _) if whole >= too_large => exponent += 1,
                parts => break parts,
            }
        };
        if rest == Ordering::Greater || (rest == Ordering::Equal && significand.is_odd()) {
            significand += 1;
        }
        if significand == too_large {
            significand = smallest;
            exponent += 1;
        }
        if !value.is_positive() {
            significand = -significand;
        }
        Self {
            significand,
            exponent,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.significand.is_zero()
    }

    pub fn significand(&self) -> &Integer {
        &self.significand
    }

    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    pub fn to_fraction(&self) -> Fraction {
        Fraction::from(self.significand.clone()).times_power_of_ten(self.exponent)
    }
}

/// Every significant digit, trailing zeros too. As in C's `%g`, and in the paper, an exponent
/// appears below 0.0001 and where the digits end before the units.
impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.significand < 0 { "-" } else { "" };
        let digits = self.significand.as_abs().to_string();
        let leading_exponent = self.exponent + digits.len() as i64 - 1;
        let with_point = |position: usize| match digits.split_at(position) {
            (whole, "") => format!("{sign}{whole}"),
            (whole, fraction) => format!("{sign}{whole}.{fraction}"),
        };
        formatter.pad(&if leading_exponent < -4 || self.exponent > 0 {
            format!("{}e{leading_exponent}", with_point(1))
        } else if leading_exponent < 0 {
            let zeros = "0".repeat((-leading_exponent - 1) as usize);
            format!("{sign}0.{zeros}{digits}")
        } else {
            with_point(leading_exponent as usize + 1)
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rug::Float;

    use super::*;
    use crate::testing::seeded;

    fn nearest(value: &Fraction, digits: u64) -> Decimal {
        Decimal::nearest(value, SignificantDigits::new(digits).unwrap())
    }

    fn rounded(numerator: i64, denominator: i64, digits: u64) -> String {
        nearest(&Fraction::new(numerator.into(), denominator.into()), digits).to_string()
    }

    #[test]
    fn ties_go_to_the_even_digit() {
        assert_eq!(rounded(25, 10, 1), "2");
        assert_eq!(rounded(35, 10, 1), "4");
        assert_eq!(rounded(-1, 8, 2), "-0.12");
    }

    #[test]
    fn a_carry_moves_the_exponent() {
        assert_eq!(rounded(9996, 1000, 3), "10.0");
        assert_eq!(rounded(9996, 10, 3), "1.00e3");
        assert_eq!(rounded(99_996, 1_000_000_000, 3), "0.000100");
    }

    #[test]
    fn small_and_large_numbers_get_an_exponent() {
        assert_eq!(rounded(1, 30_000, 3), "3.33e-5");
        assert_eq!(rounded(-1, 3000, 3), "-0.000333");
        assert_eq!(rounded(123, 1, 3), "123");
        assert_eq!(rounded(-123, 1, 1), "-1e2");
        assert_eq!(rounded(0, 1, 5), "0");
    }

    #[test]
    fn numbers_beside_a_power_of_ten_keep_all_their_digits() {
        let below = Fraction::new(power_of_ten(30) - 1u32, power_of_ten(530));
        let expected = format!("9.{}0e-501", "9".repeat(29));
        assert_eq!(nearest(&below, 31).to_string(), expected);
        let exact = Fraction::new(1.into(), power_of_ten(500));
        assert_eq!(nearest(&exact, 3).to_string(), "1.00e-500");
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn rounding_agrees_with_mpfr(mantissa in 1..i64::MAX, exponent in -3000..3000i32, digits in 2..60usize) {
            let ours = nearest(&Fraction::binary(mantissa.into(), exponent.into()), digits as u64);
            let float = Float::with_val(64, mantissa) << exponent;
            let (_, expected, point) = float.to_sign_string_exp(10, Some(digits));
            prop_assert_eq!(ours.significand.to_string(), expected);
            prop_assert_eq!(ours.exponent + digits as i64, i64::from(point.unwrap()));
        }
    }
}
