//! A program as a flowchart, for its recurrent sets.
//!
//! A flowchart has no stack, so calls and returns become choices. To run a part of a phrase is to
//! go to any of its heads, as the analysis finds them. When a head is done, it goes back to any
//! part that may have led to it. The value of an expression travels in the variable `result`.
//!
//! Phrases are numbered in the order of the text, and phrase `n` has four points:
//!
//! | Point | Meaning |
//! |---|---|
//! | `4n` | it is about to run as a part of another, and chooses a head |
//! | `4n + 1` | it starts its own work, as a head |
//! | `4n + 2` | that work is done |
//! | `4n + 3` | it is done as a part, and the phrase around it goes on |
//!
//! The variable `x` of the `newvar` numbered `n` is `x_n`, and the first operand of the operator
//! `n` waits in `left_n`. So in `newvar x int in while x >= 0 do x := x + 1`, where the sum is
//! phrase 7 and the `1` is phrase 9, the set `{at 36: left_7 >= 0}` is recurrent: it says that the
//! `1` is about to be evaluated, and that what it will be added to is not negative.
//!
//! Through recursion, a `newvar` or an operator may start again before it is done, and then one
//! variable cannot stand for all its instances. Such a variable, like any real, is not kept track
//! of: reading it gives any number.

use super::analysis::{Analysis, Head};
use super::machine::{Cell, DirectMachine, Frame};
use super::table::Table;
use crate::base::{Num, Op, State, Var};
use crate::imp::syntax::Aexp;
use crate::peal::semantics::runs::{Abstraction, Flowchart, Node, ToFlowchart, Visited};
use crate::peal::syntax::{Connective, DataType, Form, Operator, Relation};

fn enter(phrase: usize) -> usize {
    4 * phrase
}

fn start(phrase: usize) -> usize {
    4 * phrase + 1
}

fn done(phrase: usize) -> usize {
    4 * phrase + 2
}

fn after(phrase: usize) -> usize {
    4 * phrase + 3
}

struct ChartBuilder<'a> {
    table: &'a Table,
    analysis: Analysis,
    chart: Flowchart,
    result: Var,
    /// For each `newvar` and each binary operator, its cell if it is kept track of.
    cells: Vec<Option<Var>>,
}

impl ToFlowchart for DirectMachine {
    fn abstraction(&self, visited: &Visited) -> Option<Abstraction> {
        let (table, mut allowance) = (&*self.table, 5_000_000);
        let analysis = Analysis::of(table, visited)?;
        let cell = |phrase: usize| {
            let (name, part, data) = if let Form::Newvar(name, data) = table.form(phrase) {
                (name.name(), 0, *data)
            } else if let Form::Binary(_) = table.form(phrase) {
                ("left", 1, table.0[phrase].operands)
            } else {
                return None;
            };
            let is_tracked =
                data != DataType::Real && !analysis.reenters(table, phrase, part, &mut allowance);
            is_tracked.then(|| Var::new(&format!("{name}_{phrase}")))
        };
        let cells: Vec<_> = (0..table.0.len()).map(cell).collect();

        let variables = self.cells.iter().filter_map(Cell::variable);
        let operands = self.frames.iter().filter_map(|frame| match frame {
            Frame::Inside { whole, left, .. } => Some((whole.phrase, left.as_ref()?)),
            Frame::Argument(_) | Frame::Projection(_) | Frame::Accept(_) => None,
        });
        let state: State = variables
            .chain(operands)
            .filter_map(|(phrase, datum)| cells[phrase].zip(datum.as_integer()))
            .collect();

        let chart = Flowchart::with_points(4 * table.0.len());
        let mut builder =
            ChartBuilder { table, analysis, chart, result: Var::new("result"), cells };
        builder.link_part(0);
        builder.chart.set(after(0), Node::End);
        (0..table.0.len()).for_each(|phrase| builder.link(phrase));
        Some(Abstraction { chart: builder.chart, point: enter(self.focus.phrase), state })
    }
}

