//! Starts a corpus from the suite.

use anyhow::Result;
use pngcert::{
    Edition,
    internal::{Case, Rng, Suite},
};
use pngcert_codec::Reader;
use std::{fs, path::Path};

/// Larger files slow a fuzzer more than they teach it.
const LARGEST: usize = 2048;

/// The raw deflate data in a case's IDAT chunks.
fn deflate_data(case: &Case, reader: &mut Reader) -> Vec<u8> {
    let mut stream = Vec::new();
    let _ = reader.inspect(&case.bytes[..], |chunk| {
        let data = case.bytes.iter().skip(chunk.offset as usize + 8).take(chunk.length as usize);
        stream.extend(data.filter(|_| &chunk.chunk.0 == b"IDAT"));
    });
    stream.split_off(stream.len().min(2))
}

/// Adds the seeds to whatever earlier runs left in the corpus.
pub fn write(target: &str, corpus: &Path) -> Result<()> {
    let small = |edition| Suite::new(edition).cases.into_iter().filter(|case| case.bytes.len() <= LARGEST);
    let mut reader = Reader::new(Edition::Third);
    let seeds: Vec<Vec<u8>> = match target {
        "codec" => small(Edition::Third).chain(small(Edition::Draft6)).map(|case| case.bytes.to_vec()).collect(),
        "differential" => small(Edition::Third).map(|case| case.bytes.to_vec()).collect(),
        "deflate" => small(Edition::Third)
            .filter(|case| case.topic() == "deflate")
            .map(|case| deflate_data(&case, &mut reader))
            .collect(),
        // These read their input as a recipe, for which any bytes do.
        _ => (0..200).map(|index| Rng::new(&[index]).bytes(160)).collect(),
    };
    fs::create_dir_all(corpus)?;
    seeds.iter().enumerate().try_for_each(|(index, seed)| Ok(fs::write(corpus.join(format!("seed-{index}")), seed)?))
}
