//! Reading intermediate code, without recursion.

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::{Code, Descriptor, Instruction, Location, Operand, Operation, Rhs};
use crate::base::{
    InputError, Names, Numbers, ReadContext, Reader, Sort, Term, TokenKind, Var, json, read_all,
};
use crate::peal::syntax::data::{Arithmetic, Datum, Relation};
use crate::peal::syntax::lexicon::{LEXICON, MAX_SIZE, canonical};

/// No adjustment, frame or displacement is larger, so none can overflow.
const MAX_NUMBER: usize = 1 << 30;

fn small(input: &mut Reader<'_>) -> Result<usize, InputError> {
    let too_large = input.error("this number is too large for a stack");
    input.index().and_then(|number| if number <= MAX_NUMBER { Ok(number) } else { Err(too_large) })
}

fn descriptor(input: &mut Reader<'_>) -> Result<Descriptor, InputError> {
    let close = if input.eat("⟨") { "⟩" } else { input.expect("(").map(|()| ")")? };
    let frame = small(input)?;
    input.expect(",")?;
    let displacement = small(input)?;
    input.expect(close).map(|()| Descriptor { frame, displacement })
}

fn place(input: &mut Reader<'_>) -> Result<Location, InputError> {
    if input.eat("sbrs") { Ok(Location::Sbrs) } else { descriptor(input).map(Location::Stack) }
}

fn simple(input: &mut Reader<'_>) -> Result<Operand, InputError> {
    match input.peek().text {
        "sbrs" | "(" | "⟨" => place(input).map(Operand::Place),
        _ if input.eat("lit") => Datum::read(input).map(Operand::Literal),
        _ => Err(input.expected("a stack descriptor, `sbrs`, or `lit` and a value")),
    }
}

fn operator<T: Copy>(
    input: &mut Reader<'_>,
    all: &[T],
    symbol: fn(T) -> &'static str,
) -> Option<T> {
    let found =
        all.iter().copied().find(|operator| symbol(*operator) == canonical(input.peek().text));
    found.inspect(|_| _ = input.advance())
}

fn right(input: &mut Reader<'_>) -> Result<Rhs, InputError> {
    if input.eat("-") || input.eat("−") {
        return simple(input).map(Rhs::Minus);
    } else if input.eat("toReal") || input.eat("toreal") {
        return simple(input).map(Rhs::ToReal);
    }
    let left = simple(input)?;
    Ok(match operator(input, &Arithmetic::ALL, Arithmetic::symbol) {
        Some(operator) => Rhs::Binary(left, operator, simple(input)?),
        None => Rhs::Simple(left),
    })
}

fn adjustment(input: &mut Reader<'_>) -> Result<isize, InputError> {
    input.expect("[")?;
    let sign = if input.eat("-") || input.eat("−") { -1 } else { 1 };
    let by = small(input)? as isize;
    input.expect("]").map(|()| sign * by)
}

/// What must come after a sequence.
enum Awaited {
    Else,
    /// The `) (` between a subroutine and its arguments.
    Arguments,
    /// `,` or `)`
    AnotherArgument,
}

struct Assembler<'r, 'a> {
    input: &'r mut Reader<'a>,
    instructions: Vec<Instruction>,
    /// Each jump, with its label and where that stands.
    jumps: Vec<(usize, &'a str, usize)>,
}

impl<'a> Assembler<'_, 'a> {
    /// An instruction, up to its first sequence if it has any.
    fn operation(&mut self) -> Result<Operation, InputError> {
        self.input.context.reach(0).map_err(|error| error.at(self.input.peek().start))?;
        let input = &mut *self.input;
        let first = input.advance();
        let (operation, then) = match first.text {
            "stop" => (Operation::Stop, ""),
            "ajump" => (Operation::AJump(small(input)?), ""),
            "jmp" if matches!(input.peek().kind, TokenKind::Word | TokenKind::Number) => {
                let label = input.advance();
                self.jumps.push((self.instructions.len(), label.text, label.start));
                (Operation::Jump, "")
            }
            "jmp" => return Err(input.expected("a label")),
            "adjust" | "adjustdisp" => (Operation::Adjust(adjustment(input)?), ";"),
            "popto" => (Operation::PopTo(descriptor(input)?), ";"),
            "call" => (Operation::Call { frame: small(input)? }, "("),
            "acall" => (Operation::ACall { position: small(input)?, frame: small(input)? }, "("),
            "if" => match (simple(input)?, operator(input, &Relation::ALL, Relation::symbol)) {
                (left, Some(relation)) => {
                    (Operation::Compare(left, relation, simple(input)?, adjustment(input)?), "then")
                }
                (truth, None) => (Operation::Test(truth), "then"),
            },
            other => {
                input.rewind(first);
                if !["sbrs", "(", "⟨"].contains(&other) {
                    return Err(input.expected("an instruction"));
                }
                let target = place(input)?;
                input.expect(":=")?;
                (Operation::Assign(target, right(input)?, adjustment(input)?), ";")
            }
        };
        input.expect(then).map(|()| operation)
    }

