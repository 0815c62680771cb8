//! Asking an SMT solver. Its "valid" is taken on trust and reported as such; its
//! counterexamples are evaluated.

use std::fmt::{self, Display, Formatter};

use super::{Answer, Implication, Solver};
use crate::base::{
    InputError, Lexicon, Num, Numbers, Op, ReadContext, Reader, State, Var, fitted, joined, quoted,
    read_all,
};
use crate::imp::syntax::{Aexp, Bexp};

/// SMT-LIB's `div` and `mod` leave a remainder that is never negative, whatever the sign of
/// the divisor. So they are ours for a dividend that is not negative.
const PRELUDE: &str = "\
(set-option :produce-models true)
(set-logic ALL)
(define-fun monus ((a Int) (b Int)) Int (ite (< a b) 0 (- a b)))
(define-fun quotient ((a Int) (b Int)) Int (ite (< a 0) (- (div (- a) b)) (div a b)))
(define-fun remainder ((a Int) (b Int)) Int (ite (< a 0) (- (mod (- a) b)) (mod a b)))
";

const MAX_SCRIPT: usize = 8 << 20;

/// Gives a script to a solver, and returns what it printed, or why it could not be run.
type Run<'a> = &'a dyn Fn(&str) -> Result<String, String>;

impl Solver {
    pub(crate) fn decide(
        self,
        implication: &Implication,
        numbers: Numbers,
        run: Run<'_>,
    ) -> Answer {
        self.ask(implication, numbers, run)
            .unwrap_or_else(|trouble| Answer::Unknown(format!("{self}: {trouble}")))
    }

    /// Asking for values after `unsat` is an error. They get a second run, so that any
    /// error, or anything said beside the one word, can be taken for a failure.
    fn ask(
        self,
        implication: &Implication,
        numbers: Numbers,
        run: Run<'_>,
    ) -> Result<Answer, String> {
        let variables = &implication.variables();
        let question = Question { variables, numbers, wanted: implication.negation() };
        let script =
            fitted(question, MAX_SCRIPT).map_err(|_| "the question is too large to send")?;
        let state = match run(&script)?.trim() {
            "unsat" => return Ok(Answer::ProvedBy(self)),
            "unknown" => return Err("it gave up".to_owned()),
            "sat" if variables.is_empty() => State::new(),
            "sat" => {
                let names = joined((0..variables.len()).map(|index| format!("v{index}")), " ");
                let reply = run(&format!("{script}(get-value ({names}))\n"))?;
                read_model(&reply, variables)
                    .map_err(|_| format!("it gave {} for a counterexample", quoted(reply.trim())))?
            }
            other => return Err(format!("it answered {}", quoted(other))),
        };
        match implication.is_refuted_by(&state, numbers) {
            true => Ok(Answer::Refuted(state)),
            false => Err("evaluation does not confirm its counterexample".to_owned()),
        }
    }
}

/// Whether some state makes `wanted` true, as a script. A variable is `v` and its position,
/// so no text of the user's reaches the solver.
struct Question<'a> {
    variables: &'a [Var],
    numbers: Numbers,
    wanted: Bexp,
}

impl Display for Question<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(PRELUDE)?;
        for index in 0..self.variables.len() {
            writeln!(f, "(declare-const v{index} Int)")?;
            if self.numbers == Numbers::Nat {
                writeln!(f, "(assert (<= 0 v{index}))")?;
            }
        }
        writeln!(f, "(assert {})\n(check-sat)", self.formula(&self.wanted))
    }
}

impl Question<'_> {
    fn formula(&self, b: &Bexp) -> impl Display {
        fmt::from_fn(move |f| match b {
            Bexp::Bool(truth) => write!(f, "{truth}"),
            Bexp::Eq(left, right) => write!(f, "(= {} {})", self.term(left), self.term(right)),
            Bexp::Le(left, right) => write!(f, "(<= {} {})", self.term(left), self.term(right)),
            Bexp::Not(inner) => write!(f, "(not {})", self.formula(inner)),
            Bexp::And(left, right) => {
                write!(f, "(and {} {})", self.formula(left), self.formula(right))
            }
        })
    }

    fn term(&self, a: &Aexp) -> impl Display {
        fmt::from_fn(move |f| match a {
            Aexp::Num(n) if n.is_negative() => write!(f, "(- {})", n.abs()),
            Aexp::Num(n) => write!(f, "{n}"),
            Aexp::Var(var) => write!(f, "v{}", self.variables.partition_point(|x| x < var)),
            Aexp::Op(op, left, right) => {
                let function = match op {
                    Op::Sub if self.numbers == Numbers::Nat => "monus",
                    Op::Div => "quotient",
                    Op::Mod => "remainder",
                    Op::Add | Op::Sub | Op::Mul => op.symbol(),
                };
                write!(f, "({function} {} {})", self.term(left), self.term(right))
            }
        })
    }
}

/// `sat ((v0 1) (v1 (- 2)))`
fn read_model(reply: &str, variables: &[Var]) -> Result<State, InputError> {
    const PLAIN: Lexicon =
        Lexicon { symbols: &[], keywords: &[], line_comments: &[";"], block_comments: &[] };
    let value = |input: &mut Reader<'_>| -> Result<Num, InputError> {
        let is_negative = input.eat("(");
        let n = input.integer()?;
        input.expect(if is_negative { "))" } else { ")" }).map(|()| n)
    };
    read_all(reply, &PLAIN, &mut ReadContext::for_program(Numbers::Int), |input| {
        input.expect("sat (")?;
        let mut state = State::new();
        for (index, var) in variables.iter().enumerate() {
            input.expect(&format!("(v{index}"))?;
            state.set(*var, value(input)?);
        }
        input.expect(")").map(|()| state)
    })
}
