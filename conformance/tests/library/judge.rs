//! Decoders that take a liberty get no failure, and decoders that are wrong get the verdict that the text gives.

use crate::programs::{Change, Supports, one_wrong_pixel, variant};
use pngcert::{Answer, Decoder, Edition, Frame, Image, Meta, Outcome, Report, Request, Run, Verdict};
use pngcert_codec::StoredFile;
use pngcert_runner::campaign::Campaign;
use pngcert_suite::decoder::{
    Decoding, PngCrate, Reference,
    suite::{Case, Suite},
};

const USUAL: &[&str] = &["tRNS", "acTL"];

fn run(claims: Supports, change: Change, filter: &str) -> Report {
    Run::new(move || variant(claims, change)).filter(filter).run().unwrap()
}

#[track_caller]
fn assert_verdict(claims: Supports, change: Change, id: &str, verdict: Verdict) {
    let report = run(claims, change, id);
    assert_eq!(report.cases.iter().map(|case| case.verdict).collect::<Vec<_>>(), [verdict], "{report}");
}

/// Changes every pixel, which `change` gets in 16 bits and returns in `depth` bits.
fn repaint(answer: &mut Answer, depth: u8, change: fn([u32; 4]) -> [u32; 4]) {
    for image in answer.image.iter_mut().chain(answer.frames.iter_mut().map(|frame| &mut frame.image)) {
        let scale = if image.depth() == 8 { 257 } else { 1 };
        let samples = image.pixels().flat_map(|pixel| change(pixel.map(|sample| u32::from(sample) * scale)));
        let bytes =
            samples.flat_map(|sample| sample.to_be_bytes().into_iter().skip(4 - usize::from(depth / 8))).collect();
        *image = Image::new(image.width(), image.height(), depth, bytes).unwrap();
    }
}

/// The reference's answer on the file without its chunks of these types.
fn without(kinds: &[&[u8; 4]], file: &[u8], request: &Request) -> Answer {
    let mut reference = Reference::new(Edition::Third);
    let Some(mut stored) = StoredFile::parse(file) else { return reference.decode(file, request) };
    stored.chunks.retain(|chunk| !kinds.contains(&&chunk.kind.0));
    reference.decode(&stored.to_bytes(), request)
}

const IGNORES_TRNS: Change = |file, request, answer| *answer = without(&[b"tRNS"], file, request);

const LIBERTIES: [(&str, Supports, Change); 10] = [
    ("8 bits, truncated", USUAL, |_, _, answer| repaint(answer, 8, |pixel| pixel.map(|sample| sample >> 8))),
    ("8 bits, rounded", USUAL, |_, _, answer| repaint(answer, 8, |pixel| pixel.map(|sample| (sample + 128) / 257))),
    ("16 bits", USUAL, |_, _, answer| repaint(answer, 16, |pixel| pixel)),
    ("no colour under alpha 0", USUAL, |_, _, answer| {
        repaint(answer, 16, |pixel| if pixel[3] == 0 { [0; 4] } else { pixel })
    }),
    ("no tRNS", &["acTL"], IGNORES_TRNS),
    ("no animation", &["tRNS"], |file, request, answer| *answer = without(&[b"acTL", b"fcTL", b"fdAT"], file, request)),
    ("uncomposed frames", &["tRNS", "acTL", "subframes", "timing"], |_, _, _| {}),
    ("silent on the text that it drops", &["tRNS", "acTL", "meta", "tEXt", "zTXt", "iTXt"], |_, _, answer| {
        answer.warnings.retain(|warning| !warning.contains("txt.method]"))
    }),
    ("strict", USUAL, |_, _, answer| {
        // The reserved bit is the one error that it may not refuse.
        if !answer.warnings.iter().all(|warning| warning.contains("[chunk.reserved-bit]")) {
            *answer = Answer::error("invalid");
        }
    }),
    ("lenient", USUAL, |_, _, answer| {
        // It makes something of any damage, in silence, and objects only where it has to.
        let fatal = ["[ihdr.", "critical]", "[zlib.method", "[zlib.dictionary"];
        answer.warnings.clear();
        if matches!(&answer.outcome, Outcome::Error(why) if !fatal.iter().any(|rule| why.contains(rule))) {
            *answer = one_wrong_pixel();
        }
    }),
];

