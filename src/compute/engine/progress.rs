//! How far a computation has come.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::support::units::Base;

/// What a computation is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// The sine of the iterate.
    Sine,
    /// The kernel, which sums the series.
    Kernel,
    /// The conversion to digits.
    Conversion,
}

impl fmt::Display for Phase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Sine => "sine",
            Self::Kernel => "kernel",
            Self::Conversion => "conversion",
        })
    }
}

/// Told the phase and the estimated fraction of the whole work that is done: often, and from any thread.
pub type Observer<'a> = &'a (dyn Fn(Phase, f64) + Sync);

/// Adds up the progress of the phases, each weighted by its usual share of the time.
pub struct Meter<'a> {
    observer: Observer<'a>,
    conversion_share: f64,
    ticks: AtomicU64,
}

const TICKS_IN_ALL: f64 = (1u64 << 50) as f64;

impl<'a> Meter<'a> {
    /// For a computation that ends with digits in `base`, or with none.
    pub fn new(observer: Observer<'a>, base: Option<Base>) -> Self {
        let conversion_share = if base == Some(Base::Decimal) {
            0.06
        } else {
            0.0
        };
        Self {
            observer,
            conversion_share,
            ticks: AtomicU64::new(0),
        }
    }

    /// A further fraction `done` of `phase` is complete.
    pub fn advance(&self, phase: Phase, done: f64) {
        let share = match phase {
            Phase::Sine => 0.88 * (1.0 - self.conversion_share),
            Phase::Kernel => 0.12 * (1.0 - self.conversion_share),
            Phase::Conversion => self.conversion_share,
        };
        let ticks = (done * share * TICKS_IN_ALL) as u64;
        let total = self.ticks.fetch_add(ticks, Ordering::Relaxed) + ticks;
        (self.observer)(phase, (total as f64 / TICKS_IN_ALL).min(1.0));
    }
}
