//! The decoder, and its colour for a display.

use crate::{Role, Row, assert_below, assert_exposed, describe, field, run};
use pngcert::{Edition, Harm, Run, Verdict};
use pngcert_planted::{Bug::*, Liberty, Liberty::*, Planted};

const DECODER: Role = |planted| Run::new(move || planted.clone());

/// A decoder's failure is shown under the case's own rule, so the rule is the filter too.
const fn row(rule: &'static str, bugs: &'static [pngcert_planted::Bug]) -> Row {
    (rule, rule, bugs)
}

pub const ROWS: &[Row] = &[
    row("idat.split", &[ReadsFirstIdatAlone, RefusesEmptyIdat, RefusesLargeChunk]),
    row("chunk.unknown", &[RefusesUnknownAncillary]),
    row("chunk.unknown-critical", &[IgnoresUnknownCritical]),
    row("chunk.any-position", &[RefusesChunkAfterData]),
    row("plte.suggested", &[RefusesSuggestedPalette]),
    row("plte.lookup", &[RefusesFullPalette]),
    row("ihdr.interlace-method", &[AcceptsAnyInterlaceMethod]),
    ("image.size", "size/*65536*", &[WidthIn16Bits]),
    row("image.formats", &[LowBitsFirst, TwoBitGreyUnscaled, GreyAlphaSwapped, SixteenBitAlphaCut]),
    row("image.padding-bits", &[ClearsPaddingBits, RowLengthRoundsDown]),
    row("zlib.any-header", &[RefusesSmallWindow]),
    row("zlib.method", &[AcceptsAnyZlibMethod]),
    row("deflate.blocks", &[StoredLengthInOneByte, RefusesEmptyStoredBlock, StopsAfterFirstBlock]),
    row("deflate.lengths", &[LongestCopyTooShort]),
    row("deflate.distances", &[FarDistancesOffByOne]),
    row("deflate.copies", &[CopiesWithoutOverlap]),
    row("deflate.code-runs", &[RefusesRunAcrossTables]),
    row("deflate.codes", &[RefusesLongCodes]),
    row("filter.sub", &[StepIgnoresDepth]),
    row("filter.up", &[UpSubtracts]),
    row("filter.average", &[AverageWraps, AverageRoundsUp]),
    row("filter.paeth", &[PaethWraps]),
    row("filter.paeth-ties", &[PaethTakesLeftLast, ReadsPaethTie]),
    row("interlace.adam7", &[KeepsRowBetweenPasses, FourthPassStartsLate]),
    row("interlace.empty-pass", &[EmptyPassHasFilterBytes]),
    row("trns.exact-match", &[IgnoresTrns, KeyByHighByte, KeyIgnoresBlue, KeyComparedAfterScaling]),
    row("trns.high-bits", &[KeyUnmasked]),
    row("trns.palette-alpha", &[MissingAlphasAreClear]),
    row("actl.default-image", &[HiddenImageIsShown]),
    row("fctl.region", &[OffsetsSwapped]),
    row("fctl.dispose", &[PreviousClears, BackgroundKeeps]),
    row("fctl.blend", &[OverReplaces]),
    row("fctl.delay", &[ReadsDelayInOneByte]),
    row("fctl.sequence", &[SequenceUnchecked]),
    row("fdat.formats", &[FramesNotInterlaced]),
    row("fdat.split", &[ReadsFirstFdatAlone]),
    row("gama.value-range", &[GammaLittleEndian]),
    row("phys.unit", &[DensitiesSwapped, UnitUnchecked]),
    row("text.value", &[TextReadAsUtf8, RefusesEmptyText]),
];

