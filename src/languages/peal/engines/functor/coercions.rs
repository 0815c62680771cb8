//! Subtyping as natural transformations. No equation looks at the shape.

use super::domains::Meaning;
use super::typed::Typed;
use crate::kernel::Rule;
use crate::peal::{Claim, SubtypeRule, Type};

/// `⟦θ ≤ θ'⟧ S z`, by the last rule of a derivation of `θ ≤ θ'`.
pub(super) fn coerce(subtyping: &Typed, z: Meaning) -> Meaning {
    let subtyping = subtyping.clone();
    Meaning::delayed(move |_| Ok(by_last_rule(&subtyping, z.clone())))
}

fn by_last_rule(subtyping: &Typed, z: Meaning) -> Meaning {
    use SubtypeRule::*;
    let node = subtyping.node();
    let (Some(rule), Claim::Subtype(claim)) = (SubtypeRule::named(node.rule), node.conclusion)
    else {
        unreachable!("the kernel has checked the derivation")
    };
    let premise = |position| subtyping.part(position);
    match (rule, &claim.lower, &claim.upper) {
        // A completion is a command that always leaves by an exit.
        (S_Refl | S_Compl, ..) => z,
        (S_Trans, ..) => coerce(&premise(1), coerce(&premise(0), z)),
        // e ↦ ⟦δ ≤ δ'⟧⊥ ∘ e
        (S_Exp, _, &Type::Exp(upper)) => {
            Meaning::expression(move |state, fuel| Ok(z.value(state, fuel)?.converted(upper)))
        }
        // a ↦ a ∘ ⟦δ' ≤ δ⟧
        (S_Acc, &Type::Acc(lower), _) => Meaning::acceptor(move |x| z.accept(x.converted(lower))),
        (S_VarAcc, ..) => z.first(),
        (S_VarExp, ..) => z.second(),
        (S_Product, ..) => {
            Meaning::pair(coerce(&premise(0), z.first()), coerce(&premise(1), z.second()))
        }
        // p ↦ λ(ε, z). ⟦θ₂ ≤ θ₂'⟧ (p (ε, ⟦θ₁' ≤ θ₁⟧ z))
        (S_Procedure, ..) => {
            let (parameter, result) = (premise(0), premise(1));
            Meaning::procedure(move |expansion, argument| {
                coerce(&result, z.apply(expansion.clone(), coerce(&parameter, argument)))
            })
        }
        (S_Exp | S_Acc, ..) => unreachable!("the kernel has checked the derivation"),
    }
}
