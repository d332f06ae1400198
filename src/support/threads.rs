//! The threads of a computation, started once it is known to fit in memory with them.

use std::num::NonZeroUsize;
use std::{io, thread};

use rayon::ThreadPoolBuilder;

use super::{Calculator, ComputeError};
use crate::arith::workspace;
use crate::support::memory::{self, Bytes, MemoryError};
use crate::support::units::Bits;

/// With less precision to itself than this, a thread costs more to start than it saves.
const BITS_FOR_A_THREAD: u64 = 1 << 15;

/// The memory that a computation needs on so many threads.
type Peak<'a> = &'a dyn Fn(usize) -> Bytes;

/// The threads that a computation is to run on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Threads {
    /// `None` is as many as help.
    pub count: Option<NonZeroUsize>,
    /// Whether the caller works as one of them, where it would otherwise wait. They then become
    /// rayon's global pool, and the allocator is tuned, so only the owner of the process may ask for
    /// this, and only once.
    pub include_caller: bool,
}

impl Threads {
    /// Runs `work` in a rayon pool. On a pool of n threads it needs `peak(n)` memory.
    pub fn run<T: Send>(
        self,
        precision: Bits,
        peak: Peak<'_>,
        work: impl FnOnce() -> T + Send,
    ) -> Result<T, ComputeError> {
        let count = match self.count.map(NonZeroUsize::get) {
            Some(count) if count > Calculator::MAX_THREADS => {
                return Err(ComputeError::TooManyThreads);
            }
            Some(count) => self.require_memory(count, peak).map(|()| count)?,
            None if rayon::current_thread_index().is_some() => {
                memory::require(peak(rayon::current_num_threads()), 0)?;
                return Ok(work());
            }
            None => self.most_that_fit(helpful(precision), peak)?,
        };
        let pool = ThreadPoolBuilder::new().num_threads(count);
        let result = if self.include_caller {
            workspace::keep_freed_memory();
            pool.use_current_thread().build_global().map(|()| work())
        } else {
            pool.build().map(|pool| pool.install(work))
        };
        result.map_err(|error| ComputeError::Threads(io::Error::other(error)))
    }

    /// Each thread takes memory and address space, so fewer may fit where all do not.
    fn most_that_fit(self, count: usize, peak: Peak<'_>) -> Result<usize, MemoryError> {
        match self.require_memory(count, peak) {
            Err(_) if count > 1 => self.most_that_fit(count / 2, peak),
            verdict => verdict.map(|()| count),
        }
    }

    fn require_memory(self, count: usize, peak: Peak<'_>) -> Result<(), MemoryError> {
        memory::require(peak(count), count - usize::from(self.include_caller))
    }
}

fn helpful(precision: Bits) -> usize {
    match (precision.0 / BITS_FOR_A_THREAD) as usize {
        0 => 1,
        more => thread::available_parallelism()
            .map_or(1, NonZeroUsize::get)
            .min(1 + more)
            .min(Calculator::MAX_THREADS),
    }
}
