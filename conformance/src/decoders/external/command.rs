//! A converter or a validator, started once for each case.

use super::{
    MOST_WARNINGS, REPLY_LIMIT, pnm,
    process::{GRACE, Process},
};
use crate::{
    Answer, Claims, Decoder, Error, Outcome, Request,
    decoders::Connect,
    support::{cleanup, text::brief},
};
use std::{
    fs,
    io::{Read, Write},
    sync::{Arc, mpsc},
    thread,
    time::Duration,
};
use tempfile::TempDir;

pub fn command(command: &str, claims: Claims) -> Result<Connect, Error> {
    let words = super::words(command)?;
    Ok(Arc::new(move |timeout| {
        let folder = tempfile::Builder::new()
            .prefix("pngcert-")
            .tempdir()
            .map_err(Error::io("make a folder in", &std::env::temp_dir()))?;
        let _guard = cleanup::remove_on_interrupt(folder.path());
        if !can_start(&words[0]) {
            return Err(Error::new(format_args!("can't start {}: no such program", brief(&words[0]))));
        }
        Ok(Box::new(Command { words: words.clone(), claims: claims.clone(), timeout, folder, _guard }))
    }))
}

/// A program that isn't there is a usage error, and no fault of a decoder.
fn can_start(program: &str) -> bool {
    let search = std::env::var_os("PATH").unwrap_or_default();
    let folders: Vec<_> = if program.contains(std::path::is_separator) {
        vec![".".into()]
    } else {
        std::env::split_paths(&search).collect()
    };
    let is_program = |path: std::path::PathBuf| {
        #[cfg(unix)]
        return fs::metadata(path)
            .is_ok_and(|file| file.is_file() && std::os::unix::fs::MetadataExt::mode(&file) & 0o111 != 0);
        #[cfg(not(unix))]
        return path.is_file() || path.with_extension("exe").is_file();
    };
    folders.into_iter().any(|folder| is_program(folder.join(program)))
}

struct Command {
    words: Vec<String>,
    claims: Claims,
    timeout: Duration,
    folder: TempDir,
    _guard: Option<cleanup::Guard>,
}

impl Command {
    fn run(&self, file: &[u8]) -> Result<Answer, Error> {
        let (input, output) = (self.folder.path().join("input.png"), self.folder.path().join("output.pam"));
        let uses = |placeholder| self.words.iter().any(|word| word.contains(placeholder));
        let _ = fs::remove_file(&output);
        fs::write(&input, file).map_err(Error::io("write", &input))?;
        let fill = |word: &String| {
            word.replace("{input}", &input.to_string_lossy()).replace("{output}", &output.to_string_lossy())
        };
        let (mut process, mut stdin, stdout) = Process::spawn(&self.words.iter().map(fill).collect::<Vec<_>>())?;
        let piped = if uses("{input}") { Vec::new() } else { file.to_vec() };
        thread::spawn(move || stdin.write_all(&piped));
        let (send, printed) = mpsc::channel();
        thread::spawn(move || send.send(read_limited(stdout)));

        let is_too_large = || fs::metadata(&output).is_ok_and(|output| output.len() > REPLY_LIMIT);
        let status = process.wait(self.timeout, || !is_too_large());
        // The folder has another name in each run, and reports have to be the same.
        let errors = process.last_words().replace(&*self.folder.path().to_string_lossy(), ".");
        let with_errors =
            |what: String| if errors.is_empty() { what } else { format!("{what}; standard error ends: {errors}") };
        let printed = printed.recv_timeout(GRACE).unwrap_or_default();
        let outcome = match status {
            _ if is_too_large() || printed.len() as u64 > REPLY_LIMIT => {
                Outcome::Crash(with_errors("its output is larger than 64 MiB".into()))
            }
            None => Outcome::Hang(with_errors(format!("no answer in {:?}", self.timeout))),
            // On Windows a crash is a negative status.
            Some(status) if status.code().is_none_or(|code| code < 0) => {
                Outcome::Crash(with_errors(format!("it ended with {status}")))
            }
            // A command can't tell a size limit from an error, and the two differ only on a valid large file.
            Some(status) if !status.success() && self.claims.validator && errors.is_empty() => {
                Outcome::Limit(String::from_utf8_lossy(&printed).replace(&*self.folder.path().to_string_lossy(), "."))
            }
            Some(status) if !status.success() => Outcome::Limit(with_errors(status.to_string())),
            Some(_) if self.claims.validator => Outcome::Ok,
            Some(_) => {
                let written = if uses("{output}") {
                    fs::File::open(&output).map(read_limited).unwrap_or_default()
                } else {
                    printed
                };
                // The judge only counts warnings, so the end of the text can stand for each line.
                let lines = if errors.is_empty() { 0 } else { process.error_lines().clamp(1, MOST_WARNINGS) };
                let warnings = vec![errors.clone(); lines];
                match pnm::read(&written) {
                    Ok(answer) => return Ok(Answer { warnings, ..answer }),
                    // No image is no malformed one: whether that will do depends on the case.
                    Err(_) if written.is_empty() => return Ok(Answer { warnings, ..Outcome::Ok.into() }),
                    Err(what) => Outcome::Crash(with_errors(format!("malformed output: {what}"))),
                }
            }
        };
        Ok(outcome.into())
    }
}

fn read_limited(source: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = source.take(REPLY_LIMIT + 1).read_to_end(&mut bytes);
    bytes
}

impl Decoder for Command {
    fn claims(&self) -> Claims {
        self.claims.clone()
    }

    fn decode(&mut self, file: &[u8], _: &Request) -> Answer {
        self.run(file).unwrap_or_else(|error| Outcome::Crash(error.to_string()).into())
    }
}
