//! The command line of a program in another process, and what its exit status means.

use crate::{
    Error,
    exchange::Outcome,
    support::{text::printable, words::Convention},
};
use std::{ffi::OsString, path::Path, process::ExitStatus};

#[derive(Clone)]
pub struct Program {
    /// At least one.
    pub words: Vec<String>,
    /// The bytes of data that it may have.
    pub memory: Option<u64>,
    /// Exit statuses that are its ordinary refusals, though they usually stand for a crash.
    pub refusals: Vec<i32>,
    /// Variables to set in its environment.
    variables: Vec<(&'static str, OsString)>,
}

impl Program {
    /// Splits a command by the platform's rules.
    pub fn new(command: &str) -> Result<Self, Error> {
        match Convention::NATIVE.split(command) {
            Some(words) if !words.is_empty() => {
                Ok(Self { words, memory: None, refusals: Vec::new(), variables: Vec::new() })
            }
            Some(_) => Err(Error::new("the command is empty")),
            None => Err(Error::new(format_args!("the command has an unclosed quote: {}", printable(command)))),
        }
    }

    /// Go and the sanitizers end a crash with the status of an ordinary error, unless they are told to abort.
    pub(super) fn aborting_on_crashes(mut self) -> Self {
        self.variables.push(("GOTRACEBACK", std::env::var_os("GOTRACEBACK").unwrap_or("crash".into())));
        for name in ["ASAN_OPTIONS", "MSAN_OPTIONS", "UBSAN_OPTIONS"] {
            // Of two settings the later one holds, so the user's own come last.
            let mut options = OsString::from("abort_on_error=1:");
            options.push(std::env::var_os(name).unwrap_or_default());
            self.variables.push((name, options));
        }
        self
    }

    pub(super) fn uses(&self, placeholder: &str) -> bool {
        self.words.iter().any(|word| word.contains(placeholder))
    }

    /// Whether there is such a program to start.
    pub fn exists(&self) -> bool {
        let name = &self.words[0];
        if name.contains(std::path::is_separator) {
            return is_program(Path::new(name));
        }
        let search = std::env::var_os("PATH").unwrap_or_default();
        std::env::split_paths(&search).any(|folder| is_program(&folder.join(name)))
    }

    pub(super) fn command(&self) -> std::process::Command {
        let mut command = match self.memory {
            // The words stay arguments, and the shell reads none of them. A bound on the address space would stop
            // runtimes that only reserve it, so the bound is on data.
            Some(bytes) => {
                let mut shell = std::process::Command::new("sh");
                shell.args(["-c", &format!("ulimit -d {} && exec \"$@\"", bytes / 1024), "sh", &self.words[0]]);
                shell
            }
            None => std::process::Command::new(&self.words[0]),
        };
        command.args(&self.words[1..]).envs(self.variables.iter().cloned());
        command
    }

    /// The crash or hang that an exit status stands for, if it is no success or refusal. `describe` completes its text.
    pub(super) fn death(&self, status: ExitStatus, describe: impl Fn(&str) -> String) -> Option<Outcome> {
        let ended = |meaning: &str| describe(&format!("it ended with {status}{meaning}"));
        let passed_on = |meaning: &str| ended(&format!(", {meaning} (if that is a refusal, use --refusal-status)"));
        match status.code() {
            Some(code) if self.refusals.contains(&code) => None,
            // A signal, or on Windows an exception.
            None | Some(..0) => Some(Outcome::Crash(ended(""))),
            Some(101) => Some(Outcome::Crash(passed_on("as Rust does after a panic"))),
            Some(124) => Some(Outcome::Hang(passed_on("as `timeout` does"))),
            Some(code @ 129..=159) => {
                Some(Outcome::Crash(passed_on(&format!("as a shell does after signal {}", code - 128))))
            }
            Some(_) => None,
        }
    }
}

#[cfg(unix)]
fn is_program(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    path.metadata().is_ok_and(|file| file.is_file() && file.mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_program(path: &Path) -> bool {
    path.is_file() || path.with_extension("exe").is_file()
}