/// Runs a campaign that has to find nothing, and gives the number of its cases.
fn run_without_finds(campaign: Campaign<Decoding>, name: &str) -> u64 {
    let (tally, finds) = campaign.run().unwrap();
    assert_eq!(finds.iter().map(|find| (&find.story.features, &find.story.actual)).collect::<Vec<_>>(), [], "{name}");
    tally.cases
}

#[test]
fn no_liberty_is_a_failure() {
    for (name, claims, change) in LIBERTIES {
        let report = run(claims, change, "*");
        assert_eq!(report.summary.fail, 0, "{name}: {report}");
        assert!(report.summary.pass > 1500, "{name}");
    }
}

/// `.ci/run` sets `PNGCERT_RANDOM_CASES` to 100,000, shared among the liberties.
#[test]
fn random_cases_accuse_no_conforming_decoder() {
    let total = std::env::var("PNGCERT_RANDOM_CASES").map_or(9000, |cases| cases.parse::<u64>().unwrap());
    let (out, cases) = (tempfile::tempdir().unwrap(), Some(total.div_ceil(LIBERTIES.len() as u64)));
    for (seed, (name, claims, change)) in (0..).zip(LIBERTIES) {
        let campaign = Campaign::<Decoding>::new(move || variant(claims, change), out.path().into());
        assert_eq!(Some(run_without_finds(Campaign { seed, cases, ..campaign }, name)), cases);
    }
    for &edition in Edition::ALL {
        let campaign = Campaign::<Decoding>::new(move || Reference::new(edition), out.path().into());
        let campaign = Campaign { edition, cases: Some(1000), threshold: Verdict::Advisory, ..campaign };
        run_without_finds(campaign, &edition.to_string());
    }
}

#[test]
fn what_is_not_claimed_is_a_skip_and_what_is_claimed_is_asked() {
    assert_verdict(&[], IGNORES_TRNS, "trns/grey16/low-byte-differs", Verdict::Skip);
    assert_verdict(&["tRNS"], IGNORES_TRNS, "trns/grey16/low-byte-differs", Verdict::Fail);
    let still: Change = |_, _, answer| answer.frames.clear();
    assert_verdict(&[], still, "actl/default-image/shown", Verdict::Skip);
    assert_verdict(&["acTL"], still, "actl/default-image/shown", Verdict::Fail);
}

#[test]
fn each_duty_gives_its_verdict_on_a_refusal_and_on_silence() {
    use Verdict::*;
    let refuses: Change = |_, _, answer| *answer = Answer::error("no");
    let accepts: Change = |_, _, answer| *answer = one_wrong_pixel();
    for (id, on_refusal, on_wrong_pixels) in [
        ("basic/rgb8", Fail, Fail),
        ("chunk/reserved-bit/before-idat", Fail, Fail),
        ("chunk/unknown-critical/after-idat", Pass, Fail),
        ("ihdr/interlace-method/2", Pass, Fail),
        ("zlib/dictionary/idat-empty", Pass, Fail),
        ("plte/index-range/index8-past", Advisory, Fail),
        ("chunk/crc/ihdr", Pass, Advisory),
        ("idat/trailing-bytes/one-zero", Advisory, Advisory),
        ("time/second-range/61", Advisory, Advisory),
        ("trns/once/twice", Pass, Advisory),
        ("iend/last/zero-byte", Advisory, Advisory),
        ("time/calendar/2023-02-29", Advisory, Advisory),
        ("deflate/incomplete-code/idat-literals", Pass, Pass),
        ("fctl/sequence/gap", Advisory, Advisory),
        ("chunk/crc/text", Pass, Pass),
        ("chunk/unknown-critical/between-frames", Pass, Pass),
        ("chunk/unknown-critical/animated-before-idat", Pass, Fail),
    ] {
        assert_verdict(USUAL, refuses, id, on_refusal);
        assert_verdict(USUAL, accepts, id, on_wrong_pixels);
    }
}

