//! A decoder's request and answer as lines of the adapter protocol, and as a converter's output.

use super::{Answer, Frame, Request, answer::Form};
use crate::equivalence::Range;
use pngcert_codec::Image;
use pngcert_core::role;
use pngcert_forge::rgba_bytes;
use pngcert_protocol::{
    Exit, Meta, Outcome, Placement, REPLY_LIMIT,
    wire::{Breach, Line, Message, malformed},
};
use pngcert_support::{
    netpbm::{self, Raster},
    text::brief,
};

const MOST_CONVERTED_FRAMES: usize = 10_000;

impl role::Request for Request {
    fn announce(&self, size: usize) -> Vec<u8> {
        let mut line = format!("decode {size}");
        for (is_set, flag) in [(self.meta, " meta=1"), (self.timing, " timing=1"), (self.subframes, " subframes=1")] {
            if is_set {
                line += flag;
            }
        }
        if self.display {
            line += " display=1";
        }
        if let Some(most) = self.feed {
            line += &format!(" feed={most}");
        }
        (line + "\n").into()
    }
}

impl role::Answer for Answer {
    fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    fn has_result(&self) -> bool {
        self.image.is_some()
    }

    fn read_line(&mut self, line: &Line, message: &mut Message) -> Result<(), Breach> {
        match line.word.as_str() {
            "image" if self.image.is_some() || self.bad_image.is_some() => {
                return malformed("it sends two static images");
            }
            "image" => self.set_static_image(picture(line, message, Message::bytes)?),
            "presented" => self.is_presented = true,
            "frame" => self.frames.push(frame(line, message)?),
            "subframe" => {
                let Some(placement) = placement(line) else {
                    return malformed("a subframe line lacks x, y, dispose or blend");
                };
                self.frames.push(Frame { placement: Some(placement), ..frame(line, message)? });
            }
            "plays" => self.plays = line.argument().parse().ok(),
            "meta" => self.meta.push(meta(line, message)?),
            _ => message.skip(line).map_err(|breach| self.short_if_it_swallowed_a_frame(breach))?,
        }
        Ok(())
    }

    fn ended(self, outcome: Outcome, warnings: Vec<String>) -> Self {
        Self { outcome, warnings, ..self }
    }

    fn from_exit(exit: Exit) -> Self {
        if let Some(refusal) = exit.refusal() {
            return refusal.into();
        }
        match exit.output[..] {
            // No image, or a bad one, is no crash: whether it will do depends on the case.
            [] => Self { warnings: exit.warnings(), ..Outcome::Ok.into() },
            [b'P', b'1'..=b'7', ..] => Self { warnings: exit.warnings(), ..converted(&exit.output) },
            _ => Outcome::Crash(exit.with_errors("malformed output: it is not PAM or PNM")).into(),
        }
    }
}

impl Answer {
    /// When a picture is short, the next frame's line is taken for its pixels, and that frame's pixels for a surplus.
    fn short_if_it_swallowed_a_frame(&self, breach: Breach) -> Breach {
        let last = self.frames.last().map(|frame| &frame.image).or(self.image.as_ref());
        let (Breach::Long(announced), Some(image)) = (&breach, last) else { return breach };
        let bytes = image.bytes();
        match (0..bytes.len()).find(|&offset| begins_a_frame_line(&bytes[offset..])) {
            Some(got) => Breach::Short { got, announced: *announced },
            None => breach,
        }
    }
}

fn begins_a_frame_line(bytes: &[u8]) -> bool {
    /// Fewer letters than one pixel has bytes could be there by chance.
    const FEWEST: usize = 4;
    let starts: [&[u8]; 2] = [b"frame ", b"subframe "];
    starts.iter().any(|start| bytes.starts_with(start) || (bytes.len() >= FEWEST && start.starts_with(bytes)))
}

/// Reads the size on an `image`, `frame` or `subframe` line, and then the pixels with `read`.
fn picture<'a>(
    line: &Line,
    message: &mut Message<'a>,
    read: fn(&mut Message<'a>, u64) -> Result<Vec<u8>, Breach>,
) -> Result<Frame, Breach> {
    let Line { word, rest } = line;
    let bad =
        || Breach::Malformed(format!("\"{word} {}\" is not a width, a height and a depth of 8 or 16", brief(rest)));
    let numbers = rest.split_whitespace().filter(|word| !word.contains('=')).take(3);
    let numbers: Vec<i128> = numbers.map_while(|word| word.parse().ok()).collect();
    let [width, height, depth] = numbers[..] else { return Err(bad()) };
    message.keep(1)?;

    // A decoder that accepts a bad header passes its size on, perhaps as a signed number. No pixels can follow that.
    let (Some(width), Some(height)) = (legal_side(width), legal_side(height)) else {
        return Ok(Frame::bad(format!("{width}x{height} pixels")));
    };
    let Ok(depth @ (8 | 16)) = u8::try_from(depth) else { return Err(bad()) };
    let size = (u64::from(width) * u64::from(height)).saturating_mul((depth / 2).into());
    if size > REPLY_LIMIT {
        return malformed(format!("it announces an absurd image of {width}x{height} pixels"));
    }
    let image = Image::new(width, height, depth, read(message, size)?).ok_or_else(bad)?;
    Ok(Frame { form: form(line), ..Frame::new(image) })
}

