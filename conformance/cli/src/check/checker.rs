//! Checks one file at a time, printing as it reads: for listings, and for the PNGs inside another file.

use super::{hint::open, policy::Policy, search::Search};
use crate::{
    batch::Batch,
    input::is_dash,
    options::{Format, limit_message},
};
use pngcert_codec::{ChunkRecord, Detail, Inflating, Limit, Reader};
use pngcert_report::check::{Checked, Embedded, Listing, Source, values};
use pngcert_support::files;
use std::{
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

pub struct Checker<'a> {
    pub reader: Reader,
    pub policy: &'a Policy,
    pub listing: Listing,
    pub inflating: Inflating,
    pub batch: &'a mut Batch,
}

// An `Err` from these is a failure to print. A file that can't be read is an outcome.
impl Checker<'_> {
    pub fn file(&mut self, path: PathBuf, found: io::Result<()>) -> io::Result<()> {
        let file = found.and_then(|()| open(&path));
        self.check(path.into(), file, None)
    }

    pub fn search(&mut self, path: PathBuf, found: io::Result<()>, extracts: bool) -> io::Result<()> {
        let mut search = match found.and_then(|()| Search::open(&path)) {
            Ok(search) => search,
            Err(error) => return self.file(path, Err(error)),
        };
        for number in 1.. {
            let range = match search.next_png() {
                Ok(Some(range)) => range,
                Ok(None) => break,
                Err(error) => return self.file(path, Err(error)),
            };
            let mut embedded = Embedded { number, offset: range.start, length: range.end - range.start, written: None };
            let mut problem = None;
            if extracts {
                let target = extracted_name(&path, number);
                match files::create(&target, |out| io::copy(&mut search.bytes(&range)?, out).map(drop)) {
                    Ok(()) => embedded.written = Some(target),
                    Err(error) => problem = Some(error.to_string()),
                }
            }
            self.check(Source { path: path.clone(), embedded: Some(embedded) }, search.bytes(&range), problem)?;
        }
        match search.unsearched() {
            Ok(None) => Ok(()),
            Ok(Some(problem)) => {
                let mut outcome = Checked::not_at_all(path.into(), problem).into_outcome(None);
                if !self.listing.is_empty() {
                    outcome.fields["chunks"] = serde_json::json!([]);
                }
                self.batch.add(outcome)
            }
            Err(error) => self.file(path, Err(error)),
        }
    }

    fn check(&mut self, source: Source, file: io::Result<impl Read>, problem: Option<String>) -> io::Result<()> {
        if self.listing.is_empty() {
            let read = file.and_then(|file| self.reader.image_info(file));
            return self.batch.add(self.policy.apply(source, read, problem));
        }
        let is_json = self.batch.format == Format::Json;
        let out = &mut self.batch.out;
        // What comes before the next thing that is listed: the file's name, or in JSON a comma.
        let mut lead = if is_json { String::new() } else { format!("{}\n", source.name()) };
        // Chunks are written as they pass, so in JSON they come first in the file's line.
        if is_json {
            out.write_all(b"{\"chunks\":[")?;
        }
        let mut list = |record: &ChunkRecord| {
            if is_json {
                out.write_all(std::mem::replace(&mut lead, ",".into()).as_bytes())?;
                return values::write(record, &mut self.inflating, &mut *out);
            }
            self.listing
                .write(record, &mut self.inflating, &mut |text| write!(out, "{}{text}", std::mem::take(&mut lead)))
        };
        let mut written = Ok(());
        let mut is_incomplete = false;
        let detail = Detail { unknown_data: is_json, filters: self.listing.filters };
        let read = file.and_then(|file| {
            self.reader.inspect_whole(file, detail, |record| {
                is_incomplete |= record.content.is_too_large;
                if written.is_ok() {
                    written = list(record);
                }
            })
        });
        written?;
        if is_json {
            self.batch.out.write_all(b"]")?;
            self.batch.is_line_open = true;
        }
        let left_out = is_incomplete.then(|| limit_message(Limit::Buffer));
        self.batch.add(self.policy.apply(source, read, problem.or(left_out)))
    }
}

fn extracted_name(path: &Path, number: usize) -> PathBuf {
    let path = if is_dash(path) { Path::new("stdin") } else { path };
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}.png"));
    path.with_file_name(name)
}
