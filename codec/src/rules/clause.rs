//! Where the texts state a rule. Numbers moved between editions, so we cite anchors and headings.

use super::Edition;
use std::fmt;

/// A place in a specification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clause {
    /// The title of the text.
    pub document: &'static str,
    /// An anchor, a section number or a heading within it.
    pub section: &'static str,
    url_prefix: Option<&'static str>,
}

impl Clause {
    /// The clause's address, if the text has anchors.
    pub fn url(&self) -> Option<String> {
        self.url_prefix.map(|prefix| format!("{prefix}{}", self.section))
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.document, self.section)
    }
}

pub(super) enum Source {
    /// The anchor in the Second and Third Editions, the heading in 1.0 to 1.2, and the heading in the draft.
    Core(&'static str, &'static str, &'static str),
    Extension(&'static str),
    Zlib(&'static str),
    Deflate(&'static str),
    Draft(&'static str),
    /// The first source from this edition on, and the second before it.
    Since(Edition, &'static Source, &'static Source),
}

impl Source {
    pub(super) fn clause(&self, edition: Edition) -> Clause {
        let title = edition.title();
        let online = |document, section, url_prefix| Clause { document, section, url_prefix: Some(url_prefix) };
        let by_heading = |section| Clause { document: title, section, url_prefix: None };
        match *self {
            Since(first, newer, _) if edition >= first => newer.clause(edition),
            Since(_, _, older) => older.clause(edition),
            Core(anchor, heading, draft_heading) => match edition {
                Edition::Third => online(title, anchor, "https://www.w3.org/TR/2025/REC-png-3-20250624/"),
                Edition::Second => online(title, anchor, "https://www.w3.org/TR/2003/REC-PNG-20031110/"),
                Edition::V1_0 | Edition::V1_1 | Edition::V1_2 => by_heading(heading),
                Edition::Draft6 => by_heading(draft_heading),
            },
            Draft(heading) => by_heading(heading),
            Extension(anchor) => online("PNG Extensions 1.6.0", anchor, "https://w3.org/TR/png-extensions/"),
            Zlib(section) => online("RFC 1950", section, "https://www.rfc-editor.org/rfc/rfc1950#section-"),
            Deflate(section) => online("RFC 1951", section, "https://www.rfc-editor.org/rfc/rfc1951#section-"),
        }
    }
}

use Source::{Core, Since};
pub(super) use Source::{Deflate, Draft, Extension, Zlib};

/// A clause that only the Third Edition has.
pub(super) const fn third(anchor: &'static str) -> Source {
    Core(anchor, "", "")
}

pub(super) const SIGNATURE: Source = Core("#5PNG-file-signature", "PNG file signature", "identifying header");
pub(super) const LAYOUT: Source = Core("#5Chunk-layout", "Chunk layout", "chunk layout");
pub(super) const NAMING: Source = Core("#5Chunk-naming-conventions", "Chunk naming conventions", "chunk names");
pub(super) const CRC: Source = Core("#5CRC-algorithm", "CRC algorithm", "");
pub(super) const ORDERING: Source = Core("#5ChunkOrdering", "Summary of standard chunks", "PLTE");
pub(super) const ONE_PALETTE: Source = Since(Edition::V1_0, &ORDERING, &LAYOUT);
const OWN_CHUNKS: Source = Core("#12Use-of-private-chunks", "Use of private chunks", "chunk names");
pub(super) const PRIVATE: Source = Since(Edition::Third, &third("#sec-defining-private-chunks"), &OWN_CHUNKS);
pub(super) const PUBLIC: Source = Since(Edition::Third, &third("#sec-defining-public-chunks"), &OWN_CHUNKS);
pub(super) const POSITION: Source = Core("#14Ordering-of-ancillary-chunks", "Ordering of ancillary chunks", "");
pub(super) const CRITICAL: Source = Core("#11Critical-chunks", "Critical chunks", "IDAT");
pub(super) const CONFORMANCE: Source = Core("#15FileConformance", "IEND", "");
pub(super) const ANY_VALID_FILE: Source = Core("#15ConformanceDecoder", "Recommendations for Decoders", "chunk types");
pub(super) const EDITING: Source = Core("#15ConformanceEditor", "Chunk ordering rules", "");
/// A definition, which demands nothing. Only a rule that can fail nobody may cite it.
pub(super) const PRESERVING: Source = Core("#3PNGeditor", "Chunk ordering rules", "");
pub(super) const COPYING: Source = Core("#14Ordering", "Behavior of PNG editors", "");
pub(super) const SAFE_BIT: Source = Since(Edition::Second, &COPYING, &NAMING);
pub(super) const EDIT_TIME: Source = Since(Edition::Second, &COPYING, &TIME);
pub(super) const SUGGESTIONS: Source = Core("#12Suggested-palettes", "Suggested palettes", "");
pub(super) const INTEGERS: Source = Core("#7Integers-and-byte-order", "Integers and byte order", "");
pub(super) const SCANLINES: Source = Core("#7Scanline", "Image layout", "");
pub(super) const ALPHA: Source = Core("#6AlphaRepresentation", "Alpha channel", "");
pub(super) const INTERLACE: Source = Core("#8InterlaceMethods", "Interlaced data order", "");
pub(super) const EMPTY_PASS: Source = Core("#9FtIntro", "Interlaced data order", "");
pub(super) const FILTERS: Source = Core("#9Filter-types", "Filter types", "");
pub(super) const AVERAGE: Source = Core("#9Filter-type-3-Average", "Filter type 3", "");
pub(super) const PAETH: Source = Core("#9Filter-type-4-Paeth", "Filter type 4", "");
pub(super) const METHOD_0: Source = Core("#10CompressionCM0", "Deflate/Inflate Compression", "");
pub(super) const WINDOW: Source = Since(Edition::Second, &METHOD_0, &Zlib("2.2"));
pub(super) const IMAGE_DATA: Source = Core("#10CompressionFSL", "Deflate/Inflate Compression", "IDAT");
pub(super) const ENCODING: Source = Core("#15ConformanceEncoder", "Recommendations for Encoders", "chunk layout");
pub(super) const IMAGES: Source = Core("#4Concepts.Sourceimage", "Image layout", "IDAT");
pub(super) const TRANSFORMATIONS: Source = Core("#4Concepts.PNGImageTransformation", "Image layout", "IDAT");
pub(super) const SCALING: Source = Core("#12Sample-depth-scaling", "Sample depth scaling", "");
pub(super) const ALPHA_CREATION: Source = Core("#12Alpha-channel-creation", "Alpha channel creation", "");
pub(super) const COLOUR_ENCODING: Source = Core("#12Encoder-colour-handling", "Encoder color handling", "");
pub(super) const TEXT_ENCODING: Source = Core("#12Text-chunk-processing", "Text chunk processing", "");
pub(super) const ANCILLARY: Source = Core("#11Ancillary-chunks", "Ancillary chunks", "");
pub(super) const IHDR: Source = Core("#11IHDR", "IHDR", "HEAD");
pub(super) const PLTE: Source = Core("#11PLTE", "PLTE", "PLTE");
pub(super) const IDAT: Source = Core("#11IDAT", "IDAT", "IDAT");
pub(super) const IEND: Source = Core("#11IEND", "IEND", "");
pub(super) const TRNS: Source = Core("#11tRNS", "tRNS", "");
pub(super) const CHRM: Source = Core("#11cHRM", "cHRM", "");
pub(super) const GAMA: Source = Core("#11gAMA", "gAMA", "");
pub(super) const GAMMA_HANDLING: Source = Core("#13Decoder-gamma-handling", "gAMA", "");
pub(super) const COLOUR_HANDLING: Source = Core("#13Decoder-colour-handling", "cHRM", "");
pub(super) const COLOUR_SPACES: Source = Core("#4Concepts.ColourSpaces", "gAMA", "");
pub(super) const RESCALING: Source = Core("#13Sample-depth-rescaling", "tRNS", "");
pub(super) const BACKGROUND: Source = Core("#13Background-colour", "bKGD", "");
pub(super) const ICCP: Source = Core("#11iCCP", "iCCP", "");
pub(super) const SBIT: Source = Core("#11sBIT", "sBIT", "");
pub(super) const SRGB: Source = Core("#11sRGB", "sRGB", "");
pub(super) const PRECEDENCE: Source = Since(Edition::Third, &third("#4Concepts.ColourSpaces"), &GAMA);
pub(super) const KEYWORDS: Source = Since(Edition::V1_2, &Core("#11keywords", "Textual information", ""), &TEXT);
pub(super) const TEXT: Source = Core("#11tEXt", "tEXt", "");
pub(super) const ZTXT: Source = Core("#11zTXt", "zTXt", "");
pub(super) const ITXT: Source = Core("#11iTXt", "iTXt", "");
pub(super) const XMP: Source = Since(Edition::Third, &KEYWORDS, &ITXT);
pub(super) const BKGD: Source = Core("#11bKGD", "bKGD", "");
pub(super) const HIST: Source = Core("#11hIST", "hIST", "");
pub(super) const PHYS: Source = Core("#11pHYs", "pHYs", "");
pub(super) const SPLT: Source = Core("#11sPLT", "sPLT", "");
pub(super) const TIME: Source = Core("#11tIME", "tIME", "");
pub(super) const CICP: Source = third("#cICP-chunk");
pub(super) const MDCV: Source = third("#mDCV-chunk");
pub(super) const CLLI: Source = third("#cLLI-chunk");
pub(super) const EXIF: Source = third("#eXIf");
pub(super) const SECURITY: Source = third("#13Security-considerations");
pub(super) const ACTL: Source = third("#acTL-chunk");
pub(super) const FCTL: Source = third("#fcTL-chunk");
pub(super) const FDAT: Source = third("#fdAT-chunk");
pub(super) const SEQUENCE: Source = third("#4Concepts.APNGSequence");
pub(super) const OFFS: Source = Extension("#C.oFFs");
pub(super) const PCAL: Source = Extension("#C.pCAL");
pub(super) const SCAL: Source = Extension("#C.sCAL");
pub(super) const STER: Source = Extension("#C.sTER");
pub(super) const GIFT: Source = Extension("#DC.gIFt");
pub(super) const FLOATS: Source = Extension("#DR.Floating-point-values");
pub(super) const SUMMARY: Source = Extension("#Summary");