#[test]
fn a_limit_is_a_skip_only_on_a_large_file_and_a_panic_is_never_a_refusal() {
    let too_wide: Change = |_, _, answer| *answer = Answer::limit("too wide");
    assert_verdict(&[], too_wide, "size/wide/grey1-1000001x1", Verdict::Skip);
    assert_verdict(&[], too_wide, "basic/rgb8", Verdict::Fail);
    assert_verdict(&[], |_, _, _| panic!("on purpose"), "iend/last/zero-byte", Verdict::Fail);
}

#[test]
fn a_warning_counts_only_if_the_twin_draws_none() {
    /// Gives wrong pixels, and each warning whose condition holds.
    fn warn(answer: &mut Answer, warnings: &[(&str, bool)]) {
        *answer = one_wrong_pixel();
        answer.warnings.extend(warnings.iter().filter(|(_, holds)| *holds).map(|(text, _)| text.to_string()));
    }
    let on_the_method: Change = |file, _, answer| warn(answer, &[("bad interlace method", file[28] > 1)]);
    assert_verdict(&[], on_the_method, "ihdr/interlace-method/2", Verdict::Pass);
    assert_verdict(&[], |_, _, answer| warn(answer, &[("always", true)]), "ihdr/interlace-method/2", Verdict::Fail);
    let says_more: Change = |file, _, answer| warn(answer, &[("always", true), ("bad method", file[28] > 1)]);
    assert_verdict(&[], says_more, "ihdr/interlace-method/2", Verdict::Skip);
    let on_the_chunk: Change =
        |file, _, answer| warn(answer, &[("unknown", file.windows(4).any(|kind| kind == b"RULE"))]);
    assert_verdict(&[], on_the_chunk, "chunk/unknown-critical/empty", Verdict::Fail);
}

#[test]
fn another_rescaling_is_an_advisory_and_any_other_difference_fails() {
    let zero_fills: Change =
        |_, _, answer| repaint(answer, 8, |[r, g, b, a]| [r >> 12 << 4, g >> 12 << 4, b >> 12 << 4, a >> 8]);
    assert_verdict(&[], zero_fills, "basic/grey4", Verdict::Advisory);
    assert_verdict(&[], zero_fills, "basic/rgb8", Verdict::Fail);
    let off_by_one: Change = |_, _, answer| repaint(answer, 16, |[r, g, b, a]| [r ^ 1, g, b, a]);
    assert_verdict(&[], off_by_one, "basic/rgb16", Verdict::Fail);
    let swaps: Change = |_, _, answer| repaint(answer, 8, |[r, g, b, a]| [b >> 8, g >> 8, r >> 8, a >> 8]);
    let report = run(&[], swaps, "basic/rgb8");
    assert_eq!(report.cases[0].expected, "RGBA [6, 0, 0, 255] in 8 bits at x=1 y=0");
    assert!(report.cases[0].actual.starts_with("[0, 0, 6, 255] in 8 bits; "), "{report}");
}

#[test]
fn frames_are_judged_by_pixels_timing_and_where_they_stop() {
    let darker: Change = |_, _, answer| {
        let image = answer.image.clone();
        repaint(answer, 16, |[r, g, b, a]| [r / 2, g / 2, b / 2, a]);
        answer.image = image;
    };
    assert_verdict(USUAL, darker, "fctl/blend/rgba8", Verdict::Fail);
    let only_blends_differ: Change = |_, _, answer| answer.frames[2] = answer.frames[1].clone();
    assert_verdict(USUAL, only_blends_differ, "fctl/blend/partial-greya8", Verdict::Advisory);
    let literal_zero: Change = |_, _, answer| answer.frames[1].delay = Some([7, 1]);
    assert_verdict(&["acTL", "timing"], literal_zero, "fctl/delay/7-over-0", Verdict::Fail);
    let in_hundredths: Change = |_, _, answer| answer.frames[1].delay = Some([33, 100]);
    assert_verdict(&["acTL", "timing"], in_hundredths, "fctl/delay/1-over-3", Verdict::Advisory);
}

