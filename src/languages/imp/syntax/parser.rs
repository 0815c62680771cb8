//! Reading IMP.
//!
//! Arithmetic and boolean expressions are read by one precedence-climbing function and
//! told apart afterwards, so an opening parenthesis never forces a guess.

use std::sync::Arc;

use super::dialect::{Dialect, Grammar};
use super::{Aexp, Bexp, Com, Command, LEXICON, Shape, command};
use crate::base::{Bodies, InputError, Num, Numbers, Op, Reader, TokenKind};

/// Reads a program, in any dialect. A negative literal is accepted, and makes sense only over the integers.
///
/// ```
/// let error = juicio::imp::parse("X := 1;\nY := X +").unwrap_err();
/// assert_eq!(error.position(), Some((2, 9)));
/// ```
pub fn parse(text: &str) -> Result<Arc<Com>, InputError> {
    parse_in(text, Numbers::Int)
}

/// Reads a program whose literals belong to `numbers`.
pub(crate) fn parse_in(text: &str, numbers: Numbers) -> Result<Arc<Com>, InputError> {
    read(text, numbers, Bodies::Indented, &mut Vec::new())
}

/// Reads a program with this rule for the bodies that nothing closes.
///
/// ```
/// use juicio::{Bodies, imp};
///
/// let text = "WHILE x < 3 DO x ::= x + 1;; y ::= x";
/// assert!(imp::parse(text).unwrap_err().message().contains("two readings"));
/// assert!(imp::parse_with(text, Bodies::Short)?.to_string().ends_with("end; y := x"));
/// # Ok::<(), juicio::InputError>(())
/// ```
pub fn parse_with(text: &str, bodies: Bodies) -> Result<Arc<Com>, InputError> {
    read(text, Numbers::Int, bodies, &mut Vec::new())
}

pub(crate) fn read(
    text: &str,
    numbers: Numbers,
    bodies: Bodies,
    notes: &mut Vec<String>,
) -> Result<Arc<Com>, InputError> {
    Dialect { grammar: Grammar::Imp, lexicon: &LEXICON, numbers, bodies }.read(text, notes, program)
}

/// A whole text of commands.
pub(crate) fn program<C: Command>(input: &mut Reader<'_>) -> Result<Arc<C>, InputError> {
    let program = sequence(input)?;
    if input.at_end() { Ok(program) } else { Err(input.expected("`;` or the end of the program")) }
}

pub(crate) fn sequence<C: Command>(input: &mut Reader<'_>) -> Result<Arc<C>, InputError> {
    let mut statements = vec![C::read_statement(input)?];
    while input.eat(";") && !(input.at_end() || ["end", "else", ")"].iter().any(|t| input.is(t))) {
        statements.push(C::read_statement(input)?);
    }
    Ok(command::sequence(statements))
}

fn shaped<C: Command>(shape: Shape<'_, C>) -> Result<Arc<C>, InputError> {
    Ok(Arc::new(C::with_shape(shape)))
}

/// One statement in a form that IMP has.
pub(crate) fn statement<C: Command>(input: &mut Reader<'_>) -> Result<Arc<C>, InputError> {
    input.reach(0)?;
    // What an abbreviation stands for nests to the left unless it comes last.
    let named = match input.peek().kind {
        TokenKind::Abbreviation if input.peek_second().text == ";" => {
            input.nested(Reader::abbreviation)
        }
        _ => input.abbreviation(),
    };
    named?.map_or_else(|| statement_around(input, &mut sequence), Ok)
}

