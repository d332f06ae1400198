//! The theorem, in exact arithmetic. Only `trusted` can make a [`Theorem`]; the rest of this folder
//! asks it questions and arranges its answers.

#[cfg(any(feature = "cli", test))]
pub mod induction;
mod trusted;

#[cfg(test)]
mod tests;

pub use trusted::convergence::Convergence;
pub use trusted::polynomial::Polynomial;
pub use trusted::series::coefficient_ratio;
pub use trusted::theorem::{ProofError, Theorem};
#[cfg(feature = "cli")]
pub use trusted::{
    convergence::derivatives,
    rule::Monomial,
    series::{MAX_DENOMINATOR_BITS, of_coefficients as series_of},
};
