//! Reads netpbm's formats, P1 to P7.

use super::text::count;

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
#[derive(Clone, Copy, Default, PartialEq)]
enum Encoding {
    PlainBits,
    PlainNumbers,
    RawBits,
    #[default]
    RawNumbers,
}

#[derive(Default)]
pub struct Header {
    pub width: u32,
    pub height: u32,
    /// The samples in a tuple.
    depth: u32,
    max: u32,
    tuple_type: Vec<u8>,
    encoding: Encoding,
}

impl Header {
    pub fn pixels(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub fn samples(&self) -> u64 {
        self.pixels().saturating_mul(self.depth.into())
    }

    /// The size of a row in the raw form of its format.
    pub fn row_bytes(&self) -> u64 {
        let samples = u64::from(self.width) * u64::from(self.depth);
        match self.encoding {
            Encoding::PlainBits | Encoding::RawBits => samples.div_ceil(8),
            _ if self.max > 255 => 2 * samples,
            _ => samples,
        }
    }

    fn is_raw(&self) -> bool {
        matches!(self.encoding, Encoding::RawBits | Encoding::RawNumbers)
    }

    fn announcement(&self) -> String {
        let Self { width, height, depth, max, .. } = self;
        format!("it announces {width}x{height} pixels of {depth} samples up to {max}")
    }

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

/// Whether the bytes start with a magic number.
fn starts_image(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'1'..=b'7', next, ..] if is_blank(next) || *next == b'#')
}

/// Shows `visit` each image's header, and holds no samples. Unlike a [`Reader`], it fails on whatever follows an image
/// and suggests that the image is misread or that another would be lost.
pub fn validate(bytes: &[u8], mut visit: impl FnMut(&Header)) -> Result<(), String> {
    let mut reader = Reader::new(bytes, u64::MAX);
    for number in 1u64.. {
        match reader.validate_image() {
            Ok(header) => visit(&header),
            Err(what) if number == 1 => return Err(what),
            Err(what) => return Err(format!("image {number}: {what}")),
        }
        if !reader.has_another() {
            break;
        }
    }
    Ok(())
}

impl<'a> Reader<'a> {
    /// All its images together may have `most_pixels`.
    pub fn new(bytes: &'a [u8], most_pixels: u64) -> Self {
        Self { rest: bytes, pixels_left: most_pixels, is_pam: false }
    }

    /// Blanks and comments may stand between images. Anything else ends the stream, and is ignored.
    pub fn has_another(&mut self) -> bool {
        self.skip_blanks();
        starts_image(self.rest)
    }

    pub fn raster(&mut self) -> Result<Raster, String> {
        let header = self.header()?;
        let channels = header.channels()?;
        let mut samples = Vec::with_capacity(header.samples() as usize);
        self.samples(&header, |sample| samples.push(sample))?;
        if channels < header.depth as usize {
            let mut planes = (0..header.depth as usize).cycle();
            samples.retain(|_| planes.next().is_some_and(|plane| plane < channels));
        }
        Ok(Raster { width: header.width, height: header.height, channels, max: header.max as u16, samples })
    }

    fn validate_image(&mut self) -> Result<Header, String> {
        let start = self.rest;
        let header = self.header()?;
        let (head, raster) = start.split_at(start.len() - self.rest.len());
        self.samples(&header, |_| {})?;
        let after = self.rest;
        if after.is_empty() || starts_image(after) {
            return Ok(header);
        }
        // What is left over may be the last samples, pushed out by a line end that was taken for the first.
        if header.is_raw() && (head.ends_with(b"\r\n") || matches!(raster, [b'\r' | b'\n', ..])) {
            return Err("the header seems to end in CR LF or in two blanks, and the raster's size doesn't fit; one \
                        blank has to end the header, and the file has to be written in binary mode"
                .into());
        }
        let is_harmless = self.has_another()
            || match header.encoding {
                // pbm(5) allows any junk that starts with a blank.
                Encoding::PlainBits if is_blank(&after[0]) => !self.rest.windows(3).any(starts_image),
                Encoding::PlainBits | Encoding::PlainNumbers => self.rest.is_empty(),
                Encoding::RawBits | Encoding::RawNumbers => after.iter().all(is_blank),
            };
        if !is_harmless {
            let surplus = count(after.len(), "byte");
            return Err(format!("the raster is followed by {surplus} of something else; {}", header.announcement()));
        }
        Ok(header)
    }

