//! The proof checker: exact algebra, with no floats and no I/O.
//!
//! A [`Theorem`] rests on these files, best read in this order:
//!
//! | file | job |
//! |---|---|
//! | `rule` | the derivative of one monomial |
//! | `polynomial` | sums of monomials: derivative, truncation, value at pi |
//! | `series` | the paper's coefficients |
//! | `convergence` | finds the first derivative that does not vanish, not knowing what to expect |
//! | `theorem` | compares that with the paper's claim |
//!
//! They also use the addition in `ring` and the greatest common divisor in `fraction`.

mod convergence;
mod fraction;
#[cfg(any(feature = "cli", test))]
pub mod induction;
mod polynomial;
mod ring;
mod rule;
mod series;
mod theorem;

#[cfg(test)]
mod tests;

pub use convergence::Convergence;
pub use polynomial::Polynomial;
pub use series::coefficient_ratio;
pub use theorem::{ProofError, Theorem};
#[cfg(feature = "cli")]
pub use {
    convergence::derivatives,
    rule::Monomial,
    series::{MAX_DENOMINATOR_BITS, of_coefficients as series_of},
};
