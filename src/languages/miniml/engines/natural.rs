//! The interpreter, which is also the producer of derivations.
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
use crate::miniml::semantics::natural::Evaluable;
use crate::miniml::{Calls, Claim, Diverges, DivergesRule, Eval, EvalRule, Expr, Value};

/// The natural semantics at the level `L`, as an engine.
pub(crate) struct Evaluator<L>(PhantomData<L>);

/// What the rules ask for next, given the values of the premises so far.
enum Need<L: Evaluable> {
    Premise(Activation<L>),
    /// A premise that is the body of a function.
    Call(Activation<L>),
    Conclusion(EvalRule, Value<L>),
}

fn need<L: Evaluable>(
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
fn diverging_rule<L: Evaluable>(expression: &Expr<L>, known: &[Value<L>]) -> DivergesRule {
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
        (_, [_]) if is_recursive => Einf_AppRRec,
        (_, [_]) => Einf_AppR,
        _ if is_recursive => Einf_AppFRec,
        _ => Einf_AppF,
    }
}

/// An evaluation in progress.
struct Evaluation<L: Evaluable> {
    /// Each with the position in `values` of its first premise's value.
    frames: Vec<(Activation<L>, usize)>,
    values: Vec<Value<L>>,
}

/// What one move of the evaluation did.
enum Move<L: Evaluable> {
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

impl<L: Evaluable> Evaluation<L> {
    fn new(start: &Activation<L>) -> Evaluation<L> {
        Evaluation { frames: vec![(start.clone(), 0)], values: Vec::new() }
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
        self.frames.push((at, first));
        self.frames.push((premise, self.values.len()));
        Ok(moved)
    }

    fn top(&self) -> &Activation<L> {
        &self.frames[self.frames.len() - 1].0
    }
}

impl<L: Evaluable> Interpreter for Evaluator<L>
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
        let (mut evaluation, mut watch) = (Evaluation::new(start), Watch::new(start, meter));
        loop {
            match evaluation.advance(meter) {
                Ok(Move::Descended) => {}
                Ok(Move::Concluded { .. }) => watch.unwind(evaluation.frames.len()),
                Ok(Move::Called) => {
                    let at = evaluation.top();
                    if watch.call(at, evaluation.frames.len(), meter).is_some() {
                        return End::Loops(Evidence { at: at.clone(), witness: Witness::Cycle });
                    } else if let Some(evidence) = watch.search_if_due(meter, |at| at) {
                        return End::Loops(evidence);
                    }
                }
                Ok(Move::Finished(value)) => return End::Settled(Outcome::Terminates(value)),
                Err(halt) => return watch.halted(halt, meter, |at| at),
            }
        }
    }

    fn produce(
        start: &Activation<L>,
        evidence: Option<&Evidence<Activation<L>, CallSet<L>>>,
        meter: &mut Meter,
    ) -> Result<Derivation<Claim>, Stop> {
        let (mut evaluation, mut watch) = (Evaluation::new(start), Watch::new(start, meter));
        // The node of each of the evaluation's values.
        let (mut nodes, mut premises) = (Builder::new(), Vec::new());
        let (set, mut moved) = (evidence.and_then(Evidence::set), Move::Called);
        let innermost = loop {
            meter.room_for(nodes.len() + evaluation.frames.len())?;
            match moved {
                Move::Descended => {}
                Move::Finished(_) => return Ok(nodes.finish(premises[0])),
                Move::Concluded { rule, at, first } => {
                    let value = evaluation.values[first].clone();
                    let claim = Eval { env: at.env, expression: at.body, value };
                    let node =
                        nodes.add_named(rule.name(), claim.into(), &premises.split_off(first));
                    premises.push(node);
                    watch.unwind(evaluation.frames.len());
                }
                Move::Called => {
                    let (Activation { body, env }, depth) =
                        (evaluation.top().clone(), evaluation.frames.len());
                    if let Some(set) = set.filter(|set| set.holds(&body, &env)) {
                        let premise = nodes.add_recurrent(&set.set, set.calls.clone());
                        let claim = Diverges { env, expression: body };
                        break nodes.add_named(Einf_Recurrent.name(), claim.into(), &[premise]);
                    } else if let Some(earlier) =
                        (depth > 1).then(|| watch.call(evaluation.top(), depth, meter)).flatten()
                    {
                        // A back edge. The frames under the top will become nodes from the
                        // innermost outward, which tells where the earlier call's node will be.
                        break NodeId::new(nodes.len() + (depth - 1 - earlier));
                    }
                }
            }
            moved = match evaluation.advance(meter) {
                Err(Halt::Stuck(_)) => {
                    let (at, first) = evaluation.frames[evaluation.frames.len() - 1].clone();
                    evaluation.values.truncate(first);
                    let claim = Diverges { env: at.env, expression: at.body };
                    break nodes.add_named(DEAD_END, claim.into(), &premises.split_off(first));
                }
                moved => moved?,
            };
        };

        // The run diverges or is stuck, and so does each evaluation that waits for it.
        let Evaluation { mut frames, mut values } = evaluation;
        frames.pop();
        let root = frames.into_iter().rev().fold(innermost, |diverging, (at, first)| {
            let rule = diverging_rule(&at.body, &values.split_off(first));
            let premises = [premises.split_off(first), vec![diverging]].concat();
            let claim = Diverges { env: at.env, expression: at.body };
            nodes.add_named(rule.name(), claim.into(), &premises)
        });
        Ok(nodes.finish(root))
    }
}
