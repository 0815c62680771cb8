//! What a translation did to a program, as marks that can be counted over a campaign.
//!
//! A mark that few cases leave is the sign of a rewrite that seldom fires.

use crate::base::Var;

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) kind: u32,
    /// A variable of the part that was rewritten, if that is known.
    pub(crate) variable: Option<Var>,
}

/// One mark of each kind.
#[derive(Clone, Default)]
pub(crate) struct Fingerprints(pub(crate) Vec<Mark>);

impl FromIterator<Mark> for Fingerprints {
    fn from_iter<I: IntoIterator<Item = Mark>>(marks: I) -> Fingerprints {
        let mut marks = Vec::from_iter(marks);
        marks.sort_by_key(|mark| mark.kind);
        marks.dedup_by_key(|mark| mark.kind);
        Fingerprints(marks)
    }
}

/// A kind of instruction is a number below this.
const KINDS: usize = 32;

impl Fingerprints {
    /// For code that has no names, from the kinds of instruction in ours and in theirs.
    ///
    /// There is a mark for each kind whose count changed, for each two of those together, and for
    /// each two kinds that follow each other only in their code. A recursion that became a product
    /// leaves "fewer calls, and more multiplications".
    pub(crate) fn of(plain: &[u8], theirs: &[u8]) -> Fingerprints {
        let (mut surplus, mut is_known) = ([0_i64; KINDS], [[false; KINDS]; KINDS]);
        plain.iter().for_each(|kind| surplus[usize::from(*kind)] -= 1);
        theirs.iter().for_each(|kind| surplus[usize::from(*kind)] += 1);
        let changed = (0..).zip(surplus).filter(|(_, surplus)| *surplus != 0);
        let changes = Vec::from_iter(changed.map(|(kind, surplus)| [kind, u8::from(surplus > 0)]));
        let mut marks = Vec::new();
        for (position, [kind, grew]) in changes.iter().enumerate() {
            marks.extend(
                changes[position..].iter().map(|[other, too]| [*kind, *grew, *other, *too]),
            );
        }
        for (is_theirs, code) in [(false, plain), (true, theirs)] {
            for (first, second) in code.iter().zip(code.iter().skip(1)) {
                let known = &mut is_known[usize::from(*first)][usize::from(*second)];
                if !std::mem::replace(known, true) && is_theirs {
                    marks.push([*first, *second, u8::MAX, u8::MAX]);
                }
            }
        }
        marks
            .into_iter()
            .map(|bytes| Mark { kind: u32::from_be_bytes(bytes), variable: None })
            .collect()
    }
}
