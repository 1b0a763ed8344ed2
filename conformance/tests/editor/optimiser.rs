//! An editor that makes every reduction that it can, with one quirk.

use crate::{
    quirk::Quirk::{self, *},
    source::{Colour, Source},
    target::Target,
};
use pngcert::{Claims, Edition, Editor, Written};
use pngcert_codec::{ChunkType, Contents, FilterType, Reader, Samples, StoredChunk, StoredFile, chunks::*};
use std::collections::HashSet;

pub struct Optimiser(pub Quirk);

fn stored(value: impl Into<Chunk>) -> StoredChunk {
    StoredChunk::from_value(&value.into()).unwrap()
}

fn raw(kind: &[u8; 4], data: impl Into<Vec<u8>>) -> StoredChunk {
    StoredChunk::new(ChunkType(*kind), data.into())
}

fn is_unknown(chunk: &StoredChunk) -> bool {
    Chunk::first_edition(chunk.kind).is_none() || &chunk.kind.0 == b"iDOT"
}

fn is_unsafe(chunk: &StoredChunk) -> bool {
    is_unknown(chunk) && !chunk.kind.is_safe_to_copy()
}

impl Editor for Optimiser {
    fn claims(&self) -> Claims {
        let words: &[&str] = match self.0 {
            DropsUnclaimedAnimation => &[],
            StripsOnRequest => &["acTL", "strips"],
            LosesWithLeave => &["acTL", "lossy"],
            _ => &["acTL"],
        };
        Claims::new(&format!("{:?}", self.0), words)
    }

    fn edit(&mut self, original: &[u8]) -> Written {
        let quirk = self.0;
        let Some(mut file) = StoredFile::parse(original) else { return Written::error("no PNG") };
        let mut criticals = Vec::new();
        if matches!(quirk, CopiesUnknownCritical | DropsUnknownCritical) {
            (criticals, file.chunks) = file.chunks.into_iter().partition(|it| is_unknown(it) && it.kind.is_critical());
        }
        let contents = Reader::new(Edition::Third).contents(&file);
        let Some(samples) = contents.samples.as_ref().filter(|_| contents.report.valid() == Some(true)) else {
            return Written::error("invalid");
        };
        if quirk == RefusesInterlacing && samples.header().interlaced {
            return Written::error("interlaced");
        }
        let mut chunks = match quirk {
            AddsComment | SplitsData | SuggestsPalette | SuggestsPaletteAndKeepsUnsafe | MovesUnsafePastPalette => {
                rearrange(file, samples.header(), quirk)
            }
            _ => Rewrite::new(&file, &contents, quirk).chunks(),
        };
        match quirk {
            CopiesUnknownCritical => drop(chunks.splice(1..1, criticals)),
            ForgetsIend => drop(chunks.pop()),
            _ => {}
        }
        let mut bytes = StoredFile { chunks, trailing: Vec::new() }.to_bytes();
        if quirk == LeavesOldTail {
            bytes.extend(original.get(bytes.len()..).unwrap_or_default());
        }
        let mut written = Written::file(bytes);
        written.warnings.extend((quirk == LosesWithWarning).then(|| "two bits are left of each sample".into()));
        written
    }
}

/// The work of a tool that leaves the compressed data alone.
fn rearrange(file: StoredFile, header: Header, quirk: Quirk) -> Vec<StoredChunk> {
    let data = file.image_data();
    let first_data = file.position(ChunkType::IDAT).unwrap();
    let has_palette = file.position(ChunkType::PLTE).is_some();
    let mut chunks = file.chunks;
    match quirk {
        AddsComment => {
            chunks.insert(chunks.len() - 1, raw(b"tEXt", b"Comment\0Edited"));
            // Ancillary chunks may change places between two critical ones, but for those that have numbers.
            chunks.split_mut(|chunk| chunk.kind.is_critical() || chunk.kind.0[0] == b'f').for_each(<[_]>::reverse);
        }
        SplitsData => {
            chunks.retain(|chunk| chunk.kind != ChunkType::IDAT);
            chunks.splice(first_data..first_data, data.chunks(50).map(|piece| raw(b"IDAT", piece)));
            chunks.retain(|chunk| !is_unsafe(chunk));
        }
        MovesUnsafePastPalette if is_unsafe(&chunks[1]) && has_palette => chunks[1..first_data].rotate_left(1),
        SuggestsPalette | SuggestsPaletteAndKeepsUnsafe if header.colour_type == ColourType::Rgb && !has_palette => {
            chunks.insert(first_data, raw(b"PLTE", [0, 0, 0, 255, 255, 255]));
            chunks[..=first_data].sort_by_key(|chunk| matches!(&chunk.kind.0, b"tRNS" | b"bKGD"));
            chunks.retain(|chunk| !is_unsafe(chunk) || quirk != SuggestsPalette);
        }
        _ => {}
    }
    chunks
}

