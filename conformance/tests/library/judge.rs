//! Decoders that take a liberty get no failure, and decoders that are wrong get the verdict that the text gives.

use pngcert::{Answer, Claims, Decoder, Edition, Frame, Image, Meta, Outcome, Report, Request, Run, Verdict};
use pngcert_codec::{ChunkRecord, Reader};
use pngcert_runner::campaign::Campaign;
use pngcert_suite::decoder::{Decoding, Reference, suite::Suite};

type Change = fn(&[u8], &Request, &mut Reference) -> Answer;

/// The reference decoder, with other claims and another way to answer.
struct Variant(&'static [&'static str], Change, Reference);

impl Decoder for Variant {
    fn claims(&self) -> Claims {
        Claims::new("variant", self.0)
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        self.1(file, request, &mut self.2)
    }
}

const USUAL: &[&str] = &["tRNS", "acTL"];

fn run(claims: &'static [&'static str], change: Change, filter: &str) -> Report {
    Run::new(move || Variant(claims, change, Reference::new(Edition::Third))).filter(filter).run().unwrap()
}

#[track_caller]
fn assert_verdict(claims: &'static [&'static str], change: Change, id: &str, verdict: Verdict) {
    let report = run(claims, change, id);
    assert_eq!(report.cases.iter().map(|case| case.verdict).collect::<Vec<_>>(), [verdict], "{report}");
}

/// Changes every pixel, which `change` gets in 16 bits and returns in `depth` bits.
fn repaint(mut answer: Answer, depth: u8, change: fn([u32; 4]) -> [u32; 4]) -> Answer {
    for image in answer.image.iter_mut().chain(answer.frames.iter_mut().map(|frame| &mut frame.image)) {
        let scale = if image.depth() == 8 { 257 } else { 1 };
        let samples = image.pixels().flat_map(|pixel| change(pixel.map(|sample| u32::from(sample) * scale)));
        let bytes =
            samples.flat_map(|sample| sample.to_be_bytes().into_iter().skip(4 - usize::from(depth / 8))).collect();
        *image = Image::new(image.width(), image.height(), depth, bytes).unwrap();
    }
    answer
}

fn with(mut answer: Answer, change: impl FnOnce(&mut Answer)) -> Answer {
    change(&mut answer);
    answer
}

/// The file without its chunks of these types.
fn without(kinds: &[&[u8; 4]], file: &[u8]) -> Vec<u8> {
    let (mut kept, mut next) = (Vec::new(), 0);
    let cut_out = |chunk: &ChunkRecord| {
        if kinds.contains(&&chunk.chunk.0) {
            kept.extend(&file[next..chunk.offset as usize]);
            next = file.len().min(chunk.offset as usize + 12 + chunk.length as usize);
        }
    };
    Reader::new(Edition::Third).inspect(file, cut_out).unwrap();
    [&kept, &file[next..]].concat()
}

const LIBERTIES: [(&str, &[&str], Change); 10] = [
    ("8 bits, truncated", USUAL, |file, request, it| {
        repaint(it.decode(file, request), 8, |pixel| pixel.map(|sample| sample >> 8))
    }),
    ("8 bits, rounded", USUAL, |file, request, it| {
        repaint(it.decode(file, request), 8, |pixel| pixel.map(|sample| (sample + 128) / 257))
    }),
    ("16 bits", USUAL, |file, request, it| repaint(it.decode(file, request), 16, |pixel| pixel)),
    ("no colour under alpha 0", USUAL, |file, request, it| {
        repaint(it.decode(file, request), 16, |pixel| if pixel[3] == 0 { [0; 4] } else { pixel })
    }),
    ("no tRNS", &["acTL"], |file, request, it| it.decode(&without(&[b"tRNS"], file), request)),
    ("no animation", &["tRNS"], |file, request, it| it.decode(&without(&[b"acTL", b"fcTL", b"fdAT"], file), request)),
    ("uncomposed frames", &["tRNS", "acTL", "subframes", "timing"], |file, request, it| it.decode(file, request)),
    ("silent on the text that it drops", &["tRNS", "acTL", "meta", "tEXt", "zTXt", "iTXt"], |file, request, it| {
        with(it.decode(file, request), |answer| answer.warnings.retain(|warning| !warning.contains("txt.method]")))
    }),
    ("strict", USUAL, |file, request, it| {
        // The reserved bit is the one error that it may not refuse.
        let is_tolerable =
            |answer: &Answer| answer.warnings.iter().all(|warning| warning.contains("[chunk.reserved-bit]"));
        Some(it.decode(file, request)).filter(is_tolerable).unwrap_or(Answer::error("invalid"))
    }),
    ("lenient", USUAL, |file, request, it| match with(it.decode(file, request), |answer| answer.warnings.clear()) {
        // It makes something of any damage, in silence, and objects only where it has to.
        Answer { outcome: Outcome::Error(why), .. }
            if !["[ihdr.", "critical]", "[zlib.method", "[zlib.dictionary"].iter().any(|rule| why.contains(rule)) =>
        {
            Answer::image(Image::new(1, 1, 8, vec![9; 4]).unwrap())
        }
        answer => answer,
    }),
];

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
        let campaign = Campaign::<Decoding>::new(
            move || Variant(claims, change, Reference::new(Edition::Third)),
            out.path().into(),
        );
        let (tally, finds) = Campaign { seed, cases, ..campaign }.run().unwrap();
        assert_eq!(
            finds.iter().map(|find| (&find.story.features, &find.story.actual)).collect::<Vec<_>>(),
            [],
            "{name}"
        );
        assert_eq!(Some(tally.cases), cases);
    }
    for &edition in Edition::ALL {
        let campaign = Campaign::<Decoding>::new(move || Reference::new(edition), out.path().into());
        let (_, finds) =
            Campaign { edition, cases: Some(1000), threshold: Verdict::Advisory, ..campaign }.run().unwrap();
        assert_eq!(
            finds.iter().map(|find| (&find.story.features, &find.story.actual)).collect::<Vec<_>>(),
            [],
            "{edition}"
        );
    }
}

