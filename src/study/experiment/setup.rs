//! What an experiment is to do, and the limits on that.

use std::f64::consts::{LOG2_10, LOG10_2};

use rug::Integer;

use super::fraction::Fraction;
use super::map::{GUARD, MAX_GUARD, Map};
use crate::arith::Magnitude;
use crate::compute::engine::{self, Unproved};
use crate::prove::ProofError;
use crate::support::decimal::{SignificantDigits, power_of_ten};
use crate::support::memory::{self, MemoryError};
use crate::support::units::{Base, Bits, Places};

/// The precision of one step. Guard bits come on top.
pub const MAX_DIGITS: Places = Places(100_000_000);

/// Enough to leave 0 from 1e-30000.
pub const MAX_STEPS: u32 = 100_000;

/// The digits of a start as it is written, and the size of its exponent.
pub const MAX_START_DIGITS: u32 = 1_000_000;

/// Not knowing pi, the sine pays a squaring for each bit before the point.
const MAX_START_EXPONENT: u64 = 1000;

/// The first of `steps` and `goal` to be reached ends the experiment.
#[derive(Clone, Debug)]
pub struct Setup {
    pub start: Fraction,
    /// From 1 to [`MAX_STEPS`].
    pub steps: Option<u32>,
    pub goal: Option<Goal>,
    /// x_n is rounded to entry n, and the last entry repeats. Empty for the exact iteration.
    pub working_digits: Vec<SignificantDigits>,
}

#[derive(Clone, Debug)]
pub enum Goal {
    /// The paper's rule: |x_n - x_(n-1)| is below this positive number.
    Epsilon(Fraction),
    CorrectDigits(Places),
}

#[derive(Debug, thiserror::Error)]
pub enum ExperimentError {
    #[error("the start must lie between -1e{MAX_START_EXPONENT} and 1e{MAX_START_EXPONENT}")]
    StartTooLarge,
    #[error("the goal is more than {MAX_STEPS} steps away, which is the limit")]
    GoalTooFar,
    #[error(
        "step {step} would need about {digits:.2e} digits of precision, and the limit is {:e}",
        MAX_DIGITS.0
    )]
    TooPrecise { step: u32, digits: f64 },
    #[error("step {step}: {cause}")]
    Memory { step: u32, cause: MemoryError },
    #[error(
        "step {0} is so near a tie that {guard} guard bits do not decide it; change the input slightly",
        guard = MAX_GUARD.0
    )]
    Undecided(u32),
    #[error("an iterate is too near a multiple of pi to tell on which side it lies")]
    SideUnknown,
    #[error(transparent)]
    Unproved(#[from] Unproved),
    #[error(transparent)]
    NoTheorem(#[from] ProofError),
}

impl Setup {
    /// `steps` steps of the exact iteration.
    pub fn exact(start: Fraction, steps: u32) -> Self {
        Self {
            start,
            steps: Some(steps),
            goal: None,
            working_digits: Vec::new(),
        }
    }

    pub(super) fn epsilon(&self) -> Option<&Fraction> {
        match &self.goal {
            Some(Goal::Epsilon(epsilon)) => Some(epsilon),
            _ => None,
        }
    }

    pub(super) fn check(&self) -> Result<(), ExperimentError> {
        let largest: Integer = power_of_ten(MAX_START_EXPONENT);
        if Fraction::from(largest).is_below(&self.start.clone().abs()) {
            return Err(ExperimentError::StartTooLarge);
        }
        Ok(())
    }

    pub(super) fn check_working_digits(&self, map: &Map<'_>) -> Result<(), ExperimentError> {
        let used = (1..=self.steps.unwrap_or(MAX_STEPS)).zip(&self.working_digits);
        match used.min_by_key(|&(_, digits)| std::cmp::Reverse(digits)) {
            Some((step, digits)) => afford(step, digits.get() as f64 * LOG2_10, map),
            None => Ok(()),
        }
    }

    /// Forecasts the exact iteration from the `distance` of x_`done` to its limit. The difference
    /// of a step is about the distance before it, so that is the precision which the step needs.
    pub(super) fn check_steps_after(
        &self,
        done: u32,
        mut distance: Magnitude,
        map: &Map<'_>,
    ) -> Result<(), ExperimentError> {
        // Further out, x - pi is too poor a stand-in for sin x.
        if distance > Magnitude::power_of_two(-2) {
            return Ok(());
        }
        for step in done + 1..=self.steps.unwrap_or(MAX_STEPS) {
            afford(step, -distance.log2(), map)?;
            let next = map.error_bound(distance).unwrap_or(distance);
            let is_last = match &self.goal {
                Some(Goal::Epsilon(epsilon)) => {
                    distance.log2() * LOG10_2 < epsilon.approximate_log10()
                }
                Some(Goal::CorrectDigits(wanted)) => -next.log2() * LOG10_2 >= wanted.0 as f64,
                None => false,
            };
            if is_last {
                break;
            }
            distance = next;
        }
        Ok(())
    }
}

/// Whether a step at `bits` of precision stays within the limit and the memory.
pub(super) fn afford(step: u32, bits: f64, map: &Map<'_>) -> Result<(), ExperimentError> {
    /// Below this a step needs little, and asking the system would slow a run of many steps.
    const WORTH_ASKING_BITS: f64 = 4e6;
    if bits > MAX_DIGITS.bits(Base::Decimal).0 as f64 {
        let digits = bits * LOG10_2;
        return Err(ExperimentError::TooPrecise { step, digits });
    }
    if bits < WORTH_ASKING_BITS {
        return Ok(());
    }
    // A step holds exact fractions, pi and the pieces of a long angle beside what the calculator
    // would hold. While numbers are short, more of those pieces are under way at once.
    let precision = Bits(bits as u64) + GUARD.0;
    let number = precision.0 / 8;
    let more = 24 * number + (32 * number).min(96 << 20);
    let peak = engine::peak_memory(precision, map.terms(), rayon::current_num_threads()) + more;
    memory::require(memory::Bytes(peak), 0).map_err(|cause| ExperimentError::Memory { step, cause })
}
