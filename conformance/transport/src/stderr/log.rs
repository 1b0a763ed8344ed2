//! The file of `--stderr-log`, which all the processes of a run share.

use pngcert_support::{Error, files, parallel::lock};
use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    sync::{Arc, Mutex},
};

#[derive(Clone)]
pub struct StderrLog {
    path: PathBuf,
    /// The first error takes the file's place.
    file: Arc<Mutex<io::Result<Box<dyn Write + Send>>>>,
}

impl StderrLog {
    pub fn create(path: &Path) -> Result<Self, Error> {
        let file = files::open_log(path)?;
        Ok(Self { path: path.into(), file: Arc::new(Mutex::new(Ok(file))) })
    }

    pub(super) fn write(&self, bytes: &[u8]) {
        let mut state = lock(&self.file);
        if let Ok(file) = &mut *state {
            if let Err(error) = file.write_all(bytes).and_then(|()| file.flush()) {
                *state = Err(error);
            }
        }
    }

    /// An error if any of the log was lost.
    pub fn check(&self) -> Result<(), Error> {
        match &*lock(&self.file) {
            Ok(_) => Ok(()),
            Err(error) => Err(Error::io("write", &self.path)(io::Error::new(error.kind(), error.to_string()))),
        }
    }
}
