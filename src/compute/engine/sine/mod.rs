//! sin x with a proved error, and without pi.
//!
//! The angle is written as a sum of roots of short fractions ([`pieces`]). A Pade approximant turns each
//! into a Gaussian integer whose argument is half of it ([`pade`]), and the product of those
//! ([`rotation`]) gives the sine by one division.

mod euclid;
mod lambert;
mod pade;
mod pieces;
mod polynomial;
mod powers;
mod rotation;
mod work;

use std::sync::Arc;

use crate::arith::{Arena, Ball, FixedPoint, ForkPolicy, Multiplier};
use crate::support::units::{Advance, Bits};
use pieces::Piece;
use rotation::Rotation;

/// Covers the errors of all pieces together.
const GUARD_BITS: u64 = 8;

/// A number whose sine is cheap.
pub struct ShortAngle(Vec<Piece>);

impl ShortAngle {
    /// An angle within about 2^-`accuracy` of the midpoint of `x`, where |x| is at most about 4.
    pub fn near(x: &Ball, accuracy: Bits, multiplier: Multiplier) -> Self {
        Self(pieces::split(x, accuracy, multiplier))
    }

    pub fn value_and_sine(&self, arithmetic: FixedPoint, advance: Advance<'_>) -> (Ball, Ball) {
        let inner = arithmetic.with_precision(arithmetic.precision + GUARD_BITS);
        let _pool = pool_for(inner);
        let share = 1.0 / self.0.len().max(1) as f64;
        rotation_by(&self.0, inner, &|done| advance(done * share)).angle_and_sine(arithmetic)
    }
}

/// The sine of any `x`. The cost grows with the precision, and with the bits of `x` before the point.
pub fn sine(x: &Ball, arithmetic: FixedPoint) -> Ball {
    // The continued fraction needs more than |x| terms, so a large x is halved and its rotation squared.
    let halvings = (x.magnitude().bits() - 2).max(0);
    let inner = arithmetic.with_precision(arithmetic.precision + halvings as u64 + GUARD_BITS);
    let halved = Ball::exact(x.midpoint().clone(), x.exponent() - halvings);

    // One term of the continued fraction serves for what is left after a third of the bits.
    let pieces = pieces::split(&halved, Bits(inner.precision.0 / 3 + 2), inner.multiplier);
    let _pool = pool_for(inner);
    let small = {
        let most = rotation_by(&pieces, inner, &|_| ());
        let rest = inner.difference(&halved, most.angle());
        most.then(pade::slight_rotation(rest, inner), inner)
    };
    let whole = (0..halvings).fold(small, |rotation, _| rotation.clone().then(rotation, inner));
    // The slope of the sine is at most 1.
    whole.angle_and_sine(arithmetic).1.widened(x.radius())
}

/// Long pieces are taken one at a time, so that one partial product and one pool are all the memory.
fn are_long(arithmetic: FixedPoint) -> bool {
    arithmetic.precision.0 >= ForkPolicy::SMALL_BITS
}

fn pool_for(arithmetic: FixedPoint) -> Option<Arc<Arena>> {
    are_long(arithmetic).then(|| Arena::open(arithmetic.precision))
}

/// `advance` hears 1 in all from each piece.
fn rotation_by(pieces: &[Piece], arithmetic: FixedPoint, advance: Advance<'_>) -> Rotation {
    let (early, late) = match pieces {
        [] => return Rotation::none(),
        [piece] => return pade::rotation(piece, arithmetic, advance),
        _ if are_long(arithmetic) => pieces.split_at(pieces.len() - 1),
        _ => pieces.split_at(pieces.len() / 2),
    };
    let (early, late) = ForkPolicy::for_job(arithmetic.precision.0).both(
        arithmetic.precision.0,
        || rotation_by(early, arithmetic, advance),
        || rotation_by(late, arithmetic, advance),
    );
    early.then(late, arithmetic)
}

#[cfg(test)]
mod tests;
