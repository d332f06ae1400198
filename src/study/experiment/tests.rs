//! The experiment against a twin on MPFR's floats, sine and pi.

use proptest::prelude::*;
use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::*;
use crate::support::number;
use crate::support::units::Terms;
use crate::testing::{fastest, seeded};

const TWIN_BITS: u32 = 12_000;

/// The twin is believed while its differences stay above this power of two.
const TWIN_FLOOR: i32 = -10_000;

fn number(text: &str) -> Rational {
    number::read(text, 10_000).unwrap()
}

fn run(terms: u32, setup: Setup) -> Result<Vec<Row>, ExperimentError> {
    let kernel = Kernel::for_terms(Terms::new(terms).unwrap()).unwrap();
    Experiment::new(&kernel, fastest(), setup)?.collect()
}

fn twin_step(terms: u32, x: &Float) -> Float {
    let sine = x.clone().sin();
    let (square, mut term, mut sum) = (sine.clone().square(), sine, x.clone());
    for k in 1..=terms {
        sum += &term;
        term = term * &square * (2 * k - 1).pow(2) / (2 * k * (2 * k + 1));
    }
    sum
}

fn written(value: &Float, digits: u64) -> Rational {
    match value.is_zero() {
        true => Rational::new(),
        false => number(&value.to_string_radix(10, Some(digits as usize))),
    }
}

/// x_n and its difference, for as long as the twin can be believed.
fn twin(terms: u32, start: &Rational, steps: usize, digits: Option<u64>) -> Vec<[Float; 2]> {
    let mut x = Float::with_val(TWIN_BITS, start);
    let step = |_| {
        let mut next = twin_step(terms, &x);
        if let Some(digits) = digits {
            next = Float::with_val(TWIN_BITS, written(&next, digits));
        }
        let difference = (next.clone() - &x).abs();
        x = next.clone();
        [next, difference]
    };
    let is_sound = |[_, difference]: &[Float; 2]| {
        digits.is_some() || difference.get_exp().is_some_and(|e| e > TWIN_FLOOR)
    };
    (0..steps).map(step).take_while(is_sound).collect()
}

fn assert_agrees_with_twin(terms: u32, start: &Rational, steps: usize, digits: Option<u64>) {
    let expected = twin(terms, start, steps, digits);
    let setup = Setup {
        working_digits: digits
            .and_then(SignificantDigits::new)
            .into_iter()
            .collect(),
        ..Setup::exact(start.clone().into(), expected.len() as u32)
    };
    let rows = run(terms, setup).unwrap();
    assert_eq!(rows.len(), expected.len());
    let pi = Float::with_val(TWIN_BITS, Constant::Pi);
    for (row, [x, difference]) in rows.iter().zip(&expected) {
        let place = format!("P = {terms}, start {start}, step {}", row.step);
        assert_eq!(number(&row.x.to_string()), written(x, 40), "{place}");
        let ours = number(&row.difference.to_string());
        assert_eq!(ours, written(difference, 40), "{place}");

        let turns = (x.clone() / &pi / 2u32).floor().to_integer().unwrap();
        let multiple: Integer = 2 * turns + 1u32;
        let limit = row.limit.as_ref().unwrap();
        assert_eq!(*limit.multiple(), multiple, "{place}");
        let error = (pi.clone() * multiple - x).abs();
        if error.get_exp().is_some_and(|e| e > TWIN_FLOOR) {
            let truth = (-Float::with_val(64, error).log10().to_f64()).max(0.0) as u64;
            let proved = limit.correct_digits().0;
            assert!(proved <= truth && truth <= proved + 1, "{place}: {proved}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_exact_iteration_is_right_in_all_digits(
        terms in 1..12u32, above in 1..4000i32, below in 1..200i32, negative: bool,
    ) {
        let start = Rational::from((if negative { -above } else { above }, below));
        assert_agrees_with_twin(terms, &start, 12, None);
    }

    #[test]
    fn the_rounded_iteration_is_right_in_all_digits(
        terms in 1..12u32, above in 1..4000i32, below in 1..200i32, digits in 2..300u64,
    ) {
        // The twin is binary, and would break a decimal tie in the 41st digit either way.
        prop_assume!(!(41..60).contains(&digits));
        assert_agrees_with_twin(terms, &(above, below).into(), 8, Some(digits));
    }
}

#[test]
fn hard_starts_are_right_in_all_digits() {
    for (terms, start, steps) in [
        (1, "1e-30", 110),
        (3, "-1e-300", 5),
        (2, "6.283185307179586476925286766559", 120),
        (2, "6.283185307179586476925286766560", 120),
        (64, "1.5707963267948966", 4),
        (300, "1.64", 3),
        (1, "1e1000", 6),
        (4, "3.141592653589793238462643383279502884197169399375", 2),
    ] {
        assert_agrees_with_twin(terms, &number(start), steps, None);
    }
}

#[test]
fn a_near_tie_is_decided_with_more_guard_bits() {
    // The difference is the start less about 1e-900, and the start lies halfway between two outputs.
    let start = number(&format!("1.{}15e-100", "0".repeat(38)));
    let rows = run(4, Setup::exact(start.into(), 1)).unwrap();
    let expected = format!("1.{}1e-100", "0".repeat(38));
    assert_eq!(rows[0].difference.to_string(), expected);
}

#[test]
fn epsilon_is_compared_exactly() {
    let steps = |epsilon: &str| {
        let setup = Setup {
            steps: None,
            goal: Some(Goal::Epsilon(number(epsilon).into())),
            ..Setup::exact(Integer::from(3).into(), 1)
        };
        run(1, setup).unwrap().len()
    };
    let sine = Float::with_val(TWIN_BITS, 3).sin();
    let beside =
        |sign: i32| -> Float { sine.clone() + Float::with_val(64, 10).pow(-200i32) * sign };
    assert_eq!(steps(&beside(1).to_string_radix(10, Some(300))), 1);
    assert_eq!(steps(&beside(-1).to_string_radix(10, Some(300))), 2);
}

#[test]
fn the_radius_of_an_earlier_step_reaches_the_later_ones() {
    // 7/3 has no binary form, so x_0 has a radius, and it is far larger than 1e-200.
    let start = Rational::from((7, 3));
    let [_, third] = &twin(1, &start, 3, None)[2];
    for (sign, steps) in [(1i32, 3), (-1, 4)] {
        let epsilon: Rational = written(third, 400) * (number("1e-200") * sign + 1u32);
        let setup = Setup {
            steps: None,
            goal: Some(Goal::Epsilon(epsilon.into())),
            ..Setup::exact(start.clone().into(), 1)
        };
        assert_eq!(run(1, setup).unwrap().len(), steps);
    }
}

#[test]
fn the_side_of_2_pi_is_told_however_near_the_start_is() {
    let two_pi = written(&(Float::with_val(TWIN_BITS, Constant::Pi) * 2u32), 100);
    for nudge in ["-1e-99", "0", "1e-99"] {
        assert_agrees_with_twin(1, &(number(nudge) + &two_pi), 2, None);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn fractions_compare_as_rationals_do(a in -40..40i32, b in 1..40i32, c in -40..40i32, d in 1..40i32) {
        let (left, right) = (Fraction::new(a.into(), b.into()), Fraction::new(c.into(), d.into()));
        prop_assert_eq!(left.is_below(&right), a * d < c * b);
        prop_assert_eq!(left.equals(&right), a * d == c * b);
    }
}
