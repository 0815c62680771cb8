//! Simulations as text: `{at (0, 0) move b rank (1): b.X = a.X | at (0, 1) move both: b.T = 5 * a.X}`.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use serde_json::Value;

use super::{Conditions, Link, Movers, Plan, Position, Promise, Simulation};
use crate::base::{
    InputError, Lexicon, Names, ReadContext, Reader, Sort, Term, display_as_term, json, read_all,
    write_separated,
};
use crate::kernel::symbolic::{Atom, Expression, Sides};

/// For the parts that are strings in JSON.
const LEXICON: Lexicon = Lexicon {
    symbols: &["<=", ">=", "<>"],
    keywords: &[],
    line_comments: &[],
    block_comments: &[],
};

const MOVERS: [(Movers, &str); 3] = [(Movers::A, "a"), (Movers::B, "b"), (Movers::Both, "both")];

impl Display for Position {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Position::At { point, depth: 0 } => write!(f, "{point}"),
            Position::At { point, depth } => write!(f, "{point} depth {depth}"),
            Position::End => f.write_str("end"),
            Position::Stuck => f.write_str("stuck"),
        }
    }
}

fn position(input: &mut Reader<'_>) -> Result<Position, InputError> {
    if input.eat("end") {
        return Ok(Position::End);
    } else if input.eat("stuck") {
        return Ok(Position::Stuck);
    }
    let point = input.index()?;
    Ok(Position::At { point, depth: if input.eat("depth") { input.index()? } else { 0 } })
}

fn write_plan(f: &mut Formatter<'_>, [a, b]: [Position; 2], plan: &Plan) -> fmt::Result {
    write!(f, "at ({a}, {b}) move {}", MOVERS[plan.movers as usize].1)?;
    if plan.then.is_empty() {
        return Ok(());
    }
    f.write_str(" then [")?;
    write_separated(f, &plan.then, ", ", |f, (at, plan)| write_plan(f, *at, plan))?;
    f.write_str("]")
}

fn plan(input: &mut Reader<'_>) -> Result<([Position; 2], Plan), InputError> {
    input.expect("at (")?;
    let a = position(input)?;
    input.expect(",")?;
    let b = position(input)?;
    input.expect(") move")?;
    let movers = MOVERS.into_iter().find(|(_, name)| input.eat(name));
    let (movers, _) = movers.ok_or_else(|| input.expected("`a`, `b` or `both`"))?;
    let mut then = Vec::new();
    if input.eat("then") {
        input.expect("[")?;
        then = input.list(",", "]", |input| input.nested(plan))?;
    }
    Ok(([a, b], Plan { movers, then }))
}

fn write_atoms(f: &mut Formatter<'_>, atoms: &[Atom]) -> fmt::Result {
    match atoms {
        [] => f.write_str("true"),
        _ => write_separated(f, atoms, ", ", |f, atom| atom.written(Sides::Two).fmt(f)),
    }
}

fn atom(input: &mut Reader<'_>) -> Result<Atom, InputError> {
    Atom::read(input, Sides::Two)
}

fn atoms(input: &mut Reader<'_>) -> Result<Vec<Atom>, InputError> {
    let mut atoms = Vec::new();
    while if atoms.is_empty() { !input.eat("true") } else { input.eat(",") } {
        atoms.push(atom(input)?);
    }
    Ok(atoms)
}

impl Display for Link {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_plan(f, self.at, &self.plan)?;
        if !self.rank.is_empty() {
            f.write_str(" rank (")?;
            write_separated(f, &self.rank, ", ", |f, entry| entry.written(Sides::Two).fmt(f))?;
            f.write_str(")")?;
        }
        f.write_str(": ")?;
        write_atoms(f, &self.conditions)
    }
}

fn link(input: &mut Reader<'_>) -> Result<Link, InputError> {
    let ((at, plan), mut rank) = (plan(input)?, Vec::new());
    if input.eat("rank") {
        input.expect("(")?;
        rank = input.list(",", ")", |input| Expression::read(input, Sides::Two))?;
        // The formula that compares two ranks is as deep as they are long.
        input.reach(2 * rank.len())?;
    }
    input.expect(":")?;
    Ok(Link { at, plan, rank, conditions: atoms(input)? })
}

impl Simulation {
    pub(crate) const SORT: Sort = Sort { name: "simulation", prefix: "R" };
}

impl Term for Arc<Simulation> {
    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        f.write_str("{")?;
        write_separated(f, &self.links, " | ", |f, link| link.fmt(f))?;
        f.write_str("}")
    }

    fn to_json(&self, _: &Names) -> Value {
        self.links.iter().map(Link::to_string).collect()
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, InputError> {
        if let Some(simulation) = input.abbreviation()? {
            return Ok(simulation);
        }
        input.expect("{")?;
        Ok(Arc::new(Simulation { links: input.list("|", "}", link)? }))
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Self, InputError> {
        if let Some(simulation) = json::abbreviation(value, context)? {
            return Ok(simulation);
        }
        let links =
            json::elements(value, |text| read_all(json::string(text)?, &LEXICON, context, link))?;
        Ok(Arc::new(Simulation { links }))
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((Simulation::SORT, Arc::as_ptr(self).addr()))
    }
}

impl Term for Conditions {
    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        write_atoms(f, &self.0)
    }

    fn to_json(&self, _: &Names) -> Value {
        self.0.iter().map(|atom| atom.written(Sides::Two).to_string()).collect()
    }

    fn read(input: &mut Reader<'_>) -> Result<Conditions, InputError> {
        atoms(input).map(|atoms| Conditions(atoms.into()))
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Conditions, InputError> {
        let atoms: Vec<_> =
            json::elements(value, |text| read_all(json::string(text)?, &LEXICON, context, atom))?;
        Ok(Conditions(atoms.into()))
    }
}

fn promise(input: &mut Reader<'_>) -> Result<Promise, InputError> {
    input.require("~", "`~` or `~>`")?;
    Ok(if input.eat(">") { Promise::UnlessStuck } else { Promise::Exact })
}

impl Term for Promise {
    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        f.write_str(["~", "~>"][*self as usize])
    }

    fn to_json(&self, _: &Names) -> Value {
        self.to_string().into()
    }

    fn read(input: &mut Reader<'_>) -> Result<Promise, InputError> {
        promise(input)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Promise, InputError> {
        read_all(json::string(value)?, &LEXICON, context, promise)
    }
}

display_as_term!(Conditions, Promise);
