//! The passes that `juicio compile` asks for, one after another.

use super::explanation::{Explanation, Passes};
use crate::base::{InputError, Var, json, quoted};
use crate::imp::syntax::LEXICON;
use crate::imp::{
    Case, Com, Mapping, allocate, compile, eliminate_dead_code, live_in, rename,
    validate_allocation,
};
use crate::languages::interface::{Compilation, CompileOptions, Refusal};

/// Nodes times variables.
const MAX_EXPLAINED: usize = 20_000_000;

impl Case {
    /// The analyses behind the passes. Without an allocation, the graph is coloured by the allocator's.
    pub(crate) fn explain(&self, options: &CompileOptions<'_>) -> Result<Explanation, InputError> {
        let Case { program, live, .. } = self;
        let too_large = || {
            InputError::new(
                "this program has too many statements and variables to show every live set",
            )
        };
        if program.size().saturating_mul(program.variables().len()) > MAX_EXPLAINED {
            return Err(too_large());
        }
        let chosen = self.mapping(options)?;
        let colouring = chosen.clone().map_or_else(|| self.allocation(), Ok)?;
        Explanation::of(
            program,
            live,
            colouring,
            Passes { dce: options.dce, renaming: chosen.as_ref() },
        )
        .ok_or_else(too_large)
    }

    fn allocation(&self) -> Result<Mapping, InputError> {
        allocate(&self.program, &self.live).map_err(|error| InputError::new(error.to_string()))
    }

    /// The allocation to rename by, if there is one.
    fn mapping(&self, options: &CompileOptions<'_>) -> Result<Option<Mapping>, InputError> {
        options
            .mapping
            .map(supplied_mapping)
            .or_else(|| options.regalloc.then(|| self.allocation()))
            .transpose()
    }

    /// Runs the passes and compiles. `other_machine` gives the listing for a target that is not IMP's.
    pub(crate) fn compile_with(
        &self,
        options: &CompileOptions<'_>,
        other_machine: impl FnOnce(&Com) -> Option<String>,
    ) -> Result<Compilation, Refusal> {
        let Case { program: original, live, .. } = self;
        let variables = original.variables();
        let stranger = |var: &Var| format!("{} is not a variable of the program", quoted(var));
        let mut notes: Vec<String> = live.difference(&variables).map(stranger).collect();

        let mapping = self.mapping(options)?;
        // Renaming removes dead code too, and dead code has no bearing on liveness.
        let program = match &mapping {
            Some(mapping) => {
                validate_allocation(original, live, mapping).map_err(|conflict| {
                    Refusal::Invalid(format!("the validator refuses the allocation: {conflict}"))
                })?;
                notes.push(format!("registers: {mapping}"));
                rename(original, live, mapping)
            }
            None if options.dce => eliminate_dead_code(original, live),
            None => original.clone(),
        };

        let code = (options.target == "stack").then(|| compile(&program).to_string());
        let mut compilation = Compilation::new(code.or_else(|| other_machine(&program)), program);
        compilation.notes = notes;
        let case = self.clone();
        Ok(compilation.analysed(move || {
            let on_entry =
                live_in(&case.program, &case.live).iter().map(|var| var.name()).collect();
            let registers = mapping.map(|mapping| {
                (
                    "mapping",
                    json::object(mapping.iter().map(|(var, to)| (var.name(), to.name().into()))),
                )
            });
            [("live_in", on_entry)].into_iter().chain(registers).collect()
        }))
    }
}

fn supplied_mapping(pairs: &[(String, String)]) -> Result<Mapping, InputError> {
    let pair = |(var, register): &(String, String)| {
        Ok((LEXICON.variable(var)?, LEXICON.variable(register)?))
    };
    let pairs: Vec<(Var, Var)> = pairs
        .iter()
        .map(pair)
        .collect::<Result<_, InputError>>()
        .map_err(|e| e.within("--mapping"))?;
    let mapping: Mapping = pairs.iter().copied().collect();
    match pairs.iter().find(|(var, register)| mapping.register(*var) != *register) {
        Some((var, _)) => {
            Err(InputError::new(format!("--mapping gives {} two registers", quoted(var))))
        }
        None => Ok(mapping),
    }
}
