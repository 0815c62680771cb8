//! The compilers, passes and validator that Coq has proved right give what ours give.

use std::collections::BTreeSet;
use std::path::Path;

use super::{check_in, corpus, modules, sample};
use crate::base::{Var, joined};
use crate::coq::replay::{Terms, ToCoq};
use crate::imp::{self, Mapping};
use crate::languages::interface::{Dice, Testable};
use crate::miniml::{self, BigSecd, Secd};
use crate::while_lang::{self, Stm};

const SAMPLE: u64 = 200;
/// In nodes. A few cases of the corpus are there to be huge.
const MAX_SIZE: usize = 400;

const IMP: &str = "From Coq Require Import ZArith List.
From Juicio Require Import generated.Imp imp.Compiler imp.Liveness imp.DeadCode imp.Allocation.\n";
const WHILE: &str = "From Coq Require Import ZArith List.
From Juicio Require Import generated.While while.Compiler.\n";
const MINIML: &str =
    "From Coq Require Import ZArith List.\nFrom Juicio Require Import generated.MiniML.\n";

/// Each way to compile `&&`, and each statement that has no code, whatever the sample holds.
const WHILE_CORNERS: [&str; 6] = [
    "if 1 <= x && y <= x - 1 then skip else x := 0 end",
    "if 1 <= x && y / x <= 1 then skip else x := 0 end",
    "while y % x <= 1 && 1 <= x do x := x - 1 end",
    "skip; abort",
    "x := 1 or x := 2",
    "x := 1 par x := 2",
];

/// `built` holds the compiled proofs.
pub(super) fn agree_with_ours(built: &Path) {
    let imp_cases = cases::<imp::Case>();
    let imp_cases: Vec<_> = imp_cases.filter(|case| case.program.size() <= MAX_SIZE).collect();
    let of_imp: Vec<_> = (0..).zip(&imp_cases).map(|(n, case)| imp_equations(case, n)).collect();
    let of_while = while_equations(&imp_cases);
    let miniml_cases = cases::<miniml::Case>();
    let small = miniml_cases.filter(|case| case.program.subexpressions().count() <= MAX_SIZE);
    let of_miniml: Vec<_> = small.map(|case| miniml_equations(&case)).collect();

    let verdicts = |verdict| of_imp.iter().map(|text| text.matches(verdict).count()).sum::<usize>();
    let (accepted, refused) = (verdicts("= true.\n"), verdicts("= false.\n"));
    assert!(accepted > 200 && refused > 100, "{accepted} {refused}");
    for (imports, parts) in [(IMP, &of_imp), (WHILE, &of_while), (MINIML, &of_miniml)] {
        for parts in parts.chunks(100) {
            let checked = check_in(built, &format!("{imports}{}", modules(parts)));
            checked.unwrap_or_else(|error| panic!("{error}"));
        }
    }
    println!("{} IMP and {} Mini-ML programs", of_imp.len(), of_miniml.len());
    println!("{} WHILE programs", of_while.len());
    println!("{accepted} mappings accepted and {refused} refused");

    let wrong = [
        (IMP, modules(&of_imp).replacen("Isub", "Iadd", 1)),
        (IMP, modules(&of_imp).replacen("= false.\n", "= true.\n", 1)),
        (WHILE, modules(&of_while).replacen("SubInstr", "AddInstr", 1)),
        (WHILE, modules(&of_while).replacen("= None.\n", "= Some nil.\n", 1)),
        (MINIML, modules(&of_miniml).replacen("IRet", "IJoin", 1)),
    ];
    for (imports, text) in wrong {
        let refusal = check_in(built, &format!("{imports}{text}")).unwrap_err();
        assert!(refusal.contains("Unable to unify"), "{refusal}");
    }
}

fn cases<C: Testable>() -> impl Iterator<Item = C> {
    let all = [corpus(C::language()), sample(C::language(), SAMPLE)].concat();
    all.into_iter().map(|case| case.typed::<C>().clone())
}

