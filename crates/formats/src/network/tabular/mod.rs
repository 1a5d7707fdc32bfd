//! Reads networks from tables, which do not declare what their rows mean. Every possible way to
//! read a table is scored against its cells. A clear winner is used, and otherwise the user is
//! asked.

mod konect;
mod link_columns;
mod link_list;
mod link_remarks;
mod link_row;
mod lists;
mod matrix;
mod missing_ids;
mod pairs;
mod plan;
mod question;
mod weigh;

use throng_core::network::{Answer, Network, NetworkFile, Shape};

use super::Reading;
use crate::error::Result;
use crate::text::Text;

/// A plan wins if it scores this much more than any other that gives a different network.
const CLEAR_LEAD: f64 = 3.0;
/// At most this many plans are tried, since each one reads the whole file.
const MAX_TRIED: usize = 8;

pub(super) fn read(file: &Text, settings: &NetworkFile) -> Result<(Network, Reading)> {
    // In a short file nothing but its name may tell a relation from a user.
    let is_sif = settings.name.to_lowercase().trim_end_matches(".gz").ends_with(".sif");
    if is_sif
        && settings.shape == Shape::Auto
        && settings.source.is_empty()
        && settings.target.is_empty()
    {
        let mut as_sif = settings.clone();
        as_sif.shape = Shape::Sif;
        if as_sif.header == Answer::Auto {
            as_sif.header = Answer::No;
        }
        return read(file, &as_sif).or_else(|_| read_likeliest(file, settings));
    }
    read_likeliest(file, settings)
}

fn read_likeliest(file: &Text, settings: &NetworkFile) -> Result<(Network, Reading)> {
    let plans = weigh::plans(file, settings)?;
    let within =
        |lead: f64| plans.iter().take_while(|plan| plan.score > plans[0].score - lead).count();
    if within(CLEAR_LEAD) == 1 {
        return plans[0]
            .read(settings)
            .map_err(|error| question::with_alternative(error, &plans, settings));
    }
    let (rivals, runners_up) = plans[..within(2.0 * CLEAR_LEAD).min(MAX_TRIED)]
        .split_at(within(CLEAR_LEAD).min(MAX_TRIED));
    question::settle(rivals, runners_up, settings)
}

/// Whether a table's names or cells show that it holds links.
pub(super) fn shows_links(file: &Text) -> bool {
    weigh::plans(file, &NetworkFile::default()).is_ok_and(|plans| plans[0].shows_links)
}
