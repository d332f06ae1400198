//! Questions about a number of which only an enclosure is known. `None` means: not decided by it.

use super::fraction::Fraction;
use crate::arith::Ball;
use crate::support::decimal::{Decimal, SignificantDigits};
use crate::support::units::Bits;

pub struct Bounds {
    low: Fraction,
    high: Fraction,
}

impl Bounds {
    pub fn of(ball: &Ball, precision: Bits) -> Self {
        let (low, high) = ball.endpoints(precision);
        Self {
            low: Fraction::binary(low, precision.last_place()),
            high: Fraction::binary(high, precision.last_place()),
        }
    }

    /// Bounds on the absolute value.
    pub fn abs(self) -> Option<Self> {
        if self.low.is_positive() {
            return Some(self);
        }
        (!self.high.is_positive()).then(|| Self {
            low: self.high.abs(),
            high: self.low.abs(),
        })
    }

    /// Rounding is monotone, so what both ends round to is what everything between them rounds to.
    pub fn nearest(&self, digits: SignificantDigits) -> Option<Decimal> {
        let low = self.low.nearest(digits);
        (low == self.high.nearest(digits)).then_some(low)
    }

    pub fn is_below(&self, threshold: &Fraction) -> Option<bool> {
        let low = self.low.is_below(threshold);
        (low == self.high.is_below(threshold)).then_some(low)
    }
}
