//! `--show`: the checker's own polynomials, in the order of the paper's proof.

use super::Verdict;
use super::page::Page;
use crate::prove::{Polynomial, derivatives};

/// Adds the derivation for S(x) = x + `series`, up to the first derivative that does not vanish.
pub fn write(page: &mut Page, series: &Polynomial, verdict: &Verdict) {
    let derivatives: Vec<_> = derivatives(series)
        .take(verdict.found.order() as usize)
        .collect();
    page.title(&format!("$P = {}$", verdict.terms));
    function(page, series);
    page.heading("First derivative");
    equation(page, "S'(x)", &derivatives[0]);
    page.formula(&[value_at_pi(page, "S'", &derivatives[0])]);
    if let [first, second, higher @ ..] = &derivatives[..] {
        second_derivative(page, first, second);
        higher_derivatives(page, higher);
    }
    result(page, verdict);
}

fn equation(page: &mut Page, name: &str, polynomial: &Polynomial) {
    page.formula(&[vec![format!("{name} =")], page.sum(polynomial.terms())].concat());
}

fn value_at_pi(page: &Page, name: &str, polynomial: &Polynomial) -> String {
    format!(r"{name}(\pi) = {}", page.number(&polynomial.at_pi()))
}

fn function(page: &mut Page, series: &Polynomial) {
    page.heading("The function");
    let mut terms = page.sum(series.terms());
    terms[0] = match terms[0].strip_prefix('-') {
        Some(rest) => format!("S(x) = x - {rest}"),
        None => format!("S(x) = x + {}", terms[0]),
    };
    page.formula(&terms);
    page.prose(r"At $x = \pi$ the sine is $0$ and the cosine is $-1$, so");
    page.formula(&[format!(r"S(\pi) - \pi = {}", page.number(&series.at_pi()))]);
}

fn second_derivative(page: &mut Page, first: &Polynomial, second: &Polynomial) {
    // Each term of S' gives one term of lower degree and one of higher degree.
    let lowered: Polynomial = first
        .terms()
        .map(|(monomial, coefficient)| {
            let term = Polynomial::from(coefficient) * monomial.into();
            term.derivative().truncated(monomial.degree)
        })
        .sum();
    page.heading("Second derivative");
    page.prose(r"With $\cos(x)^2 = 1 - \sin(x)^2$ it is $s_1 - s_2$, where");
    equation(page, "s_1", &lowered);
    equation(page, "s_2", &(lowered - second.clone()));
    page.prose(match second.terms().count() {
        1 => "That leaves one power of the sine:",
        _ => "The sums do not cancel down to one power of the sine:",
    });
    equation(page, "S''(x)", second);
    page.formula(&[value_at_pi(page, "S''", second)]);
}

fn higher_derivatives(page: &mut Page, higher: &[Polynomial]) {
    page.heading("Higher derivatives");
    page.prose(
        "Differentiating lowers a power of the sine by at most 1. The dots stand for any powers \
         too high to come down to 0 by the last line: they add nothing at $\\pi$.",
    );
    for (order, derivative) in (3..).zip(higher) {
        let name = format!("S^{{({order})}}");
        let start = vec![format!("{name}(x) =")];
        let end = vec![
            r"+ \dots, \quad".to_owned(),
            value_at_pi(page, &name, derivative),
        ];
        page.formula(&[start, page.sum(derivative.terms()), end].concat());
    }
}

fn result(page: &mut Page, verdict: &Verdict) {
    let (order, terms) = (verdict.found.order(), verdict.terms);
    page.heading("Result");
    page.prose(&format!(r"The first derivative that does not vanish at $\pi$ gives the order, ${order}$, and the error constant"));
    page.formula(&[
        format!(r"S^{{({order})}}(\pi) / {order}! ="),
        page.number(verdict.found.error_constant()),
    ]);
    page.prose(&format!(
        r"The theorem claims order $2P+1 = {}$ and the derivative $((2P-1)!!)^2 = ({}!!)^2$. {}",
        terms.order(),
        terms.order() - 2,
        if verdict.holds {
            "Both agree: it holds."
        } else {
            "It does not hold for these coefficients."
        }
    ));
}
