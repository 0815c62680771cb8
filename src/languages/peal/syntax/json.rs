//! Phrases as terms of a derivation, and so as JSON trees: the tag, any name and type, the parts.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::data::{DataType, Datum};
use super::parser::LEXICON;
use super::printer::Printer;
use super::{Form, Operator, Phrase, parser};
use crate::base::{InputError, Names, ReadContext, Reader, Sort, Term, json};

/// The forms that have nothing but parts, other than the binary operators.
const PLAIN: [(&str, Form); 12] = [
    ("neg", Form::Minus),
    ("not", Form::Not),
    ("skip", Form::Skip),
    ("assign", Form::Assign),
    ("seq", Form::Seq),
    ("if", Form::If),
    ("while", Form::While),
    ("loop", Form::Loop),
    ("app", Form::Apply),
    ("pair", Form::Pair),
    ("fst", Form::First),
    ("snd", Form::Second),
];

fn plain_forms() -> impl Iterator<Item = (&'static str, Form)> {
    let tags = "add sub mul divide div rem le lt ge gt eq ne and or implies iff".split(' ');
    PLAIN.into_iter().chain(tags.zip(Operator::all().map(Form::Binary)))
}

impl Form {
    fn to_json(&self, names: &Names) -> (&'static str, Vec<Value>) {
        match self {
            Form::Constant(Datum::Bool(truth)) => ("bool", vec![(*truth).into()]),
            Form::Constant(real @ Datum::Real(_)) => ("real", vec![real.to_json(names)]),
            Form::Constant(integer) => ("num", vec![integer.to_json(names)]),
            Form::Identifier(name) => ("var", vec![name.to_json(names)]),
            Form::Escape(name) => ("escape", vec![name.to_json(names)]),
            Form::Let(name) => ("let", vec![name.to_json(names)]),
            Form::Newvar(name, data) => ("newvar", vec![name.to_json(names), data.name().into()]),
            Form::Letrec(name, of) => ("letrec", vec![name.to_json(names), of.to_json(names)]),
            Form::Lambda(name, of) => ("fun", vec![name.to_json(names), of.to_json(names)]),
            _ => (plain_forms().find(|(_, form)| form == self).map_or("", |(tag, _)| tag), vec![]),
        }
    }

    /// The form, and the children that are left for its parts.
    fn from_json<'a>(
        tag: &str,
        children: &'a [Value],
        context: &mut ReadContext,
    ) -> Result<Option<(Form, &'a [Value])>, InputError> {
        let name = |value| LEXICON.variable(json::string(value)?);
        Ok(Some(match (tag, children) {
            ("num" | "real" | "bool", [text, rest @ ..]) => {
                match (tag, Datum::from_json(text, context)?) {
                    ("real", Datum::Real(real)) if !real.is_finite() => return Ok(None),
                    ("num", datum @ Datum::Int(_))
                    | ("real", datum @ Datum::Real(_))
                    | ("bool", datum @ Datum::Bool(_)) => (Form::Constant(datum), rest),
                    _ => return Ok(None),
                }
            }
            ("var", [x, rest @ ..]) => (Form::Identifier(name(x)?), rest),
            ("escape", [x, rest @ ..]) => (Form::Escape(name(x)?), rest),
            ("let", [x, rest @ ..]) => (Form::Let(name(x)?), rest),
            ("newvar", [x, data, rest @ ..]) => match DataType::named(json::string(data)?) {
                Some(data) => (Form::Newvar(name(x)?, data), rest),
                None => return Ok(None),
            },
            ("letrec", [x, of, rest @ ..]) => {
                (Form::Letrec(name(x)?, Term::from_json(of, context)?), rest)
            }
            ("fun", [x, of, rest @ ..]) => {
                (Form::Lambda(name(x)?, Term::from_json(of, context)?), rest)
            }
            _ => {
                return Ok(plain_forms()
                    .find(|(known, _)| *known == tag)
                    .map(|(_, form)| (form, children)));
            }
        }))
    }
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
        let ((tag, mut children), mut phrase) = (self.form.to_json(names), self);
        while phrase.form == Form::Seq
            && phrase.parts[1].form == Form::Seq
            && names.of(&phrase.parts[1]).is_none()
        {
            children.push(names.json(&phrase.parts[0]));
            phrase = &phrase.parts[1];
        }
        json::tree(
            tag,
            children.into_iter().chain(phrase.parts.iter().map(|part| names.json(part))),
        )
    }

    fn read(input: &mut Reader<'_>) -> Result<Arc<Phrase>, InputError> {
        parser::phrase(input)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Arc<Phrase>, InputError> {
        if let Some(phrase) = json::abbreviation(value, context)? {
            return Ok(phrase);
        }
        let (tag, children) = json::tagged("a phrase", value)?;
        match Form::from_json(tag, children, context)? {
            Some((Form::Seq, [before @ .., last])) => {
                let mut commands = before
                    .iter()
                    .map(|part| json::child(part, context))
                    .collect::<Result<Vec<_>, _>>()?;
                commands.push(if last[0] == "ref" {
                    Term::from_json(last, context)?
                } else {
                    json::child(last, context)?
                });
                Ok(Phrase::sequence(commands))
            }
            Some((form, parts)) if parts.len() == form.arity() => Ok(form.of(parts
                .iter()
                .map(|part| json::child(part, context))
                .collect::<Result<Vec<_>, _>>()?)),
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
