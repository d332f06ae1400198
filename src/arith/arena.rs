//! One stretch of scratch memory for the long products of all threads.
//!
//! One product on all threads, shorter ones side by side and the spectra that they share take turns
//! on the same pages, so the peak is only that of the largest product.

use std::ops::Range;
use std::ptr::NonNull;
use std::sync::{Arc, Mutex, Weak};

use super::workspace::{Lines, Words};
use crate::support::units::Bits;

/// Shorter numbers make do with the scratch memory that each thread keeps.
const WORTH_AN_ARENA: Bits = Bits(1 << 19);

/// Room for short products, which take more for their length.
const SPARE_BYTES: u64 = 16 << 20;

/// The newest arena. Computations that overlap in time may borrow from each other's.
static OPEN: Mutex<Weak<Arena>> = Mutex::new(Weak::new());

pub struct Arena {
    memory: NonNull<[Words]>,
    /// In rising order, and disjoint.
    lent: Mutex<Vec<Range<usize>>>,
    _owner: Lines,
}

// SAFETY: `memory` belongs to `_owner`, and is reached only through ranges that are lent to one job each.
unsafe impl Send for Arena {}
// SAFETY: as above.
unsafe impl Sync for Arena {}

impl Arena {
    /// Has room for so many `numbers` of this `length`, and serves until it is dropped. Only the pages
    /// that are used cost memory. What does not fit is served elsewhere.
    pub fn open(length: Bits, numbers: u64) -> Option<Arc<Self>> {
        let bytes = numbers * length.0 / 8 + SPARE_BYTES.min(4 * length.0);
        let count = bytes as usize / size_of::<Words>();
        let arena = (length >= WORTH_AN_ARENA).then(|| Arc::new(Self::new(count)))?;
        *OPEN.lock().ok()? = Arc::downgrade(&arena);
        Some(arena)
    }

    fn new(count: usize) -> Self {
        let mut owner = Lines::new(count);
        Self {
            memory: owner.as_mut_slice().into(),
            lent: Mutex::default(),
            _owner: owner,
        }
    }

    /// `count` vectors of the open arena, if there is one and it has room.
    pub(super) fn borrow(count: usize) -> Option<Loan> {
        let arena = OPEN.lock().ok()?.upgrade()?;
        arena.lend(count)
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
        Some(Loan { arena: self, range })
    }
}

/// Vectors that hold anything at first.
pub(super) struct Loan {
    arena: Arc<Arena>,
    range: Range<usize>,
}

impl Loan {
    /// From the open arena, or else from an arena of its own.
    pub fn lasting(count: usize) -> Self {
        Arena::borrow(count).unwrap_or_else(|| Self {
            arena: Arc::new(Arena::new(count)),
            range: 0..count,
        })
    }

    pub fn as_slice(&self) -> &[Words] {
        // SAFETY: as for `as_mut_slice`.
        unsafe { self.memory().as_ref() }
    }

    pub fn as_mut_slice(&mut self) -> &mut [Words] {
        // SAFETY: the arena lives as long as this loan, and no other loan overlaps it.
        unsafe { self.memory().as_mut() }
    }

    fn memory(&self) -> NonNull<[Words]> {
        // SAFETY: the range lies in the arena.
        let start = unsafe { self.arena.memory.cast::<Words>().add(self.range.start) };
        NonNull::slice_from_raw_parts(start, self.range.len())
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        if let Ok(mut lent) = self.arena.lent.lock() {
            lent.retain(|range| *range != self.range);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loans_never_overlap_and_a_returned_one_is_lent_again() {
        let arena = Arc::new(Arena::new(100));
        let lend = |count| arena.clone().lend(count);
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
