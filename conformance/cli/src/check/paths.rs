//! From the paths given to the files meant, in a stable order.

use crate::input::is_dash;
use std::{
    io, iter,
    path::{Path, PathBuf},
};
use walkdir::{DirEntry, WalkDir};

/// A file, or a folder that can't be read with the reason.
pub type Found = (PathBuf, io::Result<()>);

fn is_named_png(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes().to_ascii_lowercase();
    name.ends_with(b".png") || name.ends_with(b".apng")
}

/// Within a folder, links to files are followed and links to folders are not, so there are no loops.
pub fn expand(paths: &[PathBuf]) -> impl Iterator<Item = Found> + Send {
    expand_to(paths, is_named_png)
}

/// The same, for the files in folders that are wanted.
pub fn expand_to(paths: &[PathBuf], is_wanted: fn(&Path) -> bool) -> impl Iterator<Item = Found> + Send {
    paths.iter().flat_map(move |given| -> Box<dyn Iterator<Item = Found> + Send> {
        if !is_folder(given) {
            return Box::new(iter::once((given.clone(), Ok(()))));
        }
        Box::new(WalkDir::new(given).sort_by_file_name().into_iter().filter_map(move |entry| match entry {
            Ok(entry) => (is_file(&entry) && is_wanted(entry.path())).then(|| (entry.into_path(), Ok(()))),
            Err(error) => {
                let path = error.path().unwrap_or(given).to_owned();
                Some((path, Err(error.into_io_error().unwrap_or_else(|| io::ErrorKind::Other.into()))))
            }
        }))
    })
}

/// A pipe or a device would block. A link that leads nowhere is kept, to be reported.
fn is_file(entry: &DirEntry) -> bool {
    if entry.path_is_symlink() { entry.path().is_file() || !entry.path().exists() } else { entry.file_type().is_file() }
}

fn is_folder(path: &Path) -> bool {
    !is_dash(path) && path.is_dir()
}

pub fn is_one_file(paths: &[PathBuf]) -> bool {
    matches!(paths, [path] if !is_folder(path))
}
