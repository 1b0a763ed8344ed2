//! A command that writes PNG files, and is run as it is installed.

use super::{peer::COMMAND_TIMEOUT, tools::probe};

pub struct Tool {
    /// The flag that gives its role, such as `--editor`.
    pub flag: &'static str,
    pub command: &'static str,
    /// Its claims, separated by commas.
    pub supports: &'static str,
    /// A command that fails if the tool is missing, and else prints its version after `version_after`.
    pub version_command: &'static [&'static str],
    pub version_after: &'static str,
}

impl Tool {
    /// `None` if it isn't installed.
    pub fn version(&self) -> Option<String> {
        let (program, arguments) = self.version_command.split_first()?;
        let banner = probe(program, arguments)?;
        Some(banner.split_once(self.version_after)?.1.split_whitespace().next()?.trim_end_matches(',').into())
    }

    /// The arguments to add to `pngcert run`.
    pub fn arguments(&self) -> Vec<String> {
        let mut arguments = vec![self.flag, self.command];
        if !self.supports.is_empty() {
            arguments.extend(["--supports", self.supports]);
        }
        arguments.push(COMMAND_TIMEOUT);
        arguments.into_iter().map(String::from).collect()
    }
}
