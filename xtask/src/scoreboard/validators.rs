//! pngcheck and our own `check`, both run as validators.

use super::{certifier::Certifier, record::Record};
use crate::peers::probe;
use anyhow::Result;
use pngcert::CaseResult;
use pngcert_core::verdict::Symptom;
use pngcert_support::text::shell_word;
use serde_json::{Value, json};
use std::path::Path;

const THEIRS: &str = "pngcheck";
const OURS: &str = "pngcert-check";

pub fn run(certifier: &Certifier) -> Result<()> {
    let Some(version) = pngcheck_version() else {
        println!("pngcheck is missing: apt-get install pngcheck");
        return Ok(());
    };
    let ours = format!("{} check {{input}}", shell_word(&certifier.binary.to_string_lossy()));
    for (id, command, name) in
        [(THEIRS, "pngcheck -q {input}", &*format!("pngcheck {version}")), (OURS, &ours, "pngcert check")]
    {
        certifier.run(id, &["--validator", command, "--name", name].map(String::from))?;
        println!("     {name}: {}", Record::read(certifier.root, id)?.report.summary);
    }
    Ok(())
}

/// The version with its date, which says what it can know of.
fn pngcheck_version() -> Option<String> {
    Some(probe("pngcheck", &["-h"])?.split_once("version ")?.1.split_once(',')?.0.into())
}

/// `None` unless both have been run.
pub fn values(root: &Path) -> Result<Option<Value>> {
    let both = Record::read_if_kept(root, THEIRS)?.zip(Record::read_if_kept(root, OURS)?);
    Ok(both.map(|(theirs, ours)| json!({ "validators": [validator(&theirs), validator(&ours)] })))
}

fn validator(record: &Record) -> Value {
    let faults = record.faults();
    let section = |symptom: Symptom| {
        let row = |reason: &str, cases: &[&CaseResult]| {
            let mut cases: Vec<_> = cases.iter().filter(|case| case.symptom == symptom).collect();
            cases.sort_by_key(|case| &case.rule);
            let rules: Vec<_> = cases
                .chunk_by(|one, other| one.rule == other.rule)
                .map(|run| json!({ "id": run[0].rule, "count": run.len() }))
                .collect();
            let smallest = &cases.iter().min_by_key(|case| case.bytes)?.id;
            Some(json!({ "what": reason, "count": cases.len(), "rules": rules, "case": smallest }))
        };
        let count = record.failures().filter(|case| case.symptom == symptom).count();
        let rows: Vec<_> = faults.iter().filter_map(|fault| row(fault.reason, &fault.cases)).collect();
        json!({ "count": count, "rows": rows })
    };
    let deaths = record.failures().filter(|case| matches!(case.symptom, Symptom::Crash | Symptom::Hang));
    json!({
        "name": record.report.decoder.name,
        "summary": record.report.summary,
        "misses": section(Symptom::Miss),
        "alarms": section(Symptom::FalseAlarm),
        "deaths": deaths.count(),
    })
}
