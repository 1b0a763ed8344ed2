//! From the paths given to the files meant, in a stable order.

use std::{
    io,
    path::{Path, PathBuf},
};
use walkdir::WalkDir;

fn is_named_png(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes().to_ascii_lowercase();
    name.ends_with(b".png") || name.ends_with(b".apng")
}

/// Each file, or each folder that can't be read with the reason. Within a folder, links to files are followed and
/// links to folders are not, so there are no loops.
pub fn expand(paths: &[PathBuf]) -> impl Iterator<Item = (PathBuf, io::Result<()>)> + Send {
    expand_to(paths, is_named_png)
}

/// The same, for the files in folders that are wanted.
pub fn expand_to(
    paths: &[PathBuf],
    is_wanted: fn(&Path) -> bool,
) -> impl Iterator<Item = (PathBuf, io::Result<()>)> + Send {
    paths.iter().flat_map(move |given| {
        let is_folder = given.as_os_str() != "-" && given.is_dir();
        let walk = is_folder.then(|| WalkDir::new(given).sort_by_file_name()).into_iter().flatten();
        let found = walk.filter_map(move |entry| match entry {
            Ok(entry) => {
                // A pipe or a device would block. A link that leads nowhere is kept, to be reported.
                let is_file = entry.file_type().is_file()
                    || (entry.path_is_symlink() && entry.path().metadata().ok().is_none_or(|target| target.is_file()));
                (is_file && is_wanted(entry.path())).then(|| (entry.into_path(), Ok(())))
            }
            Err(error) => Some((
                error.path().unwrap_or(given).to_owned(),
                Err(error.into_io_error().unwrap_or_else(|| io::ErrorKind::Other.into())),
            )),
        });
        found.chain((!is_folder).then(|| (given.clone(), Ok(()))))
    })
}
