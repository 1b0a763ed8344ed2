//! The targets whose input is a recipe for a file.

use crate::{
    fault::{Fault, Outcome, require},
    known,
    readers::{read, with_reader},
    statistics,
};
use arbitrary::Unstructured;
use pngcert::{
    Claims, Decoder, Edition, Verdict,
    internal::{Case, PngCrate, Recipe, Reference, examine, misreading},
};
use pngcert_codec::{Encoder, FilterType, chunks::Chunk, draft6};
use std::cell::RefCell;

thread_local! {
    static REFERENCE: RefCell<Reference> = RefCell::new(Reference::new(Edition::Third));
}

/// The first two bytes are the target's own to use.
fn recipe(input: &[u8]) -> (u16, Recipe) {
    let mut bytes = Unstructured::new(input);
    let choice: u16 = bytes.arbitrary().unwrap_or(0);
    (choice, bytes.arbitrary().expect("any bytes make a recipe"))
}

/// The case that `valid` or `broken` makes of an input.
pub fn case(input: &[u8], is_broken: bool) -> Case {
    let (choice, recipe) = recipe(input);
    let recipe = if is_broken { recipe.broken(choice.into()) } else { recipe };
    recipe.case(Edition::Third)
}

pub fn valid(input: &[u8]) -> Outcome {
    check(&case(input, false), input.first().is_some_and(|choice| choice % 8 == 7))
}

pub fn broken(input: &[u8]) -> Outcome {
    check(&case(input, true), false)
}

/// Small reads cost ten times as much, so only some cases get them.
fn check(case: &Case, in_small_reads: bool) -> Outcome {
    statistics::observe(&case.bytes);
    if let Some(misread) = with_reader(case.edition, |reader| misreading(case, reader)) {
        return Err(Fault::new(&format!("the codec misreads a case of {}", case.rule), &case.bytes, misread));
    }
    let judge = |decoder: &mut dyn Decoder| {
        let mut claims: Claims = decoder.claims();
        claims.supports.retain(|claim| in_small_reads || claim != "feed");
        examine(case, decoder, &claims)
    };
    let ours = REFERENCE.with_borrow_mut(|reference| judge(reference));
    if ours.verdict != Verdict::Pass {
        let cause = format!("the reference: {} on {}", ours.symptom, case.rule);
        return Err(Fault::new(&cause, &case.bytes, format!("expected {}, got {}", ours.expected, ours.actual)));
    }
    if known::panics_the_png_crate(&case.bytes) {
        return Ok(());
    }
    let theirs = judge(&mut PngCrate);
    if theirs.verdict == Verdict::Fail {
        known::excuse(&case.bytes, theirs.symptom, theirs.refusal.as_ref().unwrap_or(&theirs.actual))
    } else {
        Ok(())
    }
}

/// What the encoders write decodes to the same pixels and chunk values.
pub fn roundtrip(input: &[u8]) -> Outcome {
    let (choice, recipe) = recipe(input);
    let edition = if choice % 8 == 7 { Edition::Draft6 } else { Edition::Third };
    let recipe = Recipe { frames: Vec::new(), ..recipe };
    let case = recipe.case(edition);
    let plan = recipe.plan(edition);
    let first = read(edition, &case.bytes);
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
    let second = read(edition, &file);
    let same_pixels = second.image.as_ref() == Some(&case.expectation.image);
    require(same_pixels, "the pixels change in a round trip", &file, String::new)?;
    let same_chunks =
        first.chunks.len() == second.chunks.len() && first.chunks.iter().all(|chunk| second.chunks.contains(chunk));
    require(same_chunks && first.draft_chunks == second.draft_chunks, "a chunk changes in a round trip", &file, || {
        format!("{:?}", second.chunks)
    })
}
