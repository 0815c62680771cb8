//! A program as a flowchart, for its recurrent sets. This is trusted.
//!
//! A part that is run goes to each phrase that it may turn out to be, and that phrase, when it is
//! done, goes back to every part that may have led to it. A value travels in `result`.
//!
//! Phrase n has the points 4n to 4n + 3: it is about to run as a part; it starts to work; it is
//! done; and it is done as a part. The variable of the `newvar` n is `name_n`, and the first
//! operand of the operator n waits in `left_n`. Neither is kept track of if there may be several
//! at once.

use super::Table;
use super::analysis::{Analysis, Target};
use super::machine::{Binding, Direct, Frame};
use crate::base::{Num, Op, State, Var};
use crate::imp::syntax::Aexp;
use crate::peal::semantics::runs::{Abstraction, Flowchart, Node, Visited};
use crate::peal::syntax::{Connective, DataType, Form, Operator};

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

struct Builder<'a> {
    table: &'a Table,
    analysis: Analysis,
    chart: Flowchart,
    result: Var,
    /// For each `newvar` and each binary operator, its cell if it is kept track of.
    cells: Vec<Option<Var>>,
}

pub(super) fn abstraction(machine: &Direct, visited: &Visited) -> Option<Abstraction> {
    let (table, mut allowance) = (&*machine.table, 5_000_000);
    let analysis = Analysis::of(table, visited)?;
    let cell = |phrase: usize| {
        let (name, part, data) = match table.form(phrase) {
            Form::Newvar(name, data) => (name.name(), 0, *data),
            Form::Binary(_) => ("left", 1, table.0[phrase].operands),
            _ => return None,
        };
        let is_tracked =
            data != DataType::Real && !analysis.reenters(table, phrase, part, &mut allowance);
        is_tracked.then(|| Var::new(&format!("{name}_{phrase}")))
    };
    let cells: Vec<_> = (0..table.0.len()).map(cell).collect();

    let variables = machine.cells.iter().filter_map(|cell| match &cell.binding {
        Binding::Variable(newvar, datum) => Some((*newvar, datum)),
        _ => None,
    });
    let operands = machine.frames.iter().filter_map(|frame| match frame {
        Frame::Inside { whole, left: Some(datum), .. } => Some((whole.phrase, datum)),
        _ => None,
    });
    let state: State = variables
        .chain(operands)
        .filter_map(|(phrase, datum)| cells[phrase].zip(datum.as_integer()))
        .collect();

    let chart = Flowchart::with_points(4 * table.0.len());
    let mut builder = Builder { table, analysis, chart, result: Var::new("result"), cells };
    builder.link_part(0);
    builder.chart.set(after(0), Node::End);
    (0..table.0.len()).for_each(|phrase| builder.link(phrase));
    Some(Abstraction { chart: builder.chart, point: enter(machine.focus.phrase), state })
}

impl Builder<'_> {
    fn giving(&mut self, value: Option<Aexp>, next: usize) -> usize {
        self.chart.add(Node::Assign(self.result, value, next))
    }

    fn truth(&mut self, truth: bool, next: usize) -> usize {
        self.giving(Some(Aexp::Num(i64::from(truth).into())), next)
    }

    /// The value of a phrase that is a literal or a variable, if that is kept track of.
    fn simple_value(&self, target: Target) -> Option<Aexp> {
        match target {
            Target::Variable(newvar) => self.cells[newvar].map(Aexp::Var),
            Target::Phrase(phrase) => match self.table.form(phrase) {
                Form::Constant(datum) => datum.as_integer().map(Aexp::Num),
                _ => None,
            },
            Target::Exit(_) | Target::Unknown => None,
        }
    }

    /// Links a part that is run for its value or its effect.
    fn link_part(&mut self, part: usize) {
        for target in self.analysis.targets[part].clone() {
            let way = match target {
                Target::Unknown => self.chart.add(Node::End),
                Target::Exit(escape) => done(escape),
                Target::Phrase(phrase) if !matches!(self.table.form(phrase), Form::Constant(_)) => {
                    self.chart.allow(done(phrase), after(part));
                    start(phrase)
                }
                _ => self.giving(self.simple_value(target), after(part)),
            };
            self.chart.allow(enter(part), way);
        }
    }

    /// Links a part, and says what comes after it.
    fn run(&mut self, whole: usize, position: usize, then: Node) -> usize {
        let part = self.table.part(whole, position);
        self.link_part(part);
        self.chart.set(after(part), then);
        enter(part)
    }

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
                let acceptors = self.analysis.targets[self.table.part(phrase, 0)].clone();
                let ways = acceptors.into_iter().map(|acceptor| match acceptor {
                    Target::Variable(newvar) => self.cells[newvar].map_or(done, |cell| {
                        self.chart.add(Node::Assign(cell, Some(result.clone()), done))
                    }),
                    _ => self.chart.add(Node::End),
                });
                let ways = ways.collect();
                self.run(phrase, 1, Node::Either(ways))
            }
            Form::Minus | Form::Not => {
                let from = i64::from(*self.table.form(phrase) == Form::Not);
                let value = Aexp::op(Op::Sub, Aexp::Num(from.into()), result);
                let is_tracked = self.table.0[phrase].operands != DataType::Real;
                self.run(phrase, 0, Node::Assign(self.result, is_tracked.then_some(value), done))
            }
            Form::Binary(operator) => self.binary(phrase, *operator),
            _ => return,
        };
        self.chart.allow(start(phrase), first);
    }

    fn binary(&mut self, phrase: usize, operator: Operator) -> usize {
        let (done, right, is_real) =
            (done(phrase), Aexp::Var(self.result), self.table.0[phrase].operands == DataType::Real);
        let (yes, no) = (self.truth(true, done), self.truth(false, done));
        // An operand that cannot be kept can be had again if it is a literal, and else is any number.
        let (kept, unknown) = (self.cells[phrase], Var::new("operand"));
        let literal = self.simple_value(Target::Phrase(self.table.part(phrase, 0)));
        let left = kept.map(Aexp::Var).or(literal).unwrap_or(Aexp::Var(unknown));
        let combine = match operator {
            Operator::Arithmetic(arithmetic) => {
                let value = arithmetic
                    .on_integers()
                    .filter(|_| !is_real)
                    .map(|op| Aexp::op(op, left, right));
                Node::Assign(self.result, value, done)
            }
            Operator::Relation(_) if is_real => Node::Either(vec![yes, no]),
            Operator::Relation(relation) => Node::compare(left, relation, right, yes, no),
            Operator::Connective(Connective::Iff) => {
                Node::compare(left, crate::peal::syntax::Relation::Eq, right, yes, no)
            }
            Operator::Connective(connective) => {
                let second = self.run(phrase, 1, Node::goto(done));
                let (if_true, if_false) = match connective {
                    Connective::And => (second, no),
                    Connective::Or => (yes, second),
                    _ => (second, yes),
                };
                return self.run(phrase, 0, Node::if_true(right, if_true, if_false));
            }
        };
        let combine = self.chart.add(combine);
        let second = self.run(phrase, 1, Node::Assign(unknown, None, combine));
        self.run(
            phrase,
            0,
            kept.map_or(Node::goto(second), |cell| {
                Node::Assign(cell, Some(Aexp::Var(self.result)), second)
            }),
        )
    }
}
