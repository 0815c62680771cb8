//! Reading Mini-ML. `let`, `fun`, `mu` and `if` reach as far to the right as they can.

use std::sync::Arc;

use super::{Binder, Expr, LEXICON, Named, Operator, Syntax, dialect};
use crate::base::{
    Cause, InputError, Num, Numbers, Op, ReadContext, Reader, Term, TokenKind, Var, quoted,
};

/// Reads a closed program, in any dialect. A negative literal is accepted, and makes sense only over the integers.
///
/// ```
/// let error = juicio::miniml::parse("let x = 1 in x + y").unwrap_err();
/// assert_eq!((error.message(), error.position()), ("`y` is not bound here", Some((1, 18))));
/// ```
pub fn parse(text: &str) -> Result<Arc<Expr>, InputError> {
    parse_in(text, Numbers::Int, Vec::new(), &mut Vec::new())
}

/// Reads a program whose literals belong to `numbers`, and whose free variables are in `bound`.
pub(crate) fn parse_in(
    text: &str,
    numbers: Numbers,
    bound: Vec<Var>,
    notes: &mut Vec<String>,
) -> Result<Arc<Expr>, InputError> {
    let program = dialect::rewrite(text, &bound).and_then(|tokens| {
        let mut parser = Parser::<Named> { bound: Some(bound), argument_at_margin: None };
        Reader::of_tokens(text, &tokens, &LEXICON, &mut ReadContext::for_program(numbers))
            .all(|input| parser.phrases(input, notes))
    });
    program.map(|program| program.tree).map_err(|error| error.in_text(text))
}

/// Reads an expression that may have free variables.
pub(super) fn open_expression<L: Syntax>(
    input: &mut Reader<'_>,
) -> Result<Arc<Expr<L>>, InputError> {
    Ok(Parser { bound: None, argument_at_margin: None }.expression(input, 0)?.tree)
}

struct Parser<L: Syntax> {
    /// The variables in scope, innermost last, if free ones are an error.
    bound: Option<Vec<L::Name>>,
    /// Where an argument last stood at the start of a line.
    argument_at_margin: Option<usize>,
}

struct Parsed<L: Syntax> {
    tree: Arc<Expr<L>>,
    height: usize,
}

type Reading<L> = Result<Parsed<L>, InputError>;

/// A node above trees of these heights.
fn node<L: Syntax>(input: &mut Reader<'_>, tree: Expr<L>, heights: &[usize]) -> Reading<L> {
    let height = heights.iter().max().map_or(0, |tallest| tallest + 1);
    input.reach(height)?;
    Ok(Parsed { tree: Arc::new(tree), height })
}

/// An infix operator, and whether the text means its negation.
fn infix(symbol: &str) -> Option<(Operator, bool)> {
    match symbol {
        ">" => Some((Operator::Le, true)),
        ">=" => Some((Operator::Lt, true)),
        "<>" => Some((Operator::Eq, true)),
        _ => Operator::all()
            .find(|operator| operator.symbol() == symbol)
            .map(|operator| (operator, false)),
    }
}

impl Parser<Named> {
    /// A toplevel's phrases, as nested `let`s whose value is that of the last.
    fn phrases(&mut self, input: &mut Reader<'_>, notes: &mut Vec<String>) -> Reading<Named> {
        self.argument_at_margin = None;
        let (name, value) = if input.is("let") {
            let (x, value) = self.binding(input)?;
            match input.is("in") {
                true => (None, self.body(input, x, value)?),
                false => (Some(x), value),
            }
        } else {
            (None, self.expression(input, 0)?)
        };
        let is_ended = input.eat(";;");
        if let (Some(_), Some(argument), false) = (name, self.argument_at_margin, is_ended) {
            return Err(InputError::new(
                "this may be an argument of the line above, or a new phrase; indent it, or put `in` or `;;` before it",
            )
            .at(argument));
        } else if input.at_end() {
            return Ok(value);
        } else if !is_ended && !input.is("let") {
            return Err(input.expected(if name.is_some() {
                "`in`"
            } else {
                "an operator or the end of the program"
            }));
        } else if name.is_none() && notes.last().is_none_or(|note| note != SEVERAL_VALUES) {
            notes.push(SEVERAL_VALUES.to_owned());
        }
        // An expression gets a name that hides no other.
        let bound = self.bound.get_or_insert_default();
        let mut unused = (0..).map(|n| Var::new(&format!("_{n}"))).skip(bound.len());
        let x = name.or_else(|| unused.find(|x| !bound.contains(x))).unwrap_or(Var::new("_"));
        bound.push(x);
        let rest = input.nested(|input| self.phrases(input, notes))?;
        node(input, Expr::Let(x, value.tree, rest.tree), &[value.height, rest.height])
    }
}

