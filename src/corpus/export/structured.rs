//! The targets that have infix operators, `if` and `while`: one printer, and a table for each.

use super::imperative::{Imperative, Variable};
use super::target::Target;
use crate::base::{Num, Numbers, Op};
use crate::imp::{Aexp, Bexp, Com};

/// How a target spells things. In a pattern, each `@` stands for the next part.
pub(super) struct Syntax {
    comment: &'static str,
    /// What comes before the helpers. Its `@` is the name of the program.
    top: &'static str,
    /// The subtraction of the naturals.
    monus: &'static str,
    /// `quot` and `rem`, if `/` and `%` mean something else.
    division: Option<&'static str>,
    /// What comes between the helpers and the statements, and after those.
    main: (&'static str, &'static str),
    depth: usize,
    suffix: &'static str,
    /// Declares a variable, with a value that the compiler cannot see.
    declare: &'static str,
    assign: &'static str,
    /// Exits with a failure if a variable differs from a value.
    check: &'static str,
    /// Exits with a failure.
    fail: &'static str,
    truth: [&'static str; 2],
    not: &'static str,
    and: &'static str,
    equal: &'static str,
    /// The lines before and between the branches.
    conditional: [&'static str; 2],
    repeat: &'static str,
    /// For a loop whose test is constant, if the target calls some code around that unreachable.
    repeat_constant: Option<&'static str>,
    close: Option<&'static str>,
    skip: Option<&'static str>,
}

const C: Syntax = Syntax {
    comment: "//",
    top: "static inline long long input(long long n) {\n    volatile long long hidden = n;\n    return hidden;\n}\n",
    monus: "static inline long long monus(long long a, long long b) { return a < b ? 0 : a - b; }\n",
    division: None,
    main: ("int main(void) {", "    return 0;\n}\n"),
    depth: 1,
    suffix: "LL",
    declare: "long long @ = input(@);",
    assign: "@ = @;",
    check: "if (@ != @) return 1;",
    fail: "return 1;",
    truth: ["0", "1"],
    not: "!(@)",
    and: "&&",
    equal: "==",
    conditional: ["if (@) {", "} else {"],
    repeat: "while (@) {",
    repeat_constant: None,
    close: Some("}"),
    skip: None,
};

const RUST: Syntax = Syntax {
    top: "// Code that is never reached may overflow, or divide by zero.\n\
          #![allow(warnings, arithmetic_overflow, unconditional_panic)]\n",
    monus: "fn monus(a: i64, b: i64) -> i64 {\n    if a < b { 0 } else { a - b }\n}\n",
    main: ("fn main() {", "}\n"),
    suffix: "i64",
    declare: "let mut @ = std::hint::black_box(@);",
    check: "if @ != @ { std::process::exit(1); }",
    fail: "std::process::exit(1);",
    truth: ["false", "true"],
    conditional: ["if @ {", "} else {"],
    repeat: "while @ {",
    ..C
};

const JAVA: Syntax = Syntax {
    top: "public class @ {\n    static volatile long hidden;\n\n    \
          static long input(long n) {\n        hidden = n;\n        return hidden;\n    }\n",
    monus: "    static long monus(long a, long b) { return a < b ? 0 : a - b; }\n",
    main: ("    public static void main(String[] args) {", "    }\n}\n"),
    depth: 2,
    suffix: "L",
    declare: "long @ = input(@);",
    check: "if (@ != @) System.exit(1);",
    fail: "System.exit(1);",
    truth: ["false", "true"],
    repeat_constant: Some("while (true) { if (!(@)) break;"),
    ..C
};

const JAVASCRIPT: Syntax = Syntax {
    top: "\"use strict\";\n\nfunction input(n) {\n    return BigInt(String(n));\n}\n",
    monus: "function monus(a, b) {\n    return a < b ? 0n : a - b;\n}\n",
    main: ("function main() {", "}\n\nmain();\n"),
    suffix: "n",
    declare: "let @ = input(@);",
    check: "if (@ !== @) throw new Error(\"a wrong result\");",
    fail: "throw new Error(\"it ended\");",
    truth: ["false", "true"],
    equal: "===",
    ..C
};

const PYTHON: Syntax = Syntax {
    comment: "#",
    top: "def hidden(n: int) -> int:\n    return int(str(n))\n",
    monus: "def monus(a: int, b: int) -> int:\n    return 0 if a < b else a - b\n",
    division: Some(
        "def quot(a: int, b: int) -> int:\n    return a // b if (a < 0) == (b < 0) else -(-a // b)\n\n\
         def rem(a: int, b: int) -> int:\n    return a - b * quot(a, b)\n",
    ),
    main: ("def main() -> int:", "    return 0\n\nraise SystemExit(main())\n"),
    suffix: "",
    declare: "@ = hidden(@)",
    assign: "@ = @",
    check: "if @ != @: return 1",
    fail: "return 1",
    truth: ["False", "True"],
    not: "not (@)",
    and: "and",
    conditional: ["if @:", "else:"],
    repeat: "while @:",
    close: None,
    skip: Some("pass"),
    ..C
};

pub(super) fn syntax(target: Target) -> Option<&'static Syntax> {
    match target {
        Target::C => Some(&C),
        Target::Rust => Some(&RUST),
        Target::Java => Some(&JAVA),
        Target::Javascript => Some(&JAVASCRIPT),
        Target::Python => Some(&PYTHON),
        Target::Wat | Target::Ocaml => None,
    }
}

fn filled(pattern: &str, parts: &[&str]) -> String {
    let mut pieces = pattern.split('@');
    let first = pieces.next().unwrap_or_default().to_owned();
    parts.iter().zip(pieces).fold(first, |text, (part, piece)| text + part + piece)
}

impl Syntax {
    pub(super) fn program(&self, program: &Imperative<'_>, name: &str) -> String {
        let monus =
            Some(self.monus).filter(|_| program.numbers == Numbers::Nat && program.uses(Op::Sub));
        let division = self.division.filter(|_| program.uses(Op::Div) || program.uses(Op::Mod));
        let helpers: String =
            [monus, division].into_iter().flatten().flat_map(|helper| [helper, "\n"]).collect();
        let (purpose, top) = (program.purpose(), filled(self.top, &[name]));
        let text = format!("{} {purpose}\n\n{top}\n{helpers}{}\n", self.comment, self.main.0);

        let mut printer = Printer { syntax: self, program, text };
        for Variable { name, initial, .. } in program.variables.values() {
            printer.line(self.depth, &filled(self.declare, &[name, &self.literal(initial)]));
        }
        printer.command(program.command, self.depth);
        if program.diverges {
            printer.line(self.depth, self.fail);
        }
        for Variable { name, last, .. } in program.variables.values().filter(|_| !program.diverges)
        {
            printer.line(self.depth, &filled(self.check, &[name, &self.literal(last)]));
        }
        printer.text + self.main.1
    }

