//! Where the arrays of a job lie in its scratch memory.
//!
//! The primes take turns on one set of arrays. What is wanted of the sums modulo the first two is kept below
//! that set, until the third has had its turn.

use rayon::prelude::*;

use super::shape::Shape;
use crate::arith::ifma::lanes::{WIDTH, Words};

/// The vectors that one task copies.
const TASK: usize = 1 << 12;

const LAST_PRIME: usize = 2;

#[derive(Clone, Copy)]
pub struct Layout {
    shape: Shape,
    sums: usize,
    /// The arrays that one prime works on.
    at_work: usize,
    /// The first vector of a sum that is wanted.
    first: usize,
}

impl Layout {
    pub fn new(shape: Shape, fresh_operands: usize, sums: usize, skipped_tiles: usize) -> Self {
        Self {
            shape,
            sums,
            at_work: fresh_operands.max(sums),
            first: skipped_tiles * WIDTH,
        }
    }

    pub fn vectors(self) -> usize {
        self.slot(LAST_PRIME, 0) + self.at_work * self.shape.stride()
    }

    /// Lends `job` the arrays for `prime`, and keeps the wanted part of the sums that it leaves in the first.
    pub fn work_on(self, prime: usize, memory: &mut [Words], job: impl FnOnce(&mut [Words])) {
        if self.first == 0 || prime == LAST_PRIME {
            // The sums stay where they are, and the next prime works just above them.
            return job(&mut memory[self.slot(prime, 0)..]);
        }
        let (kept, arrays) = memory.split_at_mut(self.slot(LAST_PRIME, 0));
        job(arrays);
        for sum in 0..self.sums {
            let from = self.wanted(sum, arrays);
            let to = &mut kept[self.slot(prime, sum)..][..from.len()];
            if self.shape.parallel {
                (to.par_chunks_mut(TASK).zip(from.par_chunks(TASK)))
                    .for_each(|(to, from)| to.copy_from_slice(from));
            } else {
                to.copy_from_slice(from);
            }
        }
    }

    /// The wanted coefficients of `sum`, modulo each prime.
    pub fn residues(self, sum: usize, memory: &[Words]) -> [&[Words]; 3] {
        let last = self.wanted(sum, &memory[self.slot(LAST_PRIME, 0)..]);
        let kept = |prime| &memory[self.slot(prime, sum)..][..last.len()];
        [kept(0), kept(1), last]
    }

    fn slot(self, prime: usize, sum: usize) -> usize {
        (prime * self.sums + sum) * (self.shape.stride() - self.first)
    }

    fn wanted(self, sum: usize, arrays: &[Words]) -> &[Words] {
        &arrays[sum * self.shape.stride()..][self.first..self.shape.vectors()]
    }
}
