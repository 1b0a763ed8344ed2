//! Decides which of the other chunks are copied, and to where.

use crate::chunk::{self, Chunk, long, longs};
use crate::{Bug, Liberty, text, zlib};

const COLOUR: [&[u8; 4]; 7] = [b"gAMA", b"cHRM", b"sRGB", b"iCCP", b"cICP", b"mDCV", b"cLLI"];
const PLAIN: [&[u8; 4]; 7] = [b"pHYs", b"sPLT", b"eXIf", b"tIME", b"tEXt", b"zTXt", b"iTXt"];
const CONVERTED: [&[u8; 4]; 4] = [b"tRNS", b"bKGD", b"hIST", b"sBIT"];
const ANIMATION: [&[u8; 4]; 3] = [b"acTL", b"fcTL", b"fdAT"];

pub fn known() -> impl Iterator<Item = &'static [u8; 4]> {
    COLOUR.into_iter().chain(PLAIN).chain(CONVERTED).chain(ANIMATION.into_iter().filter(|_| !Liberty::NoAnimation.on()))
}

fn is_unknown(chunk: &Chunk) -> bool {
    chunk.is_unknown_critical() || (!chunk.is_critical() && !known().any(|kind| chunk.is(kind)))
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
    let first = |kind| chunk::position(input, kind);
    let (idat, old_plte) = (first(b"IDAT").unwrap_or(0), first(b"PLTE"));
    let head = if Bug::FctlEndsHead.on() { first(b"fcTL").unwrap_or(idat).min(idat) } else { idat };
    let last_frame = input.iter().rposition(|chunk| chunk.is(b"fdAT")).unwrap_or(0);
    let same_plte = old_plte.map(|at| &input[at]) == plte;
    let trusts_unsafe = input[0] == *ihdr
        && if same_plte { Bug::CopiesUnsafeOnRecompress.on() } else { Bug::CopiesUnsafeOnNewPalette.on() };

    let mut unknown: Vec<(usize, Chunk)> = Vec::new();
    for (at, chunk) in input.iter().enumerate() {
        if Liberty::DropsMetadata.on() && !is_unknown(chunk) {
            continue;
        }
        let copy = || rewritten(chunk).unwrap_or_else(|| chunk.clone());
        if COLOUR.contains(&&chunk.kind) {
            let new = matches!(&chunk.kind, b"cICP" | b"mDCV" | b"cLLI");
            let late = (new && old_plte.is_none() && Bug::NewPlteBeforeCicp.on())
                || (chunk.is(b"iCCP") && Bug::ProfileAfterPlte.on());
            if late { &mut copied.before_idat } else { &mut copied.before_plte }.push(copy());
        } else if PLAIN.contains(&&chunk.kind) {
            let late = at > idat || (Liberty::TextLast.on() && chunk.may_come_last());
            if late { &mut copied.after_idat } else { &mut copied.before_idat }.push(copy());
        } else if is_unknown(chunk) {
            let dropped = Bug::DropsSafe.on()
                || (Bug::DropsSafePublic.on() && !chunk.is_private())
                || (Bug::DropsSafeEmpty.on() && chunk.data.is_empty())
                || (Bug::DropsSafeRepeated.on() && unknown.iter().any(|(_, other)| other.kind == chunk.kind))
                || (Bug::DropsSafeBetweenFrames.on() && (idat..last_frame).contains(&at))
                || (Bug::KeepsEightUnknown.on() && unknown.len() == 8);
            if !dropped && (trusts_unsafe || may_copy(chunk, at > idat)) {
                let size = if Bug::CutsUnknownAt64K.on() { chunk.data.len() % 65536 } else { chunk.data.len() };
                unknown.push((at, Chunk::new(&chunk.kind, &chunk.data[..size])));
            }
        }
    }
    if Liberty::ReverseUnknown.on() {
        unknown.reverse();
    }
    for (at, chunk) in unknown {
        if at > head && !Bug::MovesSafeBeforeIdat.on() {
            copied.after_idat.push(chunk);
        } else if Liberty::UnknownFirst.on() || old_plte.is_some_and(|plte| at < plte) {
            copied.before_plte.push(chunk);
        } else {
            copied.before_idat.push(chunk);
        }
    }
    copied
}

pub fn may_copy(chunk: &Chunk, after_idat: bool) -> bool {
    !is_unknown_unsafe(chunk)
        || Bug::CopiesUnsafe.on()
        || (Bug::CopiesIdot.on() && chunk.is(b"iDOT"))
        || (Bug::CopiesUnsafeAfterIdat.on() && after_idat)
        || (Bug::CopiesUnsafePublic.on() && !chunk.is_private())
        || (Bug::KnownInAnyCase.on() && known().any(|kind| kind.eq_ignore_ascii_case(&chunk.kind)))
}

/// A known chunk in a new form, if the editor gives it one.
fn rewritten(chunk: &Chunk) -> Option<Chunk> {
    let data = &chunk.data;
    let (name, rest) = data.split_at(data.iter().position(|&byte| byte == 0).map_or(0, |null| null + 1));
    let in_whole_inches = |at| ((f64::from(long(data, at)) * 0.0254).round() / 0.0254) as u32;
    let reads_text = Liberty::AllItxt.on() || Bug::TextUtf8.on() || Bug::TrimsText.on();
    Some(match &chunk.kind {
        b"tEXt" | b"zTXt" if reads_text => text::chunk(&text::read(chunk)?).ok()?,
        b"tEXt" if Liberty::CompressText.on() => Chunk::new(b"zTXt", [name, &[0], &zlib::compress(rest)].concat()),
        b"iTXt" if Bug::ForgetsLanguage.on() => {
            let (flags, fields) = rest.split_at_checked(2)?;
            Chunk::new(b"iTXt", [name, flags, &[0, 0], fields.splitn(3, |&byte| byte == 0).last()?].concat())
        }
        b"iCCP" => {
            let mut profile = zlib::decompress(rest.strip_prefix(&[0])?)?;
            if Bug::ProfileCutAt32K.on() {
                profile.truncate(32768);
            }
            Chunk::new(b"iCCP", [name, &[0], &zlib::compress(&profile)].concat())
        }
        b"sRGB" if Bug::SrgbBecomesGamma.on() => Chunk::new(b"gAMA", longs(&[45455])),
        b"sRGB" if Bug::ResetsIntent.on() => Chunk::new(b"sRGB", [0]),
        b"gAMA" if Bug::RoundsGamma.on() => Chunk::new(b"gAMA", longs(&[long(data, 0) / 100 * 100])),
        b"pHYs" if Bug::DensityThroughInches.on() && data[8] == 1 => {
            Chunk::new(b"pHYs", [longs(&[0, 4].map(in_whole_inches)), vec![1]].concat())
        }
        b"tIME" if Liberty::StampsTime.on() => {
            Chunk::new(b"tIME", [chunk::shorts([2030]), vec![1, 2, 3, 4, 5]].concat())
        }
        _ => return None,
    })
}

pub fn move_unknown_behind_plte(chunks: &mut [Chunk]) {
    if let Some(plte) = chunk::position(chunks, b"PLTE") {
        chunks[..=plte].sort_by_key(is_unknown);
    }
}
