//! The formats in which results are printed. A run's plain text is in the runner, since a `Report` displays as that.

pub mod batch;
pub mod check;
pub mod compare;
pub mod gallery;
pub mod html;
pub mod junit;
pub mod markdown;
pub mod repair;
pub mod xunit;
