//! `--all`: the induction on P, with what is checked kept apart from what is trusted.

use serde::Serialize;

use super::page::{Notation, signed_terms};
use crate::prove::Polynomial;
use crate::prove::induction::{self, Check, Relation, Stage, TRUSTED};

const CLAIMS: &str = "\
With s = sin x and c = cos x, the claims for P are:
  1. S(pi) = pi and S'(pi) = 0
  2. S'' = -(2P-1)^2 c_P s^(2P-1)
  3. derivative 2P+1 is ((2P-1)!!)^2 at pi
  4. the error constant is c_(P+1)";

const STAGES: [(Stage, &str); 2] = [
    (Stage::Base, "Base case, P = 1, where S = x + s:"),
    (
        Stage::Step,
        "Step from P to P + 1, which adds the term c_(P+1) s^(2P+1).\n\
         Relations are between polynomials in P >= 1, with denominators cleared:",
    ),
];

/// The report, and whether every check holds.
pub fn report(json: bool) -> (String, bool) {
    let checks = induction::checks();
    let holds = checks.iter().all(Check::holds);
    let lines = if json {
        json_lines(&checks)
    } else {
        text_lines(&checks, holds)
    };
    (lines.join("\n") + "\n", holds)
}

fn text_lines(checks: &[Check], holds: bool) -> Vec<String> {
    let mut lines = vec![CLAIMS.to_owned()];
    for (stage, heading) in STAGES {
        lines.push(format!("\n{heading}"));
        for check in checks.iter().filter(|check| check.stage == stage) {
            lines.push(entry(
                if check.holds() { "checked" } else { "FAILED" },
                check.statement,
            ));
            if stage == Stage::Step || !check.holds() {
                lines.extend(
                    relations(check)
                        .iter()
                        .map(|relation| format!("{:15}{relation}", "")),
                );
            }
        }
    }
    lines.push("\nNot checked by this command:".to_owned());
    lines.extend(TRUSTED.map(|statement| entry("trusted", statement)));
    lines.push(String::new());
    lines.push(
        if holds {
            "Given what is trusted, the theorem holds for every P."
        } else {
            "The induction FAILS."
        }
        .to_owned(),
    );
    lines
}

fn entry(status: &str, statement: &str) -> String {
    let lines = super::page::fill(statement.split(' '), 68);
    format!("  {status:9}{}", lines.join(&format!("\n{:11}", "")))
}

fn json_lines(checks: &[Check]) -> Vec<String> {
    #[derive(Serialize)]
    struct Line {
        part: &'static str,
        statement: &'static str,
        relations: Vec<String>,
        /// Null for what is trusted.
        holds: Option<bool>,
    }
    let checked = checks.iter().map(|check| Line {
        part: if check.stage == Stage::Base {
            "base"
        } else {
            "step"
        },
        statement: check.statement,
        relations: relations(check),
        holds: Some(check.holds()),
    });
    let trusted = TRUSTED.map(|statement| Line {
        part: "trusted",
        statement,
        relations: Vec::new(),
        holds: None,
    });
    let serialise = |line| serde_json::to_string(&line).expect("strings serialise");
    checked.chain(trusted).map(serialise).collect()
}

fn relations(check: &Check) -> Vec<String> {
    let variable = if check.stage == Stage::Base { "s" } else { "P" };
    let write = |relation: &Relation| {
        let (left, sign, right) = match relation {
            Relation::Equal(left, _) if relation.holds() => {
                return format!("both sides are {}", falling(left, variable));
            }
            Relation::Equal(left, right) => (left, "is not", right),
            Relation::Greater(left, right) => (left, ">", right),
        };
        format!(
            "{} {sign} {}",
            falling(left, variable),
            falling(right, variable)
        )
    };
    check.relations.iter().map(write).collect()
}

/// A polynomial in `variable`, highest power first.
fn falling(polynomial: &Polynomial, variable: &str) -> String {
    let mut terms: Vec<_> = polynomial.terms().collect();
    terms.reverse();
    signed_terms(terms, variable, Notation::Text).join(" ")
}
