//! The text of a chunk, which may be far too long to hold and so comes in pieces.

use pngcert_codec::{Content, Inflating, chunks::Chunk, draft6};
use std::io;

/// How much of a text that is held is escaped at a time.
const PIECE_BYTES: usize = 1 << 16;

pub struct Text<'a> {
    pub keyword: &'a str,
    pub language: &'a str,
    pub translated_keyword: &'a str,
    body: Body<'a>,
}

#[derive(Clone, Copy)]
enum Body<'a> {
    Plain(&'a str),
    CompressedLatin1(&'a [u8]),
    CompressedUtf8(&'a [u8]),
}

impl<'a> Text<'a> {
    pub fn of(content: &'a Content) -> Option<Self> {
        let untranslated = |keyword, body| Self { keyword, language: "", translated_keyword: "", body };
        Some(match (&content.value, &content.draft_value) {
            (Some(Chunk::Text(value)), _) => untranslated(&value.keyword, Body::Plain(&value.text)),
            (Some(Chunk::CompressedText(value)), _) => {
                untranslated(&value.keyword, Body::CompressedLatin1(content.stream()?))
            }
            (Some(Chunk::InternationalText(value)), _) => Self {
                keyword: &value.keyword,
                language: &value.language,
                translated_keyword: &value.translated_keyword,
                body: content.stream().map_or(Body::Plain(&value.text), Body::CompressedUtf8),
            },
            (_, Some(draft6::Chunk::Copyright(text))) => untranslated("Copyright", Body::Plain(text)),
            (_, Some(draft6::Chunk::Comment(text))) => untranslated("Comment", Body::Plain(text)),
            _ => return None,
        })
    }

    pub fn pieces(&self, inflating: &mut Inflating, mut sink: impl FnMut(&str) -> io::Result<()>) -> io::Result<()> {
        match self.body {
            Body::Plain(mut rest) => {
                while !rest.is_empty() {
                    let end = (PIECE_BYTES..rest.len()).find(|&end| rest.is_char_boundary(end));
                    let (piece, after) = rest.split_at(end.unwrap_or(rest.len()));
                    sink(piece)?;
                    rest = after;
                }
                Ok(())
            }
            Body::CompressedLatin1(stream) => inflating.pieces(stream, |piece| sink(&latin1(piece))),
            Body::CompressedUtf8(stream) => {
                let mut pending = Vec::new();
                inflating.pieces(stream, |piece| {
                    pending.extend_from_slice(piece);
                    // What seems malformed at the end may be a character that the next piece completes.
                    let unsure = pending.utf8_chunks().last().map_or(0, |run| run.invalid().len());
                    let sure = pending.len() - unsure;
                    sink(&String::from_utf8_lossy(&pending[..sure]))?;
                    pending.drain(..sure);
                    Ok(())
                })?;
                sink(&String::from_utf8_lossy(&pending))
            }
        }
    }
}

pub fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}
