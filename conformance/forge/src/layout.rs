//! The features that a list of chunks shows: which chunks there are, where they stand, and how data is cut into them.

use super::{Chunk, Feature, Features, Format, Kind, draft, features::Feature::*};

/// The bytes of an fdAT that come before its data.
const SEQUENCE_NUMBER: usize = 4;

pub(super) fn features(chunks: &[Chunk], format: Format) -> Features {
    let mut features = Features::default();
    let mut walk = Walk::new(chunks);
    for (index, chunk) in chunks.iter().enumerate() {
        features |= chunk.features;
        match &chunk.kind {
            b"IHDR" | b"IEND" | b"IDAT" | b"fdAT" | b"fcTL" | draft::HEADER | draft::END => {}
            b"PLTE" => features.add_if(!format.is_indexed(), SuggestedPalette),
            b"tRNS" | draft::TRANSPARENCY => features |= walk.transparency(chunk, format),
            b"acTL" => features |= walk.animation(),
            _ => features |= ancillary(chunk) | walk.place(index),
        }
    }
    features | walk.repetition() | splitting(chunks)
}

fn ancillary(chunk: &Chunk) -> Features {
    let mut features = Features::default();
    match Feature::of_chunk(&chunk.kind) {
        Some(known) => features.add(known),
        None if chunk.kind[0].is_ascii_uppercase() => return [UnknownCriticalChunk].into(),
        None => {
            features.add(UnknownChunk);
            features.add_if(chunk.kind[3].is_ascii_uppercase(), UnknownUnsafeChunk);
        }
    }
    features.add(AncillaryChunk);
    features.add_if(matches!(&chunk.kind, b"tEXt" | b"zTXt" | b"iTXt"), AnyText);
    features.add_if(chunk.data.is_empty(), EmptyChunk);
    features.add_above(chunk.data.len(), &[(255, ChunkOver255), (8192, ChunkOver8Kib)]);
    features
}

/// The landmarks of a file, and the ancillary chunks that have been met among them.
struct Walk<'a> {
    chunks: &'a [Chunk],
    palette: Option<usize>,
    first_data: usize,
    met: Vec<Kind>,
    /// The index after the last ancillary chunk that was met.
    next: usize,
}

impl<'a> Walk<'a> {
    fn new(chunks: &'a [Chunk]) -> Self {
        let first_data = first(chunks, b"IDAT").unwrap_or(chunks.len());
        Self { chunks, palette: first(chunks, b"PLTE"), first_data, met: Vec::new(), next: 0 }
    }

    fn transparency(&self, trns: &Chunk, format: Format) -> Features {
        if !format.is_indexed() {
            return [Trns, ColourKey].into();
        }
        let entries = self.palette.map_or(0, |index| self.chunks[index].data.len() / 3);
        let mut features = Features::from([Trns, PaletteAlpha]);
        features.add_if(trns.data.len() < entries, ShortPaletteAlpha);
        features
    }

    fn animation(&self) -> Features {
        let is_shown = first(&self.chunks[..self.first_data], b"fcTL").is_some();
        let mut features = Features::from([Animated, if is_shown { ShownStaticImage } else { HiddenStaticImage }]);
        let before_palette = &self.chunks[..self.palette.unwrap_or(0)];
        let is_early = before_palette.iter().any(|chunk| matches!(&chunk.kind, b"acTL" | b"fcTL"));
        features.add_if(is_early, ControlBeforePalette);
        features
    }

    /// Meets the ancillary chunk at `index`, and says where it stands.
    fn place(&mut self, index: usize) -> Features {
        self.met.push(self.chunks[index].kind);
        let mut features = Features::default();
        // A run of ancillary chunks stands in one place, so its first speaks for all.
        let starts_run = index != self.next;
        self.next = index + 1;
        if !starts_run {
            return features;
        }
        features.add(if index > self.first_data { ChunkAfterData } else { ChunkBeforeData });
        if let Some(palette) = self.palette {
            features.add_if(index < palette, ChunkBeforePalette);
            features.add_if(palette < index && index < self.first_data, ChunkAfterPalette);
        }
        let is_of_a_frame = |kind: &&Kind| matches!(*kind, b"fcTL" | b"fdAT" | b"IDAT");
        let before = self.chunks[..index].iter().map(|chunk| &chunk.kind).rfind(is_of_a_frame);
        let after = self.chunks[index..].iter().map(|chunk| &chunk.kind).find(is_of_a_frame);
        match (before, after) {
            (Some(b"fcTL"), _) => features.add(ChunkAfterControl),
            (Some(_), Some(b"fcTL")) => features.add(ChunkBetweenFrames),
            (Some(b"fdAT"), Some(b"fdAT")) => features.add(ChunkWithinFrame),
            _ => {}
        }
        features
    }

