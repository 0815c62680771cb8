//! The shrinker: the simpler cases that are worth trying in place of a failing one.
//!
//! Program, state and live set shrink together. The boldest move runs the program and
//! keeps only one of its commands, in the state where the run met it; that frees a fault
//! from all the code that led to it.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use super::generator::VARIABLES;
use super::states::constants;
use crate::base::{Budget, Meter, Num, Op, State, Var};
use crate::imp::engines::run_watched;
use crate::imp::{Aexp, Bexp, Case, Com, live_in};
use crate::languages::interface::{Pick, Weight, smaller_numbers};

/// How many commands of a run are looked at, and how often each.
const TRACE_STEPS: u64 = 400;
const VISITS_EACH: usize = 3;
const PROBED_VISITS: usize = 16;

pub(crate) fn weight(case: &Case) -> Weight {
    let variables = case.variables();
    let rank = |var: &Var| VARIABLES.iter().position(|name| name == var).unwrap_or(VARIABLES.len());
    let numbers = numbers_of(case);
    let negatives = numbers.iter().filter(|n| n.is_negative()).count();
    // With every variable live there is no live set to read.
    let live = if case.is_all_live() { 0 } else { 1 + case.live.len() };
    Weight {
        size: case.program.size(),
        variables: variables.len(),
        magnitude: numbers.iter().fold(Num::ZERO, |sum, n| &sum + &n.abs()),
        clutter: live + negatives + variables.iter().map(rank).sum::<usize>(),
    }
}

fn numbers_of(case: &Case) -> Vec<Num> {
    case.state.iter().map(|(_, n)| n.clone()).chain(constants(&case.program)).collect()
}

pub(crate) fn variant(case: &Case, pick: &mut Pick) -> Option<Case> {
    let visits = trace(case);
    let variables: Vec<Var> = case.program.variables().into_iter().collect();
    let mut editor = Editor { case, visits: &visits, variables: &variables, pick };
    let with_program = |program| Case { program, ..case.clone() };
    let found = (editor.parts_of_the_run())
        .or_else(|| editor.block(&case.program, Editor::cut).map(with_program))
        .or_else(|| editor.probes())
        .or_else(|| editor.without_last_statement())
        .or_else(|| editor.block(&case.program, Editor::simplify).map(with_program))
        .or_else(|| editor.repeated_expressions())
        .or_else(|| editor.fewer_variables())
        .or_else(|| editor.smaller_inputs())
        .or_else(|| editor.block(&case.program, Editor::smaller_literal).map(with_program))?;
    let state = found.state.restricted(&found.program.variables() | &found.live);
    Some(Case { state, ..found })
}

/// A command with one of its own expressions simplified, for a language that shares them.
pub(crate) fn simpler_command(command: &Com, within: &Case, pick: &mut Pick) -> Option<Com> {
    let variables: Vec<Var> = within.program.variables().into_iter().collect();
    let mut editor = Editor { case: within, visits: &[], variables: &variables, pick };
    editor.simplify(&[command]).or_else(|| editor.smaller_literal(&[command]))?.pop()
}

/// The first few times that the run meets each command, with the state there.
fn trace(case: &Case) -> Vec<(&Arc<Com>, State)> {
    let mut meter =
        Meter::new(case.numbers, Budget::default().max_bits(1024).refuelled(TRACE_STEPS));
    let mut visits: Vec<(&Arc<Com>, State)> = Vec::new();
    _ = run_watched(&case.program, &case.state, &mut meter, |command, state| {
        if visits.iter().filter(|(seen, _)| Arc::ptr_eq(seen, command)).count() < VISITS_EACH {
            visits.push((command, state.clone()));
        }
    });
    visits
}

struct Editor<'a> {
    case: &'a Case,
    visits: &'a [(&'a Arc<Com>, State)],
    variables: &'a [Var],
    pick: &'a mut Pick,
}

/// A kind of change to a block, given as its statements. It gives the new statements.
type Edit<'a> = fn(&mut Editor<'a>, &[&Com]) -> Option<Vec<Com>>;

