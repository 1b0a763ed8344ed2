//! What the reference codec promises of a file beyond any decoder's duty. This too comes from how the file was made.

use super::{
    bounds,
    record::{Bound, Ending, Record, Way},
};
use pngcert::internal::{Case, canvas};
use pngcert_codec::{Edition, Limit, Rule};

/// Faults that leave the pixels in no doubt, though a decoder may refuse them.
const RECOVERED: [Rule; 5] = [Rule::IendLength, Rule::IendLast, Rule::EofLast, Rule::IdatTooMuch, Rule::PlteForbidden];

pub fn add(record: &mut Record, case: &Case) {
    record.recovers = case.findings.len() == 1 && RECOVERED.contains(&case.findings[0]);
    record.rewrites = matches!(case.findings[..], [] | [Rule::GiftDeprecated | Rule::FracUnspecified]);
    let not_reread = |ending| Bound { limit: Limit::Reread, amount: 0, way: Way::Check, ending };
    match case.findings[..] {
        [] if case.edition == Edition::Draft6 => {
            let chunks = bounds::chunks(&case.bytes, true);
            let has_value = |kind: &[u8]| {
                kind != b"IDAT" && kind.try_into().is_ok_and(|kind| case.defines(pngcert_codec::ChunkType(kind)))
            };
            record.draft_chunks = vec![chunks.iter().filter(|(kind, _)| has_value(kind)).count() as u32];
            record.bounds = bounds::of_draft(&case.bytes);
        }
        [] => {
            record.bounds = bounds::of_png(&case.bytes, contents(record));
            record.nearest = nearest(case);
        }
        // The first acTL was sound, but the second comes before any frame.
        [Rule::ActlOnce] => record.delivered_frames = vec![0],
        [Rule::DeflateIncompleteCode | Rule::DeflateDistanceCount] => record.bounds.push(not_reread(Ending::Reached)),
        [Rule::DeflateBlockType | Rule::ZlibWindowDistance] => record.bounds.push(not_reread(Ending::Invalid)),
        _ => {}
    }
}

/// The inflated length of the file's compressed ancillary chunks, if the record has the value of each.
pub fn contents(record: &Record) -> Option<u64> {
    let mut values: Vec<_> = record.chunks.iter().map(|chunk| chunk.split_at(4)).collect();
    let length = |(kind, data): (&[u8], &[u8])| {
        let value = values.iter().position(|(other, _)| *other == kind).map(|index| values.remove(index).1);
        let flag = data.iter().skip_while(|&&byte| byte != 0).nth(1);
        Some(match kind {
            // The value is UTF-8, and the chunk holds Latin-1.
            b"zTXt" => String::from_utf8_lossy(value?).chars().count() as u64,
            b"iTXt" if flag == Some(&1) => value?.len() as u64,
            b"iCCP" => value?.len() as u64,
            _ => 0,
        })
    };
    bounds::chunks(&record.bytes, false).into_iter().map(length).sum()
}

fn nearest(case: &Case) -> Vec<u32> {
    let (mut pairs, mut index) = (Vec::new(), 0);
    canvas::play(&case.expectation.image, &case.expectation.frames, false, |shown, pixels| {
        for (pixel, channel) in pixels.iter().flat_map(|pixel| (0..4).map(move |channel| (pixel, channel))) {
            let value = pixel.blend.as_ref().and_then(|blend| blend.nearest(channel, shown.depth()));
            pairs.extend(value.into_iter().flat_map(|value| [index, value.into()]));
            index += 1;
        }
        true
    });
    pairs
}
