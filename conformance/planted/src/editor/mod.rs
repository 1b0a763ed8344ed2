//! The editor: an optimiser that rewrites a file in the smallest format that holds it.

mod convert;
mod copy;
mod document;
mod read;
mod reduce;

use crate::chunk::{self, Chunk};
use crate::format::{Colour, Format};
use crate::image::widen;
use crate::{Bug, Liberty, Planted, Result, animation};
use document::Document;
use pngcert::{Claims, Editor, Written};

impl Editor for Planted {
    fn claims(&self) -> Claims {
        self.switch_on();
        let mut words: Vec<_> = copy::known().filter_map(|kind| std::str::from_utf8(kind).ok()).collect();
        // To claim sBIT or sRGB is a promise to keep it.
        words.retain(|&word| word == "acTL" || !Liberty::DropsMetadata.on());
        words.extend(Liberty::Lossy.on().then_some("lossy"));
        words.extend(Liberty::Strips.on().then_some("strips"));
        Claims::new("planted", &words)
    }

    fn edit(&mut self, original: &[u8]) -> Written {
        self.switch_on();
        let (mut file, warning) = match edit(original) {
            Ok(result) => result,
            Err(reason) => return Written::error(reason),
        };
        if Bug::StaleHeaderCrc.on() {
            file[HEADER_CRC].copy_from_slice(&original[HEADER_CRC]);
        }
        if Bug::LeavesOldTail.on() {
            file.extend(original.get(file.len()..).unwrap_or_default());
        }
        let mut written = Written::file(file);
        written.warnings.extend(warning.map(String::from));
        written
    }
}

/// After the signature, and the length, type and data of IHDR.
const HEADER_CRC: std::ops::Range<usize> = 29..33;

/// The new file, and the warning that is owed.
fn edit(original: &[u8]) -> Result<(Vec<u8>, Option<&'static str>)> {
    let mut input = read::chunks(original)?;
    let mut document = Document::new(&input)?;
    if let Some(liberty) = Liberty::among(Liberty::WITHOUT_RECOMPRESSING) {
        return Ok((chunk::write(&rearrange(input.clone(), document.format.colour, liberty)), None));
    }
    let warning = lose(&mut document);
    let format = Format { interlaced: Liberty::Interlace.on(), ..reduce::choose(&document) };
    merge_clear(&mut document, &format);
    let output = rewrite(&input, &document, &format);
    let file = chunk::write(&output);

    // With the critical chunks as they were, unknown unsafe ones have to stay.
    let unchanged = input.iter().filter(|c| c.is_critical()).eq(output.iter().filter(|c| c.is_critical()));
    let no_gain = file.len() >= original.len();
    if no_gain && Bug::FallbackMovesUnsafe.on() {
        copy::move_unknown_behind_plte(&mut input);
        return Ok((chunk::write(&input), warning));
    }
    let keep = (unchanged && input.iter().any(copy::is_unknown_unsafe)) || (no_gain && Liberty::KeepSmaller.on());
    Ok((if keep { chunk::write(&input) } else { file }, warning))
}

/// The work of a tool that leaves the zlib stream alone.
fn rearrange(mut chunks: Vec<Chunk>, colour: Colour, liberty: Liberty) -> Vec<Chunk> {
    let idat = chunk::position(&chunks, b"IDAT").unwrap_or(0);
    match liberty {
        Liberty::OnlyAddsText => chunks.insert(1, Chunk::new(b"tEXt", *b"Comment\0planted")),
        // Ancillary chunks may change places between two critical ones, but for those that have numbers.
        Liberty::OnlyReorders => {
            chunks.split_mut(|c| c.is_critical() || c.is(b"fcTL") || c.is(b"fdAT")).for_each(<[_]>::reverse);
        }
        Liberty::OnlySplitsData => {
            let data = animation::image_data(&chunks);
            chunks.retain(|chunk| !chunk.is(b"IDAT"));
            chunks.splice(idat..idat, data.chunks(50).map(|piece| Chunk::new(b"IDAT", piece)));
            chunks.retain(|chunk| copy::may_copy(chunk, false));
        }
        Liberty::OnlySuggestsPalette if colour == Colour::Rgb && chunk::find(&chunks, b"PLTE").is_none() => {
            chunks.insert(idat, Chunk::new(b"PLTE", [0, 0, 0, 255, 255, 255]));
            chunks[..=idat].sort_by_key(|chunk| chunk.is(b"tRNS") || chunk.is(b"bKGD"));
            chunks.retain(|chunk| copy::may_copy(chunk, false));
        }
        _ => {}
    }
    chunks
}

fn rewrite(input: &[Chunk], document: &Document, format: &Format) -> Vec<Chunk> {
    let ihdr = format.ihdr(&document.frames[0].image);
    let plte = format.plte();
    let copied = copy::sort(input, &ihdr, plte.as_ref());
    let mut chunks = vec![ihdr];
    chunks.extend(convert::sbit(document, format).filter(|_| !Liberty::DropsMetadata.on()));
    chunks.extend(copied.before_plte);
    chunks.extend(plte);
    chunks.extend(format.trns());
    if !Liberty::Strips.on() && !Liberty::DropsMetadata.on() {
        chunks.extend(convert::bkgd(document, format));
        chunks.extend(convert::hist(document, format));
    }
    chunks.extend(copied.before_idat);
    chunks.extend(convert::frames(document, format));
    chunks.extend(copied.after_idat);
    chunks.push(Chunk::new(b"IEND", []));
    chunks
}

/// Makes the changes that lose pixels, and gives the warning that is owed.
fn lose(document: &mut Document) -> Option<&'static str> {
    let mut cleared = false;
    let posterise =
        (Liberty::Lossy.on() || Liberty::LossyWithWarning.on()) && document.format.colour != Colour::Indexed;
    let has_spare_bytes = document.significant.is_some_and(|bits| bits[..3].iter().all(|&bits| bits <= 8));
    for pixel in document.frames.iter_mut().flat_map(|frame| &mut frame.image.pixels) {
        if pixel[3] == 0 && (Bug::ClearsHidden.on() || Liberty::WarnsOfLoss.on()) {
            cleared |= *pixel != [0; 4];
            *pixel = [0; 4];
        }
        if posterise {
            pixel[..3].iter_mut().for_each(|v| *v = widen(*v >> 12, 4));
        } else if has_spare_bytes && Liberty::NarrowsBySbit.on() {
            pixel[..3].iter_mut().for_each(|v| *v = widen(*v >> 8, 8));
        }
    }
    document.recoloured = cleared;
    ((cleared && Liberty::WarnsOfLoss.on()) || Liberty::LossyWithWarning.on()).then_some("some colours are lost")
}

/// Gives every clear pixel the one clear colour that the format has left.
fn merge_clear(document: &mut Document, format: &Format) {
    let key = format.key.filter(|_| Bug::KeyMergesHidden.on());
    let entry = format.palette.first().filter(|entry| entry[3] == 0 && Bug::PaletteMergesClear.on());
    if let Some(clear) = key.or(entry.copied()) {
        let pixels = document.frames.iter_mut().flat_map(|frame| &mut frame.image.pixels);
        pixels.filter(|pixel| pixel[3] == 0).for_each(|pixel| *pixel = clear);
    }
}
