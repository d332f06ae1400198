use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use proptest::collection::vec;
use proptest::prelude::*;

use super::induction::{self, Check, Ratio, Relation, Stage};
use super::trusted::convergence::derivatives;
use super::trusted::rule::Monomial;
use super::trusted::{fraction, series};
use super::{Convergence, Polynomial, ProofError, Theorem};
use crate::support::units::Terms;
use crate::testing::seeded;

fn ratio(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn prove(count: u32) -> Theorem {
    Theorem::prove(Terms::new(count).unwrap()).unwrap()
}

fn refutation(coefficients: &[BigRational]) -> Convergence {
    match Theorem::from_coefficients(coefficients) {
        Err(ProofError::Refuted(found)) => *found,
        other => panic!("not refuted: {other:?}"),
    }
}

/// c_1, ..., c_count by the product that the paper prints.
fn printed_coefficients(count: i64) -> Vec<BigRational> {
    let weight = |k| {
        (1..k)
            .map(|l| ratio(2 * l - 1, 2 * l))
            .product::<BigRational>()
    };
    (1..=count)
        .map(|k| weight(k) * ratio(1, 2 * k - 1))
        .collect()
}

/// The plain twin: S'(pi), S''(pi), ... with nothing dropped.
fn untruncated_values(series: &Polynomial) -> impl Iterator<Item = BigRational> {
    let first = series.derivative() + 1.into();
    std::iter::successors(Some(first), |latest| Some(latest.derivative())).map(|d| d.at_pi())
}

fn assert_agrees_with_twin(series: &Polynomial) {
    let values: Vec<_> = derivatives(series).map(|d| d.at_pi()).collect();
    let plain: Vec<_> = untruncated_values(series).take(values.len()).collect();
    assert_eq!(values, plain);
    let found = Convergence::of(series);
    let first = plain.iter().position(|value| !value.is_zero()).unwrap();
    assert_eq!(
        (found.order(), found.leading_derivative()),
        (first as u64 + 1, &plain[first])
    );
}

#[test]
fn the_coefficients_are_those_that_the_paper_prints() {
    let printed = printed_coefficients(60);
    for count in 1..=60 {
        assert_eq!(
            prove(count).coefficients().collect::<Vec<_>>(),
            printed[..count as usize]
        );
    }
}

#[test]
fn the_error_constant_is_the_next_coefficient() {
    let printed = printed_coefficients(61);
    for count in 1..=60 {
        assert_eq!(prove(count).error_constant(), &printed[count as usize]);
    }
}

#[test]
fn the_second_derivative_collapses_to_one_power() {
    assert_eq!(prove(4).leading_derivative(), &ratio(11025, 1));
    let second = prove(4).series().derivative().derivative();
    assert_eq!(
        second,
        Polynomial::from(ratio(-35, 16)) * Polynomial::sine_power(7)
    );
}

#[test]
fn truncation_changes_no_value_for_the_papers_series() {
    for count in 1..=40 {
        assert_agrees_with_twin(prove(count).series());
    }
}

#[test]
fn any_one_altered_coefficient_is_caught_at_its_own_order() {
    let nudge = BigRational::new(1.into(), BigInt::from(10).pow(60));
    for k in 1..=25 {
        let mut coefficients = printed_coefficients(25);
        coefficients[k - 1] += &nudge;
        let found = refutation(&coefficients);
        assert_eq!(found.order(), 2 * k as u64 - 1);
        // sin x is about -(x - pi), and its power is odd.
        assert_eq!(found.error_constant(), &-&nudge);
    }
}

#[test]
fn the_papers_coefficients_pass_as_anybodys() {
    let theorem = Theorem::from_coefficients(&printed_coefficients(30)).unwrap();
    assert_eq!(theorem.convergence(), prove(30).convergence());
    assert_eq!(theorem.series(), prove(30).series());
}

#[test]
fn zeros_count_as_terms() {
    assert_eq!(
        refutation(&[ratio(1, 1), ratio(1, 6), ratio(0, 1)]).order(),
        5
    );
    let identity = refutation(&[ratio(0, 1)]);
    assert_eq!(
        (identity.order(), identity.leading_derivative()),
        (1, &ratio(1, 1))
    );
}

#[test]
fn a_series_that_moves_pi_has_order_zero() {
    assert_eq!(
        Convergence::of(&(Polynomial::sine_power(1) + 1.into())).order(),
        0
    );
}

#[test]
fn sizes_beyond_the_limits_are_typed_errors() {
    let too_many = Theorem::MAX_TERMS + 1;
    let error =
        |coefficients: &[BigRational]| Theorem::from_coefficients(coefficients).unwrap_err();
    assert_eq!(
        Theorem::prove(Terms::new(too_many).unwrap()).unwrap_err(),
        ProofError::TooManyTerms
    );
    assert_eq!(
        error(&vec![ratio(1, 1); too_many as usize]),
        ProofError::TooManyTerms
    );
    assert_eq!(error(&[]), ProofError::NoCoefficients);
    let tiny = BigRational::new_raw(BigInt::one(), BigInt::one() << series::MAX_DENOMINATOR_BITS);
    assert_eq!(error(&[tiny]), ProofError::DenominatorTooLong);
}

#[test]
fn sine_and_cosine_have_their_derivatives_and_their_values() {
    let (sine, cosine) = (
        Polynomial::sine_power(1),
        Polynomial::from(Monomial::with_cosine(0)),
    );
    assert_eq!(sine.derivative(), cosine);
    assert_eq!(cosine.derivative(), -sine.clone());
    assert_ne!(sine, cosine);
    assert_eq!(&sine * &sine + &cosine * &cosine, 1.into());
    assert_eq!((sine.at_pi(), cosine.at_pi()), (ratio(0, 1), ratio(-1, 1)));
}

#[test]
fn the_induction_holds_and_no_check_is_empty() {
    for check in induction::checks() {
        assert!(check.holds() && !check.relations.is_empty(), "{check:?}");
    }
}

#[test]
fn every_claim_has_a_base_case_and_a_step() {
    let checks = induction::checks();
    for (claim, _) in induction::CLAIMS {
        let name = claim.trim_start_matches("claim ");
        let is_about_it = |check: &Check| {
            let subjects = check.statement.split_once(':');
            subjects.is_some_and(|(subjects, _)| subjects.contains(name))
        };
        for stage in [Stage::Base, Stage::Step] {
            let mut of_stage = checks.iter().filter(|check| check.stage == stage);
            assert!(of_stage.any(is_about_it), "{claim}, {stage:?}");
        }
    }
}

#[test]
fn the_induction_rejects_a_wrong_coefficient_ratio() {
    let wrong_ratios: [Ratio; 3] = [
        |k| {
            let (above, below) = series::coefficient_ratio(k);
            (above, below + 1.into())
        },
        // Right for k = 1 and k = 2, so that the first three coefficients are the paper's.
        |k| {
            let (above, below) = series::coefficient_ratio(k.clone());
            (above + (k.clone() - 1.into()) * (k - 2.into()), below)
        },
        |k| {
            let (above, below) = series::coefficient_ratio(k);
            (-above, below)
        },
    ];
    for wrong in wrong_ratios {
        let checks = induction::checks_for(wrong);
        for claim in ["form", "claim 2", "claim 3"] {
            assert!(
                checks
                    .iter()
                    .any(|check| check.statement.starts_with(claim) && !check.holds()),
                "{claim}"
            );
        }
    }
}

#[test]
fn the_induction_rejects_a_ratio_that_is_zero_over_zero_somewhere() {
    let checks = induction::checks_for(|k| {
        let (above, below) = series::coefficient_ratio(k.clone());
        let factor = k - 7.into();
        (&above * &factor, &below * &factor)
    });
    assert!(!checks.iter().all(Check::holds));
}

#[test]
fn an_inequality_must_hold_for_every_p() {
    let p = || Polynomial::sine_power(1);
    assert!(Relation::Greater(p() * p(), 0.into()).holds());
    assert!(!Relation::Greater(p(), 1.into()).holds());
    assert!(!Relation::Greater(1000.into(), p()).holds());
}

fn fractions() -> impl Strategy<Value = BigRational> {
    (-50..=50i64, 1..=50i64).prop_map(|(numerator, denominator)| ratio(numerator, denominator))
}

fn polynomials() -> impl Strategy<Value = Polynomial> {
    let term = (fractions(), 0..7i64, any::<bool>()).prop_map(|(coefficient, degree, cosine)| {
        Polynomial::from(coefficient) * Monomial { degree, cosine }.into()
    });
    vec(term, 0..6).prop_map(|terms| terms.into_iter().sum())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn addition_is_a_commutative_group(a in polynomials(), b in polynomials(), c in polynomials()) {
        prop_assert_eq!(a.clone() + b.clone(), b.clone() + a.clone());
        prop_assert_eq!((a.clone() + b.clone()) + c.clone(), a.clone() + (b + c));
        prop_assert_eq!(a.clone() + 0.into(), a.clone());
        prop_assert_eq!((a.clone() + -a.clone()).lowest_degree(), None);
        prop_assert_ne!(a.clone() + 1.into(), a);
    }

    #[test]
    fn multiplication_makes_it_a_commutative_ring(a in polynomials(), b in polynomials(), c in polynomials()) {
        prop_assert_eq!(&a * &b, &b * &a);
        prop_assert_eq!(&(&a * &b) * &c, &a * &(&b * &c));
        prop_assert_eq!(&a * &(b.clone() + c.clone()), &a * &b + &a * &c);
        prop_assert_eq!(&a * &1.into(), a);
    }

    #[test]
    fn the_derivative_obeys_the_sum_and_product_rules(a in polynomials(), b in polynomials()) {
        prop_assert_eq!((&a * &b).derivative(), &a.derivative() * &b + &a * &b.derivative());
        prop_assert_eq!(a.derivative() + b.derivative(), (a + b).derivative());
    }

    #[test]
    fn the_value_at_pi_respects_sums_and_products(a in polynomials(), b in polynomials()) {
        prop_assert_eq!((&a * &b).at_pi(), a.at_pi() * b.at_pi());
        prop_assert_eq!(a.at_pi() + b.at_pi(), (a + b).at_pi());
    }

    #[test]
    fn the_truncation_lemma_holds(a in polynomials(), count in 0..8i64) {
        let after = |start: Polynomial| (0..count).fold(start, |d, _| d.derivative()).at_pi();
        prop_assert_eq!(after(a.clone().truncated(count)), after(a));
    }

    #[test]
    fn truncation_changes_no_value_for_any_coefficients(right in 0..10i64, rest in vec(fractions(), 1..6)) {
        let coefficients = [printed_coefficients(right), rest].concat();
        assert_agrees_with_twin(&series::of_coefficients(&coefficients).unwrap());
    }

    #[test]
    fn euclid_agrees_with_the_library(a: i64, b in -9..=i64::MAX, common in 0..=u64::MAX, twos in 0..200u32) {
        let (a, b) = ((BigInt::from(a) * common) << twos, BigInt::from(b) * common);
        prop_assert_eq!(fraction::gcd(&a, &b), a.gcd(&b));
        let (a, b): (BigInt, BigInt) = (a.abs() + 1, b.abs() + 1);
        prop_assert_eq!(fraction::lcm(&(&a * 6), &(&b * 6)), a.lcm(&b) * 6);
        prop_assert_eq!(fraction::gcd(&-&a, &BigInt::zero()), a.clone());
    }
}
