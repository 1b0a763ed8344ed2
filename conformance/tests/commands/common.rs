//! Helpers for the tests that run the `pngcert` command.
#![cfg_attr(not(unix), allow(dead_code))]

use pngcert_codec::{Edition, Image, Reader};
use pngcert_forge::{File, Format, Plan};
use pngcert_suite::decoder::suite::Suite;
use serde_json::Value;
use std::{
    ffi::OsStr,
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    sync::LazyLock,
    thread::sleep,
    time::Duration,
};

pub const PNGCERT: &str = env!("CARGO_BIN_EXE_pngcert");
pub const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");
pub const FORMATS: [&str; 5] = ["text", "json", "junit", "markdown", "html"];
/// Three files that any program may refuse. The second is the only one of its size.
pub const THREE_CASES: &str =
    "--jobs 1 --filter signature/byte-0 --filter signature/absent --filter signature/cut-to-7";
pub static SUITE: LazyLock<Suite> = LazyLock::new(|| Suite::new(Edition::Third));

pub fn case(id: &str) -> &'static [u8] {
    &SUITE.case(id).unwrap_or_else(|| panic!("no case {id}")).bytes
}

pub fn base() -> File {
    Plan::noise(Format::RGB8, 7, 5).file()
}

pub fn decoded(file: &[u8]) -> Image {
    Reader::new(Edition::Third).decode(file).unwrap().image.unwrap()
}

/// One field of each object in a JSON array.
pub fn column(array: &Value, field: &str) -> Vec<Value> {
    array.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

/// Runs `check` on this file, as a.png in a folder of its own.
pub fn check(file: impl AsRef<[u8]>, flags: &str) -> Ran {
    Desk::new().write("a.png", file).run(&format!("check a.png {flags}"))
}

/// Runs an adapter that claims nothing, in a folder of its own. See [`Desk::adapter`] for `reply`.
pub fn run_replying(reply: &str, flags: &str) -> Ran {
    Desk::new().adapter("a.sh", "", reply).run(&format!("run --adapter 'sh a.sh' {flags}"))
}

/// An adapter's test of whether it was given this case, which has to be the only one of its size.
pub fn is_case(id: &str) -> String {
    format!("[ $size = {} ]", case(id).len())
}

pub fn until(condition: impl Fn() -> bool) {
    for _ in 0..6000 {
        if condition() {
            return;
        }
        sleep(Duration::from_millis(20));
    }
    panic!("it never came about");
}

pub fn send(signal: &str, child: &Child) {
    Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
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

    /// `pngcert` with these arguments, split as a shell would.
    pub fn pngcert(&self, arguments: &str) -> Command {
        let mut command = self.command(PNGCERT);
        command.args(shlex::split(arguments).unwrap());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.pipe(b"", arguments)
    }

    pub fn pipe(&self, input: &[u8], arguments: &str) -> Ran {
        finish(&mut self.pngcert(arguments), input)
    }

    /// Runs a script in which `$0` is pngcert.
    pub fn shell(&self, script: &str) -> Ran {
        finish(self.command("sh").args(["-c", script, PNGCERT]), b"")
    }

    /// Whether the process whose id is in this file stays alive for two seconds.
    pub fn is_alive(&self, pid_file: &str) -> bool {
        let pid = self.text(pid_file).trim().to_string();
        let exists = || self.shell(&format!("kill -0 {pid}")).code == 0;
        // In a container nothing may reap an orphan.
        let is_zombie = || fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| stat.contains(") Z"));
        (0..100).all(|_| {
            sleep(Duration::from_millis(20));
            exists() && !is_zombie()
        })
    }

    /// Writes a shell adapter that runs `reply` after reading each file into `file.png`, whose size is `$size`.
    /// The rest of the request is in `$extras`.
    pub fn adapter(&self, name: &str, greeting: &str, reply: &str) -> &Self {
        let read = "dd of=file.png bs=1 count=$size 2>/dev/null";
        self.write(
            name,
            format!(
                "printf 'pngcert 1\\n{greeting}ready\\n'\nwhile read -r _ size extras; do\n{read}\n{reply}\ndone\n"
            ),
        )
    }
}
