//! What a codec with many mutants woven into it calls, to choose among a function's bodies.

use std::sync::{
    LazyLock,
    atomic::{AtomicBool, Ordering::Relaxed},
};

/// The environment variable that holds the number of the mutant to run.
pub const VARIABLE: &str = "PNGCERT_MUTANT";
pub const MOST_FUNCTIONS: usize = 4096;

static CHOSEN: LazyLock<Option<usize>> = LazyLock::new(|| std::env::var(VARIABLE).ok()?.parse().ok());
static ENTERED: [AtomicBool; MOST_FUNCTIONS] = [const { AtomicBool::new(false) }; MOST_FUNCTIONS];

/// Notes that a function runs, and says which mutant is chosen.
#[inline]
pub fn enter(function: usize) -> Option<usize> {
    ENTERED[function].store(true, Relaxed);
    *CHOSEN
}

/// The functions that have run since the last call.
pub fn take_entered() -> Vec<usize> {
    let entered: Vec<usize> = (0..MOST_FUNCTIONS).filter(|&function| ENTERED[function].load(Relaxed)).collect();
    for &function in &entered {
        ENTERED[function].store(false, Relaxed);
    }
    entered
}
