//! The Coq that proofs from recurrent sets share. A replay includes the chapters that it needs.

macro_rules! chapters {
    ($($name:ident),+) => {
        /// A file of `library`. Each needs only some of those before it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(in crate::coq) enum Chapter { $($name),+ }

        impl Chapter {
            pub(in crate::coq) fn text(self) -> &'static str {
                match self {
                    $(Chapter::$name => include_str!(concat!("library/", stringify!($name), ".v"))),+
                }
            }
        }
    };
}

chapters! {
    Arithmetic, Execution, Sets, Programs, Blame,
    ImpCommands, ImpBigSteps, ImpSmallSteps, ImpMachine,
    WhileStatements, WhileBigSteps, WhileSmallSteps, WhileMachine,
    Calls, SecdCalls, Plans, NamedCalls, NamelessCalls, BigSecdCalls
}

impl Chapter {
    /// Those that every proof needs.
    pub(super) const BASIC: [Chapter; 3] = [Chapter::Arithmetic, Chapter::Execution, Chapter::Sets];
}
