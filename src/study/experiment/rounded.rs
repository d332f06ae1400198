//! The iteration in which each S(x) is rounded once, to nearest, to the working digits.
//!
//! Every iterate is an exact decimal. S of a rational number other than 0 is transcendental, so it
//! is never a tie, though beside 0 it can come very near one.

use super::Reading;
use super::bounds::Bounds;
use super::fraction::Fraction;
use super::limit::Locator;
use super::map::{self, GUARD, Map};
use super::setup::{ExperimentError, Setup};
use crate::support::decimal::SignificantDigits;
use crate::support::units::{Base, Bits, Places};

pub struct RoundedOrbit {
    x: Fraction,
    locator: Locator,
    /// A step that changed nothing, as every further step at those digits will.
    at_rest: Option<(SignificantDigits, Reading)>,
}

impl RoundedOrbit {
    pub fn new(start: Fraction, locator: Locator) -> Self {
        Self {
            x: start,
            locator,
            at_rest: None,
        }
    }

    /// Step `number`, which follows the one taken last.
    pub fn step(
        &mut self,
        number: u32,
        map: &Map<'_>,
        setup: &Setup,
    ) -> Result<Reading, ExperimentError> {
        let digits = setup.working_digits[setup.working_digits.len().min(number as usize) - 1];
        if let Some((_, reading)) = self.at_rest.as_ref().filter(|(last, _)| *last == digits) {
            return Ok(reading.clone());
        }
        let last_place = self.last_place(digits);
        let round = |guard: Bits| {
            let precision = last_place + guard.0;
            let image = map.at(&map.ball(&self.x, precision), precision);
            Bounds::of(&image, precision).nearest(digits)
        };
        let rounded = map::guards().find_map(round);
        let next = Fraction::from(&rounded.ok_or(ExperimentError::Undecided(number))?);

        let difference = next.distance_to(&self.x);
        // Rounding can carry an iterate past an even multiple of pi, so the limit may change.
        let (limit, _) = self.locator.locate(map, &next, last_place + GUARD.0)?;
        let reading = Reading {
            x: next.nearest(super::PRINTED_DIGITS),
            difference: difference.nearest(super::PRINTED_DIGITS),
            limit: Some(limit),
            is_below_epsilon: setup.epsilon().is_some_and(|e| difference.is_below(e)),
        };
        self.x = next;
        self.at_rest = difference.is_zero().then(|| (digits, reading.clone()));
        Ok(reading)
    }

    /// About the precision of the last of `digits` digits of S(x), which is as large as x.
    fn last_place(&self, digits: SignificantDigits) -> Bits {
        let places = digits.get() as i64 - self.x.approximate_log10() as i64;
        Places(places.max(0) as u64).bits(Base::Decimal)
    }
}
