//! Van der Hoeven's truncated transform, down the columns of a strip.
//!
//! A product that fills only the first rows is fixed by as many rows of its transform. So the cost
//! follows the length closely, and does not jump at powers of two.

use super::passes::{Cells, Engine};
use crate::arith::ifma::lanes::Lanes;

/// Some columns of a power of two of rows.
pub struct Strip<'a, L> {
    pub engine: Engine<L>,
    pub rows: &'a [Cells<'a>],
    pub zeros: Cells<'a>,
}

/// The `size` rows from `first` on, which hold one block of the transform.
#[derive(Clone, Copy)]
struct Block {
    first: usize,
    size: usize,
}

impl Block {
    fn number(self) -> usize {
        self.first >> self.size.ilog2()
    }

    fn part(self, index: usize, parts: usize) -> Self {
        let size = self.size >> parts.ilog2();
        Self {
            first: self.first + index * size,
            size,
        }
    }
}

/// The `filled` rows from `first` on, followed by zeros.
#[derive(Clone, Copy)]
struct Source {
    first: usize,
    filled: usize,
}

impl From<Block> for Source {
    fn from(block: Block) -> Self {
        Self {
            first: block.first,
            filled: block.size,
        }
    }
}

impl<L: Lanes> Strip<'_, L> {
    /// The first `wanted` values from the first `filled` coefficients. The others count as 0.
    pub fn forward(&self, filled: usize, wanted: usize) {
        self.split(Source { first: 0, filled }, self.whole(), wanted);
    }

    /// The first `known` coefficients, times the number of rows, from as many values. They fill more
    /// than half of the rows, and the others are 0.
    pub fn inverse(&self, known: usize) {
        self.join_with(Cross::BothFromZero, self.whole(), known);
    }

    fn whole(&self) -> Block {
        Block {
            first: 0,
            size: self.rows.len(),
        }
    }

    /// Makes the values of `block` that lie in rows before `end`.
    fn split(&self, source: Source, block: Block, end: usize) {
        if block.first >= end {
            return;
        }
        if block.size == 1 {
            if source.first != block.first {
                copy(self.rows[source.first], self.rows[block.first]);
            }
        } else if 2 * source.filled <= block.size {
            // Both residues equal the source. The lower half overwrites it, and so goes last.
            self.split(source, block.part(1, 2), end);
            self.split(source, block.part(0, 2), end);
        } else {
            let in_four = splits_in_four(block.size) && end > block.part(1, 2).first;
            let parts = if in_four {
                self.pass::<true, 4>(source, block, block.size / 4)
            } else {
                self.pass::<true, 2>(source, block, block.size / 2)
            };
            for part in (0..parts)
                .map(|index| block.part(index, parts))
                .filter(|part| part.size > 1)
            {
                self.split(part.into(), part, end);
            }
        }
    }

    /// `block` holds `known` values and then the remaining coefficients, times its size.
    /// Makes the first `known` coefficients, times its size.
    fn join(&self, block: Block, known: usize) {
        self.join_with(Cross::Both, block, known);
    }

    fn join_with(&self, both: Cross, block: Block, known: usize) {
        if known == 0 || block.size == 1 {
            return;
        }
        if known == block.size && splits_in_four(known) {
            (0..4).for_each(|index| self.join(block.part(index, 4), known / 4));
            self.pass::<false, 4>(block.into(), block, known / 4);
            return;
        }
        let (low, high, half) = (block.part(0, 2), block.part(1, 2), block.size / 2);
        if known < half {
            self.cross(Cross::LowerResidue, block, known..half);
            self.join(low, known);
            self.cross(Cross::LowerCoefficient, block, 0..known);
        } else {
            self.join(low, half);
            self.cross(both, block, known - half..half);
            self.join(high, known - half);
            self.pass::<false, 2>(block.into(), block, known - half);
        }
    }

    /// A pass over the first `count` rows of each part. Returns `PARTS`.
    fn pass<const FORWARD: bool, const PARTS: usize>(
        &self,
        source: Source,
        block: Block,
        count: usize,
    ) -> usize {
        self.engine.lanes.run(
            #[inline(always)]
            || {
                let pass = self.engine.pass::<FORWARD, PARTS>(block.number());
                for row in 0..count {
                    let (mut from, mut to) = ([self.zeros; PARTS], [self.zeros; PARTS]);
                    for part in 0..PARTS {
                        let row = row + part * (block.size / PARTS);
                        to[part] = self.rows[block.first + row];
                        if row < source.filled {
                            from[part] = self.rows[source.first + row];
                        }
                    }
                    pass.run(from, to);
                }
            },
        );
        PARTS
    }

    fn cross(&self, wanted: Cross, block: Block, rows: std::ops::Range<usize>) {
        if rows.is_empty() {
            return;
        }
        let (lanes, modulus) = (self.engine.lanes, self.engine.modulus);
        lanes.run(
            #[inline(always)]
            move || {
                let field = self.engine.field();
                let w = field.factor(modulus.forward.of(block.number()));
                let half = field.factor(modulus.prime.half);
                for row in block.first + rows.start..block.first + rows.end {
                    for (low, high) in self.rows[row].iter().zip(self.rows[row + block.size / 2]) {
                        let given = lanes.load(&low.get());
                        if wanted == Cross::BothFromZero {
                            high.set(lanes.words(given));
                            low.set(lanes.words(field.reduce(lanes.add(given, given))));
                            continue;
                        }
                        let w_b = field.times(lanes.load(&high.get()), w);
                        if wanted == Cross::LowerResidue {
                            low.set(lanes.words(field.times(lanes.add(given, w_b), half)));
                            continue;
                        }
                        let upper_residue = field.reduce(field.difference(given, w_b));
                        low.set(lanes.words(field.reduce(lanes.add(given, upper_residue))));
                        if wanted == Cross::Both {
                            high.set(lanes.words(upper_residue));
                        }
                    }
                }
            },
        );
    }
}

/// Whether a block of `size` rows is first split in four and not in two.
fn splits_in_four(size: usize) -> bool {
    size.ilog2().is_multiple_of(2)
}

fn copy(from: Cells<'_>, to: Cells<'_>) {
    for (from, to) in from.iter().zip(to) {
        to.set(from.get());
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
    /// The same where b is 0, whatever its row holds.
    BothFromZero,
}
