//! What passes between the task and the harness. Editions and rules go as indexes into their `ALL`, and images as
//! their parts, so that the task builds its own values with code that is not mutated.

use crate::promises::Promises;
use anyhow::Result;
use pngcert::{Answer, Frame, Image, Meta, Outcome, Placement};
use pngcert_codec::Rule;
use pngcert_suite::decoder::suite::CheckResult;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_bytes::ByteBuf;
use std::{
    hash::{DefaultHasher, Hasher},
    io::{Read, Write},
};

#[derive(Serialize, Deserialize)]
pub enum Question {
    /// What the reference decoder makes of a file.
    Decode {
        edition: usize,
        file: ByteBuf,
        meta: bool,
        timing: bool,
        subframes: bool,
        display: bool,
        feed: Option<usize>,
    },
    /// What a check finds in a file.
    Check { edition: usize, file: ByteBuf },
    /// Which of these the codec breaks first.
    Keep(Promises),
    /// Which woven functions have run since this was last asked.
    Entered,
    /// The fingerprint of the reply to each of these encoded questions.
    Many(Vec<ByteBuf>),
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Decoded(Decoded),
    Checked(Checked),
    Broke(Option<String>),
    Entered(Vec<usize>),
    Fingerprints(Vec<u64>),
}

pub fn encode(message: &impl Serialize) -> Result<Vec<u8>> {
    Ok(rmp_serde::to_vec_named(message)?)
}

/// Equal for equal messages, in any program from one compiler.
pub fn fingerprint(encoded: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    hasher.write(encoded);
    hasher.finish()
}

/// A length, and then that much MessagePack.
pub fn send(to: &mut impl Write, message: &impl Serialize) -> Result<()> {
    let body = encode(message)?;
    to.write_all(&[&body.len().to_le_bytes(), &body[..]].concat())?;
    Ok(to.flush()?)
}

pub fn receive<T: DeserializeOwned>(from: &mut impl Read) -> Result<T> {
    let mut length = [0; size_of::<usize>()];
    from.read_exact(&mut length)?;
    let mut body = vec![0; usize::from_le_bytes(length)];
    from.read_exact(&mut body)?;
    Ok(rmp_serde::from_slice(&body)?)
}

/// The parts of an [`Image`], which a mutant may have made unsound.
#[derive(Serialize, Deserialize)]
pub struct Pixels {
    width: u32,
    height: u32,
    depth: u8,
    rgba: ByteBuf,
}

impl Pixels {
    fn of(image: &Image) -> Self {
        Self { width: image.width(), height: image.height(), depth: image.depth(), rgba: ByteBuf::from(image.bytes()) }
    }

    fn into_image(self) -> Option<Image> {
        Image::new(self.width, self.height, self.depth, self.rgba.into_vec())
    }
}

#[derive(Serialize, Deserialize)]
enum Ending {
    Ok,
    Error(String),
    Limit(String),
}

/// The parts of an [`Answer`].
#[derive(Serialize, Deserialize)]
pub struct Decoded {
    ending: Ending,
    image: Option<Pixels>,
    frames: Vec<(Pixels, Option<Placement>, Option<[u32; 2]>)>,
    plays: Option<u32>,
    meta: Vec<Meta>,
    warnings: Vec<String>,
}

impl Decoded {
    pub fn of(answer: Answer) -> Self {
        let frames = answer.frames.iter().map(|frame| (Pixels::of(&frame.image), frame.placement, frame.delay));
        Self {
            ending: match answer.outcome {
                Outcome::Error(reason) => Ending::Error(reason),
                Outcome::Limit(reason) => Ending::Limit(reason),
                _ => Ending::Ok,
            },
            image: answer.image.as_ref().map(Pixels::of),
            frames: frames.collect(),
            plays: answer.plays,
            meta: answer.meta,
            warnings: answer.warnings,
        }
    }

    /// `None` if the bytes of an image don't fit its size.
    pub fn into_answer(self) -> Option<Answer> {
        let mut answer = match self.ending {
            Ending::Ok => Answer::from(Outcome::Ok),
            Ending::Error(reason) => Answer::error(reason),
            Ending::Limit(reason) => Answer::limit(reason),
        };
        if let Some(pixels) = self.image {
            answer.image = Some(pixels.into_image()?);
        }
        for (pixels, placement, delay) in self.frames {
            let mut frame = Frame::new(pixels.into_image()?);
            frame.placement = placement;
            frame.delay = delay;
            answer.frames.push(frame);
        }
        answer.plays = self.plays;
        answer.meta = self.meta;
        answer.warnings = self.warnings;
        Some(answer)
    }
}

/// The parts of a [`CheckResult`].
#[derive(Serialize, Deserialize)]
pub struct Checked {
    pub valid: Option<bool>,
    /// Each finding's rule and message.
    pub findings: Vec<(usize, String)>,
    pub limit: Option<String>,
}

impl Checked {
    pub fn of(CheckResult { valid, findings, limit }: CheckResult) -> Self {
        Self { valid, limit, findings: findings.into_iter().map(|(rule, message)| (rule as usize, message)).collect() }
    }

    pub fn into_reading(self) -> CheckResult {
        let findings = self.findings.into_iter().map(|(rule, message)| (Rule::ALL[rule], message)).collect();
        CheckResult { valid: self.valid, findings, limit: self.limit }
    }
}
