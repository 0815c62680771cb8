//! The proofs of lemmas 2 to 5, as functions between derivations.
//!
//! Each follows the *spine* of a derivation of divergence: its root, that rule's
//! coinductive premise, and so on. `None` means a derivation of another judgment.

use super::big_runner::{BigMachine, diverging_rule};
use super::execute::execute;
use super::small_runner::SmallMachine;
use crate::base::{Budget, Meter, Numbers, Stop};
use crate::kernel::{
    Builder, Checked, Derivation, Forever, ForeverRule, Interpreter, Node, NodeId, Rule, Step,
    System, Underivable,
};
use crate::miniml::DivergesRule::*;
use crate::miniml::semantics::machine::{Control, Effect};
use crate::miniml::{
    BigSecd, Claim, Code, CodeDiverges, CodeDivergesRule, CodeSleeps, CodeSleepsRule, Config,
    Diverges, DivergesRule, Eval, Expr, Instr, InstrDiverges, InstrSleeps, Memory, Nameless,
    RunsCode, RunsCodeRule, RunsInstr, Secd, Sleeps, SleepsRule, compile,
};
use crate::search::{InterpreterExt, Stepper, chain_steps};

/// The spine, as far as a recurrent set or a back edge.
fn spine(derivation: &Derivation<Claim>) -> Vec<Node<'_, Claim>> {
    // A producer adds a premise before its conclusion, so only a back edge goes up.
    let next = |id: &NodeId| {
        let premise = *derivation.node(*id).premises.last()?;
        (premise < *id && derivation.node(premise).conclusion.statement().is_coinductive())
            .then_some(premise)
    };
    std::iter::successors(Some(derivation.root()), next).map(|id| derivation.node(id)).collect()
}

/// Steps of a spine, outermost first, each without its last premise.
#[derive(Default)]
struct Spine {
    nodes: Builder<Claim>,
    steps: Vec<(&'static str, Claim, Vec<NodeId>)>,
}

impl Spine {
    fn push(&mut self, rule: impl Rule, claim: impl Into<Claim>, finite_premises: &[NodeId]) {
        self.steps.push((rule.name(), claim.into(), finite_premises.to_vec()));
    }

    fn finish(mut self) -> Option<Derivation<Claim>> {
        let root = self.steps.into_iter().rev().fold(None, |inner, (rule, claim, mut premises)| {
            premises.extend(inner);
            Some(self.nodes.add_named(rule, claim, &premises))
        });
        Some(self.nodes.finish(root?))
    }

