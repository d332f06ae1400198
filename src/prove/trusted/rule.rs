//! The one rule of differentiation. Exponents are numbers for one P, and polynomials in P for all.

use std::ops::{Add, Mul, Neg, Sub};

/// What an exponent can be: an integer, or a polynomial in an integer.
pub trait Exponent:
    Clone
    + From<i64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
}

impl Exponent for i64 {}

/// sin(x)^`degree`, times cos(x) if `cosine`. No higher power of cos is needed: cos^2 = 1 - sin^2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial<N = i64> {
    pub degree: N,
    pub cosine: bool,
}

impl<N: Exponent> Monomial<N> {
    /// sin(x)^`degree`.
    pub fn sine(degree: N) -> Self {
        Self {
            degree,
            cosine: false,
        }
    }

    /// sin(x)^`degree` cos(x).
    pub fn with_cosine(degree: N) -> Self {
        Self {
            degree,
            cosine: true,
        }
    }

    /// The derivative, as a sum of factor * monomial. With s = sin x and c = cos x:
    ///
    /// ```text
    /// (s^n)'   = n s^(n-1) c
    /// (s^n c)' = n s^(n-1) c^2 - s^(n+1) = n s^(n-1) - (n+1) s^(n+1)
    /// ```
    pub fn derivative(&self) -> Vec<(N, Self)> {
        let n = || self.degree.clone();
        let (below, above) = (n() - N::from(1), n() + N::from(1));
        if self.cosine {
            vec![
                (n(), Self::sine(below)),
                (-above.clone(), Self::sine(above)),
            ]
        } else {
            vec![(n(), Self::with_cosine(below))]
        }
    }
}
