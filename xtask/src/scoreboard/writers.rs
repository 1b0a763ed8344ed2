//! What the page of a role that writes files shows.

use super::{
    board::{fault, harms},
    record::Record,
};
use crate::peers::Peer;
use anyhow::Result;
use serde_json::{Value, json};
use std::path::Path;

/// `None` if none of these programs has been run.
pub fn values(root: &Path, peers: &[Peer]) -> Result<Option<Value>> {
    let mut programs = Vec::new();
    let mut missing = Vec::new();
    for peer in peers {
        let Some(record) = Record::read_if_kept(root, peer.id)? else {
            missing.push(peer.id);
            continue;
        };
        programs.push(json!({
            "id": peer.id,
            "name": record.report.decoder.name,
            "command": peer.command(),
            "claims": record.report.decoder.supports,
            "summary": record.report.summary,
            "faults": record.faults().iter().filter_map(|found| fault(&record, found)).collect::<Vec<_>>(),
        }));
    }
    Ok((!programs.is_empty()).then(|| json!({ "programs": programs, "missing": missing, "harms": harms(&programs) })))
}
