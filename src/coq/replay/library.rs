//! The Coq that proofs from recurrent sets and from simulations share. A replay includes the
//! chapters that it needs.

use std::collections::BTreeSet;

macro_rules! chapters {
    ($($folder:literal: $($name:ident),+;)+) => {
        /// A file of `spec/coq` or of `library`. Each needs only some of those before it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Chapter { $($($name,)+)+ }

        impl Chapter {
            fn file(self) -> &'static str {
                match self {
                    $($(Chapter::$name => include_str!(concat!($folder, "/", stringify!($name), ".v")),)+)+
                }
            }
        }
    };
}

chapters! {
    "../../../spec/coq/common": Sequences, Simulation;
    "../../../spec/coq/imp": Determinism, Equivalence, Blocked, Machine, Behaviours;
    "library":
        Arithmetic, Execution, Sets, Programs, Blame,
        ImpCommands, ImpCommandSets, ImpBigSteps, ImpSmallSteps, ImpMachine, ImpMachineSets,
        WhileStatements, WhileBigSteps, WhileSmallSteps, WhileMachine,
        Calls, SecdCalls, Plans, NamedCalls, NamelessCalls, BigSecdCalls,
        Steppers, CommandStepper, CodeStepper, Links, LinkTactics;
}

impl Chapter {
    /// Those that every proof from a recurrent set needs.
    pub(super) const BASIC: [Chapter; 4] =
        [Chapter::Sequences, Chapter::Arithmetic, Chapter::Execution, Chapter::Sets];
}

/// These chapters in order, as parts of one file, where none has to require another.
pub(super) fn text(chapters: &[Chapter]) -> String {
    let lines = |chapter: &Chapter| [""].into_iter().chain(chapter.file().lines());
    let lines = BTreeSet::from_iter(chapters).into_iter().flat_map(lines);
    lines.filter(|line| !line.starts_with("From Juicio ")).flat_map(|line| [line, "\n"]).collect()
}
