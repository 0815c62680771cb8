//! Laws of the denotational semantics.

use std::cell::Cell;
use std::rc::Rc;

use crate::base::{Budget, Meter, Num, Outcome, Var};
use crate::languages::interface::{Finding, Miss, Trial, require, same};
use crate::while_lang::engines::denotational::{
    Application, Functional, LIMIT, Memory, Partial, Undefined, denotation, value,
};
use crate::while_lang::{Case, Engine};

/// The fuel for a function that is expected to have no value, or is one of many tried.
const SHORT: u64 = 4_000;

fn short_budget(trial: &Trial<Case>) -> Finding<Budget> {
    Engine::Denotational.admit(&trial.case).map_err(|_| Miss::Inapplicable)?;
    Ok(trial.budget.refuelled(trial.budget.fuel.min(SHORT)))
}

pub(super) fn equals_natural(trial: &Trial<Case>) -> Finding {
    let (short, natural) = (short_budget(trial)?, trial.decided()?);
    let diverges = natural == [Outcome::Diverges];
    let got = match value(&trial.case, LIMIT, if diverges { short } else { trial.other_budget() }) {
        Ok(state) => Outcome::Terminates(state),
        Err(Undefined::Stuck(outcome)) => outcome,
        Err(Undefined::Stopped(stop)) if !diverges => return Err(stop.into()),
        Err(Undefined::Stopped(_) | Undefined::Bottom) => Outcome::Diverges,
    };
    trial.agree("the denotation differs", natural, &[got])
}

/// The first few fixed points that the run applies, each with its store.
fn fixed_points(trial: &Trial<Case>) -> Finding<Vec<(Functional, Memory)>> {
    let (mut meter, mut met) = (Meter::new(trial.case.numbers, short_budget(trial)?), Vec::new());
    let mut observer = |functional: &Functional, memory: &Memory| {
        met.extend((met.len() < 4).then(|| (functional.clone(), memory.clone())));
    };
    let memory = trial.case.state.clone().into();
    _ = denotation(&trial.case.program, LIMIT).apply_observed(memory, &mut meter, &mut observer);
    if met.is_empty() { Err(Miss::Inapplicable) } else { Ok(met) }
}

pub(super) fn chain(trial: &Trial<Case>) -> Finding {
    fixed_points(trial)?;
    let budget = short_budget(trial)?;
    let chain = [0, 1, 2, 3, 4, 6, 10, LIMIT].map(|n| value(&trial.case, n, budget));
    // The fuel may last as far as the first loop, and not into it.
    if let Err(Undefined::Stopped(stop)) = chain[0] {
        return Err(stop.into());
    }
    same("the chain does not start at ⊥", &Err(Undefined::Bottom), &chain[0])?;
    // Once an approximation gets past every ⊥, each later one does just the same.
    let mut settled = chain.iter().skip_while(|value| **value == Err(Undefined::Bottom));
    let first = settled.next();
    require(first.is_some(), "the limit is only an approximation", "no ⊥", "⊥")?;
    settled.try_for_each(|later| same("the chain does not ascend", &first, &Some(later)))
}

fn apply(
    function: &Partial,
    memory: &Memory,
    trial: &Trial<Case>,
) -> Finding<Result<Memory, Undefined>> {
    Ok(function.apply(memory.clone(), &mut Meter::new(trial.case.numbers, short_budget(trial)?)))
}

/// A total function whose every use shows in the store.
fn marking() -> Partial {
    let mark = Var::new("#marks");
    Partial::new(move |at| {
        at.memory.state.set(mark, at.memory.state.get(mark) + &Num::ONE);
        Ok(None)
    })
}

pub(super) fn monotone(trial: &Trial<Case>) -> Finding {
    let larger = marking();
    let mut finding = Err(Miss::Inapplicable);
    for (functional, memory) in fixed_points(trial)? {
        // `larger`, on the stores where a sum has this remainder, and nowhere else.
        for remainder in [0, 1].map(Num::from) {
            let is_inside = move |at: &mut Application<'_>| {
                let sum = at.memory.state.iter().fold(Num::ZERO, |sum, (_, n)| &sum + n);
                Ok(sum.residue(&Num::from(2)) == remainder)
            };
            let smaller = Partial::cond(is_inside, larger.clone(), Partial::bottom());
            if let defined @ Ok(_) = apply(&functional(smaller), &memory, trial)? {
                let got = apply(&functional(larger.clone()), &memory, trial)?;
                same("a larger function gives less", &defined, &got)?;
                finding = Ok(());
            }
        }
    }
    finding
}

/// Functions `g₀ ⊑ g₁ ⊑ …`, with their least upper bound.
struct Chain {
    element: Box<dyn Fn(u64) -> Partial>,
    limit: Partial,
    /// An `n` such that `gₙ` could have stood for the limit in all its uses so far.
    needed: Rc<Cell<u64>>,
}

impl Chain {
    /// `⊥`, `F ⊥`, `F (F ⊥)`, …
    fn kleene(functional: &Functional) -> Chain {
        let needed = Rc::new(Cell::new(0));
        let (unfoldings, counted, plain) = (needed.clone(), functional.clone(), functional.clone());
        let counting = move |g| {
            unfoldings.set(unfoldings.get() + 1);
            counted(g)
        };
        let element = Box::new(move |n| Partial::approximation(plain.clone(), n));
        Chain { element, limit: Partial::approximation(Rc::new(counting), LIMIT), needed }
    }

