//! How large each dot is drawn.

use throng::Dataset;
use throng_formats::UserField;

use super::View;
use super::links::Links;
use super::numbering::HistoryUser;
use crate::messages::Sizes;

/// Against the final network's highest, so that users are seen to grow along the timeline.
pub(super) fn by_degree(data: &Dataset, view: &View, links: &Links) -> Sizes {
    let graph = &data.network.graph;
    let at_end = |&user: &HistoryUser| Some(graph.degree(view.final_user(user)?.0) as f32);
    let at_end: Vec<f32> = view.drawn.iter().filter_map(at_end).collect();
    let highest = links.degrees.iter().chain(&at_end).copied().fold(1.0, f32::max);
    Sizes {
        shares: links.degrees.iter().map(|degree| degree / highest).collect(),
        usual: mean(&at_end) / highest,
    }
}

/// From 0, or from the lowest value if that is negative, up to the highest. A user who has no
/// value, or who left before the end, gets the smallest dot.
pub(super) fn by_column(view: &View, field: &UserField) -> Sizes {
    let value = |&user: &HistoryUser| field.number(view.final_user(user)?.0);
    let values = Vec::from_iter(view.drawn.iter().map(value));
    let lowest = values.iter().flatten().copied().fold(0.0, f64::min);
    let highest = values.iter().flatten().copied().fold(lowest, f64::max);
    // Halves cannot overflow, whatever numbers a file holds.
    let share = |value: f64| (value / 2.0 - lowest / 2.0) / (highest / 2.0 - lowest / 2.0);
    let share = |value: Option<f64>| value.filter(|_| highest > lowest).map_or(0.0, share) as f32;
    let shares = Vec::from_iter(values.into_iter().map(share));
    Sizes { usual: mean(&shares), shares }
}

fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len().max(1) as f32
}
