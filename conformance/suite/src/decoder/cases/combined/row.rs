//! A format and some choices, which are all that there is to say about a file.

use super::Choice;
use pngcert_forge::Format;
use std::{collections::BTreeSet, fmt};

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub format: Format,
    pub choices: BTreeSet<Choice>,
}

impl Row {
    /// Reads what `Display` writes, such as `grey2-trns-interlaced`.
    pub fn parse(line: &str) -> Option<Self> {
        let mut words = line.split('-');
        let name = words.next()?;
        let format = Format::ALL.into_iter().find(|format| format.to_string() == name)?;
        let choices = words.map(|word| Choice::ALL.iter().copied().find(|choice| choice.word() == word));
        Some(Self { format, choices: choices.collect::<Option<_>>()? })
    }

    pub fn is_animated(&self) -> bool {
        self.choices.iter().any(|choice| choice.animates())
    }

    pub(super) fn has(&self, choice: Choice) -> bool {
        self.choices.contains(&choice)
    }

    /// The value beside each choice that the row has.
    pub(super) fn all<T>(&self, table: impl IntoIterator<Item = (Choice, T)>) -> Vec<T> {
        table.into_iter().filter(|(choice, _)| self.has(*choice)).map(|(_, value)| value).collect()
    }

    /// The value beside the first of some choices that exclude each other.
    pub(super) fn first<T>(&self, table: impl IntoIterator<Item = (Choice, T)>) -> Option<T> {
        self.all(table).into_iter().next()
    }
}

impl fmt::Display for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.format)?;
        self.choices.iter().try_for_each(|choice| write!(f, "-{}", choice.word()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_reads_as_it_is_written() {
        assert_eq!(Row::parse("grey2-trns-interlaced").unwrap().to_string(), "grey2-trns-interlaced");
        assert_eq!(Row::parse("grey2-trnz"), None);
    }
}
