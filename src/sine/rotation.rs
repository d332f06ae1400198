//! exp(i x), held as a Gaussian integer z with z / conj(z) close to it.
//!
//! The length of z does not matter, so there is no square root, and no division before the last.

use std::ops::Range;

use rug::Integer;
use rug::integer::BorrowInteger;

use crate::arith::{Ball, FixedPoint, Magnitude, Multiplier, Term, limbs};
use crate::units::Bits;

/// From this many limbs in the unwanted half on, a product is taken in two parts to save memory.
const SPLIT_LIMBS: usize = 1 << 21;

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
        if length <= kept {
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

    /// The limbs of z in `range`.
    fn window(&self, range: Range<usize>) -> [BorrowInteger<'_>; 2] {
        [&self.real, &self.imaginary].map(|part| limbs::window(part, range.clone()))
    }

    /// The sum of the two angles. On the unit circle the errors of factors add up.
    pub fn then(&self, other: &Self, arithmetic: FixedPoint) -> Self {
        let unwanted =
            (self.length() + other.length()).saturating_sub(limbs_for(arithmetic.precision) + 2);
        let split = if unwanted >= SPLIT_LIMBS {
            unwanted / 2
        } else {
            0
        };
        self.then_in_parts(other, split, arithmetic)
    }

    /// Leaves out the product of the lowest `split` limbs of both. That is below 2 units of limb
    /// 2 `split`, and moves z / conj(z) by at most four times its ratio to the whole product.
    pub(super) fn then_in_parts(&self, other: &Self, split: usize, arithmetic: FixedPoint) -> Self {
        let (multiplier, mut error) = (arithmetic.multiplier, self.error + other.error);
        let mut product = complex_product(
            self.window(split..usize::MAX),
            other.window(0..usize::MAX),
            multiplier,
        );
        if split > 0 {
            let rest = complex_product(
                self.window(0..split),
                other.window(split..usize::MAX),
                multiplier,
            );
            product
                .iter_mut()
                .zip(rest)
                .for_each(|(part, rest)| *part += rest);
            let below = (self.length() + other.length()) as i64 - 2 * (split as i64 + 1);
            error = error + Magnitude::new(8, -64 * below);
        }
        Self::new(product, error, arithmetic.precision)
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

fn limbs_for(precision: Bits) -> usize {
    (precision.0 + 3).div_ceil(64) as usize + 1
}

fn complex_product(
    [a, b]: [BorrowInteger<'_>; 2],
    [c, d]: [BorrowInteger<'_>; 2],
    multiplier: Multiplier,
) -> [Integer; 2] {
    multiplier.sums(
        &[&a, &b, &c, &d],
        [
            &[Term::plus(0, 2), Term::minus(1, 3)],
            &[Term::plus(0, 3), Term::plus(1, 2)],
        ],
    )
}
