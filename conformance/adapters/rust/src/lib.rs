//! The adapter's side of the protocol. Panics are never caught: they are crashes, not refusals.

use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Cursor, Read, Write};

/// Keeps a line under the protocol's 64 KiB.
const MAX_STRING: usize = 4096;

/// One file, and the extras that the runner asked for.
pub struct Request {
    pub file: Vec<u8>,
    pub meta: bool,
    pub timing: bool,
    pub subframes: bool,
    feed: Option<usize>,
}

impl Request {
    /// The file, in pieces no larger than `feed` allows.
    pub fn reader(&self) -> BufReader<Cursor<&[u8]>> {
        let piece = self.feed.unwrap_or(usize::MAX).min(self.file.len()).max(1);
        BufReader::with_capacity(piece, Cursor::new(&self.file))
    }
}

/// The line that ends the reply to a file that was not decoded.
pub struct Refusal(String);

impl Refusal {
    pub fn new(is_limit: bool, reason: impl Display) -> Self {
        Self(format!("{} {reason}", if is_limit { "limit" } else { "error" }))
    }
}

/// The shape of a decoder's output: grey or RGB, with or without alpha, in 8 bits or big-endian 16.
#[derive(Clone, Copy)]
pub struct Layout {
    pub width: usize,
    pub height: usize,
    pub channels: usize,
    pub sixteen: bool,
}

fn write(bytes: &[u8]) {
    // The runner has gone, and there is nobody left to tell.
    if io::stdout().write_all(bytes).is_err() {
        std::process::exit(1);
    }
}

pub fn send(line: impl Display) {
    write(format!("{}\n", line.to_string().replace(['\r', '\n'], " ")).as_bytes());
}

pub fn warn(message: impl Display) {
    send(format_args!("warning {message}"));
}

pub fn send_bytes(line: impl Display, bytes: &[u8]) {
    send(format_args!("{line} bytes={}", bytes.len()));
    write(bytes);
}

/// Sends a `meta text` line, leaving out any string that is too long for it.
pub fn send_text(strings: &[(&str, &str)], text: &[u8]) {
    let mut line = String::from("meta text");
    for (key, value) in strings.iter().filter(|(_, value)| value.len() <= MAX_STRING) {
        line += &format!(" {key}=");
        line.extend(value.bytes().map(|byte| format!("{byte:02x}")));
    }
    send_bytes(line, text);
}

/// Sends an `image`, `frame` or `subframe` line that ends in `fields`, then the samples as RGBA.
pub fn send_pixels(word: &str, fields: &str, layout: Layout, samples: &[u8]) {
    let Layout { width, height, channels, sixteen } = layout;
    let size = if sixteen { 2 } else { 1 };
    send(format!("{word} {width} {height} {} {fields}", size * 8).trim_end());
    let mut rgba = Vec::with_capacity(width * height * 4 * size);
    for pixel in samples[..width * height * channels * size].chunks_exact(channels * size) {
        let (colour, alpha) = pixel.split_at(if channels < 3 { size } else { 3 * size });
        for _ in 0..if channels < 3 { 3 } else { 1 } {
            rgba.extend_from_slice(colour);
        }
        rgba.extend_from_slice(if alpha.is_empty() { &[0xff; 2][..size] } else { alpha });
    }
    write(&rgba);
}

/// None of these crates reports its own version, so it comes from the lock file that they were built with.
fn version(package: &str) -> &'static str {
    let name = format!("name = \"{package}\"");
    let entry = include_str!("../Cargo.lock").lines().skip_while(|line| *line != name).nth(1);
    entry.and_then(|line| line.split('"').nth(1)).unwrap_or("unknown")
}

/// Greets, then calls `decode` for each file and ends its reply.
pub fn serve(package: &str, claims: &str, decode: fn(&Request) -> Result<(), Refusal>) -> io::Result<()> {
    write(format!("pngcert 1\nname {package} {}\nsupports {claims}\nready\n", version(package)).as_bytes());
    let mut input = io::stdin().lock();
    loop {
        io::stdout().flush()?;
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(());
        }
        let line = String::from_utf8_lossy(&line);
        let words: Vec<_> = line.split_ascii_whitespace().collect();
        let ["decode", size, ref options @ ..] = words[..] else {
            let size = words.last().and_then(|word| word.strip_prefix("bytes=")?.parse().ok());
            io::copy(&mut input.by_ref().take(size.unwrap_or(0)), &mut io::sink())?;
            continue;
        };
        let mut file = vec![0; size.parse().map_err(io::Error::other)?];
        input.read_exact(&mut file)?;
        let request = Request {
            file,
            meta: options.contains(&"meta=1"),
            timing: options.contains(&"timing=1"),
            subframes: options.contains(&"subframes=1"),
            feed: options.iter().find_map(|word| word.strip_prefix("feed=")?.parse().ok()),
        };
        match decode(&request) {
            Ok(()) => send("ok"),
            Err(Refusal(line)) => send(line),
        }
    }
}
