//! exp(i x), held as a Gaussian integer z with z / conj(z) close to it.
//!
//! The length of z does not matter, so there is no square root, and no division before the last.

use rug::Integer;

use crate::arith::{Ball, FixedPoint, Magnitude, Term, limbs};
use crate::units::Bits;

/// |exp(i x) - z / conj(z)| <= `error`, where z = `real` + i `imaginary` is not 0.
pub struct Rotation {
    real: Integer,
    imaginary: Integer,
    error: Magnitude,
}

impl Rotation {
    /// x = 0.
    pub fn none() -> Self {
        Self {
            real: 1.into(),
            imaginary: Integer::ZERO,
            error: Magnitude::ZERO,
        }
    }

    /// Keeps the limbs of z that matter at `precision`.
    ///
    /// Cutting moves z by less than sqrt(2) units, while |z| is at least 2^(64 (kept - 1)) units.
    /// z / |z| moves by at most twice the ratio of the two, and its square z / conj(z) by twice that.
    pub fn new([real, imaginary]: [Integer; 2], error: Magnitude, precision: Bits) -> Self {
        let kept = limbs_for(precision);
        let length = real.as_limbs().len().max(imaginary.as_limbs().len());
        if !limbs::are_worth_dropping(length.saturating_sub(kept), length) {
            return Self {
                real,
                imaginary,
                error,
            };
        }
        let cut = |mut part: Integer| {
            limbs::drop_lowest(&mut part, length - kept);
            part
        };
        Self {
            real: cut(real),
            imaginary: cut(imaginary),
            error: error + Magnitude::new(6, -64 * (kept as i64 - 1)),
        }
    }

    fn length(&self) -> usize {
        self.real
            .as_limbs()
            .len()
            .max(self.imaginary.as_limbs().len())
    }

    /// The sum of the two angles. On the unit circle the errors of factors add up.
    ///
    /// An error e in each part of the product moves z / conj(z) by less than 6 e / |z|, as in `new`.
    pub fn then(&self, other: &Self, arithmetic: FixedPoint) -> Self {
        let least_limbs = self.length() + other.length() - 2;
        let product = arithmetic.multiplier.leading_sums(
            &[&self.real, &self.imaginary, &other.real, &other.imaginary],
            [
                &[Term::plus(0, 2), Term::minus(1, 3)],
                &[Term::plus(0, 3), Term::plus(1, 2)],
            ],
            least_limbs.saturating_sub(limbs_for(arithmetic.precision) - 1),
        );
        let lost = product.error() * Magnitude::new(6, -64 * least_limbs as i64);
        let error = self.error + other.error + lost;
        Self::new(product.sums, error, arithmetic.precision)
    }

    /// The imaginary part of z / conj(z), which is 2 Re z Im z / |z|^2.
    pub fn sine(self, arithmetic: FixedPoint) -> Ball {
        let unwanted = (2 * self.length() - 2).saturating_sub(limbs_for(arithmetic.precision));
        let sums = arithmetic.multiplier.leading_sums(
            &[&self.real, &self.imaginary],
            [
                &[Term::plus(0, 1); 2],
                &[Term::plus(0, 0), Term::plus(1, 1)],
            ],
            unwanted,
        );
        drop((self.real, self.imaginary));
        let [cross, norm] = sums.into_balls(0);
        (arithmetic.quotient(&cross, &norm))
            .expect("|z|^2 is limbs longer than its error")
            .widened(self.error)
    }
}

fn limbs_for(precision: Bits) -> usize {
    (precision.0 + 3).div_ceil(64) as usize + 1
}
