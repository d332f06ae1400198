//! Which parts of a job run side by side, and which run one at a time, each on all threads.
//!
//! Side by side, threads seldom wait for each other, but each needs scratch memory of its own.

const WORTH_A_THREAD_BITS: u64 = 1 << 15;

/// The threads that share one job.
#[derive(Clone, Copy)]
pub struct ForkPolicy {
    side_by_side_bits: u64,
}

impl ForkPolicy {
    /// Below this, the scratch memory of a thread is too little to matter.
    pub const SMALL_BITS: u64 = 1 << 25;

    /// For a job that makes `bits` bits. The scratch memory of all threads stays in proportion to that.
    pub fn for_job(bits: u64) -> Self {
        let share = bits / (2 * rayon::current_num_threads() as u64);
        Self {
            side_by_side_bits: (share + share / 4).max(Self::SMALL_BITS),
        }
    }

    /// Runs two parts that make `bits` bits between them.
    pub fn both<A: Send, B: Send>(
        self,
        bits: u64,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        if (WORTH_A_THREAD_BITS..self.side_by_side_bits).contains(&bits) {
            rayon::join(first, second)
        } else {
            (first(), second())
        }
    }
}
