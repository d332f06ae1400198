//! Where a point is heading: S carries all between two even multiples of pi to the odd one between.

use std::f64::consts::LOG2_10;
use std::fmt;

use rug::float::Round;
use rug::ops::{AddAssignRound, MulAssignRound};
use rug::{Float, Integer};

use super::fraction::Fraction;
use super::is_within_quarter_turn;
use super::map::{GUARD, MAX_GUARD, Map};
use super::setup::ExperimentError;
use crate::arith::{Ball, Magnitude};
use crate::support::units::{Bits, Places};

/// An odd multiple of pi, as seen from a point that is heading for it.
#[derive(Clone, Debug)]
pub struct Limit {
    multiple: Integer,
    distance: Magnitude,
    clearance: Magnitude,
}

impl Limit {
    /// The limit is this times pi.
    pub fn multiple(&self) -> &Integer {
        &self.multiple
    }

    /// At least the distance from the point to the limit.
    pub fn distance(&self) -> Magnitude {
        self.distance
    }

    /// About the distance from the point to the nearest multiple of pi, odd or even.
    pub(super) fn clearance(&self) -> Magnitude {
        self.clearance
    }

    /// Whether the point may be nearer to an even multiple of pi than to the limit.
    pub fn is_far(&self) -> bool {
        !is_within_quarter_turn(self.distance)
    }

    /// The same limit, from the image of a point whose sine is at most `s`.
    pub(super) fn after_step(&self, distance: Magnitude, s: Magnitude) -> Self {
        Self {
            multiple: self.multiple.clone(),
            distance,
            clearance: distance.min(s.shifted(1)),
        }
    }

    /// The largest d for which the point is proved to be within 10^-d of the limit, or 0.
    pub fn correct_digits(&self) -> Places {
        let exponent = self.distance.bits() - 64;
        let mut logarithm = Float::with_val(128, self.distance.in_units(exponent));
        logarithm.log2_round(Round::Up);
        logarithm.add_assign_round(exponent, Round::Up);
        let mut digits = -logarithm;
        let mut digits_per_bit = Float::with_val(128, 2);
        digits_per_bit.log10_round(Round::Down);
        digits.mul_assign_round(digits_per_bit, Round::Down);
        let whole = digits.to_integer_round(Round::Down);
        Places(whole.and_then(|(whole, _)| whole.to_u64()).unwrap_or(0))
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printed = super::PRINTED_DIGITS;
        match self.multiple.to_string().as_str() {
            "1" => write!(formatter, "pi"),
            "-1" => write!(formatter, "-pi"),
            short if short.len() as u64 <= 2 * printed.get() => write!(formatter, "{short} pi"),
            _ => {
                let rounded = Fraction::from(self.multiple.clone()).nearest(printed);
                write!(formatter, "an odd multiple of pi, about {rounded} pi")
            }
        }
    }
}

/// Finds limits, and keeps the best pi that it has needed.
#[derive(Default)]
pub struct Locator {
    pi: Option<(Bits, Ball)>,
}

impl Locator {
    /// The limit of `x`, which is not 0, and a ball around that limit. `precision` is tried first.
    pub fn locate(
        &mut self,
        map: &Map<'_>,
        x: &Fraction,
        precision: Bits,
    ) -> Result<(Limit, Ball), ExperimentError> {
        let size = (x.approximate_log10() * LOG2_10) as i64;
        let mut precision = precision.max(GUARD + (-size).max(0) as u64);
        // Far more than any known fraction needs; it is here so that the loop must end.
        let most = MAX_GUARD + 2 * u64::from(x.denominator().significant_bits());
        loop {
            let pi = self.pi(map, precision + size.max(0) as u64)?;
            if let Some(found) = locate_at(map, &map.ball(x, precision), pi, precision) {
                return Ok(found);
            }
            if precision > most {
                return Err(ExperimentError::SideUnknown);
            }
            precision = precision + precision.0;
        }
    }

    fn pi(&mut self, map: &Map<'_>, precision: Bits) -> Result<&Ball, ExperimentError> {
        let known = match self.pi.take() {
            Some(known) if known.0 >= precision => known,
            _ => (precision + GUARD.0, map.pi(precision + GUARD.0)?),
        };
        Ok(&self.pi.insert(known).1)
    }
}

/// `None` unless the offset of `x` from the nearest multiple of pi is known to 32 bits.
fn locate_at(map: &Map<'_>, x: &Ball, pi: &Ball, precision: Bits) -> Option<(Limit, Ball)> {
    let arithmetic = map.arithmetic(precision);
    let times_pi = |multiple: &Integer| arithmetic.product(pi, &multiple.clone().into());
    let quotient = map.arithmetic(GUARD).quotient(x, pi)?;
    let nearest = (quotient.scaled_midpoint(Bits(1)) + 1u32) >> 1u32;
    let offset = arithmetic.difference(x, &times_pi(&nearest));
    let clearance = offset.magnitude();
    if offset.radius().shifted(32) > clearance || clearance > Magnitude::from(3) {
        return None;
    }
    let multiple = match nearest.is_odd() {
        true => nearest,
        false => nearest + offset.midpoint().cmp0() as i32,
    };
    let value = times_pi(&multiple);
    let limit = Limit {
        multiple,
        distance: arithmetic.difference(x, &value).magnitude(),
        clearance,
    };
    Some((limit, value))
}
