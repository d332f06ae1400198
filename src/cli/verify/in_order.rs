//! Works in parallel, and hands the results over in order as they come.

use std::collections::BTreeMap;
use std::sync::Mutex;

use rayon::iter::{ParallelBridge, ParallelIterator};

/// Gives `take` the result for each item, until it fails. Whichever thread ends the item that is due
/// calls it, so none waits for another's work and one thread is enough.
pub fn try_for_each<Item: Sync, Output: Send, Error: Send>(
    items: &[Item],
    work: impl Fn(&Item) -> Output + Sync,
    take: impl FnMut(Output) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let shared = Mutex::new((0, BTreeMap::new(), take));
    (items.iter().enumerate().par_bridge()).try_for_each(|(index, item)| {
        let output = work(item);
        let (due, early, take) = &mut *shared.lock().expect("`take` does not panic");
        early.insert(index, output);
        while let Some(output) = early.remove(due) {
            take(output)?;
            *due += 1;
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use std::thread::sleep;
    use std::time::Duration;

    use super::try_for_each;

    #[test]
    fn results_keep_the_order_of_the_items_though_later_ones_end_first() {
        let work = |&milliseconds: &u64| {
            sleep(Duration::from_millis(milliseconds));
            2 * milliseconds
        };
        let mut taken = Vec::new();
        let take = |result| {
            taken.push(result);
            if result == 2 { Err("enough") } else { Ok(()) }
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build();
        let end = (pool.unwrap()).install(|| try_for_each(&[30, 0, 10, 1, 5], work, take));
        assert_eq!((taken, end), (vec![60, 0, 20, 2], Err("enough")));
    }
}
