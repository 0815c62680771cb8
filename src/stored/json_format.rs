//! The JSON format: a table of definitions and a table of nodes.

use std::collections::HashMap;
use std::io::{self, Write};

use serde_json::Value;
use serde_json::value::RawValue;

use super::file::{Header, Stored, VERSION, rule_name};
use super::sketch::Sketch;
use crate::base::{InputError, Names, Numbers, ReadContext, Term, json, one_of};
use crate::kernel::{AnyDerivation, Builder, Calculus, NodeId};

const FORMAT: &str = "juicio-derivation";

/// Writes a derivation in the JSON format, a node a line.
pub(crate) fn write(
    derivation: &dyn AnyDerivation,
    numbers: Numbers,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (language, root) = (derivation.calculus().name, derivation.root().index());
    write!(out, r#"{{"format":"{FORMAT}","version":{VERSION},"language":"{language}","#)?;
    write!(out, r#""numbers":"{numbers}","root":{root},"definitions":"#)?;
    let conclusions = derivation.nodes().map(|(_, node)| node.conclusion.term());
    let (names, definitions) = Names::for_terms(conclusions);
    let definitions = definitions.into_iter().map(|definition| {
        json::object([
            ("name", definition.name.into()),
            ("sort", definition.sort.name.into()),
            ("term", definition.term.to_json(&names)),
        ])
    });
    write_array(definitions, out)?;
    write!(out, r#","nodes":"#)?;
    let nodes = derivation.nodes().map(|(_, node)| {
        json::object([
            ("judgment", node.conclusion.statement().judgment().into()),
            ("rule", node.rule.into()),
            ("conclusion", node.conclusion.term().to_json(&names)),
            ("premises", node.premises.iter().map(|premise| premise.index()).collect()),
        ])
    });
    write_array(nodes, out)?;
    writeln!(out, "}}")
}

fn write_array(elements: impl Iterator<Item = Value>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "[")?;
    for (index, element) in elements.enumerate() {
        write!(out, "{}\n{element}", if index == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}

/// The top-level fields, left as text so that the nodes can be parsed one at a time.
struct Fields<'a>(HashMap<String, &'a RawValue>);

impl<'a> Fields<'a> {
    fn of(text: &'a str) -> Result<Fields<'a>, InputError> {
        serde_json::from_str(text).map(Fields).map_err(|error| json::malformed(&error))
    }

    fn text(&self, name: &str) -> Result<&'a str, InputError> {
        let missing = || InputError::new(format!("a derivation needs the field `{name}`"));
        self.0.get(name).map(|raw| raw.get()).ok_or_else(missing)
    }

    fn header(&self) -> Result<Header, InputError> {
        let field = |name| Ok((name, json::parse(self.text(name)?)?));
        json::check_format(&json::object([field("format")?, field("version")?]), FORMAT, VERSION)?;
        let header = json::object([field("language")?, field("numbers")?]);
        Ok(Header {
            language: json::field(&header, "language", json::string)?.to_owned(),
            numbers: json::field(&header, "numbers", |numbers| json::string(numbers)?.parse())?,
        })
    }

    /// Reads each element of the array `name`. An error says which it is in, as `what`.
    fn for_each(
        &self,
        name: &str,
        what: &str,
        mut read: impl FnMut(&Value) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        let elements: Vec<&RawValue> = serde_json::from_str(self.text(name)?)
            .map_err(|_| InputError::new(format!("`{name}` must be an array")))?;
        elements.iter().enumerate().try_for_each(|(index, element)| {
            let done = json::parse(element.get()).and_then(|element| read(&element));
            done.map_err(|error| error.within(format_args!("{what} {index}")))
        })
    }
}

pub(super) fn header(text: &str) -> Result<Header, InputError> {
    Fields::of(text)?.header()
}

pub(super) fn read(calculus: &Calculus, text: &str) -> Result<Stored<Sketch>, InputError> {
    let fields = Fields::of(text)?;
    let numbers = fields.header()?.numbers_for(calculus)?;
    let mut context = ReadContext::for_derivation(numbers);
    fields.for_each("definitions", "definition", |definition| {
        let sort =
            json::field(definition, "sort", |name| named(name, calculus.sorts, |d| d.sort.name))?;
        context.restart();
        let term = json::field(definition, "term", |term| (sort.from_json)(term, &mut context))?;
        context.define(json::field(definition, "name", json::string)?, term)
    })?;

    let mut nodes = Builder::new();
    fields.for_each("nodes", "node", |node| {
        let form =
            json::field(node, "judgment", |name| named(name, calculus.judgments, |j| j.name))?;
        context.restart();
        let conclusion =
            json::field(node, "conclusion", |claim| (form.from_json)(claim, &mut context))?;
        let premises: Vec<NodeId> = json::field(node, "premises", |premises| {
            json::elements(premises, |index| usize::from_json(index, &mut context).map(NodeId::new))
        })?;
        let rule = rule_name(json::field(node, "rule", json::string)?);
        nodes.add_named(rule, Sketch::Stated(conclusion), &premises);
        Ok(())
    })?;

    let root = json::parse(fields.text("root")?)?;
    match usize::from_json(&root, &mut context) {
        Ok(index) if index < nodes.len() => {
            Ok(Stored { derivation: nodes.finish(NodeId::new(index)), numbers, lines: Vec::new() })
        }
        _ => Err(json::expected("the position of a node as `root`", &root)),
    }
}

fn named<'a, T>(
    name: &Value,
    table: &'a [T],
    name_of: fn(&T) -> &str,
) -> Result<&'a T, InputError> {
    let found = table.iter().find(|entry| name == name_of(entry));
    found.ok_or_else(|| json::expected(&one_of(table.iter().map(name_of)), name))
}
