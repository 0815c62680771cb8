//! The graph of the choices that runs have met.

/// Node 0 is the start, and each other node is a configuration just after a choice.
pub(super) struct Forks(Vec<Node>);

struct Node {
    /// The first way that was found to it: from which node, and by which choice.
    arrival: Option<(usize, usize)>,
    /// If the run from it comes to a fork, each choice there with the node that it leads to.
    onward: Vec<(usize, usize)>,
}

impl Forks {
    pub(super) fn new() -> Forks {
        Forks(vec![Node { arrival: None, onward: Vec::new() }])
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Records a choice. If `to` is the next number, that is a new node.
    pub(super) fn connect(&mut self, from: usize, choice: usize, to: usize) {
        if to == self.len() {
            self.0.push(Node { arrival: Some((from, choice)), onward: Vec::new() });
        }
        self.0[from].onward.push((choice, to));
    }

    /// The fewest choices that lead to a node.
    pub(super) fn choices_to(&self, node: usize) -> Vec<usize> {
        let arrivals =
            std::iter::successors(self.0[node].arrival, |(from, _)| self.0[*from].arrival);
        let mut choices: Vec<usize> = arrivals.map(|(_, choice)| choice).collect();
        choices.reverse();
        choices
    }

    /// A node on a cycle, and the choices that go round it. This is depth-first search.
    pub(super) fn cycle(&self) -> Option<(usize, Vec<usize>)> {
        let (mut is_seen, mut is_on_path) = (vec![false; self.len()], vec![false; self.len()]);
        // Each node of the path, with how many of its choices have been taken.
        let mut path = vec![(0, 0)];
        while let Some((node, taken)) = path.pop() {
            let next = self.0[node].onward.get(taken);
            (is_seen[node], is_on_path[node]) = (true, next.is_some());
            let Some(&(_, next)) = next else { continue };
            path.push((node, taken + 1));
            if is_on_path[next] {
                let round = path.iter().skip_while(|(node, _)| *node != next);
                let choices = round.map(|(node, taken)| self.0[*node].onward[taken - 1].0);
                return Some((next, choices.collect()));
            } else if !is_seen[next] {
                path.push((next, 0));
            }
        }
        None
    }
}
