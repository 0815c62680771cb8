//! An interpreter.

use juicio::imp::{Aexp, Bexp, Case, Com};
use juicio::{Num, Numbers, Op, Outcome, State};

pub fn run(case: &Case, fuel: u64, fault: &'static str) -> Outcome<State> {
    let mut machine = Interpreter { state: case.state.clone(), numbers: case.numbers, fuel, fault };
    match machine.execute(&case.program) {
        Err(Outcome::Unknown(_)) if fault == "out-of-fuel-is-termination" => {
            Outcome::Terminates(machine.state)
        }
        Err(outcome) => outcome,
        Ok(()) => Outcome::Terminates(machine.state),
    }
}

/// `n` modulo 2 to the power of `bits`.
pub fn low_bits(n: &Num, bits: usize) -> Num {
    let modulus = (0..bits).fold(Num::ONE, |power, _| &power + &power);
    Numbers::Int.apply(Op::Mod, n, &modulus).unwrap()
}

/// `n` after a trip through a 64-bit float.
pub fn as_float(n: &Num) -> Num {
    format!("{:.0}", n.to_string().parse::<f64>().unwrap()).parse().unwrap_or_default()
}

struct Interpreter {
    state: State,
    numbers: Numbers,
    fuel: u64,
    fault: &'static str,
}

type Attempt<T> = Result<T, Outcome<State>>;

impl Interpreter {
    fn spend(&mut self) -> Attempt<()> {
        self.fuel =
            self.fuel.checked_sub(1).ok_or_else(|| Outcome::Unknown("out of fuel".into()))?;
        Ok(())
    }

    fn execute(&mut self, command: &Com) -> Attempt<()> {
        for statement in command.statements() {
            self.spend()?;
            match statement {
                Com::Skip => {}
                Com::Seq(..) => self.execute(statement)?,
                Com::Assign(x, a) if self.fault == "values-stored-as-floats" => {
                    self.state.set(*x, as_float(&self.value(a)?))
                }
                Com::Assign(x, a) => self.state.set(*x, self.value(a)?),
                Com::If(b, yes, no) => self.execute(if self.truth(b)? { yes } else { no })?,
                Com::While(b, body) => {
                    let mut rounds = 0;
                    while self.truth(b)? || rounds == 0 && self.fault == "body-runs-before-the-test"
                    {
                        if rounds == 1000 && self.fault == "a-thousand-rounds-is-divergence" {
                            return Err(Outcome::Diverges);
                        }
                        self.spend()?;
                        self.execute(body)?;
                        rounds += 1;
                    }
                }
            }
        }
        Ok(())
    }

    fn value(&self, expression: &Aexp) -> Attempt<Num> {
        let (op, a, b) = match expression {
            Aexp::Num(n) => return Ok(n.clone()),
            Aexp::Var(x) => return Ok(self.state.get(*x).clone()),
            Aexp::Op(op, left, right) => (*op, self.value(left)?, self.value(right)?),
        };
        let right = self
            .numbers
            .apply(op, &a, &b)
            .ok_or_else(|| Outcome::Stuck("division by zero".into()))?;
        Ok(match (self.fault, op) {
            ("addition-wraps-at-63-bits", Op::Add) => low_bits(&right, 63),
            ("least-32-bit-number-negates-to-itself", Op::Sub)
                if a.is_zero() && b.to_i64() == Some(i32::MIN.into()) =>
            {
                b
            }
            ("naturals-go-negative", Op::Sub) => &a - &b,
            ("division-rounds-down", Op::Div) if (&a * &b).is_negative() && &right * &b != a => {
                &right - &Num::ONE
            }
            ("remainder-is-never-negative", Op::Mod) if right.is_negative() => {
                &right + &b.clone().max(-&b)
            }
            _ => right,
        })
    }

    fn truth(&self, test: &Bexp) -> Attempt<bool> {
        let operand = |a| {
            self.value(a)
                .map(|n| if self.fault == "comparison-in-32-bits" { low_bits(&n, 32) } else { n })
        };
        Ok(match test {
            Bexp::Bool(truth) => *truth,
            Bexp::Eq(a, b) => operand(a)? == operand(b)?,
            Bexp::Le(a, b) => operand(a)? <= operand(b)?,
            Bexp::Not(b) => !self.truth(b)?,
            Bexp::And(a, b) if self.fault == "and-evaluates-both-sides" => {
                self.truth(a)? & self.truth(b)?
            }
            Bexp::And(a, b) => self.truth(a)? && self.truth(b)?,
        })
    }
}
