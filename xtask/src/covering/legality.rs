//! Which features a small file can have together, by the specification and by arithmetic. No file is consulted.

use pngcert_forge::{
    Area,
    Feature::{self, *},
    Features, Format,
};

/// Features that take a large file.
const LARGE: &[Feature] = &[
    WidthOver255,
    WidthOver4096,
    WidthOver32767,
    WidthOver65535,
    HeightOver255,
    HeightOver32767,
    HeightOver65535,
    SideOver255,
    SideOver4096,
    SideOver32767,
    SideOver65535,
    RowOver255Bytes,
    RowOver4Kib,
    RowOver32Kib,
    DataOver4Kib,
    DataOver32Kib,
    DataOver64Kib,
    PixelsOver65535,
    StoredOver255,
    StoredOver32767,
    DataChunkOver8Kib,
    DataChunkOver64Kib,
    ChunkOver8Kib,
    ManyChunks,
    ManyFrames,
];

/// Features of the symbols within a deflate block, which nothing but the inflater sees. `deflate/` has their cases.
const WITHIN_A_BLOCK: &[Feature] = &[
    LengthOver10,
    LengthOver34,
    LengthOver130,
    LongestCopy,
    DistanceOver4,
    DistanceOver32,
    DistanceOver256,
    DistanceOver1024,
    DistanceOver4096,
    DistanceOver16384,
    FarthestCopy,
    LongDistanceCodes,
    NoDistanceCode,
    OneDistanceCode,
    RepeatedLength,
    ShortZeroRun,
    LongZeroRun,
    RepeatedZero,
    RunAcrossTables,
];

/// Features that always draw a finding.
const NOT_CLEAN: &[Feature] = &[Gift, Dsig, Frac, UnknownCriticalChunk, BytesAfterEnd];

/// The features that the files have to combine.
pub fn scope() -> Features {
    let left_out: Features = [LARGE, WITHIN_A_BLOCK, NOT_CLEAN].concat().into_iter().collect();
    let of_files: Features = Feature::ALL.iter().copied().filter(|feature| feature.area() != Area::Source).collect();
    of_files.without(left_out)
}

/// Each of the features on the left implies all of those on the right.
const IMPLICATIONS: &[(&[Feature], &[Feature])] = &[
    (&[ShortPalette, OneEntryPalette, PaletteOver16, PaletteOver128, PaletteOf256, PaletteAlpha], &[Indexed]),
    (&[PaletteOver16, PaletteOver128, PaletteOf256], &[Depth8]),
    (&[ShortPaletteAlpha], &[PaletteAlpha]),
    (&[PaletteAlpha, ColourKey], &[Trns]),
    (&[ColourKey], &[GreyOrTruecolour]),
    (&[SuggestedPalette], &[AnyTruecolour]),
    (&[RowEndsInByte, RowPaddingSet], &[BelowEightBits]),
    (&[OneEntryPalette], &[ShortPalette]),
    (&[PaletteOver128, PaletteOf256], &[PaletteOver16]),
    (&[WidthOver32, WidthOver16, Ster], &[WidthOver8]),
    (&[HeightOver32], &[HeightOver8]),
    (&[Mdcv], &[Cicp]),
    (&[FirstDisposeBackground], &[DisposeBackground]),
    (&[FirstDisposePrevious], &[DisposePrevious]),
    (&[ChunkWithinFrame], &[SplitFrame]),
    // With a shown static image there would be no fdAT, and the file's validity would rest on a ruling.
    (&[OneFrame], &[HiddenStaticImage]),
];

/// No file has all the features of any of these sets. For a size, that is said of one image and not of its frames.
const CONFLICTS: &[&[Feature]] = &[
    &[Trns, AlphaChannel],
    &[PartialAlpha, GreyOrTruecolour],
    &[OneEntryPalette, PaletteOver16],
    &[OneEntryPalette, ShortPaletteAlpha],
    &[ShortPalette, PaletteOf256],
    &[OneColumn, WidthOver8],
    &[OneColumn, WiderThanTall],
    &[OneColumn, RowOver16Bytes],
    &[OneColumn, RowOver64Bytes],
    &[OneRow, HeightOver8],
    &[OneRow, TallerThanWide],
    &[OneRow, MixedFilters],
    &[OneRow, UnfilteredAbove],
    &[PassWithoutColumns, WidthOver8],
    &[PassWithoutColumns, RowOver64Bytes],
    &[PassWithoutRows, HeightOver8],
    &[WiderThanTall, TallerThanWide],
    // Legal, but advised against.
    &[Srgb, Iccp],
    &[HiddenStaticImage, ShownStaticImage],
    &[FirstDisposeBackground, FirstDisposePrevious],
    &[OneFrame, DisposeBackground, DisposePrevious],
];

/// Features that need a PLTE chunk, which no grey image has.
const BESIDE_A_PALETTE: &[Feature] = &[Hist, ChunkBeforePalette, ChunkAfterPalette, ControlBeforePalette];

/// Features of other areas than `Animation` that only an animation has.
const AMONG_FRAMES: &[Feature] =
    &[SplitFrame, ChunkAfterControl, ChunkBetweenFrames, ChunkWithinFrame, ControlBeforePalette];

pub fn needs_animation(feature: Feature) -> bool {
    feature.area() == Area::Animation || AMONG_FRAMES.contains(&feature)
}

pub fn is_legal(features: Features) -> bool {
    let features = with_implied(features);
    let of_formats: Features = Format::ALL.iter().flat_map(|format| format.features().iter()).collect();
    Format::ALL.iter().any(|format| {
        let all = features | format.features();
        let lacks_palette = format.is_grey() && BESIDE_A_PALETTE.iter().any(|&feature| all.has(feature));
        let is_in_conflict = CONFLICTS.iter().any(|set| set.iter().all(|&feature| all.has(feature)));
        format.features().has_all(features & of_formats) && !lacks_palette && !is_in_conflict
    })
}

fn with_implied(features: Features) -> Features {
    let mut all = features;
    for (causes, effects) in IMPLICATIONS {
        if causes.iter().any(|&cause| features.has(cause)) {
            all |= effects.iter().copied().collect();
        }
    }
    if all == features { all } else { with_implied(all) }
}
