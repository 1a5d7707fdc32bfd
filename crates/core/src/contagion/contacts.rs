//! Who can pass a contagion to whom, on which days and how easily.

use std::borrow::Cow;
use std::ops::Range;

use super::population::Population;
use super::settings::{ContagionSettings, Scaling};
use crate::data::{DAY, LinkKind, LinkKinds, Moment, Network, Society, Tie};
use crate::graph::Groups;
use crate::history::{History, Span};
use crate::people::LinkWeights;
use crate::problem::require;
use crate::words::{quoted, suggestion};
use crate::{Problem, Warning, WarningCode};

/// The kinds of link that every network has.
const KINDS: [&str; 2] = ["inside", "between"];

/// In a society, this closes the links between kin who live apart.
pub const VISITS: &str = "visits";

/// The links as a contagion meets them. In a directed network, it passes from the followed to the
/// follower.
pub(super) struct Contacts<'a> {
    /// The users whom each user can reach. The other lists are indexed by these slots.
    pub rows: Cow<'a, Groups>,
    /// The days on which each exists; empty if all always do.
    days: Vec<Range<u32>>,
    /// The share of the chance that each carries, which is 0 if it is closed; empty if all carry
    /// the whole.
    shares: Vec<f64>,
    /// What is left of each of a society's links; empty if nothing was closed.
    open: Vec<Tie>,
}

impl<'a> Contacts<'a> {
    pub fn of(population: &Population<'a>) -> Self {
        let (rows, days) = match population.history {
            Some(history) => over_time(history),
            None => (population.network.followers(), Vec::new()),
        };
        Self { rows, days, shares: Vec::new(), open: Vec::new() }
    }

    pub fn change_over_time(&self) -> bool {
        !self.days.is_empty()
    }

    /// Whether every link always exists and carries the whole chance.
    pub fn are_plain(&self) -> bool {
        self.days.is_empty() && self.shares.is_empty()
    }

    #[inline]
    pub fn exists(&self, slot: usize, day: u32) -> bool {
        self.days.get(slot).is_none_or(|days| days.contains(&day))
    }

    /// The share of the chance that a link carries on a day.
    #[inline]
    pub fn share(&self, slot: usize, day: u32) -> f64 {
        if self.exists(slot, day) { self.shares.get(slot).copied().unwrap_or(1.0) } else { 0.0 }
    }

    /// Each slot's source and target.
    fn ends(&self) -> impl Iterator<Item = [u32; 2]> {
        let rows = self.rows.iter().zip(0..);
        rows.flat_map(|(row, source)| row.iter().map(move |&target| [source, target]))
    }

    /// The same, each with its slot in the graph. A society has no history, so without a direction
    /// the two have the same slots.
    fn in_society(&self, network: &Network) -> impl Iterator<Item = ([u32; 2], usize)> {
        self.ends().enumerate().map(move |(at, [source, target])| {
            let looked_up =
                network.outgoing.as_ref().and_then(|_| network.graph.slot(source, target));
            ([source, target], looked_up.unwrap_or(at))
        })
    }

    /// Closes the kinds of link that are listed, and warns of those that close none.
    pub fn close(&mut self, kinds: &[String], population: &Population) -> Vec<Warning> {
        let (mut warnings, network) = (Vec::new(), population.network);
        let ties = network.society.as_ref().map_or(&[][..], |society| &society.ties);
        if let Some(society) = network.society.as_ref().filter(|_| !kinds.is_empty()) {
            self.open = society.ties_without(&network.graph, closed_kinds(society, kinds));
            let is_open = |(_, slot): (_, usize)| f64::from(self.open[slot] != Tie::default());
            self.shares = self.in_society(network).map(is_open).collect();
        }
        for name in kinds {
            let is_of_kind = |ends: [u32; 2]| {
                let [source, target] = ends.map(|user| population.community(user));
                name == KINDS[usize::from(source.is_none() || source != target)]
            };
            let closed = Vec::from_iter(self.ends().map(is_of_kind));
            if closed.contains(&true) {
                self.shares.resize(closed.len(), 1.0);
                let shares = self.shares.iter_mut().zip(closed);
                shares.filter(|(_, is_closed)| *is_closed).for_each(|(share, _)| *share = 0.0);
                continue;
            }
            let closes_some = network.society.as_ref().is_some_and(|society| {
                let closed = closed_kinds(society, std::slice::from_ref(name));
                self.in_society(network).any(|(ends, slot)| ties[slot].kinds.meets(closed(ends)))
            });
            let of_society = LinkKind::ALL.iter().map(|kind| kind.key()).chain([VISITS]);
            let known =
                Vec::from_iter(of_society.filter(|_| network.society.is_some()).chain(KINDS));
            let advice = match known.contains(&name.as_str()) {
                _ if closes_some => continue,
                true => ".".into(),
                false => format!("; {}", suggestion(name, known)),
            };
            let end = if advice.ends_with(['.', '?']) { "" } else { "." };
            let message = format!(
                "Closing {} (contagion.without) has no effect, because this network has no links \
                 of that kind{advice}{end}",
                quoted(name)
            );
            warnings.push(Warning::new(WarningCode::NoEffect, "contagion.without", message));
        }
        warnings
    }

