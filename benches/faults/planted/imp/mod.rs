//! The planted faults of IMP. Each implementation is right unless it is given a fault's name.

mod allocator;
mod compiler;
mod dead_code;
mod interpreter;
mod propagation;

use juicio::corpus::Corpus;
use juicio::imp::{Case, parse, subject};
use juicio::oracle::{Campaign, Role};
use juicio::{Num, Numbers, State, Var};

use super::translator::{FaultyTranslator, Translation, Translator};
use super::{Fault, Planted};

/// The implementations, each with its role.
#[derive(Clone, Copy)]
pub enum Host {
    Interpreter,
    Compiler,
    DeadCode,
    Propagation,
    Allocator,
}

impl Host {
    /// A campaign against this implementation, with a fault or with `""`.
    pub fn campaign(self, fault: &'static str, numbers: Numbers) -> Campaign<Case> {
        let subject = match self {
            Host::Interpreter => {
                subject::interpreter(move |case, fuel| interpreter::run(case, fuel, fault))
            }
            Host::Compiler => {
                subject::compiler(move |program| compiler::compile(program, numbers, fault))
            }
            Host::DeadCode => {
                subject::optimizer(move |program, live| dead_code::optimise(program, live, fault))
            }
            Host::Propagation => {
                subject::optimizer(move |program, _| propagation::optimise(program, fault))
            }
            Host::Allocator => {
                subject::allocator(move |program, live| allocator::allocate(program, live, fault))
            }
        };
        Campaign::against(subject).generator(|core| core.numbers(numbers))
    }

    /// The same implementation as a function, unless it is the interpreter.
    pub fn translator(self, fault: &'static str) -> Option<Translator> {
        let translate: fn(&Case, &'static str) -> Translation = match self {
            Host::Interpreter => return None,
            Host::Compiler => |case, fault| {
                Translation::Stack(compiler::compile(&case.program, case.numbers, fault))
            },
            Host::DeadCode => |case, fault| {
                Translation::Optimised(dead_code::optimise(&case.program, &case.live, fault))
            },
            Host::Propagation => {
                |case, fault| Translation::Optimised(propagation::optimise(&case.program, fault))
            }
            Host::Allocator => |case, fault| {
                Translation::allocated(case, allocator::allocate(&case.program, &case.live, fault))
            },
        };
        Some(Box::new(move |case| Some(translate(case, fault))))
    }

    fn role(self) -> Role {
        match self {
            Host::Interpreter => Role::Interpreter,
            Host::Compiler => Role::Compiler,
            Host::DeadCode | Host::Propagation => Role::Optimizer,
            Host::Allocator => Role::Allocator,
        }
    }
}

/// Reads `program | state | live`, where the last parts may be left out.
pub fn witness(text: &str, numbers: Numbers) -> Case {
    let mut parts = text.split('|').map(str::trim);
    let program = parse(parts.next().unwrap()).unwrap();
    let binding =
        |text: &str| text.split_once('=').map(|(x, n)| (Var::new(x), n.parse::<Num>().unwrap()));
    let state: State = parts.next().unwrap_or_default().split(' ').filter_map(binding).collect();
    let mut case = Case::new(program, state, numbers);
    if let Some(live) = parts.next() {
        case.live = live.split_whitespace().map(Var::new).collect();
    }
    case
}

