//! What the graph view draws.

use throng_core::Dataset;
use throng_core::sorting::sort_by;
use throng_core::words::{counted, thousands};

use super::columns::field;
use super::links::Links;
use super::looks::Looks;
use super::users::Names;
use super::view::{cast, past};
use super::{View, sizes};
use crate::ask;
use crate::messages::{Colouring, Emphasis, Failure, MOST_DRAWN_LINKS, NO_CATEGORY, Paint, Scene};
use crate::worker::{Context, Handler, JobResult};

const MOST_LAYOUT_LINKS: usize = 300_000;
const MOST_NAMED_USERS: usize = 2000;
const MOST_NAMED_COMMUNITIES: u32 = 16;

impl Handler for ask::Scene {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, .. } = context.run()?;
        let mut links = match &data.network.history {
            Some(history) => {
                Links::of(view, history.links.iter().map(|link| (link.source, link.target)))
            }
            None => Links::at_end(data, view),
        };
        let homes: Vec<u32> = view
            .drawn
            .iter()
            .map(|&member| view.last_home(data, member).unwrap_or(view.ranked.len() as u32))
            .collect();
        links.thin_among_hubs(MOST_LAYOUT_LINKS);
        Ok(Scene { communities: homes, links: links.ends() })
    }
}

impl Handler for ask::Paint {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Self { colouring, size_by, snapshot } = self;
        let JobResult { data, view, .. } = context.run()?;
        let coloured_by = colouring.column().and_then(|id| field(data, id));
        let looks = Looks::new(data, view, colouring, coloured_by.as_ref(), snapshot);
        let past = past(data, snapshot);
        let present: Vec<u32> = past.map_or_else(
            || view.in_cast.clone(),
            |(history, snapshot)| history.users_at(snapshot).collect(),
        );
        let mut legend: Vec<(String, u32)> =
            looks.names().into_iter().map(|name| (name, 0)).collect();
        let (mut categories, mut emphasis) = (
            vec![[NO_CATEGORY; 2]; view.drawn.len()],
            vec![Emphasis::Absent as u8; view.drawn.len()],
        );
        let (mut drawn, mut is_used) = (0, vec![false; legend.len()]);
        for &member in &present {
            let (own, is_ringed) = looks.of(member);
            for &category in
                looks.levels(member).unwrap_or(&own[..1]).iter().filter(|&&own| own != NO_CATEGORY)
            {
                legend.get_mut(category as usize).into_iter().for_each(|(_, size)| *size += 1);
                is_used.resize(is_used.len().max(category as usize + 1), false);
                is_used[category as usize] = true;
            }
            if let Some(place) = view.place(member) {
                (categories[place as usize], emphasis[place as usize]) =
                    (own, if is_ringed { Emphasis::Ringed } else { Emphasis::Plain } as u8);
                drawn += 1;
            }
        }

        let mut links = past.map_or_else(
            || Links::at_end(data, view),
            |(history, snapshot)| Links::of(view, history.links_at(snapshot)),
        );
        let sizes = match size_by.and_then(|id| field(data, id)) {
            Some(field) => sizes::by_column(view, &field),
            None => sizes::by_degree(data, view, &links),
        };
        let names = hubs(data, view, &links);
        if let (Colouring::Skill(skill), Some(endorsements), None) =
            (looks.colouring, &data.endorsements, past)
        {
            let arcs = (0..data.report.users).flat_map(|user| {
                endorsements
                    .endorsers(&data.network, user, skill)
                    .into_iter()
                    .map(move |source| (source, user))
            });
            links = Links::of(
                view,
                arcs.map(|(source, user)| {
                    (view.in_cast[source as usize], view.in_cast[user as usize])
                }),
            );
        }
        let is_spread = matches!(looks.colouring, Colouring::Spread(..));
        if is_spread {
            let ways = looks.reactions.iter().filter(|own| own.through != own.user);
            let member = |user: u32| view.in_cast[user as usize];
            links = Links::of(view, ways.map(|own| (member(own.through), member(own.user))));
        }
        links.thin_evenly(MOST_DRAWN_LINKS);
        let (all_links, weights, links) = (links.all, links.weights(), links.ends());
        let is_directed = data.network.outgoing.is_some()
            || is_spread
            || matches!(looks.colouring, Colouring::Skill(_)) && past.is_none();
        let mut caption =
            sample_note((drawn, present.len() as u32), (links.len() as u32 / 2, all_links));
        caption.extend((!weights.is_empty()).then_some("Thicker links weigh more. "));
        caption.extend(is_directed.then_some("Links narrow towards their target. "));
        if categories.iter().any(|[first, second]| first != second) {
            caption.push_str(match looks.colouring {
                Colouring::Community => "A dot of two colours is in several communities.",
                _ => "A dot shows two of a user's picks.",
            });
        }
        Ok(Paint {
            colouring: looks.colouring,
            categories: categories.into_flattened(),
            emphasis,
            sizes,
            names,
            community_names: (0..data.communities.count().min(MOST_NAMED_COMMUNITIES))
                .map(|rank| view.community_title(data, rank))
                .collect(),
            links,
            weights,
            is_directed,
            is_ordered: looks.is_ordered(),
            category_count: is_used.iter().filter(|&&is_used| is_used).count() as u32,
            counts: format!(
                "{}, {}",
                counted(present.len() as u64, "user"),
                counted(all_links, "link")
            ),
            caption: if cast(data).count() > 0 && present.is_empty() {
                "Nobody is here at this time.".into()
            } else {
                caption
            },
            legend,
        })
    }
}

fn hubs(data: &Dataset, view: &View, links: &Links) -> Vec<(u32, String)> {
    let (names, degree) =
        (Names::unless_misleading(data, view), |place: &u32| links.degrees[*place as usize]);
    let mut places: Vec<u32> = (0..view.drawn.len() as u32).collect();
    sort_by(&mut places, |a, b| degree(b).total_cmp(&degree(a)));
    let named = |place: u32| (place, names.label(view.drawn[place as usize]));
    places.into_iter().take(MOST_NAMED_USERS).map(named).collect()
}

/// Says what is left out, given what is drawn and what there is.
fn sample_note(users: (u32, u32), links: (u32, u32)) -> String {
    let parts = [(users, "the ", " best connected", "user"), (links, "", "", "link")];
    let parts: Vec<String> = (parts.into_iter().filter(|((drawn, all), ..)| drawn < all))
        .map(|((drawn, all), article, which, noun)| {
            format!("{article}{}{which} of {}", thousands(drawn), counted(all, noun))
        })
        .collect();
    if parts.is_empty() {
        String::new()
    } else {
        format!("Showing a sample: {}. ", parts.join(", and "))
    }
}
