//! One chunk, whose length and CRC can be made wrong.

use super::Features;
use pngcert_protocol::Meta;

pub type Kind = [u8; 4];

#[derive(Clone)]
pub struct Chunk {
    pub kind: Kind,
    pub data: Vec<u8>,
    /// A length to store in place of the true one.
    pub length: Option<u32>,
    /// The bits to flip in the CRC.
    pub crc_flips: u32,
    /// What a decoder that reports metadata should say.
    pub meta: Option<Meta>,
    /// The features of the content, which the type and the length don't show.
    pub features: Features,
}

impl Chunk {
    pub fn new(kind: &Kind, data: impl Into<Vec<u8>>) -> Self {
        Self { kind: *kind, data: data.into(), length: None, crc_flips: 0, meta: None, features: Features::default() }
    }

    pub fn means(self, meta: Meta) -> Self {
        Self { meta: Some(meta), ..self }
    }

    pub fn featuring(self, features: Features) -> Self {
        Self { features: self.features | features, ..self }
    }

    /// The chunk with its data cut, or padded with zeros, to `length`.
    pub fn resized(mut self, length: usize) -> Self {
        self.data.resize(length, 0);
        self
    }

    /// Overwrites data from `offset` on.
    pub fn put(&mut self, offset: usize, bytes: &[u8]) {
        self.data[offset..][..bytes.len()].copy_from_slice(bytes);
    }

    pub fn patched(mut self, offset: usize, bytes: &[u8]) -> Self {
        self.put(offset, bytes);
        self
    }

    /// The length field.
    pub(super) fn stored_length(&self) -> [u8; 4] {
        self.length.unwrap_or(self.data.len() as u32).to_be_bytes()
    }

    /// #5Chunk-layout: length, type, data, and a CRC of the type and the data.
    pub(super) fn write(&self, bytes: &mut Vec<u8>) {
        bytes.extend(self.stored_length());
        let start = bytes.len();
        bytes.extend(self.kind);
        bytes.extend(&self.data);
        let crc = crc32fast::hash(&bytes[start..]) ^ self.crc_flips;
        bytes.extend(crc.to_be_bytes());
    }
}

/// Cuts `data` at the given sizes until it runs out. There is always a last piece, which may be empty.
pub(super) fn pieces(mut data: &[u8], sizes: impl IntoIterator<Item = usize>) -> Vec<&[u8]> {
    let mut pieces = Vec::new();
    for size in sizes {
        let Some((piece, rest)) = data.split_at_checked(size) else { break };
        pieces.push(piece);
        data = rest;
    }
    pieces.push(data);
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn iend_has_its_well_known_bytes() {
        let mut bytes = Vec::new();
        Chunk::new(b"IEND", []).write(&mut bytes);
        assert_eq!(bytes, b"\0\0\0\0IEND\xae\x42\x60\x82");
    }

    #[test]
    fn pieces_stop_where_the_data_runs_out() {
        assert_eq!(pieces(b"abcde", [2, 0, 9, 1]), [&b"ab"[..], b"", b"cde"]);
        assert_eq!(pieces(b"ab", [2]), [&b"ab"[..], b""]);
    }
}
