//! Van der Hoeven's truncated transform, down the columns of a strip.
//!
//! A product that fills only the first rows is fixed by as many rows of its transform. So the cost
//! follows the length closely, and does not jump at powers of two.

use super::passes::{Engine, Split};
use crate::arith::lanes::{Lanes, Words};

/// Transforms strips whose rows have `width` vectors. All lengths count vectors, in whole rows.
#[derive(Clone, Copy)]
pub struct Truncated<L> {
    pub engine: Engine<L>,
    pub width: usize,
}

impl<L: Lanes> Truncated<L> {
    /// The first `wanted` values from the first `filled` coefficients. The others count as 0.
    pub fn forward(self, strip: &mut [Words], block: usize, filled: usize, wanted: usize) {
        if filled == strip.len() && wanted == strip.len() {
            return self.whole_forward(strip, block);
        }
        let half = strip.len() / 2;
        let (low, high) = strip.split_at_mut(half);
        let (paired, filled) = (filled.saturating_sub(half), filled.min(half));
        if paired > 0 {
            let root = self.engine.modulus.forward.of(block);
            self.engine
                .butterflies::<true>(low, &mut high[..paired], root);
        }
        if wanted > half {
            high[paired..filled].copy_from_slice(&low[paired..filled]);
            self.forward(high, 2 * block + 1, filled, wanted - half);
        }
        self.forward(low, 2 * block, filled, wanted.min(half));
    }

    /// The first `known` coefficients, from as many values followed by the remaining coefficients.
    /// Coefficients, given and returned, are multiplied by the number of rows.
    pub fn inverse(self, strip: &mut [Words], block: usize, known: usize) {
        if known == strip.len() {
            return self.whole_inverse(strip, block);
        }
        let half = strip.len() / 2;
        let (low, high) = strip.split_at_mut(half);
        if known < half {
            self.cross(
                Cross::LowerResidue,
                &mut low[known..],
                &mut high[known..],
                block,
            );
            self.inverse(low, 2 * block, known);
            return self.cross(Cross::LowerCoefficient, &mut low[..known], high, block);
        }
        let paired = known - half;
        self.whole_inverse(low, 2 * block);
        self.cross(Cross::Both, &mut low[paired..], &mut high[paired..], block);
        if paired > 0 {
            self.inverse(high, 2 * block + 1, paired);
            let root = self.engine.modulus.inverse.of(block);
            self.engine
                .butterflies::<false>(low, &mut high[..paired], root);
        }
    }

    fn whole_forward(self, strip: &mut [Words], block: usize) {
        let rows = strip.len() >> self.width.ilog2();
        if rows == 1 {
            return;
        }
        let split = Split::new(&self.engine.modulus.forward, block, rows);
        self.engine.forward(strip, &split);
        self.each_part(strip, block, split.parts(), Self::whole_forward);
    }

    fn whole_inverse(self, strip: &mut [Words], block: usize) {
        let rows = strip.len() >> self.width.ilog2();
        if rows == 1 {
            return;
        }
        let split = Split::new(&self.engine.modulus.inverse, block, rows);
        self.each_part(strip, block, split.parts(), Self::whole_inverse);
        self.engine.inverse(strip, &split);
    }

    fn each_part(
        self,
        strip: &mut [Words],
        block: usize,
        parts: usize,
        job: impl Fn(Self, &mut [Words], usize),
    ) {
        let length = strip.len() >> parts.ilog2();
        if length > self.width {
            for part in 0..parts {
                job(
                    self,
                    &mut strip[part * length..][..length],
                    parts * block + part,
                );
            }
        }
    }

    fn cross(self, wanted: Cross, low: &mut [Words], high: &mut [Words], block: usize) {
        let (lanes, modulus) = (self.engine.lanes, self.engine.modulus);
        let root = modulus.forward.of(block);
        lanes.run(
            #[inline(always)]
            move || {
                let field = self.engine.field();
                let (w, half) = (field.factor(root), field.factor(modulus.prime.half));
                for (low, high) in low.iter_mut().zip(high) {
                    let (given, w_b) = (lanes.load(low), field.times(lanes.load(high), w));
                    if wanted == Cross::LowerResidue {
                        *low = lanes.words(field.times(field.sum(given, w_b), half));
                        continue;
                    }
                    let upper_residue = field.fold(field.difference(given, w_b));
                    *low = lanes.words(field.fold(field.sum(given, upper_residue)));
                    if wanted == Cross::Both {
                        *high = lanes.words(upper_residue);
                    }
                }
            },
        );
    }
}

/// A butterfly ties the coefficients a, b to the residues l = (a + w b) / 2 and u = (a - w b) / 2.
/// Any two of the four give the others.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cross {
    /// (a, b) becomes (l, b).
    LowerResidue,
    /// (l, b) becomes (a, b).
    LowerCoefficient,
    /// (l, b) becomes (a, u).
    Both,
}
