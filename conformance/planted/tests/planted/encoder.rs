//! The encoder.

use crate::{Role, Row, assert_below, assert_certified, assert_exposed, blamed, describe, run, shares};
use pngcert::{Edition, Run, Verdict};
use pngcert_core::role::{Recipe as RandomCase, Role as _, factory};
use pngcert_planted::{
    Bug::*,
    Liberty::{self, *},
    Planted,
};
use pngcert_suite::encoder::Encoding;

const ENCODER: Role = |planted| Run::encoder(move || planted.clone());

pub const ROWS: &[Row] = &[
    ("encoder.picture", "encode/basic/", &[CutsTo8Bits, Premultiplies, LittleEndian, LowBitsFirst]),
    ("encoder.picture", "encode/content/filter/paeth-greya16", &[PaethTie, GreyAlpha16Step, StepIgnoresDepth]),
    ("encoder.picture", "encode/basic/", &[AverageWraps]),
    ("encoder.picture", "encode/size/packing/", &[LastByteUnshifted2Bit, PartialByteLost]),
    ("encoder.picture", "encode/size/sides/*65537*", &[RowLength16Bits, RowCounter16Bits]),
    ("ihdr.width-range", "encode/size/sides/grey8-65536x2", &[WidthIn16Bits]),
    ("encoder.scale-up", "encode/depth/grey?", &[NoScaling, NineBitsToEight, ThreeBitsToTwo]),
    ("encoder.alpha-scaling", "encode/alpha-ends/", &[ZeroFillAlpha, ReplicateOnce]),
    ("encoder.linear-scaling", "encode/range/grey-max2??", &[Maxval256OneByte, ShiftOddRange, DividesByLevels]),
    ("encoder.linear-scaling", "encode/range/grey-max40000", &[WholeFactor, ScaleOverflows]),
    ("encoder.sbit", "encode/sbit/*-few", &[SbitOneShort, SbitOneLong, SbitClampedToIndex]),
    ("sbit.length", "encode/sbit/*-grey", &[SbitOfInputType]),
    ("encoder.reductions", "encode/reduce/to-opaque/greya16-nearly", &[OpaqueSkipsLastPixel, OpaqueByHighByte]),
    (
        "encoder.reductions",
        "encode/reduce/to-grey/rgba16-blue",
        &[GreyIgnoresBlue, GreyByHighByte, GreySkipsFirstPixel],
    ),
    ("encoder.reductions", "encode/reduce/to-grey/rgba16-red*", &[SurveySkipsFirstPixel, SurveySkipsLastPixel]),
    (
        "encoder.reductions",
        "encode/reduce/to-8-bits/greya16*",
        &[DepthIgnoresAlpha, DepthSkipsLastRow, DepthTakesZeroLowByte],
    ),
    ("encoder.reductions", "encode/reduce/to-fewer-bits/*-zero", &[DepthTakesZeroLowBits]),
    ("encoder.reductions", "encode/reduce/to-key/rgba16-shown*", &[KeyNotUnique, KeyClashSoughtOnward]),
    ("encoder.reductions", "encode/reduce/to-key/rgba16-faint*", &[KeyAlphaByHighByte, KeyForFaintPixels]),
    ("encoder.reductions", "encode/reduce/to-key/rgba16", &[KeyBlueFirst]),
    ("encoder.reductions", "encode/reduce/to-palette/rgba8-2-", &[PaletteIgnoresAlpha, TrnsTrims254, TrnsOneShort]),
    ("encoder.reductions", "encode/reduce/to-palette/rgb8-256-one", &[Palette257Cut]),
    ("plte.length", "encode/reduce/to-palette/rgb8-256-one", &[Palette257]),
    ("plte.length", "encode/reduce-bkgd-apart/to-palette/rgb8-256", &[BkgdOverfillsPalette]),
    ("plte.entries-for-depth", "encode/reduce/to-palette/rgb8-4-one", &[IndexDepthOffByOne]),
    ("iccp.colour-space", "encode/reduce-iccp/to-grey/rgb8", &[GreyWithRgbProfile]),
    ("iccp.colour-space", "encode/reduce-iccp/to-fewer-bits/grey4", &[PaletteWithGreyProfile]),
    // The block's length is stored as 0, so the checksum is read from its data.
    ("zlib.adler32", "encode/stream/bytes/65536", &[StoredBlock65536]),
    ("zlib.adler32", "encode/stream/checksum/*-6000", &[AdlerReducedLate, AdlerReducedAt6000]),
    ("zlib.window-distance", "encode/stream/distance/25", &[WindowRoundedDown]),
    ("zlib.complete", "encode/basic/rgb8", &[StreamUnfinished]),
    ("zlib.complete", "encode/stream/chunk/8193", &[LoneLastByteLost]),
    ("deflate.complete", "encode/stream/bytes/65535", &[NoFinalBlockOnExactFit]),
    ("idat.consecutive", "encode/stream/chunk/8193", &[TextAmongIdats]),
    ("chunk.crc", "encode/stream/chunk/8193", &[CrcRunsAcrossIdats, CrcOmitsType]),
    ("iend.required", "encode/basic/rgb8", &[NoIend]),
    ("iend.last", "encode/basic/rgb8", &[BufferWrittenWhole]),
    ("encoder.text", "encode/text/", &[TextUtf8, KeywordUtf8, KeywordUtf8InItxt, KeywordCutAt78, TextCutAt64K]),
    ("text.null", "encode/text/", &[Latin1Takes256, TextEndsInNull]),
    ("ztxt.method", "encode/text/long", &[ZtxtLacksMethod]),
    ("itxt.utf8", "encode/text/long-*", &[ItxtFlagUnset]),
    ("encoder.metadata", "encode/meta/iccp/large", &[ProfileCutAt64K]),
    ("iccp.order", "encode/reduce-iccp/to-palette/rgb8-2", &[ProfileAfterPlte]),
    ("cicp.order", "encode/meta/cicp/", &[CicpAfterPlte]),
    ("exif.order", "encode/meta/exif/", &[ExifAfterIdat]),
    ("time.month-range", "encode/meta/time/", &[MonthFromZero]),
    ("bkgd.order", "encode/reduce-bkgd/to-palette/rgb8-2", &[BkgdBeforePlte]),
    ("bkgd.length", "encode/reduce-bkgd/to-grey/rgb8", &[BkgdOfInputType]),
    ("encoder.metadata", "encode/reduce-bkgd-apart/to-grey/rgb8", &[GreyIgnoresBkgd]),
    ("encoder.metadata", "encode/reduce-bkgd-apart/to-8-bits/grey16", &[DepthIgnoresBkgd]),
    ("encoder.metadata", "encode/meta/gama/", &[GammaOutlivesPicture, GammaInverted]),
    ("encoder.metadata", "encode/meta/mdcv/", &[MdcvWhiteFirst]),
    ("encoder.metadata", "encode/meta/offs/", &[OffsLosesSign]),
    ("encoder.metadata", "encode/meta/splt/", &[SpltNameUtf8]),
    ("encoder.metadata", "encode/meta/phys/", &[DensitiesSwapped]),
    ("encoder.metadata", "encode/meta/bkgd/rgb5", &[BkgdUnscaled]),
    ("encoder.frames", "encode/animation/change/", &[CropOneShort, CropIgnoresAlpha, OnlyFirstFrame]),
    ("encoder.frames", "encode/animation/repeats/", &[CropAgainstFirstFrame]),
    ("encoder.frames", "encode/animation/alpha/", &[BlendsOver]),
    ("encoder.frames", "encode/reduce-animated/to-fewer-bits/grey8-as-4-off", &[FormatFromFirstFrame]),
    ("encoder.timing", "encode/animation/timing/", &[DelayInOneByte, DelayUpsideDown, PlaysIn16Bits]),
    ("actl.frame-count", "encode/animation/repeats/", &[RepeatedFrameCounted]),
    ("fctl.size", "encode/animation/repeats/", &[RepeatedFrameEmpty]),
    ("fdat.sequence", "encode/animation/sizes/large", &[SplitFdatSharesNumber]),
    ("fdat.order", "encode/animation/sizes/one-pixel", &[FirstFrameInFdat]),
];

