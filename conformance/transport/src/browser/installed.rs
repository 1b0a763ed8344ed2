//! Finds the browsers that a name may stand for, and learns what kind each is.

use crate::{
    Program,
    process::{GRACE, Process},
};
use pngcert_support::{
    Error,
    parallel::in_background,
    text::{brief, printable, shell_word},
};
use std::{
    io::{self, Read},
    process::Command,
    time::Duration,
};

const VERSION_TIME: Duration = Duration::from_secs(30);

const CHROMIUM_PROGRAMS: &[&str] = &[
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
];
const FIREFOX_PROGRAMS: &[&str] = &[
    "firefox",
    "firefox-esr",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    r"C:\Program Files\Mozilla Firefox\firefox.exe",
];

/// The programs that `--browser WHICH` may mean, in the order in which to try them. There is at least one.
pub fn candidates(which: &str) -> Result<Vec<&str>, Error> {
    let (programs, debian_package) = match which {
        "chromium" => (CHROMIUM_PROGRAMS, "chromium"),
        "firefox" => (FIREFOX_PROGRAMS, "firefox-esr"),
        _ if exists(which) => return Ok(vec![which]),
        _ => {
            return Err(Error::new(format_args!(
                "there is no program {}: --browser takes chromium, firefox, a path, or manual for any other browser",
                brief(which)
            )));
        }
    };
    let found: Vec<_> = programs.iter().copied().filter(|program| exists(program)).collect();
    if found.is_empty() {
        return Err(Error::new(format_args!(
            "can't find {which}: install it (on Debian, apt-get install {debian_package}), or give its path to --browser"
        )));
    }
    Ok(found)
}

fn exists(program: &str) -> bool {
    Program::new(&shell_word(program)).is_ok_and(|program| program.exists())
}

/// Browsers of one kind take the same settings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BrowserKind {
    Chromium,
    Firefox,
}

impl BrowserKind {
    /// From a browser's version, or the name of its file.
    fn of(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
        if has(&["chrom", "edge", "brave"]) {
            Some(Self::Chromium)
        } else if has(&["firefox", "librewolf"]) {
            Some(Self::Firefox)
        } else {
            None
        }
    }
}

pub struct Installed {
    pub path: String,
    pub kind: BrowserKind,
    /// Its name and number, such as "Chromium 156.0.1". Without it, the page says what the browser is.
    pub version: Option<String>,
}

impl Installed {
    /// On Windows, Chromium doesn't know `--version`, and would open a window in the user's own profile.
    pub fn at(path: &str) -> Result<Self, Error> {
        if cfg!(windows) { Self::by_file_name(path) } else { Self::by_version(path) }
    }

    fn by_file_name(path: &str) -> Result<Self, Error> {
        let file_name = path.rsplit(['/', '\\']).next().unwrap_or(path);
        let kind = BrowserKind::of(file_name).ok_or_else(|| unknown(path, "to go by the name of its file"))?;
        Ok(Self { path: path.into(), kind, version: None })
    }

    fn by_version(path: &str) -> Result<Self, Error> {
        let version = ask_version(path)?;
        let kind =
            BrowserKind::of(&version).ok_or_else(|| unknown(path, &format!("its --version is \"{version}\"")))?;
        Ok(Self { path: path.into(), kind, version: Some(name_and_number(&version)) })
    }

    pub fn name(&self) -> String {
        self.version.clone().unwrap_or_else(|| printable(&self.path))
    }
}

fn unknown(path: &str, reason: &str) -> Error {
    Error::new(format_args!("{} is neither a Chromium nor a Firefox ({reason}): use --browser manual", printable(path)))
}

fn ask_version(program: &str) -> Result<String, Error> {
    let mut command = Command::new(program);
    command.arg("--version");
    let (mut process, _, output) = Process::start(command, program, None)?;
    let printed = in_background(|| io::read_to_string(output.take(4096)));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_browser_is_known_by_its_version() {
        let known = |version| (BrowserKind::of(version), name_and_number(version));
        assert_eq!(
            known("Chromium 156.0.1 built on Debian 12"),
            (Some(BrowserKind::Chromium), "Chromium 156.0.1".into())
        );
        assert_eq!(known("Google Chrome 150.0.2 "), (Some(BrowserKind::Chromium), "Google Chrome 150.0.2".into()));
        assert_eq!(known("Mozilla Firefox 153.9.0esr"), (Some(BrowserKind::Firefox), "Firefox 153.9.0esr".into()));
        assert_eq!(known("Web"), (None, "Web".into()));
    }

    #[test]
    fn a_browser_can_be_known_without_running_it() {
        let kind = |path| Installed::by_file_name(path).ok().map(|browser| browser.kind);
        assert_eq!(kind(r"C:\firefox-tests\Chrome.exe"), Some(BrowserKind::Chromium));
        assert_eq!(kind(r"C:\Edge\firefox.exe"), Some(BrowserKind::Firefox));
        assert_eq!(kind("msedge"), Some(BrowserKind::Chromium));
        assert_eq!(kind(r"C:\chromium\other.exe"), None);
    }
}
