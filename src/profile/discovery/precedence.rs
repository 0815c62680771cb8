//! Whether the command groups operators as usual, so that parentheses can be left out.
//! Writing them all would hide any fault in its parser.

use super::draft::Draft;
use super::exercises::{self, is_imp};
use super::probe::Grade;
use super::prober::Prober;

/// The usual levels, from the loosest.
const LEVELS: [(&str, &[&str]); 6] = [
    ("right", &["arrow"]),
    ("left", &["and"]),
    ("right", &["not"]),
    ("none", &["eq", "ne", "le", "lt", "gt"]),
    ("left", &["add", "sub"]),
    ("left", &["mul", "div", "mod"]),
];

/// Each comes out otherwise if it is grouped otherwise.
#[rustfmt::skip]
const SUMS: [&str; 10] = [
    "2 + 3 * 4", "3 * 4 + 2", "50 - 8 - 3", "50 - 8 + 3", "50 - 3 * 4",
    "7 * 9 / 2", "90 / 6 * 3", "90 / 6 / 3", "7 * 9 % 5", "20 + 9 % 5 + 9 / 3",
];

/// The operators without their brackets, and their levels.
fn without_brackets(draft: &Draft) -> Draft {
    let (mut part, mut levels) = (Draft::default(), Vec::new());
    for (grouping, keys) in LEVELS {
        let keys = Vec::from_iter(keys.iter().copied().filter(|key| draft.has_template(key)));
        for path in keys.iter().map(|key| format!("syntax.{key}")) {
            let inside =
                draft.text_of(&path).strip_prefix("({0} ").and_then(|it| it.strip_suffix(" {1})"));
            part = inside
                .map_or(part.clone(), |symbol| part.and(&path, format!("{{0}} {symbol} {{1}}")));
        }
        levels.extend((!keys.is_empty()).then(|| format!("{grouping} {}", keys.join(" "))));
    }
    part.and("precedence.levels", levels)
}

pub(super) fn settle(prober: &mut Prober<'_>) {
    let (part, is_imp) = (without_brackets(&prober.draft), is_imp(prober.language));
    let mut programs =
        Vec::from_iter(SUMS.map(|sum| if is_imp { format!("u := {sum}") } else { sum.to_owned() }));
    // The rest of the syntax must still be read as it was.
    let exercises =
        exercises::all(prober.language).iter().filter(|it| prober.draft.has_template(it.key));
    programs.extend(
        exercises
            .flat_map(|it| it.basic.iter().take(1).chain(it.harder))
            .map(|it| (*it).to_owned()),
    );
    for program in programs {
        let Some(miss) = prober.probe_with(&part, &program).filter(|it| !it.is_right()) else {
            continue;
        };
        if prober.passes(&Draft::default(), &[&program]) {
            if miss.grade == Grade::Wrong {
                prober.doubt(format!("every parenthesis is written, as its grouping is unusual, which may be a fault: {miss}"));
            }
            return;
        }
    }
    prober.adopt(&part);
}
