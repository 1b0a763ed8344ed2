//! The suite as files on disk.

use super::{Suite, manifest};
use pngcert_support::{Error, files, text};
use std::{
    collections::BTreeMap,
    fs,
    path::{Component, Path},
};

fn images(suite: &Suite) -> BTreeMap<String, &[u8]> {
    suite.cases.iter().map(|case| (format!("{}.png", case.id), &case.bytes[..])).collect()
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    fs::read(path).is_ok_and(|held| held == bytes)
}

/// Writes the files and the manifest. It replaces only what an earlier manifest there lists, and removes a file only
/// if that is still as it was written.
pub fn write(suite: &Suite, folder: &Path) -> Result<(), Error> {
    let old_manifest = manifest::read_ours(&folder.join(manifest::NAME))?;
    manifest::read_ours(&folder.join(manifest::GUIDE_NAME))?;
    let ours = manifest::files(&old_manifest);
    let images = images(suite);
    let changed: Vec<_> = images.iter().filter(|(name, bytes)| !holds(&folder.join(name), bytes)).collect();
    // Nothing is written unless everything can be.
    for (name, _) in &changed {
        let path = folder.join(name);
        if path.exists() && !ours.contains_key(name.as_str()) {
            return Err(Error::new(format_args!(
                "{} is in the way, and no manifest there lists it",
                text::path(&path)
            )));
        }
    }
    for (name, bytes) in changed {
        let path = folder.join(name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(Error::io("make", parent))?;
        files::write(&path, &[bytes])?;
    }
    for (name, digest) in ours.iter().filter(|(name, _)| !images.contains_key(**name)) {
        remove_if_untouched(folder, name, digest)?;
    }
    files::write(&folder.join(manifest::GUIDE_NAME), &[manifest::guide().as_bytes()])?;
    files::write(&folder.join(manifest::NAME), &[manifest::render(suite).as_bytes()])
}

/// Removes the file of a case that is gone, and any folders that this leaves empty.
fn remove_if_untouched(folder: &Path, name: &str, digest: &str) -> Result<(), Error> {
    let path = folder.join(name);
    let is_inside = Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
    if is_inside && fs::read(&path).is_ok_and(|bytes| text::digest(&bytes) == digest) {
        fs::remove_file(&path).map_err(Error::io("remove", &path))?;
        for parent in path.ancestors().skip(1).take_while(|parent| *parent != folder) {
            // This fails on a folder that still holds something, which then stays.
            let _ = fs::remove_dir(parent);
        }
    }
    Ok(())
}

/// How a folder differs from what [`write`] would put in an empty one.
pub fn differences(suite: &Suite, folder: &Path) -> Vec<String> {
    let images = images(suite);
    let mut differences = Vec::new();
    for (name, text) in [(manifest::NAME, manifest::render(suite)), (manifest::GUIDE_NAME, manifest::guide())] {
        if files::read_text(&folder.join(name)).ok() != Some(text) {
            differences.push(format!("{name} is missing or differs"));
        }
    }
    for (name, bytes) in &images {
        if !holds(&folder.join(name), bytes) {
            differences.push(format!("{name} is missing or differs"));
        }
    }
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten() {
        let Ok(inside) = entry.path().strip_prefix(folder) else { continue };
        let name = text::path(inside).replace('\\', "/");
        if name.ends_with(".png") && !images.contains_key(&name) {
            differences.push(format!("{name} is no case"));
        }
    }
    differences
}
