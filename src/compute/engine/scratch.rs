//! The scratch memory of a computation: an arena for each phase, since fresh pages cost time.
//!
//! A part that holds many numbers needs little scratch memory, and the reverse. So the pages that only
//! the longest products touch are given back after them, and the peak is not the sum of both.

use super::progress::Phase;
use crate::arith::{Arena, workspace};
use crate::support::units::Bits;

/// From this length on, memory counts for more than the 4% of time that it costs to give pages back.
pub const LONG: Bits = Bits(1 << 26);

/// Runs `work`, a `phase` on numbers of this `precision`.
pub fn with_scratch<T>(precision: Bits, phase: Phase, work: impl FnOnce() -> T) -> T {
    // In numbers of that length: what most products need, and what the longest does.
    let (usual, most) = if phase == Phase::Sine {
        (7, 14)
    } else {
        (4, 7)
    };
    let arena = Arena::open(precision, most, (precision >= LONG).then_some(usual));
    let result = work();
    drop(arena);
    release_freed(precision);
    result
}

/// After many short numbers have made one of this `length`: gives back their pages.
pub fn release_freed(length: Bits) {
    if length >= LONG {
        workspace::release();
    }
}
