//! One stretch of scratch memory for the long products of all threads.
//!
//! One product on all threads, shorter ones side by side and the spectra that they share take turns
//! on the same pages, so the peak is only that of the largest product.

use std::ops::Range;
use std::ptr::NonNull;
use std::sync::{Arc, Mutex, Weak};

use super::ifma::lanes::Words;
use super::workspace::Vectors;
use crate::support::units::Bits;

/// The scratch memory of the leading half of a complex product, over the length of one operand.
const LARGEST_JOB: u64 = 15;

/// The newest pool. Computations that overlap in time may borrow from each other's.
static OPEN: Mutex<Weak<Arena>> = Mutex::new(Weak::new());

pub struct Arena {
    memory: NonNull<[Words]>,
    /// In rising order, and disjoint.
    lent: Mutex<Vec<Range<usize>>>,
    _owner: Vectors,
}

// SAFETY: `memory` belongs to `_owner`, and is reached only through ranges that are lent to one job each.
unsafe impl Send for Arena {}
// SAFETY: as above.
unsafe impl Sync for Arena {}

impl Arena {
    /// Serves products of numbers up to this length, until it is dropped.
    pub fn open(length: Bits) -> Arc<Self> {
        let pool = Arc::new(Self::new(
            (LARGEST_JOB * length.0 / 8) as usize / size_of::<Words>(),
        ));
        if let Ok(mut open) = OPEN.lock() {
            *open = Arc::downgrade(&pool);
        }
        pool
    }

    fn new(count: usize) -> Self {
        let mut owner = Vectors::new(count);
        Self {
            memory: owner.as_mut_slice().into(),
            lent: Mutex::default(),
            _owner: owner,
        }
    }

    /// `count` vectors of the open pool, if there is one and it has room.
    pub(super) fn borrow(count: usize) -> Option<Loan> {
        let pool = OPEN.lock().ok()?.upgrade()?;
        pool.lend(count)
    }

    /// Takes the first gap, so that the pages at the far end stay untouched.
    fn lend(self: Arc<Self>, count: usize) -> Option<Loan> {
        let mut lent = self.lent.lock().ok()?;
        let starts = std::iter::once(0).chain(lent.iter().map(|range| range.end));
        let ends = (lent.iter().map(|range| range.start)).chain([self.memory.len()]);
        let (index, (start, _)) =
            (starts.zip(ends).enumerate()).find(|(_, (start, end))| end - start >= count)?;
        let range = start..start + count;
        lent.insert(index, range.clone());
        drop(lent);
        Some(Loan { pool: self, range })
    }
}

/// Vectors that hold anything at first.
pub(super) struct Loan {
    pool: Arc<Arena>,
    range: Range<usize>,
}

impl Loan {
    /// From the open pool, or else from a pool of its own.
    pub fn lasting(count: usize) -> Self {
        Arena::borrow(count).unwrap_or_else(|| Self {
            pool: Arc::new(Arena::new(count)),
            range: 0..count,
        })
    }

    pub fn as_slice(&self) -> &[Words] {
        // SAFETY: as for `as_mut_slice`.
        unsafe { self.memory().as_ref() }
    }

    pub fn as_mut_slice(&mut self) -> &mut [Words] {
        // SAFETY: the pool lives as long as this loan, and no other loan overlaps it.
        unsafe { self.memory().as_mut() }
    }

    fn memory(&self) -> NonNull<[Words]> {
        // SAFETY: the range lies in the pool.
        let start = unsafe { self.pool.memory.cast::<Words>().add(self.range.start) };
        NonNull::slice_from_raw_parts(start, self.range.len())
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        if let Ok(mut lent) = self.pool.lent.lock() {
            lent.retain(|range| *range != self.range);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loans_never_overlap_and_a_returned_one_is_lent_again() {
        let pool = Arc::new(Arena::new(100));
        let lend = |count| pool.clone().lend(count);
        let [first, second, third] = [30, 30, 30].map(|count| lend(count).unwrap());
        assert_eq!([&first.range, &third.range], [&(0..30), &(60..90)]);
        assert!(lend(11).is_none());
        drop(second);
        assert!(lend(31).is_none());
        let refill = [20, 10, 10].map(|count| lend(count).unwrap());
        assert_eq!(refill.each_ref().map(|loan| loan.range.start), [30, 50, 90]);
        assert!(lend(1).is_none());
    }
}
