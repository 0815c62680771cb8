//! Derivations: flat graphs of rule instances, with no claim to be right.

use std::ops::Index;

use super::{Judgment, NodeId, Rule};

/// The nodes of a derivation under construction. The statements are of the system `S`.
#[derive(Clone, Debug)]
pub struct Builder<S> {
    nodes: Vec<Stored<S>>,
    /// The premises of all nodes, one node after another.
    premises: Vec<NodeId>,
}

#[derive(Clone, Debug)]
struct Stored<S> {
    conclusion: S,
    rule: &'static str,
    premises_end: usize,
}

/// One rule instance.
#[derive(Debug)]
#[non_exhaustive]
pub struct Node<'a, S> {
    /// What the node concludes.
    pub conclusion: &'a S,
    /// The name of its rule.
    pub rule: &'static str,
    /// The nodes that conclude its premises, in the rule's order.
    pub premises: &'a [NodeId],
}

impl<S> Builder<S> {
    /// A builder with no nodes.
    pub fn new() -> Builder<S> {
        Builder { nodes: Vec::new(), premises: Vec::new() }
    }

    /// Adds the step that concludes `conclusion` from `premises` by `rule`.
    #[inline]
    pub fn add<J: Judgment + Into<S>>(
        &mut self,
        rule: J::Rule,
        conclusion: J,
        premises: &[NodeId],
    ) -> NodeId {
        self.add_named(rule.name(), conclusion.into(), premises)
    }

    /// [`Builder::add`], for a rule that may not even belong to the conclusion's judgment.
    pub fn add_named(&mut self, rule: &'static str, conclusion: S, premises: &[NodeId]) -> NodeId {
        let id = NodeId::new(self.len());
        self.premises.extend(premises);
        self.nodes.push(Stored { conclusion, rule, premises_end: self.premises.len() });
        id
    }

    /// The derivation of `root`'s conclusion.
    ///
    /// # Panics
    /// If `root` is not a node of this builder.
    pub fn finish(self, root: NodeId) -> Derivation<S> {
        assert!(root.index() < self.len(), "the root must be a node of the derivation");
        Derivation { nodes: self, root }
    }

    /// Copies in a whole derivation, and gives the new position of each of its nodes.
    pub(crate) fn append(&mut self, other: &Derivation<S>) -> impl Fn(NodeId) -> NodeId + use<S>
    where
        S: Clone,
    {
        let offset = self.len();
        let moved = move |id: NodeId| NodeId::new(id.index() + offset);
        for (_, node) in other.nodes() {
            let premises: Vec<_> = node.premises.iter().copied().map(moved).collect();
            self.add_named(node.rule, node.conclusion.clone(), &premises);
        }
        moved
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn node(&self, id: NodeId) -> Node<'_, S> {
        let Stored { conclusion, rule, premises_end } = &self.nodes[id.index()];
        let start = id.index().checked_sub(1).map_or(0, |before| self.nodes[before].premises_end);
        Node { conclusion, rule, premises: &self.premises[start..*premises_end] }
    }
}

impl<S> Default for Builder<S> {
    fn default() -> Builder<S> {
        Builder::new()
    }
}

impl<S> Index<NodeId> for Builder<S> {
    type Output = S;

    fn index(&self, id: NodeId) -> &S {
        &self.nodes[id.index()].conclusion
    }
}

/// A derivation that may or may not be right; [`Derivation::check`] tells.
///
/// It is a flat table, so nothing that handles it recurses on its depth.
#[derive(Clone, Debug)]
pub struct Derivation<S> {
    nodes: Builder<S>,
    root: NodeId,
}

impl<S> Derivation<S> {
    /// The node whose conclusion is derived.
    pub fn root(&self) -> NodeId {
        self.root
    }

    /// What is derived.
    pub fn conclusion(&self) -> &S {
        &self.nodes[self.root]
    }

    /// The number of rule instances.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// One node.
    ///
    /// # Panics
    /// If there is no such node.
    pub fn node(&self, id: NodeId) -> Node<'_, S> {
        self.nodes.node(id)
    }

    /// The same graph with each statement converted.
    pub(crate) fn map<T>(self, convert: impl Fn(S) -> T) -> Derivation<T> {
        let Derivation { nodes: Builder { nodes, premises }, root } = self;
        let mut converted = Vec::with_capacity(nodes.len());
        for Stored { conclusion, rule, premises_end } in nodes {
            converted.push(Stored { conclusion: convert(conclusion), rule, premises_end });
        }
        Derivation { nodes: Builder { nodes: converted, premises }, root }
    }

    /// Every node, in order.
    pub fn nodes(&self) -> impl Iterator<Item = (NodeId, Node<'_, S>)> {
        (0..self.size()).map(NodeId::new).map(|id| (id, self.node(id)))
    }
}
