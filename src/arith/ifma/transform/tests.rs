use proptest::prelude::*;

use super::PRIMES;
use super::shape::{NARROWEST, max_overlap};
use super::*;
use crate::arith::ifma::lanes::{self, WIDTH};
use crate::arith::multiplier::sum_on_gmp;
use crate::testing::{all_ones, noise, patterns, seeded};

const PRODUCT: [&[Summand]; 1] = [&[Summand::plus(0, 1)]];
const COMPLEX: [&[Summand]; 2] = [
    &[Summand::plus(0, 2), Summand::minus(1, 3)],
    &[Summand::plus(0, 3), Summand::plus(1, 2)],
];

fn assert_exact<const N: usize>(operands: &[&Integer], sums: [&[Summand]; N], bits: u32) {
    let lengths: Vec<_> = operands
        .iter()
        .map(|operand| operand.as_limbs().len())
        .collect();
    let shape = Shape::with_bits(bits, &lengths, &sums).unwrap();
    let expected = sums.map(|terms| sum_on_gmp(operands, terms));
    let job = Transform {
        operands,
        sums,
        spectra: &[],
        shape,
        skipped: 0,
    };
    let found = lanes::dispatch(job).unwrap();
    assert!(found.sums == expected, "{lengths:?} limbs, {shape:?}");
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
    // The model of the lanes is slow.
    let longest = if lanes::are_available() { 18 } else { 15 };
    for length in (6..=longest).flat_map(|power| [1 << power, (1 << power) + 1]) {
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
    for bits in NARROWEST..=64 {
        let largest = Integer::from(u64::MAX >> (64 - bits)).square() * max_overlap(bits);
        let spread: Integer = (0..64).map(|k| Integer::from(1) << (k * bits)).sum();
        let recovered = |coefficient: &Integer| {
            lanes::dispatch(Recombine { coefficient, bits }).unwrap()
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
    let operands = [&ones];
    let transform = Transform::new(&operands, [&terms]).unwrap();
    assert_eq!(transform.shape.bits, bits);
    assert!(lanes::dispatch(transform).unwrap().sums == [expected]);
}

/// Minus twice a square, with each coefficient multiplied by a factor before it is recombined.
struct Magnified<'a> {
    operand: &'a Integer,
    bits: u32,
    factor: u64,
}

impl VectorJob for Magnified<'_> {
    type Output = Integer;

    fn on<L: Lanes>(self, lanes: L) -> Integer {
        let (limbs, terms) = (self.operand.as_limbs(), [&[Summand::minus(0, 0); 2][..]]);
        let shape = Shape::with_bits(self.bits, &[limbs.len()], &terms).unwrap();
        let sums = Sums {
            fresh: &[limbs],
            kept: &[],
            terms: &terms,
        };
        let arrays = MODULI.each_ref().map(|modulus| {
            let mut array = vec![[0; WIDTH]; shape.stride()];
            residues(Engine { lanes, modulus }, shape, &sums, &mut array);
            for residue in array.as_flattened_mut() {
                *residue = modulus
                    .prime
                    .product(*residue & lanes::DIGIT_MASK, self.factor);
            }
            array
        });
        let residues = arrays.each_ref().map(|array| &array[..shape.vectors()]);
        recombine::integer(lanes, shape, residues, false)
    }
}

/// Operands that reach the bound with 60 to 57 bits would take gigabytes. Residues do not grow with the
/// length, so short operands whose coefficients are magnified meet the same worst case.
#[test]
fn the_worst_case_of_every_width_is_exact_and_a_larger_one_is_not() {
    const COEFFICIENTS: usize = 512;
    for bits in NARROWEST..=64 {
        let operand = &all_ones(COEFFICIENTS * bits as usize / 64);
        let is_exact = |factor: u64| {
            let found = lanes::dispatch(Magnified {
                operand,
                bits,
                factor,
            });
            found.unwrap() == operand.clone().square() * factor * -2
        };
        let largest = (max_overlap(bits) / (2 * COEFFICIENTS)) as u64;
        assert!(
            is_exact(largest) && !is_exact(largest * 33 / 32),
            "{bits} bits"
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
    if lanes::are_available() {
        assert_exact_at_the_bound(61);
    }
}