    fn repetition(mut self) -> Features {
        self.met.sort_unstable();
        let mut features = Features::default();
        features.add_if(self.met.windows(2).any(|pair| pair[0] == pair[1]), RepeatedChunk);
        features.add_if(self.met.len() > 100, ManyChunks);
        features
    }
}

fn first(chunks: &[Chunk], kind: &Kind) -> Option<usize> {
    chunks.iter().position(|chunk| chunk.kind == *kind)
}

/// How the stream of the static image, and that of each frame, is cut.
fn splitting(chunks: &[Chunk]) -> Features {
    let image = chunks.iter().filter(|chunk| &chunk.kind == b"IDAT").map(|chunk| chunk.data.len());
    let mut features = cuts(image.clone(), SplitData);
    features.add_if(image.count() > 100, ManyDataChunks);
    for frame in chunks.split(|chunk| &chunk.kind == b"fcTL") {
        let data = frame.iter().filter(|chunk| &chunk.kind == b"fdAT");
        features |= cuts(data.map(|chunk| chunk.data.len().saturating_sub(SEQUENCE_NUMBER)), SplitFrame);
    }
    features
}

/// The features of one stream in pieces of these sizes. It has `split` if they are several.
fn cuts(sizes: impl Iterator<Item = usize> + Clone, split: Feature) -> Features {
    let total: usize = sizes.clone().sum();
    let mut features = Features::default();
    let mut start = 0;
    for (index, size) in sizes.enumerate() {
        features.add_if(index > 0, split);
        features.add_if(size == 0, EmptyDataChunk);
        features.add_if(size == 1, OneByteDataChunk);
        features.add_above(size, &[(8192, DataChunkOver8Kib), (65535, DataChunkOver64Kib)]);
        // A zlib stream has a header of two bytes, and a checksum of four.
        features.add_if(index > 0 && start < 2, SplitInHeader);
        features.add_if(index > 0 && size > 0 && start + 4 >= total, SplitInChecksum);
        start += size;
    }
    features
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::features::Area;

    /// The features in one area of a file of these chunks, each with a length.
    fn within(area: Area, chunks: &[(&Kind, usize)]) -> Vec<Feature> {
        let chunks: Vec<_> = chunks.iter().map(|&(kind, length)| Chunk::new(kind, vec![0; length])).collect();
        features(&chunks, Format::INDEX8).iter().filter(|feature| feature.area() == area).collect()
    }

    #[test]
    fn places_are_told_by_the_chunks_around() {
        let places = |kinds: &[&Kind]| within(Area::Places, &kinds.iter().map(|&kind| (kind, 9)).collect::<Vec<_>>());
        assert_eq!(places(&[b"IHDR", b"gAMA", b"PLTE", b"IDAT"]), [ChunkBeforeData, ChunkBeforePalette]);
        assert_eq!(places(&[b"IHDR", b"IDAT", b"tIME", b"tEXt", b"fcTL"]), [ChunkAfterData, ChunkBetweenFrames]);
        assert_eq!(places(&[b"IHDR", b"fcTL", b"ruLe", b"IDAT"]), [ChunkBeforeData, ChunkAfterControl]);
        assert_eq!(places(&[b"IHDR", b"IDAT", b"fdAT", b"ruLe", b"fdAT"]), [ChunkAfterData, ChunkWithinFrame]);
    }

    #[test]
    fn cuts_are_told_by_where_they_fall() {
        assert_eq!(within(Area::Splitting, &[(b"IDAT", 30)]), []);
        assert_eq!(within(Area::Splitting, &[(b"IDAT", 26), (b"IDAT", 4)]), [SplitData, SplitInChecksum]);
        let frame = [(b"IDAT", 30), (b"fcTL", 26), (b"fdAT", 5), (b"fdAT", 30)];
        assert_eq!(within(Area::Splitting, &frame), [OneByteDataChunk, SplitInHeader, SplitFrame]);
    }
}
