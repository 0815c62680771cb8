//! How a derivation, and a report about one, refer to a node.

/// The position of a node in its derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The node at this position, counted from 0. It need not exist yet, which is how
    /// a back edge is written. A position too large for any derivation names no node.
    pub fn new(index: usize) -> NodeId {
        NodeId(u32::try_from(index).unwrap_or(u32::MAX))
    }

    /// The position, counted from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
