//! What a decoder owes on a file (#13Decoders and #15ConformanceDecoder). This is a fact apart from validity: most
//! invalid files may be refused or recovered.

use pngcert_codec::{Aspect, ChunkType, Edition, Level, Rule, Subject};
use pngcert_forge::{Chunk, File};
use serde::{Deserialize, Serialize};

macro_rules! duties {
    ($($name:ident: $owed:literal, $otherwise:literal;)*) => {
        /// On every file a decoder also owes not to crash or hang.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub enum Duty {
            $($name,)*
        }

        impl Duty {
            pub const ALL: [Self; 14] = [$(Self::$name),*];

            /// What the decoder has to do, and what comes of doing otherwise.
            pub fn describe(self) -> (&'static str, &'static str) {
                match self {
                    $(Self::$name => ($owed, $otherwise),)*
                }
            }
        }
    };
}

duties! {
    Decode: "the right pixels", "fail";
    ShouldDecode: "the right pixels", "advisory";
    Refuse: "an error", "fail";
    Report: "an error or a warning", "fail";
    ShouldReport: "an error or a warning", "advisory";
    OpaqueBlack: "opaque black for each index past the palette", "fail for another colour, advisory for a refusal";
    DropOrUse: "the image, with the bad chunk dropped or used",
        "advisory; fail if an illegal value is reported as good";
    DropOrRefuse: "the image, with the bad chunk dropped or used, or an error", "advisory";
    IgnoreMethod: "the right pixels, whatever the method of uncompressed iTXt", "fail if it claims iTXt, else advisory";
    StopAnimation: "the static image and no frame from the fault on, or a warning",
        "fail if it plays on; advisory if it drops one frame alone, or refuses the file";
    ShouldStopAnimation: "the static image and no frame from the fault on, or a warning", "advisory";
    RefuseOrStop: "an error, a warning, or no frame from the fault on", "fail";
    ShouldDiscard: "an error, a warning, or no use of the damaged chunk and no frame after it", "advisory";
    Nothing: "any answer", "only a crash or a hang fails";
}

impl Duty {
    /// The duty on a file that breaks `rule`, where the rule alone settles it.
    pub fn when_broken(rule: Rule, edition: Edition) -> Self {
        match edition {
            Edition::Draft6 => Self::in_sixth_draft(rule),
            Edition::V1_0 | Edition::V1_1 | Edition::V1_2 => {
                Self::by_rule(rule, edition).in_first_edition(rule, edition)
            }
            _ => Self::by_rule(rule, edition),
        }
    }

    /// The rules that the text singles out, and then the rest by their level.
    fn by_rule(rule: Rule, edition: Edition) -> Self {
        use {Duty::*, Rule::*};
        match rule {
            // Without acTL a file is no animation, whatever else is true of it.
            ActlMissing => ShouldStopAnimation,
            ChunkUnknownCritical | ChunkPrivateCritical => Refuse,
            // #4Concepts.Errors: a decoder should recover whenever it can, and here it already has every pixel.
            IdatTooMuch | IdatTrailingBytes | IendLength | IendLast if edition >= Edition::Second => ShouldDecode,
            // No decoder has to read the chunk, so none may trip over it.
            IdotOffsets => Decode,
            _ => match rule.level(edition) {
                Some(Level::Shall) => Self::on_error(rule, edition),
                Some(Level::Ruling) => Self::on_ruling(rule.subject()),
                _ => Decode,
            },
        }
    }

    fn on_error(rule: Rule, edition: Edition) -> Self {
        use {Duty::*, Rule::*};
        match rule {
            ChunkReservedBit if edition >= Edition::Second => Decode,
            ChunkReservedBit => ShouldDecode,
            IhdrWidthRange | IhdrHeightRange | IhdrBitDepth | IhdrColourType | IhdrDepthForColour => Report,
            IhdrCompressionMethod | IhdrFilterMethod | IhdrInterlaceMethod | ZlibMethod | ZlibDictionary => Report,
            PlteIndexRange if edition == Edition::Third => OpaqueBlack,
            ChunkComplete | ChunkCrc | IhdrLength | IendRequired | PlteRequired | PlteLength => ShouldReport,
            FctlSequence | FdatSequence | FctlSize | FctlRegion | FctlDefaultRegion => StopAnimation,
            FctlDisposeRange | FctlBlendRange => StopAnimation,
            ItxtUnusedMethod => IgnoreMethod,
            TrnsOnce => DropOrRefuse,
            _ => match rule.subject() {
                Subject::Signature | Subject::Filtering | Subject::Zlib | Subject::Deflate => ShouldReport,
                Subject::Framing | Subject::Critical(_) | Subject::Image | Subject::Interlacing => Nothing,
                Subject::Animation(_) => ShouldStopAnimation,
                Subject::Ancillary(_) | Subject::ColourSpace | Subject::Display => DropOrUse,
            },
        }
    }

