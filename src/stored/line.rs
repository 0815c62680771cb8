//! Reading one line of the text format: a definition, or a statement with its rule.

use super::file::rule_name;
use super::sketch::{HOLE, Sketch, Vague};
use super::spelling::Spelling;
use crate::base::{InputError, Numbers, ReadContext, Reader, Token, TokenKind, one_of, quoted};
use crate::kernel::{BoxedClaim, Calculus, Definable, System};

/// A statement and the name of its rule.
pub(super) struct RuleInstance {
    pub(super) conclusion: Sketch,
    pub(super) rule: &'static str,
}

/// Whether a line starts with `sort $name` or `$name =`, as a statement seldom does.
pub(super) fn is_definition(calculus: &Calculus, line: &str) -> bool {
    let tokens = || calculus.lexicon.tokens(line, 0);
    let mut first = tokens();
    let (Some(head), Some(second)) = (first.next(), first.next()) else { return false };
    match (head.kind, second.kind) {
        (TokenKind::Word, TokenKind::Abbreviation) => {
            !calculus.lexicon.keywords.contains(&head.text)
                && (calculus.sorts.iter().any(|d| d.sort.name == head.text)
                    || first.next().is_some_and(|third| third.text == "="))
        }
        (TokenKind::Abbreviation, _) if second.text == "=" => {
            let last: Vec<_> = tokens().map(|token| token.text).collect();
            !matches!(last[..], [.., "by", _] | [.., HOLE])
        }
        _ => false,
    }
}

/// `sort $name = term`. Without the sort, it is the first that the term fits.
pub(super) fn definition(calculus: &Calculus, input: &mut Reader<'_>) -> Result<(), InputError> {
    let named = (input.peek().kind == TokenKind::Word).then(|| input.advance());
    let is_named = |it: &&Definable| named.is_none_or(|sort| sort.text == it.sort.name);
    let mut sorts = calculus.sorts.iter().filter(is_named).peekable();
    if let Some(sort) = named.filter(|_| sorts.peek().is_none()) {
        let known = calculus.sorts.iter().map(|definable| quoted(definable.sort.name));
        return Err(sort.instead_of(&one_of(known)));
    }
    let name = input.advance();
    input.expect("=")?;
    let term = first_that_fits(input, "a term", sorts, |sort, input| input.all(sort.read))?;
    input.context.define(&name.text[1..], term).map_err(|error| error.at(name.start))
}

/// The first spelling that reads as a statement of its rule's judgment, or else the first that reads at all.
pub(super) fn inference<'a>(
    calculus: &Calculus,
    spellings: impl Iterator<Item = Spelling<'a>>,
    context: &mut ReadContext,
) -> Result<(RuleInstance, Spelling<'a>), InputError> {
    let (mut best, mut furthest, mut spellings) = (None, None::<InputError>, spellings.peekable());
    while let Some(spelling) = spellings.next() {
        match spelling.read(calculus.lexicon, context, |input| step(calculus, input)) {
            Ok(read)
                if best.is_none() && spellings.peek().is_none() || read.is_coherent(calculus) =>
            {
                return Ok((read, spelling));
            }
            Ok(read) => _ = best.get_or_insert((read, spelling)),
            Err(error) if furthest.as_ref().is_none_or(|other| other.offset() < error.offset()) => {
                furthest = Some(error)
            }
            Err(_) => {}
        }
    }
    best.ok_or_else(|| furthest.unwrap_or_else(|| InputError::new("expected a statement")))
}

impl RuleInstance {
    /// Whether the rule is one of the statement's judgment.
    fn is_coherent(&self, calculus: &Calculus) -> bool {
        let form = calculus.judgment(self.conclusion.statement().judgment());
        form.is_some_and(|form| (form.rules)().contains(&self.rule))
    }
}

/// `statement by Rule`, where a `?` may stand for the rule, for a part of the statement, or for all.
fn step(calculus: &Calculus, input: &mut Reader<'_>) -> Result<RuleInstance, InputError> {
    let (start, written) = (input.peek(), input.rest());
    let stated = first_that_fits(input, "a statement", calculus.judgments.iter(), |form, input| {
        let claim = (form.read)(input)?;
        if input.is(HOLE) { Ok(claim) } else { input.expect("by").map(|()| claim) }
    });
    let error = match stated {
        Ok(claim) => {
            let rule =
                if input.eat(HOLE) { HOLE } else { rule_name(input.word("the name of a rule")?) };
            return Ok(RuleInstance { conclusion: Sketch::Stated(claim), rule });
        }
        Err(error) => error,
    };
    let tokens: Vec<_> = calculus.lexicon.tokens(written, 0).collect();
    // The statement is vague only if a `?` is what stopped the reader.
    let is_at_the_error = |token: &Token<'_>| Some(start.start + token.start) == error.offset();
    if !tokens.iter().any(|token| token.text == HOLE && is_at_the_error(token)) {
        return Err(error);
    }
    let (end, rule) = match tokens[..] {
        [.., last, Token { text: "by", .. }, rule] => (last.end(), rule_name(rule.text)),
        _ => (tokens.last().map_or(0, Token::end), HOLE),
    };
    input.rewind(start);
    input.skip(written.len());
    Ok(RuleInstance { conclusion: Sketch::Vague(Vague(written[..end].into())), rule })
}

/// A whole text as a statement of any judgment.
pub(crate) fn statement(calculus: &Calculus, text: &str, numbers: Numbers) -> Option<BoxedClaim> {
    let context = &mut ReadContext::for_derivation(numbers);
    let input = &mut Reader::new(text, 0..text.len(), calculus.lexicon, context);
    let forms = calculus.judgments.iter();
    first_that_fits(input, "a statement", forms, |form, input| input.all(form.read)).ok()
}

/// Reads by the first option that fits. If none does, the error is that of the one that fitted longest.
fn first_that_fits<O, T>(
    input: &mut Reader<'_>,
    what: &str,
    options: impl Iterator<Item = O>,
    read: impl Fn(O, &mut Reader<'_>) -> Result<T, InputError>,
) -> Result<T, InputError> {
    let (start, mut furthest) = (input.peek(), input.expected(what));
    // At one place, an error about what is there says more than one about what is not.
    let progress = |error: &InputError| (error.offset(), !error.message().starts_with("expected"));
    for option in options {
        input.rewind(start);
        input.context.restart();
        match read(option, input) {
            Ok(read) => return Ok(read),
            Err(error) if progress(&error) > progress(&furthest) => furthest = error,
            Err(_) => {}
        }
    }
    Err(furthest)
}
