//! Residues in doubles as the ring of a transform: a number-theoretic transform, modulo one prime p.
//!
//! -1 has two square roots j and -j modulo p, so `lower + i upper` is the pair of `lower + j upper` and
//! `lower - j upper`. A root is a pair (w, 1 / w), and exchanging the two inverts it.
//!
//! **Why every double is an exact integer.** p is below 2^49, so doubles are exact up to 16 p. With sizes
//! in units of p, [`Modular::times`] needs A B < 4 and returns at most 1/2 + A B / 8, and `reduced`
//! returns about 1/2. A root is at most 0.54. So:
//!
//! | work | takes | largest factor of a root | gives |
//! |---|--:|--:|--:|
//! | one or two levels forward | 1.79 | 2.42 | 1.79 |
//! | a leaf: up to 14 products of at most 0.91 | 1.79 | 0.51 | a sum below 13.3, reduced |
//! | one or two levels back | 1.38 | 5.52 | 1.38 |
//!
//! The tests check this table, and run the code at its limits.

use super::crt::Crt;
use super::modular_roots::Roots;
use super::packer::Packer;
use super::ring::{Element, Ring};
use crate::arith::prime::PRIMES;
use crate::arith::simd::{MAX_WIDTH, ROUNDER, Simd, Vector};

#[derive(Clone, Copy)]
pub struct Modular<'a, S> {
    simd: S,
    p: f64,
    reciprocal: f64,
    /// 2^b, for digits of b bits.
    radix: f64,
    /// What `leave` multiplies the lower and the upper coefficient by.
    scales: [f64; 2],
    roots: &'static Roots,
    crt: &'a Crt,
}

impl<'a, S: Simd> Modular<'a, S> {
    /// Modulo prime number `prime` of `crt`.
    pub fn new(simd: S, prime: usize, crt: &'a Crt) -> Self {
        let p = PRIMES[prime].p as f64;
        Self {
            simd,
            p,
            reciprocal: 1.0 / p,
            radix: (1u64 << crt.digit_bits) as f64,
            scales: crt.scales[prime],
            roots: Roots::of(prime, S::WIDTH),
            crt,
        }
    }

    /// The integer nearest to the double `a` times the rounded 1 / p, which must be below 2^51.
    #[inline(always)]
    fn multiple(self, a: S::Vector) -> S::Vector {
        let rounder = self.simd.splat(ROUNDER);
        a.mul_add(self.simd.splat(self.reciprocal), rounder) - rounder
    }

    #[inline(always)]
    fn reduced(self, a: S::Vector) -> S::Vector {
        self.multiple(a).neg_mul_add(self.simd.splat(self.p), a)
    }

    /// a b - q p. The product is its rounding plus an exact rest of at most 2^47, and q is within
    /// 1/2 + 2^-52 |a b / p| of a b / p. So the last two results are integers below 2^53.
    #[inline(always)]
    fn times(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let rounded = a * b;
        let rest = a.mul_sub(b, rounded);
        self.reduced(rounded) + rest
    }

    #[inline(always)]
    fn splat(self, pair: [f64; 2]) -> Element<S> {
        [self.simd.splat(pair[0]), self.simd.splat(pair[1])]
    }
}

impl<S: Simd> Ring<S> for Modular<'_, S> {
    const DIGITS: usize = 2;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    /// The product with a power of two is exact.
    #[inline(always)]
    fn coefficient(self, [low, high]: [S::Vector; 2]) -> S::Vector {
        self.reduced(high * self.simd.splat(self.radix)) + low
    }

    #[inline(always)]
    fn enter(self, lower: S::Vector, upper: Option<S::Vector>) -> Element<S> {
        let Some(upper) = upper else {
            return [lower; 2];
        };
        let turned = self.times(upper, self.top_root(1)[0]);
        [lower + turned, lower - turned]
    }

    #[inline(always)]
    fn leave(self, [a, b]: Element<S>) -> [S::Vector; 2] {
        self.product([a + b, a - b], self.splat(self.scales))
    }

    #[inline(always)]
    fn pack(
        self,
        earlier: &[&[S::Vector]],
        last: &[[S::Vector; 2]],
        half: usize,
        packer: Packer<'_, S>,
    ) -> [i128; MAX_WIDTH] {
        match earlier.len() {
            2 => self
                .crt
                .pack::<S, 3>(self.simd, earlier, last, half, packer),
            _ => self
                .crt
                .pack::<S, 4>(self.simd, earlier, last, half, packer),
        }
    }

    #[inline(always)]
    fn top_root(self, block: usize) -> Element<S> {
        self.splat(self.roots.by_byte[0][block])
    }

    #[inline(always)]
    fn roots(self, depth: u32, first: usize, buffer: &mut [Element<S>]) -> &[Element<S>] {
        let [own, inverse] = &self.roots.by_depth[depth as usize];
        let mut base = [self.simd.load(own), self.simd.load(inverse)];
        for byte in 1..self.roots.by_byte.len() {
            let above = first >> (8 * byte);
            if above != 0 {
                base = self.product(base, self.splat(self.roots.by_byte[byte][above & 255]));
            }
        }
        for (root, &factor) in buffer.iter_mut().zip(&self.roots.by_byte[0][first & 255..]) {
            *root = self.product(base, self.splat(factor));
        }
        buffer
    }

    #[inline(always)]
    fn odd_root(self, _: Element<S>, odd: &Element<S>) -> Element<S> {
        *odd
    }

    #[inline(always)]
    fn reduce(self, [a, b]: Element<S>) -> Element<S> {
        [self.reduced(a), self.reduced(b)]
    }

    #[inline(always)]
    fn product(self, a: Element<S>, b: Element<S>) -> Element<S> {
        [self.times(a[0], b[0]), self.times(a[1], b[1])]
    }

    #[inline(always)]
    fn add_product(self, sum: Element<S>, a: Element<S>, b: Element<S>) -> Element<S> {
        let product = self.product(a, b);
        [sum[0] + product[0], sum[1] + product[1]]
    }

    #[inline(always)]
    fn split(self, a: Element<S>, b: Element<S>, w: Element<S>) -> [Element<S>; 2] {
        let b = self.product(b, w);
        [[a[0] + b[0], a[1] + b[1]], [a[0] - b[0], a[1] - b[1]]]
    }

    #[inline(always)]
    fn quotient(self, a: Element<S>, w: Element<S>) -> Element<S> {
        self.product(a, [w[1], w[0]])
    }
}