    /// Ends as a derivation of plain divergence does, on either machine, and never sleeps.
    fn follow(mut self, plain: &Derivation<Claim>, naps: usize) -> Option<Derivation<Claim>> {
        let copied = self.nodes.append(plain);
        for node in spine(plain) {
            let first = copied(node.premises[0]);
            match (node.conclusion, plain.node(node.premises[0]).conclusion) {
                (Claim::RunsForever(Forever { from }), premise) => {
                    let claim = Sleeps { from: from.clone(), naps };
                    match premise.get::<Step<Config<Secd>>>() {
                        Some(step) => {
                            let no_more = chain_steps(&mut self.nodes, Vec::new(), &step.to);
                            self.push(SleepsRule::S_Perform, claim, &[first, no_more]);
                        }
                        None => self.push(SleepsRule::S_Recurrent, claim, &[first]),
                    }
                }
                (Claim::CodeDiverges(CodeDiverges { from, code }), premise) => {
                    let claim = CodeSleeps { from: from.clone(), code: code.clone(), naps };
                    match premise {
                        Claim::RunsInstr(RunsInstr { instruction, to, .. }) => {
                            let runs = |from: &Memory<BigSecd>, code| RunsCode {
                                from: from.clone(),
                                code,
                                to: to.clone(),
                            };
                            let nothing =
                                self.nodes.add(RunsCodeRule::C_Nil, runs(to, Code::new()), &[]);
                            let just_one = runs(from, Code::new().pushed(instruction.clone()));
                            let front =
                                self.nodes.add(RunsCodeRule::C_Cons, just_one, &[first, nothing]);
                            self.push(CodeSleepsRule::CS_Perform, claim, &[front]);
                        }
                        Claim::InstrDiverges(_) => self.push(CodeSleepsRule::CS_Head, claim, &[]),
                        _ => self.push(CodeSleepsRule::CS_Recurrent, claim, &[first]),
                    }
                }
                (Claim::InstrDiverges(InstrDiverges { from, instruction }), _) => {
                    let claim =
                        InstrSleeps { from: from.clone(), instruction: instruction.clone() };
                    self.steps.push((node.rule, claim.into(), Vec::new()));
                }
                _ => return None,
            }
        }
        self.finish()
    }
}

/// Lemmas 2 and 4, one way: plain divergence gives the sleep/perform relation, at any count.
pub(crate) fn to_sleeping(plain: &Checked<Claim>, naps: usize) -> Option<Derivation<Claim>> {
    Spine::default().follow(plain, naps)
}

/// Lemmas 2 and 4, the other way: leave out the sleeps, and take what is performed a step at a
/// time.
pub(crate) fn to_plain(sleeping: &Checked<Claim>) -> Option<Derivation<Claim>> {
    let mut out = Spine::default();
    let copied = out.nodes.append(sleeping);
    // The first premises along a chain of `star_step` or `C_Cons`.
    let chain = |first: NodeId| {
        let links = std::iter::successors(Some(sleeping.node(first)), |link| {
            Some(sleeping.node(*link.premises.get(1)?))
        });
        links.filter_map(|link| link.premises.first().copied())
    };
    // Sleeping drops the end of the code, and plain divergence keeps it.
    let mut whole: Option<Code> = None;
    for node in spine(sleeping) {
        let first = node.premises[0];
        match (node.conclusion, node.rule) {
            (Claim::Sleeps(Sleeps { from, .. }), "S_Recurrent") => {
                let claim = Forever { from: from.clone() };
                out.push(ForeverRule::infseq_recurrent, claim, &[copied(first)]);
            }
            (Claim::Sleeps(_), "S_Perform") => {
                for step in std::iter::once(first).chain(chain(node.premises[1])) {
                    let from =
                        sleeping.node(step).conclusion.get::<Step<Config<Secd>>>()?.from.clone();
                    out.push(ForeverRule::infseq_step, Forever { from }, &[copied(step)]);
                }
            }
            (Claim::Sleeps(_), _) => {}
            (Claim::InstrSleeps(InstrSleeps { from, instruction }), rule) => {
                let claim = InstrDiverges { from: from.clone(), instruction: instruction.clone() };
                out.steps.push((rule, claim.into(), Vec::new()));
                whole = None;
            }
            (Claim::CodeSleeps(CodeSleeps { from, code, .. }), rule) => {
                let code = whole.get_or_insert_with(|| code.clone());
                let claim = CodeDiverges { from: from.clone(), code: code.clone() };
                match CodeSleepsRule::named(rule)? {
                    CodeSleepsRule::CS_Sleep => {}
                    CodeSleepsRule::CS_Head => out.push(CodeDivergesRule::Cinf_Head, claim, &[]),
                    CodeSleepsRule::CS_Recurrent => {
                        out.push(CodeDivergesRule::Cinf_Recurrent, claim, &[copied(first)])
                    }
                    CodeSleepsRule::CS_Perform => {
                        for step in chain(first) {
                            let from =
                                sleeping.node(step).conclusion.get::<RunsInstr>()?.from.clone();
                            let claim = CodeDiverges { from, code: code.clone() };
                            out.push(CodeDivergesRule::Cinf_Tail, claim, &[copied(step)]);
                            *code = code.split()?.1.clone();
                        }
                    }
                }
            }
            _ => return None,
        }
    }
    out.finish()
}

/// The spine of a derivation of `d ==> forever`: each expression with its rule and its finite
/// premises.
fn source_spine(source: &Checked<Claim>) -> Vec<(&Expr<Nameless>, DivergesRule, &[NodeId])> {
    let steps = spine(source).into_iter().filter_map(|Node { conclusion, rule, premises }| {
        Some((
            &*conclusion.get::<Diverges<Nameless>>()?.expression,
            DivergesRule::named(rule)?,
            premises.split_last()?.1,
        ))
    });
    steps.collect()
}

/// For each node, how many transitions the small-step machine takes to do what it derives.
fn transitions(source: &Checked<Claim>) -> Vec<usize> {
    let mut counts = Vec::new();
    for (_, node) in source.nodes() {
        let own = match node.conclusion.get::<Eval<Nameless>>().map(|eval| &*eval.expression) {
            Some(Expr::Let(..) | Expr::If(..) | Expr::App(..)) => 2,
            _ => 1,
        };
        let inside: usize =
            node.premises.iter().filter_map(|premise| counts.get(premise.index())).sum();
        counts.push(own + inside);
    }
    counts
}

/// Lemma 3. From `d ==> forever`, the machine at `start`, whose code begins with `d`'s, runs
/// for ever within `d`'s left height: it sleeps where evaluation goes left, and performs
/// where it does not. After the end of the spine, it goes on as plain divergence does.
pub(crate) fn small_from_source(
    source: &Checked<Claim>,
    start: &Config<Secd>,
    budget: Budget,
) -> Result<Derivation<Claim>, Underivable> {
    let (counts, steps) = (transitions(source), source_spine(source));
    let ((last, ..), steps) = steps.split_last().ok_or(Stop::NoRule)?;
    let (mut out, mut here) = (Spine::default(), start.clone());
    let mut meter = Meter::new(source.numbers(), budget);
    for (expression, rule, premises) in steps {
        let claim = Sleeps { from: here.clone(), naps: expression.left_height() };
        if premises.is_empty() {
            out.push(SleepsRule::S_Sleep, claim, &[]);
            continue;
        }
        let own = usize::from(!matches!(rule, Einf_OpR | Einf_AppR | Einf_AppRRec));
        let mut performed = Vec::new();
        for _ in 0..own + premises.iter().map(|premise| counts[premise.index()]).sum::<usize>() {
            let (step, next) = here.derive_step(&mut out.nodes, &mut meter)?.ok_or(Stop::NoRule)?;
            performed.push((std::mem::replace(&mut here, next), step));
        }
        let others = chain_steps(&mut out.nodes, performed.split_off(1), &here);
        out.push(SleepsRule::S_Perform, claim, &[performed[0].1, others]);
    }
    let rest = SmallMachine::derive(&here, source.numbers(), budget)?;
    Ok(out.follow(&rest, last.left_height()).ok_or(Stop::NoRule)?)
}

/// Lemma 5: the same for the big-step machine, where `start`'s code is exactly `d`'s.
pub(crate) fn big_from_source(
    source: &Checked<Claim>,
    start: &Config<BigSecd>,
    budget: Budget,
) -> Result<Derivation<Claim>, Underivable> {
    let (steps, numbers) = (source_spine(source), source.numbers());
    let (mut out, mut memory) = (Spine::default(), start.memory());
    for [(expression, rule, _), (next, ..)] in steps.windows(2).map(|pair| [pair[0], pair[1]]) {
        let code = compile::<BigSecd>(expression);
        let claim =
            CodeSleeps { from: memory.clone(), code: code.clone(), naps: expression.left_height() };
        // What is left of the code once its finite front has run: `next`'s code and one
        // instruction, or only the instruction that goes into `next`.
        let left = match rule {
            Einf_OpL | Einf_LetL | Einf_If | Einf_AppL | Einf_Recurrent => {
                out.push(CodeSleepsRule::CS_Sleep, claim, &[]);
                continue;
            }
            Einf_OpR | Einf_LetR | Einf_AppR | Einf_AppRRec => compile::<BigSecd>(next).len() + 1,
            Einf_IfTrue | Einf_IfFalse | Einf_AppF | Einf_AppFRec => 1,
        };
        let front: Code = code.iter().take(code.len() - left).cloned().collect();
        let mut meter = Meter::new(numbers, budget);
        let ran = BigMachine::produce(&Config::new(&front, &memory), None, &mut meter)?;
        memory = ran.conclusion().get::<RunsCode>().ok_or(Stop::NoRule)?.to.clone();
        let performed = out.nodes.append(&ran)(ran.root());
        out.push(CodeSleepsRule::CS_Perform, claim, &[performed]);

        let rest: Code = code.iter().skip(front.len()).cloned().collect();
        let claim =
            CodeSleeps { from: memory.clone(), code: rest.clone(), naps: next.left_height() + 1 };
        match rest.split() {
            Some((instruction, none)) if none.is_empty() => {
                out.push(CodeSleepsRule::CS_Head, claim, &[]);
                memory = go_into(&mut out, instruction, memory, numbers)?;
            }
            _ => out.push(CodeSleepsRule::CS_Sleep, claim, &[]),
        }
    }
    let (last, ..) = steps.last().ok_or(Stop::NoRule)?;
    let rest =
        BigMachine::derive(&Config::new(&compile::<BigSecd>(last), &memory), numbers, budget)?;
    Ok(out.follow(&rest, last.left_height()).ok_or(Stop::NoRule)?)
}

/// Adds the step into the code of a `sel` or an `app`, and gives the memory there.
fn go_into(
    out: &mut Spine,
    instruction: &Instr,
    from: Memory<BigSecd>,
    numbers: Numbers,
) -> Result<Memory<BigSecd>, Stop> {
    let (rule, Effect { memory, control }) =
        execute(instruction, &from, &mut Meter::new(numbers, Budget::default()))?;
    out.push(diverging_rule(rule), InstrSleeps { from, instruction: instruction.clone() }, &[]);
    matches!(control, Control::Branch(_) | Control::Call(_)).then_some(memory).ok_or(Stop::NoRule)
}
