/// Gives out a file in small reads.
pub struct SmallReads<'a> {
    pub rest: &'a [u8],
    pub most: usize,
}

impl std::io::Read for SmallReads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let most = buffer.len().min(self.most);
        self.rest.read(&mut buffer[..most])
    }
}
