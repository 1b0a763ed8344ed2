//! Reads netpbm's formats, P1 to P7, keeping what the judge needs to know of their precision.

use super::REPLY_LIMIT;
use crate::{Answer, Frame, Image};

/// The first image is the static one, and any others are composed frames.
pub fn read(bytes: &[u8]) -> Result<Answer, String> {
    let mut input = Input { rest: bytes, pixels_left: REPLY_LIMIT / 8 };
    let mut answer = input.image()?;
    while input.rest.trim_ascii_start().starts_with(b"P") && answer.frames.len() < 10_000 {
        answer.frames.extend(input.image()?.image.map(Frame::new));
    }
    Ok(answer)
}

struct Input<'a> {
    rest: &'a [u8],
    pixels_left: u64,
}

impl<'a> Input<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], String> {
        self.rest.split_off(..count).ok_or_else(|| "the image is cut short".into())
    }

    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        self.take(self.rest.iter().take_while(|byte| wanted(byte)).count()).unwrap_or_default()
    }

    fn skip_blanks(&mut self) {
        while self.take_while(u8::is_ascii_whitespace).len() + usize::from(self.rest.starts_with(b"#")) > 0 {
            if self.rest.starts_with(b"#") {
                self.take_while(|byte| !b"\r\n".contains(byte));
            }
        }
    }

    fn word(&mut self) -> &'a [u8] {
        self.skip_blanks();
        self.take_while(|byte| !byte.is_ascii_whitespace() && *byte != b'#')
    }

    fn number(&mut self) -> Result<u32, String> {
        str::from_utf8(self.word()).ok().and_then(|word| word.parse().ok()).ok_or_else(|| "a number is missing".into())
    }

    /// Width, height, channels and MAXVAL.
    fn header(&mut self, kind: u8) -> Result<[u32; 4], String> {
        if kind < 7 {
            let (width, height) = (self.number()?, self.number()?);
            return Ok([
                width,
                height,
                if kind.is_multiple_of(3) { 3 } else { 1 },
                if kind % 3 == 1 { 1 } else { self.number()? },
            ]);
        }
        let mut fields = [0; 4];
        loop {
            match self.word() {
                b"ENDHDR" => break,
                b"TUPLTYPE" => _ = self.take_while(|&byte| byte != b'\n'),
                word => {
                    let index = [&b"WIDTH"[..], b"HEIGHT", b"DEPTH", b"MAXVAL"].iter().position(|name| *name == word);
                    fields[index.ok_or("the PAM header has an unknown line or no end")?] = self.number()?;
                }
            }
        }
        self.take_while(|&byte| byte != b'\n');
        Ok(fields)
    }

    fn samples(&mut self, kind: u8, [width, height, channels, max]: [usize; 4]) -> Result<Vec<u32>, String> {
        let count = width * height * channels;
        if kind > 3 {
            self.take(1)?;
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

    fn image(&mut self) -> Result<Answer, String> {
        let &[b'P', digit @ b'1'..=b'7'] = self.word() else { return Err("it is not PAM or PNM".into()) };
        let fields @ [width, height, channels, max] = self.header(digit - b'0')?;
        let left = self.pixels_left.checked_sub(u64::from(width) * u64::from(height));
        let is_sane = width > 0 && height > 0 && (1..=4).contains(&channels) && (1..=65535).contains(&max);
        self.pixels_left = left
            .filter(|_| is_sane)
            .ok_or_else(|| format!("it announces {width}x{height} pixels of {channels} samples up to {max}"))?;
        let samples = self.samples(digit - b'0', fields.map(|field| field as usize))?;
        if samples.iter().any(|&sample| sample > max) {
            return Err(format!("a sample is above the MAXVAL of {max}"));
        }
        let (depth, full) = if max > 255 { (16, 65535) } else { (8, 255) };
        let mut bytes = Vec::new();
        for pixel in samples.chunks(channels as usize) {
            let colour = if channels < 3 { [pixel[0]; 3] } else { [pixel[0], pixel[1], pixel[2]] };
            for sample in colour.into_iter().chain([if channels % 2 == 0 { pixel[pixel.len() - 1] } else { max }]) {
                bytes.extend_from_slice(&((sample * full + max / 2) / max).to_be_bytes()[4 - usize::from(depth / 8)..]);
            }
        }
        let image = Image::new(width, height, depth, bytes).ok_or("the image is too large")?;
        Ok(Answer {
            has_alpha: channels % 2 == 0,
            max_value: (max != full).then_some(max as u16),
            ..Answer::image(image)
        })
    }
}
