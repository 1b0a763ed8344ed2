//! Fills the templates. They are read when the task runs, so that rewording a page needs no build.

use super::{board, caveats::Cases, validators};
use crate::peers::{DECODERS, WRITERS};
use anyhow::{Context, Result};
use minijinja::{Environment, value::Serde};
use std::{fs, path::Path};

const TEMPLATES: &str = "xtask/src/scoreboard/templates";

pub fn write(root: &Path) -> Result<()> {
    // HTML templates escape every value by themselves. Markdown ones pass each through `plain`.
    let mut environment = Environment::new();
    environment.add_filter("plain", plain);
    let read = |name: &str| fs::read_to_string(root.join(TEMPLATES).join(name)).context(format!("can't read {name}"));
    let cases = Cases::new();
    let board = board::values(root, DECODERS, &cases)?;
    let validators = validators::values(root)?;
    environment.add_template_owned("writer-tables.md", read("writer-tables.md")?)?;
    let mut pages = vec![("scoreboard.md", board.clone()), ("scoreboard.html", board), ("validators.md", validators)];
    for (name, peers) in WRITERS {
        pages.push((name, board::values(root, peers, &cases)?));
    }
    for (name, values) in pages {
        let Some(values) = values else { continue };
        let page = environment.render_named_str(name, &read(name)?, Serde(&values))?;
        fs::write(root.join("docs").join(name), format!("{}\n", page.trim_end()))?;
        println!("wrote docs/{name}");
    }
    Ok(())
}

/// Keeps text from being taken for Markdown, HTML or the end of a table's cell.
fn plain(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        if "\\`*[]<>|&~".contains(letter) {
            escaped.push('\\');
        }
        escaped.push(letter);
    }
    escaped
}

#[cfg(test)]
mod tests {
    #[test]
    fn markup_in_a_decoders_name_stays_text() {
        assert_eq!(super::plain("a|<b> [c](d)"), r"a\|\<b\> \[c\](d)");
    }
}
