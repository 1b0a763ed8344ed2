//! What a file is made of, in one vocabulary for the suite, the random generator and every role.
//!
//! The forge notes each feature as it writes it. A diagnosis then looks for the features that failing cases share.

mod set;
mod vocabulary;

pub use {
    set::Features,
    vocabulary::{Area, Feature},
};
