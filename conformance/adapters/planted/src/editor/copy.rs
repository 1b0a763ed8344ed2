//! Decides which of the other chunks are copied, and to where.

use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::{Fault, Liberty};
use crate::chunk::Chunk;
use crate::zlib;

const COLOUR: [&[u8; 4]; 7] = [b"gAMA", b"cHRM", b"sRGB", b"iCCP", b"cICP", b"mDCV", b"cLLI"];
const PLAIN: [&[u8; 4]; 7] = [b"pHYs", b"sPLT", b"eXIf", b"tIME", b"tEXt", b"zTXt", b"iTXt"];
const CONVERTED: [&[u8; 4]; 4] = [b"tRNS", b"bKGD", b"hIST", b"sBIT"];
const ANIMATION: [&[u8; 4]; 3] = [b"acTL", b"fcTL", b"fdAT"];

pub fn known() -> impl Iterator<Item = &'static [u8; 4]> {
    COLOUR.into_iter().chain(PLAIN).chain(CONVERTED).chain(ANIMATION.into_iter().filter(|_| !Liberty::NoAnimation.on()))
}

fn is_unknown(chunk: &Chunk) -> bool {
    !matches!(&chunk.kind, b"IHDR" | b"PLTE" | b"IDAT" | b"IEND") && !known().any(|kind| chunk.is(kind))
}

pub fn is_unknown_unsafe(chunk: &Chunk) -> bool {
    is_unknown(chunk) && chunk.kind[3].is_ascii_uppercase()
}

#[derive(Default)]
pub struct Copied {
    pub before_plte: Vec<Chunk>,
    pub before_idat: Vec<Chunk>,
    pub after_idat: Vec<Chunk>,
}

/// Sorts the chunks for a file whose critical chunks have changed.
pub fn sort(input: &[Chunk], ihdr: &Chunk, plte: Option<&Chunk>) -> Copied {
    let mut copied = Copied::default();
    if Liberty::Strips.on() {
        return copied;
    }
    let first = |kind| input.iter().position(|chunk| chunk.is(kind));
    let (idat, old_plte) = (first(b"IDAT").unwrap_or(0), first(b"PLTE"));
    let head = if Fault::FctlEndsHead.on() { first(b"fcTL").unwrap_or(idat).min(idat) } else { idat };
    let last_frame = input.iter().rposition(|chunk| chunk.is(b"fdAT")).unwrap_or(0);
    let same_plte = old_plte.map(|at| &input[at]) == plte;
    let trusts_unsafe = input[0] == *ihdr
        && if same_plte { Fault::CopiesUnsafeOnRecompress.on() } else { Fault::CopiesUnsafeOnNewPalette.on() };

    let mut unknown: Vec<(usize, Chunk)> = Vec::new();
    for (at, chunk) in input.iter().enumerate() {
        if COLOUR.contains(&&chunk.kind) {
            let new = matches!(&chunk.kind, b"cICP" | b"mDCV" | b"cLLI");
            let late = new && old_plte.is_none() && Fault::NewPlteBeforeCicp.on();
            if late { &mut copied.before_idat } else { &mut copied.before_plte }.push(recompress(chunk));
        } else if PLAIN.contains(&&chunk.kind) {
            let late = at > idat || (Liberty::TextLast.on() && (chunk.is_text() || chunk.is(b"tIME")));
            if late { &mut copied.after_idat } else { &mut copied.before_idat }.push(recompress(chunk));
        } else if is_unknown(chunk) {
            let dropped = (Fault::DropsSafePublic.on() && !chunk.is_private())
                || (Fault::DropsSafeEmpty.on() && chunk.data.is_empty())
                || (Fault::DropsSafeRepeated.on() && unknown.iter().any(|(_, other)| other.kind == chunk.kind))
                || (Fault::DropsSafeBetweenFrames.on() && (idat..last_frame).contains(&at))
                || (Fault::KeepsEightUnknown.on() && unknown.len() == 8);
            if !dropped && (trusts_unsafe || may_copy(chunk, at > idat)) {
                let size = if Fault::CutsUnknownAt64K.on() { chunk.data.len() % 65536 } else { chunk.data.len() };
                unknown.push((at, Chunk::new(&chunk.kind, &chunk.data[..size])));
            }
        }
    }
    if Liberty::ReverseUnknown.on() {
        unknown.reverse();
    }
    for (at, chunk) in unknown {
        if at > head && !Fault::MovesSafeBeforeIdat.on() {
            copied.after_idat.push(chunk);
        } else if Liberty::UnknownFirst.on() || old_plte.is_some_and(|plte| at < plte) {
            copied.before_plte.push(chunk);
        } else {
            copied.before_idat.push(chunk);
        }
    }
    copied
}

fn may_copy(chunk: &Chunk, after_idat: bool) -> bool {
    !is_unknown_unsafe(chunk)
        || (Fault::CopiesUnsafeAfterIdat.on() && after_idat)
        || (Fault::CopiesUnsafePublic.on() && !chunk.is_private())
        || (Fault::KnownInAnyCase.on() && known().any(|kind| kind.eq_ignore_ascii_case(&chunk.kind)))
}

fn recompress(chunk: &Chunk) -> Chunk {
    let Some(null) = chunk.data.iter().position(|&byte| byte == 0) else { return chunk.clone() };
    let (name, rest) = chunk.data.split_at(null + 1);
    match (&chunk.kind, rest) {
        (b"tEXt", _) if Liberty::CompressText.on() => Chunk::new(b"zTXt", [name, &[0], &zlib::compress(rest)].concat()),
        (b"iCCP", [0, stream @ ..]) => {
            let Ok(mut profile) = decompress_to_vec_zlib_with_limit(stream, 1 << 26) else { return chunk.clone() };
            if Fault::ProfileCutAt32K.on() {
                profile.truncate(32768);
            }
            Chunk::new(b"iCCP", [name, &[0], &zlib::compress(&profile)].concat())
        }
        _ => chunk.clone(),
    }
}

pub fn move_unknown_behind_plte(chunks: &mut [Chunk]) {
    if let Some(plte) = chunks.iter().position(|chunk| chunk.is(b"PLTE")) {
        chunks[..=plte].sort_by_key(is_unknown);
    }
}
