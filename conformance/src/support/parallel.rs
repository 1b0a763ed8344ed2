//! Work on several threads, with results in input order. Unlike a work-stealing pool, each thread keeps one state
//! throughout, which for us may be a whole process.

use std::{
    collections::BTreeMap,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

pub fn default_jobs() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Runs `work` on each item with one thread a state, and gives `sink` the results in order until it returns false.
pub fn in_order<S: Send, I, R: Send>(
    states: &mut [S],
    items: impl Iterator<Item = I> + Send,
    work: impl Fn(&mut S, I) -> R + Sync,
    sink: impl FnMut(R) -> bool + Send,
) {
    let items = Mutex::new(items.enumerate());
    let stopped = AtomicBool::new(false);
    // The number of the result that is due, those that came early, and the sink.
    let results = Mutex::new((0, BTreeMap::new(), sink));
    let next_item =
        || if stopped.load(Relaxed) { None } else { items.lock().unwrap_or_else(PoisonError::into_inner).next() };
    let worker = |state: &mut S| {
        while let Some((index, item)) = next_item() {
            let result = work(state, item);
            let (next, waiting, sink) = &mut *results.lock().unwrap_or_else(PoisonError::into_inner);
            waiting.insert(index, result);
            while !stopped.load(Relaxed) {
                let Some(result) = waiting.remove(next) else { break };
                stopped.store(!sink(result), Relaxed);
                *next += 1;
            }
        }
    };
    std::thread::scope(|scope| {
        let Some((first, others)) = states.split_first_mut() else { return };
        for state in others {
            scope.spawn(|| worker(state));
        }
        worker(first);
    });
}
