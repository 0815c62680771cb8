//! What can be read off a program without knowing its numbers. It is all hints for the search.
//!
//! The outline is taken from a flow, by stepping once through each node, so it is the same for a
//! command and for code: `var X; const 1; add; setvar X` shows as the assignment `X := X + 1`.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Num, Numbers, Op, Var};
use crate::kernel::symbolic::{
    Atom, Cell, Comparison, Escape, Expression, Flow, Next, Origin, Path, Relation, Side, Value,
};

/// A node is stepped through again for other constants on the stack, as AM's truth values are.
const MAX_VISITS: usize = 4;
const MAX_BACK_EDGES: usize = 1000;

/// The most nodes of an expression that is worth a conjecture.
const MAX_EXPRESSION: usize = 80;

/// Its expressions are all written as of side A.
#[derive(Default)]
pub(super) struct Outline {
    pub(super) nodes: FxHashMap<usize, Node>,
    /// Each node comes before those that it leads to, except round a loop.
    pub(super) order: Vec<usize>,
    /// The nodes of each loop, by its head.
    pub(super) loops: BTreeMap<usize, FxHashSet<usize>>,
    /// The comparisons, each with its node, in the order of the text.
    pub(super) tests: Vec<(usize, Atom)>,
    pub(super) divisors: Vec<Expression>,
    pub(super) assignments: Vec<(Var, Expression)>,
    /// How many nodes are points.
    pub(super) points: usize,
}

#[derive(Default)]
pub(super) struct Node {
    pub(super) successors: Vec<usize>,
    pub(super) predecessors: Vec<usize>,
    pub(super) depth: usize,
    pub(super) reads: BTreeSet<Var>,
    pub(super) writes: BTreeSet<Var>,
    /// The variables whose values here may decide a test, a division, or a result that matters.
    pub(super) live: BTreeSet<Var>,
    is_final: bool,
    /// The constants on the stack, at each visit.
    visits: Vec<Vec<Option<Num>>>,
}

/// Which variables flow into which, whatever the order of the statements.
#[derive(Default)]
struct Dependencies {
    sources: FxHashMap<Var, BTreeSet<Var>>,
    decisive: BTreeSet<Var>,
}

impl Outline {
    /// `results` matter at the end, and `watched` everywhere. `None` if the program is too large.
    pub(super) fn of(
        flow: &dyn Flow,
        (start, depth): (usize, usize),
        numbers: Numbers,
        [results, watched]: [&BTreeSet<Var>; 2],
        max_steps: usize,
    ) -> Option<Outline> {
        let (nodes, order, loops, tests, divisors, assignments) = Default::default();
        let points = flow.points();
        let mut outline = Outline { nodes, order, loops, tests, divisors, assignments, points };
        let dependencies = outline.explore(
            flow,
            start,
            &mut Path::start(depth, numbers).ok()?,
            numbers,
            max_steps,
        )?;
        outline.find_loops(start)?;
        outline.merge_loops();
        let relevant = dependencies.closure(results | watched);
        (outline.nodes.len() * relevant.len() <= 32 * max_steps).then(|| {
            outline.find_live(&relevant, results, watched);
            outline
        })
    }

    /// How many loops a node is in.
    pub(super) fn nesting(&self, node: usize) -> usize {
        self.loops.values().filter(|body| body.contains(&node)).count()
    }

