//! EpiCNet's steps: users come and go, then communities change, then links.

use std::hint::black_box;

use super::Epicnet;
use super::communities::LiveCommunities;
use crate::data::Cover;
use crate::graph::Labels;
use crate::history::{History, LinkSpell, Span, Times, UserSpell};
use crate::network::Network;
use crate::random::Categorical;
use crate::words::{counted, thousands};
use crate::{Random, WarningCode};

const GONE: u32 = u32::MAX;
/// The rows of this many users fit into the processor's cache.
const BLOCK: usize = 1024;
/// The rows of this many users fit into its innermost cache.
const PREFETCHED_USERS: usize = 16;
const LINKS_PER_CACHE_LINE: usize = 8;

struct Run<'a> {
    settings: &'a Epicnet,
    random: Random,
    now: u16,
    /// How many people never had an account, and how many had one.
    outside: u32,
    former: u32,
    present: Vec<u32>,
    /// The lifetime of everyone who ever had an account.
    spans: Vec<Span>,
    /// Each user's neighbours, or those they follow, with the step at which the link was made.
    /// Someone who has left stays in a row until its user's next turn, later in the same step.
    rows: Vec<Vec<(u32, u16)>>,
    /// For each block of users, the new links that are not yet in their rows. They wait until the
    /// block's turn or the end of the step, since adding each at once would miss the cache.
    pending: Vec<Vec<(u32, u32)>>,
    followers: Vec<u32>,
    /// For each user, the last turn of someone who has them in their row, or `GONE` if they have
    /// left.
    known_in: Vec<u32>,
    /// Counts the users' turns at making links, from 1.
    turn: u32,
    ended: Vec<LinkSpell>,
    communities: LiveCommunities,
}

pub(super) fn run(settings: &Epicnet, random: Random) -> Network {
    let mut run = Run {
        settings,
        random,
        now: 0,
        outside: settings.population,
        former: 0,
        present: Vec::new(),
        spans: Vec::new(),
        rows: Vec::new(),
        pending: Vec::new(),
        followers: Vec::new(),
        known_in: Vec::new(),
        turn: 0,
        ended: Vec::with_capacity(settings.size().spells as usize),
        communities: LiveCommunities::default(),
    };
    let mut compartments = Vec::new();
    for step in 0..settings.steps {
        (run.now, run.communities.now) = (step as u16, step as u16);
        let before = run.present.len();
        run.update_users();
        run.update_communities(run.present.len().saturating_sub(before));
        run.add_links();
        run.drop_links();
        compartments.push([run.outside, run.present.len() as u32, run.former]);
    }
    run.finish(compartments)
}

