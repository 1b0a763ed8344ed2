//! What the model encoder can be made to do, stage by stage as the specification has them.

/// What the text leaves to an encoder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Liberty {
    ReplicatesBits,
    ZeroFillsColour,
    WritesSbit,
    Always16Bits,
    AlwaysRgba,
    ClearsHiddenColour,
    Reduces,
    Interlaces,
    SetsPaddingBits,
    StoresBlocks,
    FixedCodes,
    SmallestWindow,
    ShortChunks,
    AddsChunks,
    AlwaysItxt,
    Crops,
    BlendsOver,
    JoinsFrames,
    SeparateStaticImage,
    OnlyRgb8,
    // The text recommends otherwise.
    Dithers,
    TruncatesOddRange,
    SbitForOddRange,
    SbitOfStoredDepth,
    ScramblesHiddenColour,
    ChrmAlone,
    TrustsKeywords,
    DropsMetadata,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    // #12Sample-depth-scaling
    NoScaling,
    ZeroFillsAlpha,
    ShiftsOddRange,
    DividesByLevels,
    ScalesInSigned32Bits,
    CutsTo8Bits,
    Premultiplies,
    SbitOneLong,
    SbitOneShort,
    SbitForGivenChannels,
    // #4Concepts.PNGImageTransformation
    NarrowingIgnoresAlpha,
    NarrowsZeroLowBytes,
    GreyIgnoresBlue,
    SurveySkipsLastPixel,
    SurveySkipsFirstPixel,
    SurveySkipsLaterFrames,
    OpaqueByHighByte,
    KeyMayBeShown,
    KeyForFaintPixels,
    PaletteOf257,
    IndexOneBitShort,
    PaletteIgnoresAlpha,
    TrnsOneShort,
    PacksByHighBits,
    GreyKeepsRgbProfile,
    BackgroundInGivenFormat,
    BackgroundNotScaled,
    // #7Scanline, #8Interlace and #9Filters
    LittleEndian,
    LeftmostPixelLow,
    RowLosesPartialByte,
    AverageIn8Bits,
    PaethPrefersCorner,
    FilterStepsByChannels,
    PriorRowOutlivesPass,
    EmptyPassHasFilterBytes,
    WidthIn16Bits,
    // RFC 1950 and RFC 1951
    StreamUnfinished,
    StoredBlockOf65536,
    NoFinalBlockOnExactFit,
    AdlerReducedLate,
    WindowOneSizeSmall,
    DistancePastWindow,
    CopyPastEnd,
    CopyOf259,
    // #5DataRep
    CrcOmitsType,
    LoneLastByteLost,
    NoIend,
    BufferWrittenWhole,
    ProfileAfterPalette,
    TextAmongImageData,
    // #11Ancillary-chunks
    Utf8InLatin1Text,
    Utf8Keyword,
    TextCutAt64Kib,
    DensitySwapped,
    GammaInverted,
    MonthFromZero,
    SrgbAlways,
    // #animation-information
    OnlyFirstFrame,
    FirstFrameInFdat,
    OneNumberForEachFrame,
    CropOneShort,
    CropIgnoresAlpha,
    AlwaysBlendsOver,
    CountsJoinedFrames,
    JoinLosesDelay,
    PlaysIn16Bits,
    DelayUpsideDown,
}

#[derive(Clone, Copy, Debug)]
pub struct Model {
    pub liberties: &'static [Liberty],
    pub fault: Option<Fault>,
}

impl Model {
    pub fn takes(self, liberty: Liberty) -> bool {
        self.liberties.contains(&liberty)
    }

    pub fn has(self, fault: Fault) -> bool {
        self.fault == Some(fault)
    }
}
