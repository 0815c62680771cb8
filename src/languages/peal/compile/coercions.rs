//! An equation for each rule of subtyping: how a meaning of one type serves as one of the other.

use super::meaning::{Made, Meaning, Translator};
use crate::kernel::{NodeId, Rule};
use crate::peal::syntax::il::{Descriptor, Rhs};
use crate::peal::{Claim, SubtypeRule};

impl Translator<'_> {
    pub(super) fn coerce(&mut self, subtyping: NodeId, meaning: Meaning) -> Made<Meaning> {
        use SubtypeRule::*;
        let node = self.typing.node(subtyping);
        let is_identity = match node.conclusion {
            Claim::Subtype(claim) => claim.lower == claim.upper && node.premises.is_empty(),
            _ => false,
        };
        self.work(|t| {
            Ok(match (SubtypeRule::named(node.rule), node.premises) {
                _ if is_identity => meaning,
                (Some(S_Trans), &[first, second]) => {
                    t.coerce(first, meaning).and_then(|between| t.coerce(second, between))?
                }
                (Some(S_Exp), _) => t.continuing(move |t, now, next| {
                    let converting = t.converting(now, next);
                    t.invoke(meaning, now, converting)
                }),
                (Some(S_Acc), _) => t.function(move |t, now, next| {
                    t.apply(meaning, now, next).map(|accept| t.converting(now, accept))
                }),
                (Some(S_VarAcc), _) => t.split(meaning).0,
                (Some(S_VarExp), _) => t.split(meaning).1,
                (Some(S_Compl), _) => t.continuing(move |t, now, _| t.run(meaning, now)),
                (Some(S_Product), &[for_first, for_second]) => {
                    let (first, second) = t.split(meaning);
                    let (first, second) =
                        (t.coerce(for_first, first)?, t.coerce(for_second, second)?);
                    t.pair(first, second)
                }
                (_, &[for_parameter, for_result]) => t.function(move |t, now, argument| {
                    let argument = t.coerce(for_parameter, argument)?;
                    let result = t.apply(meaning, now, argument)?;
                    t.coerce(for_result, result)
                }),
                _ => unreachable!("the kernel has checked the derivation"),
            })
        })
    }

    /// A continuation for an integer, from one for a real.
    fn converting(&mut self, now: Descriptor, for_real: Meaning) -> Meaning {
        self.use_temporary(now, move |t, then, integer| {
            t.fill(for_real, then, Rhs::ToReal(integer))
        })
    }
}
