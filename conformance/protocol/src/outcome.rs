//! How a program's work on one case ended.

use super::SanitizerReport;

/// How decoding ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The decoder is content.
    Ok,
    /// It refused the file.
    Error(String),
    /// The file is past a size limit of its own.
    Limit(String),
    /// It died, or its reply made no sense.
    Crash(String),
    /// It didn't answer in time.
    Hang(String),
    /// An adapter sent fewer raw bytes than it announced.
    #[doc(hidden)]
    Short(String),
    /// It sent more.
    #[doc(hidden)]
    Long(String),
    /// It sent too few or too many for a frame of an animation.
    #[doc(hidden)]
    FrameLength(String),
    /// A sanitizer or valgrind reported a bug, whatever the program answered.
    #[doc(hidden)]
    Sanitizer(SanitizerReport),
}

impl Outcome {
    #[doc(hidden)]
    pub fn is_death(&self) -> bool {
        matches!(self, Self::Crash(_) | Self::Hang(_) | Self::Short(_) | Self::Long(_) | Self::Sanitizer(_))
    }
}

/// What a command left behind that neither crashed nor hung.
pub struct Exit {
    pub status: std::process::ExitStatus,
    /// Its output file if it was given one, or else its standard output.
    pub output: Vec<u8>,
    /// Whether the output file is the input, as the command left it.
    pub is_in_place: bool,
    /// The start of its standard output, as text.
    pub printed: String,
    /// The end of its standard error.
    pub errors: String,
    /// How many lines its standard error had.
    pub error_lines: usize,
}

impl Exit {
    /// A command can't tell a size limit from an error, and the two differ only on a valid large file.
    pub fn refusal(&self) -> Option<Outcome> {
        if self.status.success() { None } else { Some(Outcome::Limit(self.with_errors(&self.status.to_string()))) }
    }

    pub fn with_errors(&self, what: &str) -> String {
        pngcert_support::text::with_last_words(what, &self.errors)
    }

    /// One for each line of standard error. Judges only count them, so the end of the text stands for each.
    pub fn warnings(&self) -> Vec<String> {
        if self.errors.is_empty() {
            return Vec::new();
        }
        vec![self.errors.clone(); self.error_lines.clamp(1, super::MOST_WARNINGS)]
    }
}
