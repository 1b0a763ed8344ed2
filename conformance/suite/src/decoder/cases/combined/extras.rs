//! The ancillary chunks of a row, and their places.

use super::{
    Choice::{self, *},
    Row,
};
use pngcert_forge::{Chunk, File, chunks::*, icc};

const PLACES: [Choice; 8] = [
    AfterHeader,
    AfterPalette,
    AfterData,
    BeforeEnd,
    AfterFirstControl,
    AfterLaterControls,
    BetweenFrames,
    WithinFrames,
];

impl Row {
    /// Deals the chunks out to the chosen places. A chunk that may stand in none of them comes before the image, and a
    /// place that is left empty gets a chunk that may repeat.
    pub(super) fn add_extras(&self, mut file: File) -> Option<File> {
        let chunks = self.extras(&file)?;
        let mut empty = self.all(PLACES.map(|place| (place, place)));
        let mut places = empty.clone();
        for chunk in &chunks {
            let legal = file.legal_places(&chunk.kind);
            let fitting = places.iter().enumerate().find_map(|(turn, &place)| {
                index_of(place, &file).filter(|index| legal.contains(index)).map(|index| (turn, index))
            });
            let index = match fitting {
                Some((turn, index)) => {
                    empty.retain(|&place| place != places[turn]);
                    places.rotate_left(turn + 1);
                    index
                }
                None => plain_index(&legal, &file),
            };
            file.chunks.insert(index, chunk.clone());
        }
        let repeatable = chunks.into_iter().rfind(|chunk| matches!(&chunk.kind, b"tEXt" | b"zTXt" | b"iTXt" | b"ruLe"));
        let filler = repeatable.unwrap_or_else(|| text(b"Source", b"pngcert"));
        for place in empty {
            file.chunks.insert(index_of(place, &file)?, filler.clone());
        }
        Some(file)
    }

    /// `None` if the file can't have them all.
    fn extras(&self, file: &File) -> Option<Vec<Chunk>> {
        let format = self.format;
        let entries = if file.has(b"PLTE") { file.chunk(b"PLTE").data.len() / 3 } else { 0 };
        let fits_two_halves = (file.image.width() - 1) % 16 >= 8;
        let is_illegal = (self.has(Hist) && entries == 0)
            || (self.has(Ster) && !fits_two_halves)
            || (self.has(Mdcv) && !self.has(Cicp))
            || (self.has(Srgb) && self.has(Iccp));
        if is_illegal {
            return None;
        }
        let background = match (format.is_indexed(), format.is_grey()) {
            (true, _) => vec![entries as u16 - 1],
            (false, true) => vec![format.max() / 2 + 1],
            (false, false) => vec![format.max(), format.max() / 2, 1],
        };

        let chunk = |choice: &Choice| {
            Some(match choice {
                Chrm => chrm(SRGB_POINTS),
                Gama => gama(45455),
                Iccp => iccp(b"Profile", &icc::profile(format.is_grey(), b"CC0")),
                Sbit => sbit(&vec![format.sample_depth().into(); format.sbit_length()]),
                Srgb => srgb(0),
                Cicp => cicp([1, 13, 0, 1]),
                Mdcv => mdcv(WIDE_POINTS, 10_000_000, 50),
                Clli => clli(10_000_000, 4_000_000),
                Bkgd => bkgd(format, &background),
                Hist => hist(&vec![3; entries]),
                Phys => phys(3780, 3780, 1),
                Splt => splt(b"Suggestion", 8, &[9, 5]),
                Exif => exif(true),
                Offs => offs(12, 34, 0),
                Pcal => pcal(b"Heat", [0, 255], 0, b"K", &["0", "1.5"]),
                Scal => scal(1, "1.5e-3", "2"),
                Ster => ster(0),
                Unsafe => Chunk::new(b"ruLE", *b"pngcert"),
                Time => time([2016, 10, 28, 22, 57, 58]),
                Gifg => gifg(),
                Gifx => gifx(b"PNGCERT1", b"data"),
                Text => text(b"Title", b"Together"),
                Ztxt => ztxt(b"Description", b"Over and over. Over and over."),
                Itxt => itxt(b"Comment", 0, "en", b"Remark", b"Together"),
                Latin => text(b"Author", b"Caf\xe9"),
                Blank => text(b"Warning", b""),
                Essay => text(b"Disclaimer", &b"Over and over. ".repeat(20)),
                Unknown => Chunk::new(b"ruLe", *b"pngcert"),
                Hollow => Chunk::new(b"ruLe", []),
                _ => return None,
            })
        };
        Some(self.choices.iter().filter_map(chunk).collect())
    }
}

/// Where a chunk goes to stand in a place, if the file has that place.
fn index_of(place: Choice, file: &File) -> Option<usize> {
    let last_data = file.positions(b"IDAT").pop()?;
    let controls = file.positions(b"fcTL");
    let later_control = controls.iter().copied().find(|&index| index > last_data);
    match place {
        AfterHeader => Some(1),
        AfterPalette => Some(file.positions(b"PLTE").pop()? + 1),
        AfterData => Some(last_data + 1),
        BeforeEnd => Some(file.chunks.len() - 1),
        AfterFirstControl => Some(controls.first()? + 1),
        AfterLaterControls => Some(later_control? + 1),
        BetweenFrames => controls.last().copied(),
        WithinFrames => Some(file.positions(b"fdAT").first()? + 1),
        _ => None,
    }
}

/// The last legal place before the animation and the image data begin, or else the first one.
fn plain_index(legal: &[usize], file: &File) -> usize {
    let start = file.chunks.iter().position(|chunk| matches!(&chunk.kind, b"acTL" | b"IDAT"));
    legal.iter().copied().rfind(|&index| Some(index) <= start).unwrap_or(legal[0])
}