    /// C has no literal for the least integer, since `-` is an operator there.
    fn literal(&self, n: &Num) -> String {
        let suffix = self.suffix;
        match n.to_i64() {
            Some(i64::MIN) => format!("(-{}{suffix} - 1{suffix})", i64::MAX),
            _ if n.is_negative() => format!("({n}{suffix})"),
            _ => format!("{n}{suffix}"),
        }
    }
}

struct Printer<'a> {
    syntax: &'a Syntax,
    program: &'a Imperative<'a>,
    text: String,
}

impl Printer<'_> {
    fn line(&mut self, depth: usize, line: &str) {
        self.text += &format!("{}{line}\n", "    ".repeat(depth));
    }

    fn command(&mut self, command: &Com, depth: usize) {
        let syntax = self.syntax;
        for statement in command.statements() {
            match statement {
                Com::Skip => syntax.skip.into_iter().for_each(|skip| self.line(depth, skip)),
                Com::Seq(..) => self.command(statement, depth),
                Com::Assign(var, value) => {
                    let name = &self.program.variables[var].name;
                    self.line(depth, &filled(syntax.assign, &[name, &self.number(value, 0)]));
                }
                Com::If(test, yes, no) => {
                    self.line(depth, &filled(syntax.conditional[0], &[&self.test(test)]));
                    self.command(yes, depth + 1);
                    self.line(depth, syntax.conditional[1]);
                    self.command(no, depth + 1);
                }
                Com::While(test, body) => {
                    let mut is_constant = true;
                    test.for_each_variable(&mut |_| is_constant = false);
                    let pattern =
                        syntax.repeat_constant.filter(|_| is_constant).unwrap_or(syntax.repeat);
                    self.line(depth, &filled(pattern, &[&self.test(test)]));
                    self.command(body, depth + 1);
                }
            }
            if let (Some(close), Some(_)) = (syntax.close, statement.test()) {
                self.line(depth, close);
            }
        }
    }

    /// In parentheses if it binds less tightly than `level`, which is 1 for a sum and 2 for a product.
    fn number(&self, expression: &Aexp, level: u8) -> String {
        let (op, a, b) = match expression {
            Aexp::Num(n) => return self.syntax.literal(n),
            Aexp::Var(var) => return self.program.variables[var].name.clone(),
            Aexp::Op(op, a, b) => (*op, a, b),
        };
        let call =
            |function: &str| format!("{function}({}, {})", self.number(a, 0), self.number(b, 0));
        let own = 1 + u8::from(op.is_multiplicative());
        let infix =
            || format!("{} {} {}", self.number(a, own), op.symbol(), self.number(b, own + 1));
        match (op, self.syntax.division) {
            _ if self.program.is_monus(op) => call("monus"),
            (Op::Div, Some(_)) => call("quot"),
            (Op::Mod, Some(_)) => call("rem"),
            _ if own < level => format!("({})", infix()),
            _ => infix(),
        }
    }

    fn test(&self, test: &Bexp) -> String {
        let compared = |a, relation: &str, b| {
            format!("{} {relation} {}", self.number(a, 0), self.number(b, 0))
        };
        match test {
            Bexp::Bool(truth) => self.syntax.truth[usize::from(*truth)].to_owned(),
            Bexp::Eq(a, b) => compared(a, self.syntax.equal, b),
            Bexp::Le(a, b) => compared(a, "<=", b),
            Bexp::Not(inner) => filled(self.syntax.not, &[&self.test(inner)]),
            Bexp::And(a, b) if matches!(**b, Bexp::And(..)) => {
                format!("{} {} ({})", self.test(a), self.syntax.and, self.test(b))
            }
            Bexp::And(a, b) => format!("{} {} {}", self.test(a), self.syntax.and, self.test(b)),
        }
    }
}