    fn explore(
        &mut self,
        flow: &dyn Flow,
        start: usize,
        path: &mut Path,
        numbers: Numbers,
        mut steps: usize,
    ) -> Option<Dependencies> {
        let (mut dependencies, mut tests) = (Dependencies::default(), Vec::new());
        let mut pending = vec![(start, path.stack.clone(), start)];
        while let Some((at, stack, last_point)) = pending.pop() {
            steps = steps.checked_sub(1 + stack.len() / 8)?;
            let last_point = if at < self.points { at } else { last_point };
            let constant = |value: &Value| match path.origin(*value) {
                Origin::Constant(n) => Some(n.clone()),
                _ => None,
            };
            let (node, constants) =
                (self.nodes.entry(at).or_default(), stack.iter().map(constant).collect());
            if node.visits.len() == MAX_VISITS || node.visits.contains(&constants) {
                // What becomes of these values is not followed.
                stack.iter().for_each(|value| {
                    dependencies.decisive.extend(sources(path, *value, &mut steps))
                });
                continue;
            }
            let is_first_visit = node.visits.is_empty();
            node.visits.push(constants);
            node.depth = node.depth.max(stack.len());
            (path.stack, path.variables) = (stack, FxHashMap::default());
            let before = path.origins().len();
            let next = flow.step(at, path);

            for origin in &path.origins()[before..] {
                if let Origin::Start(Cell::Var(var)) = origin {
                    node.reads.insert(*var);
                }
            }
            let written: BTreeMap<_, _> =
                path.variables.iter().map(|(var, it)| (*var, *it)).collect();
            for (var, value) in written {
                if !matches!(path.origin(value), Origin::Start(cell) if *cell == Cell::Var(var)) {
                    node.writes.insert(var);
                    dependencies
                        .sources
                        .entry(var)
                        .or_default()
                        .extend(sources(path, value, &mut steps));
                    self.assignments.extend(expression(path, value, numbers).map(|it| (var, it)));
                }
            }
            for divisor in path.take_divisors() {
                dependencies.decisive.extend(sources(path, divisor, &mut steps));
                self.divisors.extend(expression(path, divisor, numbers));
            }
            node.is_final |= matches!(next, Err(Escape::Final));
            let successors = match next {
                Err(_) | Ok(Next::Done) => Vec::new(),
                Ok(Next::Goto(next)) => vec![next],
                Ok(Next::Both(first, second)) => vec![first, second],
                Ok(Next::Branch { test, left, right, if_true, if_false }) => {
                    dependencies.decisive.extend(
                        [left, right].into_iter().flat_map(|it| sources(path, it, &mut steps)),
                    );
                    let relation = match test {
                        Comparison::Equal => Relation::Equal,
                        Comparison::AtMost => Relation::AtMost,
                    };
                    let sides =
                        expression(path, left, numbers).zip(expression(path, right, numbers));
                    if let Some((left, right)) = sides.filter(|_| is_first_visit) {
                        tests.push((last_point, (at, Atom::new(left, relation, right))));
                    }
                    vec![if_true, if_false]
                }
            };
            for next in successors.into_iter().rev() {
                if !node.successors.contains(&next) {
                    node.successors.push(next);
                }
                pending.push((next, path.stack.clone(), last_point));
            }
        }
        tests.sort_by_key(|(last_point, _)| *last_point);
        self.tests = tests.into_iter().map(|(_, test)| test).collect();
        Some(dependencies)
    }

    /// A loop's head is where a search in depth comes back to a node that it is still inside.
    fn find_loops(&mut self, start: usize) -> Option<()> {
        let (mut inside, mut seen) = (FxHashSet::from_iter([start]), FxHashSet::from_iter([start]));
        let (mut trail, mut back_edges) = (vec![(start, 0)], Vec::new());
        while let Some((at, done)) = trail.pop() {
            let Some(&next) = self.nodes[&at].successors.get(done) else {
                inside.remove(&at);
                self.order.push(at);
                continue;
            };
            trail.push((at, done + 1));
            self.nodes.entry(next).or_default().predecessors.push(at);
            if inside.contains(&next) {
                back_edges.push((at, next));
            } else if seen.insert(next) {
                inside.insert(next);
                trail.push((next, 0));
            }
        }
        self.order.reverse();
        back_edges.retain(|(_, head)| *head < self.points);
        for (last, head) in Some(back_edges).filter(|all| all.len() <= MAX_BACK_EDGES)? {
            let body = self.loops.entry(head).or_insert_with(|| FxHashSet::from_iter([head]));
            let mut pending = vec![last];
            while let Some(at) = pending.pop() {
                if body.insert(at) {
                    pending.extend(&self.nodes[&at].predecessors);
                }
            }
        }
        Some(())
    }

