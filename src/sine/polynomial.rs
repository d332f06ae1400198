//! The Pade numerator as a polynomial, for a fraction d = p / q with a long denominator.
//!
//! ```text
//! z = sum over k <= n of c_k (i p)^k q^(n-k),    c_(k+1) / c_k = (n - k) / ((2n - k) (k + 1))
//! ```
//!
//! With n odd, u = -p^2 and v = q^2, this is q E + i p O, where E and O sum the even and the odd c_k
//! against the same u^j v^(h-1-j). The c_k are short beside those powers, and a power serves a whole
//! level of the tree. So a level costs about half of what the continued fraction's matrices cost.

use std::collections::BTreeMap;
use std::ops::Range;

use rug::Integer;

use super::pieces::Piece;
use super::work::Work;
use crate::arith::limbs::bit_length;
use crate::arith::{self, Multiplier, Reused};
use crate::units::Advance;

/// A factor is applied once it is longer than this part of its subtree.
const FACTOR_SHARE: u64 = 5;

/// The least degree n, from `wanted` on, that is odd and halves evenly down the upper levels.
pub fn degree(wanted: u64) -> u64 {
    let pairs = wanted / 2 + 1;
    2 * pairs.next_multiple_of(1 << pairs.ilog2().saturating_sub(6)) - 1
}

/// A positive multiple of z, for an odd `degree`.
pub fn numerator(
    piece: &Piece,
    degree: u64,
    multiplier: Multiplier,
    advance: Advance<'_>,
) -> [Integer; 2] {
    let (p, q, pairs) = (&piece.numerator, &piece.denominator, degree.div_ceil(2));
    let (left, right) = (pairs - pairs / 2, pairs / 2);
    let pair_bits = 2 * bit_length(q);
    let work = Work::new(pairs, pair_bits, advance);
    let (ratios, (u_powers, v_powers)) = arith::both(
        pairs * pair_bits,
        || Ratios::new(0..pairs, degree, multiplier),
        || {
            arith::both(
                pairs * pair_bits,
                || Powers::new(-multiplier.square(p), [left, right], &work, multiplier),
                || Powers::new(multiplier.square(q), [right, left], &work, multiplier),
            )
        },
    );
    let tree = Tree {
        degree,
        u_powers,
        v_powers,
        multiplier,
        work,
    };
    let z = tree.sums(&ratios, [q.clone(), p.clone()]);
    tree.work.finish(pairs);
    z
}

/// c_(k+1) / c_k as numerator and denominator.
fn ratio(k: u64, degree: u64) -> (u64, u128) {
    (degree - k, u128::from(2 * degree - k) * u128::from(k + 1))
}

/// The left half is the longer.
fn halves(pairs: &Range<u64>) -> Option<[Range<u64>; 2]> {
    let middle = pairs.end - (pairs.end - pairs.start) / 2;
    (middle < pairs.end).then_some([pairs.start..middle, middle..pairs.end])
}

/// The product of the ratios of some pairs of terms, with those of its halves.
struct Ratios {
    pairs: Range<u64>,
    above: Integer,
    below: Integer,
    halves: Option<Box<[Ratios; 2]>>,
}

impl Ratios {
    fn new(pairs: Range<u64>, degree: u64, multiplier: Multiplier) -> Self {
        let Some(halves) = halves(&pairs) else {
            let (even, odd) = (
                ratio(2 * pairs.start, degree),
                ratio(2 * pairs.start + 1, degree),
            );
            return Self {
                pairs,
                above: Integer::from(even.0) * odd.0,
                below: Integer::from(even.1) * odd.1,
                halves: None,
            };
        };
        let [left, right] = halves.map(|half| move || Self::new(half, degree, multiplier));
        let (left, right) = arith::both(128 * (pairs.end - pairs.start), left, right);
        Self {
            pairs,
            above: multiplier.product(&left.above, &right.above),
            below: multiplier.product(&left.below, &right.below),
            halves: Some(Box::new([left, right])),
        }
    }

    fn count(&self) -> u64 {
        self.pairs.end - self.pairs.start
    }
}

/// A number raised to the length of every subtree.
struct Powers(BTreeMap<u64, Reused>);

impl Powers {
    /// For the half of the tree that has `own` pairs, and for the subtrees of the `other` half.
    fn new(base: Integer, [own, other]: [u64; 2], work: &Work<'_>, multiplier: Multiplier) -> Self {
        let mut powers = BTreeMap::from([(0, Integer::from(1)), (1, base)]);
        for exponent in [own, other / 2, other - other / 2] {
            include(&mut powers, exponent, multiplier);
        }
        let reused = |(exponent, power): (u64, Integer)| {
            let (uses, bits) = (
                (own + other) / (2 * exponent).max(1),
                work.bits(2 * exponent),
            );
            // The coefficients and the factor that is handed down make the products a little longer.
            (
                exponent,
                Reused::new(power, uses, bits + bits / 4, multiplier),
            )
        };
        Self(powers.into_iter().map(reused).collect())
    }
}

fn include(powers: &mut BTreeMap<u64, Integer>, exponent: u64, multiplier: Multiplier) {
    if powers.contains_key(&exponent) {
        return;
    }
    let (low, high) = (exponent / 2, exponent - exponent / 2);
    include(powers, low, multiplier);
    include(powers, high, multiplier);
    powers.insert(exponent, multiplier.product(&powers[&low], &powers[&high]));
}

struct Tree<'a> {
    degree: u64,
    u_powers: Powers,
    v_powers: Powers,
    multiplier: Multiplier,
    work: Work<'a>,
}

impl Tree<'_> {
    /// The parts of E and O in `node`, with its first c_k taken as `node.below`, times `factors`.
    ///
    /// Each half needs a factor from the other to be on the common denominator. Factors are handed
    /// down while they are short, since multiplying by them costs as much as a level.
    fn sums(&self, node: &Ratios, factors: [Integer; 2]) -> [Integer; 2] {
        let (multiplier, bits) = (self.multiplier, self.work.bits(node.count()));
        let Some([left, right]) = node.halves.as_deref() else {
            let k = 2 * node.pairs.start;
            let (even, odd) = (ratio(k, self.degree), ratio(k + 1, self.degree));
            let [for_even, for_odd] = factors;
            return [for_even * &node.below, for_odd * even.0 * odd.1];
        };
        if bit_length(&factors[0]) > (bits / FACTOR_SHARE).max(1) {
            let sums = self.sums(node, [1, 1].map(Integer::from));
            return [0, 1].map(|part| multiplier.product(&sums[part], &factors[part]));
        }
        let times = |more| {
            factors
                .each_ref()
                .map(|factor| multiplier.product(factor, more))
        };
        let (early, late) = arith::both(
            bits,
            || self.sums(left, times(&right.below)),
            || self.sums(right, times(&left.above)),
        );
        let (v, u) = (
            &self.v_powers.0[&right.count()],
            &self.u_powers.0[&left.count()],
        );
        let sums = Reused::combine([(v, &early), (u, &late)], multiplier);
        self.work.halves_joined(left.count(), right.count());
        sums
    }
}
