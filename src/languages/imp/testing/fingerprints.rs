//! What a translation did with each variable, beside our plain compilation.
//!
//! The pieces of a generated program have variables of their own, so a variable tells where a rewrite
//! happened. When two loops are fused, their counter is written less often both outside and inside
//! loops. When an assignment is hoisted, its variable is written outside a loop and no longer in one.

use std::collections::BTreeMap;

use crate::base::Var;
use crate::imp::syntax::behind;
use crate::imp::{Code, Instr};
use crate::languages::interface::{Fingerprints, Mark};

/// How often a variable is read and written outside loops, the same inside, and then how often it is
/// read just before a comparison, a sum or difference, and a product, quotient or remainder.
type Uses = [u32; 7];
/// A read that is only stored again has no count of its own.
const STORE: usize = usize::MAX;

pub(crate) fn fingerprints(plain: &Code, theirs: &Code) -> Fingerprints {
    let theirs = uses(theirs);
    let mark = |(var, before): (Var, Uses)| {
        let after = theirs.get(&var).copied().unwrap_or_default();
        let trends = before.into_iter().zip(after).map(|(before, after)| match after {
            _ if after == before => 0,
            0 => 1,
            _ => 2 + u32::from(after > before),
        });
        Mark { kind: trends.fold(0, |kind, trend| 4 * kind + trend), variable: Some(var) }
    };
    Fingerprints::from_iter(uses(plain).into_iter().map(mark).filter(|mark| mark.kind != 0))
}

fn uses(code: &Code) -> BTreeMap<Var, Uses> {
    let (mut uses, mut loop_start) = (BTreeMap::<Var, Uses>::new(), usize::MAX);
    let mut consumer = STORE;
    for (pc, instruction) in code.iter().enumerate().rev() {
        let in_loop = 2 * usize::from(loop_start <= pc);
        match instruction {
            Instr::BranchBackward(k) => loop_start = loop_start.min(behind(pc, *k).unwrap_or(0)),
            Instr::SetVar(var) => uses.entry(*var).or_default()[in_loop + 1] += 1,
            Instr::Var(var) => {
                let counts = uses.entry(*var).or_default();
                counts[in_loop] += 1;
                counts.get_mut(consumer).into_iter().for_each(|count| *count += 1);
            }
            _ => {}
        }
        consumer = match instruction {
            Instr::Var(_) | Instr::Const(_) => consumer,
            Instr::Op(op) => 5 + usize::from(op.is_multiplicative()),
            Instr::SetVar(_) => STORE,
            _ => 4,
        };
    }
    uses
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::imp::{compile, parse};

    #[test]
    fn only_the_variables_of_a_rewrite_are_marked() {
        let [source, hoisted] =
            ["while I <= 9 do T := A; I := I + 1 end", "T := A; while I <= 9 do I := I + 1 end"]
                .map(|text| compile(&parse(&format!("Z := Z * 2; {text}")).unwrap()));
        let marked = fingerprints(&source, &hoisted).0.into_iter().filter_map(|mark| mark.variable);
        assert_eq!(Vec::from_iter(marked.map(Var::name)), ["T", "A"]);
        assert!(fingerprints(&source, &source).0.is_empty());
    }
}
