//! How a network falls apart as users are removed (Albert, Jeong and Barabási, 2000).

use throng::Dataset;
use throng_core::Random;
use throng_core::graph::Graph;
use throng_core::sorting::sort_by;
use throng_core::words::{counted, quoted, shortened};
use throng_formats::share::exploration::Removal;

use super::columns::named_field;
use super::exploring::Explored;
use crate::ask;
use crate::messages::{Failure, Line, Lines};
use crate::worker::{Context, Handler, JobResult, ProgressListener};

/// Removal at random is the mean of this many orders, or of fewer in a large network.
const RANDOM_ORDERS: u32 = 10;
const RANDOM_BUDGET: u32 = 2_000_000;
const CURVE_STEPS: usize = 50;

fn shuffled(data: &Dataset, explored: &Explored, number: u32) -> Vec<u32> {
    let mut users = Random::numbered(data.recipe.seed, "removal", number).order(data.report.users);
    users.retain(|&user| explored.is_shown[user as usize]);
    users
}

/// The column's title, and the users from its highest down. They are ranked once, in the whole
/// network, and ties are broken by chance.
fn ranked(
    data: &Dataset,
    explored: &Explored,
    by: &str,
    progress: ProgressListener,
) -> Option<(String, Vec<u32>)> {
    let (field, mut users) = (named_field(data, by, progress)?, shuffled(data, explored, 0));
    users.iter().find_map(|&user| field.number(user))?;
    let value = |&user: &u32| field.number(user).unwrap_or(f64::NEG_INFINITY);
    sort_by(&mut users, |a, b| value(b).total_cmp(&value(a)));
    Some((field.title.into(), users))
}

/// For each number of users that are removed from the front of `order`, the size of the largest
/// piece that remains. It puts them back from the last, with a union–find structure.
fn largest_pieces(graph: &Graph, order: &[u32]) -> Vec<u32> {
    let (mut parents, mut sizes) =
        (Vec::from_iter(0..graph.users()), vec![0; graph.users() as usize]);
    let mut largest = vec![0; order.len() + 1];
    for (removed, &user) in order.iter().enumerate().rev() {
        let mut root = user as usize;
        sizes[root] = 1;
        for &friend in graph.neighbours(user) {
            let mut other = friend as usize;
            while parents[other] as usize != other {
                parents[other] = parents[parents[other] as usize];
                other = parents[other] as usize;
            }
            if other != root && sizes[other] > 0 {
                let (small, large) =
                    if sizes[other] < sizes[root] { (other, root) } else { (root, other) };
                (parents[small], root) = (large as u32, large);
                sizes[large] += sizes[small];
            }
        }
        largest[removed] = largest[removed + 1].max(sizes[root]);
    }
    largest
}

fn at_random(data: &Dataset, explored: &Explored) -> Vec<f64> {
    let graph = &explored.graph;
    let orders = (RANDOM_BUDGET / (graph.users() + graph.links()).max(1)).clamp(1, RANDOM_ORDERS);
    let mut sums = vec![0; explored.users() as usize + 1];
    for number in 0..orders {
        let largest = largest_pieces(graph, &shuffled(data, explored, number));
        sums.iter_mut().zip(largest).for_each(|(sum, size)| *sum += size);
    }
    sums.into_iter().map(|sum| f64::from(sum) / f64::from(orders)).collect()
}

/// Hides the users that a removal takes, and says whom.
pub(super) fn apply(
    data: &Dataset,
    explored: &mut Explored,
    Removal { share, by }: &Removal,
    progress: ProgressListener,
) -> String {
    let count = (share.min(1.0) * f64::from(explored.users())).round() as usize;
    let users = counted(count as u64, "user");
    let (sentence, order) = if by == Removal::RANDOM {
        (format!("Removed: {users} at random."), shuffled(data, explored, 0))
    } else if let Some((title, order)) = ranked(data, explored, by, progress) {
        explored.largest_at_random = Some(at_random(data, explored)[count].round() as u32);
        (format!("Removed: the {users} highest in {}.", quoted(&title)), order)
    } else {
        return format!(
            "The users have no numbers in a column {}, so none is removed.",
            quoted(by)
        );
    };
    order[..count].iter().for_each(|&user| explored.is_shown[user as usize] = false);
    sentence
}

impl Handler for ask::RemovalCurve {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, progress, .. } = context.run()?;
        let Some(Removal { by, .. }) = &self.exploration.remove else { return Ok(None) };
        let explored = Explored::after_hiding(data, &self.exploration, progress);
        let line = |name: String, sizes: Vec<f64>| {
            let at = |step: usize| (step * (sizes.len() - 1) + CURVE_STEPS / 2) / CURVE_STEPS;
            Line::new(name, (0..=CURVE_STEPS).map(|step| sizes[at(step)]).collect())
        };
        let ranked = ranked(data, &explored, by, progress).filter(|_| by != Removal::RANDOM);
        let targeted = ranked.map(|(title, order)| {
            let sizes = largest_pieces(&explored.graph, &order).into_iter().map(f64::from);
            line(format!("By {}", shortened(&title, 24)), sizes.collect())
        });
        let random = line("At random".into(), at_random(data, &explored));
        Ok(Some(Lines {
            x_name: "Users removed (%)".into(),
            xs: (0..=CURVE_STEPS).map(|step| (100 * step / CURVE_STEPS) as f64).collect(),
            lines: targeted.into_iter().chain([random]).collect(),
            ..Lines::default()
        }))
    }
}
