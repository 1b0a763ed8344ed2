//! What the scoreboard's two pages show.

use super::{
    caveats::Cases,
    record::{Fault, Record},
};
use crate::peers::{DECODERS, Peer};
use anyhow::Result;
use pngcert::{Harm, Verdict};
use pngcert_core::verdict::Symptom;
use pngcert_runner::results::Topic;
use serde_json::{Value, json};
use std::path::Path;

/// Every anchor that a reason starts with is one of the Third Edition's.
const SPECIFICATION: &str = "https://www.w3.org/TR/2025/REC-png-3-20250624/";

/// `None` if no decoder has been run.
pub fn values(root: &Path, cases: &Cases) -> Result<Option<Value>> {
    let mut decoders = Vec::new();
    let mut missing = Vec::new();
    for peer in DECODERS {
        match Record::read_if_kept(root, peer.id)? {
            Some(record) => decoders.push(decoder(peer, &record, cases)),
            None => missing.push(peer.id),
        }
    }
    let columns = Topic::ALL.map(|(_, heading)| heading);
    let values = json!({ "decoders": decoders, "missing": missing, "columns": columns, "harms": harms(&decoders) });
    Ok((!decoders.is_empty()).then_some(values))
}

/// Each harm that any of these programs does, worst first, with the number of those whose worst it is.
pub fn harms(programs: &[Value]) -> Vec<Value> {
    let faults = |program: &Value| program["faults"].as_array().cloned().unwrap_or_default();
    let describe = |harm: &Harm| {
        let doing = programs.iter().filter(|it| faults(it).iter().any(|fault| fault["harm"] == harm.word())).count();
        let at_worst = programs.iter().filter(|it| it["faults"][0]["harm"] == harm.word()).count();
        (doing > 0).then(|| json!({ "word": harm, "meaning": harm.meaning(), "programs": doing, "worst": at_worst }))
    };
    Harm::ALL.iter().filter_map(describe).collect()
}

fn decoder(peer: &Peer, record: &Record, cases: &Cases) -> Value {
    let report = &record.report;
    json!({
        "id": peer.id,
        "name": report.decoder.name,
        "claims": report.decoder.supports,
        "summary": report.summary,
        "cells": Topic::ALL.map(|(topic, _)| cell(record, topic)),
        "faults": record.faults().iter().filter_map(|found| fault(record, found, cases)).collect::<Vec<_>>(),
    })
}

fn cell(record: &Record, topic: Topic) -> Value {
    let cases = || record.report.cases.iter().filter(|case| Topic::of(case) == topic);
    let count = |verdict| cases().filter(|case| case.verdict == verdict).count();
    let [pass, skip, advisory, fail] = [Verdict::Pass, Verdict::Skip, Verdict::Advisory, Verdict::Fail].map(count);
    let state = if fail > 0 {
        "fail"
    } else if 2 * skip > cases().count() {
        "skip"
    } else {
        "pass"
    };
    json!({ "state": state, "pass": pass, "fail": fail, "advisory": advisory, "skip": skip })
}

pub fn fault(record: &Record, fault: &Fault, cases: &Cases) -> Option<Value> {
    let worst: Vec<_> = fault.cases.iter().copied().filter(|case| case.harm == fault.harm()).collect();
    let smallest = record.smallest(&worst)?;
    let cited = fault.reason.split_once(": ").filter(|(anchor, _)| anchor.starts_with('#'));
    Some(json!({
        "harm": fault.harm(),
        "is_refusal": fault.cases.iter().all(|case| case.symptom == Symptom::Refused),
        "caveats": cases.caveats(record, fault).iter().map(|caveat| caveat.word()).collect::<Vec<_>>(),
        "rule": smallest.rule,
        "case": smallest.id,
        "bytes": record.field(smallest, "bytes"),
        "count": fault.cases.len(),
        "clause": cited.map(|(anchor, _)| json!({ "anchor": anchor, "url": format!("{SPECIFICATION}{anchor}") })),
        "what": cited.map_or(fault.reason, |(_, what)| what),
    }))
}
