//! The record of a campaign's work.

use super::Find;
use crate::results::{AtExit, VERSION};
use pngcert_codec::Edition;
use pngcert_core::case::Shard;
use pngcert_protocol::RoleName;
use pngcert_support::{Error, files};
use serde::{Deserialize, Serialize};
use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
    path::Path,
};

pub(super) const TALLY: &str = "campaign.json";
const FORMAT: u32 = 1;

pub(super) fn unrecorded_version() -> String {
    "0.1.0".into()
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    format: u32,
    /// The version that ran the campaign. The first releases didn't record it.
    #[serde(default = "unrecorded_version")]
    pub pngcert: String,
    /// The role whose cases were run.
    #[serde(default)]
    role: RoleName,
    /// The name of the program under test, whatever its role.
    pub decoder: String,
    edition: String,
    /// One, unless this tally was merged from several.
    pub(super) runs: Vec<Part>,
    pub cases: u64,
    #[serde(default)]
    pub skipped: u64,
    /// Whether the program took no case, and refuses its role's basic cases too.
    #[serde(default)]
    pub refuses_everything: bool,
    #[serde(default, skip_serializing_if = "AtExit::is_clean")]
    pub at_exit: AtExit,
    /// How many cases showed each find.
    pub hits: BTreeMap<String, u64>,
    /// Why the campaign ended early, if it did.
    pub stopped: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Part {
    pub seed: u64,
    pub shard: Option<Shard>,
}

impl Part {
    /// Whether the two are sure to have run different cases.
    fn is_apart_from(&self, other: &Self) -> bool {
        let are_other_shards =
            |(ours, theirs): (Shard, Shard)| ours.count == theirs.count && ours.index != theirs.index;
        self.seed != other.seed || self.shard.zip(other.shard).is_some_and(are_other_shards)
    }
}

impl Tally {
    pub(super) fn new(role: RoleName, decoder: &str, edition: Edition, seed: u64, shard: Option<Shard>) -> Self {
        Self {
            format: FORMAT,
            pngcert: VERSION.into(),
            role,
            decoder: decoder.into(),
            edition: edition.to_string(),
            runs: vec![Part { seed, shard }],
            ..Self::default()
        }
    }

    /// "seed 7", or "seeds 7, 8".
    pub fn seeds(&self) -> String {
        let seeds = BTreeSet::from_iter(self.runs.iter().map(|run| run.seed));
        let list: Vec<_> = seeds.iter().map(u64::to_string).collect();
        format!("seed{} {}", if list.len() == 1 { "" } else { "s" }, list.join(", "))
    }

    /// By harm, and then by how many cases showed each. Advisories come last.
    pub(super) fn put_worst_first<E>(&self, finds: &mut [Find<E>]) {
        let hits = |find: &Find<E>| self.hits.get(&find.name).copied();
        finds.sort_by_key(|it| (it.story.harm.is_none(), it.story.harm, Reverse(hits(it)), it.name.clone()));
    }

    pub(super) fn read(folder: &Path) -> Result<Option<Self>, Error> {
        let path = folder.join(TALLY);
        path.exists().then(|| files::read_json(&path, "campaign's tally", FORMAT)).transpose()
    }

    /// An earlier campaign's tally would pass for that of one that is interrupted. Its finds stay, to be replayed.
    pub(super) fn forget(folder: &Path) -> Result<(), Error> {
        let path = folder.join(TALLY);
        let earlier =
            Self::read(folder).map_err(|error| Error::new(format_args!("{error}; move it out of the way")))?;
        if earlier.is_some() {
            std::fs::remove_file(&path).map_err(Error::io("remove", &path))?;
        }
        Ok(())
    }

    pub(super) fn join(&mut self, part: Self) -> Result<(), String> {
        if (&part.decoder, &part.edition) != (&self.decoder, &self.edition) {
            let [theirs, ours] =
                [&part, self].map(|tally| format!("{} under edition {}", tally.decoder, tally.edition));
            return Err(format!("is of {theirs}, not of {ours}"));
        }
        if part.role != self.role {
            return Err(format!("has cases for {}s, not for {}s", part.role, self.role));
        }
        if !part.runs.iter().all(|run| self.runs.iter().all(|other| run.is_apart_from(other))) {
            return Err("repeats cases of an earlier folder; each needs another shard or another seed".into());
        }
        self.runs.extend(part.runs);
        self.cases = self.cases.saturating_add(part.cases);
        self.skipped = self.skipped.saturating_add(part.skipped);
        self.refuses_everything &= part.refuses_everything;
        self.at_exit.join(part.at_exit);
        self.stopped = self.stopped.take().or(part.stopped);
        for (name, hits) in part.hits {
            let total = self.hits.entry(name).or_default();
            *total = total.saturating_add(hits);
        }
        Ok(())
    }

    pub(super) fn save(&self, folder: &Path) -> Result<(), Error> {
        files::write(&folder.join(TALLY), &[&serde_json::to_vec_pretty(self).map_err(Error::new)?, b"\n"])
    }
}
