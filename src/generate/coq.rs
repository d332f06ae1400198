//! A plan as a function on the reals, with a lemma for Coq to check.

use askama::Template;

use super::statement::Statement;
use crate::kernel::plan::{Operation, ProvedPlan, Variable};

#[derive(Template)]
#[template(path = "kernel.v.txt", escape = "none")]
struct Kernel {
    origin: String,
    statement: Statement,
    bindings: Vec<(Variable, String)>,
}

pub fn kernel(origin: String, proved: &ProvedPlan) -> String {
    let instructions = proved.plan().instructions.iter();
    let file = Kernel {
        origin,
        statement: Statement::new(proved),
        bindings: instructions
            .map(|instruction| (instruction.target, expression(&instruction.operation)))
            .collect(),
    };
    file.to_string()
}

fn expression(operation: &Operation) -> String {
    match operation {
        Operation::Square(a) => format!("{a} * {a}"),
        Operation::Product(a, b) => format!("{a} * {b}"),
        Operation::WeightedSum { terms, divisor } => {
            let terms: Vec<_> = terms
                .iter()
                .map(|(weight, a)| format!("{weight} * {a}"))
                .collect();
            format!("({}) / {divisor}", terms.join(" + "))
        }
    }
}
