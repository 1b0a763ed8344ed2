//! Picks the plainest of the three text chunks that holds a text.

use super::{Fault, Liberty};
use crate::chunk::Chunk;
use crate::protocol::Line;
use crate::{Result, zlib};

/// Longer texts are compressed.
const SHORT: usize = 1024;

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|letter| letter as u8).collect()
}

/// A keyword, or the name of a profile or a palette, in Latin-1.
pub fn name(name: &str) -> Result<Vec<u8>> {
    let printable = name.chars().all(|letter| matches!(letter, ' '..='~' | '\u{a1}'..='\u{ff}'));
    let legal = printable && name.chars().count() < 80 && !name.split(' ').any(str::is_empty);
    if legal { Ok(latin1(name)) } else { Err("illegal keyword".into()) }
}

pub fn chunk(line: &Line) -> Result<Chunk> {
    let (keyword, language, translated) =
        (line.string("keyword")?, line.string("language")?, line.string("translated")?);
    let text = std::str::from_utf8(&line.bytes)?;
    let top = if Fault::Latin1Takes256.on() { '\u{100}' } else { '\u{ff}' };
    let printable = |letter: char| matches!(letter, '\n' | ' '..='~') || ('\u{a0}'..=top).contains(&letter);
    let plain = language.is_empty() && translated.is_empty() && text.chars().all(printable) && !Liberty::AllItxt.on();
    let long = text.len() > SHORT || Liberty::AllItxt.on();

    let mut data = if !plain && Fault::KeywordUtf8InItxt.on() { keyword.into() } else { name(&keyword)? };
    if Fault::KeywordCutAt78.on() {
        data.truncate(78);
    }
    data.push(0);
    if !plain {
        data.extend([u8::from(long && !Fault::ItxtFlagUnset.on()), 0]);
        data.extend(format!("{language}\0{translated}\0").bytes());
        data.extend(if long { zlib::compress(text.as_bytes()) } else { text.into() });
        return Ok(Chunk::new(b"iTXt", data));
    }
    if long {
        data.extend((!Fault::ZtxtLacksMethod.on()).then_some(0));
        data.extend(zlib::compress(&latin1(text)));
        return Ok(Chunk::new(b"zTXt", data));
    }
    data.extend(if Fault::TextUtf8.on() { text.into() } else { latin1(text) });
    data.extend(Fault::TextEndsInNull.on().then_some(0));
    Ok(Chunk::new(b"tEXt", data))
}
