//! What a reader knows besides the text: the domain, the abbreviations, and its limits.

use std::any::Any;
use std::collections::HashMap;

use crate::base::{Cause, InputError, Num, Numbers, bail, memory, quoted};

/// How deep a program may nest. Functions on syntax recurse this far and no further.
pub(crate) const MAX_DEPTH: usize = 2_000;

/// About how many statements and operands a program may have.
const MAX_PROGRAM_SIZE: usize = 6_000_000;

/// How many nodes a term may have with its abbreviations written out.
const MAX_SIZE: usize = 50_000_000;

pub(crate) struct ReadContext {
    numbers: Numbers,
    definitions: HashMap<String, NamedTerm>,
    max_depth: usize,
    max_size: usize,
    parts_read: u64,
    depth: usize,
    dimensions: Dimensions,
}

struct NamedTerm {
    term: Box<dyn Any>,
    dimensions: Dimensions,
}

/// How deep and how large a term is with its abbreviations written out.
#[derive(Clone, Copy, Default)]
struct Dimensions {
    depth: usize,
    size: usize,
}

impl ReadContext {
    pub(crate) fn for_program(numbers: Numbers) -> ReadContext {
        let (definitions, dimensions) = Default::default();
        ReadContext {
            numbers,
            definitions,
            max_depth: MAX_DEPTH,
            max_size: MAX_PROGRAM_SIZE,
            parts_read: 0,
            depth: 0,
            dimensions,
        }
    }

    /// Reduction makes a term deeper than its program, so a derivation gets more room.
    pub(crate) fn for_derivation(numbers: Numbers) -> ReadContext {
        ReadContext {
            max_depth: 4 * MAX_DEPTH,
            max_size: MAX_SIZE,
            ..ReadContext::for_program(numbers)
        }
    }

    /// For a language whose parts cost more.
    pub(crate) fn at_most(self, max_size: usize) -> ReadContext {
        ReadContext { max_size, ..self }
    }

    /// Checks that a literal belongs to the domain.
    pub(crate) fn admit(&self, number: Num) -> Result<Num, InputError> {
        if self.numbers.contains(&number) {
            Ok(number)
        } else {
            let message = "a negative number is not a natural; the integers are `--numbers int`";
            Err(InputError::of(Cause::Domain, message))
        }
    }

    /// Starts measuring a new term.
    pub(crate) fn restart(&mut self) {
        self.dimensions = Dimensions::default();
    }

    /// Gives a name to the term read since the last restart.
    pub(crate) fn define(&mut self, name: &str, term: Box<dyn Any>) -> Result<(), InputError> {
        let definition = NamedTerm { term, dimensions: self.dimensions };
        match self.definitions.insert(name.to_owned(), definition) {
            Some(_) => Err(problem(name, "is defined twice")),
            None => Ok(()),
        }
    }

    /// The term with this name, if it is of a sort that nothing recurses into.
    pub(crate) fn lookup_flat<T: Clone + 'static>(&self, name: &str) -> Result<T, InputError> {
        let term = self.definition(name)?.term.downcast_ref::<T>();
        Ok(term.ok_or_else(|| problem(name, "is not the sort of term that belongs here"))?.clone())
    }

    /// The term with this name, which counts toward the size and the nesting of what is being read.
    pub(crate) fn lookup<T: Clone + 'static>(&mut self, name: &str) -> Result<T, InputError> {
        let term = self.lookup_flat(name)?;
        self.count_use(name)?;
        Ok(term)
    }

    fn definition(&self, name: &str) -> Result<&NamedTerm, InputError> {
        self.definitions.get(name).ok_or_else(|| problem(name, "is not defined above"))
    }

    fn count_use(&mut self, name: &str) -> Result<(), InputError> {
        let Dimensions { depth, size } = self.definition(name)?.dimensions;
        self.dimensions.size += size;
        if self.dimensions.size > MAX_SIZE {
            return Err(problem(name, "makes this term too large to check"));
        }
        self.reach(depth)
    }

    pub(crate) fn height_of(&self, name: &str) -> usize {
        self.definitions.get(name).map_or(0, |definition| definition.dimensions.depth)
    }

    /// Records a node that has `height` levels under it.
    pub(crate) fn reach(&mut self, height: usize) -> Result<(), InputError> {
        self.dimensions.size += 1;
        self.dimensions.depth = self.dimensions.depth.max(self.depth + height);
        self.parts_read += 1;
        if self.dimensions.size > self.max_size {
            let millions = self.max_size / 1_000_000;
            let message = format!("this is too large: it has over {millions} million parts");
            return Err(InputError::of(Cause::TooLarge, message));
        } else if self.parts_read.is_multiple_of(1 << 16) && memory::is_short() {
            return Err(InputError::of(Cause::TooLarge, "this is too large for the memory"));
        } else if self.depth + height > self.max_depth {
            let limit = self.max_depth;
            bail!(
                "this is nested more than {limit} levels deep; each operator of a chain is a level"
            );
        }
        Ok(())
    }

    pub(crate) fn descend(&mut self) -> Result<(), InputError> {
        self.reach(1)?;
        self.depth += 1;
        Ok(())
    }

    pub(crate) fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Reads a part that lies one level deeper.
    pub(crate) fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut ReadContext) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        self.descend()?;
        let part = with_room(|| read(self));
        self.ascend();
        part
    }
}

/// Recurses on a new piece of stack if need be, so that a reader reaches its limit on any thread.
pub(crate) fn with_room<T>(recurse: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, recurse)
}

/// An error about the abbreviation `name`.
fn problem(name: &str, what: &str) -> InputError {
    InputError::new(format!("{} {what}", quoted(format_args!("${name}"))))
}
