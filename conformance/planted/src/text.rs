//! The three text chunks. A text is written in the plainest that holds it.

use crate::chunk::Chunk;
use crate::{Bug, Liberty, Result, zlib};
use pngcert::Meta;

/// Longer texts are compressed.
const SHORT: usize = 1024;

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|letter| letter as u8).collect()
}

/// A keyword, or the name of a profile or a palette, in Latin-1.
pub fn name(name: &str) -> Result<Vec<u8>> {
    let printable = name.chars().all(|letter| matches!(letter, ' '..='~' | '\u{a1}'..='\u{ff}'));
    let legal = printable && name.chars().count() < 80 && !name.split(' ').any(str::is_empty);
    if legal || Liberty::TrustsKeywords.on() { Ok(latin1(name)) } else { Err("illegal keyword".into()) }
}

/// The value of a tEXt or zTXt.
pub fn read(chunk: &Chunk) -> Option<Meta> {
    let from_latin1 = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect::<String>();
    let null = chunk.data.iter().position(|&byte| byte == 0)?;
    let (keyword, rest) = (&chunk.data[..null], &chunk.data[null + 1..]);
    let bytes = if chunk.is(b"zTXt") { zlib::decompress(rest.get(1..)?)? } else { rest.into() };
    let text = if Bug::TextReadAsUtf8.on() { String::from_utf8_lossy(&bytes).into() } else { from_latin1(&bytes) };
    let text = if Bug::TrimsText.on() { text.trim() } else { &text };
    Some(Meta::new("text").string("keyword", &from_latin1(keyword)).bytes(text.as_bytes()))
}

pub fn chunk(meta: &Meta) -> Result<Chunk> {
    let [keyword, language, translated] =
        ["keyword", "language", "translated"].map(|key| meta.get_string(key).unwrap_or_default());
    let most = if Bug::TextCutAt64K.on() { 65535 } else { usize::MAX };
    let text: &str = &std::str::from_utf8(meta.get_bytes())?.chars().take(most).collect::<String>();
    let top = if Bug::Latin1Takes256.on() { '\u{100}' } else { '\u{ff}' };
    let printable = |letter: char| matches!(letter, '\n' | ' '..='~') || ('\u{a0}'..=top).contains(&letter);
    let plain = language.is_empty() && translated.is_empty() && text.chars().all(printable) && !Liberty::AllItxt.on();
    let long = text.len() > SHORT || Liberty::AllItxt.on();

    let is_utf8 = Bug::KeywordUtf8.on() || (!plain && Bug::KeywordUtf8InItxt.on());
    let mut data = if is_utf8 { keyword.into() } else { name(&keyword)? };
    if Bug::KeywordCutAt78.on() {
        data.truncate(78);
    }
    data.push(0);
    if !plain {
        data.extend([u8::from(long && !Bug::ItxtFlagUnset.on()), 0]);
        data.extend(format!("{language}\0{translated}\0").bytes());
        data.extend(if long { zlib::compress(text.as_bytes()) } else { text.into() });
        return Ok(Chunk::new(b"iTXt", data));
    }
    if long {
        data.extend((!Bug::ZtxtLacksMethod.on()).then_some(0));
        data.extend(zlib::compress(&latin1(text)));
        return Ok(Chunk::new(b"zTXt", data));
    }
    data.extend(if Bug::TextUtf8.on() { text.into() } else { latin1(text) });
    data.extend(Bug::TextEndsInNull.on().then_some(0));
    Ok(Chunk::new(b"tEXt", data))
}
