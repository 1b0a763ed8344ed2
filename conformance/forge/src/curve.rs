//! Transfer functions, in the three forms that an ICC profile can hold.

use super::chunks::be32;

/// From a sample to light, each from 0 to 1.
#[derive(Clone, Debug)]
pub enum Curve {
    /// A profile holds the exponent in 256ths.
    Power(f64),
    /// Light at evenly spaced samples, in 65535ths, with straight lines between. No entry at all means linear.
    Table(Vec<u16>),
    /// ICC's parametric curves. The count of parameters, 1, 3, 4, 5 or 7, says which of the five it is.
    Parametric(&'static [f64]),
}

impl Curve {
    pub const SRGB: Self = Self::Parametric(&[2.4, 1.0 / 1.055, 0.055 / 1.055, 1.0 / 12.92, 0.04045]);
    /// The inverse of a BT.709 camera's curve.
    pub const BT709: Self = Self::Parametric(&[1.0 / 0.45, 1.0 / 1.099, 0.099 / 1.099, 1.0 / 4.5, 0.081]);

    pub fn sampled(entries: usize, light: impl Fn(f64) -> f64) -> Self {
        let entry = |index: usize| (light(index as f64 / (entries - 1) as f64) * 65535.0).round() as u16;
        Self::Table((0..entries).map(entry).collect())
    }

    /// #cICP-chunk: below black a curve is its own mirror image.
    pub fn light(&self, sample: f64) -> f64 {
        if sample < 0.0 {
            return -self.light(-sample);
        }
        match self {
            Self::Power(exponent) => sample.powf(*exponent),
            Self::Table(entries) if entries.is_empty() => sample,
            Self::Table(entries) => {
                let position = sample * (entries.len() - 1) as f64;
                let below = (position as usize).min(entries.len() - 2);
                let [low, high] = [entries[below], entries[below + 1]].map(f64::from);
                (low + (high - low) * (position - below as f64)) / 65535.0
            }
            Self::Parametric(parameters) => parametric(parameters, sample),
        }
    }

    /// The sample that gives this light, to 16 bits. Every curve here rises, so halving finds it.
    pub fn sample(&self, light: f64) -> f64 {
        let mut sample = 0;
        for bit in (0..16).rev() {
            let higher: u16 = sample | 1 << bit;
            if self.light(f64::from(higher) / 65535.0) <= light {
                sample = higher;
            }
        }
        f64::from(sample) / 65535.0
    }

    /// The data of a profile's tag.
    pub(super) fn tag(&self) -> Vec<u8> {
        let table = |entries: &[u16]| {
            let values: Vec<_> = entries.iter().flat_map(|entry| entry.to_be_bytes()).collect();
            [&b"curv\0\0\0\0"[..], &be32(&[entries.len() as u32]), &values].concat()
        };
        match self {
            Self::Power(exponent) => table(&[(exponent * 256.0).round() as u16]),
            Self::Table(entries) => table(entries),
            Self::Parametric(parameters) => {
                let kind = [1, 3, 4, 5, 7].iter().position(|&count| count == parameters.len());
                let kind = kind.expect("ICC has a curve with this many parameters") as u8;
                [&b"para\0\0\0\0"[..], &[0, kind, 0, 0], &fixed(parameters)].concat()
            }
        }
    }
}

/// The letters are ICC's.
fn parametric(parameters: &[f64], x: f64) -> f64 {
    match *parameters {
        [g] => x.powf(g),
        [g, a, b] => (a * x + b).max(0.0).powf(g),
        [g, a, b, c] => (a * x + b).max(0.0).powf(g) + c,
        [g, a, b, _, d] if x >= d => (a * x + b).powf(g),
        [_, _, _, c, _] => c * x,
        [g, a, b, _, d, e, _] if x >= d => (a * x + b).powf(g) + e,
        [_, _, _, c, _, _, f] => c * x + f,
        _ => unreachable!("ICC has no curve with {} parameters", parameters.len()),
    }
}

/// Numbers in signed 16.16 fixed point.
pub(super) fn fixed(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| ((value * 65536.0).round() as i32).to_be_bytes()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_the_light_is_sample_188_in_srgb() {
        assert_eq!((Curve::SRGB.sample(0.5) * 255.0).round(), 188.0);
        assert_eq!(Curve::SRGB.light(-0.02), -0.02 / 12.92);
    }

    #[test]
    fn a_table_is_joined_by_straight_lines() {
        let curve = Curve::Table(vec![0, 13107, 65535]);
        assert_eq!([0.25, 0.75, 1.0].map(|sample| curve.light(sample)), [0.1, 0.6, 1.0]);
    }
}
