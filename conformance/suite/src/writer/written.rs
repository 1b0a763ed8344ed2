//! The answer of a program that writes a file.

use pngcert_core::role;
use pngcert_protocol::{
    Exit, Outcome,
    wire::{Breach, Line, Message, malformed},
};

/// What an encoder or an editor made of its input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// How the work ended.
    pub outcome: Outcome,
    /// The PNG file. It is empty if none was written.
    pub file: Vec<u8>,
    /// What the program complained of without giving up.
    pub warnings: Vec<String>,
}

impl Written {
    /// The program wrote this file.
    pub fn file(file: Vec<u8>) -> Self {
        Self { file, ..Outcome::Ok.into() }
    }

    /// The program refused its input.
    pub fn error(reason: impl ToString) -> Self {
        Outcome::Error(reason.to_string()).into()
    }

    /// The input is past a size limit of the program's own.
    pub fn limit(reason: impl ToString) -> Self {
        Outcome::Limit(reason.to_string()).into()
    }
}

impl From<Outcome> for Written {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, file: Vec::new(), warnings: Vec::new() }
    }
}

impl role::Answer for Written {
    fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    fn read_line(&mut self, line: &Line, message: &mut Message) -> Result<(), Breach> {
        if line.word != "file" {
            return message.skip(line);
        }
        if !self.file.is_empty() {
            return malformed("it sends two files");
        }
        let Some(size) = line.announced() else { return malformed("a file line doesn't end in bytes=N") };
        self.file = message.bytes(size)?;
        Ok(())
    }

    fn ended(self, outcome: Outcome, warnings: Vec<String>) -> Self {
        Self { outcome, warnings, ..self }
    }

    /// What a command leaves behind when it fails is not taken for its work.
    fn from_exit(exit: Exit) -> Self {
        let has_printed_words = !exit.printed.trim().is_empty() && (exit.output.is_empty() || exit.is_in_place);
        match exit.refusal() {
            Some(Outcome::Limit(reason)) if exit.errors.is_empty() && has_printed_words => {
                Outcome::Limit(format!("{reason}; it printed: {}", exit.printed.trim())).into()
            }
            Some(refusal) => refusal.into(),
            None => Self { warnings: exit.warnings(), ..Self::file(exit.output) },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pngcert_core::role::Answer;
    use pngcert_protocol::ReplyProgress;

    fn read(lines: usize, mut reply: &[u8]) -> Result<Vec<u8>, Breach> {
        let mut message = Message::new(&mut reply, &ReplyProgress::default());
        let mut written = Written::from(Outcome::Ok);
        for _ in 0..lines {
            let line = message.line()?;
            written.read_line(&line, &mut message)?;
        }
        Ok(written.file)
    }

    #[test]
    fn a_reply_holds_one_file_of_an_announced_size() {
        assert_eq!(read(2, b"log bytes=2\nxxfile bytes=3\nabc"), Ok(b"abc".to_vec()));
        assert_eq!(read(1, b"file 3\nabc"), malformed("a file line doesn't end in bytes=N"));
        assert_eq!(read(2, b"file bytes=1\nafile bytes=1\nb"), malformed("it sends two files"));
    }
}
