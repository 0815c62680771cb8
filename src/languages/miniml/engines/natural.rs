//! The interpreter, which is also the producer of derivations. Nothing here is trusted.
//!
//! It keeps a frame for each rule whose premises are being evaluated. So the number of
//! frames is the depth of recursion, and a budget's limit on depth makes this the
//! depth-indexed interpreter.

use std::marker::PhantomData;

use super::halt::Halt;
use super::search::CallSet;
use super::watch::Watch;
use crate::base::{Meter, Outcome, Stop, quoted};
use crate::kernel::{
    Builder, DEAD_END, Derivation, End, Evidence, Interpreter, NodeId, Recurrent, Rule, Witness,
};
use crate::miniml::DivergesRule::*;
use crate::miniml::EvalRule::*;
use crate::miniml::semantics::Activation;
use crate::miniml::semantics::natural::Judged;
use crate::miniml::{Calls, Claim, Diverges, DivergesRule, Eval, EvalRule, Expr, Value};

pub(crate) struct Natural<L>(PhantomData<L>);

/// What the rules ask for next, given the values of the premises so far.
enum Need<L: Judged> {
    Premise(Activation<L>),
    /// A premise that is the body of a function.
    Call(Activation<L>),
    Conclusion(EvalRule, Value<L>),
}

fn need<L: Judged>(
    at: &Activation<L>,
    known: &[Value<L>],
    meter: &mut Meter,
) -> Result<Need<L>, Halt> {
    let Activation { body: expression, env } = at;
    let premise =
        |body: &L::Body| Need::Premise(Activation { body: body.clone(), env: env.clone() });
    let stuck = |problem: &dyn std::fmt::Display| {
        Halt::Stuck(format!("{problem} in {}", quoted(expression)))
    };
    let not = |wanted: &str, found: &Value<L>| {
        stuck(&format_args!("{} where {wanted} is needed", found.kind()))
    };
    Ok(match (&**expression, known) {
        (Expr::Num(n), _) => Need::Conclusion(E_Num, Value::Num(n.clone())),
        (Expr::Bool(truth), _) => Need::Conclusion(E_Bool, Value::Bool(*truth)),
        (Expr::Var(x), _) => Need::Conclusion(
            E_Var,
            env.lookup::<L>(*x).ok_or_else(|| stuck(&"an unbound variable"))?.clone(),
        ),
        (Expr::Fun(x, body), _) => Need::Conclusion(E_Fun, Value::closure(None, *x, body, env)),
        (Expr::Mu(f, x, body), _) => {
            Need::Conclusion(E_Mu, Value::closure(Some(*f), *x, body, env))
        }
        (
            Expr::Op(_, first, _)
            | Expr::Let(_, first, _)
            | Expr::If(first, ..)
            | Expr::App(first, _),
            [],
        ) => premise(first),

        (Expr::Op(_, _, right), [Value::Num(_)]) => premise(right),
        (Expr::Op(operator, ..), [Value::Num(a), Value::Num(b)]) => {
            match operator.apply(a, b, meter) {
                Ok(value) => Need::Conclusion(E_Op, value),
                Err(Stop::DivisionByZero) => return Err(stuck(&Stop::DivisionByZero)),
                Err(stop) => return Err(Halt::Stopped(stop)),
            }
        }
        (Expr::Op(..), [.., other]) => return Err(not("a number", other)),

        (Expr::Let(x, _, body), [value]) => {
            Need::Premise(Activation { body: body.clone(), env: env.bind(*x, value.clone()) })
        }
        (Expr::Let(..), [.., result]) => Need::Conclusion(E_Let, result.clone()),

        (Expr::If(_, yes, no), [Value::Bool(truth)]) => premise(if *truth { yes } else { no }),
        (Expr::If(..), [Value::Bool(truth), result]) => {
            Need::Conclusion(if *truth { E_IfTrue } else { E_IfFalse }, result.clone())
        }
        (Expr::If(..), [other, ..]) => return Err(not("a truth value", other)),

        (Expr::App(_, argument), [Value::Closure(_)]) => premise(argument),
        (Expr::App(..), [Value::Closure(closure), argument]) => {
            Need::Call(closure.call(argument.clone()))
        }
        (Expr::App(..), [Value::Closure(closure), _, result]) => Need::Conclusion(
            if closure.itself.is_some() { E_AppRec } else { E_App },
            result.clone(),
        ),
        (Expr::App(..), [other, ..]) => return Err(not("a function", other)),
    })
}

/// The rule by which an expression diverges when its next premise does.
fn diverging_rule<L: Judged>(expression: &Expr<L>, known: &[Value<L>]) -> DivergesRule {
    let is_recursive =
        known.first().and_then(Value::as_closure).is_some_and(|closure| closure.itself.is_some());
    match (expression, known) {
        (Expr::Op(..), []) => Einf_OpL,
        (Expr::Op(..), _) => Einf_OpR,
        (Expr::Let(..), []) => Einf_LetL,
        (Expr::Let(..), _) => Einf_LetR,
        (Expr::If(..), []) => Einf_If,
        (Expr::If(..), [Value::Bool(true)]) => Einf_IfTrue,
        (Expr::If(..), _) => Einf_IfFalse,
        (_, []) => Einf_AppL,
        (_, [_]) => {
            if is_recursive {
                Einf_AppRRec
            } else {
                Einf_AppR
            }
        }
        _ => {
            if is_recursive {
                Einf_AppFRec
            } else {
                Einf_AppF
            }
        }
    }
}

/// An evaluation in progress.
struct Evaluator<L: Judged> {
    /// Each with the position in `values` of its first premise's value.
    frames: Vec<(Activation<L>, usize)>,
    values: Vec<Value<L>>,
}

