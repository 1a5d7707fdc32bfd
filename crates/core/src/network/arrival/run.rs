//! The arrival model's events, in order of time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Arrival, FOUNDERS};
use crate::history::{TimeFormat, Times};
use crate::network::Network;
use crate::network::growing::GrowingGraph;
use crate::words::{counted, decimal, thousands};
use crate::{Random, WarningCode};

/// How often a user tries to find a stranger two steps away. One try succeeds only about 60% of the
/// time.
const TRIES: u32 = 20;

pub(super) fn run(settings: &Arrival, random: Random) -> Network {
    let mut run = Run {
        habits: settings.habits(),
        random,
        graph: GrowingGraph::default(),
        sleepers: BinaryHeap::new(),
        log: Vec::new(),
    };
    (0..FOUNDERS).for_each(|_| _ = run.graph.add_user());
    (0..FOUNDERS).for_each(|a| (0..a).for_each(|b| run.graph.link(a, b, false)));
    (0..FOUNDERS).for_each(|user| run.start_life(user, 0.0));

    let (curve, last_day) = (settings.curve(), settings.days.unwrap_or(f64::INFINITY));
    let mut wake_ups = settings.iterations.map_or(u64::MAX, u64::from);
    let mut today = 0.0;
    while run.graph.users() < settings.users && wake_ups > 0 && today < last_day {
        let arrival = settings.arrival_day(run.graph.users(), &curve);
        let waking = run.sleepers.peek().map(|Reverse(sleeper)| f64::from_bits(sleeper.wakes));
        let waking = waking.filter(|&day| day < arrival && run.graph.links() < settings.most_links);
        today = waking.unwrap_or(arrival);
        match waking {
            _ if today > last_day => today = last_day,
            Some(_) => {
                run.wake(today);
                wake_ups -= 1;
            }
            None => run.arrive(today),
        }
    }
    finish(settings, run, today)
}

fn finish(settings: &Arrival, run: Run, last_day: f64) -> Network {
    let days = (1..=settings.snapshots)
        .map(|snapshot| last_day * f64::from(snapshot) / f64::from(settings.snapshots));
    let size_on = |day: f64| {
        let events = run.log.partition_point(|&(when, _)| when <= day as f32);
        (
            events.checked_sub(1).map_or(FOUNDERS, |last| run.log[last].1),
            FOUNDERS * (FOUNDERS - 1) / 2 + events as u32,
        )
    };
    let mut sizes: Vec<_> = days.clone().map(size_on).collect();
    sizes.last_mut().into_iter().for_each(|last| *last = (run.graph.users(), run.graph.links()));
    let places = (2.0 - libm::log10(last_day / f64::from(settings.snapshots.max(1))))
        .clamp(0.0, 12.0) as usize;
    let times = match last_day > 0.0 {
        true => Times {
            labels: days.map(|day| decimal(day, places)).collect(),
            format: TimeFormat::Double,
            unit: "Day",
        },
        false => Times::steps(settings.snapshots),
    };
    let [alpha, beta, lambda] = run.habits;
    let is_capped = run.graph.links() >= settings.most_links;
    let mut network = run.graph.finish(times, &sizes);
    network.predicted_exponent = Some(1.0 + lambda * (1.0 - alpha) / beta);
    if is_capped {
        let message = format!(
            "The network reached the most links allowed ({}), and from then on each of the {} only \
             got a first one.",
            thousands(settings.most_links),
            counted(network.graph.users(), "user")
        );
        network.warn(WarningCode::LimitReached, "network.most_links", message);
    }
    network
}

/// A user who is waiting to wake. Days are stored as the bits of a float, which sort correctly
/// because days are never negative.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Sleeper {
    wakes: u64,
    user: u32,
    retires: u64,
    failures: u32,
}

struct Run {
    habits: [f64; 3],
    random: Random,
    graph: GrowingGraph,
    sleepers: BinaryHeap<Reverse<Sleeper>>,
    /// For each link after the founders': its day, and how many users there were.
    log: Vec<(f32, u32)>,
}

impl Run {
    fn start_life(&mut self, user: u32, today: f64) {
        let retires = today + self.random.exponential() / self.habits[2];
        self.sleep(Sleeper { wakes: 0, user, retires: retires.to_bits(), failures: 0 }, today);
    }

    fn sleep(&mut self, mut sleeper: Sleeper, today: f64) {
        let [alpha, beta, _] = self.habits;
        let degree = self.graph.neighbours(sleeper.user, false).len() as f64;
        // Failures lengthen the sleep, or someone who already knows everyone in reach would keep
        // waking in vain.
        let rest =
            if sleeper.failures > 1 { libm::exp2(f64::from(sleeper.failures) - 4.0) } else { 0.0 };
        sleeper.wakes = (today + rest + self.random.gamma(1.0 - alpha) / (beta * degree)).to_bits();
        if sleeper.wakes <= sleeper.retires {
            self.sleepers.push(Reverse(sleeper));
        }
    }

    fn link(&mut self, a: u32, b: u32, today: f64) {
        self.graph.link(a, b, false);
        self.log.push((today as f32, self.graph.users()));
    }

    fn arrive(&mut self, today: f64) {
        let popular = self.graph.end(self.random.below(2 * self.graph.links()));
        let user = self.graph.add_user();
        self.link(user, popular, today);
        self.start_life(user, today);
    }

    fn wake(&mut self, today: f64) {
        let Some(Reverse(mut sleeper)) = self.sleepers.pop() else { return };
        let user = sleeper.user;
        let two_steps = |_| {
            (0..2).fold(user, |at, _| {
                self.random.pick(self.graph.neighbours(at, false)).unwrap_or(at)
            })
        };
        let stranger = (0..TRIES).map(two_steps).find(|&other| self.graph.can_link(user, other));
        sleeper.failures = if stranger.is_some() { 0 } else { sleeper.failures + 1 };
        if let Some(stranger) = stranger {
            self.link(user, stranger, today);
        }
        self.sleep(sleeper, today);
    }
}