fn goals(mut terms: Terms<'_>, equations: &[(String, String)]) -> String {
    let goal = |(theirs, ours): &(String, String)| {
        format!("Goal {theirs} = {ours}.\nProof. vm_compute. reflexivity. Qed.\n")
    };
    terms.take_definitions() + &joined(equations.iter().map(goal), "")
}

fn imp_equations(case: &imp::Case, seed: u64) -> String {
    let imp::Case { program, live, .. } = case;
    let variables = Vec::from_iter(program.variables().union(live).copied());
    let mut dice = Dice::new(seed, 0);
    let merged = |_| (dice.pick(&variables), dice.pick(&variables));
    let guessed: Mapping = variables.iter().take(2).map(merged).collect();
    let mappings: Vec<_> = imp::allocate(program, live).into_iter().chain([guessed]).collect();
    let renamed: Vec<_> = mappings.iter().map(|it| imp::rename(program, live, it)).collect();
    let (code, pruned) = (imp::compile(program), imp::eliminate_dead_code(program, live));

    let mut terms = Terms::default();
    let [c, code, pruned] =
        [program as &dyn ToCoq, &code, &pruned].map(|value| value.to_coq(&mut terms).unwrap());
    let mut set = |variables: &BTreeSet<Var>| {
        let numbers: BTreeSet<_> = variables.iter().map(|var| terms.number(*var)).collect();
        terms.sequence(numbers.iter().map(usize::to_string).collect())
    };
    let (live_out, live_in) = (set(live), set(&imp::live_in(program, live)));
    let mut equations = vec![
        (format!("compile {c}"), code),
        (format!("live_in {c} {live_out}"), live_in),
        (format!("eliminate_dead_code {c} {live_out}"), pruned),
    ];
    for (mapping, renamed) in mappings.iter().zip(&renamed) {
        let pair = |(x, register)| format!("({}, {})", terms.number(x), terms.number(register));
        let pairs = mapping.iter().map(pair).collect();
        let arguments = format!("{c} {live_out} {}", terms.sequence(pairs));
        let verdict = imp::validate_allocation(program, live, mapping).is_ok();
        equations.push((format!("validate_allocation {arguments}"), verdict.to_string()));
        equations.push((format!("rename {arguments}"), renamed.to_coq(&mut terms).unwrap()));
    }
    goals(terms, &equations)
}

/// IMP's programs are WHILE's too, and all of them have code. Blocks and calls have no Coq terms.
fn while_equations(imp_cases: &[imp::Case]) -> Vec<String> {
    let corners = WHILE_CORNERS.into_iter().map(|text| while_lang::parse(text).unwrap());
    let own = cases::<while_lang::Case>().map(|case| case.program);
    let of_imp = imp_cases.iter().map(|case| Stm::from_imp(&case.program));
    let small = corners.chain(own).chain(of_imp).filter(|program| program.size() <= MAX_SIZE);
    small.filter_map(|program| am_equation(&program)).collect()
}

fn am_equation(program: &Stm) -> Option<String> {
    let code = while_lang::compile(program).ok();
    let mut terms = Terms::default();
    let statement = program.to_coq(&mut terms)?;
    let ours = match &code {
        Some(code) => format!("Some {}", code.0.to_coq(&mut terms).unwrap()),
        None => "None".to_owned(),
    };
    Some(goals(terms, &[(format!("compile {statement}"), ours)]))
}

fn miniml_equations(case: &miniml::Case) -> String {
    let nameless = miniml::to_indices(&case.program).unwrap();
    let (small, big) = (miniml::compile::<Secd>(&nameless), miniml::compile::<BigSecd>(&nameless));
    let mut terms = Terms::default();
    let [e, d, small, big] = [&case.program as &dyn ToCoq, &nameless, &small, &big]
        .map(|value| value.to_coq(&mut terms).unwrap());
    let equations = [
        (format!("indexes_run {} nil {e}", 2 * MAX_SIZE), format!("Done {d}")),
        (format!("compiles_run {d}"), format!("Done {small}")),
        (format!("bcompiles_run {d}"), format!("Done {big}")),
    ];
    goals(terms, &equations)
}
