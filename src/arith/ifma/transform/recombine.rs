//! From the three residues of each coefficient back to one integer.
//!
//! With M the product of the primes, and y_i = r_i / (M / p_i) modulo p_i, a coefficient is the sum of
//! y_i M / p_i less k M, where k is the integer nearest to the sum of y_i / p_i. That sum is within
//! 1/2 - 2^-8 of k by [`max_overlap`](super::shape::max_overlap), and dividing by 2^49 in place of p_i
//! moves it by less than 2^-9.

use std::array::from_fn;
use std::sync::LazyLock;

use rug::Integer;

use super::PRIMES;
use super::carries::Parts;
use super::field::Field;
use super::shape::Shape;
use crate::arith::ifma::lanes::{DIGIT_BITS, DIGIT_MASK, Lanes, PRIME_BITS, WIDTH, Words};
use crate::arith::limbs;
use crate::arith::prime::{Multiplicand, ROOT_BITS};

/// The tiles in a task for another thread.
const TASK: usize = 64;

static CONSTANTS: LazyLock<Constants> = LazyLock::new(Constants::new);

struct Constants {
    /// By the levels of the transform: 1 / (M / p_i), and what undoes the factor 2^(levels - 52).
    scales: [[Multiplicand; 3]; ROOT_BITS as usize],
    /// The digits of each M / p_i.
    cofactors: [[u64; 2]; 3],
    /// The digits of -M modulo 2^156.
    negated_product: [u64; 3],
}

impl Constants {
    fn new() -> Self {
        fn digits<const N: usize>(value: &Integer) -> [u64; N] {
            from_fn(|k| {
                Integer::from(value >> (k * DIGIT_BITS as usize)).to_u64_wrapping() & DIGIT_MASK
            })
        }
        let product: Integer = PRIMES.iter().map(|prime| Integer::from(prime.p)).product();
        let cofactors = PRIMES.map(|prime| Integer::from(&product / prime.p));
        let reciprocals: [u64; 3] = from_fn(|i| {
            PRIMES[i].reciprocal(limbs::remainder(cofactors[i].as_limbs(), PRIMES[i].p))
        });
        let scale = |levels: usize, i: usize| {
            let prime = PRIMES[i];
            let scale = prime.product(reciprocals[i], 1 << (DIGIT_BITS as usize - levels));
            prime.multiplicand(prime.montgomery(scale))
        };
        Self {
            scales: from_fn(|levels| from_fn(|i| scale(levels, i))),
            cofactors: cofactors.each_ref().map(digits),
            negated_product: digits(&-product),
        }
    }
}

/// The sum of coefficient k times 2^(k `shape.bits`), negated if `negate`.
pub fn integer<L: Lanes>(lanes: L, shape: Shape, residues: [&[Words]; 3], negate: bool) -> Integer {
    let write = |task: usize, target: &mut [u64]| {
        lanes.run(
            #[inline(always)]
            || write_tiles(lanes, shape, residues, task * TASK, target),
        )
    };
    let (tiles, tile_limbs) = (residues[0].len() / WIDTH, shape.tile_limbs());
    let lengths = (tiles * tile_limbs, TASK * tile_limbs);
    let sum = limbs::build_in_chunks(lengths, shape.parallel, write, |_| ());
    if negate { -sum } else { sum }
}

/// Returns what passes the top of `target`.
#[inline(always)]
fn write_tiles<L: Lanes>(
    lanes: L,
    shape: Shape,
    residues: [&[Words]; 3],
    first_tile: usize,
    target: &mut [u64],
) -> i128 {
    let (bits, constants) = (shape.bits, &*CONSTANTS);
    let scales = &constants.scales[shape.levels() as usize];
    let (mut carry, mut parts) = (0, Parts::new());
    for (tile, target) in (first_tile..).zip(target.chunks_exact_mut(bits as usize)) {
        let [first, second, third] = residues;
        let at = tile * WIDTH..(tile + 1) * WIDTH;
        let (first, second, third) = (&first[at.clone()], &second[at.clone()], &third[at]);
        for k in 0..WIDTH {
            let digits = digits(lanes, constants, scales, [&first[k], &second[k], &third[k]]);
            let [low, middle, high] = regroup(lanes, digits, bits);
            parts.set(
                k,
                [lanes.words(low), lanes.words(middle), lanes.words(high)],
            );
        }
        carry = match bits {
            // The constant makes the shifts vanish.
            64 => parts.add_up(64, carry, target),
            _ => parts.add_up(bits, carry, target),
        };
    }
    carry
}

/// The coefficients modulo 2^156, in three digits. The last has stray bits above it.
#[inline(always)]
fn digits<L: Lanes>(
    lanes: L,
    constants: &Constants,
    scales: &[Multiplicand; 3],
    residues: [&Words; 3],
) -> [L::Vector; 3] {
    let mut digits = [lanes.splat(0); 3];
    let mut total = lanes.splat(1 << (PRIME_BITS - 1));
    for (i, prime) in PRIMES.iter().enumerate() {
        let field = Field::new(lanes, *prime);
        let y = field.clean_times(lanes.load(residues[i]), field.factor(scales[i]));
        total = lanes.add(total, y);
        digits = add_multiple(lanes, digits, y, constants.cofactors[i]);
    }
    let k = lanes.shift_right(total, lanes.splat(PRIME_BITS.into()));
    let [m0, m1, m2] = constants.negated_product;
    let [low, middle, high] = add_multiple(lanes, digits, k, [m0, m1]);
    let (digit, mask) = (lanes.splat(DIGIT_BITS.into()), lanes.splat(DIGIT_MASK));
    let middle = lanes.add(middle, lanes.shift_right(low, digit));
    let high = lanes.add(
        lanes.add_low(high, k, lanes.splat(m2)),
        lanes.shift_right(middle, digit),
    );
    [lanes.and(low, mask), lanes.and(middle, mask), high]
}

#[inline(always)]
fn add_multiple<L: Lanes>(
    lanes: L,
    [low, middle, high]: [L::Vector; 3],
    y: L::Vector,
    [m0, m1]: [u64; 2],
) -> [L::Vector; 3] {
    let (m0, m1) = (lanes.splat(m0), lanes.splat(m1));
    [
        lanes.add_low(low, y, m0),
        lanes.add_low(lanes.add_high(middle, y, m0), y, m1),
        lanes.add_high(high, y, m1),
    ]
}

/// From digits to two words of `bits` bits, and the signed top digit at the upper end of a third.
#[inline(always)]
fn regroup<L: Lanes>(lanes: L, [low, middle, high]: [L::Vector; 3], bits: u32) -> [L::Vector; 3] {
    let mask = lanes.splat(u64::MAX >> (64 - bits));
    let (digit, bits) = (u64::from(DIGIT_BITS), u64::from(bits));
    let first = lanes.add(low, lanes.shift_left(middle, lanes.splat(digit)));
    let second = lanes.add(
        lanes.shift_right(middle, lanes.splat(bits - digit)),
        lanes.shift_left(high, lanes.splat(2 * digit - bits)),
    );
    [
        lanes.and(first, mask),
        lanes.and(second, mask),
        lanes.shift_left(high, lanes.splat(64 - digit)),
    ]
}
