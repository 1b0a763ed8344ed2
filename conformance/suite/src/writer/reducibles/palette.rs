//! Pictures that want a palette, and palettes that want to go, to be sorted or to be shorter.

use super::{List, Reduction, pool::*};
use pngcert_forge::{Format, Picture};

/// How many entries each depth of index can tell apart.
const CAPACITIES: [usize; 4] = [2, 4, 16, 256];

fn indexed(format: Format, used: impl IntoIterator<Item = usize>) -> Picture {
    let indices: Vec<Pixel> = used.into_iter().map(|index| vec![index as u16]).collect();
    scattered(format, &indices)
}

pub fn to_palette(list: &mut List) {
    let formats = [Format::RGB8, Format::RGBA8, Format::GREYA8].into_iter();
    let plain = formats.flat_map(|format| CAPACITIES.map(|count| (format, count)));
    for (format, count) in plain.chain([(Format::GREY8, 16), (Format::RGB16, 256), (Format::RGBA16, 16)]) {
        let last = format.channels() - 1;
        let unit = format.max() / 255;
        // The last channel is odd, so one less is a new colour. A third of the alpha values are opaque.
        let pixels = pool(format, count, |pixel| {
            let is_opaque = format.has_alpha() && pixel[0] % 3 == 0;
            pixel[last] = if is_opaque { 255 } else { pixel[last] | 1 };
            pixel.iter_mut().for_each(|sample| *sample = *sample % 256 * unit);
        });
        let reason = format!("There are {count} colours, as many as fit an index.");
        let picture = scattered(format, &pixels);
        list.add(Reduction::TO_PALETTE, &format!("{count}"), &reason, picture.clone()).miss(
            "one-more",
            "has another, which differs in its last channel alone",
            |pixel| pixel[last] -= unit,
        );
        if format == Format::RGB8 {
            let keyed = picture.with_transparency(&pixels[1]);
            list.add(Reduction::TO_PALETTE, &format!("{count}-key"), &format!("{reason} tRNS is one of them."), keyed);
        }
    }

    let translucent: Vec<Pixel> = (0..256).map(|red| vec![red, 255 - red, 3, 128]).collect();
    let reason = "There are 256 colours and none is opaque, so tRNS needs all of its entries.";
    list.add(Reduction::TO_PALETTE, "translucent", reason, scattered(Format::RGBA8, &translucent));

    let veils: Vec<Pixel> = (0..256).map(|alpha| vec![200, 30, 90, alpha]).collect();
    let reason = "There are 256 colours, which differ only in their alpha.";
    list.add(Reduction::TO_PALETTE, "one-hue", reason, scattered(Format::RGBA8, &veils)).miss(
        "one-more",
        "has another hue",
        |pixel| pixel.copy_from_slice(&[201, 30, 90, 255]),
    );
}

pub fn from_palette(list: &mut List) {
    for format in Format::those(Format::is_indexed) {
        let entries = usize::from(format.max()) + 1;
        let mut ramp = indexed(format, 0..entries);
        ramp.palette = (0..entries).map(|index| [(index * 255 / (entries - 1)) as u8; 3]).collect();
        list.add(Reduction::FROM_PALETTE, "ramp", "The palette is the greys of this depth, in order.", ramp.clone());
        let reason = "The palette is the greys of this depth, and tRNS hides the second.";
        list.add(Reduction::FROM_PALETTE, "ramp-key", reason, ramp.clone().with_transparency(&[255, 0]));
        ramp.palette.reverse();
        list.add(Reduction::FROM_PALETTE, "reversed", "The palette is the greys of this depth, from white.", ramp);
    }

    let mut greys = indexed(Format::INDEX8, 0..253).with_transparency(&last_nearly_opaque());
    greys.palette = (0..=255).map(|index| [index; 3]).collect();
    greys.palette[253][1] ^= 1;
    greys.palette[254][2] ^= 1;
    list.add(Reduction::FROM_PALETTE, "greys", "Each entry that is used is an opaque grey.", greys)
        .miss("green", "uses one whose green is off by one", |pixel| pixel[0] = 253)
        .miss("blue", "uses one whose blue is off by one", |pixel| pixel[0] = 254)
        .miss("alpha", "uses one that is nearly opaque", |pixel| pixel[0] = 255);

    let tiny = Picture::from_fn(Format::INDEX8, 16, 16, |x, y, _| 16 * y + x);
    let smooth = (0..=255).map(|index| [index & 0xf0, index << 4, 77]).collect();
    let tiny = Picture { palette: smooth, ..tiny };
    const COSTLY: &str = "Each pixel has its own entry, so the palette costs more than it saves.";
    list.add(Reduction::FROM_PALETTE, "costly", COSTLY, tiny.clone());
    list.add(Reduction::FROM_PALETTE, "costly-alpha", &format!("{COSTLY} It has tRNS."), tiny.transparent());
}

