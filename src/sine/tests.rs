use proptest::prelude::*;
use rug::{Float, Integer, Rational};

use super::euclid::short_fraction;
use super::pieces::Piece;
use super::{ShortAngle, lambert, pade, polynomial, sine};
use crate::arith::{Ball, FixedPoint, Magnitude, Multiplier};
use crate::testing::{contains, fastest, noise, radius_of, scaled, seeded};
use crate::units::Bits;

fn at(precision: u64) -> FixedPoint {
    FixedPoint {
        multiplier: fastest(),
        precision: Bits(precision),
    }
}

/// Holds a ball against MPFR's sine of `x`, and against a radius of eight units.
fn assert_tight_sine(ball: &Ball, x: &Rational, precision: u64) {
    let oracle = Float::with_val(2 * precision as u32 + 1000, x).sin();
    assert!(contains(ball, &oracle.to_rational().unwrap()));
    assert!(radius_of(ball) <= scaled(&8.into(), -(precision as i64)));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_sine_contains_mpfrs_value_and_is_tight(
        bits in 0u64..3000, seed: u64, negative: bool, top in -300i64..80, precision in 0u64..5000,
    ) {
        let midpoint = if negative { -noise(bits, seed) } else { noise(bits, seed) };
        let exponent = if seed % 2 == 0 { top } else { 2 } - bits as i64;
        let x = scaled(&midpoint, exponent);
        assert_tight_sine(&sine(&Ball::exact(midpoint, exponent), at(precision)), &x, precision);
    }

    #[test]
    fn one_piece_is_within_its_bound(p in 1i64..4000, q in 1000i64.., precision in 0u64..400) {
        let q = q >> (p % 53).min(i64::from(q.ilog2()) - 9);
        let piece = Piece { numerator: p.into(), denominator: q.into() };
        let ball = pade::rotation(&piece, at(precision), &|_| ()).sine(at(precision + 300));
        assert_tight_sine(&ball, &Rational::from((p, q)), precision);
    }

    #[test]
    fn the_polynomial_is_a_multiple_of_the_continued_fraction(
        p_bits in 1u64..1500, q_bits in 1u64..3000, wanted in 1u64..300, negative: bool, seed: u64,
    ) {
        let size: Integer = noise(p_bits, seed) + 1;
        let piece = Piece {
            numerator: if negative { -size } else { size },
            denominator: noise(q_bits, !seed) + 1,
        };
        let degree = polynomial::degree(wanted);
        prop_assert!(degree >= wanted);
        let [a, b] = lambert::numerator(&piece, degree, Multiplier::portable(), &|_| ());
        let [c, d] = polynomial::numerator(&piece, degree, fastest(), &|_| ());
        prop_assert!(!d.is_zero() && a * d == b * c);
    }

    #[test]
    fn a_product_of_rotations_keeps_its_bound(p in 1i64..3000, q in 1i64..3000, precision in 0u64..30_000) {
        // The factors are more exact than the product, so only its own error is in the radius.
        let turn = |p: i64| {
            let piece = Piece { numerator: p.into(), denominator: 1009.into() };
            pade::rotation(&piece, at(precision + 500), &|_| ())
        };
        let ball = turn(p).then(&turn(-q), at(precision)).sine(at(precision + 500));
        assert_tight_sine(&ball, &Rational::from((p - q, 1009)), precision);
    }

    #[test]
    fn short_fractions_are_near_and_short(scale in 1u64..20_000, missing in 0u64..100, seed: u64) {
        let value = noise(scale * (100 - missing) / 100 + 2, seed);
        let (p, q) = short_fraction(value.clone(), Bits(scale), fastest());
        // No fraction near a tiny value is shorter than its reciprocal.
        let shortest = (scale / 2).max(scale.saturating_sub(value.significant_bits().into()));
        prop_assert!(q > 0 && u64::from(q.significant_bits()) <= shortest + 20);
        prop_assert!((value * &q - (p << scale as usize)).abs() <= q);
    }
}

#[test]
fn a_short_angle_is_near_its_target_and_has_the_right_sine_on_every_path() {
    let target = Ball::exact(noise(20_000, 7), -19_998);
    for multiplier in Multiplier::available() {
        let arithmetic = FixedPoint {
            multiplier,
            precision: Bits(300_000),
        };
        let angle = ShortAngle::near(&target, Bits(15_000), multiplier);
        let value = angle.value(arithmetic.with_precision(Bits(700_000)));
        assert!(
            arithmetic.difference(&value, &target).magnitude() < Magnitude::power_of_two(-14_998)
        );
        let x = scaled(value.midpoint(), value.exponent());
        assert_tight_sine(&angle.sine(arithmetic, &|_| ()), &x, 300_000);
    }
}

#[test]
fn the_radius_of_the_argument_widens_the_sine() {
    let x = Ball::from(Integer::ZERO).widened(Magnitude::power_of_two(-10));
    let at_the_edge = Float::with_val(200, 1.0 / 1024.0).sin();
    assert!(contains(
        &sine(&x, at(100)),
        &at_the_edge.to_rational().unwrap()
    ));
}
