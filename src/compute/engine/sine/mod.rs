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
mod recurrence;
mod rotation;
mod work;

use super::progress::Phase;
use super::resources::with_scratch;
use super::store::{Milestone, Milestones};
use crate::arith::{Ball, FixedPoint};
use crate::support::units::{Advance, Bits};
use pieces::Piece;
pub use rotation::Rotation;

/// Covers the errors of all pieces together.
const GUARD_BITS: u64 = 8;

impl Rotation {
    /// By an angle within about 2^-`accuracy` of the midpoint of `x`, where |x| is at most about 4. The
    /// less accurate, the cheaper. It goes on from the rotation in `milestones`, and keeps its own there.
    pub fn near(
        x: &Ball,
        accuracy: Bits,
        arithmetic: FixedPoint,
        advance: Advance<'_>,
        milestones: Milestones<'_>,
    ) -> Self {
        let inner = arithmetic.with_precision(arithmetic.precision + GUARD_BITS);
        let mut done = milestones.load(Milestone::Rotation).map(Self::from_balls);
        let pieces = match &done {
            None => pieces::split(x, accuracy, inner.multiplier),
            Some(done) => {
                let rest = inner
                    .with_precision(accuracy + 64)
                    .difference(x, done.angle());
                pieces::split(&rest, accuracy, inner.multiplier)
            }
        };
        let planned = pieces::most(accuracy) as f64;
        advance(1.0 - pieces.len() as f64 / planned);
        let advance = |part: f64| advance(part / planned);
        if !milestones.are_kept() && !are_long(inner.precision) {
            return side_by_side(&pieces, inner, &advance);
        }
        for piece in &pieces {
            let next = pade::rotation(piece, inner, &advance);
            let balls = match done {
                Some(done) => done.then(next, inner).into_balls(),
                None => next.into_balls(),
            };
            milestones.save(Milestone::Rotation, &balls.each_ref());
            done = Some(Self::from_balls(balls));
        }
        done.unwrap_or_else(Self::none)
    }
}

/// The sine of any `x`. The cost grows with the precision, and with the bits of `x` before the point.
pub fn sine(x: &Ball, arithmetic: FixedPoint) -> Ball {
    with_scratch(arithmetic.precision, Phase::Sine, || {
        sine_of_any(x, arithmetic)
    })
}

fn sine_of_any(x: &Ball, arithmetic: FixedPoint) -> Ball {
    // The continued fraction needs more than |x| terms, so a large x is halved and its rotation squared.
    let halvings = (x.magnitude().bits() - 2).max(0);
    let inner = arithmetic.with_precision(arithmetic.precision + halvings as u64 + GUARD_BITS);
    let halved = Ball::exact(x.midpoint().clone(), x.exponent() - halvings);

    // One term of the continued fraction serves for what is left after a third of the bits.
    let accuracy = Bits(inner.precision.0 / 3 + 2);
    let small = {
        let most = Rotation::near(&halved, accuracy, inner, &|_| (), Milestones::NONE);
        let rest = inner.difference(&halved, most.angle());
        most.then(pade::slight_rotation(rest, inner), inner)
    };
    let whole = (0..halvings).fold(small, |rotation, _| rotation.clone().then(rotation, inner));
    // The slope of the sine is at most 1.
    whole.angle_and_sine(arithmetic).1.widened(x.radius())
}

/// Long pieces are taken one at a time, so that one partial product and one arena are all the memory.
pub fn are_long(precision: Bits) -> bool {
    precision >= Bits(1 << 21)
}

/// `advance` hears 1 in all from each piece.
fn side_by_side(pieces: &[Piece], arithmetic: FixedPoint, advance: Advance<'_>) -> Rotation {
    let (early, late) = match pieces {
        [] => return Rotation::none(),
        [piece] => return pade::rotation(piece, arithmetic, advance),
        _ => pieces.split_at(pieces.len() / 2),
    };
    let (early, late) = rayon::join(
        || side_by_side(early, arithmetic, advance),
        || side_by_side(late, arithmetic, advance),
    );
    early.then(late, arithmetic)
}

#[cfg(test)]
mod tests;
