//! What a computation will need, and the order that makes it fastest.

use crate::units::{Base, Bits, Places, Terms};

/// The precision of 10^10 decimals. GMP's integers end at about four times that.
pub const MAX_BITS: Bits = Places(10_000_000_000).bits(Base::Decimal);

/// The fastest of the compiled orders, by measurement.
pub fn fastest_terms(precision: Bits) -> Terms {
    let count = match precision.0 {
        ..20_000 => 32,
        20_000..1_000_000 => 64,
        _ => 128,
    };
    Terms::new(count).expect("the counts above are not 0")
}

/// An estimate, from above, of the bytes that a computation holds at its peak.
pub fn peak_memory(precision: Bits, terms: Terms) -> u64 {
    let full_size_numbers = 24.max(14 + u64::from(terms.get()).isqrt());
    precision.0 / 8 * full_size_numbers + (64 << 20)
}
