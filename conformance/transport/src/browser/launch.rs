//! Starts a browser headless, with a new profile and no way out of the machine.

use super::installed::{BrowserKind, Installed};
use crate::{folder::Folder, process::Process};
use pngcert_support::Error;
use std::{fs, io, path::Path, process::Command, thread};

/// Chromium makes a socket at such a path in its temporary folder.
const SOCKET: &str = ".org.chromium.Chromium.XXXXXX/SingletonSocket";
/// `sun_path` has 104 bytes on macOS and 108 on Linux, of which one is the closing zero.
const LONGEST_SOCKET_PATH: usize = 103;

impl Installed {
    /// Opens `address`, which is served on `port`.
    pub fn start(&self, port: u16, address: &str) -> Result<Running, Error> {
        let profile_folder = Folder::new_in(&std::env::temp_dir())?;
        let profile = profile_folder.path();
        let mut command = Command::new(&self.path);
        // Crash reports, caches and sockets are kept outside a profile, in these.
        for variable in ["HOME", "TMPDIR", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"] {
            command.env(variable, profile);
        }
        let mut short_folder = None;
        match self.kind {
            BrowserKind::Chromium => {
                set_up_chromium(&mut command, profile);
                if cfg!(unix) && profile.join(SOCKET).as_os_str().len() > LONGEST_SOCKET_PATH {
                    command.env("TMPDIR", short_folder.insert(Folder::new_in(Path::new("/tmp"))?).path());
                }
            }
            BrowserKind::Firefox => set_up_firefox(&mut command, profile, port)?,
        }
        command.arg(address);
        let (process, _, mut output) = Process::start(command, &self.path, None)?;
        thread::spawn(move || io::copy(&mut output, &mut io::sink()));
        Ok(Running { process, _profile: profile_folder, _short_folder: short_folder })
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

/// Dropping it kills the browser, and then removes its folders.
pub struct Running {
    process: Process,
    _profile: Folder,
    _short_folder: Option<Folder>,
}

impl Running {
    pub fn is_running(&mut self) -> bool {
        self.process.status().is_none()
    }

    /// An error that quotes the browser's standard error.
    pub fn explain(mut self, message: String) -> Error {
        Error::new(message).quoting(self.process.last_words().whole())
    }
}
