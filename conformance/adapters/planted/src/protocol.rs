//! The adapter's side of the protocol.

use std::io::{self, BufRead, Write};
use std::str::FromStr;

use crate::Result;
use crate::encoder::Fault;

/// A line from the runner, with the bytes that follow it.
pub struct Line {
    words: Vec<String>,
    pub bytes: Vec<u8>,
}

impl Line {
    pub fn kind(&self) -> &str {
        self.words.get(1).map_or("", String::as_str)
    }

    pub fn value(&self, key: &str) -> Option<&str> {
        self.words.iter().find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    }

    /// The numbers under each key in turn.
    pub fn numbers<T: FromStr>(&self, keys: &[&str]) -> Result<Vec<T>> {
        let mut numbers = Vec::new();
        for key in keys {
            for number in self.value(key).ok_or(format!("no {key}"))?.split([',', '/']) {
                numbers.push(number.parse().map_err(|_| format!("{key} is out of range"))?);
            }
        }
        Ok(numbers)
    }

    pub fn string(&self, key: &str) -> Result<String> {
        let mut bytes = Vec::new();
        for pair in self.value(key).unwrap_or("").as_bytes().chunks(2) {
            bytes.push(u8::from_str_radix(std::str::from_utf8(pair)?, 16)?);
        }
        Ok(String::from_utf8(bytes)?)
    }
}

pub struct Reply {
    pub file: Vec<u8>,
    pub warning: Option<&'static str>,
}

pub fn serve(role: &str, claims: &str, work: fn(&Line, &[Line]) -> Result<Reply>) -> Result<()> {
    let (mut input, mut output) = (io::stdin().lock(), io::BufWriter::new(io::stdout().lock()));
    writeln!(output, "pngcert 1\nrole {role}\nsupports {claims}\nready")?;
    output.flush()?;
    let mut meta = Vec::new();
    while let Some(line) = read_line(&mut input)? {
        if line.words[0] == "meta" {
            meta.retain(|old: &Line| {
                !Fault::GammaOutlivesPicture.on() || old.kind() != "gAMA" || line.kind() != "gAMA"
            });
            meta.push(line);
            continue;
        }
        match work(&line, &meta) {
            Ok(reply) => {
                writeln!(output, "file bytes={}", reply.file.len())?;
                output.write_all(&reply.file)?;
                if let Some(warning) = reply.warning {
                    writeln!(output, "warning {warning}")?;
                }
                writeln!(output, "ok")?;
            }
            Err(error) => writeln!(output, "error {error}")?,
        }
        output.flush()?;
        meta.retain(|old| Fault::GammaOutlivesPicture.on() && old.kind() == "gAMA");
    }
    Ok(())
}

fn read_line(input: &mut impl BufRead) -> Result<Option<Line>> {
    let mut text = String::new();
    input.read_line(&mut text)?;
    let mut line = Line { words: text.split_whitespace().map(String::from).collect(), bytes: Vec::new() };
    let size = match line.words.first().map(String::as_str) {
        None => return Ok(None),
        Some("meta") => line.value("bytes").unwrap_or("0"),
        Some(_) => line.kind(),
    };
    line.bytes = vec![0; size.parse()?];
    input.read_exact(&mut line.bytes)?;
    Ok(Some(line))
}
