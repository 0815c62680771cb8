//! The numbers that runs have had at one cut point.

use crate::base::Num;
use crate::kernel::symbolic::{Expression, Location};

/// Each row has a number for each location. The locations are in order.
pub(super) struct Samples {
    pub(super) locations: Vec<Location>,
    pub(super) rows: Vec<Vec<Num>>,
}

impl Samples {
    pub(super) fn reader<'a>(&'a self, row: &'a [Num]) -> impl Fn(Location) -> Option<Num> {
        |location| Some(row[self.locations.binary_search(&location).ok()?].clone())
    }

    pub(super) fn column(&self, expression: &Expression) -> Option<Vec<Num>> {
        self.rows.iter().map(|row| expression.value(&self.reader(row))).collect()
    }
}
