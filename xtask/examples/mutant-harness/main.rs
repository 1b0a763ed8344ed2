//! The only test under `cargo xtask mutants`: holds the codec to a file of records.
//!
//! It stops with status 1 at the first wrong verdict, pixel or value. If only the rules named were wrong, it ends with
//! status 2. After that it says so and goes on to the reference's own promises, where a fault is status 3. Each time it
//! prints the case.

mod judged;
mod promised;
#[allow(dead_code)]
mod record;
mod rewritten;

use pngcert_codec::{Edition, Reader};
use record::{JUDGED, Record, Stored};
use std::{
    fs::File,
    io::{self, BufRead, BufReader},
    process::ExitCode,
};

fn records() -> io::Result<impl Iterator<Item = io::Result<Record>>> {
    let mut file = BufReader::new(File::open(std::env::args_os().nth(1).unwrap_or_default())?);
    Ok(std::iter::from_fn(move || {
        (!file.fill_buf().is_ok_and(|rest| rest.is_empty())).then(|| Record::read(&mut file))
    }))
}

fn stop(status: u8, id: &str) -> io::Result<ExitCode> {
    println!("{id}");
    Ok(status.into())
}

fn main() -> io::Result<ExitCode> {
    let mut readers: Vec<_> = Edition::ALL.iter().map(|&edition| Reader::new(edition)).collect();
    let mut misnamed = None;
    for record in records()? {
        let record = record?;
        match judged::answers(&record, &mut readers[usize::from(record.edition)])? {
            (false, _) => return stop(1, &record.id),
            (_, false) => _ = misnamed.get_or_insert(record.id),
            _ => {}
        }
    }
    if let Some(id) = misnamed {
        return stop(2, &id);
    }
    println!("{JUDGED}");
    for record in records()? {
        let record = record?;
        if let Some(promise) = promised::broken(&record, &mut readers[usize::from(record.edition)])? {
            return stop(3, &format!("{}: {promise}", record.id));
        }
    }
    Ok(ExitCode::SUCCESS)
}
