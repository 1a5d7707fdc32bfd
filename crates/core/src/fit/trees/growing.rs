//! Grows a column's decision tree, always splitting the leaf where that gains most.

use super::{Surroundings, Variable};
use crate::Quantity;
use crate::fit::suppression::Suppressed;
use crate::people::learnt::{COMMUNITY, DEGREE};
use crate::people::{AttributeKind, BLANK_LEVEL, Leaf, Selection, Tree};
use crate::sorting::sort_by;

const MAX_LEAVES: usize = 40;
/// A split of categories must gain this much more for each of them, since it has more ways to fit
/// noise.
const COST_OF_A_CATEGORY: f64 = 0.35;
/// A split that leaves one value in a branch, and gains this much, is a rule such as "only those
/// with a job have a wage". It comes before other splits, or it would be lost in small leaves.
const GAIN_OF_A_RULE: f64 = 15.0;
/// Trees tell this many communities apart, and this many ranges of degrees.
const MAX_COMMUNITIES: u32 = 200;
const DEGREE_RANGES: usize = 60;
const POWER_ITERATIONS: usize = 12;

/// An earlier column that a tree can ask about.
pub(super) struct Feature {
    name: String,
    codes: Vec<u16>,
    /// How each code is named in a question. The code after the last is that of a blank.
    lines: Lines,
}

enum Lines {
    Ranges(Vec<[Quantity; 2]>),
    Ordered(Vec<String>),
    Unordered(Vec<String>),
}

impl Feature {
    /// `None` for picks, on which later columns depend through their correlations alone.
    pub fn of(variable: &Variable) -> Option<Self> {
        let (bins, labels) = (&variable.attribute.bins, variable.labels.clone());
        let lines = match variable.attribute.kind {
            _ if !variable.sets.is_empty() => return None,
            AttributeKind::Ordered => Lines::Ordered(labels),
            AttributeKind::Unordered => Lines::Unordered(labels),
            _ => Lines::Ranges(bins.iter().map(|bin| [bin.least, bin.greatest]).collect()),
        };
        Some(Self { name: variable.attribute.name.clone(), codes: variable.codes.clone(), lines })
    }

    pub fn of_network(Surroundings { graph, communities }: Surroundings) -> Vec<Self> {
        let mut degrees = Vec::from_iter(graph.degrees());
        degrees.sort_unstable();
        let mut ends = Vec::from_iter(
            (1..=DEGREE_RANGES).map(|at| degrees[(at * degrees.len()).div_ceil(DEGREE_RANGES) - 1]),
        );
        ends.dedup();
        let starts = [0].into_iter().chain(ends.iter().map(|end| end + 1));
        let ranges = starts
            .zip(&ends)
            .map(|(start, &end)| [start, end].map(|it| Quantity::Number(it.into())));
        let count = communities.iter().max().map_or(0, |last| last + 1).min(MAX_COMMUNITIES);
        vec![
            Self {
                name: COMMUNITY.into(),
                codes: communities.iter().map(|&community| community.min(count) as u16).collect(),
                lines: Lines::Unordered((0..count).map(|number| number.to_string()).collect()),
            },
            Self {
                name: DEGREE.into(),
                codes: graph
                    .degrees()
                    .map(|degree| ends.partition_point(|&end| end < degree) as u16)
                    .collect(),
                lines: Lines::Ranges(ranges.collect()),
            },
        ]
    }

    fn blank(&self) -> usize {
        match &self.lines {
            Lines::Ranges(ranges) => ranges.len(),
            Lines::Ordered(labels) | Lines::Unordered(labels) => labels.len(),
        }
    }

    /// The question that these codes answer with yes.
    fn question(&self, is_chosen: &[bool]) -> Selection {
        let chosen = || (0..is_chosen.len()).filter(|&code| is_chosen[code]);
        match (&self.lines, chosen().next(), chosen().next_back()) {
            (Lines::Ranges(ranges), Some(0), Some(last)) => {
                Selection::Range(None, Some(ranges[last][1]))
            }
            (Lines::Ranges(ranges), Some(first), _) if first < ranges.len() => {
                Selection::Range(Some(ranges[first][0]), None)
            }
            (Lines::Ranges(_), ..) => Selection::of(BLANK_LEVEL),
            (Lines::Ordered(labels) | Lines::Unordered(labels), ..) => Selection::Values(
                chosen()
                    .map(|code| labels.get(code).map_or(BLANK_LEVEL.into(), String::clone))
                    .collect(),
            ),
        }
    }
}

#[derive(Clone)]
struct Split {
    is_rule: bool,
    gain: f64,
    feature: usize,
    /// For each of the feature's codes, whether it goes to the first branch.
    is_chosen: Vec<bool>,
}

struct Node {
    rows: Vec<u32>,
    split: Option<Split>,
    /// The first of its two branches, once it is split.
    branches: Option<usize>,
}

