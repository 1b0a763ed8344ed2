//! Samples that fit in fewer bits.

use super::{List, Reduction, pool::*};
use pngcert_forge::Format;

pub fn narrow(list: &mut List) {
    const EQUAL: &str = "Both bytes of each sample are equal.";
    let doubled = |pixel: &mut [u16]| pixel.iter_mut().for_each(|sample| *sample = *sample % 256 * 257);
    for format in Format::those(|format| format.depth == 16) {
        let pixels = pool(format, MANY, doubled);
        let mut original = list.add(Reduction::NARROW, "", EQUAL, scattered(format, &pixels));
        for (channel, name) in channel_names(format).iter().enumerate() {
            original.miss(name, &format!("has its {name} off by one"), |pixel| pixel[channel] ^= 1);
        }
        let zero_filled = "But here each low byte is 0, which 8 bits can't stand for.";
        original.miss_everywhere("low-bytes-zero", zero_filled, |sample| sample & 0xff00);

        if !format.has_alpha() {
            let keyed = |key: &[u16]| scattered(format, &pixels).with_transparency(key);
            list.add(Reduction::NARROW, "key", &format!("{EQUAL} So are those of tRNS."), keyed(&pixels[1]));
            let unused: Pixel = pixels[1].iter().map(|sample| sample ^ 1).collect();
            let reason = format!("{EQUAL} tRNS matches no pixel, though its high bytes do.");
            list.add(Reduction::NARROW, "unused-key", &reason, keyed(&unused));
        }
    }

    let black_and_white = [vec![0, 0, 0, 65535], vec![65535; 4]];
    let reason = "Opaque black and white invite every reduction at once.";
    list.add(Reduction::NARROW, "black-and-white", reason, scattered(Format::RGBA16, &black_and_white))
        .miss("blue", "has a blue of 1", |pixel| pixel[2] = 1)
        .miss("alpha", "is one short of opaque", |pixel| pixel[3] -= 1);
}

pub fn pack(list: &mut List) {
    let steps = [(Format::GREY8, 4), (Format::GREY8, 2), (Format::GREY8, 1), (Format::GREY4, 2), (Format::GREY2, 1)];
    for (format, bits) in steps {
        let step = format.max() / ((1 << bits) - 1);
        let levels: Vec<Pixel> = (0..1 << bits).map(|level| vec![level * step]).collect();
        let picture = scattered(format, &levels);
        let reason = format!("Each grey is one that a depth of {bits} has.");

        let mut original = list.add(Reduction::PACK, &format!("as-{bits}"), &reason, picture.clone());
        original.miss("off-by-one", "is 1", |pixel| pixel[0] = 1);
        if 2 * bits < format.depth {
            let finer = format.max() / ((1 << (2 * bits)) - 1);
            original.miss("finer", "needs the next depth", |pixel| pixel[0] = finer);
        }
        let low_bits = format.depth - bits;
        let zero_filled = "But here the low bits are 0, which is not the same.";
        original.miss_everywhere("low-bits-zero", zero_filled, |sample| sample >> low_bits << low_bits);

        for (variant, key, what) in [("key", step, "one of them"), ("unused-key", step ^ 1, "none of them")] {
            let keyed = picture.clone().with_transparency(&[key]);
            list.add(Reduction::PACK, &format!("as-{bits}-{variant}"), &format!("{reason} tRNS is {what}."), keyed);
        }
    }
}
