//! A choice among a language's engines or targets, for tools that do not know their types.

use crate::base::{InputError, Nameable, choice};

/// Some ways to turn an `In` into an `Out`, each with a name.
///
/// A language makes one from an enum of its own and a function on that enum. For example, IMP's
/// menu of engines is `Menu::new(Engine::ALL, |engine, limits| …)`. A tool hands over the name
/// that the user wrote, `stack`, and the function gets `Some(Engine::Stack)`. It gets `None`
/// if the user named nothing, and then takes its usual way.
pub(crate) struct Menu<'a, In, Out> {
    pub(crate) names: Vec<&'static str>,
    serve: Box<Serving<'a, In, Out>>,
}

type Serving<'a, In, Out> = dyn Fn(Option<usize>, In) -> Result<Out, InputError> + 'a;

impl<'a, In, Out> Menu<'a, In, Out> {
    pub(crate) fn new<Way: Nameable + PartialEq>(
        ways: &'static [Way],
        serve: impl Fn(Option<Way>, In) -> Result<Out, InputError> + 'a,
    ) -> Self {
        let serve = move |chosen: Option<usize>, input| serve(chosen.map(|at| ways[at]), input);
        Menu { names: names_of(ways), serve: Box::new(serve) }
    }

    pub(crate) fn usual(&self, input: In) -> Result<Out, InputError> {
        (self.serve)(None, input)
    }

    /// Takes the way with the name `asked`, or the usual one. An error calls the choice `what`.
    pub(crate) fn choose(
        &self,
        what: &str,
        asked: Option<&str>,
        input: In,
    ) -> Result<Out, InputError> {
        (self.serve)(self.position(what, asked)?, input)
    }

    /// Where the name `asked` is among the names. It is an error if it is not there.
    pub(crate) fn position(
        &self,
        what: &str,
        asked: Option<&str>,
    ) -> Result<Option<usize>, InputError> {
        asked.map(|name| choice(what, name, &self.names)).transpose()
    }
}

pub(crate) fn names_of<Way: Nameable + PartialEq>(ways: &[Way]) -> Vec<&'static str> {
    let all = || Way::VALUES.iter().zip(Way::NAMES);
    ways.iter().filter_map(|way| Some(*all().find(|(value, _)| *value == way)?.1)).collect()
}
