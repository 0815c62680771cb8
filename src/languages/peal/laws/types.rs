//! Laws of subtyping and of inference.

use super::variants::{neighbours, variant};
use crate::base::Numbers;
use crate::kernel::{Builder, Derivation, Premises, Statement, System};
use crate::languages::interface::{ANOTHER_CONCLUSION, Finding, Miss, Trial, require, sample};
use crate::peal::semantics::typing::{derive_subtype, infer, is_subtype};
use crate::peal::{Case, Claim, Subtype, Typing};

fn typings(derivation: &Derivation<Claim>) -> impl Iterator<Item = &Typing> {
    sample(derivation.nodes().filter_map(|(_, node)| node.conclusion.get()), derivation.size())
}

pub(super) fn partial_order(trial: &Trial<Case>) -> Finding {
    let mut dice = trial.dice();
    let largest =
        typings(trial.case.program.typing()).map(|typing| &typing.of).max_by_key(|of| of.size());
    // A walk up and down from the largest type gives types that are often related.
    let mut types = vec![largest.ok_or(Miss::Inapplicable)?.clone()];
    for _ in 0..6 {
        let (from, upward) = (dice.pick(&types), dice.percent(60));
        let options = neighbours(&from, upward);
        if options.is_empty() {
            continue;
        }
        let to = dice.pick(&options);
        let (lower, upper) = if upward { (&from, &to) } else { (&to, &from) };
        require(is_subtype(lower, upper), "an axiom is not a subtyping", lower, upper)?;
        types.push(to);
    }
    for (a, b) in types.iter().flat_map(|a| types.iter().map(move |b| (a, b))) {
        require(a != b || is_subtype(a, b), "subtyping is not reflexive", a, b)?;
        if is_subtype(a, b) {
            require(a == b || !is_subtype(b, a), "subtyping is not antisymmetric", a, b)?;
            types.iter().try_for_each(|c| {
                require(!is_subtype(b, c) || is_subtype(a, c), "subtyping is not transitive", a, c)
            })?;
            let mut nodes = Builder::new();
            let root = derive_subtype(a, b, &mut nodes);
            let proof = nodes.finish(root).check(Numbers::Int)?;
            let claim = Claim::from(Subtype { lower: a.clone(), upper: b.clone() });
            require(*proof.conclusion() == claim, ANOTHER_CONCLUSION, &claim, proof.conclusion())?;
        }
    }
    Ok(())
}

pub(super) fn least_type(trial: &Trial<Case>) -> Finding {
    // Each typing in another derivation is one that the phrase has.
    for Typing { context, phrase, of } in typings(variant(trial, true)?.typing()) {
        let (_, least) = infer(context, phrase)
            .map_err(|error| Miss::differs("a phrase with a type has none inferred", of, error))?;
        require(is_subtype(&least, of), "the inferred type is not least", of, &least)?;
    }
    // And the premises that gave the inferred type give none just below it.
    let inferred = trial.case.program.typing();
    for (_, node) in sample(inferred.nodes(), inferred.size()) {
        let Some(typing) = node.conclusion.get::<Typing>() else { continue };
        let statement = |premise: &_| inferred.node(*premise).conclusion.statement();
        let premises: Vec<&dyn Statement> = node.premises.iter().map(statement).collect();
        for of in neighbours(&typing.of, false) {
            let lower = Typing { of, ..typing.clone() };
            let is_accepted = lower.check_by(node.rule, Premises(&premises), Numbers::Int).is_ok();
            require(!is_accepted, "a rule gives two types", typing, &lower)?;
        }
    }
    Ok(())
}
