use std::sync::Mutex;

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer};

use super::iteration::step_to_pi;
use super::{
    GUARD, KernelArithmetic, ProvedDigits, Request, Series, Unproved, enclose_pi, proved_digits,
};
use super::{Milestone, Milestones, Phase, Store, resume_digits};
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

fn at(precision: u64) -> FixedPoint {
    FixedPoint {
        multiplier: fastest(),
        precision: Bits(precision),
    }
}

fn one_step(from: f64, series: Series<'_>, precision: u64) -> Result<Ball, Unproved> {
    let x = Ball::exact(Integer::from((from * 1e3) as i64 * 1024 / 1000), -10);
    step_to_pi(&x, series, at(precision), &|_, _| (), Milestones::NONE)
}

/// From so far away the error of the iteration is all of the radius, and rounding hides nothing.
#[test]
fn a_step_from_afar_is_widened_by_the_error_of_the_iteration() {
    let series = Series {
        terms: Terms::new(1).unwrap(),
        evaluate: &|_, s| s.clone(),
    };
    let pi = Float::with_val(500, Constant::Pi).to_rational().unwrap();
    for from in [2.7, 3.0, 3.13, 3.4] {
        let ball = one_step(from, series, 200).unwrap();
        assert!(contains(&ball, &pi), "from {from}");
        assert!(radius_of(&ball) < 1.1 * (from - pi.to_f64()).abs().max(0.003).powi(3));
    }
    assert!(contains(&enclose_pi(series, at(63)).unwrap().pi, &pi));
}

#[test]
fn a_step_is_refused_wherever_its_bound_is_not_proved() {
    let series = request(0, GUARD).series;
    // At 2.55 only the sine is too large. At the others only the distance from 3 is.
    for from in [2.55, 3.55, 0.1, -3.1, 6.2] {
        assert_eq!(one_step(from, series, 200).err(), Some(Unproved), "{from}");
    }
}

#[test]
fn a_step_from_a_wild_iterate_is_refused_before_its_sine_is_begun() {
    let wild = Ball::exact(1.into(), 3);
    let advance = |_, _| panic!("the sine was begun");
    let series = request(0, GUARD).series;
    let step = step_to_pi(&wild, series, at(200), &advance, Milestones::NONE);
    assert_eq!(step.err(), Some(Unproved));
}

/// Keeps everything, and offers what was saved before number `cut`.
struct Memory {
    saved: Mutex<Vec<(Milestone, Bits, Vec<Ball>)>>,
    cut: usize,
}

impl Store for Memory {
    fn load(&self, milestone: Milestone, precision: Bits) -> Option<Vec<Ball>> {
        let saved = self.saved.lock().unwrap();
        let (kind, bits, balls) = saved[..self.cut].last()?;
        ((*kind, *bits) == (milestone, precision)).then(|| balls.clone())
    }

    fn save(&self, milestone: Milestone, precision: Bits, balls: &[&Ball]) {
        let balls = balls.iter().copied().cloned().collect();
        let mut saved = self.saved.lock().unwrap();
        saved.push((milestone, precision, balls));
    }
}

#[test]
fn a_run_goes_on_from_each_milestone_and_repeats_none() {
    let run = |saved, cut| {
        let store = Memory {
            saved: Mutex::new(saved),
            cut,
        };
        let digits = resume_digits(request(20_000, GUARD), &|_, _| (), Some(&store));
        assert_is_pi(&digits.unwrap(), 20_000);
        store.saved.into_inner().unwrap()
    };
    let all = run(Vec::new(), 0);
    assert!(all.len() > 4);
    for cut in 1..=all.len() {
        assert_eq!(run(all[..cut].to_vec(), cut).len(), all.len(), "{cut}");
    }
}

#[test]
fn progress_moves_during_the_kernel() {
    let reports = Mutex::new(Vec::new());
    let observer = |phase, done: f64| reports.lock().unwrap().push((phase, done));
    proved_digits(request(30_000, GUARD), &observer).unwrap();
    let mut reports = reports.into_inner().unwrap();
    reports.retain(|&(phase, done)| phase == Phase::Kernel && done > 0.5);
    reports.dedup();
    assert!(reports.len() > 3, "{reports:?}");
}
