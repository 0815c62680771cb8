//! What the indentation says.

use crate::base::column_after;

/// Editors differ, so a verdict counts only if it holds for both.
const TAB_WIDTHS: [usize; 2] = [4, 8];

/// Where a word stands on its line, for each width of a tab.
#[derive(Clone, Copy)]
pub(super) struct Place {
    line: u32,
    columns: [u16; 2],
    /// The columns of the first word of the line.
    indents: [u16; 2],
}

/// Where a statement lies with respect to a body that nothing closes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Inside,
    After,
    Unclear,
}

/// The landmarks of a body that nothing closes.
pub(super) struct OpenBody {
    /// The `if` or `while`.
    pub(super) construct: Place,
    /// The last word before the body.
    pub(super) keyword: Place,
    pub(super) is_else: bool,
    pub(super) first: Place,
    pub(super) is_parenthesised: bool,
}

impl Place {
    pub(super) const BEFORE_THE_TEXT: Place = Place { line: 0, columns: [0; 2], indents: [0; 2] };

    /// The place of the next word, given the text from the start of this one up to it.
    pub(super) fn after(self, between: &str) -> Place {
        // A line is indented as far as the first thing on it, even if that is a comment.
        let last_line = between.rsplit(['\n', '\r']).next().unwrap_or_default();
        let is_new_line = self.line == 0 || last_line.len() < between.len();
        let hidden = if is_new_line { last_line.trim_start().len() } else { 0 };
        let between = &between[..between.len() - hidden];
        let columns = [0, 1].map(|tab| {
            u16::try_from(column_after(self.columns[tab].into(), between, TAB_WIDTHS[tab]))
                .unwrap_or(u16::MAX)
        });
        match is_new_line {
            true => Place { line: self.line + 1, columns, indents: columns },
            false => Place { columns, ..self },
        }
    }

    pub(super) fn starts_line(self) -> bool {
        self.columns == self.indents
    }

    pub(super) fn is_level_with(self, other: Place) -> bool {
        self.columns == other.indents || self.columns == other.columns
    }

    pub(super) fn starts_line_left_of(self, other: Place) -> bool {
        self.starts_line() && (0..2).all(|tab| self.columns[tab] < other.indents[tab])
    }

    pub(super) fn starts_line_under(self, other: Place) -> bool {
        self.starts_line() && self.columns == other.columns
    }

    pub(super) fn shares_line_with(self, other: Place) -> bool {
        self.line == other.line
    }
}

impl OpenBody {
    /// Where the statement that starts at `next` lies.
    pub(super) fn side_of(&self, next: Place) -> Side {
        let [narrow, wide] = [0, 1].map(|tab| self.side_with(tab, next));
        if narrow == wide { narrow } else { Side::Unclear }
    }

    fn side_with(&self, tab: usize, next: Place) -> Side {
        let OpenBody { construct, keyword, first, .. } = *self;
        let (margin, indent) = (construct.indents[tab], next.indents[tab]);
        let inside = if first.starts_line() {
            first.columns[tab] > margin && indent >= first.columns[tab]
        } else {
            let anchor = if self.is_else || keyword.starts_line() { keyword } else { construct };
            next.line > first.line && indent > anchor.columns[tab]
        };
        if !next.starts_line() {
            // The indentation of a line that a parenthesis runs into says nothing of what follows it.
            let is_cut_off = self.is_parenthesised && next.line > first.line;
            if inside && !is_cut_off { Side::Inside } else { Side::Unclear }
        } else if inside {
            Side::Inside
        } else if first.starts_line() && indent >= first.columns[tab] {
            Side::Unclear
        } else if indent <= margin || indent == construct.columns[tab] {
            Side::After
        } else {
            Side::Unclear
        }
    }
}
