//! One file with what is expected of it, in a form that no mutated code takes part in reading.

use pngcert_codec::Limit;
use std::io::{self, Read, Write};

/// What the harness prints once the codec has given all that the suite asks of any decoder.
pub const JUDGED: &str = "judged";

/// Rules and editions are indexes into their `ALL`.
#[derive(Default)]
pub struct Record {
    pub id: String,
    pub edition: u8,
    pub bytes: Vec<u8>,
    pub is_valid: bool,
    /// The rule that the case is about, then the rules that the file has to draw. Empty if none are known.
    pub rules: Vec<u16>,
    /// A valid file that must not draw the first rule.
    pub twin: Vec<u8>,
    pub must_refuse: bool,
    pub must_deliver: bool,
    /// The size of the reads for a second decoding, or 0 for none.
    pub feed: u8,
    /// Width, height and depth, if pixels are expected.
    pub size: Vec<u32>,
    pub pixels: Vec<u8>,
    pub ignores_alpha: bool,
    /// The number of plays, then each frame's delay, if frames are expected.
    pub timing: Vec<u32>,
    /// The lowest and the highest value of each sample of each composed frame.
    pub frames: Vec<u16>,
    /// For a broken animation, how many frames come before the fault.
    pub sound_frames: Vec<u32>,
    /// For each chunk whose value has to be reported: its type and data or, if that may be compressed, its content.
    pub chunks: Vec<Vec<u8>>,

    /// From here on, the reference's own promises. This one: the fault leaves the pixels in no doubt, so they come.
    pub recovers: bool,
    /// The encoder can write it again.
    pub rewrites: bool,
    /// How many frames come, if that is known.
    pub delivered_frames: Vec<u32>,
    /// How many chunks of the sixth draft have a value, if that is known.
    pub draft_chunks: Vec<u32>,
    /// The index and the value of each sample of the composed frames that comes of exactly one rounding.
    pub nearest: Vec<u32>,
    pub bounds: Vec<Bound>,
}

/// How a reading of the file has to end when one limit is lowered.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub limit: Limit,
    pub amount: u64,
    pub way: Way,
    pub ending: Ending,
}

#[derive(Clone, Copy, Debug)]
pub enum Way {
    Check,
    Decode,
    Read,
}

#[derive(Clone, Copy, Debug)]
pub enum Ending {
    Valid,
    Invalid,
    Reached,
}

pub trait Stored: Sized {
    fn write(&self, to: &mut dyn Write) -> io::Result<()>;
    fn read(from: &mut dyn Read) -> io::Result<Self>;
}

impl Stored for Vec<u8> {
    fn write(&self, to: &mut dyn Write) -> io::Result<()> {
        to.write_all(&(self.len() as u32).to_le_bytes())?;
        to.write_all(self)
    }

    fn read(from: &mut dyn Read) -> io::Result<Self> {
        let mut length = [0; 4];
        from.read_exact(&mut length)?;
        let mut bytes = vec![0; u32::from_le_bytes(length) as usize];
        from.read_exact(&mut bytes).map(|()| bytes)
    }
}

macro_rules! as_bytes {
    ($($kind:ty: $to:expr, $from:expr;)*) => {$(
        impl Stored for $kind {
            fn write(&self, to: &mut dyn Write) -> io::Result<()> {
                ($to as fn(&Self) -> Vec<u8>)(self).write(to)
            }

            fn read(from: &mut dyn Read) -> io::Result<Self> {
                Stored::read(from).map($from as fn(Vec<u8>) -> Self)
            }
        }
    )*};
}

as_bytes! {
    u8: |value| vec![*value], |bytes| bytes[0];
    bool: |value| vec![u8::from(*value)], |bytes| bytes[0] == 1;
    String: |value| value.clone().into(), |bytes| String::from_utf8_lossy(&bytes).into();
    Vec<u16>: |values| values.iter().flat_map(|value| value.to_le_bytes()).collect(),
        |bytes| bytes.as_chunks().0.iter().map(|&value| u16::from_le_bytes(value)).collect();
    Vec<u32>: |values| values.iter().flat_map(|value| value.to_le_bytes()).collect(),
        |bytes| bytes.as_chunks().0.iter().map(|&value| u32::from_le_bytes(value)).collect();
}

impl Stored for Bound {
    fn write(&self, to: &mut dyn Write) -> io::Result<()> {
        [&[self.limit as u8, self.way as u8, self.ending as u8], &self.amount.to_le_bytes()[..]].concat().write(to)
    }

    fn read(from: &mut dyn Read) -> io::Result<Self> {
        let bytes: Vec<u8> = Stored::read(from)?;
        let index = |at: usize| usize::from(bytes[at]);
        Ok(Self {
            limit: [Limit::Pixels, Limit::Inflated, Limit::Buffer, Limit::Decoded, Limit::Reread][index(0)],
            way: [Way::Check, Way::Decode, Way::Read][index(1)],
            ending: [Ending::Valid, Ending::Invalid, Ending::Reached][index(2)],
            amount: u64::from_le_bytes(bytes[3..].as_chunks().0[0]),
        })
    }
}

trait Listed: Stored {}
impl Listed for Vec<u8> {}
impl Listed for Bound {}

impl<T: Listed> Stored for Vec<T> {
    fn write(&self, to: &mut dyn Write) -> io::Result<()> {
        vec![self.len() as u32].write(to)?;
        self.iter().try_for_each(|item| item.write(to))
    }

    fn read(from: &mut dyn Read) -> io::Result<Self> {
        (0..Vec::<u32>::read(from)?[0]).map(|_| Stored::read(from)).collect()
    }
}

macro_rules! by_field {
    ($($field:ident)*) => {
        impl Stored for Record {
            fn write(&self, to: &mut dyn Write) -> io::Result<()> {
                $(self.$field.write(to)?;)*
                Ok(())
            }

            fn read(from: &mut dyn Read) -> io::Result<Self> {
                Ok(Self { $($field: Stored::read(from)?,)* })
            }
        }
    };
}

by_field!(
    id edition bytes is_valid rules twin must_refuse must_deliver feed size pixels ignores_alpha timing frames sound_frames
    chunks recovers rewrites delivered_frames draft_chunks nearest bounds
);
