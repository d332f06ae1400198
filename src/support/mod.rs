//! What every job needs, and none owns: units, reading numbers, memory limits, replacing a file.

pub mod count;
pub mod memory;
pub mod number;
#[cfg(feature = "cli")]
pub mod replacement;
#[cfg(feature = "cli")]
pub mod term_list;
#[cfg(feature = "cli")]
pub mod text;
pub mod units;
