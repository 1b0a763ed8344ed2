//! The kinds of program that can be certified, one folder each.

pub mod decoder;
pub mod validator;

use crate::{
    case::Suite,
    exchange::RoleName,
    role::{Role, Task},
};
use pngcert_codec::Edition;

/// Does a task in the role of this name.
pub fn perform<T: Task>(role: RoleName, task: T) -> T::Output {
    match role {
        RoleName::Decoder => task.perform::<decoder::Decoding>(),
        RoleName::Validator => task.perform::<validator::Validating>(),
    }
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
