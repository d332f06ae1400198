//! From the three residues of each coefficient back to one integer.
//!
//! With M the product of the primes, and y_i = r_i / (M / p_i) modulo p_i, a coefficient is the sum of
//! y_i M / p_i less k M, where k is the integer nearest to the sum of y_i / p_i. That sum is within
//! 1/2 - 2^-8 of k by [`max_overlap`](super::shape::max_overlap), and dividing by 2^50 in place of p_i
//! moves it by less than 2^-10.

use std::array::from_fn;
use std::sync::LazyLock;

use rayon::prelude::*;
use rug::Integer;

use super::field::Field;
use super::prime::{Multiplicand, PRIME_BITS, PRIMES, ROOT_BITS};
use super::roots::TILE;
use super::shape::Shape;
use crate::arith::lanes::{DIGIT_BITS, DIGIT_MASK, Lanes, WIDTH, Words};
use crate::arith::limbs;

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
    // A tile makes as many limbs as a coefficient has bits. Two more limbs take the last carry.
    let tile_limbs = shape.bits as usize;
    let length = shape.vectors() / WIDTH * tile_limbs;
    limbs::build(length + 2, |total| {
        let (body, top) = total.split_at_mut(length);
        let write = |first_tile: usize, target: &mut [u64]| {
            let residues = residues.map(|array| &array[first_tile * WIDTH..]);
            lanes.run(
                #[inline(always)]
                || write_tiles(lanes, shape, residues, target),
            )
        };
        let carry = if shape.parallel {
            let tasks = body.par_chunks_mut(TASK * tile_limbs).enumerate();
            let carries: Vec<_> = tasks
                .map(|(task, target)| write(task * TASK, target))
                .collect();
            (body.chunks_mut(TASK * tile_limbs).zip(carries)).fold(0, |carry, (chunk, own)| {
                limbs::add_carry(chunk, carry) + own
            })
        } else {
            write(0, body)
        };
        top.copy_from_slice(&[carry as u64, (carry >> 64) as u64]);
        limbs::take_sign(total) != negate
    })
}

/// Returns what passes the top of `target`.
#[inline(always)]
fn write_tiles<L: Lanes>(
    lanes: L,
    shape: Shape,
    residues: [&[Words]; 3],
    target: &mut [u64],
) -> i128 {
    let (bits, constants) = (shape.bits, &*CONSTANTS);
    let scales = &constants.scales[shape.levels() as usize];
    let mut carry = 0;
    let mut parts = [[[0; WIDTH]; WIDTH]; 3];
    for (tile, target) in target.chunks_exact_mut(bits as usize).enumerate() {
        for k in 0..WIDTH {
            let at = tile * WIDTH + k;
            let vectors = [&residues[0][at], &residues[1][at], &residues[2][at]];
            let [low, middle, high] =
                regroup(lanes, digits(lanes, constants, scales, vectors), bits);
            (parts[0][k], parts[1][k], parts[2][k]) =
                (lanes.words(low), lanes.words(middle), lanes.words(high));
        }
        carry = match bits {
            // The constant makes the shifts vanish.
            64 => add_up(&parts, 64, carry, target),
            _ => add_up(&parts, bits, carry, target),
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
    for i in 0..3 {
        let field = Field::new(lanes, PRIMES[i]);
        let y = field.times(lanes.load(residues[i]), field.factor(scales[i]));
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

/// Adds the coefficients of a tile to `carry`, each `bits` above the last, and writes `bits` limbs.
#[inline(always)]
fn add_up(parts: &[[Words; WIDTH]; 3], bits: u32, mut carry: i128, target: &mut [u64]) -> i128 {
    let [low, middle, high] = [
        parts[0].as_flattened(),
        parts[1].as_flattened(),
        parts[2].as_flattened(),
    ];
    let mut words = [0; TILE + 1];
    for k in 0..TILE {
        let top = high[k] as i64 >> (2 * bits + 64 - 3 * DIGIT_BITS);
        let above = i128::from(top) << bits | i128::from(middle[k]);
        let total = carry + i128::from(low[k]);
        words[k] = total as u64 & u64::MAX >> (64 - bits);
        carry = (total >> bits) + above;
    }
    if bits == 64 {
        target.copy_from_slice(&words[..TILE]);
        return carry;
    }
    let (mut word, mut used) = (0, 0);
    for limb in target {
        // A limb may reach into a third word, but no further.
        let pair = u128::from(words[word]) | u128::from(words[word + 1]) << bits;
        let third = u128::from(words[(word + 2).min(TILE)]) << (2 * bits);
        *limb = ((pair | third) >> used) as u64;
        used += 64;
        while used >= bits {
            (word, used) = (word + 1, used - bits);
        }
    }
    carry
}
