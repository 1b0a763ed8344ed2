//! An encoder and an editor under test, and the faults of a report.

use crate::STORED;
use pngcert::{Claims, Editor, Encoder, Error, Fault, Harm, Image, Meta, Outcome, Run, Source, Timing, Written};
use std::{marker::PhantomData, time::Duration};

const _: fn(&mut UpsideDown) -> &mut dyn Encoder = |encoder| encoder;
const _: fn(&mut Copier) -> &mut dyn Editor = |editor| editor;
const _: fn(&Source) -> (&Vec<Vec<u16>>, &Vec<Meta>) = |source| (&source.images, &source.meta);
const _: fn(Source) -> Option<Timing> = |source| source.timing;
const _: fn(Timing) -> (u32, Vec<[u16; 2]>) = |timing| (timing.plays, timing.delays);

/// The pointer keeps it from being `Send` or `Sync`, which a program under test needn't be.
struct UpsideDown(PhantomData<*const ()>);

impl Encoder for UpsideDown {
    fn claims(&self) -> Claims {
        Claims::new("flipped", &[])
    }

    fn encode(&mut self, source: &Source) -> Written {
        if (source.channels, source.max, source.depth()) != (4usize, 255u16, Some(8u8)) {
            return Written::error("only 8-bit RGBA");
        }
        let flipped = source.bytes(0).chunks(source.width as usize * 4).rev().flatten().copied().collect();
        Written::file(Image::new(source.width, source.height, 8, flipped).unwrap().to_png())
    }
}

struct Copier(PhantomData<*const ()>);

impl Editor for Copier {
    fn claims(&self) -> Claims {
        Claims::new("copier", &["tRNS"])
    }

    fn edit(&mut self, file: &[u8]) -> Written {
        Written::file(file.to_vec())
    }
}

fn upside_down() -> Run {
    Run::encoder(|| UpsideDown(PhantomData)).filter("encode/basic/rgba8").timeout(Duration::from_secs(600))
}

#[test]
fn an_encoder_that_spoils_the_image_has_a_fault() -> Result<(), Error> {
    let report = upside_down().run()?;
    assert!(!report.is_success());
    assert_eq!(report.cases[0].harm, Some(Harm::WrongImage));
    let [Fault { harm, summary, smallest, valid, rule, known, passing, cases, .. }] = &report.faults[..] else {
        panic!("not one fault: {report}")
    };
    assert_eq!((*harm, *valid, *known, *passing), (Harm::WrongImage, true, false, 0usize));
    assert_eq!((smallest, rule), (&report.cases[0].id, &report.cases[0].rule));
    assert_eq!(cases[..], ["encode/basic/rgba8".to_string()]);
    assert!(!summary.is_empty());
    Ok(())
}

#[test]
fn the_stored_baseline_still_excuses_that_fault() -> Result<(), Error> {
    let report = upside_down().baseline(format!("{STORED}/encoder-baseline.txt")).run()?;
    assert!(report.is_success() && report.summary.known == 1, "{report}");
    Ok(())
}

#[test]
fn an_editor_that_changes_nothing_breaks_no_rule() -> Result<(), Error> {
    let report = Run::editor(|| Copier(PhantomData)).filter("edit/unknown/").timeout(Duration::from_secs(600)).run()?;
    assert!(report.is_success() && report.faults.is_empty() && !report.cases.is_empty(), "{report}");
    Ok(())
}

#[test]
fn what_was_written_is_built_from_its_parts() {
    let Written { outcome, file, warnings, .. } = Written::file(vec![1]).clone();
    assert_eq!((outcome, file, warnings), (Outcome::Ok, vec![1u8], Vec::<String>::new()));
    assert_eq!(Written::error(7).outcome, Outcome::Error("7".into()));
    assert_eq!(Written::limit("wide").outcome, Outcome::Limit("wide".into()));
    assert!(Written::from(Outcome::Ok).file.is_empty());
}

#[test]
fn harms_go_from_worst_to_least() {
    use Harm::*;
    let harms = [Crash, WrongImage, InvalidOutput, WrongMetadata, NoRecovery, AcceptsInvalid, UncheckedValue];
    assert!(harms.is_sorted() && harms.iter().all(|harm| Harm::ALL.contains(harm) && !harm.meaning().is_empty()));
    let words = "crash wrong-image invalid-output wrong-metadata no-recovery accepts-invalid unchecked-value";
    assert_eq!(harms.map(Harm::word).join(" "), words);
}
