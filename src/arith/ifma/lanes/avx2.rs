//! The lanes on AVX2: a pair of registers, whose products are taken exactly in floating point.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::{DIGIT_MASK, Lanes, PRIME_BITS, WIDTH, Words};

type Pair = [__m256i; 2];

/// From 2^52 to 2^53, the bits of a double count the integers.
const TWO_52: f64 = (1u64 << 52) as f64;

#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
    }
}

impl Lanes for Avx2 {
    type Vector = Pair;
    type Factor = [[__m256d; 2]; 2];

    #[inline(always)]
    fn run<R>(self, job: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,fma")]
        fn enabled<R>(job: impl FnOnce() -> R) -> R {
            job()
        }
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { enabled(job) }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { [_mm256_set1_epi64x(word as i64); 2] }
    }

    #[inline(always)]
    fn load(self, words: &Words) -> Pair {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute(*words) }
    }

    #[inline(always)]
    fn load_padded(self, words: &[u64]) -> Pair {
        let length = self.splat(words.len() as u64);
        let [low, high] = self.sub(self.load(&[0, 1, 2, 3, 4, 5, 6, 7]), length);
        let start = words.as_ptr().cast::<i64>();
        // SAFETY: `self` proves the instruction, which reads only where index - length is negative.
        unsafe {
            [
                _mm256_maskload_epi64(start, low),
                _mm256_maskload_epi64(start.wrapping_add(4), high),
            ]
        }
    }

    #[inline(always)]
    fn words(self, a: Pair) -> Words {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute(a) }
    }

    #[inline(always)]
    fn transpose(self, [a, b, c, d, e, f, g, h]: [Pair; WIDTH]) -> [Pair; WIDTH] {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            let [v0, v1, v2, v3] = transpose_quarter([a[0], b[0], c[0], d[0]]);
            let [v4, v5, v6, v7] = transpose_quarter([a[1], b[1], c[1], d[1]]);
            let [w0, w1, w2, w3] = transpose_quarter([e[0], f[0], g[0], h[0]]);
            let [w4, w5, w6, w7] = transpose_quarter([e[1], f[1], g[1], h[1]]);
            [
                [v0, w0],
                [v1, w1],
                [v2, w2],
                [v3, w3],
                [v4, w4],
                [v5, w5],
                [v6, w6],
                [v7, w7],
            ]
        }
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { [_mm256_add_epi64(a[0], b[0]), _mm256_add_epi64(a[1], b[1])] }
    }

    #[inline(always)]
    fn sub(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { [_mm256_sub_epi64(a[0], b[0]), _mm256_sub_epi64(a[1], b[1])] }
    }

    #[inline(always)]
    fn and(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { [_mm256_and_si256(a[0], b[0]), _mm256_and_si256(a[1], b[1])] }
    }

    #[inline(always)]
    fn shift_left(self, a: Pair, counts: Pair) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            [
                _mm256_sllv_epi64(a[0], counts[0]),
                _mm256_sllv_epi64(a[1], counts[1]),
            ]
        }
    }

    #[inline(always)]
    fn shift_right(self, a: Pair, counts: Pair) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe {
            [
                _mm256_srlv_epi64(a[0], counts[0]),
                _mm256_srlv_epi64(a[1], counts[1]),
            ]
        }
    }

    #[inline(always)]
    fn fold(self, a: Pair, bound: Pair) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { [fold(a[0], bound[0]), fold(a[1], bound[1])] }
    }

    #[inline(always)]
    fn add_low(self, sum: Pair, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { self.add(sum, [digits(a[0], b[0])[0], digits(a[1], b[1])[0]]) }
    }

    #[inline(always)]
    fn add_high(self, sum: Pair, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { self.add(sum, [digits(a[0], b[0])[1], digits(a[1], b[1])[1]]) }
    }

    #[inline(always)]
    fn factor(self, value: Pair, quotient: Pair) -> Self::Factor {
        // SAFETY: `self` proves that the processor has the instructions.
        unsafe { [factor(value[0], quotient[0]), factor(value[1], quotient[1])] }
    }

    #[inline(always)]
    fn add_times(self, sum: Pair, a: Pair, factor: Self::Factor, p: Pair) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        let product = unsafe { [times(a[0], factor[0], p[0]), times(a[1], factor[1], p[0])] };
        self.add(product, self.add(sum, p))
    }

    #[inline(always)]
    fn add_reduced(self, sum: Pair, a: Pair, p: Pair) -> Pair {
        // SAFETY: `self` proves that the processor has the instructions.
        self.add(sum, unsafe { [reduced(a[0], p[0]), reduced(a[1], p[0])] })
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn transpose_quarter([a, b, c, d]: [__m256i; 4]) -> [__m256i; 4] {
    let even = [_mm256_unpacklo_epi64(a, b), _mm256_unpacklo_epi64(c, d)];
    let odd = [_mm256_unpackhi_epi64(a, b), _mm256_unpackhi_epi64(c, d)];
    [
        _mm256_permute2x128_si256::<0x20>(even[0], even[1]),
        _mm256_permute2x128_si256::<0x20>(odd[0], odd[1]),
        _mm256_permute2x128_si256::<0x31>(even[0], even[1]),
        _mm256_permute2x128_si256::<0x31>(odd[0], odd[1]),
    ]
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn fold(a: __m256i, bound: __m256i) -> __m256i {
    let difference = _mm256_castsi256_pd(_mm256_sub_epi64(a, bound));
    _mm256_castpd_si256(_mm256_blendv_pd(
        difference,
        _mm256_castsi256_pd(a),
        difference,
    ))
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn reduced(a: __m256i, p: __m256i) -> __m256i {
    let top = _mm256_srli_epi64::<{ PRIME_BITS as i32 }>(a);
    let upper = _mm256_slli_epi64::<32>(_mm256_mul_epu32(top, _mm256_srli_epi64::<32>(p)));
    _mm256_sub_epi64(_mm256_sub_epi64(a, top), upper)
}

/// For `a` < 2^52.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn to_double(a: __m256i) -> __m256d {
    let offset = _mm256_set1_pd(TWO_52);
    _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(a), offset), offset)
}

