//! What a check finds, and how libFuzzer learns of it.

/// Something that must not happen.
#[derive(Debug)]
pub struct Fault {
    /// The same for every input that shows this fault, so that finds can be grouped.
    pub cause: String,
    pub details: String,
    /// The PNG file at fault, which for a generating target is not its input.
    pub file: Vec<u8>,
}

pub type Outcome = Result<(), Fault>;

impl Fault {
    pub(crate) fn new(cause: &str, file: &[u8], details: impl Into<String>) -> Self {
        Self { cause: cause.into(), details: details.into(), file: file.to_vec() }
    }
}

pub(crate) fn require(holds: bool, cause: &str, file: &[u8], details: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(Fault::new(cause, file, details())) }
}

/// Panics on a fault, as libFuzzer needs, after writing its file to wherever `PNGCERT_FAULT_FILE` says.
pub fn insist(outcome: Outcome) {
    let Err(Fault { cause, details, file }) = outcome else { return };
    if let Some(path) = std::env::var_os("PNGCERT_FAULT_FILE") {
        // The panic matters more than a file that can't be written.
        let _ = std::fs::write(path, file);
    }
    panic!("{cause}\n{details}");
}
