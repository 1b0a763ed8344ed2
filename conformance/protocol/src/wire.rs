//! The framing of the adapter protocol, version 1, as `docs/adapters.md` gives it. Each role adds its own lines.

use super::{Claims, ReplyProgress, RoleName};
use pngcert_support::text::{brief, nearest};
use std::{
    io::{self, BufRead, Read},
    str::FromStr,
};

const LONGEST_LINE: u64 = 1 << 16;
const MOST_CLAIMS: usize = 256;
/// What a frame or a value costs of the reply limit besides its bytes, so that tiny ones can't pile up.
const ITEM_COST: u64 = 512;

/// Why a message could not be read.
#[derive(Debug, PartialEq)]
pub enum Breach {
    Closed,
    Malformed(String),
    /// The next line began before all the raw bytes had come.
    Short {
        got: usize,
        announced: u64,
    },
    /// More raw bytes came than this many, which were announced.
    Long(u64),
}

pub fn malformed<T>(what: impl Into<String>) -> Result<T, Breach> {
    Err(Breach::Malformed(what.into()))
}

/// A line's first word, and the rest of it.
pub struct Line {
    pub word: String,
    pub rest: String,
}

impl Line {
    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.rest.split_whitespace().filter_map(|word| word.split_once('='))
    }

    pub fn value<T: FromStr>(&self, key: &str) -> Option<T> {
        let (_, value) = self.pairs().find(|(other, _)| *other == key)?;
        value.parse().ok()
    }

    /// The word after the first.
    pub fn argument(&self) -> &str {
        self.rest.split_whitespace().next().unwrap_or_default()
    }

    /// How many raw bytes follow, if the line ends in `bytes=N`.
    pub fn announced(&self) -> Option<u64> {
        self.last_word().strip_prefix("bytes=")?.parse().ok()
    }

    fn last_word(&self) -> &str {
        self.rest.split_whitespace().next_back().unwrap_or(&self.word)
    }

    /// No word of the protocol, now or later, has such characters.
    fn is_binary(&self) -> bool {
        self.word.contains(|c: char| c.is_control() || c == char::REPLACEMENT_CHARACTER)
    }
}

/// One message being read.
pub struct Message<'a> {
    input: &'a mut dyn BufRead,
    left: u64,
    reply_progress: ReplyProgress,
    /// How many raw bytes were last announced, and whether a line since then was no text.
    payload: Option<(u64, bool)>,
}

impl<'a> Message<'a> {
    pub fn new(input: &'a mut dyn BufRead, reply_progress: &ReplyProgress) -> Self {
        Self { input, left: super::REPLY_LIMIT, reply_progress: reply_progress.clone(), payload: None }
    }

    pub fn line(&mut self) -> Result<Line, Breach> {
        let mut bytes = Vec::new();
        self.input.take(LONGEST_LINE + 2).read_until(b'\n', &mut bytes).map_err(|_| Breach::Closed)?;
        self.reply_progress.saw(&bytes);
        if !bytes.ends_with(b"\n") {
            let is_too_long = bytes.len() as u64 > LONGEST_LINE;
            return if is_too_long { malformed("a line is longer than 64 KiB") } else { Err(Breach::Closed) };
        }
        self.spend(bytes.len() as u64)?;
        let line = String::from_utf8_lossy(&bytes);
        let (word, rest) = line.trim().split_once([' ', '\t']).unwrap_or((line.trim(), ""));
        Ok(Line { word: word.into(), rest: rest.trim_start().into() })
    }

    fn spend(&mut self, bytes: u64) -> Result<(), Breach> {
        let Some(left) = self.left.checked_sub(bytes) else { return malformed("the reply is larger than 64 MiB") };
        self.left = left;
        Ok(())
    }

    /// Charges the message for things that we keep of it.
    pub fn keep(&mut self, items: usize) -> Result<(), Breach> {
        self.spend(ITEM_COST * items as u64)
    }

    pub fn bytes(&mut self, count: u64) -> Result<Vec<u8>, Breach> {
        self.raw(count, false)
    }

