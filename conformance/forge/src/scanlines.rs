//! From samples to the bytes that are compressed: passes, packing and filters.

use super::{Feature, Features, Picture};
use std::sync::LazyLock;

/// #8InterlaceMethods: the pass of each pixel in an 8x8 tile.
const ADAM7: [&[u8; 8]; 8] =
    [b"16462646", b"77777777", b"56565656", b"77777777", b"36463646", b"77777777", b"56565656", b"77777777"];

const NONE: u8 = 0;
const SUB: u8 = 1;
const UP: u8 = 2;
const AVERAGE: u8 = 3;
const PAETH: u8 = 4;

/// The choices that turn a picture into scanlines.
pub(super) struct Scanlines<'a> {
    pub picture: &'a Picture,
    pub interlaced: bool,
    pub filters: &'a [u8],
    pub padding: u8,
}

/// The columns that a pass takes from each of eight rows, as the first one and the step. `None` if it skips the row.
type Pass = [Option<(usize, usize)>; 8];

const WHOLE_IMAGE: Pass = [Some((0, 1)); 8];

static SEVEN_PASSES: LazyLock<[Pass; 7]> = LazyLock::new(|| {
    let columns = |digit: u8, tile_row: &[u8; 8]| {
        let first = tile_row.iter().position(|&other| other == digit)?;
        let count = tile_row.iter().filter(|&&other| other == digit).count();
        Some((first, 8 / count))
    };
    b"1234567".map(|digit| ADAM7.map(|tile_row| columns(digit, tile_row)))
});

impl Scanlines<'_> {
    fn passes(&self) -> &'static [Pass] {
        if self.interlaced { &*SEVEN_PASSES } else { &[WHOLE_IMAGE] }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let Picture { format, width, height, ref samples, .. } = *self.picture;
        let channels = format.channels();
        let stride = format.pixel_bits().div_ceil(8);
        let mut filters = self.filters.iter().cycle();
        let mut padding = self.padding;
        let row_bytes = (width * format.pixel_bits()).div_ceil(8);
        let mut data = Vec::with_capacity((1 + row_bytes) * height);
        let mut chosen = Vec::new();
        let mut row = Vec::with_capacity(row_bytes);
        let mut above = Vec::with_capacity(row_bytes);
        for pass in self.passes() {
            above.clear();
            for y in 0..height {
                let Some((first, step)) = pass[y % 8] else { continue };
                let mut source = &samples[y * width * channels..][..width * channels];
                if step > 1 {
                    chosen.clear();
                    for x in (first..width).step_by(step) {
                        chosen.extend((0..channels).map(|channel| source[x * channels + channel]));
                    }
                    source = &chosen;
                }
                // An empty pass has no scanlines, and so no filter types.
                if source.is_empty() {
                    break;
                }
                pack(source, format.depth, padding, &mut row);
                padding = padding.rotate_left(1);
                above.resize(row.len(), 0);
                filter(*filters.next().unwrap_or(&NONE), &row, &above, stride, &mut data);
                std::mem::swap(&mut row, &mut above);
            }
        }
        data
    }

    /// The width and the height of a pass.
    fn size(&self, pass: &Pass) -> (usize, usize) {
        let Picture { width, height, .. } = *self.picture;
        let mut size = (0, 0);
        for (y, columns) in pass.iter().enumerate() {
            if let Some((first, step)) = *columns {
                size.0 = width.saturating_sub(first).div_ceil(step);
                size.1 += height.saturating_sub(y).div_ceil(8);
            }
        }
        size
    }

    pub fn features(&self) -> Features {
        use Feature::*;
        let mut features = Features::default();
        features.add_if(self.interlaced, Interlaced);
        let mut rows_before = 0;
        for pass in self.passes() {
            let (width, height) = self.size(pass);
            features.add_if(width == 0, PassWithoutColumns);
            features.add_if(height == 0, PassWithoutRows);
            if width == 0 || height == 0 {
                features.add(EmptyPass);
                continue;
            }
            let bits = width * self.picture.format.pixel_bits();
            let unused_bits = bits.next_multiple_of(8) - bits;
            features.add_if(unused_bits > 0, RowEndsInByte);
            features.add_if(low_bits(self.padding, unused_bits as u8) != 0, RowPaddingSet);
            features |= self.filter_features(rows_before, height);
            rows_before += height;
        }
        features
    }

    /// The features of the filters in a pass of `height` rows.
    fn filter_features(&self, rows_before: usize, height: usize) -> Features {
        use Feature::*;
        let period = self.filters.len().max(1);
        let mut features = Features::default();
        let mut above = None;
        // One row past the period, every succession has been seen.
        for row in 0..height.min(period + 1) {
            let kind = *self.filters.get((rows_before + row) % period).unwrap_or(&NONE);
            let looks_up = matches!(kind, UP | AVERAGE | PAETH);
            let (anywhere, on_first_row) = match kind {
                SUB => (FilterSub, FirstRowSub),
                UP => (FilterUp, FirstRowUp),
                AVERAGE => (FilterAverage, FirstRowAverage),
                PAETH => (FilterPaeth, FirstRowPaeth),
                _ => (FilterNone, FilterNone),
            };
            features.add(anywhere);
            features.add_if(anywhere != FilterNone, Filtered);
            features.add_if(looks_up, FilterLooksUp);
            features.add_if(matches!(kind, SUB | AVERAGE | PAETH), FilterLooksLeft);
            if let Some(above) = above {
                features.add_if(kind != above, MixedFilters);
                features.add_if(looks_up && above == NONE, UnfilteredAbove);
            } else {
                features.add(on_first_row);
                features.add_if(looks_up, FirstRowLooksUp);
                features.add_if(looks_up && rows_before > 0, LaterPassLooksUp);
            }
            above = Some(kind);
        }
        features
    }
}

