//! A campaign's folder: its finds, and a tally of the work that found them.

use super::Find;
use crate::{
    Error,
    support::{files, text},
};
use serde::{Deserialize, Serialize};
use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

const TALLY: &str = "campaign.json";
const FORMAT: u32 = 1;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    format: u32,
    pub decoder: String,
    pub seed: u64,
    pub cases: u64,
    /// How many cases showed each find.
    pub hits: BTreeMap<String, u64>,
    /// Why the campaign ended early, if it did.
    pub stopped: Option<String>,
}

impl Tally {
    pub(super) fn new(decoder: &str, seed: u64) -> Self {
        Self { format: FORMAT, decoder: decoder.into(), seed, cases: 0, hits: BTreeMap::new(), stopped: None }
    }

    pub(super) fn save(&self, folder: &Path) -> Result<(), Error> {
        files::write(&folder.join(TALLY), &[&serde_json::to_vec_pretty(self).map_err(Error::new)?, b"\n"])
    }
}

/// The finds in a folder and below it, by name.
pub fn finds(folder: &Path) -> Result<Vec<Find>, Error> {
    let mut finds = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry.map_err(|error| Error::io("read", folder)(error.into()))?.into_path();
        if path.extension().is_some_and(|ending| ending == "json") && !path.ends_with(TALLY) {
            finds.push(Find::read(&path)?);
        }
    }
    Ok(finds)
}

/// Joins the folders of shards into `out`, keeping the smallest file of each find.
pub fn merge(folders: &[PathBuf], out: &Path) -> Result<(Tally, Vec<Find>), Error> {
    let (mut whole, mut smallest) = (None::<Tally>, BTreeMap::<String, Find>::new());
    for folder in folders {
        for find in finds(folder)? {
            let rank = |find: &Find| (find.case.bytes.len(), find.story.index);
            if smallest.get(&find.name).is_none_or(|kept| rank(&find) < rank(kept)) {
                smallest.insert(find.name.clone(), find);
            }
        }
        // An interrupted shard has finds and no tally.
        let path = folder.join(TALLY);
        let Some(part) =
            path.exists().then(|| files::read_json::<Tally>(&path, "campaign's tally", FORMAT)).transpose()?
        else {
            continue;
        };
        let whole = whole.get_or_insert_with(|| Tally::new(&part.decoder, part.seed));
        if part.decoder != whole.decoder {
            return Err(Error::new(format_args!(
                "{} is of {}, not of {}",
                text::path(folder),
                part.decoder,
                whole.decoder
            )));
        }
        (whole.cases, whole.stopped) = (whole.cases.saturating_add(part.cases), whole.stopped.take().or(part.stopped));
        for (name, hits) in part.hits {
            let total = whole.hits.entry(name).or_default();
            *total = total.saturating_add(hits);
        }
    }
    let of_finds = || smallest.values().next().map(|find| Tally::new(&find.story.decoder, find.story.seed));
    let whole = whole.or_else(of_finds).ok_or_else(|| Error::new("these folders hold no campaign"))?;
    std::fs::create_dir_all(out).map_err(Error::io("make", out))?;
    smallest.values().try_for_each(|find| find.save(out))?;
    whole.save(out)?;
    Ok((whole, smallest.into_values().collect()))
}