struct Grower<'a> {
    features: &'a [Feature],
    /// Each row's class.
    classes: Vec<u16>,
    width: usize,
    least_leaf: u32,
    /// n · ln n, for each count that there can be.
    entropies: Vec<f64>,
    /// The logarithm of the number of cuts that are tried.
    cost_of_search: f64,
}

/// The tree is grown on the rows of `sample`, and its leaves count all rows. It is `None` if no
/// split is worth making.
pub(super) fn tree(
    own: &Variable,
    features: &[Feature],
    sample: &[u32],
    least: u32,
) -> Option<Tree> {
    if !own.sets.is_empty() || own.class_labels.len() < 2 {
        return None;
    }
    let grower = Grower {
        features,
        classes: own.codes.iter().map(|&code| own.class_of[usize::from(code)]).collect(),
        width: own.class_labels.len(),
        least_leaf: 2 * least,
        entropies: (0..=sample.len())
            .map(|count| count as f64 * libm::log(count.max(1) as f64))
            .collect(),
        cost_of_search: libm::log(features.iter().map(Feature::blank).sum::<usize>().max(1) as f64),
    };
    let nodes = grower.grow(sample.to_vec());
    nodes[0].branches?;
    let leaves = Vec::from_iter((0..nodes.len()).filter(|&node| nodes[node].branches.is_none()));
    let mut leaf_of = vec![0; nodes.len()];
    leaves.iter().enumerate().for_each(|(leaf, &node)| leaf_of[node] = leaf);
    let mut cells = vec![0; leaves.len() * grower.width];
    for (row, &class) in grower.classes.iter().enumerate() {
        let mut node = 0;
        while let Node { split: Some(split), branches: Some(first), .. } = &nodes[node] {
            node = first
                + usize::from(!split.is_chosen[usize::from(features[split.feature].codes[row])]);
        }
        cells[leaf_of[node] * grower.width + usize::from(class)] += 1;
    }
    let table = Suppressed::of(&cells, grower.width, least);
    let leaf = |node: usize| {
        let counts = own.class_labels.iter().zip(&table.listed[leaf_of[node] * grower.width..]);
        let counts = counts
            .filter(|(_, count)| **count > 0)
            .map(|(label, &count)| (label.clone(), count.into()));
        Leaf { counts: counts.collect(), other: table.rows[leaf_of[node]].into() }
    };
    Some(assembled(&nodes, 0, features, &leaf))
}

fn assembled(
    nodes: &[Node],
    node: usize,
    features: &[Feature],
    leaf: &dyn Fn(usize) -> Leaf,
) -> Tree {
    let Node { split: Some(split), branches: Some(first), .. } = &nodes[node] else {
        return Tree::Leaf(leaf(node));
    };
    let feature = &features[split.feature];
    Tree::Split {
        by: feature.name.clone(),
        when: feature.question(&split.is_chosen),
        branches: [*first, first + 1].map(|branch| assembled(nodes, branch, features, leaf)).into(),
    }
}

