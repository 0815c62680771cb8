//! From the indentation and the labels of lines to the edges of a derivation.
//!
//! A line is a premise of the nearest line above it that is indented less. `@1` by itself stands for
//! the step that starts with `@1:`, which is how steps are shared and how a cycle is written.
//!
//! A sequence may be written as a *chain*, which lists its steps without nesting:
//!
//! ```text
//! a -->* c  by steps
//!   --> b  by Rule1
//!   --> c  by Rule2
//! ```
//!
//! This is read as `a -->* c` by `star_step` from `a --> b` and `b -->* c`, and so on down to
//! `c -->* c` by `star_refl`. The sequences that are not written are made by joining text.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::file::Stored;
use super::line::{RuleInstance, inference};
use super::sketch::{HOLE, Sketch};
use super::spelling::spellings;
use crate::base::{InputError, Lexicon, Numbers, ReadContext, TokenKind, bail, column_after};
use crate::kernel::{Builder, Calculus, ForeverRule, NodeId, Rule, StepsRule};

/// The name under which a sequence lists its steps one after another, with no nesting.
pub(super) const STEPS: &str = "steps";

/// The steps read so far, with their labels not yet resolved.
pub(super) struct Outline<'a> {
    calculus: &'a Calculus,
    file: &'a str,
    steps: Vec<PendingStep>,
    labels: HashMap<&'a str, usize>,
    /// The lines that the next one may be indented under: the indentation of each, and
    /// its step, unless it is only a label.
    open: Vec<(usize, Option<usize>)>,
    /// By the position of the step that is `by steps`.
    chains: BTreeMap<usize, Chain>,
}

/// A step whose premises may still be labels.
struct PendingStep {
    inference: RuleInstance,
    premises: Vec<Link>,
    line: usize,
}

enum Link {
    Step(usize),
    /// A label, by its place in the file.
    Label(Range<usize>),
}

/// A sequence whose steps are being listed. Each makes a node for the sequence that starts with it.
struct Chain {
    /// The configuration that it has come to, and then the arrow and the end of the whole.
    here: String,
    onward: String,
    /// The last of those nodes, once there is one. It still lacks its second premise.
    last: Option<usize>,
    /// The sequence from `here`, unless a line has given its derivation.
    rest: Option<Sketch>,
}

impl Chain {
    fn is_finite(&self) -> bool {
        self.onward.starts_with("-->*")
    }
}