pub const DISPLAY_ROWS: &[Row] = &[
    row("display.gamma", &[IgnoresGama, GammaInverted, GammaTwice, GammaAtMostOne, GammaAtLeastAQuarter]),
    row("display.gamma", &[DisplayIsLinear, DisplayPower20, DisplayPower24, LightIn8Bits, PassesUncorrected]),
    row("display.gamma", &[PalettesUncorrected, GreyAlphaUncorrected, TwoBitsUncorrected, SixteenBitsUncorrected]),
    row("display.default-gamma", &[UntaggedIsLinear]),
    row("display.srgb", &[SrgbIsLinear]),
    row("display.alpha", &[CorrectsAlpha, DropsAlpha, Premultiplies, CorrectsPremultiplied]),
    row("display.transparency", &[CorrectsPaletteAlpha, KeyAfterCorrection]),
    row("display.background", &[MixesInBkgd]),
    row("display.chromaticities", &[IgnoresChrm, MatrixTransposed, MatrixInverted, MatrixOnSignals, XyzUnadapted]),
    row("display.gamut", &[OutOfGamutWraps]),
    row("display.profile", &[IgnoresIccp, GreyUncorrected, MatrixIgnored, ProfileWhiteUnadapted]),
    row("display.profile", &[RedCurveForAll, CurveTakenForPower]),
    row("display.code-points", &[IgnoresCicp, MatrixIgnored, IgnoresTransfer, ExpandsFullRange]),
    row("display.narrow-range", &[IgnoresNarrowRange, NarrowRangeOnAlpha]),
    row("display.high-range", &[HighlightsWrap]),
    row("display.precedence", &[IccpOverridesCicp, SrgbOverridesCicp, GamaOverridesCicp, SrgbOverridesIccp]),
    row("display.precedence", &[GamaOverridesSrgb, ChrmOverridesSrgb, FirstColourChunkWins, LastColourChunkWins]),
    row("display.profile-precedence", &[GamaOverridesIccp]),
];

#[test]
fn the_sound_decoder_is_certified() {
    assert_below(Verdict::Fail, &run(DECODER, &[], &[], &[]), &[]);
}

#[test]
fn each_bug_fails_under_its_rule() {
    assert_exposed(DECODER, &[], ROWS);
}

#[test]
fn clearing_the_padding_fails_in_each_format_under_each_filter_that_looks_up() {
    let filters = ["image/padding-bits/*-up", "image/padding-bits/*-average", "image/padding-bits/*-paeth"];
    let summary = run(DECODER, &[ClearsPaddingBits], &[], &filters).summary;
    assert_eq!((summary.fail, summary.pass), (6 * filters.len(), 0));
}

#[test]
fn a_panic_is_shown_as_a_crash() {
    let report = run(DECODER, &[PanicsPastPalette], &[], &["plte.index-range"]);
    assert_eq!(report.faults.iter().map(|fault| fault.harm).collect::<Vec<_>>(), [Harm::Crash]);
}

#[test]
fn no_sound_method_for_colour_draws_anything() {
    for liberties in Liberty::DISPLAY.chunks(1).chain([&[MatrixIn14Bits, DisplayPower22][..]]) {
        let report = run(DECODER, &[], liberties, &["display."]);
        let complaint = report.cases.iter().find(|case| case.verdict != Verdict::Pass);
        assert_eq!(complaint.map(describe), None, "{liberties:?}");
    }
}

#[test]
fn each_bug_in_colour_is_noticed_under_its_rule() {
    for (rule, &bug) in DISPLAY_ROWS.iter().flat_map(|&(rule, _, bugs)| bugs.iter().map(move |bug| (rule, bug))) {
        let cases = run(DECODER, &[bug], &[], &[rule, "display.transparency"]).cases;
        assert!(cases.iter().any(|case| case.rule == rule && case.verdict >= Verdict::Advisory), "{bug:?} is missed");
        // Only a "shall" fails.
        for case in cases {
            let is_shall =
                case.rule == "display.transparency" && field(&case, "symptom").as_deref() == Some("wrong pixels");
            assert_eq!(case.verdict == Verdict::Fail, is_shall, "{bug:?}: {}", case.id);
        }
    }
}

#[test]
fn the_second_edition_demands_that_a_profile_overrides_gamma() {
    let second_edition = DECODER(Planted::new(&[GamaOverridesIccp], &[])).edition(Edition::Second).filter("display.");
    let cases = second_edition.run().unwrap().cases;
    let found =
        cases.iter().filter(|case| case.verdict != Verdict::Pass).map(|case| (case.verdict, field(case, "symptom")));
    assert_eq!(found.collect::<Vec<_>>(), vec![(Verdict::Fail, Some("precedence".into())); 4]);
}
