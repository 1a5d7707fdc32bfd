//! The energy that swaps minimise: a weighted sum of squared errors, each in a sum over links or
//! triangles.

use super::Steered;
use super::plan::Plan;
use super::swap_graph::Swap;
use crate::graph::Graph;
use crate::measures::triangles;

/// The indices of the terms for the whole network. Three terms for each degree class follow, and
/// then one for each community.
const TRANSITIVITY: usize = 0;
const CLUSTERING: usize = 1;
const ASSORTATIVITY: usize = 2;
/// The share of links inside the communities that Louvain last found.
const FOUND: usize = 3;
const OUTSIDE: usize = 4;
const FIRST_CLASS: usize = 5;

/// The terms' weights. They were tuned on nine networks in the trial that the method comes from.
const WHOLE_WEIGHT: f64 = 8.0;
const ASSORTATIVITY_WEIGHT: f64 = 2.0;
const CLASS_WEIGHTS: [f64; 3] = [1.0, 0.1, 1.0];
const COMMUNITY_WEIGHT: f64 = 2.0;

/// The error `(sum - offset) * scale - aim`.
#[derive(Clone, Copy, Default)]
struct Term {
    sum: f64,
    offset: f64,
    scale: f64,
    aim: f64,
    weight: f64,
    /// What the proposed swap would add to the sum.
    change: f64,
}

impl Term {
    fn new(total: f64, aim: Option<f64>, weight: f64) -> Self {
        match aim.filter(|_| total > 0.0) {
            Some(aim) => Self { scale: 1.0 / total, aim, weight, ..Self::default() },
            None => Self::default(),
        }
    }

    #[inline]
    fn value(&self) -> f64 {
        (self.sum - self.offset) * self.scale
    }

    #[inline]
    fn rise(&self) -> f64 {
        let step = self.change * self.scale;
        self.weight * step * (2.0 * (self.value() - self.aim) + step)
    }
}

#[derive(Clone, Copy)]
struct User {
    degree: f32,
    log_degree: f32,
    /// What one triangle adds to their clustering.
    clustering_per_triangle: f32,
    /// The index of their class's first term, and that of their community's term.
    class: u32,
    community: u32,
    found: u32,
}

pub(super) struct Energy {
    users: Vec<User>,
    terms: Vec<Term>,
    first_community: usize,
    /// The communities' terms that the proposed swap may change.
    touched: [u32; 4],
}

impl Energy {
    /// The users of small components have terms of no weight.
    pub fn new(graph: &Graph, plan: &Plan) -> Self {
        let classes = plan.classes.len();
        let first_community = FIRST_CLASS + 3 * (classes + 1);
        let user = |(degree, at): (u32, usize)| User {
            degree: degree as f32,
            log_degree: libm::log2f(degree.max(1) as f32),
            clustering_per_triangle: 2.0 / (degree as f32 * (degree as f32 - 1.0)).max(2.0),
            class: (FIRST_CLASS + 3 * plan.users.get(at).map_or(classes, |user| user.class.into()))
                as u32,
            community: first_community as u32 + plan.homes[at].min(plan.communities.len() as u32),
            found: 0,
        };
        let users = Vec::from_iter(graph.degrees().zip(0..).map(user));
        let terms = vec![Term::default(); first_community + plan.communities.len() + 1];
        let mut energy = Self { users, terms, first_community, touched: [0; 4] };
        energy.set_terms(graph, plan);
        energy.count(graph);
        energy
    }

    fn set_terms(&mut self, graph: &Graph, plan: &Plan) {
        let power = |power: i32| {
            graph.degrees().map(|degree| libm::pow(degree.into(), power.into())).sum::<f64>()
        };
        let ([ends, squares, cubes], targets) = ([1, 2, 3].map(power), plan.targets);
        let mut totals = vec![[0.0; 2]; self.terms.len()];
        for user in &self.users[..plan.users.len()] {
            for term in [user.class as usize, user.community as usize, OUTSIDE] {
                totals[term] = [totals[term][0] + 1.0, totals[term][1] + f64::from(user.degree)];
            }
        }
        let ([large_users, large_ends], terms) = (totals[OUTSIDE], &mut self.terms);
        terms[TRANSITIVITY] = Term::new((squares - ends) / 2.0, targets.transitivity, WHOLE_WEIGHT);
        terms[CLUSTERING] = Term::new(graph.users().into(), targets.clustering, WHOLE_WEIGHT);
        let offset = squares * squares / ends.max(1.0);
        let variance = if cubes - offset > 1e-9 * cubes { cubes - offset } else { 0.0 };
        terms[ASSORTATIVITY] = Term {
            offset,
            ..Term::new(variance, targets.degree_assortativity, ASSORTATIVITY_WEIGHT)
        };
        terms[FOUND] = Term::new(ends, targets.modularity, WHOLE_WEIGHT);

        for (class, at) in plan.classes.iter().zip((FIRST_CLASS..).step_by(3)) {
            let [users, ends] = totals[at];
            let share = (users / large_users).midpoint(ends / large_ends);
            let aims = [(users, class.clustering), (ends, class.friends), (ends, class.outside)];
            for (which, (total, aim)) in aims.into_iter().enumerate() {
                terms[at + which] = Term::new(total, Some(aim), share * CLASS_WEIGHTS[which]);
            }
        }
        let mut outside = 0.0;
        for (community, at) in plan.communities.iter().zip(self.first_community..) {
            let ends = totals[at][1];
            let share = (ends / large_ends).midpoint(1.0 / plan.communities.len() as f64);
            terms[at] = Term::new(ends, Some(community.outside), share * COMMUNITY_WEIGHT);
            outside += community.outside * ends / large_ends;
        }
        terms[OUTSIDE] = Term::new(large_ends, Some(outside), WHOLE_WEIGHT);
    }

