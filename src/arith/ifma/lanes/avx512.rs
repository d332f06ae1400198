//! The lanes on AVX-512, with its 52-bit integer multiplier.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{Lanes, PRIME_BITS, WIDTH, Words};

#[derive(Clone, Copy)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma"))
            .then_some(Self(()))
    }
}

impl Lanes for Avx512 {
    type Vector = __m512i;
    type Factor = [__m512i; 2];

    #[inline(always)]
    fn run<R>(self, job: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn enabled<R>(job: impl FnOnce() -> R) -> R {
            job()
        }
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { enabled(job) }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_set1_epi64(word as i64) }
    }

    #[inline(always)]
    fn load(self, words: &Words) -> __m512i {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute(*words) }
    }

    #[inline(always)]
    fn load_padded(self, words: &[u64]) -> __m512i {
        let present = (1u32 << words.len().min(WIDTH)) - 1;
        // SAFETY: `self` proves the instruction, and the mask keeps it within the slice.
        unsafe { _mm512_maskz_loadu_epi64(present as u8, words.as_ptr().cast()) }
    }

    #[inline(always)]
    fn words(self, a: __m512i) -> Words {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute(a) }
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d, e, f, g, h]: [__m512i; WIDTH]) -> [__m512i; WIDTH] {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            let [v0, v2, v4, v6] = transpose_pairs([
                _mm512_unpacklo_epi64(a, b),
                _mm512_unpacklo_epi64(c, d),
                _mm512_unpacklo_epi64(e, f),
                _mm512_unpacklo_epi64(g, h),
            ]);
            let [v1, v3, v5, v7] = transpose_pairs([
                _mm512_unpackhi_epi64(a, b),
                _mm512_unpackhi_epi64(c, d),
                _mm512_unpackhi_epi64(e, f),
                _mm512_unpackhi_epi64(g, h),
            ]);
            [v0, v1, v2, v3, v4, v5, v6, v7]
        }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_sub_epi64(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn shift_left(self, a: __m512i, counts: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_sllv_epi64(a, counts) }
    }

    #[inline(always)]
    fn shift_right(self, a: __m512i, counts: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_srlv_epi64(a, counts) }
    }

    #[inline(always)]
    fn fold(self, a: __m512i, bound: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_min_epu64(a, self.sub(a, bound)) }
    }

    #[inline(always)]
    fn add_low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_madd52lo_epu64(sum, a, b) }
    }

    #[inline(always)]
    fn add_high(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { _mm512_madd52hi_epu64(sum, a, b) }
    }

    #[inline(always)]
    fn factor(self, value: __m512i, quotient: __m512i) -> Self::Factor {
        [value, quotient]
    }

    /// The estimate q of a w / p is too low by less than 2, so a w - q p fits one digit.
    #[inline(always)]
    fn add_times(
        self,
        sum: __m512i,
        a: __m512i,
        [value, quotient]: Self::Factor,
        p: __m512i,
    ) -> __m512i {
        let zero = self.splat(0);
        let estimate = self.add_high(zero, a, quotient);
        self.add_low(self.add_low(sum, a, value), estimate, self.sub(zero, p))
    }

    /// The top three bits of the digit pick what to add. The table is made once for a whole loop.
    #[inline(always)]
    fn add_reduced(self, sum: __m512i, a: __m512i, p: __m512i) -> __m512i {
        let multiples = self.add_low(self.splat(0), self.load(&[0, 1, 2, 3, 4, 5, 6, 7]), p);
        let top = self.shift_right(a, self.splat(PRIME_BITS.into()));
        // SAFETY: `self` proves that the processor has the instructions.
        self.add(a, unsafe {
            _mm512_permutexvar_epi64(top, self.sub(sum, multiples))
        })
    }
}

/// Transposes a 4 x 4 matrix of pairs of lanes.
#[inline]
#[target_feature(enable = "avx512f")]
fn transpose_pairs([a, b, c, d]: [__m512i; 4]) -> [__m512i; 4] {
    const EVEN: i32 = 0b10_00_10_00;
    const ODD: i32 = 0b11_01_11_01;
    let even = [
        _mm512_shuffle_i64x2::<EVEN>(a, b),
        _mm512_shuffle_i64x2::<EVEN>(c, d),
    ];
    let odd = [
        _mm512_shuffle_i64x2::<ODD>(a, b),
        _mm512_shuffle_i64x2::<ODD>(c, d),
    ];
    [
        _mm512_shuffle_i64x2::<EVEN>(even[0], even[1]),
        _mm512_shuffle_i64x2::<EVEN>(odd[0], odd[1]),
        _mm512_shuffle_i64x2::<ODD>(even[0], even[1]),
        _mm512_shuffle_i64x2::<ODD>(odd[0], odd[1]),
    ]
}
