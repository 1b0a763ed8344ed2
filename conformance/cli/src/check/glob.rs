//! Expands the globs that a shell left alone, as Windows' shells and quoted arguments do.

use glob::{MatchOptions, Pattern};
use std::path::{Component, Path, PathBuf};
use walkdir::WalkDir;

const OPTIONS: MatchOptions =
    MatchOptions { case_sensitive: !cfg!(windows), require_literal_separator: true, require_literal_leading_dot: true };

/// A path that exists stands for itself, and so does a glob that matches nothing.
pub fn expand(paths: &[PathBuf]) -> Vec<PathBuf> {
    paths.iter().flat_map(|path| matches(path).unwrap_or_else(|| vec![path.clone()])).collect()
}

pub fn is_glob(path: impl AsRef<Path>) -> bool {
    let is_wild = |part: Component| match part {
        Component::Normal(name) => name.as_encoded_bytes().iter().any(|byte| b"*?[".contains(byte)),
        _ => false,
    };
    path.as_ref().components().any(is_wild)
}

/// The walk is our own, since that of the `glob` crate follows links into loops.
fn matches(path: &Path) -> Option<Vec<PathBuf>> {
    if !is_glob(path) || path.symlink_metadata().is_ok() {
        return None;
    }
    let base: PathBuf = path.components().take_while(|part| !is_glob(part)).collect();
    let rest = path.strip_prefix(&base).ok()?;
    let pattern = Pattern::new(rest.to_str()?).ok()?;
    let is_deep = rest.iter().any(|part| part == "**");
    let root = if base.as_os_str().is_empty() { Path::new(".") } else { &base };
    let depth = if is_deep { usize::MAX } else { rest.iter().count() };
    let mut found = Vec::new();
    for entry in WalkDir::new(root).min_depth(1).max_depth(depth).sort_by_file_name() {
        let (path, is_wanted) = match &entry {
            Ok(entry) => {
                let name = entry.path().strip_prefix(root).ok()?;
                // Under `**` the files of a folder that matches would come twice.
                let is_repeat = is_deep && entry.file_type().is_dir();
                (name, !is_repeat && pattern.matches_with(&name.to_string_lossy(), OPTIONS))
            }
            // A folder that can't be read may hold matches, so it is kept to be reported.
            Err(error) => (error.path()?.strip_prefix(root).ok()?, is_deep && error.depth() > 0),
        };
        if is_wanted {
            found.push(base.join(path));
        }
    }
    (!found.is_empty()).then_some(found)
}
