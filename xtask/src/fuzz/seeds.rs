//! Starts a corpus from the suite.

use anyhow::Result;
use pngcert::Edition;
use pngcert_codec::{StoredFile, Subject};
use pngcert_forge::Rng;
use pngcert_suite::decoder::suite::{Case, Suite};
use std::{fs, path::Path};

/// Larger files slow a fuzzer more than they teach it.
const LARGEST: usize = 2048;

/// The raw deflate data in a case's IDAT chunks.
fn deflate_data(case: &Case) -> Vec<u8> {
    let stream = StoredFile::parse(&case.bytes).unwrap_or_default().image_data();
    stream.get(2..).unwrap_or_default().to_vec()
}

/// Adds the seeds to whatever earlier runs left in the corpus.
pub fn write(target: &str, corpus: &Path) -> Result<()> {
    let small = |edition| Suite::new(edition).cases.into_iter().filter(|case| case.bytes.len() <= LARGEST);
    let seeds: Vec<Vec<u8>> = match target {
        "codec" => small(Edition::Third).chain(small(Edition::Draft6)).map(|case| case.bytes.to_vec()).collect(),
        "differential" | "repair" => small(Edition::Third).map(|case| case.bytes.to_vec()).collect(),
        "deflate" => small(Edition::Third)
            .filter(|case| case.rule.subject() == Subject::Deflate)
            .map(|case| deflate_data(&case))
            .collect(),
        // These read their input as a recipe, for which any bytes do.
        _ => (0..200).map(|index| Rng::new(&[index]).bytes(160)).collect(),
    };
    fs::create_dir_all(corpus)?;
    seeds.iter().enumerate().try_for_each(|(index, seed)| Ok(fs::write(corpus.join(format!("seed-{index}")), seed)?))
}