/// The reader of the commands inside a statement.
type Body<'a, C> = &'a mut dyn FnMut(&mut Reader<'_>) -> Result<Arc<C>, InputError>;

/// One statement in a form that IMP has, whose bodies `sequence` reads.
pub(crate) fn statement_around<C: Command>(
    input: &mut Reader<'_>,
    sequence: Body<'_, C>,
) -> Result<Arc<C>, InputError> {
    if input.eat("skip") {
        shaped(Shape::Skip)
    } else if input.eat("if") {
        conditional(input, sequence)
    } else if input.eat("while") {
        let test = boolean(input)?;
        input.expect("do")?;
        shaped(Shape::While(&test, &loop_body(input, sequence)?))
    } else if input.eat("(") {
        let inner = input.nested(sequence)?;
        input.require(")", "`;` or `)`").map(|()| inner)
    } else if input.at_variable() {
        let var = input.variable()?;
        input.expect(":=")?;
        shaped(Shape::Assign(var, &arithmetic(input)?))
    } else {
        Err(input.expected("a command"))
    }
}

fn conditional<C: Command>(
    input: &mut Reader<'_>,
    sequence: Body<'_, C>,
) -> Result<Arc<C>, InputError> {
    let test = boolean(input)?;
    input.expect("then")?;
    let if_true = input.nested(&mut *sequence)?;
    let (if_false, expected) = match input.eat("else") {
        true => (input.nested(sequence)?, "`;` or the `end` of this `if`"),
        false => (shaped(Shape::Skip)?, "`;`, `else` or the `end` of this `if`"),
    };
    input.require("end", expected)?;
    shaped(Shape::If(&test, &if_true, &if_false))
}

/// What follows the `do` of a loop.
pub(crate) fn loop_body<C>(
    input: &mut Reader<'_>,
    sequence: Body<'_, C>,
) -> Result<Arc<C>, InputError> {
    let body = input.nested(sequence)?;
    input.require("end", "`;` or the `end` of this `while`").map(|()| body)
}

pub(super) fn arithmetic(input: &mut Reader<'_>) -> Result<Aexp, InputError> {
    expression(input, Precedence::Implies)?.arithmetic()
}

pub(super) fn boolean(input: &mut Reader<'_>) -> Result<Bexp, InputError> {
    expression(input, Precedence::Implies)?.boolean()
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    /// `->` is a token only in Hoare triples.
    Implies,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Atom,
}

/// An expression of either kind, with its offset in the text and the height of its tree.
struct Parsed {
    tree: Expression,
    start: usize,
    height: usize,
}

enum Expression {
    Arithmetic(Aexp),
    Boolean(Bexp),
}

impl Parsed {
    fn arithmetic(self) -> Result<Aexp, InputError> {
        match self.tree {
            Expression::Arithmetic(number) => Ok(number),
            Expression::Boolean(_) => {
                Err(InputError::new("expected a number here, but this is a condition")
                    .at(self.start))
            }
        }
    }

    fn boolean(self) -> Result<Bexp, InputError> {
        match self.tree {
            Expression::Boolean(condition) => Ok(condition),
            Expression::Arithmetic(_) => {
                Err(InputError::new("expected a condition here, but this is a number")
                    .at(self.start))
            }
        }
    }
}

/// The level of an infix operator, and the level of its right operand.
fn levels(operator: &str) -> Option<(Precedence, Precedence)> {
    Some(match operator {
        "->" => (Precedence::Implies, Precedence::Implies),
        "||" => (Precedence::Or, Precedence::And),
        "&&" => (Precedence::And, Precedence::Comparison),
        "=" | "<>" | "!=" | "<" | "<=" | ">" | ">=" => (Precedence::Comparison, Precedence::Sum),
        "+" | "-" => (Precedence::Sum, Precedence::Product),
        "*" | "/" | "%" => (Precedence::Product, Precedence::Atom),
        _ => return None,
    })
}

/// Reads an expression whose operators bind at least as tightly as `loosest`.
fn expression(input: &mut Reader<'_>, loosest: Precedence) -> Result<Parsed, InputError> {
    let mut left = operand(input)?;
    while let Some((_, right_level)) = levels(input.peek().text).filter(|(own, _)| *own >= loosest)
    {
        let operator = input.advance();
        let is_doubled =
            operator.text == "-" && input.is("-") && input.peek().start == operator.start + 1;
        if is_doubled && !input.rest().chars().nth(1).is_some_and(|c| c.is_ascii_digit()) {
            return Err(operator.error(
                "`--` has two readings; write `//` for a comment, or `- -` to subtract a negation",
            ));
        }
        let right = input.nested(|input| expression(input, right_level))?;
        left = combine(operator.text, left, right)?;
        input.context.reach(left.height).map_err(|error| error.at(operator.start))?;
    }
    Ok(left)
}

fn operand(input: &mut Reader<'_>) -> Result<Parsed, InputError> {
    let start = input.peek().start;
    let (tree, height) = if input.eat("(") {
        let inner = input.nested(|input| expression(input, Precedence::Implies))?;
        input.expect(")")?;
        (inner.tree, inner.height)
    } else if input.eat("~") {
        let inner = input.nested(|input| expression(input, Precedence::Comparison))?;
        let height = inner.height + 1;
        (Expression::Boolean(inner.boolean()?.negated()), height)
    } else if input.is("-") && input.peek_second().kind != TokenKind::Number {
        // Among the naturals a negation could only be 0, so it counts as a negative literal does.
        input.context.admit(Num::from(-1)).map_err(|error| error.at(start))?;
        input.advance();
        let inner = input.nested(operand)?;
        let height = inner.height + 1;
        let negation = Aexp::op(Op::Sub, Aexp::Num(Num::ZERO), inner.arithmetic()?);
        (Expression::Arithmetic(negation), height)
    } else {
        (leaf(input)?, 0)
    };
    Ok(Parsed { tree, start, height })
}

fn leaf(input: &mut Reader<'_>) -> Result<Expression, InputError> {
    let digits = if input.is("-") { input.peek_second() } else { input.peek() };
    if digits.kind == TokenKind::Number {
        Ok(Expression::Arithmetic(Aexp::Num(input.number()?)))
    } else if input.at_variable() {
        Ok(Expression::Arithmetic(Aexp::Var(input.variable()?)))
    } else if input.is("true") || input.is("false") {
        Ok(Expression::Boolean(Bexp::Bool(input.advance().text == "true")))
    } else {
        Err(input.expected("an expression"))
    }
}

/// Builds `left operator right`, expanding the derived operators.
fn combine(operator: &str, left: Parsed, right: Parsed) -> Result<Parsed, InputError> {
    let (start, below) = (left.start, left.height.max(right.height));
    let parsed = |tree, added: usize| Ok(Parsed { tree, start, height: below + added });
    if operator == "&&" {
        return parsed(Expression::Boolean(left.boolean()?.and(right.boolean()?)), 1);
    } else if operator == "||" {
        let neither = left.boolean()?.negated().and(right.boolean()?.negated());
        return parsed(Expression::Boolean(neither.negated()), 3);
    } else if operator == "->" {
        let exception = left.boolean()?.and(right.boolean()?.negated());
        return parsed(Expression::Boolean(exception.negated()), 3);
    }
    let (a, b) = (left.arithmetic()?, right.arithmetic()?);
    if let Some(op) = Op::ALL.into_iter().find(|op| op.symbol() == operator) {
        return parsed(Expression::Arithmetic(Aexp::op(op, a, b)), 1);
    }
    let comparison = match operator {
        "=" => Bexp::Eq(a, b),
        "<=" => Bexp::Le(a, b),
        ">=" => Bexp::Le(b, a),
        "<" => Bexp::Le(b, a).negated(),
        ">" => Bexp::Le(a, b).negated(),
        _ => Bexp::Eq(a, b).negated(),
    };
    parsed(Expression::Boolean(comparison), 2)
}