#[test]
fn what_is_not_claimed_is_a_skip_and_what_is_claimed_is_asked() {
    let ignores_trns: Change = |file, request, it| it.decode(&without(&[b"tRNS"], file), request);
    assert_verdict(&[], ignores_trns, "trns/grey16/low-byte-differs", Verdict::Skip);
    assert_verdict(&["tRNS"], ignores_trns, "trns/grey16/low-byte-differs", Verdict::Fail);
    let still: Change = |file, request, it| with(it.decode(file, request), |answer| answer.frames.clear());
    assert_verdict(&[], still, "actl/default-image/shown", Verdict::Skip);
    assert_verdict(&["acTL"], still, "actl/default-image/shown", Verdict::Fail);
}

#[test]
fn each_duty_gives_its_verdict_on_a_refusal_and_on_silence() {
    use Verdict::*;
    let refuses: Change = |_, _, _| Answer::error("no");
    let accepts: Change = |_, _, _| Answer::image(Image::new(1, 1, 8, vec![9; 4]).unwrap());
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
    assert_verdict(&[], |_, _, _| Answer::limit("too wide"), "size/wide/grey1-1000001x1", Verdict::Skip);
    assert_verdict(&[], |_, _, _| Answer::limit("too wide"), "basic/rgb8", Verdict::Fail);
    assert_verdict(&[], |_, _, _| panic!("on purpose"), "iend/last/zero-byte", Verdict::Fail);
}

#[test]
fn a_warning_counts_only_if_the_twin_draws_none() {
    fn warning(text: Option<&str>) -> Answer {
        with(Answer::image(Image::new(1, 1, 8, vec![9; 4]).unwrap()), |answer| {
            answer.warnings.extend(text.map(String::from))
        })
    }
    assert_verdict(
        &[],
        |file, _, _| warning((file[28] > 1).then_some("bad interlace method")),
        "ihdr/interlace-method/2",
        Verdict::Pass,
    );
    assert_verdict(&[], |_, _, _| warning(Some("always")), "ihdr/interlace-method/2", Verdict::Fail);
    let says_more: Change = |file, _, _| {
        with(warning(Some("always")), |answer| answer.warnings.extend((file[28] > 1).then(|| "bad method".into())))
    };
    assert_verdict(&[], says_more, "ihdr/interlace-method/2", Verdict::Skip);
    assert_verdict(
        &[],
        |file, _, _| warning(file.windows(4).any(|kind| kind == b"RULE").then_some("unknown")),
        "chunk/unknown-critical/empty",
        Verdict::Fail,
    );
}

#[test]
fn another_rescaling_is_an_advisory_and_any_other_difference_fails() {
    let zero_fills: Change = |file, request, it| {
        repaint(it.decode(file, request), 8, |[r, g, b, a]| [r >> 12 << 4, g >> 12 << 4, b >> 12 << 4, a >> 8])
    };
    assert_verdict(&[], zero_fills, "basic/grey4", Verdict::Advisory);
    assert_verdict(&[], zero_fills, "basic/rgb8", Verdict::Fail);
    let off_by_one: Change = |file, request, it| repaint(it.decode(file, request), 16, |[r, g, b, a]| [r ^ 1, g, b, a]);
    assert_verdict(&[], off_by_one, "basic/rgb16", Verdict::Fail);
    let report = run(
        &[],
        |file, request, it| repaint(it.decode(file, request), 8, |[r, g, b, a]| [b >> 8, g >> 8, r >> 8, a >> 8]),
        "basic/rgb8",
    );
    assert_eq!(report.cases[0].expected, "RGBA [6, 0, 0, 255] in 8 bits at x=1 y=0");
    assert!(report.cases[0].actual.starts_with("[0, 0, 6, 255] in 8 bits; "), "{report}");
}

