//! A find's note, which is all that a bug report needs.

use super::find::{Find, Provenance};
use base64::{Engine, engine::general_purpose::STANDARD};
use pngcert_core::role::Expectation;
use pngcert_support::text;
use std::path::Path;

/// With this much in base64, a note still fits the 65,536 characters that GitHub allows an issue.
const LARGEST_INLINE: usize = 40_000;
/// The bytes in a line of 76 characters.
const LINE: usize = 57;

impl<E: Expectation> Find<E> {
    pub(super) fn note(&self, folder: &Path) -> String {
        let Self { name, case, story } = self;
        let standing = if case.findings.is_empty() {
            format!("is valid under {}", case.edition.title())
        } else {
            let clause = case.rule.clause(case.edition).map(|clause| clause.to_string()).unwrap_or_default();
            format!("breaks one rule, `{}` ({clause}): {}", case.rule, case.rule.statement().trim_end_matches('.'))
        };
        let input = format!("{name}.{}", E::INPUT_ENDING);
        let mut note = format!("# {}: {}\n\n", text::markdown(&story.decoder), text::markdown(&story.actual));
        note += &format!("`{input}` ({} bytes) {standing}. {}\n\n", case.bytes.len(), case.expectation.owed(name));
        let harm = story.harm.map_or("", |harm| harm.meaning());
        let facts = [
            ("Harm", harm),
            ("Likely cause", &story.cause),
            ("The file", &story.features),
            ("Expected", &story.expected),
            ("Got", &story.actual),
        ];
        for (label, words) in facts.into_iter().filter(|(_, words)| !words.is_empty()) {
            note += &format!("- {label}: {}\n", text::markdown(words));
        }
        note += &format!(
            "\nFound by `pngcert fuzz --seed {}` (version {}) at case {}, and {}. To run it again:\n\n    {}\n\n",
            story.seed,
            text::markdown(&story.pngcert),
            story.index,
            story.how_far_shrunk(),
            self.replay_command(folder)
        );
        note + &inline(&input, &case.bytes)
    }

    pub fn replay_command(&self, folder: &Path) -> String {
        let story = &self.story;
        let record = text::shell_path(&self.path(folder, "json"));
        // The first release didn't record how the program was named.
        let arguments = if self.story.arguments.is_empty() { "--adapter COMMAND" } else { &self.story.arguments };
        if story.fails_alone == Some(false) {
            let Provenance { seed, index, .. } = story;
            let cases = index.saturating_add(1);
            let flags = format!("--edition {} --seed {seed} --cases {cases} --jobs 1", self.case.edition);
            return text::printable(&format!("pngcert fuzz {arguments} {flags}"));
        }
        text::printable(&format!("pngcert replay {record} {arguments}"))
    }
}

/// A command that writes the file.
fn inline(name: &str, bytes: &[u8]) -> String {
    if bytes.len() > LARGEST_INLINE {
        return "The file is too large to stand here, so attach it.\n".into();
    }
    let lines: Vec<_> = bytes.chunks(LINE).map(|line| STANDARD.encode(line)).collect();
    let name = text::printable(&text::shell_word(name));
    format!("The file:\n\n```sh\nbase64 -d > {name} <<'END-OF-FILE'\n{}\nEND-OF-FILE\n```\n", lines.join("\n"))
}
