//! What a page is told apart from its files: how far the run is, and when to load itself anew.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

/// Loads of the page are numbered from 1.
pub type VisitId = u64;

#[derive(Clone, Default)]
pub struct Status(Arc<Counts>);

#[derive(Default)]
struct Counts {
    visits: AtomicU64,
    dismissed: AtomicU64,
    done: AtomicU64,
    total: AtomicU64,
}

impl Status {
    pub fn set_progress(&self, done: u64, total: u64) {
        self.0.done.store(done, Relaxed);
        self.0.total.store(total, Relaxed);
    }

    /// Has the page load itself anew, if it still can.
    pub fn dismiss(&self, visit: VisitId) {
        self.0.dismissed.store(visit, Relaxed);
    }

    pub(super) fn new_visit(&self) -> VisitId {
        self.0.visits.fetch_add(1, Relaxed) + 1
    }

    /// A server-sent event.
    pub(super) fn event(&self, visit: VisitId) -> String {
        let status = serde_json::json!({
            "visit": visit,
            "reload": self.0.dismissed.load(Relaxed) == visit,
            "done": self.0.done.load(Relaxed),
            "total": self.0.total.load(Relaxed),
        });
        format!("data: {status}\n\n")
    }
}