impl Run<'_> {
    fn update_users(&mut self) {
        let settings = self.settings;
        let new =
            self.random.binomial(self.outside, settings.sign_up_chance(u32::from(self.now) + 1));
        let leaving = self.random.binomial(self.present.len() as u32, settings.quit);
        let returning = self.random.binomial(self.former, settings.rejoin);
        (self.outside, self.former) = (self.outside - new, self.former + leaving - returning);
        for _ in 0..leaving {
            let user =
                self.present.swap_remove(self.random.below(self.present.len() as u32) as usize);
            self.spans[user as usize].end = self.now;
            self.known_in[user as usize] = GONE;
            self.communities.leave_all(user);
            // An undirected link is in both rows, and is ended from that of its lower user.
            for link in std::mem::take(&mut self.rows[user as usize]) {
                if settings.directed || user < link.0 {
                    self.end_link(user, link);
                }
            }
        }
        for _ in 0..new + returning {
            self.present.push(self.spans.len() as u32);
            self.spans.push(Span::since(self.now));
            self.rows.push(Vec::new());
            self.followers.push(0);
            self.known_in.push(0);
            self.communities.add_user();
        }
        // Going through the users in the order of their rows in memory is much quicker.
        self.present.sort_unstable();
    }

    fn end_link(&mut self, user: u32, (other, start): (u32, u16)) {
        let (source, target) =
            if self.settings.directed { (user, other) } else { (user.min(other), user.max(other)) };
        self.followers[target as usize] -= u32::from(self.settings.directed);
        if start < self.now {
            self.ended.push(LinkSpell { source, target, span: Span { start, end: self.now } });
        }
    }

    fn update_communities(&mut self, gained: usize) {
        let (settings, users) = (self.settings, self.present.len() as u32);
        for _ in 0..(settings.new_communities * gained as f64).ceil() as u32 {
            let community = self.communities.found();
            for _ in 0..settings.community_size.min(users.div_ceil(2)) {
                let user = self.present[self.random.below(users) as usize];
                self.communities.join_newest(user, community);
            }
        }
        let by_size = self.communities.by_size();
        for at in 0..self.present.len() {
            if self.random.chance(settings.join) {
                self.join_any(self.present[at], by_size.as_ref());
            }
            if self.random.chance(settings.leave) {
                self.communities.leave_one(self.present[at], &mut self.random);
            }
        }
    }

    /// With no community to join, the user starts one.
    fn join_any(&mut self, user: u32, by_size: Option<&Categorical>) {
        let chosen = by_size
            .map(|by_size| by_size.quantile(self.random.unit()) as u32)
            .filter(|&c| !self.communities.is_empty(c));
        let community = chosen.unwrap_or_else(|| self.communities.found());
        self.communities.join(user, community);
    }

    fn add_links(&mut self) {
        let by_size = self.communities.by_size();
        let followers = self.present.iter().map(|&user| f64::from(self.followers[user as usize]));
        // At the start nobody has followers, so the famous user is drawn from everyone.
        let by_fame =
            followers.clone().any(|count| count > 0.0).then(|| Categorical::new(followers));
        let mut strangers = Vec::new();
        self.pending.resize(self.rows.len().div_ceil(BLOCK), Vec::new());
        for at in 0..self.present.len() {
            if at.is_multiple_of(PREFETCHED_USERS) {
                self.prefetch(at);
            }
            let user = self.present[at];
            if self.communities.is_in_none(user) {
                self.join_any(user, by_size.as_ref());
            }
            self.flush_pending(user as usize / BLOCK);
            self.turn += 1;
            self.known_in[user as usize] = self.turn;
            self.review_row(user);
            self.draw_attempts(user, by_fame.as_ref(), &mut strangers);
            let (known_in, turn) = (&mut self.known_in, self.turn);
            strangers
                .retain(|&other| std::mem::replace(&mut known_in[other as usize], turn) != turn);
            strangers.iter().for_each(|&other| self.link(user, other));
        }
        (0..self.pending.len()).for_each(|block| self.flush_pending(block));
    }

    /// Reads what the next turns will need. The waits for memory then overlap, instead of each
    /// holding up a turn.
    fn prefetch(&self, first: usize) {
        let users = self.present[first..].iter().take(PREFETCHED_USERS);
        users.clone().for_each(|&user| self.communities.prefetch(user));
        for &user in users {
            for link in self.rows[user as usize].iter().step_by(LINKS_PER_CACHE_LINE) {
                black_box(link.0);
            }
        }
    }

    fn flush_pending(&mut self, block: usize) {
        for (user, other) in self.pending[block].drain(..) {
            self.rows[user as usize].push((other, self.now));
        }
    }

    /// Fills `others` with those whom the user tries to link to in this turn.
    fn draw_attempts(&mut self, user: u32, by_fame: Option<&Categorical>, others: &mut Vec<u32>) {
        let (settings, random, present) = (self.settings, &mut self.random, &self.present);
        let fellows = self.communities.fellows(user);
        let attempt = |_| match (settings.directed && random.chance(settings.famous), by_fame) {
            (false, _) => fellows.draw(random),
            (true, Some(by_fame)) => Some(&present[by_fame.quantile(random.unit())]),
            (true, None) => Some(&present[random.below(present.len() as u32) as usize]),
        };
        let drawn: Vec<&u32> = (0..settings.attempts).filter_map(attempt).collect();
        others.clear();
        others.extend(drawn);
    }

    /// Ends the user's links to those who have left, and marks the rest as known.
    fn review_row(&mut self, user: u32) {
        let mut row = std::mem::take(&mut self.rows[user as usize]);
        row.retain(|&link| {
            let known = &mut self.known_in[link.0 as usize];
            let is_there = *known != GONE;
            if is_there {
                *known = self.turn;
            } else if self.settings.directed || user < link.0 {
                self.end_link(user, link);
            }
            is_there
        });
        self.rows[user as usize] = row;
    }

    fn link(&mut self, user: u32, other: u32) {
        self.rows[user as usize].push((other, self.now));
        match self.settings.directed {
            true => self.followers[other as usize] += 1,
            false => self.pending[other as usize / BLOCK].push((other, user)),
        }
        if self.settings.merge > 0.0 && self.random.chance(self.settings.merge) {
            self.communities.merge([user, other], &mut self.random);
        }
    }

    fn drop_links(&mut self) {
        for at in 0..self.present.len() {
            let user = self.present[at];
            let row = &mut self.rows[user as usize];
            if self.random.chance(self.settings.unlink) && !row.is_empty() {
                let link = row.swap_remove(self.random.below(row.len() as u32) as usize);
                if !self.settings.directed {
                    self.rows[link.0 as usize].retain(|&(other, _)| other != user);
                }
                self.end_link(user, link);
            }
        }
    }

    fn finish(self, compartments: Vec<[u32; 3]>) -> Network {
        let Self { settings, spans, rows, ended: mut links, communities, .. } = self;
        for (row, source) in rows.into_iter().zip(0..) {
            let listed =
                row.into_iter().filter(|&(target, _)| settings.directed || source < target);
            links.extend(listed.map(|(target, start)| LinkSpell {
                source,
                target,
                span: Span::since(start),
            }));
        }
        links.shrink_to_fit();
        let (merges, left) = (communities.merges, communities.count());
        let mut network = Network::at_end_of(History {
            times: Times::steps(settings.steps),
            ids: Labels::numbered(spans.len() as u32),
            is_directed: settings.directed,
            users: spans
                .into_iter()
                .zip(0..)
                .map(|(span, user)| UserSpell { user, span })
                .collect(),
            links,
            memberships: communities.finish(),
            compartments,
        });
        let users = network.graph.users();
        let largest = network.planted.as_ref().filter(|_| merges > 0).map_or(0, largest_home);
        let effect = match () {
            () if merges > 4 * left && left > 0 => {
                Some(format!("left {}", counted(left, "community")))
            }
            () if left > 1 && 2 * largest > users => Some(format!(
                "made one the home of {} of the {}",
                thousands(largest),
                counted(users, "user")
            )),
            () => None,
        };
        if let Some(effect) = effect {
            let advice = if settings.merge > 0.0001 { "0.0001 or less" } else { "0" };
            let merges = counted(merges, "merge");
            let message = format!(
                "Merging collapsed the communities: {merges} {effect}. Try a chance of {advice}."
            );
            network.warn(WarningCode::DegenerateCommunities, "network.merge", message);
        }
        network
    }
}

/// The most users who have the same home.
fn largest_home(cover: &Cover) -> u32 {
    let mut sizes = vec![0; cover.labels.count() as usize];
    let homes = (0..cover.of_user.count()).filter_map(|user| cover.home(user));
    homes.for_each(|home| sizes[home as usize] += 1);
    sizes.into_iter().max().unwrap_or_default()
}
