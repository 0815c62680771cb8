//! Flowcharts over integer variables, in which a choice may go either way.
//!
//! The kernel's recurrent sets know only integers and a fixed number of points, and Peal has reals
//! and procedures too. So a program or code is *abstracted* to a flowchart, which can do all that
//! the run can, and perhaps more. A set is recurrent only if *every* way through a choice stays in
//! it, so if the chart cannot end, neither can the run.
//!
//! For example, reals are not kept track of. In `while x >= 0 do if r < 1.0 then x := x + 1 else
//! skip`, the test of `r` becomes a free choice, and `x >= 0` holds after both ways. But a loop
//! whose own test is on reals may be left at any turn, so no set can show that it diverges.
//!
//! No path gets through a point that has not been filled in. So if the builder of a chart forgets
//! a form, sets are refused, and none is accepted wrongly.

use crate::base::{Num, Var};
use crate::imp::semantics::evaluate;
use crate::imp::syntax::Aexp;
use crate::kernel::symbolic::{Comparison, Escape, Flow, Next, Path};
use crate::peal::syntax::Relation;

#[derive(Clone)]
pub(crate) enum Node {
    /// With no expression, the variable gets any number.
    Assign(Var, Option<Aexp>, usize),
    /// With where to go if the comparison holds, and where if it does not.
    Compare(Comparison, Aexp, Aexp, [usize; 2]),
    /// A free choice. One with no way on has not been filled in.
    Either(Vec<usize>),
    /// A run that comes here is in a recursion that never gets to a phrase that does anything, such
    /// as `letrec c : comm be c in c`.
    Spin,
    /// A run may end here, or do what the chart cannot follow.
    End,
}

impl Node {
    pub(crate) fn goto(next: usize) -> Node {
        Node::Either(vec![next])
    }

    pub(crate) fn compare(
        left: Aexp,
        relation: Relation,
        right: Aexp,
        yes: usize,
        no: usize,
    ) -> Node {
        match relation {
            Relation::Le => Node::Compare(Comparison::AtMost, left, right, [yes, no]),
            Relation::Gt => Node::Compare(Comparison::AtMost, left, right, [no, yes]),
            Relation::Ge => Node::Compare(Comparison::AtMost, right, left, [yes, no]),
            Relation::Lt => Node::Compare(Comparison::AtMost, right, left, [no, yes]),
            Relation::Eq => Node::Compare(Comparison::Equal, left, right, [yes, no]),
            Relation::Ne => Node::Compare(Comparison::Equal, left, right, [no, yes]),
        }
    }

    /// A truth value is 0 or 1.
    pub(crate) fn if_true(truth: Aexp, yes: usize, no: usize) -> Node {
        Node::compare(Aexp::Num(Num::ONE), Relation::Le, truth, yes, no)
    }

    pub(crate) fn successors(&self) -> &[usize] {
        match self {
            Node::Assign(.., next) => std::slice::from_ref(next),
            Node::Compare(.., ways) => ways,
            Node::Either(ways) => ways,
            Node::Spin | Node::End => &[],
        }
    }
}

/// Any node is a point that a recurrent set may name.
#[derive(Clone, Default)]
pub(crate) struct Flowchart(pub(crate) Vec<Node>);

impl Flowchart {
    /// The first points, which lead nowhere yet.
    pub(crate) fn with_points(count: usize) -> Flowchart {
        Flowchart(vec![Node::Either(Vec::new()); count])
    }

    pub(crate) fn add(&mut self, node: Node) -> usize {
        self.0.push(Node::End);
        let point = self.0.len() - 1;
        self.set(point, node);
        point
    }

    pub(crate) fn set(&mut self, point: usize, node: Node) {
        let Node::Either(ways) = node else { return self.0[point] = node };
        self.0[point] = Node::Either(Vec::new());
        ways.into_iter().for_each(|way| self.allow(point, way));
    }

    /// Adds a way on from a point. No choice has more than two, so a third goes in a new node.
    pub(crate) fn allow(&mut self, point: usize, way: usize) {
        match &mut self.0[point] {
            Node::Either(ways) if ways.len() < 2 => ways.push(way),
            other => {
                let so_far = other.clone();
                self.0.push(so_far);
                self.0[point] = Node::Either(vec![self.0.len() - 1, way]);
            }
        }
    }
}

impl Flow for Flowchart {
    fn points(&self) -> usize {
        self.0.len()
    }

    fn step(&self, point: usize, path: &mut Path) -> Result<Next, Escape> {
        let load = |path: &mut Path, var| Ok(path.load(var));
        Ok(match &self.0[point] {
            Node::Assign(var, value, next) => {
                let value = match value {
                    Some(expression) => evaluate(expression, path, &load)?,
                    None => path.any_number(),
                };
                path.store(*var, value);
                Next::Goto(*next)
            }
            Node::Compare(test, left, right, [if_true, if_false]) => {
                let (left, right) = (evaluate(left, path, &load)?, evaluate(right, path, &load)?);
                Next::Branch { test: *test, left, right, if_true: *if_true, if_false: *if_false }
            }
            Node::Either(ways) => match ways[..] {
                [first, second] => Next::Both(first, second),
                [only] => Next::Goto(only),
                [] | [_, _, _, ..] => return Err(Escape::TooComplex),
            },
            Node::Spin => Next::Done,
            Node::End => return Err(Escape::Final),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Numbers, ReadContext, Term, notation, read_all};
    use crate::kernel::recurrent::Program;
    use crate::kernel::{Judgment, Premises, Recurrent, RecurrentRule};
    use crate::peal::syntax::LEXICON;

    type Filling = fn(&mut Flowchart);

    /// Ways to fill in point 1, each with whether a run then goes on for ever.
    const FILLINGS: [(Filling, bool); 6] = [
        (|chart| chart.allow(1, 0), true),
        (|chart| chart.set(1, Node::Spin), true),
        (|chart| chart.set(1, Node::Either(vec![0; 3])), true),
        (|_| {}, false),
        (|chart| chart.set(1, Node::Either(Vec::new())), false),
        (|chart| chart.0[1] = Node::Either(vec![0, 0, chart.add(Node::End)]), false),
    ];

    /// The chart whose point 0 goes to point 1.
    #[derive(Clone, Debug, PartialEq, Eq)]
    struct Sample {
        filling: usize,
    }
    notation!(Sample { "sample " filling });

    impl Program for Sample {
        const RECURRENT: &'static str = "recurrent";

        fn flow(&self) -> impl Flow {
            let mut chart = Flowchart::with_points(2);
            chart.set(0, Node::goto(1));
            FILLINGS[self.filling].0(&mut chart);
            chart
        }
    }

    #[test]
    fn no_path_gets_through_an_unfilled_point() {
        for (filling, (_, is_endless)) in FILLINGS.into_iter().enumerate() {
            let context = &mut ReadContext::for_derivation(Numbers::Int);
            let set = read_all("{at 0: true}", &LEXICON, context, Term::read).unwrap();
            let claim = Recurrent { set, program: Sample { filling } };
            let verdict = claim.check(RecurrentRule::recurrent_closed, Premises(&[]), Numbers::Int);
            assert_eq!(verdict.is_ok(), is_endless, "{}", claim.program);
        }
    }
}
