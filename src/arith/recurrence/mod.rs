//! The short runs of a three-term recurrence that a product tree starts from.

mod abreast;

use rug::Integer;

use super::lanes::{self, WIDTH};
use super::limbs::bit_length;
use super::{Matrix, Multiplier, Path};
use abreast::Abreast;

/// The matrices [[`first` + k `increment`, -`coupling`], [1, 0]] for k = 0, 1, ...
/// All three numbers are positive.
pub struct Recurrence {
    pub first: Integer,
    pub increment: Integer,
    pub coupling: Integer,
}

impl Recurrence {
    /// How many runs the vector units take at once.
    pub const ABREAST: u64 = WIDTH as u64;

    /// The upper left entry of matrix `k`.
    pub fn diagonal(&self, k: u64) -> Integer {
        Integer::from(&self.increment * k) + &self.first
    }

    /// The product of `count` matrices from number `start` on, a step at a time.
    pub fn run(&self, start: u64, count: u64) -> Matrix {
        let mut diagonal = self.diagonal(start);
        let [mut a, mut b, mut c, mut d] = Matrix::identity().0;
        let negated = self.coupling.as_neg();
        for _ in 0..count {
            for (left, right) in [(&mut a, &mut b), (&mut c, &mut d)] {
                *right += &*left * &diagonal;
                *left *= &*negated;
                std::mem::swap(left, right);
            }
            diagonal += &self.increment;
        }
        Matrix([a, b, c, d])
    }

    /// The same product as eight equal runs, or `None` where the vector units cannot help.
    pub fn runs_abreast(
        &self,
        start: u64,
        count: u64,
        multiplier: Multiplier,
    ) -> Option<[Matrix; WIDTH]> {
        // Past this length a level of the tree costs less than going on a step at a time.
        let longest_run_bits = match multiplier.path() {
            Path::Avx512 => 18_000,
            Path::Avx2 => 8_000,
            Path::Portable => return None,
        };
        let steps = count / Self::ABREAST;
        let run_bits = steps * bit_length(&self.first).max(1);
        if !count.is_multiple_of(Self::ABREAST) || steps < 2 || run_bits > longest_run_bits {
            return None;
        }
        let job = Abreast::new(self, start, steps).filter(|job| job.bits() <= longest_run_bits)?;
        lanes::dispatch(multiplier.path(), job)
    }
}

#[cfg(test)]
mod tests;
