//! Programs that are Rust values, and so are called directly.

use super::{Role, Testee};
use pngcert_codec::Edition;
use pngcert_protocol::Claims;
use std::sync::Arc;

/// A role that can call a `T`, since `T` has the role's own trait, such as `Decoder`.
pub trait Calls<T>: Role {
    fn claims(program: &T) -> Claims;

    fn ask(program: &mut T, input: &[u8], request: &Self::Request) -> Self::Answer;
}

/// Makes an instance of a Rust program on the thread that is to use it, so the program need not be `Send`.
pub type Factory<R> = Arc<dyn Fn(Edition) -> (Claims, Box<dyn Testee<R>>) + Send + Sync>;

pub fn factory<R: Calls<T>, T: 'static>(make: impl Fn(Edition) -> T + Send + Sync + 'static) -> Factory<R> {
    Arc::new(move |edition| {
        let program = make(edition);
        (R::claims(&program), Box::new(Direct(program)))
    })
}

struct Direct<T>(T);

impl<R: Calls<T>, T> Testee<R> for Direct<T> {
    fn ask(&mut self, input: &[u8], request: &R::Request) -> R::Answer {
        R::ask(&mut self.0, input, request)
    }
}
