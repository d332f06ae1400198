//! Works in parallel, and hands the results over in order as they come.

use std::collections::VecDeque;
use std::sync::mpsc;

/// Each item with its result. Work runs ahead of the reader by a few items a thread, whose
/// `weight`s add up to at most `budget`; an item that is heavier than that runs alone.
pub fn map<Item, Output>(
    items: &[Item],
    weight: impl Fn(Item) -> u64,
    budget: u64,
    work: impl Fn(Item) -> Output + Copy + Send + 'static,
) -> impl Iterator<Item = (Item, Output)>
where
    Item: Copy + Send + 'static,
    Output: Send + 'static,
{
    let window = 8 * rayon::current_num_threads();
    let mut waiting = items.iter().copied().peekable();
    let mut started = VecDeque::new();
    let mut load = 0;
    std::iter::from_fn(move || {
        while let Some(item) = waiting.next_if(|&item| {
            started.is_empty() || (started.len() < window && load + weight(item) <= budget)
        }) {
            let (sender, receiver) = mpsc::channel();
            // The send fails only if the reader has left.
            rayon::spawn_fifo(move || drop(sender.send(work(item))));
            started.push_back((item, receiver));
            load += weight(item);
        }
        let (item, receiver) = started.pop_front()?;
        load -= weight(item);
        Some((item, receiver.recv().expect("rayon aborts if a job panics")))
    })
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
    use std::thread::sleep;
    use std::time::Duration;

    use super::map;

    #[test]
    fn results_keep_the_order_of_the_items_though_later_ones_end_first() {
        let work = |milliseconds| {
            sleep(Duration::from_millis(milliseconds));
            2 * milliseconds
        };
        let results: Vec<_> = map(&[30, 0, 10, 1], |_| 1, 100, work).collect();
        assert_eq!(results, [(30, 60), (0, 0), (10, 20), (1, 2)]);
    }

    #[test]
    fn items_that_would_pass_the_budget_together_run_apart() {
        static LOAD: AtomicU64 = AtomicU64::new(0);
        let work = |weight| {
            let load = LOAD.fetch_add(weight, SeqCst) + weight;
            sleep(Duration::from_millis(5));
            LOAD.fetch_sub(weight, SeqCst);
            load
        };
        let loads: Vec<_> = map(&[6, 6, 20, 7], |weight| weight, 10, work)
            .map(|(_, load)| load)
            .collect();
        assert_eq!(loads, [6, 6, 20, 7]);
    }
}