fn low_bits(byte: u8, count: u8) -> u8 {
    byte & ((1 << count) - 1)
}

/// Replaces `row` with the samples at their depth. Unused bits at the end are cut from `padding`.
pub(super) fn pack(samples: &[u16], depth: u8, padding: u8, row: &mut Vec<u8>) {
    row.clear();
    match depth {
        16 => row.extend(samples.iter().flat_map(|sample| sample.to_be_bytes())),
        8 => row.extend(samples.iter().map(|&sample| sample as u8)),
        _ => row.extend(samples.chunks(usize::from(8 / depth)).map(|group| {
            // The leftmost pixel takes the highest bits.
            let used = group.iter().fold(0, |byte, &sample| byte << depth | sample as u8);
            let unused = 8 - group.len() as u8 * depth;
            used << unused | low_bits(padding, unused)
        })),
    }
}

/// #9Filter-types: appends the filter type and the filtered row. A type above 4 leaves the row as it is.
fn filter(kind: u8, row: &[u8], above: &[u8], stride: usize, data: &mut Vec<u8>) {
    data.push(kind);
    match kind {
        SUB => subtract(row, above, stride, data, |a, _, _| a),
        UP => subtract(row, above, stride, data, |_, b, _| b),
        AVERAGE => subtract(row, above, stride, data, |a, b, _| (a + b) / 2),
        PAETH => subtract(row, above, stride, data, paeth),
        _ => data.extend(row),
    }
}

/// Appends each byte less its prediction from the bytes to the left, above, and above to the left.
fn subtract(row: &[u8], above: &[u8], stride: usize, data: &mut Vec<u8>, predict: impl Fn(i16, i16, i16) -> i16) {
    let difference = |x: u8, a: u8, b: u8, c: u8| x.wrapping_sub(predict(a.into(), b.into(), c.into()) as u8);
    // To the left of the first pixel are zeros.
    data.extend((0..stride).map(|x| difference(row[x], 0, above[x], 0)));
    let with_left = row[stride..].iter().zip(row);
    let with_above_left = above[stride..].iter().zip(above);
    data.extend(with_left.zip(with_above_left).map(|((&x, &a), (&b, &c))| difference(x, a, b, c)));
}

/// The neighbour that is nearest to the estimate. Ties go in the order `a`, `b`, `c`.
fn paeth(a: i16, b: i16, c: i16) -> i16 {
    let distance = |neighbour: i16| (a + b - c - neighbour).abs();
    let nearer = |first, second| if distance(first) <= distance(second) { first } else { second };
    nearer(nearer(a, b), c)
}

#[cfg(test)]
mod tests {
    use super::{Feature::*, *};
    use crate::Format;

    #[test]
    fn passes_take_their_pixels_and_empty_ones_take_no_filter() {
        let picture = Picture::from_fn(Format::GREY8, 3, 2, |x, y, _| 10 * y + x + 1);
        let scanlines = Scanlines { picture: &picture, interlaced: true, filters: &[NONE, UP, NONE, SUB], padding: 0 };
        assert_eq!(scanlines.bytes(), [NONE, 1, UP, 3, NONE, 2, SUB, 11, 1, 1]);
        let features = scanlines.features();
        assert!(features.has_all([EmptyPass, FirstRowUp, FirstRowSub, LaterPassLooksUp].into()), "{features:?}");
        assert!(!features.has(MixedFilters));
    }

    #[test]
    fn a_filter_that_no_row_gets_is_no_feature() {
        let picture = Picture::noise(Format::GREY1, 9, 2, 0);
        let scanlines = Scanlines { picture: &picture, interlaced: false, filters: &[NONE, UP, PAETH], padding: 0x80 };
        let rows = [FilterNone, FilterUp, Filtered, FilterLooksUp, MixedFilters, UnfilteredAbove, RowEndsInByte];
        assert_eq!(scanlines.features(), rows.into());
    }
}
