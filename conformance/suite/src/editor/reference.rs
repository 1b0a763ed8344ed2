//! An editor on our own codec. It takes out the interlacing and compresses each image anew, so it changes critical
//! chunks and has to heed every rule on unknown ones.

use super::{comparison::FCTL, interface::Editor};
use crate::{equivalence::is_defined, writer::Written};
use pngcert_codec::{
    ChunkType, Contents, Edition, Reader, Samples, StoredChunk, StoredFile,
    chunks::{Chunk, FrameControl, Header},
};
use pngcert_protocol::{Claim, Claims};

pub struct ReferenceEditor {
    edition: Edition,
    reader: Reader,
}

impl ReferenceEditor {
    pub fn new(edition: Edition) -> Self {
        Self { edition, reader: Reader::new(edition) }
    }

    /// `None` if a value can't be written back.
    fn rewrite(&self, file: &StoredFile, contents: &Contents) -> Option<StoredFile> {
        let image = contents.samples.as_ref()?;
        let mut chunks = Vec::new();
        let mut numbers = 0..;
        let mut frames = contents.frames.iter();
        let mut has_image = false;
        for (index, chunk) in file.chunks.iter().enumerate() {
            match (chunk.kind, contents.value(index)) {
                (ChunkType::IHDR, _) => chunks.push(StoredChunk::from_value(&in_rows(image)?.header().into())?),
                (ChunkType::IDAT, _) if !has_image => {
                    chunks.push(StoredChunk::new(ChunkType::IDAT, in_rows(image)?.compress(None)));
                    has_image = true;
                }
                (ChunkType::IDAT | ChunkType::FDAT, _) => {}
                (_, Some(Chunk::FrameControl(_))) => {
                    let (control, samples) = frames.next()?;
                    chunks
                        .push(StoredChunk::from_value(&FrameControl { sequence: numbers.next()?, ..*control }.into())?);
                    if has_image {
                        let data = [&u32::to_be_bytes(numbers.next()?)[..], &in_rows(samples)?.compress(None)].concat();
                        chunks.push(StoredChunk::new(ChunkType::FDAT, data));
                    }
                }
                _ => chunks.push(chunk.clone()),
            }
        }
        let is_critical = |chunk: &&StoredChunk| chunk.kind.is_critical();
        if !chunks.iter().filter(is_critical).eq(file.chunks.iter().filter(is_critical)) {
            chunks.retain(|chunk| is_defined(chunk.kind, self.edition) || chunk.kind.is_safe_to_copy());
        }
        Some(StoredFile { chunks, trailing: Vec::new() })
    }
}

fn in_rows(samples: &Samples) -> Option<Samples> {
    Samples::from_rows(Header { interlaced: false, ..samples.header() }, samples.rows().to_vec())
}

/// #13Decoders.Errors: sorts the fcTL and fdAT chunks by their numbers, within the places that they take.
fn restore_order(file: &mut StoredFile) {
    let is_numbered = |&index: &usize| [FCTL, ChunkType::FDAT].contains(&file.chunks[index].kind);
    let places: Vec<usize> = (0..file.chunks.len()).filter(is_numbered).collect();
    let mut numbered: Vec<_> = places.iter().map(|&index| file.chunks[index].clone()).collect();
    numbered.sort_by_key(|chunk| chunk.data.first_chunk::<4>().copied());
    for (index, chunk) in places.into_iter().zip(numbered) {
        file.chunks[index] = chunk;
    }
}

impl Editor for ReferenceEditor {
    fn claims(&self) -> Claims {
        Claims::new(concat!("pngcert reference editor ", env!("CARGO_PKG_VERSION")), &[Claim::ANIMATION.word()])
    }

    fn edit(&mut self, file: &[u8]) -> Written {
        let Some(mut file) = StoredFile::parse(file) else { return Written::error("it is no PNG file") };
        restore_order(&mut file);
        let contents = self.reader.contents(&file);
        if let Some(refusal) = &contents.report.refusal {
            return Written::error(refusal);
        }
        if contents.report.valid() != Some(true) {
            return Written::error("it is not valid");
        }
        match self.rewrite(&file, &contents) {
            Some(edited) => Written::file(edited.to_bytes()),
            None => Written::error("it can't be written back"),
        }
    }
}
