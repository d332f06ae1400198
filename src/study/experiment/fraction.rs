//! Exact fractions that are never reduced, because a gcd of million-digit numbers is slow.

use rug::{Complete, Integer, Rational};

use crate::support::decimal::{Decimal, SignificantDigits, estimate_log10, power_of_ten};

/// `numerator / denominator`, with a positive denominator.
#[derive(Clone, Debug)]
pub struct Fraction {
    numerator: Integer,
    denominator: Integer,
}

impl Fraction {
    /// `denominator` must be positive.
    pub fn new(numerator: Integer, denominator: Integer) -> Self {
        assert!(denominator.is_positive());
        Self {
            numerator,
            denominator,
        }
    }

    pub fn numerator(&self) -> &Integer {
        &self.numerator
    }

    pub fn denominator(&self) -> &Integer {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_positive(&self) -> bool {
        self.numerator.is_positive()
    }

    pub fn abs(self) -> Self {
        Self::new(self.numerator.abs(), self.denominator)
    }

    /// `self * 10^exponent`.
    pub fn times_power_of_ten(&self, exponent: i64) -> Self {
        let power = power_of_ten(exponent.unsigned_abs());
        if exponent < 0 {
            Self::new(self.numerator.clone(), power * &self.denominator)
        } else {
            Self::new(power * &self.numerator, self.denominator.clone())
        }
    }

    /// `|self - other|`.
    pub fn distance_to(&self, other: &Self) -> Self {
        let (left, right) = self.cross_products(other);
        Self::new(
            (left - right).abs(),
            (&self.denominator * &other.denominator).complete(),
        )
    }

    pub fn equals(&self, other: &Self) -> bool {
        let (left, right) = self.cross_products(other);
        left == right
    }

    pub fn is_below(&self, other: &Self) -> bool {
        // An epsilon may have 10^8 digits, and the lengths nearly always settle it.
        let gap = other.length() - self.length();
        if self.is_positive() && other.is_positive() && gap.abs() >= 2 {
            return gap > 0;
        }
        let (left, right) = self.cross_products(other);
        left < right
    }

    /// Less than 1 away from `log2 |self|`, unless `self` is 0.
    fn length(&self) -> i64 {
        i64::from(self.numerator.significant_bits())
            - i64::from(self.denominator.significant_bits())
    }

    fn cross_products(&self, other: &Self) -> (Integer, Integer) {
        (
            (&self.numerator * &other.denominator).complete(),
            (&other.numerator * &self.denominator).complete(),
        )
    }

    /// Rounds to nearest, and a tie to even.
    pub fn nearest(&self, digits: SignificantDigits) -> Decimal {
        Decimal::nearest(&self.numerator, &self.denominator, digits)
    }

    /// An estimate of `log10 |self|`, for choosing precisions. It proves nothing.
    pub fn approximate_log10(&self) -> f64 {
        estimate_log10(&self.numerator, &self.denominator)
    }
}

impl From<&Decimal> for Fraction {
    fn from(value: &Decimal) -> Self {
        Self::from(value.significand().clone()).times_power_of_ten(value.exponent())
    }
}

impl From<Integer> for Fraction {
    fn from(whole: Integer) -> Self {
        Self::new(whole, Integer::from(1))
    }
}

impl From<Rational> for Fraction {
    fn from(value: Rational) -> Self {
        let (numerator, denominator) = value.into_numer_denom();
        Self::new(numerator, denominator)
    }
}

impl From<Fraction> for Rational {
    fn from(value: Fraction) -> Self {
        Self::from((value.numerator, value.denominator))
    }
}
