//! Works in parallel, and hands the results over in order as they come.

use std::collections::VecDeque;
use std::sync::mpsc;

use rayon::ThreadPool;

/// Each item with its result. Work runs ahead of the reader by a few items a thread.
pub fn map<Item, Output>(
    items: &[Item],
    pool: &ThreadPool,
    work: impl Fn(Item) -> Output + Copy + Send + 'static,
) -> impl Iterator<Item = (Item, Output)>
where
    Item: Copy + Send + 'static,
    Output: Send + 'static,
{
    let window = 8 * pool.current_num_threads();
    let mut waiting = items.iter().copied();
    let mut started = VecDeque::new();
    std::iter::from_fn(move || {
        for item in waiting.by_ref().take(window - started.len()) {
            let (sender, receiver) = mpsc::channel();
            // The send fails only if the reader has left.
            pool.spawn_fifo(move || drop(sender.send(work(item))));
            started.push_back((item, receiver));
        }
        let (item, receiver) = started.pop_front()?;
        Some((item, receiver.recv().expect("rayon aborts if a job panics")))
    })
}

#[cfg(test)]
mod tests {
    use std::thread::sleep;
    use std::time::Duration;

    use super::map;

    #[test]
    fn results_keep_the_order_of_the_items_though_later_ones_end_first() {
        let work = |milliseconds| {
            sleep(Duration::from_millis(milliseconds));
            2 * milliseconds
        };
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(2)
            .build()
            .unwrap();
        let results: Vec<_> = map(&[30, 0, 10, 1], &pool, work).collect();
        assert_eq!(results, [(30, 60), (0, 0), (10, 20), (1, 2)]);
    }
}
