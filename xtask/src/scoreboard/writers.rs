//! What the page of a role that writes files shows.

use super::{
    board::{fault, harms},
    caveats::Cases,
    record::Record,
};
use crate::peers::Peer;
use anyhow::Result;
use pngcert::{CaseResult, Harm};
use pngcert_core::verdict::Symptom;
use serde_json::{Value, json};
use std::path::Path;

/// `None` if none of these programs has been run.
pub fn values(root: &Path, peers: &[Peer], cases: &Cases) -> Result<Option<Value>> {
    let mut programs = Vec::new();
    let mut missing = Vec::new();
    for peer in peers {
        let Some(record) = Record::read_if_kept(root, peer.id)? else {
            missing.push(peer.id);
            continue;
        };
        let summary = record.report.summary;
        programs.push(json!({
            "id": peer.id,
            "name": record.report.decoder.name,
            "command": peer.command(),
            "claims": record.report.decoder.supports,
            "summary": summary,
            "edited_passes": summary.pass - summary.unchanged,
            "unchanged": summary.unchanged,
            "spoils_an_image": record.failures().any(spoils_an_image),
            "faults": record.faults().iter().filter_map(|found| fault(&record, found, cases)).collect::<Vec<_>>(),
        }));
    }
    Ok((!programs.is_empty()).then(|| json!({ "programs": programs, "missing": missing, "harms": harms(&programs) })))
}

/// A refusal has the same harm as a wrong image, but leaves the user's picture as it was.
fn spoils_an_image(case: &CaseResult) -> bool {
    case.harm == Some(Harm::WrongImage) && case.symptom != Symptom::Refused
}