struct Rewrite<'a> {
    file: &'a StoredFile,
    contents: &'a Contents,
    quirk: Quirk,
    source: Source,
    target: Target,
}

impl<'a> Rewrite<'a> {
    fn new(file: &'a StoredFile, contents: &'a Contents, quirk: Quirk) -> Self {
        let source = Source::new(contents, quirk);
        Self { file, contents, quirk, target: Target::choose(&source, quirk), source }
    }

    fn header(&self, width: u32, height: u32) -> Header {
        let Target { colour_type, depth, .. } = self.target;
        Header { width, height, colour_type, bit_depth: depth, interlaced: self.quirk == Interlaces }
    }

    fn compress(&self, header: Header, pixels: &[Colour]) -> Vec<u8> {
        let mut data =
            Samples::from_values(header, &self.target.samples(pixels)).unwrap().compress(Some(FilterType::None));
        if self.quirk == UnfinishedStream {
            data.truncate(data.len() - 4);
        }
        data
    }

    fn chunks(&self) -> Vec<StoredChunk> {
        let header = self.header(self.source.header.width, self.source.header.height);
        let first_data = self.file.position(ChunkType::IDAT).unwrap();
        let mut early = vec![stored(header)];
        let mut late = Vec::new();
        let mut types = HashSet::new();
        for (index, chunk) in self.file.chunks.iter().enumerate() {
            let is_late = index > first_data && !(self.quirk == BringsSafeToFront && is_unknown(chunk));
            let copy = match self.contents.value(index) {
                _ if is_unknown(chunk) => self.unknown(chunk, is_late, types.insert(chunk.kind)),
                Some(_) if matches!(self.quirk, DropsKnownChunks | StripsOnRequest) => None,
                Some(value) => self.known(chunk, value),
                None => None,
            };
            if is_late { &mut late } else { &mut early }.extend(copy);
        }
        if self.target.is_indexed() {
            let entries =
                self.target.palette.iter().map(|&[red, green, blue, _]| [red, green, blue].map(|it| it as u8));
            early.push(stored(Palette { entries: entries.collect() }));
        }
        early.extend(self.target.transparency(self.quirk).map(stored));
        early.sort_by_key(|chunk| match &chunk.kind.0 {
            b"iCCP" => self.quirk == ProfileAfterPalette,
            kind => matches!(kind, b"bKGD" | b"hIST" | b"tRNS"),
        });
        if self.quirk == StaleCrc {
            early[0].crc = self.file.chunks[0].crc;
        }
        let (controls, frames) = self.animation();
        let data = raw(b"IDAT", self.compress(header, &self.source.image));
        [early, controls, vec![data], frames, late, vec![raw(b"IEND", [])]].concat()
    }

    fn unknown(&self, chunk: &StoredChunk, is_late: bool, is_first_of_type: bool) -> Option<StoredChunk> {
        let is_kept = match self.quirk {
            KeepsUnsafe => true,
            KeepsUnsafeAfterData if is_late => true,
            KeepsIdot if &chunk.kind.0 == b"iDOT" => true,
            DropsSafe | StripsOnRequest => false,
            DropsPublicSafe if !chunk.kind.is_private() => false,
            KeepsOneOfEachType if !is_first_of_type => false,
            _ => chunk.kind.is_safe_to_copy(),
        };
        let length = if self.quirk == CutsLargeChunks { chunk.data.len().min(0xffff) } else { chunk.data.len() };
        is_kept.then(|| raw(&chunk.kind.0, &chunk.data[..length]))
    }

