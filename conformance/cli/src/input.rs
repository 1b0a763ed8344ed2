//! A file, or - for standard input.

use std::{
    fs,
    io::{self, Read},
    path::Path,
};

/// Whether the path stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if is_dash(path) { Box::new(io::stdin().lock()) } else { Box::new(fs::File::open(path)?) })
}

/// All of the input, or `None` if it has more than `most` bytes. A pipe may have no end.
pub fn read_whole(path: &Path, most: u64) -> io::Result<Option<Vec<u8>>> {
    if is_dash(path) { read_up_to(io::stdin().lock(), 0, most) } else { read_file(path, most) }
}

/// The same, where - is a name like any other.
pub fn read_file(path: &Path, most: u64) -> io::Result<Option<Vec<u8>>> {
    let file = fs::File::open(path)?;
    read_up_to(&file, file.metadata()?.len(), most)
}

fn read_up_to(input: impl Read, expected: u64, most: u64) -> io::Result<Option<Vec<u8>>> {
    if expected > most {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize)?;
    input.take(most.saturating_add(1)).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= most).then_some(bytes))
}
