//! Assigns degrees to communities so that each matches its totals, by simulated annealing over
//! exchanges of two users.

use crate::Random;
use crate::graph::Groups;
use crate::network::benchmark::repeated;

/// A round tries one exchange for each user. A large network gets fewer rounds, since errors
/// average out in large communities.
const MAX_ROUNDS: u32 = 300;
const MIN_ROUNDS: u32 = 20;
const MAX_EXCHANGES: u32 = 3_000_000;
/// The temperature starts at this share of an average community's link ends, which lets hubs move,
/// and falls to a small fraction of one end.
const FIRST_TEMPERATURE: f64 = 0.02;
const LAST_TEMPERATURE: f64 = 0.001;
/// The cost of each link by which a community's hubs are too large. The means alone would let the
/// other members make up for a hub in the wrong place.
const HUB_COST: f64 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct PlannedUser {
    pub degree: u32,
    pub class: u8,
}

/// What a community should be like.
pub(super) struct CommunityTarget {
    pub size: u32,
    /// The mean of its degrees, their root mean square and their geometric mean.
    pub means: [f64; 3],
    /// The mean of its three highest degrees.
    pub hubs: f64,
    pub outside: f64,
    pub clique: u32,
}

/// Sums over a community's members: of the degrees, their squares and their logarithms; of the
/// members who could be in its clique; of the links that it is too small to hold; and of the
/// degrees in excess of its hubs' mean.
type Sums = [f64; 6];

struct Community {
    size: f64,
    clique: f64,
    ends: f64,
    root_of_squares: f64,
    mean_log: f64,
    hubs: f64,
    /// The most by which degrees can exceed `hubs`, in total.
    above_hubs: f64,
    outer_ends: f64,
}

impl Community {
    fn new(&CommunityTarget { size, means, hubs, outside, clique }: &CommunityTarget) -> Self {
        let size = f64::from(size);
        Self {
            size,
            clique: clique.into(),
            ends: (means[0] * size).max(1.0),
            root_of_squares: (means[1] * size.sqrt()).max(1.0),
            mean_log: libm::log2(means[2].max(1.0)),
            hubs,
            above_hubs: 2.0 * (hubs - means[0]).max(0.0),
            outer_ends: means[0] * size * outside,
        }
    }

    #[inline]
    fn part(&self, (degree, log): (f64, f64)) -> Sums {
        let fits_clique = f64::from(u8::from(degree + 1.0 >= self.clique));
        let [excess, above_hubs] =
            [self.size - 1.0, self.hubs].map(|bound| (degree - bound).max(0.0));
        [degree, degree * degree, log, fits_clique, excess, above_hubs]
    }

    /// How far a community with these sums is from its target, measured in link ends.
    #[inline]
    fn cost(&self, [ends, squares, logs, for_clique, excess, above_hubs]: Sums) -> f64 {
        let errors = [
            ends / self.ends - 1.0,
            squares.max(0.0).sqrt() / self.root_of_squares - 1.0,
            logs / self.size - self.mean_log,
        ];
        self.ends * errors.iter().map(|error| error * error).sum::<f64>()
            + self.clique * (self.clique - for_clique).max(0.0)
            + HUB_COST * (above_hubs - self.above_hubs).max(0.0)
            + (excess - self.outer_ends).max(0.0)
    }
}

/// Reorders `users` by community. They must be sorted by degree, and as many as the targets' sizes
/// add up to.
pub(super) fn seat(
    users: &[PlannedUser],
    targets: &[CommunityTarget],
    random: &mut Random,
) -> Vec<PlannedUser> {
    let communities = Vec::from_iter(targets.iter().map(Community::new));
    let mut homes = repeated(&Vec::from_iter(targets.iter().map(|target| target.size)));
    random.shuffle(&mut homes);
    let figure =
        |user: &PlannedUser| (f64::from(user.degree), libm::log2(user.degree.max(1).into()));
    let figures = Vec::from_iter(users.iter().map(figure));
    let mut sums = vec![Sums::default(); targets.len()];
    for (&home, &figure) in homes.iter().zip(&figures) {
        let part = communities[home as usize].part(figure);
        sums[home as usize].iter_mut().zip(part).for_each(|(sum, part)| *sum += part);
    }
    let mut costs = Vec::from_iter(
        communities.iter().zip(&sums).map(|(community, &sums)| community.cost(sums)),
    );

    let count = users.len() as u32;
    let rounds = (MAX_EXCHANGES / count).clamp(MIN_ROUNDS, MAX_ROUNDS);
    let mut temperature = FIRST_TEMPERATURE * figures.iter().map(|figure| figure.0).sum::<f64>()
        / targets.len() as f64;
    let cooling = libm::pow(LAST_TEMPERATURE / temperature.max(1.0), 1.0 / f64::from(rounds));
    for _ in (0..rounds).filter(|_| targets.len() > 1) {
        temperature *= cooling;
        for _ in 0..count {
            // Hubs are few and count most, so they are drawn more often.
            let [a, b] = [(); 2].map(|()| {
                let reach =
                    if random.chance(0.5) { count } else { (count >> random.below(8)).max(2) };
                (count - 1 - random.below(reach)) as usize
            });
            if homes[a] == homes[b] || users[a].degree == users[b].degree {
                continue;
            }
            let after = [(a, b), (b, a)].map(|(leaver, comer)| {
                let home = homes[leaver] as usize;
                let [lost, won] = [leaver, comer].map(|user| communities[home].part(figures[user]));
                let sums: Sums = std::array::from_fn(|at| sums[home][at] + won[at] - lost[at]);
                (home, sums, communities[home].cost(sums))
            });
            let rise: f64 = after.iter().map(|&(home, _, cost)| cost - costs[home]).sum();
            if rise < random.unit() * temperature {
                after.into_iter().for_each(|(home, new_sums, cost)| {
                    (sums[home], costs[home]) = (new_sums, cost)
                });
                homes.swap(a, b);
            }
        }
    }
    let by_home = Groups::by_key(targets.len() as u32, &homes);
    by_home.items().iter().map(|&user| users[user as usize]).collect()
}
