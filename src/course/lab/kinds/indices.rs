//! Translate an expression to de Bruijn indices.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::programs::{LOWER_CASE, names, until};
use crate::base::{InputError, ReadContext, Term, counted, joined, read_all};
use crate::course::lab::problem::Problem;
use crate::course::lab::task::{Mark, Sheet, Submission, Task};
use crate::kernel::Claims;
use crate::languages::interface::{Dice, Testable};
use crate::miniml::{Case, Claim, Expr, Nameless};

/// The most that an answer earns which has the right shape and some wrong indices.
const PARTIAL: f64 = 0.5;

/// As textbooks write the binders, and as we do.
const SYMBOLS: [(&str, &str); 6] =
    [("→", "->"), ("λ.", "fun -> "), ("λ", "fun -> "), ("μ.", "mu. "), ("μ", "mu. "), ("×", "*")];

pub(super) struct Indices;

fn translation(problem: &Problem) -> Result<Arc<Expr<Nameless>>, InputError> {
    problem.case::<Case>()?.nameless()
}

fn indices(expression: &Expr<Nameless>) -> Vec<usize> {
    let index = |part: &_| if let Expr::Var(index) = part { Some(*index) } else { None };
    expression.subexpressions().filter_map(index).collect()
}

fn without_indices(expression: &Expr<Nameless>) -> Expr<Nameless> {
    match expression {
        Expr::Var(_) => Expr::Var(0),
        _ => expression.map_children(|_, part| without_indices(part).into()),
    }
}

impl Task for Indices {
    /// Seven binders over four names, and seven references with four different indices.
    fn invent(&self, dice: &mut Dice<'_>) -> Problem {
        until(|| {
            let pool: [_; 4] = names(dice, LOWER_CASE);
            let [a, b, c, d, e, f, g] = [(); 7].map(|()| dice.pick(&pool));
            let mut one_of = |bound: &[&'static str]| dice.pick(bound);
            let definition =
                format!("fun {b} -> fun {c} -> {} - {}", one_of(&[b, c]), one_of(&[b, c]));
            let inner = format!("{} {}", one_of(&[a, d]), one_of(&[a, d, e]));
            let all = [a, d, e, f, g];
            let body = format!("{} ({} * {})", one_of(&all), one_of(&all), one_of(&all));
            let rest = format!("mu {d}. fun {e} -> let {f} = {inner} in fun {g} -> {body}");
            let source = format!("let {a} = {definition} in\n{rest}");
            let problem = Problem::new(Case::language(), source);
            let distinct = BTreeSet::from_iter(indices(&*translation(&problem).ok()?));
            (b != c && d != e && distinct.len() == 4).then_some(problem)
        })
    }

    fn pose(&self, problem: &mut Problem) -> Result<Sheet, InputError> {
        let task = format!(
            "Replace the `?` by this expression with de Bruijn indices.\n\n{}\n\n\
             `#0` is the innermost binder. Binders lose their names: `fun -> e`, `let e1 in e2` and `mu. fun -> e`.\n\
             In the last, `#0` is the parameter and `#1` the function.",
            problem.shown()
        );
        Ok(Sheet::new(&task, "?", format_args!("{:#}", translation(problem)?)))
    }

    fn grade(&self, problem: &Problem, answer: &Submission) -> Result<Mark, InputError> {
        let right = translation(problem)?;
        let context = &mut ReadContext::for_program(problem.numbers());
        let text = SYMBOLS.iter().fold(answer.text.clone(), |text, (a, b)| text.replace(a, b));
        let given: Arc<Expr<Nameless>> =
            match read_all(&text, Claim::CALCULUS.lexicon, context, Term::read) {
                Ok(given) => given,
                Err(error) => return Ok(answer.unreadable(error)),
            };
        if given == right {
            return Ok(Mark::full("Right."));
        } else if without_indices(&given) != without_indices(&right) {
            return Ok(Mark::zero(format!(
                "Apart from its indices, this is another expression. It reads as\n{given}"
            )));
        }
        let (given, right) = (indices(&given), indices(&right));
        let wrong =
            Vec::from_iter((1..=right.len()).filter(|nth| given[nth - 1] != right[nth - 1]));
        let (all, places) = (counted(right.len(), "reference"), joined(&wrong, ", "));
        let feedback = format!("Counting from the left, these of the {all} are wrong: {places}.");
        Ok(Mark::new(PARTIAL * (1.0 - wrong.len() as f64 / right.len() as f64), feedback))
    }
}
