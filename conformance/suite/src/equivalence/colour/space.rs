//! How stored samples become the display's light.

use pngcert_support::colorimetry::{Matrix, Primaries, Triple};
use std::{array::from_fn, rc::Rc};

/// From a signal of 0 or more to light, where the display's white is 1.
pub type Transfer = Rc<dyn Fn(f64) -> f64>;

/// How far two curves may be apart in light. The smallest sRGB profiles in use join 20 points by straight lines, which
/// is off by 0.001. A power of 2.2 is off by 0.008.
const CURVE_SLACK: f64 = 0.002;
/// How far the cells of two matrices may be apart. To move a primary by 0.001, as rounding may, changes a cell by up to this.
const MATRIX_SLACK: f64 = 0.005;

pub struct Space {
    pub is_narrow: bool,
    pub curves: [Transfer; 3],
    /// From the file's linear RGB to the display's.
    pub to_display: Matrix,
}

impl Space {
    pub fn new(curve: Transfer, to_display: Matrix) -> Self {
        Self { is_narrow: false, curves: from_fn(|_| curve.clone()), to_display }
    }

    pub fn srgb() -> Self {
        Self::new(Rc::new(from_srgb_signal), Matrix::IDENTITY)
    }

    pub fn has_curves_of(&self, other: &Self) -> bool {
        let is_near = |(one, other): (&Transfer, &Transfer)| {
            let mut signals = (0..=255).map(|sample| f64::from(sample) / 255.0);
            signals.all(|signal| (one(signal) - other(signal)).abs() <= CURVE_SLACK)
        };
        self.is_narrow == other.is_narrow && self.curves.iter().zip(&other.curves).all(is_near)
    }

    pub fn has_primaries_of(&self, other: &Self) -> bool {
        let mut cells = self.to_display.0.as_flattened().iter().zip(other.to_display.0.as_flattened());
        cells.all(|(one, other)| (one - other).abs() <= MATRIX_SLACK)
    }

    /// The light may be out of the display's range.
    pub fn light(&self, samples: Triple, depth: u8) -> Triple {
        let signal = |sample: f64| match (self.is_narrow, depth) {
            (false, _) => sample,
            (true, 16) => (sample * 65535.0 / 256.0 - 16.0) / 219.0,
            (true, _) => (sample * 255.0 - 16.0) / 219.0,
        };
        let signals = samples.map(signal);
        self.to_display * from_fn(|channel| signals[channel].signum() * self.curves[channel](signals[channel].abs()))
    }
}

pub fn power(exponent: f64) -> Transfer {
    Rc::new(move |signal| signal.powf(exponent))
}

/// Carries a matrix that ends in ICC's connection space on to the display.
pub fn to_display(to_connection_space: Matrix) -> Matrix {
    Primaries::SRGB.to_connection_space().inverse() * to_connection_space
}

pub fn from_srgb_signal(signal: f64) -> f64 {
    if signal > 0.04045 { ((signal + 0.055) / 1.055).powf(2.4) } else { signal / 12.92 }
}

pub fn to_srgb_signal(light: f64) -> f64 {
    if light > 0.04045 / 12.92 { light.powf(1.0 / 2.4) * 1.055 - 0.055 } else { light * 12.92 }
}