/// Bugs in code that only runs under a liberty.
pub const ROWS_WITH_LIBERTY: &[(Liberty, Row)] = &[
    (Interlace, ("encoder.picture", "encode/size/passes/", &[PassSeesLastPass])),
    (Interlace, ("idat.too-much", "encode/size/passes/", &[EmptyPassHasFilterBytes])),
    (FixedCodes, ("deflate.distance-symbol", "encode/stream/distance/32769", &[DistancePastWindow])),
    // The checksum is of the bytes that were meant, and other bytes come out.
    (FixedCodes, ("zlib.adler32", "encode/stream/tail/", &[CopyPastEnd])),
    (FixedCodes, ("zlib.adler32", "encode/stream/copies/", &[CopyOf259])),
    (ClaimsByName, ("encoder.metadata", "encode/meta/gama/", &[SrgbAlways])),
    (JoinsFrames, ("encoder.timing", "encode/animation/repeats/", &[JoinLosesDelay])),
];

#[test]
fn each_bug_fails_under_its_rule() {
    assert_exposed(ENCODER, &[], ROWS);
    ROWS_WITH_LIBERTY.iter().for_each(|&(liberty, row)| assert_exposed(ENCODER, &[liberty], &[row]));
}

/// Liberties that go together, as in some kind of encoder.
pub const SETS: &[&[Liberty]] = &[
    &[],
    &[NoReduction, FullSbit, StoredBlocks, TextLast, SeparateStaticImage, WholeFrames],
    &[
        ReplicateBits,
        PaddedPalette,
        ReversePalette,
        FullTrns,
        RenameProfile,
        BlendsWhereItCan,
        JoinsFrames,
        ReduceDelays,
    ],
    &[Interlace, FixedCodes, SmallWindow, PaddingOnes, CycleFilters, ZeroFillColour],
    &[AlwaysRgba16, NoSbit, FlattenHidden, TinyChunks, PrivateChunk, SuggestedPalette, AllItxt],
];