const SEVERAL_VALUES: &str = "every phrase is evaluated, but only the last one's value is shown";

impl<L: Syntax> Parser<L> {
    /// An expression whose operators bind more tightly than the level `above`.
    fn expression(&mut self, input: &mut Reader<'_>, above: u8) -> Reading<L> {
        let mut left = match input.peek().text {
            "let" => self.definition(input)?,
            "fun" => self.function(input)?,
            "mu" => self.fixed_point(input)?,
            "if" => self.conditional(input)?,
            _ => self.application(input)?,
        };
        while let Some((operator, negated)) =
            infix(input.peek().text).filter(|(operator, _)| operator.precedence() > above)
        {
            input.advance();
            let right = input.nested(|input| self.expression(input, operator.precedence()))?;
            let operation = Expr::Op(operator, left.tree, right.tree);
            left = node(input, operation, &[left.height, right.height])?;
            if negated {
                let [no, yes] = [false, true].map(|truth| Arc::new(Expr::Bool(truth)));
                left = node(input, Expr::If(left.tree, no, yes), &[left.height])?;
            }
        }
        Ok(left)
    }

    /// An expression in the scope of `names`.
    fn under(&mut self, input: &mut Reader<'_>, names: &[L::Name]) -> Reading<L> {
        self.bound.iter_mut().for_each(|bound| bound.extend(names));
        let body = input.nested(|input| self.expression(input, 0));
        self.bound.iter_mut().for_each(|bound| bound.truncate(bound.len() - names.len()));
        body
    }

    /// Any further parameters, then `separator`, then a body that may also use `names`.
    /// The parameters become functions around the body.
    fn curried(
        &mut self,
        input: &mut Reader<'_>,
        names: &[L::Name],
        separator: &str,
    ) -> Reading<L> {
        let mut all = names.to_vec();
        while L::Name::IS_WRITTEN && input.at_variable() {
            all.push(name::<L>(input)?);
        }
        input.expect(separator)?;
        let body = self.under(input, &all)?;
        all[names.len()..]
            .iter()
            .rev()
            .try_fold(body, |body, x| node(input, Expr::Fun(*x, body.tree), &[body.height]))
    }

    fn function(&mut self, input: &mut Reader<'_>) -> Reading<L> {
        input.expect("fun")?;
        let x = name::<L>(input)?;
        let body = self.curried(input, &[x], "->")?;
        node(input, Expr::Fun(x, body.tree), &[body.height])
    }

    fn fixed_point(&mut self, input: &mut Reader<'_>) -> Reading<L> {
        input.expect("mu")?;
        let f = name::<L>(input)?;
        input.expect(".")?;
        Self::recursive(f, input.peek().start, self.under(input, &[f])?)
    }

    /// What was read at `start`, which must be a function, under the name `f`.
    fn recursive(f: L::Name, start: usize, function: Parsed<L>) -> Reading<L> {
        match &*function.tree {
            Expr::Fun(x, body) => {
                Ok(Parsed { tree: Expr::Mu(f, *x, body.clone()).into(), height: function.height })
            }
            _ => Err(InputError::new("only a function can be recursive").at(start)),
        }
    }

    fn definition(&mut self, input: &mut Reader<'_>) -> Reading<L> {
        let (x, value) = self.binding(input)?;
        self.body(input, x, value)
    }

    /// A `let` as far as its `in`.
    fn binding(&mut self, input: &mut Reader<'_>) -> Result<(L::Name, Parsed<L>), InputError> {
        input.expect("let")?;
        let (is_recursive, equals) = (input.eat("rec"), if L::Name::IS_WRITTEN { "=" } else { "" });
        let x = name::<L>(input)?;
        let value = if is_recursive {
            Self::recursive(x, input.peek().start, self.curried(input, &[x], equals)?)?
        } else {
            self.curried(input, &[], equals)?
        };
        Ok((x, value))
    }

