//! Random cases with known answers. A [`Recipe`] is always a valid file; one of the flaws may then break a named rule.

mod build;
mod case;
mod chance;
mod draw;
mod flaws;
mod recipe;
mod role;
mod shrink;
mod values;

pub use recipe::Recipe;
