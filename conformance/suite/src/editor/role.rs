//! Ties the editor's cases, messages and judge together.

use super::{
    Case, Expectation, Suite,
    cases::{self, Recipe},
    interface::Editor,
    judge,
    messages::{Edit, Edited},
    reference::ReferenceEditor,
    unedited,
};
use crate::writer::{Written, conformity};
use pngcert_codec::Edition;
use pngcert_core::{
    role::{Calls, CommandFiles, Factory, Role, Testee, factory},
    verdict::Judgement,
};
use pngcert_forge::{Format, Picture};
use pngcert_protocol::{Claims, RoleName};

pub struct Editing;

/// A file that any editor can rewrite, and none has cause to warn of.
fn plain_file(format: Format, side: usize) -> Vec<u8> {
    cases::loose(Picture::noise(format, side, side, 0)).file().bytes()
}

/// Whether the editor prints something even when it loses nothing.
fn is_chatty(testee: &mut dyn Testee<Editing>, edition: Edition) -> bool {
    let plain = plain_file(Format::RGB8, 20);
    let Written { file, warnings, .. } = testee.ask(&plain, &Edit).written;
    let image = |file| conformity::read(file, edition).ok()?.image;
    !warnings.is_empty() && image(&file) == image(&plain)
}

impl Role for Editing {
    const NAME: RoleName = RoleName::Editor;
    const COMMAND_FILES: CommandFiles = CommandFiles { input: "input.png", output: "output.png" };
    const MAY_WORK_IN_PLACE: bool = true;
    const BASIC_CASES: Option<&str> = Some("edit/read/basic/");

    type Expectation = Expectation;
    type Recipe = Recipe;
    type Request = Edit;
    type Answer = Edited;

    fn suite(edition: Edition) -> Suite {
        cases::suite(edition)
    }

    fn trivial_inputs(_: Edition) -> Vec<Vec<u8>> {
        [Format::RGB8, Format::GREY8, Format::RGBA8].map(|format| plain_file(format, 1)).into()
    }

    fn examine(case: &Case, testee: &mut dyn Testee<Self>, claims: &Claims) -> Judgement {
        let edited = testee.ask(&case.bytes, &Edit);
        unedited::judge(case, claims, &edited)
            .unwrap_or_else(|| judge::judge(case, claims, &edited, || is_chatty(testee, case.edition)))
    }

    fn owes(case: &Case) -> String {
        case.expectation.duty.words().into()
    }

    fn reference() -> Option<Factory<Self>> {
        Some(factory(ReferenceEditor::new))
    }
}

impl<E: Editor> Calls<E> for Editing {
    fn claims(editor: &E) -> Claims {
        editor.claims()
    }

    fn ask(editor: &mut E, file: &[u8], _: &Edit) -> Edited {
        editor.edit(file).into()
    }
}
