//! Give a program's result under each scope.

use super::programs::{LOWER_CASE, names, step, until};
use crate::base::{
    Budget, InputError, Numbers, Outcome, ReadContext, Scoping, State, Term, bail, joined, read_all,
};
use crate::course::lab::task::{Mark, Sheet, Submission, Task};
use crate::course::lab::{Problem, answers};
use crate::imp::syntax::LEXICON;
use crate::languages::interface::{Dice, Testable};
use crate::while_lang::{Case, Engine};

pub(super) struct Scopes;

/// As an answer is written: a state, `diverges` or `stuck`.
fn results(problem: &Problem) -> Result<Vec<String>, InputError> {
    let case = problem.case::<Case>()?;
    let result = |scoping| {
        let outcomes =
            Engine::BigStep.run(&case.clone().scoping(scoping), Budget::fuel(100_000))?;
        match &outcomes[..] {
            [Outcome::Terminates(state)] => Ok(state.to_string()),
            [outcome @ (Outcome::Diverges | Outcome::Stuck(_))] => {
                Ok(outcome.kind().name().to_owned())
            }
            _ => bail!("this program has no one known outcome under {scoping} scope"),
        }
    };
    Scoping::ALL.into_iter().map(result).collect()
}

impl Task for Scopes {
    /// The three scopes give three results.
    fn invent(&self, dice: &mut Dice<'_>) -> Problem {
        until(|| {
            let [x, y, z] = names(dice, &LOWER_CASE[6..]);
            let [p, q] = names(dice, &["p", "q", "r", "s"]);
            let [outer, inner, after] = [(); 3].map(|()| step(dice, x));
            let [first, second] = [(); 2].map(|()| dice.within(1..=9));
            let source = format!(
                "begin\n  var {x} := {first};\n  proc {p} is {x} := {outer};\n  proc {q} is call {p};\n  \
                 begin\n    var {x} := {second};\n    proc {p} is {x} := {inner};\n    call {q};\n    {y} := {x}\n  end;\n  {z} := {after}\nend"
            );
            let problem = Problem::new(Case::language(), source);
            let results = results(&problem).ok()?;
            (results[0] != results[1] && results[1] != results[2] && results[0] != results[2])
                .then_some(problem)
        })
    }

    fn pose(&self, problem: &mut Problem) -> Result<Sheet, InputError> {
        let task = format!(
            "Give the final state of this program under each scope, as `{{x = 1, y = 2}}`, or else `diverges` or `stuck`.\n\
             It starts in {}. Leave out variables that end as 0 outside all blocks.\n\n{}\n\n\
             Dynamic: a procedure sees its caller's variables and procedures. Static: it sees those of its declaration.\n\
             Mixed: its caller's variables, and the procedures of its declaration.",
            problem.case::<Case>()?.state,
            problem.shown()
        );
        let sheet = |answers: &[String]| {
            let line = |(scoping, answer)| format!("{scoping} = {answer}");
            joined(Scoping::ALL.iter().zip(answers).map(line), "\n")
        };
        Ok(Sheet::new(&task, sheet(&["?"; 3].map(str::to_owned)), sheet(&results(problem)?)))
    }

    fn grade(&self, problem: &Problem, answer: &Submission) -> Result<Mark, InputError> {
        let questions = Scoping::ALL.map(|scoping| scoping.to_string());
        let (results, file) = (results(problem)?, &answer.file);
        let given = match answers::read(&answer.text, &questions) {
            Ok(given) => given,
            Err(error) => return Ok(answer.unreadable(error)),
        };
        let remark = |(question, right): (&String, &String)| {
            let Some((line, written)) = given.get(&**question) else {
                return Some(format!("{file}: {question} is not answered"));
            };
            let braced = format!("{{{}}}", joined(answers::items(written), ", ").replace('↦', "="));
            let context = &mut ReadContext::for_program(Numbers::Int);
            match read_all(&braced, &LEXICON, context, State::read) {
                _ if written == right => None,
                Ok(state) if state.to_string() == *right => None,
                Err(error) if !["diverges", "stuck"].contains(written) => {
                    Some(format!("{file}:{line}: {}", error.message()))
                }
                _ => Some(format!("{file}:{line}: that is not the result under {question} scope")),
            }
        };
        Ok(Mark::of_questions(questions.iter().zip(&results).map(remark)))
    }
}
