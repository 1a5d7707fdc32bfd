//! What the graph view draws.

use throng_core::Dataset;
use throng_core::sorting::sort_by;
use throng_core::words::{counted, json_or_text, listed, quoted, shortened, thousands};
use throng_formats::{ColumnOrigin, UserField};

use super::categories::Categories;
use super::columns::{field, measure_note, prepare};
use super::contagion::infectious;
use super::dots::Dots;
use super::exploring::Explored;
use super::link_columns::LinkColumn;
use super::links::Links;
use super::numbering::{DotIndex, FinalUser, HistoryUser};
use super::users::Names;
use super::view::{history_beyond_graph, history_ids, past};
use super::{View, sizes, society};
use crate::ask;
use crate::messages::{Colouring, Failure, MOST_DRAWN_LINKS, Paint, Scene};
use crate::worker::{Context, Handler, JobResult};

const MOST_LAYOUT_LINKS: usize = 300_000;
const MOST_NAMED_USERS: usize = 2000;
const MOST_NAMED_COMMUNITIES: u32 = 16;

impl Handler for ask::Scene {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, .. } = context.run()?;
        let mut links = match history_beyond_graph(data) {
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
        let map = data.network.society.as_ref().map(|it| society::map(it, view));
        Ok(Scene { communities: homes, links: links.ends(), map: map.unwrap_or_default() })
    }
}

impl Handler for ask::Paint {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Self { colouring, size_by, snapshot, like, links_by, exploration } = self;
        let JobResult { data, view, progress, .. } = context.run()?;
        colouring.column().into_iter().chain(size_by).for_each(|id| prepare(data, id, progress));
        let [coloured_by, sized_by] = [colouring.column(), size_by].map(|id| field(data, id?));
        let mut by_user = Categories::new(data, view, colouring, coloured_by.as_ref(), snapshot);
        if let Some(attribute) = like.and_then(|json| json_or_text(&json).try_into().ok()) {
            by_user.take_levels_of(&attribute);
        }
        let (past, colouring) = (past(data, snapshot), by_user.colouring);
        let names = Names::unless_misleading(data, view);
        let explored = (past.is_none() && !exploration.is_empty())
            .then(|| Explored::new(&names, &exploration, progress));
        let present = present(data, view, colouring, snapshot, explored.as_ref());
        let mut dots = Dots::of(view, &by_user, &present);

        let mut links = past.map_or_else(
            || Links::at_end(data, view),
            |(history, snapshot)| Links::in_history(view, history.links_at(snapshot)),
        );
        let sizes = match &sized_by {
            Some(field) => sizes::by_column(view, field),
            None => sizes::by_degree(data, view, &links),
        };
        let path = explored.iter().flat_map(|explored| &explored.path);
        let path = path.filter_map(|&user| view.dot(view.history_user(FinalUser(user))));
        let path = Vec::from_iter(path.map(|DotIndex(dot)| dot));
        dots.single_out(&path);
        let prominence = if sized_by.is_some() { &sizes.shares } else { &links.degrees };
        let names = named_dots(&names, prominence, &path, &dots);
        let arcs = arcs_of_colouring(data, view, &by_user, past.is_some());
        let is_directed = data.network.outgoing.is_some() || arcs.is_some();
        let drawn_by = LinkColumn::named(data, &links_by, progress);
        let drawn_by = drawn_by.filter(|_| past.is_none() && arcs.is_none());
        if let Some(arcs) = arcs {
            links = arcs;
            links.keep_among(|dot| explored.is_none() || dots.is_present(dot));
        } else if explored.is_some() || drawn_by.is_some() {
            let mut is_in_focus = vec![path.is_empty(); data.report.users as usize];
            for &user in explored.iter().flat_map(|explored| &explored.path) {
                is_in_focus[user as usize] = true;
            }
            links = Links::chosen(data, view, |link| {
                let is_shown = explored.as_ref().is_none_or(|explored| explored.shows(link))
                    && [link.source, link.target].iter().all(|&end| is_in_focus[end as usize]);
                let weight = || drawn_by.as_ref().map_or(link.input_weight, |it| it.of(link));
                is_shown.then(|| weight().unwrap_or_default())
            });
        }
        links.thin_evenly(MOST_DRAWN_LINKS);
        let (all_links, weights, links) = (links.all, links.weights(), links.ends());