#[test]
fn frames_are_judged_by_pixels_timing_and_where_they_stop() {
    let darker: Change = |file, request, it| {
        let answer = it.decode(file, request);
        let image = answer.image.clone();
        with(repaint(answer, 16, |[r, g, b, a]| [r / 2, g / 2, b / 2, a]), |answer| answer.image = image)
    };
    assert_verdict(USUAL, darker, "fctl/blend/rgba8", Verdict::Fail);
    let only_blends_differ: Change =
        |file, request, it| with(it.decode(file, request), |answer| answer.frames[2] = answer.frames[1].clone());
    assert_verdict(USUAL, only_blends_differ, "fctl/blend/partial-greya8", Verdict::Advisory);
    let literal_zero: Change =
        |file, request, it| with(it.decode(file, request), |answer| answer.frames[1].delay = Some([7, 1]));
    assert_verdict(&["acTL", "timing"], literal_zero, "fctl/delay/7-over-0", Verdict::Fail);
    let in_hundredths: Change =
        |file, request, it| with(it.decode(file, request), |answer| answer.frames[1].delay = Some([33, 100]));
    assert_verdict(&["acTL", "timing"], in_hundredths, "fctl/delay/1-over-3", Verdict::Advisory);
}

#[test]
fn a_broken_animation_is_judged_by_how_many_frames_come_in_silence() {
    use Verdict::*;
    /// The static image, and as many frames.
    fn plays<const FRAMES: usize>(file: &[u8], request: &Request, it: &mut Reference) -> Answer {
        let still = it.decode(&without(&[b"acTL", b"fcTL", b"fdAT", b"RULE"], file), request);
        with(still, |answer| answer.frames = vec![Frame::new(answer.image.clone().unwrap()); FRAMES])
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

#[test]
fn an_unfit_chunk_is_not_reported_as_good() {
    const CLAIMS: &[&str] = &["meta", "gAMA", "tEXt", "zTXt", "eXIf"];
    fn reporting(meta: Meta, file: &[u8], it: &mut Reference) -> Answer {
        with(it.decode(file, &Request::default()), |answer| (answer.meta, answer.warnings) = (vec![meta], Vec::new()))
    }
    let inflates: Change = |file, _, it| reporting(Meta::new("text").bytes(b"Text"), file, it);
    assert_verdict(CLAIMS, inflates, "ztxt/method/1", Verdict::Fail);
    assert_verdict(&["meta", "tEXt"], inflates, "ztxt/method/1", Verdict::Pass);
    assert_verdict(CLAIMS, inflates, "chunk/crc/text", Verdict::Advisory);
    let names: Change = |file, _, it| reporting(Meta::new("text").string("keyword", "Title"), file, it);
    assert_verdict(CLAIMS, names, "ztxt/method/1", Verdict::Pass);
    let has_gamma: Change = |file, _, it| reporting(Meta::new("gAMA").value("gamma", 0), file, it);
    assert_verdict(CLAIMS, has_gamma, "gama/zero/0", Verdict::Advisory);
    assert_verdict(CLAIMS, has_gamma, "gama/length/5", Verdict::Advisory);
    assert_verdict(CLAIMS, |file, _, it| reporting(Meta::new("eXIf"), file, it), "exif/header/43", Verdict::Advisory);
}

#[test]
fn metadata_is_compared_by_value_and_small_reads_are_tried() {
    const CLAIMS: &[&str] = &["meta", "tIME", "feed"];
    let says_61: Change = |file, request, it| {
        with(it.decode(file, request), |answer| {
            (answer.meta, answer.warnings) = (vec![Meta::new("tIME").value("second", 61)], Vec::new())
        })
    };
    assert_verdict(CLAIMS, says_61, "time/second-range/60", Verdict::Fail);
    assert_verdict(CLAIMS, says_61, "time/second-range/61", Verdict::Fail);
    assert_verdict(&["meta"], says_61, "time/second-range/61", Verdict::Pass);
    assert_verdict(
        CLAIMS,
        |file, request, it| with(it.decode(file, request), |answer| answer.meta.clear()),
        "time/second-range/60",
        Verdict::Advisory,
    );
    let starves: Change =
        |file, request, it| if request.feed.is_some() { Answer::error("no input") } else { it.decode(file, request) };
    assert_verdict(CLAIMS, starves, "basic/rgb8", Verdict::Fail);
    assert_verdict(&[], starves, "basic/rgb8", Verdict::Pass);
}

/// The `png` crate's baseline explains each valid case on which it differs from the generator. This covers the valid
/// cases that no decoder is failed on: it agrees there too, but for those that a ruling is about.
#[test]
fn the_png_crate_agrees_with_the_generator_even_where_it_need_not() {
    let suite = Suite::new(Edition::Third);
    let free = suite.cases.iter().filter(|case| case.is_valid() && !case.expectation.duty.has_pixels());
    let differs = |case: &&pngcert_suite::decoder::suite::Case| {
        pngcert_suite::decoder::PngCrate.decode(&case.bytes, &Request::default()).image.as_ref()
            != Some(&case.expectation.image)
    };
    let mut rules: Vec<_> = free.filter(differs).map(|case| case.rule.id()).collect();
    rules.sort_unstable();
    rules.dedup();
    // It has to refuse the first. `deflate.codes` is the lone end-of-block code; docs/rulings.md has all three streams.
    assert_eq!(rules, ["chunk.private-critical", "deflate.codes", "deflate.distance-count", "deflate.incomplete-code"]);
}
