//! `--all`: the induction on P, with what is checked kept apart from what is trusted.

use serde::Serialize;

use super::formula;
use crate::cli::document::{Document, Notation, plain};
use crate::prove::Polynomial;
use crate::prove::induction::{self, CLAIMS, Check, FROM_ANALYSIS, Relation, Stage, TRUSTED};

const DEFINITIONS: &str = r"Let $s = \sin(x)$, $c = \cos(x)$ and $S(x) = x + c_1 s + c_2 s^3 + \dots + c_P s^{2P-1}$, where $c_1 = 1$ and $c_{k+1} = c_k (2k-1)^2 / (2k (2k+1))$.";
const CONCLUSION: &str = r"Given what is trusted, the theorem holds for every $P$. That is claims 1 to 3. Claim 4, convergence from every start in $(0, 2 \pi)$, and claim 5, the error bound, are not shown here. The Coq proof has them.";

const STAGES: [(Stage, &str, &str); 2] = [
    (Stage::Base, "Base case", "For $P = 1$, $S = x + s$."),
    (
        Stage::Step,
        "Step",
        r"From $P$ to $P + 1$, $S$ gains the term $c_{P+1} s^{2P+1}$. Relations are between polynomials in $P \ge 1$, with denominators cleared.",
    ),
];

/// The report, and whether every check holds.
pub fn report(page: Document, json: bool) -> (String, bool) {
    let checks = induction::checks();
    let holds = checks.iter().all(Check::holds);
    if json {
        (json_lines(&checks).join("\n") + "\n", holds)
    } else {
        (write(page, &checks, holds), holds)
    }
}

fn write(mut page: Document, checks: &[Check], holds: bool) -> String {
    page.heading(1, "The theorem for every $P$");
    page.prose(DEFINITIONS);
    page.labelled(CLAIMS.map(|(name, claim)| (name, claim.to_owned())));
    let notation = page.notation();
    let entries = |check: &Check| {
        let status = if check.holds() { "checked" } else { "FAILED" };
        let mut entries = vec![(status, check.statement.to_owned())];
        if check.stage == Stage::Step || !check.holds() {
            entries.extend(
                relations(check, notation)
                    .into_iter()
                    .map(|text| ("", text)),
            );
        }
        entries
    };
    for (stage, heading, introduction) in STAGES {
        page.heading(2, heading);
        page.prose(introduction);
        page.labelled((checks.iter().filter(|check| check.stage == stage)).flat_map(entries));
    }
    for (heading, statements) in [
        ("Not checked", &TRUSTED[..]),
        ("Taken from analysis", &FROM_ANALYSIS),
    ] {
        page.heading(2, heading);
        page.labelled(statements.iter().map(|&text| ("trusted", text.to_owned())));
    }
    page.heading(2, "Result");
    page.prose(if holds {
        CONCLUSION
    } else {
        "The induction FAILS."
    });
    page.finish()
}

fn json_lines(checks: &[Check]) -> Vec<String> {
    #[derive(Serialize)]
    struct Line {
        part: &'static str,
        statement: String,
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
        statement: plain(check.statement),
        relations: relations(check, Notation::Text)
            .iter()
            .map(|text| plain(text))
            .collect(),
        holds: Some(check.holds()),
    });
    let trusted = TRUSTED.iter().chain(&FROM_ANALYSIS).map(|statement| Line {
        part: "trusted",
        statement: plain(statement),
        relations: Vec::new(),
        holds: None,
    });
    let serialise = |line| serde_json::to_string(&line).expect("strings serialise");
    checked.chain(trusted).map(serialise).collect()
}

fn relations(check: &Check, notation: Notation) -> Vec<String> {
    let variable = if check.stage == Stage::Base { "s" } else { "P" };
    let falling = |polynomial: &Polynomial| {
        let terms: Vec<_> = polynomial.terms().collect();
        formula::sum(terms.into_iter().rev(), variable, notation).join(" ")
    };
    let write = |relation: &Relation| match relation {
        Relation::Equal(left, _) if relation.holds() => {
            format!("both sides are ${}$", falling(left))
        }
        Relation::Equal(left, right) => format!("${}$ is not ${}$", falling(left), falling(right)),
        Relation::Greater(left, right) => format!("${} > {}$", falling(left), falling(right)),
    };
    check.relations.iter().map(write).collect()
}
