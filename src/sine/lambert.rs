//! exp(i d) for a fraction d = p / q, from n terms of Lambert's continued fraction for tan(d / 2).
//!
//! ```text
//! [[A, .], [B, .]] = product over k < n of [[(4k + 2) q, -p^2], [1, 0]],    z = A + i p B
//! ```
//!
//! z / conj(z) is the diagonal Pade approximant of exp at i d. Its remainder integral gives
//! |exp(i d) - z / conj(z)| <= |d|^(2n+1) n!^2 / ((2n)! (2n+1)!), since its denominator has modulus
//! at least 1 on the imaginary axis. As (2n)! / n! >= (4n / e)^n, that is at most |d| (e |d| / 4n)^(2n).

use std::f64::consts::LOG2_E;
use std::ops::Range;

use rug::Integer;

use super::pieces::Piece;
use super::rotation::Rotation;
use crate::arith::limbs::bit_length;
use crate::arith::{self, FixedPoint, Magnitude, Matrix, Multiplier, Recurrence};
use crate::units::{Advance, Bits};

pub fn rotation(piece: &Piece, arithmetic: FixedPoint, advance: Advance<'_>) -> Rotation {
    let size = Magnitude::of_ratio(&piece.numerator, &piece.denominator);
    let count = terms_needed(size, arithmetic.precision);
    let multiplier = arithmetic.multiplier;
    let recurrence = Recurrence {
        first: Integer::from(&piece.denominator << 1),
        increment: Integer::from(&piece.denominator << 2),
        coupling: multiplier.square(&piece.numerator),
    };
    let term_bits = bit_length(&recurrence.diagonal(count));
    let tree = Tree {
        recurrence,
        multiplier,
        term_bits,
        count,
        advance,
    };
    let [a, b] = tree.first_column(0..count);
    let imaginary = multiplier.product(&b, &piece.numerator);
    Rotation::new(
        [a, imaginary],
        truncation_error(size, count),
        arithmetic.precision,
    )
}

/// |d| (e |d| / 4n)^(2n).
fn truncation_error(size: Magnitude, count: u64) -> Magnitude {
    // 193 / 71 is just above e.
    let ratio = Magnitude::of_ratio(&193.into(), &(Integer::from(count) * (4 * 71)));
    size * (size * ratio).pow(2 * count)
}

/// The least n whose error is about 2^-`precision`. An estimate: the bound is taken afterwards.
fn terms_needed(size: Magnitude, precision: Bits) -> u64 {
    let log_error = |count: u64| {
        let count = count as f64;
        size.log2() + 2.0 * count * (size.log2() + LOG2_E + 2e-5 - (4.0 * count).log2())
    };
    let (mut too_few, mut enough) = (0, precision.0 + 16);
    while enough - too_few > 1 {
        let middle = too_few.midpoint(enough);
        if log_error(middle) <= precision.last_place() as f64 {
            enough = middle;
        } else {
            too_few = middle;
        }
    }
    enough
}

/// Binary splitting of the matrix product.
struct Tree<'a> {
    recurrence: Recurrence,
    multiplier: Multiplier,
    /// The most bits that one term adds to an entry.
    term_bits: u64,
    count: u64,
    advance: Advance<'a>,
}

impl Tree<'_> {
    /// Along the right edge of the tree the second column is never used.
    fn first_column(&self, terms: Range<u64>) -> [Integer; 2] {
        let Some((left, right)) = self.halves(&terms) else {
            let [a, _, b, _] = self.matrix(terms).0;
            return [a, b];
        };
        let (matrix, column) = arith::both(
            self.bits(&terms),
            || self.matrix(left),
            || self.first_column(right),
        );
        let product = matrix.times_column(&column, self.multiplier);
        self.report_joined(&terms);
        product
    }

    fn matrix(&self, terms: Range<u64>) -> Matrix {
        let count = terms.end - terms.start;
        let Some((left, right)) = self.halves(&terms) else {
            (self.advance)(self.share(count as f64));
            return self.recurrence.run(terms.start, count, self.multiplier);
        };
        let (left, right) = arith::both(
            self.bits(&terms),
            || self.matrix(left),
            || self.matrix(right),
        );
        let product = left.times(&right, self.multiplier);
        self.report_joined(&terms);
        product
    }

    /// `None` for a leaf.
    fn halves(&self, terms: &Range<u64>) -> Option<(Range<u64>, Range<u64>)> {
        let count = terms.end - terms.start;
        let middle = terms.start + count / 2;
        (count > 1 && self.bits(terms) > 2000).then_some((terms.start..middle, middle..terms.end))
    }

    fn bits(&self, terms: &Range<u64>) -> u64 {
        (terms.end - terms.start) * self.term_bits
    }

    /// The part of the whole work that a subtree of `count` terms stands for.
    fn share(&self, count: f64) -> f64 {
        let work = |count: f64| {
            count
                * (2.0 + count * self.term_bits as f64 / 4096.0)
                    .log2()
                    .powi(2)
        };
        work(count) / work(self.count as f64)
    }

    fn report_joined(&self, terms: &Range<u64>) {
        let count = (terms.end - terms.start) as f64;
        (self.advance)(self.share(count) - 2.0 * self.share(count / 2.0));
    }
}
