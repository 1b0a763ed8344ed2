//! What an interrupt has to undo, since it ends the program without running destructors.

use std::{
    collections::BTreeMap,
    fs,
    path::Path,
    sync::{Mutex, MutexGuard, PoisonError},
};

type Action = Box<dyn FnOnce() + Send>;

static PENDING: Mutex<BTreeMap<u64, Action>> = Mutex::new(BTreeMap::new());

fn pending() -> MutexGuard<'static, BTreeMap<u64, Action>> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Withdraws its action when dropped.
pub struct Guard(u64);

impl Drop for Guard {
    fn drop(&mut self) {
        pending().remove(&self.0);
    }
}

/// Runs `make` and registers the action that it returns, with no room for an interrupt between the two.
pub fn guarded<T, E>(make: impl FnOnce() -> Result<(T, Action), E>) -> Result<(T, Guard), E> {
    let mut pending = pending();
    let (made, action) = make()?;
    let key = pending.last_key_value().map_or(0, |(last, _)| last + 1);
    pending.insert(key, action);
    Ok((made, Guard(key)))
}

pub fn remove_on_interrupt(path: &Path) -> Option<Guard> {
    let path = path.to_owned();
    let remove: Action = Box::new(move || _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path)));
    guarded(|| Ok::<_, ()>(((), remove))).ok().map(|((), guard)| guard)
}

/// Undoes everything, newest first, and exits. The lock stays held, so nothing new starts meanwhile.
pub fn exit(code: i32) -> ! {
    let mut pending = pending();
    std::mem::take(&mut *pending).into_values().rev().for_each(|action| action());
    std::process::exit(code)
}
