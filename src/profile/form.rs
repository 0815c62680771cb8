//! The things that a profile has templates for, and the holes of each.

use crate::base::{Op, named};

/// The languages that a profile can describe.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Imp,
    MiniMl,
}

/// A key of `[syntax]` that holds a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rustfmt::skip]
pub(super) enum Form {
    Program, ProgramBool, ProgramClosure, Declare, Init, Show, Fail,
    Name, Var, Num, Negative, Add, Sub, Monus, Mul, Div, Mod,
    True, False, Eq, Ne, Le, Lt, Ge, Gt, Zero, Nonzero, Positive, Not, And, Or,
    Skip, Assign, Seq, Block, If, IfThen, While,
    Let, Fun, Mu, App, Int, Bool, Arrow,
}

named!(Form {
    Program = "program", ProgramBool = "program_bool", ProgramClosure = "program_closure",
    Declare = "declare", Init = "init", Show = "show", Fail = "fail",
    Name = "name", Var = "var", Num = "num", Negative = "negative",
    Add = "add", Sub = "sub", Monus = "monus", Mul = "mul", Div = "div", Mod = "mod",
    True = "true", False = "false", Eq = "eq", Ne = "ne", Le = "le", Lt = "lt", Ge = "ge", Gt = "gt",
    Zero = "zero", Nonzero = "nonzero", Positive = "positive", Not = "not", And = "and", Or = "or",
    Skip = "skip", Assign = "assign", Seq = "seq", Block = "block",
    If = "if", IfThen = "if_then", While = "while",
    Let = "let", Fun = "fun", Mu = "mu", App = "app", Int = "int", Bool = "bool", Arrow = "arrow",
});

/// The holes of a form, in the order in which a writer gives what fills them.
#[derive(Clone, Copy)]
pub(super) struct Holes {
    pub(super) names: &'static [&'static str],
    /// A template must have this many of the first.
    pub(super) required: usize,
}

impl Form {
    pub(super) fn of(op: Op) -> Form {
        [Form::Add, Form::Sub, Form::Mul, Form::Div, Form::Mod][op as usize]
    }

    /// `None` if the language has no such form.
    pub(super) fn holes(self, family: Family) -> Option<Holes> {
        use Family::{Imp, MiniMl};
        use Form::*;
        let (names, required): (&[&str], _) = match (self, family) {
            (Program, Imp) => (&["body", "declare", "init", "show"], 1),
            (Declare | Show, Imp) => (&["0"], 0),
            (Init, Imp) => (&["0", "1"], 0),
            (Skip, Imp) | (Int | Bool, MiniMl) | (True | False, _) => (&[], 0),
            (Block, Imp) => (&["0"], 1),
            (Name | Var | Num | Negative | Zero | Nonzero | Positive | Not, _) => (&["0"], 1),
            (Assign | Seq | IfThen | While, Imp) | (App | Arrow, MiniMl) => (&["0", "1"], 2),
            (Add | Sub | Monus | Mul | Div | Mod, _) => (&["0", "1"], 2),
            (Eq | Ne | Le | Lt | Ge | Gt | And | Or, _) => (&["0", "1"], 2),
            (If, _) => (&["0", "1", "2"], 3),
            (Program | ProgramBool | ProgramClosure, MiniMl) => (&["body", "type"], 1),
            (Let, MiniMl) => (&["0", "1", "2", "type"], 3),
            (Fun, MiniMl) => (&["0", "1", "type", "parameter_type", "result_type"], 2),
            (Mu, MiniMl) => (&["0", "1", "2", "type", "parameter_type", "result_type"], 3),
            _ => return None,
        };
        Some(Holes { names, required })
    }

    /// The same under `[export]`, where a program has a name and knows its result.
    pub(super) fn export_holes(self, family: Family) -> Option<Holes> {
        use Form::*;
        let (names, required): (&[&str], _) = match (self, family) {
            (Program, Family::Imp) => (&["body", "declare", "init", "show", "name"], 1),
            (Show, Family::Imp) => (&["0", "expected"], 2),
            (Fail, Family::Imp) => (&[], 0),
            (Program | ProgramBool | ProgramClosure, Family::MiniMl) => {
                (&["body", "type", "name", "expected"], 1)
            }
            _ => return self.holes(family),
        };
        Some(Holes { names, required })
    }

    /// The template of a profile that gives none.
    pub(super) fn default(self, family: Family) -> Option<&'static str> {
        match (self, family) {
            (Form::Program, Family::Imp) => Some("{declare}{init}{body}{show}"),
            (Form::Program, Family::MiniMl) => Some("{body}"),
            (Form::Name | Form::Var | Form::Num, _) => Some("{0}"),
            _ => None,
        }
    }

    /// Whether it makes an expression, a test or a type, and so can have a precedence.
    pub(super) fn is_phrase(self, family: Family) -> bool {
        let is_conditional = self == Form::If && family == Family::MiniMl;
        (Form::Var..=Form::Or).contains(&self) || self >= Form::Let || is_conditional
    }

    /// Whether it has keywords between its parts, and a last part that goes as far as it can.
    pub(super) fn reaches_right(self) -> bool {
        matches!(self, Form::If | Form::Let | Form::Fun | Form::Mu)
    }
}
