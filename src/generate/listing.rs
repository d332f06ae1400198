//! The instructions of a plan, with what every language needs to print them.

use crate::kernel::plan::{Operation, Plan, Variable};

/// One instruction.
pub struct Line {
    /// A comment, where a block of terms starts.
    pub heading: Option<String>,
    pub role: Role,
    pub target: Variable,
    pub operation: Operation,
    pub damping: u32,
    /// The powers that no later line reads.
    pub releases: Vec<Variable>,
}

/// What becomes of the value of a line.
pub enum Role {
    Power,
    FirstSum,
    NextSum,
    Return,
}

pub fn listing(plan: &Plan) -> Vec<Line> {
    let mut lines = Vec::new();
    // The sums of a block share one damping: the power of s that the block is multiplied by.
    let mut block = None;
    for (instruction, releases) in plan.instructions_with_releases() {
        let role = match instruction.target {
            _ if lines.len() + 1 == plan.instructions.len() => Role::Return,
            Variable::Sum if block.is_none() => Role::FirstSum,
            Variable::Sum => Role::NextSum,
            _ => Role::Power,
        };
        let damping = instruction.damping.0;
        let heading = match &instruction.operation {
            Operation::WeightedSum { terms, .. } if block.replace(damping) != Some(damping) => {
                Some(heading(damping, terms))
            }
            _ => None,
        };
        lines.push(Line {
            heading,
            role,
            target: instruction.target,
            operation: instruction.operation.clone(),
            damping,
            releases,
        });
    }
    lines
}

/// `terms` are those of the block's first sum, which has its highest power.
fn heading(damping: u32, terms: &[(u64, Variable)]) -> String {
    let powers = terms.iter().filter_map(|term| match term.1 {
        Variable::Power(exponent) => Some(exponent),
        Variable::Sine | Variable::Sum => None,
    });
    match powers.max() {
        None => "The first term, s itself.".to_owned(),
        Some(2) => format!("The term in s^{}.", damping + 2),
        Some(top) => format!("The terms in s^{} to s^{}.", damping + 2, damping + top),
    }
}

/// Groups the digits of a long number in threes, as Rust and Python allow.
pub fn literal(number: &u64) -> String {
    let mut digits = number.to_string();
    if digits.len() > 5 {
        for place in (1..digits.len() - 2).rev().step_by(3) {
            digits.insert(place, '_');
        }
    }
    digits
}
