//! The names of variables, by the part that they play.

use std::sync::LazyLock;

use crate::base::Var;

type Names = LazyLock<Vec<Var>>;

fn names(list: &str) -> Vec<Var> {
    list.split(' ').map(Var::new).collect()
}

fn numbered(prefix: &str, count: usize) -> Vec<Var> {
    (1..=count).map(|n| Var::new(&format!("{prefix}{n}"))).collect()
}

/// Ordinary variables, in the order in which shrunk programs use them too.
pub(crate) static VARIABLES: Names = Names::new(|| {
    [names("X Y Z A B C D E F G H P Q R S U V W X1 X2 Y1 Y2 AB BA"), numbered("V", 24)].concat()
});
/// Names that a lexer, a symbol table or a compiler's own temporaries may confuse.
pub(super) static AWKWARD: Names =
    Names::new(|| names("x X tmp t0 iffy done r0 a_long_name_1 a_long_name_2 t1 skipped add"));
/// The counters and the bounds of loops, which stay small.
pub(super) static COUNTERS: Names = Names::new(|| names("I J K L O I1 J1 K1 L1 O1 I2 J2 K2 L2 O2"));
pub(super) static BOUNDS: Names = Names::new(|| names("N M N1 M1 N2 M2 N3 M3"));
/// Values on their way to a result, such as the stages of a chain of copies.
pub(super) static STAGES: Names = Names::new(|| numbered("C", 24));
/// Variables that are assigned in one place, so that a value stays to be seen.
pub(super) static RESULTS: Names = Names::new(|| numbered("R", 32));

/// Whether it is one of the variables that decide how long loops run.
pub(crate) fn is_loop_variable(var: Var) -> bool {
    COUNTERS.contains(&var) || BOUNDS.contains(&var)
}
