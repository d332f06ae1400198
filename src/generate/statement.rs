//! What the header of a generated file says about its kernel.

use num_rational::BigRational;
use num_traits::One;

use crate::kernel::plan::{Cost, ProvedPlan};
use crate::support::decimal::{self, SignificantDigits};
use crate::support::units::Terms;

/// A longer series is written with an ellipsis.
const MOST_TERMS_SPELLED_OUT: u32 = 6;
/// A longer error constant is given by its formula.
const LONGEST_FRACTION: usize = 50;

pub struct Statement {
    pub terms: Terms,
    pub order: u64,
    /// S(x) - x.
    pub formula: String,
    pub is_elided: bool,
    pub error_constant: String,
    pub method: String,
    pub cost: Cost,
    pub tenths_of_a_product: u64,
}

impl Statement {
    pub fn new(proved: &ProvedPlan) -> Self {
        let terms = proved.theorem().terms();
        let is_elided = terms.get() > MOST_TERMS_SPELLED_OUT;
        let spelled_out = if is_elided { 4 } else { terms.get() };
        let coefficients = proved.theorem().coefficients().take(spelled_out as usize);
        let mut formula: Vec<String> = coefficients
            .enumerate()
            .map(|(index, coefficient)| monomial(&coefficient, 2 * index + 1))
            .collect();
        if is_elided {
            formula.push(format!("... + c_{terms} s^{}", terms.order() - 2));
        }
        let cost = proved.plan().cost(terms);
        Self {
            terms,
            order: terms.order(),
            formula: formula.join(" + "),
            is_elided,
            error_constant: error_constant(proved.theorem().error_constant(), terms),
            method: method(terms, proved.plan().block_size),
            cost,
            tenths_of_a_product: cost.tenths_of_a_product(terms),
        }
    }
}

fn monomial(coefficient: &BigRational, degree: usize) -> String {
    match (coefficient.numer(), coefficient.denom()) {
        _ if degree == 1 => "s".to_owned(),
        (numerator, denominator) if numerator.is_one() => format!("s^{degree}/{denominator}"),
        (numerator, denominator) => format!("{numerator} s^{degree}/{denominator}"),
    }
}

fn error_constant(constant: &BigRational, terms: Terms) -> String {
    let mut exact = constant.to_string();
    if exact.len() > LONGEST_FRACTION {
        exact = format!("({}!!)^2 / {}!", terms.order() - 2, terms.order());
    }
    format!(
        "{exact} = {}",
        decimal::leading_digits(constant, SignificantDigits::of::<6>())
    )
}

fn method(terms: Terms, block_size: u32) -> String {
    match (terms.get() - 1).div_ceil(block_size) {
        0 => "s itself".to_owned(),
        _ if block_size == 1 => "Horner's rule in s^2".to_owned(),
        1 => format!("rectangular splitting: s, and one block of {block_size} terms"),
        blocks => {
            format!("rectangular splitting: s, and {blocks} blocks of up to {block_size} terms")
        }
    }
}
