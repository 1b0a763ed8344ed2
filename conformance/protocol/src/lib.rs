//! What passes between us and a program under test, whatever its role and however it is reached.

mod at_exit;
mod chunk_value;
mod claims;
mod meta;
mod meta_value;
mod outcome;
mod placement;
mod reply_progress;
mod role_name;
mod sanitizer_report;
mod slip;
mod vocabulary;
pub mod wire;

pub use {
    at_exit::{AT_EXIT, AtExit},
    claims::{Claim, Claims},
    meta::Meta,
    outcome::{Exit, Outcome},
    placement::Placement,
    reply_progress::ReplyProgress,
    role_name::RoleName,
    sanitizer_report::SanitizerReport,
    slip::Slip,
    vocabulary::{Key, Kind},
};

/// The most that a reply may hold. The pixels of the largest case take a fraction of it.
pub const REPLY_LIMIT: u64 = 64 << 20;
/// How many warnings of one answer are kept.
pub const MOST_WARNINGS: usize = 1000;
