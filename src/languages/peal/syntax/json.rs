//! Phrases as terms of a derivation, and so as JSON trees: the tag, any name and type, the parts.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::printer::Printer;
use super::{DataType, Datum, Form, LEXICON, Operator, Phrase, parser};
use crate::base::{Codec, InputError, Names, ReadContext, Reader, Sort, Term, Var, forms, json};

impl Form {
    forms! {
        ["var", x: identifier, ..parts] => Form::Identifier(x),
        ["neg", ..parts] => Form::Minus,
        ["not", ..parts] => Form::Not,
        ["skip", ..parts] => Form::Skip,
        ["assign", ..parts] => Form::Assign,
        ["seq", ..parts] => Form::Seq,
        ["if", ..parts] => Form::If,
        ["while", ..parts] => Form::While,
        ["loop", ..parts] => Form::Loop,
        ["escape", k: identifier, ..parts] => Form::Escape(k),
        ["let", x: identifier, ..parts] => Form::Let(x),
        ["letrec", x: identifier, of, ..parts] => Form::Letrec(x, of),
        ["fun", x: identifier, of, ..parts] => Form::Lambda(x, of),
        ["app", ..parts] => Form::Apply,
        ["pair", ..parts] => Form::Pair,
        ["fst", ..parts] => Form::First,
        ["snd", ..parts] => Form::Second,
        [operator: Operator, ..parts] => Form::Binary(operator),
        form: with_data_type => form,
    }

    /// How many children of its tree come before the parts.
    fn labels(&self) -> usize {
        match self {
            Form::Newvar(..) | Form::Letrec(..) | Form::Lambda(..) => 2,
            Form::Constant(_) | Form::Identifier(_) | Form::Escape(_) | Form::Let(_) => 1,
            _ => 0,
        }
    }
}

impl Operator {
    fn names() -> impl Iterator<Item = (&'static str, Operator)> {
        let names = "add sub mul divide div rem le lt ge gt eq ne and or implies iff";
        names.split(' ').zip(Operator::all())
    }

    fn name(self) -> &'static str {
        Operator::names().find(|(_, known)| *known == self).map_or("", |(name, _)| name)
    }

    fn named(name: &str) -> Option<Operator> {
        Operator::names().find(|(known, _)| *known == name).map(|(_, operator)| operator)
    }
}

fn identifier() -> Codec<Var> {
    Codec::new(Var::to_json, |name, _| LEXICON.variable(json::string(name)?))
}

/// A constant, whose tag is its data type, and `["newvar", x, "int", ..parts]`.
fn with_data_type() -> Codec<Form> {
    let write = |form: &Form, names: &Names| match form {
        Form::Constant(Datum::Bool(truth)) => json::tree("bool", [(*truth).into()]),
        Form::Constant(real @ Datum::Real(_)) => json::tree("real", [real.to_json(names)]),
        Form::Constant(integer) => json::tree("num", [integer.to_json(names)]),
        Form::Newvar(x, data) => json::tree("newvar", [x.to_json(names), data.name().into()]),
        _ => unreachable!("every other form has a row"),
    };
    Codec::new(write, |value, context| {
        let malformed = || json::expected("a phrase", value);
        match json::as_tree(value) {
            Some((tag @ ("num" | "real" | "bool"), [text, ..])) => {
                let datum = Datum::from_json(text, context)?;
                let fits = match datum {
                    Datum::Int(_) => tag == "num",
                    Datum::Real(real) => tag == "real" && real.is_finite(),
                    Datum::Bool(_) => tag == "bool",
                };
                if fits { Ok(Form::Constant(datum)) } else { Err(malformed()) }
            }
            Some(("newvar", [x, data, ..])) => {
                let data = DataType::named(json::string(data)?).ok_or_else(malformed)?;
                Ok(Form::Newvar((identifier().read)(x, context)?, data))
            }
            _ => Err(malformed()),
        }
    })
}

impl Phrase {
    pub(crate) const SORT: Sort = Sort { name: "phrase", prefix: "p" };
}

impl Term for Arc<Phrase> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        Printer { names, indent: None }.write(f, self, true)
    }

    /// `seq` takes a whole sequence.
    fn to_json(&self, names: &Names) -> Value {
        let (mut tree, mut phrase) = (self.form.to_json(names), self);
        let children = tree.as_array_mut().expect("a form is a tree");
        while phrase.form == Form::Seq
            && phrase.parts[1].form == Form::Seq
            && names.of(&phrase.parts[1]).is_none()
        {
            children.push(names.json(&phrase.parts[0]));
            phrase = &phrase.parts[1];
        }
        children.extend(phrase.parts.iter().map(|part| names.json(part)));
        tree
    }

    fn read(input: &mut Reader<'_>) -> Result<Arc<Phrase>, InputError> {
        parser::phrase(input)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Arc<Phrase>, InputError> {
        if let Some(phrase) = json::abbreviation(value, context)? {
            return Ok(phrase);
        }
        let (_, children) = json::tagged("a phrase", value)?;
        let form = Form::from_json(value, context)?;
        let mut part = |part| json::child(part, context);
        match &children[form.labels()..] {
            [before @ .., last] if form == Form::Seq => {
                let mut commands = json::each(before, &mut part)?;
                // An abbreviation in last place continues the sequence, so it is no deeper.
                commands.push(if last[0] == "ref" {
                    Term::from_json(last, context)?
                } else {
                    part(last)?
                });
                Ok(Phrase::sequence(commands))
            }
            parts if parts.len() == form.arity() => Ok(form.of(json::each(parts, &mut part)?)),
            _ => Err(json::expected("a phrase", value)),
        }
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((Phrase::SORT, Arc::as_ptr(self).addr()))
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.extend(self.parts.iter().map(|part| part as &dyn Term));
    }
}