        let mut caption =
            sample_note((dots.drawn, present.len() as u32), (links.len() as u32 / 2, all_links));
        caption.push_str(&column_notes(data, [&coloured_by, &sized_by], past.is_some()));
        match &drawn_by {
            Some(column) if weights.is_empty() => caption.push_str(&column.note),
            Some(LinkColumn { title, note, .. }) => {
                caption.push_str(&format!(
                    "Thicker links are higher in {}. {note}",
                    title.to_lowercase()
                ));
            }
            None => caption.extend((!weights.is_empty()).then_some("Thicker links weigh more. ")),
        }
        let has_measure = [&coloured_by, &sized_by]
            .into_iter()
            .flatten()
            .any(|field| field.origin == ColumnOrigin::Throng);
        if explored.is_some() && (has_measure || drawn_by.is_some()) {
            caption.push_str("Measures of users and links come from the whole network. ");
        }
        caption.extend(is_directed.then_some("Links narrow towards their target. "));
        if matches!(colouring, Colouring::Contagion(..)) {
            let against = "The contagion passes the other way, from the followed to the follower. ";
            caption.extend(is_directed.then_some(against));
            let closed = data.recipe.contagion.iter().flat_map(|settings| &settings.without);
            let closed = Vec::from_iter(closed.map(|kind| quoted(kind)));
            if !closed.is_empty() {
                caption.push_str(&format!("Closed to the contagion: {}. ", listed(closed, "and")));
            }
            let whole = "The contagion still runs on the whole network. ";
            caption.extend(explored.is_some().then_some(whole));
        }
        if dots.categories.iter().any(|[first, second]| first != second) {
            caption.push_str(match colouring {
                Colouring::Community => "A dot of two colours is in several communities.",
                _ => "A dot shows two of a user's picks.",
            });
        }
        if history_ids(data).count() > 0 && present.is_empty() && explored.is_none() {
            caption = "Nobody is here at this time.".into();
        }
        let explored = match &explored {
            Some(explored) => explored.description(),
            None if exploration.is_empty() => String::new(),
            None => "Exploring applies only to the last snapshot.".into(),
        };
        let run = match (colouring, &data.contagion) {
            (Colouring::Contagion(run, _), Some(contagion)) => contagion.runs.get(run as usize),
            _ => None,
        };
        Ok(Paint {
            colouring,
            categories: dots.categories.into_flattened(),
            emphasis: dots.emphasis,
            sizes,
            names,
            community_names: (0..data.communities.count().min(MOST_NAMED_COMMUNITIES))
                .map(|rank| view.community_title(data, rank))
                .collect(),
            links,
            weights,
            is_shaded: drawn_by.is_some(),
            is_directed,
            is_ordered: by_user.is_ordered(),
            category_count: dots.category_count,
            counts: format!(
                "{}, {}",
                counted(present.len() as u64, "user"),
                counted(all_links, "link")
            ),
            caption,
            explored,
            curve: run.map(infectious).unwrap_or_default(),
            legend: dots.legend,
        })
    }
}

/// The users who are in view.
fn present(
    data: &Dataset,
    view: &View,
    colouring: Colouring,
    snapshot: Option<u16>,
    explored: Option<&Explored>,
) -> Vec<HistoryUser> {
    let is_over_time = data.contagion.as_ref().is_some_and(|it| it.report.over_time);
    match (past(data, snapshot), explored) {
        (Some((history, snapshot)), _) => history.users_at(snapshot).map(HistoryUser).collect(),
        (_, Some(explored)) => {
            let shown = view.remaining().zip(&explored.is_shown).filter(|(_, is_shown)| **is_shown);
            shown.map(|(user, _)| user).collect()
        }
        // Those who left count in the contagion's curve, so they stay in its picture.
        _ if is_over_time && matches!(colouring, Colouring::Contagion(..)) => {
            (0..history_ids(data).count()).map(HistoryUser).collect()
        }
        _ => view.remaining().collect(),
    }
}

/// The arcs that a colouring shows in place of the links, if it has any.
fn arcs_of_colouring(
    data: &Dataset,
    view: &View,
    by_user: &Categories,
    is_past: bool,
) -> Option<Links> {
    match (by_user.colouring, &data.endorsements) {
        (Colouring::Skill(skill), Some(endorsements)) if !is_past => {
            let arcs = (0..data.report.users).flat_map(|user| {
                let endorsers = endorsements.endorsers(&data.network, user, skill).into_iter();
                endorsers.map(move |source| [source, user].map(FinalUser))
            });
            Some(Links::among(view, arcs))
        }
        (Colouring::Spread(..), _) => {
            let ways = by_user.reactions.iter().map(|reaction| [reaction.through, reaction.user]);
            let ways = ways.filter(|[through, user]| through != user);
            Some(Links::among(view, ways.map(|ends| ends.map(FinalUser))))
        }
        _ => None,
    }
}

/// The dots to name: those of a path if there is one, and otherwise the largest.
fn named_dots(names: &Names, sizes: &[f32], path: &[u32], dots: &Dots) -> Vec<(u32, String)> {
    let mut named = path.to_vec();
    if path.is_empty() {
        named.extend((0..sizes.len() as u32).filter(|&dot| dots.is_present(dot)));
        sort_by(&mut named, |&a, &b| sizes[b as usize].total_cmp(&sizes[a as usize]));
    }
    let with_name = |dot: u32| (dot, names.label(names.view.drawn[dot as usize]));
    named.into_iter().take(MOST_NAMED_USERS).map(with_name).collect()
}

/// What to say of the columns that the dots are coloured and sized by.
fn column_notes(data: &Dataset, columns: [&Option<UserField>; 2], is_past: bool) -> String {
    let mut shown = columns.into_iter().flatten();
    let mut notes = Vec::from_iter(columns[1].iter().map(|field| size_note(data, field)));
    notes.extend(shown.clone().filter_map(|field| measure_note(data, field)));
    notes.dedup();
    if is_past && shown.any(|field| field.origin == ColumnOrigin::Throng) {
        notes.push("Each dot shows its user's figure in the last snapshot. ".into());
    }
    notes.concat()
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
