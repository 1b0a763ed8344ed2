//! The catalogue: editions, levels, clauses, and each rule's variant and id.

use pngcert_codec::{Clause, Edition, Level, Rule, Severity, UnknownEdition};
use std::{
    error::Error,
    fmt::{Debug, Display},
    hash::Hash,
};

implements!(Edition, Rule, Severity => [Copy, Debug, Display, Ord, Hash]);
implements!(Level => [Copy, Debug, Eq]);
implements!(Clause => [Copy, Debug, Display, Eq]);
implements!(UnknownEdition => [Error]);
fields!(Clause { document: &'static str, section: &'static str, .. });

const _: &[Edition] = Edition::ALL;
const _: &[Rule] = Rule::ALL;
const _: [fn(Edition) -> &'static str; 2] = [Edition::name, Edition::title];
const _: [fn(Rule) -> &'static str; 2] = [Rule::id, Rule::statement];
const _: fn(&str) -> Option<Rule> = Rule::from_id;
const _: fn(Rule, Edition) -> Option<Level> = Rule::level;
const _: fn(Rule, Edition) -> Option<Clause> = Rule::clause;
const _: fn(&Clause) -> Option<String> = Clause::url;
const _: fn(Level) -> &'static str = Level::name;
const _: fn(Level) -> Option<Severity> = Level::severity;

#[test]
fn editions_keep_their_names_and_order() {
    use Edition::*;
    let editions = [Draft6, V1_0, V1_1, V1_2, Second, Third];
    assert!(editions.is_sorted() && Edition::ALL.starts_with(&editions));
    for (edition, name) in editions.into_iter().zip(["draft6", "1.0", "1.1", "1.2", "2", "3"]) {
        assert_eq!(edition.name(), name);
        assert_eq!(edition.to_string(), name);
        assert_eq!(name.parse::<Edition>().unwrap(), edition);
    }
    assert_eq!(Edition::default(), Third);
    assert_eq!(Third.title(), "PNG Third Edition");
    let unknown: UnknownEdition = "nought".parse::<Edition>().unwrap_err();
    assert!(unknown.to_string().contains("nought"));
}

#[test]
fn levels_keep_their_names_and_severities() {
    for (level, name, severity) in [
        (Level::Shall, "shall", Some(Severity::Error)),
        (Level::Should, "should", Some(Severity::Warning)),
        (Level::Ruling, "ruling", Some(Severity::Warning)),
        (Level::Note, "note", Some(Severity::Note)),
        (Level::Decoder, "decoder", None),
    ] {
        assert_eq!((level.name(), level.severity()), (name, severity));
    }
    let severities = [Severity::Note, Severity::Warning, Severity::Error];
    assert!(severities.is_sorted());
    assert_eq!(severities.map(|severity| severity.to_string()), ["note", "warning", "error"]);
}

#[test]
fn a_rule_has_a_level_and_a_clause_in_its_editions() {
    let rule = Rule::TimeSecondRange;
    assert_eq!(rule.level(Edition::Third), Some(Level::Shall));
    assert_eq!(rule.clause(Edition::Draft6), None);
    let clause = rule.clause(Edition::Third).unwrap();
    assert_eq!((clause.document, clause.section), ("PNG Third Edition", "#11tIME"));
    assert!(clause.url().unwrap().ends_with("#11tIME"));
}

#[test]
fn rules_keep_their_ids() {
    for &(rule, id) in RULES {
        assert!(Rule::ALL.contains(&rule) && !rule.statement().is_empty(), "{id}");
        assert_eq!(rule.id(), id);
        assert_eq!(rule.to_string(), id);
        assert_eq!(Rule::from_id(id), Some(rule));
    }
}

macro_rules! rules {
    ($($variant:ident = $id:literal)*) => { const RULES: &[(Rule, &str)] = &[$((Rule::$variant, $id)),*]; };
}

rules! {
    SignatureBytes="signature.bytes" CgbiNotPng="cgbi.not-png" ChunkComplete="chunk.complete"
    ChunkLengthRange="chunk.length-range" ChunkCrc="chunk.crc" ChunkTypeLetters="chunk.type-letters"
    ChunkReservedBit="chunk.reserved-bit" ChunkUnknownCritical="chunk.unknown-critical"
    ChunkPrivateCritical="chunk.private-critical" ChunkUnregistered="chunk.unregistered"
    ChunkUnknown="chunk.unknown" ChunkLiteralType="chunk.literal-type" ChunkAnyPosition="chunk.any-position"
    IhdrFirst="ihdr.first" IhdrOnce="ihdr.once" IhdrLength="ihdr.length" IhdrWidthRange="ihdr.width-range"
    IhdrHeightRange="ihdr.height-range" IhdrBitDepth="ihdr.bit-depth" IhdrColourType="ihdr.colour-type"
    IhdrDepthForColour="ihdr.depth-for-colour" IhdrCompressionMethod="ihdr.compression-method"
    IhdrFilterMethod="ihdr.filter-method" IhdrInterlaceMethod="ihdr.interlace-method" PlteRequired="plte.required"
    PlteForbidden="plte.forbidden" PlteOnce="plte.once" PlteOrder="plte.order" PlteLength="plte.length"
    PlteEntriesForDepth="plte.entries-for-depth" PlteIndexRange="plte.index-range" PlteLookup="plte.lookup"
    PlteSuggested="plte.suggested" IdatRequired="idat.required" IdatConsecutive="idat.consecutive"
    IdatTooLittle="idat.too-little" IdatTooMuch="idat.too-much" IdatTrailingBytes="idat.trailing-bytes"
    IdatSplit="idat.split" IendRequired="iend.required" IendLength="iend.length" IendLast="iend.last"
    ImageFormats="image.formats" ImageSize="image.size" ImageSampleValues="image.sample-values"
    ImagePaddingBits="image.padding-bits" ImageStraightAlpha="image.straight-alpha" FilterType="filter.type"
    FilterNone="filter.none" FilterSub="filter.sub" FilterUp="filter.up" FilterAverage="filter.average"
    FilterPaeth="filter.paeth" FilterPaethTies="filter.paeth-ties" FilterPerRow="filter.per-row"
    InterlaceAdam7="interlace.adam7" InterlaceEmptyPass="interlace.empty-pass" ZlibMethod="zlib.method"
    ZlibWindowSize="zlib.window-size" ZlibDictionary="zlib.dictionary" ZlibHeaderCheck="zlib.header-check"
    ZlibWindowDistance="zlib.window-distance" ZlibAdler32="zlib.adler32" ZlibComplete="zlib.complete"
    ZlibTrailingBytes="zlib.trailing-bytes" ZlibAnyHeader="zlib.any-header" DeflateComplete="deflate.complete"
    DeflateBlockType="deflate.block-type" DeflateStoredLength="deflate.stored-length"
    DeflateLiteralCount="deflate.literal-count" DeflateDistanceCount="deflate.distance-count"
    DeflateOversubscribedCode="deflate.oversubscribed-code" DeflateIncompleteCode="deflate.incomplete-code"
    DeflateUnassignedCode="deflate.unassigned-code" DeflateRepeatFirst="deflate.repeat-first"
    DeflateRepeatOverrun="deflate.repeat-overrun" DeflateEndOfBlock="deflate.end-of-block"
    DeflateLengthSymbol="deflate.length-symbol" DeflateDistanceSymbol="deflate.distance-symbol"
    DeflateDistanceStart="deflate.distance-start" DeflateData="deflate.data" DeflateBlocks="deflate.blocks"
    DeflateLengths="deflate.lengths" DeflateDistances="deflate.distances" DeflateCopies="deflate.copies"
    DeflateCodes="deflate.codes" DeflateCodeRuns="deflate.code-runs" TrnsOnce="trns.once" TrnsOrder="trns.order"
    TrnsForbidden="trns.forbidden" TrnsLength="trns.length" TrnsEmpty="trns.empty" TrnsHighBits="trns.high-bits"
    TrnsExactMatch="trns.exact-match" TrnsPaletteAlpha="trns.palette-alpha" ChrmOnce="chrm.once"
    ChrmOrder="chrm.order" ChrmLength="chrm.length" ChrmValueRange="chrm.value-range" GamaOnce="gama.once"
    GamaOrder="gama.order" GamaLength="gama.length" GamaValueRange="gama.value-range" GamaZero="gama.zero"
    IccpOnce="iccp.once" IccpOrder="iccp.order" IccpSeparator="iccp.separator" IccpNameLength="iccp.name-length"
    IccpNameCharacters="iccp.name-characters" IccpNameSpaces="iccp.name-spaces" IccpMethod="iccp.method"
    IccpColourSpace="iccp.colour-space" IccpProfileHeader="iccp.profile-header"
    IccpPhotoshopSrgb="iccp.photoshop-srgb" SbitOnce="sbit.once" SbitOrder="sbit.order" SbitLength="sbit.length"
    SbitDepthRange="sbit.depth-range" SrgbOnce="srgb.once" SrgbOrder="srgb.order" SrgbLength="srgb.length"
    SrgbIntent="srgb.intent" SrgbWithIccp="srgb.with-iccp" SrgbGamma="srgb.gamma"
    SrgbChromaticities="srgb.chromaticities" CicpOnce="cicp.once" CicpOrder="cicp.order" CicpLength="cicp.length"
    CicpMatrix="cicp.matrix" CicpRangeFlag="cicp.range-flag" MdcvOnce="mdcv.once" MdcvOrder="mdcv.order"
    MdcvLength="mdcv.length" MdcvValueRange="mdcv.value-range" MdcvNeedsCicp="mdcv.needs-cicp"
    MdcvPrimaryOrder="mdcv.primary-order" ClliOnce="clli.once" ClliOrder="clli.order" ClliLength="clli.length"
    ClliValueRange="clli.value-range" ColourPrecedence="colour.precedence" TextSeparator="text.separator"
    TextKeywordLength="text.keyword-length" TextKeywordCharacters="text.keyword-characters"
    TextKeywordSpaces="text.keyword-spaces" TextNull="text.null" TextNewline="text.newline"
    TextControl="text.control" TextCreationTime="text.creation-time" TextXmpForm="text.xmp-form"
    TextValue="text.value" ZtxtSeparator="ztxt.separator" ZtxtKeywordLength="ztxt.keyword-length"
    ZtxtKeywordCharacters="ztxt.keyword-characters" ZtxtKeywordSpaces="ztxt.keyword-spaces" ZtxtMethod="ztxt.method"
    ZtxtNull="ztxt.null" ZtxtNewline="ztxt.newline" ZtxtControl="ztxt.control" ItxtSeparator="itxt.separator"
    ItxtKeywordLength="itxt.keyword-length" ItxtKeywordCharacters="itxt.keyword-characters"
    ItxtKeywordSpaces="itxt.keyword-spaces" ItxtFields="itxt.fields" ItxtFlag="itxt.flag" ItxtMethod="itxt.method"
    ItxtUnusedMethod="itxt.unused-method" ItxtLanguage="itxt.language" ItxtLanguageRegistry="itxt.language-registry"
    ItxtUtf8="itxt.utf8" ItxtNull="itxt.null" ItxtNewline="itxt.newline" ItxtControl="itxt.control"
    ItxtXmp="itxt.xmp" BkgdOnce="bkgd.once" BkgdOrder="bkgd.order" BkgdLength="bkgd.length"
    BkgdIndexRange="bkgd.index-range" BkgdHighBits="bkgd.high-bits" HistOnce="hist.once" HistOrder="hist.order"
    HistNeedsPlte="hist.needs-plte" HistLength="hist.length" HistUsedEntry="hist.used-entry"
    HistSuggestedZero="hist.suggested-zero" PhysOnce="phys.once" PhysOrder="phys.order" PhysLength="phys.length"
    PhysValueRange="phys.value-range" PhysUnit="phys.unit" SpltOrder="splt.order" SpltSeparator="splt.separator"
    SpltNameLength="splt.name-length" SpltNameCharacters="splt.name-characters" SpltNameSpaces="splt.name-spaces"
    SpltNameUnique="splt.name-unique" SpltDepth="splt.depth" SpltLength="splt.length"
    SpltFrequencyOrder="splt.frequency-order" ExifOnce="exif.once" ExifOrder="exif.order" ExifHeader="exif.header"
    TimeOnce="time.once" TimeLength="time.length" TimeFullYear="time.full-year" TimeMonthRange="time.month-range"
    TimeDayRange="time.day-range" TimeHourRange="time.hour-range" TimeMinuteRange="time.minute-range"
    TimeSecondRange="time.second-range" TimeCalendar="time.calendar" TimeEpoch="time.epoch" ActlOnce="actl.once"
    ActlOrder="actl.order" ActlLength="actl.length" ActlFramesRange="actl.frames-range"
    ActlPlaysRange="actl.plays-range" ActlFrameCount="actl.frame-count" ActlMissing="actl.missing"
    ActlPlays="actl.plays" ActlDefaultImage="actl.default-image" FctlLength="fctl.length"
    FctlSequence="fctl.sequence" FctlOrder="fctl.order" FctlBeforeActl="fctl.before-actl" FctlSize="fctl.size"
    FctlRegion="fctl.region" FctlDefaultRegion="fctl.default-region" FctlDisposeRange="fctl.dispose-range"
    FctlBlendRange="fctl.blend-range" FctlNeedsData="fctl.needs-data" FctlDispose="fctl.dispose"
    FctlBlend="fctl.blend" FctlDelay="fctl.delay" FdatLength="fdat.length" FdatSequence="fdat.sequence"
    FdatOrder="fdat.order" FdatNeedsFctl="fdat.needs-fctl" FdatTooLittle="fdat.too-little"
    FdatTooMuch="fdat.too-much" FdatTrailingBytes="fdat.trailing-bytes" FdatFormats="fdat.formats"
    FdatSplit="fdat.split" OffsOnce="offs.once" OffsOrder="offs.order" OffsLength="offs.length"
    OffsValueRange="offs.value-range" OffsUnit="offs.unit" PcalOnce="pcal.once" PcalOrder="pcal.order"
    PcalSeparator="pcal.separator" PcalNameLength="pcal.name-length" PcalNameCharacters="pcal.name-characters"
    PcalNameSpaces="pcal.name-spaces" PcalLength="pcal.length" PcalValueRange="pcal.value-range"
    PcalDistinctEnds="pcal.distinct-ends" PcalEquation="pcal.equation" PcalParameterCount="pcal.parameter-count"
    PcalUnitCharacters="pcal.unit-characters" PcalFloat="pcal.float" PcalBase="pcal.base" ScalOnce="scal.once"
    ScalOrder="scal.order" ScalFields="scal.fields" ScalUnit="scal.unit" ScalFloat="scal.float"
    ScalPositive="scal.positive" SterOnce="ster.once" SterOrder="ster.order" SterLength="ster.length"
    SterMode="ster.mode" SterWidth="ster.width" GifgLength="gifg.length" GifxLength="gifx.length"
    GifxIdentifier="gifx.identifier" GiftLength="gift.length" GiftPositionRange="gift.position-range"
    GiftSizeRange="gift.size-range" GiftDeprecated="gift.deprecated" DsigPairs="dsig.pairs"
    FracUnspecified="frac.unspecified" HeadFirst="head.first" HeadNoImage="head.no-image" HeadOnce="head.once"
    HeadLength="head.length" HeadSizeRange="head.size-range" HeadColourType="head.colour-type"
    HeadBitDepth="head.bit-depth" HeadCompression="head.compression" HeadInterlace="head.interlace"
    IdatCrossFilter="idat.cross-filter" IdatSubFilter="idat.sub-filter" IdatRowInterlace="idat.row-interlace"
    IdatSharedBytes="idat.shared-bytes" EofRequired="eof.required" EofLength="eof.length" EofCrc="eof.crc"
    EofLast="eof.last" AgmaOnce="agma.once" AgmaOrder="agma.order" AgmaLength="agma.length" AtnsOnce="atns.once"
    AtnsOrder="atns.order" AtnsLength="atns.length" AtnsValueRange="atns.value-range"
    AtnsWithAlpha="atns.with-alpha" AtnsExactMatch="atns.exact-match" AbgdOnce="abgd.once" AbgdOrder="abgd.order"
    AbgdLength="abgd.length" AbgdValueRange="abgd.value-range" AbgdWithAlpha="abgd.with-alpha" AcpyOnce="acpy.once"
    AcpyOrder="acpy.order" AcpyTerminator="acpy.terminator" AcpyNewline="acpy.newline" AcmtOrder="acmt.order"
    AcmtTerminator="acmt.terminator" AcmtNewline="acmt.newline" AphyOnce="aphy.once" AphyLength="aphy.length"
    AphyUnit="aphy.unit" ApriOnce="apri.once" ApriLength="apri.length" AtmeOnce="atme.once" AtmeLength="atme.length"
    AtmbOnce="atmb.once" AtmbOrder="atmb.order" AtmbStream="atmb.stream" AtmbWarnings="atmb.warnings"
    AtmbNested="atmb.nested" AtmbSmaller="atmb.smaller"
}
