//! The hint to `repair`. It is true by construction: an invalid file is repaired in memory before the hint is given.

use crate::input;
use pngcert_codec::{Choice, RepairOptions, Unrepairable, repair_with};
use pngcert_report::{check::Checked, repair::Hint};
use pngcert_support::parallel::lock;
use std::{
    io::{self, Read},
    path::Path,
    sync::Mutex,
};

/// A repair holds about six copies of its file, and `check` has to get by with 64 MiB.
const LARGEST_FILE: usize = 4 << 20;
/// For the same reason, what it may hold besides: the list of chunks, or an inflated text.
const MOST_HELD: u64 = 16 << 20;

/// Those bounds are for all threads together.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// The start of standard input, which can't be read again.
static STANDARD_INPUT: Mutex<Vec<u8>> = Mutex::new(Vec::new());

struct Recording<R>(R);

impl<R: Read> Read for Recording<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        let mut recorded = lock(&STANDARD_INPUT);
        if recorded.len() <= LARGEST_FILE {
            recorded.extend_from_slice(&buffer[..length]);
        }
        Ok(length)
    }
}

/// Opens a file to be checked, so that [`find`] can read it again.
pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    let file = input::open(path)?;
    Ok(if input::is_dash(path) { Box::new(Recording(file)) } else { file })
}

/// What `repair` would make of the file, if that is worth saying.
pub fn find(checked: &Checked, mut options: RepairOptions) -> Option<Hint> {
    let is_invalid = checked.valid == Some(false) && checked.fails() && checked.problem.is_none();
    // `repair` doesn't look inside other files.
    if !is_invalid || checked.source.embedded.is_some() {
        return None;
    }
    let _turn = lock(&ONE_AT_A_TIME);
    let bytes = read_again(&checked.source.path)?;
    let untried = checked.image_info.header.map(|_| Hint::Untried);
    if bytes.len() > LARGEST_FILE {
        return untried;
    }
    options.limits.decoded = options.limits.decoded.min(MOST_HELD);
    options.limits.buffer = options.limits.buffer.min(MOST_HELD);
    match choices_needed(&bytes, options) {
        Ok(choices) => Some(Hint::Mends { edition: options.edition, choices }),
        Err(Unrepairable::Limit(_)) => untried,
        Err(_) => None,
    }
}

/// The file, or more of it than [`LARGEST_FILE`]. `None` if it is a pipe or a device with a name.
fn read_again(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    if input::is_dash(path) {
        bytes = std::mem::take(&mut lock(&STANDARD_INPUT));
    } else if !path.is_file() {
        return None;
    }
    let room = (LARGEST_FILE + 1).saturating_sub(bytes.len());
    input::open(path).ok()?.take(room as u64).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}

/// The choices with which the repair succeeds. A choice that was made is not asked for again, so this ends.
fn choices_needed(bytes: &[u8], options: RepairOptions) -> Result<Vec<Choice>, Unrepairable> {
    match repair_with(bytes, options) {
        Ok(_) => Ok(Vec::new()),
        Err(Unrepairable::Undecided { reason, choices }) => {
            for choice in choices {
                if let Ok(further) = choices_needed(bytes, options.with(choice)) {
                    return Ok([vec![choice], further].concat());
                }
            }
            Err(Unrepairable::Fault(reason))
        }
        Err(reason) => Err(reason),
    }
}
