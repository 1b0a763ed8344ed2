//! A command that is run as it is installed, once for each case.

use super::tools::probe;

/// An optimiser tries many settings on each file, and libpng takes seconds to clear 2 GiB for a chunk that claims as much.
/// Neither is to be called a hang on a busy machine.
const TIMEOUT: &str = "--timeout=60";

pub struct Tool {
    /// The flag that gives its role, such as `--editor`.
    flag: &'static str,
    pub command: &'static str,
    version: Version,
    /// Its claims, separated by commas.
    supports: Option<&'static str>,
    /// The name that its program has in older releases.
    old_name: Option<&'static str>,
}

/// How to ask for a tool's version. The question fails if the tool is missing.
pub enum Version {
    /// Given the first text, the program prints its version after the second.
    Flag(&'static str, &'static str),
    /// That of this Debian package.
    Package(&'static str),
}

impl Tool {
    /// A converter that applies tRNS and writes PAM.
    pub const fn decoder(command: &'static str, version: Version) -> Self {
        Self { flag: "--command", command, version, supports: Some("tRNS"), old_name: None }
    }

    pub const fn encoder(command: &'static str, version: Version) -> Self {
        Self { flag: "--encoder", command, version, supports: None, old_name: None }
    }

    pub const fn editor(command: &'static str, version: Version) -> Self {
        Self { flag: "--editor", command, version, supports: None, old_name: None }
    }

    pub const fn supports(self, claims: &'static str) -> Self {
        Self { supports: Some(claims), ..self }
    }

    pub const fn formerly(self, name: &'static str) -> Self {
        Self { old_name: Some(name), ..self }
    }

    /// The arguments to add to `pngcert run`, for a report under `name`. `None` if it isn't installed.
    pub fn arguments(&self, name: &str) -> Option<Vec<String>> {
        let (program, rest) = self.command.split_once(' ')?;
        let mut programs = [program].into_iter().chain(self.old_name);
        let (program, version) = programs.find_map(|program| Some((program, self.version.of(program)?)))?;
        let (command, name) = (format!("{program} {rest}"), format!("{name} {version}"));
        let mut arguments = vec![self.flag, &command, "--name", &name, TIMEOUT];
        if let Some(claims) = self.supports {
            arguments.extend(["--supports", claims]);
        }
        Some(arguments.into_iter().map(String::from).collect())
    }
}

impl Version {
    fn of(&self, program: &str) -> Option<String> {
        let (banner, after) = match *self {
            Self::Flag(flag, after) => (probe(program, &[flag])?, after),
            Self::Package(name) => (probe("dpkg-query", &["--show", name])?, name),
        };
        Some(banner.split_once(after)?.1.split_whitespace().next()?.trim_end_matches(',').into())
    }
}
