//! Interlaced pictures that are smaller without it.

use super::{
    List, Reduction,
    pool::{HEIGHT, WIDTH},
};
use pngcert_forge::{Format, Picture};

pub fn deinterlace(list: &mut List) {
    for format in Format::ALL {
        // Each row is the one above, moved along by a pixel. No pass of Adam7 can make use of that.
        let noise = Picture::noise(format, WIDTH + HEIGHT, 1, 0).samples;
        let picture = Picture::from_fn(format, WIDTH, HEIGHT, |x, y, channel| {
            noise[(x + y) * format.channels() + channel].into()
        });
        list.add(Reduction::DEINTERLACE, "", "The picture compresses better in rows.", picture).interlaced();
    }
    for format in [Format::GREY1, Format::INDEX4, Format::RGBA16] {
        for (width, height) in [(1, 9), (9, 1), (3, 3), (4, 5)] {
            let picture = Picture::noise(format, width, height, 0);
            let reason = "The picture is so small that some passes are empty.";
            list.add(Reduction::DEINTERLACE, &format!("{width}x{height}"), reason, picture).interlaced();
        }
    }
}
