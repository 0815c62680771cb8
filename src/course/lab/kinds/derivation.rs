//! Write a derivation: in big steps, in small steps, of divergence, or of a type.

use std::collections::{HashMap, HashSet};

use super::programs::{LOWER_CASE, UPPER_CASE, names, step};
use crate::base::{Budget, InputError, bail, clipped};
use crate::course::lab::problem::Problem;
use crate::course::lab::task::{Mark, Sheet, Submission, Task};
use crate::course::review::{Review, Verdict};
use crate::hoare::Prover;
use crate::kernel::{AnyDerivation, NodeId, System};
use crate::languages::interface::{Dice, Proof};
use crate::{imp, peal, stored, while_lang};

/// More than anyone would write out.
const MAX_STEPS: usize = 400;
/// The most that an unfinished or faulty derivation earns.
const PARTIAL: f64 = 0.8;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Derive {
    BigStep,
    SmallStep,
    Divergence,
    Typing,
}

/// A procedure of Peal whose typing needs subsumption.
fn procedure(dice: &mut Dice<'_>, bound: usize) -> Problem {
    let [n, a] = names(dice, LOWER_CASE);
    let relation = dice.pick(&["<", "<=", ">", ">=", "=", "<>"]);
    let operator = dice.pick(&["+", "-", "*", "div"]);
    let assignment = format!("{a} := {n} {operator} {}", dice.within(2..=9));
    let (yes, no) = if dice.percent(50) { (&*assignment, "skip") } else { ("skip", &*assignment) };
    let mut binders = [format!("\\{n} : intvar."), format!("\\{a} : realacc.")];
    binders.rotate_left(dice.below(2));
    let body = format!("if {n} {relation} {bound} then {yes} else {no}");
    Problem::new(&peal::LANGUAGE, format!("{} {body}", binders.join(" ")))
}

impl Task for Derive {
    /// Each has one shape, and a number of rounds that the constants do not change.
    fn invent(&self, dice: &mut Dice<'_>) -> Problem {
        let ([x, y, i], start) = (names(dice, UPPER_CASE), dice.within(1..=6));
        if *self == Derive::Typing {
            return procedure(dice, start);
        }
        let first = step(dice, y);
        let (bound, body) = match self {
            Derive::BigStep => {
                let (low, high, round) = (step(dice, x), step(dice, y), start + dice.below(2));
                let choice = format!("if {i} = {round} then {x} := {low} else {y} := {high} end");
                (start + 1, format!("\n  {choice};\n  {i} := {i} + 1\n"))
            }
            Derive::SmallStep => (start + 1, format!(" {i} := {i} + {} ", dice.within(2..=5))),
            _ => {
                let sum = 2 * (start + dice.within(0..=3)) + 1;
                (sum + dice.below(3), format!(" {i} := {sum} - {i} "))
            }
        };
        let source = format!("{x} := {first};\nwhile {i} <= {bound} do{body}end");
        Problem::new(&imp::LANGUAGE, source).set(&[(y, dice.within(6..=9)), (i, start)])
    }

    fn extension(&self, _: &Problem) -> &'static str {
        "deriv"
    }

    fn pose(&self, problem: &mut Problem) -> Result<Sheet, InputError> {
        let Proof { derivation: proof, numbers } = self.reference(problem)?;
        let (preamble, goal) = stored::goal_text(&*proof, numbers);
        let rule = if *self == Derive::SmallStep { "steps\n  ?" } else { "?" };
        let (language, program) = (problem.language.name(), problem.shown());
        let task = format!(
            "{}\n\n{program}\n\n{}\nReplace every `?`. A side condition needs no line.\n`juicio rules {language}` has the rules, and `$s1 = …` on a line above makes an abbreviation.",
            self.instructions(),
            self.hint()
        );
        let blank = format!("{preamble}\n{}  by {rule}", self.question(&goal));
        Ok(Sheet::new(&task, blank, stored::blackboard_text(&*proof, numbers)))
    }

    fn grade(&self, problem: &Problem, answer: &Submission) -> Result<Mark, InputError> {
        let Proof { derivation: proof, numbers } = self.reference(problem)?;
        let sketch = match stored::read_sketch(problem.language.calculus, &answer.text) {
            Ok(sketch) if sketch.numbers == numbers => sketch,
            Ok(_) => {
                let remark =
                    format!("The exercise is over {numbers}, so keep `numbers {numbers}`.");
                return Ok(Mark::zero(remark));
            }
            Err(error) => return Ok(answer.unreadable(error)),
        };
        let goal = proof.conclusion().statement();
        let root = sketch.derivation.conclusion().stated().map(|claim| claim.statement());
        let is_the_goal = root.is_some_and(|root| {
            root.judgment() == goal.judgment() && root.to_string() == goal.to_string()
        });
        let asked = self.question(&goal.to_string());
        let question = clipped(&asked, 400);
        if root.is_some_and(|root| self.question(&root.to_string()) != asked) {
            return Ok(Mark::zero(format!(
                "This is about something else. The first step must conclude\n{question}"
            )));
        }
        let review = Review::of(problem.language.calculus, sketch, &Prover::builtin());
        Ok(match review.verdict() {
            Verdict::Right if is_the_goal => Mark::full("Right."),
            Verdict::Right => Mark::zero(format!(
                "Every step is right, but this stops short of the goal\n{question}\n\
                 For partial credit, keep the goal and end the steps with a `?`."
            )),
            _ => Mark::new(PARTIAL * progress(&review, &*proof), review.text(&answer.file)),
        })
    }
}