#[test]
fn a_broken_animation_is_judged_by_how_many_frames_come_in_silence() {
    use Verdict::*;
    /// The static image, and as many frames.
    fn plays<const FRAMES: usize>(file: &[u8], request: &Request, answer: &mut Answer) {
        *answer = without(&[b"acTL", b"fcTL", b"fdAT", b"RULE"], file, request);
        answer.frames = vec![Frame::new(answer.image.clone().unwrap()); FRAMES];
    }
    for (id, verdicts) in [
        ("fctl/sequence/starts-at-1", [Pass, Advisory, Fail]),
        ("fctl/dispose-range/3-in-frame-2", [Pass, Advisory, Fail]),
        ("chunk/unknown-critical/between-frames", [Pass, Pass, Fail]),
        ("actl/frame-count/2", [Pass, Pass, Advisory]),
        ("actl/missing/absent", [Pass, Advisory, Advisory]),
        ("chunk/crc/fdat", [Pass, Advisory, Advisory]),
    ] {
        for (change, verdict) in [plays::<1>, plays::<2>, plays::<3>].into_iter().zip(verdicts) {
            assert_verdict(USUAL, change, id, verdict);
        }
    }
}

/// Reports this metadata alone, and warns of nothing.
fn reporting(meta: Meta, answer: &mut Answer) {
    (answer.meta, answer.warnings) = (vec![meta], Vec::new());
}

#[test]
fn an_unfit_chunk_is_not_reported_as_good() {
    const CLAIMS: &[&str] = &["meta", "gAMA", "tEXt", "zTXt", "eXIf"];
    let inflates: Change = |_, _, answer| reporting(Meta::new("text").bytes(b"Text"), answer);
    assert_verdict(CLAIMS, inflates, "ztxt/method/1", Verdict::Fail);
    assert_verdict(&["meta", "tEXt"], inflates, "ztxt/method/1", Verdict::Pass);
    assert_verdict(CLAIMS, inflates, "chunk/crc/text", Verdict::Advisory);
    let names: Change = |_, _, answer| reporting(Meta::new("text").string("keyword", "Title"), answer);
    assert_verdict(CLAIMS, names, "ztxt/method/1", Verdict::Pass);
    let has_gamma: Change = |_, _, answer| reporting(Meta::new("gAMA").value("gamma", 0), answer);
    assert_verdict(CLAIMS, has_gamma, "gama/zero/0", Verdict::Advisory);
    assert_verdict(CLAIMS, has_gamma, "gama/length/5", Verdict::Advisory);
    assert_verdict(CLAIMS, |_, _, answer| reporting(Meta::new("eXIf"), answer), "exif/header/43", Verdict::Advisory);
}

#[test]
fn metadata_is_compared_by_value_and_small_reads_are_tried() {
    const CLAIMS: &[&str] = &["meta", "tIME", "feed"];
    let says_61: Change = |_, _, answer| reporting(Meta::new("tIME").value("second", 61), answer);
    assert_verdict(CLAIMS, says_61, "time/second-range/60", Verdict::Fail);
    assert_verdict(CLAIMS, says_61, "time/second-range/61", Verdict::Fail);
    assert_verdict(&["meta"], says_61, "time/second-range/61", Verdict::Pass);
    assert_verdict(CLAIMS, |_, _, answer| answer.meta.clear(), "time/second-range/60", Verdict::Advisory);
    let starves: Change = |_, request, answer| {
        if request.feed.is_some() {
            *answer = Answer::error("no input");
        }
    };
    assert_verdict(CLAIMS, starves, "basic/rgb8", Verdict::Fail);
    assert_verdict(&[], starves, "basic/rgb8", Verdict::Pass);
}

/// The `png` crate's baseline explains each valid case on which it differs from the generator. This covers the valid
/// cases that no decoder is failed on: it agrees there too, but for those that a ruling is about.
#[test]
fn the_png_crate_agrees_with_the_generator_even_where_it_need_not() {
    let suite = Suite::new(Edition::Third);
    let free = suite.cases.iter().filter(|case| case.is_valid() && !case.expectation.duty.has_pixels());
    let differs = |case: &&Case| {
        PngCrate.decode(&case.bytes, &Request::default()).image.as_ref() != Some(&case.expectation.image)
    };
    let mut rules: Vec<_> = free.filter(differs).map(|case| case.rule.id()).collect();
    rules.sort_unstable();
    rules.dedup();
    // It has to refuse the first. `deflate.codes` is the lone end-of-block code; docs/rulings.md has all three streams.
    assert_eq!(rules, ["chunk.private-critical", "deflate.codes", "deflate.distance-count", "deflate.incomplete-code"]);
}
