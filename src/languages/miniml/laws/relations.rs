//! Laws that tie each function to its relation.

use std::sync::Arc;

use crate::base::{List, Num, Outcome, OutcomeKind};
use crate::kernel::{
    Builder, Checked, Forever, Interpreter, Judgment, NodeId, Statement, Step, Steps, System,
    Underivable,
};
use crate::languages::interface::{
    ANOTHER_CONCLUSION, Finding, Miss, Trial, accepting_rules, listing_reads_back,
    program_reads_back, require, same, sample,
};
use crate::miniml::compile::{
    TargetCompiler, Translator, compilation, derive_code, derive_indices, room_to_derive,
};
use crate::miniml::engines::machine::{BigMachine, SmallMachine};
use crate::miniml::engines::{Evaluator, closed};
use crate::miniml::semantics::Activation;
use crate::miniml::semantics::natural::Evaluable;
use crate::miniml::{
    BigSecd, Case, Claim, Code, CodeDiverges, Config, Diverges, Engine, Eval, Expr, Indexes, Level,
    Machine, Memory, Named, Nameless, RunsCode, RunsInstr, Secd, Value, ValueTranslates, compile,
    evaluate, listing, parse, to_indices,
};

pub(super) fn nameless(trial: &Trial<Case>) -> Finding<Arc<Expr<Nameless>>> {
    to_indices(&trial.case.program).ok_or(Miss::Inapplicable)
}

pub(super) fn round_trip(trial: &Trial<Case>) -> Finding {
    let nameless = nameless(trial)?;
    program_reads_back(&trial.case.program, trial.case.numbers, parse)?;
    let codes = [compile::<Secd>(&nameless), compile::<BigSecd>(&nameless)];
    codes.iter().try_for_each(|code| listing_reads_back(code, &listing(code)))
}

/// The engine's run, as the statement that its derivation must conclude.
fn statement<S: Interpreter>(
    trial: &Trial<Case>,
    start: &S::Config,
    claim: impl FnOnce(Option<&S::Result>) -> Claim,
) -> Finding<Claim> {
    match S::run(start, trial.case.numbers, trial.translation_budget()).outcome {
        Outcome::Terminates(result) => Ok(claim(Some(&result))),
        Outcome::Diverges => Ok(claim(None)),
        Outcome::Stuck(reason) => {
            Err(Miss::differs("an engine is stuck", "the source's outcome", reason))
        }
        Outcome::Unknown(reason) => Err(Miss::Undecided(reason)),
    }
}

fn natural_claim<L: Evaluable>(start: &Activation<L>, value: Option<&Value<L>>) -> Claim
where
    Claim: From<Eval<L>> + From<Diverges<L>>,
{
    let (env, expression) = (start.env.clone(), start.body.clone());
    match value {
        Some(value) => Eval { env, expression, value: value.clone() }.into(),
        None => Diverges { env, expression }.into(),
    }
}

pub(super) fn interpreters(trial: &Trial<Case>) -> Finding {
    trial.covered()?;
    let d = nameless(trial)?;
    let (named, indexed) = (closed::<Named>(&trial.case.program), closed::<Nameless>(&d));
    let (small, big) =
        (Config::initial(&compile::<Secd>(&d)), Config::initial(&compile::<BigSecd>(&d)));
    let statements = [
        statement::<Evaluator<Named>>(trial, &named, |value| natural_claim(&named, value))?,
        statement::<Evaluator<Nameless>>(trial, &indexed, |value| natural_claim(&indexed, value))?,
        statement::<SmallMachine>(trial, &small, |end| match end {
            Some(memory) => {
                Steps { from: small.clone(), to: Config::new(&Code::new(), memory) }.into()
            }
            None => Forever { from: small.clone() }.into(),
        })?,
        statement::<BigMachine>(trial, &big, |end| match end {
            Some(to) => {
                RunsCode { from: big.memory(), code: big.code.clone(), to: to.clone() }.into()
            }
            None => CodeDiverges { from: big.memory(), code: big.code.clone() }.into(),
        })?,
    ];
    Engine::ALL.iter().zip(statements).try_for_each(|(engine, expected)| {
        let derived = trial.derivation(*engine)?.conclusion();
        require(*derived == expected, ANOTHER_CONCLUSION, &expected, derived)
    })
}

