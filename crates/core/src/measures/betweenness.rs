//! Betweenness, by the algorithm of Brandes (2001). Direction and weights are ignored.

use super::sampling::{Estimate, Sources, Sums};
use crate::batches;
use crate::graph::Graph;

/// How many users and slots all searches together may visit before a sample is taken instead.
pub(super) const BUDGET: u64 = 3_000_000_000;

/// For each user, how many shortest paths between other users pass through them. Each pair counts
/// once, and is shared equally among its shortest paths. Takes O(sources × links) time.
pub(super) fn of_users(
    graph: &Graph,
    most: Option<u32>,
    progress: &mut dyn FnMut(f64),
) -> (Vec<f64>, Option<Estimate>) {
    let sources = Sources::of(graph, most, BUDGET);
    let sums = sources.sum(1, progress, |group| sum_over::<false>(graph, group));
    sources.scaled(sums, 0.5)
}

/// The same for each link, by slot.
pub(super) fn of_links(
    graph: &Graph,
    most: Option<u32>,
    progress: &mut dyn FnMut(f64),
) -> (Vec<f64>, Option<Estimate>) {
    let sources = Sources::of(graph, most, BUDGET);
    let mut sums = sources.sum(1, progress, |group| sum_over::<true>(graph, group));
    // A search adds to either of a link's two slots.
    for (there, back) in graph.slot_pairs() {
        let both = sums.values[there] + sums.values[back];
        (sums.values[there], sums.values[back]) = (both, both);
    }
    sums.squares *= 2.0;
    sources.scaled(sums, 0.5)
}

fn sum_over<const OF_LINKS: bool>(graph: &Graph, sources: &[u32]) -> Sums {
    let count = if OF_LINKS { graph.rows().items().len() } else { graph.users() as usize };
    let (mut sums, mut search) = (Sums::zeros(count), None);
    for &source in sources {
        batches::checkpoint();
        let search = search.get_or_insert_with(|| Search::new(graph));
        search.count_paths(source);
        search.accumulate::<OF_LINKS>(&mut sums);
    }
    sums
}

/// A user's state in a search. The values let a loop count either kind without a branch.
const DONE: u8 = 0;
const UNSEEN: u8 = 1;
const FRONTIER: u8 = 2;

/// A link that shortest paths take, from a user to one who is a step further from the source.
#[derive(Clone, Copy, Default)]
struct Step {
    parent: u32,
    child: u32,
    slot: u32,
}

/// The buffers of a breadth-first search, which one source after another uses.
struct Search<'a> {
    graph: &'a Graph,
    states: Vec<u8>,
    /// How many shortest paths lead from the source to each user.
    paths: Vec<f64>,
    /// A user's dependency, divided by their number of paths.
    onward: Vec<f64>,
    /// The users who were reached, nearest first. The first `reached` are valid.
    order: Vec<u32>,
    reached: usize,
    /// The first `taken` are valid.
    steps: Vec<Step>,
    taken: usize,
}

impl<'a> Search<'a> {
    fn new(graph: &'a Graph) -> Self {
        let users = graph.users() as usize;
        Self {
            graph,
            states: vec![UNSEEN; users],
            paths: vec![0.0; users],
            onward: vec![0.0; users],
            order: vec![0; users + 1],
            reached: 0,
            steps: vec![Step::default(); graph.links() as usize + 1],
            taken: 0,
        }
    }

    #[inline(never)]
    fn count_paths(&mut self, source: u32) {
        let graph = self.graph;
        (self.order[0], self.paths[source as usize]) = (source, 1.0);
        (self.reached, self.taken) = (1, 0);
        let (mut frontier, mut unseen_slots) = (0..1, graph.rows().items().len());
        while !frontier.is_empty() {
            let (first_step, mut slots) = (self.taken, 0);
            for &user in &self.order[frontier.clone()] {
                self.states[user as usize] = FRONTIER;
                slots += graph.slots(user).len();
            }
            unseen_slots -= slots;
            // The steps can be found from either end, so the cheaper end is taken (Beamer, Asanović
            // and Patterson, 2012).
            if unseen_slots + self.states.len() < slots {
                self.find_steps_inwards();
            } else if unseen_slots > 0 {
                self.find_steps_outwards(frontier.clone());
            }
            self.order[frontier.clone()].iter().for_each(|&user| self.states[user as usize] = DONE);
            self.take_steps(first_step);
            frontier = frontier.end..self.reached;
        }
    }

    // These two write every slot, and count only those that are steps. A branch there would often
    // be mispredicted.
    fn find_steps_outwards(&mut self, frontier: std::ops::Range<usize>) {
        let (states, steps, mut taken) = (&self.states[..], &mut self.steps[..], self.taken);
        for &parent in &self.order[frontier] {
            let row = self.graph.neighbours(parent).iter();
            for (&child, slot) in row.zip(self.graph.slots(parent).start as u32..) {
                steps[taken] = Step { parent, child, slot };
                taken += usize::from(states[child as usize] & UNSEEN);
            }
        }
        self.taken = taken;
    }

    fn find_steps_inwards(&mut self) {
        let (states, steps, mut taken) = (&self.states[..], &mut self.steps[..], self.taken);
        // The unused end of `order` has room for a list of the unseen.
        let (unseen, mut count) = (&mut self.order[self.reached..], 0);
        for (&state, user) in states.iter().zip(0..) {
            unseen[count] = user;
            count += usize::from(state & UNSEEN);
        }
        for &child in &unseen[..count] {
            let row = self.graph.neighbours(child).iter();
            for (&parent, slot) in row.zip(self.graph.slots(child).start as u32..) {
                steps[taken] = Step { parent, child, slot };
                taken += usize::from(states[parent as usize] / FRONTIER);
            }
        }
        self.taken = taken;
    }

    fn take_steps(&mut self, first: usize) {
        let (paths, order, mut reached) = (&mut self.paths[..], &mut self.order[..], self.reached);
        for &Step { parent, child, .. } in &self.steps[first..self.taken] {
            order[reached] = child;
            reached += usize::from(paths[child as usize].to_bits() == 0);
            paths[child as usize] += paths[parent as usize];
        }
        self.reached = reached;
    }

    /// Walks the steps backwards, and leaves the buffers ready for the next source.
    #[inline(never)]
    fn accumulate<const OF_LINKS: bool>(&mut self, sums: &mut Sums) {
        let (paths, onward, mut squares) = (&mut self.paths[..], &mut self.onward[..], 0.0);
        for &Step { parent, child, slot } in self.steps[..self.taken].iter().rev() {
            let share = 1.0 / paths[child as usize] + onward[child as usize];
            onward[parent as usize] += share;
            if OF_LINKS {
                let passing = paths[parent as usize] * share;
                sums.values[slot as usize] += passing;
                squares += passing * passing;
            }
        }
        onward[self.order[0] as usize] = 0.0;
        for user in self.order[..self.reached].iter().map(|&user| user as usize) {
            let passing = std::mem::take(&mut paths[user]) * std::mem::take(&mut onward[user]);
            self.states[user] = UNSEEN;
            if !OF_LINKS {
                sums.values[user] += passing;
                squares += passing * passing;
            }
        }
        sums.squares += squares;
    }
}
