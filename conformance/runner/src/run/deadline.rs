//! The end of the time that the user gave.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

/// A case that has begun is always seen to its end, since a hang would otherwise go unreported. So the time is kept
/// by not beginning one. Clones share what is known of the program.
#[derive(Clone, Default)]
pub struct Deadline {
    end: Option<Instant>,
    timeout: Duration,
    has_hung: Arc<AtomicBool>,
}

impl Deadline {
    /// `time` from now, for a program that is given `timeout` for each case.
    pub fn after(time: Option<Duration>, timeout: Duration) -> Self {
        Self { end: time.map(|time| Instant::now() + time), timeout, has_hung: Arc::default() }
    }

    pub fn note_hang(&self) {
        self.has_hung.store(true, Relaxed);
    }

    /// Whether another case may begin. Once the program has hung, there has to be room for it to hang again.
    pub fn has_room(&self) -> bool {
        self.has_room_at(Instant::now())
    }

    fn has_room_at(&self, now: Instant) -> bool {
        let needed = if self.has_hung.load(Relaxed) { self.timeout } else { Duration::ZERO };
        self.end.is_none_or(|end| now + needed < end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_that_has_hung_begins_no_case_within_a_timeout_of_the_end() {
        let deadline = Deadline::after(Some(Duration::from_secs(30)), Duration::from_secs(10));
        let has_room = |left| deadline.has_room_at(deadline.end.unwrap() - Duration::from_secs(left));
        assert_eq!([11, 9, 0].map(has_room), [true, true, false]);
        deadline.clone().note_hang();
        assert_eq!([11, 9, 0].map(has_room), [true, false, false]);
    }
}