    /// Its nth element is `whole` on the stores whose variables have fewer than n bits in all.
    fn of_restrictions(whole: Partial) -> Chain {
        let bits =
            |at: &Application<'_>| at.memory.state.iter().map(|(_, n)| n.bits()).sum::<u64>();
        let needed = Rc::new(Cell::new(0));
        let (largest, watched) = (needed.clone(), whole.clone());
        let limit = Partial::new(move |at| {
            largest.set(largest.get().max(bits(at) + 1));
            Ok(Some(watched.clone()))
        });
        let element =
            move |n| Partial::cond(move |at| Ok(bits(at) < n), whole.clone(), Partial::bottom());
        Chain { element: Box::new(element), limit, needed }
    }

    /// Requires `F (⊔ gₙ) = ⊔ F gₙ` at a store. Each `F gₙ` is ⊥ there or has the value of the left
    /// side, and it has that value once `gₙ` has all that `F` asked of the limit.
    fn is_kept_by(&self, functional: &Functional, memory: &Memory, trial: &Trial<Case>) -> Finding {
        let at_limit = apply(&functional(self.limit.clone()), memory, trial)?;
        if let Err(Undefined::Stopped(_)) = at_limit {
            return Err(Miss::Inapplicable);
        }
        let needed = self.needed.get();
        for n in [0, 1, needed / 2, needed.saturating_sub(1), needed, 2 * needed + 2] {
            match apply(&functional((self.element)(n)), memory, trial)? {
                Err(Undefined::Stopped(_)) => return Err(Miss::Inapplicable),
                Err(Undefined::Bottom) if n < needed => {}
                got if n < needed => {
                    same("the image of the limit is no upper bound", &at_limit, &got)?
                }
                got => same("the images do not reach the image of the limit", &at_limit, &got)?,
            }
        }
        Ok(())
    }
}

pub(super) fn continuity(trial: &Trial<Case>) -> Finding {
    let mut finding = Err(Miss::Inapplicable);
    for (functional, memory) in fixed_points(trial)? {
        let fixed_point = Partial::approximation(functional.clone(), LIMIT);
        let restrictions = [marking(), fixed_point].map(Chain::of_restrictions);
        for chain in restrictions.into_iter().chain([Chain::kleene(&functional)]) {
            match chain.is_kept_by(&functional, &memory, trial) {
                Err(Miss::Inapplicable) => {}
                decided => finding = Ok(decided?),
            }
        }
    }
    finding
}

pub(super) fn fixed_point(trial: &Trial<Case>) -> Finding {
    let mut finding = Err(Miss::Inapplicable);
    for (functional, memory) in fixed_points(trial)? {
        let limit = Partial::approximation(functional.clone(), LIMIT);
        match (apply(&limit, &memory, trial)?, apply(&functional(limit), &memory, trial)?) {
            (Err(Undefined::Stopped(_)), _) | (_, Err(Undefined::Stopped(_))) => {}
            (once, again) => finding = Ok(same("the limit is no fixed point", &once, &again)?),
        }
    }
    finding
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::{Numbers, State};
    use crate::while_lang::parse;

    fn countdown() -> (Trial<Case>, Functional, Memory) {
        let program = parse("while 1 <= x do x := x - 1 end").unwrap();
        let case = Case::new(program, State::new().with("x", 9), Numbers::Int);
        let trial = Trial::new(case, Budget::default());
        let (functional, memory) = fixed_points(&trial).ok().unwrap().remove(0);
        (trial, functional, memory)
    }

    fn chains(of: &Functional) -> [Chain; 2] {
        [Chain::kleene(of), Chain::of_restrictions(marking())]
    }

    #[test]
    fn the_functional_of_a_loop_keeps_limits_that_no_early_element_reaches() {
        let (trial, functional, memory) = countdown();
        for (chain, needed) in chains(&functional).iter().zip([9, 5]) {
            assert!(chain.is_kept_by(&functional, &memory, &trial).is_ok());
            assert_eq!(chain.needed.get(), needed);
        }
    }

    /// `F g` is `g` if that is the whole limit, and else ⊥. So it is monotone on the chain.
    #[test]
    fn a_functional_that_jumps_at_the_limit_is_not_continuous() {
        let (trial, functional, memory) = countdown();
        for chain in chains(&functional) {
            let limit = chain.limit.clone();
            let jumping: Functional =
                Rc::new(move |g| if g.is(&limit) { g } else { Partial::bottom() });
            assert!(matches!(chain.is_kept_by(&jumping, &memory, &trial), Err(Miss::Refuted(_))));
        }
    }

    #[test]
    fn nor_is_one_that_gives_a_value_where_its_argument_has_none() {
        let (trial, functional, memory) = countdown();
        let forgiving: Functional = Rc::new(|g| {
            Partial::new(move |at| {
                let mut meter = Meter::new(Numbers::Int, Budget::default());
                Ok(g.apply(at.memory.clone(), &mut meter).is_ok().then(|| g.clone()))
            })
        });
        for chain in chains(&functional) {
            assert!(matches!(chain.is_kept_by(&forgiving, &memory, &trial), Err(Miss::Refuted(_))));
        }
    }
}
