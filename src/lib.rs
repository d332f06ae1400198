//! Schiessl's fixed-point iteration for pi.

mod arith;
mod calculator;
mod digits;
mod sine;
mod units;

#[cfg(feature = "cli")]
mod cli;

mod codegen;
mod kernel;

mod memory;

mod symbolic;

#[cfg(feature = "cli")]
mod exact;

#[cfg(test)]
mod testing;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;
pub use codegen::{KernelFormat, generate};
pub use kernel::KernelError;
pub use num_rational::BigRational;
pub use symbolic::{Convergence, ProofError, Theorem};
pub use units::{Terms, TermsError};
