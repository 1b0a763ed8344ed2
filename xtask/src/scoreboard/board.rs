//! What the pages show of the programs in one role.

use super::{
    caveats::Cases,
    record::{Fault, Record},
};
use crate::peers::Peer;
use anyhow::Result;
use pngcert::{CaseResult, Harm};
use pngcert_core::verdict::Symptom;
use pngcert_runner::results::{Summary, Topic};
use serde_json::{Value, json};
use std::path::Path;

/// Every anchor that a reason starts with is one of the Third Edition's.
const SPECIFICATION: &str = "https://www.w3.org/TR/2025/REC-png-3-20250624/";

/// `None` if none of these programs has been run.
pub fn values(root: &Path, peers: &[Peer], cases: &Cases) -> Result<Option<Value>> {
    let mut programs = Vec::new();
    let mut missing = Vec::new();
    for peer in peers {
        match Record::read_if_kept(root, peer.id)? {
            Some(record) => programs.push(program(peer, &record, cases)),
            None => missing.push(peer.id),
        }
    }
    let columns = Topic::ALL.map(|(_, heading)| heading);
    let values = json!({ "programs": programs, "missing": missing, "columns": columns, "harms": harms(&programs) });
    Ok((!programs.is_empty()).then_some(values))
}

/// Each harm that any of these programs does, worst first, with the number of those whose worst it is.
fn harms(programs: &[Value]) -> Vec<Value> {
    let faults = |program: &Value| program["faults"].as_array().cloned().unwrap_or_default();
    let describe = |harm: &Harm| {
        let doing = programs.iter().filter(|it| faults(it).iter().any(|fault| fault["harm"] == harm.word())).count();
        let at_worst = programs.iter().filter(|it| it["faults"][0]["harm"] == harm.word()).count();
        (doing > 0).then(|| json!({ "word": harm, "meaning": harm.meaning(), "programs": doing, "worst": at_worst }))
    };
    Harm::ALL.iter().filter_map(describe).collect()
}

fn program(peer: &Peer, record: &Record, cases: &Cases) -> Value {
    let report = &record.report;
    json!({
        "id": peer.id,
        "name": report.decoder.name,
        "command": peer.command(),
        "claims": report.decoder.supports,
        "summary": report.summary,
        "edited_passes": report.summary.pass - report.summary.unchanged,
        "unchanged": report.summary.unchanged,
        "spoils_an_image": record.failures().any(spoils_an_image),
        "cells": Topic::ALL.map(|(topic, _)| cell(record, topic)),
        "faults": record.faults().iter().filter_map(|found| fault(record, found, cases)).collect::<Vec<_>>(),
    })
}

/// A refusal has the same harm as a wrong image, but leaves the user's picture as it was.
fn spoils_an_image(case: &CaseResult) -> bool {
    case.harm == Some(Harm::WrongImage) && case.symptom != Symptom::Refused
}

fn cell(record: &Record, topic: Topic) -> Value {
    let cases = || record.report.cases.iter().filter(|case| Topic::of(case) == topic);
    let Summary { pass, skip, advisory, fail, .. } = Summary::of(cases());
    let state = if fail > 0 {
        "fail"
    } else if 2 * skip > cases().count() {
        "skip"
    } else {
        "pass"
    };
    json!({ "state": state, "pass": pass, "fail": fail, "advisory": advisory, "skip": skip })
}

fn fault(record: &Record, fault: &Fault, cases: &Cases) -> Option<Value> {
    let worst = fault.cases.iter().filter(|case| case.harm == fault.harm());
    let smallest = worst.min_by_key(|case| case.bytes)?;
    let cited = fault.reason.split_once(": ").filter(|(anchor, _)| anchor.starts_with('#'));
    Some(json!({
        "harm": fault.harm(),
        "is_refusal": fault.cases.iter().all(|case| case.symptom == Symptom::Refused),
        "caveats": cases.caveats(record, fault).iter().map(|caveat| caveat.word()).collect::<Vec<_>>(),
        "rule": smallest.rule,
        "case": smallest.id,
        "bytes": smallest.bytes,
        "count": fault.cases.len(),
        "clause": cited.map(|(anchor, _)| json!({ "anchor": anchor, "url": format!("{SPECIFICATION}{anchor}") })),
        "what": cited.map_or(fault.reason, |(_, what)| what),
    }))
}
