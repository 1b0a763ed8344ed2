//! The result of a run in any role, and its five formats.

mod case_result;
#[cfg(feature = "cli")]
pub mod check;
#[cfg(feature = "cli")]
pub mod compare;
#[allow(missing_docs)]
mod entry;
mod fault;
#[cfg(feature = "cli")]
pub mod gallery;
#[cfg(feature = "cli")]
pub mod html;
#[cfg(feature = "cli")]
pub mod junit;
pub mod markdown;
mod merge;
mod outline;
#[cfg(feature = "cli")]
pub mod repair;
mod result;
mod summary;
pub mod terminal;
#[allow(missing_docs)]
mod topic;
#[cfg(feature = "cli")]
pub mod xunit;

pub use {
    case_result::CaseResult,
    entry::{Entry, UNEXPLAINED},
    fault::{Fault, Makings},
    result::{Report, Scope},
    summary::Summary,
    topic::Topic,
};
