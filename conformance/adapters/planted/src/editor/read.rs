//! Splits a file into chunks, and refuses one whose structure is wrong.

use super::{Fault, Liberty};
use crate::Result;
use crate::chunk::{Chunk, SIGNATURE, long};

pub fn chunks(file: &[u8]) -> Result<Vec<Chunk>> {
    let mut rest = file.strip_prefix(SIGNATURE).ok_or("not a PNG file")?;
    let mut chunks: Vec<Chunk> = Vec::new();
    let mut seen_idat = false;
    while !chunks.last().is_some_and(|chunk| chunk.is(b"IEND")) {
        let size = long(rest.get(..4).ok_or("no IEND")?, 0) as usize;
        let (whole, after) = rest.split_at_checked(size + 12).ok_or("a chunk is cut short")?;
        rest = after;
        let chunk = Chunk::new(whole[4..8].try_into()?, &whole[8..8 + size]);
        let unchecked = Liberty::IgnoresIdatCrc.on() && chunk.is(b"IDAT");
        if crc32fast::hash(&whole[4..8 + size]) != long(whole, 8 + size) && !unchecked {
            return Err("wrong CRC".into());
        }
        if !chunk.kind.iter().all(u8::is_ascii_alphabetic) {
            return Err("a chunk type is not four letters".into());
        }
        if chunk.is_critical() && !matches!(&chunk.kind, b"IHDR" | b"PLTE" | b"IDAT" | b"IEND") {
            if Fault::DropsUnknownCritical.on() || (Fault::CriticalUnseenAfterIdat.on() && seen_idat) {
                continue;
            }
            if !(Fault::CriticalSafeCopied.on() && chunk.kind[3].is_ascii_lowercase()) {
                return Err("unknown critical chunk".into());
            }
        }
        if !in_place(&chunk, &chunks, seen_idat) || !has_size(&chunk) {
            return Err(format!("{} is out of place or of the wrong size", chunk.kind.escape_ascii()).into());
        }
        seen_idat |= chunk.is(b"IDAT");
        chunks.push(chunk);
    }
    if seen_idat { Ok(chunks) } else { Err("no IDAT".into()) }
}

fn in_place(chunk: &Chunk, earlier: &[Chunk], seen_idat: bool) -> bool {
    let seen = |kind: &[u8; 4]| earlier.iter().any(|chunk| chunk.is(kind));
    let Some(last) = earlier.last() else { return chunk.is(b"IHDR") };
    match &chunk.kind {
        b"IHDR" => false,
        b"IDAT" => !seen_idat || last.is(b"IDAT"),
        b"PLTE" => !seen_idat && ![b"PLTE", b"tRNS", b"bKGD", b"hIST"].into_iter().any(seen),
        b"gAMA" | b"cHRM" | b"sRGB" | b"iCCP" | b"cICP" | b"mDCV" | b"cLLI" | b"sBIT" => {
            !seen_idat && !seen(b"PLTE") && !seen(&chunk.kind)
        }
        b"tRNS" | b"bKGD" | b"hIST" | b"pHYs" | b"eXIf" | b"acTL" => !seen_idat && !seen(&chunk.kind),
        b"sPLT" => !seen_idat,
        b"fdAT" => seen_idat,
        b"tIME" => !seen(b"tIME"),
        _ => true,
    }
}

fn has_size(chunk: &Chunk) -> bool {
    let size = chunk.data.len();
    match &chunk.kind {
        b"IEND" => size == 0,
        b"sRGB" => size == 1,
        b"gAMA" | b"cICP" => size == 4,
        b"tIME" => size == 7,
        b"acTL" | b"cLLI" => size == 8,
        b"pHYs" => size == 9,
        b"IHDR" => size == 13,
        b"mDCV" => size == 24,
        b"fcTL" => size == 26,
        b"cHRM" => size == 32,
        b"fdAT" => size >= 4,
        b"PLTE" => size % 3 == 0 && (3..=768).contains(&size),
        _ => true,
    }
}
