//! The passes that `juicio compile` asks for, one after another.

use std::sync::Arc;

use super::explanation::{Explanation, Passes};
use crate::base::{InputError, Var, bail, json, quoted};
use crate::imp::syntax::LEXICON;
use crate::imp::{
    Case, Com, Mapping, allocate, eliminate_dead_code, live_in, rename, validate_allocation,
};
use crate::languages::interface::{Compilation, Menu};

/// Nodes times variables.
const MAX_EXPLAINED: usize = 20_000_000;

/// A program that IMP's passes can work on: one of IMP, or of WHILE.
pub(crate) trait CanOptimise {
    /// The case that the passes work on.
    fn core(&self) -> Result<Case, InputError>;

    /// The targets, for what the passes have made of it.
    fn emitters(&self) -> Menu<'_, Optimised, Compilation>;
}

/// Which passes to run.
pub(crate) struct Pipeline {
    pub(crate) dce: bool,
    pub(crate) regalloc: bool,
    /// An allocation to rename by, in place of the allocator's.
    pub(crate) mapping: Option<Vec<(String, String)>>,
}

/// A case, with its program as the passes leave it.
pub(crate) struct Optimised {
    original: Case,
    pub(crate) program: Arc<Com>,
    mapping: Option<Mapping>,
}

impl Pipeline {
    pub(crate) fn is_empty(&self) -> bool {
        !self.dce && !self.regalloc && self.mapping.is_none()
    }

    /// The inner error says why the validator refuses the allocation.
    pub(crate) fn run(&self, case: Case) -> Result<Result<Optimised, String>, InputError> {
        let (Case { program, live, .. }, mapping) = (&case, self.mapping(&case)?);
        // Renaming removes dead code too, and dead code has no bearing on liveness.
        let program = match &mapping {
            Some(mapping) => match validate_allocation(program, live, mapping) {
                Ok(()) => rename(program, live, mapping),
                Err(conflict) => {
                    return Ok(Err(format!("the validator refuses the allocation: {conflict}")));
                }
            },
            None if self.dce => eliminate_dead_code(program, live),
            None => program.clone(),
        };
        Ok(Ok(Optimised { original: case, program, mapping }))
    }

    /// The analyses behind the passes. Without an allocation, the graph is coloured by the allocator's.
    pub(crate) fn explain(&self, case: &Case) -> Result<Explanation, InputError> {
        let Case { program, live, .. } = case;
        let too_large = || {
            InputError::new(
                "this program has too many statements and variables to show every live set",
            )
        };
        if program.size().saturating_mul(program.variables().len()) > MAX_EXPLAINED {
            return Err(too_large());
        }
        let chosen = self.mapping(case)?;
        let colouring = chosen.clone().map_or_else(|| allocation(case), Ok)?;
        let passes = Passes { dce: self.dce, renaming: chosen.as_ref() };
        Explanation::of(program, live, colouring, passes).ok_or_else(too_large)
    }

    /// The allocation to rename by, if there is one.
    fn mapping(&self, case: &Case) -> Result<Option<Mapping>, InputError> {
        let supplied = self.mapping.as_deref().map(supplied_mapping);
        supplied.or_else(|| self.regalloc.then(|| allocation(case))).transpose()
    }
}

impl Optimised {
    pub(crate) fn unchanged(case: Case) -> Optimised {
        Optimised { program: case.program.clone(), original: case, mapping: None }
    }

    /// The compilation that has this listing, or else the program as its text.
    pub(crate) fn compiled_to(self, listing: Option<String>) -> Compilation {
        let Optimised { original, program, mapping } = self;
        let mut compilation = Compilation::new(listing, program);
        let stranger = |var: &Var| format!("{} is not a variable of the program", quoted(var));
        compilation
            .notes
            .extend(original.live.difference(&original.program.variables()).map(stranger));
        compilation.notes.extend(mapping.iter().map(|mapping| format!("registers: {mapping}")));
        compilation.analysed(move || {
            let on_entry = live_in(&original.program, &original.live);
            let registers = mapping.map(|mapping| {
                let pairs = mapping.iter().map(|(var, to)| (var.name(), to.name().into()));
                ("mapping", json::object(pairs))
            });
            let on_entry = ("live_in", on_entry.iter().map(|var| var.name()).collect());
            [on_entry].into_iter().chain(registers).collect()
        })
    }
}

fn allocation(case: &Case) -> Result<Mapping, InputError> {
    allocate(&case.program, &case.live).map_err(|error| InputError::new(error.to_string()))
}

fn supplied_mapping(names: &[(String, String)]) -> Result<Mapping, InputError> {
    let variable = |name| LEXICON.variable(name).map_err(|error| error.within("--mapping"));
    let mut pairs = Vec::new();
    for (var, register) in names {
        pairs.push((variable(var)?, variable(register)?));
    }
    let mapping: Mapping = pairs.iter().copied().collect();
    match pairs.iter().find(|(var, register)| mapping.register(*var) != *register) {
        Some((var, _)) => bail!("--mapping gives {} two registers", quoted(var)),
        None => Ok(mapping),
    }
}
