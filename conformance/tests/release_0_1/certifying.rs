//! A decoder under test, its answers, and the report on it.

use pngcert::{
    Answer, CaseResult, Claims, Decoder, Edition, Error, Frame, Image, Meta, Outcome, Placement, Report, Request, Run,
    Summary, Verdict,
};
use pngcert_codec::Reader;
use serde::{Serialize, de::DeserializeOwned};
use std::{
    collections::BTreeSet,
    fmt::{Debug, Display},
    marker::PhantomData,
    path::PathBuf,
    time::Duration,
};

implements!(Answer => [Clone, Debug, From<Outcome>]);
implements!(Frame => [Clone, Debug]);
implements!(Outcome => [Clone, Debug, Eq]);
implements!(Request => [Copy, Debug, Default, Eq]);
implements!(Claims => [Clone, Debug, Eq, Serialize, DeserializeOwned]);
implements!(Meta => [Clone, Debug, Display, Eq, Serialize, DeserializeOwned]);
implements!(Placement => [Copy, Debug, Eq, Serialize, DeserializeOwned]);
implements!(Verdict => [Copy, Debug, Ord, Serialize, DeserializeOwned]);
implements!(Summary => [Copy, Debug, Default, Display, Eq, Serialize, DeserializeOwned]);
implements!(CaseResult => [Clone, Debug, PartialEq, Serialize, DeserializeOwned]);
implements!(Report => [Clone, Debug, Display, PartialEq, Serialize, DeserializeOwned]);
implements!(Error => [std::error::Error]);

fields! {
    Answer {
        outcome: Outcome, image: Option<Image>, frames: Vec<Frame>, plays: Option<u32>, meta: Vec<Meta>,
        warnings: Vec<String>, ..
    }
}
fields!(Frame { image: Image, placement: Option<Placement>, delay: Option<[u32; 2]>, .. });
fields!(Placement { x: u32, y: u32, dispose: u8, blend: u8, .. });
fields!(Request { meta: bool, timing: bool, subframes: bool, feed: Option<usize>, .. });
fields!(Claims { name: String, supports: BTreeSet<String>, .. });
fields!(Summary { pass: usize, fail: usize, advisory: usize, skip: usize, known: usize, not_run: usize, .. });
fields!(CaseResult { id: String, rule: String, verdict: Verdict, known: bool, expected: String, actual: String, .. });
fields! {
    Report {
        decoder: Claims, stopped: Option<String>, summary: Summary, unexpected_passes: Vec<String>,
        cases: Vec<CaseResult>, ..
    }
}

const _: fn(&str, &[&str]) -> Claims = Claims::new;
const _: fn(Image) -> Answer = Answer::image;
const _: fn(Image) -> Frame = Frame::new;
const _: fn(u32, u32, u8, u8) -> Placement = Placement::new;
const _: [fn(String) -> Outcome; 4] = [Outcome::Error, Outcome::Limit, Outcome::Crash, Outcome::Hang];
const _: fn(&str) -> Meta = Meta::new;
const _: fn(Meta, &str, &str) -> Meta = Meta::string;
const _: fn(Meta, &[u8]) -> Meta = Meta::bytes;
const _: fn(Run, Edition) -> Run = Run::edition;
const _: fn(Run, &str) -> Run = Run::filter;
const _: fn(Run, usize) -> Run = Run::jobs;
const _: fn(Run, Duration) -> Run = Run::timeout;
const _: [fn(Run, bool) -> Run; 2] = [Run::strict, Run::bless];
const _: fn(Run, PathBuf) -> Run = Run::baseline;
const _: fn(&Run) -> Result<Report, Error> = Run::run;
const _: fn(&Report) -> bool = Report::is_success;
const _: fn(&mut Mine) -> &mut dyn Decoder = |decoder| decoder;
const _: fn(Run) -> Box<dyn Send + Sync + Unpin> = |run| Box::new(run);

/// It decodes all but 16-bit images. The pointer keeps it from being `Send` or `Sync`, which a decoder needn't be.
struct Mine(PhantomData<*const ()>);

impl Decoder for Mine {
    fn claims(&self) -> Claims {
        Claims::new("mine 1.0", &["tRNS"])
    }

    fn decode(&mut self, file: &[u8], _: &Request) -> Answer {
        match Reader::new(Edition::Third).decode(file).unwrap().image {
            Some(image) if image.depth() == 8 => Answer::image(image),
            _ => Answer::error("too deep"),
        }
    }
}

fn run() -> Run {
    let run = Run::new(|| Mine(PhantomData)).edition(Edition::Third).filter("basic/rgb8").filter("basic/rgb16");
    run.jobs(1).timeout(Duration::from_secs(600)).strict(true)
}

#[test]
fn a_run_reports_each_case() -> Result<(), Error> {
    let report = run().run()?;
    assert!(!report.is_success() && report.stopped.is_none());
    assert_eq!(report.decoder, Claims::new("mine 1.0", &["tRNS"]));
    assert_eq!((report.summary.pass, report.summary.fail), (1, 1));
    let failure = report.cases.iter().find(|case| case.verdict == Verdict::Fail).unwrap();
    assert_eq!((&*failure.id, &*failure.rule, failure.known), ("basic/rgb16", "image.formats", false));
    assert!(failure.actual.contains("too deep") && !failure.expected.is_empty());
    assert!(report.to_string().contains("basic/rgb16"));
    assert_eq!(serde_json::from_value::<Report>(serde_json::to_value(&report).unwrap()).unwrap(), report);
    Ok(())
}

#[test]
fn a_baseline_is_blessed_and_then_accepted() -> Result<(), Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("baseline.txt");
    assert!(run().baseline(path.as_path()).run().unwrap_err().to_string().contains("baseline.txt"));
    run().baseline(&path).bless(true).run()?;
    let report = run().baseline(path).run()?;
    assert!(report.is_success() && report.unexpected_passes.is_empty());
    assert_eq!(report.summary.known, 1);
    Ok(())
}

#[test]
fn answers_and_values_are_built_from_their_parts() {
    assert_eq!(Answer::error(7).outcome, Outcome::Error("7".into()));
    assert_eq!(Answer::limit("wide").outcome, Outcome::Limit("wide".into()));
    assert!(Answer::from(Outcome::Ok).image.is_none());
    let placement = Placement::new(1, 2, 0, 1);
    assert_eq!((placement.x, placement.y, placement.dispose, placement.blend), (1, 2, 0, 1));
    let meta = Meta::new("sPLT").value("depth", 8).numbers("list", &[1, 2]).string("name", "a").bytes(b"b");
    assert_eq!(meta.to_string(), "sPLT depth=8 list=1,2 name=61 bytes=1 \"b\"");
}

#[test]
fn verdicts_go_from_best_to_worst() {
    let verdicts = [Verdict::Pass, Verdict::Skip, Verdict::Advisory, Verdict::Fail];
    assert!(verdicts.is_sorted());
    assert_eq!(serde_json::to_string(&verdicts).unwrap(), r#"["pass","skip","advisory","fail"]"#);
}

#[test]
fn claims_and_values_keep_their_json() {
    let claims = r#"{"name":"mine","supports":["meta","own-word","tRNS"],"validator":false}"#;
    assert_eq!(serde_json::from_str::<Claims>(claims).unwrap(), Claims::new("mine", &["tRNS", "meta", "own-word"]));
    let meta = r#"{"kind":"text","values":{"keyword":"61"},"bytes":[98]}"#;
    assert_eq!(serde_json::from_str::<Meta>(meta).unwrap(), Meta::new("text").string("keyword", "a").bytes(b"b"));
}
