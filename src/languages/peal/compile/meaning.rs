//! The meanings of types, and the sequences of instructions that they produce.
//!
//! | Type | Meaning |
//! |---|---|
//! | `compl` | a sequence of instructions |
//! | `intcompl`, `realcompl` | a sequence that lacks an expression |
//! | `boolcompl` | a pair of `compl`, for true and for false |
//! | `comm` | `compl ⇒ compl` |
//! | `δexp`, `δacc`, `δvar` | `δcompl ⇒ compl`; `compl ⇒ δcompl`; the pair of `δacc` and `δexp` |
//!
//! A sequence is a node of a graph, generated only if some instruction refers to it, and only once.

use std::rc::Rc;

use crate::base::with_room;
use crate::kernel::Checked;
use crate::peal::Claim;
use crate::peal::syntax::il::{Descriptor, Location, Operation, Rhs};

/// How deep applications may nest at compile time.
const MAX_DEPTH: usize = 10_000;

/// The translation has outgrown its limits.
pub(super) struct TooLarge;

pub(super) type Made<T> = Result<T, TooLarge>;

/// A position in the table of meanings. Nothing in that table owns another, so none is deep.
#[derive(Clone, Copy)]
pub(super) struct Meaning(usize);

/// A sequence of instructions, as a position in the graph.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Sequence(pub(super) usize);

type Function<'a, From, To> = Rc<dyn Fn(&mut Translator<'a>, Descriptor, From) -> Made<To> + 'a>;

#[derive(Clone)]
enum Denotation<'a> {
    /// With the descriptor that it runs at.
    Completion(Descriptor, Sequence),
    /// A numeric continuation: a sequence that lacks an expression.
    Numeric(Function<'a, Rhs, Sequence>),
    Function(Function<'a, Meaning, Meaning>),
    Pair(Meaning, Meaning),
}

pub(super) type Job<'a> = Box<dyn FnOnce(&mut Translator<'a>) -> Made<Sequence> + 'a>;

pub(super) enum Node<'a> {
    Instruction(Operation, Vec<Sequence>),
    ToDo(Job<'a>),
    Same(Sequence),
    /// Its job is being done, or is yet to be given.
    Open,
}

pub(super) struct Translator<'a> {
    pub(super) typing: &'a Checked<Claim>,
    meanings: Vec<Denotation<'a>>,
    pub(super) nodes: Vec<Node<'a>>,
    /// How much more work is allowed.
    fuel: usize,
    depth: usize,
}

