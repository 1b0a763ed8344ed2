//! The characters of a text, checked as they pass so that a huge text takes no memory.

use super::date;
use crate::{
    Rule,
    chunks::{Context, Hold, compressed, from_latin1},
    fields::Fields,
    findings::quote,
};

pub(super) struct Content {
    /// The chunk's rules against a zero byte, another line end, and other control characters.
    rules: [Rule; 3],
    is_utf8: bool,
    is_one_line: bool,
    /// The first character that broke each rule.
    found: [Option<char>; 3],
    /// The start of a UTF-8 sequence that the last piece cut short.
    partial: Vec<u8>,
    malformed: Option<u8>,
}

impl Content {
    pub fn latin1(rules: [Rule; 3]) -> Self {
        Self { rules, is_utf8: false, is_one_line: false, found: [None; 3], partial: Vec::new(), malformed: None }
    }

    pub fn utf8(rules: [Rule; 3]) -> Self {
        Self { is_utf8: true, ..Self::latin1(rules) }
    }

    pub fn check_line(mut self, fields: &mut Fields, name: &str, line: &[u8]) {
        self.is_one_line = true;
        self.scan(line);
        self.report(fields, name);
    }

    /// Reads the rest of the chunk as its text, which is empty unless it is to be kept.
    pub fn read(
        mut self,
        fields: &mut Fields,
        context: &mut Context,
        keyword: &str,
        is_compressed: bool,
    ) -> Option<String> {
        let inflated;
        let text = if is_compressed {
            inflated = compressed::inflate(fields, context, |piece| self.scan(piece))?;
            &inflated
        } else {
            let text = fields.rest();
            self.scan(text);
            text
        };
        fields.list("text", || quote(text));
        self.report(fields, "text");
        if keyword == "Creation Time" {
            let message = || format!("Creation Time is {}; it should be like 2001-02-03T04:05:06Z", quote(text));
            fields.require(date::is_date(text), Rule::TextCreationTime, message);
        }
        Some(match (context.hold, self.is_utf8) {
            (Hold::Start, _) => String::new(),
            (Hold::Stored, _) if is_compressed => String::new(),
            (_, false) => from_latin1(text),
            (_, true) => String::from_utf8_lossy(text).into(),
        })
    }

    fn scan(&mut self, piece: &[u8]) {
        // Most text is printable ASCII, and a test without an early exit is vectorised.
        if self.partial.is_empty() && piece.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~')) {
            return;
        }
        if !self.is_utf8 {
            return piece.iter().for_each(|&byte| self.see(byte.into()));
        }
        let joined;
        let piece = if self.partial.is_empty() {
            piece
        } else {
            joined = [&std::mem::take(&mut self.partial), piece].concat();
            &joined
        };
        let mut runs = piece.utf8_chunks().peekable();
        while let Some(run) = runs.next() {
            run.valid().chars().for_each(|character| self.see(character));
            if runs.peek().is_some() {
                self.malformed = self.malformed.or(run.invalid().first().copied());
            } else {
                // Bad bytes at the very end may be completed by the next piece.
                self.partial = run.invalid().to_vec();
            }
        }
    }

    #[inline]
    fn see(&mut self, character: char) {
        // An index into `rules`.
        let rule = match character {
            ' '..='~' | '\u{a0}'.. => return,
            '\n' if !self.is_one_line => return,
            '\0' => 0,
            '\n' | '\r' => 1,
            _ => 2,
        };
        self.found[rule].get_or_insert(character);
    }

    fn report(&self, fields: &mut Fields, name: &str) {
        if let Some(byte) = self.malformed.or(self.partial.first().copied()) {
            fields.report(Rule::ItxtUtf8, || {
                format!("the {name} is not UTF-8: byte {byte:#04x} starts no valid sequence")
            });
        }
        for (rule, found) in self.rules.into_iter().zip(self.found) {
            let Some(character) = found else { continue };
            let allowed = if self.is_one_line { "none is" } else { "only the line feed is" };
            fields.report(rule, || {
                format!("the {name} has control character {}; {allowed} provided for", u32::from(character))
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_may_be_cut_between_pieces() {
        let scanned = |pieces: &[&[u8]]| {
            let mut content = Content::utf8([Rule::ItxtNull, Rule::ItxtNewline, Rule::ItxtControl]);
            pieces.iter().for_each(|piece| content.scan(piece));
            (content.malformed, content.partial, content.found)
        };
        assert_eq!(scanned(&[b"\xe2", b"\x82", b"\xac\n"]), (None, vec![], [None; 3]));
        assert_eq!(scanned(&[b"\xe2", b"ab"]), (Some(0xe2), vec![], [None; 3]));
        assert_eq!(scanned(&[b"\r\xc2", b"\x85"]), (None, vec![], [None, Some('\r'), Some('\u{85}')]));
    }
}
