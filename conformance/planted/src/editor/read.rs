//! Splits a file into chunks, and refuses one whose structure is wrong.

use crate::chunk::{self, Chunk};
use crate::{Bug, Result, require};

pub fn chunks(file: &[u8]) -> Result<Vec<Chunk>> {
    let mut chunks = Vec::new();
    let mut seen_idat = false;
    for chunk in chunk::read(file)? {
        require(chunk.kind.iter().all(u8::is_ascii_alphabetic), "a chunk type is not four letters")?;
        if chunk.is_unknown_critical() {
            if Bug::DropsUnknownCritical.on() || (Bug::CriticalUnseenAfterIdat.on() && seen_idat) {
                continue;
            }
            let looks_safe = Bug::CriticalSafeCopied.on() && chunk.kind[3].is_ascii_lowercase();
            require(looks_safe, "unknown critical chunk")?;
        }
        require(
            in_place(&chunk, &chunks, seen_idat) && has_size(&chunk),
            "a chunk is out of place or of the wrong size",
        )?;
        seen_idat |= chunk.is(b"IDAT");
        chunks.push(chunk);
    }
    Ok(chunks)
}

fn in_place(chunk: &Chunk, earlier: &[Chunk], seen_idat: bool) -> bool {
    let seen = |kind: &[u8; 4]| chunk::find(earlier, kind).is_some();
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
        b"mDCV" => size == 24,
        b"fcTL" => size == 26,
        b"cHRM" => size == 32,
        b"fdAT" => size >= 4,
        b"PLTE" => size > 0,
        _ => true,
    }
}
