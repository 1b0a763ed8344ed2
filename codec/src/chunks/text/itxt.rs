//! #11iTXt

use super::{content::Content, language, xmp};
use crate::chunks::{ChunkData, Context, from_latin1, keyword};
use crate::{ChunkType, Edition, Rule, compression::compress, fields::Fields};

const KEYWORD: keyword::KeywordRules =
    [Rule::ItxtSeparator, Rule::ItxtKeywordLength, Rule::ItxtKeywordCharacters, Rule::ItxtKeywordSpaces];
const CONTENT: [Rule; 3] = [Rule::ItxtNull, Rule::ItxtNewline, Rule::ItxtControl];

/// iTXt: a text in UTF-8.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InternationalText {
    /// What the text is, such as `Title`: 1 to 79 characters of Latin-1.
    pub keyword: String,
    /// Whether the file stores the text compressed.
    pub compressed: bool,
    /// The tag of the text's language, such as `en-GB`, or nothing.
    pub language: String,
    /// The keyword in that language, or nothing.
    pub translated_keyword: String,
    /// The text, inflated.
    pub text: String,
}

impl ChunkData for InternationalText {
    const TYPE: ChunkType = ChunkType(*b"iTXt");
    const SINCE: Edition = Edition::V1_2;

    fn read(fields: &mut Fields, context: &mut Context) -> Option<Self> {
        let keyword = keyword::read(fields, "keyword", KEYWORD)?;
        if keyword == xmp::KEYWORD {
            fields.findings.add(Rule::ItxtXmp, fields.chunk, || "XMP metadata".into());
        }
        fields.needs(2, "the compression flag and method", Rule::ItxtFields)?;
        let flag = fields.u8_in("compression flag", 0..=1, Rule::ItxtFlag);
        let compressed = flag == 1;
        let method_rule = if compressed { Rule::ItxtMethod } else { Rule::ItxtUnusedMethod };
        let method = fields.u8_in("compression method", 0..=0, method_rule);
        let language = from_latin1(fields.terminated("language tag", Rule::ItxtFields)?);
        language::check(fields, &language);
        let translated = fields.terminated("translated keyword", Rule::ItxtFields)?;
        Content::utf8(CONTENT).check_line(fields, "translated keyword", translated);
        let xmp_flaw = if compressed {
            Some("is compressed")
        } else if !language.is_empty() {
            Some("has a language tag")
        } else if !translated.is_empty() {
            Some("has a translated keyword")
        } else {
            None
        };
        xmp::check(fields, &keyword, xmp_flaw);
        // There is no telling how such a text is stored.
        if flag > 1 || (compressed && method != 0) {
            return None;
        }
        let text = Content::utf8(CONTENT).read(fields, context, &keyword, compressed)?;
        Some(Self {
            keyword,
            compressed,
            language,
            translated_keyword: String::from_utf8_lossy(translated).into(),
            text,
        })
    }

    fn write(&self) -> Option<Vec<u8>> {
        let text = if self.compressed { compress(self.text.as_bytes()) } else { self.text.clone().into() };
        let fields = [
            keyword::write(&self.keyword)?,
            vec![self.compressed.into(), 0],
            keyword::write(&self.language)?,
            keyword::terminated(self.translated_keyword.clone().into())?,
            text,
        ];
        Some(fields.concat())
    }
}
