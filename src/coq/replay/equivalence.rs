//! An equivalence that rests on a simulation, as a proof with no premise.
//!
//! The simulation becomes a list of `Link`s. The tactic `keeps_the_simulation` of `library` runs both
//! programs on unknown numbers from each, and `spec/coq/common/Simulation.v` concludes. None of this
//! is trusted: Coq checks the result against the generated rules.

use std::any::Any;
use std::collections::BTreeSet;
use std::fmt::Write;

use super::assertions::{Read, integer, proposition};
use super::library::{self, Chapter};
use super::terms::Terms;
use super::text::{Replay, opening};
use crate::base::{InputError, Numbers, bail, joined};
use crate::coq::theory::Theory;
use crate::coq::{rule_book, with_statements};
use crate::equivalence::{Claim, Equivalent, Program};
use crate::imp;
use crate::kernel::simulation::{Link, Movers, Plan, Position};
use crate::kernel::symbolic::{Atom, Cell, Side};
use crate::kernel::{AnyDerivation, Claims, Conditions, Promise};

/// Those that every equivalence needs.
const CHAPTERS: [Chapter; 12] = {
    use Chapter::*;
    [
        Sequences,
        Simulation,
        Determinism,
        Equivalence,
        Blocked,
        Machine,
        Behaviours,
        Arithmetic,
        Execution,
        Steppers,
        Links,
        LinkTactics,
    ]
};

/// IMP's definitions, and these chapters.
pub(in crate::coq) fn preamble(chapters: &[Chapter]) -> Result<String, InputError> {
    let book = rule_book(imp::Claim::CALCULUS.name, imp::Claim::CALCULUS.rule_files)?;
    Ok(with_statements(&Theory::of(&book))? + &library::text(chapters))
}

/// What follows the preamble. It ends with the theorem `derivation`.
pub(in crate::coq) fn proof(
    derivation: &dyn AnyDerivation,
    numbers: Numbers,
) -> Result<Replay, InputError> {
    let claim = |id| (derivation.node(id).conclusion as &dyn Any).downcast_ref::<Claim>();
    let root = derivation.root();
    let premise = derivation.node(root).premises.first().and_then(|premise| claim(*premise));
    match (claim(root), premise) {
        (Some(Claim::Equivalent(statement)), Some(Claim::Simulates(by))) => {
            by_links(statement, &by.simulation.links, numbers)
        }
        _ => bail!("Coq replays an equivalence with its precondition, and not a simulation alone"),
    }
}

fn by_links(
    statement: &Equivalent,
    links: &[Link],
    numbers: Numbers,
) -> Result<Replay, InputError> {
    let (mut terms, mut chapters) = (Terms::default(), CHAPTERS.to_vec());
    let a = Written::of(&statement.a, &mut terms, &mut chapters)?;
    let b = Written::of(&statement.b, &mut terms, &mut chapters)?;
    let pre = on_states(&statement.pre, &mut terms)?;
    let post = on_states(&statement.post, &mut terms)?;
    let names: Vec<_> = (1..=links.len()).map(|number| format!("link{number}")).collect();
    let defined = |(name, it)| format!("Definition {name} := {}.\n\n", link(it, &mut terms));
    let definitions: String = names.iter().zip(links).map(defined).collect();
    let owed = if statement.promise == Promise::Exact { "Exact" } else { "UnlessStuck" };
    let [cuts_a, cuts_b] = cut_points(links).map(|points| joined(points, "; "));

    let mut text = opening(numbers) + &terms.take_definitions();
    _ = write!(
        text,
        "\nDefinition first_program := {}.\nDefinition second_program := {}.\n\n\
         Definition precondition (a b : list Z) : Prop :=\n  {pre}.\n\n\
         Definition postcondition (a b : list Z) : Prop :=\n  {post}.\n\n\
         {definitions}\
         Definition simulation : evidence := {{|\n  \
           program_a := {} first_program;\n  program_b := {} second_program;\n  \
           owed := {owed};\n  post := postcondition;\n  variables := {};\n  rank_width := {};\n  \
           cuts_a := [{cuts_a}];\n  cuts_b := [{cuts_b}];\n  links := [{}]\n|}}.\n\n\
         Lemma starts_linked : starts simulation precondition.\nProof. starts_in_a_link. Qed.\n\n",
        a.term,
        b.term,
        a.stepper,
        b.stepper,
        terms.variables().len(),
        links.iter().map(|link| link.rank.len()).max().unwrap_or(0),
        joined(&names, "; ")
    );
    for name in &names {
        _ = writeln!(text, "Lemma {name}_kept : is_kept simulation {name}.");
        text += "Proof. keeps_the_simulation. Qed.\n\n";
    }
    let each: String =
        names.iter().map(|it| format!("  apply (Forall_cons _ {it}_kept).\n")).collect();
    _ = write!(
        text,
        "Theorem derivation :\n  \
         equivalent precondition ({} first_program) {owed} ({} second_program) postcondition.\n\
         Proof.\n  refine (by_simulation simulation precondition _ _ starts_linked _);\n    \
         [reads_only precondition|reads_only postcondition|].\n{each}  apply Forall_nil.\nQed.\n\n\
         End Derivation.\n",
        a.behaviour, b.behaviour
    );
    Ok(Replay { text, note: None, chapters })
}

