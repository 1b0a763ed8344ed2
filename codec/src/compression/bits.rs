//! RFC 1951 3.1.1: bits leave each byte from the least significant end.

use super::stop::Stop;

pub(super) struct Bits<'a> {
    pub data: &'a [u8],
    /// In bits.
    pub position: usize,
}

impl<'a> Bits<'a> {
    pub fn bit(&mut self) -> Result<usize, Stop> {
        let byte = self.data.get(self.position / 8).ok_or(Stop::NeedsInput)?;
        let bit = (byte >> (self.position % 8)) & 1;
        self.position += 1;
        Ok(bit.into())
    }

    /// A number that is not a Huffman code: its least significant bit comes first.
    pub fn number(&mut self, width: usize) -> Result<usize, Stop> {
        (0..width).try_fold(0, |number, place| Ok(number + (self.bit()? << place)))
    }

    pub fn align(&mut self) {
        self.position = self.position.next_multiple_of(8);
    }

    /// From 1 to `most` whole bytes.
    pub fn bytes(&mut self, most: usize) -> Result<&'a [u8], Stop> {
        let rest = &self.data[self.position / 8..];
        let bytes = &rest[..most.min(rest.len())];
        self.position += 8 * bytes.len();
        if bytes.is_empty() { Err(Stop::NeedsInput) } else { Ok(bytes) }
    }
}
