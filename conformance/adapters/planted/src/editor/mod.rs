//! The editor: an optimiser that rewrites a file in the smallest format that holds it.

mod animation;
mod convert;
mod copy;
mod decode;
mod document;
mod palette;
mod read;
mod reduce;
mod switches;

pub use switches::{Fault, Liberty};

use crate::Result;
use crate::chunk::{self, Chunk};
use crate::image::{Colour, Format, widen};
use crate::protocol::{Line, Reply};
use document::Document;

pub fn claims() -> String {
    let known = copy::known().map(|kind| String::from_utf8_lossy(kind).into_owned());
    let permits =
        [(Liberty::Lossy, "lossy"), (Liberty::Strips, "strips")].into_iter().filter(|(liberty, _)| liberty.on());
    known.chain(permits.map(|(_, claim)| claim.into())).collect::<Vec<_>>().join(" ")
}

pub fn edit(request: &Line, _: &[Line]) -> Result<Reply> {
    let mut input = read::chunks(&request.bytes)?;
    let mut document = Document::new(&input)?;
    if Liberty::OnlyAddsText.on() {
        input.insert(1, Chunk::new(b"tEXt", *b"Comment\0planted"));
        return Ok(Reply { file: chunk::write(&input), warning: None });
    }
    let warning = lose(&mut document);
    let format = Format { interlaced: Liberty::Interlace.on(), ..reduce::choose(&document) };
    merge_clear(&mut document, &format);
    let output = rewrite(&input, &document, &format);
    let file = chunk::write(&output);

    // With the critical chunks as they were, unknown unsafe ones have to stay.
    let unchanged = input.iter().filter(|c| c.is_critical()).eq(output.iter().filter(|c| c.is_critical()));
    let no_gain = file.len() >= request.bytes.len();
    if no_gain && Fault::FallbackMovesUnsafe.on() {
        copy::move_unknown_behind_plte(&mut input);
        return Ok(Reply { file: chunk::write(&input), warning });
    }
    let keep = (unchanged && input.iter().any(copy::is_unknown_unsafe)) || (no_gain && Liberty::KeepSmaller.on());
    Ok(Reply { file: if keep { chunk::write(&input) } else { file }, warning })
}

fn rewrite(input: &[Chunk], document: &Document, format: &Format) -> Vec<Chunk> {
    let ihdr = format.ihdr(&document.frames[0].picture);
    let plte = format.plte();
    let copied = copy::sort(input, &ihdr, plte.as_ref());
    let mut chunks = vec![ihdr];
    chunks.extend(convert::sbit(document, format));
    chunks.extend(copied.before_plte);
    chunks.extend(plte);
    chunks.extend(convert::trns(format));
    if !Liberty::Strips.on() {
        chunks.extend(convert::bkgd(document, format));
        chunks.extend(convert::hist(document, format));
    }
    chunks.extend(copied.before_idat);
    chunks.extend(animation::write(document, format));
    chunks.extend(copied.after_idat);
    chunks.push(Chunk::new(b"IEND", []));
    chunks
}

/// Makes the changes that lose pixels, and gives the warning that is owed.
fn lose(document: &mut Document) -> Option<&'static str> {
    let mut cleared = false;
    let posterise = Liberty::Lossy.on() && document.format.colour != Colour::Indexed;
    for pixel in document.frames.iter_mut().flat_map(|frame| &mut frame.picture.pixels) {
        if pixel[3] == 0 && (Fault::ClearsHidden.on() || Liberty::WarnsOfLoss.on()) {
            cleared |= *pixel != [0; 4];
            *pixel = [0; 4];
        }
        if posterise {
            pixel[..3].iter_mut().for_each(|v| *v = widen(*v >> 12, 4));
        }
    }
    document.recoloured = cleared;
    (cleared && Liberty::WarnsOfLoss.on()).then_some("the colour of clear pixels is lost")
}

/// Gives every clear pixel the one clear colour that the format has left.
fn merge_clear(document: &mut Document, format: &Format) {
    let key = format.key.filter(|_| Fault::KeyMergesHidden.on());
    let entry = format.palette.first().filter(|entry| entry[3] == 0 && Fault::PaletteMergesClear.on());
    if let Some(clear) = key.or(entry.copied()) {
        let pixels = document.frames.iter_mut().flat_map(|frame| &mut frame.picture.pixels);
        pixels.filter(|pixel| pixel[3] == 0).for_each(|pixel| *pixel = clear);
    }
}
