//! Eight 64-bit lanes: all that the vector code knows of an instruction set.
//!
//! Vector code is compiled for its instructions only where it is inlined into [`Lanes::run`]. That
//! is why all of it is `#[inline(always)]`, and uses plain loops where closures would read better.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;

use crate::arith::ArithmeticPath;

/// The lanes of a vector.
pub const WIDTH: usize = 8;

/// The multiplier takes numbers of this many bits.
pub const DIGIT_BITS: u32 = 52;
pub const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

/// Moduli are just below 2^`PRIME_BITS`, so that a digit holds eight times as much.
pub const PRIME_BITS: u32 = DIGIT_BITS - 3;

/// A vector in memory.
pub type Words = [u64; WIDTH];

/// A value of such a type exists only on a processor that has its instructions.
pub trait Lanes: Copy + Send + Sync {
    type Vector: Copy;
    /// A residue w in each lane, made ready for [`add_times`](Self::add_times).
    type Factor: Copy;

    /// Runs `job`, which must be marked `#[inline(always)]`, with the instructions switched on.
    fn run<R>(self, job: impl FnOnce() -> R) -> R;

    /// Asks for a vector to be brought into the outer caches. Any address will do.
    #[inline(always)]
    fn prefetch(self, _address: *const Words) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 processor has the instruction, and it never faults.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T1>(_address.cast());
        }
    }

    fn splat(self, word: u64) -> Self::Vector;
    fn load(self, words: &Words) -> Self::Vector;
    /// The first words of a slice, with zeros past its end.
    fn load_padded(self, words: &[u64]) -> Self::Vector;
    fn words(self, a: Self::Vector) -> Words;
    fn transpose(self, rows: [Self::Vector; WIDTH]) -> [Self::Vector; WIDTH];

    /// Modulo 2^64, as is `sub`.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// A count of 64 gives 0, in `shift_right` too.
    fn shift_left(self, a: Self::Vector, counts: Self::Vector) -> Self::Vector;
    fn shift_right(self, a: Self::Vector, counts: Self::Vector) -> Self::Vector;
    /// `a - bound` where that is not negative, else `a`. Both are below 2^63.
    fn fold(self, a: Self::Vector, bound: Self::Vector) -> Self::Vector;

    /// `sum` plus the lower digit of the product of the lowest digits of `a` and `b`.
    fn add_low(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `sum` plus the upper digit of that product.
    fn add_high(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// From w < p and Shoup's quotient floor(w 2^52 / p).
    fn factor(self, value: Self::Vector, quotient: Self::Vector) -> Self::Factor;
    /// `sum` plus a number below 2 p that is congruent to `a` w.
    ///
    /// Here and in `add_reduced`, `a` is a digit and p is [`PRIME_BITS`] long. An instruction set may
    /// leave stray bits above the digit of the result, if it ignores them in `a`.
    fn add_times(
        self,
        sum: Self::Vector,
        a: Self::Vector,
        factor: Self::Factor,
        p: Self::Vector,
    ) -> Self::Vector;
    /// `sum` + `a` - floor(`a` / 2^49) `p`, where `p` is 1 modulo 2^32.
    fn add_reduced(self, sum: Self::Vector, a: Self::Vector, p: Self::Vector) -> Self::Vector;
}

/// Work that is written once for all instruction sets.
pub trait VectorJob {
    type Output;
    fn on<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// `None` if `path` has no vectors, or if the processor lacks them.
#[cfg(target_arch = "x86_64")]
pub fn dispatch<J: VectorJob>(path: ArithmeticPath, job: J) -> Option<J::Output> {
    match path {
        ArithmeticPath::Avx512 => avx512::Avx512::detect().map(|lanes| job.on(lanes)),
        ArithmeticPath::Avx2 => avx2::Avx2::detect().map(|lanes| job.on(lanes)),
        ArithmeticPath::Portable => None,
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub fn dispatch<J: VectorJob>(_: ArithmeticPath, _: J) -> Option<J::Output> {
    None
}

/// Whether this processor has the vectors of `path`.
pub fn are_available(path: ArithmeticPath) -> bool {
    struct Nothing;
    impl VectorJob for Nothing {
        type Output = ();
        fn on<L: Lanes>(self, _: L) {}
    }
    dispatch(path, Nothing).is_some()
}