/// How many doubles `a` lies above `base`.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn steps_above(a: __m256d, base: __m256d) -> __m256i {
    _mm256_sub_epi64(_mm256_castpd_si256(a), _mm256_castpd_si256(base))
}

/// The lower and upper digit of a product. Adding 2^104 rounds it to a multiple of 2^52, and the
/// rest, at most 2^51 in size, is exact. A negative rest borrows from the upper digit.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn digits(a: __m256i, b: __m256i) -> [__m256i; 2] {
    let mask = _mm256_set1_epi64x(DIGIT_MASK as i64);
    let (a, b) = (
        to_double(_mm256_and_si256(a, mask)),
        to_double(_mm256_and_si256(b, mask)),
    );
    let (far, near) = (
        _mm256_set1_pd(TWO_52 * TWO_52),
        _mm256_set1_pd(1.5 * TWO_52),
    );
    let rounded = _mm256_fmadd_pd(a, b, far);
    let rest = _mm256_fmadd_pd(a, b, _mm256_sub_pd(far, rounded));
    let rest = steps_above(_mm256_add_pd(rest, near), near);
    [
        _mm256_and_si256(rest, mask),
        _mm256_sub_epi64(steps_above(rounded, far), _mm256_srli_epi64::<63>(rest)),
    ]
}

/// w, and (quotient + 1/2) / 2^52, which is exact and within 2^-53 of w / p.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn factor(value: __m256i, quotient: __m256i) -> [__m256d; 2] {
    let (unit, half) = (_mm256_set1_pd(1.0 / TWO_52), _mm256_set1_pd(0.5 / TWO_52));
    [
        to_double(value),
        _mm256_fmadd_pd(to_double(quotient), unit, half),
    ]
}

/// a w - q p, where q is within less than 1 of a w / p, so that this is below p in size.
/// The product a w is split into
/// its rounding and an error of at most 2^48, so each later result is an integer below 2^53, and exact.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn times(a: __m256i, [value, ratio]: [__m256d; 2], p: __m256i) -> __m256i {
    let (a, p, offset) = (to_double(a), to_double(p), _mm256_set1_pd(TWO_52));
    let estimate = _mm256_sub_pd(_mm256_fmadd_pd(a, ratio, offset), offset);
    let rounded = _mm256_mul_pd(a, value);
    let error = _mm256_fmsub_pd(a, value, rounded);
    let rest = _mm256_add_pd(_mm256_fnmadd_pd(estimate, p, rounded), error);
    let near = _mm256_set1_pd(1.5 * TWO_52);
    steps_above(_mm256_add_pd(rest, near), near)
}
