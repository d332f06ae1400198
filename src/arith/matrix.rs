//! 2 x 2 integer matrices, and the short runs of a three-term recurrence that a product tree starts from.

use rug::Integer;

use super::{Multiplier, Term};

/// The entries row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix(pub [Integer; 4]);

impl Matrix {
    pub fn identity() -> Self {
        Self([1, 0, 0, 1].map(Integer::from))
    }

    pub fn times(&self, other: &Self, multiplier: Multiplier) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (&self.0, &other.0);
        Self(multiplier.sums(
            &[a, b, c, d, e, f, g, h],
            [
                &[Term::plus(0, 4), Term::plus(1, 6)],
                &[Term::plus(0, 5), Term::plus(1, 7)],
                &[Term::plus(2, 4), Term::plus(3, 6)],
                &[Term::plus(2, 5), Term::plus(3, 7)],
            ],
        ))
    }

    pub fn times_column(&self, [x, y]: &[Integer; 2], multiplier: Multiplier) -> [Integer; 2] {
        let [a, b, c, d] = &self.0;
        multiplier.sums(
            &[a, b, c, d, x, y],
            [
                &[Term::plus(0, 4), Term::plus(1, 5)],
                &[Term::plus(2, 4), Term::plus(3, 5)],
            ],
        )
    }
}

/// The matrices [[`first` + k `increment`, -`coupling`], [1, 0]] for k = 0, 1, ...
/// All three numbers are positive.
pub struct Recurrence {
    pub first: Integer,
    pub increment: Integer,
    pub coupling: Integer,
}

impl Recurrence {
    /// The upper left entry of matrix `k`.
    pub fn diagonal(&self, k: u64) -> Integer {
        Integer::from(&self.increment * k) + &self.first
    }

    /// The product of `count` matrices from number `start` on, a step at a time.
    pub fn run(&self, start: u64, count: u64, multiplier: Multiplier) -> Matrix {
        let mut diagonal = self.diagonal(start);
        let [mut a, mut b, mut c, mut d] = Matrix::identity().0;
        let negated = self.coupling.as_neg();
        let _ = multiplier;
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
}