    /// Multiplies each link's share by its weight, if the settings ask for that.
    pub fn scale(
        &mut self,
        settings: &ContagionSettings,
        population: &Population,
        likeness: impl FnOnce() -> LinkWeights,
    ) -> Result<(), Problem> {
        const FIELD: &str = "contagion.scale_by";
        let Network { graph, input_weights, society, .. } = population.network;
        let weight: Box<dyn Fn([u32; 2], usize) -> f64> = match settings.scale_by {
            scaling if scaling == Scaling::Equal || !settings.is_epidemic() => return Ok(()),
            Scaling::Weight => {
                let weights = likeness();
                Box::new(move |[source, target], _| weights.between(source, target))
            }
            Scaling::Strength => {
                let refusal = || Problem::new(FIELD, "only the links of a society have a strength");
                let ties = &society.as_ref().ok_or_else(refusal)?.ties;
                let open = std::mem::take(&mut self.open);
                Box::new(move |_, slot| open.get(slot).unwrap_or(&ties[slot]).strength())
            }
            _ => {
                let weights = input_weights.as_deref().unwrap_or_default();
                let highest = weights.iter().copied().fold(0.0, f64::max);
                require!(highest > 0.0, FIELD, "this network has no weights above 0 from a file");
                Box::new(move |_, slot| weights[slot].max(0.0) / highest)
            }
        };
        let weight_of = |ends: [u32; 2]| {
            let [source, target] = ends.map(|user| population.final_user(user));
            // The arc leads from the follower, who is the target here.
            Some(weight([source?, target?], graph.slot(target?, source?)?))
        };
        let weights: Vec<f64> =
            self.ends().map(weight_of).collect::<Option<_>>().ok_or_else(|| {
                let message = "links that end before the last snapshot have no weight; set \
                    contagion.links to \"final\"";
                Problem::new(FIELD, message)
            })?;
        self.shares.resize(weights.len(), 1.0);
        self.shares.iter_mut().zip(weights).for_each(|(share, weight)| *share *= weight);
        Ok(())
    }
}

/// The kinds of link that these names close between two users of a society.
fn closed_kinds<'a>(society: &'a Society, names: &[String]) -> impl Fn([u32; 2]) -> LinkKinds + 'a {
    let (named, has_visits) = (LinkKinds::named(names), names.iter().any(|name| name == VISITS));
    move |ends| {
        let [here, there] = ends.map(|user| society.residents[user as usize].household);
        if has_visits && here != there { named.with(LinkKinds::KIN) } else { named }
    }
}

/// A history's links, with the days on which each exists.
fn over_time(history: &History) -> (Cow<'static, Groups>, Vec<Range<u32>>) {
    let (dates, mut spells) = (Moment::of_snapshots(history), Vec::new());
    for link in &history.links {
        let Range { start, end } = days_of(link.span, &dates);
        spells.push([link.target, link.source, start, end]);
        spells.extend((!history.is_directed).then_some([link.source, link.target, start, end]));
    }
    spells.sort_unstable();
    // Two spells of one link on the same day must not make a friend count twice.
    spells.dedup_by(|later, earlier| {
        let touches = later[..2] == earlier[..2] && later[2] <= earlier[3];
        earlier[3] = if touches { earlier[3].max(later[3]) } else { earlier[3] };
        touches
    });
    let ends = spells.iter().map(|&[source, target, ..]| (source, target));
    let days = spells.iter().map(|&[.., start, end]| start..end).collect();
    (Cow::Owned(Groups::from_pairs(history.ids.count(), ends)), days)
}

/// The days that a span touches, where day 0 has the first snapshot. Without dates, each snapshot
/// lasts a day.
pub(super) fn days_of(Span { start, end }: Span, dates: &[Moment]) -> Range<u32> {
    let day = |snapshot: u16, seconds: u32| match dates.get(usize::from(snapshot)) {
        _ if snapshot == Span::OPEN => u32::MAX,
        Some(date) => (Moment(date.0 + i64::from(seconds)).day() - dates[0].day()) as u32,
        None => snapshot.into(),
    };
    day(start, 0)..day(end, DAY - 1)
}
