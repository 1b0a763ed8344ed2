//! The pixels around the first wrong one, for reports to show.

use super::Verdict;
use base64::{Engine, engine::general_purpose::STANDARD};
use pngcert_codec::Image;
use serde::{Deserialize, Serialize};

/// Enough to show a pattern of several Adam7 blocks, and small enough for a report to hold one for each fault.
const SIDE: usize = 48;

/// Three PNG files in base64, of the same part of the image.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Evidence {
    /// Where that part starts.
    pub x: usize,
    pub y: usize,
    pub expected: String,
    pub actual: String,
    /// Red for a failing pixel, amber for an advisory one.
    pub difference: String,
}

impl Evidence {
    pub fn around(x: usize, y: usize, expected: &Image, actual: &Image, verdicts: &[Verdict]) -> Self {
        let span = |wrong: usize, side: u32| {
            let length = SIDE.min(side as usize);
            let start = wrong.saturating_sub(SIDE / 2).min(side as usize - length);
            start..start + length
        };
        let (columns, rows) = (span(x, expected.width()), span(y, expected.height()));
        let width = expected.width() as usize;
        let picture = |pixel: &dyn Fn(usize) -> [u8; 4]| {
            let mut bytes = Vec::new();
            for y in rows.clone() {
                bytes.extend(columns.clone().flat_map(|x| pixel(y * width + x)));
            }
            let image = Image::new(columns.len() as u32, rows.len() as u32, 8, bytes);
            STANDARD.encode(image.expect("the pixels fill the image").to_png())
        };
        let high_bytes = |image: &Image| {
            let size = usize::from(image.depth() / 8);
            picture(&|index| std::array::from_fn(|channel| image.bytes()[(4 * index + channel) * size]))
        };
        let difference = picture(&|index| match verdicts[index] {
            Verdict::Fail => [230, 30, 40, 255],
            Verdict::Advisory => [245, 175, 20, 255],
            _ => [35, 35, 40, 255],
        });
        Self { x: columns.start, y: rows.start, expected: high_bytes(expected), actual: high_bytes(actual), difference }
    }
}
