//! The targets whose input is a recipe for a file.

use crate::{
    fault::{Fault, Outcome, require},
    known,
    readers::with_usual_reader,
    statistics,
};
use pngcert::{Answer, Claims, Decoder, Edition, Request, Verdict};
use pngcert_codec::{Encoder, FilterType, chunks::Chunk, draft6};
use pngcert_core::{role::Recipe as RandomCase, verdict::Judgement};
use pngcert_forge::Rng;
use pngcert_suite::decoder::{
    PngCrate, Reference,
    cases::random::Recipe,
    examine,
    suite::{Case, misreading},
};
use std::cell::RefCell;

thread_local! {
    static REFERENCE: RefCell<Candidate<Reference>> = RefCell::new(Candidate::new(Reference::new(Edition::Third)));
    static PNG_CRATE: RefCell<Candidate<Watched>> = RefCell::new(Candidate::new(Watched { has_pixels: None }));
}

/// A decoder with its claims, which would take as long to gather as a case takes to decode.
struct Candidate<D> {
    decoder: D,
    claims: Claims,
    without_feed: Claims,
}

impl<D: Decoder> Candidate<D> {
    fn new(decoder: D) -> Self {
        let mut without_feed = decoder.claims();
        without_feed.supports.remove("feed");
        Self { claims: decoder.claims(), without_feed, decoder }
    }

    fn examine(&mut self, case: &Case, in_small_reads: bool) -> Judgement {
        examine(case, &mut self.decoder, if in_small_reads { &self.claims } else { &self.without_feed })
    }
}

/// The `png` crate, and whether its first answer on a case had pixels.
struct Watched {
    has_pixels: Option<bool>,
}

impl Decoder for Watched {
    fn claims(&self) -> Claims {
        PngCrate.claims()
    }

    fn decode(&mut self, file: &[u8], request: &Request) -> Answer {
        let answer = PngCrate.decode(file, request);
        self.has_pixels.get_or_insert(answer.image.is_some());
        answer
    }
}

/// The first two bytes are the target's own to use, and the rest make the recipe of a valid file.
fn recipe(input: &[u8]) -> (u16, Recipe) {
    let (choice, rest) = input.split_first_chunk().unwrap_or((&[0; 2], &[]));
    (u16::from_le_bytes(*choice), Recipe { flaw: None, ..Recipe::draw(&Rng::from_fuzzer(rest)) })
}

/// The case that `valid` or `broken` makes of an input.
pub fn case(input: &[u8], is_broken: bool) -> Case {
    let (choice, recipe) = recipe(input);
    let recipe = if is_broken { recipe.broken(choice.into()) } else { recipe };
    recipe.case(Edition::Third)
}

pub fn valid(input: &[u8]) -> Outcome {
    // Small reads cost ten times as much, so only some cases get them. If one byte chose those, they'd fill the corpus.
    check(&case(input, false), crc32fast::hash(input) % 32 == 0)
}

pub fn broken(input: &[u8]) -> Outcome {
    check(&case(input, true), false)
}

fn check(case: &Case, in_small_reads: bool) -> Outcome {
    check_reference(case, in_small_reads)?;
    let outcome = check_png_crate(case, in_small_reads);
    statistics::observe(&case.bytes, PNG_CRATE.with_borrow_mut(|png| png.decoder.has_pixels.take()) == Some(true));
    outcome
}

fn check_reference(case: &Case, in_small_reads: bool) -> Outcome {
    if let Some(misread) = with_usual_reader(case.edition, |reader| misreading(case, reader)) {
        return Err(Fault::new(&format!("the codec misreads a case of {}", case.rule), &case.bytes, misread));
    }
    let ours = REFERENCE.with_borrow_mut(|reference| reference.examine(case, in_small_reads));
    if ours.verdict != Verdict::Pass {
        let cause = format!("the reference: {} on {}", ours.symptom, case.rule);
        return Err(Fault::new(&cause, &case.bytes, format!("expected {}, got {}", ours.expected, ours.actual)));
    }
    Ok(())
}

fn check_png_crate(case: &Case, in_small_reads: bool) -> Outcome {
    if known::panics_the_png_crate(&case.bytes) {
        return Ok(());
    }
    let theirs = PNG_CRATE.with_borrow_mut(|png| png.examine(case, in_small_reads));
    if theirs.verdict != Verdict::Fail {
        return Ok(());
    }
    known::excuse(&case.bytes, theirs.symptom, theirs.refusal.as_ref().unwrap_or(&theirs.actual))
}

/// What the encoders write decodes to the same pixels and chunk values.
pub fn roundtrip(input: &[u8]) -> Outcome {
    let (choice, recipe) = recipe(input);
    let edition = if choice % 8 == 7 { Edition::Draft6 } else { Edition::Third };
    let recipe = Recipe { frames: Vec::new(), ..recipe };
    let case = recipe.case(edition);
    let plan = recipe.plan(edition);
    let read = |file: &[u8]| with_usual_reader(edition, |reader| reader.read(file)).expect("a slice can be read");
    let first = read(&case.bytes);
    let written = match (&first.chunks[..], &first.draft_chunks[..]) {
        ([Chunk::Header(header), chunks @ ..], _) => {
            // Unfiltered scanlines without their filter types are the rows that the encoder takes.
            let data = plan.clone().interlaced(false).filters(&[0]).data();
            let rows: Vec<_> = data.chunks(data.len() / recipe.height).flat_map(|row| &row[1..]).copied().collect();
            let mut encoder = chunks.iter().cloned().fold(Encoder::new(*header), Encoder::chunk);
            if let Some(&filter) = FilterType::ALL.get(usize::from(choice % 8)) {
                encoder = encoder.filter(filter);
            }
            encoder.encode(&rows)
        }
        (_, [draft6::Chunk::Header(header), chunks @ ..]) => draft6::encode(*header, chunks, &plan.picture.samples),
        _ => return Err(Fault::new("a valid file has no header", &case.bytes, "")),
    };
    let file =
        written.map_err(|error| Fault::new("the encoder refuses a valid image", &case.bytes, error.to_string()))?;
    let second = read(&file);
    let same_pixels = second.image.as_ref() == Some(&case.expectation.image);
    require(same_pixels, "the pixels change in a round trip", &file, String::new)?;
    let same_chunks =
        first.chunks.len() == second.chunks.len() && first.chunks.iter().all(|chunk| second.chunks.contains(chunk));
    require(same_chunks && first.draft_chunks == second.draft_chunks, "a chunk changes in a round trip", &file, || {
        format!("{:?}", second.chunks)
    })
}
