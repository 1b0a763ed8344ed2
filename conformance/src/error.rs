use crate::support::text::printable;
use std::{fmt, io, path::Path};

/// Why a job could not be done. A fault of the decoder is no `Error`: it is in the [`Report`](crate::Report).
#[derive(thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self(message.to_string())
    }

    /// For `map_err`: says what was being done to which path.
    pub(crate) fn io(doing: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |error| Self(format!("can't {doing} {}: {error}", printable(&path.to_string_lossy())))
    }
}

// A test that returns this shows it with `Debug`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
