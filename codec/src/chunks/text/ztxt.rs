//! #11zTXt

use super::{content::Content, xmp};
use crate::chunks::{ChunkData, Context, compressed, keyword, to_latin1};
use crate::{ChunkType, Rule, compression::compress, fields::Fields};

const KEYWORD: keyword::KeywordRules =
    [Rule::ZtxtSeparator, Rule::ZtxtKeywordLength, Rule::ZtxtKeywordCharacters, Rule::ZtxtKeywordSpaces];

/// zTXt: a compressed text in Latin-1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CompressedText {
    /// What the text is, such as `Title`: 1 to 79 characters of Latin-1.
    pub keyword: String,
    /// The text, inflated.
    pub text: String,
}

impl ChunkData for CompressedText {
    const TYPE: ChunkType = ChunkType(*b"zTXt");

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let keyword = keyword::read(fields, "keyword", KEYWORD)?;
        xmp::check(fields, &keyword, Some("is in zTXt"));
        compressed::read_method(fields, Rule::ZtxtMethod)?;
        let content = Content::latin1([Rule::ZtxtNull, Rule::ZtxtNewline, Rule::ZtxtControl]);
        Some(Self { text: content.read(fields, context, &keyword, true)?, keyword })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some([keyword::write(&self.keyword)?, vec![0], compress(&to_latin1(&self.text)?)].concat())
    }
}
