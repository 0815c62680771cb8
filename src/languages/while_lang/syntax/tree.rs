//! The abstract syntax of WHILE. Its expressions are IMP's.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::{Construct, List, Var};
use crate::imp::syntax::{Aexp, Bexp, Com, command, translated};

/// A statement. `{}` prints it on one line and `{:#}` lays it out; both read back the same.
///
/// A long program is a `Seq` nested to the right. Walk it with [`Stm::statements`], not
/// by recursion.
#[derive(Clone)]
pub enum Stm {
    /// `skip`
    Skip,
    /// `x := a`
    Assign(Var, Aexp),
    /// `first; second`
    Seq(Arc<Stm>, Arc<Stm>),
    /// `if b then S1 else S2 end`
    If(Bexp, Arc<Stm>, Arc<Stm>),
    /// `while b do body end`
    While(Bexp, Arc<Stm>),
    /// `abort`, which is stuck.
    Abort,
    /// `S1 or S2`, which runs either one.
    Or(Arc<Stm>, Arc<Stm>),
    /// `S1 par S2`, which interleaves their steps.
    Par(Arc<Stm>, Arc<Stm>),
    /// `begin var …; proc …; body end`
    Block(Block),
    /// `call p`
    Call(Var),
}

/// A statement with variables and procedures of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// Each sees those before it.
    pub variables: List<Declaration>,
    /// Each may call itself.
    pub procedures: Vec<Procedure>,
    /// What is run.
    pub body: Arc<Stm>,
}

/// `var variable := value`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// The new variable.
    pub variable: Var,
    /// Its initial value, in which the name still means the outer variable.
    pub value: Aexp,
}

/// `proc name is body`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Procedure {
    /// Procedures have names of their own: one may be called `x` beside a variable `x`.
    pub name: Var,
    /// What a call runs.
    pub body: Arc<Stm>,
}

impl Stm {
    /// The statements one after another, nested to the right; `skip` if there are none.
    pub fn sequence<S: Into<Arc<Stm>>>(statements: impl IntoIterator<Item = S>) -> Arc<Stm> {
        command::sequence(statements.into_iter().map(Into::into).collect())
    }

    /// The inverse of [`Stm::sequence`].
    pub fn statements(&self) -> impl Iterator<Item = &Stm> {
        command::statements(self)
    }

    /// An IMP command as a statement.
    pub(crate) fn from_imp(command: &Com) -> Arc<Stm> {
        translated(command).expect("every command of IMP has one of the five shapes")
    }

    /// This statement as an IMP command, if it uses no extension.
    pub(crate) fn to_imp(&self) -> Option<Arc<Com>> {
        translated(self)
    }

    /// The statements directly inside this one, in the order of the text.
    pub(crate) fn children(&self) -> Vec<&Arc<Stm>> {
        match self {
            Stm::Seq(a, b) | Stm::If(_, a, b) | Stm::Or(a, b) | Stm::Par(a, b) => vec![a, b],
            Stm::While(_, body) => vec![body],
            Stm::Block(Block { procedures, body, .. }) => {
                procedures.iter().map(|procedure| &procedure.body).chain([body]).collect()
            }
            Stm::Skip | Stm::Assign(..) | Stm::Abort | Stm::Call(_) => vec![],
        }
    }

    /// This statement with each child replaced, in the order of the text.
    pub(crate) fn map_children(&self, mut replace: impl FnMut(&Arc<Stm>) -> Arc<Stm>) -> Stm {
        match self {
            Stm::Seq(a, b) => Stm::Seq(replace(a), replace(b)),
            Stm::If(test, a, b) => Stm::If(test.clone(), replace(a), replace(b)),
            Stm::While(test, body) => Stm::While(test.clone(), replace(body)),
            Stm::Or(a, b) => Stm::Or(replace(a), replace(b)),
            Stm::Par(a, b) => Stm::Par(replace(a), replace(b)),
            Stm::Block(Block { variables, procedures, body }) => {
                let procedure = |p: &Procedure| Procedure { name: p.name, body: replace(&p.body) };
                let procedures = procedures.iter().map(procedure).collect();
                Stm::Block(Block { variables: variables.clone(), procedures, body: replace(body) })
            }
            Stm::Skip | Stm::Assign(..) | Stm::Abort | Stm::Call(_) => self.clone(),
        }
    }