impl Derive {
    fn reference(self, problem: &Problem) -> Result<Proof, InputError> {
        let (program, budget) = (problem.load()?, Budget::fuel(100_000).max_nodes(MAX_STEPS));
        let judgment = match self {
            Derive::BigStep | Derive::Divergence => "big-step",
            Derive::SmallStep => "small-step",
            Derive::Typing => "typing",
        };
        if *problem.language == while_lang::LANGUAGE
            && !problem.case::<while_lang::Case>()?.program.is_deterministic()
        {
            bail!("this program makes choices, so it has no one derivation to ask for");
        }
        let proof = match program.judgments().choose("the judgment", Some(judgment), budget)? {
            Ok(proof) => proof,
            Err(why) => bail!("this has no derivation of up to {MAX_STEPS} steps: {why}"),
        };
        let diverges = proof.derivation.conclusion().statement().is_coinductive();
        match (diverges, self == Derive::Divergence) {
            (true, false) => bail!("this program diverges, so it suits `divergence`"),
            (false, true) => bail!("this program terminates, so it does not suit `divergence`"),
            _ => Ok(proof),
        }
    }

    /// A statement with a `?` for the result, if that is for the student to find.
    fn question(self, statement: &str) -> String {
        let arrow = match self {
            Derive::BigStep => " ==> ",
            Derive::SmallStep => " -->* ",
            Derive::Divergence | Derive::Typing => return statement.to_owned(),
        };
        let asked = statement.rsplit_once(arrow).map(|(start, _)| format!("{start}{arrow}?"));
        asked.unwrap_or_else(|| statement.to_owned())
    }

    fn instructions(self) -> &'static str {
        match self {
            Derive::BigStep => "Derive the run of this program in the big-step semantics.",
            Derive::SmallStep => "Reduce this program, a step at a time, until it ends.",
            Derive::Divergence => {
                "Prove that this program never ends, in the coinductive big-step semantics."
            }
            Derive::Typing => "Derive the type of this phrase.",
        }
    }

    fn hint(self) -> &'static str {
        match self {
            Derive::SmallStep => {
                "Under the goal, write each step as `--> next  by Rule`, with any premise indented under it."
            }
            Derive::Divergence => {
                "To come back to a step, put `@1:` in front of it, and write `@1` as the premise."
            }
            _ => "Write each step as `statement  by Rule`, with its premises indented under it.",
        }
    }
}

/// The share of the reference's steps that the student has made. A step counts if it is right, and either
/// is one of the reference's or hangs from the goal by right steps. No statement or rule counts more
/// often than there.
fn progress(review: &Review, reference: &dyn AnyDerivation) -> f64 {
    let mut unmade = HashMap::<String, usize>::new();
    for (_, node) in reference.nodes() {
        *unmade.entry(node.conclusion.statement().to_string()).or_default() += 1;
    }
    let mut wanted = HashMap::<_, usize>::new();
    // The rules of sequences only join the steps that do something.
    for (_, node) in reference.nodes().filter(|(_, node)| !node.rule.starts_with("star_")) {
        *wanted.entry(node.rule).or_default() += 1;
    }
    let (all, derivation) = (wanted.values().sum::<usize>(), &review.stored.derivation);

    let (mut pending, mut seen) = (vec![(derivation.root(), true)], HashSet::new());
    let is_present = |id: &NodeId| id.index() < derivation.size();
    while let Some((id, hangs_from_the_goal)) = pending.pop() {
        let (node, is_right) = (derivation.node(id), review.accepts(id));
        let statement = || clipped(node.conclusion.statement(), 100_000);
        if is_right && (take_one(unmade.get_mut(&statement())) || hangs_from_the_goal) {
            take_one(wanted.get_mut(node.rule));
        }
        let premises = || node.premises.iter().copied().filter(is_present);
        let vouches = hangs_from_the_goal
            && is_right
            && premises().all(|id| derivation.node(id).conclusion.stated().is_some());
        pending.extend(premises().filter(|id| seen.insert(*id)).map(|id| (id, vouches)));
    }
    1.0 - wanted.values().sum::<usize>() as f64 / all.max(1) as f64
}

/// Lowers a count by one, unless there is none left.
fn take_one(count: Option<&mut usize>) -> bool {
    count.filter(|count| **count > 0).map(|count| *count -= 1).is_some()
}
