//! A program that is started once for each case.

use crate::{
    Program,
    folder::Folder,
    process::{GRACE, Process},
};
use pngcert_core::role::{Answer, CommandFiles, Connect, Role, Testee};
use pngcert_protocol::{Claims, Exit, Outcome, REPLY_LIMIT};
use pngcert_support::{
    Error, cleanup,
    parallel::in_background,
    text::{brief, with_last_words},
};
use std::{
    fs,
    io::{Read, Write},
    sync::Arc,
    thread,
    time::Duration,
};

pub fn command<R: Role>(mut program: Program, claims: Claims) -> Connect<R> {
    program.aborts_on_crashes = true;
    Arc::new(move |start_options| {
        // A program that isn't there is a usage error, and no fault of its own.
        if !program.exists() {
            return Err(Error::new(format_args!("can't start {}: no such program", brief(&program.words[0]))));
        }
        let is_in_place = R::MAY_WORK_IN_PLACE && program.uses("{file}");
        if is_in_place && (program.uses("{input}") || program.uses("{output}")) {
            return Err(Error::new("{file} is both the input and the output, so it goes without {input} and {output}"));
        }
        let folder = Folder::new_in(&std::env::temp_dir())?;
        let command = Command { program: program.clone(), is_in_place, timeout: start_options.timeout, folder };
        Ok((claims.clone(), Box::new(command)))
    })
}

struct Command {
    program: Program,
    is_in_place: bool,
    timeout: Duration,
    folder: Folder,
}

impl Command {
    /// A backup or a temporary file of one case must not get in the way of the next.
    fn clear_folder(&self) {
        for entry in fs::read_dir(self.folder.path()).into_iter().flatten().flatten() {
            cleanup::remove(&entry.path());
        }
    }

    /// The folder has another name in each run, and reports have to be the same.
    fn without_folder(&self, text: &str) -> String {
        text.replace(&*self.folder.path().to_string_lossy(), ".")
    }

    /// The error is a crash, a hang or a sanitizer's report.
    fn run(&self, bytes: &[u8], files: CommandFiles) -> Result<Exit, Outcome> {
        let crash = |error: Error| Outcome::Crash(error.to_string());
        let input = self.folder.path().join(files.input);
        let output = if self.is_in_place { input.clone() } else { self.folder.path().join(files.output) };
        self.clear_folder();
        fs::write(&input, bytes).map_err(Error::io("write", &input)).map_err(crash)?;
        let fill = |word: &String| {
            let input_name = if self.is_in_place { "{file}" } else { "{input}" };
            word.replace(input_name, &input.to_string_lossy()).replace("{output}", &output.to_string_lossy())
        };
        let mut program = self.program.clone();
        program.words = program.words.iter().map(fill).collect();

        // Threads feed and drain it, so that a full pipe can't block us.
        let (mut process, mut stdin, stdout) = Process::spawn(&program).map_err(crash)?;
        let piped = if self.is_in_place || self.program.uses("{input}") { Vec::new() } else { bytes.to_vec() };
        thread::spawn(move || stdin.write_all(&piped));
        let printed = in_background(|| read_limited(stdout));

        let is_too_large = || fs::metadata(&output).is_ok_and(|output| output.len() > REPLY_LIMIT);
        let status = process.wait(self.timeout, |_| !is_too_large());
        let mut last_words = process.last_words();
        if let Some((_, report)) = last_words.take_sanitizers().take() {
            return Err(Outcome::Sanitizer(report));
        }
        let errors = self.without_folder(&last_words.tail());
        let printed = printed.recv_timeout(GRACE).unwrap_or_default();
        if is_too_large() || printed.len() as u64 > REPLY_LIMIT {
            return Err(Outcome::Crash(with_last_words("its output is larger than 64 MiB", &errors)));
        }
        let Some(status) = status else {
            return Err(Outcome::Hang(with_last_words(&format!("no answer in {:?}", self.timeout), &errors)));
        };
        if let Some(death) = program.death(status, |what| with_last_words(what, &errors)) {
            return Err(death);
        }
        Ok(Exit {
            status,
            printed: self.without_folder(&String::from_utf8_lossy(&printed[..printed.len().min(4096)])),
            output: if self.is_in_place || self.program.uses("{output}") {
                fs::File::open(&output).map(read_limited).unwrap_or_default()
            } else {
                printed
            },
            is_in_place: self.is_in_place,
            errors,
            error_lines: last_words.line_count,
        })
    }
}

fn read_limited(source: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = source.take(REPLY_LIMIT + 1).read_to_end(&mut bytes);
    bytes
}

impl<R: Role> Testee<R> for Command {
    fn ask(&mut self, input: &[u8], _: &R::Request) -> R::Answer {
        self.run(input, R::COMMAND_FILES).map_or_else(Into::into, R::Answer::from_exit)
    }
}
