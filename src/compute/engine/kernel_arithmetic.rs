//! Balls as the number system of a kernel.

use crate::arith::{Ball, FixedPoint};
use crate::kernel::{Arithmetic, Damping};

/// Covers the roundings of a kernel, which its word-sized weights may magnify.
const GUARD_BITS: u64 = 80;

/// Ball arithmetic whose precision falls with the damping of each value.
pub struct KernelArithmetic {
    full: FixedPoint,
    /// |s| < 2^-`leading_zeros`, or 0.
    leading_zeros: u64,
}

impl KernelArithmetic {
    /// For a kernel that is run on `s`, and whose result is wanted to the precision of `result`.
    pub fn new(result: FixedPoint, s: &Ball) -> Self {
        Self {
            full: result.with_precision(result.precision + GUARD_BITS),
            leading_zeros: (-s.magnitude().bits()).max(0) as u64,
        }
    }

    fn damped(&self, Damping(power): Damping) -> FixedPoint {
        let spared = self.leading_zeros.saturating_mul(power.into());
        self.full
            .with_precision((self.full.precision - GUARD_BITS - spared) + GUARD_BITS)
    }
}

impl Arithmetic for KernelArithmetic {
    type Value = Ball;

    fn square(&self, a: &Ball, damping: Damping) -> Ball {
        self.product(a, a, damping)
    }

    fn product(&self, a: &Ball, b: &Ball, damping: Damping) -> Ball {
        self.damped(damping).product(a, b)
    }

    fn weighted_sum(&self, terms: &[(u64, &Ball)], divisor: u64, damping: Damping) -> Ball {
        self.damped(damping).weighted_sum(terms, divisor)
    }
}