    fn known(&self, chunk: &StoredChunk, value: &Chunk) -> Option<StoredChunk> {
        let international = |keyword: &String, text: &String| InternationalText {
            keyword: keyword.clone(),
            compressed: true,
            language: String::new(),
            translated_keyword: String::new(),
            text: text.clone(),
        };
        let in_whole_inches = |density: u32| ((f64::from(density) * 0.0254).round() / 0.0254) as u32;
        Some(match (value, self.quirk) {
            (Chunk::Header(_) | Chunk::Palette(_) | Chunk::Transparency(_), _) => return None,
            (Chunk::AnimationControl(_) | Chunk::FrameControl(_), _) => return None,
            (Chunk::Background(_), CopiesBackground) | (Chunk::SignificantBits(_), CopiesBits) => chunk.clone(),
            (Chunk::Background(_), _) => stored(self.background()?),
            (Chunk::SignificantBits(_), _) => stored(self.bits()?),
            (Chunk::Histogram(_), HistogramWithoutPalette) if !self.target.is_indexed() => chunk.clone(),
            (Chunk::Histogram(old), HistogramInOldOrder) if old.frequencies.len() == self.target.palette.len() => {
                chunk.clone()
            }
            (Chunk::Histogram(_), _) => stored(self.histogram()?),
            (Chunk::Srgb(_), SrgbBecomesGamma) => stored(Gamma { value: 45455 }),
            (Chunk::Srgb(_), ResetsIntent) => raw(b"sRGB", [0]),
            (Chunk::Gamma(gamma), RoundsGamma) => stored(Gamma { value: gamma.value / 100 * 100 }),
            (Chunk::Text(it), Latin1BecomesUtf8) => raw(b"tEXt", format!("{}\0{}", it.keyword, it.text)),
            (Chunk::Text(it), TrimsText) => stored(Text { text: it.text.trim().into(), ..it.clone() }),
            (Chunk::Text(it), StoresTextAsItxt) => stored(international(&it.keyword, &it.text)),
            (Chunk::CompressedText(it), StoresTextAsItxt) => stored(international(&it.keyword, &it.text)),
            (Chunk::InternationalText(it), ForgetsLanguage) => stored(international(&it.keyword, &it.text)),
            (Chunk::PixelDensity(it), DensityThroughInches) if it.unit == 1 => {
                stored(PixelDensity { x: in_whole_inches(it.x), y: in_whole_inches(it.y), unit: 1 })
            }
            (Chunk::Time(_), StampsTime) => {
                stored(Time { year: 2030, month: 1, day: 2, hour: 3, minute: 4, second: 5 })
            }
            _ => chunk.clone(),
        })
    }

    fn background(&self) -> Option<Background> {
        let colour = self.source.background?;
        Some(if self.target.is_indexed() {
            let lost = if self.quirk == PrunesBackgroundEntry { self.target.palette.len() } else { 0 };
            Background::Index(self.target.index(colour).unwrap_or(lost) as u8)
        } else {
            Background::Colour(self.target.colour_samples(colour, self.target.depth))
        })
    }

    fn bits(&self) -> Option<SignificantBits> {
        let old = self.source.bits?;
        let mut bits: Vec<_> =
            self.target.channels().iter().map(|&it| old[it].min(self.target.sample_depth())).collect();
        if self.quirk == ReversesBits {
            bits.reverse();
        }
        Some(SignificantBits { bits })
    }

    /// Counted anew, over the static image.
    fn histogram(&self) -> Option<Histogram> {
        let mut counts = vec![0; self.target.palette.len()];
        for &colour in &self.source.image {
            counts[self.target.index(colour)?] += 1_usize;
        }
        let most = *counts.iter().max()?;
        let top = if self.quirk == RescalesHistogram { 255 } else { most.min(0xffff) };
        Some(Histogram { frequencies: counts.iter().map(|count| (count * top).div_ceil(most) as u16).collect() })
    }

    /// The chunks before IDAT, and those after it.
    fn animation(&self) -> (Vec<StoredChunk>, Vec<StoredChunk>) {
        let of_type = |kind: &'static [u8; 4]| self.file.chunks.iter().filter(move |chunk| &chunk.kind.0 == kind);
        let is_dropped = matches!(self.quirk, DropsClaimedAnimation | DropsUnclaimedAnimation | StripsOnRequest);
        let Some(control) = of_type(b"acTL").next().filter(|_| !is_dropped) else { return Default::default() };
        let plays = if self.quirk == PlaysForever { &[0; 4] } else { &control.data[4..] };
        let mut before = vec![raw(b"acTL", [&control.data[..4], plays].concat())];
        let mut after = Vec::new();
        let is_image_shown = self.file.position(ChunkType(*b"fcTL")) < self.file.position(ChunkType::IDAT);
        let mut next = 0;
        for (number, (old, pixels)) in self.source.frames.iter().enumerate() {
            let mut control = FrameControl { sequence: next, ..*old };
            match self.quirk {
                KeepsSequenceNumbers => control.sequence = old.sequence,
                ZeroDenominatorIsOne => control.delay[1] = control.delay[1].max(1),
                NeverBlends => control.blend = Blend::Source,
                NeverRestores if control.dispose == Dispose::Previous => control.dispose = Dispose::None,
                _ => {}
            }
            next = control.sequence + 1;
            if number == 0 && is_image_shown {
                before.push(stored(control));
                continue;
            }
            let data = match self.quirk {
                CopiesFrameData => self.contents.frames[number].1.compress(None),
                _ => self.compress(self.header(control.width, control.height), pixels),
            };
            after.extend([stored(control), raw(b"fdAT", [&next.to_be_bytes()[..], &data].concat())]);
            next += 1;
        }
        (before, after)
    }
}
