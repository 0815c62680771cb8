//! Recurrent sets as text: `{at 0: X >= 1, Y - X >= 0 | at 4 depth 1: stack[0] = 1 mod 2}`.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::{Condition, RecurrentSet, Region};
use crate::base::{
    InputError, Lexicon, Names, Num, ReadContext, Reader, Sort, Term, TokenKind, json, read_all,
    write_separated,
};
use crate::kernel::arithmetic::{Interval, Linear};
use crate::kernel::symbolic::{Atom, Cell, Sides};

impl fmt::Display for Linear<Cell> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells = self.terms().iter().map(|(cell, c)| (Some(cell), c));
        let has_constant = !self.constant.is_zero() || self.terms().is_empty();
        let constant = has_constant.then_some((None, &self.constant));
        cells.chain(constant).enumerate().try_for_each(|(index, (cell, c))| {
            f.write_str([["", "-"], [" + ", " - "]][index.min(1)][usize::from(c.is_negative())])?;
            match cell {
                Some(cell) if c.abs() == Num::ONE => write!(f, "{cell}"),
                Some(cell) => write!(f, "{} * {cell}", c.abs()),
                None => write!(f, "{}", c.abs()),
            }
        })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Condition::Holds(atom) => atom.written(Sides::One).fmt(f),
            Condition::Congruent { cell, residue, modulus } => {
                write!(f, "{cell} = {residue} mod {modulus}")
            }
            Condition::Within(form, range) => match (&range.low, &range.high) {
                (Some(low), Some(high)) if low == high => write!(f, "{form} = {low}"),
                (Some(low), Some(high)) => write!(f, "{low} <= {form} <= {high}"),
                (Some(low), None) => write!(f, "{form} >= {low}"),
                (None, Some(high)) => write!(f, "{form} <= {high}"),
                (None, None) => f.write_str("0 = 0"),
            },
        }
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at {}", self.point)?;
        if self.depth > 0 {
            write!(f, " depth {}", self.depth)?;
        }
        f.write_str(if self.conditions.is_empty() { ": true" } else { ": " })?;
        write_separated(f, &self.conditions, ", ", |f, condition| condition.fmt(f))
    }
}

impl fmt::Display for RecurrentSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        write_separated(f, &self.regions, " | ", |f, region| region.fmt(f))?;
        f.write_str("}")
    }
}

fn region(input: &mut Reader<'_>) -> Result<Region, InputError> {
    input.expect("at")?;
    let point = input.index()?;
    let depth = if input.eat("depth") { input.index()? } else { 0 };
    input.expect(":")?;
    let mut conditions = Vec::new();
    if !input.eat("true") {
        conditions.push(condition(input)?);
        while input.eat(",") {
            conditions.push(condition(input)?);
        }
    }
    Ok(Region { point, depth, conditions })
}

/// A linear condition or a congruence if the text is one, and otherwise an atom.
fn condition(input: &mut Reader<'_>) -> Result<Condition, InputError> {
    let is_over =
        |input: &Reader<'_>| input.at_end() || [",", "|", "}"].iter().any(|it| input.is(it));
    let start = input.peek();
    let linear = linear_condition(input);
    if linear.is_ok() && is_over(input) {
        return linear;
    }
    let stop = input.peek();
    input.rewind(start);
    match Atom::read(input, Sides::One) {
        Ok(atom) if is_over(input) => Ok(Condition::Holds(atom)),
        // Neither reading is whole, so the fault is that of the one that got further.
        other if input.peek().start > stop.start => other.map(Condition::Holds),
        _ => {
            input.rewind(stop);
            linear
        }
    }
}

fn linear_condition(input: &mut Reader<'_>) -> Result<Condition, InputError> {
    let left = linear(input)?;
    if !["=", "<=", ">="].iter().any(|relation| input.is(relation)) {
        return Err(input.expected("`=`, `<=` or `>=`"));
    }
    let relation = input.advance().text;
    let right = linear(input)?;
    if let ("<=", Some(low)) = (relation, left.as_constant())
        && input.eat("<=")
    {
        let range = Interval { low: Some(low.clone()), high: Some(input.integer()?) };
        return Ok(Condition::Within(right, range));
    }
    if relation == "=" && input.eat("mod") {
        let malformed = input.error("a congruence is `variable = number mod positive number`");
        return match (left.unknowns().next(), right.as_constant(), input.integer()?) {
            (Some(cell), Some(residue), modulus)
                if left == Linear::unknown(cell) && modulus > Num::ZERO =>
            {
                Ok(Condition::Congruent { cell, residue: residue.clone(), modulus })
            }
            _ => Err(malformed),
        };
    }
    let difference = &left - &right;
    let bound = -&difference.constant;
    let low = (relation != "<=").then(|| bound.clone());
    let high = (relation != ">=").then(|| bound.clone());
    Ok(Condition::Within(difference.plus(&bound), Interval { low, high }))
}

fn linear(input: &mut Reader<'_>) -> Result<Linear<Cell>, InputError> {
    let mut sum = Linear::constant(Num::ZERO);
    loop {
        let sign = Num::from(if input.eat("-") { -1 } else { 1 });
        let term = if input.peek().kind == TokenKind::Number {
            let n = input.integer()?;
            if input.eat("*") {
                Linear::unknown(Cell::read(input)?).times(&n)
            } else {
                Linear::constant(n)
            }
        } else {
            Linear::unknown(Cell::read(input)?)
        };
        sum = sum.plus_multiple(&sign, &term);
        if !input.is("-") && !input.eat("+") {
            return Ok(sum);
        }
    }
}

impl RecurrentSet {
    pub(crate) const SORT: Sort = Sort { name: "set", prefix: "R" };
}

impl Term for Arc<RecurrentSet> {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn to_json(&self, _: &Names) -> Value {
        self.regions.iter().map(Region::to_string).collect()
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, InputError> {
        if let Some(set) = input.abbreviation()? {
            return Ok(set);
        }
        input.expect("{")?;
        Ok(Arc::new(RecurrentSet { regions: input.list("|", "}", region)? }))
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Self, InputError> {
        const LEXICON: Lexicon = Lexicon {
            symbols: &["<=", ">=", "<>"],
            keywords: &[],
            line_comments: &[],
            block_comments: &[],
        };
        if let Some(set) = json::abbreviation(value, context)? {
            return Ok(set);
        }
        let regions =
            json::elements(value, |text| read_all(json::string(text)?, &LEXICON, context, region))?;
        Ok(Arc::new(RecurrentSet { regions }))
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((RecurrentSet::SORT, Arc::as_ptr(self).addr()))
    }
}