    /// The pixels of an animation's frame.
    pub fn frame_bytes(&mut self, count: u64) -> Result<Vec<u8>, Breach> {
        self.raw(count, true)
    }

    fn raw(&mut self, count: u64, is_frame: bool) -> Result<Vec<u8>, Breach> {
        self.spend(count)?;
        self.reply_progress.expect(count, is_frame);
        self.payload = Some((count, false));
        let mut bytes = Vec::new();
        while bytes.len() < count as usize {
            let arrived = match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok([]) | Err(_) => return Err(Breach::Closed),
                Ok(arrived) => &arrived[..arrived.len().min(count as usize - bytes.len())],
            };
            self.reply_progress.saw(arrived);
            bytes.extend_from_slice(arrived);
            let taken = arrived.len();
            self.input.consume(taken);
        }
        Ok(bytes)
    }

    /// Once it is read whole, nothing is owed.
    pub fn end(&self) {
        self.reply_progress.reset();
    }

    /// Passes over the raw bytes of a line that we don't know.
    pub fn skip(&mut self, line: &Line) -> Result<(), Breach> {
        // Surplus raw bytes read as unknown lines that are no text, and the last of them swallows the `ok`.
        if let Some((announced, has_surplus)) = &mut self.payload {
            *has_surplus |= line.is_binary();
            if *has_surplus && line.last_word().ends_with("ok") {
                return Err(Breach::Long(*announced));
            }
        }
        let count = line.announced().unwrap_or(0);
        self.spend(count)?;
        match io::copy(&mut self.input.take(count), &mut io::sink()) {
            Ok(read) if read == count => Ok(()),
            _ => Err(Breach::Closed),
        }
    }
}

pub fn read_greeting(input: &mut dyn BufRead, default_name: &str) -> Result<Claims, Breach> {
    let mut message = Message::new(input, &ReplyProgress::default());
    let mut claims = Claims::new(default_name, &[]);
    let mut has_version = false;
    loop {
        let line = message.line()?;
        match line.word.trim_start_matches('\u{feff}') {
            "pngcert" if line.argument() == "1" => has_version = true,
            "pngcert" => {
                return malformed(format!("it speaks protocol version {}, and we speak 1", brief(&line.rest)));
            }
            "name" => claims.name = brief(&line.rest),
            "role" => claims.role = role(line.argument())?,
            "supports" => {
                let room = MOST_CLAIMS.saturating_sub(claims.supports.len());
                let words = line.rest.split_whitespace().filter(|word| !word.contains('='));
                claims.supports.extend(words.take(room).map(brief));
            }
            "ready" if has_version => return Ok(claims),
            "ready" => return malformed("it says \"ready\" before \"pngcert 1\""),
            _ => message.skip(&line)?,
        }
    }
}

fn role(word: &str) -> Result<RoleName, Breach> {
    let Some(role) = RoleName::from_word(word) else {
        let known = RoleName::ALL.iter().map(|role| role.word());
        return malformed(format!("there is no role \"{}\"{}", brief(word), nearest(word, known)));
    };
    Ok(role)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn greeting(text: &str) -> Result<Claims, Breach> {
        read_greeting(&mut text.as_bytes(), "unnamed")
    }

    #[test]
    fn an_adapter_is_a_decoder_unless_it_names_a_role() {
        assert_eq!(greeting("pngcert 1\nready\n").unwrap().role, RoleName::Decoder);
        assert_eq!(greeting("pngcert 1\nrole validator\nready\n").unwrap().role, RoleName::Validator);
        assert_eq!(
            greeting("pngcert 1\nrole validater\nready\n"),
            malformed("there is no role \"validater\"; did you mean validator?")
        );
    }

    #[test]
    fn an_unknown_line_is_skipped_with_its_bytes() {
        let claims = greeting("pngcert 1\nlogo bytes=6\nready\nname real\nready\n").unwrap();
        assert_eq!(claims.name, "real");
    }
}
