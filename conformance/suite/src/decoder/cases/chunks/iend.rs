//! IEND.

use crate::decoder::cases::{Suite, base, indexed};
use pngcert_codec::Rule;
use pngcert_forge::{Chunk, chunks::text};

pub fn add(suite: &mut Suite) {
    let mut group = suite.group(Rule::IendRequired, "The file stops between two chunks.");
    group
        .valid("present", base())
        .broken("after-idat", base().without(b"IEND"))
        .broken("after-ihdr", base().cut_in(b"IDAT", 0));
    group
        .broken("after-signature", base().cut_in(b"IHDR", 0))
        .broken("between-idats", base().split([20]).changed(|file| file.chunks.truncate(2)));
    suite
        .group(Rule::IendLength, "IEND is empty, or holds a byte.")
        .valid(0, base())
        .broken(1, base().resized(b"IEND", 1));
    let followed_by = |bytes: Vec<u8>| base().changed(|file| file.trailer = bytes);
    let mut group = suite.group(Rule::IendLast, "Things that are found after IEND.");
    group
        .valid("nothing", base())
        .broken("zero-byte", followed_by(vec![0]))
        .broken("words", followed_by(b"left over\n".to_vec()))
        .broken("40000-zeros", followed_by(vec![0; 40000]))
        .broken("png", followed_by(indexed().bytes()));
    group
        .broken("text-chunk", base().after(b"IEND", text(b"Title", b"Late")))
        .broken("iend", base().after(b"IEND", Chunk::new(b"IEND", [])));
}
