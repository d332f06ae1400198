use proptest::prelude::*;

use super::*;
use crate::testing::{noise, seeded};

/// Returns how many paths took the job.
fn assert_lanes_agree(recurrence: &Recurrence, start: u64, steps: u64) -> usize {
    let expected = std::array::from_fn(|lane| recurrence.run(start + lane as u64 * steps, steps));
    let on = |path| lanes::dispatch(path, Batch::new(recurrence, start, steps)?);
    (ArithmeticPath::ALL.into_iter().filter_map(on))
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
        bits in [0..400u64, 0..400u64],
        coupling_share in 0.0..1.0f64,
        start in 1..1u64 << 30,
        pairs in 1..20u64,
        seed: u64,
    ) {
        let coupling_bits = (coupling_share * (bits[0] + bits[1]) as f64) as u64;
        let recurrence = Recurrence {
            scales: bits.map(|bits| noise(bits, seed) + (Integer::from(1) << bits as usize)),
            coupling: noise(coupling_bits, !seed) + 1,
        };
        let start = 2 * (start >> (seed % 32));
        prop_assert_eq!(assert_lanes_agree(&recurrence, start, 2 * pairs), vector_paths());
    }
}

#[test]
fn full_digits_do_not_overflow_up_to_the_longest_diagonal() {
    let ones = |bits: usize| (Integer::from(1) << bits) - 1u32;
    // The last diagonals have 8 bits more than their scales.
    let longest = [[6622, 6622], [2, 13_242]].map(|bits| (bits, vector_paths()));
    for (bits, paths) in longest
        .into_iter()
        .chain([([44, 44], vector_paths()), ([6622, 6623], 0)])
    {
        let recurrence = Recurrence {
            scales: bits.map(ones),
            coupling: ones(bits[0] + bits[1]),
        };
        assert_eq!(assert_lanes_agree(&recurrence, 0, 6), paths, "{bits:?}");
    }
}

#[test]
fn a_recurrence_that_may_change_sign_stays_out_of_the_lanes() {
    let recurrence = Recurrence {
        scales: [1, 1].map(Integer::from),
        coupling: 49.into(),
    };
    assert!(recurrence.run(0, 2).0[0].is_negative());
    assert!(Batch::new(&recurrence, 0, 2).is_none());
}
