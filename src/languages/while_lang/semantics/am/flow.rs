//! AM on unknown numbers, for its recurrent sets. The points are the instructions, numbered from
//! 0 in the order of the text.
//!
//! Each entry of the stack takes two cells: a number, and above it a constant that says whether
//! the entry is a number, true or false. An entry of unknown kind may be stuck.

use crate::base::Num;
use crate::kernel::recurrent::{Comparison, Escape, Flow, Next, Origin, Path, Program, Value};
use crate::while_lang::syntax::am::{Code, Instr};

#[derive(Clone, Copy, PartialEq)]
enum TokenKind {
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
    Push(TokenKind, usize),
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
                Node::Compare(
                    test,
                    self.add(Node::Push(TokenKind::True, next)),
                    self.add(Node::Push(TokenKind::False, next)),
                )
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
                _ => Node::Plain(instruction, next),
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

fn push(path: &mut Path, kind: TokenKind, number: Option<Value>) {
    let kind = path.constant(&Num::from(kind as i64));
    path.push(number.unwrap_or(kind));
    path.push(kind);
}

fn push_truth(path: &mut Path, truth: bool) {
    push(path, if truth { TokenKind::True } else { TokenKind::False }, None);
}

/// Pops an entry that is known to be of one of these kinds.
fn pop(path: &mut Path, kinds: &[TokenKind]) -> Result<(TokenKind, Value), Escape> {
    let (tag, number) = (path.pop()?, path.pop()?);
    let is_it = |kind: &&TokenKind| matches!(path.origin(tag), Origin::Constant(n) if *n == Num::from(**kind as i64));
    kinds.iter().find(is_it).map(|kind| (*kind, number)).ok_or(Escape::Stuck)
}

fn pop_number(path: &mut Path) -> Result<Value, Escape> {
    pop(path, &[TokenKind::Number]).map(|(_, number)| number)
}

fn pop_truth(path: &mut Path) -> Result<bool, Escape> {
    pop(path, &[TokenKind::False, TokenKind::True]).map(|(kind, _)| kind == TokenKind::True)
}

fn execute(instruction: &Instr, path: &mut Path) -> Result<(), Escape> {
    let number = match instruction {
        Instr::Push(n) => path.constant(n),
        Instr::Fetch(var) => path.load(*var),
        Instr::Op(op) => {
            let (left, right) = (pop_number(path)?, pop_number(path)?);
            path.apply(*op, left, right)?
        }
        Instr::Store(var) => return pop_number(path).map(|number| path.store(*var, number)),
        Instr::Neg => return pop_truth(path).map(|truth| push_truth(path, !truth)),
        Instr::And => {
            let first = pop_truth(path)?;
            return pop_truth(path).map(|second| push_truth(path, first && second));
        }
        Instr::Bool(truth) => {
            push_truth(path, *truth);
            return Ok(());
        }
        Instr::Noop | Instr::Eq | Instr::Le | Instr::Branch(..) | Instr::Loop(..) => return Ok(()),
    };
    push(path, TokenKind::Number, Some(number));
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
            Node::Push(kind, next) => {
                push(path, kind, None);
                next
            }
            Node::Branch(if_true, if_false) => {
                if pop_truth(path)? {
                    if_true
                } else {
                    if_false
                }
            }
        }))
    }
}
