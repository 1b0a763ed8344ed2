//! A file read once, through a borrowed buffer, with its offset.

use std::io::{self, ErrorKind, Read};

pub(crate) struct Input<'a> {
    source: &'a mut dyn Read,
    buffer: &'a mut [u8],
    /// The unread bytes are `buffer[start..end]`.
    start: usize,
    end: usize,
    pub offset: u64,
}

impl<'a> Input<'a> {
    pub fn new(source: &'a mut dyn Read, buffer: &'a mut [u8]) -> Self {
        Self { source, buffer, start: 0, end: 0, offset: 0 }
    }

    /// The next `count` bytes, or fewer at the end of the file. They stay unread.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        if self.end - self.start < count {
            // Move the unread bytes to the front, and fill up behind them.
            self.buffer.copy_within(self.start..self.end, 0);
            self.end -= self.start;
            self.start = 0;
            while self.end < count {
                match self.source.read(&mut self.buffer[self.end..]) {
                    Ok(0) => break,
                    Ok(read) => self.end += read,
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(&self.buffer[self.start..self.end.min(self.start + count)])
    }

    /// Passes the next `count` bytes to `sink` in pieces, each with its offset. Returns how many the file had.
    pub fn stream(&mut self, count: u64, mut sink: impl FnMut(&[u8], u64)) -> io::Result<u64> {
        let mut done = 0;
        while done < count && !self.peek(1)?.is_empty() {
            let length = (count - done).min((self.end - self.start) as u64) as usize;
            sink(&self.buffer[self.start..][..length], self.offset);
            self.advance(length);
            done += length as u64;
        }
        Ok(done)
    }

    /// The next `N` bytes. If the file has fewer, nothing is read.
    pub fn array<const N: usize>(&mut self) -> io::Result<Option<[u8; N]>> {
        let array = <[u8; N]>::try_from(self.peek(N)?).ok();
        if array.is_some() {
            self.advance(N);
        }
        Ok(array)
    }

    fn advance(&mut self, count: usize) {
        self.start += count;
        self.offset += count as u64;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_come_in_order_through_a_small_buffer() {
        let mut file = &b"0123456789"[..];
        let mut buffer = [0; 4];
        let mut input = Input::new(&mut file, &mut buffer);
        assert_eq!(input.array().unwrap(), Some(*b"012"));
        assert_eq!(input.peek(3).unwrap(), b"345");
        let mut pieces = Vec::new();
        assert_eq!(input.stream(5, |piece, offset| pieces.push((offset, piece.to_vec()))).unwrap(), 5);
        assert_eq!(pieces, [(3, b"3456".to_vec()), (7, b"7".to_vec())]);
        assert_eq!(input.array::<3>().unwrap(), None);
        assert_eq!(input.stream(5, |_, _| {}).unwrap(), 2);
    }
}
