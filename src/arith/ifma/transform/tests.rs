use proptest::prelude::*;

use super::shape::{NARROWEST, max_overlap};
use super::*;
use crate::arith::ifma::lanes::{self, WIDTH};
use crate::arith::multiplier::sum_on_gmp;
use crate::arith::prime::PRIMES;
use crate::arith::{ArithmeticPath, limbs};
use crate::testing::{all_ones, noise, patterns, seeded};

const PRODUCT: [&[Summand]; 1] = [&[Summand::plus(0, 1)]];
const COMPLEX: [&[Summand]; 2] = [
    &[Summand::plus(0, 2), Summand::minus(1, 3)],
    &[Summand::plus(0, 3), Summand::plus(1, 2)],
];

fn vector_paths() -> impl Iterator<Item = ArithmeticPath> {
    ArithmeticPath::ALL
        .into_iter()
        .filter(|&path| lanes::are_available(path))
}

fn assert_exact<const N: usize>(operands: &[&Integer], sums: [&[Summand]; N], bits: u32) {
    let lengths: Vec<_> = operands
        .iter()
        .map(|operand| operand.as_limbs().len())
        .collect();
    let shape = Shape::with_bits(bits, &lengths, &sums).unwrap();
    let expected = sums.map(|terms| sum_on_gmp(operands, terms));
    for path in vector_paths() {
        let found = lanes::dispatch(
            path,
            Transform {
                operands,
                sums,
                spectra: &[],
                shape,
                skipped: 0,
            },
        )
        .unwrap();
        assert!(
            found.sums == expected,
            "{path}, {lengths:?} limbs, {shape:?}"
        );
    }
}

#[test]
fn every_count_of_rows_gives_exact_products() {
    for rows in 1..=66 {
        for length in [32 * rows, 32 * rows + 1] {
            for number in &patterns(length) {
                assert_exact(&[number, &noise(64 * length as u64, 1)], PRODUCT, 64);
                assert_exact(&[number], [&[Summand::plus(0, 0)]], 64);
            }
        }
    }
}

#[test]
fn products_are_exact_on_both_sides_of_each_power_of_two() {
    for length in (6..=18).flat_map(|power| [1 << power, (1 << power) + 1]) {
        for short in [1, length / 2] {
            for (a, b) in patterns(length + 1 - short).iter().zip(&patterns(short)) {
                assert_exact(&[a, b], PRODUCT, 64);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn signed_sums_are_exact_at_every_width(
        operands in prop::array::uniform4((0..13u32, 0..=64u64, 0..4usize, any::<bool>())),
        bits in NARROWEST..=64,
    ) {
        let [a, b, c, d] = operands.map(|(scale, size, pattern, negative)| {
            let length = 1 + (size << scale >> 6) as usize;
            let size = patterns(length).get(pattern).cloned().unwrap_or_default();
            if negative { -size } else { size }
        });
        assert_exact(&[&a, &b, &c, &d], COMPLEX, bits);
        assert_exact(&[&a, &b, &b, &a], COMPLEX, bits);
    }
}

#[test]
fn one_limb_past_the_bound_takes_narrower_coefficients() {
    for bits in NARROWEST + 2..=64 {
        let longest = max_overlap(bits) / 2 * bits as usize / 64;
        let chosen = |limbs| Shape::new(&[limbs; 4], &COMPLEX).map(|shape| shape.bits);
        assert_eq!(chosen(longest), Some(bits));
        assert_eq!(chosen(longest + 1), Some(bits - 1));
    }
    assert!(Shape::new(&[1 << 30; 2], &PRODUCT).is_none());
}

/// Recombines a tile whose coefficients all equal `coefficient`.
struct Recombine<'a> {
    coefficient: &'a Integer,
    bits: u32,
}

impl VectorJob for Recombine<'_> {
    type Output = Integer;

    fn on<L: Lanes>(self, lanes: L) -> Integer {
        let shape = Shape {
            bits: self.bits,
            width: WIDTH,
            rows: 1,
            parallel: false,
        };
        let residues = PRIMES.map(|prime| {
            let residue = self
                .coefficient
                .clone()
                .modulo(&prime.p.into())
                .to_u64_wrapping();
            let scale = prime.reciprocal(1 << (52 - shape.levels()));
            [[prime.product(residue, scale) + prime.p; WIDTH]; WIDTH]
        });
        recombine::integer(
            lanes,
            shape,
            residues.each_ref().map(|tile| &tile[..]),
            false,
        )
    }
}

#[test]
fn the_largest_coefficients_that_the_bound_allows_are_recovered_and_larger_ones_are_not() {
    for (path, bits) in
        vector_paths().flat_map(|path| (NARROWEST..=64).map(move |bits| (path, bits)))
    {
        let largest = Integer::from(u64::MAX >> (64 - bits)).square() * max_overlap(bits);
        let spread: Integer = (0..64).map(|k| Integer::from(1) << (k * bits)).sum();
        let recovered = |coefficient: &Integer| {
            lanes::dispatch(path, Recombine { coefficient, bits }).unwrap()
                == coefficient * spread.clone()
        };
        assert!(recovered(&largest) && recovered(&largest.as_neg()));
        assert!(!recovered(&(largest * 33 / 32)));
    }
}

/// -2 (2^n - 1)^2 puts the largest sum that the width allows into the middle coefficient.
fn assert_exact_at_the_bound(bits: u32) {
    let length = max_overlap(bits) / 2 * bits as usize / 64;
    let (ones, terms) = (all_ones(length), [Summand::minus(0, 0); 2]);
    let expected = (Integer::from(4) << (64 * length)) - (Integer::from(2) << (128 * length)) - 2;
    for path in vector_paths() {
        let operands = [&ones];
        let transform = Transform::new(&operands, [&terms]).unwrap();
        assert_eq!(transform.shape.bits, bits);
        let [found] = lanes::dispatch(path, transform).unwrap().sums;
        assert!(
            found == expected,
            "{path}, {} bits",
            limbs::bit_length(&found)
        );
    }
}

#[test]
fn the_worst_cases_of_wide_coefficients_are_exact() {
    assert_exact_at_the_bound(64);
    assert_exact_at_the_bound(63);
}

#[test]
#[ignore = "needs 2 GB"]
fn the_worst_cases_of_narrower_coefficients_are_exact() {
    assert_exact_at_the_bound(62);
    assert_exact_at_the_bound(61);
}
