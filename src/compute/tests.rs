use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rug::Float;
use rug::float::{Constant, Round};

use super::*;
use crate::arith::limbs::bit_length;
use crate::testing::fastest;

const BASES: [Base; 3] = [Base::Decimal, Base::Hexadecimal, Base::Binary];

/// The digits after the point, from MPFR.
fn oracle(places: usize, base: Base) -> String {
    let pi = Float::with_val(4 * places as u32 + 200, Constant::Pi);
    let (_, digits, _) =
        pi.to_sign_string_exp_round(base.radix() as i32, Some(places + 3), Round::Down);
    digits.to_ascii_uppercase()[base.three().len()..][..places].to_owned()
}

fn assert_right(counts: impl Iterator<Item = usize> + Clone) {
    for base in BASES {
        let right = oracle(counts.clone().max().unwrap(), base);
        for count in counts.clone() {
            let digits = Calculator::new()
                .base(base)
                .confirm(true)
                .compute(Places(count as u64));
            assert!(
                digits.unwrap().fraction() == &right[..count],
                "{count} {base:?}"
            );
        }
    }
}

#[test]
fn every_count_to_1100_is_right_through_the_six_nines() {
    assert_eq!(&oracle(767, Base::Decimal)[761..], "999999");
    assert_right(0..=1100);
}

#[test]
fn counts_on_both_sides_of_powers_of_two_are_right() {
    assert_right((11..=17).flat_map(|exponent| (1 << exponent) - 1..=(1 << exponent) + 1));
}

#[test]
fn the_largest_counts_are_those_that_the_precision_allows() {
    assert_eq!(Calculator::new().max_places(), Places(10_000_000_000));
    for base in BASES {
        let calculator = Calculator::new().base(base);
        let (largest, beyond) = (
            calculator.max_places(),
            Places(calculator.max_places().0 + 1),
        );
        assert!(largest.bits(base) <= engine::MAX_BITS && beyond.bits(base) > engine::MAX_BITS);
        assert!(matches!(
            calculator.compute(beyond),
            Err(ComputeError::TooManyPlaces { .. })
        ));
    }
}

#[test]
fn a_computation_inside_a_pool_stays_there_unless_told_otherwise() {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(3)
        .build()
        .unwrap();
    let threads = |calculator: Calculator| {
        pool.install(|| calculator.compute(Places(9)))
            .map(|pi| pi.threads())
    };
    assert_eq!(threads(Calculator::new()).unwrap(), 3);
    let on = |count| threads(Calculator::new().threads(NonZeroUsize::new(count).unwrap()));
    assert_eq!(on(2).unwrap(), 2);
    assert!(matches!(on(100_000), Err(ComputeError::TooManyThreads)));
}

#[test]
fn progress_rises_to_the_whole_and_ends_with_the_confirmation() {
    let reports = Mutex::new(Vec::new());
    let calculator = Calculator::new().threads(NonZeroUsize::MIN).confirm(true);
    let observer = |stage, done| reports.lock().unwrap().push((stage, done));
    calculator
        .compute_observed(Places(50_000), &observer)
        .unwrap();
    let reports = reports.into_inner().unwrap();
    assert!(reports.is_sorted_by(|earlier, later| earlier.1 <= later.1 + 1e-9));
    let &(stage, done) = reports.last().unwrap();
    assert!(stage == Stage::Confirming && (done - 1.0).abs() < 1e-6);
}

/// Computes with one bit flipped, `eighths` of the way up the big product of number `victim`.
/// Also counts the big products.
fn with_flipped_bit(
    calculator: &Calculator,
    victim: usize,
    eighths: u64,
) -> (Option<String>, usize) {
    let seen = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&seen);
    let multiplier = fastest().tampered(move |product| {
        let bits = bit_length(product);
        if bits > 4000 && counter.fetch_add(1, Ordering::Relaxed) == victim {
            product.toggle_bit((bits * eighths / 8) as u32);
        }
    });
    let kernel = Kernel::for_terms(Terms::new(4).unwrap()).unwrap();
    let work = || calculator.run(Places(4000), &kernel, multiplier, &|_, _| ());
    // On one thread the products come in the same order every time.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    let digits = pool.unwrap().install(work);
    (
        digits.ok().map(Digits::into_fraction),
        seen.load(Ordering::Relaxed),
    )
}

#[test]
fn a_bit_flipped_in_any_big_product_never_gets_wrong_digits_confirmed() {
    for base in [Base::Decimal, Base::Hexadecimal] {
        let (right, trusting) = (oracle(4000, base), Calculator::new().base(base));
        let (_, products) = with_flipped_bit(&trusting, usize::MAX, 0);
        let mut caught = 0;
        for (victim, eighths) in (0..products).flat_map(|victim| [3, 7].map(|at| (victim, at))) {
            if with_flipped_bit(&trusting, victim, eighths)
                .0
                .is_some_and(|digits| digits != right)
            {
                let (digits, _) =
                    with_flipped_bit(&trusting.clone().confirm(true), victim, eighths);
                assert!(
                    digits.is_none(),
                    "product {victim} at {eighths}/8 in {base:?}"
                );
                caught += 1;
            }
        }
        assert!(
            caught > 20,
            "only {caught} flips in {products} products spoilt a digit"
        );
    }
}
