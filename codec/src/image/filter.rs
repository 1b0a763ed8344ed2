//! #9Filter-types. `a` is the byte one pixel to the left, `b` the byte above, and `c` the byte above `a`.

/// One of the five filter types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterType {
    /// Bytes are stored as they are.
    None,
    /// Each byte is stored as its difference from the byte one pixel to the left.
    Sub,
    /// Each byte is stored as its difference from the byte above.
    Up,
    /// Each byte is stored as its difference from the mean of those two.
    Average,
    /// Each byte is stored as its difference from the neighbour that Paeth's predictor picks.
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

    /// #12Filter-selection: the type whose output, read as signed differences, has the smallest sum.
    pub(crate) fn best_for(row: &[u8], above: &[u8], stride: usize) -> Self {
        let mut trial = Vec::new();
        let cost = |filter: &Self| {
            trial.clear();
            filter.apply(row, above, stride, &mut trial);
            trial[1..].iter().map(|&byte| u64::from((byte as i8).unsigned_abs())).sum::<u64>()
        };
        Self::ALL.into_iter().min_by_key(cost).unwrap_or(Self::None)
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
    let mut a = [0; N];
    let mut c = [0; N];
    for (x, b) in row.chunks_exact_mut(N).zip(above.chunks_exact(N)) {
        // This pixel and the one above it are the next pixel's `a` and `c`.
        a = std::array::from_fn(|i| x[i].wrapping_add(predict(a[i], b[i], c[i])));
        c.copy_from_slice(b);
        x.copy_from_slice(&a);
    }
}

/// #9Filter-type-4-Paeth: the neighbour nearest to a + b - c. Ties go to `a`, then `b`.
#[inline(always)]
fn paeth(a: u8, b: u8, c: u8) -> u8 {
    let estimate = i16::from(a) + i16::from(b) - i16::from(c);
    let [from_a, from_b, from_c] = [a, b, c].map(|neighbour| (estimate - i16::from(neighbour)).abs());
    let b_or_c = select(from_b <= from_c, b, c);
    select(from_a <= from_b.min(from_c), a, b_or_c)
}

/// An `if` without a branch, which a processor would guess wrong for every other byte.
#[inline(always)]
fn select(condition: bool, if_true: u8, if_false: u8) -> u8 {
    let mask = 0u8.wrapping_sub(condition.into());
    (if_true & mask) | (if_false & !mask)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paeth_ties_go_left_then_up() {
        assert_eq!(paeth(10, 40, 20), 40);
        assert_eq!(paeth(40, 10, 20), 40);
        assert_eq!(paeth(10, 30, 20), 20);
        assert_eq!(paeth(255, 255, 0), 255);
    }

    #[test]
    fn each_filter_is_undone_at_each_stride() {
        let row: Vec<u8> = (0..48u8).map(|x| x.wrapping_mul(x).wrapping_mul(37)).collect();
        let above: Vec<u8> = row.iter().rev().copied().collect();
        for filter in FilterType::ALL {
            for stride in [1, 2, 3, 4, 6, 8] {
                let mut stored = Vec::new();
                filter.apply(&row, &above, stride, &mut stored);
                filter.undo(&mut stored[1..], &above, stride);
                assert_eq!(stored[1..], row, "{filter:?} at {stride}");
            }
        }
    }
}
