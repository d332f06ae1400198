//! Lowest terms by Euclid's algorithm.
//!
//! num-bigint's binary algorithm takes a step for every few bits of the quotient of its arguments.
//! Here the odd part of one nearly always divides the other, and Euclid ends after a few steps.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

/// The greatest common divisor, which is not negative.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (Some(twos_in_a), Some(twos_in_b)) = (a.trailing_zeros(), b.trailing_zeros()) else {
        return (a + b).abs(); // One of them is 0.
    };
    let (mut a, mut b) = (a.abs() >> twos_in_a, b.abs() >> twos_in_b);
    while !b.is_zero() {
        let remainder = a % &b;
        (a, b) = (b, remainder);
    }
    a << twos_in_a.min(twos_in_b)
}

/// The least common multiple of two positive numbers.
pub fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    a * (b / gcd(a, b))
}

/// `numerator / denominator`, for a positive `denominator`.
pub fn lowest_terms(numerator: &BigInt, denominator: &BigInt) -> BigRational {
    if numerator.is_zero() {
        return BigRational::zero();
    }
    let common = gcd(numerator, denominator);
    BigRational::new_raw(numerator / &common, denominator / &common)
}
