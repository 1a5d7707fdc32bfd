//! What a look-alike's recipe gives away.

use crate::network::NetworkModel;
use crate::people::Attribute;
use crate::words::{counted, decimal, listed, quoted};
use crate::{ColumnKind, Recipe};

/// What anyone who receives a look-alike's recipe learns about the real network, in plain words. It
/// describes the recipe as it is now, and is empty for any other kind of recipe.
pub fn disclosures(recipe: &Recipe) -> Vec<String> {
    let NetworkModel::LookAlike(model) = &recipe.network else { return Vec::new() };
    let (degrees, communities) = (&model.degrees, &model.communities);
    let least =
        |numbers: &[f64]| numbers.iter().copied().reduce(f64::min).unwrap_or_default() as u32;
    let mut lines = Vec::new();
    if model.real.users.is_some() {
        lines.push("The numbers of users and links, and the network's overall measures.".into());
    }
    if let Some((&mean, &users)) =
        degrees.mean.iter().zip(&degrees.users).max_by(|a, b| a.0.total_cmp(b.0))
    {
        lines.push(match least(&degrees.users) > 1 {
            true => format!(
                "How many users have each number of friends. Rare numbers are averaged over {} \
                 users or more: the {} best connected have {} on average.",
                least(&degrees.users),
                users as u32,
                decimal(mean, 1)
            ),
            false => format!(
                "How many users have each number of friends, even where only one does. The \
                 highest is {}.",
                decimal(mean, 1)
            ),
        });
    }
    if !model.classes.degree.is_empty() {
        lines.push(format!(
            "For {} of users with similar numbers of friends: how close-knit and how popular their \
             friends are, and how many of those are in other communities.",
            counted(model.classes.degree.len() as u32, "band")
        ));
    }
    if !communities.count.is_empty() {
        lines.push(format!(
            "For {}: the size, the members' mean numbers of friends, the share of links that lead \
             outside, and the size of one clique. The smallest has {}.",
            counted(communities.count.iter().sum::<f64>() as u64, "community"),
            counted(least(&communities.users), "user")
        ));
    }
    if !model.components.count.is_empty() {
        lines.push(format!(
            "The sizes of the groups, with {} in all, that have no link to the rest.",
            counted(model.components.users.iter().sum::<f64>() as u64, "user")
        ));
    }
    if model.real.users.is_some() {
        lines.extend(of_people(recipe));
    }
    lines
}

fn of_people(recipe: &Recipe) -> Vec<String> {
    let (people, usual) = (&recipe.people, Recipe::default().people);
    let learnt = Vec::from_iter(
        people.attributes.iter().filter(|attribute| !usual.attributes.contains(attribute)),
    );
    let names = |has: fn(&Attribute) -> bool| {
        let names = Vec::from_iter(
            learnt
                .iter()
                .filter(|attribute| has(attribute))
                .map(|attribute| quoted(&attribute.name)),
        );
        (!names.is_empty()).then(|| listed(names, "and"))
    };
    let lines = [
        names(|attribute| !attribute.values.is_empty()).map(|names| {
            format!("The values of {names} that a whole group has, and how common each is.")
        }),
        names(|attribute| attribute.range().is_some())
            .map(|names| format!("The distribution of {names}, without any one user's number.")),
        names(|attribute| attribute.table.is_some())
            .map(|names| format!("Cross-tables for {names}, without their small counts.")),
        names(|attribute| attribute.learnt.is_some()).map(|names| {
            format!(
                "For {names}: the share of blanks, how common each value is in groups of users \
                 such as communities, the correlations and bounds, and which values are linked to \
                 which."
            )
        }),
        names(|attribute| {
            attribute.learnt.is_none() && attribute.column_kind() != ColumnKind::Text
        })
        .map(|_| {
            format!(
                "For each attribute: the share of blanks, how alike friends are, how it goes with \
                 popularity, and the typical value in {}.",
                counted(people.profiles.len() as u32, "community")
            )
        }),
    ];
    lines.into_iter().flatten().collect()
}
