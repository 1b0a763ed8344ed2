//! Finds a browser, and starts it headless, with a new profile and no way out of the machine.

use crate::{
    Error,
    support::{
        cleanup,
        text::{brief, printable, shell_word},
    },
    testee::{
        Program,
        process::{GRACE, Process},
    },
};
use std::{
    fs,
    io::{self, Read},
    path::Path,
    process::Command,
    sync::mpsc,
    thread,
    time::Duration,
};
use tempfile::TempDir;

const VERSION_TIME: Duration = Duration::from_secs(30);

const CHROMIUM: Known = Known {
    programs: &[
        "chromium",
        "chromium-browser",
        "google-chrome",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ],
    package: "chromium",
};
const FIREFOX: Known = Known {
    programs: &["firefox", "firefox-esr", "/Applications/Firefox.app/Contents/MacOS/firefox"],
    package: "firefox-esr",
};

/// A browser that can be asked for by name.
struct Known {
    programs: &'static [&'static str],
    /// Debian's.
    package: &'static str,
}

impl Known {
    fn find(&self, name: &str) -> Result<&'static str, Error> {
        self.programs.iter().copied().find(|program| exists(program)).ok_or_else(|| {
            Error::new(format_args!(
                "can't find {name}: install it (on Debian, apt-get install {}), or give its path to --browser",
                self.package
            ))
        })
    }
}

/// Browsers of one family take the same settings.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Family {
    Chromium,
    Firefox,
}

impl Family {
    fn of(version: &str) -> Option<Self> {
        let has = |names: &[&str]| names.iter().any(|name| version.contains(name));
        if has(&["Chrom", "Edge", "Brave"]) {
            Some(Self::Chromium)
        } else if has(&["Firefox", "LibreWolf"]) {
            Some(Self::Firefox)
        } else {
            None
        }
    }
}

pub struct Installed {
    path: String,
    family: Family,
    name: String,
}

impl Installed {
    pub fn find(which: &str) -> Result<Self, Error> {
        let path = match which {
            "chromium" => CHROMIUM.find(which)?,
            "firefox" => FIREFOX.find(which)?,
            _ if exists(which) => which,
            _ => {
                return Err(Error::new(format_args!(
                    "there is no program {}: --browser takes chromium, firefox, a path, or manual for any other browser",
                    brief(which)
                )));
            }
        };
        let version = version(path)?;
        let Some(family) = Family::of(&version) else {
            return Err(Error::new(format_args!(
                "{} is neither a Chromium nor a Firefox (its --version is \"{version}\"): use --browser manual",
                printable(path)
            )));
        };
        Ok(Self { path: path.into(), family, name: name_and_number(&version) })
    }

    pub fn name(&self) -> String {
        self.name.clone()
    }

    /// Opens `address`, which is served on `port`.
    pub fn start(&self, port: u16, address: &str) -> Result<Running, Error> {
        let profile = Profile::new()?;
        let folder = profile.folder.path();
        let mut command = Command::new(&self.path);
        // Crash reports, caches and sockets are kept outside a profile, in these.
        for variable in ["HOME", "TMPDIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"] {
            command.env(variable, folder);
        }
        match self.family {
            Family::Chromium => set_up_chromium(&mut command, folder),
            Family::Firefox => set_up_firefox(&mut command, folder, port)?,
        }
        command.arg(address);
        let (process, _, mut output) = Process::start(command, &self.path, None)?;
        thread::spawn(move || io::copy(&mut output, &mut io::sink()));
        Ok(Running { process, _profile: profile })
    }
}

fn set_up_chromium(command: &mut Command, profile: &Path) {
    command.args(include_str!("settings/chromium.txt").lines().filter(|line| line.starts_with("--")));
    command.arg(format!("--user-data-dir={}", profile.display()));
    // It refuses to start as root with its sandbox on.
    #[cfg(unix)]
    if rustix::process::geteuid().is_root() {
        command.arg("--no-sandbox");
    }
}

fn set_up_firefox(command: &mut Command, profile: &Path, port: u16) -> Result<(), Error> {
    let mut preferences = include_str!("settings/firefox.js").to_owned();
    for scheme in ["http", "ssl"] {
        preferences += &format!("user_pref(\"network.proxy.{scheme}_port\", {port});\n");
    }
    let path = profile.join("user.js");
    fs::write(&path, preferences).map_err(Error::io("write", &path))?;
    command.args(["--headless", "--no-remote", "--profile"]).arg(profile);
    command.env("MOZ_CRASHREPORTER_DISABLE", "1").env("MOZ_REMOTE_SETTINGS_DEVTOOLS", "1");
    Ok(())
}

fn exists(program: &str) -> bool {
    Program::new(&shell_word(program)).is_ok_and(|program| program.exists())
}

fn version(program: &str) -> Result<String, Error> {
    let mut command = Command::new(program);
    command.arg("--version");
    let (mut process, _, output) = Process::start(command, program, None)?;
    let (send, printed) = mpsc::channel();
    thread::spawn(move || send.send(io::read_to_string(output.take(4096))));
    match process.wait(VERSION_TIME, |_| true) {
        Some(status) if status.success() => {
            process.kill();
            Ok(brief(&printed.recv_timeout(GRACE).ok().and_then(Result::ok).unwrap_or_default()))
        }
        _ => {
            let error = Error::new(format_args!("{} --version failed", printable(program)));
            Err(error.quoting(process.last_words().whole()))
        }
    }
}

/// A packager may add words after the number.
fn name_and_number(version: &str) -> String {
    let words: Vec<_> = version.split_whitespace().filter(|&word| word != "Mozilla").collect();
    let number = words.iter().position(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    words[..number.map_or(words.len(), |index| index + 1)].join(" ")
}

/// Dropping it kills the browser, and then removes its profile.
pub struct Running {
    process: Process,
    _profile: Profile,
}

impl Running {
    pub fn is_running(&mut self) -> bool {
        self.process.status().is_none()
    }

    /// Adds the browser's standard error.
    pub fn explain(mut self, error: Error) -> Error {
        error.quoting(self.process.last_words().whole())
    }
}

struct Profile {
    folder: TempDir,
    _guard: Option<cleanup::Guard>,
}

impl Profile {
    fn new() -> Result<Self, Error> {
        let folder = tempfile::Builder::new().prefix("pngcert-").tempdir();
        let folder = folder.map_err(Error::io("make a folder in", &std::env::temp_dir()))?;
        Ok(Self { _guard: cleanup::remove_on_interrupt(folder.path()), folder })
    }
}

impl Drop for Profile {
    /// The browser's children may still write as they die. `TempDir` then has the last try.
    fn drop(&mut self) {
        if fs::remove_dir_all(self.folder.path()).is_err() {
            thread::sleep(GRACE);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_browser_is_known_by_its_version() {
        let known = |version| (Family::of(version), name_and_number(version));
        assert_eq!(known("Chromium 156.0.1 built on Debian 12"), (Some(Family::Chromium), "Chromium 156.0.1".into()));
        assert_eq!(known("Google Chrome 150.0.2 "), (Some(Family::Chromium), "Google Chrome 150.0.2".into()));
        assert_eq!(known("Mozilla Firefox 153.9.0esr"), (Some(Family::Firefox), "Firefox 153.9.0esr".into()));
        assert_eq!(known("Web"), (None, "Web".into()));
    }
}
