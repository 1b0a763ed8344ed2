//! The common code points of H.273.

use super::space::{Space, Transfer, from_srgb_signal, power, to_display};
use pngcert_codec::chunks::CodePoints;
use pngcert_support::colorimetry::Primaries;
use std::rc::Rc;

/// `None` for a code point that we don't understand.
pub fn space(points: &CodePoints) -> Option<Space> {
    let primaries = match points.primaries {
        1 => Primaries::SRGB,
        9 => Primaries::BT2020,
        12 => Primaries::DISPLAY_P3,
        _ => return None,
    };
    let curve: Transfer = match points.transfer {
        // These four are one camera's curve, whose pictures are made for BT.1886's display.
        1 | 6 | 14 | 15 => power(2.4),
        4 => power(2.2),
        5 => power(2.8),
        8 => power(1.0),
        13 => Rc::new(from_srgb_signal),
        16 => Rc::new(perceptual_quantiser),
        18 => Rc::new(|signal| hybrid_log_gamma(signal) / hybrid_log_gamma(0.75)),
        _ => return None,
    };
    let full = Space::new(curve, to_display(primaries.to_connection_space()));
    Some(Space { is_narrow: !points.full_range, ..full })
}

/// BT.2100's PQ, with 203 cd/m² as white. What is brighter gets clipped.
fn perceptual_quantiser(signal: f64) -> f64 {
    let root = signal.min(1.0).powf(1.0 / 78.84375);
    let fraction = (root - 0.8359375).max(0.0) / (18.8515625 - 18.6875 * root);
    fraction.powf(1.0 / 0.1593017578125) * 10_000.0 / 203.0
}

/// BT.2100's HLG, as the scene's light. Its white is a signal of 0.75.
fn hybrid_log_gamma(signal: f64) -> f64 {
    if signal <= 0.5 { signal * signal / 3.0 } else { (((signal - 0.55991073) / 0.17883277).exp() + 0.28466892) / 12.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_high_ranges_have_their_published_peaks_and_white() {
        assert!((perceptual_quantiser(0.5807) - 1.0).abs() < 0.001);
        assert!((perceptual_quantiser(1.0) * 203.0 - 10_000.0).abs() < 0.001);
        assert!((hybrid_log_gamma(1.0) - 1.0).abs() < 0.001);
    }
}
