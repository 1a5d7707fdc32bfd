//! The summary of a run, and questions about communities.

use throng_core::people::Attribute;
use throng_core::report::Report;
use throng_core::{Dataset, batches};

use super::columns::summaries;
use super::conflicts::conflicts;
use super::link_columns::LinkColumn;
use super::numbering::FinalUser;
use super::opening::texts;
use super::{View, contagion};
use crate::ask;
use crate::messages::{CommunityRow, Failure, Makeup, PAGE, Summary};
use crate::worker::{Context, Handler, JobResult};

const LISTED: u32 = 100;
const IN_HEAT_MAP: usize = 16;

impl Handler for ask::Run {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, warnings, view, loaded, .. } = context.run()?;
        let mut report = Report::clone(&data.report);
        report.conflicts.clear();
        let size = |community: &u32| data.communities.size(*community);
        let sources = data.communities.labels.iter().zip(&data.people.profiles.sources);
        Ok(Summary {
            report,
            warnings: warnings.into(),
            activity: data.activity.as_ref().map(|activity| activity.report.clone()),
            conflicts: conflicts(data, view),
            communities: rows(data, view, 0, LISTED),
            sizes: view
                .ranked
                .chunk_by(|a, b| size(a) == size(b))
                .map(|equal| (size(&equal[0]), equal.len() as u32))
                .collect(),
            assignment: sources
                .filter_map(|(label, &source)| {
                    Some((label.into(), data.recipe.people.profiles[source?].name.clone()))
                })
                .collect(),
            reading: loaded.reading().cloned(),
            community_notes: texts(loaded.community_notes().to_vec()),
            times: data
                .network
                .history
                .iter()
                .flat_map(|h| {
                    h.times
                        .labels
                        .iter()
                        .map(|label| format!("{} {label}", h.times.unit).trim().into())
                })
                .collect(),
            skills: data.endorsements.as_ref().map(|endorsements| endorsements.report.clone()),
            columns: summaries(data),
            contagion: contagion::summary(data, view),
            link_columns: LinkColumn::names(data),
        })
    }
}

fn row(data: &Dataset, view: &View, community: u32) -> CommunityRow {
    let source = data.people.profiles.sources[community as usize];
    CommunityRow {
        label: data.communities.labels.get(community).into(),
        name: view.community_name(data, view.rank_of[community as usize]),
        rank: view.rank_of[community as usize],
        size: data.communities.size(community),
        seeds: data.seeds.count_among(data.communities.members.of(community)),
        profile: source.map(|profile| data.recipe.people.profiles[profile].name.clone()),
    }
}

fn rows(data: &Dataset, view: &View, first: u32, count: u32) -> Vec<CommunityRow> {
    view.ranked
        .iter()
        .skip(first as usize)
        .take(count as usize)
        .map(|&community| row(data, view, community))
        .collect()
}

impl Handler for ask::Communities {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, .. } = context.run()?;
        Ok(rows(data, view, self.page * PAGE, PAGE))
    }
}

impl Handler for ask::Makeup {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, .. } = context.run()?;
        let Some(community) = data.communities.labels.find(&self.label) else { return Ok(None) };
        let members = data.communities.members.of(community);
        let attribute = |(position, attribute): (usize, &Attribute)| {
            let mut counts = data.people.column(position).counts(members);
            counts.truncate(attribute.values.len());
            (data.people.profiles.values[position][community as usize], counts)
        };
        Ok(Some(Makeup {
            community: row(data, view, community),
            attributes: data.people.attributes.iter().enumerate().map(attribute).collect(),
            file_columns: data
                .network
                .columns
                .iter()
                .map(|column| column.typed().counts(members))
                .collect(),
        }))
    }
}

impl Handler for ask::Mixing {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, .. } = context.run()?;
        let shown = view.ranked.len().min(IN_HEAT_MAP);
        // A byte for each user stays in the processor's cache. The last rank stands for the rest.
        let graph = &data.network.graph;
        let rank = |user| view.home(data, FinalUser(user)).min(IN_HEAT_MAP as u32) as u8;
        let ranks = Vec::from_iter((0..graph.users()).map(rank));
        let mut counts = [[0; IN_HEAT_MAP + 1]; IN_HEAT_MAP + 1];
        batches::for_each(0..graph.users(), |user| {
            let row = &mut counts[usize::from(ranks[user as usize])];
            for &other in graph.later_neighbours(user) {
                row[usize::from(ranks[other as usize])] += 1;
            }
        });
        let between = |a: usize, b: usize| counts[a][b] + if a == b { 0 } else { counts[b][a] };
        Ok((0..shown).map(|a| (0..shown).map(|b| between(a, b)).collect()).collect())
    }
}
