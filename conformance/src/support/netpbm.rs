//! Reads netpbm's formats, P1 to P7.

/// One image, with its samples as the file has them.
#[derive(Debug, PartialEq)]
pub struct Raster {
    pub width: u32,
    pub height: u32,
    /// Grey, grey and alpha, RGB, or RGB and alpha: 1 to 4.
    pub channels: usize,
    /// MAXVAL.
    pub max: u16,
    pub samples: Vec<u16>,
}

/// A tuple of 1 to 4 channels as red, green, blue and alpha.
pub fn rgba(tuple: &[u16], max: u16) -> [u16; 4] {
    match *tuple {
        [grey] => [grey, grey, grey, max],
        [grey, alpha] => [grey, grey, grey, alpha],
        [red, green, blue] => [red, green, blue, max],
        _ => [tuple[0], tuple[1], tuple[2], tuple[3]],
    }
}

/// The images of one stream, in turn.
pub struct Reader<'a> {
    rest: &'a [u8],
    pixels_left: u64,
    is_pam: bool,
}

/// How samples are stored.
#[derive(Clone, Copy)]
enum Encoding {
    PlainBits,
    PlainNumbers,
    RawBits,
    RawNumbers,
}

#[derive(Default)]
struct Header {
    width: u32,
    height: u32,
    /// The samples in a tuple.
    depth: u32,
    max: u32,
    tuple_type: Vec<u8>,
}

impl Header {
    /// pam(5): how many planes have a meaning. Any after them are to be ignored.
    fn channels(&self) -> Result<usize, String> {
        let channels = match &self.tuple_type[..] {
            b"BLACKANDWHITE" | b"GRAYSCALE" => 1,
            b"BLACKANDWHITE_ALPHA" | b"GRAYSCALE_ALPHA" => 2,
            b"RGB" => 3,
            b"RGB_ALPHA" => 4,
            other if other.starts_with(b"CMYK") => return Err("its tuples are CMYK, and not grey or RGB".into()),
            _ => self.depth,
        };
        if !(1..=self.depth.min(4)).contains(&channels) || self.depth > 255 {
            return Err(format!("its DEPTH of {} doesn't suit its tuple type", self.depth));
        }
        Ok(channels as usize)
    }
}

/// pbm(5) counts the vertical tab, and Rust doesn't.
fn is_blank(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || *byte == 11
}

impl<'a> Reader<'a> {
    /// All its images together may have `most_pixels`.
    pub fn new(bytes: &'a [u8], most_pixels: u64) -> Self {
        Self { rest: bytes, pixels_left: most_pixels, is_pam: false }
    }

    /// Anything else may follow an image, and is ignored.
    pub fn has_another(&mut self) -> bool {
        self.take_while(is_blank);
        matches!(self.rest, [b'P', b'1'..=b'7', next, ..] if is_blank(next) || *next == b'#')
    }

    pub fn raster(&mut self) -> Result<Raster, String> {
        let (header, encoding) = self.header()?;
        let Header { width, height, depth, max, .. } = header;
        let channels = header.channels()?;
        let pixels = u64::from(width) * u64::from(height);
        if pixels == 0 || pixels > self.pixels_left || !(1..=65535).contains(&max) {
            return Err(format!("it announces {width}x{height} pixels of {depth} samples up to {max}"));
        }
        self.pixels_left -= pixels;
        let tuples = self.samples(&header, encoding)?;
        if tuples.iter().any(|&sample| sample > max) {
            return Err(format!("a sample is above the MAXVAL of {max}"));
        }
        let meaningful = tuples.chunks(depth as usize).flat_map(|tuple| &tuple[..channels]);
        let samples = meaningful.map(|&sample| sample as u16).collect();
        Ok(Raster { width, height, channels, max: max as u16, samples })
    }

    fn header(&mut self) -> Result<(Header, Encoding), String> {
        let magic = self.word();
        self.is_pam = magic == b"P7";
        let (depth, encoding) = match magic {
            b"P1" => (1, Encoding::PlainBits),
            b"P2" => (1, Encoding::PlainNumbers),
            b"P3" => (3, Encoding::PlainNumbers),
            b"P4" => (1, Encoding::RawBits),
            b"P5" => (1, Encoding::RawNumbers),
            b"P6" => (3, Encoding::RawNumbers),
            b"P7" => return Ok((self.pam_header()?, Encoding::RawNumbers)),
            _ => return Err("it is not PAM or PNM".into()),
        };
        let width = self.number()?;
        let height = self.number()?;
        let max = match encoding {
            Encoding::PlainBits | Encoding::RawBits => 1,
            Encoding::PlainNumbers | Encoding::RawNumbers => self.number()?,
        };
        Ok((Header { width, height, depth, max, tuple_type: Vec::new() }, encoding))
    }

