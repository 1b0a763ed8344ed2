//! What the text leaves to a program, and can be switched on.

use crate::switch::switches;

switches!(Liberty {
    /// With one of these, the decoder claims `display`.
    DISPLAY {
        MatrixIn14Bits: "holds the matrix between primaries in 14 bits",
        NearGammaLeftAlone: "does not correct a gamma near the display's",
        DefaultGamma18: "takes an image without colour chunks for a gamma of 1/1.8",
        NoAdaptation: "does not adapt the white of cHRM",
        AdaptsByScalingXyz: "adapts the white of cHRM by scaling XYZ",
        Bt709AsSrgb: "takes the curve of BT.709 for that of sRGB",
        Bt709AsPower: "takes the curve of BT.709 for a power of 1.961",
        RoundsTo8BitsFirst: "rounds samples to 8 bits before it corrects them",
        DropsLowByteFirst: "drops the low byte before it corrects a sample",
        DisplaySrgbCurve: "takes the display for sRGB's curve, as the reference does",
        DisplayPower22: "takes the display for a power of 2.2",
        LightIn12Bits: "holds linear light in 12 bits",
        AnswerIn16Bits: "answers in 16 bits",
        TruncatesResult: "rounds the result down",
        PremultipliedSurface: "passes the result through a premultiplied surface of 8 bits",
    }
    /// The encoder and the editor share these.
    WRITING {
        Interlace: "interlaces everything",
        NoReduction: "keeps the input's colour type",
        AlwaysAlpha: "always writes an alpha channel",
        AlwaysRgba16: "always writes 16-bit RGBA, or grey with alpha under a grey profile",
        PaddedPalette: "fills the palette with unused entries",
        SuggestedPalette: "adds a PLTE to truecolour",
        ReversePalette: "sorts the palette the other way, with clear entries last",
        FullTrns: "gives tRNS an entry for each of the palette's",
        CycleFilters: "takes the filters in turn, from Paeth on the first row",
        PaddingOnes: "sets the spare bits at the end of a row",
        StoredBlocks: "does not compress",
        FixedCodes: "compresses with the fixed codes",
        SmallWindow: "declares the smallest window that covers the data",
        TinyChunks: "splits image data every 7 bytes; the encoder adds empty IDAT chunks at both ends",
        AllItxt: "puts all text in compressed iTXt",
        TextLast: "writes text and tIME after the image data",
    }
    ENCODING {
        NoSbit: "writes no sBIT",
        FullSbit: "writes sBIT even when every bit counts",
        ZeroFillColour: "fills the low bits of colour with zeros",
        ReplicateBits: "scales by repeating bits",
        FlattenHidden: "makes every clear pixel black",
        RefuseOddRange: "refuses a range that is no power of two",
        OnlyRgb8: "refuses all but 8-bit RGB",
        ClaimsByName: "claims gAMA, bKGD and tEXt by name, and so is given no other values",
        RenameProfile: "gives the profile a name of its own",
        PrivateChunk: "adds a private chunk and a Software text",
        WholeFrames: "writes whole frames, each cleared afterwards",
        ReduceDelays: "writes delays in lowest terms",
        BlendsWhereItCan: "blends a frame over the canvas where that shows the same",
        JoinsFrames: "joins equal frames, and adds their delays",
        SeparateStaticImage: "writes a static image that is no frame",
    }
    /// The text recommends otherwise to an encoder.
    UNWISE {
        SbitForOddRange: "writes sBIT for a range that is no power of two",
        SbitOfStoredDepth: "gives the stored depth in sBIT",
        DitherLowBits: "varies the low bits of colour from pixel to pixel",
        TruncatesOddRange: "rounds down when it scales a range that is no power of two",
        ScramblesHidden: "gives clear pixels several colours of its own",
        ChrmAlone: "writes cHRM with no gAMA",
        TrustsKeywords: "does not check keywords",
        DropsMetadata: "writes no known ancillary chunk that the pixels don't need; the editor can do so too",
    }
    EDITING {
        IgnoresIdatCrc: "does not check the CRC of IDAT, against a recommendation",
        HalveHist: "scales hIST down",
        KeepSmaller: "returns a file that it can't shrink",
        ReverseUnknown: "reverses unknown chunks on each side of IDAT",
        UnknownFirst: "moves unknown chunks from after PLTE to before it",
        CompressText: "turns tEXt into zTXt",
        StampsTime: "sets tIME",
        NarrowsBySbit: "drops low bytes that sBIT doesn't count",
        WarnsOfLoss: "blackens clear pixels, and warns",
        Lossy: "claims lossy, and keeps four bits of colour",
        LossyWithWarning: "keeps four bits of colour, and warns",
        Strips: "claims strips, and drops the ancillary chunks that the pixels don't need",
        NoAnimation: "does not know the animation chunks, and so drops them",
        SpellsOutDelays: "writes 100 for a delay's denominator of 0",
        NormalFirstFrame: "gives the first frame the plain equivalents of its blending and disposal",
        ComposesFrames: "writes each frame as the whole canvas",
    }
    /// The editor does one of these and no more.
    WITHOUT_RECOMPRESSING {
        OnlyAddsText: "adds a Comment and keeps all else, unknown unsafe chunks too",
        OnlyReorders: "reverses the ancillary chunks between critical ones",
        OnlySplitsData: "cuts the image data every 50 bytes",
        OnlySuggestsPalette: "adds a PLTE to RGB",
    }
});
