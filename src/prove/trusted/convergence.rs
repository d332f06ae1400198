//! Finds how S behaves at pi. Nothing here knows the paper's coefficients or its claim.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::fraction::lowest_terms;
use super::polynomial::Polynomial;

/// The first derivative of S that does not vanish at pi, found by differentiating.
///
/// Near pi, S(x) - pi is about `error_constant` * (x - pi)^`order`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Convergence {
    order: u64,
    leading_derivative: BigRational,
    error_constant: BigRational,
}

impl Convergence {
    /// Examines S(x) = x + `series`. The order is 0 if pi is not even a fixed point.
    pub(in crate::prove) fn of(series: &Polynomial) -> Self {
        let values = [series.at_pi()]
            .into_iter()
            .chain(derivatives(series).map(|d| d.at_pi()));
        let (order, leading_derivative) = (0..)
            .zip(values)
            .find(|(_, value)| !value.is_zero())
            .expect("the lowest term of S'' reaches pi, and S' = 1 if there is none");
        let factorial: BigInt = (1..=order).product();
        let error_constant = lowest_terms(
            leading_derivative.numer(),
            &(leading_derivative.denom() * factorial),
        );
        Self {
            order,
            leading_derivative,
            error_constant,
        }
    }

    /// The least n for which the n-th derivative of S is not 0 at pi.
    pub fn order(&self) -> u64 {
        self.order
    }

    /// The value of that derivative at pi.
    pub fn leading_derivative(&self) -> &BigRational {
        &self.leading_derivative
    }

    /// The leading derivative divided by the factorial of the order.
    pub fn error_constant(&self) -> &BigRational {
        &self.error_constant
    }
}

/// S' and S'' in full, then higher derivatives without the terms that cannot matter at pi.
///
/// **Truncation lemma.** A term of degree above r adds nothing at pi to the next r derivatives:
/// the rule lowers a degree by at most 1, and only degree 0 survives sin(pi) = 0.
///
/// So the values at pi are exact however many derivatives are taken, once that number is fixed.
/// The lowest degree of S'' is the fewest that can show anything, and keeps one term a derivative.
pub fn derivatives(series: &Polynomial) -> impl Iterator<Item = Polynomial> + use<> {
    let first = Polynomial::from(1) + series.derivative();
    let second = first.derivative();
    let count = second.lowest_degree().unwrap_or(0);
    let mut latest = second.clone().truncated(count);
    let higher = (0..count).rev().map(move |still_to_come| {
        latest = latest.derivative().truncated(still_to_come);
        latest.clone()
    });
    [first, second].into_iter().chain(higher)
}
