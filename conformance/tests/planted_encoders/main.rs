//! A model encoder that shares no code with the codec. With any of its liberties it is certified, and with any of its
//! faults it is not.

mod ancillary;
mod file;
mod format;
mod scanlines;
mod traits;
mod zlib;

use pngcert::{
    Edition, Encoder, Verdict,
    internal::{EncoderCase, Encoding, Judgement, RandomCase, Role},
};
use pngcert_codec::Rule;
use std::sync::LazyLock;
use traits::{Fault, Fault::*, Liberty, Liberty::*, Model};

/// The smallest first, so that a fault is soon found.
static CASES: LazyLock<Vec<EncoderCase>> = LazyLock::new(|| {
    let mut cases = Encoding::suite(Edition::Third).cases;
    cases.sort_by_key(|case| case.bytes.len());
    cases
});

fn judgements(mut model: Model) -> impl Iterator<Item = (&'static str, Judgement)> {
    let claims = model.claims();
    // A fault outside the reductions has to show without the pictures that tempt, which are most of the work.
    let skips_tempting = model.fault.is_some() && !model.takes(Reduces);
    let is_tried = move |case: &&EncoderCase| !(skips_tempting && case.id.starts_with("encode/reduce"));
    CASES.iter().filter(is_tried).map(move |case| (case.id.as_str(), Encoding::examine(case, &mut model, &claims)))
}

/// Each liberty is in one of these, and each fault is planted in one.
const PLAIN: &[Liberty] = &[WritesSbit, StoresBlocks, SeparateStaticImage];
const OPTIMISER: &[Liberty] = &[Reduces, WritesSbit, ReplicatesBits, Crops, BlendsOver, JoinsFrames];
const PROGRESSIVE: &[Liberty] = &[Interlaces, FixedCodes, SmallestWindow, SetsPaddingBits, ZeroFillsColour, WritesSbit];
const WASTEFUL: &[Liberty] = &[Always16Bits, AlwaysRgba, ClearsHiddenColour, ShortChunks, AddsChunks, AlwaysItxt];
const NARROW: &[Liberty] = &[OnlyRgb8, FixedCodes];
const STREAMING: &[Liberty] = &[FixedCodes, SmallestWindow];

fn assert_certified(liberties: &'static [Liberty]) {
    let mut passes = 0;
    for (id, judgement) in judgements(Model { liberties, fault: None }) {
        assert!(judgement.verdict < Verdict::Advisory, "{id}: {}; got {}", judgement.expected, judgement.actual);
        passes += usize::from(judgement.verdict == Verdict::Pass);
    }
    assert!(passes > if liberties.contains(&OnlyRgb8) { 200 } else { CASES.len() - 30 }, "{passes} passes");
}

#[test]
fn encoders_that_keep_the_format_are_certified() {
    [PLAIN, PROGRESSIVE, STREAMING, NARROW].into_iter().for_each(assert_certified);
}

#[test]
fn encoders_that_change_the_format_are_certified() {
    [OPTIMISER, WASTEFUL].into_iter().for_each(assert_certified);
}

#[test]
fn what_the_text_only_recommends_is_an_advisory() {
    let unwise: [(&[Liberty], &[Rule]); 2] = [
        (
            &[Dithers, SbitForOddRange, TrustsKeywords, ScramblesHiddenColour],
            &[Rule::EncoderConsistentScaling, Rule::EncoderSbitRange, Rule::EncoderKeywords, Rule::EncoderHiddenColour],
        ),
        (
            &[TruncatesOddRange, WritesSbit, SbitOfStoredDepth, ChrmAlone, DropsMetadata],
            &[Rule::EncoderLinearScaling, Rule::EncoderSbit, Rule::EncoderChrmGama],
        ),
    ];
    for (liberties, rules) in unwise {
        let mut broken = Vec::new();
        for (id, judgement) in judgements(Model { liberties, fault: None }) {
            assert!(judgement.verdict < Verdict::Fail, "{id}: {}; got {}", judgement.expected, judgement.actual);
            broken.extend(judgement.broken.filter(|_| judgement.verdict == Verdict::Advisory));
        }
        rules.iter().for_each(|rule| assert!(broken.contains(rule), "no advisory on {rule}"));
    }
}

#[rustfmt::skip]
const PLANTED: &[(&[Liberty], &[Fault])] = &[
    (PLAIN, &[
        NoScaling, ZeroFillsAlpha, ShiftsOddRange, DividesByLevels, ScalesInSigned32Bits, CutsTo8Bits, Premultiplies,
        SbitOneLong, SbitOneShort, BackgroundNotScaled, LittleEndian, LeftmostPixelLow, RowLosesPartialByte,
        AverageIn8Bits, PaethPrefersCorner, FilterStepsByChannels, WidthIn16Bits, StreamUnfinished, StoredBlockOf65536,
        NoFinalBlockOnExactFit, AdlerReducedLate, CrcOmitsType, LoneLastByteLost, NoIend, BufferWrittenWhole,
        TextAmongImageData, Utf8InLatin1Text, Utf8Keyword, TextCutAt64Kib, DensitySwapped, GammaInverted, MonthFromZero,
        SrgbAlways, OnlyFirstFrame, OneNumberForEachFrame, PlaysIn16Bits, DelayUpsideDown,
    ]),
    (OPTIMISER, &[
        SbitForGivenChannels, NarrowingIgnoresAlpha, NarrowsZeroLowBytes, GreyIgnoresBlue, SurveySkipsLastPixel,
        SurveySkipsFirstPixel, SurveySkipsLaterFrames, OpaqueByHighByte, KeyMayBeShown, KeyForFaintPixels, PaletteOf257,
        IndexOneBitShort, PaletteIgnoresAlpha, TrnsOneShort, PacksByHighBits, GreyKeepsRgbProfile,
        BackgroundInGivenFormat, ProfileAfterPalette, FirstFrameInFdat, CropOneShort, CropIgnoresAlpha,
        AlwaysBlendsOver, CountsJoinedFrames, JoinLosesDelay,
    ]),
    (PROGRESSIVE, &[PriorRowOutlivesPass, EmptyPassHasFilterBytes]),
    (STREAMING, &[WindowOneSizeSmall, DistancePastWindow, CopyPastEnd, CopyOf259]),
];

#[test]
fn each_planted_fault_fails_a_case() {
    let mut missed = Vec::new();
    for &(liberties, faults) in PLANTED {
        for &fault in faults {
            match judgements(Model { liberties, fault: Some(fault) }).find(|(_, found)| found.verdict == Verdict::Fail)
            {
                Some((id, found)) => println!("{fault:?}: {id}: {}; got {}", found.expected, found.actual),
                None => missed.push(fault),
            }
        }
    }
    assert_eq!(missed, []);
}

#[test]
fn random_cases_accuse_no_conforming_encoder() {
    let count = std::env::var("PNGCERT_RANDOM_CASES").map_or(200, |count| count.parse::<u64>().unwrap() / 100);
    for index in 0..count {
        let case = <Encoding as Role>::Recipe::numbered(1, index).case(Edition::Third);
        for liberties in [OPTIMISER, [PLAIN, PROGRESSIVE, WASTEFUL][index as usize % 3]] {
            let mut model = Model { liberties, fault: None };
            let claims = model.claims();
            let Judgement { verdict, expected, actual, .. } = Encoding::examine(&case, &mut model, &claims);
            assert_eq!(verdict, Verdict::Pass, "case {index}, {liberties:?}: {expected}; got {actual}");
        }
    }
}
