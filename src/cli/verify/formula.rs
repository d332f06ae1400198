//! Fractions and polynomials as pieces of a formula.

use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::cli::document::Notation;
use crate::prove::Monomial;

/// The digits that fit above a fraction bar on a line of LaTeX.
const FRACTION_DIGITS: usize = 60;

/// `-3 v^{2}`, `+ v`, `- 1/2`, for a `variable` v; or `0` if there are no terms.
pub fn sum(
    terms: impl IntoIterator<Item = (Monomial, BigRational)>,
    variable: &str,
    notation: Notation,
) -> Vec<String> {
    let write_term = |(position, (monomial, coefficient)): (usize, (Monomial, BigRational))| {
        let mut factors = match monomial.degree {
            0 => vec![],
            1 => vec![variable.to_owned()],
            degree => vec![format!("{variable}^{{{degree}}}")],
        };
        factors.extend(monomial.cosine.then(|| r"\cos(x)".to_owned()));
        if factors.is_empty() || !coefficient.abs().is_one() {
            factors.insert(0, number(&coefficient.abs(), notation));
        }
        let sign = match (position, coefficient.is_negative()) {
            (0, false) => "",
            (0, true) => "-",
            (_, false) => "+ ",
            (_, true) => "- ",
        };
        format!("{sign}{}", factors.join(" "))
    };
    let pieces: Vec<_> = terms.into_iter().enumerate().map(write_term).collect();
    if pieces.is_empty() {
        vec!["0".to_owned()]
    } else {
        pieces
    }
}

pub fn number(number: &BigRational, notation: Notation) -> String {
    if notation != Notation::Latex {
        return number.to_string();
    }
    let sign = if number.is_negative() { "-" } else { "" };
    let above = number.numer().magnitude().to_string();
    let below = number.denom().to_string();
    if number.is_integer() {
        format!("{sign}{}", breakable(&above))
    } else if above.len().max(below.len()) <= FRACTION_DIGITS {
        format!(r"{sign}\frac{{{above}}}{{{below}}}")
    } else {
        format!(r"{sign}({} / {})", breakable(&above), breakable(&below))
    }
}

fn breakable(digits: &str) -> String {
    let groups = digits.as_bytes().chunks(20).map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(r" \allowbreak ")
}
