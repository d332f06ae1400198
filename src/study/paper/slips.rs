//! The paper's slips. The words are fixed; every number in the evidence is computed.

use std::fmt::Display;

use rug::Integer;

use super::numerics::{FIVE_DIGITS, FirstExample};
use super::{PaperError, Runs, tables, terms};
use crate::arith::Multiplier;
use crate::prove::{Polynomial, Theorem, derivatives};
use crate::study::experiment::{Decimal, Fraction, Row, Setup};

pub struct Slip {
    pub title: &'static str,
    pub explanation: &'static str,
    /// A small table, heading first.
    pub evidence: Vec<Vec<String>>,
}

/// Slips of the pen, which no computation can show.
pub const MISPRINTS: [&str; 6] = [
    "Section 1: the natural numbers must start at 1, as P = 0 gives S(x) = x.",
    "Section 2.2.1: one factor cos(x) stays in the value of S' at pi.",
    "Section 2.2.2: the term k = 1 is written as 0 times sin(x)^(-1), which has no value at pi; it is simply absent.",
    "Section 2.2.2: in one formula for s_2, the upper limit P-1 of the product is set as a factor.",
    "Section 2.2.3: the definition of v(x) has sin''(x) for sin''(xi).",
    "Section 3.1: the difference in step 7 lacks its bars; it is positive, so the value stands.",
];

/// In the order of the paper.
pub fn all(runs: &Runs, multiplier: Multiplier) -> Result<Vec<Slip>, PaperError> {
    let derivatives = derivatives_at_pi()?;
    FirstExample::with(multiplier, |example| {
        Ok(vec![
            x_counted_twice(example)?,
            lagrange_remainder(),
            derivatives_left_out(&derivatives),
            closed_subset(multiplier)?,
            wrong_divisor(example)?,
            wrong_derivative(&derivatives),
            x_dropped(example)?,
            digits_understated(&runs.first),
            five_steps_suffice(&runs.second),
            rounding_in_second_table(runs),
        ])
    })
}

fn x_counted_twice(example: &FirstExample<'_>) -> Result<Slip, PaperError> {
    Ok(Slip {
        title: "Abstract: x is counted twice",
        explanation: "The abstract iterates x_(n+1) = x_n + S(x_n), but S already contains x. That \
            map sends pi to 2 pi, and diverges. The theorem has the intended x_(n+1) = S(x_n). \
            For P = 1, from 3:",
        evidence: beside_the_true_iteration(example, "x + S(x)", 1)?,
    })
}

fn x_dropped(example: &FirstExample<'_>) -> Result<Slip, PaperError> {
    Ok(Slip {
        title: "Section 3: S loses its x",
        explanation: "Once the coefficients have names, S is restated as the sum alone, without \
            \"x +\". That function sends pi to 0. The iteration rule on the next line is right. \
            For P = 1, from 3:",
        evidence: beside_the_true_iteration(example, "the sum alone", -1)?,
    })
}

fn beside_the_true_iteration(
    example: &FirstExample<'_>,
    name: &str,
    extra: i32,
) -> Result<Vec<Vec<String>>, PaperError> {
    const STEPS: usize = 6;
    Ok(vec![
        line("step", 1..=STEPS),
        line(name, example.with_extra_x(extra, STEPS)?),
        line("S(x)", example.with_extra_x(0, STEPS)?),
    ])
}

fn lagrange_remainder() -> Slip {
    let powers = || (1..=5).map(|p| 2 * p - 1);
    let by_the_rule = |power| {
        let start = Polynomial::sine_power(power);
        (0..power).fold(start, |sum, _| sum.derivative()).at_pi()
    };
    Slip {
        title: "Section 2.2.3: a Lagrange remainder is differentiated",
        explanation: "Leibniz's rule is applied to a factor that contains the remainder's point \
            xi. That point depends on x, and nothing shows that it does so smoothly. The factor is \
            smooth all the same, being a power of sin(x) / (x - pi), which has a power series \
            about pi. So the result stands, and differentiating directly confirms it:",
        evidence: vec![
            line("m = 2P-1", powers()),
            line("derivative m of sin(x)^m at pi", powers().map(by_the_rule)),
            line(
                "the paper's -m!",
                powers().map(|m| -(1..=i64::from(m)).product::<i64>()),
            ),
        ],
    }
}

/// Derivatives 1 to 9 for P = 4.
fn derivatives_at_pi() -> Result<Vec<String>, PaperError> {
    let theorem = Theorem::prove(terms(4))?;
    let values = derivatives(theorem.series()).map(|derivative| derivative.at_pi().to_string());
    Ok(values.collect())
}

