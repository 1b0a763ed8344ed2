//! Reads the text files that users edit, and writes files whole or not at all.

use crate::{
    Error, cleanup,
    destination::Destination,
    edited_text::{self, Line, Style},
    text,
};
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::{
    fs,
    io::{self, Write},
    path::Path,
};
use tempfile::NamedTempFile;

fn not_utf8(path: &Path) -> Error {
    Error::io("read", path)(io::Error::other("it is not UTF-8 text; save it as UTF-8"))
}

pub fn read_lines(path: &Path) -> Result<(Style, Vec<Line>), Error> {
    edited_text::decode(fs::read(path).map_err(Error::io("read", path))?).ok_or_else(|| not_utf8(path))
}

/// Reads UTF-8, or UTF-16 with a byte-order mark. Lines come back ending in LF.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let (_, lines) = read_lines(path)?;
    edited_text::unicode(lines).ok_or_else(|| not_utf8(path))
}

/// Reads one of our stored formats, of version `newest` or older. `what` names it in errors.
pub fn read_json<T: DeserializeOwned>(path: &Path, what: &str, newest: u32) -> Result<T, Error> {
    let bad = |error: serde_json::Error| {
        Error::new(format_args!("{} is no {what}: {}", text::path(path), text::brief(&error.to_string())))
    };
    let mut value: Value = serde_json::from_str(&read_text(path)?).map_err(bad)?;
    if value["format"].as_u64().is_some_and(|format| format > newest.into()) {
        return Err(Error::new(format_args!("{} needs a newer pngcert", text::path(path))));
    }
    make_printable(&mut value);
    serde_json::from_value(value).map_err(bad)
}

/// A stored file may have been edited, so its text is trusted no more than a decoder's.
fn make_printable(value: &mut Value) {
    match value {
        Value::String(string) => *string = text::printable(string),
        Value::Array(items) => items.iter_mut().for_each(make_printable),
        Value::Object(fields) => fields.values_mut().for_each(make_printable),
        _ => {}
    }
}

/// Writes the parts to a new file, and then gives that the name. A link is followed and stays, a stream is added to, and
/// a read-only file is refused: see [`Destination`].
pub fn write(path: &Path, parts: &[&[u8]]) -> Result<(), Error> {
    let fill = |out: &mut dyn Write| {
        parts.iter().try_for_each(|part| out.write_all(part))?;
        out.flush()
    };
    let attempt = || match Destination::open(path)? {
        Destination::Stream(mut stream) => fill(&mut stream),
        Destination::File { path, existing } => write_and_rename(&path, existing, |file| fill(file)),
    };
    attempt().map_err(Error::io("write", path))
}

/// Like [`write`], for a log, which can be read while it grows. A regular file is emptied at once.
pub fn open_log(path: &Path) -> Result<Box<dyn Write + Send>, Error> {
    let attempt = || match Destination::open(path)? {
        Destination::Stream(stream) => Ok(stream),
        Destination::File { path, .. } => Ok(Box::new(fs::File::create(path)?) as _),
    };
    attempt().map_err(Error::io("write", path))
}

/// Replaces a regular file that the user asked to have changed in place, and keeps its mode, read-only or not. It may be
/// the only copy, so the new file is on the disk before the old one goes.
pub fn replace(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let attempt = || {
        let existing = fs::metadata(path)?;
        if !existing.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        write_and_rename(&fs::canonicalize(path)?, Some(existing), |file| {
            file.write_all(bytes)?;
            file.sync_all()
        })
    };
    attempt().map_err(Error::io("write", path))
}

/// Like [`write`], but fails if anything has the name already.
pub fn create(path: &Path, fill: impl FnOnce(&mut fs::File) -> io::Result<()>) -> Result<(), Error> {
    let attempt = || {
        if path.symlink_metadata().is_ok() {
            return Err(io::Error::other("it exists, and is never overwritten"));
        }
        let target = std::path::absolute(path)?;
        let (_guard, mut temporary) = temporary_beside(&target)?;
        fill(temporary.as_file_mut())?;
        temporary.persist_noclobber(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(Error::io("write", path))
}

fn write_and_rename(
    target: &Path,
    existing: Option<fs::Metadata>,
    fill: impl FnOnce(&mut fs::File) -> io::Result<()>,
) -> io::Result<()> {
    let (_guard, mut temporary) = temporary_beside(target)?;
    // Before the content, so that a private file is never open to others.
    if let Some(existing) = existing {
        keep_owner(temporary.as_file(), &existing);
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    fill(temporary.as_file_mut())?;
    temporary.persist(target).map(drop).map_err(|failure| failure.error)
}

/// The guard comes first so that it is dropped last.
fn temporary_beside(target: &Path) -> io::Result<(cleanup::Guard, NamedTempFile)> {
    let folder =
        target.parent().filter(|folder| folder.is_dir()).ok_or_else(|| io::Error::other("its folder doesn't exist"))?;
    let temporary = tempfile::Builder::new().prefix(".pngcert-").make_in(folder, |path| fs::File::create_new(path))?;
    Ok((cleanup::remove_on_interrupt(temporary.path()), temporary))
}

/// As far as we may: only root can give a file away.
#[cfg(unix)]
fn keep_owner(file: &fs::File, existing: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(existing.gid()));
    let _ = fchown(file, Some(existing.uid()), None);
}

#[cfg(not(unix))]
fn keep_owner(_: &fs::File, _: &fs::Metadata) {}
