//! The threads of a computation, started once it is known to fit in memory with them.

use std::num::NonZeroUsize;
use std::{io, thread};

use rayon::ThreadPoolBuilder;

use super::{Calculator, ComputeError};
use crate::memory::{self, Bytes, MemoryError};
use crate::units::Bits;

/// With less precision to itself than this, a thread costs more to start than it saves.
const BITS_FOR_A_THREAD: u64 = 1 << 15;

/// Runs `work`, which needs `peak` memory, in a rayon pool.
pub fn run<T: Send>(
    asked: Option<NonZeroUsize>,
    precision: Bits,
    peak: Bytes,
    work: impl FnOnce() -> T + Send,
) -> Result<T, ComputeError> {
    let threads = match asked.map(NonZeroUsize::get) {
        Some(threads) if threads > Calculator::MAX_THREADS => {
            return Err(ComputeError::TooManyThreads);
        }
        Some(threads) => memory::require(peak, threads).map(|()| threads)?,
        None if rayon::current_thread_index().is_some() => {
            memory::require(peak, 0)?;
            return Ok(work());
        }
        None => most_that_fit(helpful(precision), peak)?,
    };
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    Ok(pool
        .map_err(|error| ComputeError::Threads(io::Error::other(error)))?
        .install(work))
}

fn helpful(precision: Bits) -> usize {
    match (precision.0 / BITS_FOR_A_THREAD) as usize {
        0 => 1,
        more => thread::available_parallelism()
            .map_or(1, NonZeroUsize::get)
            .min(1 + more),
    }
}

/// Under `ulimit -v` each thread takes address space, so fewer may fit where all do not.
fn most_that_fit(threads: usize, peak: Bytes) -> Result<usize, MemoryError> {
    match memory::require(peak, threads) {
        Err(_) if threads > 1 => most_that_fit(threads / 2, peak),
        verdict => verdict.map(|()| threads),
    }
}
