//! Encloses the iteration that never rounds.
//!
//! The difference of step n is the series at sin x_(n-1), so 40 digits of it need x_(n-1) to 40
//! digits beyond its distance from a multiple of pi. Each iterate is therefore computed at its own
//! precision. The earlier ones may be far coarser, because S is so flat that it shrinks their radii.

use super::bounds::Bounds;
use super::limit::Limit;
use super::map::{self, GUARD, Map};
use super::setup::{self, ExperimentError, Setup};
use super::{Reading, is_within_quarter_turn};
use crate::arith::{Ball, Magnitude};
use crate::compute::engine::sine::sine;
use crate::support::units::Bits;

pub struct ExactOrbit {
    start_limit: Limit,
    /// Contains the limit.
    multiple_of_pi: Ball,
    latest: Option<Step>,
}

/// One step, from x to S(x).
struct Step {
    precision: Bits,
    x: Ball,
    sine: Ball,
    correction: Ball,
    image: Ball,
    /// All of the ball `x` is within pi / 2 of the limit.
    is_near: bool,
    /// As seen from S(x).
    limit: Limit,
}

impl ExactOrbit {
    pub fn new(start_limit: Limit, multiple_of_pi: Ball) -> Self {
        Self {
            start_limit,
            multiple_of_pi,
            latest: None,
        }
    }

    /// Step `number`, which follows the one taken last. If a digit stays open, the fault may lie
    /// in any earlier step, so all are taken again with more guard bits.
    pub fn step(
        &mut self,
        number: u32,
        map: &Map<'_>,
        setup: &Setup,
    ) -> Result<Reading, ExperimentError> {
        for guard in map::guards() {
            let mut latest = self.latest.take();
            let first = if latest.is_some() { number } else { 1 };
            for number in first..=number {
                latest = Some(self.step_after(latest, number, guard, map, setup)?);
            }
            if let Some(reading) = latest.as_ref().and_then(|step| step.read(setup)) {
                self.latest = latest;
                return Ok(reading);
            }
        }
        Err(ExperimentError::Undecided(number))
    }

    fn step_after(
        &self,
        previous: Option<Step>,
        number: u32,
        guard: Bits,
        map: &Map<'_>,
        setup: &Setup,
    ) -> Result<Step, ExperimentError> {
        let limit = (previous
            .as_ref()
            .map_or(&self.start_limit, |step| &step.limit))
        .clone();
        let leading_zeros = (-limit.clearance().bits()).max(0) as u64;
        setup::afford(number, leading_zeros as f64, map)?;
        let precision = guard + leading_zeros;
        let x = match previous {
            None => map.ball(&setup.start, precision),
            Some(step) => step.image_at(precision, map),
        };

        let arithmetic = map.arithmetic(precision);
        let sine = sine(&x, arithmetic);
        let correction = map.correction(&sine, precision);
        let image = arithmetic.sum(&x, &correction);

        let is_near = is_within_quarter_turn(limit.distance() + x.radius().shifted(1));
        let measured = (map.arithmetic(GUARD))
            .difference(&image, &self.multiple_of_pi)
            .magnitude();
        let distance = match map.error_bound(sine.magnitude()) {
            Some(bound) if is_near => bound.min(measured),
            _ => measured,
        };
        Ok(Step {
            limit: limit.after_step(distance, sine.magnitude()),
            precision,
            x,
            sine,
            correction,
            image,
            is_near,
        })
    }
}

impl Step {
    /// S(x) at another `precision`: S of the midpoint, widened by the mean value theorem.
    fn image_at(self, precision: Bits, map: &Map<'_>) -> Ball {
        if precision <= self.precision {
            return self.image;
        }
        let slope = match self.is_near {
            true => map.slope_bound(self.sine.magnitude()),
            false => Magnitude::from(2),
        };
        let midpoint = Ball::exact(self.x.midpoint().clone(), self.x.exponent());
        map.at(&midpoint, precision)
            .widened(slope * self.x.radius())
    }

    fn read(&self, setup: &Setup) -> Option<Reading> {
        let difference = Bounds::of(&self.correction, self.precision).abs()?;
        Some(Reading {
            x: Bounds::of(&self.image, self.precision).nearest(super::PRINTED_DIGITS)?,
            difference: difference.nearest(super::PRINTED_DIGITS)?,
            limit: Some(self.limit.clone()),
            is_below_epsilon: match setup.epsilon() {
                Some(epsilon) => difference.is_below(epsilon)?,
                None => false,
            },
        })
    }
}
