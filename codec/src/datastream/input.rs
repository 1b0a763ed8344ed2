//! A file read once, through a borrowed buffer, with its offset.

use std::io::{self, ErrorKind, Read};

pub(crate) struct Input<'a> {
    source: &'a mut dyn Read,
    buffer: &'a mut [u8],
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
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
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
            let length = (count - done).min((self.end - self.start) as u64);
            let end = self.start + length as usize;
            sink(&self.buffer[self.start..end], self.offset);
            (self.start, self.offset, done) = (end, self.offset + length, done + length);
        }
        Ok(done)
    }

    /// The next `N` bytes. If the file has fewer, nothing is read.
    pub fn array<const N: usize>(&mut self) -> io::Result<Option<[u8; N]>> {
        let array = <[u8; N]>::try_from(self.peek(N)?).ok();
        if array.is_some() {
            (self.start, self.offset) = (self.start + N, self.offset + N as u64);
        }
        Ok(array)
    }
}
