//! Puts each question to the codec.

use crate::messages::{Checked, Decoded, Question, Reply, encode, fingerprint};
use anyhow::Result;
use pngcert::{Decoder, Edition, Request};
use pngcert_codec::Reader;
use pngcert_suite::decoder::Reference;

/// A decoder and a reader for each edition. They serve file after file, as a user's would.
pub struct Server {
    decoders: Vec<Reference>,
    readers: Vec<Reader>,
}

impl Default for Server {
    fn default() -> Self {
        let editions = || Edition::ALL.iter().copied();
        Self { decoders: editions().map(Reference::new).collect(), readers: editions().map(Reader::new).collect() }
    }
}

impl Server {
    pub fn reply(&mut self, question: &Question) -> Result<Reply> {
        Ok(match *question {
            Question::Decode { edition, ref file, meta, timing, subframes, display, feed } => {
                let mut request = Request::default();
                request.meta = meta;
                request.timing = timing;
                request.subframes = subframes;
                request.display = display;
                request.feed = feed;
                Reply::Decoded(Decoded::of(self.decoders[edition].decode(file, &request)))
            }
            Question::Check { edition, ref file } => {
                Reply::Checked(Checked::of(self.readers[edition].check(&file[..])?.into()))
            }
            Question::Keep(ref promises) => Reply::Broke(promises.first_broken(&mut self.readers[promises.edition])?),
            Question::Entered => Reply::Entered(mutant_switch::take_entered()),
            Question::Many(ref questions) => {
                let mut fingerprints = Vec::new();
                for question in questions {
                    let reply = self.reply(&rmp_serde::from_slice(question)?)?;
                    fingerprints.push(fingerprint(&encode(&reply)?));
                }
                Reply::Fingerprints(fingerprints)
            }
        })
    }
}
