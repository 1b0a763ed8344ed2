//! Mutates a file by its chunks and by its inflated data, and mends what would stop a decoder at the door.

use crate::chunks::{self, SIGNATURE};
use pngcert::internal::{Chunk, Format, Picture, Plan, Rng, chunks::plte, deflate::compress};

/// libFuzzer's own mutation: it changes `size` bytes of a buffer in place, and returns their new number.
pub type Bytewise = fn(&mut [u8], usize, usize) -> usize;

pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32, bytewise: Bytewise) -> usize {
    let (mut rng, mut chunks) = (Rng::new(&[seed.into()]), chunks::split(&data[..size]));
    // Now and then the framing itself is fair game, as is any file in another format.
    if chunks.is_empty() || !data.starts_with(SIGNATURE) || rng.below(12) == 0 {
        return bytewise(data, size, most);
    }
    let (index, other) = (rng.below(chunks.len()), rng.below(chunks.len()));
    let change = |bytes: &mut Vec<u8>, keeps_length: bool| {
        let length = bytes.len();
        bytes.resize(length + 16, 0);
        let changed = bytewise(bytes, length.max(1), if keeps_length { length.max(1) } else { length + 16 });
        bytes.truncate(if keeps_length { length } else { changed });
    };
    match rng.below(12) {
        0 => _ = chunks.remove(index),
        1 => chunks.insert(other, chunks[index].clone()),
        2 => chunks.swap(index, other),
        3 => chunks[index].kind = chunks[other].kind,
        4 => {
            let at = rng.below(chunks[index].data.len() + 1);
            let tail = Chunk::new(&chunks[index].kind.clone(), chunks[index].data.split_off(at));
            chunks.insert(index + 1, tail);
        }
        5..8 => change(&mut chunks[index].data, rng.below(3) > 0),
        _ => recompress(&mut chunks, index, |inflated| change(inflated, rng.below(6) > 0)),
    }
    // Most changes are fatal, and a corpus of files that are refused at once never reaches the pixels.
    if rng.below(2) == 0 {
        mend_image(&mut chunks);
    }
    let file = chunks::join(&chunks);
    if file.len() > most {
        return bytewise(data, size, most);
    }
    data[..file.len()].copy_from_slice(&file);
    file.len()
}

/// Changes the content of the stream in the chunk at `index` or, if that has none, of the image data.
fn recompress(chunks: &mut [Chunk], index: usize, change: impl FnOnce(&mut Vec<u8>)) {
    let data = &chunks[index].data;
    let after_zeros =
        |from: usize, count: usize| (from..data.len()).filter(|&at| data[at] == 0).nth(count - 1).map(|at| at + 1);
    let start = match &chunks[index].kind {
        b"fdAT" => Some(4),
        b"zTXt" | b"iCCP" => after_zeros(0, 2),
        b"iTXt" => after_zeros(0, 1).and_then(|flag| after_zeros(flag + 2, 2)),
        _ => None,
    };
    let own = start.and_then(|start| Some((index, start, chunks::inflate(data.get(start..)?)?)));
    let image = || {
        Some((
            chunks.iter().position(|chunk| &chunk.kind == b"IDAT")?,
            0,
            chunks::inflate(&chunks::image_stream(chunks))?,
        ))
    };
    let Some((index, start, mut inflated)) = own.or_else(image) else { return };
    change(&mut inflated);
    chunks.iter_mut().filter(|chunk| start == 0 && &chunk.kind == b"IDAT").for_each(|chunk| chunk.data.clear());
    chunks[index].data.splice(start.., compress(&inflated).bytes);
}

/// Makes the critical chunks into a sound image that is as much like them as it can be. The others stay as they are.
fn mend_image(chunks: &mut Vec<Chunk>) {
    let first = |kind: &[u8; 4]| chunks.iter().find(|chunk| &chunk.kind == kind).cloned();
    let header = first(b"IHDR").unwrap_or(Chunk::new(b"IHDR", [])).resized(13).data;
    let (depth, colour) = (header[8], header[9]);
    let format = Format::ALL.into_iter().find(|&format| format == Format { colour, depth });
    let format = format.unwrap_or(Format::ALL[usize::from(depth ^ colour) % 15]);
    let [width, height] = [header[3], header[7]].map(|side| 1 + usize::from(side.wrapping_sub(1)) % 48);
    // Over a picture of zeros, only the filter types are not zero.
    let plan = Plan::from(Picture::from_fn(format, width, height, |_, _, _| 0)).interlaced(header[12] % 2 == 1);
    let old = chunks::inflate(&chunks::image_stream(chunks)).unwrap_or_default();
    let (layout, old) = (plan.clone().filters(&[5]).data(), old.into_iter().chain(std::iter::repeat(0)));
    let data: Vec<_> =
        layout.into_iter().zip(old).map(|(mark, byte)| if mark == 0 { byte } else { byte % 5 }).collect();
    let sound = plan.file_around(compress(&data));

    let palette = first(b"PLTE").map(|old| old.clone().resized(old.data.len().clamp(3, 768) / 3 * 3));
    let palette = palette.or(format.is_indexed().then(|| plte(usize::from(format.max()) + 1)));
    let place = |kind: &[u8; 4]| chunks.iter().position(|chunk| &chunk.kind == kind);
    let data_at = place(b"IDAT").unwrap_or(chunks.len());
    let palette_at = place(b"PLTE").filter(|&at| at < data_at).unwrap_or(0);
    let kept = |from: usize, to: usize| chunks[from..to].iter().filter(|chunk| chunk.kind[0] & 32 != 0).cloned();
    *chunks = [sound.chunk(b"IHDR")]
        .into_iter()
        .chain(kept(0, palette_at))
        .chain(palette.filter(|_| !format.is_grey()))
        .chain(kept(palette_at, data_at))
        .chain([sound.chunk(b"IDAT")])
        .chain(kept(data_at, chunks.len()))
        .chain([sound.chunk(b"IEND")])
        .collect();
}
