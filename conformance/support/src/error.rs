use crate::text::printable;
use std::{fmt, io, path::Path};

/// Why a job could not be done. A fault of the decoder is no `Error`: it is in the `Report`.
#[derive(thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    /// What another program printed, to be shown on lines of its own.
    quote: String,
}

impl Error {
    #[doc(hidden)]
    pub fn new(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), quote: String::new() }
    }

    #[doc(hidden)]
    pub fn quoting(self, quote: String) -> Self {
        Self { quote, ..self }
    }

    #[doc(hidden)]
    pub fn quote(&self) -> &str {
        &self.quote
    }

    /// For `map_err`: says what was being done to which path.
    #[doc(hidden)]
    pub fn io(doing: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |error| Self::new(format_args!("can't {doing} {}: {error}", printable(&path.to_string_lossy())))
    }
}

// A test that returns this shows it with `Debug`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
