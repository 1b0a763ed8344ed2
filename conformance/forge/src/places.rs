//! #5ChunkOrdering: where a chunk may go.

use super::{Chunk, File, Kind, draft};

enum Place {
    BeforePalette,
    AfterPalette,
    BeforeData,
    Anywhere,
}

impl Place {
    fn of(kind: &Kind) -> Self {
        match kind {
            b"cHRM" | b"gAMA" | b"iCCP" | b"sBIT" | b"sRGB" | b"cICP" | b"mDCV" | b"cLLI" => Self::BeforePalette,
            draft::GAMMA => Self::BeforePalette,
            b"bKGD" | b"hIST" | b"tRNS" => Self::AfterPalette,
            b"tEXt" | b"zTXt" | b"iTXt" | b"tIME" | b"gIFg" | b"gIFx" | b"ruLe" => Self::Anywhere,
            _ => Self::BeforeData,
        }
    }
}

impl File {
    /// Adds a chunk in the last legal place before the image data.
    pub fn with(&self, chunk: Chunk) -> Self {
        match Place::of(&chunk.kind) {
            Place::BeforePalette if self.has(b"PLTE") => self.before(b"PLTE", chunk),
            _ => self.before(b"IDAT", chunk),
        }
    }

    pub fn with_all(self, chunks: impl IntoIterator<Item = Chunk>) -> Self {
        chunks.into_iter().fold(self, |file, chunk| file.with(chunk))
    }

    /// Adds a chunk in one of its legal places, which `choice` counts from the last.
    pub fn anywhere(mut self, chunk: Chunk, choice: usize) -> Self {
        let places = self.legal_places(&chunk.kind);
        let from_last = choice % places.len();
        self.chunks.insert(places[places.len() - 1 - from_last], chunk);
        self
    }

    /// Each index at which a chunk of this kind may be inserted.
    pub fn legal_places(&self, kind: &Kind) -> Vec<usize> {
        let first_data = self.position(b"IDAT");
        let after_data = first_data + self.count(b"IDAT");
        let palette = self.chunks.iter().rposition(|chunk| &chunk.kind == b"PLTE");
        match Place::of(kind) {
            Place::BeforePalette => (1..=palette.unwrap_or(first_data)).collect(),
            Place::AfterPalette => (palette.unwrap_or(0) + 1..=first_data).collect(),
            Place::BeforeData => (1..=first_data).collect(),
            Place::Anywhere => (1..=first_data).chain(after_data..self.chunks.len()).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Format, Plan};

    #[test]
    fn no_place_is_among_the_data_or_on_the_wrong_side_of_the_palette() {
        // IHDR PLTE IDAT IDAT IEND
        let file = Plan::noise(Format::INDEX2, 3, 3).file().split([4]);
        assert_eq!(file.legal_places(b"gAMA"), [1]);
        assert_eq!(file.legal_places(b"bKGD"), [2]);
        assert_eq!(file.legal_places(b"pHYs"), [1, 2]);
        assert_eq!(file.legal_places(b"tEXt"), [1, 2, 4]);
    }
}
