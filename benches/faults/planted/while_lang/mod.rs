//! The planted faults of WHILE. Each implementation is right unless it is given a fault's name.

mod compiler;
mod explorer;
mod interpreter;

use juicio::corpus::Corpus;
use juicio::oracle::{Campaign, Construct, Role};
use juicio::while_lang::{Case, parse, subject};
use juicio::{Numbers, Scoping, State};

use super::translator::{FaultyTranslator, Translation, Translator};
use super::{Fault, Planted};

/// The implementations that faults are planted in.
#[derive(Clone, Copy, Debug)]
pub enum Host {
    Procedures(Scoping),
    Choices,
    Compiler,
}

impl Host {
    /// A campaign against it, with a fault or with `""`.
    pub fn campaign(self, fault: &'static str) -> Campaign<Case> {
        use Construct::*;
        match self {
            Host::Procedures(scoping) => {
                Campaign::against(subject::interpreter(move |case, fuel| {
                    interpreter::run(case, fuel, fault)
                }))
                .generator(|core| core.constructs(&[Blocks, Abort]).scoping(scoping))
            }
            Host::Choices => Campaign::against(subject::explorer(move |case, fuel| {
                explorer::run(case, fuel, fault)
            }))
            .generator(|core| core.constructs(&[Abort, Or, Par])),
            Host::Compiler => Campaign::against(subject::compiler(move |program| {
                compiler::compile(program, fault)
            }))
            .generator(|core| core.extensions(true)),
        }
    }

    /// The cases that it has the constructs for.
    pub fn subset(self, all: Corpus) -> Corpus {
        match self {
            Host::Procedures(scoping) => all.without(&["or", "par"]).unwrap().scoping(scoping),
            Host::Choices => all.without(&["block", "call"]).unwrap(),
            Host::Compiler => all,
        }
    }

    fn fault(self, name: &'static str, witness: &str, x: i64) -> Box<dyn Planted> {
        let (role, scoping) = match self {
            Host::Procedures(scoping) => (Role::Interpreter, scoping),
            Host::Choices => (Role::Interpreter, Scoping::Static),
            Host::Compiler => (Role::Compiler, Scoping::Static),
        };
        let translator = (role == Role::Compiler).then(|| FaultyTranslator {
            translate: translator(name),
            witness: super::imp::witness(&format!("{witness} | X={x}"), Numbers::Int),
        });
        let witness = Case::new(parse(witness).unwrap(), State::new().with("X", x), Numbers::Int)
            .scoping(scoping);
        let size = |case: &Case| case.program.size();
        let subset = Box::new(move |all| self.subset(all));
        Box::new(Fault {
            subset,
            translator,
            ..Fault::new((name, role), move || self.campaign(name), witness, size)
        })
    }
}

/// The compiler as a function, with a fault or with `""`.
pub fn translator(fault: &'static str) -> Translator {
    Box::new(move |case| Translation::to_am(case, |program| compiler::compile(program, fault)))
}

#[rustfmt::skip]
pub fn faults() -> Vec<Box<dyn Planted>> {
    let [dynamic, mixed, fixed] = Scoping::ALL.map(Host::Procedures);
    vec![
        fixed.fault("while-static-variables-are-the-callers", "begin proc p is X := 1; begin var X := 0; call p end end", 0),
        fixed.fault("while-static-procedures-are-the-callers", "begin proc p is call q; proc q is skip; call p end", 0),
        fixed.fault("while-procedure-cannot-call-itself", "begin proc p is call p; call p end", 0),
        fixed.fault("while-initialiser-sees-its-own-variable", "begin var X := X; Y := X end", 1),
        fixed.fault("while-calls-share-their-variables", "begin proc p is begin var Y := X; X := 1; if Y = 0 then call p else skip end; X := Y end; call p end", 0),
        fixed.fault("while-procedures-outlive-their-block", "begin proc p is skip; skip end; call p", 0),
        mixed.fault("while-mixed-procedures-are-the-callers", "begin proc p is call q; proc q is skip; call p end", 0),
        mixed.fault("while-mixed-variables-are-static", "begin proc p is X := 1; begin var X := 0; call p end end", 0),
        dynamic.fault("while-dynamic-procedures-are-static", "begin proc p is call q; proc q is skip; call p end", 0),
        dynamic.fault("while-block-keeps-its-variables", "begin var X := 1; skip end", 0),
        Host::Choices.fault("while-par-does-not-interleave", "X := 0 par (X := 1; Y := X)", 0),
        Host::Choices.fault("while-abort-stops-both-sides", "abort par while true do skip end", 0),
        Host::Choices.fault("while-or-avoids-abort", "skip or abort", 0),
        Host::Compiler.fault("while-am-left-operand-first", "X := 1 - 0", 0),
        Host::Compiler.fault("while-am-and-is-strict", "while false && 0 / 0 = 0 do skip end", 0),
        Host::Compiler.fault("while-am-loop-tests-last", "while false do X := 1 end", 0),
    ]
}
