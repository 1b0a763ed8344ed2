//! What a decoder owes on a file (#13Decoders and #15ConformanceDecoder). This is a fact apart from validity: most
//! invalid files may be refused or recovered.

use crate::forge::{Chunk, File};
use pngcert_codec::{Edition, Level, Rule};
use serde::{Deserialize, Serialize};

/// On every file a decoder also owes not to crash or hang.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Duty {
    Decode,
    ShouldDecode,
    Refuse,
    Report,
    ShouldReport,
    OpaqueBlack,
    DropOrUse,
    DropOrRefuse,
    IgnoreMethod,
    StopAnimation,
    ShouldStopAnimation,
    RefuseOrStop,
    ShouldDiscard,
    Nothing,
}

impl Duty {
    pub const ALL: [Self; 14] = {
        use Duty::*;
        [
            Decode,
            ShouldDecode,
            Refuse,
            Report,
            ShouldReport,
            OpaqueBlack,
            DropOrUse,
            DropOrRefuse,
            IgnoreMethod,
            StopAnimation,
            ShouldStopAnimation,
            RefuseOrStop,
            ShouldDiscard,
            Nothing,
        ]
    };

    /// The duty on a file that breaks `rule`, where the rule alone settles it.
    pub fn when_broken(rule: Rule, edition: Edition) -> Self {
        let duty = Self::by_rule(rule, edition);
        if (Edition::V1_0..=Edition::V1_2).contains(&edition) { duty.in_first_edition(rule, edition) } else { duty }
    }

    fn by_rule(rule: Rule, edition: Edition) -> Self {
        use {Duty::*, Rule::*};
        let (level, id) = (rule.level(edition), rule.id());
        let is_among = |topics: &[&str]| topics.iter().any(|topic| id.starts_with(topic));
        match rule {
            // Without acTL a file is no animation, whatever else is true of it.
            ActlMissing => ShouldStopAnimation,
            _ if level == Some(Level::Ruling) => {
                let is_open = edition == Edition::Draft6 || is_among(&["chunk.", "deflate.", "fctl.", "fdat."]);
                // Whether such an ancillary chunk is legal or not, the image should come.
                if is_open { Nothing } else { DropOrUse }
            }
            ChunkUnknownCritical | ChunkPrivateCritical => Refuse,
            EofCrc => Report,
            ChunkTypeLetters | ChunkLengthRange | PlteEntriesForDepth => Nothing,
            IdatTrailingBytes if edition == Edition::Third => ShouldDecode,
            _ if level != Some(Level::Shall) => Decode,
            // The draft says nothing else about errors.
            _ if edition == Edition::Draft6 => Nothing,
            ChunkReservedBit if edition >= Edition::Second => Decode,
            ChunkReservedBit => ShouldDecode,
            IhdrWidthRange | IhdrHeightRange | IhdrBitDepth | IhdrColourType | IhdrDepthForColour => Report,
            IhdrCompressionMethod | IhdrFilterMethod | IhdrInterlaceMethod | ZlibMethod | ZlibDictionary => Report,
            PlteIndexRange if edition == Edition::Third => OpaqueBlack,
            SignatureBytes | ChunkComplete | ChunkCrc | IhdrLength | IendRequired | FilterType => ShouldReport,
            PlteRequired | PlteLength => ShouldReport,
            _ if is_among(&["zlib.", "deflate."]) => ShouldReport,
            _ if is_among(&["cgbi.", "ihdr.", "plte.", "idat.", "iend."]) => Nothing,
            FctlSequence | FdatSequence | FctlSize | FctlRegion | FctlDefaultRegion => StopAnimation,
            FctlDisposeRange | FctlBlendRange => StopAnimation,
            _ if is_among(&["actl.", "fctl.", "fdat."]) => ShouldStopAnimation,
            ItxtUnusedMethod => IgnoreMethod,
            TrnsOnce => DropOrRefuse,
            _ => DropOrUse,
        }
    }

    /// 1.0 has no chapter on conformance and no advice on recovery. It speaks of the signature, CRCs, unknown chunks,
    /// lengths and field values. We lack the decoder chapters of 1.1 and 1.2, so we ask no more under those.
    fn in_first_edition(self, rule: Rule, edition: Edition) -> Self {
        use {Duty::*, Rule::*};
        let (topic, aspect) = rule.id().split_once('.').unwrap_or_default();
        match (self, rule) {
            (Refuse, _) => Report,
            (_, ChunkComplete | IendRequired | PlteRequired | ZlibComplete | ZlibWindowDistance) => Nothing,
            (ShouldReport, _) if topic == "deflate" => Nothing,
            (DropOrUse | DropOrRefuse, _) => match aspect {
                _ if rule.level(edition) == Some(Level::Ruling) => Nothing,
                "once" | "order" | "forbidden" | "needs-plte" => Nothing,
                "length" | "separator" | "fields" => DropOrRefuse,
                _ => self,
            },
            _ => self,
        }
    }

    /// Where the chunk at fault is ancillary, or follows the static image of an animation, less is owed.
    pub fn in_file(rule: Rule, edition: Edition, file: &File) -> Self {
        let is_ancillary = |chunk: &Chunk| chunk.kind[0].is_ascii_lowercase();
        let mut after_image = file.chunks.iter().skip_while(|chunk| &chunk.kind != b"IDAT");
        let is_unknown_critical = |chunk: &Chunk| !is_ancillary(chunk) && !matches!(&chunk.kind, b"IDAT" | b"IEND");
        match Self::when_broken(rule, edition) {
            // #13Decoders.Errors: an error with no effect on the image may be ignored.
            _ if rule == Rule::ChunkCrc
                && file.chunks.iter().any(|chunk| chunk.crc_flips != 0 && is_ancillary(chunk)) =>
            {
                Self::ShouldDiscard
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

    /// What the decoder has to do, and what comes of doing otherwise.
    pub fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::Decode => ("the right pixels", "fail"),
            Self::ShouldDecode => ("the right pixels", "advisory"),
            Self::Refuse => ("an error", "fail"),
            Self::Report => ("an error or a warning", "fail"),
            Self::ShouldReport => ("an error or a warning", "advisory"),
            Self::OpaqueBlack => {
                ("opaque black for each index past the palette", "fail for another colour, advisory for a refusal")
            }
            Self::DropOrUse => (
                "the image, with the bad chunk dropped or used",
                "advisory; fail if an illegal value is reported as good",
            ),
            Self::DropOrRefuse => ("the image, with the bad chunk dropped or used, or an error", "advisory"),
            Self::IgnoreMethod => {
                ("the right pixels, whatever the method of uncompressed iTXt", "fail if it claims iTXt, else advisory")
            }
            Self::StopAnimation => (
                "the static image and no frame from the fault on, or a warning",
                "fail if it plays on; advisory if it drops one frame alone, or refuses the file",
            ),
            Self::ShouldStopAnimation => ("the static image and no frame from the fault on, or a warning", "advisory"),
            Self::RefuseOrStop => ("an error, a warning, or no frame from the fault on", "fail"),
            Self::ShouldDiscard => {
                ("an error, a warning, or no use of the damaged chunk and no frame after it", "advisory")
            }
            Self::Nothing => ("any answer", "only a crash or a hang fails"),
        }
    }

    /// Whether the case's pixels are what a decoder that goes on should deliver.
    pub fn has_pixels(self) -> bool {
        !matches!(
            self,
            Self::Refuse | Self::Report | Self::ShouldReport | Self::RefuseOrStop | Self::ShouldDiscard | Self::Nothing
        )
    }
}
