//! The result of a run in any role, and its five formats.

mod case_result;
#[cfg(feature = "cli")]
pub mod check;
#[allow(missing_docs)]
mod entry;
#[cfg(feature = "cli")]
pub mod html;
#[cfg(feature = "cli")]
pub mod junit;
pub mod markdown;
mod merge;
mod result;
mod summary;
pub mod terminal;
#[cfg(feature = "cli")]
pub mod xunit;

pub use {
    case_result::CaseResult,
    entry::{Entry, UNEXPLAINED},
    result::{Report, Scope},
    summary::Summary,
};
