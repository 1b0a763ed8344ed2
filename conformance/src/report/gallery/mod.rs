//! A page on which a person tries a viewer: each valid file beside what it should look like.

mod exhibit;

use super::html;
use crate::{Error, roles::decoder::suite::Suite, support::files};
use exhibit::Exhibit;
use serde::Serialize;
use serde_json::json;
use std::{fs, io::ErrorKind, path::Path};

pub const NAME: &str = "gallery.html";
const TEMPLATE: &str = include_str!("gallery.html");
/// The template starts with this, and a page that doesn't is someone else's.
const MARK: &str = "<!doctype html>\n<!-- pngcert gallery -->\n";

#[derive(Serialize)]
struct Topic<'a> {
    name: &'a str,
    /// Whether a person sees more here than the judge of a decoder's pixels does.
    is_for_the_eye: bool,
    exhibits: Vec<Exhibit<'a>>,
}

/// Writes the page into the folder of the suite's files. Returns false if a file that isn't ours is in the way.
pub fn write(suite: &Suite, folder: &Path) -> Result<bool, Error> {
    let path = folder.join(NAME);
    match fs::read(&path) {
        Ok(old) if !old.starts_with(MARK.as_bytes()) => return Ok(false),
        Err(error) if error.kind() != ErrorKind::NotFound => return Err(Error::io("read", &path)(error)),
        _ => {}
    }
    let values = json!({ "edition": suite.edition.title(), "topics": topics(suite) });
    files::write(&path, &[html::fill(TEMPLATE, &values)?.as_bytes()])?;
    Ok(true)
}

/// The topics for the eye come first, and then one for each folder.
fn topics(suite: &Suite) -> Vec<Topic<'_>> {
    let mut topics: Vec<Topic> = Vec::new();
    for case in suite.cases.iter().filter(|case| case.is_valid() && case.expectation.duty.has_pixels()) {
        let special = exhibit::special_topic(case);
        let name = special.unwrap_or(case.topic());
        let exhibit = Exhibit::of(case);
        match topics.iter_mut().find(|topic| topic.name == name) {
            Some(topic) => topic.exhibits.push(exhibit),
            None => topics.push(Topic { name, is_for_the_eye: special.is_some(), exhibits: vec![exhibit] }),
        }
    }
    topics.sort_by_key(|topic| !topic.is_for_the_eye);
    topics
}
