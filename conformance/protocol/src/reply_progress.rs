//! Shows how far a reply has got with its raw bytes.
//!
//! An adapter that sends too few goes on to send `ok`, which is taken for more of them. Then both sides wait. The
//! thread that reads is blocked by then, so it leaves what it has seen here for the one that keeps the time.

use pngcert_support::parallel::lock;
use std::{
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};

const ENDS_OF_A_REPLY: [&[u8]; 2] = [b"ok\n", b"ok\r\n"];

#[derive(Clone, Default)]
pub struct ReplyProgress(Arc<Mutex<Option<Payload>>>);

/// The raw bytes that were last announced.
struct Payload {
    announced: u64,
    is_frame: bool,
    /// All that has come since, whatever it was meant to be.
    received: u64,
    last_bytes: [u8; 4],
    last_time: Instant,
}

/// Raw bytes that are still owed.
#[derive(Debug, PartialEq)]
pub struct Shortfall {
    pub got: u64,
    pub announced: u64,
    /// Whether the end of a reply came after them.
    pub is_final: bool,
    pub silence: Duration,
}

impl ReplyProgress {
    pub(super) fn expect(&self, announced: u64, is_frame: bool) {
        *lock(&self.0) =
            Some(Payload { announced, is_frame, received: 0, last_bytes: [0; 4], last_time: Instant::now() });
    }

    pub(super) fn saw(&self, bytes: &[u8]) {
        if let Some(payload) = &mut *lock(&self.0) {
            payload.received += bytes.len() as u64;
            for &byte in &bytes[bytes.len().saturating_sub(4)..] {
                payload.last_bytes.rotate_left(1);
                payload.last_bytes[3] = byte;
            }
            payload.last_time = Instant::now();
        }
    }

    pub(super) fn reset(&self) {
        *lock(&self.0) = None;
    }

    /// Whether the raw bytes that were last announced are those of an animation's frame.
    pub fn is_in_frame(&self) -> bool {
        lock(&self.0).as_ref().is_some_and(|payload| payload.is_frame)
    }

    pub fn shortfall(&self) -> Option<Shortfall> {
        let payload = lock(&self.0);
        let Payload { announced, received, last_bytes, last_time, .. } = payload.as_ref()?;
        let end = ENDS_OF_A_REPLY.into_iter().find(|end| last_bytes.ends_with(end));
        let got = received - end.map_or(0, |end| end.len() as u64);
        let shortfall = Shortfall { got, announced: *announced, is_final: end.is_some(), silence: last_time.elapsed() };
        (got < *announced).then_some(shortfall)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(announced: u64, pieces: &[&[u8]]) -> Option<(u64, bool)> {
        let reply_progress = ReplyProgress::default();
        reply_progress.expect(announced, false);
        pieces.iter().for_each(|piece| reply_progress.saw(piece));
        reply_progress.shortfall().map(|shortfall| (shortfall.got, shortfall.is_final))
    }

    #[test]
    fn the_end_of_a_reply_is_not_counted_among_its_bytes() {
        assert_eq!(after(16, &[b"RGBRGB", b"ok\n"]), Some((6, true)));
        assert_eq!(after(4, &[b"RGBo", b"k\r\n"]), Some((3, true)));
        assert_eq!(after(16, &[b"RGBRGB"]), Some((6, false)));
    }

    #[test]
    fn a_line_after_all_the_bytes_may_end_as_it_likes() {
        assert_eq!(after(4, &[b"RGBA", b"warning all is ok\n"]), None);
    }
}