pub fn sort(list: &mut List) {
    for format in [Format::INDEX2, Format::INDEX4, Format::INDEX8] {
        let entries = usize::from(format.max()) + 1;
        // An odd factor permutes the entries. Brighter levels are rarer, so sorting by use moves them too.
        let index_of = |level: usize| (level * 167 + 2) % entries;
        let level_at = |x: usize, y: usize| (y * WIDTH + x).pow(2) * entries / (WIDTH * HEIGHT).pow(2);
        let mut picture = Picture::from_fn(format, WIDTH, HEIGHT, |x, y, _| index_of(level_at(x, y)));
        for level in 0..entries {
            let light = (level * 255 / (entries - 1)) as u8;
            picture.palette[index_of(level)] = [light, light / 2 + 60, light / 3];
        }
        const JUMBLED: &str = "A smooth picture has a jumbled palette.";
        list.add(Reduction::SORT, "", JUMBLED, picture.clone());

        let alphas = [&vec![255; entries - 2][..], &[128, 0]].concat();
        let reason = format!("{JUMBLED} tRNS would be shorter with the last two entries first.");
        list.add(Reduction::SORT, "alpha-last", &reason, picture.with_transparency(&alphas));
    }
}

pub fn prune(list: &mut List) {
    // Entries are spread over the palette. The first and the last are unused.
    for count in [2, 4, 16, 100] {
        let picture = indexed(Format::INDEX8, (0..count).map(|place| 1 + place * (254 / count)));
        let reason = format!("Of 256 entries, {count} are used.");
        list.add(Reduction::PRUNE, &format!("{count}"), &reason, picture.clone()).miss(
            "one-more",
            "uses the last entry",
            |pixel| pixel[0] = 255,
        );
        let alphas: Vec<u16> = (0..200).map(|index| 255 - index).collect();
        let reason = format!("{reason} tRNS covers 200.");
        list.add(Reduction::PRUNE, &format!("{count}-alpha"), &reason, picture.with_transparency(&alphas));
    }
    let reason = "Of 256 entries, the first 16 are used.";
    list.add(Reduction::PRUNE, "front", reason, indexed(Format::INDEX8, 0..16)).miss(
        "one-more",
        "uses the next",
        |pixel| pixel[0] = 16,
    );

    let mut uneven = indexed(Format::INDEX8, 1..256);
    uneven.palette = (0..256_usize).map(|index| uneven.palette[index.isqrt()]).collect();
    list.add(Reduction::PRUNE, "uneven-repeats", "Of 16 colours, each has another number of entries.", uneven);

    let mut repeats = indexed(Format::INDEX8, 0..254).with_transparency(&last_nearly_opaque());
    repeats.palette = repeats.palette[..16].repeat(16);
    repeats.palette[254][2] ^= 1;
    list.add(Reduction::PRUNE, "repeats", "The entries that are used repeat 16 colours.", repeats)
        .miss("blue", "uses one that differs from its like in blue", |pixel| pixel[0] = 254)
        .miss("alpha", "uses one that differs from its like in alpha", |pixel| pixel[0] = 255);
}
