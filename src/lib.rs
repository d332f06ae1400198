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

mod compute;
mod confirm;
#[cfg(feature = "cli")]
mod digit_file;
mod memory;

mod symbolic;

#[cfg(feature = "cli")]
mod exact;

#[cfg(test)]
mod testing;

pub use arith::{Path as ArithmeticPath, PathError as ArithmeticPathError};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;
pub use codegen::{KernelFormat, generate};
pub use compute::{Calculator, ComputeError, Digits};
pub use kernel::KernelError;
pub use memory::MemoryError;
pub use num_rational::BigRational;
pub use symbolic::{Convergence, ProofError, Theorem};
pub use units::{Base, Places, Terms, TermsError};

/// What the benchmarks need. No part of the public interface.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::kernel::Kernel;
    pub use crate::kernel::float::FallingPrecision;
}
