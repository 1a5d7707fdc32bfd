//! The steps of the growth model.

use super::mechanism::{Mechanism, Picker, Scope};
use super::rehearsal::{REHEARSED_FROM, REHEARSED_STEPS, rehearse};
use super::{Closure, Growth};
use crate::apportion::apportion;
use crate::data::Cover;
use crate::history::Times;
use crate::network::Network;
use crate::network::growing::GrowingGraph;
use crate::words::counted;
use crate::{Random, WarningCode, batches};

/// If a round of this many steps makes few new links, the mechanisms have run out of room.
const ROUND: u32 = 2000;
const MIN_LINKS_PER_ROUND: u32 = ROUND / 16;

/// Users in the order of their arrival, with running totals of their activity if that is uneven.
#[derive(Clone, Default)]
struct ArrivalOrder {
    users: Vec<u32>,
    totals: Vec<f64>,
}

impl ArrivalOrder {
    fn add(&mut self, user: u32, activity: Option<f64>) {
        self.users.push(user);
        self.totals.extend(activity.map(|activity| self.totals.last().unwrap_or(&0.0) + activity));
    }

    /// Picks one of the `among` users who arrived around an index, or any user if `among` is
    /// `None`, in proportion to activity.
    #[inline]
    fn pick_near(&self, index: u32, among: Option<u32>, random: &mut Random) -> u32 {
        let (index, reach) =
            (index as usize, among.map_or(self.users.len(), |among| among as usize / 2));
        let (start, end) = (index.saturating_sub(reach), self.users.len().min(index + reach + 1));
        if self.totals.is_empty() {
            return self.users[start + random.below((end - start) as u32) as usize];
        }
        let before = start.checked_sub(1).map_or(0.0, |last| self.totals[last]);
        let mark = before + random.unit() * (self.totals[end - 1] - before);
        self.users[start + self.totals[start..end - 1].partition_point(|&total| total <= mark)]
    }
}

struct Engine<'a> {
    settings: &'a Growth,
    random: Random,
    graph: GrowingGraph,
    community_of: Vec<u32>,
    /// Each user's activity, with a mean of 1. It is empty when all are equally active.
    activity_of: Vec<f64>,
    everyone: ArrivalOrder,
    communities: Vec<ArrivalOrder>,
    /// Each user's index in their community's order of arrival.
    index_in_community: Vec<u32>,
    /// For each community: its members, and both ends of each link inside it.
    popular: Vec<Vec<u32>>,
    /// The numbers of users and links at each snapshot so far.
    sizes: Vec<(u32, u32)>,
    is_in_ball: Vec<bool>,
}

pub(super) fn grow(settings: &Growth, random: Random) -> Network {
    let mut engine = Engine::new(settings, random);
    let pickers = settings.weight_tables().map(Picker::new);
    let links_per_user = f64::from(settings.links) / f64::from(settings.users);
    let period = settings.arrival_span
        * if links_per_user >= 2.0 { links_per_user.floor() } else { links_per_user };
    let users_at = |step: u64, mut users: u32| {
        while users < settings.users
            && f64::from(users) * period.max(links_per_user.min(1.0)) <= step as f64
        {
            users += 1;
        }
        users
    };
    let can_rehearse = settings.activity.is_empty() && settings.closure == Closure::Walk;

    let mut first = 0;
    batches::repeat(&mut || {
        let before = engine.graph.links();
        for step in first..first + u64::from(ROUND) {
            if engine.graph.links() == settings.links {
                return false;
            }
            let users = engine.graph.users();
            if can_rehearse && users >= REHEARSED_FROM && step.is_multiple_of(REHEARSED_STEPS) {
                let next = (step..step + REHEARSED_STEPS).map(|step| users_at(step, users));
                rehearse(
                    &engine.graph,
                    &engine.community_of,
                    &engine.popular,
                    next,
                    &pickers,
                    engine.random.clone(),
                );
            }
            let mut newcomer = None;
            for _ in users..users_at(step, users) {
                newcomer = Some(engine.arrive());
            }
            let source = newcomer.unwrap_or_else(|| engine.pick_anyone());
            let (mechanism, scope) =
                pickers[usize::from(newcomer.is_some())].pick(&mut engine.random);
            let target = engine.find_friend(source, mechanism, scope);
            engine.try_link(source, target);
        }
        first += u64::from(ROUND);
        engine.graph.links() - before >= MIN_LINKS_PER_ROUND
            || engine.graph.users() < settings.users
    });
    while engine.graph.users() < settings.users {
        engine.arrive();
    }
    let missing = settings.links - engine.graph.links();
    engine.fill_at_random();
    engine.finish(missing)
}