fn spliced(statements: &[&Com], range: Range<usize>, new: Vec<Com>) -> Vec<Com> {
    let (before, after) = (&statements[..range.start], &statements[range.end..]);
    before.iter().copied().cloned().chain(new).chain(after.iter().copied().cloned()).collect()
}

impl<'a> Editor<'a> {
    fn parts_of_the_run(&mut self) -> Option<Case> {
        let mut visits: Vec<_> =
            self.visits.iter().filter(|(command, _)| ***command != Com::Skip).collect();
        // Small parts first, since the first that fails is kept.
        visits.sort_by_cached_key(|(command, _)| command.commands().take(12).count());
        self.pick.each(visits.into_iter().take(40), |(command, state)| {
            let mut part =
                Case { program: Arc::clone(command), state: state.clone(), ..self.case.clone() };
            let variables = part.program.variables();
            part.live =
                if part.live.is_disjoint(&variables) { variables } else { &part.live & &variables };
            part
        })
    }

    /// Programs that do nothing but show one expression or test, in a state where the run met it.
    fn probes(&mut self) -> Option<Case> {
        let result = self.fresh_variable();
        let (skip, mark) =
            (Arc::new(Com::Skip), Arc::new(Com::Assign(result, Aexp::Num(Num::ONE))));
        self.visits.iter().take(PROBED_VISITS).find_map(|(command, state)| {
            let mut probes = Vec::new();
            let mut show =
                |a: &Aexp| a.walk(&mut |part| probes.push(Com::Assign(result, part.clone())));
            match (&***command, command.test()) {
                (Com::Assign(_, value), _) if value.size() < 20 => show(value),
                (_, Some(b)) if b.size() < 20 => {
                    b.for_each_operand(&mut show);
                    probes.push(Com::While(b.clone(), skip.clone()));
                    probes.push(Com::If(b.clone(), mark.clone(), skip.clone()));
                }
                _ => {}
            }
            probes.retain(|probe| !matches!(probe, Com::Assign(_, Aexp::Var(_))));
            self.pick
                .each(probes, |probe| Case::new(probe.into(), state.clone(), self.case.numbers))
        })
    }

    /// Drops the last statement, and makes live what it needed.
    fn without_last_statement(&mut self) -> Option<Case> {
        let statements: Vec<&Com> = self.case.program.statements().collect();
        let (last, rest) = statements.split_last()?;
        self.pick.offer(|| Case {
            program: Com::sequence(rest.iter().copied().cloned()),
            live: live_in(last, &self.case.live),
            ..self.case.clone()
        })
    }

    /// Applies `edit` to this block, or else to one inside it.
    fn block(&mut self, block: &Com, edit: Edit<'a>) -> Option<Arc<Com>> {
        let statements: Vec<&Com> = block.statements().collect();
        let inside = |editor: &mut Self, statement: &Com| match statement {
            Com::If(b, yes, no) => match editor.block(yes, edit) {
                Some(yes) => Some(Com::If(b.clone(), yes, no.clone())),
                None => editor.block(no, edit).map(|no| Com::If(b.clone(), yes.clone(), no)),
            },
            Com::While(b, body) => editor.block(body, edit).map(|body| Com::While(b.clone(), body)),
            Com::Seq(..) => editor.block(statement, edit).map(Arc::unwrap_or_clone),
            Com::Skip | Com::Assign(..) => None,
        };
        edit(self, &statements)
            .or_else(|| self.each_statement(&statements, &inside))
            .map(Com::sequence)
    }

    fn each_statement(
        &mut self,
        statements: &[&Com],
        change: &dyn Fn(&mut Self, &Com) -> Option<Com>,
    ) -> Option<Vec<Com>> {
        (0..statements.len())
            .find_map(|i| Some(spliced(statements, i..i + 1, vec![change(self, statements[i])?])))
    }