/// A fault that is hunted in the domain of its witness.
pub fn planted(
    name_and_role: (&'static str, Role),
    witness: Case,
    translate: Option<Translator>,
    campaign: impl Fn() -> Campaign<Case> + Send + Sync + 'static,
) -> Fault<Case> {
    let (numbers, size) = (witness.numbers, |case: &Case| case.program.size());
    let subset = Box::new(move |all: Corpus| all.numbers(numbers));
    let translator =
        translate.map(|translate| FaultyTranslator { translate, witness: witness.clone() });
    Fault { subset, translator, ..Fault::new(name_and_role, campaign, witness, size) }
}

/// A witness that divides turns the extensions on, and one with a negative number the integers.
fn fault(host: Host, name: &'static str, text: &str) -> Box<dyn Planted> {
    let numbers = if text.contains("=-") { Numbers::Int } else { Numbers::Nat };
    let divides = text.contains(['/', '%']);
    let campaign = move || host.campaign(name, numbers).generator(|core| core.extensions(divides));
    Box::new(planted((name, host.role()), witness(text, numbers), host.translator(name), campaign))
}

/// `X := 1 + 1 + …`, of this many instructions.
fn long_assignment(instructions: usize) -> String {
    format!("X := X{}", " + X".repeat(instructions / 2 - 1))
}

#[rustfmt::skip]
pub fn faults() -> Vec<Box<dyn Planted>> {
    use Host::*;
    let nested = |depth| format!("X := {}X{} | X=1", "X + (".repeat(depth), ")".repeat(depth));
    vec![
        fault(Compiler, "sub-operands-reversed", "X := 1 - X"),
        fault(Compiler, "div-operands-reversed", "X := X / 1"),
        fault(Compiler, "comparison-operands-reversed", "while 1 <= X do skip end"),
        fault(Compiler, "le-compiled-as-lt", "while X <= 0 do skip end"),
        fault(Compiler, "then-falls-into-else", "if true then skip else X := 1 end"),
        fault(Compiler, "back-jump-off-by-one", "while true do skip end"),
        fault(Compiler, "back-jump-skips-the-test", "while X <= 0 do X := 1 end"),
        fault(Compiler, "forward-offset-in-seven-bits", &format!("while false do {} end | X=1", long_assignment(128))),
        fault(Compiler, "backward-offset-in-eight-bits", &format!("while X = 0 do {} + 1 end", long_assignment(252))),
        fault(Compiler, "stale-offsets-after-dropping-plus-zero", "while false do X := X + 0 end"),
        fault(Compiler, "stale-offsets-after-dropping-empty-jumps", "if false then skip end"),
        fault(Compiler, "negated-and-jumps-on-either", "while ~(true && false) do skip end"),
        fault(Compiler, "double-negation-negates-once", "while ~~true do skip end"),
        fault(Compiler, "inner-loop-steals-the-label", "while X = 0 do X := 1; while false do skip end end"),
        fault(Compiler, "empty-loop-dropped", "while true do skip end"),
        fault(Compiler, "self-copy-leaves-a-value", "X := X"),
        fault(Compiler, "constant-in-32-bits", "X := 4294967296"),
        fault(Compiler, "byte-constant-sign-extended", "X := 128"),
        fault(Compiler, "folding-wraps-at-64-bits", "X := 18446744073709551615 + 1"),
        fault(Compiler, "comparison-folded-in-floats", "while 9007199254740993 = 9007199254740992 do skip end"),
        fault(Compiler, "difference-plus-subtrahend-cancelled", "X := X - 1 + 1"),
        fault(Compiler, "offset-of-exactly-128", &format!("if true then skip else {} end", long_assignment(128))),
        fault(Compiler, "product-with-zero-hides-a-division", "X := 0 * (1 / X)"),
        fault(Compiler, "operand-stack-of-eight", &nested(8)),
        fault(Interpreter, "addition-wraps-at-63-bits", "X := X + 1 | X=9223372036854775807"),
        fault(Interpreter, "values-stored-as-floats", "X := 9007199254740993"),
        fault(Interpreter, "comparison-in-32-bits", "while X = 0 do skip end | X=4294967296"),
        fault(Interpreter, "naturals-go-negative", "X := 0 - 1"),
        fault(Interpreter, "body-runs-before-the-test", "while false do X := 1 end"),
        fault(Interpreter, "a-thousand-rounds-is-divergence", "while 1 <= X do X := X - 1 end | X=1001"),
        fault(Interpreter, "out-of-fuel-is-termination", "while true do skip end"),
        fault(Interpreter, "and-evaluates-both-sides", "while false && 0 = 0 / 0 do skip end"),
        fault(Interpreter, "least-32-bit-number-negates-to-itself", "X := 0 - X | X=-2147483648"),
        fault(Interpreter, "division-rounds-down", "X := X / 2 | X=-1"),
        fault(Interpreter, "remainder-is-never-negative", "X := X % 2 | X=-1"),
        fault(DeadCode, "liveness-ignores-the-back-edge", "while X = 0 do X := Y; Y := 1 end | | X"),
        fault(DeadCode, "fixpoint-stops-after-three-rounds", "while X = 0 do X := Y; Y := Z; Z := A; A := B; B := 1 end | | X"),
        fault(DeadCode, "conditional-assignment-kills", "X := 1; if false then X := 0 end"),
        fault(DeadCode, "assignment-in-a-loop-kills", "X := 1; while false do X := 0 end"),
        fault(DeadCode, "test-of-an-if-is-not-read", "Y := 1; if Y = 0 then X := 1 end | | X"),
        fault(DeadCode, "kill-comes-after-use", "X := 1; X := X"),
        fault(DeadCode, "effect-free-loop-deleted", "while true do skip end"),
        fault(DeadCode, "dead-write-clobbers-a-live-register", "Y := 1 | X=2 | X"),
        fault(Propagation, "copy-propagated-past-a-write", "X := Y; Y := 1; Y := X"),
        fault(Propagation, "lost-copy", "while false do X := Y; Y := 0 end; X := X | Y=1"),
        fault(Propagation, "swap-done-in-sequence", "Z := X; X := Y; Y := Z | X=1"),
        fault(Propagation, "constant-propagated-into-a-loop", "X := 0; while X = 0 do X := 1 end"),
        fault(Propagation, "join-trusts-the-first-branch", "if false then X := 1 end; X := X"),
        fault(Propagation, "stale-common-subexpression", "X := X + 1; X := X + 1"),
        fault(Propagation, "difference-taken-to-commute", "Y := X - 1; Y := 1 - X"),
        fault(Propagation, "repeated-test-merged", "if X = 0 then X := 1 end; if X = 0 then X := 0 end"),
        fault(Propagation, "invariant-hoisted-from-an-idle-loop", "while false do X := 1 end"),
        fault(Allocator, "inputs-do-not-interfere", "skip | | X Y"),
        fault(Allocator, "interference-ignores-the-back-edge", "while false do Y := Z; Z := X end | | Y"),
        fault(Allocator, "copies-always-coalesced", "while false do X := Y end"),
        fault(Allocator, "test-of-a-loop-is-not-read", "while Y = 0 do skip end | | X"),
        fault(Allocator, "ninth-register-is-the-first", "skip | | A B C D E F G H X"),
    ]
}
