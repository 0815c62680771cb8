//! The kernel, fed changes to derivations that together use every rule.

use super::runs::{self, Machine, Runnable};
use super::typing::{infer, is_subtype};
use crate::base::{Budget, List, Meter, Numbers};
use crate::kernel::{Checked, Claims, of_divergence};
use crate::languages::interface::{RuleSet, Trial};
use crate::peal::case::Case;
use crate::peal::compile::compile;
use crate::peal::parse;
use crate::peal::syntax::Datum;
use crate::peal::{Claim, laws};
use crate::stored::Mutator;

const PROGRAMS: [&str; 7] = [
    "newvar r real in r := -(1 + 2) / 2",
    "escape k in while ~(1 < 2 && true) do if true then k else (skip; k)",
    "newvar x int in (\\p : intexp * comm. snd p; x := fst p) (x, if true then skip else skip)",
    "newvar r real in (\\f : intvar -> comm. skip) (\\a : intacc. a := 1); (\\a : intacc. a := 1) r",
    "let c be skip in loop c",
    "letrec f : intexp -> comm be \\n : intexp. if n = 0 then skip else f (n + 1) in f 1",
    "newvar x int in while x >= 0 do x := x + 1",
];

fn derivations() -> Vec<Checked<Claim>> {
    let mut all = Vec::new();
    for program in PROGRAMS.map(|source| parse(source).unwrap()) {
        let (code, budget) = (compile(&program).unwrap(), Budget::default().impatient());
        all.extend([
            program.typing().clone(),
            crate::peal::engines::derive(&program, budget).unwrap(),
            crate::peal::engines::derive(&code, budget).unwrap(),
        ]);
        all.extend([
            crate::peal::engines::derive(&program, Budget::default()).unwrap(),
            crate::peal::engines::derive(&code, Budget::default()).unwrap(),
        ]);
        all.extend(
            laws::variant(&Trial::new(Case::new(program), budget), true)
                .iter()
                .map(|other| other.typing().clone()),
        );
    }
    all
}

/// The results of a run, `None` if it goes on for ages, and an error if it is stuck.
fn run(program: &impl Runnable) -> Result<Option<List<Datum>>, ()> {
    let (mut machine, mut meter) = (program.start(), Meter::new(Numbers::Int, Budget::fuel(3_000)));
    loop {
        match machine.step(&mut meter) {
            Ok(()) => {}
            Err(runs::Halt::Final(values)) => return Ok(Some(values.into_iter().collect())),
            Err(runs::Halt::Stopped(_)) => return Ok(None),
            Err(runs::Halt::Stuck(_)) => return Err(()),
        }
    }
}

fn is_true(claim: &Claim, _: Numbers) -> bool {
    match claim {
        Claim::Subtype(j) => is_subtype(&j.lower, &j.upper),
        Claim::Typing(j) => {
            infer(&j.context, &j.phrase).is_ok_and(|(_, least)| is_subtype(&least, &j.of))
        }
        Claim::Ends(j) => run(&j.program) == Ok(Some(j.values.clone())),
        Claim::CodeEnds(j) => run(&j.program) == Ok(Some(j.values.clone())),
        Claim::Repeats(super::runs::Repeats { program, .. })
        | Claim::Diverges(super::runs::Diverges { program }) => run(program) == Ok(None),
        Claim::CodeRepeats(super::runs::Repeats { program, .. })
        | Claim::CodeDiverges(super::runs::Diverges { program }) => run(program) == Ok(None),
        // A set is judged by the statement of divergence that rests on it.
        Claim::Recurrent(_) | Claim::CodeRecurrent(_) => true,
    }
}

#[test]
fn changes_to_every_kind_of_step_are_rejected_unless_the_result_is_true() {
    let mut mutator = Mutator::of_each_kind_of_step(is_true);
    derivations().iter().for_each(|proof| mutator.attack(proof));
    assert_eq!(&RuleSet::of(Claim::CALCULUS).0 - &mutator.used.0, [].into());
    assert!(mutator.rejected > 2_000, "{}", mutator.rejected);
}

#[test]
fn a_true_derivation_about_another_program_shows_nothing() {
    let [endless, other] = ["loop skip", "skip"].map(|source| parse(source).unwrap());
    let proof = |program: &super::Program| program.derive(Budget::default());
    assert!(of_divergence(&endless, proof(&endless)).is_ok());
    assert!(of_divergence(&other, proof(&endless)).is_err());
    assert!(of_divergence(&other, proof(&other)).is_err());
    assert!(of_divergence(&compile(&endless).unwrap(), proof(&endless)).is_err());
}