    /// Removes a run of statements, or puts a statement's inside in its place.
    fn cut(&mut self, statements: &[&Com]) -> Option<Vec<Com>> {
        let count = statements.len();
        let lengths = std::iter::successors(Some(count), |n| (*n > 1).then(|| n.div_ceil(2)));
        let runs = lengths
            .flat_map(|n| (0..count).step_by(n).map(move |start| start..count.min(start + n)));
        let insides = statements.iter().enumerate().flat_map(|(i, statement)| {
            let insides: Vec<&Com> = match statement {
                Com::If(_, yes, no) => vec![yes, no],
                Com::While(_, body) => vec![body],
                Com::Seq(..) => vec![statement],
                Com::Skip | Com::Assign(..) => vec![],
            };
            insides.into_iter().map(move |inside| (i, inside))
        });
        let replaced = |i: usize, new: Vec<Com>| spliced(statements, i..i + 1, new);
        let opened =
            |(i, inside): (usize, &Com)| replaced(i, inside.statements().cloned().collect());
        (self.pick.each(runs, |run| spliced(statements, run, Vec::new())))
            .or_else(|| self.pick.each(insides, opened))
            .or_else(|| self.pick.each(1..count, |i| merged(statements, i)))
            .or_else(|| self.pick.each(0..count, |i| replaced(i, vec![run_once(statements[i])])))
    }

    /// Simplifies one expression or test.
    fn simplify(&mut self, statements: &[&Com]) -> Option<Vec<Com>> {
        self.each_statement(statements, &|editor, statement| {
            let visit = editor.visits.iter().find(|(seen, _)| std::ptr::eq(&***seen, statement));
            let state = visit.map_or(&editor.case.state, |(_, state)| state);
            let swapped = match statement {
                Com::If(Bexp::Not(b), yes, no) => {
                    editor.pick.offer(|| Com::If((**b).clone(), no.clone(), yes.clone()))
                }
                _ => None,
            };
            swapped.or_else(|| {
                editor.in_statement(statement, true, &|editor, a| editor.simpler(a, state))
            })
        })
    }

    fn smaller_literal(&mut self, statements: &[&Com]) -> Option<Vec<Com>> {
        self.each_statement(statements, &|editor, statement| {
            editor.in_statement(statement, false, &|editor, a| match a {
                Aexp::Num(n) => editor.pick.each(smaller_numbers(n), Aexp::Num),
                _ => None,
            })
        })
    }

    /// What may stand in place of an expression that is first evaluated in `state`.
    fn simpler(&mut self, a: &Aexp, state: &State) -> Option<Aexp> {
        let value =
            || a.eval(state, self.case.numbers).ok().filter(|n| !n.is_negative() && n.bits() < 200);
        let constants = |with_value: bool| {
            [Num::ZERO, Num::ONE].into_iter().chain(with_value.then(value).flatten())
        };
        let variables = self.variables.iter().take(4).copied();
        match a {
            Aexp::Num(_) => None,
            Aexp::Var(_) => self.pick.each(constants(true), Aexp::Num),
            Aexp::Op(_, left, right) => {
                (self.pick.each([left, right], |operand| (**operand).clone()))
                    .or_else(|| self.pick.each(constants(a.size() < 20), Aexp::Num))
                    .or_else(|| self.pick.each(variables, Aexp::Var))
            }
        }
    }

    /// Changes one expression of a statement, or with `in_tests`, the shape of its test.
    fn in_statement(
        &mut self,
        statement: &Com,
        in_tests: bool,
        change: Change<'_, 'a>,
    ) -> Option<Com> {
        match statement {
            Com::Assign(x, a) => Some(Com::Assign(*x, self.in_expression(a, change)?)),
            Com::If(b, yes, no) => {
                Some(Com::If(self.in_test(b, in_tests, change)?, yes.clone(), no.clone()))
            }
            Com::While(b, body) => {
                Some(Com::While(self.in_test(b, in_tests, change)?, body.clone()))
            }
            Com::Skip | Com::Seq(..) => None,
        }
    }

    fn in_expression(&mut self, a: &Aexp, change: Change<'_, 'a>) -> Option<Aexp> {
        change(self, a).or_else(|| {
            let Aexp::Op(op, left, right) = a else { return None };
            let (left, right) = self.in_pair(left, right, change)?;
            Some(Aexp::op(*op, left, right))
        })
    }

