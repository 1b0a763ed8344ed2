//! A decoder's answer, put together call by call.

use crate::pointers;
use pngcert::{Answer, Frame, Image, Meta, Outcome, Placement, Request};
use std::ffi::{c_char, c_int};

/// No case has an image near this size, so a larger one is wrong whatever it holds, and is not worth a copy.
const LARGEST_IMAGE: u128 = 1 << 30;

/// `pngcert_answer`.
pub struct Reply {
    request: Request,
    answer: Answer,
    /// The first call that made no sense. Like an adapter's malformed reply, it fails the case.
    misuse: Option<String>,
}

impl Reply {
    pub fn to(request: Request) -> Self {
        Self { request, answer: Outcome::Ok.into(), misuse: None }
    }

    pub fn into_answer(self) -> Answer {
        self.misuse.map_or(self.answer, |what| Outcome::Crash(format!("malformed answer: {what}")).into())
    }

    /// # Safety
    ///
    /// `rgba` is null, or holds an image of this size and depth.
    unsafe fn read_image(&mut self, width: u32, height: u32, depth: c_int, rgba: *const u8) -> Option<Frame> {
        // A decoder that accepts a bad header passes its size on, and that is no misuse.
        if [width, height].iter().any(|&side| side == 0 || i32::try_from(side).is_err()) {
            return Some(Frame::bad(format!("{width}x{height} pixels")));
        }
        let image = u8::try_from(depth).ok().filter(|depth| matches!(depth, 8 | 16)).and_then(|depth| {
            let size = u128::from(width) * u128::from(height) * u128::from(depth / 2);
            let size = usize::try_from(size).ok().filter(|_| size <= LARGEST_IMAGE)?;
            // SAFETY: the caller's promise.
            Image::new(width, height, depth, unsafe { pointers::bytes(rgba, size) }.to_vec())
        });
        if image.is_none() {
            let pixels = if rgba.is_null() { ", with no pixels" } else { "" };
            self.misuse.get_or_insert(format!("an image of {width}x{height} at depth {depth}{pixels}"));
        }
        image.map(Frame::new)
    }

    fn change_last_frame(&mut self, what: &str, change: impl FnOnce(&mut Frame)) {
        match self.answer.frames.last_mut() {
            Some(frame) => change(frame),
            None => self.misuse = self.misuse.take().or(Some(format!("{what} before any frame"))),
        }
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pngcert_answer_image(
    reply: &mut Reply,
    width: u32,
    height: u32,
    depth: c_int,
    rgba: *const u8,
) {
    // SAFETY: the header asks for the whole image.
    if let Some(picture) = unsafe { reply.read_image(width, height, depth, rgba) } {
        reply.answer.set_static_image(picture);
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pngcert_answer_frame(
    reply: &mut Reply,
    width: u32,
    height: u32,
    depth: c_int,
    rgba: *const u8,
) {
    // SAFETY: the header asks for the whole image.
    let frame = unsafe { reply.read_image(width, height, depth, rgba) };
    reply.answer.frames.extend(frame);
}

#[unsafe(no_mangle)]
pub extern "C" fn pngcert_answer_placement(reply: &mut Reply, x: u32, y: u32, dispose: u8, blend: u8) {
    reply.change_last_frame("a placement", |frame| frame.placement = Some(Placement::new(x, y, dispose, blend)));
}

#[unsafe(no_mangle)]
pub extern "C" fn pngcert_answer_delay(reply: &mut Reply, numerator: u32, denominator: u32) {
    reply.change_last_frame("a delay", |frame| frame.delay = Some([numerator, denominator]));
}

#[unsafe(no_mangle)]
pub extern "C" fn pngcert_answer_plays(reply: &mut Reply, plays: u32) {
    reply.answer.plays = Some(plays);
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pngcert_answer_meta(reply: &mut Reply, line: *const c_char, bytes: *const u8, size: usize) {
    // SAFETY: the header asks for a string, and for `size` bytes or null.
    let (line, content) = unsafe { (pointers::text(line), pointers::bytes(bytes, size)) };
    let mut words = line.split_whitespace();
    let mut meta = Meta::new(words.next().unwrap_or_default());
    for word in words {
        let Some((key, value)) = word.split_once('=') else {
            reply.misuse.get_or_insert(format!("{word:?} in a meta line is not key=value"));
            return;
        };
        meta = meta.value(key, value);
    }
    reply.answer.meta.push(if bytes.is_null() { meta } else { meta.bytes(content) });
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pngcert_answer_error(reply: &mut Reply, text: *const c_char) {
    // SAFETY: the header asks for a string or null.
    reply.answer.outcome = Outcome::Error(unsafe { pointers::text(text) });
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pngcert_answer_limit(reply: &mut Reply, text: *const c_char) {
    // SAFETY: the header asks for a string or null.
    reply.answer.outcome = Outcome::Limit(unsafe { pointers::text(text) });
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pngcert_answer_warning(reply: &mut Reply, text: *const c_char) {
    // SAFETY: the header asks for a string or null.
    reply.answer.warnings.push(unsafe { pointers::text(text) });
}

#[unsafe(no_mangle)]
pub extern "C" fn pngcert_answer_feed(reply: &Reply) -> usize {
    reply.request.feed.unwrap_or(0)
}
