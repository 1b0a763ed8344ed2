//! What the reference codec promises of a file beyond any decoder's duty. This too comes from how the file was made.

use super::bounds;
use anyhow::Result;
use mutant_harness::promises::{Bound, Ending, Promises, Resource, Way};
use pngcert_codec::{ChunkType, Edition, Image, Rule};
use pngcert_suite::decoder::suite::{Case, canvas, defines};

/// Each promise costs a reading or more, so only small files get them.
const LARGEST: usize = 4096;

pub fn are_made_for(case: &Case) -> bool {
    matches!(case.edition, Edition::Third | Edition::Draft6) && case.bytes.len() <= LARGEST && !case.is_large
}

fn of_any_file(file: &[u8], edition: Edition) -> Promises {
    Promises { edition: edition as usize, file: file.to_vec().into(), ..Promises::default() }
}

/// For a file that draws no finding.
pub fn of_clean_file(file: &[u8], edition: Edition, image: &Image) -> Result<Promises> {
    let bounds = if edition == Edition::Draft6 { bounds::of_draft(file)? } else { bounds::of_png(file)? };
    Ok(Promises { pixels: Some(image.bytes().to_vec().into()), rewrites: true, bounds, ..of_any_file(file, edition) })
}

pub fn of_case(case: &Case) -> Result<Promises> {
    use Rule::*;
    let image = &case.expectation.image;
    let mut promises = of_any_file(&case.bytes, case.edition);
    let not_reread = |ending| Bound { resource: Resource::Reread, amount: 0, way: Way::Check, ending };
    match case.findings[..] {
        [] => {
            promises = of_clean_file(&case.bytes, case.edition, image)?;
            promises.nearest = nearest(case);
            if case.edition == Edition::Draft6 {
                let chunks = bounds::chunks(&case.bytes, case.edition)?;
                let has_value = |kind: ChunkType| !matches!(&kind.0, b"IDAT" | b"EOF ") && defines(case, kind);
                promises.draft_chunks = Some(chunks.iter().filter(|record| has_value(record.chunk)).count());
            }
        }
        [GiftDeprecated | FracUnspecified] => promises.rewrites = true,
        // These leave the pixels in no doubt, though a decoder may refuse them.
        [IendLength | IendLast | EofLast | IdatTooMuch | PlteForbidden] => {
            promises.pixels = Some(image.bytes().to_vec().into());
        }
        // The first acTL was sound, but the second comes before any frame.
        [ActlOnce] => promises.frames = Some(0),
        [DeflateIncompleteCode | DeflateDistanceCount] => promises.bounds.push(not_reread(Ending::Reached)),
        [DeflateBlockType | ZlibWindowDistance] => promises.bounds.push(not_reread(Ending::Invalid)),
        _ => {}
    }
    Ok(promises)
}

/// The samples of the composed frames that come of exactly one rounding, each with its index.
fn nearest(case: &Case) -> Vec<(usize, u16)> {
    let mut samples: Vec<Option<u16>> = Vec::new();
    canvas::play(&case.expectation.image, &case.expectation.frames, false, |shown, pixels| {
        for pixel in pixels {
            samples.extend((0..4).map(|channel| pixel.blend.as_ref()?.nearest(channel, shown.depth())));
        }
        true
    });
    samples.into_iter().enumerate().filter_map(|(index, sample)| Some((index, sample?))).collect()
}