    fn body(&mut self, input: &mut Reader<'_>, x: L::Name, value: Parsed<L>) -> Reading<L> {
        input.expect("in")?;
        let body = self.under(input, &[x])?;
        node(input, Expr::Let(x, value.tree, body.tree), &[value.height, body.height])
    }

    fn conditional(&mut self, input: &mut Reader<'_>) -> Reading<L> {
        let mut part = |keyword| input.expect(keyword).and_then(|()| self.under(input, &[]));
        let (test, yes, no) = (part("if")?, part("then")?, part("else")?);
        node(input, Expr::If(test.tree, yes.tree, no.tree), &[test.height, yes.height, no.height])
    }

    fn application(&mut self, input: &mut Reader<'_>) -> Reading<L> {
        let mut function = self.atom(input)?;
        while at_reference::<L>(input)
            || matches!(input.peek().kind, TokenKind::Number | TokenKind::Abbreviation)
            || ["(", "true", "false"].iter().any(|start| input.is(start))
        {
            if input.at_margin() {
                self.argument_at_margin = Some(input.peek().start);
            }
            let argument = self.atom(input)?;
            let call = Expr::App(function.tree, argument.tree);
            function = node(input, call, &[function.height, argument.height])?;
        }
        Ok(function)
    }

    fn atom(&mut self, input: &mut Reader<'_>) -> Reading<L> {
        let digits = if input.is("-") { input.peek_second() } else { input.peek() };
        let leaf = if input.peek().kind == TokenKind::Abbreviation {
            let height = input.context.height_of(&input.peek().text[1..]);
            let tree = input.abbreviation()?.ok_or_else(|| input.expected("an expression"))?;
            return Ok(Parsed { tree, height });
        } else if input.eat("(") {
            let inner = self.under(input, &[])?;
            return input.expect(")").map(|()| inner);
        } else if input.is("-") && digits.kind != TokenKind::Number {
            // Among the naturals a negation could only be 0, so it counts as a negative literal does.
            input.context.admit(Num::from(-1)).map_err(|error| error.at(input.peek().start))?;
            input.advance();
            let operand = input.nested(|input| self.application(input))?;
            let negation =
                Expr::Op(Operator::Arithmetic(Op::Sub), Expr::Num(Num::ZERO).into(), operand.tree);
            return node(input, negation, &[operand.height]);
        } else if digits.kind == TokenKind::Number {
            Expr::Num(input.number()?)
        } else if input.is("true") || input.is("false") {
            Expr::Bool(bool::read(input)?)
        } else if at_reference::<L>(input) {
            Expr::Var(self.reference(input)?)
        } else {
            return Err(input.expected("an expression"));
        };
        node(input, leaf, &[])
    }

    fn reference(&self, input: &mut Reader<'_>) -> Result<L::Reference, InputError> {
        let token = input.peek();
        let advice = match advice(token.text) {
            "" if input.at_margin() => "; if it starts a new phrase, put `in` or `;;` before it",
            advice => advice,
        };
        input.expect(L::SIGIL)?;
        let reference = Term::read(input)?;
        let binds = |(position, name): (usize, &L::Name)| L::refers_to(reference, position, *name);
        match &self.bound {
            Some(bound) if !bound.iter().rev().enumerate().any(binds) => Err(InputError::of(
                Cause::Unbound,
                format!("{} is not bound here{advice}", quoted(token.text)),
            )
            .at(token.start)),
            _ => Ok(reference),
        }
    }
}

fn name<L: Syntax>(input: &mut Reader<'_>) -> Result<L::Name, InputError> {
    Binder::read(|| input.variable())
}

fn at_reference<L: Syntax>(input: &Reader<'_>) -> bool {
    if L::Name::IS_WRITTEN { input.at_variable() } else { input.is(L::SIGIL) }
}

/// What to do about a word of a larger ML.
fn advice(word: &str) -> &'static str {
    match word {
        "not" => "; write `if b then false else true`",
        "and" => "; there is no mutual recursion, so pass one function to the other",
        "match" | "case" | "function" => "; there are no patterns, so use `if`",
        "end" | "fi" => "; nothing closes a `let`, an `if` or a function, so use parentheses",
        "print" | "print_int" | "print_endline" => {
            "; there is no output, and `run` shows the program's value"
        }
        _ => "",
    }
}
