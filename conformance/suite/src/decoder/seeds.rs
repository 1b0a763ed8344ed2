//! A seed corpus and a dictionary, for a fuzzer that takes plain bytes.

use super::suite::Suite;
use pngcert_codec::{StoredChunk, StoredFile};
use pngcert_support::{Error, files, text};
use std::{
    collections::{BTreeSet, HashSet},
    fs,
    path::Path,
};

pub const CORPUS: &str = "corpus";
pub const DICTIONARY: &str = "png.dict";
const FIRST_LINE: &str = "# pngcert dictionary, for libFuzzer's -dict and AFL++'s -x\n";
/// Larger files slow a fuzzer more than they teach it.
const LARGEST: usize = 4096;
/// The longest token that libFuzzer takes.
const LONGEST_TOKEN: usize = 64;

/// Returns how many seeds there are. Each is named by its digest, so a corpus that is already there only gains files.
pub fn write(suite: &Suite, folder: &Path) -> Result<usize, Error> {
    let path = folder.join(DICTIONARY);
    if path.exists() && !files::read_text(&path)?.starts_with(FIRST_LINE.trim_end()) {
        return Err(Error::new(format_args!("{} is in the way, and pngcert didn't write it", text::path(&path))));
    }
    let corpus = folder.join(CORPUS);
    fs::create_dir_all(&corpus).map_err(Error::io("make", &corpus))?;
    let seeds: HashSet<&[u8]> =
        suite.cases.iter().map(|case| &case.bytes[..]).filter(|bytes| (1..=LARGEST).contains(&bytes.len())).collect();
    for seed in &seeds {
        files::write(&corpus.join(format!("{}.png", &text::digest(seed)[..16])), &[seed])?;
    }
    files::write(&path, &[dictionary(suite).as_bytes()])?;
    Ok(seeds.len())
}

/// The signature, each type that has rules, the shortest sound chunk of each, and the edges of a four-byte integer.
fn dictionary(suite: &Suite) -> String {
    let sound = || suite.cases.iter().filter(|case| case.findings.is_empty());
    let files = sound().filter_map(|case| StoredFile::parse(&case.bytes));
    let chunks: Vec<_> = files.flat_map(|file| file.chunks).collect();
    let mut tokens = BTreeSet::from([0, 1, 0x7fff_ffff, 0x8000_0000, u32::MAX].map(|edge| edge.to_be_bytes().to_vec()));
    tokens.extend(sound().take(1).map(|case| case.bytes[..8].to_vec()));
    for kind in suite.cases.iter().filter_map(|case| case.rule.subject().chunk()).collect::<HashSet<_>>() {
        tokens.insert(kind.0.to_vec());
        let shortest = chunks.iter().filter(|chunk| chunk.kind == kind).min_by_key(|chunk| chunk.data.len());
        tokens.extend(shortest.map(framed).filter(|token| token.len() <= LONGEST_TOKEN));
    }
    tokens.iter().fold(FIRST_LINE.into(), |text, token| text + &quoted(token) + "\n")
}

fn framed(chunk: &StoredChunk) -> Vec<u8> {
    let signature = StoredFile::default().to_bytes().len();
    StoredFile { chunks: vec![chunk.clone()], trailing: Vec::new() }.to_bytes().split_off(signature)
}

fn quoted(token: &[u8]) -> String {
    let escape =
        |&byte: &u8| if byte.is_ascii_alphabetic() { char::from(byte).into() } else { format!("\\x{byte:02x}") };
    format!("\"{}\"", token.iter().map(escape).collect::<String>())
}
