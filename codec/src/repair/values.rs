//! Reads chunks' values one at a time, each in the light of those that were kept.

use super::{
    edits::{Edits, Result, Unrepairable, refuse},
    found::FoundChunk,
};
use crate::{
    ChunkType, Finding, Limit, Rule, Severity,
    chunks::{Chunk, Context, Header, Hold, Kind, Known},
    fields::Fields,
    findings::{At, Findings},
    limits::Budget,
};
use std::collections::HashSet;

/// What reading a chunk gave.
pub(super) enum Parsed {
    Value(Chunk),
    /// The edition defines no fields for this type.
    Opaque,
    /// Its first error.
    Invalid(Finding),
}

pub(super) fn read(chunk: &FoundChunk, known: &mut Known, edits: &mut Edits) -> Result<Parsed> {
    let edition = edits.options.edition;
    let Some(kind) = Kind::of(chunk.kind).filter(|kind| kind.since <= edition) else { return Ok(Parsed::Opaque) };
    let mut findings = Findings::new(edition);
    let mut budget = Budget::new(edits.options.limits);
    let mut value = None;
    // A name counts as taken only if its palette is kept.
    let mut palette_names = HashSet::with_hasher(known.palette_names.hasher().clone());
    if budget.allows(Limit::Buffer, chunk.data.len() as u64) {
        let mut context = Context {
            header: known.header,
            palette_entries: known.palette_entries(),
            palette_names: &mut palette_names,
            budget: &mut budget,
            pool: &mut edits.pool,
            hold: Hold::Start,
            describes_static_image: false,
        };
        let at = At { offset: 0, chunk: Some(chunk.kind) };
        value = (kind.read)(&mut Fields::new(&chunk.data, at, &mut findings, None), &mut context);
    }
    if let Some(limit) = budget.reached {
        return Err(Unrepairable::Limit(limit));
    }
    edits.options.limits.inflated = budget.left.inflated;
    if !palette_names.is_disjoint(&known.palette_names) {
        let at = At { offset: u64::MAX, chunk: Some(chunk.kind) };
        findings.add(Rule::SpltNameUnique, at, || "an earlier sPLT has the same name".into());
    }
    if let Some(error) = findings.into_report(None).first(Severity::Error) {
        return Ok(Parsed::Invalid(error.clone()));
    }
    known.palette_names.extend(palette_names);
    let Some(value) = value else { return Ok(Parsed::Opaque) };
    known.learn(&value);
    Ok(Parsed::Value(value))
}

/// Reads the first IHDR.
pub(super) fn header(chunks: &[FoundChunk], known: &mut Known, edits: &mut Edits) -> Result<Header> {
    let Some(chunk) = chunks.iter().find(|chunk| chunk.kind == ChunkType::IHDR && !chunk.is_unreadable()) else {
        return refuse("the image's size and format are lost: it has no IHDR");
    };
    match read(chunk, known, edits)? {
        Parsed::Value(Chunk::Header(header)) => Ok(header),
        Parsed::Invalid(error) => refuse(format!("IHDR is faulty: {}", error.message)),
        _ => refuse("IHDR can't be read"),
    }
}
