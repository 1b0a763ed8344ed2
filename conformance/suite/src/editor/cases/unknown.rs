//! #14Ordering: chunks that no editor can know, since their names are invented.

use super::{List, base, loose};
use crate::editor::Duty;
use pngcert_codec::Rule::{self, *};
use pngcert_forge::{Chunk, File, Format, Picture, Plan, Rng, chunks};

pub const SAFE: &[u8; 4] = b"qzSa";
pub const UNSAFE: &[u8; 4] = b"qzUN";
pub const CRITICAL: &[u8; 4] = b"QzCR";

/// Its data has zeros and high bytes, and tells it from others of its type.
pub fn invented(kind: &[u8; 4], number: u8) -> Chunk {
    Chunk::new(kind, [number, 0, 0xff, 0x80, b'\r', b'\n', number])
}

pub fn add(list: &mut List) {
    for (name, kind, kept, placed) in
        [("safe", SAFE, EditorSafeKept, EditorSafePlace), ("unsafe", UNSAFE, EditorUnsafeDropped, EditorUnsafePlace)]
    {
        places(list, name, kind, placed);
        shapes(list, name, kind, kept);
    }
    names(list);
    unsafe_chunks(list);
    critical(list);
}

/// The file with the chunk in each kind of place that the file has.
fn in_each_place(file: &File, chunk: &Chunk) -> Vec<(&'static str, File)> {
    let mut files = vec![("before-idat", file.before(b"IDAT", chunk.clone()))];
    files.extend(file.has(b"PLTE").then(|| ("before-plte", file.before(b"PLTE", chunk.clone()))));
    files.push(("after-idat", file.after(b"IDAT", chunk.clone())));
    files
}

fn places(list: &mut List, name: &str, kind: &[u8; 4], rule: Rule) {
    let bases = [
        ("rgb8", base(Format::RGB8)),
        ("index8", base(Format::INDEX8)),
        ("suggested", base(Format::RGB8).with(chunks::plte(4))),
    ];
    for (variant, file) in bases {
        for (place, file) in in_each_place(&file, &invented(kind, 1)) {
            let reason = format!("An unknown chunk that is {name} to copy, in one of its places.");
            list.add(&format!("unknown/{name}/{variant}-{place}"), rule, &reason, &file);
        }
        let everywhere = file.inserted(1, invented(kind, 1)).before(b"IDAT", invented(kind, 2));
        let everywhere = everywhere.after(b"IDAT", invented(kind, 3));
        let reason = "Three unknown chunks of one type, in different places.";
        list.add(&format!("unknown/{name}/{variant}-everywhere"), rule, reason, &everywhere);
    }
    // Each row is the first one, turned. Unfiltered, that is a few long copies, which most choices of filter would spoil.
    let mut indices: Vec<usize> = (0..256).collect();
    Rng::new(&[]).shuffle(&mut indices);
    let tight = Plan::from(Picture::from_fn(Format::INDEX8, 256, 32, |x, y, _| indices[(x + 101 * y) % 256])).file();
    for (place, file) in in_each_place(&tight, &invented(kind, 1)) {
        let reason = "The image is packed tightly, so an optimiser may fall back on the old critical chunks.";
        list.add(&format!("unknown/{name}/tight-{place}"), rule, reason, &file);
    }
    let amid_text =
        base(Format::RGB8).after(b"IDAT", chunks::text(b"Source", b"after")).after(b"IDAT", invented(kind, 1));
    let amid_text = amid_text.after(b"IDAT", chunks::text(b"Warning", b"before"));
    let reason = "Tools that bring text to the front have to leave this chunk behind.";
    list.add(&format!("unknown/{name}/amid-text"), rule, reason, &amid_text);
}

fn shapes(list: &mut List, name: &str, kind: &[u8; 4], rule: Rule) {
    let file = base(Format::RGB8);
    let mut add = |variant: &str, reason: &str, file: File| {
        list.add(&format!("unknown/{name}/{variant}"), rule, reason, &file);
    };
    for size in [0, 1, 256, 8193, 65537] {
        let chunk = Chunk::new(kind, Rng::new(&[size as u64]).bytes(size));
        add(&format!("{size}-bytes"), "An unknown chunk of some size.", file.with(chunk));
    }
    add("twins", "Two unknown chunks are the same.", file.with(invented(kind, 1)).with(invented(kind, 1)));
    let many = (0..=255).fold(file.clone(), |file, number| file.with(invented(kind, number)));
    add("many", "256 unknown chunks of one type.", many);
    let lookalike = [&b"IEND"[..], &file.bytes()[..33], b"\0\0\0\0IDAT"].concat();
    add("holds-chunks", "The unknown chunk's data looks like chunks.", file.with(Chunk::new(kind, lookalike)));
    add("split-idat", "An editor may join the IDAT chunks.", file.split([1, 100, 0, 100]).with(invented(kind, 1)));
    let interlaced = loose(Picture::noise(Format::RGB8, 32, 24, 0)).interlaced(true).file();
    add("interlaced", "An editor may take out the interlacing.", interlaced.with(invented(kind, 1)));
}

