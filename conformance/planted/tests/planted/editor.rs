//! The editor.

use crate::{Role, Row, assert_certified, assert_exposed, shares};
use pngcert::{Edition, Run, Verdict};
use pngcert_planted::{Bug::*, Liberty, Liberty::*, Planted};

const EDITOR: Role = |planted| Run::editor(move || planted.clone());

pub const ROWS: &[Row] = &[
    ("editor.reads", "edit/read/idat/", &[EmptyIdatEndsData]),
    ("editor.reads", "edit/read/basic/", &[RefusesInterlacing]),
    ("editor.pixels", "edit/read/filter/paeth-ties/grey8", &[ReadsPaethTie]),
    ("editor.pixels", "edit/read/interlace/empty-pass/1x", &[KeepsRowBetweenPasses]),
    ("editor.pixels", "edit/read/trns/", &[KeyByHighByte, KeyIgnoresBlue, ShortTrnsRepeats]),
    ("editor.pixels", "edit/read/trns/", &[KeyLostBelow8Bits, TrnsOneShort]),
    ("editor.pixels", "edit/values/trns-high-bits", &[KeyUnmasked]),
    ("editor.pixels", "edit/to-opaque/greya*-last", &[OpaqueSkipsLastPixel, OpaqueByHighByte, OpaqueFrom254]),
    ("editor.pixels", "edit/to-grey/rgb16-blue-last", &[GreyIgnoresBlue, GreyByHighByte, GreySkipsTail]),
    ("editor.pixels", "edit/to-grey/rgb8-red-last", &[SurveySkipsLastPixel]),
    ("editor.pixels", "edit/to-8-bits/rgba16-alpha-first", &[DepthIgnoresAlpha, DepthSkipsFirstPixel]),
    ("editor.pixels", "edit/to-8-bits/rgb16-blue-first", &[DepthIgnoresBlue, SurveySkipsFirstPixel]),
    ("editor.pixels", "edit/to-8-bits/grey16-low-bytes-zero", &[DepthTakesZeroLowByte]),
    ("editor.pixels", "edit/to-8-bits/*-large", &[SurveyStopsAt64K]),
    ("editor.pixels", "edit/to-fewer-bits/*-zero", &[DepthTakesZeroLowBits]),
    ("editor.pixels", "edit/to-grey/rgba8-red-first-animated", &[SurveySkipsHiddenImage]),
    ("editor.pixels", "edit/to-key/rgba16-*-first", &[KeyNotUnique, KeyClashSoughtOnward, KeyForFaintPixels]),
    ("editor.pixels", "edit/to-palette/rgba8-2-one-more-last", &[PaletteIgnoresAlpha, TrnsTrims254]),
    ("editor.pixels", "edit/to-palette/rgba8-translucent", &[TrnsLength8Bits]),
    ("editor.pixels", "edit/to-palette/rgb8-256-one-more-last", &[Palette257Cut]),
    ("editor.hidden-colour", "edit/to-grey/rgba8-hidden-last", &[GreySkipsClear, ClearsHidden]),
    ("editor.hidden-colour", "edit/to-key/rgba16-second-key-last", &[KeyMergesHidden]),
    ("editor.hidden-colour", "edit/from-palette/index8-costly-alpha", &[PaletteMergesClear]),
    ("plte.length", "edit/to-palette/rgb8-256-one-more-last", &[Palette257]),
    ("plte.length", "edit/to-palette/rgb8-256-odd-bkgd", &[BkgdOverfillsPalette]),
    ("plte.entries-for-depth", "edit/to-palette/rgb8-16-one-more-last", &[IndexDepth17]),
    ("plte.forbidden", "edit/to-grey/rgba8-hist", &[GreyKeepsPlte]),
    ("iccp.colour-space", "edit/to-grey/rgb8-iccp", &[GreyWithRgbProfile]),
    ("iccp.colour-space", "edit/to-palette/grey*-iccp", &[PaletteWithGreyProfile]),
    ("iccp.order", "edit/sort-palette/index4-iccp", &[ProfileAfterPlte]),
    ("editor.colour-space", "edit/colour/iccp-large", &[ProfileCutAt32K]),
    ("cicp.order", "edit/to-palette/rgb8-2-hdr", &[NewPlteBeforeCicp]),
    ("editor.background", "edit/to-grey/rgb8-odd-bkgd", &[GreyIgnoresBkgd]),
    ("editor.background", "edit/to-fewer-bits/*bkgd", &[DepthIgnoresBkgd, BkgdLowDepthUnscaled]),
    ("editor.background", "edit/prune-palette/*bkgd", &[BkgdEntryPruned, BkgdIndexStale]),
    ("bkgd.index-range", "edit/prune-palette/*bkgd", &[BkgdIndexStale]),
    ("bkgd.length", "edit/to-grey/*8-bkgd", &[BkgdStaleForGrey]),
    ("editor.histogram", "edit/*-palette/*hist", &[HistUnsorted, HistSumWraps, HistKeepsOneOfMerged]),
    ("hist.length", "edit/prune-palette/*hist", &[HistUnpruned]),
    ("hist.needs-plte", "edit/from-palette/*hist", &[HistOutlivesPalette]),
    ("sbit.length", "edit/to-opaque/greya8-*sbit", &[SbitKeepsAlpha]),
    ("sbit.depth-range", "edit/to-fewer-bits/*-high-sbit", &[SbitAboveDepth]),
    ("editor.significant-bits", "edit/to-grey/rgba8-*sbit", &[SbitMergesUnequal, SbitAlphaFromGreen, SbitReversed]),
    ("editor.significant-bits", "edit/to-palette/rgba8-4-*sbit", &[SbitLostWithPalette, SbitAlphaLostToTrns]),
    ("editor.colour-space", "edit/colour/", &[SrgbBecomesGamma, RoundsGamma, ResetsIntent]),
    ("editor.text", "edit/text/", &[TextUtf8, TrimsText, ForgetsLanguage]),
    ("editor.values", "edit/values/phys", &[DensityThroughInches]),
    ("editor.values", "edit/unknown/safe/65537-bytes", &[CutsUnknownAt64K]),
    ("editor.unknown-critical", "edit/unknown/critical/", &[DropsUnknownCritical, CriticalUnseenAfterIdat]),
    ("editor.unknown-critical", "edit/unknown/critical/safe-bit", &[CriticalSafeCopied]),
    ("editor.unsafe-dropped", "edit/unknown/unsafe/rgb8", &[CopiesUnsafe, CopiesUnsafeAfterIdat]),
    ("editor.unsafe-dropped", "edit/unknown/unsafe/", &[CopiesIdot, CopiesUnsafeOnRecompress]),
    ("editor.unsafe-dropped", "edit/unknown/unsafe/", &[CopiesUnsafePublic, KnownInAnyCase]),
    ("editor.unsafe-dropped", "edit/sort-palette/*-unknown", &[CopiesUnsafeOnNewPalette]),
    ("editor.unsafe-place", "edit/unknown/unsafe/tight", &[FallbackMovesUnsafe]),
    ("editor.safe-kept", "edit/unknown/safe/public", &[DropsSafe, DropsSafePublic]),
    ("editor.safe-kept", "edit/unknown/safe/0-bytes", &[DropsSafeEmpty]),
    ("editor.safe-kept", "edit/unknown/safe/twins", &[DropsSafeRepeated]),
    ("editor.safe-kept", "edit/unknown/safe/many", &[KeepsEightUnknown]),
    ("editor.safe-kept", "edit/animation/safe-", &[DropsSafeBetweenFrames]),
    ("editor.safe-place", "edit/animation/safe-", &[MovesSafeBeforeIdat, FctlEndsHead]),
    ("editor.animation-kept", "edit/animation/plain", &[DropsAnimation]),
    ("editor.frames", "edit/animation/plays", &[PlaysForgotten]),
    ("editor.frames", "edit/animation/delays", &[ZeroDenominatorToOne]),
    ("editor.frames", "edit/animation/repeated-frame", &[RepeatedFrameDropped]),
    ("editor.frames", "edit/animation/previous", &[NeverBlends, NeverRestores, DisposePreviousToBackground]),
    ("editor.frames", "edit/to-grey/rgba8-red-last-animated", &[SurveySkipsLastFrame, FormatFromFirstFrame]),
    ("editor.frames", "edit/to-key/rgba16-animated", &[BlendLostWithKey]),
    ("editor.frames", "edit/sort-palette/index4-animated", &[CopiesFrameData]),
    ("fdat.too-much", "edit/deinterlace/*-animated", &[FramesStayInterlaced]),
    ("fctl.sequence", "edit/animation/split-frame", &[SequenceNotRenumbered]),
    ("actl.frame-count", "edit/animation/hidden", &[HiddenImageCounted]),
    ("zlib.complete", "edit/text/plain", &[StreamUnfinished]),
    ("chunk.crc", "edit/to-grey/rgba8", &[StaleHeaderCrc]),
    ("iend.required", "edit/text/plain", &[NoIend]),
    ("iend.last", "edit/to-grey/rgba8", &[LeavesOldTail]),
];

