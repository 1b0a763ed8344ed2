use std::fmt;

/// Pixels as RGBA, row by row, with straight alpha. Samples have 8 bits, or 16 with the high byte first.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) depth: u8,
    pub(crate) bytes: Vec<u8>,
}

impl Image {
    /// An image, if neither side is 0 or above 2^31-1, `depth` is 8 or 16, and `bytes` has the matching length.
    pub fn new(width: u32, height: u32, depth: u8, bytes: Vec<u8>) -> Option<Self> {
        let sides_fit = [width, height].iter().all(|side| (1..=crate::fields::MAX_INTEGER).contains(side));
        let length = u128::from(width) * u128::from(height) * u128::from(depth / 2);
        let is_legal = sides_fit && matches!(depth, 8 | 16) && length == bytes.len() as u128;
        is_legal.then_some(Self { width, height, depth, bytes })
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The bits in a sample: 8 or 16.
    pub fn depth(&self) -> u8 {
        self.depth
    }

    /// All the samples.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Each pixel's red, green, blue and alpha, row by row.
    pub fn pixels(&self) -> impl ExactSizeIterator<Item = [u16; 4]> {
        self.bytes.chunks_exact(self.pixel_bytes()).map(read_pixel)
    }

    /// The header that makes [`bytes`](Self::bytes) a PAM file.
    pub fn pam_header(&self) -> String {
        let Self { width, height, .. } = self;
        let max = u16::MAX >> (16 - self.depth);
        format!("P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH 4\nMAXVAL {max}\nTUPLTYPE RGB_ALPHA\nENDHDR\n")
    }

    pub(crate) fn pixel_bytes(&self) -> usize {
        usize::from(self.depth / 2)
    }
}

/// From 4 or 8 bytes.
pub(crate) fn read_pixel(bytes: &[u8]) -> [u16; 4] {
    std::array::from_fn(|channel| match bytes.len() {
        4 => bytes[channel].into(),
        _ => u16::from_be_bytes([bytes[2 * channel], bytes[2 * channel + 1]]),
    })
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Image({}x{}, {} bits, CRC {:08x})",
            self.width,
            self.height,
            self.depth,
            crc32fast::hash(&self.bytes)
        )
    }
}
