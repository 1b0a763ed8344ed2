//! Keeps foreign text from acting on whatever shows it.

use super::words::Convention;
use pngcert_codec::Clause;
use sha2::{Digest, Sha256};
use std::{fmt::Write, path::Path};

/// Control characters, and those that reorder or break a line.
pub fn acts(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Each character that [`acts`] becomes an escape.
pub fn printable(text: &str) -> String {
    escape_where(text, acts, rust_escape)
}

/// JSON leaves DEL, the C1 controls and the bidirectional ones bare, and a terminal would act on them.
pub fn inert(json: &str) -> String {
    escape_where(json, acts, json_escape)
}

/// With each character outside ASCII as an escape, such as `\u{e9}`.
pub fn ascii(text: &str) -> String {
    escape_where(text, |character| !character.is_ascii(), rust_escape)
}

/// The same JSON in ASCII.
pub fn ascii_json(json: &str) -> String {
    escape_where(json, |character| !character.is_ascii(), json_escape)
}

fn escape_where(text: &str, needs_escape: impl Fn(char) -> bool, escape: fn(char, &mut String)) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        if needs_escape(character) {
            escape(character, &mut out);
        } else {
            out.push(character);
        }
    }
    out
}

fn rust_escape(character: char, out: &mut String) {
    out.extend(character.escape_default());
}

fn json_escape(character: char, out: &mut String) {
    for unit in character.encode_utf16(&mut [0; 2]) {
        let _ = write!(out, "\\u{unit:04x}");
    }
}

/// On one line, and [`inert`].
pub fn json(value: &serde_json::Value) -> String {
    inert(&value.to_string())
}

/// Printable, and cut to a length that fits a report.
pub fn brief(text: &str) -> String {
    let cut = text.char_indices().nth(400).map_or(text.len(), |(index, _)| index);
    printable(text[..cut].trim()) + if cut < text.len() { "..." } else { "" }
}

/// What became of a process, with the end of its standard error if there was any.
pub fn with_last_words(what: &str, last_words: &str) -> String {
    if last_words.is_empty() { what.into() } else { format!("{what}; standard error ends: {last_words}") }
}

/// A path with any bytes that aren't UTF-8 as escapes.
pub fn path(path: &Path) -> String {
    let runs = path.as_os_str().as_encoded_bytes().utf8_chunks();
    runs.map(|run| format!("{}{}", printable(run.valid()), run.invalid().escape_ascii())).collect()
}

/// A clause, and where to read it if it is online.
pub fn with_address(clause: Clause) -> String {
    clause.url().map_or_else(|| clause.to_string(), |url| format!("{clause} <{url}>"))
}

/// Text that Markdown shows as it is, in a table cell too.
pub fn markdown(text: &str) -> String {
    let escape = |c: char| match c {
        '<' | '>' | '&' | '|' | '@' => format!("&#{};", c as u32),
        '\\' | '`' | '*' | '_' | '[' | ']' | '#' | '~' | '$' => format!("\\{c}"),
        _ => c.into(),
    };
    printable(text).chars().map(escape).collect()
}

/// Code within a line of Markdown. It is not for a table cell, which a bar would end.
pub fn markdown_code(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(longest_run + 1);
    let space = if longest_run > 0 || text.is_empty() { " " } else { "" };
    format!("{fence}{space}{}{space}{fence}", printable(text))
}

/// A word as a shell would have to be given it.
pub fn shell_word(word: &str) -> String {
    Convention::NATIVE.quote(word)
}

/// A path as a command's argument, which can't be taken for a flag.
pub fn shell_path(path: &Path) -> String {
    let looks_like_flag = path.as_os_str().as_encoded_bytes().starts_with(b"-");
    let path = if looks_like_flag { Path::new(".").join(path) } else { path.to_owned() };
    shell_word(&path.to_string_lossy())
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut out, byte| {
        let _ = write!(out, "{byte:02x}");
        out
    })
}

/// "1 case", "2 cases".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The end of a message about an unknown id, naming the nearest known one.
pub fn nearest<'a>(unknown: &str, known: impl Iterator<Item = &'a str>) -> String {
    let unknown: String = unknown.to_lowercase().chars().take(100).collect();
    known
        .min_by_key(|id| strsim::damerau_levenshtein(&unknown, id))
        .map(|id| format!("; did you mean {id}?"))
        .unwrap_or_default()
}

/// The known word that `unknown` may be a misspelling of.
pub fn resembling<'a>(unknown: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let unknown: String = unknown.to_lowercase().chars().take(100).collect();
    let distances = known.map(|word| (strsim::damerau_levenshtein(&unknown, &word.to_lowercase()), word));
    let (distance, word) = distances.min_by_key(|(distance, _)| *distance)?;
    (3 * distance <= word.len()).then_some(word)
}

/// A program's words without its numbers. It is only ever compared with another, and means nothing to us.
pub fn fingerprint(text: &str) -> String {
    /// A shorter run of letters may be a byte in hexadecimal, such as `ff`.
    const SHORTEST_WORD: usize = 3;
    /// About two lines, which hold the message itself. What follows is mostly a backtrace, which varies with the input.
    const MOST_WORDS: usize = 24;
    let is_word = |word: &&str| word.len() >= SHORTEST_WORD && word.chars().all(char::is_alphabetic);
    let words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).filter(is_word).take(MOST_WORDS).collect();
    words.join(" ")
}

/// SHA-256, in hexadecimal.
pub fn digest(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_and_reordering_marks_become_escapes() {
        assert_eq!(printable("a\x1b[2J\u{202e}é"), "a\\u{1b}[2J\\u{202e}é");
    }

    #[test]
    fn code_can_not_end_its_own_fence() {
        assert_eq!(markdown_code("a | b"), "`a | b`");
        assert_eq!(markdown_code("a``b\n`"), "``` a``b\\n` ```");
    }

    #[test]
    fn long_text_is_cut_between_characters() {
        assert_eq!(brief(&"é".repeat(401)), "é".repeat(400) + "...");
    }

    #[test]
    fn reasons_that_differ_in_their_numbers_are_one() {
        assert_eq!(fingerprint("bad row 17 at 0x1f"), fingerprint("bad row 3 at 0xa0"));
        assert_ne!(fingerprint("bad row 17"), fingerprint("bad column 17"));
    }
}