    fn pam_header(&mut self) -> Result<Header, String> {
        let mut header = Header::default();
        let mut tuple_type = Vec::new();
        loop {
            match self.word() {
                b"WIDTH" => header.width = self.number()?,
                b"HEIGHT" => header.height = self.number()?,
                b"DEPTH" => header.depth = self.number()?,
                b"MAXVAL" => header.max = self.number()?,
                b"TUPLTYPE" => tuple_type.push(self.rest_of_line().trim_ascii()),
                b"ENDHDR" => break,
                _ => return Err("the PAM header has an unknown line or no end".into()),
            }
        }
        self.rest_of_line();
        Ok(Header { tuple_type: tuple_type.join(&b' '), ..header })
    }

    fn samples(&mut self, header: &Header, encoding: Encoding) -> Result<Vec<u32>, String> {
        let (width, height) = (header.width as usize, header.height as usize);
        let count = width * height * header.depth as usize;
        match encoding {
            Encoding::PlainBits => (0..count).map(|_| self.plain_bit()).collect(),
            Encoding::PlainNumbers => (0..count).map(|_| self.number()).collect(),
            Encoding::RawBits => {
                let row_size = width.div_ceil(8);
                let rows = self.raw(row_size * height)?.chunks(row_size);
                // In a bitmap 1 is black.
                let is_white = |row: &[u8], x: usize| row[x / 8] & (0x80 >> (x % 8)) == 0;
                Ok(rows.flat_map(|row| (0..width).map(move |x| is_white(row, x).into())).collect())
            }
            Encoding::RawNumbers if header.max > 255 => {
                let pairs = self.raw(2 * count)?.chunks(2);
                Ok(pairs.map(|pair| u16::from_be_bytes([pair[0], pair[1]]).into()).collect())
            }
            Encoding::RawNumbers => Ok(self.raw(count)?.iter().map(|&byte| byte.into()).collect()),
        }
    }

    fn plain_bit(&mut self) -> Result<u32, String> {
        self.skip_blanks();
        let is_white = self.take(1)? == b"0";
        Ok(is_white.into())
    }

    /// The raster after the blank that ends the header.
    fn raw(&mut self, size: usize) -> Result<&'a [u8], String> {
        // After a last comment Netpbm reads the raster from the next line, while pbm(5) wants one more blank.
        let has_two_blanks = self.skip_comment() && self.rest.len() == size + 2;
        self.take(if has_two_blanks { 2 } else { 1 })?;
        self.take(size)
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], String> {
        let (taken, rest) = self.rest.split_at_checked(count).ok_or("the image is cut short")?;
        self.rest = rest;
        Ok(taken)
    }

    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let count = self.rest.iter().take_while(|byte| wanted(byte)).count();
        self.take(count).unwrap_or_default()
    }

    fn rest_of_line(&mut self) -> &'a [u8] {
        self.take_while(|&byte| byte != b'\n')
    }

    /// Returns whether there was one.
    fn skip_comment(&mut self) -> bool {
        if !self.rest.starts_with(b"#") {
            return false;
        }
        let ends: &[u8] = if self.is_pam { b"\n" } else { b"\r\n" };
        self.take_while(|byte| !ends.contains(byte));
        true
    }

    fn skip_blanks(&mut self) {
        self.take_while(is_blank);
        while self.skip_comment() {
            self.take_while(is_blank);
        }
    }

    fn word(&mut self) -> &'a [u8] {
        self.skip_blanks();
        self.take_while(|byte| !is_blank(byte) && *byte != b'#')
    }

    fn number(&mut self) -> Result<u32, String> {
        String::from_utf8_lossy(self.word()).parse().map_err(|_| "a number is missing".into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planes_without_a_meaning_are_dropped() {
        let file = b"P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 9\nTUPLTYPE GRAYSCALE\nENDHDR\n\x01\x02\x03\x04";
        let raster = Reader::new(file, 2).raster().unwrap();
        assert_eq!(raster, Raster { width: 2, height: 1, channels: 1, max: 9, samples: vec![1, 3] });
    }

    #[test]
    fn the_bound_on_pixels_is_for_the_whole_stream() {
        let mut reader = Reader::new(b"P1 2 1 01 P1 2 1 10", 3);
        assert_eq!(reader.raster().unwrap().samples, [1, 0]);
        assert!(reader.has_another());
        assert!(reader.raster().unwrap_err().contains("announces 2x1"));
    }
}
