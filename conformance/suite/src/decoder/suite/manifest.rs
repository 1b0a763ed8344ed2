//! The table that lets a project test against the files without us.

use super::{Case, Duty, Suite, canvas};
use pngcert_support::{
    Error, files,
    text::{self, digest},
};
use std::{collections::BTreeMap, path::Path};

pub const NAME: &str = "manifest.tsv";
pub const GUIDE_NAME: &str = "manifest.md";
const HEADER: &str = "# pngcert manifest 1";

/// Where `file_sha256` stands.
const DIGEST_COLUMN: usize = 8;

/// Each column, with what it holds. Later versions add columns only at the end.
const COLUMNS: [(&str, &str); 15] = [
    ("file", "The path from this folder. Without `.png` it is the case's id."),
    ("rule", "The rule that the case is about; `pngcert explain ID` gives its clause."),
    ("valid", "`yes` if the file conforms, else `no`."),
    ("findings", "The rules that a validator should name, separated by commas."),
    ("owes", "What a decoder owes; see below."),
    ("trns", "`yes` if alpha comes from tRNS. A decoder that ignores that chunk gets other digests, and conforms."),
    ("large", "`yes` if a decoder may plead a limit of its own."),
    ("bytes", "The file's size."),
    ("file_sha256", "The file's digest."),
    ("width", "Of the expected image. This and the next columns are `-` where no pixels are owed."),
    ("height", "Of the expected image."),
    ("depth", "16 for a 16-bit file, else 8."),
    (
        "rgba_sha256",
        "The digest of the static image: RGBA, row by row, 16-bit samples big-endian, low depths scaled up, colour kept under alpha 0, no gamma, sBIT or bKGD.",
    ),
    ("rgba8_sha256", "For a 16-bit file, the same with the high bytes alone."),
    (
        "frames_sha256",
        "The digests of the composed frames before any fault, separated by commas, with every clear pixel as four zeros. `~` stands for a frame with partial blending, which has no exact result.",
    ),
];

fn frame_digests(case: &Case) -> Vec<String> {
    let mut digests = Vec::new();
    canvas::play(&case.expectation.image, &case.expectation.frames, false, |shown, pixels| {
        // The colour of a clear pixel is open, so it is left out of the digest.
        let mut bytes = shown.bytes().to_vec();
        for (stored, pixel) in bytes.chunks_mut(usize::from(shown.depth() / 2)).zip(shown.pixels()) {
            if pixel[3] == 0 {
                stored.fill(0);
            }
        }
        let is_exact = pixels.iter().all(|pixel| pixel.blend.is_none());
        digests.push(if is_exact { digest(&bytes) } else { "~".into() });
        true
    });
    digests
}

fn row(case: &Case) -> [String; 15] {
    let yes = |is: bool| if is { "yes" } else { "no" }.to_string();
    let list = |items: Vec<String>| if items.is_empty() { "-".into() } else { items.join(",") };
    let image = &case.expectation.image;
    let has_pixels = case.expectation.duty.has_pixels();
    let owed = |value: String| if has_pixels { value } else { "-".into() };
    let frames = if has_pixels { frame_digests(case) } else { Vec::new() };
    let high_bytes = || digest(&image.bytes().iter().copied().step_by(2).collect::<Vec<_>>());
    [
        format!("{}.png", case.id),
        case.rule.to_string(),
        yes(case.is_valid()),
        list(case.findings.iter().map(ToString::to_string).collect()),
        case.expectation.duty.name(),
        yes(case.expectation.has_trns),
        yes(case.is_large),
        case.bytes.len().to_string(),
        digest(&case.bytes),
        owed(image.width().to_string()),
        owed(image.height().to_string()),
        owed(image.depth().to_string()),
        owed(digest(image.bytes())),
        owed(if image.depth() == 16 { high_bytes() } else { "-".into() }),
        list(frames),
    ]
}

pub fn render(suite: &Suite) -> String {
    let head = format!("{HEADER}\n# edition {}\n{}\n", suite.edition, COLUMNS.map(|(name, _)| name).join("\t"));
    suite.cases.iter().fold(head, |text, case| text + &row(case).join("\t") + "\n")
}

/// The page that goes beside the manifest.
pub fn guide() -> String {
    let columns: String = COLUMNS.iter().map(|(name, meaning)| format!("| `{name}` | {meaning} |\n")).collect();
    let duties = Duty::ALL
        .map(|duty| format!("| `{}` | {} | {} |\n", duty.name(), duty.describe().0, duty.describe().1))
        .concat();
    format!(
        "{HEADER}\n\n`pngcert generate` wrote `{NAME}` and the files that it lists. They are in the public domain (CC0 1.0).\n\n\
         The manifest is ASCII with one case a line and tabs between the columns. Lines that start with `#` are comments,\n\
         and the first other line names the columns. Later versions add columns only at the end.\n\n\
         | Column | Meaning |\n|---|---|\n{columns}\n## What a decoder owes\n\n\
         No file may crash or hang a decoder. Beyond that, \"fail\" is a broken \"shall\" and \"advisory\" a broken \"should\".\n\
         The least that a test should do is compare `rgba_sha256` where `owes` is `decode`, and expect an error where it is\n\
         `refuse`, and an error or a warning where it is `report`. The duties on animation bind only a decoder that plays it.\n\
         Later versions may add duties: treat one that you don't know as `nothing`. A case keeps its id, but its bytes or its\n\
         duty may be corrected, so take the files and the manifest together.\n\n\
         | `owes` | The decoder gives | Otherwise |\n|---|---|---|\n{duties}"
    )
}

/// Reads a file of ours from an earlier run. One that we didn't write is an error, so that it isn't overwritten.
pub fn read_ours(path: &Path) -> Result<String, Error> {
    if !path.exists() {
        return Ok(String::new());
    }
    let text = files::read_text(path)?;
    match text.trim_start().lines().next().map(str::trim_end) {
        Some(HEADER) => Ok(text),
        _ => Err(Error::new(format_args!(
            "{} doesn't start with \"{HEADER}\", so it is not ours to replace",
            text::path(path)
        ))),
    }
}

/// The digest of each file that a manifest lists.
pub fn files(manifest: &str) -> BTreeMap<&str, &str> {
    let mut digests = BTreeMap::new();
    for line in manifest.lines().filter(|line| !line.starts_with('#')) {
        let cells: Vec<_> = line.split('\t').map(str::trim).collect();
        match (cells.first(), cells.get(DIGEST_COLUMN)) {
            (Some(file), Some(digest)) if file.ends_with(".png") => digests.insert(*file, *digest),
            _ => continue,
        };
    }
    digests
}