    /// Reads up to the raster, and makes sure that enough bytes follow for it.
    fn header(&mut self) -> Result<Header, String> {
        let magic = self.word();
        self.is_pam = magic == b"P7";
        let header = match magic {
            b"P1" => self.pnm_header(1, Encoding::PlainBits)?,
            b"P2" => self.pnm_header(1, Encoding::PlainNumbers)?,
            b"P3" => self.pnm_header(3, Encoding::PlainNumbers)?,
            b"P4" => self.pnm_header(1, Encoding::RawBits)?,
            b"P5" => self.pnm_header(1, Encoding::RawNumbers)?,
            b"P6" => self.pnm_header(3, Encoding::RawNumbers)?,
            b"P7" => self.pam_header()?,
            [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..] => {
                return Err("it is not PAM or PNM: it starts with a byte-order mark; save it as ASCII".into());
            }
            _ => return Err("it is not PAM or PNM".into()),
        };
        header.channels()?;
        if header.pixels() == 0 || header.pixels() > self.pixels_left || !(1..=65535).contains(&header.max) {
            return Err(header.announcement());
        }
        self.pixels_left -= header.pixels();
        let mut least_bytes = header.samples();
        if header.is_raw() {
            least_bytes = header.row_bytes().saturating_mul(header.height.into());
            // After a last comment Netpbm reads the raster from the next line, while pbm(5) wants one more blank.
            let has_two_blanks = self.skip_comment() && self.rest.len() as u64 == least_bytes.saturating_add(2);
            self.take(if has_two_blanks { 2 } else { 1 })?;
        }
        if least_bytes > self.rest.len() as u64 {
            return Err(format!("the image is cut short: {}", header.announcement()));
        }
        Ok(header)
    }

    fn pnm_header(&mut self, depth: u32, encoding: Encoding) -> Result<Header, String> {
        let width = self.number()?;
        let height = self.number()?;
        let max = match encoding {
            Encoding::PlainBits | Encoding::RawBits => 1,
            Encoding::PlainNumbers | Encoding::RawNumbers => self.number()?,
        };
        Ok(Header { width, height, depth, max, tuple_type: Vec::new(), encoding })
    }

    fn pam_header(&mut self) -> Result<Header, String> {
        let mut header = Header::default();
        loop {
            let name = self.word();
            let field = match name {
                b"WIDTH" => &mut header.width,
                b"HEIGHT" => &mut header.height,
                b"DEPTH" => &mut header.depth,
                b"MAXVAL" => &mut header.max,
                b"TUPLTYPE" => {
                    if !header.tuple_type.is_empty() {
                        header.tuple_type.push(b' ');
                    }
                    header.tuple_type.extend(self.rest_of_line().trim_ascii());
                    continue;
                }
                b"ENDHDR" => break,
                _ => return Err("the PAM header has an unknown line or no end".into()),
            };
            let value = self.number()?;
            if *field != 0 && *field != value {
                return Err(format!("the PAM header has two values for {}", name.escape_ascii()));
            }
            *field = value;
        }
        self.rest_of_line();
        Ok(header)
    }

    /// Gives `sink` each sample of each plane.
    fn samples(&mut self, header: &Header, mut sink: impl FnMut(u16)) -> Result<(), String> {
        let row_bytes = header.row_bytes() as usize;
        let raw_bytes = row_bytes * header.height as usize;
        let mut highest = 0;
        let mut put = |sample: u32| {
            highest = highest.max(sample);
            sink(sample as u16);
        };
        match header.encoding {
            Encoding::PlainBits => (0..header.samples()).try_for_each(|_| self.plain_bit().map(&mut put))?,
            Encoding::PlainNumbers => (0..header.samples()).try_for_each(|_| self.number().map(&mut put))?,
            Encoding::RawBits => {
                for row in self.take(raw_bytes)?.chunks(row_bytes) {
                    for x in 0..header.width as usize {
                        // In a bitmap 1 is black.
                        let is_white = row[x / 8] & (0x80 >> (x % 8)) == 0;
                        put(is_white.into());
                    }
                }
            }
            Encoding::RawNumbers if header.max > 255 => {
                self.take(raw_bytes)?
                    .chunks_exact(2)
                    .for_each(|pair| put(u16::from_be_bytes([pair[0], pair[1]]).into()));
            }
            Encoding::RawNumbers => self.take(raw_bytes)?.iter().for_each(|&byte| put(byte.into())),
        }
        if highest > header.max {
            return Err(format!("a sample is above the MAXVAL of {}", header.max));
        }
        Ok(())
    }

    fn plain_bit(&mut self) -> Result<u32, String> {
        self.skip_blanks();
        match self.take(1)? {
            b"0" => Ok(1),
            b"1" => Ok(0),
            other => Err(format!("\"{}\" stands where a 0 or a 1 should", other.escape_ascii())),
        }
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
        let word = self.word();
        if word.is_empty() {
            return Err("the image is cut short: a number is missing".into());
        }
        let number = std::str::from_utf8(word).ok().and_then(|digits| digits.parse().ok());
        number.ok_or_else(|| format!("\"{}\" stands where a number should", word[..word.len().min(20)].escape_ascii()))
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