    /// In `while true do while b do … end; … end`, nothing is done between the two heads, and code has
    /// one point for both. So they count as one loop, with the inner head.
    fn merge_loops(&mut self) {
        for outer in Vec::from_iter(self.loops.keys().copied()) {
            let onward = |at: &usize| match &self.nodes[at] {
                Node { successors, writes, .. } if successors.len() == 1 && writes.is_empty() => {
                    Some(successors[0])
                }
                _ => None,
            };
            let mut way =
                std::iter::successors(onward(&outer), onward).take(self.loops[&outer].len());
            if let Some(inner) =
                way.find(|at| self.loops.contains_key(at)).filter(|at| *at != outer)
                && let Some(body) = self.loops.remove(&outer)
            {
                self.loops.entry(inner).or_default().extend(body);
            }
        }
    }

    fn find_live(
        &mut self,
        relevant: &BTreeSet<Var>,
        results: &BTreeSet<Var>,
        watched: &BTreeSet<Var>,
    ) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for at in self.order.iter().rev() {
                let node = &self.nodes[at];
                let after = node.successors.iter().flat_map(|next| &self.nodes[next].live);
                let mut live: BTreeSet<Var> =
                    after.filter(|var| !node.writes.contains(var)).copied().collect();
                live.extend(node.reads.intersection(relevant).chain(watched));
                live.extend(results.iter().filter(|_| node.is_final));
                has_grown |= live.len() > node.live.len();
                self.nodes.entry(*at).or_default().live = live;
            }
        }
    }
}

impl Dependencies {
    /// The variables that flow into a test, a divisor, or one of `wanted`.
    fn closure(&self, wanted: BTreeSet<Var>) -> BTreeSet<Var> {
        let (mut relevant, mut pending) =
            (BTreeSet::new(), Vec::from_iter(&wanted | &self.decisive));
        while let Some(var) = pending.pop() {
            if relevant.insert(var) {
                pending.extend(self.sources.get(&var).into_iter().flatten());
            }
        }
        relevant
    }
}

/// The variables that a value was computed from.
fn sources(path: &Path, value: Value, steps: &mut usize) -> Vec<Var> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![value], FxHashSet::default());
    while let Some(value) = pending.pop() {
        match path.origin(value) {
            Origin::Start(Cell::Var(var)) => found.push(*var),
            Origin::Apply(_, left, right) if seen.insert(value) => pending.extend([left, right]),
            _ => {}
        }
    }
    *steps = steps.saturating_sub(seen.len() / 8);
    found
}

/// A value as an expression of variables, if it is a short one.
fn expression(path: &Path, value: Value, numbers: Numbers) -> Option<Expression> {
    fn within(path: &Path, value: Value, numbers: Numbers, room: &mut usize) -> Option<Expression> {
        *room = room.checked_sub(1)?;
        match path.origin(value) {
            Origin::Start(cell) => Some(Expression::Read((Side::A, *cell))),
            Origin::Unknown => None,
            Origin::Constant(n) => Some(Expression::Constant(n.clone())),
            Origin::Apply(op, left, right) => {
                let left = within(path, *left, numbers, room)?;
                Some(Expression::applied(numbers, *op, left, within(path, *right, numbers, room)?))
            }
        }
    }
    within(path, value, numbers, &mut { MAX_EXPRESSION })
}

impl Expression {
    /// What a program means by `left op right`.
    pub(crate) fn applied(
        numbers: Numbers,
        op: Op,
        left: Expression,
        right: Expression,
    ) -> Expression {
        match (numbers, op) {
            (Numbers::Nat, Op::Sub) => {
                Expression::AtLeastZero(Expression::op(op, left, right).into())
            }
            _ => Expression::op(op, left, right),
        }
    }
}
