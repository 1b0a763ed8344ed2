//! Recognises single lines of the reports of the sanitizers and of valgrind.

/// What one line of standard error is. The texts have lost the process id.
#[derive(Debug, PartialEq)]
pub enum Line<'a> {
    Headline {
        kind: Kind,
        text: &'a str,
        source_line: Option<&'a str>,
    },
    /// Says what was accessed or leaked. It stands between a headline and its frames.
    Detail(&'a str),
    /// `label` is `#0`, `#1` and so on, or valgrind's `at` and `by`.
    Frame {
        label: &'a str,
        place: &'a str,
    },
    Blank,
    Other,
}

/// From the most telling to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Error,
    Leak,
    /// Valgrind's count of errors. It matters only if we recognised none of them.
    Summary,
}

/// Every headline holds one of these, and so does each line of valgrind's. Text without any needs no closer look.
pub const MARKERS: [&str; 3] = ["==", "runtime error:", "Sanitizer"];

/// How the errors of Memcheck, Helgrind and DRD begin.
const VALGRIND_ERRORS: &[&str] = &[
    "Invalid ",
    "Mismatched ",
    "Conditional jump or move depends on uninitialised",
    "Use of uninitialised value",
    "Syscall param ",
    "Source and destination overlap",
    "Argument '",
    "Jump to the invalid address",
    "Uninitialised byte(s) found",
    "Unaddressable byte(s) found",
    "Illegal memory pool address",
    "realloc() with size 0",
    "Possible data race",
    "Conflicting load",
    "Conflicting store",
];
/// The kinds of leak that valgrind counts as errors by default.
const VALGRIND_LEAKS: &[&str] = &["are definitely lost in loss record", "are possibly lost in loss record"];

const DETAILS: &[&str] =
    &["READ of size", "WRITE of size", "Read of size", "Write of size", "Direct leak", "Indirect leak"];

/// A frame with one of these is in the tool's own library or the C library's string functions.
const RUNTIME_PATHS: &[&str] = &["libsanitizer/", "compiler-rt/", "vg_replace_", "sysdeps/"];

impl<'a> Line<'a> {
    /// A report may begin in the middle of a line that the program has left unfinished.
    pub fn parse(line: &'a str) -> Self {
        if let Some(headline) = undefined_behaviour(line) {
            return headline;
        }
        let after_id = after_process_id(line);
        let text = after_id.unwrap_or(line).trim();
        let kind = match after_id {
            Some(_) => sanitizer_headline(text).or_else(|| valgrind_headline(text)),
            None => headline_without_id(text),
        };
        if let Some(kind) = kind {
            Self::Headline { kind, text, source_line: None }
        } else if text.is_empty() {
            Self::Blank
        } else if DETAILS.iter().any(|start| text.starts_with(start)) {
            Self::Detail(text)
        } else {
            frame(text).unwrap_or(Self::Other)
        }
    }
}

/// Whether valgrind wrote this line, and not the program that it runs.
pub fn is_from_valgrind(line: &str) -> bool {
    let is_followed_by_space = |rest: &str| rest.is_empty() || rest.starts_with(char::is_whitespace);
    line.starts_with("==") && after_process_id(line).is_some_and(is_followed_by_space)
}

/// The `FILE:LINE` of a frame, unless it is in a runtime library or has no debugging information.
pub fn source_line_of(place: &str) -> Option<&str> {
    if RUNTIME_PATHS.iter().any(|path| place.contains(path)) {
        return None;
    }
    let last_word = place.split_whitespace().next_back()?.trim_matches(['(', ')']);
    let without_last_number = before_number(last_word)?;
    let has_column = before_number(without_last_number).is_some();
    Some(if has_column { without_last_number } else { last_word })
}

/// What stands before the `:123` that ends the text.
fn before_number(text: &str) -> Option<&str> {
    let (before, number) = text.rsplit_once(':')?;
    number.parse::<u32>().is_ok().then_some(before)
}

