//! The shape of a chunk's file.

use super::Context;
use crate::{ChunkType, Edition, Rule, datastream::ordering::Place, fields::Fields};

/// What each chunk's clause provides.
pub(crate) trait ChunkData: Sized {
    const TYPE: ChunkType;
    const SINCE: Edition = Edition::V1_0;
    /// The rule against a second chunk of the type.
    const ONCE: Option<Rule> = None;
    const PLACE: Place = Place::Anywhere;

    /// Checks the fields. `None` if they make no value; a value that drew an error is dropped by the caller.
    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self>;
    /// `None` if a field has no encoding, such as a keyword outside Latin-1.
    fn write(&self) -> Option<Vec<u8>>;
}