    /// Where the text leaves open whether the file is legal.
    fn on_ruling(subject: Subject) -> Self {
        match subject {
            // Whether such an ancillary chunk is legal or not, the image should come. Our one ruling on zlib is about
            // the streams in such chunks.
            Subject::Ancillary(_) | Subject::ColourSpace | Subject::Display | Subject::Zlib => Self::DropOrUse,
            Subject::Signature | Subject::Framing | Subject::Critical(_) | Subject::Animation(_) => Self::Nothing,
            Subject::Image | Subject::Filtering | Subject::Interlacing | Subject::Deflate => Self::Nothing,
        }
    }

    /// 1.0 has no chapter on conformance and no advice on recovery. It speaks of the signature, CRCs, unknown chunks,
    /// lengths and field values. We lack the decoder chapters of 1.1 and 1.2, so we ask no more under those.
    fn in_first_edition(self, rule: Rule, edition: Edition) -> Self {
        use {Duty::*, Rule::*};
        match (self, rule) {
            (Refuse, _) => Report,
            (_, ChunkComplete | IendRequired | PlteRequired | ZlibComplete | ZlibWindowDistance) => Nothing,
            (ShouldReport, _) if rule.subject() == Subject::Deflate => Nothing,
            (DropOrUse | DropOrRefuse, _) if rule.level(edition) == Some(Level::Ruling) => Nothing,
            (DropOrUse | DropOrRefuse, _) => match rule.aspect() {
                Aspect::Presence | Aspect::Count | Aspect::Order => Nothing,
                Aspect::Length | Aspect::Layout => DropOrRefuse,
                Aspect::Name | Aspect::Value | Aspect::Agreement | Aspect::Checksum | Aspect::Meaning => self,
            },
            _ => self,
        }
    }

    /// The draft speaks of unknown critical chunks and of its CRC, and says nothing else about errors.
    fn in_sixth_draft(rule: Rule) -> Self {
        match rule {
            Rule::ChunkUnknownCritical | Rule::ChunkPrivateCritical => Self::Refuse,
            Rule::EofCrc => Self::Report,
            // It only recommends these, and a decoder may well rely on them.
            Rule::ChunkTypeLetters | Rule::ChunkLengthRange | Rule::PlteEntriesForDepth => Self::Nothing,
            _ => match rule.level(Edition::Draft6) {
                Some(Level::Shall | Level::Ruling) => Self::Nothing,
                _ => Self::Decode,
            },
        }
    }

    /// Where the chunk at fault is ancillary, or follows the static image of an animation, less is owed.
    pub fn in_file(rule: Rule, edition: Edition, file: &File) -> Self {
        let is_ancillary = |chunk: &Chunk| !ChunkType(chunk.kind).is_critical();
        let mut after_image = file.chunks.iter().skip_while(|chunk| &chunk.kind != b"IDAT");
        let is_unknown_critical = |chunk: &Chunk| !is_ancillary(chunk) && !matches!(&chunk.kind, b"IDAT" | b"IEND");
        match Self::when_broken(rule, edition) {
            // #13Decoders.Errors: an error with no effect on the image may be ignored.
            _ if rule == Rule::ChunkCrc
                && file.chunks.iter().any(|chunk| chunk.crc_flips != 0 && is_ancillary(chunk)) =>
            {
                Self::ShouldDiscard
            }
            // Our ruling: a type that is no letters is unknown, and its ancillary bit still counts.
            _ if rule == Rule::ChunkTypeLetters && edition >= Edition::Second => {
                let is_needed = |chunk: &Chunk| !is_ancillary(chunk) && !chunk.kind.iter().all(u8::is_ascii_alphabetic);
                if file.chunks.iter().any(is_needed) { Self::ShouldReport } else { Self::ShouldDecode }
            }
            // The same clause: an error among the frames ends the animation, and leaves the static image standing.
            Self::Refuse if file.has(b"acTL") && after_image.any(is_unknown_critical) => Self::RefuseOrStop,
            duty => duty,
        }
    }

    /// The word in manifests.
    pub fn name(self) -> String {
        serde_json::to_value(self).ok().and_then(|name| name.as_str().map(String::from)).unwrap_or_default()
    }

    /// Whether the case's pixels are what a decoder that goes on should deliver.
    pub fn has_pixels(self) -> bool {
        !matches!(
            self,
            Self::Refuse | Self::Report | Self::ShouldReport | Self::RefuseOrStop | Self::ShouldDiscard | Self::Nothing
        )
    }
}
