//! One file with what is expected of it, in a form that needs nothing but `std` to read.

use std::io::{self, Read, Write};

/// Rules and editions are indexes into their `ALL`, so that no mutated code takes part in reading an expectation.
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

impl Stored for Vec<Vec<u8>> {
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

by_field!(id edition bytes is_valid rules twin must_refuse must_deliver feed size pixels ignores_alpha timing frames sound_frames chunks);
