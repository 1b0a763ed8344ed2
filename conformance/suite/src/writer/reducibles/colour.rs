//! Colour pictures that are grey.

use super::{List, Reduction, pool::*};
use pngcert_forge::Format;

const GREY: &str = "Red, green and blue are equal in each pixel.";

pub fn grey(list: &mut List) {
    for format in [Format::RGB8, Format::RGB16, Format::RGBA8, Format::RGBA16] {
        let pixels = pool(format, MANY, |pixel| {
            let grey = pixel[0];
            pixel[..3].fill(grey);
        });
        let picture = scattered(format, &pixels);
        let mut original = list.add(Reduction::GREY, "", GREY, picture.clone());
        for (channel, name) in channel_names(format)[..3].iter().enumerate() {
            original.miss(name, &format!("has its {name} off by one"), |pixel| pixel[channel] ^= 1);
        }
        if format.depth == 16 {
            original.miss("high-byte", "has another high byte in its green", |pixel| pixel[1] ^= 0x100);
        }
        if format.has_alpha() {
            original
                .miss("hidden", "has a colour under an alpha of 0", |pixel| pixel.copy_from_slice(&[9, 99, 199, 0]));
            continue;
        }
        let grey = pixels[1][0];
        let reason = format!("{GREY} tRNS is one of those greys.");
        list.add(Reduction::GREY, "key", &reason, picture.clone().with_transparency(&[grey; 3]));
        let reason = format!("{GREY} tRNS is a colour, so no pixel is transparent.");
        list.add(Reduction::GREY, "unused-key", &reason, picture.with_transparency(&[grey, grey, grey ^ 1]));
    }
}
