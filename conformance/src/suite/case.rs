//! One file, and everything that is known about it because of how it was made.

use super::Duty;
use crate::{
    Meta,
    forge::{File, animation::StoredFrame},
};
use pngcert_codec::{Edition, Image, Level, Rule};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Past this side or this many pixels, a decoder may plead a limit of its own.
const LARGE_SIDE: u32 = 8192;
const LARGE_AREA: u64 = 1 << 20;

#[derive(Clone)]
pub struct Case {
    pub id: String,
    pub rule: Rule,
    pub edition: Edition,
    pub reason: String,
    pub bytes: Arc<[u8]>,
    /// The rules that the file breaks or, for notes, meets.
    pub findings: Vec<Rule>,
    /// The valid file from which a broken one differs by one edit.
    pub twin: Option<Arc<[u8]>>,
    pub duty: Duty,
    pub is_large: bool,
    pub image: Arc<Image>,
    /// The depth of the stored samples, which says how they were scaled.
    pub sample_depth: u8,
    /// Whether alpha comes from tRNS, which a decoder may ignore.
    pub has_trns: bool,
    /// The fewest bits that sBIT calls significant.
    pub significant_bits: Option<u8>,
    /// The frames before any fault.
    pub frames: Vec<StoredFrame>,
    /// How many frames the file has, sound or not.
    pub stored_frames: usize,
    pub plays: u32,
    /// The metadata that a decoder should report, each with the chunk type that holds it.
    pub meta: Vec<(String, Meta)>,
    pub unfit: Option<Unfit>,
    pub is_random: bool,
}

/// Metadata that a decoder is not to report as good.
#[derive(Clone, Serialize, Deserialize)]
pub struct Unfit {
    pub chunk: String,
    /// A report has to have all of this to count. With no key and no bytes, any report of the kind does.
    pub meta: Meta,
    /// Whether the text says "shall" of it, and not "should".
    pub is_illegal: bool,
}

impl Case {
    /// A case with no finding, which a decoder has to decode.
    pub fn valid(id: String, rule: Rule, edition: Edition, reason: &str, file: File) -> Self {
        let (width, height) = (file.image.width(), file.image.height());
        let meta = file
            .chunks
            .iter()
            .filter_map(|chunk| Some((String::from_utf8_lossy(&chunk.kind).into_owned(), chunk.meta.clone()?)));
        let sbit = file.chunks.iter().find(|chunk| &chunk.kind == b"sBIT");
        Self {
            id,
            rule,
            edition,
            reason: reason.into(),
            bytes: file.bytes().into(),
            findings: Vec::new(),
            twin: None,
            duty: Duty::Decode,
            is_large: width.max(height) > LARGE_SIDE || u64::from(width) * u64::from(height) > LARGE_AREA,
            sample_depth: file.format.sample_depth(),
            has_trns: (file.has(b"tRNS") || file.has(b"ATNS")) && !file.format.has_alpha(),
            significant_bits: sbit.and_then(|chunk| chunk.data.iter().copied().min()),
            meta: meta.collect(),
            unfit: None,
            is_random: false,
            stored_frames: file.positions(b"fcTL").len(),
            image: file.image,
            frames: file.frames,
            plays: file.plays,
        }
    }

    /// A case that breaks its rule, and so differs from `twin`.
    pub fn broken(id: String, rule: Rule, edition: Edition, reason: &str, file: File, twin: Option<Arc<[u8]>>) -> Self {
        let duty = Duty::in_file(rule, edition, &file);
        let mut case = Self { findings: vec![rule], twin, duty, ..Self::valid(id, rule, edition, reason, file) };
        // A decoder may tidy or drop a chunk that is amiss, unless the text says what to make of it.
        let is_prescribed =
            case.level() == Some(Level::Note) || matches!(rule, Rule::BkgdHighBits | Rule::ItxtUnusedMethod);
        if !is_prescribed || !matches!(duty, Duty::Decode | Duty::IgnoreMethod) {
            case.meta.clear();
        }
        case
    }

    pub fn level(&self) -> Option<Level> {
        self.rule.level(self.edition)
    }

    /// Whether the file conforms.
    pub fn is_valid(&self) -> bool {
        self.findings.iter().all(|rule| rule.level(self.edition) != Some(Level::Shall))
    }

    /// The claim without which the point of the case can't be judged.
    pub fn needs(&self) -> Option<&'static str> {
        use Rule::*;
        match self.rule {
            TrnsExactMatch | TrnsPaletteAlpha => Some("tRNS"),
            TrnsHighBits if self.is_valid() => Some("tRNS"),
            AtnsExactMatch => Some("ATNS"),
            ColourPrecedence => Some("meta"),
            _ if !self.frames.is_empty() || matches!(self.duty, Duty::StopAnimation | Duty::ShouldStopAnimation) => {
                Some("acTL")
            }
            _ => None,
        }
    }

    /// How many bytes at a time a streaming decoder gets on its second run.
    pub fn feed_size(&self) -> usize {
        match self.bytes.len() {
            length if length > 4096 || self.is_large => 61,
            // Single bytes find most and cost most. Random cases are many, so they take turns with other sizes.
            length if !self.is_random || length % 8 == 0 => 1,
            length => [3, 7, 13, 29, 61, 127, 251][length % 8 - 1],
        }
    }

    pub fn topic(&self) -> &str {
        self.id.split('/').next().unwrap_or_default()
    }

    /// Whether the case's edition has rules for a chunk type.
    pub fn defines(&self, chunk: &str) -> bool {
        let is_about = |rule: &Rule| rule.id().get(..4).is_some_and(|prefix| prefix.eq_ignore_ascii_case(chunk));
        self.edition == Edition::Third
            || Rule::ALL.iter().any(|rule| is_about(rule) && rule.level(self.edition).is_some())
    }
}
