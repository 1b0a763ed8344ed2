//! A panic in a Rust program under test.

use pngcert_protocol::Outcome;
use std::any::Any;

/// The crash that a panic's payload stands for.
pub fn crash_of(panic: &(dyn Any + Send)) -> Outcome {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    let literal = panic.downcast_ref::<&str>().copied();
    Outcome::Crash(format!("panic: {}", formatted.or(literal).unwrap_or("no message")))
}
