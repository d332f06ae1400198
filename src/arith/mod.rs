//! Big products on vector units and threads, and numbers with an error radius.
//!
//! This is the only part of the crate with `unsafe` code. It knows nothing of pi.
#![allow(unsafe_code)]
// Other processors have no lanes, so nothing there reaches the vector code.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]

#[cfg(not(all(target_pointer_width = "64", target_endian = "little")))]
compile_error!("pifix needs a 64-bit little-endian target");

mod ball;
mod fixed_point;
mod lanes;
pub mod limbs;
mod linear;
mod magnitude;
mod matrix;
mod multiplier;
mod pool;
mod recurrence;
mod reused;
mod root;
mod team;
mod transform;
pub mod workspace;

pub use ball::Ball;
pub use fixed_point::FixedPoint;
pub use magnitude::Magnitude;
pub use matrix::Matrix;
pub use multiplier::{Leading, Multiplier, Path, PathError, Term};
pub use pool::Pool;
pub use recurrence::Recurrence;
pub use reused::Reused;
pub use team::Team;

#[cfg(test)]
mod tests;
