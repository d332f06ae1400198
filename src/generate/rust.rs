//! A plan as Rust, laid out as rustfmt would lay it out.

use askama::Template;

use super::statement::Statement;
use crate::kernel::plan::{Instruction, Operation, Plan, ProvedPlan, Variable};

/// rustfmt's `array_width`: the longest list that stays on one line.
const ARRAY_WIDTH: usize = 60;

/// What a kernel needs in order to run on `rug::Float`.
const SUPPORT: [&str; 2] = [
    include_str!("../kernel/arithmetic.rs"),
    include_str!("../kernel/float.rs"),
];

#[derive(Template)]
#[template(path = "kernel.rs.txt", escape = "none")]
struct Kernel {
    origin: String,
    statement: Statement,
    lines: Vec<Line>,
    support: [String; 2],
}

#[derive(Template)]
#[template(path = "bare_kernel.rs.txt", escape = "none")]
struct BareKernel {
    origin: String,
    statement: Statement,
    lines: Vec<Line>,
}

/// A file that needs only rug.
pub fn kernel(origin: String, proved: &ProvedPlan) -> String {
    let file = Kernel {
        origin,
        statement: Statement::new(proved),
        lines: lines(proved.plan()),
        support: SUPPORT.map(items),
    };
    file.to_string()
}

/// A file that takes the trait from its parent module.
pub fn bare_kernel(origin: String, proved: &ProvedPlan) -> String {
    let file = BareKernel {
        origin,
        statement: Statement::new(proved),
        lines: lines(proved.plan()),
    };
    file.to_string()
}

/// A module without what ties it to its place: its own doc comment, and imports from its parent.
fn items(module: &str) -> String {
    let is_preamble =
        |line: &&str| line.is_empty() || line.starts_with("//!") || line.starts_with("use super::");
    let lines: Vec<&str> = module.lines().skip_while(is_preamble).collect();
    lines.join("\n")
}

/// A statement or a comment in the body of `series`.
enum Line {
    Blank,
    /// Introduces the terms between two powers of s.
    Block {
        lowest: u32,
        highest: u32,
    },
    TermsInARow(Vec<String>),
    TermsInAColumn(Vec<String>),
    Define {
        name: String,
        call: String,
    },
    Start(String),
    Update(String),
    Release(String),
    Return(String),
}

fn lines(plan: &Plan) -> Vec<Line> {
    let mut lines = Vec::new();
    // The sums of a block share one damping: the power of s that the block is multiplied by.
    let mut block = None;
    for (index, (instruction, releases)) in plan.instructions_with_releases().enumerate() {
        let starts_the_sum = block.is_none();
        if let Operation::WeightedSum { terms, .. } = &instruction.operation {
            if block.replace(instruction.damping) != Some(instruction.damping) {
                lines.extend((index > 0).then_some(Line::Blank));
                lines.push(block_comment(instruction.damping.0, terms));
            }
            lines.push(array(terms));
        }
        let call = call(instruction);
        lines.push(match instruction.target {
            _ if index + 1 == plan.instructions.len() => Line::Return(call),
            Variable::Sum if starts_the_sum => Line::Start(call),
            Variable::Sum => Line::Update(call),
            power => Line::Define {
                name: power.to_string(),
                call,
            },
        });
        lines.extend(
            releases
                .iter()
                .map(|power| Line::Release(power.to_string())),
        );
    }
    lines
}

/// `terms` are those of the block's first sum, which has its highest power.
fn block_comment(damping: u32, terms: &[(u64, Variable)]) -> Line {
    let powers = terms.iter().filter_map(|term| match term.1 {
        Variable::Power(exponent) => Some(exponent),
        Variable::Sine | Variable::Sum => None,
    });
    let (lowest, highest) = powers
        .max()
        .map_or((1, 1), |top| (damping + 2, damping + top));
    Line::Block { lowest, highest }
}

fn array(terms: &[(u64, Variable)]) -> Line {
    let entry =
        |&(weight, value): &(u64, Variable)| format!("({}, {})", literal(weight), borrowed(value));
    let entries: Vec<String> = terms.iter().map(entry).collect();
    if entries.join(", ").len() <= ARRAY_WIDTH {
        Line::TermsInARow(entries)
    } else {
        Line::TermsInAColumn(entries)
    }
}

fn call(instruction: &Instruction) -> String {
    let damping = format!("Damping({})", instruction.damping.0);
    match instruction.operation {
        Operation::Square(a) => format!("square({}, {damping})", borrowed(a)),
        Operation::Product(a, b) => format!("product({}, {}, {damping})", borrowed(a), borrowed(b)),
        Operation::WeightedSum { divisor, .. } => {
            format!("weighted_sum(&terms, {}, {damping})", literal(divisor))
        }
    }
}

fn borrowed(variable: Variable) -> String {
    match variable {
        Variable::Sine => variable.to_string(),
        _ => format!("&{variable}"),
    }
}

/// Groups the digits of a long number in threes.
fn literal(number: u64) -> String {
    let mut digits = number.to_string();
    if digits.len() > 5 {
        for place in (1..digits.len() - 2).rev().step_by(3) {
            digits.insert(place, '_');
        }
    }
    digits
}
