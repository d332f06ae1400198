//! One, two or three levels of butterflies over vectors in memory.
//!
//! A forward pass turns a residue modulo a block's polynomial into the residues of its 2, 4 or 8 parts. An
//! inverse pass undoes that, but for a factor of 2, 4 or 8.

use std::cell::Cell;

use super::field::Field;
use super::roots::{Modulus, Roots};
use crate::arith::ifma::lanes::{Lanes, Words};

const MAX_PARTS: usize = 8;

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
        let mut factors = [field.factor(roots.of(block)); MAX_PARTS - 1];
        for node in 2..PARTS {
            let level = node.ilog2();
            factors[node - 1] = field.factor(roots.of((block << level) + node - (1 << level)));
        }
        Pass { field, factors }
    }
}

/// `PARTS` is 2, 4 or 8.
pub struct Pass<L: Lanes, const FORWARD: bool, const PARTS: usize> {
    field: Field<L>,
    /// The roots of the whole, of its halves and of its quarters.
    factors: [L::Factor; MAX_PARTS - 1],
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
            let mut v = [lanes.splat(0); MAX_PARTS];
            for part in 0..PARTS {
                v[part] = lanes.load(&from[part][index].get());
            }
            let ([a, b, c, d, ..], [w, low, high, ..]) = (v, self.factors);
            match (FORWARD, PARTS) {
                (true, 2) => [v[0], v[1]] = field.forward2([a, b], w),
                (false, 2) => [v[0], v[1]] = field.inverse2([a, b], w),
                (true, 4) => v[..4].copy_from_slice(&field.forward4([a, b, c, d], [w, low, high])),
                (false, 4) => v[..4].copy_from_slice(&field.inverse4([a, b, c, d], [w, low, high])),
                (true, _) => v = field.forward8(v, &self.factors),
                (false, _) => v = field.inverse8(v, &self.factors),
            }
            for part in 0..PARTS {
                to[part][index].set(lanes.words(v[part]));
            }
        }
    }
}
