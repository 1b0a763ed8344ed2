//! `pngcert::fuzz`, as a user's own target would call it.

use crate::programs::{Change, editor, encoder, one_wrong_pixel, repaint, variant};
use arbitrary::{Arbitrary, Unstructured};
use base64::{Engine, engine::general_purpose::STANDARD};
use pngcert::{
    Answer, Decoder, Edition, Editor, Encoder, Image, Verdict, Written,
    fuzz::{Case, EditorCase, EncoderCase, mutate},
};
use pngcert_codec::{Reader, Rule};
use pngcert_forge::Rng;
use pngcert_suite::decoder::Reference;
use std::{collections::BTreeSet, panic::catch_unwind};

fn drawn<C: for<'a> Arbitrary<'a>>(count: u64) -> impl Iterator<Item = C> {
    (0..count).map(|index| {
        let input = Rng::new(&[index]).bytes(index as usize % 300);
        C::arbitrary_take_rest(Unstructured::new(&input)).unwrap()
    })
}

fn cases(count: u64) -> impl Iterator<Item = Case> {
    drawn(count)
}

/// The reference, with its answers changed.
fn bent(change: Change) -> impl Decoder {
    variant(&["tRNS"], change)
}

const ONE_WRONG_SAMPLE: Change = |_, _, answer| repaint(answer, |bytes, _, _| bytes[0] ^= 0x80);

#[test]
fn any_bytes_make_a_case_that_is_what_it_says_and_that_a_sound_decoder_passes() {
    let (mut reference, mut reader) = (Reference::new(Edition::Third), Reader::new(Edition::Third));
    let mut broken_rules = BTreeSet::new();
    for case in cases(600) {
        assert_eq!(reader.check(case.bytes()).unwrap().valid(), Some(case.is_valid()), "{case:?}");
        assert_eq!(case.judge(&mut reference).verdict, Verdict::Pass, "{case:?}");
        if !case.is_valid() {
            broken_rules.insert(case.rule().to_string());
        }
    }
    assert!(broken_rules.len() > 20, "{broken_rules:?}");
}

#[test]
fn a_wrong_sample_a_missed_error_and_a_panic_all_fail() {
    let valid = cases(20).find(Case::is_valid).unwrap();
    assert_eq!(valid.judge(&mut bent(ONE_WRONG_SAMPLE)).verdict, Verdict::Fail);

    let crash = valid.judge(&mut bent(|_, _, _| panic!("out of bounds")));
    assert!(crash.verdict == Verdict::Fail && crash.actual.contains("panic: out of bounds"), "{crash:?}");

    let mut lenient = bent(|_, _, answer| *answer = answer.image.take().map_or_else(one_wrong_pixel, Answer::image));
    let failures: Vec<_> = cases(300).filter(|case| case.judge(&mut lenient).verdict == Verdict::Fail).collect();
    // A valid file has to be refused too if it has a private critical chunk.
    let owes_a_refusal = |case: &Case| !case.is_valid() || case.rule() == Rule::ChunkPrivateCritical.id();
    assert!(!failures.is_empty() && failures.iter().all(owes_a_refusal), "{failures:?}");
}

#[test]
fn a_failed_assertion_has_the_clause_and_the_file() {
    let case = Case::new(&[]);
    case.assert_passes(&mut bent(|_, _, _| {}));
    let panic = catch_unwind(|| case.assert_passes(&mut bent(ONE_WRONG_SAMPLE))).unwrap_err();
    let message = panic.downcast_ref::<String>().unwrap();
    assert!(message.contains("a valid file") && message.contains("#15ConformanceDecoder"), "{message}");
    let inline = message.split("echo ").nth(1).unwrap().split(' ').next().unwrap();
    assert_eq!(STANDARD.decode(inline).unwrap(), case.bytes());
}

/// What an encoder or an editor does to its pixels.
type Slip = fn(&mut [u8]);

fn write(slip: Slip, width: u32, height: u32, depth: u8, mut rgba: Vec<u8>) -> Written {
    slip(&mut rgba);
    Written::file(Image::new(width, height, depth, rgba).unwrap().to_png())
}

fn encoding(slip: Slip) -> impl Encoder {
    encoder(&[], move |source| match (source.channels, source.max) {
        (4, 255) => write(slip, source.width, source.height, 8, source.bytes(0)),
        _ => Written::error("only 8-bit RGBA"),
    })
}

fn editing(slip: Slip) -> impl Editor {
    editor(&["tRNS", "strips"], move |file| match Reader::new(Edition::Third).decode(file).unwrap().image {
        Some(image) => write(slip, image.width(), image.height(), image.depth(), image.bytes().to_vec()),
        None => Written::error("refused"),
    })
}

#[test]
fn a_writer_passes_its_cases_unless_it_changes_a_pixel_or_panics() {
    let slips: [(Slip, bool); 3] =
        [(|_| {}, true), (|rgba| rgba[rgba.len() - 1] ^= 0x80, false), (|_| panic!("overflow"), false)];
    for (slip, is_sound) in slips {
        let encoded = drawn::<EncoderCase>(100).map(|case| case.judge(&mut encoding(slip)));
        let edited = drawn::<EditorCase>(30).map(|case| case.judge(&mut editing(slip)));
        for results in [encoded.collect::<Vec<_>>(), edited.collect()] {
            let count = |verdict| results.iter().filter(|result| result.verdict == verdict).count();
            let (passes, failures) = (count(Verdict::Pass), count(Verdict::Fail));
            assert!(if is_sound { passes >= 5 && failures == 0 } else { failures >= 5 }, "{results:#?}");
        }
    }
}

#[test]
fn a_failed_assertion_on_an_encoder_has_the_picture() {
    let case =
        drawn::<EncoderCase>(100).find(|case| case.judge(&mut encoding(|_| {})).verdict == Verdict::Pass).unwrap();
    let panic = catch_unwind(|| case.assert_passes(&mut encoding(|rgba| rgba[3] ^= 0x80))).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("case.pam") && case.bytes().starts_with(b"P7\n"));
}

#[test]
fn the_mutator_keeps_to_its_buffer_and_leaves_many_files_decodable() {
    let mut reader = Reader::new(Edition::Third);
    let (mut changed, mut decodable) = (0, 0);
    for (seed, case) in (0..).zip(cases(300).filter(|case| case.is_valid() && case.bytes().len() < 2000).take(100)) {
        let mut buffer = case.bytes().to_vec();
        // Every third has less room than its size, as while libFuzzer minimises.
        let most = if seed % 3 == 0 { buffer.len() - 1 } else { 8192 };
        buffer.resize(most.max(buffer.len()), 0);
        let size = mutate(&mut buffer, case.bytes().len(), most, seed, |data, size, most| {
            data[size / 2] ^= 1;
            size.min(most)
        });
        assert!(size <= most);
        let is_changed = &buffer[..size] != case.bytes();
        changed += usize::from(is_changed);
        decodable += usize::from(is_changed && reader.decode(&buffer[..size]).unwrap().image.is_some());
    }
    assert!(changed > 80 && decodable > 30, "{changed} changed, {decodable} of them decodable");
}
