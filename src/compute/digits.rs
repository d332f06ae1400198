//! The result of a computation.

use std::fmt;

use crate::arith::Path;
use crate::digits::radix::Expansion;
use crate::units::Terms;

/// Proved digits of pi, and how they were made. It displays as `3.14159`.
#[derive(Debug)]
pub struct Digits {
    pub(super) expansion: Expansion,
    pub(super) terms: Terms,
    pub(super) is_compiled: bool,
    pub(super) steps: u32,
    pub(super) path: Path,
    pub(super) threads: usize,
}

impl Digits {
    /// The digits after the point, in ASCII.
    pub fn fraction(&self) -> &[u8] {
        &self.expansion.fraction
    }

    /// The digits after the point, in ASCII, without a copy.
    pub fn into_fraction(self) -> Vec<u8> {
        self.expansion.fraction
    }

    /// The P of the iteration.
    pub fn terms(&self) -> Terms {
        self.terms
    }

    /// Whether the kernel for that P was compiled in rather than interpreted.
    pub fn is_compiled(&self) -> bool {
        self.is_compiled
    }

    /// The steps of the iteration from the paper's start value.
    pub fn steps(&self) -> u32 {
        self.steps
    }

    /// The instructions that the big products ran on.
    pub fn arithmetic(&self) -> Path {
        self.path
    }

    /// The threads that shared the work.
    pub fn threads(&self) -> usize {
        self.threads
    }
}

impl fmt::Display for Digits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.expansion.whole)?;
        match self.fraction() {
            [] => Ok(()),
            fraction => write!(formatter, ".{}", String::from_utf8_lossy(fraction)),
        }
    }
}
