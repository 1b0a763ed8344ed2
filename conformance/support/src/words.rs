//! A command line and its words, by the rules of each platform.

#[derive(Clone, Copy, Debug)]
pub enum Convention {
    /// As a POSIX shell reads quotes and backslashes.
    Posix,
    /// As the C runtime does: only double quotes group, and a backslash is plain unless it leads up to one.
    Windows,
}

impl Convention {
    pub const NATIVE: Self = if cfg!(windows) { Self::Windows } else { Self::Posix };

    /// `None` if a quote isn't closed, which Windows allows.
    pub fn split(self, command: &str) -> Option<Vec<String>> {
        match self {
            Self::Posix => shlex::split(command),
            Self::Windows => Some(winsplit::split(command)),
        }
    }

    /// The word as it has to be written, for [`Self::split`] or a shell to read it back.
    pub fn quote(self, word: &str) -> String {
        match self {
            Self::Posix => shlex::try_quote(word).map_or_else(|_| word.into(), |quoted| quoted.into_owned()),
            Self::Windows => quote_for_windows(word),
        }
    }
}

fn quote_for_windows(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || r"\/:._-".contains(c)) {
        return word.into();
    }
    // Backslashes are doubled wherever a quote follows them, the closing one included.
    let escape = |part: &str| format!("{part}{}", &part[part.trim_end_matches('\\').len()..]);
    format!("\"{}\"", word.split('"').map(escape).collect::<Vec<_>>().join("\\\""))
}

#[cfg(test)]
mod tests {
    use super::{Convention::*, *};

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let words = Windows.split(r#"C:\tools\adapter.exe "C:\Program Files\it's.py" \\host\share"#).unwrap();
        assert_eq!(words, [r"C:\tools\adapter.exe", r"C:\Program Files\it's.py", r"\\host\share"]);
    }

    #[test]
    fn a_quoted_word_is_read_back() {
        let words = ["plain", "two words", r"C:\a b\", r#"say "so""#, r#"\"\\""#, "{input}", "a&b", "it's"];
        for convention in [Posix, Windows] {
            let command = words.map(|word| Convention::quote(convention, word)).join(" ");
            assert_eq!(convention.split(&command).unwrap(), words, "{command}");
        }
    }
}