    /// Recomputes every sum from a graph with the same degrees.
    pub fn count(&mut self, graph: &Graph) {
        for (user, closed) in (0..).zip(triangles(graph)) {
            self.add_triangles(user, closed.into());
        }
        graph.pairs().for_each(|(a, b)| self.add_link(a, b, 1.0));
        self.terms.iter_mut().for_each(|term| term.sum = std::mem::take(&mut term.change));
    }

    /// Uses the communities that Louvain found in `graph` for the modularity term.
    pub fn follow(&mut self, graph: &Graph, found: &[u32]) {
        let mut volumes = vec![0.0; found.len()];
        for (user, &home) in self.users.iter_mut().zip(found) {
            user.found = home;
            volumes[home as usize] += f64::from(user.degree);
        }
        let term = &mut self.terms[FOUND];
        let inside = graph.pairs().filter(|&(a, b)| found[a as usize] == found[b as usize]);
        term.sum = 2.0 * inside.count() as f64;
        term.offset = volumes.iter().map(|volume| volume * volume * term.scale).sum();
    }

    /// The measures that have a target, except for the path length.
    pub fn measures(&self) -> Steered {
        let [transitivity, clustering, degree_assortativity, modularity] =
            [TRANSITIVITY, CLUSTERING, ASSORTATIVITY, FOUND]
                .map(|at| Some(&self.terms[at]).filter(|term| term.weight > 0.0).map(Term::value));
        Steered { transitivity, clustering, degree_assortativity, modularity, path_length: None }
    }

    /// Moves each aim beyond its target by a share of the remaining error, up to `most`. The other
    /// terms would otherwise hold it back, as a spring would.
    pub fn press(&mut self, targets: Steered, share: f64, most: f64) {
        let whole = [TRANSITIVITY, CLUSTERING, ASSORTATIVITY, FOUND];
        for (at, target) in whole.into_iter().zip(targets.all()) {
            if let (term, Some(target)) = (&mut self.terms[at], target) {
                let aim = term.aim + share * (target - term.value());
                term.aim = aim.clamp(target - most, target + most);
            }
        }
    }

    /// Reads these users into the processor's cache.
    #[inline]
    pub fn prefetch(&self, users: &[u32]) {
        std::hint::black_box(
            users.iter().fold(0, |seen, &at| seen ^ self.users[at as usize].class),
        );
    }

    /// Records that the proposed swap changes a user's number of triangles.
    #[inline]
    pub fn add_triangles(&mut self, user: u32, count: f64) {
        let user = &self.users[user as usize];
        let clustering = count * f64::from(user.clustering_per_triangle);
        self.terms[TRANSITIVITY].change += count;
        self.terms[CLUSTERING].change += clustering;
        self.terms[user.class as usize].change += clustering;
    }

    #[inline]
    fn add_link(&mut self, a: u32, b: u32, sign: f64) {
        let (a, b, terms) = (&self.users[a as usize], &self.users[b as usize], &mut self.terms);
        let outer = if a.community == b.community { 0.0 } else { sign };
        terms[ASSORTATIVITY].change += 2.0 * sign * f64::from(a.degree) * f64::from(b.degree);
        terms[FOUND].change += if a.found == b.found { 2.0 * sign } else { 0.0 };
        terms[OUTSIDE].change += 2.0 * outer;
        for (end, other) in [(a, b), (b, a)] {
            terms[end.class as usize + 1].change += sign * f64::from(other.log_degree);
            terms[end.class as usize + 2].change += outer;
            terms[end.community as usize].change += outer;
        }
    }

    /// How much the energy would rise by a swap whose triangles have been noted.
    #[inline]
    pub fn rise(&mut self, Swap { u, a, v, b }: Swap) -> f64 {
        for (x, y, sign) in [(u, a, -1.0), (v, b, -1.0), (u, v, 1.0), (a, b, 1.0)] {
            self.add_link(x, y, sign);
        }
        let touched = [u, a, v, b].map(|user| self.users[user as usize].community);
        self.touched = touched;
        let distinct = (0..4).filter(|&at| !touched[..at].contains(&touched[at]));
        let distinct = distinct.map(|at| &self.terms[touched[at] as usize]);
        self.terms[..self.first_community].iter().chain(distinct).map(Term::rise).sum()
    }

    /// Finishes the proposed swap, keeping its changes if it was made.
    #[inline]
    pub fn settle(&mut self, is_made: bool) {
        let kept = f64::from(u8::from(is_made));
        let settle = |term: &mut Term| term.sum += kept * std::mem::take(&mut term.change);
        self.terms[..self.first_community].iter_mut().for_each(settle);
        self.touched.iter().for_each(|&at| settle(&mut self.terms[at as usize]));
    }
}
