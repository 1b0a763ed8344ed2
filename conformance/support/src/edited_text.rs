//! A text file that people edit and we add to. Whatever we don't change is written back as it was.

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Copy, Default)]
enum Encoding {
    /// UTF-8, or any code page that has ASCII in it.
    #[default]
    Bytes,
    Utf16Little,
    Utf16Big,
}

/// How a file was saved.
#[derive(Default)]
pub struct Style {
    encoding: Encoding,
    has_mark: bool,
    /// That of its first line.
    line_end: Option<&'static str>,
}

pub struct Line {
    pub bytes: Vec<u8>,
    /// `None` for a new line, and for a last one that has no end.
    end: Option<&'static str>,
}

impl Line {
    pub fn new(text: &str) -> Self {
        Self { bytes: text.into(), end: None }
    }
}

/// Takes bytes, or UTF-16 with a byte-order mark as PowerShell writes it. `None` if it is no text.
pub fn decode(bytes: Vec<u8>) -> Option<(Style, Vec<Line>)> {
    let (encoding, text) = match bytes[..] {
        [0xff, 0xfe, ..] => (Encoding::Utf16Little, from_utf16(&bytes, u16::from_le_bytes)?),
        [0xfe, 0xff, ..] => (Encoding::Utf16Big, from_utf16(&bytes, u16::from_be_bytes)?),
        _ => (Encoding::Bytes, bytes),
    };
    if text.contains(&0) {
        return None;
    }
    let has_mark = text.starts_with(UTF8_MARK);
    let mut unmarked = &text[..];
    while let Some(rest) = unmarked.strip_prefix(UTF8_MARK) {
        unmarked = rest;
    }
    let lines = split(unmarked);
    Some((Style { encoding, has_mark, line_end: lines.first().and_then(|line| line.end) }, lines))
}

/// The lines as one text, each ending in LF. `None` unless they are UTF-8.
pub fn unicode(lines: Vec<Line>) -> Option<String> {
    let mut text = Vec::new();
    for Line { bytes, end } in lines {
        text.extend(bytes);
        if end.is_some() {
            text.push(b'\n');
        }
    }
    String::from_utf8(text).ok()
}

pub fn encode<'a>(style: &Style, lines: impl Iterator<Item = &'a Line>) -> Vec<u8> {
    let mut text = if style.has_mark { UTF8_MARK.to_vec() } else { Vec::new() };
    for line in lines {
        text.extend(&line.bytes);
        text.extend(line.end.or(style.line_end).unwrap_or("\n").bytes());
    }
    let utf16 = |to: fn(u16) -> [u8; 2]| String::from_utf8_lossy(&text).encode_utf16().flat_map(to).collect();
    match style.encoding {
        Encoding::Utf16Little => utf16(u16::to_le_bytes),
        Encoding::Utf16Big => utf16(u16::to_be_bytes),
        Encoding::Bytes => text,
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Vec<u8>> {
    let units: Vec<_> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
    String::from_utf16(&units).ok().map(String::into_bytes)
}

fn split(mut text: &[u8]) -> Vec<Line> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        let length = text.iter().position(|byte| matches!(byte, b'\r' | b'\n')).unwrap_or(text.len());
        let (line, rest) = text.split_at(length);
        let end = ["\r\n", "\r", "\n"].into_iter().find(|end| rest.starts_with(end.as_bytes()));
        lines.push(Line { bytes: line.into(), end });
        text = &rest[end.map_or(0, str::len)..];
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_comes_back_as_it_was_and_new_lines_follow_its_style() {
        for (before, added) in [
            (&b"a\r\nb\xe9\n"[..], &b"c\r\n"[..]),
            (b"\xef\xbb\xbfa\r", b"c\r"),
            (b"\xff\xfea\0\r\0\n\0", b"c\0\r\0\n\0"),
            (b"\xfe\xff\0a", b"\0\n\0c\0\n"),
        ] {
            let (style, mut lines) = decode(before.into()).unwrap();
            lines.push(Line::new("c"));
            assert_eq!(encode(&style, lines.iter()), [before, added].concat());
        }
    }
}
