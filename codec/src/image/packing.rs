//! #7Scanline: samples in a row of bytes. The leftmost is in the high bits of a byte, and the high byte comes first.

/// The `index`th sample of up to 8 bits.
#[inline]
pub(crate) fn packed(row: &[u8], index: usize, depth: u8) -> u8 {
    let bit = index * usize::from(depth);
    // Shift out the samples to its left, then those to its right.
    (row[bit / 8] << (bit % 8)) >> (8 - depth)
}

/// The `index`th sample of any depth.
#[inline]
pub(crate) fn sample(row: &[u8], index: usize, depth: u8) -> u16 {
    match depth {
        16 => u16::from_be_bytes([row[2 * index], row[2 * index + 1]]),
        _ => packed(row, index, depth).into(),
    }
}

/// Stores the `index`th sample, whose bits are still zero.
#[inline]
pub(crate) fn put_sample(row: &mut [u8], index: usize, depth: u8, value: u16) {
    if depth == 16 {
        return row[2 * index..][..2].copy_from_slice(&value.to_be_bytes());
    }
    let bit = index * usize::from(depth);
    let bits_to_its_right = 8 - usize::from(depth) - bit % 8;
    row[bit / 8] |= (value as u8) << bits_to_its_right;
}

/// Copies a pixel of `bits` bits to a place that is still zero.
#[inline]
pub(super) fn copy_pixel(bits: usize, from: &[u8], from_x: usize, to: &mut [u8], to_x: usize) {
    if bits < 8 {
        return put_sample(to, to_x, bits as u8, sample(from, from_x, bits as u8));
    }
    let size = bits / 8;
    to[to_x * size..][..size].copy_from_slice(&from[from_x * size..][..size]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_leftmost_sample_has_the_high_bits() {
        let rows: [(u8, &[u16], &[u8]); 4] = [
            (1, &[1, 0, 0, 0, 0, 0, 1, 1, 1], &[0b1000_0011, 0b1000_0000]),
            (2, &[0, 1, 2, 3], &[0b0001_1011]),
            (4, &[0xa, 0xb, 0xc], &[0xab, 0xc0]),
            (16, &[0x0102, 0x0304], &[1, 2, 3, 4]),
        ];
        for (depth, samples, bytes) in rows {
            let mut written = vec![0; bytes.len()];
            for (index, &value) in samples.iter().enumerate() {
                assert_eq!(sample(bytes, index, depth), value);
                put_sample(&mut written, index, depth, value);
            }
            assert_eq!(written, bytes);
        }
    }
}
