//! #11tEXt

use super::{content::Content, xmp};
use crate::chunks::{ChunkData, Context, keyword, to_latin1};
use crate::{ChunkType, Rule, fields::Fields};

const KEYWORD: keyword::KeywordRules =
    [Rule::TextSeparator, Rule::TextKeywordLength, Rule::TextKeywordCharacters, Rule::TextKeywordSpaces];

/// tEXt: a text in Latin-1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    /// What the text is, such as `Title`: 1 to 79 characters of Latin-1.
    pub keyword: String,
    /// The text.
    pub text: String,
}

impl ChunkData for Text {
    const TYPE: ChunkType = ChunkType(*b"tEXt");

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let keyword = keyword::read(fields, "keyword", KEYWORD)?;
        xmp::check(fields, &keyword, Some("is in tEXt"));
        let content = Content::latin1([Rule::TextNull, Rule::TextNewline, Rule::TextControl]);
        Some(Self { text: content.read(fields, context, &keyword, false)?, keyword })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some([keyword::write(&self.keyword)?, to_latin1(&self.text)?].concat())
    }
}