fn derivatives_left_out(values: &[String]) -> Slip {
    Slip {
        title: "Section 2.2.3: derivatives 3 to 2P are left to the reader",
        explanation: "The proof evaluates derivatives 1, 2 and 2P+1. That those between vanish is \
            stated but not shown. The same argument gives it, since each term of Leibniz's sum \
            then keeps a factor x - pi. For P = 4:",
        evidence: vec![
            line("k", 1..=values.len()),
            line("derivative k at pi", values),
        ],
    }
}

fn closed_subset(multiplier: Multiplier) -> Result<Slip, PaperError> {
    const STARTS: [u32; 2] = [3, 9];
    let mut limits = Vec::new();
    for start in STARTS {
        let setup = Setup::exact(Integer::from(start).into(), 4);
        let last = tables::rows(terms(1), &setup, multiplier)?.pop();
        limits.extend(last.map(|row| short(&row.x)));
    }
    Ok(Slip {
        title: "Section 2.3: Banach's theorem needs an interval",
        explanation: "The theorem is quoted for any closed set U on which |F'| <= L < 1, but a \
            bound on F' makes F a contraction only on an interval. For P = 1, S meets the quoted \
            conditions on the points within 1/2 of pi or of 3 pi, and has two fixed points there. \
            The paper applies the theorem to an interval, so its conclusion stands.",
        evidence: vec![line("x_0", STARTS), line("x_4", limits)],
    })
}

fn wrong_divisor(example: &FirstExample<'_>) -> Result<Slip, PaperError> {
    const STEPS: usize = 3;
    Ok(Slip {
        title: "Section 2.4: the divisor has the wrong index",
        explanation: "The text divides by a power of x_(n+1) - pi, where x_n - pi is meant; the \
            formula below it is right. Only that quotient tends to the error constant, which for \
            P = 1 is 1/6. From 3, with e_n = x_n - pi:",
        evidence: vec![
            line("n", 0..STEPS),
            line("e_(n+1) / e_(n+1)^3", example.error_ratios(1, STEPS)?),
            line("e_(n+1) / e_n^3", example.error_ratios(0, STEPS)?),
        ],
    })
}

fn wrong_derivative(values: &[String]) -> Slip {
    let orders = [5, 9];
    Slip {
        title: "Section 2.4: derivative P+1 is named for 2P+1",
        explanation: "The limit is justified by the continuity of derivative P+1, but it is \
            derivative 2P+1 whose limit is taken. All derivatives of S are continuous, so nothing \
            is lost. For P = 4:",
        evidence: vec![
            line("k", orders),
            line("derivative k at pi", orders.map(|k| &values[k - 1])),
        ],
    }
}

fn digits_understated(rows: &[Row]) -> Slip {
    Slip {
        title: "Section 3.1: seven steps give three times the digits claimed",
        explanation: "The paper counts more than 900 digits after seven steps. A difference \
            measures the error of the iterate before it, so six steps give those already.",
        evidence: correct_digits(rows),
    }
}

fn five_steps_suffice(rows: &[Row]) -> Slip {
    Slip {
        title: "Section 3.2: five steps give the million digits",
        explanation: "The paper says that six steps are needed. The sixth serves only its stopping \
            rule; the error bound proves the million digits after the fifth. At the paper's \
            working digits:",
        evidence: correct_digits(rows),
    }
}

fn correct_digits(rows: &[Row]) -> Vec<Vec<String>> {
    let digits = rows.iter().filter_map(Row::correct_digits);
    vec![
        line("step", rows.iter().map(|row| row.step)),
        line("correct digits", digits.map(|digits| digits.0)),
    ]
}

fn rounding_in_second_table(runs: &Runs) -> Slip {
    let heading = line("step", ["rounded, as printed", "exact iteration"]);
    let pairs = runs.second.iter().zip(&runs.second_exact);
    let lines = pairs.map(|(rounded, exact)| {
        line(
            rounded.step,
            [short(&rounded.difference), short(&exact.difference)],
        )
    });
    Slip {
        title: "Section 3.2: rows 2 to 6 show Maple's rounding",
        explanation: "Rounding x_1 to 162 digits moves it further from pi than the step had left \
            it, and the later rows inherit that. The printed differences are right for an \
            iteration that rounds each x_n once, to nearest, but are not those of S itself:",
        evidence: [heading].into_iter().chain(lines).collect(),
    }
}

fn short(value: &Decimal) -> Decimal {
    Fraction::from(value).nearest(FIVE_DIGITS)
}

fn line(name: impl Display, values: impl IntoIterator<Item: Display>) -> Vec<String> {
    let values = values.into_iter().map(|value| value.to_string());
    [name.to_string()].into_iter().chain(values).collect()
}