/// Only the fourth letter says whether a chunk is safe to copy.
fn names(list: &mut List) {
    let names: [(&str, &[u8; 4], Rule, &str); 6] = [
        ("safe/public", b"qZSa", EditorSafeKept, "A public name that is not registered."),
        ("unsafe/public", b"qZUN", EditorUnsafeDropped, "A public name that is not registered."),
        ("safe/like-text", b"teXt", EditorSafeKept, "But for its case, the name is tEXt."),
        ("safe/like-gama", b"gaMa", EditorSafeKept, "But for its case, the name is gAMA."),
        ("unsafe/like-text", b"teXT", EditorUnsafeDropped, "But for its case, the name is tEXt."),
        ("unsafe/like-idat", b"idAT", EditorUnsafeDropped, "But for its case, the name is IDAT."),
    ];
    for (id, kind, rule, reason) in names {
        list.add(&format!("unknown/{id}"), rule, reason, &base(Format::RGB8).with(invented(kind, 1)));
    }
    let both = base(Format::INDEX8).with(invented(UNSAFE, 1)).with(invented(SAFE, 2)).with(invented(UNSAFE, 3));
    let both = both.after(b"IDAT", invented(SAFE, 4)).after(b"IDAT", invented(UNSAFE, 5));
    list.add("unknown/safe/beside-unsafe", EditorSafeKept, "Safe and unsafe chunks take turns.", &both);
}

fn unsafe_chunks(list: &mut List) {
    let tight = Plan::from(Picture::from_fn(Format::GREY1, 1, 1, |_, _, _| 0)).file();
    let reason = "The image can't be made smaller, so an editor may change no critical chunk.";
    list.add("unknown/unsafe/smallest-image", EditorUnsafeKept, reason, &tight.with(invented(UNSAFE, 1)));
    let reason = "An editor may join the IDAT chunks, and change nothing else.";
    list.add("unknown/unsafe/only-split", EditorIdatSplit, reason, &tight.split([1, 1, 1]).with(invented(UNSAFE, 1)));
    let reason = "An editor may drop the suggested palette, which is a critical chunk, and change nothing else.";
    let tight = Plan::noise(Format::RGB8, 1, 1).file().with(chunks::plte(200));
    list.add("unknown/unsafe/only-suggested", EditorUnsafeDropped, reason, &tight.with(invented(UNSAFE, 1)));

    // Apple's index: two parts of 12 rows, and how far from iDOT the IDAT of each starts.
    let halves = base(Format::RGB8).split([1200]);
    let index = chunks::be32(&[2, 0, 12, 40, 12, 12, 40 + 12 + 1200]);
    let reason = "iDOT holds offsets into the image data, which are wrong once that is written anew.";
    list.add("unknown/unsafe/idot", EditorUnsafeDropped, reason, &halves.before(b"IDAT", Chunk::new(b"iDOT", index)));
}

fn critical(list: &mut List) {
    let mut add = |id: String, reason: &str, finding: Rule, file: &File| {
        if let Some(case) = list.add(&format!("unknown/critical/{id}"), EditorUnknownCritical, reason, file) {
            case.findings.push(finding);
            case.expectation.duty = Duty::Stop;
        }
    };
    for (name, kind, finding) in
        [("private", CRITICAL, ChunkPrivateCritical), ("public", b"QZCR", ChunkUnknownCritical)]
    {
        for (place, file) in in_each_place(&base(Format::INDEX8), &invented(kind, 1)) {
            add(format!("{name}-{place}"), "An unknown critical chunk, in one of its places.", finding, &file);
        }
    }
    let others = [
        ("empty", Chunk::new(CRITICAL, []), "An unknown critical chunk with no data."),
        ("safe-bit", invented(b"QzCr", 1), "The safe-to-copy bit counts for ancillary chunks only."),
        ("like-idat", invented(b"IdAT", 1), "But for its case, the name is IDAT."),
    ];
    for (id, chunk, reason) in others {
        add(id.into(), reason, ChunkPrivateCritical, &base(Format::RGB8).with(chunk));
    }
}
