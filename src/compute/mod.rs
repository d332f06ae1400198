//! The library's way to digits: limits first, then the iteration, then the checks that were asked for.

mod confirm;
mod digits;
pub mod engine;
mod error;
#[cfg(feature = "cli")]
mod layout;

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Mutex;

pub use digits::Digits;
pub use error::ComputeError;
#[cfg(feature = "cli")]
pub use layout::Layout;

use crate::arith::Multiplier;
use crate::compute::engine::radix::Expansion;
use crate::kernel::Kernel;
use crate::support::memory::Bytes;
use crate::support::threads::{self, Threads, Wanted};
use crate::support::units::{Base, Bits, Places, Terms};
use engine::{Phase, Request, Series};

/// Computes digits of pi by the iteration. Every digit is proved by an error bound.
///
/// ```
/// use pifix::{Base, Calculator, Places, Terms};
///
/// let pi = Calculator::new().compute(Places(4))?;
/// assert_eq!(pi.to_string(), "3.1415"); // truncated, not rounded
///
/// let calculator = Calculator::new().base(Base::Hexadecimal).terms(Terms::new(4)?);
/// assert_eq!(calculator.confirm(true).compute(Places(8))?.fraction(), "243F6A88");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Big products use the best vector instructions that the processor has, unless the environment
/// variable `PIFIX_ARITH` is `avx512`, `avx2` or `portable`. The digits are the same on each.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Calculator {
    base: Base,
    terms: Option<Terms>,
    threads: Option<NonZeroUsize>,
    use_current_thread: bool,
    confirm: bool,
}

/// What a computation is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Computing(Phase),
    Confirming,
}

/// Told the stage and the estimated fraction of all work that is done: often, and from any thread.
pub(crate) type Observer<'a> = &'a (dyn Fn(Stage, f64) + Sync);

/// The usual share of the time that the checks take, when they are asked for.
const CONFIRMATION_SHARE: f64 = 0.25;

impl Calculator {
    /// The most threads that [`threads`](Self::threads) may ask for.
    pub const MAX_THREADS: usize = threads::MAX_THREADS;

    /// Decimals, with the fastest P, on as many threads as help.
    pub fn new() -> Self {
        Self::default()
    }

    /// The base of the digits.
    pub fn base(self, base: Base) -> Self {
        Self { base, ..self }
    }

    /// Iterates with this P. Where no kernel for it is compiled in, its plan is interpreted.
    pub fn terms(self, terms: Terms) -> Self {
        Self {
            terms: Some(terms),
            ..self
        }
    }

    /// Runs on so many threads of its own, or on fewer if the system refuses some. Without this, a
    /// computation that starts inside a rayon pool stays in that pool.
    pub fn threads(mut self, count: NonZeroUsize) -> Self {
        self.threads = Some(count);
        self
    }

    /// Makes the calling thread one of the threads, where it would otherwise wait. Rayon cannot undo
    /// that: the pool lasts as long as the process, and the caller's later parallel work runs in it.
    /// It suits a program that computes once. It also happens unasked if no thread can be started.
    pub fn use_current_thread(mut self) -> Self {
        self.use_current_thread = true;
        self
    }

    /// Whether to guard against faulty hardware, by checking the binary value against Bellard's
    /// formula and the digits against the binary value.
    pub fn confirm(self, confirm: bool) -> Self {
        Self { confirm, ..self }
    }

    /// The largest count in this calculator's base: 10^10 decimals, or the same precision in another.
    pub fn max_places(&self) -> Places {
        Places(match self.base {
            Base::Decimal => (engine::MAX_BITS.0 as f64 * std::f64::consts::LOG10_2) as u64,
            Base::Hexadecimal => engine::MAX_BITS.0 / 4,
            Base::Binary => engine::MAX_BITS.0,
        })
    }

