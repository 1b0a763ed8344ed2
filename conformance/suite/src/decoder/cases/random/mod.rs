//! Random cases with known answers. A [`Recipe`] is always a valid file; one of the flaws may then break a named rule.

mod build;
mod case;
mod draw;
mod flaws;
mod recipe;
mod shrink;
mod values;

pub use recipe::Recipe;
use recipe::{FrameRecipe, Texture};
