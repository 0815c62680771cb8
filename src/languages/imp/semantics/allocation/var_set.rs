//! Sets of variables, by their numbers: bit sets without their empty words.
//!
//! A set costs what it holds and not what the program has, so a long program with few variables
//! live at a time takes linear time. Where thousands are live, it still works a word at a time.

use smallvec::SmallVec;

const BITS: usize = u64::BITS as usize;

/// Each word that is not 0, with its position, in ascending order.
#[derive(Clone, Default)]
pub(crate) struct VarSet(SmallVec<[(usize, u64); 2]>);

impl VarSet {
    #[inline]
    fn find(&self, position: usize) -> Result<usize, usize> {
        match self.0.last() {
            Some((last, _)) if *last == position => Ok(self.0.len() - 1),
            _ => self.0.binary_search_by_key(&position, |(position, _)| *position),
        }
    }

    fn word(&self, position: usize) -> u64 {
        self.find(position).map_or(0, |at| self.0[at].1)
    }

    #[inline]
    fn add_word(&mut self, position: usize, bits: u64) {
        match self.find(position) {
            Ok(at) => self.0[at].1 |= bits,
            Err(at) => self.0.insert(at, (position, bits)),
        }
    }

    pub(crate) fn contains(&self, member: usize) -> bool {
        self.word(member / BITS) & 1 << (member % BITS) != 0
    }

    #[inline]
    pub(crate) fn insert(&mut self, member: usize) {
        self.add_word(member / BITS, 1 << (member % BITS));
    }

    pub(crate) fn remove(&mut self, member: usize) {
        if let Ok(at) = self.find(member / BITS) {
            self.0[at].1 &= !(1 << (member % BITS));
            if self.0[at].1 == 0 {
                self.0.remove(at);
            }
        }
    }

    pub(crate) fn set(&mut self, member: usize, is_in: bool) {
        if is_in { self.insert(member) } else { self.remove(member) }
    }

    pub(crate) fn union_with(&mut self, other: &VarSet) {
        let (mut at, known) = (0, self.0.len());
        for &(position, bits) in &other.0 {
            if self.0[at..known].first().is_some_and(|(ours, _)| *ours != position) {
                at += self.0[at..known].partition_point(|(ours, _)| *ours < position);
            }
            match self.0[at..known].first_mut() {
                Some((ours, word)) if *ours == position => (*word, at) = (*word | bits, at + 1),
                _ => self.0.push((position, bits)),
            }
        }
        if self.0.len() > known {
            // Two ascending runs, which this sort merges in one pass.
            self.0.sort_by_key(|(position, _)| *position);
        }
    }

    pub(crate) fn intersection(&self, other: &VarSet) -> VarSet {
        let (fewer, more) =
            if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        let common = fewer.0.iter().map(|&(position, bits)| (position, bits & more.word(position)));
        VarSet(common.filter(|(_, bits)| *bits != 0).collect())
    }

    pub(crate) fn len(&self) -> usize {
        self.0.iter().map(|(_, bits)| bits.count_ones() as usize).sum()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// In ascending order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().flat_map(|&(position, bits)| {
            let rests = std::iter::successors(Some(bits), |rest| {
                Some(rest & (rest - 1)).filter(|rest| *rest != 0)
            });
            rests.map(move |rest| position * BITS + rest.trailing_zeros() as usize)
        })
    }
}

impl FromIterator<usize> for VarSet {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> VarSet {
        let mut set = VarSet::default();
        members.into_iter().for_each(|member| set.insert(member));
        set
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::btree_set;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn it_is_a_set(a in btree_set(0..700usize, 0..12), b in btree_set(0..700usize, 0..90)) {
            let [ours, theirs] = [&a, &b].map(|set| set.iter().rev().copied().collect::<VarSet>());
            let (mut union, mut rest) = (ours.clone(), theirs.clone());
            union.union_with(&theirs);
            a.iter().for_each(|member| rest.remove(*member));
            prop_assert!(union.iter().eq(a.union(&b).copied()));
            prop_assert!(rest.iter().eq(b.difference(&a).copied()));
            prop_assert!(ours.intersection(&theirs).iter().eq(a.intersection(&b).copied()));
            prop_assert!((0..700).all(|member| ours.contains(member) == a.contains(&member)));
            prop_assert_eq!(theirs.len(), b.len());
        }
    }
}