pub(super) fn depth(trial: &Trial<Case>) -> Finding {
    let at_depth =
        |depth| evaluate(&trial.case.program, trial.case.numbers, trial.budget.max_depth(depth));
    let has_no_result = |depth| {
        let kind = at_depth(depth).kind();
        let is_open = matches!(kind, OutcomeKind::Unknown | OutcomeKind::Diverges);
        let expected = format_args!("no result at depth {depth}");
        require(is_open, "too little depth is enough", expected, kind.name())
    };
    let outcome = trial.covered()?;
    if *outcome == Outcome::Diverges {
        return [1, 30].into_iter().try_for_each(has_no_result);
    }
    let mut heights: Vec<usize> = Vec::new();
    for (_, node) in trial.derivation(Engine::BigStep)?.nodes() {
        heights.push(
            1 + node.premises.iter().map(|premise| heights[premise.index()]).max().unwrap_or(0),
        );
    }
    let height = heights.into_iter().max().unwrap_or(1);
    same("the derivation's depth is not enough", outcome, &at_depth(height))?;
    has_no_result(height - 1)
}

/// Sets each real step beside rivals with other results. Of them all, under all the rules, the
/// kernel must accept only the real step, by its own rule.
pub(super) fn determinism(trial: &Trial<Case>) -> Finding {
    for engine in Engine::ALL {
        let derivation = trial.derivation(*engine)?;
        for (_, node) in sample(derivation.nodes(), 2 * derivation.size()) {
            let premises: Vec<Claim> =
                node.premises.iter().map(|id| derivation.node(*id).conclusion.clone()).collect();
            let accepted = match node.conclusion {
                Claim::Eval(real) => evaluations(trial, real, &premises),
                Claim::EvalNameless(real) => evaluations(trial, real, &premises),
                Claim::Transition(real) => {
                    let to = Config::new(&real.to.code, &nudged(&real.to.memory()));
                    accepted(trial, &[real, &Step { to, ..real.clone() }], &premises)
                }
                Claim::RunsInstr(real) => {
                    let rival = RunsInstr { to: nudged(&real.to), ..real.clone() };
                    accepted(trial, &[real, &rival], &premises)
                }
                Claim::RunsCode(real) => {
                    let rival = RunsCode { to: nudged(&real.to), ..real.clone() };
                    accepted(trial, &[real, &rival], &premises)
                }
                _ => continue,
            };
            let expected = format_args!("only {} by {}", node.conclusion, node.rule);
            require(accepted == [node.rule], "two steps apply", expected, accepted.join(", "))?;
        }
    }
    Ok(())
}

/// Each rule by which one of these conclusions follows from the premises.
fn accepted<J: Judgment>(
    trial: &Trial<Case>,
    conclusions: &[&J],
    premises: &[Claim],
) -> Vec<&'static str> {
    let premises: Vec<&dyn Statement> = premises.iter().map(Claim::statement).collect();
    let mut rules = Vec::new();
    for conclusion in conclusions {
        rules.extend(accepting_rules(*conclusion, &premises, trial.case.numbers));
    }
    rules
}

fn another<L: Level<Number = Num>>(value: &Value<L>) -> Value<L> {
    if let Value::Num(n) = value { Value::Num(n + &Num::ONE) } else { Value::Num(Num::ZERO) }
}

fn nudged<M: Machine>(memory: &Memory<M>) -> Memory<M> {
    Memory { env: memory.env.clone(), stack: memory.stack.with(Value::Bool(true)) }
}

