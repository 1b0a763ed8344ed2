//! What the suite and the runner share: a case, a verdict, and the traits that a kind of program implements.
//!
//! Nothing here knows a particular role, so neither does any crate that is written against this one alone.

pub mod case;
pub mod role;
pub mod verdict;