pub const UNWISE_SETS: &[&[Liberty]] = &[
    &[DitherLowBits, SbitForOddRange, TrustsKeywords, ScramblesHidden, AlwaysAlpha],
    &[TruncatesOddRange, SbitOfStoredDepth, ChrmAlone, DropsMetadata, ClaimsByName],
];

#[test]
fn each_liberty_is_certified() {
    let narrow = run(ENCODER, &[], &[OnlyRgb8, FixedCodes], &[]);
    assert_below(Verdict::Advisory, &narrow, &[OnlyRgb8]);
    assert!(narrow.summary.pass > 200, "{:?}", narrow.summary);
    let picky = run(ENCODER, &[], &[RefuseOddRange], &["encode/range/", "encode/alpha-ends/"]);
    assert_below(Verdict::Advisory, &picky, &[RefuseOddRange]);
    for report in assert_certified(ENCODER, SETS, &shares("encode/", 9..=60, 7), Verdict::Advisory) {
        assert_eq!(report.cases.iter().find(|case| case.verdict == Verdict::Skip).map(describe), None);
    }
    assert_certified(ENCODER, UNWISE_SETS, &shares("encode/", 9..=60, 7)[5..], Verdict::Fail);
}

#[test]
fn what_the_text_only_recommends_is_an_advisory() {
    for (liberty, rule, filter) in [
        (DitherLowBits, "encoder.consistent-scaling", "encode/one-value/"),
        (SbitForOddRange, "encoder.sbit-range", "encode/sbit-range/"),
        (TrustsKeywords, "encoder.keywords", "encode/keyword/"),
        (ScramblesHidden, "encoder.hidden-colour", "encode/content/hidden/"),
        (TruncatesOddRange, "encoder.linear-scaling", "encode/sbit-range/"),
        (SbitOfStoredDepth, "encoder.sbit", "encode/sbit/"),
        (ChrmAlone, "encoder.chrm-gama", "encode/basic/"),
        (DropsMetadata, "encoder.metadata", "encode/meta/gama/"),
    ] {
        let report = run(ENCODER, &[], &[liberty, ClaimsByName], &[filter]);
        assert_below(Verdict::Fail, &report, &[liberty]);
        let is_advised = report.cases.iter().any(|case| case.verdict == Verdict::Advisory && blamed(case) == rule);
        assert!(is_advised, "{liberty:?} draws no advisory on {rule}");
    }
}

#[test]
fn random_cases_accuse_no_conforming_encoder() {
    let count = std::env::var("PNGCERT_RANDOM_CASES").map_or(200, |count| count.parse::<u64>().unwrap() / 100);
    for index in 0..count {
        let case = <Encoding as pngcert_core::role::Role>::Recipe::numbered(1, index).case(Edition::Third);
        for liberties in [SETS[2], [SETS[1], SETS[3], SETS[4]][index as usize % 3]] {
            let (claims, mut planted) = factory::<Encoding, _>(move |_| Planted::new(&[], liberties))(Edition::Third);
            let found = Encoding::examine(&case, &mut *planted, &claims);
            assert_eq!(
                found.verdict,
                Verdict::Pass,
                "case {index}, {liberties:?}: {}; got {}",
                found.expected,
                found.actual
            );
        }
    }
}
