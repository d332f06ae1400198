//! What a computation will need, and the order that makes it fastest.

use super::sine;
use crate::support::units::{Base, Bits, Places, Terms};

/// The precision of 10^10 decimals. GMP's integers end at about four times that.
pub const MAX_BITS: Bits = Places(10_000_000_000).bits(Base::Decimal);

/// The fastest of the compiled orders, by measurement.
pub fn fastest_terms(precision: Bits) -> Terms {
    let count = match precision.0 {
        ..100_000 => 32,
        100_000..100_000_000 => 64,
        _ => 128,
    };
    Terms::new(count).expect("the counts above are not 0")
}

/// An estimate, from above, of the bytes that a computation holds at its peak. It is fitted to runs.
pub fn peak_memory(precision: Bits, terms: Terms, threads: usize) -> u64 {
    const MEBIBYTE: u64 = 1 << 20;
    let (number, threads) = (precision.0 / 8, threads as u64);
    let numbers = 27.max(16 + u64::from(terms.get()).isqrt()) * number;
    let gaps = 14 * number.min(8 * MEBIBYTE);
    let scratch = if !sine::are_long(precision, threads as usize) {
        // Whole pieces run side by side, but few threads get the longest products.
        ((4900 * threads).isqrt() - 50) * number
    } else {
        threads * (28 * MEBIBYTE)
    };
    numbers + gaps + scratch + (threads + 32) * MEBIBYTE / 8
}
