//! One reader for each edition, kept from input to input.

use pngcert_codec::{Decoded, Edition, Limits, Reader};
use std::cell::RefCell;

thread_local! {
    static READERS: RefCell<Vec<Reader>> = RefCell::new(Edition::ALL.iter().copied().map(limited).collect());
    static USUAL_READERS: RefCell<Vec<Reader>> = RefCell::new(Edition::ALL.iter().copied().map(Reader::new).collect());
}

/// The limits are small enough that any input is quick, so a time-out or a large allocation is a fault.
pub fn limits() -> Limits {
    const MOST: u64 = 1 << 20;
    let mut limits = Limits::default();
    limits.inflated = MOST;
    limits.decoded = MOST;
    limits.buffer = MOST;
    limits
}

fn limited(edition: Edition) -> Reader {
    Reader::with_limits(edition, limits())
}

pub fn with_reader<T>(edition: Edition, work: impl FnOnce(&mut Reader) -> T) -> T {
    READERS.with_borrow_mut(|readers| work(&mut readers[edition as usize]))
}

/// With the default limits, for the file of a recipe. That is bounded by how it was made, and may be large on purpose.
pub fn with_usual_reader<T>(edition: Edition, work: impl FnOnce(&mut Reader) -> T) -> T {
    USUAL_READERS.with_borrow_mut(|readers| work(&mut readers[edition as usize]))
}

pub fn read(edition: Edition, file: &[u8]) -> Decoded {
    with_reader(edition, |reader| reader.read(file)).expect("a slice can be read")
}
