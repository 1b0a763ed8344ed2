//! Every feature, with its words for people.
//!
//! A feature earns its place by marking a path that a program may take on some files and not on others. Classes stand
//! beside their members ("below 8 bits" beside "at 2 bits"), so that one bug has one short description. Within an area
//! the likelier cause comes first, which settles a tie between two descriptions.

/// The part of a file that a feature belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Area {
    Colour,
    Depth,
    Pixels,
    /// What an encoder or an editor may act on in a picture. Only their cases note it.
    Source,
    Transparency,
    Size,
    Interlacing,
    Filters,
    Compression,
    Splitting,
    Chunks,
    Places,
    Animation,
}

macro_rules! vocabulary {
    ($($area:ident { $($(#[$doc:meta])* $name:ident $($kind:literal)? : $words:literal,)* })*) => {
        /// Something that is true of a file because of how it was made.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Feature {
            $($($(#[$doc])* $name,)*)*
        }

        impl Feature {
            pub const ALL: &[Self] = &[$($(Self::$name,)*)*];

            pub fn area(self) -> Area {
                match self {
                    $($(Self::$name)|* => Area::$area,)*
                }
            }

            /// A noun phrase. That of a depth is to follow a colour type.
            pub fn words(self) -> &'static str {
                match self {
                    $($(Self::$name => $words,)*)*
                }
            }

            /// The feature of having an ancillary chunk of this type, if the type is a registered one.
            pub fn of_chunk(kind: &[u8; 4]) -> Option<Self> {
                match kind {
                    $($($($kind => Some(Self::$name),)?)*)*
                    _ => None,
                }
            }

            /// The chunk type, if the feature is that of having one.
            pub fn chunk(self) -> Option<&'static [u8; 4]> {
                match self {
                    $($($(Self::$name => Some($kind),)?)*)*
                    _ => None,
                }
            }
        }
    };
}

vocabulary! {
    Colour {
        Grey: "grey",
        Truecolour: "RGB",
        Indexed: "indexed colour",
        GreyAlpha: "grey with alpha",
        TruecolourAlpha: "RGBA",
        AlphaChannel: "an alpha channel",
        AnyGrey: "grey, with or without alpha",
        AnyTruecolour: "RGB and RGBA",
        GreyOrTruecolour: "grey and RGB without alpha",
    }
    Depth {
        BelowEightBits: "below 8 bits",
        Depth16: "at 16 bits",
        Depth8: "at 8 bits",
        Depth1: "at 1 bit",
        Depth2: "at 2 bits",
        Depth4: "at 4 bits",
        Depth2Or4: "at 2 or 4 bits",
    }
    Pixels {
        WidePixels: "pixels of more than one byte",
        PixelsOver4Bytes: "pixels of more than 4 bytes",
        PixelsOf3Or6Bytes: "pixels of 3 or 6 bytes",
        PixelsOf1Byte: "pixels of one byte",
        PixelsOf2Bytes: "pixels of 2 bytes",
        PixelsOf4Bytes: "pixels of 4 bytes",
        RowEndsInByte: "rows that end inside a byte",
        RowPaddingSet: "rows whose unused bits are set",
        ShortPalette: "a palette shorter than the depth allows",
        OneEntryPalette: "a palette of one entry",
        PaletteOver16: "a palette of more than 16 entries",
        PaletteOver128: "a palette of more than 128 entries",
        PaletteOf256: "a palette of 256 entries",
        SuggestedPalette: "a suggested palette in PLTE",
    }
    Source {
        ScaledUp: "samples that have to be scaled up",
        OddRange: "a range that is no power of two",
        /// A picture that is built for the reduction, or its near miss, as in the next features too.
        InvitesNarrowing: "16-bit samples that fit 8 bits",
        InvitesPacking: "greys that fit fewer bits",
        InvitesGrey: "colour pixels that are grey",
        InvitesOpaque: "alpha that is all opaque",
        InvitesKey: "alpha that one transparent colour can replace",
        InvitesPalette: "colours that just fit a palette",
        InvitesNoPalette: "a palette that is not worth having",
        InvitesSorting: "a jumbled palette",
        InvitesPruning: "a palette with spare entries",
        InvitesDeinterlacing: "a picture that is smaller without interlacing",
        NearMiss: "a sample that forbids the reduction",
        FewColours: "at most 256 colours",
        OneColour: "a single colour",
        RepeatedFrame: "a frame that is the same as the last",
    }
    Transparency {
        Trns b"tRNS": "tRNS",
        ColourKey: "a transparent colour in tRNS",
        PaletteAlpha: "palette alpha in tRNS",
        ShortPaletteAlpha: "a tRNS shorter than the palette",
        PartialAlpha: "partly transparent pixels",
        ZeroAlpha: "fully transparent pixels",
    }
    Size {
        OneColumn: "a width of 1",
        OneRow: "a height of 1",
        OddWidth: "an odd width",
        OddHeight: "an odd height",
        WiderThanTall: "a width above the height",
        TallerThanWide: "a height above the width",
        WidthOver8: "a width above 8",
        WidthOver16: "a width above 16",
        WidthOver32: "a width above 32",
        WidthOver255: "a width above 255",
        WidthOver4096: "a width above 4096",
        WidthOver32767: "a width above 32767",
        WidthOver65535: "a width above 65535",
        HeightOver8: "a height above 8",
        HeightOver32: "a height above 32",
        HeightOver255: "a height above 255",
        HeightOver32767: "a height above 32767",
        HeightOver65535: "a height above 65535",
        SideOver255: "a side above 255",
        SideOver4096: "a side above 4096",
        SideOver32767: "a side above 32767",
        SideOver65535: "a side above 65535",
        RowOver16Bytes: "rows of more than 16 bytes",
        RowOver64Bytes: "rows of more than 64 bytes",
        RowOver255Bytes: "rows of more than 255 bytes",
        RowOver4Kib: "rows of 4 KiB or more",
        RowOver32Kib: "rows of 32 KiB or more",
        DataOver4Kib: "more than 4 KiB of scanlines",
        DataOver32Kib: "more than 32 KiB of scanlines",
        DataOver64Kib: "more than 64 KiB of scanlines",
        PixelsOver65535: "more than 65535 pixels",
    }
    Interlacing {
        Interlaced: "interlacing",
        EmptyPass: "an empty interlace pass",
        PassWithoutColumns: "an interlace pass with no columns",
        PassWithoutRows: "an interlace pass with no rows",
    }
    Filters {
        FilterSub: "rows with the Sub filter",
        FilterUp: "rows with the Up filter",
        FilterAverage: "rows with the Average filter",
        FilterPaeth: "rows with the Paeth filter",
        Filtered: "filtered rows",
        FilterLooksLeft: "filters that look left",
        FilterLooksUp: "filters that look up",
        FilterNone: "unfiltered rows",
        MixedFilters: "a change of filter between rows",
        UnfilteredAbove: "a filter that looks up at an unfiltered row",
        /// The first row of the image, or of any pass.
        FirstRowLooksUp: "a filter that looks up from a first row",
        FirstRowSub: "the Sub filter on a first row",
        FirstRowUp: "the Up filter on a first row",
        FirstRowAverage: "the Average filter on a first row",
        FirstRowPaeth: "the Paeth filter on a first row",
        LaterPassLooksUp: "a filter that looks up from the first row of a later pass",
    }
    Compression {
        StoredBlock: "stored deflate blocks",
        FixedBlock: "deflate blocks with fixed codes",
        DynamicBlock: "deflate blocks with dynamic codes",
        SeveralBlocks: "several deflate blocks",
        EmptyBlock: "an empty deflate block",
        EmptyStoredBlock: "an empty stored block",
        EmptyFinalBlock: "an empty final block",
        StoredOver255: "a stored block of more than 255 bytes",
        StoredOver32767: "a stored block of more than 32767 bytes",
        StoredAfterCoded: "a stored block after a coded one",
        CodedAfterStored: "a coded block after a stored one",
        FixedAfterDynamic: "a fixed block after a dynamic one",
        DynamicAfterCoded: "a dynamic block after another coded one",
        DeflatePaddingSet: "set bits in deflate's padding",
        AnyCopy: "deflate copies",
        OverlappingCopy: "copies longer than their distance",
        CopyOfOneByte: "copies at a distance of 1",
        CopyAcrossBlocks: "copies from an earlier block",
        LengthOver10: "copies of more than 10 bytes",
        LengthOver34: "copies of more than 34 bytes",
        LengthOver130: "copies of more than 130 bytes",
        LongestCopy: "copies of 258 bytes",
        DistanceOver4: "copies from more than 4 bytes back",
        DistanceOver32: "copies from more than 32 bytes back",
        DistanceOver256: "copies from more than 256 bytes back",
        DistanceOver1024: "copies from more than 1 KiB back",
        DistanceOver4096: "copies from more than 4 KiB back",
        DistanceOver16384: "copies from more than 16 KiB back",
        FarthestCopy: "copies from 32 KiB back",
        CodesOver9Bits: "Huffman codes of more than 9 bits",
        CodesOver12Bits: "Huffman codes of more than 12 bits",
        CodesOf15Bits: "Huffman codes of 15 bits",
        LongDistanceCodes: "distance codes of more than 8 bits",
        NoDistanceCode: "a dynamic block with no distance code",
        OneDistanceCode: "a dynamic block with one distance code",
        AllLiteralCodes: "a dynamic block that sends all 286 literal and length codes",
        AllDistanceCodes: "a dynamic block that sends all 30 distance codes",
        RepeatedLength: "code-length symbol 16",
        ShortZeroRun: "code-length symbol 17",
        LongZeroRun: "code-length symbol 18",
        RepeatedZero: "code-length symbol 16 after a zero",
        RunAcrossTables: "a run of code lengths from the literals into the distances",
        SmallWindow: "a zlib window below 32 KiB",
        OtherLevel: "a zlib level other than the default",
    }
    Splitting {
        SplitData: "several IDAT chunks",
        EmptyDataChunk: "an empty IDAT or fdAT",
        OneByteDataChunk: "an IDAT or fdAT with one byte of data",
        SplitInHeader: "a zlib header split between chunks",
        SplitInChecksum: "an Adler-32 split from its data",
        ManyDataChunks: "more than 100 IDAT chunks",
        DataChunkOver8Kib: "an IDAT or fdAT of more than 8 KiB",
        DataChunkOver64Kib: "an IDAT or fdAT of 64 KiB or more",
        SplitFrame: "a frame in several fdAT chunks",
    }
    Chunks {
        Chrm b"cHRM": "cHRM",
        Gama b"gAMA": "gAMA",
        Iccp b"iCCP": "iCCP",
        Sbit b"sBIT": "sBIT",
        Srgb b"sRGB": "sRGB",
        Cicp b"cICP": "cICP",
        Mdcv b"mDCV": "mDCV",
        Clli b"cLLI": "cLLI",
        Text b"tEXt": "tEXt",
        Ztxt b"zTXt": "zTXt",
        Itxt b"iTXt": "iTXt",
        Bkgd b"bKGD": "bKGD",
        Hist b"hIST": "hIST",
        Phys b"pHYs": "pHYs",
        Splt b"sPLT": "sPLT",
        Exif b"eXIf": "eXIf",
        Time b"tIME": "tIME",
        Offs b"oFFs": "oFFs",
        Pcal b"pCAL": "pCAL",
        Scal b"sCAL": "sCAL",
        Ster b"sTER": "sTER",
        Gifg b"gIFg": "gIFg",
        Gifx b"gIFx": "gIFx",
        Gift b"gIFt": "gIFt",
        Dsig b"dSIG": "dSIG",
        Frac b"fRAc": "fRAc",
        UnknownChunk: "an unknown ancillary chunk",
        UnknownUnsafeChunk: "an unknown chunk that is unsafe to copy",
        UnknownCriticalChunk: "an unknown critical chunk",
        AnyText: "text chunks",
        NonAsciiText: "text beyond ASCII",
        EmptyText: "an empty text",
        CompressedChunk: "a compressed ancillary chunk",
        /// One other than tRNS and those of an animation, as in the features from here to the end of `Places`.
        AncillaryChunk: "an ancillary chunk",
        EmptyChunk: "an empty ancillary chunk",
        ChunkOver255: "an ancillary chunk of more than 255 bytes",
        ChunkOver8Kib: "an ancillary chunk of more than 8 KiB",
        RepeatedChunk: "two ancillary chunks of one type",
        ManyChunks: "more than 100 ancillary chunks",
    }
    Places {
        ChunkAfterData: "an ancillary chunk after IDAT",
        ChunkBeforeData: "an ancillary chunk before IDAT",
        ChunkBeforePalette: "an ancillary chunk before PLTE",
        ChunkAfterPalette: "an ancillary chunk between PLTE and IDAT",
        ChunkAfterControl: "an ancillary chunk between fcTL and its data",
        ChunkBetweenFrames: "an ancillary chunk between frames",
        ChunkWithinFrame: "an ancillary chunk between fdAT chunks",
        ControlBeforePalette: "acTL or fcTL before PLTE",
        BytesAfterEnd: "bytes after IEND",
    }
    Animation {
        Animated: "animation",
        HiddenStaticImage: "a static image that is no frame",
        ShownStaticImage: "a static image that is the first frame",
        DisposeBackground: "disposal to the background",
        DisposePrevious: "disposal to the previous frame",
        AnyDisposal: "frames that are disposed of",
        BlendOver: "blending over",
        FirstDisposeBackground: "disposal of the first frame to the background",
        FirstDisposePrevious: "disposal of the first frame to the previous one",
        FirstBlendOver: "blending the first frame over",
        SmallerFrame: "a frame smaller than the image",
        OffsetFrame: "a frame at an offset",
        OneFrame: "an animation of one frame",
        ManyFrames: "more than 100 frames",
        ZeroDenominator: "a delay with a denominator of 0",
        ZeroDelay: "a delay of 0",
        LongDelayFields: "a delay with a field above 255",
        FinitePlays: "a limited number of plays",
    }
}
