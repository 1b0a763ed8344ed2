//! A campaign's folder: its finds, and a tally of the work that found them.

use super::Find;
use crate::{
    Edition, Error,
    run::Shard,
    support::{files, text},
};
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

const TALLY: &str = "campaign.json";
const FORMAT: u32 = 1;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    format: u32,
    pub decoder: String,
    edition: String,
    /// One, unless this tally was merged from several.
    runs: Vec<Part>,
    pub cases: u64,
    /// How many cases showed each find.
    pub hits: BTreeMap<String, u64>,
    /// Why the campaign ended early, if it did.
    pub stopped: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Part {
    seed: u64,
    shard: Option<Shard>,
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
    pub(super) fn new(decoder: &str, edition: Edition, seed: u64, shard: Option<Shard>) -> Self {
        let (decoder, edition, runs) = (decoder.into(), edition.to_string(), vec![Part { seed, shard }]);
        Self { format: FORMAT, decoder, edition, runs, cases: 0, hits: BTreeMap::new(), stopped: None }
    }

    /// "seed 7", or "seeds 7, 8".
    pub fn seeds(&self) -> String {
        let seeds = BTreeSet::from_iter(self.runs.iter().map(|run| run.seed));
        let list: Vec<_> = seeds.iter().map(u64::to_string).collect();
        format!("seed{} {}", if list.len() == 1 { "" } else { "s" }, list.join(", "))
    }

    fn read(folder: &Path) -> Result<Option<Self>, Error> {
        let path = folder.join(TALLY);
        path.exists().then(|| files::read_json(&path, "campaign's tally", FORMAT)).transpose()
    }

    /// An earlier campaign's tally would pass for that of one that is interrupted. Its finds stay, to be replayed.
    pub(super) fn forget(folder: &Path) -> Result<(), Error> {
        let path = folder.join(TALLY);
        let earlier =
            Self::read(folder).map_err(|error| Error::new(format_args!("{error}; move it out of the way")))?;
        earlier.map_or(Ok(()), |_| std::fs::remove_file(&path).map_err(Error::io("remove", &path)))
    }

    fn join(&mut self, part: Self) -> Result<(), String> {
        if (&part.decoder, &part.edition) != (&self.decoder, &self.edition) {
            let [theirs, ours] =
                [&part, self].map(|tally| format!("{} under edition {}", tally.decoder, tally.edition));
            return Err(format!("is of {theirs}, not of {ours}"));
        }
        if !part.runs.iter().all(|run| self.runs.iter().all(|other| run.is_apart_from(other))) {
            return Err("repeats cases of an earlier folder; each needs another shard or another seed".into());
        }
        self.runs.extend(part.runs);
        (self.cases, self.stopped) = (self.cases.saturating_add(part.cases), self.stopped.take().or(part.stopped));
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

/// The JSON files in a folder and below it, by name.
fn records(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut paths = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry.map_err(|error| Error::io("read", folder)(error.into()))?.into_path();
        paths.extend(Some(path).filter(|path| path.extension().is_some_and(|ending| ending == "json")));
    }
    Ok(paths)
}

fn read_finds(records: &[PathBuf]) -> Result<Vec<Find>, Error> {
    records.iter().filter(|path| !path.ends_with(TALLY)).map(|path| Find::read(path)).collect()
}

/// The finds in a folder and below it, by name.
pub fn finds(folder: &Path) -> Result<Vec<Find>, Error> {
    read_finds(&records(folder)?)
}

/// One folder's campaign, and how many other finds lie beside its own.
fn campaign(folder: &Path, records: &[PathBuf]) -> Result<(Tally, Vec<Find>, usize), Error> {
    let finds = read_finds(records)?;
    let tally = match (Tally::read(folder)?, finds.first()) {
        (Some(tally), _) => tally,
        // An interrupted shard has finds and no tally.
        (None, first) => {
            let Find { story, case, .. } = first.ok_or_else(|| Error::new("a folder was emptied while it was read"))?;
            let is_alike = |find: &Find| (&find.story.decoder, find.case.edition) == (&story.decoder, case.edition);
            if !finds.iter().all(is_alike) {
                let folder = text::path(folder);
                return Err(Error::new(format_args!("{folder} has finds of several campaigns, and no {TALLY}")));
            }
            let hits = finds.iter().map(|find| (find.name.clone(), 1)).collect();
            Tally { hits, runs: Vec::new(), ..Tally::new(&story.decoder, case.edition, story.seed, None) }
        }
    };
    let (own, others): (Vec<_>, Vec<_>) = finds.into_iter().partition(|find| tally.hits.contains_key(&find.name));
    Ok((tally, own, others.len()))
}

/// Joins the campaigns in and below these folders into `out`, keeping the smallest file of each find. Also returns how
/// many finds of earlier campaigns were left where they are.
pub fn merge(folders: &[PathBuf], out: &Path) -> Result<(Tally, Vec<Find>, usize), Error> {
    let (mut whole, mut smallest, mut left) = (None::<Tally>, BTreeMap::<String, Find>::new(), 0);
    for top in folders {
        let mut by_folder = BTreeMap::<PathBuf, Vec<_>>::new();
        for path in records(top)? {
            by_folder.entry(path.parent().unwrap_or(top).into()).or_default().push(path);
        }
        for (folder, records) in &by_folder {
            let (part, finds, others) = campaign(folder, records)?;
            left += others;
            for find in finds {
                let rank = |find: &Find| (find.case.bytes.len(), find.story.index);
                if smallest.get(&find.name).is_none_or(|kept| rank(&find) < rank(kept)) {
                    smallest.insert(find.name.clone(), find);
                }
            }
            match &mut whole {
                None => whole = Some(part),
                Some(whole) => {
                    whole.join(part).map_err(|why| Error::new(format_args!("{} {why}", text::path(folder))))?
                }
            }
        }
    }
    let mut whole = whole.ok_or_else(|| Error::new("these folders hold no campaign"))?;
    if whole.runs.is_empty() {
        whole.runs.extend(smallest.values().map(|find| Part { seed: find.story.seed, shard: None }));
    }
    std::fs::create_dir_all(out).map_err(Error::io("make", out))?;
    smallest.values().try_for_each(|find| find.save(out))?;
    whole.save(out)?;
    Ok((whole, smallest.into_values().collect(), left))
}
