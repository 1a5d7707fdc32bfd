//! Collects the times at which users and links exist, and turns them into a history.

use throng_core::graph::Labels;
use throng_core::history::{History, LinkSpell, Span, UserSpell};
use throng_core::network::NetworkFile;
use throng_core::sorting::sort_numbers;
use throng_core::words::counted;

use super::cutting::{labelled, starts};
use super::time_parser::TimeParser;
use crate::error::Result;

/// Unix seconds from 1973 to 2286.
const UNIX_TIMES: std::ops::Range<f64> = 1e8..1e10;

/// An interval during which a user or a link exists.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Interval {
    /// `None` if it has always existed.
    pub start: Option<f64>,
    /// `None` if it never ends.
    pub end: Option<f64>,
    /// Whether the interval is open at `start`.
    pub is_start_excluded: bool,
    /// Whether the interval is closed at `end`.
    pub is_end_included: bool,
}

impl Interval {
    /// From `start` up to, but not including, `end`.
    pub fn until(start: Option<f64>, end: Option<f64>) -> Self {
        Self { start, end, ..Self::default() }
    }

    /// From `start` to `end`, both included.
    pub fn through(start: Option<f64>, end: Option<f64>) -> Self {
        Self { start, end, is_end_included: true, ..Self::default() }
    }
}

/// All the times in a file. Users are identified by their handles.
#[derive(Default)]
pub(crate) struct Timeline {
    pub time_parser: TimeParser,
    pub users: Vec<(u32, Interval)>,
    /// Each link's source and target, whether it goes both ways, and its interval.
    pub links: Vec<(u32, u32, bool, Interval)>,
    /// Times that belong to the history even if nothing happens then.
    pub landmarks: Vec<f64>,
    /// Whether the file has snapshots of its own, which are then all kept.
    pub is_exact: bool,
    /// Whether `users` lists all of the users' intervals. A link then lasts only while both of its
    /// users exist.
    pub has_users_times: bool,
}

/// Finds the snapshot of a time.
struct SnapshotIndex {
    starts: Vec<f64>,
    /// The file's units in a second, if its times are dates.
    scale: Option<f64>,
    /// Whether each snapshot is an instant, rather than a period with several of the file's times.
    is_instants: bool,
}

impl SnapshotIndex {
    fn snapshot(&self, time: f64) -> u16 {
        let time = time / self.scale.unwrap_or(1.0);
        self.starts.partition_point(|&start| start <= time).saturating_sub(1) as u16
    }

    fn span(&self, interval: Interval, lifetime: Option<u32>) -> Span {
        let delay = u16::from(interval.is_start_excluded && self.is_instants);
        let start = interval.start.map_or(0, |start| self.snapshot(start) + delay);
        let fading = lifetime.filter(|_| interval.start.is_some());
        let end = match interval.end {
            // An interval that is shorter than a snapshot still counts in that snapshot.
            Some(end) => (self.snapshot(end) + u16::from(interval.is_end_included)).max(start + 1),
            None => fading.map_or(Span::OPEN, |lifetime| start + lifetime as u16),
        };
        Span { start, end }
    }
}

