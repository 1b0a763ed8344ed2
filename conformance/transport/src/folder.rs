//! A temporary folder that an interrupt removes too.

use crate::process::GRACE;
use pngcert_support::{Error, cleanup};
use std::{fs, path::Path, thread};
use tempfile::TempDir;

pub struct Folder {
    folder: TempDir,
    _guard: cleanup::Guard,
}

impl Folder {
    pub fn new_in(parent: &Path) -> Result<Self, Error> {
        let folder = tempfile::Builder::new().prefix("pngcert-").tempdir_in(parent);
        let folder = folder.map_err(Error::io("make a folder in", parent))?;
        Ok(Self { _guard: cleanup::remove_on_interrupt(folder.path()), folder })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

impl Drop for Folder {
    /// A program's children may still write as they die. `TempDir` then has the last try.
    fn drop(&mut self) {
        if fs::remove_dir_all(self.folder.path()).is_err() {
            thread::sleep(GRACE);
        }
    }
}
