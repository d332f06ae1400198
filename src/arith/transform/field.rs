//! Vectors of residues, and the butterflies on them.
//!
//! Reduction is lazy, after Harvey: values stay below 4 p on the way forward and below 2 p on the way
//! back. A forward butterfly with the root w turns a + b x^h into its residues a + w b and a - w b
//! modulo x^h - w and x^h + w. An inverse one, with 1 / w, returns 2 a and 2 b.

use super::prime::{Multiplicand, PRIME_BITS, Prime};
use crate::arith::lanes::{DIGIT_BITS, Lanes};

#[derive(Clone, Copy)]
pub struct Field<L: Lanes> {
    pub lanes: L,
    p: L::Vector,
    twice: L::Vector,
    inverse: L::Vector,
}

impl<L: Lanes> Field<L> {
    #[inline(always)]
    pub fn new(lanes: L, prime: Prime) -> Self {
        Self {
            lanes,
            p: lanes.splat(prime.p),
            twice: lanes.splat(2 * prime.p),
            inverse: lanes.splat(prime.inverse),
        }
    }

    /// The same factor in every lane.
    #[inline(always)]
    pub fn factor(self, w: Multiplicand) -> L::Factor {
        let lanes = self.lanes;
        lanes.factor(lanes.splat(w.value), lanes.splat(w.quotient))
    }

    /// [`Prime::multiplicand`] in each lane: the values and the quotients.
    #[inline(always)]
    pub fn multiplicands(self, forms: L::Vector) -> (L::Vector, L::Vector) {
        let (lanes, zero) = (self.lanes, self.lanes.splat(0));
        let quotients = lanes.add_low(zero, forms, lanes.sub(zero, self.inverse));
        (lanes.add_high(lanes.splat(1), quotients, self.p), quotients)
    }

    /// From any word to below 4 p: 2^50 is congruent to 2^50 - p, which is below 2^37.
    #[inline(always)]
    pub fn residue(self, word: L::Vector) -> L::Vector {
        let lanes = self.lanes;
        let low = lanes.and(word, lanes.splat((1 << PRIME_BITS) - 1));
        let high = lanes.shift_right(word, lanes.splat(PRIME_BITS.into()));
        lanes.add_low(low, high, lanes.sub(lanes.splat(1 << PRIME_BITS), self.p))
    }

    /// From below 4 p to below 2 p.
    #[inline(always)]
    pub fn fold(self, a: L::Vector) -> L::Vector {
        self.lanes.fold(a, self.twice)
    }

    /// From below 2 p to below p.
    #[inline(always)]
    pub fn reduce(self, a: L::Vector) -> L::Vector {
        self.lanes.fold(a, self.p)
    }

    /// From below 4 p to below 2 p.
    #[inline(always)]
    pub fn times(self, a: L::Vector, w: L::Factor) -> L::Vector {
        self.lanes.times(a, w, self.p)
    }

    /// From below 2 p to below 4 p, as is `difference`.
    #[inline(always)]
    pub fn sum(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.add(a, b)
    }

    #[inline(always)]
    pub fn difference(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.sub(self.lanes.add(a, self.twice), b)
    }

    /// From below 2 p to at most 2 p.
    #[inline(always)]
    pub fn negative(self, a: L::Vector) -> L::Vector {
        self.lanes.sub(self.twice, a)
    }

    /// Montgomery's (`high` 2^52 + `low`) / 2^52, below 2 p, for the digits of up to two products of
    /// numbers of at most 2 p. Each upper digit is below p, so the result is below 3 p before folding.
    #[inline(always)]
    pub fn descale(self, low: L::Vector, high: L::Vector) -> L::Vector {
        let (lanes, zero) = (self.lanes, self.lanes.splat(0));
        let multiple = lanes.add_low(zero, low, self.inverse);
        let carry = lanes.shift_right(low, lanes.splat(DIGIT_BITS.into()));
        let above = lanes.add(lanes.add(high, self.p), carry);
        self.fold(lanes.sub(above, lanes.add_high(zero, multiple, self.p)))
    }

    #[inline(always)]
    pub fn forward2(self, [a, b]: [L::Vector; 2], w: L::Factor) -> [L::Vector; 2] {
        let (a, b) = (self.fold(a), self.times(b, w));
        [self.sum(a, b), self.difference(a, b)]
    }

    #[inline(always)]
    pub fn inverse2(self, [a, b]: [L::Vector; 2], w: L::Factor) -> [L::Vector; 2] {
        [
            self.fold(self.sum(a, b)),
            self.times(self.difference(a, b), w),
        ]
    }

    /// Two levels: the root of the whole, then those of its halves.
    #[inline(always)]
    pub fn forward4(self, [a, b, c, d]: [L::Vector; 4], w: [L::Factor; 3]) -> [L::Vector; 4] {
        let ([a, c], [b, d]) = (self.forward2([a, c], w[0]), self.forward2([b, d], w[0]));
        let ([a, b], [c, d]) = (self.forward2([a, b], w[1]), self.forward2([c, d], w[2]));
        [a, b, c, d]
    }

    #[inline(always)]
    pub fn inverse4(self, [a, b, c, d]: [L::Vector; 4], w: [L::Factor; 3]) -> [L::Vector; 4] {
        let ([a, b], [c, d]) = (self.inverse2([a, b], w[1]), self.inverse2([c, d], w[2]));
        let ([a, c], [b, d]) = (self.inverse2([a, c], w[0]), self.inverse2([b, d], w[0]));
        [a, b, c, d]
    }

    /// Three levels: the root of the whole, those of its halves, and those of its quarters.
    #[inline(always)]
    pub fn forward8(self, values: [L::Vector; 8], w: &[L::Factor; 7]) -> [L::Vector; 8] {
        let [a, b, c, d, e, f, g, h] = values;
        let ([a, e], [b, f]) = (self.forward2([a, e], w[0]), self.forward2([b, f], w[0]));
        let ([c, g], [d, h]) = (self.forward2([c, g], w[0]), self.forward2([d, h], w[0]));
        let [a, b, c, d] = self.forward4([a, b, c, d], [w[1], w[3], w[4]]);
        let [e, f, g, h] = self.forward4([e, f, g, h], [w[2], w[5], w[6]]);
        [a, b, c, d, e, f, g, h]
    }

    #[inline(always)]
    pub fn inverse8(self, values: [L::Vector; 8], w: &[L::Factor; 7]) -> [L::Vector; 8] {
        let [a, b, c, d, e, f, g, h] = values;
        let [a, b, c, d] = self.inverse4([a, b, c, d], [w[1], w[3], w[4]]);
        let [e, f, g, h] = self.inverse4([e, f, g, h], [w[2], w[5], w[6]]);
        let ([a, e], [b, f]) = (self.inverse2([a, e], w[0]), self.inverse2([b, f], w[0]));
        let ([c, g], [d, h]) = (self.inverse2([c, g], w[0]), self.inverse2([d, h], w[0]));
        [a, b, c, d, e, f, g, h]
    }
}
