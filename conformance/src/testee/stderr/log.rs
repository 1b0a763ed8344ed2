//! The file of `--stderr-log`, which all the processes of a run share.

use crate::Error;
use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

#[derive(Clone)]
pub struct StderrLog {
    path: PathBuf,
    /// The first error takes the file's place.
    file: Arc<Mutex<io::Result<File>>>,
}

impl StderrLog {
    /// An earlier log is emptied. A link, such as `/dev/stderr`, may lead to another's output, and is only added to.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let is_link = fs::symlink_metadata(path).is_ok_and(|entry| entry.is_symlink());
        let file = if is_link { File::options().append(true).create(true).open(path) } else { File::create(path) };
        let file = file.map_err(Error::io("write", path))?;
        Ok(Self { path: path.into(), file: Arc::new(Mutex::new(Ok(file))) })
    }

    pub(super) fn write(&self, bytes: &[u8]) {
        let mut state = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        if let Ok(file) = &mut *state {
            if let Err(error) = file.write_all(bytes) {
                *state = Err(error);
            }
        }
    }

    /// An error if any of the log was lost.
    pub fn check(&self) -> Result<(), Error> {
        match &*self.file.lock().unwrap_or_else(PoisonError::into_inner) {
            Ok(_) => Ok(()),
            Err(error) => Err(Error::io("write", &self.path)(io::Error::new(error.kind(), error.to_string()))),
        }
    }
}
