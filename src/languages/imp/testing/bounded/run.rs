//! Following a run as an implementation with bounds might make it.

use crate::base::{Num, Numbering, Op};
use crate::imp::{Aexp, Bexp, Case, Com};
use crate::languages::interface::{Arithmetic, Breach, Offence};

/// Why a run did not reach its end.
pub(super) enum Halt<'p> {
    /// It divides by zero, as the semantics does.
    Stuck(&'p Aexp, Offence),
    /// The implementation may do something else at this operation.
    Outside(&'p Aexp, Offence),
    /// This loop came back to a state that it had been in.
    Repeats(&'p Com),
    /// It was not followed further. This operation was the last to give a variable a new extreme.
    Unfinished(Option<(&'p Aexp, Op)>),
}

struct Run<'p, 'a> {
    arithmetic: &'a Arithmetic,
    is_strict: bool,
    numbering: Numbering,
    values: Vec<Num>,
    /// The least and the greatest value that each variable has had.
    extremes: Vec<(Num, Num)>,
    growing: Option<(&'p Aexp, Op)>,
    rounds_left: u64,
}

/// Runs the case for at most this many rounds of its loops.
pub(super) fn follow<'p>(
    case: &'p Case,
    arithmetic: &Arithmetic,
    is_strict: bool,
    rounds: u64,
) -> Result<(), Halt<'p>> {
    let mut numbering = Numbering::default();
    case.program.for_each_variable(|var| _ = numbering.add(var));
    let values = Vec::from_iter(numbering.variables().iter().map(|x| case.state.get(*x).clone()));
    let extremes = values.iter().map(|n| (n.clone(), n.clone())).collect();
    Run { arithmetic, is_strict, numbering, values, extremes, growing: None, rounds_left: rounds }
        .execute(&case.program)
}

impl<'p> Run<'p, '_> {
    fn execute(&mut self, command: &'p Com) -> Result<(), Halt<'p>> {
        for statement in command.statements() {
            match statement {
                Com::Skip => {}
                Com::Assign(var, value) => self.assign(self.numbering.index(*var), value)?,
                Com::Seq(..) => self.execute(statement)?,
                Com::If(test, yes, no) => self.execute(if self.test(test)? { yes } else { no })?,
                Com::While(test, body) => self.repeat(statement, test, body)?,
            }
        }
        Ok(())
    }

    fn assign(&mut self, index: usize, expression: &'p Aexp) -> Result<(), Halt<'p>> {
        let value = self.value(expression)?;
        let (least, greatest) = &mut self.extremes[index];
        if let Aexp::Op(op, ..) = expression
            && (value < *least || value > *greatest)
        {
            let extreme = if value < *least { least } else { greatest };
            (*extreme, self.growing) = (value.clone(), Some((expression, *op)));
        }
        self.values[index] = value;
        Ok(())
    }

    /// Finds a cycle by Brent's method: each state is compared with that of round 1, 2, 4, 8, ….
    fn repeat(&mut self, whole: &'p Com, test: &'p Bexp, body: &'p Com) -> Result<(), Halt<'p>> {
        let (mut round, mut earlier) = (0_u64, None);
        while self.test(test)? {
            if earlier.as_ref() == Some(&self.values) {
                return Err(Halt::Repeats(whole));
            }
            round += 1;
            if round.is_power_of_two() {
                earlier = Some(self.values.clone());
            }
            self.rounds_left =
                self.rounds_left.checked_sub(1).ok_or(Halt::Unfinished(self.growing))?;
            self.execute(body)?;
        }
        Ok(())
    }

    fn value(&self, expression: &'p Aexp) -> Result<Num, Halt<'p>> {
        match expression {
            Aexp::Num(n) => Ok(n.clone()),
            Aexp::Var(var) => Ok(self.values[self.numbering.index(*var)].clone()),
            Aexp::Op(op, left, right) => {
                let (left, right) = in_either_order(self.value(left), self.value(right))?;
                self.arithmetic.apply(*op, &left, &right).map_err(|offence| match offence.breach {
                    Breach::ZeroDivisor => Halt::Stuck(expression, offence),
                    Breach::Growth => Halt::Unfinished(Some((expression, *op))),
                    _ => Halt::Outside(expression, offence),
                })
            }
        }
    }

    fn test(&self, test: &'p Bexp) -> Result<bool, Halt<'p>> {
        let sides = |left, right| in_either_order(self.value(left), self.value(right));
        match test {
            Bexp::Bool(truth) => Ok(*truth),
            Bexp::Eq(left, right) => sides(left, right).map(|(left, right)| left == right),
            Bexp::Le(left, right) => sides(left, right).map(|(left, right)| left <= right),
            Bexp::Not(inner) => Ok(!self.test(inner)?),
            Bexp::And(left, right) if !self.is_strict => Ok(self.test(left)? && self.test(right)?),
            Bexp::And(left, right) => match (self.test(left), self.test(right)) {
                (Ok(false), Err(Halt::Stuck(at, offence))) => Err(Halt::Outside(at, offence)),
                (left, right) => in_either_order(left, right).map(|(left, right)| left && right),
            },
        }
    }
}

/// An implementation may start on the right, so being stuck on the left hides nothing there.
fn in_either_order<'p, T>(
    left: Result<T, Halt<'p>>,
    right: Result<T, Halt<'p>>,
) -> Result<(T, T), Halt<'p>> {
    match (left, right) {
        (Err(Halt::Stuck(..)), Err(halt)) => Err(halt),
        (left, right) => Ok((left?, right?)),
    }
}
