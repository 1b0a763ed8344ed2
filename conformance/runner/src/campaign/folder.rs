//! Reads and joins the folders of campaigns.

use super::{
    find::{self, Find},
    tally::{Part, TALLY, Tally},
};
use pngcert_core::role::Expectation;
use pngcert_protocol::RoleName;
use pngcert_support::{Error, groups::grouped, text};
use std::path::{Path, PathBuf};

const NO_CAMPAIGN: &str = "these folders hold no campaign";

/// The JSON files in a folder and below it, by name.
fn records(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut paths = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry.map_err(|error| Error::io("read", folder)(error.into()))?.into_path();
        if path.extension().is_some_and(|ending| ending == "json") {
            paths.push(path);
        }
    }
    Ok(paths)
}

/// The role whose cases these folders hold, going by their first record.
pub fn role(folders: &[PathBuf]) -> Result<RoleName, Error> {
    for folder in folders {
        if let Some(first) = records(folder)?.first() {
            return find::role_of(first);
        }
    }
    Err(Error::new(NO_CAMPAIGN))
}

fn read_finds<E: Expectation>(records: &[PathBuf]) -> Result<Vec<Find<E>>, Error> {
    records.iter().filter(|path| !path.ends_with(TALLY)).map(|path| Find::read(path)).collect()
}

/// The finds in a folder and below it, by name.
pub fn finds<E: Expectation>(folder: &Path) -> Result<Vec<Find<E>>, Error> {
    read_finds(&records(folder)?)
}

/// What one or several campaigns came to.
pub struct CampaignResults<E> {
    pub tally: Tally,
    pub finds: Vec<Find<E>>,
    /// How many finds of earlier campaigns lie beside these.
    pub left_out: usize,
}

/// An interrupted shard has finds and no tally.
fn tally_of<E: Expectation>(finds: &[Find<E>], folder: &Path) -> Result<Tally, Error> {
    let Find { story, case, .. } = finds.first().ok_or_else(|| Error::new("a folder was emptied while it was read"))?;
    let is_alike = |find: &Find<E>| find.story.decoder == story.decoder && find.case.edition == case.edition;
    if !finds.iter().all(is_alike) {
        let folder = text::path(folder);
        return Err(Error::new(format_args!("{folder} has finds of several campaigns, and no {TALLY}")));
    }
    let mut tally = Tally::new(E::OWNER, &story.decoder, case.edition, story.seed, None);
    tally.hits = finds.iter().map(|find| (find.name.clone(), 1)).collect();
    // Which cases it ran is not known.
    tally.runs.clear();
    Ok(tally)
}

fn campaign<E: Expectation>(folder: &Path, records: &[PathBuf]) -> Result<CampaignResults<E>, Error> {
    let finds = read_finds(records)?;
    let tally = match Tally::read(folder)? {
        Some(tally) => tally,
        None => tally_of(&finds, folder)?,
    };
    let (own, others): (Vec<_>, Vec<_>) = finds.into_iter().partition(|find| tally.hits.contains_key(&find.name));
    Ok(CampaignResults { tally, finds: own, left_out: others.len() })
}

/// Joins the campaigns in and below these folders into `out`, keeping the smallest file of each find.
pub fn merge<E: Expectation>(folders: &[PathBuf], out: &Path) -> Result<CampaignResults<E>, Error> {
    let mut whole: Option<Tally> = None;
    let mut smallest = Vec::new();
    let mut left_out = 0;
    for top in folders {
        for (folder, records) in &grouped(records(top)?, |path| path.parent().unwrap_or(top).to_owned()) {
            let part = campaign(folder, records)?;
            left_out += part.left_out;
            for find in part.finds {
                join(&mut smallest, find);
            }
            match &mut whole {
                None => whole = Some(part.tally),
                Some(whole) => {
                    whole.join(part.tally).map_err(|why| Error::new(format_args!("{} {why}", text::path(folder))))?
                }
            }
        }
    }
    let mut tally = whole.ok_or_else(|| Error::new(NO_CAMPAIGN))?;
    if tally.runs.is_empty() {
        tally.runs.extend(smallest.iter().map(|find| Part { seed: find.story.seed, shard: None }));
    }
    std::fs::create_dir_all(out).map_err(Error::io("make", out))?;
    let hits =
        |find: &Find<E>| find.names().filter_map(|name| tally.hits.get(name)).fold(0, |sum, &n| n.saturating_add(sum));
    tally.hits = smallest.iter().map(|find| (find.name.clone(), hits(find))).collect();
    tally.put_worst_first(&mut smallest);
    smallest.iter().try_for_each(|find| find.save(out))?;
    tally.save(out)?;
    Ok(CampaignResults { tally, finds: smallest, left_out })
}

/// Finds that share a name or an alias are one fault, and the best of them stands for it.
fn join<E: Expectation>(kept: &mut Vec<Find<E>>, mut find: Find<E>) {
    let is_the_same = |one: &Find<E>, other: &Find<E>| one.names().any(|name| other.names().any(|it| it == name));
    while let Some(place) = kept.iter().position(|other| is_the_same(&find, other)) {
        let mut other = kept.remove(place);
        if other.rank() <= find.rank() {
            std::mem::swap(&mut find, &mut other);
        }
        find.absorb(&other);
    }
    kept.push(find);
}
