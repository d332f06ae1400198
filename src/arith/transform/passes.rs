//! One or two levels of butterflies over vectors in memory.

use std::cell::Cell;

use super::field::Field;
use super::roots::{Modulus, Roots};
use crate::arith::lanes::{Lanes, Words};

/// Vectors that a pass may both read and write.
pub type Cells<'a> = &'a [Cell<Words>];

pub fn cells(vectors: &mut [Words]) -> Cells<'_> {
    Cell::from_mut(vectors).as_slice_of_cells()
}

/// An instruction set and a prime.
#[derive(Clone, Copy)]
pub struct Engine<L> {
    pub lanes: L,
    pub modulus: &'static Modulus,
}

impl<L: Lanes> Engine<L> {
    #[inline(always)]
    pub fn field(self) -> Field<L> {
        Field::new(self.lanes, self.modulus.prime)
    }

    /// The pass that splits `block` into `PARTS` parts, or that joins them.
    #[inline(always)]
    pub fn pass<const FORWARD: bool, const PARTS: usize>(
        self,
        block: usize,
    ) -> Pass<L, FORWARD, PARTS> {
        let roots: &Roots = if FORWARD {
            &self.modulus.forward
        } else {
            &self.modulus.inverse
        };
        let field = self.field();
        let mut factors = [field.factor(roots.of(block)); 3];
        if PARTS == 4 {
            factors[1] = field.factor(roots.of(2 * block));
            factors[2] = field.factor(roots.of(2 * block + 1));
        }
        Pass { field, factors }
    }
}

/// Whether a block that is to end as `leaves` parts, a power of two, is first split in four and not in two.
pub fn splits_in_four(leaves: usize) -> bool {
    leaves.ilog2().is_multiple_of(2)
}

/// `PARTS` is 2 or 4.
pub struct Pass<L: Lanes, const FORWARD: bool, const PARTS: usize> {
    field: Field<L>,
    factors: [L::Factor; 3],
}

impl<L: Lanes, const FORWARD: bool, const PARTS: usize> Pass<L, FORWARD, PARTS> {
    /// On the parts of one stretch of memory.
    #[inline(always)]
    pub fn in_place(&self, block: &mut [Words]) {
        let (length, block) = (block.len() / PARTS, cells(block));
        let mut parts = [block; PARTS];
        for (index, part) in parts.iter_mut().enumerate() {
            *part = &block[index * length..][..length];
        }
        self.run(parts, parts);
    }

    /// On parts of equal length.
    #[inline(always)]
    pub fn run(&self, mut from: [Cells<'_>; PARTS], mut to: [Cells<'_>; PARTS]) {
        let (field, lanes, length) = (self.field, self.field.lanes, to[0].len());
        for part in 0..PARTS {
            (from[part], to[part]) = (&from[part][..length], &to[part][..length]);
        }
        for index in 0..length {
            let mut v = [lanes.splat(0); 4];
            for part in 0..PARTS {
                v[part] = lanes.load(&from[part][index].get());
            }
            match (FORWARD, PARTS) {
                (true, 2) => [v[0], v[1]] = field.forward2([v[0], v[1]], self.factors[0]),
                (false, 2) => [v[0], v[1]] = field.inverse2([v[0], v[1]], self.factors[0]),
                (true, _) => v = field.forward4(v, self.factors),
                (false, _) => v = field.inverse4(v, self.factors),
            }
            for part in 0..PARTS {
                to[part][index].set(lanes.words(v[part]));
            }
        }
    }
}
