//! All the code that a [`Theorem`] rests on: exact algebra, with no floats and no I/O. It imports
//! nothing of the crate but the type of P, and is best read in this order:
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
//!
//! [`Theorem`]: theorem::Theorem

pub mod convergence;
pub mod fraction;
pub mod polynomial;
mod ring;
pub mod rule;
pub mod series;
pub mod theorem;
