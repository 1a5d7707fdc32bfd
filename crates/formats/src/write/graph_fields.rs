//! What GraphML and GEXF say of skills, since they have no table for endorsements.

use throng_core::Dataset;
use throng_core::network::Link;

use super::user_fields::{Field, Values, add, user_fields};

/// [`user_fields`], and for each skill the number of endorsements that a user has.
pub(super) fn graph_fields(data: &Dataset) -> Vec<Field<'_>> {
    let mut fields = user_fields(data);
    for (endorsements, (skill, name)) in data
        .endorsements
        .iter()
        .flat_map(|all| all.report.skills.iter().enumerate().map(move |skill| (all, skill)))
    {
        let count = move |user| endorsements.endorsers(&data.network, user, skill).len() as u32;
        add(&mut fields, &format!("skill_{name}"), Values::Whole(Box::new(count)));
    }
    fields
}

/// For a link: the skills that each end endorses the other for, between bars, under the name of
/// the link's field.
pub(super) fn endorsed(data: &Dataset) -> impl Fn(&Link) -> Vec<(&'static str, String)> {
    let graph = &data.network.graph;
    // By the slot of the endorser in the row of the endorsed.
    let mut sets =
        vec![0_u64; data.endorsements.as_ref().map_or(0, |_| graph.rows().items().len())];
    for (source, target, skill) in data.endorsements.iter().flat_map(|all| all.each(&data.network))
    {
        graph.slot(target, source).into_iter().for_each(|slot| sets[slot] |= 1 << skill);
    }
    move |link| {
        let Some(endorsements) = &data.endorsements else { return Vec::new() };
        let names = |(field, source, target)| {
            let set = Some(sets[graph.slot(target, source)?]).filter(|&set| set != 0)?;
            let held = endorsements
                .report
                .skills
                .iter()
                .enumerate()
                .filter(|(skill, _)| set >> skill & 1 == 1);
            Some((field, held.map(|(_, name)| name.as_str()).collect::<Vec<_>>().join("|")))
        };
        [
            ("source_endorses", link.source, link.target),
            ("target_endorses", link.target, link.source),
        ]
        .into_iter()
        .filter_map(names)
        .collect()
    }
}
