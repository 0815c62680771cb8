//! Reading the text format.

use std::collections::HashMap;
use std::ops::Range;

use super::{Header, Storable, Stored, VERSION, rule_name};
use crate::base::{
    InputError, Kind, Lexicon, Numbers, Reader, Scope, column_after, json, line_ranges, one_of,
    quoted,
};
use crate::kernel::{Builder, NodeId};

const PLAIN: Lexicon =
    Lexicon { symbols: &[], keywords: &[], line_comments: &["//"], block_comments: &[] };

const HEADER_LINES: usize = 3;

/// The lines that are neither blank nor a comment, each with its number.
fn lines(text: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
    let has_content =
        |line: &Range<usize>| PLAIN.token(&text[..line.end], line.start).kind != Kind::End;
    (1..).zip(line_ranges(text)).filter(move |(_, line)| has_content(line))
}

pub(super) fn header(text: &str) -> Result<Header, InputError> {
    let end = lines(text).take(HEADER_LINES).last().map_or(0, |(_, line)| line.end);
    let mut scope = Scope::for_program(Numbers::Nat);
    let header = Reader::new(text, 0..end, &PLAIN, &mut scope).all(|input| {
        if !input.is("juicio") {
            return Err(input.expected("a derivation, which starts with `juicio derivation 1`"));
        }
        input.expect("juicio derivation")?;
        let start = input.peek().start;
        json::check_version(input.index()? as u64, VERSION).map_err(|error| error.at(start))?;
        input.expect("language")?;
        let language = input.word("a language")?.to_owned();
        input.expect("numbers")?;
        let start = input.peek().start;
        let numbers = input.word("`nat` or `int`")?.parse().map_err(|e: InputError| e.at(start))?;
        Ok(Header { language, numbers })
    });
    header.map_err(|error| error.in_text(text))
}

pub(super) fn read<S: Storable>(text: &str) -> Result<Stored<S>, InputError> {
    let numbers = header(text)?.numbers_for::<S>()?;
    let mut scope = Scope::for_derivation(numbers);
    let mut outline = Outline { steps: Vec::new(), labels: HashMap::new(), open: Vec::new() };
    for (number, line) in lines(text).skip(HEADER_LINES) {
        let written = &text[line.clone()];
        let indent = column_after(0, &written[..written.len() - written.trim_start().len()], 8);
        scope.restart();
        Reader::new(text, line, S::LEXICON, &mut scope)
            .all(|input| match input.peek_second().kind {
                Kind::Abbreviation if may_be_a_sort::<S>(input) => definition::<S>(input),
                _ => outline.add_line(input, indent, number),
            })
            .map_err(|error| error.in_text(text))?;
    }
    outline.finish(numbers).map_err(|error| error.in_text(text))
}

/// A statement too may start with a word and an abbreviation, as in `let $d in #0`.
fn may_be_a_sort<S: Storable>(input: &Reader<'_>) -> bool {
    let first = input.peek();
    first.kind == Kind::Word && !S::LEXICON.keywords.contains(&first.text)
}

/// `sort $name = term`
fn definition<S: Storable>(input: &mut Reader<'_>) -> Result<(), InputError> {
    let Some(sort) = S::SORTS.iter().find(|definable| input.is(definable.sort.name)) else {
        return Err(input.expected(&one_of(S::SORTS.iter().map(|d| quoted(d.sort.name)))));
    };
    input.advance();
    let name = input.advance();
    input.expect("=")?;
    let term = (sort.read)(input)?;
    input.scope.define(&name.text[1..], term).map_err(|error| error.at(name.start))
}

/// The steps read so far, with their labels not yet resolved.
struct Outline<S> {
    steps: Vec<Step<S>>,
    labels: HashMap<String, usize>,
    /// The lines that the next one may be indented under: the indentation of each, and
    /// its step, unless it is only a label.
    open: Vec<(usize, Option<usize>)>,
}

struct Step<S> {
    conclusion: S,
    rule: &'static str,
    premises: Vec<Link>,
    line: usize,
}

enum Link {
    Step(usize),
    /// A label, with its offset in the text.
    Label(String, usize),
}

impl<S: Storable> Outline<S> {
    /// `@label`, or `conclusion by Rule` with an optional `@label:` before it.
    fn add_line(
        &mut self,
        input: &mut Reader<'_>,
        indent: usize,
        line: usize,
    ) -> Result<(), InputError> {
        let start = input.peek().start;
        let error = |message: &str| InputError::new(message).at(start);
        self.open.truncate(self.open.partition_point(|(outer, _)| *outer < indent));
        let parent = match self.open.last() {
            Some((_, None)) => return Err(error("a label by itself has no premises")),
            Some((_, parent)) => *parent,
            None => None,
        };
        let label = if input.eat("@") { Some(label(input)?) } else { None };
        if let Some(label) = label.filter(|_| !input.eat(":")) {
            let parent = parent.ok_or_else(|| error("a label by itself must be a premise"))?;
            self.steps[parent].premises.push(Link::Label(label.to_owned(), start));
            self.open.push((indent, None));
            return Ok(());
        }

        let index = self.steps.len();
        if label.is_some_and(|label| self.labels.insert(label.to_owned(), index).is_some()) {
            return Err(error("this label is on two steps"));
        } else if let Some(parent) = parent {
            self.steps[parent].premises.push(Link::Step(index));
        } else if index > 0 && label.is_none() {
            return Err(error("nothing rests on this step: indent it as a premise, or label it"));
        }
        let conclusion = statement(input)?;
        let rule = rule_name(input.word("the name of a rule")?);
        self.steps.push(Step { conclusion, rule, premises: Vec::new(), line });
        self.open.push((indent, Some(index)));
        Ok(())
    }

    fn finish(self, numbers: Numbers) -> Result<Stored<S>, InputError> {
        if self.steps.is_empty() {
            return Err(InputError::new("the derivation has no steps"));
        }
        let (mut nodes, mut lines) = (Builder::new(), Vec::new());
        let resolve = |link: &Link| match link {
            Link::Step(index) => Ok(NodeId::new(*index)),
            Link::Label(label, offset) => match self.labels.get(label) {
                Some(index) => Ok(NodeId::new(*index)),
                None => Err(InputError::new("no step has this label").at(*offset)),
            },
        };
        for Step { conclusion, rule, premises, line } in self.steps {
            let premises = premises.iter().map(resolve).collect::<Result<Vec<_>, _>>()?;
            nodes.add_named(rule, conclusion, &premises);
            lines.push(line);
        }
        Ok(Stored { derivation: nodes.finish(NodeId::new(0)), numbers, lines })
    }
}

fn label<'a>(input: &mut Reader<'a>) -> Result<&'a str, InputError> {
    match input.peek().kind {
        Kind::Word | Kind::Number => Ok(input.advance().text),
        _ => Err(input.expected("a label")),
    }
}

/// A statement of whichever judgment it fits, and the `by` after it. If it fits none,
/// the error is that of the judgment that it fitted longest.
fn statement<S: Storable>(input: &mut Reader<'_>) -> Result<S, InputError> {
    let start = input.peek();
    let mut furthest = input.expected("a statement");
    // At one place, an error about what is there says more than one about what is not.
    let progress = |error: &InputError| (error.offset(), !error.message().starts_with("expected"));
    for form in S::FORMS {
        input.rewind(start);
        input.scope.restart();
        match (form.read)(input).and_then(|claim| input.expect("by").map(|()| claim)) {
            Ok(claim) => return Ok(claim),
            Err(error) if progress(&error) > progress(&furthest) => furthest = error,
            Err(_) => {}
        }
    }
    Err(furthest)
}
