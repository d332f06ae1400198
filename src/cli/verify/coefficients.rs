//! `--coefficients`: how somebody's list compares with the paper's.

use num_rational::BigRational;
use num_traits::{One, Signed};

use super::Verdict;
use crate::cli::outcome::Failure;
use crate::prove::Theorem;

/// What was found, with all numbers whole, and where the list leaves the paper's.
pub fn report(list: &[BigRational], verdict: &Verdict) -> Result<String, Failure> {
    let (terms, found) = (verdict.terms, &verdict.found);
    let (order, derivative) = (found.order(), found.leading_derivative());
    let mut lines = vec![
        format!("P:                   {terms}"),
        format!("order:               {order}"),
        format!("leading derivative:  S^({order})(pi) = {derivative}"),
        format!("error constant:      {}", found.error_constant()),
    ];
    if verdict.holds {
        lines.push("The theorem holds: these are the paper's coefficients.".to_owned());
    } else {
        lines.push(format!(
            "The theorem does not hold: for P = {terms} it needs order {}.",
            terms.order()
        ));
        lines.extend(first_difference(
            list,
            &Theorem::prove(terms).map_err(Failure::new)?,
        ));
    }
    if order == 1 && derivative.abs() > BigRational::one() {
        lines.push("As |S'(pi)| > 1, pi repels the iteration.".to_owned());
    }
    Ok(lines.join("\n") + "\n")
}

fn first_difference(list: &[BigRational], theorem: &Theorem) -> Option<String> {
    // Both are in lowest terms, and `==` on long fractions that nearly agree recurses deeply.
    let differ =
        |a: &BigRational, b: &BigRational| (a.numer(), a.denom()) != (b.numer(), b.denom());
    let mut pairs = (1..).zip(list.iter().zip(theorem.coefficients()));
    let (position, (given, papers)) = pairs.find(|(_, (given, papers))| differ(given, papers))?;
    Some(format!(
        "Coefficient {position} is {given}, where the paper has {papers}."
    ))
}
