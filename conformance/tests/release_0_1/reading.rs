//! The reader, its findings and its limits.

use crate::writing::HEADER;
use pngcert_codec::{
    ChunkRecord, ChunkType, Decoded, Edition, Encoder, Finding, Frame, Image, Limit, Limits, Reader, Report, Rule,
    Severity,
    chunks::{Chunk, Gamma},
    draft6,
};
use std::{
    fmt::{Debug, Display},
    io,
};

implements!(Reader => []);
implements!(Decoded, Report => [Clone, Debug, Default]);
implements!(ChunkRecord => [Clone, Debug]);
implements!(Finding => [Clone, Debug, Display, Eq]);
implements!(Limits => [Copy, Debug, Default, Eq]);
implements!(Limit => [Copy, Debug, Display, Eq]);

fields! {
    Decoded { report: Report, image: Option<Image>, frames: Vec<Frame>, chunks: Vec<Chunk>, draft_chunks: Vec<draft6::Chunk>, .. }
}
fields!(Report { findings: Vec<Finding>, limit: Option<Limit>, refusal: Option<Finding>, .. });
fields! {
    Finding { rule: Rule, severity: Severity, offset: u64, chunk: Option<ChunkType>, message: String, repeats: u64, .. }
}
fields!(ChunkRecord { offset: u64, chunk: ChunkType, length: u32, fields: Vec<(&'static str, String)>, .. });
fields!(Limits { pixels: u64, inflated: u64, buffer: u64, decoded: u64, reread: u64, .. });

const _: fn(Edition) -> Reader = Reader::new;
const _: fn(Edition, Limits) -> Reader = Reader::with_limits;
const _: fn(&Report) -> Option<bool> = Report::valid;
const _: fn(Limit) -> &'static str = Limit::name;

fn file() -> Vec<u8> {
    Encoder::new(HEADER).chunk(Gamma { value: 45455 }).encode(&[10, 20]).unwrap()
}

/// An input that is nothing but `Read`.
fn input(file: &[u8]) -> Box<dyn io::Read + '_> {
    Box::new(file)
}

#[test]
fn the_four_ways_in_keep_more_or_less() -> io::Result<()> {
    let file = file();
    let mut reader = Reader::new(Edition::Third);
    let report: io::Result<Report> = reader.check(input(&file));
    assert_eq!(report?.valid(), Some(true));

    let mut records = Vec::new();
    let report: io::Result<Report> = reader.inspect(input(&file), |record: &ChunkRecord| records.push(record.clone()));
    assert_eq!(report?.valid(), Some(true));
    assert_eq!((records[0].offset, records[0].chunk, records[0].length), (8, ChunkType(*b"IHDR"), 13));
    assert!(records[0].fields.contains(&("width", "2".into())));

    let decoded: io::Result<Decoded> = reader.decode(input(&file));
    assert_eq!(decoded?.image.map(|image| image.width()), Some(2));
    let read: io::Result<Decoded> = reader.read(input(&file));
    assert_eq!(read?.chunks, [HEADER.into(), Gamma { value: 45455 }.into()]);
    Ok(())
}

#[test]
fn a_fault_is_a_finding() -> io::Result<()> {
    let mut file = file();
    file[29] ^= 1;
    let decoded = Reader::new(Edition::Third).decode(&file[..])?;
    assert_eq!((decoded.image, decoded.report.valid()), (None, Some(false)));
    let finding = &decoded.report.findings[0];
    assert_eq!((finding.rule, finding.severity, finding.repeats), (Rule::ChunkCrc, Severity::Error, 0));
    assert_eq!((finding.offset, finding.chunk), (29, Some(ChunkType(*b"IHDR"))));
    assert!(finding.to_string().contains(&finding.message));
    assert_eq!(decoded.report.refusal.as_ref(), Some(finding));
    Ok(())
}

#[test]
fn a_limit_leaves_validity_open() -> io::Result<()> {
    let mut limits = Limits::default();
    limits.pixels = 1;
    let report = Reader::with_limits(Edition::Third, limits).check(&file()[..])?;
    assert_eq!((report.valid(), report.limit), (None, Some(Limit::Pixels)));
    let all = [Limit::Pixels, Limit::Inflated, Limit::Buffer, Limit::Decoded, Limit::Reread];
    assert_eq!(all.map(Limit::name), ["pixels", "inflated", "buffer", "decoded", "reread"]);
    Ok(())
}