impl<'a> Translator<'a> {
    pub(super) fn new(typing: &'a Checked<Claim>) -> Translator<'a> {
        Translator {
            typing,
            meanings: Vec::new(),
            nodes: Vec::new(),
            fuel: 2_000_000 + 20 * typing.size(),
            depth: 0,
        }
    }

    /// Does one piece of work, one level deeper.
    pub(super) fn work<T>(&mut self, task: impl FnOnce(&mut Self) -> Made<T>) -> Made<T> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| self.depth < MAX_DEPTH).ok_or(TooLarge)?;
        self.depth += 1;
        let result = with_room(|| task(self));
        self.depth -= 1;
        result
    }

    fn mean(&mut self, denotation: Denotation<'a>) -> Meaning {
        self.meanings.push(denotation);
        Meaning(self.meanings.len() - 1)
    }

    pub(super) fn node(&mut self, node: Node<'a>) -> Sequence {
        self.nodes.push(node);
        Sequence(self.nodes.len() - 1)
    }

    pub(super) fn emit(
        &mut self,
        operation: Operation,
        successors: impl Into<Vec<Sequence>>,
    ) -> Sequence {
        self.node(Node::Instruction(operation, successors.into()))
    }

    pub(super) fn completion(&mut self, at: Descriptor, sequence: Sequence) -> Meaning {
        self.mean(Denotation::Completion(at, sequence))
    }

    /// A completion that is generated when it is first needed.
    pub(super) fn later(
        &mut self,
        at: Descriptor,
        job: impl FnOnce(&mut Self) -> Made<Sequence> + 'a,
    ) -> Meaning {
        let sequence = self.node(Node::ToDo(Box::new(job)));
        self.completion(at, sequence)
    }

    /// The completion `i` such that `i = job(i)`.
    pub(super) fn recursive(
        &mut self,
        at: Descriptor,
        job: impl FnOnce(&mut Self, Meaning) -> Made<Sequence> + 'a,
    ) -> Meaning {
        let sequence = self.node(Node::Open);
        let itself = self.completion(at, sequence);
        self.nodes[sequence.0] = Node::ToDo(Box::new(move |t| job(t, itself)));
        itself
    }

    pub(super) fn numeric(
        &mut self,
        fill: impl Fn(&mut Self, Descriptor, Rhs) -> Made<Sequence> + 'a,
    ) -> Meaning {
        self.mean(Denotation::Numeric(Rc::new(fill)))
    }

    pub(super) fn function(
        &mut self,
        body: impl Fn(&mut Self, Descriptor, Meaning) -> Made<Meaning> + 'a,
    ) -> Meaning {
        self.mean(Denotation::Function(Rc::new(body)))
    }

    /// A function to `compl`: a command or an expression, given what it does with its continuation.
    pub(super) fn continuing(
        &mut self,
        body: impl Fn(&mut Self, Descriptor, Meaning) -> Made<Sequence> + Clone + 'a,
    ) -> Meaning {
        self.function(move |t, at, next| {
            let body = body.clone();
            Ok(t.later(at, move |t| body(t, at, next)))
        })
    }

    pub(super) fn pair(&mut self, first: Meaning, second: Meaning) -> Meaning {
        self.mean(Denotation::Pair(first, second))
    }

    pub(super) fn split(&self, pair: Meaning) -> (Meaning, Meaning) {
        let Denotation::Pair(first, second) = self.meanings[pair.0] else {
            unreachable!("its type is a product")
        };
        (first, second)
    }

    pub(super) fn apply(
        &mut self,
        function: Meaning,
        at: Descriptor,
        argument: Meaning,
    ) -> Made<Meaning> {
        let Denotation::Function(function) = self.meanings[function.0].clone() else {
            unreachable!("its type is a function")
        };
        self.work(|t| function(t, at, argument))
    }

    /// Gives a numeric continuation its expression, whose temporaries lie below `at`.
    pub(super) fn fill(
        &mut self,
        continuation: Meaning,
        at: Descriptor,
        value: Rhs,
    ) -> Made<Sequence> {
        let Denotation::Numeric(fill) = self.meanings[continuation.0].clone() else {
            unreachable!("it lacks an expression")
        };
        self.work(|t| fill(t, at, value))
    }

    /// A completion, from a stack that may have grown since it was made. This is the action of the
    /// functor `compl` on morphisms, and the only one that does anything.
    pub(super) fn run(&mut self, completion: Meaning, at: Descriptor) -> Made<Sequence> {
        let Denotation::Completion(home, sequence) = self.meanings[completion.0] else {
            unreachable!("its type is compl")
        };
        self.work(|t| {
            Ok(match home.frame == at.frame {
                true if home == at => sequence,
                true => t.emit(Operation::Adjust(at.distance_to(home)), [sequence]),
                false => t.emit(Operation::PopTo(home), [sequence]),
            })
        })
    }

    /// A command or an expression, with this continuation.
    pub(super) fn invoke(
        &mut self,
        function: Meaning,
        at: Descriptor,
        next: Meaning,
    ) -> Made<Sequence> {
        let completion = self.apply(function, at, next)?;
        self.run(completion, at)
    }

    /// `place := value [to - from]; next`
    pub(super) fn assign(
        &mut self,
        (place, value): (Location, Rhs),
        from: Descriptor,
        to: Descriptor,
        next: Meaning,
    ) -> Made<Sequence> {
        let next = self.run(next, to)?;
        Ok(self.emit(Operation::Assign(place, value, from.distance_to(to)), [next]))
    }
}
