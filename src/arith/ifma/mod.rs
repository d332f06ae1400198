//! Products on the 52-bit integer multiplier of AVX-512 IFMA.

pub mod lanes;
pub mod transform;
