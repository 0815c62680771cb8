//! Writing Peal in ASCII, with parentheses and never `end`.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use super::precedence::Precedence;
use super::{Form, Phrase};
use crate::base::{Names, debug_as_display, fits};

impl Form {
    fn level(&self) -> Precedence {
        use Form::*;
        match self {
            Constant(datum) if datum.to_string().starts_with('-') => Precedence::Minus,
            Constant(_) | Identifier(_) | Skip | Pair => Precedence::Atom,
            Apply | First | Second => Precedence::Apply,
            Minus => Precedence::Minus,
            Not => Precedence::Not,
            Binary(operator) => operator.level(),
            Assign => Precedence::Assign,
            Seq | If | While | Loop | Escape(_) | Newvar(..) | Let(_) | Letrec(..) | Lambda(..) => {
                Precedence::Open
            }
        }
    }

    /// Whether its body, if parenthesised, ends it.
    fn is_control(&self) -> bool {
        matches!(self, Form::If | Form::While | Form::Loop | Form::Escape(_))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    pub(super) names: &'a Names,
    /// `None` keeps to one line.
    pub(super) indent: Option<usize>,
}

impl Printer<'_> {
    fn indented(self) -> Self {
        Printer { indent: self.indent.map(|indent| indent + 2), ..self }
    }

    /// A line break, or on one line `otherwise`.
    fn gap(self, otherwise: &str) -> impl Display {
        fmt::from_fn(move |f| match self.indent {
            Some(indent) => write!(f, "\n{:1$}", "", indent.min(60)),
            None => f.write_str(otherwise),
        })
    }

    /// A phrase that `inner` prints between two gaps, of which the second comes back to this margin.
    fn set_off(self, inner: Self, phrase: &Arc<Phrase>, otherwise: &str) -> impl Display {
        let (before, after) = (inner.gap(otherwise), self.gap(otherwise));
        fmt::from_fn(move |f| write!(f, "{before}{}{after}", inner.part(phrase, Precedence::Open)))
    }

    fn in_parentheses(self, phrase: &Arc<Phrase>) -> impl Display {
        let printer = self.suiting(phrase);
        fmt::from_fn(move |f| write!(f, "({})", printer.set_off(printer.indented(), phrase, "")))
    }

    /// A part in a place that needs at least this level.
    fn part(self, phrase: &Arc<Phrase>, needed: Precedence) -> impl Display {
        fmt::from_fn(move |f| match self.names.of(phrase) {
            Some(_) => self.names.write(f, phrase),
            None if phrase.form.level() < needed => self.in_parentheses(phrase).fmt(f),
            None => self.write(f, phrase, true),
        })
    }

    /// This printer, or one that keeps to a line if the phrase fits on one.
    fn suiting(self, phrase: &Phrase) -> Self {
        Printer { indent: self.indent.filter(|indent| !fits(phrase, indent.min(&40) + 12)), ..self }
    }

    /// Writes a phrase. Unless it `is_last`, a `;` follows that it must not reach over.
    pub(super) fn write(
        self,
        f: &mut Formatter<'_>,
        phrase: &Phrase,
        is_last: bool,
    ) -> fmt::Result {
        let printer = self.suiting(phrase);
        let (parts, inner) = (&phrase.parts, printer.indented());
        let at = |position: usize, level| printer.part(&parts[position], level);

        let body = || {
            let body = &parts[parts.len() - 1];
            fmt::from_fn(move |f| match is_last && body.form != Form::Seq {
                true => write!(f, "{}{}", inner.gap(" "), inner.part(body, Precedence::Open)),
                false => write!(f, " {}", printer.in_parentheses(body)),
            })
        };
        let (open, gap) = (Precedence::Open, printer.gap(" "));
        match &phrase.form {
            Form::Constant(datum) => write!(f, "{datum}"),
            Form::Identifier(name) => write!(f, "{name}"),
            Form::Skip => f.write_str("skip"),
            // `-1` is a literal, and this is not.
            Form::Minus if matches!(parts[0].form, Form::Constant(_)) => {
                write!(f, "-({})", at(0, open))
            }
            Form::Minus => write!(f, "-{}", at(0, Precedence::Atom)),
            Form::Not => write!(f, "~{}", at(0, Precedence::Apply)),
            Form::Binary(operator) => {
                let (left, right) = operator.operand_levels();
                write!(f, "{} {} {}", at(0, left), operator.symbol(), at(1, right))
            }
            Form::Assign => write!(f, "{} := {}", at(0, Precedence::Apply), at(1, Precedence::Iff)),
            Form::Apply => write!(f, "{} {}", at(0, Precedence::Apply), at(1, Precedence::Atom)),
            Form::First => write!(f, "fst {}", at(0, Precedence::Atom)),
            Form::Second => write!(f, "snd {}", at(0, Precedence::Atom)),
            Form::Pair => {
                let [first, second] = [0, 1].map(|position| inner.part(&parts[position], open));
                write!(f, "({first},{}{second})", inner.gap(" "))
            }
            Form::Seq => printer.sequence(f, phrase),
            Form::If => {
                let yes = printer.set_off(inner, &parts[1], " ");
                write!(f, "if {} then{yes}else{}", at(0, Precedence::Assign), body())
            }
            Form::While => write!(f, "while {} do{}", at(0, Precedence::Assign), body()),
            Form::Loop => write!(f, "loop{}", body()),
            Form::Escape(name) => write!(f, "escape {name} in{}", body()),
            Form::Newvar(name, data) => {
                write!(f, "newvar {name} {} in{gap}{}", data.name(), at(0, open))
            }
            Form::Let(name) => {
                write!(f, "let {name} be{}in{gap}{}", printer.definition(&parts[0]), at(1, open))
            }
            Form::Letrec(name, of) => {
                let definition = printer.definition(&parts[0]);
                write!(f, "letrec {name} : {of} be{definition}in{gap}{}", at(1, open))
            }
            Form::Lambda(name, of) => write!(f, "\\{name} : {of}.{gap}{}", at(0, open)),
        }
    }

    fn definition(self, phrase: &Arc<Phrase>) -> impl Display {
        let printer = self.indented().indented().suiting(phrase);
        let (outer, inner) =
            if printer.indent.is_some() { (self, self.indented()) } else { (printer, printer) };
        outer.set_off(inner, phrase, " ")
    }

    fn sequence(self, f: &mut Formatter<'_>, mut sequence: &Phrase) -> fmt::Result {
        loop {
            let (first, rest) = (&sequence.parts[0], &sequence.parts[1]);
            match first.form.is_control() && self.names.of(first).is_none() {
                true => self.write(f, first, false)?,
                false => self.part(first, Precedence::Assign).fmt(f)?,
            }
            write!(f, ";{}", self.gap(" "))?;
            if rest.form != Form::Seq || self.names.of(rest).is_some() {
                return self.part(rest, Precedence::Open).fmt(f);
            }
            sequence = rest;
        }
    }
}

impl Display for Phrase {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printer { names: &Names::default(), indent: f.alternate().then_some(0) }
            .write(f, self, true)
    }
}

debug_as_display!(Phrase);