impl Grower<'_> {
    fn grow(&self, rows: Vec<u32>) -> Vec<Node> {
        let node = |rows: Vec<u32>| Node { split: self.best_split(&rows), rows, branches: None };
        let mut nodes = vec![node(rows)];
        for _ in 1..MAX_LEAVES {
            let open = nodes.iter().enumerate().filter(|(_, node)| node.branches.is_none());
            let open = open.filter_map(|(at, node)| Some((at, node.split.clone()?)));
            let Some((at, split)) = open.max_by(|a, b| a.1.gain.total_cmp(&b.1.gain)) else {
                break;
            };
            let codes = &self.features[split.feature].codes;
            let rows = std::mem::take(&mut nodes[at].rows).into_iter();
            let (chosen, others) =
                rows.partition(|&row| split.is_chosen[usize::from(codes[row as usize])]);
            nodes[at].branches = Some(nodes.len());
            nodes.extend([node(chosen), node(others)]);
        }
        nodes
    }

    fn likelihood(&self, counts: impl Iterator<Item = u32>) -> f64 {
        let (sum, total) = counts.fold((0.0, 0), |(sum, total), count| {
            (sum + self.entropies[count as usize], total + count)
        });
        sum - self.entropies[total as usize]
    }

    fn best_split(&self, rows: &[u32]) -> Option<Split> {
        let classes =
            Vec::from_iter(rows.iter().map(|&row| usize::from(self.classes[row as usize])));
        let mut totals = vec![0; self.width];
        classes.iter().for_each(|&class| totals[class] += 1);
        let parameters = totals.iter().filter(|&&count| count > 0).count().saturating_sub(1);
        if parameters == 0 || (rows.len() as u32) < 2 * self.least_leaf {
            return None;
        }
        let to_beat = self.likelihood(totals.iter().copied()) + self.cost_of_search;
        let mut best: Option<Split> = None;
        for (index, feature) in self.features.iter().enumerate() {
            let blank = feature.blank();
            let mut cells = vec![0; (blank + 1) * self.width];
            for (&row, &class) in rows.iter().zip(&classes) {
                cells[usize::from(feature.codes[row as usize]) * self.width + class] += 1;
            }
            let lines = Vec::from_iter(cells.chunks(self.width));
            let is_held = |code: &usize| lines[*code].iter().any(|&count| count > 0);
            // The first branch gets the start of one of these orders. Blanks stay in the second
            // unless they are asked for.
            let (mut orders, mut cost) = (vec![Vec::from_iter(0..blank)], 0.0);
            if let Lines::Unordered(_) = feature.lines {
                let held = (0..=blank)
                    .filter(is_held)
                    .filter(|&code| code < blank || feature.name != COMMUNITY);
                orders = vec![along_first_component(held.collect(), &lines, &totals)];
                cost = COST_OF_A_CATEGORY * orders[0].len().saturating_sub(2) as f64;
            } else if is_held(&blank) {
                orders.extend([(0..blank).rev().collect(), vec![blank]]);
            }
            for order in orders {
                let Some((likelihood, length)) = self.best_cut(&order, &lines, &totals) else {
                    continue;
                };
                let mut is_chosen = vec![false; blank + 1];
                order[..length].iter().for_each(|&code| is_chosen[code] = true);
                let is_pure = |branch: bool| {
                    let lines = || lines.iter().zip(&is_chosen).filter(|(_, it)| **it == branch);
                    let held = (0..self.width).filter(|&at| lines().any(|(line, _)| line[at] > 0));
                    held.take(2).count() == 1
                };
                let gain = likelihood - to_beat - cost;
                let is_rule = gain > GAIN_OF_A_RULE && (is_pure(true) || is_pure(false));
                let gain = gain - parameters as f64;
                let least = best.as_ref().map_or((false, 0.0), |best| (best.is_rule, best.gain));
                if (is_rule, gain) > least {
                    best = Some(Split { is_rule, gain, feature: index, is_chosen });
                }
            }
        }
        best
    }

    /// The highest likelihood of cutting an order of codes in two, and the length of the first
    /// part.
    fn best_cut(&self, order: &[usize], lines: &[&[u32]], totals: &[u32]) -> Option<(f64, usize)> {
        let (mut first, all, mut best) =
            (vec![0; self.width], totals.iter().sum::<u32>(), None::<(f64, usize)>);
        let mut size = 0;
        for (&code, length) in order.iter().zip(1..) {
            let added: u32 = lines[code].iter().sum();
            first.iter_mut().zip(lines[code]).for_each(|(sum, count)| *sum += count);
            size += added;
            if added > 0 && size.min(all - size) >= self.least_leaf {
                let second = totals.iter().zip(&first).map(|(total, first)| total - first);
                let likelihood = self.likelihood(first.iter().copied()) + self.likelihood(second);
                best = best.filter(|best| best.0 >= likelihood).or(Some((likelihood, length)));
            }
        }
        best
    }
}

/// Orders categories by the first principal component of their shares of the classes (Coppersmith,
/// Hong and Hosking, 1999). The most unusual end comes first.
fn along_first_component(mut codes: Vec<usize>, lines: &[&[u32]], totals: &[u32]) -> Vec<usize> {
    if codes.len() < 3 {
        return codes;
    }
    let all = f64::from(totals.iter().sum::<u32>());
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (mut sizes, mut deviations) = (vec![0.0; lines.len()], vec![Vec::new(); lines.len()]);
    for &code in &codes {
        sizes[code] = f64::from(lines[code].iter().sum::<u32>());
        let shares = lines[code].iter().zip(totals);
        deviations[code] = shares
            .map(|(&count, &total)| f64::from(count) / sizes[code] - f64::from(total) / all)
            .collect();
    }
    let spread = |code: usize| sizes[code] * dot(&deviations[code], &deviations[code]);
    let start = codes.iter().copied().max_by(|&a, &b| spread(a).total_cmp(&spread(b)));
    let mut axis = deviations[start.unwrap_or_default()].clone();
    for _ in 0..POWER_ITERATIONS {
        let (mut next, length) = (vec![0.0; axis.len()], dot(&axis, &axis).sqrt().max(1e-12));
        for &code in &codes {
            let weight = sizes[code] * dot(&deviations[code], &axis) / length;
            next.iter_mut()
                .zip(&deviations[code])
                .for_each(|(sum, deviation)| *sum += weight * deviation);
        }
        axis = next;
    }
    let scores = Vec::from_iter(deviations.iter().map(|deviation| dot(deviation, &axis)));
    sort_by(&mut codes, |&a, &b| scores[b].total_cmp(&scores[a]));
    codes
}
