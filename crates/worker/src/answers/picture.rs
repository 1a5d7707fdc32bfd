//! What the graph view draws.

use throng_core::Dataset;
use throng_core::sorting::sort_by;
use throng_core::words::{counted, json_or_text, shortened, thousands};
use throng_formats::{ColumnOrigin, UserField};

use super::categories::Categories;
use super::columns::field;
use super::links::Links;
use super::numbering::{DotIndex, FinalUser, HistoryUser};
use super::users::Names;
use super::view::{history_ids, past};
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
                Links::in_history(view, history.links.iter().map(|link| (link.source, link.target)))
            }
            None => Links::at_end(data, view),
        };
        let homes: Vec<u32> = view
            .drawn
            .iter()
            .map(|&user| view.last_home(data, user).unwrap_or(view.ranked.len() as u32))
            .collect();
        links.thin_among_hubs(MOST_LAYOUT_LINKS);
        Ok(Scene { communities: homes, links: links.ends() })
    }
}

impl Handler for ask::Paint {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Self { colouring, size_by, snapshot, like } = self;
        let JobResult { data, view, .. } = context.run()?;
        let coloured_by = colouring.column().and_then(|id| field(data, id));
        let mut by_user = Categories::new(data, view, colouring, coloured_by.as_ref(), snapshot);
        if let Some(attribute) = like.and_then(|json| json_or_text(&json).try_into().ok()) {
            by_user.take_levels_of(&attribute);
        }
        let past = past(data, snapshot);
        let present: Vec<HistoryUser> = match past {
            Some((history, snapshot)) => history.users_at(snapshot).map(HistoryUser).collect(),
            None => view.remaining().collect(),
        };
        let mut legend: Vec<(String, u32)> =
            by_user.names().into_iter().map(|name| (name, 0)).collect();
        let (mut categories, mut emphasis) = (
            vec![[NO_CATEGORY; 2]; view.drawn.len()],
            vec![Emphasis::Absent as u8; view.drawn.len()],
        );
        let (mut drawn, mut is_used) = (0, vec![false; legend.len()]);
        for &user in &present {
            let (pair, is_ringed) = by_user.of(user);
            let held = by_user.levels(user).unwrap_or(&pair[..1]);
            for &category in held.iter().filter(|&&category| category != NO_CATEGORY) {
                legend.get_mut(category as usize).into_iter().for_each(|(_, size)| *size += 1);
                is_used.resize(is_used.len().max(category as usize + 1), false);
                is_used[category as usize] = true;
            }
            if let Some(DotIndex(dot)) = view.dot(user) {
                (categories[dot as usize], emphasis[dot as usize]) =
                    (pair, if is_ringed { Emphasis::Ringed } else { Emphasis::Plain } as u8);
                drawn += 1;
            }
        }

        let mut links = past.map_or_else(
            || Links::at_end(data, view),
            |(history, snapshot)| Links::in_history(view, history.links_at(snapshot)),
        );
        let sized_by = size_by.and_then(|id| field(data, id));
        let sizes = match &sized_by {
            Some(field) => sizes::by_column(view, field),
            None => sizes::by_degree(data, view, &links),
        };
        let names = hubs(data, view, &links);
        if let (Colouring::Skill(skill), Some(endorsements), None) =
            (by_user.colouring, &data.endorsements, past)
        {
            let arcs = (0..data.report.users).flat_map(|user| {
                endorsements
                    .endorsers(&data.network, user, skill)
                    .into_iter()
                    .map(move |source| [source, user].map(FinalUser))
            });
            links = Links::among(view, arcs);
        }
        let is_spread = matches!(by_user.colouring, Colouring::Spread(..));
        if is_spread {
            let ways = by_user.reactions.iter().map(|reaction| [reaction.through, reaction.user]);
            let ways = ways.filter(|[through, user]| through != user);
            links = Links::among(view, ways.map(|ends| ends.map(FinalUser)));
        }
        links.thin_evenly(MOST_DRAWN_LINKS);
        let (all_links, weights, links) = (links.all, links.weights(), links.ends());
        let is_directed = data.network.outgoing.is_some()
            || is_spread
            || matches!(by_user.colouring, Colouring::Skill(_)) && past.is_none();
        let mut caption =
            sample_note((drawn, present.len() as u32), (links.len() as u32 / 2, all_links));
        caption.extend(sized_by.as_ref().map(|field| size_note(data, field)));
        let mut shown = coloured_by.iter().chain(&sized_by);
        if past.is_some() && shown.any(|field| field.origin == ColumnOrigin::Throng) {
            caption.push_str("Each dot shows its user's figure in the last snapshot. ");
        }
        caption.extend((!weights.is_empty()).then_some("Thicker links weigh more. "));
        caption.extend(is_directed.then_some("Links narrow towards their target. "));
        if categories.iter().any(|[first, second]| first != second) {
            caption.push_str(match by_user.colouring {
                Colouring::Community => "A dot of two colours is in several communities.",
                _ => "A dot shows two of a user's picks.",
            });
        }
        Ok(Paint {
            colouring: by_user.colouring,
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
            is_ordered: by_user.is_ordered(),
            category_count: is_used.iter().filter(|&&is_used| is_used).count() as u32,
            counts: format!(
                "{}, {}",
                counted(present.len() as u64, "user"),
                counted(all_links, "link")
            ),
            caption: if history_ids(data).count() > 0 && present.is_empty() {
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
        (Names::unless_misleading(data, view), |dot: &u32| links.degrees[*dot as usize]);
    let mut dots: Vec<u32> = (0..view.drawn.len() as u32).collect();
    sort_by(&mut dots, |a, b| degree(b).total_cmp(&degree(a)));
    let named = |dot: u32| (dot, names.label(view.drawn[dot as usize]));
    dots.into_iter().take(MOST_NAMED_USERS).map(named).collect()
}

/// The control for sizes is folded away, and dots are otherwise taken to show degrees.
fn size_note(data: &Dataset, field: &UserField) -> String {
    let is_marked = field.origin == ColumnOrigin::Attribute && data.recipe.network_file().is_some();
    let mark = if is_marked { " (invented)" } else { "" };
    format!("Dots are sized by {}{mark}. ", shortened(field.title, 40))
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
