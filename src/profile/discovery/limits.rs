//! How large a program the command takes.

use super::exercises::is_imp;
use super::probe::{Attempt, Grade};
use super::prober::Prober;
use crate::base::joined;

/// A wrong result on a program smaller than this is taken for a fault, and not for a limit.
const SMALLEST_SILENT_LIMIT: usize = 32;

/// Distinct names of small letters, none of which is a keyword.
fn name(index: usize) -> String {
    let letter = |index: usize| char::from(b'a' + (index % 26) as u8);
    format!("q{}{}", letter(index / 26), letter(index))
}

/// `form` around itself so many times, where `@` is its inside.
fn nested(form: &str, core: &str, times: usize) -> String {
    (0..times)
        .fold(core.to_owned(), |inner, level| form.replace('#', &name(level)).replace('@', &inner))
}

/// The first of the programs of this size that the command does not get right.
fn miss(prober: &mut Prober<'_>, programs: Vec<String>) -> Option<Attempt> {
    programs.iter().filter_map(|program| prober.probe(program)).find(|it| !it.is_right())
}

/// Doubles the size of `programs` until one fails. The limit is half of the last size that
/// passed, since the limits share one stack or one memory.
fn settle_limit(
    prober: &mut Prober<'_>,
    key: &str,
    most: usize,
    programs: &dyn Fn(usize) -> Vec<String>,
) {
    if miss(prober, programs(most)).is_none() {
        return;
    }
    let sizes = (1..=most.ilog2()).map(|power| 1 << power);
    let Some((size, attempt)) =
        sizes.into_iter().find_map(|size| Some((size, miss(prober, programs(size))?)))
    else {
        return;
    };
    if attempt.grade == Grade::Wrong && size < SMALLEST_SILENT_LIMIT || size == 2 {
        prober.doubt(format!(
            "it goes wrong at a `{key}` of only {size}, which may be a fault: {attempt}"
        ));
    } else {
        prober.set(&format!("limits.{key}"), (size / 4).max(size.min(8) / 2));
        if attempt.grade == Grade::Wrong {
            prober.doubt(format!(
                "at a `{key}` of {size} it is wrong and says nothing, which was taken for a limit"
            ));
        }
    }
}

pub(super) fn settle_sizes(prober: &mut Prober<'_>) {
    let sums = |depth| [nested("(1 + @)", "1", depth), nested("(@ + 1)", "1", depth)];
    if !is_imp(prober.language) {
        settle_limit(prober, "depth", 128, &|depth| sums(depth).to_vec());
        return settle_limit(prober, "variables", 64, &|count| {
            vec![nested("let # = 1 in @", "11", count)]
        });
    }
    settle_limit(prober, "depth", 128, &|depth| {
        sums(depth).map(|sum| format!("u := {sum}")).to_vec()
    });
    settle_limit(prober, "nesting", 64, &|levels| {
        vec![nested("if YES then @ else v := 12 end", "u := 11", levels)]
    });
    settle_limit(prober, "variables", 128, &|count| {
        vec![joined((1..count).map(|index| format!("{} := {index}", name(index))), "; ")]
    });
    // Each of these statements has five nodes, with its place in the sequence.
    settle_limit(prober, "size", 4096, &|size| {
        vec![joined((0..size.div_ceil(5)).map(|_| "u := u + 1"), "; ")]
    });
}
