//! Big products on vector units and threads, and numbers with an error radius.
//!
//! This is the only part of the crate with `unsafe` code. It knows nothing of pi.
#![allow(unsafe_code)]

#[cfg(not(all(target_pointer_width = "64", target_endian = "little")))]
compile_error!("pifix needs a 64-bit little-endian target");

mod ball;
mod fixed_point;
mod kernel_arithmetic;
mod lanes;
pub mod limbs;
mod linear;
mod magnitude;
mod matrix;
mod multiplier;
mod recurrence;
mod reused;
mod transform;
pub mod workspace;

pub use ball::Ball;
pub use fixed_point::FixedPoint;
pub use kernel_arithmetic::KernelArithmetic;
pub use magnitude::Magnitude;
pub use matrix::Matrix;
pub use multiplier::{Multiplier, Path, PathError, Term};
pub use recurrence::Recurrence;
pub use reused::Reused;

/// Numbers of more bits than this are worked on one at a time, each on all threads.
/// Side by side they would multiply the peak memory and gain nothing.
pub const ONE_AT_A_TIME_BITS: u64 = 1 << 23;

/// Runs two jobs that make `bits` bits between them, on two threads where that pays.
pub fn both<A: Send, B: Send>(
    bits: u64,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    const WORTH_A_THREAD_BITS: u64 = 1 << 15;
    if (WORTH_A_THREAD_BITS..ONE_AT_A_TIME_BITS).contains(&bits) {
        rayon::join(first, second)
    } else {
        (first(), second())
    }
}

#[cfg(test)]
mod tests;
