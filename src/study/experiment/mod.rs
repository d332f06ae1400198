//! The paper's experiment: x_n = S(x_(n-1)) from any start, a row a step, every digit proved.
//!
//! | file | job |
//! |---|---|
//! | `setup` | what to run, and the limits |
//! | `map` | S on balls, and the bounds that the theorem gives |
//! | `unrounded`, `rounded` | the iteration without rounding, and with one rounding a step |
//! | `limit` | the multiple of pi that a point heads for |
//! | `bounds`, `fraction` | from an enclosure to digits |
//! | `order` | the observed order |

mod bounds;
mod fraction;
mod limit;
mod map;
mod order;
mod rounded;
mod setup;
mod unrounded;

pub use crate::support::decimal::{Decimal, SignificantDigits};
pub use bounds::Bounds;
pub use fraction::Fraction;
pub use limit::Limit;
pub use map::Map;
pub use order::ObservedOrder;
pub use setup::{ExperimentError, Goal, MAX_DIGITS, MAX_START_DIGITS, MAX_STEPS, Setup};

use crate::arith::{Magnitude, Multiplier};
use crate::kernel::Kernel;
use crate::support::units::Places;
use limit::Locator;
use rounded::RoundedOrbit;
use unrounded::ExactOrbit;

/// As many as the paper prints.
pub const PRINTED_DIGITS: SignificantDigits = SignificantDigits::of::<40>();

/// What step n gave.
#[derive(Clone, Debug)]
pub struct Row {
    pub step: u32,
    /// x_n, to 40 digits.
    pub x: Decimal,
    /// |x_n - x_(n-1)|, to 40 digits.
    pub difference: Decimal,
    /// `None` at the fixed point 0.
    pub limit: Option<Limit>,
    pub order: Option<ObservedOrder>,
    pub meets_goal: bool,
}

impl Row {
    pub fn correct_digits(&self) -> Option<Places> {
        self.limit.as_ref().map(Limit::correct_digits)
    }
}

/// What an orbit knows about a step.
#[derive(Clone)]
struct Reading {
    x: Decimal,
    difference: Decimal,
    limit: Option<Limit>,
    /// False where there is no epsilon.
    is_below_epsilon: bool,
}

enum Orbit {
    AtZero,
    Exact(Box<ExactOrbit>),
    Rounded(Box<RoundedOrbit>),
}

/// An iterator over the rows. Each is computed when it is asked for, and an error is the last item.
pub struct Experiment<'a> {
    map: Map<'a>,
    setup: Setup,
    orbit: Orbit,
    start_limit: Option<Limit>,
    /// The last two rows, oldest first.
    recent: [Option<Row>; 2],
    is_over: bool,
}

impl<'a> Experiment<'a> {
    /// Refuses a setup that can already be seen to pass a limit.
    pub fn new(
        kernel: &'a Kernel,
        multiplier: Multiplier,
        setup: Setup,
    ) -> Result<Self, ExperimentError> {
        setup.check()?;
        let map = Map::new(kernel, multiplier)?;
        let mut locator = Locator::default();
        let (orbit, start_limit) = if setup.start.is_zero() {
            (Orbit::AtZero, None)
        } else {
            setup.check_working_digits(&map)?;
            let (limit, multiple_of_pi) = locator.locate(&map, &setup.start, map::GUARD)?;
            let orbit = if setup.working_digits.is_empty() {
                setup.check_steps_after(0, limit.distance(), &map)?;
                Orbit::Exact(ExactOrbit::new(limit.clone(), multiple_of_pi).into())
            } else {
                Orbit::Rounded(RoundedOrbit::new(setup.start.clone(), locator).into())
            };
            (orbit, Some(limit))
        };
        Ok(Self {
            map,
            setup,
            orbit,
            start_limit,
            recent: [None, None],
            is_over: false,
        })
    }

    /// Where the exact iteration leads from x_0. `None` if x_0 is 0.
    pub fn start_limit(&self) -> Option<&Limit> {
        self.start_limit.as_ref()
    }

    fn take_step(&mut self) -> Result<Row, ExperimentError> {
        let step = self.recent[1].as_ref().map_or(1, |row| row.step + 1);
        self.check_prospects(step)?;
        let reading = match &mut self.orbit {
            Orbit::AtZero => Reading {
                x: Decimal::ZERO,
                difference: Decimal::ZERO,
                limit: None,
                is_below_epsilon: self.setup.epsilon().is_some(),
            },
            Orbit::Exact(orbit) => orbit.step(step, &self.map, &self.setup)?,
            Orbit::Rounded(orbit) => orbit.step(step, &self.map, &self.setup)?,
        };
        let order = match &self.recent {
            [Some(oldest), Some(middle)] => {
                ObservedOrder::of([&oldest.difference, &middle.difference, &reading.difference])
            }
            _ => None,
        };
        let meets_goal = match (&self.setup.goal, &reading.limit) {
            (Some(Goal::CorrectDigits(wanted)), Some(limit)) => limit.correct_digits() >= *wanted,
            _ => reading.is_below_epsilon,
        };
        Ok(Row {
            step,
            x: reading.x,
            difference: reading.difference,
            limit: reading.limit,
            order,
            meets_goal,
        })
    }

    /// Refuses now what would be refused later, after much work.
    fn check_prospects(&self, step: u32) -> Result<(), ExperimentError> {
        let Some(limit) = self.recent[1].as_ref().and_then(|row| row.limit.as_ref()) else {
            return Ok(());
        };
        // S' <= 2, so a step at most doubles the distance from a repelling fixed point.
        let steps_to_escape = match limit.is_far() {
            true => -limit.clearance().bits(),
            false => 0,
        };
        if self.setup.steps.is_none() && i64::from(step) + steps_to_escape > i64::from(MAX_STEPS) {
            return Err(ExperimentError::GoalTooFar);
        }
        match self.orbit {
            Orbit::Exact(_) => self
                .setup
                .check_steps_after(step - 1, limit.distance(), &self.map),
            _ => Ok(()),
        }
    }

    fn ends_with(&self, row: &Row) -> bool {
        let rests_for_ever =
            row.difference.is_zero() && row.step as usize >= self.setup.working_digits.len();
        row.meets_goal
            || self.setup.steps == Some(row.step)
            || (self.setup.goal.is_some() && rests_for_ever)
    }
}

impl Iterator for Experiment<'_> {
    type Item = Result<Row, ExperimentError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_over {
            return None;
        }
        let result = self.take_step();
        self.is_over = result.as_ref().map_or(true, |row| self.ends_with(row));
        self.recent = [self.recent[1].take(), result.as_ref().ok().cloned()];
        Some(result)
    }
}

/// Whether `distance` is proved to be less than pi / 2, within which the theorem's bounds hold.
fn is_within_quarter_turn(distance: Magnitude) -> bool {
    distance <= Magnitude::new(3, -1)
}

#[cfg(test)]
mod tests;
