//! Schiessl's fixed-point iteration for pi.

mod units;

#[cfg(feature = "cli")]
mod cli;

mod kernel;

#[cfg(test)]
mod testing;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;
pub use units::{Terms, TermsError};
