//! AM on unknown numbers, for its recurrent sets.
//!
//! The points are the instructions, numbered from 0 in the order of the text. AM repeats a loop by
//! copying its code, but the copies behave alike, so here the body jumps back to the `LOOP`. In
//! `LOOP(FETCH-x : PUSH-1 : LE, …)`, point 0 goes on to 1, 2 and 3, and then to the body or the end.
//!
//! The kernel's stack holds only numbers, and AM's has truth values too. So each entry takes two
//! cells: a number, and above it a constant tag that says whether the entry is a number, true or
//! false. `LE` splits a path in two, which push the two truth values, and so a `BRANCH` always
//! knows its way. An entry that was pushed before the path began has an unknown tag, and popping it
//! counts as stuck. A set can therefore show nothing that depends on what is on the stack.

use crate::base::Num;
use crate::kernel::recurrent::Program;
use crate::kernel::symbolic::{Comparison, Escape, Flow, Next, Origin, Path, Value};
use crate::while_lang::syntax::am::{Code, Instr};

#[derive(Clone, Copy, PartialEq)]
enum Tag {
    False,
    True,
    Number,
}

pub(crate) struct FlowGraph<'a> {
    pub(crate) instructions: Vec<&'a Instr>,
    /// The points, then the end of the code, then the other nodes.
    nodes: Vec<Node<'a>>,
}

#[derive(Clone, Copy)]
enum Node<'a> {
    Goto(usize),
    /// An instruction that holds no code and makes no comparison.
    Plain(&'a Instr, usize),
    Compare(Comparison, usize, usize),
    Push(Tag, usize),
    Branch(usize, usize),
    End,
}

impl Program for Code {
    const RECURRENT: &'static str = "amrecurrent";

    fn flow(&self) -> impl Flow {
        FlowGraph::of(self)
    }
}

impl<'a> FlowGraph<'a> {
    pub(crate) fn of(code: &'a Code) -> FlowGraph<'a> {
        let mut instructions = Vec::new();
        list(code, &mut instructions);
        let end = instructions.len();
        let mut graph = FlowGraph { instructions, nodes: vec![Node::End; end + 1] };
        graph.link(code, &mut { end }, end);
        graph
    }

    /// Links code that goes on to `next`, and gives the node to start at. It works backwards,
    /// and `unnumbered` is how many points are left.
    fn link(&mut self, code: &'a Code, unnumbered: &mut usize, mut next: usize) -> usize {
        for instruction in code.0.iter().collect::<Vec<_>>().into_iter().rev() {
            let mut compare = |test| {
                let [yes, no] = [Tag::True, Tag::False].map(|tag| self.add(Node::Push(tag, next)));
                Node::Compare(test, yes, no)
            };
            let node = match instruction {
                Instr::Eq => compare(Comparison::Equal),
                Instr::Le => compare(Comparison::AtMost),
                Instr::Branch(c1, c2) => {
                    let if_false = self.link(c2, unnumbered, next);
                    Node::Branch(self.link(c1, unnumbered, next), if_false)
                }
                Instr::Loop(test, body) => {
                    // The head's number is known only after the body's, so the body ends in a relay.
                    let relay = self.add(Node::End);
                    let body = self.link(body, unnumbered, relay);
                    let branch = self.add(Node::Branch(body, next));
                    let test = self.link(test, unnumbered, branch);
                    self.nodes[relay] = Node::Goto(*unnumbered - 1);
                    Node::Goto(test)
                }
                Instr::Push(_)
                | Instr::Fetch(_)
                | Instr::Op(_)
                | Instr::Bool(_)
                | Instr::Neg
                | Instr::And
                | Instr::Store(_)
                | Instr::Noop => Node::Plain(instruction, next),
            };
            *unnumbered -= 1;
            (self.nodes[*unnumbered], next) = (node, *unnumbered);
        }
        next
    }

    fn add(&mut self, node: Node<'a>) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}

fn list<'a>(code: &'a Code, instructions: &mut Vec<&'a Instr>) {
    for instruction in code.0.iter() {
        instructions.push(instruction);
        if let Instr::Branch(c1, c2) | Instr::Loop(c1, c2) = instruction {
            list(c1, instructions);
            list(c2, instructions);
        }
    }
}

/// A truth value has no number, so its tag fills both cells.
fn push(path: &mut Path, tag: Tag, number: Option<Value>) {
    let tag = path.constant(&Num::from(tag as i64));
    path.push(number.unwrap_or(tag));
    path.push(tag);
}

/// Pops an entry that is known to have one of these tags.
fn pop(path: &mut Path, tags: &[Tag]) -> Result<(Tag, Value), Escape> {
    let (tag, number) = (path.pop()?, path.pop()?);
    let Origin::Constant(found) = path.origin(tag) else { return Err(Escape::Stuck) };
    let tag = tags.iter().find(|tag| *found == Num::from(**tag as i64));
    Ok((*tag.ok_or(Escape::Stuck)?, number))
}

fn pop_number(path: &mut Path) -> Result<Value, Escape> {
    pop(path, &[Tag::Number]).map(|(_, number)| number)
}

fn pop_truth(path: &mut Path) -> Result<bool, Escape> {
    pop(path, &[Tag::False, Tag::True]).map(|(tag, _)| tag == Tag::True)
}

fn execute(instruction: &Instr, path: &mut Path) -> Result<(), Escape> {
    let number = |value| (Tag::Number, Some(value));
    let truth = |truth| (if truth { Tag::True } else { Tag::False }, None);
    let (tag, number) = match instruction {
        Instr::Push(n) => number(path.constant(n)),
        Instr::Fetch(var) => number(path.load(*var)),
        Instr::Op(op) => {
            let (left, right) = (pop_number(path)?, pop_number(path)?);
            number(path.apply(*op, left, right))
        }
        Instr::Bool(value) => truth(*value),
        Instr::Neg => truth(!pop_truth(path)?),
        // Not `&&`, which would leave the second operand on the stack.
        Instr::And => truth(pop_truth(path)? & pop_truth(path)?),
        Instr::Store(var) => return pop_number(path).map(|number| path.store(*var, number)),
        Instr::Noop => return Ok(()),
        // These have nodes of their own.
        Instr::Eq | Instr::Le | Instr::Branch(..) | Instr::Loop(..) => return Err(Escape::Stuck),
    };
    push(path, tag, number);
    Ok(())
}

impl Flow for FlowGraph<'_> {
    fn points(&self) -> usize {
        self.instructions.len()
    }

    fn step(&self, point: usize, path: &mut Path) -> Result<Next, Escape> {
        Ok(Next::Goto(match self.nodes[point] {
            Node::End => return Err(Escape::Final),
            Node::Compare(test, if_true, if_false) => {
                let (left, right) = (pop_number(path)?, pop_number(path)?);
                return Ok(Next::Branch { test, left, right, if_true, if_false });
            }
            Node::Goto(next) => next,
            Node::Plain(instruction, next) => execute(instruction, path).map(|()| next)?,
            Node::Push(tag, next) => {
                push(path, tag, None);
                next
            }
            Node::Branch(if_true, _) if pop_truth(path)? => if_true,
            Node::Branch(_, if_false) => if_false,
        }))
    }
}
