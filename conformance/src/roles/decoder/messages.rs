//! A decoder's request and answer as lines of the adapter protocol, and as a converter's output.

use super::{Answer, Frame, Request, answer::Form};
use crate::{
    exchange::{
        Exit, Meta, Outcome, Placement, REPLY_LIMIT,
        wire::{Breach, Line, Message, malformed},
    },
    role,
    support::{
        netpbm::{self, Raster},
        text::brief,
    },
};
use pngcert_codec::Image;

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
            "image" if self.image.is_some() => return malformed("it sends two static images"),
            "image" => {
                self.image = Some(image(line, message)?);
                self.form = form(line);
            }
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
            _ => message.skip(line)?,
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
        // No image is no malformed one: whether that will do depends on the case.
        let answer = if exit.output.is_empty() { Ok(Outcome::Ok.into()) } else { converted(&exit.output) };
        match answer {
            Ok(answer) => Self { warnings: exit.warnings(), ..answer },
            Err(what) => Outcome::Crash(exit.with_errors(&format!("malformed output: {what}"))).into(),
        }
    }
}

fn image(line: &Line, message: &mut Message) -> Result<Image, Breach> {
    let Line { word, rest } = line;
    let bad =
        || Breach::Malformed(format!("\"{word} {}\" is not a width, a height and a depth of 8 or 16", brief(rest)));
    let numbers = rest.split_whitespace().filter(|word| !word.contains('=')).take(3);
    let numbers: Vec<u32> = numbers.map_while(|word| word.parse().ok()).collect();
    let [width, height, depth @ (8 | 16)] = numbers[..] else { return Err(bad()) };
    let size = (u64::from(width) * u64::from(height)).saturating_mul((depth / 2).into());
    if size > REPLY_LIMIT {
        return malformed(format!("it announces an absurd image of {width}x{height} pixels"));
    }
    message.keep(1)?;
    Image::new(width, height, depth as u8, message.bytes(size)?).ok_or_else(bad)
}

fn frame(line: &Line, message: &mut Message) -> Result<Frame, Breach> {
    Ok(Frame { delay: delay(line), form: form(line), ..Frame::new(image(line, message)?) })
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
fn converted(output: &[u8]) -> Result<Answer, String> {
    let mut reader = netpbm::Reader::new(output, REPLY_LIMIT / 8);
    let Frame { image, form, .. } = rgba(&reader.raster()?)?;
    let mut answer = Answer { form, ..Answer::image(image) };
    while reader.has_another() && answer.frames.len() < MOST_CONVERTED_FRAMES {
        answer.frames.push(rgba(&reader.raster()?)?);
    }
    Ok(answer)
}

/// Scales a raster to 8 or 16 bits, keeping what the judge needs to know of its precision.
fn rgba(raster: &Raster) -> Result<Frame, String> {
    let (depth, full) = if raster.max > 255 { (16, 65535) } else { (8, 255) };
    let max = u32::from(raster.max);
    let mut bytes = Vec::new();
    for tuple in raster.samples.chunks(raster.channels) {
        for sample in netpbm::rgba(tuple, raster.max) {
            let scaled = (u32::from(sample) * full + max / 2) / max;
            match depth {
                8 => bytes.push(scaled as u8),
                _ => bytes.extend((scaled as u16).to_be_bytes()),
            }
        }
    }
    let image = Image::new(raster.width, raster.height, depth, bytes).ok_or("the image is too large")?;
    let form = Form {
        lacks_alpha: matches!(raster.channels, 1 | 3),
        max_value: (max != full).then_some(raster.max),
        ..Form::default()
    };
    Ok(Frame { form, ..Frame::new(image) })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::role::Request as _;

    #[test]
    fn only_the_extras_that_are_wanted_are_announced() {
        let request = Request { timing: true, feed: Some(7), ..Request::default() };
        assert_eq!(request.announce(12), b"decode 12 timing=1 feed=7\n");
        assert_eq!(Request { display: true, ..Request::default() }.announce(12), b"decode 12 display=1\n");
    }

    #[test]
    fn a_converters_precision_is_remembered() {
        let answer = converted(b"P2 1 1 3 1").unwrap();
        assert_eq!(answer.image.unwrap().bytes(), [85, 85, 85, 255]);
        assert_eq!((answer.form.lacks_alpha, answer.form.max_value), (true, Some(3)));
    }
}
