//! The adapter protocol, version 1, as `docs/adapters.md` gives it.

use super::REPLY_LIMIT;
use crate::{Answer, Claims, Frame, Image, Meta, Outcome, Placement, Request, support::text::brief};
use std::{
    io::{self, BufRead, Read},
    str::FromStr,
};

const LONGEST_LINE: u64 = 1 << 16;
/// What a frame, a warning or a value costs of the reply limit besides its bytes, so that tiny ones can't pile up.
const ITEM_COST: u64 = 512;

/// Why a message could not be read.
pub enum Breach {
    Closed,
    Malformed(String),
}

fn malformed<T>(what: impl Into<String>) -> Result<T, Breach> {
    Err(Breach::Malformed(what.into()))
}

pub fn request(file: &[u8], request: &Request) -> Vec<u8> {
    let flags = [(request.meta, " meta=1"), (request.timing, " timing=1"), (request.subframes, " subframes=1")];
    let flags: String = flags.into_iter().filter(|(is_set, _)| *is_set).map(|(_, flag)| flag).collect();
    let feed = request.feed.map(|size| format!(" feed={size}")).unwrap_or_default();
    [format!("decode {}{flags}{feed}\n", file.len()).as_bytes(), file].concat()
}

/// One message being read.
struct Message<'a> {
    input: &'a mut dyn BufRead,
    left: u64,
}

impl Message<'_> {
    /// The next line's first word, and the rest of it.
    fn line(&mut self) -> Result<(String, String), Breach> {
        let mut bytes = Vec::new();
        self.input.take(LONGEST_LINE + 2).read_until(b'\n', &mut bytes).map_err(|_| Breach::Closed)?;
        if !bytes.ends_with(b"\n") {
            return if bytes.len() as u64 > LONGEST_LINE {
                malformed("a line is longer than 64 KiB")
            } else {
                Err(Breach::Closed)
            };
        }
        self.spend(bytes.len() as u64)?;
        let line = String::from_utf8_lossy(&bytes);
        let (word, rest) = line.trim().split_once([' ', '\t']).unwrap_or((line.trim(), ""));
        Ok((word.into(), rest.trim_start().into()))
    }

    fn spend(&mut self, bytes: u64) -> Result<(), Breach> {
        self.left = self.left.checked_sub(bytes).map_or_else(|| malformed("the reply is larger than 64 MiB"), Ok)?;
        Ok(())
    }

    fn bytes(&mut self, count: u64) -> Result<Vec<u8>, Breach> {
        self.spend(count)?;
        let mut bytes = Vec::new();
        self.input
            .take(count)
            .read_to_end(&mut bytes)
            .ok()
            .filter(|&read| read as u64 == count)
            .ok_or(Breach::Closed)?;
        Ok(bytes)
    }

    /// Passes over the raw bytes of a line that we don't know.
    fn skip(&mut self, word: &str, rest: &str) -> Result<(), Breach> {
        let count = announced(if rest.is_empty() { word } else { rest }).unwrap_or(0);
        self.spend(count)?;
        io::copy(&mut self.input.take(count), &mut io::sink())
            .ok()
            .filter(|&read| read == count)
            .map(drop)
            .ok_or(Breach::Closed)
    }

    fn image(&mut self, word: &str, rest: &str) -> Result<Image, Breach> {
        let bad =
            || Breach::Malformed(format!("\"{word} {}\" is not a width, a height and a depth of 8 or 16", brief(rest)));
        let mut numbers =
            rest.split_whitespace().filter(|word| !word.contains('=')).map(|word| word.parse::<u32>().ok());
        let (Some(Some(width)), Some(Some(height)), Some(Some(depth @ (8 | 16)))) =
            (numbers.next(), numbers.next(), numbers.next())
        else {
            return Err(bad());
        };
        let size = (u64::from(width) * u64::from(height)).saturating_mul((depth / 2).into());
        if size > REPLY_LIMIT {
            return malformed(format!("it announces an absurd image of {width}x{height} pixels"));
        }
        self.spend(ITEM_COST)?;
        Image::new(width, height, depth as u8, self.bytes(size)?).ok_or_else(bad)
    }
}

