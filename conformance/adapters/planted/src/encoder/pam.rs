//! Reads the PAM that the runner sends, whose header has a fixed form.

use super::Fault;
use crate::Result;
use crate::image::{Colour, Picture};

pub struct Pam {
    pub colour: Colour,
    pub maxval: u16,
    /// Still in the input's range.
    pub frames: Vec<Picture>,
}

pub fn read(mut bytes: &[u8]) -> Result<Pam> {
    let mut pam = Pam { colour: Colour::Grey, maxval: 0, frames: Vec::new() };
    while pam.frames.is_empty() || !bytes.is_empty() {
        let end = bytes.windows(7).position(|window| window == b"ENDHDR\n").ok_or("no PAM header")?;
        let header = std::str::from_utf8(&bytes[..end])?;
        let field = |name: &str| -> Result<usize> {
            let value = header.lines().find_map(|line| line.strip_prefix(name)).ok_or(format!("no {name}"))?;
            Ok(value.trim().parse()?)
        };
        let (width, height, count) = (field("WIDTH")?, field("HEIGHT")?, field("DEPTH")?);
        pam.maxval = field("MAXVAL")?.try_into()?;
        pam.colour = Colour::direct(count < 3, count % 2 == 0);
        if [width, height, pam.maxval.into()].contains(&0) || !(1..=4).contains(&count) {
            return Err("not a picture".into());
        }
        let size = if pam.maxval > 255 { 2 } else { 1 };
        let (raster, rest) = bytes[end + 7..].split_at_checked(width * height * count * size).ok_or("short PAM")?;
        let size = if Fault::Maxval256OneByte.on() && pam.maxval == 256 { 1 } else { size };
        let samples: Vec<u16> =
            raster.chunks(size).map(|sample| sample.iter().fold(0, |v, &byte| (v << 8) | u16::from(byte))).collect();
        let pixels = samples.chunks(count).take(width * height).map(|s| {
            let alpha = if pam.colour.has_alpha() { s[count - 1] } else { pam.maxval };
            if pam.colour.is_grey() { [s[0], s[0], s[0], alpha] } else { [s[0], s[1], s[2], alpha] }
        });
        pam.frames.push(Picture { width, height, pixels: pixels.collect() });
        bytes = rest;
    }
    Ok(pam)
}
