//! Liveness: a variable is live at a point if its value there can still matter.
//!
//! An assignment to a dead variable reads nothing, so a variable that only feeds itself
//! is dead. Once the useful assignments are known, the set at the head of a loop needs
//! no iteration: it is what is live after the loop, what the test reads, and what the
//! body reads before writing.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::def_use::useful_assignments;
use super::var_set::VarSet;
use crate::base::{Numbering, Var};
use crate::imp::syntax::{Aexp, Bexp, Com};

/// The variables that are live before `program`, given those that are live after it.
pub fn live_in(program: &Com, live_out: &BTreeSet<Var>) -> BTreeSet<Var> {
    let liveness = Liveness::of(program, live_out);
    liveness.walk(&mut |_| {}).iter().map(|index| liveness.variable(index)).collect()
}

/// The least solution of the liveness equations of one program.
pub(crate) struct Liveness<'a> {
    program: &'a Com,
    pub(crate) variables: Numbering,
    live_out: VarSet,
    useful: Vec<bool>,
}

/// An assignment whose variable is live after it.
pub(crate) struct Write<'a> {
    pub(crate) command: &'a Com,
    pub(crate) target: usize,
    /// The variable on the right, if that is all there is.
    pub(crate) copied: Option<usize>,
    pub(crate) live_after: &'a VarSet,
}

type Visitor<'v> = &'v mut dyn FnMut(Write<'_>);

impl<'a> Liveness<'a> {
    pub(crate) fn of(program: &'a Com, live_out: &BTreeSet<Var>) -> Liveness<'a> {
        let mut variables = Numbering::default();
        program.for_each_variable(|var| _ = variables.add(var));
        let live: VarSet = live_out.iter().map(|var| variables.add(*var)).collect();
        let useful = useful_assignments(program, &variables, live_out.iter().copied());
        Liveness { program, variables, live_out: live, useful }
    }

    pub(crate) fn count(&self) -> usize {
        self.variables.variables().len()
    }

    pub(crate) fn variable(&self, index: usize) -> Var {
        self.variables.variables()[index]
    }

    /// The program with useless assignments as `skip`, and the rest and the tests replaced.
    pub(crate) fn rewrite(
        &self,
        assignment: impl Fn(Var, &Aexp) -> Com,
        test: impl Fn(&Bexp) -> Bexp,
    ) -> Arc<Com> {
        let mut useful = self.useful.iter();
        let mut replace = |var, value: &Aexp| match useful.next() {
            Some(false) => Com::Skip,
            _ => assignment(var, value),
        };
        self.program.rewrite(&mut replace, &test)
    }

    /// Visits the useful assignments, last first, and gives the set that is live on entry.
    pub(crate) fn walk(&self, visit: Visitor<'_>) -> VarSet {
        let mut live = self.live_out.clone();
        self.backwards(self.program, &mut live, &mut &self.useful[..], &mut Some(visit));
        live
    }

    /// Turns the set after `command` into the set before it. `useful` ends with the
    /// command's own assignments, and loses them.
    fn backwards(
        &self,
        command: &Com,
        live: &mut VarSet,
        useful: &mut &[bool],
        visit: &mut Option<Visitor<'_>>,
    ) {
        for statement in command.statements().collect::<Vec<_>>().into_iter().rev() {
            match statement {
                Com::Skip => {}
                Com::Seq(..) => self.backwards(statement, live, useful, visit),
                Com::Assign(_, _) if useful.split_off_last() == Some(&false) => {}
                Com::Assign(var, value) => {
                    let target = self.variables.index(*var);
                    if let Some(visit) = visit {
                        let copied = value.as_variable().map(|y| self.variables.index(y));
                        visit(Write { command: statement, target, copied, live_after: live });
                    }
                    live.remove(target);
                    value.for_each_variable(&mut |y| live.insert(self.variables.index(y)));
                }
                Com::If(test, if_true, if_false) => {
                    let mut before_else = live.clone();
                    self.backwards(if_false, &mut before_else, useful, visit);
                    self.backwards(if_true, live, useful, visit);
                    live.union_with(&before_else);
                    test.for_each_variable(&mut |y| live.insert(self.variables.index(y)));
                }
                Com::While(test, body) => {
                    let (mut read_first, mut again) = (VarSet::default(), *useful);
                    self.backwards(body, &mut read_first, useful, &mut None);
                    live.union_with(&read_first);
                    test.for_each_variable(&mut |y| live.insert(self.variables.index(y)));
                    if visit.is_some() {
                        self.backwards(body, &mut live.clone(), &mut again, visit);
                    }
                }
            }
        }
    }
}
