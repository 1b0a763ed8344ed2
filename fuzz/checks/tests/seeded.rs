//! The fuzz targets' checks on seeded input, and the campaign against planted faults.

use pngcert::{Decoder, Edition, Request};
use pngcert_core::{role::Recipe as RandomCase, verdict::Symptom};
use pngcert_forge::{Feature, Features, Rng};
use pngcert_fuzz_checks::{self as checks, Outcome, known};
use pngcert_planted::{Bug, Planted};
use pngcert_runner::campaign::Campaign;
use pngcert_suite::decoder::{Decoding, PngCrate, cases::random::Recipe, examine, suite::Suite};
use std::collections::{BTreeMap, BTreeSet};

fn on_random_bytes(rounds: u64, check: fn(&[u8]) -> Outcome) {
    // The first seed for each cause.
    let mut faults = BTreeMap::new();
    for seed in 0..rounds {
        if let Err(fault) = check(&Rng::new(&[seed]).bytes(160)) {
            faults.entry(fault.cause).or_insert(format!("seed {seed}: {}", fault.details));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn encoding_then_decoding_changes_nothing() {
    on_random_bytes(2000, checks::roundtrip);
}

#[test]
fn valid_files_decode_to_their_pixels() {
    on_random_bytes(2000, checks::valid);
}

#[test]
fn broken_files_break_their_rule_alone() {
    on_random_bytes(4000, checks::broken);
    let rules: BTreeSet<_> = (0..1000).map(|seed| checks::case(&Rng::new(&[seed]).bytes(160), true).rule).collect();
    assert!(rules.len() > 150, "{}", rules.len());
}

/// Stands in for libFuzzer's mutation.
fn flip_a_bit(data: &mut [u8], size: usize, _: usize) -> usize {
    let rng = Rng::new(&[crc32fast::hash(data).into()]);
    data[rng.below(size.max(1))] ^= 1 << rng.below(8);
    size
}

#[test]
fn mutated_suite_files_upset_nothing() {
    let cases = [Edition::Third, Edition::Draft6]
        .into_iter()
        .flat_map(|edition| Suite::new(edition).cases)
        .filter(|case| case.bytes.len() < 1000);
    let (mut changed, mut decoded, mut reader) = (0, 0, pngcert_codec::Reader::new(Edition::Third));
    for (index, case) in (0..).zip(cases) {
        let (mut buffer, mut size) = ([&case.bytes[..], &[0; 2000]].concat(), case.bytes.len());
        for round in 0..3 {
            size = checks::mutate(&mut buffer, size, 2000, 3 * index + round, flip_a_bit);
            changed += usize::from(buffer[..size] != case.bytes[..]);
            decoded += usize::from(reader.decode(&buffer[..size]).unwrap().image.is_some());
            for check in [checks::codec, checks::differential, checks::repair] {
                check(&buffer[..size])
                    .unwrap_or_else(|fault| panic!("{}, round {round}: {}: {}", case.id, fault.cause, fault.details));
            }
        }
    }
    assert!(changed > 5000 && decoded > changed / 2, "{changed} changed, {decoded} decoded");
}

#[test]
fn the_inflaters_agree() {
    for index in 0..1500 {
        let plan = Recipe::numbered(1, index).plan(Edition::Draft6);
        let mut stream = plan.compress(&plan.data());
        assert_eq!(pngcert_codec::inflate_by_clause(&stream, 1 << 20).0, Some(plan.data()));
        for _ in 0..3 {
            checks::deflate(&stream).unwrap_or_else(|fault| panic!("{index}: {}: {}", fault.cause, fault.details));
            let size = stream.len();
            flip_a_bit(&mut stream, size.min(40), size);
        }
    }
}

#[test]
fn each_known_difference_explains_its_own_case_and_no_other_fault() {
    let suite = Suite::new(Edition::Third);
    for entry in known::PNG_CRATE {
        let case = suite.case(entry.case).unwrap();
        let (symptom, message) = match PngCrate.decode(&case.bytes, &Request::default()).outcome {
            pngcert::Outcome::Error(message) => (Symptom::Refused, message),
            _ => (examine(case, &mut PngCrate, &PngCrate.claims()).symptom, String::new()),
        };
        assert_eq!(known::explanation(&case.bytes, symptom, &message).map(|found| found.reason), Some(entry.reason));
    }
    for (id, symptom) in [
        ("fdat/formats/rgb8", Symptom::WrongFrame),
        ("fdat/formats/rgb8-interlaced", Symptom::Refused),
        ("fdat/split/text-after-fctl", Symptom::Refused),
        ("trns/high-bits/grey8-all", Symptom::WrongPixels),
        ("phys/unit/2", Symptom::IllegalValue),
    ] {
        assert!(known::explanation(&suite.case(id).unwrap().bytes, symptom, "").is_none(), "{id}");
    }
}

#[test]
fn each_planted_fault_is_found_and_shrunk_within_20000_cases() {
    use Feature::*;
    for (&bug, features) in Bug::RARE.iter().zip([
        Features::from([Truecolour, Depth16, OneColumn, OneRow, FirstRowPaeth, Interlaced, Trns]),
        Features::from([SmallWindow, EmptyStoredBlock, SplitInHeader]),
        Features::from([Indexed, ShortPalette, Bkgd, Trns]),
        Features::from([HiddenStaticImage, Interlaced, BlendOver, DisposePrevious]),
    ]) {
        let out = tempfile::tempdir().unwrap();
        let campaign = Campaign::<Decoding>::new(move || Planted::new(&[bug], &[]), out.path().into());
        let (_, finds) = Campaign { cases: Some(20_000), most_finds: 1, ..campaign }.run().unwrap();
        let [find] = &finds[..] else { panic!("{bug:?} was not found") };
        println!("{bug:?}: case {}, {} bytes: {}", find.story.index, find.case.bytes.len(), find.story.features);
        assert!(find.case.bytes.len() < 300 && find.case.features.has_all(features), "{bug:?}");
    }
}
