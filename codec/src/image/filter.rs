//! #9Filter-types. `a` is the byte one pixel to the left, `b` the byte above, and `c` the byte above `a`.

/// One of the five filter types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum FilterType {
    None,
    Sub,
    Up,
    Average,
    Paeth,
}

impl FilterType {
    /// The five, in the order of their codes.
    pub const ALL: [Self; 5] = [Self::None, Self::Sub, Self::Up, Self::Average, Self::Paeth];

    #[inline(always)]
    fn predict(self, a: u8, b: u8, c: u8) -> u8 {
        match self {
            Self::None => 0,
            Self::Sub => a,
            Self::Up => b,
            // #9Filter-type-3-Average: the sum has nine bits.
            Self::Average => ((u16::from(a) + u16::from(b)) / 2) as u8,
            Self::Paeth => paeth(a, b, c),
        }
    }

    /// Appends the filter type and the filtered row. `stride` is the bytes in a pixel, rounded up.
    pub(crate) fn apply(self, row: &[u8], above: &[u8], stride: usize, out: &mut Vec<u8>) {
        let left = |bytes: &[u8], x: usize| x.checked_sub(stride).map_or(0, |x| bytes[x]);
        out.push(self as u8);
        out.extend((0..row.len()).map(|x| row[x].wrapping_sub(self.predict(left(row, x), above[x], left(above, x)))));
    }

    /// Reconstructs a row in place. Each pixel size gets its own loop, so that a pixel stays in registers.
    pub(crate) fn undo(self, row: &mut [u8], above: &[u8], stride: usize) {
        match stride {
            1 => self.undo_pixels::<1>(row, above),
            2 => self.undo_pixels::<2>(row, above),
            3 => self.undo_pixels::<3>(row, above),
            4 => self.undo_pixels::<4>(row, above),
            6 => self.undo_pixels::<6>(row, above),
            _ => self.undo_pixels::<8>(row, above),
        }
    }

    fn undo_pixels<const N: usize>(self, row: &mut [u8], above: &[u8]) {
        match self {
            Self::None => {}
            Self::Sub => reconstruct::<N>(row, above, |a, b, c| Self::Sub.predict(a, b, c)),
            Self::Up => reconstruct::<1>(row, above, |a, b, c| Self::Up.predict(a, b, c)),
            Self::Average => reconstruct::<N>(row, above, |a, b, c| Self::Average.predict(a, b, c)),
            Self::Paeth => reconstruct::<N>(row, above, paeth),
        }
    }
}

fn reconstruct<const N: usize>(row: &mut [u8], above: &[u8], predict: impl Fn(u8, u8, u8) -> u8) {
    let (mut a, mut c) = ([0; N], [0; N]);
    for (x, b) in row.as_chunks_mut::<N>().0.iter_mut().zip(above.as_chunks::<N>().0) {
        *x = std::array::from_fn(|i| x[i].wrapping_add(predict(a[i], b[i], c[i])));
        (a, c) = (*x, *b);
    }
}

/// #9Filter-type-4-Paeth: the neighbour nearest to a + b - c. Ties go to `a`, then `b`.
#[inline(always)]
fn paeth(a: u8, b: u8, c: u8) -> u8 {
    let estimate = i16::from(a) + i16::from(b) - i16::from(c);
    let [from_a, from_b, from_c] = [a, b, c].map(|neighbour| (estimate - i16::from(neighbour)).abs());
    let b_or_c = std::hint::select_unpredictable(from_b <= from_c, b, c);
    std::hint::select_unpredictable(from_a <= from_b.min(from_c), a, b_or_c)
}
