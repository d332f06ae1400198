//! One or two levels of butterflies over a block in memory.

use super::field::Field;
use super::prime::Multiplicand;
use super::roots::{Modulus, Roots};
use crate::arith::lanes::{Lanes, Words};

/// An instruction set and a prime.
#[derive(Clone, Copy)]
pub struct Engine<L> {
    pub lanes: L,
    pub modulus: &'static Modulus,
}

/// The roots that split a block into halves or into quarters.
#[derive(Clone, Copy)]
pub enum Split {
    Halves(Multiplicand),
    Quarters([Multiplicand; 3]),
}

impl Split {
    /// For block number `block`, which is to end as `leaves` parts: a power of two, at least 2.
    #[inline]
    pub fn new(roots: &Roots, block: usize, leaves: usize) -> Self {
        if leaves.ilog2() % 2 == 1 {
            Self::Halves(roots.of(block))
        } else {
            Self::Quarters([
                roots.of(block),
                roots.of(2 * block),
                roots.of(2 * block + 1),
            ])
        }
    }

    pub fn parts(&self) -> usize {
        match self {
            Self::Halves(_) => 2,
            Self::Quarters(_) => 4,
        }
    }
}

impl<L: Lanes> Engine<L> {
    #[inline(always)]
    pub fn field(self) -> Field<L> {
        Field::new(self.lanes, self.modulus.prime)
    }

    pub fn forward(self, block: &mut [Words], split: &Split) {
        self.pass::<true>(block, split);
    }

    pub fn inverse(self, block: &mut [Words], split: &Split) {
        self.pass::<false>(block, split);
    }

    fn pass<const FORWARD: bool>(self, block: &mut [Words], split: &Split) {
        let (low, high) = block.split_at_mut(block.len() / 2);
        match split {
            Split::Halves(root) => self.butterflies::<FORWARD>(low, high, *root),
            Split::Quarters(roots) => self.double_butterflies::<FORWARD>(low, high, roots),
        }
    }

    /// One level, as far as the shorter of the two slices reaches.
    pub fn butterflies<const FORWARD: bool>(
        self,
        low: &mut [Words],
        high: &mut [Words],
        root: Multiplicand,
    ) {
        self.lanes.run(
            #[inline(always)]
            move || {
                let (lanes, field) = (self.lanes, self.field());
                let w = field.factor(root);
                for (a, b) in low.iter_mut().zip(high) {
                    let values = [lanes.load(a), lanes.load(b)];
                    let [x, y] = if FORWARD {
                        field.forward2(values, w)
                    } else {
                        field.inverse2(values, w)
                    };
                    (*a, *b) = (lanes.words(x), lanes.words(y));
                }
            },
        );
    }

    fn double_butterflies<const FORWARD: bool>(
        self,
        low: &mut [Words],
        high: &mut [Words],
        roots: &[Multiplicand; 3],
    ) {
        self.lanes.run(
            #[inline(always)]
            move || {
                let (lanes, field) = (self.lanes, self.field());
                let w = [
                    field.factor(roots[0]),
                    field.factor(roots[1]),
                    field.factor(roots[2]),
                ];
                let quarter = low.len() / 2;
                let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
                for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
                    let values = [lanes.load(a), lanes.load(b), lanes.load(c), lanes.load(d)];
                    let v = if FORWARD {
                        field.forward4(values, w)
                    } else {
                        field.inverse4(values, w)
                    };
                    (*a, *b) = (lanes.words(v[0]), lanes.words(v[1]));
                    (*c, *d) = (lanes.words(v[2]), lanes.words(v[3]));
                }
            },
        );
    }
}
