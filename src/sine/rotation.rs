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
        let kept = (precision.0 + 3).div_ceil(64) as usize + 1;
        let length = real.as_limbs().len().max(imaginary.as_limbs().len());
        if length <= kept {
            return Self {
                real,
                imaginary,
                error,
            };
        }
        let cut = |part: Integer| (*limbs::without_lowest(&part, length - kept)).clone();
        Self {
            real: cut(real),
            imaginary: cut(imaginary),
            error: error + Magnitude::new(6, -64 * (kept as i64 - 1)),
        }
    }

    /// The sum of the two angles. On the unit circle the errors of factors add up.
    pub fn then(&self, other: &Self, arithmetic: FixedPoint) -> Self {
        let product = arithmetic.multiplier.sums(
            &[&self.real, &self.imaginary, &other.real, &other.imaginary],
            [
                &[Term::plus(0, 2), Term::minus(1, 3)],
                &[Term::plus(0, 3), Term::plus(1, 2)],
            ],
        );
        Self::new(product, self.error + other.error, arithmetic.precision)
    }

    /// The imaginary part of z / conj(z), which is 2 Re z Im z / |z|^2.
    pub fn sine(self, arithmetic: FixedPoint) -> Ball {
        let [cross, norm] = arithmetic.multiplier.sums(
            &[&self.real, &self.imaginary],
            [&[Term::plus(0, 1)], &[Term::plus(0, 0), Term::plus(1, 1)]],
        );
        drop((self.real, self.imaginary));
        arithmetic.ratio(cross << 1, norm).widened(self.error)
    }
}
