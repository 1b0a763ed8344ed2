//! What an interrupt has to undo, since it ends the program without running destructors.

use crate::parallel::lock;
use std::{
    collections::BTreeMap,
    fs,
    path::Path,
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
};

type Action = Box<dyn FnOnce() + Send>;

/// In the order in which they come.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Undo,
    LastWords,
}

type Pending = BTreeMap<u64, (Stage, Action)>;

static PENDING: Mutex<Pending> = Mutex::new(BTreeMap::new());
static IS_EXITING: AtomicBool = AtomicBool::new(false);

/// Withdraws its action when dropped.
pub struct Guard(u64);

impl Drop for Guard {
    fn drop(&mut self) {
        lock(&PENDING).remove(&self.0);
    }
}

/// Runs `make` and registers the action that it returns, with no room for an interrupt between the two.
pub fn guarded<T, E>(make: impl FnOnce() -> Result<(T, Action), E>) -> Result<(T, Guard), E> {
    let mut pending = lock(&PENDING);
    let (made, action) = make()?;
    Ok((made, register(&mut pending, Stage::Undo, action)))
}

fn register(pending: &mut Pending, stage: Stage, action: Action) -> Guard {
    let key = pending.last_key_value().map_or(0, |(last, _)| last + 1);
    pending.insert(key, (stage, action));
    Guard(key)
}

/// Registers what is to be said once all is undone. It may not register anything itself.
pub fn say_last(words: impl FnOnce() + Send + 'static) -> Guard {
    register(&mut lock(&PENDING), Stage::LastWords, Box::new(words))
}

pub fn is_exiting() -> bool {
    IS_EXITING.load(SeqCst)
}

/// Removes a file or a whole folder, as far as it can.
pub fn remove(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

pub fn remove_on_interrupt(path: &Path) -> Guard {
    let path = path.to_owned();
    register(&mut lock(&PENDING), Stage::Undo, Box::new(move || remove(&path)))
}

/// Undoes everything, newest first, and exits. The lock stays held, so nothing new starts meanwhile.
pub fn exit(code: i32) -> ! {
    IS_EXITING.store(true, SeqCst);
    let mut pending = lock(&PENDING);
    let (undoing, saying): (Vec<_>, Vec<_>) =
        std::mem::take(&mut *pending).into_values().rev().partition(|(stage, _)| *stage == Stage::Undo);
    for (_, action) in undoing.into_iter().chain(saying) {
        action();
    }
    std::process::exit(code)
}