/// Stretches a list over `count` evenly spaced points, and returns its value at `index`. `blend`
/// interpolates between two entries.
fn stretched(list: &[f64], index: f64, count: f64, blend: impl Fn(f64, f64, f64) -> f64) -> f64 {
    let along = index / (count - 1.0).max(1.0) * (list.len() - 1) as f64;
    blend(list[along as usize], list[(along as usize + 1).min(list.len() - 1)], along.fract())
}

impl<'a> Engine<'a> {
    fn new(settings: &'a Growth, mut random: Random) -> Self {
        let sizes =
            match settings.communities.filter(|&count| count as usize != settings.sizes.len()) {
                None => apportion(settings.users, &settings.sizes),
                Some(count) => {
                    let size = |index| {
                        stretched(&settings.sizes, f64::from(index), count.into(), |a, b, share| {
                            a + (b - a) * share
                        }) + 1e-12
                    };
                    // Each community gets one user first, so that there are as many as were asked
                    // for.
                    apportion(settings.users - count, &(0..count).map(size).collect::<Vec<_>>())
                        .iter()
                        .map(|size| size + 1)
                        .collect()
                }
            };
        // Each community's members arrive evenly spread over the run, at random within that.
        let mut arrivals = Vec::with_capacity(settings.users as usize);
        for (&size, community) in sizes.iter().zip(0_u32..) {
            let time = |member: u32| {
                ((f64::from(member) + random.unit()) / f64::from(size) * f64::from(u32::MAX)) as u64
            };
            arrivals.extend((0..size).map(time).map(|time| time << 32 | u64::from(community)));
        }
        arrivals.sort_unstable();
        let community_of = arrivals.into_iter().map(|arrival| arrival as u32).collect();
        let activity = |user| {
            stretched(&settings.activity, f64::from(user), settings.users.into(), |a, b, share| {
                a * libm::pow(b / a, share)
            })
        };
        let mut activity_of: Vec<f64> =
            (0..settings.users).filter(|_| !settings.activity.is_empty()).map(activity).collect();
        let mean = activity_of.iter().sum::<f64>() / f64::from(settings.users);
        activity_of.iter_mut().for_each(|activity| *activity /= mean);
        Self {
            settings,
            random,
            graph: GrowingGraph::with_capacity(settings.users, settings.links),
            community_of,
            activity_of,
            everyone: ArrivalOrder::default(),
            communities: vec![ArrivalOrder::default(); sizes.len()],
            index_in_community: Vec::new(),
            popular: vec![Vec::new(); sizes.len()],
            sizes: Vec::new(),
            is_in_ball: vec![false; settings.users as usize],
        }
    }

    fn arrive(&mut self) -> u32 {
        let user = self.graph.add_user();
        let (community, activity) = (
            self.community_of[user as usize] as usize,
            self.activity_of.get(user as usize).copied(),
        );
        self.everyone.add(user, activity);
        self.index_in_community.push(self.communities[community].users.len() as u32);
        self.communities[community].add(user, activity);
        self.popular[community].push(user);
        user
    }

    fn pick_anyone(&mut self) -> u32 {
        // If all users are equally active, a user's index in the order of arrival is their number.
        match self.activity_of.is_empty() {
            true => self.random.below(self.graph.users()),
            false => self.everyone.pick_near(0, None, &mut self.random),
        }
    }

