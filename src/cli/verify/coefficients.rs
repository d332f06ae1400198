//! `--coefficients`: reads somebody's list, and says how it compares with the paper's.

use std::io::{self, Read};

use num_rational::BigRational;
use num_traits::{One, Signed};

use super::Verdict;
use crate::cli::outcome::Failure;
use crate::prove::{ProofError, Theorem};
use crate::support::number;

/// The paper's last coefficient at the largest P has about 12,000 digits above and below.
const MAX_DIGITS: u32 = 20_000;
const MAX_INPUT_MEGABYTES: u64 = 16;

/// The list that `argument` gives, or that stdin gives if it is `-`. It is not empty.
pub fn read(argument: &str) -> Result<Vec<BigRational>, Failure> {
    if argument != "-" {
        return parse(argument);
    }
    let (mut bytes, limit) = (Vec::new(), MAX_INPUT_MEGABYTES * 1_000_000);
    let length = io::stdin()
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| {
            Failure::new(format_args!(
                "cannot read the coefficients from stdin: {error}"
            ))
        })?;
    if length as u64 > limit {
        return Err(Failure::new(format_args!(
            "the list on stdin is above the limit of {MAX_INPUT_MEGABYTES} MB"
        )));
    }
    parse(&String::from_utf8_lossy(&bytes))
}

fn parse(text: &str) -> Result<Vec<BigRational>, Failure> {
    let text = without_brackets(text.trim_start_matches('\u{feff}').trim());
    if text.is_empty() {
        return Err(Failure::new(format_args!(
            "{}; type a list such as \"1, 1/6, 3/40\"",
            ProofError::NoCoefficients
        )));
    }
    refuse_decimal_commas(text)?;
    let entries = entries(text);
    if entries.len() > Theorem::MAX_TERMS as usize {
        return Err(Failure::new(ProofError::TooManyTerms));
    }
    let read_entry = |(position, entry): (usize, &str)| match number::read(entry, MAX_DIGITS) {
        Ok(number) => Ok(number::to_big_rational(&number)),
        Err(cause) => Err(Failure::new(format_args!(
            "coefficient {position}, {}: {cause}",
            quoted(entry)
        ))),
    };
    (1..).zip(entries).map(read_entry).collect()
}

/// Computer algebra systems print their lists in brackets.
fn without_brackets(text: &str) -> &str {
    let inside = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    [('[', ']'), ('{', '}'), ('(', ')')]
        .into_iter()
        .find_map(inside)
        .unwrap_or(text)
        .trim()
}

/// Line ends separate entries if no comma or semicolon does, and spaces if nothing else does.
fn entries(text: &str) -> Vec<&str> {
    if text.contains([',', ';']) {
        text.split_terminator([',', ';']).collect()
    } else if text.contains('\n') {
        text.lines()
            .filter(|line| !line.trim().is_empty())
            .collect()
    } else if number::read(text, MAX_DIGITS) == Err(number::ExactError::NotANumber) {
        text.split_whitespace().collect()
    } else {
        vec![text]
    }
}

/// In `1; 0,5` the comma is more likely a decimal mark than a separator.
fn refuse_decimal_commas(text: &str) -> Result<(), Failure> {
    let is_integer = |part: &str| part.parse::<rug::Integer>().is_ok() && !part.contains(' ');
    let has_decimal_comma = |entry: &&str| {
        entry
            .trim()
            .split_once(',')
            .is_some_and(|(a, b)| is_integer(a) && is_integer(b))
    };
    match text.split(';').find(has_decimal_comma) {
        Some(entry) if text.contains(';') => Err(Failure::new(format_args!(
            "{} could be one coefficient or two; write a decimal with a point, as in 0.5",
            quoted(entry)
        ))),
        _ => Ok(()),
    }
}

fn quoted(entry: &str) -> String {
    let entry = entry.trim();
    match entry.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &entry[..end]),
        None => format!("{entry:?}"),
    }
}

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
