//! A file, or - for standard input.

use std::{
    fs,
    io::{self, Read},
    path::Path,
};

pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path.as_os_str() == "-" { Box::new(io::stdin().lock()) } else { Box::new(fs::File::open(path)?) })
}
