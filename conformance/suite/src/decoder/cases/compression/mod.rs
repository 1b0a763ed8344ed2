//! Chapter 10, RFC 1950 and RFC 1951. The deflate cases serve the sixth draft too.

mod blocks;
mod buffers;
mod codes;
mod copies;
mod faults;
mod lookup;
mod script;
mod zlib;

pub fn add(suite: &mut crate::decoder::suite::Suite) {
    zlib::add(suite);
    blocks::add(suite);
    copies::add(suite);
    codes::add(suite);
    lookup::add(suite);
    buffers::add(suite);
    faults::add(suite);
}
