//! From the two paths given to the pairs of files meant.

use crate::check::paths::expand;
use anyhow::{Result, bail};
use pngcert_report::compare::Paths;
use pngcert_support::{Error, text};
use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
};

/// The PNG files under a folder, by their paths within it.
fn names(folder: &Path) -> Result<BTreeSet<PathBuf>> {
    let mut names = BTreeSet::new();
    for (path, found) in expand(&[folder.to_owned()]) {
        found.map_err(Error::io("read", &path))?;
        names.insert(path.strip_prefix(folder)?.to_owned());
    }
    Ok(names)
}

/// At least one pair, in the order of their names.
pub fn find(before: &Path, after: &Path) -> Result<Vec<Paths>> {
    let is_folder = |path| fs::metadata(path).map(|found| found.is_dir()).map_err(Error::io("read", path));
    match (is_folder(before)?, is_folder(after)?) {
        (false, false) => {
            Ok(vec![Paths { name: after.into(), before: Some(before.into()), after: Some(after.into()) }])
        }
        (true, true) => {
            let old = names(before)?;
            let new = names(after)?;
            if old.is_empty() && new.is_empty() {
                bail!("neither folder has a .png or .apng file");
            }
            let pair = |name: &PathBuf| Paths {
                name: name.clone(),
                before: old.contains(name).then(|| before.join(name)),
                after: new.contains(name).then(|| after.join(name)),
            };
            Ok(old.union(&new).map(pair).collect())
        }
        _ => bail!("give two files or two folders; {} and {} are one of each", text::path(before), text::path(after)),
    }
}
