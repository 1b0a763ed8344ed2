//! Every rule, one a line under its subject: variant, id, aspect, party, [strength and editions], clause, statement.
//! A subject may head more than one group. Ids are never changed or reused.

use super::{
    clause::*,
    level::*,
    subject::{Aspect, Subject, ancillary, animation, critical},
};

/// One line of the catalogue.
pub(super) struct Entry {
    pub id: &'static str,
    pub subject: Subject,
    pub aspect: Aspect,
    pub party: Party,
    pub strengths: Strengths,
    pub source: Source,
    pub statement: &'static str,
}

macro_rules! catalogue {
    ($($subject:expr => {
        $($name:ident $id:literal $aspect:ident, $party:ident [$($strength:ident $span:ident),+] $source:expr, $statement:literal;)*
    })*) => {
        /// One thing that a specification asks of files, or of the programs that read and write them.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $($(#[doc = $statement] $name,)*)*
        }

        impl Rule {
            /// Every rule of every edition.
            pub const ALL: &[Rule] = &[$($(Rule::$name,)*)*];
        }

        pub(super) static ENTRIES: &[Entry] = &[$($(
            Entry {
                id: $id,
                subject: $subject,
                aspect: Aspect::$aspect,
                party: Party::$party,
                strengths: &[$((Strength::$strength, $span)),+],
                source: $source,
                statement: $statement,
            },
        )*)*];
    };
}

