//! What the two formats share: the header, and the result of reading.

use crate::base::{InputError, Numbers, Var, bail, quoted};
use crate::kernel::{Calculus, Derivation, NodeId};

/// The newest version of both formats.
pub(super) const VERSION: u64 = 1;

/// A derivation read from a file, not yet checked.
#[derive(Debug)]
#[non_exhaustive]
pub struct Stored<S> {
    /// The derivation.
    pub derivation: Derivation<S>,
    /// The domain that the file says it holds in.
    pub numbers: Numbers,
    pub(super) lines: Vec<usize>,
}

impl<S> Stored<S> {
    /// For the text format, the line that a node is on, counted from 1.
    pub fn line(&self, node: NodeId) -> Option<usize> {
        self.lines.get(node.index()).copied()
    }
}

pub(super) struct Header {
    pub(super) language: String,
    pub(super) numbers: Numbers,
}

impl Header {
    /// The file's domain, if the file is of this calculus and the calculus has that domain.
    pub(super) fn numbers_for(&self, calculus: &Calculus) -> Result<Numbers, InputError> {
        let name = calculus.name;
        if self.language != name {
            let found = quoted(&self.language);
            bail!("this derivation is of {found}, not of `{name}`");
        }
        match calculus.only_numbers {
            Some(only) if only != self.numbers => bail!("the numbers of `{name}` are `{only}`"),
            _ => Ok(self.numbers),
        }
    }
}

/// Any name is kept: it is for the kernel to say that there is no such rule.
pub(super) fn rule_name(name: &str) -> &'static str {
    Var::new(name).name()
}
