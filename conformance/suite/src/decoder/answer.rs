//! What a decoder made of a file.

use pngcert_codec::Image;
use pngcert_protocol::{Meta, Outcome, Placement};

/// What a decoder made of a file. Start from a constructor, then fill in what else there is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// How decoding ended.
    pub outcome: Outcome,
    /// The static image, with the palette and any claimed tRNS applied, and no sBIT or bKGD. Colour chunks are
    /// applied only for [`Request::display`](super::Request::display).
    pub image: Option<Image>,
    /// The frames of an animation. Of a broken one, those before the fault.
    pub frames: Vec<Frame>,
    /// How often the animation plays; 0 is for ever.
    pub plays: Option<u32>,
    /// The values of the claimed chunks that the decoder accepted.
    pub meta: Vec<Meta>,
    /// What the decoder complained of without giving up.
    pub warnings: Vec<String>,
    pub(crate) form: Form,
    /// What came in place of the static image, if it could be no `Image`: "0x1 pixels", for example.
    pub(crate) bad_image: Option<String>,
    /// Whether this is what a viewer shows, which need not be all that its decoder made.
    pub(crate) is_presented: bool,
}

/// What an image was like before we made RGBA of it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Form {
    pub lacks_alpha: bool,
    /// Its largest sample value, if we had to scale it to 8 or 16 bits.
    pub max_value: Option<u16>,
    /// Whether its colour was multiplied by alpha in 8 bits, and divided again.
    pub was_premultiplied: bool,
}

/// One frame of an animation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The whole composed canvas or, with a `placement`, the frame's own rectangle.
    pub image: Image,
    /// Where an uncomposed frame goes, and how.
    pub placement: Option<Placement>,
    /// The numerator and denominator of its delay in seconds.
    pub delay: Option<[u32; 2]>,
    pub(crate) form: Form,
    /// What came, if it could be no `Image`. Such a frame counts among the frames, and its `image` means nothing.
    pub(crate) bad_image: Option<String>,
}

impl Frame {
    /// A composed frame without a delay.
    pub fn new(image: Image) -> Self {
        Self { image, placement: None, delay: None, form: Form::default(), bad_image: None }
    }

    /// Stands for a picture that can be no `Image`.
    #[doc(hidden)]
    pub fn bad(what: String) -> Self {
        let stand_in = Image::new(1, 1, 8, vec![0; 4]).expect("one pixel has four bytes");
        Self { bad_image: Some(what), ..Self::new(stand_in) }
    }
}

impl Answer {
    /// The file decoded to this static image.
    pub fn image(image: Image) -> Self {
        Self { image: Some(image), ..Outcome::Ok.into() }
    }

    /// The decoder refused the file.
    pub fn error(reason: impl ToString) -> Self {
        Outcome::Error(reason.to_string()).into()
    }

    /// The file is past a size limit of the decoder's own.
    pub fn limit(reason: impl ToString) -> Self {
        Outcome::Limit(reason.to_string()).into()
    }

    /// Takes a picture, which may be a bad one, for the static image.
    #[doc(hidden)]
    pub fn set_static_image(&mut self, Frame { image, form, bad_image, .. }: Frame) {
        self.image = bad_image.is_none().then_some(image);
        self.form = form;
        self.bad_image = bad_image;
    }
}

impl From<Outcome> for Answer {
    fn from(outcome: Outcome) -> Self {
        Self {
            outcome,
            image: None,
            frames: Vec::new(),
            plays: None,
            meta: Vec::new(),
            warnings: Vec::new(),
            form: Form::default(),
            bad_image: None,
            is_presented: false,
        }
    }
}