catalogue! {
    // The datastream
    Subject::Signature => {
        SignatureBytes "signature.bytes" Value, Datastream [Shall ANY] SIGNATURE, "A file starts with the signature.";
    }
    critical(b"CgBI") => {
        CgbiNotPng "cgbi.not-png" Presence, Datastream [Shall PNG] CRITICAL, "A file is not in Apple's CgBI variant, which only looks like PNG.";
    }
    Subject::Framing => {
        ChunkComplete "chunk.complete" Length, Datastream [Shall ANY] LAYOUT, "The file holds all of each chunk that it starts.";
        ChunkLengthRange "chunk.length-range" Length, Datastream [Shall PNG, Should DRAFT] LAYOUT, "A chunk's length is at most 2^31-1.";
        ChunkCrc "chunk.crc" Checksum, Datastream [Shall PNG] CRC, "A chunk's CRC matches its type and data.";
        ChunkTypeLetters "chunk.type-letters" Name, Datastream [Shall PNG, Should DRAFT] LAYOUT, "A chunk type is made of ASCII letters, which in the sixth draft may be padded with spaces.";
        ChunkReservedBit "chunk.reserved-bit" Name, Datastream [Shall PNG] NAMING, "The third letter of a chunk type is upper case.";
        ChunkUnknownCritical "chunk.unknown-critical" Presence, Datastream [Shall ANY] NAMING, "Each public critical chunk is one that the specification defines.";
        ChunkPrivateCritical "chunk.private-critical" Presence, Datastream [Should PNG, Note DRAFT] PRIVATE, "A file has no private critical chunk: other decoders have to refuse it.";
        ChunkUnregistered "chunk.unregistered" Name, Datastream [Ruling PNG] PUBLIC, "An ancillary chunk with a public name is a registered one.";
        ChunkUnknown "chunk.unknown" Presence, Datastream [Note ANY] NAMING, "An ancillary chunk that the edition doesn't define is legal, and a decoder passes over it.";
        ChunkLiteralType "chunk.literal-type" Name, Decoder [Shall PNG] NAMING, "Chunk types match byte for byte, with no case folding.";
        ChunkAnyPosition "chunk.any-position" Order, Decoder [Shall PNG] POSITION, "Ancillary chunks are read in any order and place that their own rules allow.";
    }

    // Critical chunks
    critical(b"IHDR") => {
        IhdrFirst "ihdr.first" Order, Datastream [Shall PNG] IHDR, "IHDR is the first chunk.";
        IhdrOnce "ihdr.once" Count, Datastream [Shall PNG] ORDERING, "A file has at most one IHDR chunk.";
        IhdrLength "ihdr.length" Length, Datastream [Shall PNG] IHDR, "IHDR holds 13 bytes.";
        IhdrWidthRange "ihdr.width-range" Value, Datastream [Shall PNG] IHDR, "The width is 1 to 2^31-1.";
        IhdrHeightRange "ihdr.height-range" Value, Datastream [Shall PNG] IHDR, "The height is 1 to 2^31-1.";
        IhdrBitDepth "ihdr.bit-depth" Value, Datastream [Shall PNG] IHDR, "The bit depth is 1, 2, 4, 8 or 16.";
        IhdrColourType "ihdr.colour-type" Value, Datastream [Shall PNG] IHDR, "The colour type is 0, 2, 3, 4 or 6.";
        IhdrDepthForColour "ihdr.depth-for-colour" Agreement, Datastream [Shall PNG] IHDR, "The colour type and the bit depth are one of the 15 allowed pairs.";
        IhdrCompressionMethod "ihdr.compression-method" Value, Datastream [Shall PNG] IHDR, "The compression method is 0.";
        IhdrFilterMethod "ihdr.filter-method" Value, Datastream [Shall PNG] IHDR, "The filter method is 0.";
        IhdrInterlaceMethod "ihdr.interlace-method" Value, Datastream [Shall PNG] IHDR, "The interlace method is 0 or 1.";
    }
    critical(b"PLTE") => {
        PlteRequired "plte.required" Presence, Datastream [Shall ANY] PLTE, "An indexed image has a PLTE chunk.";
        PlteForbidden "plte.forbidden" Presence, Datastream [Shall PNG, Ruling DRAFT] PLTE, "A greyscale image has no PLTE chunk.";
        PlteOnce "plte.once" Count, Datastream [Shall ANY] ONE_PALETTE, "A file has at most one PLTE chunk.";
        PlteOrder "plte.order" Order, Datastream [Shall ANY] ORDERING, "PLTE comes before IDAT.";
        PlteLength "plte.length" Length, Datastream [Shall ANY] PLTE, "PLTE holds 1 to 256 entries of three bytes.";
        PlteEntriesForDepth "plte.entries-for-depth" Length, Datastream [Shall PNG, Should DRAFT] PLTE, "An indexed image's palette has no more entries than its bit depth can address.";
        PlteIndexRange "plte.index-range" Agreement, Datastream [Shall PNG, Ruling DRAFT] PLTE, "Each pixel of an indexed image names an entry that the palette has.";
        PlteLookup "plte.lookup" Meaning, Decoder [Shall PNG] PLTE, "Index n takes the colour of entry n, whether or not entries repeat or go unused.";
        PlteSuggested "plte.suggested" Meaning, Decoder [Shall ANY] PLTE, "A palette in a truecolour image is a suggestion, and changes no pixel.";
    }
    critical(b"IDAT") => {
        IdatRequired "idat.required" Presence, Datastream [Shall ANY] CRITICAL, "An image has at least one IDAT chunk.";
        IdatConsecutive "idat.consecutive" Order, Datastream [Shall ANY] IDAT, "No other chunk stands between two IDAT chunks.";
        IdatTooLittle "idat.too-little" Length, Datastream [Shall ANY] IMAGE_DATA, "The image data inflates to every scanline that the header announces.";
        IdatTooMuch "idat.too-much" Length, Datastream [Shall ANY] IMAGE_DATA, "The image data inflates to nothing beyond the last scanline.";
        IdatTrailingBytes "idat.trailing-bytes" Length, Datastream [Shall PNG, Should THIRD, Ruling DRAFT] IDAT, "The last IDAT ends where the compressed stream ends.";
        IdatSplit "idat.split" Layout, Decoder [Shall ANY] IMAGE_DATA, "The compressed stream may be cut into IDAT chunks at any byte, and a chunk may be empty.";
    }
    critical(b"IEND") => {
        IendRequired "iend.required" Presence, Datastream [Shall PNG] CRITICAL, "A file ends with an IEND chunk.";
        IendLength "iend.length" Length, Datastream [Shall PNG] IEND, "IEND holds no data.";
        IendLast "iend.last" Order, Datastream [Shall PNG] CONFORMANCE, "Nothing follows IEND.";
    }

    // Scanlines, filters and interlacing
    Subject::Image => {
        ImageFormats "image.formats" Meaning, Decoder [Shall ANY] IHDR, "Every allowed pair of colour type and bit depth decodes.";
        ImageSize "image.size" Meaning, Decoder [Shall ANY] IHDR, "Images of any width and height decode.";
        ImageSampleValues "image.sample-values" Meaning, Decoder [Shall PNG] SCANLINES, "Every sample value comes through, leftmost pixel in the high bits and high byte first.";
        ImagePaddingBits "image.padding-bits" Meaning, Decoder [Shall PNG] SCANLINES, "The unused bits at the end of a scanline may hold anything.";
        ImageCombinations "image.combinations" Meaning, Decoder [Shall PNG] ANY_VALID_FILE, "Formats, sizes, filters, streams and chunks that are legal together decode together.";
        ImageStraightAlpha "image.straight-alpha" Meaning, Decoder [Shall PNG] ALPHA, "Colour samples are not multiplied by alpha.";
    }
    Subject::Filtering => {
        FilterType "filter.type" Value, Datastream [Shall PNG] FILTERS, "Each scanline starts with a filter type of 0 to 4.";
        FilterNone "filter.none" Meaning, Decoder [Shall PNG] FILTERS, "Filter type 0 leaves bytes as they are.";
        FilterSub "filter.sub" Meaning, Decoder [Shall PNG] FILTERS, "Filter type 1 adds the byte one pixel to the left, or zero at the edge.";
        FilterUp "filter.up" Meaning, Decoder [Shall PNG] FILTERS, "Filter type 2 adds the byte above, or zero in the first row of a pass.";
        FilterAverage "filter.average" Meaning, Decoder [Shall PNG] AVERAGE, "Filter type 3 adds half the sum of the left and upper bytes, summed in nine bits and rounded down.";
        FilterPaeth "filter.paeth" Meaning, Decoder [Shall PNG] PAETH, "Filter type 4 adds the neighbour nearest to left + above - upper left, computed without overflow.";
        FilterPaethTies "filter.paeth-ties" Meaning, Decoder [Shall PNG] PAETH, "Paeth ties go to the left byte, then the one above, then the upper left.";
        FilterPerRow "filter.per-row" Meaning, Decoder [Shall PNG] FILTERS, "Each scanline chooses its own filter type.";
    }
    Subject::Interlacing => {
        InterlaceAdam7 "interlace.adam7" Meaning, Decoder [Shall PNG] INTERLACE, "Adam7 stores seven reduced images, each filtered on its own.";
        InterlaceEmptyPass "interlace.empty-pass" Meaning, Decoder [Shall PNG] EMPTY_PASS, "A pass without pixels has no bytes, not even a filter type.";
    }

    // zlib
    Subject::Zlib => {
        ZlibMethod "zlib.method" Value, Datastream [Shall PNG] METHOD_0, "The zlib compression method is 8.";
        ZlibWindowSize "zlib.window-size" Value, Datastream [Shall PNG] METHOD_0, "The zlib header declares a window of at most 32 KiB.";
        ZlibDictionary "zlib.dictionary" Value, Datastream [Shall PNG] METHOD_0, "The zlib header asks for no preset dictionary.";
        ZlibHeaderCheck "zlib.header-check" Checksum, Datastream [Shall PNG] Zlib("2.2"), "The two zlib header bytes, read as one number, are a multiple of 31.";
        ZlibWindowDistance "zlib.window-distance" Agreement, Datastream [Shall PNG] WINDOW, "No distance is longer than the window that the zlib header declares.";
        ZlibAdler32 "zlib.adler32" Checksum, Datastream [Shall PNG] Zlib("2.2"), "The Adler-32 matches the inflated data.";
        ZlibComplete "zlib.complete" Length, Datastream [Shall PNG] Zlib("2.2"), "A zlib stream has all of its header and its Adler-32.";
        ZlibTrailingBytes "zlib.trailing-bytes" Length, Datastream [Ruling PNG] METHOD_0, "A zTXt, iTXt or iCCP chunk ends where its zlib stream ends.";
        ZlibAnyHeader "zlib.any-header" Meaning, Decoder [Shall PNG] Zlib("2.2"), "Every legal window size and compression level decodes.";
    }

    // Deflate
    Subject::Deflate => {
        DeflateComplete "deflate.complete" Length, Datastream [Shall ANY] Deflate("3.2.3"), "Deflate data runs to the end of a block that is marked as final.";
        DeflateBlockType "deflate.block-type" Value, Datastream [Shall ANY] Deflate("3.2.3"), "The block type is 0, 1 or 2.";
        DeflateStoredLength "deflate.stored-length" Value, Datastream [Shall ANY] Deflate("3.2.4"), "A stored block's NLEN is the complement of its LEN.";
        DeflateLiteralCount "deflate.literal-count" Value, Datastream [Shall ANY] Deflate("3.2.7"), "A dynamic block declares at most 286 literal/length codes.";
        DeflateDistanceCount "deflate.distance-count" Value, Datastream [Ruling ANY] Deflate("3.2.7"), "A dynamic block declares only the 30 distance codes that can occur, though its header has room for 32.";
        DeflateOversubscribedCode "deflate.oversubscribed-code" Value, Datastream [Shall ANY] Deflate("3.2.2"), "Code lengths ask for no more codes than their bits can tell apart.";
        DeflateIncompleteCode "deflate.incomplete-code" Value, Datastream [Ruling ANY] Deflate("3.2.2"), "A Huffman code leaves no bit pattern unused, unless it is a lone one-bit code.";
        DeflateUnassignedCode "deflate.unassigned-code" Value, Datastream [Shall ANY] Deflate("3.2.2"), "Each bit pattern in the data is the code of a symbol.";
        DeflateRepeatFirst "deflate.repeat-first" Value, Datastream [Shall ANY] Deflate("3.2.7"), "The first code length is not a repeat of the one before it.";
        DeflateRepeatOverrun "deflate.repeat-overrun" Value, Datastream [Shall ANY] Deflate("3.2.7"), "A run of code lengths ends within the number that the block declares.";
        DeflateEndOfBlock "deflate.end-of-block" Value, Datastream [Shall ANY] Deflate("3.2.7"), "The end-of-block symbol has a code.";
        DeflateLengthSymbol "deflate.length-symbol" Value, Datastream [Shall ANY] Deflate("3.2.6"), "The literal/length symbols 286 and 287 don't occur.";
        DeflateDistanceSymbol "deflate.distance-symbol" Value, Datastream [Shall ANY] Deflate("3.2.6"), "The distance symbols 30 and 31 don't occur.";
        DeflateDistanceStart "deflate.distance-start" Value, Datastream [Shall ANY] Deflate("3.2.3"), "No distance reaches before the start of the data.";
        DeflateData "deflate.data" Value, Datastream [Shall ANY] Deflate("3.2"), "Deflate data is well formed. This stands in for the rules above when a stream is too long to read again.";
        DeflateBlocks "deflate.blocks" Meaning, Decoder [Shall ANY] Deflate("3.2.3"), "Stored, fixed and dynamic blocks of any size follow each other in any order, at any bit.";
        DeflateLengths "deflate.lengths" Meaning, Decoder [Shall ANY] Deflate("3.2.5"), "Each length symbol and its extra bits give the right length.";
        DeflateDistances "deflate.distances" Meaning, Decoder [Shall ANY] Deflate("3.2.5"), "Each distance symbol and its extra bits give the right distance.";
        DeflateCopies "deflate.copies" Meaning, Decoder [Shall ANY] Deflate("3.2.3"), "A copy may overlap its own output and reach into earlier blocks.";
        DeflateCodes "deflate.codes" Meaning, Decoder [Shall ANY] Deflate("3.2.7"), "Dynamic codes of any shape decode, from one bit to fifteen.";
        DeflateCodeRuns "deflate.code-runs" Meaning, Decoder [Shall ANY] Deflate("3.2.7"), "Runs of code lengths take any legal count, and may cross into the distance codes.";
    }

    // Transparency
    ancillary(b"tRNS") => {
        TrnsOnce "trns.once" Count, Datastream [Shall PNG] ORDERING, "A file has at most one tRNS chunk.";
        TrnsOrder "trns.order" Order, Datastream [Shall PNG] ORDERING, "tRNS comes after any PLTE and before IDAT.";
        TrnsForbidden "trns.forbidden" Presence, Datastream [Shall PNG] TRNS, "An image with an alpha channel has no tRNS chunk.";
        TrnsLength "trns.length" Length, Datastream [Shall PNG] TRNS, "tRNS holds 2 bytes for greyscale, 6 for truecolour, and at most one for each palette entry.";
        TrnsEmpty "trns.empty" Length, Datastream [Ruling PNG] TRNS, "An indexed image's tRNS holds at least one alpha value.";
        TrnsHighBits "trns.high-bits" Value, Datastream [Shall PNG, Should THIRD] TRNS, "The bits of a tRNS sample above the bit depth are zero.";
        TrnsExactMatch "trns.exact-match" Meaning, Decoder [Shall PNG] TRNS, "A pixel is transparent only if each of its samples equals that in tRNS, in all the bits of the depth.";
        TrnsPaletteAlpha "trns.palette-alpha" Meaning, Decoder [Shall PNG] TRNS, "Palette entry n takes alpha value n, and entries past the last value are opaque.";
    }

    // Colour spaces
    ancillary(b"cHRM") => {
        ChrmOnce "chrm.once" Count, Datastream [Shall PNG] ORDERING, "A file has at most one cHRM chunk.";
        ChrmOrder "chrm.order" Order, Datastream [Shall PNG] ORDERING, "cHRM comes before PLTE and before IDAT.";
        ChrmLength "chrm.length" Length, Datastream [Shall PNG] CHRM, "cHRM holds 32 bytes.";
        ChrmValueRange "chrm.value-range" Value, Datastream [Shall FROM_1_1] INTEGERS, "Each chromaticity is at most 2^31-1.";
    }
    ancillary(b"gAMA") => {
        GamaOnce "gama.once" Count, Datastream [Shall PNG] ORDERING, "A file has at most one gAMA chunk.";
        GamaOrder "gama.order" Order, Datastream [Shall PNG] ORDERING, "gAMA comes before PLTE and before IDAT.";
        GamaLength "gama.length" Length, Datastream [Shall PNG] GAMA, "gAMA holds 4 bytes.";
        GamaValueRange "gama.value-range" Value, Datastream [Shall FROM_1_1] INTEGERS, "The gamma is at most 2^31-1.";
        GamaZero "gama.zero" Value, Datastream [Ruling PNG] GAMMA_HANDLING, "The gamma is not zero, which has no meaning.";
    }
    ancillary(b"iCCP") => {
        IccpOnce "iccp.once" Count, Datastream [Shall FROM_1_1] ORDERING, "A file has at most one iCCP chunk.";
        IccpOrder "iccp.order" Order, Datastream [Shall FROM_1_1] ORDERING, "iCCP comes before PLTE and before IDAT.";
        IccpSeparator "iccp.separator" Layout, Datastream [Shall FROM_1_1] ICCP, "A zero byte ends the profile name.";
        IccpNameLength "iccp.name-length" Name, Datastream [Shall FROM_1_1] ICCP, "The profile name has 1 to 79 bytes.";
        IccpNameCharacters "iccp.name-characters" Name, Datastream [Shall FROM_1_1] ICCP, "The profile name uses only the bytes 32 to 126 and 161 to 255.";
        IccpNameSpaces "iccp.name-spaces" Name, Datastream [Shall FROM_1_1] ICCP, "The profile name has no space at either end, and no two in a row.";
        IccpMethod "iccp.method" Value, Datastream [Shall FROM_1_1] ICCP, "A compression method of 0 follows the profile name.";
        IccpColourSpace "iccp.colour-space" Agreement, Datastream [Shall FROM_1_1] ICCP, "The profile is for RGB in a colour image, and for grey in a greyscale image.";
        IccpProfileHeader "iccp.profile-header" Value, Datastream [Ruling FROM_1_1] ICCP, "The profile has a whole ICC header, with the ICC signature and its own size.";
        IccpTagTable "iccp.tag-table" Value, Datastream [Ruling FROM_1_1] ICCP, "The profile holds all of its tag table, and all of each tag.";
        IccpRequiredTags "iccp.required-tags" Value, Datastream [Ruling FROM_1_1] ICCP, "The profile has the tags that its class needs.";
        IccpPhotoshopSrgb "iccp.photoshop-srgb" Value, Datastream [Note FROM_1_1] ICCP, "The 3144-byte sRGB profile that Photoshop embeds is legal.";
    }
    ancillary(b"sBIT") => {
        SbitOnce "sbit.once" Count, Datastream [Shall PNG] ORDERING, "A file has at most one sBIT chunk.";
        SbitOrder "sbit.order" Order, Datastream [Shall PNG] ORDERING, "sBIT comes before PLTE and before IDAT.";
        SbitLength "sbit.length" Length, Datastream [Shall PNG] SBIT, "sBIT holds one byte for each channel, and three in an indexed image.";
        SbitDepthRange "sbit.depth-range" Value, Datastream [Shall PNG] SBIT, "Each sBIT value is from 1 to the sample depth.";
    }
    ancillary(b"sRGB") => {
        SrgbOnce "srgb.once" Count, Datastream [Shall FROM_1_1] ORDERING, "A file has at most one sRGB chunk.";
        SrgbOrder "srgb.order" Order, Datastream [Shall FROM_1_1] ORDERING, "sRGB comes before PLTE and before IDAT.";
        SrgbLength "srgb.length" Length, Datastream [Shall FROM_1_1] SRGB, "sRGB holds 1 byte.";
        SrgbIntent "srgb.intent" Value, Datastream [Shall FROM_1_1] SRGB, "The rendering intent is 0 to 3.";
        SrgbWithIccp "srgb.with-iccp" Presence, Datastream [Should FROM_1_1] SRGB, "A file doesn't have both sRGB and iCCP. The Third Edition excuses one that has cICP too.";
        SrgbGamma "srgb.gamma" Agreement, Datastream [Ruling FROM_1_1] SRGB, "A gAMA chunk beside sRGB gives sRGB's gamma.";
        SrgbChromaticities "srgb.chromaticities" Agreement, Datastream [Ruling FROM_1_1] SRGB, "A cHRM chunk beside sRGB gives sRGB's chromaticities.";
    }
    ancillary(b"cICP") => {
        CicpOnce "cicp.once" Count, Datastream [Shall THIRD] ORDERING, "A file has at most one cICP chunk.";
        CicpOrder "cicp.order" Order, Datastream [Shall THIRD] ORDERING, "cICP comes before PLTE and before IDAT.";
        CicpLength "cicp.length" Length, Datastream [Shall THIRD] CICP, "cICP holds 4 bytes.";
        CicpPrimaries "cicp.primaries" Value, Datastream [Ruling THIRD] CICP, "The code point for the colour primaries is not one that H.273 reserves.";
        CicpTransfer "cicp.transfer" Value, Datastream [Ruling THIRD] CICP, "The code point for the transfer function is not one that H.273 reserves.";
        CicpMatrix "cicp.matrix" Value, Datastream [Shall THIRD] CICP, "The matrix coefficients are 0, for RGB.";
        CicpRangeFlag "cicp.range-flag" Value, Datastream [Shall THIRD] CICP, "The full-range flag is 0 or 1.";
    }
    ancillary(b"mDCV") => {
        MdcvOnce "mdcv.once" Count, Datastream [Shall THIRD] ORDERING, "A file has at most one mDCV chunk.";
        MdcvOrder "mdcv.order" Order, Datastream [Shall THIRD] ORDERING, "mDCV comes before PLTE and before IDAT.";
        MdcvLength "mdcv.length" Length, Datastream [Shall THIRD] MDCV, "mDCV holds 24 bytes.";
        MdcvValueRange "mdcv.value-range" Value, Datastream [Shall THIRD] MDCV, "Each luminance is at most 2^31-1.";
        MdcvNeedsCicp "mdcv.needs-cicp" Presence, Datastream [Shall THIRD] MDCV, "A file with mDCV has cICP too.";
        MdcvPrimaryOrder "mdcv.primary-order" Value, Datastream [Ruling THIRD] MDCV, "The primary with the largest x is first, and of the others the one with the larger y is next.";
    }
    ancillary(b"cLLI") => {
        ClliOnce "clli.once" Count, Datastream [Shall THIRD] ORDERING, "A file has at most one cLLI chunk.";
        ClliOrder "clli.order" Order, Datastream [Shall THIRD] ORDERING, "cLLI comes before PLTE and before IDAT.";
        ClliLength "clli.length" Length, Datastream [Shall THIRD] CLLI, "cLLI holds 8 bytes.";
        ClliValueRange "clli.value-range" Value, Datastream [Shall THIRD] CLLI, "Each light level is at most 2^31-1.";
    }
    Subject::ColourSpace => {
        ColourPrecedence "colour.precedence" Meaning, Decoder [Should FROM_1_1] PRECEDENCE, "Where a decoder knows them, iCCP and sRGB override gAMA and cHRM. The Third Edition ranks cICP first, then iCCP.";
    }
    Subject::Display => {
        DisplayGamma "display.gamma" Meaning, Decoder [Should FROM_2] GAMMA_HANDLING, "A sample to the power of 1 over the gamma is the light that the display gives.";
        DisplayDefaultGamma "display.default-gamma" Meaning, Decoder [Should FROM_2] GAMMA_HANDLING, "A file that gives no gamma, or a gamma of 0, is shown with a likely one.";
        DisplaySrgb "display.srgb" Meaning, Decoder [Should FROM_2] SRGB, "An sRGB image goes to an sRGB display as it is, under any intent.";
        DisplayAlpha "display.alpha" Meaning, Decoder [Should FROM_2] COLOUR_SPACES, "Colour correction changes no alpha, and alpha has no part in it.";
        DisplayTransparency "display.transparency" Meaning, Decoder [Shall FROM_2] RESCALING, "tRNS is compared with the stored samples, and its alpha values are not corrected.";
        DisplayBackground "display.background" Meaning, Decoder [Should FROM_2] BACKGROUND, "An image that goes over a background of the viewer's own has no bKGD mixed in.";
        DisplayChromaticities "display.chromaticities" Meaning, Decoder [Should FROM_2] COLOUR_HANDLING, "Light in the primaries of cHRM is converted to the display's.";
        DisplayGamut "display.gamut" Meaning, Decoder [Should FROM_2] COLOUR_HANDLING, "A colour that the display lacks is shown as one near it.";
        DisplayProfile "display.profile" Meaning, Decoder [Should FROM_2] ICCP, "Samples are shown in the colour space of the embedded profile.";
        DisplayCodePoints "display.code-points" Meaning, Decoder [Should THIRD] CICP, "Samples are shown with the primaries and the transfer function that cICP names.";
        DisplayNarrowRange "display.narrow-range" Meaning, Decoder [Should THIRD] CICP, "In a narrow-range image black is 16 and white is 235, or 256 times those at 16 bits.";
        DisplayHighRange "display.high-range" Meaning, Decoder [Should THIRD] CICP, "However PQ and HLG are tone-mapped, greys stay grey and in their order.";
        DisplayPrecedence "display.precedence" Meaning, Decoder [Should FROM_2] PRECEDENCE, "Of several colour chunks, only the one of highest rank is applied.";
        DisplayProfilePrecedence "display.profile-precedence" Meaning, Decoder [Shall FROM_2, Should THIRD] ICCP, "A decoder that applies iCCP ignores gAMA and cHRM beside it.";
    }

    // Text
    ancillary(b"tEXt") => {
        TextSeparator "text.separator" Layout, Datastream [Shall PNG] TEXT, "A zero byte ends the keyword.";
        TextKeywordLength "text.keyword-length" Name, Datastream [Shall PNG] KEYWORDS, "The keyword has 1 to 79 bytes.";
        TextKeywordCharacters "text.keyword-characters" Name, Datastream [Shall PNG] KEYWORDS, "The keyword uses only the bytes 32 to 126 and 161 to 255.";
        TextKeywordSpaces "text.keyword-spaces" Name, Datastream [Shall PNG] KEYWORDS, "The keyword has no space at either end, and no two in a row.";
        TextNull "text.null" Value, Datastream [Shall PNG] TEXT, "The text has no zero byte.";
        TextNewline "text.newline" Value, Datastream [Should PNG] TEXT, "A line of text ends in a line feed alone.";
        TextControl "text.control" Value, Datastream [Should PNG, Ruling FROM_2] TEXT, "The text has no control character but the line feed.";
        TextCreationTime "text.creation-time" Value, Datastream [Should THIRD] KEYWORDS, "A Creation Time, in any text chunk, is a date as RFC 3339 or RFC 1123 writes it.";
        TextXmpForm "text.xmp-form" Value, Datastream [Should THIRD] KEYWORDS, "XMP metadata is in an uncompressed iTXt chunk, with no language tag and no translated keyword.";
        TextValue "text.value" Meaning, Decoder [Shall PNG] TEXT, "Text is Latin-1 of any length, and a keyword may repeat.";
    }
    ancillary(b"zTXt") => {
        ZtxtSeparator "ztxt.separator" Layout, Datastream [Shall PNG] ZTXT, "A zero byte ends the keyword.";
        ZtxtKeywordLength "ztxt.keyword-length" Name, Datastream [Shall PNG] KEYWORDS, "The keyword has 1 to 79 bytes.";
        ZtxtKeywordCharacters "ztxt.keyword-characters" Name, Datastream [Shall PNG] KEYWORDS, "The keyword uses only the bytes 32 to 126 and 161 to 255.";
        ZtxtKeywordSpaces "ztxt.keyword-spaces" Name, Datastream [Shall PNG] KEYWORDS, "The keyword has no space at either end, and no two in a row.";
        ZtxtMethod "ztxt.method" Value, Datastream [Shall PNG] ZTXT, "A compression method of 0 follows the keyword.";
        ZtxtNull "ztxt.null" Value, Datastream [Shall PNG] ZTXT, "The inflated text has no zero byte.";
        ZtxtNewline "ztxt.newline" Value, Datastream [Should PNG] ZTXT, "A line of inflated text ends in a line feed alone.";
        ZtxtControl "ztxt.control" Value, Datastream [Should PNG, Ruling FROM_2] ZTXT, "The inflated text has no control character but the line feed.";
    }
    ancillary(b"iTXt") => {
        ItxtSeparator "itxt.separator" Layout, Datastream [Shall FROM_1_2] ITXT, "A zero byte ends the keyword.";
        ItxtKeywordLength "itxt.keyword-length" Name, Datastream [Shall FROM_1_2] KEYWORDS, "The keyword has 1 to 79 bytes.";
        ItxtKeywordCharacters "itxt.keyword-characters" Name, Datastream [Shall FROM_1_2] KEYWORDS, "The keyword uses only the bytes 32 to 126 and 161 to 255.";
        ItxtKeywordSpaces "itxt.keyword-spaces" Name, Datastream [Shall FROM_1_2] KEYWORDS, "The keyword has no space at either end, and no two in a row.";
        ItxtFields "itxt.fields" Layout, Datastream [Shall FROM_1_2] ITXT, "iTXt has its flag and method, and a zero byte after the language tag and the translated keyword.";
        ItxtFlag "itxt.flag" Value, Datastream [Shall FROM_1_2] ITXT, "The compression flag is 0 or 1.";
        ItxtMethod "itxt.method" Value, Datastream [Shall FROM_1_2] ITXT, "Compressed text has compression method 0.";
        ItxtUnusedMethod "itxt.unused-method" Value, Datastream [Shall FROM_1_2, Should ONLY_1_2] ITXT, "Uncompressed text has compression method 0 too, though decoders ignore the byte.";
        ItxtLanguage "itxt.language" Value, Datastream [Shall FROM_1_2] ITXT, "The language tag is empty or well formed: letters in 1.2, digits too in the Second Edition, BCP 47 in the Third.";
        ItxtLanguageRegistry "itxt.language-registry" Value, Datastream [Ruling THIRD] ITXT, "The language tag's subtags are registered.";
        ItxtUtf8 "itxt.utf8" Value, Datastream [Shall FROM_1_2] ITXT, "The translated keyword and the text are UTF-8.";
        ItxtNull "itxt.null" Value, Datastream [Shall FROM_1_2] ITXT, "The text has no zero byte.";
        ItxtNewline "itxt.newline" Value, Datastream [Should FROM_1_2] ITXT, "A line of text ends in a line feed alone, and the translated keyword is one line.";
        ItxtControl "itxt.control" Value, Datastream [Should FROM_1_2] ITXT, "The translated keyword and the text have no other control character.";
        ItxtXmp "itxt.xmp" Value, Datastream [Note FROM_1_2] XMP, "XMP metadata in iTXt is legal.";
    }

    // Miscellaneous information
    ancillary(b"bKGD") => {
        BkgdOnce "bkgd.once" Count, Datastream [Shall PNG] ORDERING, "A file has at most one bKGD chunk.";
        BkgdOrder "bkgd.order" Order, Datastream [Shall PNG] ORDERING, "bKGD comes after any PLTE and before IDAT.";
        BkgdLength "bkgd.length" Length, Datastream [Shall PNG] BKGD, "bKGD holds 1 byte in an indexed image, 2 for greyscale and 6 for truecolour.";
        BkgdIndexRange "bkgd.index-range" Agreement, Datastream [Shall PNG] BKGD, "The background index names an entry that the palette has.";
        BkgdHighBits "bkgd.high-bits" Value, Datastream [Shall PNG, Should THIRD] BKGD, "The bits of a bKGD sample above the bit depth are zero.";
    }
    ancillary(b"hIST") => {
        HistOnce "hist.once" Count, Datastream [Shall PNG] ORDERING, "A file has at most one hIST chunk.";
        HistOrder "hist.order" Order, Datastream [Shall PNG] ORDERING, "hIST comes after any PLTE and before IDAT.";
        HistNeedsPlte "hist.needs-plte" Presence, Datastream [Shall PNG] HIST, "A file with hIST has a palette.";
        HistLength "hist.length" Length, Datastream [Shall PNG] HIST, "hIST holds two bytes for each palette entry.";
        HistUsedEntry "hist.used-entry" Agreement, Datastream [Shall PNG] HIST, "A palette entry that a pixel uses has a frequency above zero.";
        HistSuggestedZero "hist.suggested-zero" Value, Datastream [Should PNG, Ruling FROM_2] HIST, "The histogram of a suggested palette has no zero.";
    }
    ancillary(b"pHYs") => {
        PhysOnce "phys.once" Count, Datastream [Shall PNG] ORDERING, "A file has at most one pHYs chunk.";
        PhysOrder "phys.order" Order, Datastream [Shall PNG] ORDERING, "pHYs comes before IDAT.";
        PhysLength "phys.length" Length, Datastream [Shall PNG] PHYS, "pHYs holds 9 bytes.";
        PhysValueRange "phys.value-range" Value, Datastream [Shall FROM_1_1] INTEGERS, "Each pixel density is at most 2^31-1.";
        PhysUnit "phys.unit" Value, Datastream [Shall PNG] PHYS, "The unit is 0 or 1.";
    }
    ancillary(b"sPLT") => {
        SpltOrder "splt.order" Order, Datastream [Shall FROM_1_1] ORDERING, "sPLT comes before IDAT.";
        SpltSeparator "splt.separator" Layout, Datastream [Shall FROM_1_1] SPLT, "A zero byte ends the palette name.";
        SpltNameLength "splt.name-length" Name, Datastream [Shall FROM_1_1] SPLT, "The palette name has 1 to 79 bytes.";
        SpltNameCharacters "splt.name-characters" Name, Datastream [Shall FROM_1_1] SPLT, "The palette name uses only the bytes 32 to 126 and 161 to 255.";
        SpltNameSpaces "splt.name-spaces" Name, Datastream [Shall FROM_1_1] SPLT, "The palette name has no space at either end, and no two in a row.";
        SpltNameUnique "splt.name-unique" Name, Datastream [Shall FROM_1_1] SPLT, "No two sPLT chunks have the same name.";
        SpltDepth "splt.depth" Value, Datastream [Shall FROM_1_1] SPLT, "A sample depth of 8 or 16 follows the palette name.";
        SpltLength "splt.length" Length, Datastream [Shall FROM_1_1] SPLT, "sPLT holds whole entries: 6 bytes each at depth 8, and 10 at depth 16.";
        SpltFrequencyOrder "splt.frequency-order" Value, Datastream [Shall FROM_1_1] SPLT, "No entry has a higher frequency than the one before it.";
    }
    ancillary(b"eXIf") => {
        ExifOnce "exif.once" Count, Datastream [Shall THIRD] ORDERING, "A file has at most one eXIf chunk.";
        ExifOrder "exif.order" Order, Datastream [Shall THIRD] ORDERING, "eXIf comes before IDAT.";
        ExifHeader "exif.header" Value, Datastream [Shall THIRD] EXIF, "eXIf starts with II or MM, then 42 in that byte order.";
        ExifOffsets "exif.offsets" Meaning, Decoder [Should THIRD] SECURITY, "Offsets and counts in Exif data may point anywhere, and the image still decodes.";
    }
    ancillary(b"tIME") => {
        TimeOnce "time.once" Count, Datastream [Shall PNG] ORDERING, "A file has at most one tIME chunk.";
        TimeLength "time.length" Length, Datastream [Shall PNG] TIME, "tIME holds 7 bytes.";
        TimeFullYear "time.full-year" Value, Datastream [Ruling PNG] TIME, "The year has more than two digits.";
        TimeMonthRange "time.month-range" Value, Datastream [Shall PNG] TIME, "The month is 1 to 12.";
        TimeDayRange "time.day-range" Value, Datastream [Shall PNG] TIME, "The day is 1 to 31.";
        TimeHourRange "time.hour-range" Value, Datastream [Shall PNG] TIME, "The hour is 0 to 23.";
        TimeMinuteRange "time.minute-range" Value, Datastream [Shall PNG] TIME, "The minute is 0 to 59.";
        TimeSecondRange "time.second-range" Value, Datastream [Shall PNG] TIME, "The second is 0 to 60, where 60 is a leap second.";
        TimeCalendar "time.calendar" Value, Datastream [Ruling PNG] TIME, "The month has such a day.";
        TimeEpoch "time.epoch" Value, Datastream [Note PNG] TIME, "A time on 1 January 1970 is legal. It comes from an unset clock or a reproducible build.";
    }

    // Animation
    animation(b"acTL") => {
        ActlOnce "actl.once" Count, Datastream [Shall THIRD] ORDERING, "A file has at most one acTL chunk.";
        ActlOrder "actl.order" Order, Datastream [Shall THIRD] ORDERING, "acTL comes before IDAT.";
        ActlLength "actl.length" Length, Datastream [Shall THIRD] ACTL, "acTL holds 8 bytes.";
        ActlFramesRange "actl.frames-range" Value, Datastream [Shall THIRD] ACTL, "The number of frames is 1 to 2^31-1.";
        ActlPlaysRange "actl.plays-range" Value, Datastream [Shall THIRD] ACTL, "The number of plays is at most 2^31-1.";
        ActlFrameCount "actl.frame-count" Agreement, Datastream [Shall THIRD] ACTL, "The number of frames equals the number of fcTL chunks.";
        ActlMissing "actl.missing" Presence, Datastream [Ruling THIRD] ACTL, "A file with fcTL or fdAT has acTL. Without it the file is a still image.";
        ActlPlays "actl.plays" Meaning, Decoder [Shall THIRD] ACTL, "An animation plays as many times as acTL says, and for ever if that is 0.";
        ActlCombinations "actl.combinations" Meaning, Decoder [Shall THIRD] ANY_VALID_FILE, "An animation decodes with any format, operations and other chunks that are legal together.";
        ActlDefaultImage "actl.default-image" Meaning, Decoder [Shall THIRD] SEQUENCE, "The static image is the first frame if an fcTL precedes it, and otherwise no frame.";
    }
    animation(b"fcTL") => {
        FctlLength "fctl.length" Length, Datastream [Shall THIRD] FCTL, "fcTL holds 26 bytes.";
        FctlSequence "fctl.sequence" Order, Datastream [Shall THIRD] SEQUENCE, "An fcTL carries the next number of a sequence that starts at 0 and is shared with fdAT.";
        FctlOrder "fctl.order" Order, Datastream [Shall THIRD] ORDERING, "At most one fcTL comes before IDAT.";
        FctlBeforeActl "fctl.before-actl" Order, Datastream [Ruling THIRD] ORDERING, "acTL comes before the first fcTL.";
        FctlSize "fctl.size" Value, Datastream [Shall THIRD] FCTL, "A frame's width and height are at least 1.";
        FctlRegion "fctl.region" Agreement, Datastream [Shall THIRD] FCTL, "A frame lies within the image.";
        FctlDefaultRegion "fctl.default-region" Agreement, Datastream [Shall THIRD] FCTL, "An fcTL before IDAT covers the whole image.";
        FctlDisposeRange "fctl.dispose-range" Value, Datastream [Shall THIRD] FCTL, "The dispose operation is 0, 1 or 2.";
        FctlBlendRange "fctl.blend-range" Value, Datastream [Shall THIRD] FCTL, "The blend operation is 0 or 1.";
        FctlNeedsData "fctl.needs-data" Presence, Datastream [Shall THIRD] FDAT, "At least one fdAT follows each fcTL that comes after IDAT.";
        FctlDispose "fctl.dispose" Meaning, Decoder [Shall THIRD] FCTL, "Before the next frame, a frame's own rectangle is kept, cleared or put back.";
        FctlBlend "fctl.blend" Meaning, Decoder [Shall THIRD] FCTL, "A frame replaces its rectangle, or is laid over it by its alpha.";
        FctlDelay "fctl.delay" Meaning, Decoder [Shall THIRD] FCTL, "The delay is a fraction of a second, and a denominator of 0 stands for 100.";
    }
    animation(b"fdAT") => {
        FdatLength "fdat.length" Length, Datastream [Shall THIRD] FDAT, "fdAT holds at least its sequence number.";
        FdatSequence "fdat.sequence" Order, Datastream [Shall THIRD] SEQUENCE, "An fdAT carries the next number of the sequence that it shares with fcTL.";
        FdatOrder "fdat.order" Order, Datastream [Shall THIRD] ORDERING, "fdAT comes after IDAT.";
        FdatNeedsFctl "fdat.needs-fctl" Presence, Datastream [Shall THIRD] FCTL, "Frame data has an fcTL of its own before it.";
        FdatTooLittle "fdat.too-little" Length, Datastream [Shall THIRD] FDAT, "A frame's data inflates to every scanline that its fcTL announces.";
        FdatTooMuch "fdat.too-much" Length, Datastream [Shall THIRD] FDAT, "A frame's data inflates to nothing beyond its last scanline.";
        FdatTrailingBytes "fdat.trailing-bytes" Length, Datastream [Ruling THIRD] FDAT, "A frame's last fdAT ends where its zlib stream ends.";
        FdatFormats "fdat.formats" Meaning, Decoder [Shall THIRD] FDAT, "A frame has its own size, and the static image's format, interlacing, palette and tRNS.";
        FdatSplit "fdat.split" Layout, Decoder [Shall THIRD] FDAT, "A frame's stream may be cut into fdAT chunks at any byte, with other chunks between them.";
    }

    // Extension chunks
    ancillary(b"oFFs") => {
        OffsOnce "offs.once" Count, Datastream [Shall PNG] SUMMARY, "A file has at most one oFFs chunk.";
        OffsOrder "offs.order" Order, Datastream [Shall PNG] SUMMARY, "oFFs comes before IDAT.";
        OffsLength "offs.length" Length, Datastream [Shall PNG] OFFS, "oFFs holds 9 bytes.";
        OffsValueRange "offs.value-range" Value, Datastream [Shall FROM_1_1, Ruling THIRD] INTEGERS, "Neither position is -2^31.";
        OffsUnit "offs.unit" Value, Datastream [Shall PNG] OFFS, "The unit is 0 or 1.";
    }
    ancillary(b"pCAL") => {
        PcalOnce "pcal.once" Count, Datastream [Shall PNG] SUMMARY, "A file has at most one pCAL chunk.";
        PcalOrder "pcal.order" Order, Datastream [Shall PNG] SUMMARY, "pCAL comes before IDAT.";
        PcalSeparator "pcal.separator" Layout, Datastream [Shall PNG] PCAL, "A zero byte ends the calibration name.";
        PcalNameLength "pcal.name-length" Name, Datastream [Shall PNG] PCAL, "The calibration name has 1 to 79 bytes.";
        PcalNameCharacters "pcal.name-characters" Name, Datastream [Shall PNG] PCAL, "The calibration name uses only the bytes 32 to 126 and 161 to 255.";
        PcalNameSpaces "pcal.name-spaces" Name, Datastream [Shall PNG] PCAL, "The calibration name has no space at either end, and no two in a row.";
        PcalLength "pcal.length" Length, Datastream [Shall PNG] PCAL, "Ten bytes of fixed fields follow the calibration name.";
        PcalValueRange "pcal.value-range" Value, Datastream [Shall FROM_1_1, Ruling THIRD] INTEGERS, "Neither x0 nor x1 is -2^31.";
        PcalDistinctEnds "pcal.distinct-ends" Value, Datastream [Shall PNG] PCAL, "x0 and x1 differ.";
        PcalEquation "pcal.equation" Value, Datastream [Shall PNG] PCAL, "The equation type is 0 to 3.";
        PcalParameterCount "pcal.parameter-count" Value, Datastream [Shall PNG] PCAL, "The stated and the actual number of parameters are what the equation takes: 2, 3, 3 or 4.";
        PcalUnitCharacters "pcal.unit-characters" Value, Datastream [Shall PNG] PCAL, "The unit name is printable Latin-1.";
        PcalFloat "pcal.float" Value, Datastream [Shall PNG] FLOATS, "Each parameter is an ASCII floating-point number.";
        PcalBase "pcal.base" Value, Datastream [Ruling PNG] PCAL, "The base of the power in equation type 2 is not negative.";
    }
    ancillary(b"sCAL") => {
        ScalOnce "scal.once" Count, Datastream [Shall PNG] SUMMARY, "A file has at most one sCAL chunk.";
        ScalOrder "scal.order" Order, Datastream [Shall PNG] SUMMARY, "sCAL comes before IDAT.";
        ScalFields "scal.fields" Layout, Datastream [Shall PNG] SCAL, "sCAL holds a unit, then two strings with one zero byte between them.";
        ScalUnit "scal.unit" Value, Datastream [Shall PNG] SCAL, "The unit is 1 or 2.";
        ScalFloat "scal.float" Value, Datastream [Shall PNG] FLOATS, "The pixel width and height are ASCII floating-point numbers.";
        ScalPositive "scal.positive" Value, Datastream [Shall PNG] SCAL, "The pixel width and height are above zero.";
    }
    ancillary(b"sTER") => {
        SterOnce "ster.once" Count, Datastream [Shall PNG] SUMMARY, "A file has at most one sTER chunk.";
        SterOrder "ster.order" Order, Datastream [Shall PNG] SUMMARY, "sTER comes before IDAT.";
        SterLength "ster.length" Length, Datastream [Shall PNG] STER, "sTER holds 1 byte.";
        SterMode "ster.mode" Value, Datastream [Shall PNG] STER, "The mode is 0 or 1.";
        SterWidth "ster.width" Agreement, Datastream [Shall PNG] STER, "The width fits two equal halves with at most 7 columns between them, the second starting at a multiple of 8.";
    }
    ancillary(b"gIFg") => {
        GifgLength "gifg.length" Length, Datastream [Shall PNG] Extension("#C.gIFg"), "gIFg holds 4 bytes.";
    }
    ancillary(b"gIFx") => {
        GifxLength "gifx.length" Length, Datastream [Shall PNG] Extension("#C.gIFx"), "gIFx holds at least 11 bytes.";
        GifxIdentifier "gifx.identifier" Value, Datastream [Shall PNG] Extension("#C.gIFx"), "The application identifier is printable ASCII.";
    }
    ancillary(b"gIFt") => {
        GiftLength "gift.length" Length, Datastream [Shall PNG] GIFT, "gIFt holds at least 24 bytes.";
        GiftPositionRange "gift.position-range" Value, Datastream [Shall FROM_1_1, Ruling THIRD] INTEGERS, "Neither position of the text grid is -2^31.";
        GiftSizeRange "gift.size-range" Value, Datastream [Shall FROM_1_1] INTEGERS, "The text grid's width and height are at most 2^31-1.";
        GiftDeprecated "gift.deprecated" Presence, Datastream [Should FROM_1_1] GIFT, "A file has no gIFt chunk, which was deprecated in 1998.";
    }
    ancillary(b"dSIG") => {
        DsigPairs "dsig.pairs" Order, Datastream [Ruling PNG] SUMMARY, "dSIG chunks come in pairs, one half directly after IHDR and the other directly before IEND.";
    }
    ancillary(b"iDOT") => {
        IdotOffsets "idot.offsets" Agreement, Datastream [Ruling PNG] NAMING, "Apple's iDOT lists whole segments, each of which starts at an IDAT chunk.";
    }
    ancillary(b"fRAc") => {
        FracUnspecified "frac.unspecified" Value, Datastream [Note PNG] Extension("#R.fRAc"), "fRAc was registered but never specified, so any content is legal.";
    }

    // Encoders
    Subject::Image => {
        EncoderConforms "encoder.conforms" Layout, Encoder [Shall ANY] ENCODING, "Each file that an encoder writes conforms.";
        EncoderPicture "encoder.picture" Meaning, Encoder [Shall ANY] IMAGES, "The file holds the picture that the encoder was given.";
        EncoderReductions "encoder.reductions" Meaning, Encoder [Shall ANY] TRANSFORMATIONS, "A smaller format is chosen only if every pixel fits it.";
        EncoderScaleUp "encoder.scale-up" Meaning, Encoder [Shall PNG] SCALING, "Samples of a depth that PNG lacks are scaled up, and stay in the high bits.";
        EncoderAlphaScaling "encoder.alpha-scaling" Meaning, Encoder [Shall PNG] SCALING, "Alpha is never filled with zeros: opaque stays all ones, and transparent all zeros.";
        EncoderLinearScaling "encoder.linear-scaling" Meaning, Encoder [Shall PNG] SCALING, "A range that is no power of two is scaled up in proportion.";
        EncoderConsistentScaling "encoder.consistent-scaling" Meaning, Encoder [Should PNG] SCALING, "One source value is scaled to one sample, wherever it stands.";
        EncoderHiddenColour "encoder.hidden-colour" Meaning, Encoder [Should PNG] ALPHA_CREATION, "Transparent pixels keep their colours, or else all get one.";
    }
    ancillary(b"sBIT") => {
        EncoderSbit "encoder.sbit" Agreement, Encoder [Shall PNG] SCALING, "An sBIT chunk gives the depth of the source, whose samples are that many high bits.";
        EncoderSbitRange "encoder.sbit-range" Presence, Encoder [Should PNG] SCALING, "A range that is no power of two gets no sBIT chunk.";
    }
    ancillary(b"cHRM") => {
        EncoderChrmGama "encoder.chrm-gama" Presence, Encoder [Should PNG] COLOUR_ENCODING, "An encoder that writes cHRM writes gAMA too.";
    }
    ancillary(b"tEXt") => {
        EncoderText "encoder.text" Meaning, Encoder [Shall PNG] TEXT_ENCODING, "Text is converted to the character set of the chunk that holds it.";
        EncoderKeywords "encoder.keywords" Name, Encoder [Should PNG] TEXT_ENCODING, "An encoder checks a keyword that it is given.";
    }
    Subject::Framing => {
        EncoderMetadata "encoder.metadata" Meaning, Encoder [Shall PNG] ANCILLARY, "A chunk that is written for a value holds that value, in the format of the file.";
    }
    animation(b"fcTL") => {
        EncoderFrames "encoder.frames" Meaning, Encoder [Shall THIRD] FCTL, "The composed frames show the images that were given, in their order.";
        EncoderTiming "encoder.timing" Meaning, Encoder [Shall THIRD] FCTL, "An animation has the delays and the number of plays that were given.";
    }

    // Editors
    Subject::Image => {
        EditorValidFile "editor.valid-file" Layout, Editor [Shall PNG] EDITING, "An editor writes a conforming file.";
        EditorReads "editor.reads" Meaning, Editor [Ruling PNG, Shall FROM_2] EDITING, "An editor is a decoder too, and takes any conforming file.";
        EditorPixels "editor.pixels" Meaning, Editor [Shall PNG] EDITING, "The reference image stays the same, unless the user permits a loss or the editor warns of it.";
        EditorHiddenColour "editor.hidden-colour" Meaning, Editor [Ruling PNG, Shall FROM_2] EDITING, "The colour of a transparent pixel is part of the reference image, and stays the same.";
        EditorInvalidInput "editor.invalid-input" Meaning, Editor [Ruling PNG] EDITING, "An editor may refuse, mend or pass on an invalid file, but adds no damage of its own.";
    }
    Subject::Framing => {
        EditorUnknownCritical "editor.unknown-critical" Presence, Editor [Shall PNG] COPYING, "An editor gives up on a file with a critical chunk that it doesn't know.";
        EditorSafeKept "editor.safe-kept" Presence, Editor [Should PNG, Shall FROM_2] EDITING, "An unknown chunk that is safe to copy is kept, unless the user asks to drop chunks.";
        EditorSafePlace "editor.safe-place" Order, Editor [Shall PNG] COPYING, "An unknown chunk that is safe to copy stays on its side of IDAT.";
        EditorUnsafeDropped "editor.unsafe-dropped" Presence, Editor [Shall PNG] SAFE_BIT, "After any change to a critical chunk, an unknown chunk that is unsafe to copy is dropped.";
        EditorUnsafeKept "editor.unsafe-kept" Presence, Editor [Ruling PNG] EDITING, "An unknown chunk that is unsafe to copy is kept if no critical chunk changes.";
        EditorUnsafePlace "editor.unsafe-place" Order, Editor [Shall PNG] COPYING, "An unknown chunk that is unsafe to copy stays between the same critical chunks.";
        EditorIdatSplit "editor.idat-split" Layout, Editor [Ruling PNG] SAFE_BIT, "To cut the same image data into other IDAT chunks is a change to critical chunks.";
        EditorKnownKept "editor.known-kept" Presence, Editor [Ruling PNG] PRESERVING, "A known ancillary chunk is kept, unless the user asks to drop chunks.";
        EditorValues "editor.values" Meaning, Editor [Shall PNG] EDITING, "A chunk that doesn't depend on the image's format keeps its value.";
    }
    Subject::ColourSpace => {
        EditorColourSpace "editor.colour-space" Meaning, Editor [Shall PNG] EDITING, "The colour chunks that remain give the same colour space.";
    }
    ancillary(b"bKGD") => {
        EditorBackground "editor.background" Meaning, Editor [Shall PNG] EDITING, "bKGD stands for the same colour in the new format.";
        EditorSuggestedPalette "editor.suggested-palette" Agreement, Editor [Should FROM_2] SUGGESTIONS, "When the bKGD of an RGBA image changes or goes, its suggested PLTE is made anew or dropped.";
    }
    ancillary(b"hIST") => {
        EditorHistogram "editor.histogram" Meaning, Editor [Shall PNG] HIST, "hIST gives each colour the same share in the new palette.";
    }
    ancillary(b"sBIT") => {
        EditorSignificantBits "editor.significant-bits" Meaning, Editor [Shall PNG] EDITING, "sBIT gives each channel the same depth in the new format.";
    }
    ancillary(b"tEXt") => {
        EditorText "editor.text" Meaning, Editor [Shall PNG] EDITING, "A text that remains has the same keyword, language and characters, in any of the three chunks.";
    }
    ancillary(b"tIME") => {
        EditorTime "editor.time" Meaning, Editor [Should PNG] EDIT_TIME, "tIME stays as it is, unless the image data changes.";
    }
    animation(b"acTL") => {
        EditorAnimationKept "editor.animation-kept" Presence, Editor [Shall THIRD] EDITING, "An editor that knows the animation's chunks keeps the animation.";
        EditorFrames "editor.frames" Meaning, Editor [Shall THIRD] EDITING, "An animation that remains shows the same frames, for as long and as often.";
        EditorFrameOrder "editor.frame-order" Order, Editor [Should THIRD] third("#13Decoders.Errors"), "An editor that knows the animation's chunks puts them back in the order of their numbers.";
    }

    // The sixth draft
    critical(b"HEAD") => {
        HeadFirst "head.first" Order, Datastream [Shall DRAFT] IHDR, "A file with an image starts with HEAD.";
        HeadNoImage "head.no-image" Presence, Datastream [Ruling DRAFT] IHDR, "A file holds an image.";
        HeadOnce "head.once" Count, Datastream [Shall DRAFT] LAYOUT, "A file has at most one HEAD chunk.";
        HeadLength "head.length" Length, Datastream [Shall DRAFT] IHDR, "HEAD holds 12 bytes.";
        HeadSizeRange "head.size-range" Value, Datastream [Shall DRAFT] IHDR, "The width and the height are 1 to 2^31-1.";
        HeadColourType "head.colour-type" Value, Datastream [Shall DRAFT] IHDR, "The colour type is 1 to 4.";
        HeadBitDepth "head.bit-depth" Value, Datastream [Shall DRAFT] IHDR, "The bit depth is one that the colour type allows.";
        HeadCompression "head.compression" Value, Datastream [Shall DRAFT] IHDR, "The compression type is 0.";
        HeadInterlace "head.interlace" Value, Datastream [Shall DRAFT] IHDR, "The interlace type is 0 or 1.";
    }
    critical(b"IDAT") => {
        IdatCrossFilter "idat.cross-filter" Meaning, Decoder [Shall DRAFT] Draft("cross filter"), "Without interlacing, whole grey and colour samples of 8 or 16 bits have left + above - upper left added.";
        IdatSubFilter "idat.sub-filter" Meaning, Decoder [Shall DRAFT] Draft("sub filter"), "With interlacing, whole grey and colour samples of 8 or 16 bits have their left neighbour added.";
        IdatRowInterlace "idat.row-interlace" Meaning, Decoder [Shall DRAFT] IHDR, "Interlacing stores whole rows in four passes.";
        IdatSharedBytes "idat.shared-bytes" Meaning, Decoder [Shall DRAFT] IDAT, "A row starts at the bit where the row before it ended.";
    }
    critical(b"EOF ") => {
        EofRequired "eof.required" Presence, Datastream [Shall DRAFT] Draft("EOF"), "A file ends with an EOF chunk.";
        EofLength "eof.length" Length, Datastream [Shall DRAFT] Draft("EOF"), "EOF holds 4 bytes.";
        EofCrc "eof.crc" Checksum, Datastream [Shall DRAFT] Draft("EOF"), "The CRC in EOF matches every byte before it.";
        EofLast "eof.last" Order, Datastream [Shall DRAFT] Draft("EOF"), "Nothing follows EOF.";
    }
    ancillary(b"AGMA") => {
        AgmaOnce "agma.once" Count, Datastream [Shall DRAFT] LAYOUT, "A file has at most one AGMA chunk.";
        AgmaOrder "agma.order" Order, Datastream [Shall DRAFT] Draft("AGMA"), "AGMA comes before any PLTE.";
        AgmaLength "agma.length" Length, Datastream [Shall DRAFT] Draft("AGMA"), "AGMA holds 2 bytes.";
    }
    ancillary(b"ATNS") => {
        AtnsOnce "atns.once" Count, Datastream [Shall DRAFT] LAYOUT, "A file has at most one ATNS chunk.";
        AtnsOrder "atns.order" Order, Datastream [Shall DRAFT] Draft("ATNS"), "ATNS comes after any PLTE and before IDAT.";
        AtnsLength "atns.length" Length, Datastream [Shall DRAFT] Draft("ATNS"), "ATNS holds 1 byte in an indexed image, 2 for greyscale and 6 for RGB.";
        AtnsValueRange "atns.value-range" Value, Datastream [Shall DRAFT] Draft("ATNS"), "The transparent value is within the palette or the bit depth.";
        AtnsWithAlpha "atns.with-alpha" Presence, Datastream [Ruling DRAFT] Draft("ATNS"), "An image with an alpha channel has no ATNS chunk.";
        AtnsExactMatch "atns.exact-match" Meaning, Decoder [Shall DRAFT] Draft("ATNS"), "Only the one index, grey level or colour that ATNS names is transparent.";
    }
    ancillary(b"ABGD") => {
        AbgdOnce "abgd.once" Count, Datastream [Shall DRAFT] LAYOUT, "A file has at most one ABGD chunk.";
        AbgdOrder "abgd.order" Order, Datastream [Shall DRAFT] Draft("ABGD"), "ABGD comes after any PLTE and before IDAT.";
        AbgdLength "abgd.length" Length, Datastream [Shall DRAFT] Draft("ABGD"), "ABGD holds 1 byte in an indexed image, 2 for greyscale and 6 for RGB.";
        AbgdValueRange "abgd.value-range" Value, Datastream [Shall DRAFT] Draft("ABGD"), "The background value is within the palette or the bit depth.";
        AbgdWithAlpha "abgd.with-alpha" Layout, Datastream [Ruling DRAFT] Draft("ABGD"), "Beside an alpha channel, ABGD has the form that it has for RGB.";
    }
    ancillary(b"ACPY") => {
        AcpyOnce "acpy.once" Count, Datastream [Shall DRAFT] LAYOUT, "A file has at most one ACPY chunk.";
        AcpyOrder "acpy.order" Order, Datastream [Shall DRAFT] Draft("ACPY"), "ACPY comes before IDAT.";
        AcpyTerminator "acpy.terminator" Layout, Datastream [Shall DRAFT] Draft("ACPY"), "The copyright notice doesn't end in a zero byte.";
        AcpyNewline "acpy.newline" Value, Datastream [Should DRAFT] Draft("ACPY"), "A line of the notice ends in a line feed alone.";
    }
    ancillary(b"ACMT") => {
        AcmtOrder "acmt.order" Order, Datastream [Shall DRAFT] Draft("ACMT"), "ACMT comes before IDAT.";
        AcmtTerminator "acmt.terminator" Layout, Datastream [Shall DRAFT] Draft("ACMT"), "A comment doesn't end in a zero byte.";
        AcmtNewline "acmt.newline" Value, Datastream [Should DRAFT] Draft("ACMT"), "A line of a comment ends in a line feed alone.";
    }
    ancillary(b"APHY") => {
        AphyOnce "aphy.once" Count, Datastream [Shall DRAFT] LAYOUT, "A file has at most one APHY chunk.";
        AphyLength "aphy.length" Length, Datastream [Shall DRAFT] Draft("APHY"), "APHY holds 9 bytes.";
        AphyUnit "aphy.unit" Value, Datastream [Shall DRAFT] Draft("APHY"), "The unit is 0, 1 or 2.";
    }
    ancillary(b"APRI") => {
        ApriOnce "apri.once" Count, Datastream [Shall DRAFT] LAYOUT, "A file has at most one APRI chunk.";
        ApriLength "apri.length" Length, Datastream [Shall DRAFT] Draft("APRI"), "APRI holds 8 bytes.";
    }
    ancillary(b"ATME") => {
        AtmeOnce "atme.once" Count, Datastream [Shall DRAFT] LAYOUT, "A file has at most one ATME chunk.";
        AtmeLength "atme.length" Length, Datastream [Shall DRAFT] Draft("ATME"), "ATME holds 4 bytes.";
    }
    ancillary(b"ATMB") => {
        AtmbOnce "atmb.once" Count, Datastream [Shall DRAFT] LAYOUT, "A file has at most one ATMB chunk.";
        AtmbOrder "atmb.order" Order, Datastream [Should DRAFT] Draft("ATMB"), "ATMB comes before IDAT.";
        AtmbStream "atmb.stream" Value, Datastream [Shall DRAFT] Draft("ATMB"), "ATMB holds one whole, valid file.";
        AtmbWarnings "atmb.warnings" Value, Datastream [Should DRAFT] Draft("ATMB"), "A thumbnail has an image, and draws no warning of its own.";
        AtmbNested "atmb.nested" Presence, Datastream [Should DRAFT] Draft("ATMB"), "A thumbnail has no thumbnail of its own.";
        AtmbSmaller "atmb.smaller" Agreement, Datastream [Should DRAFT] Draft("ATMB"), "A thumbnail has fewer pixels than its image.";
    }
}
