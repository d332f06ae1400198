//! The result of a computation.

use std::fmt;

use super::confirm::Confirmation;
use crate::arith::ArithmeticPath;
use crate::support::units::{Base, Terms};

/// Proved digits of pi, and how they were made. It displays as `3.14159`, or `11.00100`.
#[derive(Clone, Debug)]
pub struct Digits {
    pub(super) fraction: String,
    pub(super) base: Base,
    pub(super) terms: Terms,
    pub(super) is_compiled: bool,
    pub(super) steps: u32,
    pub(super) confirmation: Option<Confirmation>,
    pub(super) is_resumed: bool,
    pub(super) path: ArithmeticPath,
    pub(super) threads: usize,
}

impl Digits {
    /// The digits after the point.
    pub fn fraction(&self) -> &str {
        &self.fraction
    }

    /// The digits after the point, without a copy.
    pub fn into_fraction(self) -> String {
        self.fraction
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

    /// Whether the checks of [`Calculator::confirm`](crate::Calculator::confirm) ran and passed.
    pub fn is_confirmed(&self) -> bool {
        self.confirmation.is_some()
    }

    /// Whether the computation went on from a checkpoint.
    pub fn is_resumed(&self) -> bool {
        self.is_resumed
    }

    /// The instructions that the big products ran on.
    pub fn arithmetic(&self) -> ArithmeticPath {
        self.path
    }

    /// The threads that shared the work.
    pub fn threads(&self) -> usize {
        self.threads
    }
}

impl fmt::Display for Digits {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.fraction() {
            "" => formatter.write_str(self.base.three()),
            fraction => write!(formatter, "{}.{fraction}", self.base.three()),
        }
    }
}
