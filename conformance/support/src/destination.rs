//! What an output's path leads to, which decides how it can be written without destroying anything.

use std::{
    fs::{self, File, Metadata},
    io,
    path::{Path, PathBuf},
};

/// As many links in a row as Linux follows.
const MOST_LINKS: usize = 40;

pub enum Destination {
    /// A pipe, a device, or a file that was named by an open descriptor. It is added to, and never replaced.
    Stream(Box<dyn io::Write + Send>),
    /// A regular file, or a name that is free. The path is that at the end of any links.
    File { path: PathBuf, existing: Option<Metadata> },
}

impl Destination {
    pub fn open(path: &Path) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Ok(existing) => existing,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Ok(Self::File { path: follow_links(path)?, existing: None });
            }
            Err(error) => return Err(error),
        };
        // Only writing to our own stream itself keeps its position and its append mode.
        if is_standard_output(path) {
            return Ok(Self::Stream(Box::new(io::stdout())));
        }
        if are_same(Identity::of(path), Identity::of_stream(io::stderr())) {
            return Ok(Self::Stream(Box::new(io::stderr())));
        }
        if is_disk(&existing) {
            return Err(io::Error::other("it is a block device"));
        }
        // The system lets root write to anything, so the mode is read here. Linux gives a descriptor's link the mode in
        // which it was opened.
        let path = follow_links(path)?;
        if existing.permissions().readonly() || path.symlink_metadata()?.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        // A rename needs no right to the file that it replaces, so opening the file also tests for that right.
        let file = File::options().append(true).open(&path)?;
        if existing.is_file() && !is_descriptor(&path) {
            Ok(Self::File { path, existing: Some(existing) })
        } else {
            Ok(Self::Stream(Box::new(file)))
        }
    }
}

/// The path at the end of a chain of links, whether or not anything is there. It stops at a descriptor.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MOST_LINKS {
        if !path.is_symlink() || is_descriptor(&path) {
            return Ok(path);
        }
        path = path.with_file_name("").join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its links go round in a loop"))
}

/// Whether the path stands for a file that a process has open, as `/dev/fd/3` and `/proc/self/fd/3` do.
fn is_descriptor(path: &Path) -> bool {
    let Some(Ok(folder)) = path.parent().map(fs::canonicalize) else { return false };
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

pub fn is_standard_output(path: &Path) -> bool {
    are_same(Identity::of(path), Identity::of_stream(io::stdout()))
}

/// Whether writing to one path would change what the other holds, even if there is no file yet.
pub fn lead_to_one_file(first: &Path, second: &Path) -> bool {
    if first.exists() {
        return are_same(Identity::of(first), Identity::of(second));
    }
    let place = |path| {
        let path = follow_links(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    place(first).is_some_and(|first| Some(first) == place(second))
}

pub fn are_same(first: Option<Identity>, second: Option<Identity>) -> bool {
    first.is_some() && first == second
}

#[cfg(unix)]
fn is_disk(metadata: &Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_block_device(&metadata.file_type())
}

#[cfg(windows)]
fn is_disk(_: &Metadata) -> bool {
    false
}

/// Equal for all the names and links of one file. A terminal or another character device has none, since it stores
/// nothing and is often an input and an output at once.
#[derive(PartialEq)]
pub struct Identity {
    #[cfg(unix)]
    device_and_inode: (u64, u64),
    #[cfg(windows)]
    handle: same_file::Handle,
    pub is_regular_file: bool,
}

/// The `same-file` crate would open the path, which blocks on a FIFO.
#[cfg(unix)]
impl Identity {
    pub fn of(path: &Path) -> Option<Self> {
        Self::new(&fs::metadata(path).ok()?)
    }

    pub fn of_stream(stream: impl std::os::fd::AsFd) -> Option<Self> {
        let file = File::from(stream.as_fd().try_clone_to_owned().ok()?);
        Self::new(&file.metadata().ok()?)
    }

    fn new(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::{FileTypeExt, MetadataExt};
        let identity = Self { device_and_inode: (metadata.dev(), metadata.ino()), is_regular_file: metadata.is_file() };
        (!metadata.file_type().is_char_device()).then_some(identity)
    }
}

#[cfg(windows)]
impl Identity {
    pub fn of(path: &Path) -> Option<Self> {
        if path.is_file() { Self::new(File::open(path).ok()?) } else { None }
    }

    pub fn of_stream(stream: impl std::os::windows::io::AsHandle) -> Option<Self> {
        Self::new(stream.as_handle().try_clone_to_owned().ok()?.into())
    }

    fn new(file: File) -> Option<Self> {
        let is_regular_file = file.metadata().ok()?.is_file();
        Some(Self { handle: same_file::Handle::from_file(file).ok()?, is_regular_file })
    }
}
