//! Reads what C passes in.

use std::{
    ffi::{CStr, c_char},
    slice,
};

/// # Safety
///
/// `start` is null, or has `size` bytes that stay as they are for `'a`.
pub unsafe fn bytes<'a>(start: *const u8, size: usize) -> &'a [u8] {
    // SAFETY: the caller's promise.
    if start.is_null() { &[] } else { unsafe { slice::from_raw_parts(start, size) } }
}

/// # Safety
///
/// `start` is null, or a string with a terminator.
pub unsafe fn text(start: *const c_char) -> String {
    // SAFETY: the caller's promise.
    if start.is_null() { String::new() } else { unsafe { CStr::from_ptr(start) }.to_string_lossy().into_owned() }
}
