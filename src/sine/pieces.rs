//! Writes a number as a sum of fractions, each much smaller and longer than the one before.
//!
//! No proof rests on how well this is done: the fractions are exact, whatever they are.

use std::ops::Range;

use rug::Integer;

use super::euclid;
use crate::arith::Multiplier;
use crate::arith::limbs::bit_length;
use crate::units::Bits;

/// The most by which one piece multiplies the correct bits. At 4 its Gaussian integer is about as long
/// as the precision; less means more pieces, and more means longer products.
const MAX_GROWTH: f64 = 3.4;

/// The accuracies that are tried for the first piece.
const FIRST_GOALS: Range<u64> = 12..28;

/// About the bits of 4k + 2, which each term of the continued fraction gains and pays for at any angle.
const FREE_BITS: f64 = 16.0;

/// A fraction that is not 0, with a positive denominator.
pub struct Piece {
    pub numerator: Integer,
    pub denominator: Integer,
}

/// Pieces that add up to `value * 2^-scale` within about 2^-`accuracy`, and the rest, in units of
/// 2^-`scale` and wrong by less than one unit for each piece. `scale` is at least `accuracy`.
pub fn split(
    mut value: Integer,
    scale: Bits,
    accuracy: Bits,
    multiplier: Multiplier,
) -> (Vec<Piece>, Integer) {
    let fraction = |value: &Integer, goal: Bits| {
        let leading = Integer::from(&*value.as_abs() >> (scale.0 - goal.0) as usize);
        euclid::short_fraction(leading, goal, multiplier)
    };
    // The first piece costs the most, and some short fractions are far nearer than their length says.
    let luck = |&goal: &Bits| goal.0 as i64 - 2 * bit_length(&fraction(&value, goal).1) as i64;
    let first = (FIRST_GOALS.map(Bits).filter(|&goal| goal < accuracy)).max_by_key(luck);

    let mut pieces = Vec::new();
    for goal in goals(first.unwrap_or(accuracy), accuracy) {
        let (size, denominator) = fraction(&value, goal);
        if size.is_zero() {
            continue;
        }
        let numerator = if value.is_negative() { -size } else { size };
        value -= Integer::from(&numerator << scale.0 as usize) / &denominator;
        pieces.push(Piece {
            numerator,
            denominator,
        });
    }
    (pieces, value)
}

/// The accuracy after each piece: the fewest pieces that reach `accuracy`, all of the same cost.
///
/// A piece from r to r' bits has a denominator of r' / 2 bits. A term of its continued fraction then
/// costs r' / 2 + `FREE_BITS` and gains 2 (r + `FREE_BITS`); the growth is four times that ratio.
fn goals(first: Bits, accuracy: Bits) -> Vec<Bits> {
    let ladder = |growth: f64| {
        let next = move |bits: &f64| Some(growth * (bits + FREE_BITS) - 2.0 * FREE_BITS);
        std::iter::successors(Some(first.0 as f64), next)
    };
    let target = accuracy.0 as f64;
    let before_last = ladder(MAX_GROWTH).take_while(|&bits| bits < target).count();
    let (mut low, mut high) = (2.0, MAX_GROWTH);
    for _ in 0..20 {
        let middle = (low + high) / 2.0;
        if ladder(middle).nth(before_last) < Some(target) {
            low = middle;
        } else {
            high = middle;
        }
    }
    let early = ladder(high)
        .take(before_last)
        .map(|bits| Bits(bits as u64).min(accuracy));
    early.chain([accuracy]).collect()
}
