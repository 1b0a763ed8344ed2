//! What a finding means for the file's user, where the clause's own terms don't say. It leads the message.

use crate::{Aspect, ChunkType, Finding, Rule, Subject};

/// Puts the meaning before the finding's message.
pub(crate) fn explain(finding: &mut Finding) {
    if let Some(meaning) = of_stream(finding.rule, finding.chunk).or_else(|| of_rule(finding.rule).map(String::from)) {
        finding.message = format!("{meaning}: {}", finding.message);
    }
}

/// For an error in compressed data. The message names the data by what it holds.
fn of_stream(rule: Rule, chunk: Option<ChunkType>) -> Option<String> {
    let content = match &chunk?.0 {
        b"IDAT" => "image data",
        b"fdAT" => "frame data",
        b"iCCP" => "compressed profile",
        b"zTXt" | b"iTXt" => "compressed text",
        _ => return None,
    };
    Some(match rule {
        Rule::DeflateIncompleteCode | Rule::DeflateDistanceCount => {
            format!("zlib, and so most decoders, refuse this {content}")
        }
        Rule::ZlibWindowDistance => {
            format!("some decoders refuse this {content}, as it looks further back than it says")
        }
        Rule::DeflateComplete | Rule::ZlibComplete => format!("the {content} is unfinished"),
        Rule::ZlibTrailingBytes | Rule::IdatTrailingBytes | Rule::FdatTrailingBytes => {
            format!("the {content} has a surplus that no decoder uses")
        }
        Rule::IdatTooLittle | Rule::FdatTooLittle => format!("the {content} lacks rows"),
        Rule::IdatTooMuch | Rule::FdatTooMuch => format!("the {content} holds more than is shown"),
        _ if matches!(rule.subject(), Subject::Zlib | Subject::Deflate | Subject::Filtering) => {
            format!("the {content} is damaged")
        }
        _ => return None,
    })
}

fn of_rule(rule: Rule) -> Option<&'static str> {
    use Rule::*;
    Some(match rule {
        ChunkCrc => "the chunk is damaged, or was changed without a new checksum",
        EofCrc => "the file is damaged, or was changed without a new checksum",
        ChunkComplete => "the file is cut short, or a length in it is damaged",
        IendRequired | EofRequired => "the file is cut short, or was never finished",
        ChunkLengthRange | ChunkTypeLetters => "the file is damaged here",
        ChunkReservedBit => "the chunk has a name that is kept for a future edition",
        IhdrFirst | PlteOrder | IdatConsecutive => "decoders may refuse a file whose chunks are in this order",
        IhdrOnce | PlteOnce => "decoders may refuse the file, or disagree on which chunk counts",
        IhdrBitDepth | IhdrColourType | IhdrDepthForColour => "PNG has no such pixel format",
        IhdrCompressionMethod | IhdrFilterMethod | IhdrInterlaceMethod => {
            "decoders can't tell how the pixels are stored"
        }
        IhdrWidthRange | IhdrHeightRange => "no image can have this size",
        PlteLength => "the palette is malformed",
        PlteForbidden => "decoders may refuse the file, or ignore the palette",
        IendLength => "data hides in the end marker",
        IdatRequired => "the file has no image",
        PlteRequired => "the image's colours are missing",
        PlteIndexRange => "some pixels have no colour, and decoders differ on what to show",
        PlteEntriesForDepth => "the palette has colours that no pixel can use",
        TrnsForbidden | TrnsLength => "decoders may ignore this transparency",
        IccpColourSpace => "viewers may ignore a colour profile that doesn't fit the image",
        IccpProfileHeader | IccpTagTable => "the colour profile is damaged, so viewers may ignore it",
        IccpRequiredTags => "the colour profile is incomplete, so viewers may ignore it",
        CicpPrimaries | CicpTransfer | CicpMatrix => "viewers can't tell which colours are meant",
        SrgbWithIccp | SrgbGamma | SrgbChromaticities => "viewers may disagree on the colours",
        MdcvNeedsCicp => "the mastering display means nothing without a colour space",
        TrnsHighBits => "decoders may disagree on which pixels are transparent",
        BkgdHighBits => "decoders may disagree on the background",
        GamaZero | GamaValueRange => "viewers can't tell how bright the image is meant to be",
        SbitDepthRange => "no channel can have this many significant bits",
        ItxtLanguage | ItxtLanguageRegistry => "programs can't tell the text's language",
        ItxtUtf8 => "some characters can't be shown",
        TextCreationTime => "programs may not understand the date",
        TextXmpForm => "programs may not find the metadata",
        TextNewline | ZtxtNewline | ItxtNewline => "lines may not break as meant",
        TextControl | ZtxtControl | ItxtControl => "the text may not show as meant",
        IccpMethod | ZtxtMethod | ItxtMethod | ItxtFlag => "decoders can't tell how the content is stored",
        SterWidth => "the image can't be split into a stereo pair",
        BkgdIndexRange => "the background has no colour",
        HistUsedEntry => "the histogram doesn't match the image",
        ExifHeader => "the Exif data can't be read",
        TextNull | ZtxtNull | ItxtNull => "many programs show only the start of this text",
        FctlSequence | FdatSequence => "the animation stops here, as its chunks are out of order or one is missing",
        FctlOrder | FdatOrder | FdatNeedsFctl | FctlNeedsData => "the animation stops here",
        FctlSize | FctlRegion | FctlDefaultRegion | FctlDisposeRange | FctlBlendRange => "the animation stops here",
        ActlOrder | FctlBeforeActl => "viewers may show a still image",
        ActlFrameCount => "viewers may stop early, or not play the animation",
        _ => match (rule.subject(), rule.aspect()) {
            (Subject::Ancillary(_), Aspect::Order) => "decoders may ignore the chunk in this place",
            (Subject::Ancillary(_), Aspect::Name) => "decoders may ignore a chunk with such a name",
            (Subject::Ancillary(_) | Subject::Animation(_), Aspect::Count) => "decoders may disagree on which counts",
            _ => return None,
        },
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_is_named_for_what_it_holds() {
        let meaning = |rule, kind: &[u8; 4]| of_stream(rule, Some(ChunkType(*kind)));
        assert_eq!(meaning(Rule::DeflateBlockType, b"zTXt").unwrap(), "the compressed text is damaged");
        assert_eq!(meaning(Rule::ZlibComplete, b"fdAT").unwrap(), "the frame data is unfinished");
        assert_eq!(meaning(Rule::ChunkCrc, b"IDAT"), None);
    }
}