    /// Pi, truncated to so many digits after the point.
    ///
    /// # Errors
    /// At once if the count, P or the threads are past their limits, if the memory would not
    /// suffice, or if `PIFIX_ARITH` names no path of this processor. Afterwards only on a fault.
    ///
    /// ```
    /// use pifix::{Calculator, ComputeError, Places};
    ///
    /// let refusal = Calculator::new().compute(Places(u64::MAX));
    /// assert!(matches!(refusal, Err(ComputeError::TooManyPlaces { .. })));
    /// ```
    pub fn compute(&self, places: Places) -> Result<Digits, ComputeError> {
        self.compute_observed(places, &|_, _| ())
    }

    pub(crate) fn compute_observed(
        &self,
        places: Places,
        observer: Observer<'_>,
    ) -> Result<Digits, ComputeError> {
        let limit = self.max_places();
        if places > limit {
            return Err(ComputeError::TooManyPlaces { limit });
        }
        let multiplier = Multiplier::from_environment()?;
        let precision = places.bits(self.base);
        let terms = self
            .terms
            .unwrap_or_else(|| engine::fastest_terms(precision));
        let kernel = Kernel::for_terms(terms)?;
        let peak = |threads| Bytes(engine::peak_memory(precision, terms, threads));
        let work = || self.run(places, &kernel, multiplier, observer);
        self.pool_for(precision)?.run(peak, work)?
    }

    fn pool_for(&self, precision: Bits) -> Result<Threads, ComputeError> {
        /// With less precision to itself than this, a thread costs more to start than it saves.
        const BITS_FOR_A_THREAD: u64 = 1 << 15;
        let wanted = match self.threads {
            Some(count) if count.get() > Self::MAX_THREADS => {
                return Err(ComputeError::TooManyThreads);
            }
            Some(count) => Wanted::Exactly(count),
            None => Wanted::AtMost(1 + (precision.0 / BITS_FOR_A_THREAD) as usize),
        };
        Ok(Threads {
            wanted,
            use_current_thread: self.use_current_thread,
        })
    }

    fn run(
        &self,
        places: Places,
        kernel: &Kernel,
        multiplier: Multiplier,
        observer: Observer<'_>,
    ) -> Result<Digits, ComputeError> {
        let series = Series {
            terms: kernel.terms(),
            evaluate: &|arithmetic, s| kernel.evaluate(arithmetic, s),
        };
        let request = Request {
            places,
            base: self.base,
            series,
            multiplier,
            guard: engine::GUARD,
        };
        let share = if self.confirm {
            1.0 - CONFIRMATION_SHARE
        } else {
            1.0
        };
        let computing = |phase, done: f64| observer(Stage::Computing(phase), share * done);
        let proved = engine::proved_digits(request, &computing).map_err(ComputeError::fault)?;
        let mut confirmation = None;
        if self.confirm {
            let done = Mutex::new(share);
            let advance = |more: f64| {
                if let Ok(mut done) = done.lock() {
                    *done += more * CONFIRMATION_SHARE;
                    observer(Stage::Confirming, *done);
                }
            };
            let (pi, digits) = (&proved.enclosure.pi, &proved.expansion);
            let checked = confirm::confirm(pi, digits, self.base, multiplier, &advance);
            confirmation = Some(checked.map_err(ComputeError::fault)?);
        }
        Ok(Digits {
            fraction: after_the_three(proved.expansion)?,
            base: self.base,
            terms: kernel.terms(),
            is_compiled: kernel.is_compiled(),
            steps: proved.enclosure.steps,
            confirmation,
            path: multiplier.path(),
            threads: rayon::current_num_threads(),
        })
    }
}

/// The digits after the point as text, in the memory that they already have.
fn after_the_three(expansion: Expansion) -> Result<String, ComputeError> {
    let fraction = String::from_utf8(expansion.fraction).ok();
    (fraction.filter(|_| expansion.whole == 3))
        .ok_or_else(|| ComputeError::fault("the result is not \"3.\" and digits"))
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Computing(phase) => phase.fmt(formatter),
            Self::Confirming => formatter.pad("confirmation"),
        }
    }
}

#[cfg(test)]
mod tests;