/// Bugs in code that only runs under a liberty.
pub const ROWS_WITH_LIBERTY: &[(Liberty, Row)] =
    &[(OnlySuggestsPalette, ("editor.unsafe-dropped", "edit/unknown/unsafe/rgb8", &[CopiesUnsafe]))];

#[test]
fn each_bug_fails_under_its_rule() {
    assert_exposed(EDITOR, &[], ROWS);
    ROWS_WITH_LIBERTY.iter().for_each(|&(liberty, row)| assert_exposed(EDITOR, &[liberty], &[row]));
}

#[test]
fn only_the_later_editions_demand_that_safe_chunks_are_kept() {
    let verdict = |edition| {
        let run = EDITOR(Planted::new(&[DropsSafe], &[])).edition(edition);
        run.filter("edit/unknown/safe/public").run().unwrap().cases[0].verdict
    };
    assert_eq!([Edition::V1_2, Edition::Second].map(verdict), [Verdict::Advisory, Verdict::Fail]);
}

/// Liberties that go together, as in some kind of editor.
pub const SETS: &[&[Liberty]] = &[
    &[],
    &[Interlace, ReversePalette, HalveHist, ReverseUnknown, TextLast, CompressText, SpellsOutDelays, IgnoresIdatCrc],
    &[PaddedPalette, FullTrns, SuggestedPalette, TinyChunks, UnknownFirst, NormalFirstFrame, AllItxt, StampsTime],
    &[NoReduction, StoredBlocks, NoAnimation],
    &[AlwaysAlpha, WarnsOfLoss],
    &[AlwaysRgba16],
    &[ComposesFrames, NarrowsBySbit, KeepSmaller],
    &[DropsMetadata],
    &[Strips],
    &[Lossy],
    &[LossyWithWarning],
    &[OnlyAddsText],
    &[OnlyReorders],
    &[OnlySplitsData],
    &[OnlySuggestsPalette],
];

#[test]
fn each_liberty_is_certified() {
    assert_certified(EDITOR, SETS, &shares("edit/", 9..=58, 7), Verdict::Fail);
}
