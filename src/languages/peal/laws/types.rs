//! Laws of subtyping and of inference.

use super::variants::variant;
use crate::base::Numbers;
use crate::kernel::{Builder, Premises, Statement, System};
use crate::languages::interface::{ANOTHER_CONCLUSION, Finding, Miss, Trial, require, sample};
use crate::peal::semantics::typing::{derive_subtype, infer, is_subtype};
use crate::peal::{Case, Claim, DataType, Subtype, Type, Typing};

/// The types that one axiom, applied at one place, leads to: above `of` if `upward`, or else below.
pub(super) fn neighbours(of: &Type, upward: bool) -> Vec<Type> {
    use DataType::{Int, Real};
    let in_parts = |first: &Type, flips: bool, second: &Type, build: fn(Type, Type) -> Type| {
        let firsts = neighbours(first, upward != flips)
            .into_iter()
            .map(|first| build(first, second.clone()));
        firsts
            .chain(
                neighbours(second, upward).into_iter().map(|second| build(first.clone(), second)),
            )
            .collect()
    };
    match of {
        Type::Procedure(parameter, result) => in_parts(parameter, true, result, Type::to),
        Type::Product(first, second) => in_parts(first, false, second, Type::times),
        _ => {
            let variables = DataType::ALL.into_iter().flat_map(|data| {
                [Type::Exp(data), Type::Acc(data)].map(|upper| (Type::Var(data), upper))
            });
            let others = [
                (Type::Exp(Int), Type::Exp(Real)),
                (Type::Acc(Real), Type::Acc(Int)),
                (Type::Compl, Type::Comm),
            ];
            let axioms = variables
                .chain(others)
                .map(|(lower, upper)| if upward { (lower, upper) } else { (upper, lower) });
            axioms.filter(|(from, _)| from == of).map(|(_, to)| to).collect()
        }
    }
}

fn typings(derivation: &crate::kernel::Derivation<Claim>) -> impl Iterator<Item = &Typing> {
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
        let Some(to) = Some(neighbours(&from, upward))
            .filter(|all| !all.is_empty())
            .map(|all| dice.pick(&all))
        else {
            continue;
        };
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
            let (proof, claim) = (
                nodes.finish(root).check(Numbers::Int)?,
                Subtype { lower: a.clone(), upper: b.clone() },
            );
            require(
                proof.conclusion().get() == Some(&claim),
                ANOTHER_CONCLUSION,
                &claim,
                proof.conclusion(),
            )?;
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
        let premises: Vec<&dyn Statement> = node
            .premises
            .iter()
            .map(|premise| inferred.node(*premise).conclusion.statement())
            .collect();
        for lower in
            neighbours(&typing.of, false).into_iter().map(|of| Typing { of, ..typing.clone() })
        {
            let is_accepted = lower.check_by(node.rule, Premises(&premises), Numbers::Int).is_ok();
            require(!is_accepted, "a rule gives two types", typing, &lower)?;
        }
    }
    Ok(())
}
