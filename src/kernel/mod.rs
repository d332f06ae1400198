//! What a kernel is written against.

mod arithmetic;

pub use arithmetic::{Arithmetic, Damping};