impl ChartBuilder<'_> {
    fn giving(&mut self, value: Option<Aexp>, next: usize) -> usize {
        self.chart.add(Node::Assign(self.result, value, next))
    }

    fn truth(&mut self, truth: bool, next: usize) -> usize {
        self.giving(Some(Aexp::Num(i64::from(truth).into())), next)
    }

    /// The value of a phrase that is a literal or a variable, if that is kept track of.
    fn simple_value(&self, head: Head) -> Option<Aexp> {
        match head {
            Head::Variable(newvar) => self.cells[newvar].map(Aexp::Var),
            Head::Phrase(phrase) => {
                let Form::Constant(datum) = self.table.form(phrase) else { return None };
                datum.as_integer().map(Aexp::Num)
            }
            Head::Exit(_) | Head::Unknown => None,
        }
    }

    /// Links a part that is run for its value or its effect.
    fn link_part(&mut self, part: usize) {
        if self.analysis.heads[part].is_empty() {
            self.chart.set(enter(part), Node::Spin);
        }
        for head in self.analysis.heads[part].clone() {
            let way = match head {
                Head::Unknown => self.chart.add(Node::End),
                Head::Exit(escape) => done(escape),
                Head::Phrase(phrase) if !matches!(self.table.form(phrase), Form::Constant(_)) => {
                    self.chart.allow(done(phrase), after(part));
                    start(phrase)
                }
                Head::Phrase(_) | Head::Variable(_) => {
                    self.giving(self.simple_value(head), after(part))
                }
            };
            self.chart.allow(enter(part), way);
        }
    }

    /// Links a part, to be followed by `then`, and gives the point at which it is entered.
    fn run(&mut self, whole: usize, position: usize, then: Node) -> usize {
        let part = self.table.part(whole, position);
        self.link_part(part);
        self.chart.set(after(part), then);
        enter(part)
    }

    /// Links the work of a phrase, from its `start` to its `done`.
    fn link(&mut self, phrase: usize) {
        let (done, result) = (done(phrase), Aexp::Var(self.result));
        let first_part = || enter(self.table.part(phrase, 0));
        let first = match self.table.form(phrase) {
            Form::Skip => done,
            Form::Seq => {
                let second = self.run(phrase, 1, Node::goto(done));
                self.run(phrase, 0, Node::goto(second))
            }
            Form::If => {
                let [yes, no] = [1, 2].map(|branch| self.run(phrase, branch, Node::goto(done)));
                self.run(phrase, 0, Node::if_true(result, yes, no))
            }
            Form::While => {
                let body = self.run(phrase, 1, Node::goto(first_part()));
                self.run(phrase, 0, Node::if_true(result, body, done))
            }
            Form::Loop => self.run(phrase, 0, Node::goto(first_part())),
            Form::Escape(_) => self.run(phrase, 0, Node::goto(done)),
            Form::Newvar(..) => {
                let body = self.run(phrase, 0, Node::goto(done));
                self.cells[phrase].map_or(body, |cell| {
                    self.chart.add(Node::Assign(cell, Some(Aexp::Num(Num::ZERO)), body))
                })
            }
            Form::Assign => {
                let acceptors = self.analysis.heads[self.table.part(phrase, 0)].clone();
                let ways = acceptors.into_iter().map(|acceptor| match acceptor {
                    Head::Variable(newvar) => self.cells[newvar].map_or(done, |cell| {
                        self.chart.add(Node::Assign(cell, Some(result.clone()), done))
                    }),
                    Head::Phrase(_) | Head::Exit(_) | Head::Unknown => self.chart.add(Node::End),
                });
                let ways: Vec<_> = ways.collect();
                self.run(phrase, 1, if ways.is_empty() { Node::Spin } else { Node::Either(ways) })
            }
            Form::Minus | Form::Not => {
                let from = i64::from(*self.table.form(phrase) == Form::Not);
                let value = Aexp::op(Op::Sub, Aexp::Num(from.into()), result);
                let is_tracked = self.table.0[phrase].operands != DataType::Real;
                self.run(phrase, 0, Node::Assign(self.result, is_tracked.then_some(value), done))
            }
            Form::Binary(operator) => self.binary(phrase, *operator),
            // A literal is linked where it is used, and the others are never run as heads.
            Form::Constant(_)
            | Form::Identifier(_)
            | Form::Let(_)
            | Form::Letrec(..)
            | Form::Lambda(..)
            | Form::Apply
            | Form::Pair
            | Form::First
            | Form::Second => return,
        };
        self.chart.allow(start(phrase), first);
    }

    fn binary(&mut self, phrase: usize, operator: Operator) -> usize {
        let (done, right, is_real) =
            (done(phrase), Aexp::Var(self.result), self.table.0[phrase].operands == DataType::Real);
        let (yes, no) = (self.truth(true, done), self.truth(false, done));
        // An operand that cannot be kept can be had again if it is a literal, and else is any
        // number.
        let (kept, unknown) = (self.cells[phrase], Var::new("operand"));
        let literal = self.simple_value(Head::Phrase(self.table.part(phrase, 0)));
        let left = kept.map(Aexp::Var).or(literal).unwrap_or(Aexp::Var(unknown));
        let combine = match operator {
            Operator::Arithmetic(arithmetic) => {
                let op = arithmetic.on_integers().filter(|_| !is_real);
                Node::Assign(self.result, op.map(|op| Aexp::op(op, left, right)), done)
            }
            Operator::Relation(_) if is_real => Node::Either(vec![yes, no]),
            Operator::Relation(relation) => Node::compare(left, relation, right, yes, no),
            Operator::Connective(Connective::Iff) => {
                Node::compare(left, Relation::Eq, right, yes, no)
            }
            Operator::Connective(Connective::And) => return self.stopping_early(phrase, false, no),
            Operator::Connective(Connective::Or) => return self.stopping_early(phrase, true, yes),
            Operator::Connective(Connective::Implies) => {
                return self.stopping_early(phrase, false, yes);
            }
        };
        let combine = self.chart.add(combine);
        let second = self.run(phrase, 1, Node::Assign(unknown, None, combine));
        let keep = |cell| Node::Assign(cell, Some(Aexp::Var(self.result)), second);
        self.run(phrase, 0, kept.map_or(Node::goto(second), keep))
    }

    /// Links a connective that goes to `early` if its first operand is `decisive`.
    fn stopping_early(&mut self, phrase: usize, decisive: bool, early: usize) -> usize {
        let second = self.run(phrase, 1, Node::goto(done(phrase)));
        let (if_true, if_false) = if decisive { (early, second) } else { (second, early) };
        self.run(phrase, 0, Node::if_true(Aexp::Var(self.result), if_true, if_false))
    }
}
