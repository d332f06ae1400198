//! Writes a number as a sum of square roots of fractions, each much smaller and longer than the one before.
//!
//! The trees see only the square of a piece. The best fraction for that square is shorter than the square
//! of the best fraction for the piece. No proof rests on how near the pieces are.

use rug::Integer;

use super::euclid;
use crate::arith::limbs::bit_length;
use crate::arith::{Ball, FixedPoint, Magnitude, Multiplier};
use crate::support::units::Bits;

/// The most by which one piece multiplies the correct bits. At 7 its tree makes numbers about as long
/// as the precision; less means more pieces, and more means longer products.
const MAX_GROWTH: f64 = 6.3;

/// Up to a growth of 3, a numerator of 1 is enough.
const MIN_GROWTH: f64 = 3.2;

/// About the bits of 4k + 2, which each term of the continued fraction gains and pays for at any angle.
const FREE_BITS: f64 = 16.0;

/// A square root of `numerator / denominator`, which are both positive.
pub struct Piece {
    pub numerator: Integer,
    pub denominator: Integer,
    pub is_negative: bool,
}

impl Piece {
    pub fn value(&self, arithmetic: FixedPoint) -> Ball {
        let root = arithmetic.root_of_ratio(&self.numerator, &self.denominator);
        if self.is_negative { -root } else { root }
    }

    /// At least the size of the piece, and hardly more.
    pub fn size(&self, multiplier: Multiplier) -> Magnitude {
        let zeros = bit_length(&self.denominator).saturating_sub(bit_length(&self.numerator)) / 2;
        let arithmetic = FixedPoint {
            multiplier,
            precision: Bits(zeros + 64),
        };
        self.value(arithmetic).magnitude()
    }
}

/// Pieces that add up to the midpoint of `x` within about 2^-`accuracy`.
pub fn split(x: &Ball, accuracy: Bits, multiplier: Multiplier) -> Vec<Piece> {
    let precision = accuracy + 64;
    let arithmetic = FixedPoint {
        multiplier,
        precision,
    };
    let (mut pieces, mut rest) = (Vec::new(), x.scaled_midpoint(precision));
    for goal in goals(accuracy) {
        let leading = Integer::from(&*rest.as_abs() >> (precision.0 - goal.0 - 8) as usize);
        let length = bit_length(&leading);
        if length <= 8 {
            continue;
        }
        // The square needs as many leading bits as the rest has above the goal.
        let dropped = length + 6;
        let square = multiplier.square(&leading) >> dropped as usize;
        let scale = Bits(2 * (goal.0 + 8)) - dropped;
        let (numerator, denominator) = euclid::short_fraction(square, scale, multiplier);
        if numerator.is_zero() {
            continue;
        }
        let piece = Piece {
            numerator,
            denominator,
            is_negative: rest.is_negative(),
        };
        rest -= piece.value(arithmetic).into_scaled_midpoint(precision);
        pieces.push(piece);
    }
    pieces
}

/// The most pieces that [`split`] makes.
pub fn most(accuracy: Bits) -> usize {
    goals(accuracy).len()
}

/// The accuracy after each piece: the fewest pieces that reach `accuracy`, all of the same cost.
///
/// A piece from r to r' bits has a denominator of (r + r') / 2 bits, which two terms of its continued
/// fraction share. So a term costs (r + r') / 4 + `FREE_BITS`, and it gains 2 (r + `FREE_BITS`). The growth
/// is eight times that ratio, less 1.
fn goals(accuracy: Bits) -> Vec<Bits> {
    let ladder = |growth: f64| {
        let next = move |bits: &f64| Some(growth * (bits + FREE_BITS) - 3.0 * FREE_BITS);
        std::iter::successors(next(&0.0), next)
    };
    let target = accuracy.0 as f64;
    let before_last = ladder(MAX_GROWTH).take_while(|&bits| bits < target).count();
    let (mut low, mut high) = (MIN_GROWTH, MAX_GROWTH);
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
