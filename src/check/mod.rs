//! Digit files as people keep them: writing a layout, reading one, and judging what was read.

mod comparison;
mod line;
mod positions;
mod reader;
mod skipped;

pub use comparison::{Comparison, Verdict};
pub use reader::{CopyOfPi, OPENING_LENGTH, Openings, Reading, read};

#[cfg(test)]
mod tests;
