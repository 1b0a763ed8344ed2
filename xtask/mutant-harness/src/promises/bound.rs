//! The promise of the limits: a file passes with just what it needs, and stops with less.

use pngcert_codec::{Edition, Limit, Limits, Reader};
use pngcert_suite::decoder::SmallReads;
use serde::{Deserialize, Serialize};
use std::io;

/// How a reading of the file has to end when one limit is lowered.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Bound {
    pub resource: Resource,
    pub amount: u64,
    pub way: Way,
    pub ending: Ending,
}

/// A field of [`Limits`].
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Resource {
    Pixels,
    Inflated,
    Buffer,
    Decoded,
    Reread,
}

/// A method of [`Reader`].
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Way {
    Check,
    Decode,
    Read,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Ending {
    Valid,
    Invalid,
    Reached,
}

impl Bound {
    pub(super) fn holds(&self, edition: Edition, file: &[u8]) -> io::Result<bool> {
        let mut limits = Limits::default();
        let (limit, field) = match self.resource {
            Resource::Pixels => (Limit::Pixels, &mut limits.pixels),
            Resource::Inflated => (Limit::Inflated, &mut limits.inflated),
            Resource::Buffer => (Limit::Buffer, &mut limits.buffer),
            Resource::Decoded => (Limit::Decoded, &mut limits.decoded),
            Resource::Reread => (Limit::Reread, &mut limits.reread),
        };
        *field = self.amount;
        let mut reader = Reader::with_limits(edition, limits);
        // In pieces, so that a stream that is read again has delivered some of its bytes already.
        let file = SmallReads { rest: file, most: 61 };
        let (report, has_image) = match self.way {
            Way::Check => (reader.check(file)?, None),
            Way::Decode => reader.decode(file).map(|decoded| (decoded.report, Some(decoded.image.is_some())))?,
            Way::Read => reader.read(file).map(|decoded| (decoded.report, Some(decoded.image.is_some())))?,
        };
        Ok(match self.ending {
            Ending::Valid => report.valid() == Some(true) && has_image != Some(false),
            Ending::Invalid => report.valid() == Some(false),
            Ending::Reached => report.valid().is_none() && report.limit == Some(limit) && has_image != Some(true),
        })
    }
}
