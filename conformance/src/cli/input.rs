//! A file, or - for standard input.

use std::{
    fs,
    io::{self, Read},
    path::Path,
};

pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path.as_os_str() == "-" { Box::new(io::stdin().lock()) } else { Box::new(fs::File::open(path)?) })
}

/// All of the file, or `None` if it has more than `most` bytes.
pub fn read_whole(path: &Path, most: u64) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    open(path)?.take(most.saturating_add(1)).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= most).then_some(bytes))
}
