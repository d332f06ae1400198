//! Scratch memory that each thread keeps, since fresh pages cost as much as the arithmetic on them.

use std::cell::RefCell;

use super::lanes::{WIDTH, Words};

thread_local! {
    /// A stack, because a thread that waits for one product may take on part of another.
    static IDLE: RefCell<Vec<Vec<u64>>> = const { RefCell::new(Vec::new()) };
}

/// Lends `job` this many vectors, on cache lines of their own and holding anything.
pub fn with_vectors<R>(count: usize, job: impl FnOnce(&mut [Words]) -> R) -> R {
    let mut words = IDLE.with_borrow_mut(Vec::pop).unwrap_or_default();
    let needed = (count + 1) * WIDTH;
    if words.len() < needed {
        drop(words);
        // Pages cost nothing until they are touched, so a little to spare saves growing again.
        words = vec![0; needed + needed / 8];
        prefer_huge_pages(words.as_mut_ptr(), words.len());
    }
    let skipped = words.as_ptr().addr().wrapping_neg() % size_of::<Words>() / size_of::<u64>();
    let result = job(&mut words[skipped..].as_chunks_mut().0[..count]);
    IDLE.with_borrow_mut(|idle| idle.push(words));
    result
}

/// Gives this thread's scratch memory back to the system.
pub fn release() {
    IDLE.with_borrow_mut(Vec::clear);
}

/// Asks for 2 MB pages under `length` words that are about to be written. It is only a hint.
pub(super) fn prefer_huge_pages(start: *mut u64, length: usize) {
    const HUGE_PAGE: usize = 2 << 20;
    let first = start.addr().next_multiple_of(HUGE_PAGE);
    let bytes = (start.addr() + 8 * length).saturating_sub(first) / HUGE_PAGE * HUGE_PAGE;
    if bytes > 0 {
        #[cfg(target_os = "linux")]
        // SAFETY: this advice changes neither the contents nor the protection of any memory.
        unsafe {
            libc::madvise(start.with_addr(first).cast(), bytes, libc::MADV_HUGEPAGE);
        }
    }
}
