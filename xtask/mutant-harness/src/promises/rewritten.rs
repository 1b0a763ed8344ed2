//! The encoders' promise: what was read from a file can be written again, and then reads the same.

use pngcert_codec::{
    Decoded, EncodeError, Encoder, FilterType, Image, Reader,
    chunks::{Chunk, ColourType, Header, Transparency},
    draft6,
};

/// The stored samples that give these pixels. `palette` has each entry's pixel.
fn samples(image: &Image, header: Header, palette: &[[u16; 4]]) -> Vec<u16> {
    let scale = if header.bit_depth < 8 { 255 / ((1 << header.bit_depth) - 1) } else { 1 };
    let stored = |pixel @ [red, green, blue, alpha]: [u16; 4]| match header.colour_type {
        ColourType::Indexed => vec![palette.iter().position(|&entry| entry == pixel).unwrap_or(0) as u16],
        ColourType::Grey => vec![red / scale],
        ColourType::GreyAlpha => vec![red, alpha],
        ColourType::Rgb => vec![red, green, blue],
        _ => pixel.to_vec(),
    };
    image.pixels().flat_map(stored).collect()
}

fn palette(entries: &[[u8; 3]], alpha: impl Fn(usize) -> u8) -> Vec<[u16; 4]> {
    entries.iter().enumerate().map(|(index, &[r, g, b])| [r, g, b, alpha(index)].map(u16::from)).collect()
}

/// The samples as PNG packs them, each row starting on a byte.
fn rows(image: &Image, header: Header, palette: &[[u16; 4]]) -> Vec<u8> {
    let samples = samples(image, header, palette);
    let depth = usize::from(header.bit_depth);
    if depth == 16 {
        return samples.iter().flat_map(|sample| sample.to_be_bytes()).collect();
    }
    let byte = |group: &[u16]| {
        (group.iter().fold(0, |byte, sample| byte << depth | sample) << (8 - depth * group.len())) as u8
    };
    samples.chunks(samples.len() / image.height() as usize).flat_map(|row| row.chunks(8 / depth).map(byte)).collect()
}

fn as_png(first: &Decoded, image: &Image, header: Header, choice: usize, reader: &mut Reader) -> Option<bool> {
    let mut entries: &[[u8; 3]] = &[];
    let mut alphas: &[u8] = &[];
    for chunk in &first.chunks {
        match chunk {
            Chunk::Palette(palette) => entries = &palette.entries,
            Chunk::Transparency(Transparency::Palette(values)) => alphas = values,
            _ => {}
        }
    }
    let palette = palette(entries, |index| alphas.get(index).copied().unwrap_or(255));
    let is_other = |chunk: &&Chunk| !matches!(chunk, Chunk::Header(_) | Chunk::FrameControl(_));
    // Backwards, since the encoder has to put each chunk in its place.
    let others: Vec<_> = first.chunks.iter().filter(is_other).rev().cloned().collect();
    let mut encoder = others.iter().cloned().fold(Encoder::new(header), Encoder::chunk);
    // One time in six, the encoder chooses.
    if let Some(&filter) = FilterType::ALL.get(choice % 6) {
        encoder = encoder.filter(filter);
    }
    for (index, frame) in first.frames.iter().enumerate() {
        encoder = if index == 0 && frame.image == *image {
            encoder.chunk(frame.control)
        } else {
            encoder.frame(frame.control, &rows(&frame.image, header, &palette))
        };
    }
    let rows = rows(image, header, &palette);
    let second = reader.read(&encoder.encode(&rows).ok()?[..]).ok()?;
    let frames = |decoded: &Decoded| -> Vec<_> {
        let frames = decoded.frames.iter().map(|frame| (frame.control, frame.image.clone()));
        frames.map(|(it, image)| (it.x, it.y, it.delay, it.dispose, it.blend, image)).collect()
    };
    let illegal = Encoder::new(Header { bit_depth: 3, ..header }).encode(&rows);
    Some(
        second.image.as_ref() == Some(image)
            && frames(&second) == frames(first)
            && others.iter().all(|chunk| second.chunks.contains(chunk))
            && reader.decode(&image.to_png()[..]).ok()?.image.as_ref() == Some(image)
            && matches!(encoder.encode(&rows[1..]), Err(EncodeError::Samples))
            && matches!(illegal, Err(EncodeError::Invalid(_))),
    )
}

fn as_draft(chunks: &[draft6::Chunk], image: &Image, header: Header, reader: &mut Reader) -> Option<bool> {
    let mut entries: &[[u8; 3]] = &[];
    let mut key: &[u16] = &[];
    for chunk in chunks {
        match chunk {
            draft6::Chunk::Palette(palette) => entries = &palette.entries,
            draft6::Chunk::Transparency(values) => key = values,
            _ => {}
        }
    }
    let samples = samples(image, header, &palette(entries, |index| if key == [index as u16] { 0 } else { 255 }));
    let second = reader.read(&draft6::encode(header, chunks, &samples).ok()?[..]).ok()?;
    let is_refused = |samples: &[u16]| matches!(draft6::encode(header, chunks, samples), Err(EncodeError::Samples));
    Some(
        second.image.as_ref() == Some(image)
            && second.draft_chunks[1..] == *chunks
            && is_refused(&samples[1..])
            && (header.bit_depth == 16 || is_refused(&vec![256; samples.len()])),
    )
}

/// `choice` picks the filter.
pub fn reads_the_same(first: &Decoded, choice: usize, reader: &mut Reader) -> bool {
    let is_same = match (&first.image, &first.chunks[..], &first.draft_chunks[..]) {
        (Some(image), &[Chunk::Header(header), ..], _) => as_png(first, image, header, choice, reader),
        (Some(image), _, [draft6::Chunk::Header(header), chunks @ ..]) => as_draft(chunks, image, *header, reader),
        _ => None,
    };
    is_same == Some(true)
}
