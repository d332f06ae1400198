//! Why there are no digits.

use std::fmt::Display;

use super::Calculator;
use crate::arith::ArithmeticPathError;
use crate::kernel::KernelError;
use crate::support::memory::MemoryError;
use crate::support::units::Places;

/// Why [`Calculator::compute`] gave no digits.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ComputeError {
    /// The count is above [`Calculator::max_places`].
    #[error("the count is too large; in this base it can be at most {}", limit.0)]
    #[non_exhaustive]
    TooManyPlaces {
        /// The largest count.
        limit: Places,
    },
    /// The threads are more than [`Calculator::MAX_THREADS`].
    #[error("there can be at most {} threads", Calculator::MAX_THREADS)]
    TooManyThreads,
    /// Never returned: a computation runs on those threads that the system starts.
    #[error("cannot start the threads ({0}); ask for fewer")]
    Threads(std::io::Error),
    /// There is no kernel for this P.
    #[error(transparent)]
    Kernel(#[from] KernelError),
    /// The computation would not fit in memory.
    #[error(transparent)]
    Memory(#[from] MemoryError),
    /// `PIFIX_ARITH` names no path of this processor.
    #[error(transparent)]
    Arithmetic(#[from] ArithmeticPathError),
    /// A check of the result failed, which points to faulty hardware.
    #[error("{cause}")]
    #[non_exhaustive]
    Fault {
        /// The check that failed.
        cause: String,
    },
}

impl ComputeError {
    pub(super) fn fault(cause: impl Display) -> Self {
        Self::Fault {
            cause: cause.to_string(),
        }
    }
}
