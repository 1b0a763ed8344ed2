//! Images that an optimiser can store in a smaller format: bare, with each chunk that depends on their format, and as animations.

use super::{List, SAFE, UNSAFE, dependants, invented, loose};
use crate::writer::reducibles::{Reducible, Reduction, large_near_misses, reducibles, shuffled};
use pngcert_codec::Rule::{self, *};
use pngcert_forge::{
    Chunk, File, Picture, Plan,
    animation::{Animation, KEEP, OVER, SOURCE},
    chunks,
};
use pngcert_protocol::Placement;

pub fn add(list: &mut List) {
    for reducible in reducibles() {
        let file = plan(&reducible, &reducible.picture).file();
        let is_hiding = file.image.pixels().any(|pixel| pixel[3] == 0);
        add_variant(list, &reducible, "", if is_hiding { EditorHiddenColour } else { EditorPixels }, "", &file);
        match &reducible.missed {
            None => original(list, &reducible, &file),
            Some(original) => near_miss(list, &reducible, original),
        }
    }
    for reducible in large_near_misses() {
        add_variant(list, &reducible, "", EditorPixels, "", &plan(&reducible, &reducible.picture).file());
    }
}

fn plan(reducible: &Reducible, picture: &Picture) -> Plan {
    loose(picture.clone()).interlaced(reducible.interlaced)
}

fn add_variant(list: &mut List, reducible: &Reducible, ending: &str, rule: Rule, sentence: &str, file: &File) {
    let reason = format!("{} {sentence}", reducible.reason);
    if let Some(case) = list.add(&format!("{}{ending}", reducible.id()), rule, reason.trim_end(), file) {
        case.features |= reducible.features();
    }
}

/// Puts a suggested palette before tRNS, as it has to be.
fn with_all(file: &File, chunks: Vec<Chunk>) -> File {
    chunks.into_iter().fold(file.clone(), |file, chunk| match &chunk.kind {
        b"PLTE" => file.inserted(1, chunk),
        _ => file.with(chunk),
    })
}

fn original(list: &mut List, reducible: &Reducible, file: &File) {
    let picture = &reducible.picture;
    let mut add = |ending, rule, sentence, chunks: Vec<Chunk>| {
        if !chunks.is_empty() {
            add_variant(list, reducible, ending, rule, sentence, &with_all(file, chunks));
        }
    };
    let unknown = vec![invented(SAFE, 1), invented(UNSAFE, 2)];
    // No known chunk depends on the interlacing.
    if reducible.reduction != Reduction::DEINTERLACE {
        add("-bkgd", EditorBackground, "bKGD is one of its colours.", vec![dependants::background_within(picture)]);
        add("-odd-bkgd", EditorBackground, "bKGD is another colour.", vec![dependants::background_apart(picture)]);
        add("-low-sbit", EditorSignificantBits, "sBIT counts few bits.", vec![dependants::few_bits(picture)]);
        add("-high-sbit", EditorSignificantBits, "sBIT counts all bits but one.", vec![dependants::most_bits(picture)]);
        add("-hist", EditorHistogram, "hIST counts the entries of PLTE.", dependants::histogram(picture));
        add("-full-hist", EditorHistogram, "hIST goes up to 65535.", dependants::full_histogram(picture));
        let [of_colour, of_alpha] =
            [[4, 16], [16, 3]].map(|[colour, alpha]| dependants::bits_by_kind(picture, colour, alpha));
        add("-colour-sbit", EditorSignificantBits, "sBIT counts few bits of colour, and all of alpha.", of_colour);
        add("-alpha-sbit", EditorSignificantBits, "sBIT counts few bits of alpha, and all of colour.", of_alpha);
        add("-iccp", EditorColourSpace, "The profile suits this colour type.", vec![dependants::profile(picture)]);
        let others = vec![
            chunks::gama(80000),
            chunks::pcal(b"Heat", [0, 255], 0, b"K", &["0", "1.5"]),
            chunks::phys(2850, 2851, 1),
            chunks::text(b"Source", b"Caf\xe9"),
        ];
        add("-others", EditorValues, "Its chunks are the same in any format.", others);
    }
    if reducible.reduction == Reduction::TO_PALETTE && !picture.format.is_grey() {
        let video =
            vec![chunks::cicp([9, 16, 0, 1]), chunks::mdcv(chunks::WIDE_POINTS, 40000001, 5), chunks::clli(9, 5)];
        add("-hdr", EditorValidFile, "A new palette has to come after cICP, mDCV and cLLI.", video);
    }
    add("-unknown", EditorUnsafeDropped, "Of two unknown chunks, one is safe to copy.", unknown);

    let part = corner(&shuffled(picture, 2));
    let offset = Placement::new((picture.width - part.width) as u32, (picture.height - part.height) as u32, KEEP, OVER);
    let animation = Animation::shown(plan(reducible, picture), KEEP, SOURCE)
        .frame(shuffled(picture, 1), Placement::new(0, 0, KEEP, SOURCE))
        .frame(part, offset);
    add_variant(list, reducible, "-animated", EditorFrames, "So it is in each frame.", &animation.file(0));
}

/// The top left quarter.
fn corner(picture: &Picture) -> Picture {
    let channels = picture.format.channels();
    let sample =
        |x: usize, y: usize, channel: usize| usize::from(picture.samples[(y * picture.width + x) * channels + channel]);
    Picture::from_fn(picture.format, picture.width.div_ceil(2), picture.height.div_ceil(2), sample)
}

/// The image that forbids the reduction comes last or first, as its odd pixel does.
fn near_miss(list: &mut List, reducible: &Reducible, original: &Picture) {
    let miss = &reducible.picture;
    let whole = Placement::new(0, 0, KEEP, SOURCE);
    let channels = miss.format.channels();
    let is_at_the_end = miss.samples.rchunks(channels).next() != original.samples.rchunks(channels).next();
    let (sentence, animation) = if is_at_the_end {
        let animation = Animation::shown(plan(reducible, original), KEEP, SOURCE);
        (
            "That holds only for the last frame.",
            animation.frame(shuffled(original, 1), whole).frame(miss.clone(), whole),
        )
    } else {
        let animation = Animation::hidden(plan(reducible, miss)).frame(original.clone(), whole);
        ("That holds only for the static image, which is no frame.", animation)
    };
    add_variant(list, reducible, "-animated", EditorFrames, sentence, &animation.file(0));
}
