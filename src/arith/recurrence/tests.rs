use proptest::prelude::*;

use super::*;
use crate::testing::{noise, seeded};

/// Returns how many paths took the job.
fn assert_lanes_agree(recurrence: &Recurrence, start: u64, steps: u64) -> usize {
    let expected = std::array::from_fn(|lane| recurrence.run(start + lane as u64 * steps, steps));
    let on = |path| lanes::dispatch(path, Abreast::new(recurrence, start, steps)?);
    (Path::ALL.into_iter().filter_map(on))
        .inspect(|runs| assert!(*runs == expected))
        .count()
}

fn vector_paths() -> usize {
    Multiplier::available().count() - 1
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn runs_in_lanes_equal_runs_on_gmp(
        bits in 2..400u64,
        coupling_share in 0.0..1.0f64,
        start in 0..1u64 << 30,
        steps in 1..40u64,
        seed: u64,
    ) {
        let recurrence = Recurrence {
            first: noise(bits, seed) + (Integer::from(1) << bits as usize),
            increment: noise(bits, seed ^ 1) + 1,
            coupling: noise((coupling_share * (2 * bits - 3) as f64) as u64, seed ^ 2) + 1,
        };
        prop_assert_eq!(assert_lanes_agree(&recurrence, start >> (seed % 32), steps), vector_paths());
    }
}

#[test]
fn full_digits_do_not_overflow_up_to_the_longest_diagonal() {
    let ones = |bits: usize| (Integer::from(1) << bits) - 1u32;
    for (bits, paths) in [(52, vector_paths()), (6630, vector_paths()), (6631, 0)] {
        let recurrence = Recurrence {
            first: ones(bits) - 40,
            increment: 1.into(),
            coupling: ones(2 * bits - 4),
        };
        assert_eq!(assert_lanes_agree(&recurrence, 0, 5), paths);
    }
}

#[test]
fn a_recurrence_that_may_change_sign_stays_out_of_the_lanes() {
    let [first, increment, coupling] = [2, 4, 49].map(Integer::from);
    let recurrence = Recurrence {
        first,
        increment,
        coupling,
    };
    assert!(recurrence.run(0, 2).0[0].is_negative());
    assert!(Abreast::new(&recurrence, 0, 2).is_none());
}
