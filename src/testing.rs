//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};
use rug::integer::Order;
use rug::{Integer, Rational};

use crate::arith::{Ball, Multiplier};

/// A fixed seed, so that every run tries the same cases.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(0x5C41_E551),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn fastest() -> Multiplier {
    Multiplier::available().next().unwrap()
}

/// A number below 2^`bits` that looks random and depends on `seed` alone.
pub fn noise(bits: u64, seed: u64) -> Integer {
    let step = |state: &u64| Some(state.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1));
    let limbs: Vec<u64> = std::iter::successors(step(&seed), step)
        .map(|state| (state ^ state >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15))
        .take(bits.div_ceil(64) as usize)
        .collect();
    Integer::from_digits(&limbs, Order::Lsf).keep_bits(bits as u32)
}

/// `value * 2^exponent`.
pub fn scaled(value: &Integer, exponent: i64) -> Rational {
    Rational::from(value) << exponent as isize
}

/// The radius, to 80 bits.
pub fn radius_of(ball: &Ball) -> Rational {
    let exponent = (ball.radius().bits() - 80).max(-(1 << 22));
    scaled(&ball.radius().in_units(exponent), exponent)
}

pub fn contains(ball: &Ball, point: &Rational) -> bool {
    (scaled(ball.midpoint(), ball.exponent()) - point).abs() <= radius_of(ball)
}

pub fn all_ones(limbs: usize) -> Integer {
    (Integer::from(1) << (64 * limbs)) - 1
}

/// Noise, all ones, and a number with three bits set.
pub fn patterns(limbs: usize) -> [Integer; 3] {
    let sparse = (Integer::from(1) << (64 * limbs - 1)) + (Integer::from(1) << (31 * limbs)) + 1;
    [
        noise(64 * limbs as u64, limbs as u64),
        all_ones(limbs),
        sparse,
    ]
}
