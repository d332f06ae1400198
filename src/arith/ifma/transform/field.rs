//! Vectors of residues, and the butterflies on them.
//!
//! A forward butterfly with the root w turns a + b x^h into its residues a + w b and a - w b
//! modulo x^h - w and x^h + w. An inverse one, with 1 / w, returns 2 a and 2 b.
//!
//! A digit holds 8 p, so one reduction serves up to three levels. On the way forward a value is any
//! digit; on the way back it is below 2 p. "About p" means below p + 2^43.

use crate::arith::ifma::lanes::{DIGIT_BITS, DIGIT_MASK, Lanes, PRIME_BITS};
use crate::arith::prime::{Multiplicand, Prime};

#[derive(Clone, Copy)]
pub struct Field<L: Lanes> {
    pub lanes: L,
    prime: u64,
    p: L::Vector,
    inverse: L::Vector,
}

impl<L: Lanes> Field<L> {
    #[inline(always)]
    pub fn new(lanes: L, prime: Prime) -> Self {
        Self {
            lanes,
            prime: prime.p,
            p: lanes.splat(prime.p),
            inverse: lanes.splat(prime.inverse),
        }
    }

    #[inline(always)]
    fn multiple(self, count: i64) -> L::Vector {
        self.lanes.splat(self.prime.wrapping_mul(count as u64))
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

    /// From any word to a digit, and from below 2^55 to about p: 2^49 is congruent to 2^49 - p.
    #[inline(always)]
    pub fn residue(self, word: L::Vector) -> L::Vector {
        let lanes = self.lanes;
        let low = lanes.and(word, lanes.splat((1 << PRIME_BITS) - 1));
        let high = lanes.shift_right(word, lanes.splat(PRIME_BITS.into()));
        lanes.add_low(low, high, lanes.splat((1 << PRIME_BITS) - self.prime))
    }

    /// From a digit to about p.
    #[inline(always)]
    pub fn reduce(self, a: L::Vector) -> L::Vector {
        self.lanes.add_reduced(self.multiple(0), a, self.p)
    }

    /// From a digit to below 2 p.
    #[inline(always)]
    pub fn times(self, a: L::Vector, w: L::Factor) -> L::Vector {
        self.lanes.add_times(self.multiple(0), a, w, self.p)
    }

    /// As `times`, with no stray bits.
    #[inline(always)]
    pub fn clean_times(self, a: L::Vector, w: L::Factor) -> L::Vector {
        self.lanes
            .and(self.times(a, w), self.lanes.splat(DIGIT_MASK))
    }

    /// As `times`, to below p and with no stray bits.
    #[inline(always)]
    pub fn exact_times(self, a: L::Vector, w: L::Factor) -> L::Vector {
        self.lanes.fold(self.clean_times(a, w), self.p)
    }

    /// From below 4 p to below 8 p.
    #[inline(always)]
    pub fn difference(self, a: L::Vector, b: L::Vector) -> L::Vector {
        self.lanes.sub(self.lanes.add(a, self.multiple(4)), b)
    }

    /// `count` p - `a`.
    #[inline(always)]
    pub fn negative(self, a: L::Vector, count: i64) -> L::Vector {
        self.lanes.sub(self.multiple(count), a)
    }

    /// Adds the lower and the upper digit of a product to two sums.
    #[inline(always)]
    pub fn add_product(
        self,
        [low, high]: [L::Vector; 2],
        a: L::Vector,
        b: L::Vector,
    ) -> [L::Vector; 2] {
        [
            self.lanes.add_low(low, a, b),
            self.lanes.add_high(high, a, b),
        ]
    }

    /// Montgomery's (`high` 2^52 + `low`) / 2^52, to about p, for a sum of up to seven products.
    #[inline(always)]
    pub fn descale(self, [low, high]: [L::Vector; 2]) -> L::Vector {
        let (lanes, zero) = (self.lanes, self.lanes.splat(0));
        let multiple = lanes.add_low(zero, low, self.inverse);
        let carry = lanes.shift_right(low, lanes.splat(DIGIT_BITS.into()));
        let above = lanes.add(lanes.add(high, self.p), carry);
        self.residue(lanes.sub(above, lanes.add_high(zero, multiple, self.p)))
    }

    /// From a digit to between 3 p and about 4 p, where it can bear three calls of `split`.
    #[inline(always)]
    fn centre(self, a: L::Vector) -> L::Vector {
        self.lanes.add_reduced(self.multiple(3), a, self.p)
    }

    /// Both results are within p of `a`.
    #[inline(always)]
    fn split(self, a: L::Vector, b: L::Vector, w: L::Factor) -> [L::Vector; 2] {
        let w_b = self.lanes.add_times(self.multiple(-1), b, w, self.p);
        [self.lanes.add(a, w_b), self.lanes.sub(a, w_b)]
    }

    /// Two levels: the root of the whole, then those of its halves.
    #[inline(always)]
    fn split_twice(self, [a, b, c, d]: [L::Vector; 4], w: [L::Factor; 3]) -> [L::Vector; 4] {
        let ([a, c], [b, d]) = (self.split(a, c, w[0]), self.split(b, d, w[0]));
        let ([a, b], [c, d]) = (self.split(a, b, w[1]), self.split(c, d, w[2]));
        [a, b, c, d]
    }

    #[inline(always)]
    pub fn forward2(self, [a, b]: [L::Vector; 2], w: L::Factor) -> [L::Vector; 2] {
        self.split(self.centre(a), b, w)
    }

    #[inline(always)]
    pub fn forward4(self, [a, b, c, d]: [L::Vector; 4], w: [L::Factor; 3]) -> [L::Vector; 4] {
        self.split_twice([self.centre(a), self.centre(b), c, d], w)
    }

    /// The roots are those of the whole, of its halves and of its quarters.
    #[inline(always)]
    pub fn forward8(self, values: [L::Vector; 8], w: &[L::Factor; 7]) -> [L::Vector; 8] {
        let [a, b, c, d, e, f, g, h] = values;
        let ([a, e], [b, f]) = (self.forward2([a, e], w[0]), self.forward2([b, f], w[0]));
        let ([c, g], [d, h]) = (self.forward2([c, g], w[0]), self.forward2([d, h], w[0]));
        let [a, b, c, d] = self.split_twice([a, b, c, d], [w[1], w[3], w[4]]);
        let [e, f, g, h] = self.split_twice([e, f, g, h], [w[2], w[5], w[6]]);
        [a, b, c, d, e, f, g, h]
    }

    /// From below 4 p to their plain sum, and to below 2 p.
    #[inline(always)]
    fn join(self, a: L::Vector, b: L::Vector, w: L::Factor) -> [L::Vector; 2] {
        [self.lanes.add(a, b), self.times(self.difference(a, b), w)]
    }

    /// From below 2 p to below 8 p, 4 p, 2 p and 2 p.
    #[inline(always)]
    fn join_twice(self, [a, b, c, d]: [L::Vector; 4], w: [L::Factor; 3]) -> [L::Vector; 4] {
        let ([a, b], [c, d]) = (self.join(a, b, w[1]), self.join(c, d, w[2]));
        let ([a, c], [b, d]) = (self.join(a, c, w[0]), self.join(b, d, w[0]));
        [a, b, c, d]
    }

    #[inline(always)]
    pub fn inverse2(self, [a, b]: [L::Vector; 2], w: L::Factor) -> [L::Vector; 2] {
        let [a, b] = self.join(a, b, w);
        [self.reduce(a), b]
    }

    #[inline(always)]
    pub fn inverse4(self, values: [L::Vector; 4], w: [L::Factor; 3]) -> [L::Vector; 4] {
        let [a, b, c, d] = self.join_twice(values, w);
        [self.reduce(a), self.reduce(b), c, d]
    }

    #[inline(always)]
    pub fn inverse8(self, values: [L::Vector; 8], w: &[L::Factor; 7]) -> [L::Vector; 8] {
        let [a, b, c, d, e, f, g, h] = values;
        let [a, b, c, d] = self.join_twice([a, b, c, d], [w[1], w[3], w[4]]);
        let [e, f, g, h] = self.join_twice([e, f, g, h], [w[2], w[5], w[6]]);
        let (a, e) = (self.reduce(a), self.reduce(e));
        let ([a, e], [b, f]) = (self.inverse2([a, e], w[0]), self.inverse2([b, f], w[0]));
        let ([c, g], [d, h]) = (self.inverse2([c, g], w[0]), self.inverse2([d, h], w[0]));
        [a, b, c, d, e, f, g, h]
    }
}
