//! A derivation cut into trees that each fit a page.

use std::collections::VecDeque;

use super::typeset::wrapped;
use crate::base::{Names, Numbers};
use crate::kernel::{AnyDerivation, NodeId};
use crate::rules::RuleBook;

/// The most steps that are drawn unless the user asks for more: some hundreds of pages.
pub(crate) const MAX_NODES: usize = 20_000;

/// Sizes are in characters across, and in lines down.
const MAX_WIDTH: usize = 172;
const MAX_HEIGHT: usize = 26;
pub(super) const STATEMENT_WIDTH: usize = 110;
/// A longer statement is given a name, and is set as a paragraph that can cross pages.
const MAX_STATEMENT_LINES: usize = 10;
const GAP: usize = 4;
const REFERENCE: Size = Size { width: 6, height: 1 };

pub(crate) struct Figure {
    pub(super) language: &'static str,
    pub(super) numbers: Numbers,
    pub(super) book: RuleBook,
    /// Each abbreviation, with its `$`, and what it stands for.
    pub(super) definitions: Vec<(String, String)>,
    /// The first has the conclusion.
    pub(super) parts: Vec<Tree>,
}

pub(super) struct Tree {
    pub(super) statement: String,
    pub(super) judgment: &'static str,
    pub(super) rule: &'static str,
    /// Its number, if something refers to it.
    pub(super) label: Option<usize>,
    pub(super) premises: Vec<Branch>,
}

pub(super) enum Branch {
    Tree(Tree),
    /// A derivation that is drawn elsewhere.
    Part(usize),
    /// A derivation that this one is itself a part of.
    BackEdge(usize),
}

#[derive(Clone, Copy, Default)]
struct Size {
    width: usize,
    height: usize,
}

/// What is decided about one node.
#[derive(Clone, Default)]
struct Placement {
    statement: String,
    size: Size,
    /// The node that it is drawn over, unless it is the root or a part.
    over: Option<NodeId>,
    is_referred_to: bool,
    /// The positions of its premises that are back edges.
    back_edges: Vec<usize>,
    label: Option<usize>,
}

impl Figure {
    /// Every premise must be a node of the derivation.
    pub(crate) fn of(derivation: &dyn AnyDerivation, numbers: Numbers) -> Figure {
        let (names, definitions) =
            Names::for_terms(derivation.nodes().map(|(_, node)| node.conclusion.term()));
        let defined = definitions.iter().map(|definition| {
            (format!("${}", definition.name), names.spelled_out(definition.term).to_string())
        });
        let mut definitions: Vec<_> = defined.collect();
        let (mut plans, mut long_ones) = (Vec::new(), 0);
        for (_, node) in derivation.nodes() {
            let mut statement = names.spelled_out(node.conclusion.term()).to_string();
            if wrapped(&statement, STATEMENT_WIDTH).len() > MAX_STATEMENT_LINES {
                long_ones += 1;
                let name = format!("$J{long_ones}");
                definitions.push((name.clone(), std::mem::replace(&mut statement, name)));
            }
            plans.push(Placement { statement, ..Placement::default() });
        }
        let mut layout =
            Layout { derivation, plans, parts: VecDeque::from([derivation.root()]), labels: 0 };
        layout.plan();
        let parts =
            std::iter::from_fn(|| layout.parts.pop_front().map(|part| layout.tree(part))).collect();
        let calculus = derivation.calculus();
        let book = RuleBook::read(calculus.rule_files).unwrap_or_default();
        Figure { language: calculus.name, numbers, book, definitions, parts }
    }
}

struct Layout<'a> {
    derivation: &'a dyn AnyDerivation,
    plans: Vec<Placement>,
    /// Those that have been referred to, and are still to be drawn.
    parts: VecDeque<NodeId>,
    labels: usize,
}

impl Layout<'_> {
    /// Goes depth first, and fits each node once its premises are fitted.
    fn plan(&mut self) {
        let size = self.derivation.size();
        let (mut is_seen, mut is_on_path) = (vec![false; size], vec![false; size]);
        let mut path = vec![(self.derivation.root(), 0)];
        while let Some((id, done)) = path.pop() {
            let premise = self.derivation.node(id).premises.get(done);
            (is_seen[id.index()], is_on_path[id.index()]) = (true, premise.is_some());
            let Some(&premise) = premise else {
                self.fit(id);
                continue;
            };
            path.push((id, done + 1));
            if is_seen[premise.index()] {
                self.plans[premise.index()].is_referred_to = true;
                let back_edge = is_on_path[premise.index()].then_some(done);
                self.plans[id.index()].back_edges.extend(back_edge);
            } else {
                self.plans[premise.index()].over = Some(id);
                path.push((premise, 0));
            }
        }
    }

    fn is_drawn_over(&self, id: NodeId, position: usize) -> bool {
        let premises = self.derivation.node(id).premises;
        self.plans[premises[position].index()].over == Some(id)
            && !premises[..position].contains(&premises[position])
    }

    /// Makes parts of its premises, the largest first, until it fits.
    fn fit(&mut self, id: NodeId) {
        let node = self.derivation.node(id);
        let lines = wrapped(&self.plans[id.index()].statement, STATEMENT_WIDTH);
        let widest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        let own = Size { width: widest + REFERENCE.width, height: lines.len() };
        loop {
            let size_of = |position: usize| match self.is_drawn_over(id, position) {
                true => self.plans[node.premises[position].index()].size,
                false => REFERENCE,
            };
            let row: Vec<_> = (0..node.premises.len()).map(size_of).collect();
            let row_width = row.iter().map(|size| size.width + GAP).sum::<usize>();
            let width = own.width.max(row_width.saturating_sub(GAP)) + node.rule.len();
            let height = own.height + row.iter().map(|size| size.height).max().unwrap_or(0);
            let is_too_high = height > MAX_HEIGHT;
            let extent = |at: &usize| if is_too_high { row[*at].height } else { row[*at].width };
            let largest =
                (0..row.len()).filter(|at| self.is_drawn_over(id, *at)).max_by_key(extent);
            let Some(position) = largest.filter(|_| is_too_high || width > MAX_WIDTH) else {
                return self.plans[id.index()].size = Size { width, height };
            };
            let part = &mut self.plans[node.premises[position].index()];
            (part.over, part.is_referred_to) = (None, true);
        }
    }

    /// Numbers are given in the order in which a reader meets them.
    fn label(&mut self, id: NodeId) -> usize {
        let plan = &mut self.plans[id.index()];
        *plan.label.get_or_insert_with(|| {
            self.parts.extend((plan.over.is_none() && id != self.derivation.root()).then_some(id));
            self.labels += 1;
            self.labels
        })
    }

    /// This recurses no deeper than a page is high.
    fn tree(&mut self, id: NodeId) -> Tree {
        let node = self.derivation.node(id);
        let label = self.plans[id.index()].is_referred_to.then(|| self.label(id));
        let branch = |(position, premise): (usize, &NodeId)| match self.is_drawn_over(id, position)
        {
            true => Branch::Tree(self.tree(*premise)),
            false if self.plans[id.index()].back_edges.contains(&position) => {
                Branch::BackEdge(self.label(*premise))
            }
            false => Branch::Part(self.label(*premise)),
        };
        let premises = node.premises.iter().enumerate().map(branch).collect();
        let statement = std::mem::take(&mut self.plans[id.index()].statement);
        let judgment = node.conclusion.statement().judgment();
        Tree { statement, judgment, rule: node.rule, label, premises }
    }
}
