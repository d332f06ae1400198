//! S(x) - x, the sum of c_k sin(x)^(2k-1) over k = 1..P.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::fraction::lcm;
use super::polynomial::Polynomial;
use super::rule::{Exponent, Monomial};
use crate::support::units::Terms;

/// Bounds the memory that a list of coefficients can take. The paper's at the largest P stay below it.
pub const MAX_DENOMINATOR_BITS: u64 = 1 << 17;

/// c_(k+1) / c_k, as numerator and denominator, with c_1 = 1.
///
/// The paper's c_k is the product of (2l-1)/(2l) over l < k, divided by 2k-1. From k to k+1 the
/// product gains the factor (2k-1)/(2k), and the divisor 2k-1 gives way to 2k+1.
pub fn coefficient_ratio<N: Exponent>(k: N) -> (N, N) {
    let two_k_plus = |offset| N::from(2) * k.clone() + N::from(offset);
    (
        two_k_plus(-1) * two_k_plus(-1),
        two_k_plus(0) * two_k_plus(1),
    )
}

/// The series with the paper's coefficients.
pub fn of_paper(terms: Terms) -> Polynomial {
    let denominator = common_denominator(terms);
    let mut numerators = vec![denominator.clone()];
    for (above, below) in (1..i64::from(terms.get())).map(coefficient_ratio) {
        let previous = &numerators[numerators.len() - 1];
        let (next, remainder) = (previous * above).div_rem(&below.into());
        assert!(
            remainder.is_zero(),
            "the denominator is common to all coefficients"
        );
        numerators.push(next);
    }
    odd_powers(numerators, denominator)
}

/// The series with any coefficients, unless their common denominator is too long.
pub fn of_coefficients(coefficients: &[BigRational]) -> Option<Polynomial> {
    let denominator = denominator_of(coefficients)?;
    let numerators = coefficients
        .iter()
        .map(|c| &denominator / c.denom() * c.numer())
        .collect();
    Some(odd_powers(numerators, denominator))
}

/// The least common denominator, unless it is too long.
pub fn denominator_of(coefficients: &[BigRational]) -> Option<BigInt> {
    coefficients.iter().try_fold(BigInt::one(), |common, c| {
        Some(lcm(&common, &c.denom().abs())).filter(|common| common.bits() <= MAX_DENOMINATOR_BITS)
    })
}

fn odd_powers(numerators: Vec<BigInt>, denominator: BigInt) -> Polynomial {
    let monomials = (1..).map(|k| Monomial::sine(2 * k - 1));
    Polynomial::new(monomials.zip(numerators), denominator)
}

/// c_(k+1) is a binomial coefficient over 4^k (2k+1).
/// This need not be trusted: [`of_paper`] checks that each of its divisions is exact.
fn common_denominator(terms: Terms) -> BigInt {
    let odd_numbers = (1..=terms.get()).map(|k| BigInt::from(2 * k - 1));
    odd_numbers.fold(BigInt::one(), |common, odd| lcm(&common, &odd)) << (2 * terms.get())
}
