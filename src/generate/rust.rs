//! What the Rust templates need in order to lay a kernel out as rustfmt would.

use super::listing::literal;
use crate::kernel::plan::Variable;

/// rustfmt's `array_width`: the longest list that stays on one line.
const ARRAY_WIDTH: usize = 60;

/// The modules that run a kernel on `rug::Float`, without what ties each to its place: its own doc
/// comment, and imports from its parent.
pub fn support() -> [String; 2] {
    let is_preamble =
        |line: &&str| line.is_empty() || line.starts_with("//!") || line.starts_with("use super::");
    let modules = [
        include_str!("../kernel/arithmetic.rs"),
        include_str!("../kernel/float.rs"),
    ];
    modules.map(|module| Vec::from_iter(module.lines().skip_while(is_preamble)).join("\n"))
}

pub fn array(terms: &[(u64, Variable)]) -> String {
    let entry = |(weight, value): &_| format!("({}, {})", literal(weight), borrowed(value));
    let entries: Vec<String> = terms.iter().map(entry).collect();
    match entries.join(", ") {
        row if row.len() <= ARRAY_WIDTH => format!("[{row}]"),
        _ => format!("[\n        {},\n    ]", entries.join(",\n        ")),
    }
}

pub fn borrowed(variable: &Variable) -> String {
    match variable {
        Variable::Sine => variable.to_string(),
        _ => format!("&{variable}"),
    }
}
