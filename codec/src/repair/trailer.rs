//! What follows IEND. Sound chunks that belong to the image move before it, and the rest is dropped.

use super::{
    edits::{Edits, Result, count},
    found::{FoundChunk, joined_stream},
    stream,
};
use crate::{
    ChunkType, StoredChunk,
    chunks::{AnimationControl, ChunkData, FrameControl},
    datastream::signature::{SIGNATURE, format_of},
};
use memchr::memmem;
use std::collections::HashMap;

/// What the dropped part of a trailer held.
#[derive(Clone, Copy, Default)]
pub(super) struct Dropped {
    /// Frames, or what is left of some.
    pub has_frames: bool,
    /// Another file, or the chunks of another image.
    pub has_file: bool,
}

pub(super) fn take(trailer: &[u8], chunks: &mut Vec<FoundChunk>, edits: &mut Edits) -> Result<Dropped> {
    let (mut late, mut rest) = sound_chunks(trailer);
    if !belong_to(chunks, &late, edits)? {
        late.clear();
        rest = trailer;
    }
    let has_palette = chunks.iter().any(|chunk| chunk.kind == ChunkType::PLTE);
    let mut unaccounted = trailer.len();
    for chunk in late {
        unaccounted -= chunk.size();
        if chunk.kind == ChunkType::IEND {
            edits.note("kept one IEND of two");
        } else if chunk.kind.is_unknown_and_unsafe() {
            edits.note_dropped(&chunk, "it is unknown and not safe to copy, so it can't be moved before IEND");
        } else if chunk.kind == ChunkType::PLTE && has_palette {
            edits.note_dropped(&chunk, "only one is allowed");
        } else {
            edits.note_about(&chunk, format_args!("moved {} to before IEND", chunk.kind));
            chunks.push(chunk);
        }
    }
    let holds = |mark: &[u8]| memmem::find(rest, mark).is_some();
    let has_frames = holds(&FrameControl::TYPE.0) || holds(&ChunkType::FDAT.0);
    let file = format_of(rest).or((holds(SIGNATURE) || holds(b"\0\0\0\rIHDR")).then_some("another PNG image"));
    if unaccounted > 0 {
        let content = file.or(has_frames.then_some("frames that are damaged or not this image's"));
        let remark = content.map(|content| format!(", which hold {content}")).unwrap_or_default();
        edits.note(format!("dropped {} after IEND{remark}", count(unaccounted as u64, "byte")));
    }
    Ok(Dropped { has_frames, has_file: file.is_some() })
}

/// The sound chunks that `bytes` starts with, and the bytes after them.
fn sound_chunks(mut bytes: &[u8]) -> (Vec<FoundChunk>, &[u8]) {
    let mut chunks = Vec::new();
    while let Some((chunk, rest)) = StoredChunk::split_first(bytes) {
        if !chunk.kind.is_letters() || !chunk.has_right_crc() {
            break;
        }
        chunks.push(FoundChunk::confirmed(chunk.kind, chunk.data));
        bytes = rest;
    }
    (chunks, bytes)
}

/// Whether the `late` chunks go on with this image. They may instead be the tail of a file that it was written over.
fn belong_to(chunks: &[FoundChunk], late: &[FoundChunk], edits: &mut Edits) -> Result<bool> {
    let is_foreign =
        |chunk: &FoundChunk| chunk.kind == ChunkType::IHDR || (chunk.kind.is_critical() && !chunk.kind.is_known());
    if late.iter().any(is_foreign) {
        return Ok(false);
    }
    if late.iter().any(|chunk| chunk.kind == ChunkType::IDAT) {
        let stream = joined_stream(chunks.iter().filter(|chunk| chunk.kind == ChunkType::IDAT));
        if stream::scan(&stream, None, edits)?.has_right_adler() {
            return Ok(false);
        }
    }
    if !late.iter().any(FoundChunk::is_numbered) {
        return Ok(true);
    }
    let is_animation = chunks.iter().chain(late).any(|chunk| chunk.kind == AnimationControl::TYPE);
    let numbered = chunks.iter().filter(|chunk| chunk.is_numbered() && chunk.is_confirmed());
    let by_number: HashMap<_, _> = numbered.map(|chunk| (chunk.integer(0), &chunk.data)).collect();
    let takes_a_number = |chunk: &FoundChunk| by_number.get(&chunk.integer(0)).is_some_and(|&data| *data != chunk.data);
    Ok(is_animation && !late.iter().filter(|chunk| chunk.is_numbered()).any(takes_a_number))
}
