//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

/// A fixed seed, so that every run tries the same cases.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x5C41_E551),
        failure_persistence: None,
        ..Config::default()
    }
}
