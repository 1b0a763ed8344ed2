//! Work on several threads, with results in input order. Unlike a work-stealing pool, each thread keeps one state
//! throughout, which for us may be a whole process.

use std::{
    collections::BTreeMap,
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc,
    },
};

/// A thread that panicked is reported where it is joined, and must not take the others with it.
pub fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For work that may block for good, such as reading a pipe. Whoever waits for the result can give up.
pub fn in_background<R: Send + 'static>(work: impl FnOnce() -> R + Send + 'static) -> mpsc::Receiver<R> {
    let (send, result) = mpsc::channel();
    std::thread::spawn(move || send.send(work()));
    result
}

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
    let each = |state: &mut S, batch: Vec<I>, deliver: Deliver<R>| {
        for item in batch {
            deliver(work(state, item));
        }
    };
    in_batches(states, items, 1, each, sink);
}

/// Takes the result of a batch's next item, and says whether more are wanted.
pub type Deliver<'a, R> = &'a mut dyn FnMut(R) -> bool;

/// Like [`in_order`], but `work` gets up to `size` items at once. It delivers a result for each, until it is told to stop.
pub fn in_batches<S: Send, I, R: Send>(
    states: &mut [S],
    items: impl Iterator<Item = I> + Send,
    size: usize,
    work: impl Fn(&mut S, Vec<I>, Deliver<R>) + Sync,
    sink: impl FnMut(R) -> bool + Send,
) {
    let items = Mutex::new(items.enumerate());
    let stopped = AtomicBool::new(false);
    // The number of the result that is due, those that came early, and the sink.
    let results = Mutex::new((0, BTreeMap::new(), sink));
    let deliver = |index: usize, result: R| {
        let (due, early, sink) = &mut *lock(&results);
        early.insert(index, result);
        while !stopped.load(Relaxed) {
            let Some(result) = early.remove(due) else { return true };
            stopped.store(!sink(result), Relaxed);
            *due += 1;
        }
        false
    };
    let worker = |state: &mut S| {
        while !stopped.load(Relaxed) {
            let (indices, batch): (Vec<usize>, Vec<I>) = lock(&items).by_ref().take(size).unzip();
            if batch.is_empty() {
                break;
            }
            let mut indices = indices.into_iter();
            work(state, batch, &mut |result| indices.next().is_some_and(|index| deliver(index, result)));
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