/// What follows `==PID==`. With `--time-stamp=yes`, valgrind puts a time before the id.
fn after_process_id(line: &str) -> Option<&str> {
    let is_of_id = |c: char| c.is_ascii_digit() || matches!(c, ':' | '.' | ' ');
    let mut rest = line;
    loop {
        let (_, after_signs) = rest.split_once("==")?;
        rest = after_signs.trim_start_matches('=');
        if rest.starts_with(|c: char| c.is_ascii_digit()) {
            if let Some(after_id) = rest.trim_start_matches(is_of_id).strip_prefix("==") {
                return Some(after_id);
            }
        }
    }
}

/// `FILE:LINE:COLUMN: runtime error:`. Go's panics say "runtime error" too, but never after a line and a column.
fn undefined_behaviour(line: &str) -> Option<Line<'_>> {
    /// Of a longer word, the start is taken for other output that lacked a line end.
    const LONGEST_PATH: usize = 200;

    let (before, _) = line.split_once(": runtime error:")?;
    let last_word = before.chars().rev().take_while(|c| !c.is_whitespace()).take(LONGEST_PATH);
    let start = before.len() - last_word.map(char::len_utf8).sum::<usize>();
    let source_line = before_number(&before[start..])?;
    let file = before_number(source_line)?;
    // A log's time of day has the same shape.
    let is_an_hour = file.ends_with(|c: char| c.is_ascii_digit()) && !file.contains('.');
    if file.is_empty() || is_an_hour {
        return None;
    }
    Some(Line::Headline { kind: Kind::Error, text: &line[start..], source_line: Some(source_line) })
}

/// `ERROR: AddressSanitizer`, `WARNING: MemorySanitizer` and their like.
fn sanitizer_headline(text: &str) -> Option<Kind> {
    let (level, message) = text.split_once(": ")?;
    let tool = message.split([':', ' ']).next()?;
    match level {
        _ if !tool.ends_with("Sanitizer") => None,
        // Under `allocator_may_return_null=1`, this only says that `malloc` returned null.
        "WARNING" if message.contains("Sanitizer failed to allocate") => None,
        "ERROR" if tool == "LeakSanitizer" => Some(Kind::Leak),
        "ERROR" | "WARNING" => Some(Kind::Error),
        _ => None,
    }
}

/// ThreadSanitizer prints no id. UBSan's headline may lack a line and a column, and its summary then stands for it.
fn headline_without_id(text: &str) -> Option<Kind> {
    let starts = ["WARNING: ThreadSanitizer:", "SUMMARY: UndefinedBehaviorSanitizer:"];
    starts.iter().any(|start| text.starts_with(start)).then_some(Kind::Error)
}

fn valgrind_headline(text: &str) -> Option<Kind> {
    if VALGRIND_ERRORS.iter().any(|start| text.starts_with(start)) {
        return Some(Kind::Error);
    }
    if VALGRIND_LEAKS.iter().any(|words| text.contains(words)) {
        return Some(Kind::Leak);
    }
    let counts = text.strip_prefix("ERROR SUMMARY: ")?;
    (!counts.starts_with("0 ")).then_some(Kind::Summary)
}

/// `#0 0x55af in unfilter png.c:5:55`, or valgrind's `at 0x1091B9: unfilter (png.c:5)`.
fn frame(text: &str) -> Option<Line<'_>> {
    let (label, rest) = text.split_once(' ')?;
    let after_address = rest.strip_prefix("0x").and_then(|rest| rest.split_once(' ')).map(|(_, place)| place);
    let is_numbered = label.strip_prefix('#').is_some_and(|number| number.parse::<u32>().is_ok());
    let place = match label {
        "at" | "by" => after_address?,
        _ if is_numbered => after_address.unwrap_or(rest),
        _ => return None,
    };
    Some(Line::Frame { label, place: place.trim_start() })
}
