//! The paper's claim, and the only place where a [`Theorem`] is made.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::convergence::Convergence;
use super::polynomial::Polynomial;
use super::series::{self, MAX_DENOMINATOR_BITS};
use crate::support::units::Terms;

/// Evidence that, for one P, S(x) = x + sum of c_k sin(x)^(2k-1) over k = 1..P has S(pi) = pi, that its
/// derivatives 1 to 2P vanish at pi, and that derivative 2P+1 is ((2P-1)!!)^2 there.
///
/// ```
/// use pifix::{Terms, Theorem};
///
/// let theorem = Theorem::prove(Terms::new(4)?)?;
/// assert_eq!(theorem.convergence().order(), 9);
/// assert_eq!(theorem.leading_derivative().to_string(), "11025");
/// assert_eq!(theorem.error_constant().to_string(), "35/1152");
///
/// let coefficients: Vec<_> = theorem.coefficients().map(|c| c.to_string()).collect();
/// assert_eq!(coefficients, ["1", "1/6", "3/40", "5/112"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Theorem {
    terms: Terms,
    series: Polynomial,
    convergence: Convergence,
}

/// Why there is no [`Theorem`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProofError {
    /// The claim is false for these coefficients. This is what holds instead.
    #[error("the theorem does not hold: the first derivative that is not 0 at pi is number {}", .0.order())]
    Refuted(Box<Convergence>),
    /// The list of coefficients is empty.
    #[error("there are no coefficients")]
    NoCoefficients,
    /// P is above [`Theorem::MAX_TERMS`].
    #[error("P is above the limit of {}", Theorem::MAX_TERMS)]
    TooManyTerms,
    /// The coefficients' common denominator has more than 2^17 bits.
    #[error(
        "the coefficients' common denominator is above the limit of {MAX_DENOMINATOR_BITS} bits"
    )]
    DenominatorTooLong,
}

impl Theorem {
    /// The largest P. Time and memory grow as P^2, and memory stays below 1 GB.
    pub const MAX_TERMS: u32 = 20_000;

    /// Proves the theorem for the paper's first P coefficients.
    ///
    /// # Errors
    /// If P is above [`Self::MAX_TERMS`], or the paper is wrong.
    pub fn prove(terms: Terms) -> Result<Self, ProofError> {
        if terms.get() > Self::MAX_TERMS {
            return Err(ProofError::TooManyTerms);
        }
        Self::check(terms, series::of_paper(terms))
    }

    /// Puts any c_1, ..., c_P through the same check. Only the paper's pass it.
    ///
    /// # Errors
    /// [`ProofError::Refuted`] gives the true order. The others are about the size of the list.
    ///
    /// ```
    /// use pifix::{BigRational, ProofError, Theorem};
    ///
    /// let coefficients: [BigRational; 3] = ["1".parse()?, "1/6".parse()?, "3/41".parse()?];
    /// let Err(ProofError::Refuted(found)) = Theorem::from_coefficients(&coefficients) else {
    ///     panic!("the third coefficient should be 3/40");
    /// };
    /// assert_eq!(found.order(), 5);
    /// assert_eq!(found.leading_derivative().to_string(), "9/41");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_coefficients(coefficients: &[BigRational]) -> Result<Self, ProofError> {
        let count = u32::try_from(coefficients.len())
            .ok()
            .filter(|&count| count <= Self::MAX_TERMS);
        let terms = Terms::new(count.ok_or(ProofError::TooManyTerms)?)
            .map_err(|_| ProofError::NoCoefficients)?;
        let series = series::of_coefficients(coefficients).ok_or(ProofError::DenominatorTooLong)?;
        Self::check(terms, series)
    }

    fn check(terms: Terms, series: Polynomial) -> Result<Self, ProofError> {
        let convergence = Convergence::of(&series);
        let odd_product: BigInt = (1..=terms.get()).map(|l| 2 * l - 1).product();
        let claimed = BigRational::from_integer(odd_product.pow(2));
        if convergence.order() == terms.order() && *convergence.leading_derivative() == claimed {
            Ok(Self {
                terms,
                series,
                convergence,
            })
        } else {
            Err(ProofError::Refuted(Box::new(convergence)))
        }
    }

    /// P.
    pub fn terms(&self) -> Terms {
        self.terms
    }

    /// c_1, ..., c_P.
    pub fn coefficients(&self) -> impl Iterator<Item = BigRational> {
        self.series().terms().map(|(_, coefficient)| coefficient)
    }

    /// What differentiating found.
    pub fn convergence(&self) -> &Convergence {
        &self.convergence
    }

    /// Derivative 2P+1 of S at pi.
    pub fn leading_derivative(&self) -> &BigRational {
        self.convergence.leading_derivative()
    }

    /// The limit of (S(x) - pi) / (x - pi)^(2P+1) at pi.
    pub fn error_constant(&self) -> &BigRational {
        self.convergence.error_constant()
    }

    /// S(x) - x, as a polynomial in sin x.
    pub(crate) fn series(&self) -> &Polynomial {
        &self.series
    }
}
