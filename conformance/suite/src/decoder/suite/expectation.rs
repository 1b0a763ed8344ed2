//! What a file holds and what a decoder owes on it, known because of how it was made.

use super::{Duty, Rendering, ViewerBehaviour};
use pngcert_codec::{ChunkType, Edition, Image, Level, Party, Rule};
use pngcert_core::case;
use pngcert_forge::{Chunk, File, animation::StoredFrame};
use pngcert_protocol::{Claim, Kind, Meta};
use std::sync::Arc;

/// Past this side or this many pixels, a decoder may plead a limit of its own.
const LARGE_SIDE: u32 = 8192;
const LARGE_AREA: u64 = 1 << 20;

pub type Case = case::Case<Expectation>;

#[derive(Clone)]
pub struct Expectation {
    pub duty: Duty,
    /// The valid file from which a broken one differs by one edit.
    pub twin: Option<Arc<[u8]>>,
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
    pub meta: Vec<(ChunkType, Meta)>,
    pub unfit: Option<Unfit>,
    /// For a case under `display/`: what comes of applying its colour chunks to `image`.
    pub rendering: Option<Arc<Rendering>>,
    /// What the gallery tells a person to look for, beyond the pixels.
    pub viewer_behaviour: Option<ViewerBehaviour>,
}

/// Metadata that a decoder is not to report as good.
#[derive(Clone)]
pub struct Unfit {
    pub chunk: ChunkType,
    /// A report counts if it has these keys and any bytes, whatever their values. With neither, any of the kind does.
    pub meta: Meta,
    /// Whether the text says "shall" of it, and not "should".
    pub is_illegal: bool,
    /// How many other chunks of the file give reports of the same kind.
    pub others: usize,
}

impl Unfit {
    /// Takes note of the file's other chunks of the kind.
    pub fn among_those_of(self, file: &File) -> Self {
        let alike = file.chunks.iter().filter(|chunk| Kind::of_chunk(ChunkType(chunk.kind)) == self.meta.kind);
        Self { others: alike.count().saturating_sub(1), ..self }
    }

    /// The illegal value that this chunk holds under the metadata key `key`.
    pub fn value(chunk: &Chunk, key: &str) -> Self {
        let whole = chunk.meta.as_ref().expect("the chunk has metadata");
        let meta = Meta::of(whole.kind.clone()).value(key, &whole.values[&key.into()]);
        Self { chunk: ChunkType(chunk.kind), meta, is_illegal: true, others: 0 }
    }

    /// Content that stands behind an illegal code.
    pub fn content(chunk: &[u8; 4], content: &[u8]) -> Self {
        let any = Self::any(chunk);
        Self { meta: any.meta.bytes(content), is_illegal: true, ..any }
    }

    /// Any report of a chunk that should be dropped.
    pub fn any(chunk: &[u8; 4]) -> Self {
        let chunk = ChunkType(*chunk);
        Self { chunk, meta: Meta::of(Kind::of_chunk(chunk)), is_illegal: false, others: 0 }
    }
}

impl Expectation {
    /// That the file is decoded in full.
    fn of(file: File) -> Self {
        let meta = file.chunks.iter().filter_map(|chunk| Some((ChunkType(chunk.kind), chunk.meta.clone()?)));
        let sbit = file.chunks.iter().find(|chunk| &chunk.kind == b"sBIT");
        Self {
            duty: Duty::Decode,
            twin: None,
            sample_depth: file.format.sample_depth(),
            has_trns: (file.has(b"tRNS") || file.has(b"ATNS")) && !file.format.has_alpha(),
            significant_bits: sbit.and_then(|chunk| chunk.data.iter().copied().min()),
            meta: meta.collect(),
            unfit: None,
            rendering: None,
            viewer_behaviour: None,
            stored_frames: file.count(b"fcTL"),
            image: file.image,
            frames: file.frames,
            plays: file.plays,
        }
    }
}

/// A case with no finding, which a decoder has to decode.
pub fn valid_case(id: String, rule: Rule, edition: Edition, reason: &str, file: File) -> Case {
    let width = file.image.width();
    let height = file.image.height();
    Case {
        id,
        rule,
        edition,
        reason: reason.into(),
        bytes: file.bytes().into(),
        findings: Vec::new(),
        features: file.features(),
        is_large: width.max(height) > LARGE_SIDE || u64::from(width) * u64::from(height) > LARGE_AREA,
        is_random: false,
        expectation: Expectation::of(file),
    }
}

/// A case that breaks its rule, and so differs from `twin`.
pub fn broken_case(
    id: String,
    rule: Rule,
    edition: Edition,
    reason: &str,
    file: File,
    twin: Option<Arc<[u8]>>,
) -> Case {
    let duty = Duty::in_file(rule, edition, &file);
    let mut case = valid_case(id, rule, edition, reason, file);
    case.findings.push(rule);
    case.expectation.twin = twin;
    case.expectation.duty = duty;
    // A decoder may tidy or drop a chunk that is amiss, unless the text says what to make of it.
    let is_prescribed =
        case.level() == Some(Level::Note) || matches!(rule, Rule::BkgdHighBits | Rule::ItxtUnusedMethod);
    if !is_prescribed || !matches!(duty, Duty::Decode | Duty::IgnoreMethod) {
        case.expectation.meta.clear();
    }
    case
}

/// The claim without which the point of the case can't be judged.
pub fn needed_claim(case: &Case) -> Option<Claim> {
    use Rule::*;
    let Expectation { duty, frames, .. } = &case.expectation;
    let is_animated = !frames.is_empty() || matches!(duty, Duty::StopAnimation | Duty::ShouldStopAnimation);
    match case.rule {
        TrnsExactMatch | TrnsPaletteAlpha => Some(Claim::TRANSPARENCY),
        AtnsExactMatch => Some(Claim::DRAFT_TRANSPARENCY),
        TrnsHighBits if case.is_valid() => Some(Claim::TRANSPARENCY),
        ColourPrecedence => Some(Claim::Meta),
        _ if case.expectation.rendering.is_some() => Some(Claim::Display),
        _ if is_animated => Some(Claim::ANIMATION),
        _ => None,
    }
}

/// How many bytes at a time a streaming decoder gets on its second run.
pub fn feed_size(case: &Case) -> usize {
    match case.bytes.len() {
        length if length > 4096 || case.is_large => 61,
        // Single bytes find most and cost most. Random cases are many, so they take turns with other sizes.
        length if case.is_random => [1, 3, 7, 13, 29, 61, 127, 251][length % 8],
        _ => 1,
    }
}

/// Whether the case's edition has rules for a chunk type.
pub fn defines(case: &Case, chunk: ChunkType) -> bool {
    let is_about = |rule: &Rule| rule.subject().chunk() == Some(chunk) && rule.binds() == Party::Datastream;
    case.edition == Edition::Third || Rule::ALL.iter().any(|rule| is_about(rule) && rule.level(case.edition).is_some())
}
