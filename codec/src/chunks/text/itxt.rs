//! #11iTXt

use super::{content::Content, language, xmp};
use crate::chunks::{ChunkData, Context, from_latin1, keyword};
use crate::{ChunkType, Edition, Rule, compression::compress, fields::Fields};

const KEYWORD: keyword::KeywordRules =
    [Rule::ItxtSeparator, Rule::ItxtKeywordLength, Rule::ItxtKeywordCharacters, Rule::ItxtKeywordSpaces];
const CONTENT: [Rule; 3] = [Rule::ItxtNull, Rule::ItxtNewline, Rule::ItxtControl];

/// iTXt, inflated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InternationalText {
    pub keyword: String,
    pub compressed: bool,
    pub language: String,
    pub translated_keyword: String,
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
        let method = fields.u8_in(
            "compression method",
            0..=0,
            if compressed { Rule::ItxtMethod } else { Rule::ItxtUnusedMethod },
        );
        let language = from_latin1(fields.terminated("language tag", Rule::ItxtFields)?);
        language::check(fields, &language);
        let translated = fields.terminated("translated keyword", Rule::ItxtFields)?;
        Content::utf8(CONTENT).check_line(fields, "translated keyword", translated);
        let flaws = [
            (compressed, "is compressed"),
            (!language.is_empty(), "has a language tag"),
            (!translated.is_empty(), "has a translated keyword"),
        ];
        xmp::check(fields, &keyword, flaws.into_iter().find_map(|(applies, flaw)| applies.then_some(flaw)));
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
        let translated = Some(self.translated_keyword.as_bytes()).filter(|bytes| !bytes.contains(&0))?;
        let text = if self.compressed { compress(self.text.as_bytes()) } else { self.text.clone().into() };
        let flags = [self.compressed.into(), 0];
        Some(
            [&keyword::write(&self.keyword)?[..], &flags, &keyword::write(&self.language)?, translated, &[0], &text]
                .concat(),
        )
    }
}