    fn sequence(&mut self) -> Result<(), InputError> {
        let (mut open, mut parent) = (Vec::new(), None::<usize>);
        loop {
            let (position, operation) = (self.instructions.len(), self.operation()?);
            parent
                .into_iter()
                .for_each(|parent| self.instructions[parent].successors.push(position));
            parent = Some(position);
            let is_last =
                matches!(operation, Operation::Stop | Operation::AJump(_) | Operation::Jump);
            open.extend(match operation {
                Operation::Compare(..) | Operation::Test(_) => Some((position, Awaited::Else)),
                Operation::Call { .. } => Some((position, Awaited::Arguments)),
                Operation::ACall { .. } => Some((position, Awaited::AnotherArgument)),
                _ => None,
            });
            self.instructions.push(Instruction { operation, successors: Vec::new() });
            if is_last {
                let Some(owner) = self.close(&mut open)? else { return Ok(()) };
                parent = Some(owner);
            }
        }
    }

    /// After a sequence: the instruction that the next one belongs to, if there is to be one.
    fn close(&mut self, open: &mut Vec<(usize, Awaited)>) -> Result<Option<usize>, InputError> {
        while let Some((owner, awaited)) = open.pop() {
            match awaited {
                Awaited::Else => return self.input.expect("else").map(|()| Some(owner)),
                Awaited::Arguments => self.input.expect(") (")?,
                Awaited::AnotherArgument if self.input.eat(",") => {}
                Awaited::AnotherArgument if self.input.eat(")") => continue,
                Awaited::AnotherArgument => return Err(self.input.expected("`,` or `)`")),
            }
            open.push((owner, Awaited::AnotherArgument));
            return Ok(Some(owner));
        }
        Ok(None)
    }

    fn code(mut self) -> Result<Code, InputError> {
        let named = self
            .input
            .eat("results")
            .then(|| self.input.list(",", ";", |input| input.variable()))
            .transpose()?;
        let mut labels = FxHashMap::default();
        self.sequence()?;
        while !self.input.at_end() && !self.input.is("}") {
            if self.input.peek_second().text != "->" {
                return Err(self.input.expected("a label and `->`, or the end of the code"));
            } else if labels.insert(self.input.peek().text, self.instructions.len()).is_some() {
                return Err(self.input.error("this label is on two sequences"));
            }
            self.input.advance();
            self.input.advance();
            self.sequence()?;
        }
        for (jump, label, offset) in self.jumps {
            let target = labels
                .get(label)
                .ok_or_else(|| InputError::new("no sequence has this label").at(offset))?;
            self.instructions[jump].successors.push(*target);
        }
        let results = named.unwrap_or_else(|| leading_variables(&self.instructions));
        Ok(Code::new(self.instructions, results))
    }
}

/// With no `results` line, the result is the cells that the code starts by setting to literals.
fn leading_variables(instructions: &[Instruction]) -> Vec<Var> {
    let is_new = |instruction: &&Instruction| {
        matches!(instruction.operation, Operation::Assign(_, Rhs::Simple(Operand::Literal(_)), 1))
    };
    (0..instructions.iter().take_while(is_new).count())
        .map(|cell| Var::new(&format!("cell{cell}")))
        .collect()
}

fn code(input: &mut Reader<'_>) -> Result<Code, InputError> {
    Assembler { input, instructions: Vec::new(), jumps: Vec::new() }.code()
}

impl FromStr for Code {
    type Err = InputError;

    fn from_str(listing: &str) -> Result<Code, InputError> {
        let context = &mut ReadContext::for_program(Numbers::Int).at_most(MAX_SIZE);
        read_all(listing, &LEXICON, context, code)
    }
}

impl Code {
    pub(crate) const SORT: Sort = Sort { name: "il", prefix: "code" };
}

/// `code { listing }`. In JSON it is the listing.
impl Term for Code {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "code {{ {} }}", fmt::from_fn(|f| Code::write(self, f, true)))
    }

    fn to_json(&self, _: &Names) -> Value {
        self.to_string().into()
    }

    fn read(input: &mut Reader<'_>) -> Result<Code, InputError> {
        if let Some(code) = input.abbreviation()? {
            return Ok(code);
        }
        input.expect("code {")?;
        code(input).and_then(|code| input.expect("}").map(|()| code))
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Code, InputError> {
        json::abbreviation(value, context)?.map_or_else(|| json::string(value)?.parse(), Ok)
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((Code::SORT, self.address()))
    }
}
