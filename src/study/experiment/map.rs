//! S on balls, by the calculator's sine and kernels, and what the theorem says about it.

use num_bigint::BigInt;
use rug::Integer;
use rug::integer::Order;

use super::fraction::Fraction;
use crate::arith::{Ball, FixedPoint, Magnitude, Multiplier};
use crate::compute::engine::KernelArithmetic;
use crate::compute::engine::{self, Series, Unproved};
use crate::kernel::Kernel;
use crate::prove::{ProofError, Theorem};
use crate::support::units::{Bits, Terms};

/// Spare bits at the first attempt: 133 for 40 digits, the rest for the errors of all steps.
pub const GUARD: Bits = Bits(256);

/// Enough to tell sin x from x through 1,024 terms at x = 1e-500.
pub const MAX_GUARD: Bits = Bits(1 << 22);

/// The guard bits of each attempt at a rounding.
pub fn guards() -> impl Iterator<Item = Bits> {
    std::iter::successors(Some(GUARD), |guard| Some(Bits(4 * guard.0)))
        .take_while(|&guard| guard <= MAX_GUARD)
}

pub struct Map<'a> {
    kernel: &'a Kernel,
    multiplier: Multiplier,
    /// At least c_(P+1).
    error_constant: Magnitude,
}

impl<'a> Map<'a> {
    pub fn new(kernel: &'a Kernel, multiplier: Multiplier) -> Result<Self, ProofError> {
        let theorem = Theorem::prove(kernel.terms())?;
        let constant = theorem.error_constant();
        let size = |number: &BigInt| Integer::from_digits(&number.to_u64_digits().1, Order::Lsf);
        Ok(Self {
            kernel,
            multiplier,
            error_constant: Magnitude::of_ratio(&size(constant.numer()), &size(constant.denom())),
        })
    }

    pub fn terms(&self) -> Terms {
        self.kernel.terms()
    }

    pub fn arithmetic(&self, precision: Bits) -> FixedPoint {
        FixedPoint {
            multiplier: self.multiplier,
            precision,
        }
    }

    pub fn ball(&self, x: &Fraction, precision: Bits) -> Ball {
        let (numerator, denominator) = (x.numerator().clone(), x.denominator().clone());
        self.arithmetic(precision).ratio(numerator, denominator)
    }

    /// S(x).
    pub fn at(&self, x: &Ball, precision: Bits) -> Ball {
        self.with_series(|series| engine::step(x, series, self.arithmetic(precision)))
    }

    /// S(x) - x, from `s` = sin x.
    pub fn correction(&self, s: &Ball, precision: Bits) -> Ball {
        self.with_series(|series| series.at(s, self.arithmetic(precision)))
    }

    /// Pi, by the same iteration.
    pub fn pi(&self, precision: Bits) -> Result<Ball, Unproved> {
        self.with_series(|series| engine::enclose_pi(series, self.arithmetic(precision)))
            .map(|enclosure| enclosure.pi)
    }

    /// For x within pi / 2 of an odd multiple of pi, and |sin x| <= `s`, S(x) is within
    /// c_(P+1) s^(2P+1) / (1 - s^2) of that multiple. `None` unless `s` < 1.
    pub fn error_bound(&self, s: Magnitude) -> Option<Magnitude> {
        const PLACES: u32 = 62;
        let one = Integer::from(1) << PLACES;
        let cosine_squared: Integer = &one - (s * s).in_units(-i64::from(PLACES));
        cosine_squared.is_positive().then(|| {
            let power = s.pow(self.terms().order());
            self.error_constant * power * Magnitude::of_ratio(&one, &cosine_squared)
        })
    }

    /// For such an x, 0 <= S'(x) <= s^(2P).
    ///
    /// With 1 / |cos x| = sum of b_k s^(2k), S' is |cos x| times the terms from k = P on. The b_k
    /// fall, so those terms add up to s^(2P) / |cos x| at most.
    pub fn slope_bound(&self, s: Magnitude) -> Magnitude {
        s.pow(self.terms().order() - 1)
    }

    fn with_series<T>(&self, work: impl FnOnce(Series<'_>) -> T) -> T {
        let kernel = self.kernel;
        work(Series {
            terms: kernel.terms(),
            evaluate: &|arithmetic: &KernelArithmetic, s: &Ball| kernel.evaluate(arithmetic, s),
        })
    }
}
