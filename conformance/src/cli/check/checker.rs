//! Checks one file at a time, printing as it reads: for listings, and for the PNGs inside another file.

use super::{hint::open, policy::Policy, print::Printer, search::Search};
use crate::{
    cli::options::limit_message,
    report::check::{Embedded, Outcome, Source},
    support::files,
};
use pngcert_codec::{Limit, Reader};
use std::{
    io::{self, Read},
    path::{Path, PathBuf},
};

pub struct Checker<'a> {
    pub reader: Reader,
    pub policy: &'a Policy,
    pub printer: &'a mut Printer,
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
                let source = Source::from(path);
                if self.printer.detail().is_some() {
                    self.printer.start_listing(&source)?;
                }
                self.printer.file(Outcome::unchecked(source, problem))
            }
            Err(error) => self.file(path, Err(error)),
        }
    }

    fn check(&mut self, source: Source, file: io::Result<impl Read>, problem: Option<String>) -> io::Result<()> {
        let Some(detail) = self.printer.detail() else {
            let checked = file.and_then(|file| self.reader.outline(file));
            return self.printer.file(self.policy.apply(source, checked).or_problem(problem));
        };
        let mut written = self.printer.start_listing(&source);
        let mut is_incomplete = false;
        let checked = file.and_then(|file| {
            self.reader.inspect_whole(file, detail, |record| {
                is_incomplete |= record.content.is_too_large;
                if written.is_ok() {
                    written = self.printer.chunk(record);
                }
            })
        });
        written?;
        let left_out = is_incomplete.then(|| limit_message(Limit::Buffer));
        let outcome = self.policy.apply(source, checked);
        self.printer.file(outcome.or_problem(problem).or_problem(left_out))
    }
}

fn extracted_name(path: &Path, number: usize) -> PathBuf {
    let path = if path.as_os_str() == "-" { Path::new("stdin") } else { path };
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}.png"));
    path.with_file_name(name)
}