    fn in_pair(
        &mut self,
        left: &Aexp,
        right: &Aexp,
        change: Change<'_, 'a>,
    ) -> Option<(Aexp, Aexp)> {
        (self.in_expression(left, change).map(|left| (left, right.clone())))
            .or_else(|| self.in_expression(right, change).map(|right| (left.clone(), right)))
    }

    fn in_test(&mut self, b: &Bexp, reshape: bool, change: Change<'_, 'a>) -> Option<Bexp> {
        let reshaped = if reshape { self.pick.each(simpler_tests(b), |test| test) } else { None };
        reshaped.or_else(|| match b {
            Bexp::Bool(_) => None,
            Bexp::Eq(left, right) => self.in_pair(left, right, change).map(|(l, r)| Bexp::Eq(l, r)),
            Bexp::Le(left, right) => self.in_pair(left, right, change).map(|(l, r)| Bexp::Le(l, r)),
            Bexp::Not(inner) => self.in_test(inner, reshape, change).map(Bexp::negated),
            Bexp::And(left, right) => match self.in_test(left, reshape, change) {
                Some(left) => Some(left.and((**right).clone())),
                None => Some((**left).clone().and(self.in_test(right, reshape, change)?)),
            },
        })
    }

    /// Replaces every occurrence of an expression at once: by an operand, or by a new
    /// variable that starts with its value.
    fn repeated_expressions(&mut self) -> Option<Case> {
        let (case, fresh) = (self.case, self.fresh_variable());
        let mut compound: Vec<&Aexp> = Vec::new();
        case.program.for_each_expression(|expression| {
            expression.walk(&mut |part| {
                if matches!(part, Aexp::Op(..)) && compound.len() < 12 && !compound.contains(&part)
                {
                    compound.push(part);
                }
            });
        });
        compound.into_iter().find_map(|old| {
            let Aexp::Op(_, left, right) = old else { return None };
            self.pick.each([&**left, &**right, &Aexp::Var(fresh)], |new| {
                let value = old.eval(&case.state, case.numbers).unwrap_or_default();
                let program = map_expressions(&case.program, &|a| replaced(a, old, new));
                Case { program, state: case.state.with(fresh, value), ..case.clone() }
            })
        })
    }

    fn fresh_variable(&self) -> Var {
        VARIABLES.iter().copied().find(|var| !self.variables.contains(var)).unwrap_or(VARIABLES[0])
    }

    /// Merges two variables, or gives one a plainer name.
    fn fewer_variables(&mut self) -> Option<Case> {
        let Case { program, state, live, numbers } = self.case;
        let fresh = self.fresh_variable();
        let targets = || self.variables.iter().take(6).chain([&fresh]);
        let pairs = self.variables.iter().flat_map(|from| targets().map(move |to| (*from, *to)));
        self.pick.each(pairs.filter(|(from, to)| from != to), |(from, to)| {
            let rename = |var: Var| if var == from { to } else { var };
            let program = program.renamed(&rename);
            let state =
                if to == fresh { state.with(to, state.get(from).clone()) } else { state.clone() };
            let live = live.iter().copied().map(rename).collect();
            Case { program, state, live, numbers: *numbers }
        })
    }

    /// Shrinks the live set, one initial value, or all the numbers near some value at once.
    fn smaller_inputs(&mut self) -> Option<Case> {
        let case = self.case;
        let large: BTreeSet<Num> =
            numbers_of(case).into_iter().filter(|n| *n > Num::from(2)).collect();
        let shifts =
            large.iter().take(6).flat_map(|n| smaller_numbers(n).into_iter().map(move |m| (n, m)));
        let with_live = |live| Case { live, ..case.clone() };
        let without = |var: &Var| with_live(&case.live - &BTreeSet::from([*var]));
        let variables = case.program.variables();
        (self.pick.each([variables.clone(), &case.live & &variables], with_live))
            .or_else(|| self.pick.each(&case.live, without))
            .or_else(|| {
                Some(Case { state: smaller_state(&case.state, self.pick)?, ..case.clone() })
            })
            .or_else(|| self.pick.each(shifts, |(from, to)| shifted(case, from, &to)))
    }
}

