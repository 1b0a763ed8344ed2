//! What a decoder owes on a file (#13Decoders and #15ConformanceDecoder). This is a fact apart from validity: most
//! invalid files may be refused or recovered.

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
    Nothing,
}

impl Duty {
    pub const ALL: [Self; 12] = {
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
            Nothing,
        ]
    };

    /// The duty on a file that breaks `rule`, where the rule alone settles it.
    pub fn when_broken(rule: Rule, edition: Edition) -> Self {
        use {Duty::*, Rule::*};
        let (level, id) = (rule.level(edition), rule.id());
        let is_among = |topics: &[&str]| topics.iter().any(|topic| id.starts_with(topic));
        match rule {
            _ if level == Some(Level::Ruling) => Nothing,
            // 1.0 asks only that the user be told. Later, the conformance chapter asks for an error.
            ChunkUnknownCritical | ChunkPrivateCritical if (Edition::V1_0..=Edition::V1_2).contains(&edition) => Report,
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
            Self::DropOrRefuse => ("the image with either chunk or neither, or an error", "advisory"),
            Self::IgnoreMethod => {
                ("the right pixels, whatever the method of uncompressed iTXt", "fail if it claims iTXt, else advisory")
            }
            Self::StopAnimation => ("no frame from the fault on, or an error or a warning", "fail"),
            Self::ShouldStopAnimation => ("the static image and no frame from the fault on, or a warning", "advisory"),
            Self::Nothing => ("any answer", "only a crash or a hang fails"),
        }
    }

    /// Whether the case's pixels are what a decoder that goes on should deliver.
    pub fn has_pixels(self) -> bool {
        !matches!(self, Self::Refuse | Self::Report | Self::ShouldReport | Self::Nothing)
    }
}
