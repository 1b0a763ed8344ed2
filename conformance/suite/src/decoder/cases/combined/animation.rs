//! The frames of a row.

use super::{Choice::*, Row};
use pngcert_forge::{
    File, Picture, Plan,
    animation::{Animation, CLEAR, KEEP, OVER, RESTORE, SOURCE},
};
use pngcert_protocol::Placement;

impl Row {
    pub(super) fn animation(&self, plan: &Plan) -> File {
        let frames = if self.has(Single) { 1 } else { 3 };
        let is_hidden = self.has(Hidden) || self.has(Single);
        let (mut animation, first_stored) = if is_hidden {
            (Animation::hidden(plan.clone()), 1)
        } else {
            let (dispose, blend) = self.operations(1);
            (Animation::shown(plan.clone(), dispose, blend).delay(self.delay(false)), 2)
        };
        for number in first_stored..=frames {
            animation = self.add_frame(animation, &plan.picture, number).delay(self.delay(number == frames));
        }
        animation.file(if self.has(Plays) { 2 } else { 0 })
    }

    fn add_frame(&self, animation: Animation, canvas: &Picture, number: u64) -> Animation {
        // A whole frame would paint over what became of the frame before it.
        let shows_disposal = number > 1 && self.operations(number - 1).0 != KEEP;
        let is_smaller = self.has(Smaller) || self.has(Corner) || shows_disposal;
        // Each is smaller than the last, so that all stay in sight.
        let side = |whole: usize| if is_smaller { (whole * (5 - number as usize) / 5).max(1) } else { whole };
        let (width, height) = (side(canvas.width), side(canvas.height));
        let (x, y) = if self.has(Corner) { (canvas.width - width, canvas.height - height) } else { (0, 0) };

        let (dispose, blend) = self.operations(number);
        let plan = self.plan(animation.plan_for(self.frame_picture(canvas, width, height, number)).picture);
        let stream = plan.stream();
        let pieces = self.frame_pieces(stream.len());
        animation.frame_around(&plan, Placement::new(x as u32, y as u32, dispose, blend), &stream, pieces)
    }

    /// The dispose and blend operations of a frame, counting from 1.
    fn operations(&self, number: u64) -> (u8, u8) {
        let [clear, restore, over] =
            if number == 1 { [FirstClear, FirstRestore, FirstOver] } else { [LaterClear, LaterRestore, LaterOver] };
        let dispose = self.first([(clear, CLEAR), (restore, RESTORE)]).unwrap_or(KEEP);
        (dispose, if self.has(over) { OVER } else { SOURCE })
    }

    fn delay(&self, is_last: bool) -> [u16; 2] {
        let [numerator, denominator] = if self.has(Millis) { [300, 1000] } else { [1, 10] };
        [if is_last && self.has(Instant) { 0 } else { numerator }, if self.has(Hundredths) { 0 } else { denominator }]
    }
}
