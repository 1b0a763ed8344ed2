//! Chunks as lines of text: what `-v`, `-vv`, `-t` and `-p` show.

use super::text::Text;
use pngcert_codec::{
    ChunkRecord, Content, Inflating,
    chunks::{Chunk, Transparency},
    draft6,
};
use pngcert_support::text::{count, printable};
use std::io;

/// With a blank after each, and the indentation, a line stays under 100 columns.
const FILTERS_A_LINE: usize = 40;

/// Takes printable text and line feeds.
pub type Out<'a> = &'a mut dyn FnMut(&str) -> io::Result<()>;

/// What the user asked to see.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Listing {
    pub chunks: bool,
    pub filters: bool,
    pub text: bool,
    pub palettes: bool,
}

impl Listing {
    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn write(self, record: &ChunkRecord, inflating: &mut Inflating, out: Out) -> io::Result<()> {
        let text = Text::of(&record.content);
        match &text {
            _ if !self.chunks => {}
            Some(text) => {
                out(&chunk_head(record))?;
                text_fields(text, !self.text, inflating, out)?;
                out("\n")?;
            }
            None => out(&chunk_line(record))?,
        }
        if let (true, Some(text)) = (self.text, &text) {
            text_block(text, inflating, out)?;
        }
        if self.palettes {
            entries(record, out)?;
        }
        filters(&record.content, out)
    }
}

fn chunk_head(record: &ChunkRecord) -> String {
    format!("  {:6}  {}  {}", record.offset, record.chunk, count(record.length as usize, "byte"))
}

pub fn chunk_line(record: &ChunkRecord) -> String {
    let fields: String = record.fields.iter().map(|(name, value)| format!(", {name} {value}")).collect();
    format!("{}{fields}\n", chunk_head(record))
}

/// For use between quotation marks.
fn escaped(text: &str) -> String {
    printable(&text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn text_fields(text: &Text, has_body: bool, inflating: &mut Inflating, out: Out) -> io::Result<()> {
    out(&format!(", keyword \"{}\"", escaped(text.keyword)))?;
    for (name, value) in [("language tag", text.language), ("translated keyword", text.translated_keyword)] {
        if !value.is_empty() {
            out(&format!(", {name} \"{}\"", escaped(value)))?;
        }
    }
    if has_body {
        out(", text \"")?;
        text.pieces(inflating, |piece| out(&escaped(piece)))?;
        out("\"")?;
    }
    Ok(())
}

/// Every line is indented, so that none can pass for a finding.
fn text_block(text: &Text, inflating: &mut Inflating, out: Out) -> io::Result<()> {
    let translation: Vec<_> = [text.language, text.translated_keyword].into_iter().filter(|s| !s.is_empty()).collect();
    let translation = if translation.is_empty() { String::new() } else { format!(" ({})", translation.join(", ")) };
    out(&format!("  {}{}:\n    ", printable(text.keyword), printable(&translation)))?;
    text.pieces(inflating, |piece| out(&piece.split('\n').map(printable).collect::<Vec<_>>().join("\n    ")))?;
    out("\n")
}

fn entries(record: &ChunkRecord, out: Out) -> io::Result<()> {
    let mut table = |title: &str, rows: &mut dyn Iterator<Item = String>| {
        out(&format!("  {} {title}:\n", record.chunk))?;
        rows.enumerate().try_for_each(|(index, row)| out(&format!("    {index:3}: {row}\n")))
    };
    match (&record.content.value, &record.content.draft_value) {
        (Some(Chunk::Palette(palette)), _) | (_, Some(draft6::Chunk::Palette(palette))) => {
            let row = |[r, g, b]: &[u8; 3]| format!("({r:3},{g:3},{b:3}) = (0x{r:02x},0x{g:02x},0x{b:02x})");
            table("entries", &mut palette.entries.iter().map(row))
        }
        (Some(Chunk::Transparency(Transparency::Palette(alphas))), _) => {
            table("alpha values", &mut alphas.iter().map(|alpha| format!("{alpha:3} = 0x{alpha:02x}")))
        }
        (Some(Chunk::Transparency(Transparency::Colour(samples))), _) => {
            table("samples", &mut samples.iter().map(|sample| format!("{sample:5} = 0x{sample:04x}")))
        }
        (Some(Chunk::Histogram(histogram)), _) => {
            table("frequencies", &mut histogram.frequencies.iter().map(|frequency| format!("{frequency:5}")))
        }
        (Some(Chunk::SuggestedPalette(palette)), _) => {
            let mut rows = palette.entries.iter().map(|entry| {
                let [r, g, b, a] = entry.rgba;
                format!("({r:3},{g:3},{b:3},{a:3}), frequency {}", entry.frequency)
            });
            table(&format!("entries of \"{}\"", escaped(&palette.name)), &mut rows)
        }
        _ => Ok(()),
    }
}

/// Each pass starts a line.
fn filters(content: &Content, out: Out) -> io::Result<()> {
    let Some(passes) = content.filters.as_ref().filter(|passes| !passes.is_empty()) else { return Ok(()) };
    out("          row filters (0 none, 1 sub, 2 up, 3 average, 4 Paeth):\n")?;
    for (index, pass) in passes.iter().enumerate() {
        for (number, line) in pass.chunks(FILTERS_A_LINE).enumerate() {
            let mark = if index > 0 && number == 0 { '|' } else { ' ' };
            let codes: Vec<_> = line.iter().map(u8::to_string).collect();
            out(&format!("          {mark} {}\n", codes.join(" ")))?;
        }
    }
    Ok(())
}
