//! A page on which a person tries a viewer: each valid file beside what it should look like.

use super::html;
use pngcert_codec::Edition;
use pngcert_support::{Error, files};
use serde::Serialize;
use serde_json::json;
use std::{fs, io::ErrorKind, path::Path};

pub const NAME: &str = "gallery.html";
const TEMPLATE: &str = include_str!("gallery.html");
/// The template starts with this, and a page that doesn't is someone else's.
const MARK: &str = "<!doctype html>\n<!-- pngcert gallery -->\n";

/// Writes the page into the folder of the suite's files. Returns false if a file that isn't ours is in the way.
pub fn write(edition: Edition, topics: &impl Serialize, folder: &Path) -> Result<bool, Error> {
    let path = folder.join(NAME);
    match fs::read(&path) {
        Ok(old) if !old.starts_with(MARK.as_bytes()) => return Ok(false),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(Error::io("read", &path)(error)),
        _ => {}
    }
    let values = json!({ "edition": edition.title(), "topics": topics });
    files::write(&path, &[html::fill(TEMPLATE, &values)?.as_bytes()])?;
    Ok(true)
}
