//! Say what is live before each statement.

use std::collections::BTreeSet;

use super::programs::{UPPER_CASE, mixture, names, until};
use crate::base::{InputError, Var, joined};
use crate::course::lab::task::{Mark, Sheet, Submission, Task};
use crate::course::lab::{Problem, answers};
use crate::course::pictures::columns;
use crate::imp;
use crate::imp::compile::{AnnotatedLine, Passes, annotated};
use crate::languages::interface::Dice;

pub(super) struct LiveSets;

fn lines(problem: &Problem) -> Result<Vec<AnnotatedLine>, InputError> {
    let case = problem.case::<imp::Case>()?;
    Ok(annotated(&case.program, &case.live, Passes::default()))
}

fn sets(lines: &[AnnotatedLine]) -> Vec<&BTreeSet<Var>> {
    lines.iter().filter_map(|line| line.before.as_ref()).collect()
}

/// The program as comments, with a numbered `answer` beside each statement.
fn sheet(lines: &[AnnotatedLine], answer: fn(&BTreeSet<Var>) -> String) -> String {
    let (mut rows, mut asked) = (Vec::new(), 0);
    for line in lines {
        let question = line.before.as_ref().map(|set| {
            asked += 1;
            format!("{asked} = {:16}", answer(set))
        });
        rows.push(vec![question.unwrap_or_default(), format!("// {}", line.text)]);
    }
    columns(rows)
}

impl Task for LiveSets {
    /// Seven statements, of which one is dead, with at least five different answers.
    fn invent(&self, dice: &mut Dice<'_>) -> Problem {
        until(|| {
            let variables: [_; 6] = names(dice, UPPER_CASE);
            let [a, b, c, d, e] = [(); 5].map(|()| {
                format!("{} := {}", dice.pick(&variables[1..]), mixture(dice, &variables[1..]))
            });
            let (test, last) = (dice.pick(&variables[1..]), mixture(dice, &variables[1..]));
            let source = format!(
                "{a};\n{b};\nwhile 1 <= {test} do\n  {c};\n  {d};\n  {e}\nend;\n{} := {last}",
                variables[0]
            );
            let problem = Problem::new(&imp::LANGUAGE, source).live(variables[0]);
            let lines = lines(&problem).ok()?;
            let dead = lines.iter().filter(|line| line.remark.is_some()).count();
            (dead == 1 && BTreeSet::from_iter(sets(&lines)).len() >= 5).then_some(problem)
        })
    }

    fn pose(&self, problem: &mut Problem) -> Result<Sheet, InputError> {
        let lines = lines(problem)?;
        let task = format!(
            "Replace each `?` by the variables that are live just before that statement, as `{{X, Y}}` or `{{}}`.\n\
             At the end, {{{}}} is live. An assignment to a dead variable reads nothing.",
            joined(problem.case::<imp::Case>()?.live, ", ")
        );
        let solution = sheet(&lines, |set| format!("{{{}}}", joined(set, ", ")));
        Ok(Sheet::new(&task, sheet(&lines, |_| "?".to_owned()), solution))
    }

    fn grade(&self, problem: &Problem, answer: &Submission) -> Result<Mark, InputError> {
        let lines = lines(problem)?;
        let questions: Vec<_> = (1..=sets(&lines).len()).map(|number| number.to_string()).collect();
        let given = match answers::read(&answer.text, &questions) {
            Ok(given) => given,
            Err(error) => return Ok(answer.unreadable(error)),
        };
        let remark = |(question, right): (&String, &BTreeSet<Var>)| {
            let Some((line, set)) = given.get(&**question) else {
                return Some(format!("{}: {question} is not answered", answer.file));
            };
            let set: BTreeSet<_> =
                answers::items(set).flat_map(str::split_whitespace).map(Var::new).collect();
            let fault = match (set.is_superset(right), set.is_subset(right)) {
                (true, true) => return None,
                (true, false) => "has a variable that is dead there",
                (false, true) => "lacks a variable that is live there",
                (false, false) => "lacks a live variable, and has a dead one",
            };
            Some(format!("{}:{line}: the set {fault}", answer.file))
        };
        Ok(Mark::of_questions(questions.iter().zip(sets(&lines)).map(remark)))
    }
}
