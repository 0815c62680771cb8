//! The outcome of a case, as the kernel vouches for it.

use crate::base::{Budget, Numbers, Outcome};
use crate::kernel::{Builder, DEAD_END, Underivable};
use crate::peal::{Case, Claim, Diverges, Results};

pub(crate) fn outcomes(
    Case { program }: &Case,
    budget: Budget,
) -> Result<Vec<Outcome<Results>>, Underivable> {
    let run = Claim::from(Diverges { program: program.clone() });
    let outcome = match super::search::derive(program, budget) {
        Err(Underivable::Stuck(reason)) => {
            let mut nodes = Builder::new();
            let root = nodes.add_named(DEAD_END, run, &[]);
            nodes.finish(root).check_stuck(Numbers::Int).map_err(Underivable::Rejected)?;
            Outcome::Stuck(reason)
        }
        proof => match proof?.conclusion() {
            Claim::Ends(ends) if ends.program == *program => {
                let values: Vec<_> = ends.values.iter().cloned().collect();
                Outcome::Terminates(Results::new(&program.phrase().result_variables(), &values))
            }
            claim => Underivable::unless_it_is(&run, claim, Outcome::Diverges)?,
        },
    };
    Ok(vec![outcome])
}
