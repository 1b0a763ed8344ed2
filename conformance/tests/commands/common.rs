//! Helpers for the tests that run the `pngcert` command.
#![cfg_attr(not(unix), allow(dead_code))]

use pngcert::Edition;
use pngcert_forge::{File, Format, Plan};
use pngcert_suite::decoder::suite::Suite;
use serde_json::Value;
use std::{
    ffi::OsStr,
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    sync::LazyLock,
};

pub const PNGCERT: &str = env!("CARGO_BIN_EXE_pngcert");
pub static SUITE: LazyLock<Suite> = LazyLock::new(|| Suite::new(Edition::Third));

pub fn case(id: &str) -> &'static [u8] {
    &SUITE.case(id).unwrap_or_else(|| panic!("no case {id}")).bytes
}

pub fn base() -> File {
    Plan::noise(Format::RGB8, 7, 5).file()
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}\n{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.out.contains(text), "no {text:?} in:\n{}", self.out);
        self
    }

    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(self.err.contains(text), "no {text:?} in:\n{}", self.err);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn json_lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Ran { code: output.status.code().unwrap_or(-1), out: text(&output.stdout), err: text(&output.stderr) }
}

/// An empty folder to run commands in.
pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// For a test that needs more than Rust. `.ci/run` installs what those need, and sets the variable.
    pub fn with_toolchains() -> Option<Self> {
        if std::env::var_os("PNGCERT_TOOLCHAINS").is_some() {
            return Some(Self::new());
        }
        // Written past the test harness, which would swallow `eprintln!`.
        let _ = writeln!(std::io::stderr(), "skipped: set PNGCERT_TOOLCHAINS=1 after installing what .ci/run does");
        None
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.path(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    /// Runs `pngcert` with these arguments, split as a shell would.
    pub fn run(&self, arguments: &str) -> Ran {
        finish(self.command(PNGCERT).args(shlex::split(arguments).unwrap()), b"")
    }

    /// Whether the process whose id is in this file stays alive for two seconds.
    pub fn is_alive(&self, pid_file: &str) -> bool {
        let pid = self.text(pid_file).trim().to_string();
        let exists = || finish(self.command("sh").args(["-c", &format!("kill -0 {pid}")]), b"").code == 0;
        // In a container nothing may reap an orphan.
        let is_zombie = || fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| stat.contains(") Z"));
        (0..100).all(|_| {
            std::thread::sleep(std::time::Duration::from_millis(20));
            exists() && !is_zombie()
        })
    }

    /// Writes a shell adapter that runs `reply` after reading each file into `file.png`, whose size is `$size`.
    pub fn adapter(&self, name: &str, greeting: &str, reply: &str) -> &Self {
        let read = "dd of=file.png bs=1 count=$size 2>/dev/null";
        self.write(
            name,
            format!("printf 'pngcert 1\\n{greeting}ready\\n'\nwhile read -r _ size _; do\n{read}\n{reply}\ndone\n"),
        )
    }
}
