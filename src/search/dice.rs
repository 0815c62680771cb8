//! The source of a generator's choices.

use std::ops::RangeInclusive;

use crate::base::Num;

/// Choices from a seed, or from a fuzzer's bytes.
///
/// The generator is SplitMix64, written out so that a seed gives the same cases on every
/// platform and with every version of our dependencies.
pub(crate) struct Dice<'a> {
    state: u64,
    /// Spent first, a byte a choice, so that a small change to them is a small change to the case.
    bytes: &'a [u8],
}

/// The powers of two at which machine numbers end.
const BOUNDARIES: [usize; 12] = [7, 8, 15, 16, 31, 31, 32, 32, 53, 63, 63, 64];

impl<'a> Dice<'a> {
    /// The dice of one case of a campaign, independent of every other case.
    pub(crate) fn new(seed: u64, case: u64) -> Dice<'a> {
        let mut dice = Dice { state: seed, bytes: &[] };
        dice.state = dice.next() ^ case;
        dice.state = dice.next();
        dice
    }

    #[cfg(any(test, feature = "arbitrary"))]
    pub(crate) fn from_bytes(bytes: &'a [u8]) -> Dice<'a> {
        Dice { state: 0, bytes }
    }

    #[cfg(any(test, feature = "arbitrary"))]
    pub(crate) fn bytes_left(&self) -> usize {
        self.bytes.len()
    }

    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.state ^ (self.state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ (z >> 31)
    }

    /// One of `0..count`.
    pub(crate) fn below(&mut self, count: usize) -> usize {
        let roll = self.bytes.split_off_first().map(|byte| u64::from(*byte) << 56);
        let roll = roll.unwrap_or_else(|| self.next());
        ((u128::from(roll) * count as u128) >> 64) as usize
    }

    pub(crate) fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    /// A number in `range`.
    pub(crate) fn number(&mut self, range: RangeInclusive<i64>) -> Num {
        let count = (range.end() - range.start() + 1).unsigned_abs() as usize;
        Num::from(range.start() + self.below(count) as i64)
    }

    pub(crate) fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub(crate) fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    /// One of the options, in proportion to its weight. Some weight must be positive.
    pub(crate) fn weighted<T: Clone>(&mut self, options: &[(usize, T)]) -> T {
        let mut roll = self.below(options.iter().map(|(weight, _)| weight).sum());
        for (weight, option) in options {
            if roll < *weight {
                return option.clone();
            }
            roll -= weight;
        }
        options[0].1.clone()
    }

    /// One of the options, the last being the likeliest.
    pub(crate) fn recent<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        let back = self.pick(&[0, 0, 0, 0, 1, 1, 2, 3]).min(options.len().checked_sub(1)?);
        Some(options[options.len() - 1 - back].clone())
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|last| items.swap(last, self.below(last + 1)));
    }

    /// A natural such as programs have: mostly tiny, else any small one, or beside a power of two.
    pub(crate) fn constant(&mut self) -> i64 {
        match self.below(100) {
            0..68 => self.pick(&[0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4]),
            68..86 => self.within(4..=10) as i64,
            86..91 => self.within(11..=33) as i64,
            91..98 => (1 << self.pick(&[4, 4, 5, 5, 6, 7, 8, 10])) + self.pick(&[-1, 0, 0, 1]),
            _ => self.within(34..=1000) as i64,
        }
    }

    /// A power of two at which some machine type overflows or loses precision.
    pub(crate) fn boundary(&mut self) -> Num {
        Num::power_of_two(self.pick(&BOUNDARIES))
    }
}
