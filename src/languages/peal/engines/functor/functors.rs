//! How types and contexts act on an expansion `ε = (head, G) : S → S'`.

use super::domains::{Meaning, Transition};
use super::shapes::Expansion;
use crate::base::{List, Stop, Var};
use crate::peal::Type;

/// `⟦θ⟧ε : ⟦θ⟧S → ⟦θ⟧S'`
pub(crate) fn expand(of: &Type, expansion: &Expansion, z: Meaning) -> Meaning {
    let expansion = expansion.clone();
    match of.clone() {
        // ⟦comm⟧ε c = G c
        Type::Comm | Type::Compl => Meaning::command(move |state, fuel| {
            fuel.meter.pay_for_cells(expansion.added())?;
            expansion.simulate(|head| z.run(head, fuel), state).map(Transition::Ends)
        }),
        // ⟦δexp⟧ε e = e ∘ head
        Type::Exp(_) => {
            Meaning::expression(move |state, fuel| z.value(expansion.head(state), fuel))
        }
        // ⟦δacc⟧ε a = G ∘ a
        Type::Acc(_) => Meaning::acceptor(move |x| expand(&Type::Comm, &expansion, z.accept(x))),
        Type::Var(data) => expand_pair(Type::Acc(data), Type::Exp(data), expansion, z),
        Type::Product(first, second) => {
            expand_pair((*first).clone(), (*second).clone(), expansion, z)
        }
        // ⟦θ → θ'⟧ε p S'' (ε', z) = p S'' (ε' ∘ ε, z)
        Type::Procedure(..) => {
            Meaning::procedure(move |later, argument| z.apply(expansion.then(later), argument))
        }
    }
}

/// `⟦θ × θ'⟧ε = ⟦θ⟧ε × ⟦θ'⟧ε`
fn expand_pair(first: Type, second: Type, expansion: Expansion, z: Meaning) -> Meaning {
    Meaning::delayed(move |_| {
        Ok(Meaning::pair(
            expand(&first, &expansion, z.first()),
            expand(&second, &expansion, z.second()),
        ))
    })
}

/// An element `η` of `⟦π⟧*S`, as the steps that made it, last first.
#[derive(Clone, Default)]
pub(crate) struct Environment(List<Layer>);

enum Layer {
    Bound(Var, Meaning),
    Expanded(Expansion),
}

impl Environment {
    /// `[η | ι : z]`
    pub(crate) fn with(&self, name: Var, z: Meaning) -> Environment {
        Environment(self.0.pushed(Layer::Bound(name, z)))
    }

    /// `⟦π⟧*ε η`, which is `ι ↦ ⟦π ι⟧ε (η ι)`.
    pub(crate) fn expanded(&self, expansion: &Expansion) -> Environment {
        Environment(self.0.pushed(Layer::Expanded(expansion.clone())))
    }

    /// `η ι`, where `π ι` is `of`. A functor keeps composition and identities, so all the expansions
    /// since `ι` was bound act as one.
    pub(super) fn get(&self, name: Var, of: &Type) -> Meaning {
        let mut since: Option<Expansion> = None;
        for layer in self.0.iter() {
            match layer {
                Layer::Expanded(earlier) if earlier.added() > 0 => {
                    since = Some(earlier.then(since.as_ref().unwrap_or(earlier)));
                }
                Layer::Bound(bound, z) if *bound == name => {
                    return since.map_or_else(|| z.clone(), |since| expand(of, &since, z.clone()));
                }
                Layer::Expanded(_) | Layer::Bound(..) => {}
            }
        }
        Meaning::delayed(|_| Err(Stop::NoRule.into()))
    }
}