impl Timeline {
    /// Cuts the times into a history, or returns `None` if there are none. `user_of_handle` maps
    /// each handle to the user's number in `ids`.
    pub fn cut(
        mut self,
        settings: &NetworkFile,
        (ids, user_of_handle): (&Labels, &[u32]),
        is_directed: bool,
        notes: &mut Vec<String>,
    ) -> Result<Option<History>> {
        notes.append(&mut self.time_parser.notes);
        let Some(calendar) = self.calendar(settings, notes)? else { return Ok(None) };
        let mut links = Vec::with_capacity(self.links.len());
        for (source, target, is_two_way, interval) in self.links {
            let (source, target) =
                (user_of_handle[source as usize], user_of_handle[target as usize]);
            let span = calendar.span(interval, settings.lifetime);
            links.push(LinkSpell { source, target, span });
            if is_two_way && is_directed {
                links.push(LinkSpell { source: target, target: source, span });
            }
        }
        let spell = |&(user, interval): &(u32, Interval)| UserSpell {
            user: user_of_handle[user as usize],
            span: calendar.span(interval, None),
        };
        let mut users: Vec<_> = self.users.iter().map(spell).collect();
        let times = labelled(&calendar.starts, calendar.scale.is_some());
        if self.has_users_times {
            users = History::mended(times.clone(), Labels::default(), false, users, vec![]).users;
            links = while_users_last(links, &users, calendar.starts.len() as u16, notes);
        }
        let loops = links.iter().filter(|link| link.source == link.target);
        users.extend(loops.map(|link| UserSpell { user: link.source, span: link.span }));
        Ok(Some(History::mended(times, ids.clone(), is_directed, users, links)))
    }

    fn calendar(
        &self,
        settings: &NetworkFile,
        notes: &mut Vec<String>,
    ) -> Result<Option<SnapshotIndex>> {
        let intervals =
            self.users.iter().map(|user| user.1).chain(self.links.iter().map(|link| link.3));
        let mut times: Vec<f64> = intervals.flat_map(|at| [at.start, at.end]).flatten().collect();
        times.extend(&self.landmarks);
        sort_numbers(&mut times);
        times.dedup();
        let Some(&last) = times.last() else { return Ok(None) };
        // Unix times are in seconds or in milliseconds.
        let unix_scale = |first: f64| {
            let fits =
                |scale: &f64| [first, last].iter().all(|t| UNIX_TIMES.contains(&(t / scale)));
            [1.0, 1000.0].into_iter().find(fits)
        };
        let are_dates = self.time_parser.are_dates == Some(true);
        if let [0.0, next, ..] = times[..]
            && !are_dates
            && unix_scale(next).is_some()
        {
            times.remove(0);
            notes.push("Among Unix times, 0 was taken to mean before all the others.".into());
        }
        let scale = if are_dates { Some(1.0) } else { unix_scale(times[0]) };
        times.iter_mut().for_each(|time| *time /= scale.unwrap_or(1.0));
        let starts = starts(&times, scale.is_some(), self.is_exact, settings)?;
        let is_start = |time: &f64| starts.binary_search_by(|start| start.total_cmp(time)).is_ok();
        Ok(Some(SnapshotIndex { is_instants: times.iter().all(is_start), starts, scale }))
    }
}

/// Shortens links to the times when both users exist. `users` must be sorted, and a user without
/// any spell always exists.
fn while_users_last(
    links: Vec<LinkSpell>,
    users: &[UserSpell],
    snapshots: u16,
    notes: &mut Vec<String>,
) -> Vec<LinkSpell> {
    let within = |span: Span, user: u32| {
        let spells = &users[users.partition_point(|spell| spell.user < user)..];
        let spells = &spells[..spells.partition_point(|spell| spell.user == user)];
        let stays =
            spells.iter().map(|spell| spell.span).chain(spells.is_empty().then(|| Span::since(0)));
        let common = move |stay: Span| Span {
            start: span.start.max(stay.start),
            end: span.end.min(stay.end),
        };
        stays.map(common).filter(|span| span.start < span.end)
    };
    let length = |span: Span| span.end.min(snapshots).saturating_sub(span.start);
    let (mut kept, mut shortened) = (Vec::with_capacity(links.len()), 0_u32);
    for link in links {
        let first = kept.len();
        let spans = within(link.span, link.source).flat_map(|span| within(span, link.target));
        kept.extend(spans.map(|span| LinkSpell { span, ..link }));
        let left: u16 = kept[first..].iter().map(|link| length(link.span)).sum();
        shortened += u32::from(left < length(link.span));
    }
    if shortened > 0 {
        let links = counted(shortened, "link");
        notes.push(format!("A link lasts only while both users do, which shortened {links}."));
    }
    kept
}
