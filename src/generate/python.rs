//! What the Python template needs in order to lay a kernel out as `ruff format` would.

use super::listing::{Line, Role, literal};
use crate::kernel::plan::{Operation, Variable};

const LINE_LENGTH: usize = 88;

/// A line of the body of `series`, after its indentation.
pub fn statement(line: &Line) -> String {
    let start = match line.role {
        Role::Return => "return".to_owned(),
        _ => format!("{} =", name(&line.target)),
    };
    match &line.operation {
        Operation::Square(a) => format!("{start} {0} * {0}", name(a)),
        Operation::Product(a, b) => format!("{start} {} * {}", name(a), name(b)),
        Operation::WeightedSum { terms, divisor } => weighted_sum(&start, terms, *divisor),
    }
}

fn weighted_sum(start: &str, terms: &[(u64, Variable)], divisor: u64) -> String {
    let term = |(weight, value): &(u64, Variable)| match weight {
        1 => name(value),
        _ => format!("{} * {}", literal(weight), name(value)),
    };
    let terms: Vec<String> = terms.iter().map(term).collect();
    let row = terms.join(" + ");
    let end = if divisor == 1 {
        String::new()
    } else {
        format!(" / {}", literal(&divisor))
    };
    let whole = if divisor == 1 || terms.len() == 1 {
        format!("{start} {row}{end}")
    } else {
        format!("{start} ({row}){end}")
    };
    if 4 + whole.len() <= LINE_LENGTH {
        whole
    } else if 8 + row.len() <= LINE_LENGTH {
        format!("{start} (\n        {row}\n    ){end}")
    } else {
        format!(
            "{start} (\n        {}\n    ){end}",
            terms.join("\n        + ")
        )
    }
}

/// `sum` is one of Python's own functions.
pub fn name(variable: &Variable) -> String {
    match variable {
        Variable::Sum => "total".to_owned(),
        _ => variable.to_string(),
    }
}
