//! #5PNG-file-signature, and what a file is when it has another one.

use super::Input;
use crate::{
    Rule,
    findings::{At, Findings, quote},
};
use memchr::memmem;
use std::{fmt, io};

pub(crate) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// Files that are a PNG of some kind, or stand for one.
const LOOKALIKES: &[(&[u8], &str)] = &[
    (SIGNATURE, "a file in the published PNG format; read it with --edition 3"),
    (b"\x89\x08PNG\x1a", "a file in the format of the sixth draft (1995); read it with --edition draft6"),
    (b"\x89PNG\n\x1a\n", "a PNG whose line ends were converted in transfer, CR LF to LF"),
    (b"\x89PNG\r\r\n\x1a\r\n", "a PNG whose line ends were converted in transfer, LF to CR LF"),
    (b"\x89PNG\r\n\x1a\r\n", "a PNG whose line ends were converted in transfer, LF to CR LF"),
    (b"\x89PNG\r\r\x1a\r", "a PNG whose line ends were converted in transfer, LF to CR"),
    (b"\x89PNG\n\n\x1a\n", "a PNG whose line ends were converted in transfer, CR to LF"),
    (b"\x09PNG", "a PNG that lost the top bit of each byte in transfer"),
    (b"\xef\xbf\xbdPNG", "a PNG that was decoded as UTF-8 text and saved again"),
    (b"version https://git-lfs", "a Git LFS pointer, not the image; `git lfs pull` fetches it"),
];

const FORMATS: &[(&[u8], &str)] = &[
    (SIGNATURE, "a PNG image"),
    (b"\x8aMNG", "an MNG animation"),
    (b"\x8bJNG", "a JNG image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"GIF8", "a GIF image"),
    (b"II*\0", "a TIFF image"),
    (b"MM\0*", "a TIFF image"),
    (b"BM", "a BMP image"),
    (b"\0\0\x01\0", "a Windows icon"),
    (b"%PDF", "a PDF document"),
    (b"PK\x03\x04", "a ZIP archive"),
    (b"\x1f\x8b", "gzip data"),
    (b"Rar!\x1a\x07", "a RAR archive"),
    (b"7z\xbc\xaf", "a 7-Zip archive"),
    (b"\x7fELF", "an ELF program"),
    (b"<?php", "a PHP script"),
];

/// The format of a file, by its first bytes.
pub(crate) fn format_of(start: &[u8]) -> Option<&'static str> {
    // Markup may start with a byte order mark and blanks.
    let text = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start).trim_ascii_start().to_ascii_lowercase();
    let has_tag = |tag: &[u8]| text.starts_with(b"<") && text.windows(tag.len()).any(|window| window == tag);
    let has_at = |offset: usize, magic: &[u8]| start.get(offset..).is_some_and(|rest| rest.starts_with(magic));
    let others = [
        (has_at(0, b"RIFF") && has_at(8, b"WEBP"), "a WebP image"),
        (has_at(4, b"ftyp"), "an AVIF, HEIF or MP4 file"),
        (has_tag(b"html"), "an HTML page"),
        (has_tag(b"<svg"), "an SVG image"),
        (has_tag(b"<?xml"), "an XML document"),
    ];
    let by_prefix = FORMATS.iter().map(|&(magic, name)| (start.starts_with(magic), name));
    by_prefix.chain(others).find(|&(matches, _)| matches).map(|(_, name)| name)
}

/// Bytes that a server, a script or an editor has put in front of a PNG.
pub(crate) struct Prefix {
    pub length: usize,
    name: &'static str,
}

impl Prefix {
    /// Servers allow an HTTP header of 8 to 16 KiB.
    const LONGEST: usize = 32 << 10;
    /// More bytes than this, unless they are text, are taken for a file of another kind that has a PNG inside.
    const LONGEST_BINARY: usize = 16;

    pub fn of(file: &[u8]) -> Option<Self> {
        // The line ends in the rest of the signature may have been converted too.
        let length = memmem::find(&file[..file.len().min(Self::LONGEST)], &SIGNATURE[..4])?;
        let prefix = &file[..length];
        let is_text = prefix.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace());
        let name = match prefix {
            [] => return None,
            b"\xef\xbb\xbf" | b"\xff\xfe" | b"\xfe\xff" => "a byte order mark",
            b"\n" | b"\r\n" | b"\r" => "a newline",
            _ if prefix.trim_ascii().is_empty() => "white space",
            _ if is_text && prefix.starts_with(b"HTTP/") => "an HTTP header",
            _ if is_text && prefix.starts_with(b"\xef\xbb\xbf") => "a byte order mark and text",
            _ if is_text => "text",
            _ if length <= Self::LONGEST_BINARY => "other data",
            _ => return None,
        };
        Some(Self { length, name })
    }
}

impl fmt::Display for Prefix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({} byte{})", self.name, self.length, if self.length == 1 { "" } else { "s" })
    }
}

/// What a file is that lacks the expected signature.
fn identify(start: &[u8]) -> Option<String> {
    if start.is_empty() {
        return Some("an empty file".into());
    }
    match LOOKALIKES.iter().find(|(magic, _)| start.starts_with(magic)) {
        Some(&(_, name)) => Some(name.into()),
        None => format_of(start).map(|format| format!("{format}, not a PNG")),
    }
}

/// Reads the signature, which should be `expected`. Returns whether chunks can be read after it.
pub(crate) fn read(input: &mut Input, expected: &[u8], findings: &mut Findings) -> io::Result<bool> {
    if input.peek(expected.len())? != expected {
        if let Some(prefix) = Prefix::of(input.peek(Prefix::LONGEST)?).filter(|_| expected == SIGNATURE) {
            let message = || format!("this is a PNG with {prefix} in front of its signature");
            findings.add(Rule::SignatureBytes, At::file(0), message);
            return Ok(false);
        }
        let start = input.peek(256)?;
        if let Some(name) = identify(start) {
            // Whatever changed a file into something we can name changed the rest of it too.
            findings.add(Rule::SignatureBytes, At::file(0), || format!("this is {name}"));
            return Ok(false);
        }
        let found = &start[..start.len().min(expected.len())];
        let message = || {
            format!(
                "this is no PNG, or its start is damaged: signature is {}; it must be {}",
                quote(found),
                quote(expected)
            )
        };
        findings.add(Rule::SignatureBytes, At::file(0), message);
        let has_header_after_it = expected == SIGNATURE && start.get(8..16) == Some(b"\0\0\0\rIHDR");
        if !has_header_after_it {
            return Ok(false);
        }
    }
    input.stream(expected.len() as u64, |_, _| {})?;
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_formats_are_named() {
        assert_eq!(identify(b"").as_deref(), Some("an empty file"));
        assert_eq!(identify(b"RIFF....WEBPVP8 ").as_deref(), Some("a WebP image, not a PNG"));
        assert_eq!(identify(b"\xef\xbb\xbf\n<!DOCTYPE HTML>").as_deref(), Some("an HTML page, not a PNG"));
        assert_eq!(identify(b"<?xml version='1.0'?><svg>").as_deref(), Some("an SVG image, not a PNG"));
        assert_eq!(identify(b"RIFF....WAVE"), None);
    }
}
