//! Reads netpbm's formats, P1 to P7, keeping what the judge needs to know of their precision.

use super::REPLY_LIMIT;
use crate::{Answer, Frame, Image, decoders::Form};

/// The first image is the static one, and any others are composed frames.
pub fn read(bytes: &[u8]) -> Result<Answer, String> {
    let mut input = Input { rest: bytes, pixels_left: REPLY_LIMIT / 8, is_pam: false };
    let Frame { image, form, .. } = input.image()?;
    let mut answer = Answer { form, ..Answer::image(image) };
    while input.has_another() && answer.frames.len() < 10_000 {
        answer.frames.push(input.image()?);
    }
    Ok(answer)
}

/// pbm(5) counts the vertical tab, and Rust doesn't.
fn is_blank(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || *byte == 11
}

/// pam(5): how many planes have a meaning. Any after them are to be ignored.
fn planes(tuple_type: &[u8], depth: u32) -> Result<u32, String> {
    let planes = match tuple_type {
        b"BLACKANDWHITE" | b"GRAYSCALE" => 1,
        b"BLACKANDWHITE_ALPHA" | b"GRAYSCALE_ALPHA" => 2,
        b"RGB" => 3,
        b"RGB_ALPHA" => 4,
        _ if tuple_type.starts_with(b"CMYK") => return Err("its tuples are CMYK, and not grey or RGB".into()),
        _ => depth,
    };
    Some(planes)
        .filter(|planes| (1..=depth.min(4)).contains(planes) && depth < 256)
        .ok_or_else(|| format!("its DEPTH of {depth} doesn't suit its tuple type"))
}

struct Input<'a> {
    rest: &'a [u8],
    pixels_left: u64,
    is_pam: bool,
}

impl<'a> Input<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], String> {
        self.rest.split_off(..count).ok_or_else(|| "the image is cut short".into())
    }

    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        self.take(self.rest.iter().take_while(|byte| wanted(byte)).count()).unwrap_or_default()
    }

    fn skip_comment(&mut self) -> bool {
        let ends: &[u8] = if self.is_pam { b"\n" } else { b"\r\n" };
        self.rest.starts_with(b"#") && !self.take_while(|byte| !ends.contains(byte)).is_empty()
    }

    fn skip_blanks(&mut self) {
        while !self.take_while(is_blank).is_empty() || self.skip_comment() {}
    }

    /// Anything else may follow an image, and is ignored.
    fn has_another(&mut self) -> bool {
        self.take_while(is_blank);
        matches!(self.rest, [b'P', b'1'..=b'7', next, ..] if is_blank(next) || *next == b'#')
    }

    fn word(&mut self) -> &'a [u8] {
        self.skip_blanks();
        self.take_while(|byte| !is_blank(byte) && *byte != b'#')
    }

    fn number(&mut self) -> Result<u32, String> {
        str::from_utf8(self.word()).ok().and_then(|word| word.parse().ok()).ok_or_else(|| "a number is missing".into())
    }

    /// Width, height, channels and MAXVAL, and the tuple type.
    fn header(&mut self, kind: u8) -> Result<([u32; 4], Vec<u8>), String> {
        self.is_pam = kind == 7;
        if !self.is_pam {
            let (width, height) = (self.number()?, self.number()?);
            let max = if kind % 3 == 1 { 1 } else { self.number()? };
            return Ok(([width, height, if kind.is_multiple_of(3) { 3 } else { 1 }, max], Vec::new()));
        }
        let (mut fields, mut tuple_type) = ([0; 4], Vec::new());
        loop {
            match self.word() {
                b"ENDHDR" => break,
                b"TUPLTYPE" => tuple_type.push(self.take_while(|&byte| byte != b'\n').trim_ascii()),
                word => {
                    let index = [&b"WIDTH"[..], b"HEIGHT", b"DEPTH", b"MAXVAL"].iter().position(|name| *name == word);
                    fields[index.ok_or("the PAM header has an unknown line or no end")?] = self.number()?;
                }
            }
        }
        self.take_while(|&byte| byte != b'\n');
        Ok((fields, tuple_type.join(&b' ')))
    }

    fn samples(&mut self, kind: u8, [width, height, channels, max]: [usize; 4]) -> Result<Vec<u32>, String> {
        let count = width * height * channels;
        if kind > 3 {
            // After a last comment Netpbm reads the raster from the next line, while pbm(5) wants one more blank.
            let size = if kind == 4 { width.div_ceil(8) * height } else { count << u8::from(max > 255) };
            let has_two_blanks = self.skip_comment() && self.rest.len() == size + 2;
            self.take(1 + usize::from(has_two_blanks))?;
        }
        // In a bitmap 1 is black.
        match kind {
            1 => (0..count).map(|_| (self.skip_blanks(), self.take(1)).1.map(|digit| (digit == b"0").into())).collect(),
            2 | 3 => (0..count).map(|_| self.number()).collect(),
            4 => {
                let rows = self.take(width.div_ceil(8) * height)?.chunks(width.div_ceil(8));
                Ok(rows.flat_map(|row| (0..width).map(|x| (!row[x / 8] >> (7 - x % 8) & 1).into())).collect())
            }
            _ if max > 255 => {
                Ok(self.take(2 * count)?.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair).into()).collect())
            }
            _ => Ok(self.take(count)?.iter().map(|&byte| byte.into()).collect()),
        }
    }

    fn image(&mut self) -> Result<Frame, String> {
        let &[b'P', digit @ b'1'..=b'7'] = self.word() else { return Err("it is not PAM or PNM".into()) };
        let (fields @ [width, height, channels, max], tuple_type) = self.header(digit - b'0')?;
        let planes = planes(&tuple_type, channels)? as usize;
        let left = self.pixels_left.checked_sub(u64::from(width) * u64::from(height));
        let is_sane = width > 0 && height > 0 && (1..=65535).contains(&max);
        self.pixels_left = left
            .filter(|_| is_sane)
            .ok_or_else(|| format!("it announces {width}x{height} pixels of {channels} samples up to {max}"))?;
        let samples = self.samples(digit - b'0', fields.map(|field| field as usize))?;
        if samples.iter().any(|&sample| sample > max) {
            return Err(format!("a sample is above the MAXVAL of {max}"));
        }
        let (depth, full) = if max > 255 { (16, 65535) } else { (8, 255) };
        let (mut bytes, has_alpha) = (Vec::new(), planes.is_multiple_of(2));
        for pixel in samples.chunks(channels as usize) {
            let colour = if planes < 3 { [pixel[0]; 3] } else { [pixel[0], pixel[1], pixel[2]] };
            for sample in colour.into_iter().chain([if has_alpha { pixel[planes - 1] } else { max }]) {
                bytes.extend_from_slice(&((sample * full + max / 2) / max).to_be_bytes()[4 - usize::from(depth / 8)..]);
            }
        }
        let image = Image::new(width, height, depth, bytes).ok_or("the image is too large")?;
        let form = Form { lacks_alpha: !has_alpha, max_value: (max != full).then_some(max as u16) };
        Ok(Frame { form, ..Frame::new(image) })
    }
}