/// The state with one of its values made smaller.
pub(crate) fn smaller_state(state: &State, pick: &mut Pick) -> Option<State> {
    state.iter().find_map(|(var, n)| pick.each(smaller_numbers(n), |m| state.with(var, m)))
}

/// A change to one expression, or `None` to look inside it.
type Change<'c, 'a> = &'c dyn Fn(&mut Editor<'a>, &Aexp) -> Option<Aexp>;

fn simpler_tests(b: &Bexp) -> Vec<Bexp> {
    let mut simpler = vec![Bexp::Bool(false), Bexp::Bool(true)];
    match b {
        Bexp::Bool(_) => simpler.clear(),
        Bexp::And(left, right) => simpler.extend([(**left).clone(), (**right).clone()]),
        Bexp::Not(inner) => {
            simpler.push((**inner).clone());
            match &**inner {
                Bexp::Not(twice_negated) => simpler.push((**twice_negated).clone()),
                Bexp::Eq(a, b) | Bexp::Le(a, b) => {
                    simpler
                        .extend([Bexp::Le(b.clone(), a.clone()), Bexp::Le(a.clone(), b.clone())]);
                    simpler.push(Bexp::Le(Aexp::Num(Num::ONE), a.clone()));
                }
                _ => {}
            }
        }
        Bexp::Eq(..) | Bexp::Le(..) => {}
    }
    simpler
}

/// A loop as a conditional: its body once, without the last statement, which usually counts.
fn run_once(statement: &Com) -> Com {
    let Com::While(test, body) = statement else { return statement.clone() };
    let kept = body.statements().take(body.statements().count() - 1).cloned();
    Com::If(test.clone(), Com::sequence(kept), Com::Skip.into())
}

/// The statements with the one before `i` substituted into statement `i`, if both assign.
fn merged(statements: &[&Com], i: usize) -> Vec<Com> {
    let joined = match (statements[i - 1], statements[i]) {
        (Com::Assign(x, a), Com::Assign(y, b)) if b.as_variable() == Some(*x) => {
            Com::Assign(*y, a.clone())
        }
        (Com::Assign(x, a), Com::Assign(y, b)) => match b.substitute(*x, a) {
            same if same == *b => Com::Assign(*y, Aexp::op(Op::Add, a.clone(), same)),
            substituted => Com::Assign(*y, substituted),
        },
        (_, second) => second.clone(),
    };
    spliced(statements, i - 1..i + 1, vec![joined])
}

/// The case with every number within a few of `from` moved as far as `from` is from `to`.
fn shifted(case: &Case, from: &Num, to: &Num) -> Case {
    let shift = |n: &Num| {
        let moved = &(n - from) + to;
        let is_near =
            (n - from).abs() <= Num::from(6) && (*n > Num::from(2)) && !moved.is_negative();
        if is_near { moved } else { n.clone() }
    };
    let leaf =
        |leaf: &Aexp| if let Aexp::Num(n) = leaf { Aexp::Num(shift(n)) } else { leaf.clone() };
    let program = map_expressions(&case.program, &|a| a.map_leaves(&leaf));
    let state = case.state.iter().map(|(var, n)| (var, shift(n))).collect();
    Case { program, state, ..case.clone() }
}

fn map_expressions(program: &Com, change: &dyn Fn(&Aexp) -> Aexp) -> Arc<Com> {
    program.rewrite(&mut |x, a| Com::Assign(x, change(a)), &|b| b.map_operands(&change))
}

fn replaced(expression: &Aexp, old: &Aexp, new: &Aexp) -> Aexp {
    match expression {
        _ if expression == old => new.clone(),
        Aexp::Op(op, a, b) => Aexp::op(*op, replaced(a, old, new), replaced(b, old, new)),
        leaf => leaf.clone(),
    }
}
