//! The search for a recurrent set of machine code.

use std::sync::Arc;

use crate::base::Numbers;
use crate::imp::syntax::{ahead, behind};
use crate::imp::{Code, Instr, MachineConfig};
use crate::kernel::recurrent::Region;
use crate::kernel::{Evidence, RecurrentSet, Witness};
use crate::search::{PointKind, find_recurrent_set, seems_closed};

/// For each instruction: enough to follow a few paths through the code.
const REUSE_ALLOWANCE: u64 = 40;

pub(crate) fn search(
    at: &MachineConfig,
    allowance: u64,
    numbers: Numbers,
) -> Option<Evidence<MachineConfig>> {
    let kinds = point_kinds(&at.code);
    let kind_of = |pc: usize| kinds.get(pc).copied().unwrap_or(PointKind::Plain);
    let set = find_recurrent_set(&at.code, &kind_of, at.snapshot(), numbers, allowance)?;
    Some(Evidence { at: at.clone(), witness: Witness::Set(set) })
}

/// Tries a set that was found for the code's source. What keeps a loop going most often keeps its
/// code going too, and checking that is far cheaper than a search.
pub(crate) fn reuse(
    at: &MachineConfig,
    of_the_source: &RecurrentSet,
    numbers: Numbers,
) -> Option<Evidence<MachineConfig>> {
    let [only] = &of_the_source.regions[..] else { return None };
    let set = Arc::new(RecurrentSet { regions: vec![Region { point: at.pc, ..only.clone() }] });
    let allowance = REUSE_ALLOWANCE * at.code.len() as u64;
    (set.contains(at.snapshot()) && seems_closed(&set, &at.code, numbers, allowance))
        .then(|| Evidence { at: at.clone(), witness: Witness::Set(set) })
}

/// The kind of each position, by the jumps that land there.
fn point_kinds(code: &Code) -> Vec<PointKind> {
    let mut kinds = vec![PointKind::Plain; code.len()];
    for (pc, instruction) in code.iter().enumerate() {
        let (target, kind) = match instruction {
            Instr::BranchBackward(k) => (behind(pc, *k), PointKind::LoopHead),
            Instr::BranchForward(k)
            | Instr::Beq(k)
            | Instr::Bne(k)
            | Instr::Ble(k)
            | Instr::Bgt(k) => (Some(ahead(pc, *k)), PointKind::Fork),
            _ => continue,
        };
        if let Some(marked) = target.and_then(|target| kinds.get_mut(target)) {
            *marked = kind.max(*marked);
        }
    }
    kinds
}
