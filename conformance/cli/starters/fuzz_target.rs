//! A fuzz target whose files have known answers, so it finds wrong pixels and missed errors as well as crashes.
//! It is connected to `zune-png`: replace the two methods with calls to your own decoder.
//!
//! Save it as `fuzz/fuzz_targets/known_answers.rs`, after `cargo fuzz add known_answers`. Then, in `fuzz/`:
//!
//!     cargo add pngcert --no-default-features --path CHECKOUT/conformance
//!     cargo add zune-png@0.5
//!     cargo fuzz run known_answers
#![no_main]

use pngcert::{fuzz::Case, Answer, Claims, Decoder, Image, Request};
use zune_png::{
    zune_core::{bytestream::ZCursor, result::DecodingResult},
    PngDecoder,
};

/// Rules to pass over until their faults are fixed, such as "plte.index-range".
const KNOWN_FAULTS: &[&str] = &[];

libfuzzer_sys::fuzz_target!(|case: Case| {
    if !KNOWN_FAULTS.contains(&case.rule()) {
        case.assert_passes(&mut Mine);
    }
});

struct Mine;

impl Decoder for Mine {
    fn claims(&self) -> Claims {
        // The ancillary chunks that the decoder interprets, and any of "acTL", "meta", "timing", "subframes", "feed".
        Claims::new("zune-png", &["tRNS"])
    }

    fn decode(&mut self, file: &[u8], _: &Request) -> Answer {
        let mut decoder = PngDecoder::new(ZCursor::new(file));
        let (depth, samples) = match decoder.decode() {
            Ok(DecodingResult::U8(samples)) => (8, samples),
            Ok(DecodingResult::U16(samples)) => (16, samples.into_iter().flat_map(u16::to_be_bytes).collect()),
            Ok(_) => unreachable!("PNG has integer samples"),
            Err(error) => return Answer::error(error),
        };
        let (width, height) = decoder.dimensions().expect("a decoded file has a size");
        let channels = decoder.colorspace().expect("a decoded file has a format").num_components();
        let pixels = rgba(&samples, channels, depth);
        Answer::image(Image::new(width as u32, height as u32, depth, pixels).expect("as many pixels as the size says"))
    }
}

/// The judge takes RGBA with straight alpha, in 8 bits or in 16 with the high byte first.
fn rgba(samples: &[u8], channels: usize, depth: u8) -> Vec<u8> {
    let size = usize::from(depth / 8);
    let opaque = &[0xff; 2][..size];
    let pixels = samples.chunks(channels * size).map(|pixel| match pixel.chunks(size).collect::<Vec<_>>()[..] {
        [grey] => [grey, grey, grey, opaque].concat(),
        [grey, alpha] => [grey, grey, grey, alpha].concat(),
        [red, green, blue] => [red, green, blue, opaque].concat(),
        _ => pixel.to_vec(),
    });
    pixels.flatten().collect()
}
