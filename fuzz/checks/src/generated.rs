//! The targets whose input is a recipe for a file.

use crate::{Fault, Outcome, bytes::with_reader, known, require, statistics};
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

/// The first byte is the target's own to use.
fn recipe(input: &[u8]) -> (u8, Recipe) {
    let mut bytes = Unstructured::new(input);
    (bytes.arbitrary().unwrap_or(0), bytes.arbitrary().expect("any bytes make a recipe"))
}

/// The case that `valid` or `broken` makes of an input.
pub fn case(input: &[u8], is_broken: bool) -> Case {
    let (choice, recipe) = recipe(input);
    if is_broken { recipe.broken(choice.into()) } else { recipe }.case(Edition::Third)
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
    let misread = with_reader(case.edition, |reader| misreading(case, reader));
    require(misread.is_none(), &format!("the codec misreads a case of {}", case.rule), &case.bytes, || {
        misread.clone().unwrap_or_default()
    })?;
    let judge = |decoder: &mut dyn Decoder| {
        let mut claims: Claims = decoder.claims();
        claims.supports.retain(|claim| in_small_reads || claim != "feed");
        examine(case, decoder, &claims)
    };
    let ours = REFERENCE.with_borrow_mut(|reference| judge(reference));
    let details = || format!("expected {}, got {}", ours.expected, ours.actual);
    require(
        ours.verdict == Verdict::Pass,
        &format!("the reference: {} on {}", ours.symptom, case.rule),
        &case.bytes,
        details,
    )?;
    let theirs = judge(&mut PngCrate);
    if theirs.verdict == Verdict::Fail {
        known::excuse(&case.bytes, theirs.symptom.words(), &theirs.actual)
    } else {
        Ok(())
    }
}

/// What the encoders write decodes to the same pixels and chunk values.
pub fn roundtrip(input: &[u8]) -> Outcome {
    let (choice, recipe) = recipe(input);
    let edition = if choice % 8 == 7 { Edition::Draft6 } else { Edition::Third };
    let recipe = Recipe { frames: Vec::new(), ..recipe };
    let (case, plan) = (recipe.case(edition), recipe.plan(edition));
    let read = |file: &[u8]| with_reader(edition, |reader| reader.read(file).expect("a slice can be read"));
    let first = read(&case.bytes);
    let written = match (&first.chunks[..], &first.draft_chunks[..]) {
        ([Chunk::Header(header), chunks @ ..], _) => {
            let data = plan.clone().interlaced(false).filters(&[0]).data();
            let rows: Vec<_> = data.chunks(data.len() / recipe.height).flat_map(|row| &row[1..]).copied().collect();
            let encoder = chunks.iter().cloned().fold(Encoder::new(*header), Encoder::chunk);
            FilterType::ALL
                .get(usize::from(choice % 8))
                .into_iter()
                .fold(encoder, |encoder, &filter| encoder.filter(filter))
                .encode(&rows)
        }
        (_, [draft6::Chunk::Header(header), chunks @ ..]) => draft6::encode(*header, chunks, &plan.picture.samples),
        _ => return require(false, "a valid file has no header", &case.bytes, String::new),
    };
    let file = written.map_err(|error| Fault {
        cause: "the encoder refuses a valid image".into(),
        details: error.to_string(),
        file: case.bytes.to_vec(),
    })?;
    let second = read(&file);
    require(
        second.image.as_ref() == Some(&case.expectation.image),
        "the pixels change in a round trip",
        &file,
        String::new,
    )?;
    let same_chunks =
        first.chunks.len() == second.chunks.len() && first.chunks.iter().all(|chunk| second.chunks.contains(chunk));
    require(same_chunks && first.draft_chunks == second.draft_chunks, "a chunk changes in a round trip", &file, || {
        format!("{:?}", second.chunks)
    })
}