impl<'a> Outline<'a> {
    pub(super) fn new(calculus: &'a Calculus, file: &'a str) -> Outline<'a> {
        let (steps, labels, open, chains) = Default::default();
        Outline { calculus, file, steps, labels, open, chains }
    }

    /// `@label`, or `conclusion by Rule` with an optional `@label:` before it.
    pub(super) fn add_line(
        &mut self,
        (number, line): (usize, Range<usize>),
        context: &mut ReadContext,
    ) -> Result<(), InputError> {
        let (file, lexicon) = (self.file, self.calculus.lexicon);
        let token = |from| lexicon.token(&file[..line.end], from);
        let first = token(line.start);
        let indent = column_after(0, &file[line.start..first.start], 8);
        let error = |message: &str| InputError::new(message).at(first.start);
        let label = (first.text == "@").then(|| token(first.end()));
        if let Some(label) =
            label.filter(|label| !matches!(label.kind, TokenKind::Word | TokenKind::Number))
        {
            return Err(label.instead_of("a label"));
        }
        let after_label = label.map(|label| token(label.end()));
        self.open.truncate(self.open.partition_point(|(outer, _)| *outer < indent));
        let parent = match self.open.last() {
            Some((_, None)) => return Err(error("a label by itself has no premises")),
            Some((_, parent)) => *parent,
            None => None,
        };
        let start = match (label, after_label) {
            (_, Some(colon)) if colon.text == ":" => colon.end(),
            (Some(label), Some(end)) if end.kind == TokenKind::End => {
                let parent = parent.ok_or_else(|| error("a label by itself must be a premise"))?;
                self.open.push((indent, None));
                let link = Link::Label(label.start..label.end());
                return self.add_premise(parent, link).map_err(error);
            }
            (_, Some(other)) => return Err(other.instead_of("`:` or nothing more")),
            _ => first.start,
        };
        if parent.is_none() && !self.steps.is_empty() && label.is_none() {
            return Err(error("nothing rests on this step: indent it as a premise, or label it"));
        }

        let chain = parent.and_then(|parent| self.chains.get(&parent));
        let continues = ["-->", "→", "⟶", "⇒"].contains(&token(start).text);
        let before =
            chain.filter(|_| continues).map(|chain| chain.here.clone()).unwrap_or_default();
        let (read, spelling) =
            inference(self.calculus, spellings(file, start..line.end, &before), context)?;
        let is_in_a_chain = chain.is_some();
        let halves = (is_in_a_chain || read.rule == STEPS)
            .then(|| halves(lexicon, &spelling.text))
            .flatten();
        let index = self.push(read, number);
        self.open.push((indent, Some(index)));

        let mut labelled = index;
        match (parent, &halves) {
            (Some(parent), Some((_, arrow))) if is_in_a_chain && is_one_step(arrow) => {
                labelled = self
                    .extend_chain(parent, index, &arrow["-->".len()..], context)
                    .map_err(|e| e.moved(|_| start).at(start))?;
            }
            (Some(parent), _) => self.add_premise(parent, Link::Step(index)).map_err(error)?,
            (None, _) => {}
        }
        if self.steps[index].inference.rule == STEPS {
            let sequence = halves.filter(|(_, arrow)| !is_one_step(arrow));
            let (here, onward) = sequence
                .ok_or_else(|| error("`by steps` is for a sequence: `-->*`, or `--> forever`"))?;
            self.chains.insert(index, Chain { here, onward, last: None, rest: None });
        }
        match label.and_then(|label| self.labels.insert(label.text, labelled)) {
            Some(_) => Err(error("this label is on two steps")),
            None => Ok(()),
        }
    }

    fn push(&mut self, inference: RuleInstance, line: usize) -> usize {
        self.steps.push(PendingStep { inference, premises: Vec::new(), line });
        self.steps.len() - 1
    }

    /// Under a chain, what is not a step is the rest of the sequence.
    fn add_premise(&mut self, parent: usize, link: Link) -> Result<(), &'static str> {
        let step = match self.chains.get_mut(&parent) {
            None => parent,
            Some(Chain { last: None, .. }) => {
                self.steps[parent].inference.rule = HOLE;
                self.chains.remove(&parent);
                match link {
                    Link::Step(index) if self.steps[index].inference.conclusion.is_blank() => {
                        parent
                    }
                    _ => return Err("expected a step, as `--> next by Rule`"),
                }
            }
            Some(Chain { last: Some(last), rest, .. }) => {
                rest.take().map(|_| *last).ok_or(ENDED)?
            }
        };
        self.steps[step].premises.push(link);
        Ok(())
    }

    /// Adds a step that leads `to` a configuration, and gives the sequence that starts with it.
    fn extend_chain(
        &mut self,
        parent: usize,
        step: usize,
        to: &str,
        context: &mut ReadContext,
    ) -> Result<usize, InputError> {
        let Some(mut chain) = self.chains.remove(&parent) else { return Ok(step) };
        let (finite, infinite) = (StepsRule::star_step.name(), ForeverRule::infseq_step.name());
        let rule = if chain.is_finite() { finite } else { infinite };
        let sequence = match (chain.last, chain.rest.take()) {
            (None, _) => parent,
            (Some(last), Some(conclusion)) => {
                let sequence = self.push(RuleInstance { conclusion, rule }, self.steps[step].line);
                self.steps[last].premises.push(Link::Step(sequence));
                sequence
            }
            (Some(_), None) => return Err(InputError::new(ENDED)),
        };
        self.steps[sequence].inference.rule = rule;
        self.steps[sequence].premises.push(Link::Step(step));
        let rest = format!("{to} {} by {HOLE}", chain.onward);
        let (rest, _) = inference(self.calculus, spellings(&rest, 0..rest.len(), ""), context)?;
        let (here, last, rest) = (to.to_owned(), Some(sequence), Some(rest.conclusion));
        self.chains.insert(parent, Chain { here, last, rest, ..chain });
        Ok(sequence)
    }

    /// A finite sequence ends with its last step. An infinite one is left open there.
    fn close_chains(&mut self) {
        for (head, chain) in std::mem::take(&mut self.chains) {
            let rule = if chain.is_finite() { StepsRule::star_refl.name() } else { HOLE };
            match (chain.last, chain.rest) {
                (None, _) => self.steps[head].inference.rule = rule,
                (Some(last), Some(conclusion)) => {
                    let end = self.push(RuleInstance { conclusion, rule }, self.steps[head].line);
                    self.steps[last].premises.push(Link::Step(end));
                }
                (Some(_), None) => {}
            }
        }
    }

    pub(super) fn finish(mut self, numbers: Numbers) -> Result<Stored<Sketch>, InputError> {
        if self.steps.is_empty() {
            bail!("the derivation has no steps");
        }
        self.close_chains();
        let (mut nodes, mut lines) = (Builder::new(), Vec::new());
        let resolve = |link: &Link| match link {
            Link::Step(index) => Ok(NodeId::new(*index)),
            Link::Label(place) => match self.labels.get(&self.file[place.clone()]) {
                Some(index) => Ok(NodeId::new(*index)),
                None => Err(InputError::new("no step has this label").at(place.start - 1)),
            },
        };
        for PendingStep { inference, premises, line } in self.steps {
            let premises = premises.iter().map(resolve).collect::<Result<Vec<_>, _>>()?;
            nodes.add_named(inference.rule, inference.conclusion, &premises);
            lines.push(line);
        }
        Ok(Stored { derivation: nodes.finish(NodeId::new(0)), numbers, lines })
    }
}

const ENDED: &str = "the line above has already given the rest of this sequence";

/// What is before the arrow of a step or a sequence, and then all from the arrow to the rule.
fn halves(lexicon: &'static Lexicon, line: &str) -> Option<(String, String)> {
    let tokens: Vec<_> = lexicon.tokens(line, 0).collect();
    let arrow = tokens.iter().find(|token| token.text.starts_with("-->"))?.start;
    let end = match tokens[..] {
        [.., by, _] if by.text == "by" => by.start,
        [.., last, hole] if hole.text == HOLE && [")", "}"].contains(&last.text) => hole.start,
        _ => tokens.last()?.end(),
    };
    Some((line[..arrow].to_owned(), line.get(arrow..end)?.to_owned()))
}

fn is_one_step(from_the_arrow: &str) -> bool {
    from_the_arrow
        .strip_prefix("-->")
        .is_some_and(|rest| !rest.starts_with('*') && !rest.trim_start().starts_with("forever"))
}
