//! Our own programs against their suites.

use super::Settings;
use crate::{
    Error,
    exchange::RoleName,
    report::Report,
    role::{Role, Task},
    roles,
};
use pngcert_codec::Edition;

/// A strict run of the role's reference program, if it has one.
pub fn run_reference(role: RoleName, edition: Edition) -> Result<Option<Report>, Error> {
    struct StrictRun(Edition);

    impl Task for StrictRun {
        type Output = Result<Option<Report>, Error>;

        fn perform<R: Role>(self) -> Self::Output {
            let settings = Settings { edition: self.0, strict: true, ..Settings::default() };
            R::reference().map(|connect| settings.run(&connect)).transpose()
        }
    }

    roles::perform(role, StrictRun(edition))
}
