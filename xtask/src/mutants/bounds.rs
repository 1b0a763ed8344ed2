//! What a file needs of each limit, from its framing and header alone. At that amount it passes, and just under it stops.

use super::record::{Bound, Ending, Way};
use pngcert_codec::Limit;

/// More than the codec charges to [`Limit::Decoded`] for keeping a chunk or a frame, besides its data.
const UPKEEP: u64 = 256;

pub type Chunks<'a> = Vec<(&'a [u8], &'a [u8])>;

fn number(data: &[u8], offset: usize) -> u64 {
    data.iter().skip(offset).take(4).fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// The type and the data of each whole chunk.
pub fn chunks(file: &[u8], is_draft: bool) -> Chunks<'_> {
    let (signature, kind, length, crc) = if is_draft { (6, 0, 4, 0) } else { (8, 4, 0, 4) };
    let (mut rest, mut chunks) = (file.get(signature..).unwrap_or_default(), Vec::new());
    while let Some((chunk, after)) = rest.split_at_checked(8 + number(rest, length) as usize + crc) {
        chunks.push((&chunk[kind..][..4], &chunk[8..chunk.len() - crc]));
        rest = after;
    }
    chunks
}

fn exactly(limit: Limit, way: Way, need: u64) -> [Bound; 2] {
    between(limit, way, need, need)
}

fn between(limit: Limit, way: Way, least: u64, most: u64) -> [Bound; 2] {
    [(least - 1, Ending::Reached), (most, Ending::Valid)].map(|(amount, ending)| Bound { limit, amount, way, ending })
}

/// The longest of the public chunks that are not streamed.
fn longest_held(chunks: &Chunks) -> u64 {
    let is_held = |kind: &[u8]| kind[1].is_ascii_uppercase() && kind != b"IDAT" || kind == b"fcTL" || kind == b"acTL";
    chunks.iter().filter(|(kind, _)| is_held(kind)).map(|(_, data)| data.len() as u64).max().unwrap_or(0)
}

/// For a PNG file that draws no finding. `contents` is the length of all its compressed ancillary data, if known.
pub fn of_png(file: &[u8], contents: Option<u64>) -> Vec<Bound> {
    let chunks = chunks(file, false);
    let header = chunks[0].1;
    let (depth, is_interlaced) = (u64::from(header[8]), header[12] == 1);
    let row_bytes = |width: u64| (width * depth * [1, 0, 3, 1, 2, 0, 4][usize::from(header[9])]).div_ceil(8);
    let passes = |(width, height): (u64, u64)| {
        let adam7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];
        let sizes = if is_interlaced { adam7.to_vec() } else { vec![[0, 0, 1, 1]] }.into_iter().map(move |pass| {
            let [x, y, across, down] = pass;
            (width.saturating_sub(x).div_ceil(across), height.saturating_sub(y).div_ceil(down))
        });
        sizes.filter(|&(width, height)| width * height > 0)
    };
    let size = (number(header, 0), number(header, 4));
    let controls = |chunks: &[(&[u8], &[u8])]| -> Vec<_> {
        chunks.iter().filter(|(kind, _)| kind == b"fcTL").map(|(_, data)| (number(data, 4), number(data, 8))).collect()
    };
    let (before, after) = chunks.split_at(chunks.iter().position(|(kind, _)| kind == b"IDAT").unwrap_or(0));
    let streams = [vec![size], controls(after)].concat();
    let all_passes = || streams.iter().copied().flat_map(passes);
    let rgba = |&(width, height): &(u64, u64)| width * height * depth.max(8) / 2;
    let held = |size: &(u64, u64)| rgba(size) << u8::from(is_interlaced);

    let widest_row = all_passes().map(|(width, _)| row_bytes(width)).max().unwrap_or(0);
    let mut bounds = [
        exactly(Limit::Pixels, Way::Check, size.0 * size.1),
        exactly(Limit::Buffer, Way::Read, widest_row.max(longest_held(&chunks))),
        exactly(Limit::Decoded, Way::Decode, held(&size)),
    ]
    .concat();
    bounds.extend([Limit::Decoded, Limit::Reread].map(|limit| Bound {
        limit,
        amount: 0,
        way: Way::Check,
        ending: Ending::Valid,
    }));
    // Only palette indices make a check unfilter its rows.
    if header[9] != 3 {
        bounds.extend(exactly(Limit::Buffer, Way::Check, longest_held(&chunks)));
    }
    if let Some(contents) = contents {
        let scanlines: u64 = all_passes().map(|(width, height)| height * (1 + row_bytes(width))).sum();
        let pixels = streams.iter().map(held).sum::<u64>() + controls(before).iter().map(rgba).sum::<u64>();
        let least = pixels + contents + longest_held(&chunks);
        bounds.extend(exactly(Limit::Inflated, Way::Check, scanlines + contents));
        let most = pixels + contents + file.len() as u64 + UPKEEP * chunks.len() as u64;
        bounds.extend(between(Limit::Decoded, Way::Read, least, most));
    }
    bounds
}

/// The pixels, the inflated bytes and the largest piece of a file of the sixth draft.
fn draft_needs(chunks: &Chunks) -> [u64; 3] {
    let header = chunks[0].1;
    let pixels = number(header, 0) * number(header, 4);
    let inflated = (pixels * u64::from(header[8]) * [0, 1, 1, 3, 4][usize::from(header[9])]).div_ceil(8);
    let thumbnails = chunks.iter().filter(|(kind, _)| kind == b"ATMB");
    let inner = thumbnails.map(|(_, file)| 8 * draft_needs(&self::chunks(file, true))[2]);
    [pixels, inflated, inner.fold(inflated.max(longest_held(chunks)), u64::max)]
}

/// For a file of the sixth draft that draws no finding.
pub fn of_draft(file: &[u8]) -> Vec<Bound> {
    let chunks = chunks(file, true);
    let [pixels, inflated, piece] = draft_needs(&chunks);
    let mut bounds = [exactly(Limit::Pixels, Way::Check, pixels), exactly(Limit::Buffer, Way::Check, piece)].concat();
    if !chunks.iter().any(|(kind, _)| kind == b"ATMB") {
        let most = 16 * pixels + file.len() as u64 + UPKEEP * chunks.len() as u64;
        bounds.extend(exactly(Limit::Inflated, Way::Check, inflated));
        bounds.extend(exactly(Limit::Decoded, Way::Decode, 16 * pixels));
        bounds.extend(between(Limit::Decoded, Way::Read, 16 * pixels + longest_held(&chunks), most));
    }
    bounds
}
