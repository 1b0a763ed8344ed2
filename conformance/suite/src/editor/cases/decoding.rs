//! #15ConformanceEditor: an editor is a decoder too, so it gets the decoder's valid files on how pixels are stored.

use super::List;
use crate::{
    decoder::suite::Suite,
    editor::{Case, expectation::preserving},
};
use pngcert_codec::{ChunkType, Rule, Subject};
use pngcert_forge::Feature;

/// An optimiser may try hundreds of settings on a file, so larger ones would cost it minutes.
const MOST_PIXELS: u64 = 1 << 16;

fn is_about_pixels(rule: Rule) -> bool {
    match rule.subject() {
        Subject::Critical(_) | Subject::Image | Subject::Filtering | Subject::Interlacing => true,
        Subject::Zlib | Subject::Deflate | Subject::Animation(_) => true,
        Subject::Ancillary(kind) => kind == ChunkType(*b"tRNS"),
        Subject::Signature | Subject::Framing | Subject::ColourSpace | Subject::Display => false,
    }
}

pub fn add(list: &mut List) {
    for case in Suite::new(list.edition).cases {
        let image = &case.expectation.image;
        let is_small = !case.is_large && u64::from(image.width()) * u64::from(image.height()) <= MOST_PIXELS;
        // Text may be what a tool was asked to set.
        let has_text = case.features.has(Feature::AnyText);
        if !case.findings.is_empty() || !is_about_pixels(case.rule) || !is_small || has_text {
            continue;
        }
        let id = format!("edit/read/{}", case.id);
        list.cases.push(Case { id, rule: Rule::EditorReads, ..preserving(case) });
    }
}
