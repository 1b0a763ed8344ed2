//! The command line of a program in another process, and what its exit status means.

use super::stderr::StderrLog;
use pngcert_protocol::Outcome;
use pngcert_support::{Error, text::printable, words::Convention};
use std::{ffi::OsString, path::Path, process::ExitStatus};

#[derive(Clone)]
pub struct Program {
    /// At least one.
    pub words: Vec<String>,
    /// The bytes of data that it may have.
    pub memory: Option<u64>,
    /// Exit statuses that are its ordinary refusals, though they usually stand for a crash.
    pub refusals: Vec<i32>,
    pub stderr_log: Option<StderrLog>,
    /// Go and the sanitizers end a crash with the status of an ordinary error, unless they are told to abort.
    pub(super) aborts_on_crashes: bool,
}

impl Program {
    /// Splits a command by the platform's rules.
    pub fn new(command: &str) -> Result<Self, Error> {
        match Convention::NATIVE.split(command) {
            Some(words) if !words.is_empty() => {
                Ok(Self { words, memory: None, refusals: Vec::new(), stderr_log: None, aborts_on_crashes: false })
            }
            Some(_) => Err(Error::new("the command is empty")),
            None => Err(Error::new(format_args!("the command has an unclosed quote: {}", printable(command)))),
        }
    }

    /// What is added to its environment. The user's own settings hold over ours.
    fn variables(&self) -> Vec<(&'static str, OsString)> {
        let mut variables = Vec::new();
        if self.aborts_on_crashes {
            variables.push(("GOTRACEBACK", std::env::var_os("GOTRACEBACK").unwrap_or("crash".into())));
        }
        let abort = if self.aborts_on_crashes { "abort_on_error=1:" } else { "" };
        // UBSan prints no frames unless it is asked to. For the halt, see `stderr`.
        let for_ubsan = if cfg!(windows) { "print_stacktrace=1:halt_on_error=1:" } else { "print_stacktrace=1:" };
        for (name, more) in [("ASAN_OPTIONS", ""), ("MSAN_OPTIONS", ""), ("UBSAN_OPTIONS", for_ubsan)] {
            // Of two settings, the later one holds.
            let mut options = OsString::from(format!("{abort}{more}"));
            if !options.is_empty() {
                options.push(std::env::var_os(name).unwrap_or_default());
                variables.push((name, options));
            }
        }
        variables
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
        command.args(&self.words[1..]).envs(self.variables());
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
