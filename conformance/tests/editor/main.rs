//! Editors as commands, and `compare`.

#[cfg(all(unix, feature = "cli"))]
mod commands;
#[cfg(feature = "cli")]
#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "cli")]
mod compare;