/// #11IHDR: from 1 to 2^31-1.
fn legal_side(number: i128) -> Option<u32> {
    i32::try_from(number).ok().filter(|&side| side > 0).map(i32::unsigned_abs)
}

fn frame(line: &Line, message: &mut Message) -> Result<Frame, Breach> {
    Ok(Frame { delay: delay(line), ..picture(line, message, Message::frame_bytes)? })
}

fn form(line: &Line) -> Form {
    Form { was_premultiplied: line.value("premultiplied") == Some(1), ..Form::default() }
}

fn delay(line: &Line) -> Option<[u32; 2]> {
    let fraction: String = line.value("delay")?;
    let (numerator, denominator) = fraction.split_once('/')?;
    Some([numerator.parse().ok()?, denominator.parse().ok()?])
}

fn placement(line: &Line) -> Option<Placement> {
    Some(Placement::new(line.value("x")?, line.value("y")?, line.value("dispose")?, line.value("blend")?))
}

fn meta(line: &Line, message: &mut Message) -> Result<Meta, Breach> {
    let mut meta = Meta::new(line.argument());
    for (key, value) in line.pairs().filter(|(key, _)| *key != "bytes") {
        meta = meta.value(key, value);
    }
    message.keep(1 + meta.values.len())?;
    if let Some(count) = line.announced() {
        meta.bytes = Some(message.bytes(count)?);
    }
    Ok(meta)
}

/// The first image is the static one, and any others are composed frames.
fn converted(output: &[u8]) -> Answer {
    let mut reader = netpbm::Reader::new(output, REPLY_LIMIT / 8);
    let mut answer = Answer::from(Outcome::Ok);
    let first = next_picture(&mut reader);
    let mut is_readable = first.bad_image.is_none();
    answer.set_static_image(first);
    while is_readable && reader.has_another() && answer.frames.len() < MOST_CONVERTED_FRAMES {
        let frame = next_picture(&mut reader);
        is_readable = frame.bad_image.is_none();
        answer.frames.push(frame);
    }
    answer
}

fn next_picture(reader: &mut netpbm::Reader) -> Frame {
    let picture = reader.raster().and_then(|raster| rgba(&raster));
    picture.unwrap_or_else(|what| Frame::bad(format!("malformed output: {what}")))
}

/// Scales a raster to 8 or 16 bits, keeping what the judge needs to know of its precision.
fn rgba(raster: &Raster) -> Result<Frame, String> {
    let own = Range(raster.max);
    let depth = if own > Range::BYTE { 16 } else { 8 };
    let full = Range::of_depth(depth);
    let scaled = |tuple| netpbm::rgba(tuple, raster.max).map(|sample| own.scale(sample, full));
    let bytes = rgba_bytes(raster.samples.chunks(raster.channels).map(scaled), depth);
    let image = Image::new(raster.width, raster.height, depth, bytes).ok_or("the image is too large")?;
    let form = Form {
        lacks_alpha: matches!(raster.channels, 1 | 3),
        max_value: (own != full).then_some(raster.max),
        ..Form::default()
    };
    Ok(Frame { form, ..Frame::new(image) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use pngcert_core::role::Request as _;

    #[test]
    fn only_the_extras_that_are_wanted_are_announced() {
        let request = Request { timing: true, feed: Some(7), ..Request::default() };
        assert_eq!(request.announce(12), b"decode 12 timing=1 feed=7\n");
        assert_eq!(Request { display: true, ..Request::default() }.announce(12), b"decode 12 display=1\n");
    }

    #[test]
    fn a_converters_precision_is_remembered() {
        let answer = converted(b"P2 1 1 3 1");
        assert_eq!(answer.image.unwrap().bytes(), [85, 85, 85, 255]);
        assert_eq!((answer.form.lacks_alpha, answer.form.max_value), (true, Some(3)));
    }
}
