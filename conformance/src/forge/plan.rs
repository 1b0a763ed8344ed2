//! A picture and the choices that an encoder makes about it.

use super::{
    Chunk, File, Format, Picture, chunks,
    deflate::{Packing, zlib},
    draft,
};

/// #8InterlaceMethods: the pass of each pixel in an 8x8 tile.
const ADAM7: [&[u8; 8]; 8] =
    [b"16462646", b"77777777", b"56565656", b"77777777", b"36463646", b"77777777", b"56565656", b"77777777"];

#[derive(Clone)]
pub struct Plan {
    pub picture: Picture,
    pub interlaced: bool,
    /// The filter types of successive scanlines, repeated as needed. One above 4 is stored over an unfiltered row.
    pub filters: Vec<u8>,
    /// What the unused bits at the end of a scanline are cut from.
    pub padding: u8,
    pub packing: Packing,
    /// Whether to write the sixth draft's format.
    pub draft: bool,
}

impl From<Picture> for Plan {
    fn from(picture: Picture) -> Self {
        Self { picture, interlaced: false, filters: vec![0], padding: 0, packing: Packing::default(), draft: false }
    }
}

impl Plan {
    /// Noise of the given format and size.
    pub fn noise(format: Format, width: usize, height: usize) -> Self {
        Picture::noise(format, width, height, 0).into()
    }

    pub fn interlaced(self, interlaced: bool) -> Self {
        Self { interlaced, ..self }
    }

    pub fn filters(self, filters: &[u8]) -> Self {
        Self { filters: filters.to_vec(), ..self }
    }

    pub fn packing(self, packing: Packing) -> Self {
        Self { packing, ..self }
    }

    pub fn draft(self, draft: bool) -> Self {
        Self { draft, ..self }
    }

    /// The bytes to compress.
    pub fn data(&self) -> Vec<u8> {
        if self.draft {
            return draft::data(self);
        }
        let Picture { format, width, height, ref samples, .. } = self.picture;
        let (channels, mut filters, mut data) = (format.channels(), self.filters.iter().cycle(), Vec::new());
        let stride = (channels * usize::from(format.depth)).div_ceil(8);
        let (mut row, mut chosen) = (Vec::new(), Vec::new());
        for pass in b'1'..=if self.interlaced { b'7' } else { b'1' } {
            let mut above = Vec::new();
            for y in 0..height {
                let mut source = &samples[y * width * channels..][..width * channels];
                if self.interlaced {
                    chosen.clear();
                    let in_pass = source.chunks(channels).enumerate().filter(|(x, _)| ADAM7[y % 8][x % 8] == pass);
                    in_pass.for_each(|(_, pixel)| chosen.extend_from_slice(pixel));
                    source = &chosen;
                }
                if !source.is_empty() {
                    pack(source, format.depth, self.padding, &mut row);
                    above.resize(row.len(), 0);
                    filter(*filters.next().unwrap_or(&0), &row, &above, stride, &mut data);
                    std::mem::swap(&mut row, &mut above);
                }
            }
        }
        data
    }

    /// Compresses bytes as this plan would.
    pub fn compress(&self, data: &[u8]) -> Vec<u8> {
        let deflate = self.packing.deflate(data);
        if self.draft { deflate } else { zlib(self.packing.header(), &deflate, data) }
    }

    pub fn file(&self) -> File {
        self.file_around(self.compress(&self.data()))
    }

    /// The file with this in place of its compressed stream.
    pub fn file_around(&self, stream: Vec<u8>) -> File {
        let Picture { format, width, height, palette, transparency, .. } = &self.picture;
        let size = [*width as u32, *height as u32].map(u32::to_be_bytes).concat();
        let (header, trns, end) = if self.draft {
            let fields = [format.depth, draft::colour_type(*format), 0, self.interlaced.into()];
            let atns = transparency.as_ref().map(|values| draft::transparency(*format, values));
            (Chunk::new(b"HEAD", [&size[..], &fields].concat()), atns, Chunk::new(b"EOF ", [0; 4]))
        } else {
            let fields = [format.depth, format.colour, 0, 0, self.interlaced.into()];
            let trns = transparency.as_ref().map(|values| Chunk::new(b"tRNS", chunks::samples(*format, values)));
            (Chunk::new(b"IHDR", [&size[..], &fields].concat()), trns, Chunk::new(b"IEND", []))
        };
        let plte = (!palette.is_empty()).then(|| Chunk::new(b"PLTE", palette.concat()));
        let chunks = [Some(header), plte, trns, Some(Chunk::new(b"IDAT", stream)), Some(end)];
        File::new(self, chunks.into_iter().flatten().collect())
    }
}

pub(super) fn pack(samples: &[u16], depth: u8, padding: u8, row: &mut Vec<u8>) {
    row.clear();
    match depth {
        16 => row.extend(samples.iter().flat_map(|sample| sample.to_be_bytes())),
        8 => row.extend(samples.iter().map(|&sample| sample as u8)),
        _ => row.extend(samples.chunks(usize::from(8 / depth)).map(|group| {
            let unused = 8 - group.len() as u8 * depth;
            group.iter().fold(0, |byte, &sample| byte << depth | sample as u8) << unused | padding & ((1 << unused) - 1)
        })),
    }
}

fn filter(kind: u8, row: &[u8], above: &[u8], stride: usize, data: &mut Vec<u8>) {
    data.push(kind);
    data.extend((0..row.len()).map(|x| {
        let (a, c) = if x < stride { (0, 0) } else { (i32::from(row[x - stride]), i32::from(above[x - stride])) };
        let b = i32::from(above[x]);
        let prediction = match kind {
            1 => a,
            2 => b,
            3 => (a + b) / 2,
            // Of equal minima the first is taken, which is the order that ties go in.
            4 => [a, b, c].into_iter().min_by_key(|neighbour| (a + b - c - neighbour).abs()).unwrap_or(a),
            _ => 0,
        };
        row[x].wrapping_sub(prediction as u8)
    }));
}
