//! The chunks that can carry a value, and so which encoders and editions it is for.

use crate::equivalence;
use pngcert_codec::{ChunkType, Edition};
use pngcert_protocol::{Claim, Claims, Kind, Meta};

const ITXT: ChunkType = ChunkType(*b"iTXt");

pub fn is_latin1(text: &str) -> bool {
    text.chars().all(|character| character <= '\u{ff}')
}

/// Whether a text has something that tEXt and zTXt can't hold.
pub fn needs_itxt(meta: &Meta) -> bool {
    meta.has_language() || !is_latin1(&String::from_utf8_lossy(meta.get_bytes()))
}

/// Any one of them will do.
pub fn carriers(meta: &Meta) -> Vec<ChunkType> {
    match &meta.kind {
        Kind::Text if needs_itxt(meta) => vec![ITXT],
        Kind::Text => vec![ChunkType(*b"tEXt"), ChunkType(*b"zTXt"), ITXT],
        kind => Vec::from_iter(kind.chunk_type()),
    }
}

pub fn is_defined(meta: &Meta, edition: Edition) -> bool {
    carriers(meta).into_iter().any(|chunk| equivalence::is_defined(chunk, edition))
}

pub fn is_claimed(meta: &Meta, claims: &Claims) -> bool {
    carriers(meta).into_iter().any(|chunk| claims.knows(chunk))
}

/// The values that an encoder is given. One that claims `meta` and names no chunk for it is offered them all.
pub fn offered(values: &[Meta], claims: &Claims) -> Vec<Meta> {
    if !claims.has(Claim::Meta) {
        return Vec::new();
    }
    let carries_values = |word: &String| match Claim::from_word(word) {
        Some(Claim::Chunk(chunk)) => !matches!(Kind::of_chunk(chunk), Kind::Unknown(_) | Kind::Sbit),
        _ => false,
    };
    if !claims.supports.iter().any(carries_values) {
        return values.to_vec();
    }
    let mut offered: Vec<_> = values.iter().filter(|meta| is_claimed(meta, claims)).cloned().collect();
    // #mDCV-chunk: it can't stand alone.
    if !offered.iter().any(|meta| meta.kind == Kind::Cicp) {
        offered.retain(|meta| meta.kind != Kind::Mdcv);
    }
    offered
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_encoder_is_offered_what_its_chunks_can_carry() {
        let text = |text: &str| Meta::new("text").string("keyword", "Title").bytes(text.as_bytes());
        let values = [text("é"), text("€"), Meta::new("gAMA"), Meta::new("mDCV")];
        let count = |supports: &[&str]| offered(&values, &Claims::new("", supports)).len();
        assert_eq!(count(&["tEXt"]), 0);
        assert_eq!(count(&["meta", "tEXt", "mDCV"]), 1);
        assert_eq!(count(&["meta", "iTXt"]), 2);
        assert_eq!(count(&["meta", "tRNS", "acTL"]), 4);
    }
}
