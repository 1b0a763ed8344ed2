//! Ancillary chunks of the original that have an error. They have no value to compare, so only their bytes are.

use super::{Agreement, Pair, ParsedFile};
use crate::equivalence::is_text;
use pngcert_codec::{ChunkType, Inflating, StoredChunk};
use std::{
    collections::{BTreeSet, HashSet},
    hash::{DefaultHasher, Hasher},
};

/// The three text chunks count as one type, since an editor may move text between them.
fn general_type(kind: ChunkType) -> ChunkType {
    if is_text(kind) { ChunkType(*b"tEXt") } else { kind }
}

/// A chunk's general type and a hash of its data. A zTXt is hashed as the tEXt that would hold the same.
fn content(chunk: &StoredChunk, inflating: &mut Inflating) -> (ChunkType, u64) {
    let mut hasher = DefaultHasher::new();
    match (&chunk.kind.0, chunk.data.iter().position(|&byte| byte == 0)) {
        // The keyword's separator is followed by the compression method, and that by the stream.
        (b"zTXt", Some(separator)) if chunk.data.get(separator + 1) == Some(&0) => {
            hasher.write(&chunk.data[..=separator]);
            let hash_piece = |piece: &[u8]| {
                hasher.write(piece);
                Ok(())
            };
            inflating.pieces(&chunk.data[separator + 2..], hash_piece).expect("hashing can't fail");
        }
        _ => hasher.write(&chunk.data),
    }
    (general_type(chunk.kind), hasher.finish())
}

/// The types of the unsound chunks whose data the copy lacks, each with whether the copy has another in its place.
fn missing(pair: &Pair) -> BTreeSet<(ChunkType, bool)> {
    // The pixels and the animation answer for their own chunks.
    let is_metadata = |chunk: &&StoredChunk| !matches!(&chunk.kind.0, b"tRNS" | b"acTL" | b"fcTL" | b"fdAT");
    let unsound = || pair.before.unsound_chunks().filter(is_metadata);
    let types: HashSet<_> = unsound().map(|chunk| general_type(chunk.kind)).collect();
    let inflating = &mut Inflating::default();
    let [old, new] = [pair.before, pair.after].map(|side: &ParsedFile| {
        let chunks = side.stored.chunks.iter().filter(|chunk| types.contains(&general_type(chunk.kind)));
        chunks.map(|chunk| content(chunk, inflating)).collect::<HashSet<_>>()
    });
    let added: HashSet<_> = new.difference(&old).map(|(kind, _)| *kind).collect();
    let gone = unsound().filter(|chunk| !new.contains(&content(chunk, inflating)));
    gone.map(|chunk| (chunk.kind, added.contains(&general_type(chunk.kind)))).collect()
}

/// One that is kept is the same, and one that is dropped is named. What takes the place of one may or may not say what
/// it was meant to.
pub fn compare(pair: &Pair, dropped: &mut Vec<String>) -> Agreement {
    let mut result = Agreement::Same;
    for (kind, is_replaced) in missing(pair) {
        if is_replaced {
            result = Agreement::not_compared(format!("the original's {kind} has an error, and the copy has another"));
        } else {
            dropped.push(format!("the {kind} that has an error"));
        }
    }
    result
}
