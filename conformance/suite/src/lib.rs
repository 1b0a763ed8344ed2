//! The kinds of program that can be certified, one folder each.

pub mod decoder;
pub mod editor;
pub mod encoder;
mod equivalence;
pub mod validator;
pub mod writer;

use pngcert_codec::Edition;
use pngcert_core::{
    case::Suite,
    role::{Expectation, Role, Task},
};
use pngcert_protocol::RoleName;

/// Does a task in the role of this name.
pub fn perform<T: Task>(role: RoleName, task: T) -> T::Output {
    match role {
        RoleName::Decoder => task.perform::<decoder::Decoding>(),
        RoleName::Validator => task.perform::<validator::Validating>(),
        RoleName::Encoder => task.perform::<encoder::Encoding>(),
        RoleName::Editor => task.perform::<editor::Editing>(),
    }
}

/// The roles that have cases of their own. No two of their cases have one id.
pub fn owners() -> impl Iterator<Item = RoleName> {
    struct Owner;

    impl Task for Owner {
        type Output = RoleName;

        fn perform<R: Role>(self) -> RoleName {
            R::Expectation::OWNER
        }
    }

    RoleName::ALL.iter().copied().filter(|&role| perform(role, Owner) == role)
}

/// A role's cases, without what it expects of them.
pub fn inputs(role: RoleName, edition: Edition) -> Suite<()> {
    struct Inputs(Edition);

    impl Task for Inputs {
        type Output = Suite<()>;

        fn perform<R: Role>(self) -> Suite<()> {
            R::suite(self.0).inputs()
        }
    }

    perform(role, Inputs(edition))
}
