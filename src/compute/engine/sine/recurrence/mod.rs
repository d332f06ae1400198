//! The short runs of a three-term recurrence that a product tree starts from.

mod batch;

use rug::Integer;

use crate::arith::ifma::lanes::{self, WIDTH};
use crate::arith::limbs::bit_length;
use crate::arith::{ArithmeticPath, Matrix, Multiplier};
use batch::Batch;

/// The matrices `[[(4k + 2) scales[k mod 2], -coupling], [1, 0]]` for k = 0, 1, ...
/// All three numbers are positive.
pub struct Recurrence {
    pub scales: [Integer; 2],
    pub coupling: Integer,
}

impl Recurrence {
    /// The vector units take a multiple of this many matrices: an even number in each lane.
    pub const BATCH: u64 = 2 * WIDTH as u64;

    /// The upper left entry of matrix `k`.
    fn diagonal(&self, k: u64) -> Integer {
        Integer::from(&self.scales[k as usize % 2] * (4 * k + 2))
    }

    /// At least the bits that a matrix before number `end` adds to a product, on average.
    pub fn step_bits(&self, end: u64) -> u64 {
        (bit_length(&self.diagonal(end)) + bit_length(&self.diagonal(end + 1))).div_ceil(2)
    }

    /// The product of `count` matrices from number `start` on, a step at a time.
    pub fn run(&self, start: u64, count: u64) -> Matrix {
        let [mut a, mut b, mut c, mut d] = Matrix::identity().0;
        let negated = self.coupling.as_neg();
        for diagonal in (start..start + count).map(|k| self.diagonal(k)) {
            for (left, right) in [(&mut a, &mut b), (&mut c, &mut d)] {
                *right += &*left * &diagonal;
                *left *= &*negated;
                std::mem::swap(left, right);
            }
        }
        Matrix([a, b, c, d])
    }

    /// The same product as eight equal runs, or `None` where the vector units cannot help.
    pub fn batch_of_runs(
        &self,
        start: u64,
        count: u64,
        multiplier: Multiplier,
    ) -> Option<[Matrix; WIDTH]> {
        // Past this length a level of the tree costs less than going on a step at a time.
        let longest_run_bits = match multiplier.path() {
            ArithmeticPath::Avx512 => 18_000,
            ArithmeticPath::Avx2 => 8_000,
            ArithmeticPath::Portable => return None,
        };
        let steps = count / WIDTH as u64;
        if !start.is_multiple_of(2)
            || !count.is_multiple_of(Self::BATCH)
            || !(1..=longest_run_bits).contains(&(steps * self.step_bits(start + count)))
        {
            return None;
        }
        let job = Batch::new(self, start, steps)?;
        lanes::dispatch(multiplier.path(), job)
    }
}

#[cfg(test)]
mod tests;