/// What one move of the evaluator did.
enum Move<L: Judged> {
    Descended,
    /// The top frame is now the body of a function.
    Called,
    /// A frame is done. Its value is on top, where its premises' were from `first` on.
    Concluded {
        rule: EvalRule,
        at: Activation<L>,
        first: usize,
    },
    Finished(Value<L>),
}

impl<L: Judged> Evaluator<L> {
    fn new(start: &Activation<L>) -> Evaluator<L> {
        Evaluator { frames: vec![(start.clone(), 0)], values: Vec::new() }
    }

    fn advance(&mut self, meter: &mut Meter) -> Result<Move<L>, Halt> {
        let Some((at, first)) = self.frames.pop() else {
            return Ok(Move::Finished(self.values.swap_remove(0)));
        };
        if first == self.values.len() {
            meter.tick()?;
            meter.depth_for(self.frames.len() + 1)?;
        }
        let (premise, moved) = match need(&at, &self.values[first..], meter) {
            Err(halt) => {
                self.frames.push((at, first));
                return Err(halt);
            }
            Ok(Need::Premise(premise)) => (premise, Move::Descended),
            Ok(Need::Call(body)) => (body, Move::Called),
            Ok(Need::Conclusion(rule, value)) => {
                self.values.truncate(first);
                self.values.push(value);
                return Ok(Move::Concluded { rule, at, first });
            }
        };
        self.frames.extend([(at, first), (premise, self.values.len())]);
        Ok(moved)
    }

    fn top(&self) -> &Activation<L> {
        &self.frames[self.frames.len() - 1].0
    }
}

impl<L: Judged> Interpreter for Natural<L>
where
    Claim: From<Eval<L>> + From<Diverges<L>> + From<Recurrent<Calls<L>>>,
{
    type Config = Activation<L>;
    type Result = Value<L>;
    type Claim = Claim;
    type Set = CallSet<L>;

    fn explore(
        start: &Activation<L>,
        meter: &mut Meter,
    ) -> End<Value<L>, Activation<L>, CallSet<L>> {
        let (mut evaluator, mut watch) = (Evaluator::new(start), Watch::new(start, meter));
        loop {
            match evaluator.advance(meter) {
                Ok(Move::Descended) => {}
                Ok(Move::Concluded { .. }) => watch.unwind(evaluator.frames.len()),
                Ok(Move::Called) => {
                    let at = evaluator.top();
                    if watch.call(at, evaluator.frames.len(), meter).is_some() {
                        return End::Loops(Evidence { at: at.clone(), witness: Witness::Cycle });
                    } else if let Some((at, set)) = watch.search_if_due(meter) {
                        return End::Loops(Evidence { at, witness: Witness::Set(set) });
                    }
                }
                Ok(Move::Finished(value)) => return End::Settled(Outcome::Terminates(value)),
                Err(Halt::Stuck(reason)) => return End::Settled(Outcome::Stuck(reason)),
                Err(Halt::Stopped(stop)) => return watch.stopped(stop, meter, |at| at),
            }
        }
    }

    fn produce(
        start: &Activation<L>,
        evidence: Option<&Evidence<Activation<L>, CallSet<L>>>,
        meter: &mut Meter,
    ) -> Result<Derivation<Claim>, Stop> {
        let (mut evaluator, mut watch) = (Evaluator::new(start), Watch::new(start, meter));
        // The node of each of the evaluator's values.
        let (mut nodes, mut premises) = (Builder::new(), Vec::new());
        let (set, mut moved) = (evidence.and_then(Evidence::set), Move::Called);
        let innermost = loop {
            meter.room_for(nodes.len() + evaluator.frames.len())?;
            match moved {
                Move::Descended => {}
                Move::Finished(_) => return Ok(nodes.finish(premises[0])),
                Move::Concluded { rule, at, first } => {
                    let claim = Eval {
                        env: at.env,
                        expression: at.body,
                        value: evaluator.values[first].clone(),
                    };
                    let node =
                        nodes.add_named(rule.name(), claim.into(), &premises.split_off(first));
                    premises.push(node);
                    watch.unwind(evaluator.frames.len());
                }
                Move::Called => {
                    let (Activation { body, env }, depth) =
                        (evaluator.top().clone(), evaluator.frames.len());
                    if let Some(set) = set.filter(|set| set.holds(&body, &env)) {
                        let (premise, claim) =
                            (set.derive(&mut nodes), Diverges { env, expression: body });
                        break nodes.add_named(Einf_Recurrent.name(), claim.into(), &[premise]);
                    } else if let Some(earlier) =
                        (depth > 1).then(|| watch.call(evaluator.top(), depth, meter)).flatten()
                    {
                        // The frames below the top become nodes last first, so this is where that call will be.
                        break NodeId::new(nodes.len() + (depth - 1 - earlier));
                    }
                }
            }
            moved = match evaluator.advance(meter) {
                Err(Halt::Stuck(_)) => {
                    let (at, first) = evaluator.frames[evaluator.frames.len() - 1].clone();
                    evaluator.values.truncate(first);
                    let claim = Diverges { env: at.env, expression: at.body };
                    break nodes.add_named(DEAD_END, claim.into(), &premises.split_off(first));
                }
                moved => moved?,
            };
        };

        let Evaluator { mut frames, mut values } = evaluator;
        frames.pop();
        let root = frames.into_iter().rev().fold(innermost, |diverging, (at, first)| {
            let rule = diverging_rule(&at.body, &values.split_off(first));
            let premises = [premises.split_off(first), vec![diverging]].concat();
            nodes.add_named(
                rule.name(),
                Diverges { env: at.env, expression: at.body }.into(),
                &premises,
            )
        });
        Ok(nodes.finish(root))
    }
}
