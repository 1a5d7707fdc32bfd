//! Learns the frequencies of a network's categorical attributes, and each community's profile.

use crate::communities::Communities;
use crate::fit::review::Review;
use crate::network::UserColumn;
use crate::people::{Attribute, AttributeValue, Column, PeopleSettings, Randomness};
use crate::words::{listed, quoted};
use crate::{Inputs, Pipeline, Problem, Recipe};

const MAX_LEARNT_VALUES: usize = 100;
const MAX_PROFILES: u32 = 100;
const SPREADS: [(f64, Randomness); 6] = [
    (0.0, Randomness::Low),
    (0.15, Randomness::Low),
    (0.3, Randomness::Low),
    (0.5, Randomness::Medium),
    (0.75, Randomness::High),
    (1.0, Randomness::High),
];

/// The people for `recipe`, and a note on the columns that this method cannot learn.
pub(super) fn learn(
    review: &Review,
    communities: &Communities,
    recipe: &Recipe,
    pipeline: &mut Pipeline,
) -> Result<(PeopleSettings, Option<String>), Problem> {
    let (mut people, mut columns, mut left_out) =
        (PeopleSettings::of(Vec::new()), Vec::new(), Vec::new());
    let least = review.choices.least_group();
    for (kept, _) in review.learnt() {
        match categorical(kept.column, review.rows, least) {
            Some((attribute, column)) => {
                people.attributes.push(Attribute { name: kept.name.clone(), ..attribute });
                columns.push(column);
            }
            None => left_out.push(quoted(&kept.name)),
        }
    }
    let note = (!left_out.is_empty()).then(|| {
        format!(
            "Left out, as this method learns only categories here: {}.",
            listed(left_out, "and")
        )
    });
    if columns.is_empty() {
        return Ok((people, note));
    }

    let real_share = add_profiles(&mut people, &columns, communities, least);
    let mut recipe = Recipe { people, ..recipe.clone() };
    let mut best = (f64::INFINITY, recipe.people.spread);
    for (diversity, randomness) in SPREADS {
        (recipe.people.spread.diversity, recipe.people.spread.randomness) = (diversity, randomness);
        let gap = (pipeline
            .run(&recipe, &Inputs::default(), &mut |_| {})?
            .report
            .profile_share
            .unwrap_or_default()
            - real_share)
            .abs();
        best = if gap < best.0 { (gap, recipe.people.spread) } else { best };
    }
    recipe.people.spread = best.1;
    Ok((recipe.people, note))
}

/// The column as an attribute with each user's value, unless it measures people.
fn categorical(column: &UserColumn, users: u32, least: u32) -> Option<(Attribute, Column)> {
    let holders = column.holders();
    let common: Vec<u32> =
        (0..column.values.count()).filter(|&value| holders[value as usize] >= least).collect();
    let covered: u32 = common.iter().map(|&value| holders[value as usize]).sum();

    let is_measurement = column
        .values
        .iter()
        .any(|value| value.parse::<f64>().is_ok_and(|number| number.fract() != 0.0));
    if is_measurement
        || !(2..=MAX_LEARNT_VALUES).contains(&common.len())
        || u64::from(covered) * 10 < u64::from(holders.iter().sum::<u32>()) * 8
    {
        return None;
    }

    // A pool that is too small would single people out, so it joins the commonest value.
    let commonest = (0..common.len()).max_by_key(|&at| holders[common[at] as usize])?;
    let pool = if users - covered < least { commonest } else { common.len() };
    let position = |user| {
        column.position(user).and_then(|value| common.binary_search(&value).ok()).unwrap_or(pool)
            as u16
    };
    let learnt = Column {
        values: (0..users).map(position).collect(),
        origins: Vec::new(),
        moved: Vec::new(),
    };
    let mut attribute = Attribute::new(&column.name);
    let names = common
        .iter()
        .map(|&value| column.values.get(value).into_owned())
        .chain(["(rare or blank)".into()]);
    for (mut name, count) in
        names.zip(learnt.counts(common.len() + 1, 0..users)).filter(|(_, count)| *count > 0)
    {
        while name.trim().is_empty() || attribute.position(&name).is_some() {
            name.push('_');
        }
        attribute.values.push(AttributeValue {
            name,
            frequency: f64::from(count) / f64::from(users),
            group: String::new(),
        });
    }
    Some((attribute, learnt))
}

/// Gives each of the largest communities its most common values, and returns how often its members
/// hold them.
fn add_profiles(
    people: &mut PeopleSettings,
    columns: &[Column],
    communities: &Communities,
    least: u32,
) -> f64 {
    let (mut held, mut asked) = (0.0, 0.0_f64);
    // The profile of a tiny community would describe its members.
    for community in
        (0..communities.count().min(MAX_PROFILES)).filter(|&c| communities.size(c) >= 2 * least)
    {
        let members = communities.members.of(community);
        let values = people.attributes.iter().zip(columns).map(|(attribute, column)| {
            let counts = column.counts(attribute.values.len(), members.iter().copied());
            let commonest =
                (0..counts.len()).rev().max_by_key(|&value| counts[value]).unwrap_or_default();
            (held, asked) = (held + f64::from(counts[commonest]), asked + members.len() as f64);
            (attribute.name.clone(), attribute.values[commonest].name.clone())
        });
        let name = people.add_profile(values.collect());
        people.assignment.insert(community.to_string(), Some(name));
    }
    held / asked.max(1.0)
}