/// A program, with the functions that say what it does and that run it on unknown numbers.
struct Written {
    term: String,
    behaviour: &'static str,
    stepper: &'static str,
}

impl Written {
    fn of<'a>(
        program: &'a Program,
        terms: &mut Terms<'a>,
        chapters: &mut Vec<Chapter>,
    ) -> Result<Written, InputError> {
        let (term, behaviour, stepper) = match program {
            Program::Command(command) => {
                chapters.extend([Chapter::Programs, Chapter::ImpCommands, Chapter::CommandStepper]);
                (terms.one(command), "command", "command_stepper")
            }
            Program::Stack(code) => {
                chapters.extend([Chapter::ImpMachine, Chapter::CodeStepper]);
                let term = terms.one(code).map(|term| format!("{term} : list instr"));
                (term, "stack_code", "code_stepper")
            }
            Program::Am(_) => (None, "", ""),
        };
        match term {
            Some(term) => Ok(Written { term, behaviour, stepper }),
            None => {
                bail!("Coq replays equivalences of commands and stack code, and not of AM's code")
            }
        }
    }
}

fn letter(side: Side) -> &'static str {
    if side == Side::A { "a" } else { "b" }
}

fn conjunction(atoms: &[Atom], read: &mut Read<'_>) -> String {
    let propositions: Vec<_> = atoms.iter().map(|atom| proposition(atom, read)).collect();
    if atoms.is_empty() {
        "True".to_owned()
    } else {
        format!("({})%Z", propositions.join(" /\\\n   "))
    }
}

/// Conditions on the states `a` and `b`.
fn on_states(conditions: &Conditions, terms: &mut Terms<'_>) -> Result<String, InputError> {
    let mut reads_a_stack = false;
    let text = conjunction(&conditions.0, &mut |(side, cell)| match cell {
        Cell::Var(var) => format!("lookup {} {}", letter(side), terms.variable(var)),
        Cell::Stack(_) => {
            reads_a_stack = true;
            String::new()
        }
    });
    if reads_a_stack {
        bail!("Coq replays no precondition or postcondition that reads a stack: `{conditions}`");
    }
    Ok(text)
}

fn link(link: &Link, terms: &mut Terms<'_>) -> String {
    let read: &mut Read<'_> = &mut |(side, cell)| match cell {
        Cell::Var(var) => format!("var {} {}", letter(side), terms.variable(var)),
        Cell::Stack(below_top) => format!("cell {} {below_top}", letter(side)),
    };
    let rank: Vec<_> = link.rank.iter().map(|entry| integer(entry, read)).collect();
    format!(
        "Link {} {} ({})\n  (fun a b => [{}]%Z) (fun a b =>\n  {})",
        position(link.at[0]),
        position(link.at[1]),
        plan(&link.plan),
        rank.join("; "),
        conjunction(&link.conditions, read)
    )
}

fn position(position: Position) -> String {
    match position {
        Position::At { point, depth } => format!("(Point {point} {depth})"),
        Position::End => "TheEnd".to_owned(),
        Position::Stuck => "GotStuck".to_owned(),
    }
}

fn plan(Plan { movers, then }: &Plan) -> String {
    let who = match movers {
        Movers::A => "OnlyA",
        Movers::B => "OnlyB",
        Movers::Both => "Both",
    };
    let next = |([a, b], rest): &([Position; 2], Plan)| {
        format!("({}, {}, {})", position(*a), position(*b), plan(rest))
    };
    format!("Move {who} [{}]", joined(then.iter().map(next), "; "))
}

/// The points of each program that the links and their plans name.
fn cut_points(links: &[Link]) -> [BTreeSet<usize>; 2] {
    let mut points: [BTreeSet<usize>; 2] = Default::default();
    let mut plans: Vec<_> = links.iter().map(|link| (link.at, &link.plan)).collect();
    while let Some((at, plan)) = plans.pop() {
        points.iter_mut().zip(at).for_each(|(points, position)| points.extend(position.point()));
        plans.extend(plan.then.iter().map(|(at, plan)| (*at, plan)));
    }
    points
}
