//! Learns each column as a decision tree on the earlier ones, with its bounds and correlations. The
//! trees are close to those of synthpop (Nowok, Raab and Dibben, 2016; doi:10.18637/jss.v074.i11),
//! but they keep counts rather than rows.

mod bins;
pub(super) mod bounds;
mod correlations;
mod growing;
pub(super) mod links;
mod picks;
mod variable;

pub(super) use variable::Variable;

use super::review::Review;
use crate::graph::Graph;
use crate::people::learnt::DEGREE;
use crate::people::{Attribute, Correlation, PeopleSettings, Relations};
use crate::{Random, batches};
use correlations::Terms;
use growing::Feature;

/// Trees and correlations are found on a sample of this many rows at most, and on fewer if the
/// table is wide, since the work grows with the square of its columns.
const SAMPLE: [u64; 2] = [3_000, 100_000];
const PAIRS_OF_CELLS: u64 = 200_000_000;
/// A recipe has at most about this many correlations.
const MAX_CORRELATIONS: usize = 40_000;

/// The network that the people are in.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub graph: &'a Graph,
    /// Each user's community, as the recipe's network will number it.
    pub communities: &'a [u32],
}

/// The people, with their attributes in the order of the review's columns. The second result says
/// whether some pairs of columns had to go without their correlations.
pub(super) fn learn(
    review: &Review,
    network: Option<Surroundings>,
    progress: &mut dyn FnMut(f64),
) -> (PeopleSettings, bool) {
    let (rows, least) = (review.rows, review.choices.least_group());
    let mut variables = Vec::from_iter(review.learnt().map(|(_, variable)| variable.clone()));
    let count = variables.len();
    let size = (PAIRS_OF_CELLS / (count * count).max(1) as u64).clamp(SAMPLE[0], SAMPLE[1]);
    let mut sample = Random::new(1, "sample").order(rows);
    sample.truncate(size as usize);
    sample.sort_unstable();

    let apply_lookup = |place| {
        let (earlier, later) = variables.split_at_mut(place);
        bounds::apply_lookup(&mut later[0], earlier)
    };
    let lookups = Vec::from_iter((0..count).map(apply_lookup));

    let mut features = network.map(Feature::of_network).unwrap_or_default();
    let mut terms =
        Vec::from_iter(network.map(|it| (DEGREE.to_owned(), Terms::of_degree(it.graph, &sample))));
    let (mut attributes, mut is_cut) = (Vec::new(), false);
    for (place, (kept, _)) in review.learnt().enumerate() {
        progress(place as f64 / count as f64);
        let (earlier, own, follows) =
            (&variables[..place], &variables[place], lookups[place].clone());
        let leads = lookups.iter().flatten().any(|lookup| lookup.by == kept.name);
        let own_terms = Terms::of(own, &sample, count, least, [follows.is_some(), leads]);
        let mut attribute = own.finished();
        let mut relations = attribute.learnt.take().unwrap_or_default();
        relations.terms = own_terms.names();
        if follows.is_none() {
            let (tree, (with, is_whole)) = batches::both(
                || growing::tree(own, &features, &sample, least),
                || own_terms.with_each(&attribute.name, &terms, least, MAX_CORRELATIONS / count),
            );
            [relations.at_least, relations.at_most] =
                bounds::bounds(own, &Vec::from_iter(earlier), &sample, least);
            (relations.tree, relations.with, is_cut) = (tree, with, is_cut || !is_whole);
            if let Some(Surroundings { graph, .. }) = network {
                (attribute.homophily, relations.links) =
                    links::learn(graph, kept, own, earlier, least);
            }
        }
        features.extend(Feature::of(own));
        terms.push((attribute.name.clone(), own_terms));
        attributes.push(Attribute {
            learnt: Some(Relations { follows, ..*relations }.into()),
            ..attribute
        });
    }
    let mut people = PeopleSettings::of(attributes);
    bounds::add_implied(&mut people.attributes, &variables);
    drop_mirrored_terms(&mut people, &variables);
    (people, is_cut)
}

/// Of two values, the first says nothing that the second does not, unless it never occurs with
/// something.
fn drop_mirrored_terms(people: &mut PeopleSettings, variables: &[Variable]) {
    for (place, variable) in variables.iter().enumerate() {
        let name = &variable.attribute.name;
        let terms = people.terms_of(name);
        if variable.lines() != 2
            || terms.len() != 2
            || !variable.sets.is_empty()
            || variable.is_quantity()
        {
            continue;
        }
        let mut is_needed = [false; 2];
        for (at, attribute) in people.attributes.iter().enumerate().skip(place) {
            for (other, list) in attribute.learnt.iter().flat_map(|relations| &relations.with) {
                for (cell, _) in
                    list.iter().enumerate().filter(|(_, it)| **it == Correlation::Never)
                {
                    if at == place || other == name {
                        is_needed[if at == place { 2 * cell / list.len() } else { cell % 2 }] =
                            true;
                    }
                }
            }
        }
        if let Some(unneeded) = is_needed.iter().position(|is_needed| !is_needed) {
            let term = terms[unneeded].to_owned();
            people.remove_term(place, &term);
        }
    }
}