fn evaluations<L: Evaluable>(
    trial: &Trial<Case>,
    real: &Eval<L>,
    premises: &[Claim],
) -> Vec<&'static str>
where
    Eval<L>: std::fmt::Display,
    Evaluator<L>: Interpreter<Config = Activation<L>, Result = Value<L>>,
    Claim: From<Eval<L>>,
{
    let rival = Eval { value: another(&real.value), ..real.clone() };
    let mut rules = accepted(trial, &[real, &rival], premises);
    if let (Expr::If(_, yes, no), [test, taken]) = (&*real.expression, premises) {
        let other = [yes, no].into_iter().find(|branch| {
            taken.get::<Eval<L>>().is_some_and(|taken| taken.expression != **branch)
        });
        let start = other.map(|body| Activation { body: body.clone(), env: real.env.clone() });
        if let Some(start) = start
            && let Outcome::Terminates(value) =
                Evaluator::run(&start, trial.case.numbers, trial.budget.refuelled(200)).outcome
        {
            let branch = Eval { env: start.env, expression: start.body, value: value.clone() };
            let rival = Eval { value, ..real.clone() };
            rules.extend(accepted(trial, &[&rival], &[test.clone(), branch.into()]));
        }
    }
    rules
}

/// A derivation of each translation of the program and of its value, with what it must conclude.
pub(super) fn translation_derivations(
    trial: &Trial<Case>,
) -> Finding<Vec<(Checked<Claim>, Claim)>> {
    room_to_derive(&trial.case.program, trial.budget).map_err(Underivable::from)?;
    let (expression, d, numbers) =
        (trial.case.program.clone(), nameless(trial)?, trial.case.numbers);
    let checked = |derive: &dyn Fn(&mut Builder<Claim>) -> Option<NodeId>| -> Finding<_> {
        let mut nodes = Builder::new();
        let root = derive(&mut nodes).ok_or(Miss::Inapplicable)?;
        Ok(nodes.finish(root).check(numbers)?)
    };
    let indexes =
        Indexes { context: List::new(), expression: expression.clone(), result: d.clone() };
    let (small, big) = (compilation::<Secd>(&d), compilation::<BigSecd>(&d));
    let mut all = vec![
        (checked(&|nodes| derive_indices(&expression, &List::new(), nodes))?, indexes.into()),
        (checked(&|nodes| Some(derive_code::<Secd>(&d, nodes)))?, small.into()),
        (checked(&|nodes| Some(derive_code::<BigSecd>(&d, nodes)))?, big.into()),
    ];
    if let Outcome::Terminates(value) = &trial.reference().outcome
        && trial.reference().steps < trial.budget.max_nodes as u64
    {
        let indexed = value_derivation::<Nameless>(trial, value, &mut all)?;
        value_derivation::<Secd>(trial, &indexed, &mut all)?;
        value_derivation::<BigSecd>(trial, &indexed, &mut all)?;
    }
    Ok(all)
}

fn value_derivation<T: TargetCompiler>(
    trial: &Trial<Case>,
    from: &Value<T::From>,
    all: &mut Vec<(Checked<Claim>, Claim)>,
) -> Finding<Value<T>> {
    let mut translator = Translator::<T>::new(Some(Builder::new()));
    let (to, root) = translator.value(from).ok_or(Miss::Inapplicable)?;
    let (nodes, root) = translator.nodes.zip(root).ok_or(Miss::Inapplicable)?;
    let proof = nodes.finish(root).check(trial.case.numbers).map_err(Underivable::Rejected)?;
    all.push((proof, T::VALUE_CLAIM(ValueTranslates { from: from.clone(), to: to.clone() })));
    Ok(to)
}

pub(super) fn translations(trial: &Trial<Case>) -> Finding {
    translation_derivations(trial)?.iter().try_for_each(|(proof, expected)| {
        require(proof.conclusion() == expected, ANOTHER_CONCLUSION, expected, proof.conclusion())
    })
}