fn announced(rest: &str) -> Option<u64> {
    rest.split_whitespace().next_back()?.strip_prefix("bytes=")?.parse().ok()
}

fn pairs(rest: &str) -> impl Iterator<Item = (&str, &str)> {
    rest.split_whitespace().filter_map(|word| word.split_once('='))
}

fn value<T: FromStr>(rest: &str, key: &str) -> Option<T> {
    pairs(rest).find(|(other, _)| *other == key)?.1.parse().ok()
}

pub fn read_greeting(input: &mut dyn BufRead, default_name: &str) -> Result<Claims, Breach> {
    let (mut message, mut claims, mut has_version) =
        (Message { input, left: REPLY_LIMIT }, Claims::new(default_name, &[]), false);
    loop {
        let (word, rest) = message.line()?;
        match word.trim_start_matches('\u{feff}') {
            "pngcert" if rest.split_whitespace().next() == Some("1") => has_version = true,
            "pngcert" => return malformed(format!("it speaks protocol version {}, and we speak 1", brief(&rest))),
            "name" => claims.name = brief(&rest),
            "supports" => {
                let room = 256usize.saturating_sub(claims.supports.len());
                claims
                    .supports
                    .extend(rest.split_whitespace().filter(|word| !word.contains('=')).take(room).map(brief));
            }
            "ready" if has_version => return Ok(claims),
            "ready" => return malformed("it says \"ready\" before \"pngcert 1\""),
            _ => message.skip(&word, &rest)?,
        }
    }
}

pub fn read_answer(input: &mut dyn BufRead) -> Result<Answer, Breach> {
    let (mut message, mut answer) = (Message { input, left: REPLY_LIMIT }, Answer::from(Outcome::Ok));
    loop {
        let (word, rest) = message.line()?;
        match word.as_str() {
            "image" if answer.image.is_some() => return malformed("it sends two static images"),
            "image" => answer.image = Some(message.image(&word, &rest)?),
            "frame" | "subframe" => {
                let field = |key| value(&rest, key);
                let placement = (|| {
                    Some(Placement::new(field("x")?, field("y")?, value(&rest, "dispose")?, value(&rest, "blend")?))
                })();
                if word == "subframe" && placement.is_none() {
                    return malformed("a subframe line lacks x, y, dispose or blend");
                }
                let fraction = |delay: String| {
                    delay.split_once('/').and_then(|(top, bottom)| Some([top.parse().ok()?, bottom.parse().ok()?]))
                };
                let (placement, delay) =
                    (placement.filter(|_| word == "subframe"), value(&rest, "delay").and_then(fraction));
                answer.frames.push(Frame { placement, delay, ..Frame::new(message.image(&word, &rest)?) });
            }
            "plays" => answer.plays = rest.split_whitespace().next().and_then(|plays| plays.parse().ok()),
            "meta" => {
                let kind = Meta::new(rest.split_whitespace().next().unwrap_or_default());
                let meta = pairs(&rest)
                    .filter(|(key, _)| *key != "bytes")
                    .fold(kind, |meta, (key, value)| meta.value(key, value));
                message.spend(ITEM_COST * (1 + meta.values.len() as u64))?;
                answer
                    .meta
                    .push(Meta { bytes: announced(&rest).map(|count| message.bytes(count)).transpose()?, ..meta });
            }
            "warning" => answer.warnings.extend((answer.warnings.len() < super::MOST_WARNINGS).then(|| brief(&rest))),
            "ok" => return Ok(answer),
            "error" => return Ok(Answer { outcome: Outcome::Error(rest), ..answer }),
            "limit" => return Ok(Answer { outcome: Outcome::Limit(rest), ..answer }),
            _ => message.skip(&word, &rest)?,
        }
    }
}
