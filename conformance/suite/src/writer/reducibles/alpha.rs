//! Alpha channels that say nothing, or no more than one transparent colour would.

use super::{List, Reduction, pool::*};
use pngcert_forge::Format;

fn opaque_pixels(format: Format) -> Vec<Pixel> {
    pool(format, MANY, |pixel| pixel[format.channels() - 1] = format.max())
}

pub fn opaque(list: &mut List) {
    for format in Format::those(Format::has_alpha) {
        let alpha = format.channels() - 1;
        let picture = scattered(format, &opaque_pixels(format));
        let mut original = list.add(Reduction::OPAQUE, "", "Every pixel is opaque.", picture);
        original.miss("nearly", "is one short of it", |pixel| pixel[alpha] -= 1);
        original.miss("transparent", "is transparent, in a colour that others show", |pixel| pixel[alpha] = 0);
        if format.depth == 16 {
            original
                .miss("high-byte", "has an alpha of which only the low byte is full", |pixel| pixel[alpha] = 0xfeff);
        }
    }

    let indices: Vec<Pixel> = (0..255).map(|index| vec![index]).collect();
    let picture = scattered(Format::INDEX8, &indices).with_transparency(&last_nearly_opaque());
    list.add(Reduction::OPAQUE, "", "tRNS calls every entry opaque that is used.", picture).miss(
        "nearly",
        "uses the last entry, which is one short of it",
        |pixel| pixel[0] = 255,
    );
}

pub fn key(list: &mut List) {
    const KEYED: &str = "All pixels of one colour are transparent, and all others opaque.";
    for format in Format::those(Format::has_alpha) {
        let (alpha, max) = (format.channels() - 1, format.max());
        let mut shown = opaque_pixels(format);
        let mut key = shown.remove(0);
        key[alpha] = 0;
        // The key's nearest neighbours are opaque, so that it has to match in every channel and in both bytes.
        for channel in 0..alpha {
            let mut neighbour = key.clone();
            neighbour[channel] ^= 1;
            neighbour[alpha] = max;
            shown.push(neighbour);
        }
        // About one pixel in eight is transparent.
        let with_hidden =
            |shown: &[Pixel], hidden: &Pixel| scattered(format, &[&vec![hidden.clone(); 99], shown].concat());

        list.add(Reduction::KEY, "", KEYED, with_hidden(&shown, &key))
            .miss("shown", "has that colour and is opaque", |pixel| pixel[alpha] = max)
            .miss("faint", "has that colour and an alpha of 1", |pixel| pixel[alpha] = 1)
            .miss("nearly-opaque", "is one short of opaque", |pixel| {
                pixel.copy_from_slice(&shown[0]);
                pixel[alpha] -= 1;
            })
            .miss("second-key", "is transparent in a colour that others show", |pixel| pixel[0] ^= 1);

        // Programs that clear hidden colours make them black, and are apt to take black for the key.
        let black = vec![0; format.channels()];
        shown.retain(|pixel| pixel[..alpha] != black[..alpha]);
        list.add(Reduction::KEY, "black", &format!("{KEYED} It is black."), with_hidden(&shown, &black)).miss(
            "shown",
            "is opaque black",
            |pixel| pixel[alpha] = max,
        );
        shown.push([&black[..alpha], &[max]].concat());
        list.add(Reduction::KEY, "beside-black", &format!("{KEYED} Black is opaque."), with_hidden(&shown, &key));
    }
}
