use std::sync::Mutex;

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer};

use super::{
    GUARD, KernelArithmetic, ProvedDigits, Request, Series, Unproved, enclose_pi, proved_digits,
};
use crate::arith::{Ball, FixedPoint};
use crate::kernel::{Arithmetic, Damping};
use crate::support::units::{Base, Bits, Places, Terms};
use crate::testing::{contains, fastest, radius_of, scaled};

/// s + s^3 / 6, so that these tests do not depend on the generator.
fn two_terms(arithmetic: &KernelArithmetic, s: &Ball) -> Ball {
    let cube = arithmetic.product(s, &arithmetic.square(s, Damping(1)), Damping(0));
    arithmetic.weighted_sum(&[(6, s), (1, &cube)], 6, Damping(0))
}

fn request(places: u64, guard: Bits) -> Request<'static> {
    let series = Series {
        terms: Terms::new(2).unwrap(),
        evaluate: &two_terms,
    };
    Request {
        places: Places(places),
        base: Base::Decimal,
        series,
        multiplier: fastest(),
        guard,
    }
}

fn assert_is_pi(digits: &ProvedDigits, places: u32) {
    let shifted = Float::with_val(4 * places + 200, Constant::Pi) * Integer::from(10).pow(places);
    let expected = shifted.floor().to_integer().unwrap().to_string();
    assert_eq!(digits.expansion.whole, 3);
    assert!(
        digits.expansion.fraction == expected.as_bytes()[1..],
        "{places} decimals"
    );
}

#[test]
fn the_enclosure_contains_pi_and_is_tight() {
    for precision in (0..400).chain([5000, 200_000]) {
        let arithmetic = FixedPoint {
            multiplier: fastest(),
            precision: Bits(precision),
        };
        let pi = enclose_pi(request(0, GUARD).series, arithmetic).unwrap().pi;
        let oracle = Float::with_val(precision as u32 + 500, Constant::Pi);
        assert!(
            contains(&pi, &oracle.to_rational().unwrap()),
            "{precision} bits"
        );
        assert!(
            radius_of(&pi) <= scaled(&1.into(), -(precision as i64)),
            "{precision} bits"
        );
    }
}

#[test]
fn starved_of_guard_bits_it_retries_and_never_prints_a_wrong_digit() {
    let mut retries = 0;
    for places in (0..200).chain(755..775).chain([5000, 20_000]) {
        let digits = proved_digits(request(places.into(), Bits(0)), &|_, _| ()).unwrap();
        assert_is_pi(&digits, places);
        retries += digits.retries;
    }
    assert!(retries > 0);
}

#[test]
fn a_kernel_that_leads_away_from_pi_gives_an_error() {
    let astray = |_: &KernelArithmetic, _: &Ball| Ball::from(Integer::from(2));
    let mut request = request(1000, GUARD);
    request.series.evaluate = &astray;
    assert_eq!(proved_digits(request, &|_, _| ()).err(), Some(Unproved));
}

#[test]
fn progress_ends_at_the_whole() {
    let furthest = Mutex::new(0.0f64);
    let observer = |_, done: f64| {
        let mut furthest = furthest.lock().unwrap();
        *furthest = furthest.max(done);
    };
    assert_is_pi(
        &proved_digits(request(100_000, GUARD), &observer).unwrap(),
        100_000,
    );
    assert!(furthest.into_inner().unwrap() > 0.99);
}