    /// This statement with `change` applied to each one in it that is no sequence, inside out.
    pub(crate) fn rewrite(&self, change: &mut impl FnMut(Stm) -> Arc<Stm>) -> Arc<Stm> {
        Stm::sequence(self.statements().map(|statement| match statement {
            Stm::Seq(..) => statement.rewrite(change),
            _ => {
                let rewritten = statement.map_children(|child| child.rewrite(change));
                change(rewritten)
            }
        }))
    }

    /// This statement and every one inside it, in the order of the text.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Stm> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let statement = pending.pop()?;
            pending.extend(statement.children().into_iter().rev().map(|child| &**child));
            Some(statement)
        })
    }

    /// The extension that this statement itself belongs to.
    pub(crate) fn construct(&self) -> Option<Construct> {
        match self {
            Stm::Abort => Some(Construct::Abort),
            Stm::Or(..) => Some(Construct::Or),
            Stm::Par(..) => Some(Construct::Par),
            Stm::Block(_) | Stm::Call(_) => Some(Construct::Blocks),
            _ => None,
        }
    }

    pub(crate) fn uses(&self, construct: Construct) -> bool {
        self.descendants().any(|statement| statement.construct() == Some(construct))
    }

    /// Whether it has neither `or` nor `par`, and so one outcome from each state.
    pub(crate) fn is_deterministic(&self) -> bool {
        !self.uses(Construct::Or) && !self.uses(Construct::Par)
    }

    /// A core statement with the same assignments and tests: the parts of an extension are
    /// run in turn, and declarations become assignments. It does not mean the same.
    pub(crate) fn flattened(&self) -> Arc<Com> {
        let flat = self.rewrite(&mut |statement| {
            if statement.construct().is_none() {
                return statement.into();
            }
            let assign = |d: &Declaration| Arc::new(Stm::Assign(d.variable, d.value.clone()));
            let declared =
                if let Stm::Block(block) = &statement { &block.variables } else { &List::new() };
            Stm::sequence(
                declared.iter().map(assign).chain(statement.children().into_iter().cloned()),
            )
        });
        flat.to_imp().expect("no extension is left")
    }

    /// Every variable that is read, assigned or declared.
    pub fn variables(&self) -> BTreeSet<Var> {
        self.flattened().variables()
    }

    /// The number of nodes of the syntax tree, expressions and declarations included.
    pub fn size(&self) -> usize {
        let own = |statement: &Stm| match statement {
            Stm::Assign(_, value) => 1 + value.size(),
            Stm::If(test, ..) | Stm::While(test, _) => 1 + test.size(),
            Stm::Block(Block { variables, procedures, .. }) => {
                1 + procedures.len() + variables.iter().map(|d| 1 + d.value.size()).sum::<usize>()
            }
            _ => 1,
        };
        self.descendants().map(own).sum()
    }

    /// Detaches the rest of a sequence, if nothing else shares it.
    fn take_rest(&mut self) -> Option<Stm> {
        let Stm::Seq(_, rest) = self else { return None };
        let rest = Arc::get_mut(rest).filter(|rest| matches!(rest, Stm::Seq(..)))?;
        Some(std::mem::replace(rest, Stm::Skip))
    }
}

/// Walks along sequences, so that a long program does not overflow the stack.
impl PartialEq for Stm {
    fn eq(&self, other: &Stm) -> bool {
        let (mut left, mut right) = (self, other);
        while !std::ptr::eq(left, right) {
            (left, right) = match (left, right) {
                (Stm::Seq(a1, a2), Stm::Seq(b1, b2))
                | (Stm::Or(a1, a2), Stm::Or(b1, b2))
                | (Stm::Par(a1, a2), Stm::Par(b1, b2))
                    if a1 == b1 =>
                {
                    (a2, b2)
                }
                (Stm::If(a, a1, a2), Stm::If(b, b1, b2)) if a == b && a1 == b1 => (a2, b2),
                (Stm::While(a, a_body), Stm::While(b, b_body)) if a == b => (a_body, b_body),
                (Stm::Assign(x, a), Stm::Assign(y, b)) => return x == y && a == b,
                (Stm::Block(a), Stm::Block(b)) => return a == b,
                (Stm::Call(p), Stm::Call(q)) => return p == q,
                (Stm::Skip, Stm::Skip) | (Stm::Abort, Stm::Abort) => return true,
                _ => return false,
            };
        }
        true
    }
}

impl Eq for Stm {}

/// Walks along sequences, so that a long program does not overflow the stack.
impl Drop for Stm {
    fn drop(&mut self) {
        let mut rest = self.take_rest();
        while let Some(mut statement) = rest {
            rest = statement.take_rest();
        }
    }
}
