//! The algebra of RGB spaces: from chromaticities to XYZ, and from one white to another.

use std::{array::from_fn, ops::Mul};

pub type Triple = [f64; 3];

/// Rows of a matrix that multiplies a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub [Triple; 3]);

impl Matrix {
    pub const IDENTITY: Self = Self([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
    /// From XYZ to the cone responses in which ICC profiles adapt one white to another.
    pub const BRADFORD: Self = Self([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]]);

    pub fn of_columns(columns: [Triple; 3]) -> Self {
        Self(from_fn(|row| columns.map(|column| column[row])))
    }

    pub fn column(self, index: usize) -> Triple {
        self.0.map(|row| row[index])
    }

    fn diagonal(factors: Triple) -> Self {
        Self(from_fn(|row| Self::IDENTITY.0[row].map(|cell| cell * factors[row])))
    }

    /// A singular matrix gives numbers that aren't finite.
    pub fn inverse(self) -> Self {
        let cell = |row: usize, column: usize| self.0[row % 3][column % 3];
        let cofactor = |row: usize, column: usize| {
            cell(row + 1, column + 1) * cell(row + 2, column + 2)
                - cell(row + 1, column + 2) * cell(row + 2, column + 1)
        };
        let determinant: f64 = (0..3).map(|column| cell(0, column) * cofactor(0, column)).sum();
        Self(from_fn(|row| from_fn(|column| cofactor(column, row) / determinant)))
    }

    /// Takes XYZ under one white to XYZ under another, by scaling each of the responses that `self` gives.
    pub fn adaptation(self, from: Triple, to: Triple) -> Self {
        let [from, to] = [from, to].map(|white| self * white);
        self.inverse() * Self::diagonal(from_fn(|index| to[index] / from[index])) * self
    }
}

impl Mul<Triple> for Matrix {
    type Output = Triple;

    fn mul(self, column: Triple) -> Triple {
        self.0.map(|row| row.iter().zip(column).map(|(left, right)| left * right).sum())
    }
}

impl Mul for Matrix {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::of_columns(from_fn(|index| self * other.column(index)))
    }
}

/// The white of an ICC profile's connection space.
pub const D50: Triple = [0.9642, 1.0, 0.8249];

/// The x and y of white, red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Primaries(pub [[f64; 2]; 4]);

impl Primaries {
    pub const SRGB: Self = Self([[0.3127, 0.329], [0.64, 0.33], [0.3, 0.6], [0.15, 0.06]]);
    pub const DISPLAY_P3: Self = Self([[0.3127, 0.329], [0.68, 0.32], [0.265, 0.69], [0.15, 0.06]]);
    pub const BT2020: Self = Self([[0.3127, 0.329], [0.708, 0.292], [0.17, 0.797], [0.131, 0.046]]);

    /// The XYZ of white, with a luminance of 1.
    pub fn white(self) -> Triple {
        let [x, y] = self.0[0];
        [x / y, 1.0, (1.0 - x - y) / y]
    }

    /// From linear RGB to XYZ under the space's own white.
    pub fn to_xyz(self) -> Matrix {
        let [_, red, green, blue] = self.0;
        let directions = Matrix::of_columns([red, green, blue].map(|[x, y]| [x, y, 1.0 - x - y]));
        directions * Matrix::diagonal(directions.inverse() * self.white())
    }

    /// From linear RGB to an ICC profile's connection space.
    pub fn to_connection_space(self) -> Matrix {
        Matrix::BRADFORD.adaptation(self.white(), D50) * self.to_xyz()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_near(actual: Triple, expected: Triple) {
        assert!(actual.iter().zip(expected).all(|(left, right)| (left - right).abs() < 2e-4), "{actual:?}");
    }

    #[test]
    fn srgb_has_its_published_luminances_and_colorants() {
        assert_near(Primaries::SRGB.to_xyz().0[1], [0.2126, 0.7152, 0.0722]);
        assert_near(Primaries::SRGB.to_connection_space().column(0), [0.4361, 0.2225, 0.0139]);
    }

    #[test]
    fn a_matrix_is_undone_by_its_inverse() {
        let colour = [0.1, 0.5, 0.9];
        assert_near(Matrix::BRADFORD.inverse() * (Matrix::BRADFORD * colour), colour);
    }
}
