//! Optimising compilers with faults, each written by a model that had not seen the generators.
//!
//! A set is a fair test only for as long as nothing is changed for it. Once the generators or the
//! corpus have been, its figure is no longer blind, and a new set must take its place.

mod miniml;
mod mixed;
mod peal;
mod subtle;

use std::sync::Arc;

use juicio::Numbers;
use juicio::corpus::Corpus;
use juicio::imp::{Case, Code, Com, subject};
use juicio::oracle::{Campaign, Role, SourceCase, TestCase};

use crate::planted::translator::{Translation, Translator};
use crate::planted::{Fault, Planted, imp, trees};

const DOMAINS: [Numbers; 2] = [Numbers::Nat, Numbers::Int];

/// Runs a campaign against a compiler with no fault, given a seed and a number of cases, for its JSON.
type Faultless = Box<dyn Fn(u64, u64) -> String + Sync>;

/// One compiler, with its faults.
pub struct Set {
    pub name: &'static str,
    pub faults: Vec<Box<dyn Planted>>,
    /// A guard against weaker generators: the share of the hunts, in percent, that must succeed.
    pub least_found: usize,
    pub faultless: Vec<Faultless>,
}

fn faultless<C: TestCase>(campaign: impl Fn() -> Campaign<C> + Sync + 'static) -> Faultless {
    Box::new(move |seed, cases| campaign().seed(seed).cases(cases).run().unwrap().to_json())
}

/// These compilers are too slow for the corpus's largest programs, which would seem to show every fault.
fn on_small_cases<C: SourceCase>(fault: Fault<C>) -> Box<dyn Planted> {
    let subset = fault.subset;
    let subset = Box::new(move |all| subset(all).without(&["large", "deep"]).unwrap());
    Box::new(Fault { subset, ..fault })
}

type Optimise = fn(&Com, &trees::Set, Numbers, &'static str) -> Arc<Com>;
type Compile = fn(&Com, Numbers, &'static str) -> Code;
type Faults = &'static [(Role, Numbers, &'static str, &'static str)];

fn translator(role: Role, optimise: Optimise, compile: Compile, fault: &'static str) -> Translator {
    Box::new(move |Case { program, live, numbers, .. }| {
        Some(match role {
            Role::Compiler => Translation::Stack(compile(program, *numbers, fault)),
            _ => Translation::Optimised(optimise(program, live, *numbers, fault)),
        })
    })
}

/// The compilers and optimisers of IMP, without their faults.
pub fn translators() -> [(&'static str, Translator); 4] {
    [
        ("mixed-optimiser", translator(Role::Optimizer, mixed::optimise, mixed::compile, "")),
        ("mixed-compiler", translator(Role::Compiler, mixed::optimise, mixed::compile, "")),
        ("subtle-optimiser", translator(Role::Optimizer, subtle::optimise, subtle::compile, "")),
        ("subtle-compiler", translator(Role::Compiler, subtle::optimise, subtle::compile, "")),
    ]
}

/// A fault is hunted with `/`, `%` and negative literals only if its witness divides.
fn of_imp(name: &'static str, optimise: Optimise, compile: Compile, faults: Faults) -> Set {
    let campaign = move |role, numbers, extensions, fault| {
        Campaign::<Case>::against(match role {
            Role::Compiler => subject::compiler(move |program| compile(program, numbers, fault)),
            _ => subject::optimizer(move |program, live| optimise(program, live, numbers, fault)),
        })
        .generator(|core| core.numbers(numbers).extensions(extensions))
    };
    let fault = |&(role, numbers, name, witness): &(_, _, _, &str)| {
        let divides = witness.contains(['/', '%']);
        let translate = Some(translator(role, optimise, compile, name));
        on_small_cases(imp::planted(
            (name, role),
            imp::witness(witness, numbers),
            translate,
            move || campaign(role, numbers, divides, name),
        ))
    };
    let settings =
        [Role::Compiler, Role::Optimizer].into_iter().flat_map(|role| DOMAINS.map(|it| (role, it)));
    let faultless =
        settings.map(|(role, numbers)| faultless(move || campaign(role, numbers, true, "")));
    Set {
        name,
        least_found: 85,
        faults: faults.iter().map(fault).collect(),
        faultless: faultless.collect(),
    }
}

fn of_miniml() -> Set {
    use juicio::miniml::{Case, parse, subject};
    let campaign = move |numbers, extensions, fault| {
        Campaign::against(subject::compiler(move |program| {
            miniml::compile(program, numbers, fault)
        }))
        .generator(|core| core.numbers(numbers).extensions(extensions))
    };
    let fault = |&(numbers, name, text): &(_, _, &str)| -> Box<dyn Planted> {
        let (extensions, witness) = (text.contains(['/', '%', '<']), parse(text).unwrap());
        let hunt = move || campaign(numbers, extensions, name);
        let fault = Fault::new((name, Role::Compiler), hunt, Case::new(witness, numbers), |case| {
            case.program.size()
        });
        on_small_cases(Fault { subset: Box::new(move |all: Corpus| all.numbers(numbers)), ..fault })
    };
    Set {
        name: "miniml",
        least_found: 70,
        faults: miniml::FAULTS.iter().map(fault).collect(),
        faultless: DOMAINS.map(|numbers| faultless(move || campaign(numbers, true, ""))).into(),
    }
}

fn of_peal() -> Set {
    use juicio::peal::{Case, parse, subject};
    let campaign =
        |fault| Campaign::against(subject::compiler(move |program| peal::compile(program, fault)));
    let fault = |&(name, witness): &(_, &str)| -> Box<dyn Planted> {
        let (witness, size) =
            (Case::new(parse(witness).unwrap()), |case: &Case| case.program.phrase().size());
        on_small_cases(Fault::new((name, Role::Compiler), move || campaign(name), witness, size))
    };
    Set {
        name: "peal",
        least_found: 70,
        faults: peal::FAULTS.iter().map(fault).collect(),
        faultless: vec![faultless(move || campaign(""))],
    }
}

pub fn sets() -> Vec<Set> {
    vec![
        of_imp("mixed", mixed::optimise, mixed::compile, mixed::FAULTS),
        of_imp("subtle", subtle::optimise, subtle::compile, subtle::FAULTS),
        of_miniml(),
        of_peal(),
    ]
}
