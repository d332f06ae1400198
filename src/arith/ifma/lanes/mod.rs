//! Eight 64-bit lanes: all that the vector code knows of an instruction set.
//!
//! Vector code is compiled for its instructions only where it is inlined into [`Lanes::run`]. That
//! is why all of it is `#[inline(always)]`, and uses plain loops where closures would read better.

#[cfg(target_arch = "x86_64")]
mod avx512;

#[cfg(test)]
mod model;

pub use crate::arith::prime::PRIME_BITS;
pub use crate::arith::workspace::Words;

/// The lanes of a vector.
pub const WIDTH: usize = 8;

/// The multiplier takes numbers of this many bits.
pub const DIGIT_BITS: u32 = 52;
pub const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

// A digit holds eight times a prime.
const _: () = assert!(DIGIT_BITS == PRIME_BITS + 3);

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

/// `None` if the processor lacks the instructions. The tests then get a model of them.
pub fn dispatch<J: VectorJob>(job: J) -> Option<J::Output> {
    #[cfg(target_arch = "x86_64")]
    if let Some(lanes) = avx512::Avx512::detect() {
        return Some(job.on(lanes));
    }
    #[cfg(test)]
    return Some(job.on(model::Model));
    #[cfg(not(test))]
    {
        drop(job);
        None
    }
}

/// Whether this processor has the instructions.
pub fn are_available() -> bool {
    #[cfg(target_arch = "x86_64")]
    return avx512::Avx512::detect().is_some();
    #[cfg(not(target_arch = "x86_64"))]
    false
}
