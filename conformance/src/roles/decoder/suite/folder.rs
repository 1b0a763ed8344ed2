//! The suite as files on disk.

use super::{Suite, manifest};
use crate::{
    Error,
    support::{files, text},
};
use std::{
    collections::BTreeMap,
    fs,
    path::{Component, Path},
};

fn images(suite: &Suite) -> BTreeMap<String, &[u8]> {
    suite.cases.iter().map(|case| (format!("{}.png", case.id), &case.bytes[..])).collect()
}

/// Writes the files and the manifest. It replaces only what an earlier manifest there lists, and removes a file only
/// if that is still as it was written.
pub fn write(suite: &Suite, folder: &Path) -> Result<(), Error> {
    let old_manifest = manifest::read_ours(&folder.join(manifest::NAME))?;
    manifest::read_ours(&folder.join(manifest::GUIDE_NAME))?;
    let (ours, images) = (manifest::files(&old_manifest), images(suite));
    let changed: Vec<_> =
        images.iter().filter(|(name, bytes)| fs::read(folder.join(name)).ok().as_deref() != Some(**bytes)).collect();
    if let Some((name, _)) =
        changed.iter().find(|(name, _)| folder.join(name).exists() && !ours.contains_key(name.as_str()))
    {
        return Err(Error::new(format_args!(
            "{} is in the way, and no manifest there lists it",
            text::path(&folder.join(name))
        )));
    }
    for (name, bytes) in changed {
        let path = folder.join(name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(Error::io("make", parent))?;
        files::write(&path, &[bytes])?;
    }
    for (name, digest) in ours.iter().filter(|(name, _)| !images.contains_key(**name)) {
        let (path, is_inside) =
            (folder.join(name), Path::new(name).components().all(|part| matches!(part, Component::Normal(_))));
        if is_inside && fs::read(&path).is_ok_and(|bytes| text::digest(&bytes) == *digest) {
            fs::remove_file(&path).map_err(Error::io("remove", &path))?;
            path.ancestors()
                .skip(1)
                .take_while(|parent| *parent != folder)
                .for_each(|parent| _ = fs::remove_dir(parent));
        }
    }
    files::write(&folder.join(manifest::GUIDE_NAME), &[manifest::guide().as_bytes()])?;
    files::write(&folder.join(manifest::NAME), &[manifest::render(suite).as_bytes()])
}

/// How a folder differs from what [`write`] would put in an empty one.
pub fn differences(suite: &Suite, folder: &Path) -> Vec<String> {
    let images = images(suite);
    let texts = [(manifest::NAME, manifest::render(suite)), (manifest::GUIDE_NAME, manifest::guide())];
    let stale_texts = texts
        .iter()
        .filter(|(name, text)| files::read_text(&folder.join(name)).ok().as_ref() != Some(text))
        .map(|(name, _)| *name);
    let stale_images = images
        .iter()
        .filter(|(name, bytes)| fs::read(folder.join(name)).ok().as_deref() != Some(**bytes))
        .map(|(name, _)| name.as_str());
    let present = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    let present =
        present.filter_map(|entry| Some(text::path(entry.path().strip_prefix(folder).ok()?).replace('\\', "/")));
    let strays = present
        .filter(|name| name.ends_with(".png") && !images.contains_key(name))
        .map(|name| format!("{name} is no case"));
    stale_texts.chain(stale_images).map(|name| format!("{name} is missing or differs")).chain(strays).collect()
}