    /// May return the user themselves, or someone they already know.
    fn find_friend(&mut self, user: u32, mechanism: Mechanism, scope: Scope) -> u32 {
        let (random, community) = (&mut self.random, self.community_of[user as usize] as usize);
        let activity = self.activity_of.get(user as usize).copied().unwrap_or(1.0);
        let scaled =
            |among: Option<u32>| among.map(|among| (f64::from(among) * activity).max(2.0) as u32);
        match (mechanism, scope) {
            (Mechanism::Random, Scope::Network) => {
                self.everyone.pick_near(user, scaled(self.settings.cohort), random)
            }
            (Mechanism::Random, Scope::Community) => self.communities[community].pick_near(
                self.index_in_community[user as usize],
                scaled(self.settings.circle),
                random,
            ),
            (Mechanism::Preferential, Scope::Network) => {
                let number = random.below(self.graph.users() + 2 * self.graph.links());
                number.checked_sub(self.graph.users()).map_or(number, |end| self.graph.end(end))
            }
            (Mechanism::Preferential, Scope::Community) => {
                random.pick(&self.popular[community]).unwrap_or(user)
            }
            (Mechanism::Triangle, _) => self.pick_within(user, 2, scope),
            (Mechanism::Quadrangle, _) => self.pick_within(user, 3, scope),
        }
    }

    /// Picks someone at most `steps` steps away.
    fn pick_within(&mut self, user: u32, steps: usize, scope: Scope) -> u32 {
        let is_inside = scope == Scope::Community;
        match self.settings.closure {
            Closure::Walk => (0..steps).fold(user, |at, _| {
                self.random.pick(self.graph.neighbours(at, is_inside)).unwrap_or(at)
            }),
            Closure::Ball => self.pick_from_ball(user, steps, is_inside),
        }
    }

    fn pick_from_ball(&mut self, user: u32, radius: usize, is_inside: bool) -> u32 {
        let (mut ball, mut rim) = (vec![user], 0..1);
        self.is_in_ball[user as usize] = true;
        for _ in 0..radius {
            for at in rim.clone() {
                let unseen =
                    |other: &&u32| !std::mem::replace(&mut self.is_in_ball[**other as usize], true);
                ball.extend(self.graph.neighbours(ball[at], is_inside).iter().filter(unseen));
                if ball.len() == self.everyone.users.len() {
                    break;
                }
            }
            rim = rim.end..ball.len();
        }
        ball.iter().for_each(|&member| self.is_in_ball[member as usize] = false);
        self.random.pick(&ball[1..]).unwrap_or(user)
    }

    fn try_link(&mut self, a: u32, b: u32) {
        if !self.graph.can_link(a, b) {
            return;
        }
        let community = self.community_of[a as usize];
        let is_inside = community == self.community_of[b as usize];
        self.graph.link(a, b, is_inside);
        if is_inside {
            self.popular[community as usize].extend([a, b]);
        }
        // Snapshots are evenly spaced in links. The last is taken at the very end.
        let is_due = |taken: usize| {
            (taken as u64 + 1) * u64::from(self.settings.links)
                <= u64::from(self.graph.links()) * u64::from(self.settings.snapshots)
        };
        while self.sizes.len() + 1 < self.settings.snapshots as usize && is_due(self.sizes.len()) {
            self.sizes.push((self.graph.users(), self.graph.links()));
        }
    }

    /// Adds the missing links between any two users.
    fn fill_at_random(&mut self) {
        let (users, wanted) = (self.settings.users, self.settings.links);
        // Near the complete graph, listing the free pairs is quicker than finding them by chance.
        let roomy = (crate::network::pairs_among(users) * 4 / 5).min(wanted.into());
        while u64::from(self.graph.links()) < roomy {
            let (a, b) = (self.random.below(users), self.random.below(users));
            self.try_link(a, b);
        }
        if self.graph.links() < wanted {
            let pairs = (0..users).flat_map(|a| (0..a).map(move |b| (a, b)));
            let mut free: Vec<_> = pairs.filter(|&(a, b)| self.graph.can_link(a, b)).collect();
            self.random.shuffle(&mut free);
            free.truncate((wanted - self.graph.links()) as usize);
            free.into_iter().for_each(|(a, b)| self.try_link(a, b));
        }
    }

    fn finish(mut self, filled: u32) -> Network {
        self.sizes
            .resize(self.settings.snapshots as usize, (self.graph.users(), self.graph.links()));
        drop(self.popular);
        let mut network = self.graph.finish(Times::steps(self.settings.snapshots), &self.sizes);
        network.planted = Some(Cover::of_partition(&self.community_of));
        if filled > 0 {
            network.warn(WarningCode::LimitReached, "network.links", format!(
                "The growth model found no more room for links, as happens when communities fill \
                 up, so the last {} joined users at random.",
                counted(filled, "link")
            ));
        }
        network
    }
}
