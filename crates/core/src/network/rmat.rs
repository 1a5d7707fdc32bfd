use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::{
    Context, LINKS, MEAN_DEGREE, Network, Size, USERS, check_room, links_for, pairs_among,
};
use crate::graph::Graph;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, settings};
use crate::words::{counted, decimal};
use crate::{Problem, Random, WarningCode};

settings! {
    /// R-MAT (Chakrabarti, Zhan and Faloutsos, 2004): each link falls into a quadrant of the
    /// adjacency matrix, then into a quadrant of that, and so on.
    ///
    /// It gives any number of users and exactly the links asked for, without loops, in O(links ·
    /// log links) time and O(links) space.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Rmat {
        /// How many users there are.
        #[setting(shared USERS)]
        pub users: u32 = 1000,
        /// How many distinct links there are.
        #[setting(shared LINKS)]
        pub links: u32 = 10_000,
        /// The mean number of friends. Where it is given, it decides `links`.
        #[setting(shared MEAN_DEGREE)]
        #[serde(default)]
        pub mean_degree: Option<f64>,
        /// Higher makes bigger hubs. The four add up to 1.
        ///
        /// The chance of the top left quadrant.
        #[setting("Within the first half", QUADRANT, symbol("a"), expert)]
        pub a: f64 = 0.45,
        /// Higher blurs the communities.
        ///
        /// The chance of the top right quadrant.
        #[setting("First half to second", QUADRANT, symbol("b"), expert)]
        pub b: f64 = 0.15,
        /// Usually the same as b.
        ///
        /// The chance of the bottom left quadrant.
        #[setting("Second half to first", QUADRANT, symbol("c"), expert)]
        pub c: f64 = 0.15,
        /// Closer to a makes degrees more even.
        ///
        /// The chance of the bottom right quadrant.
        #[setting("Within the second half", QUADRANT, symbol("d"), expert)]
        pub d: f64 = 0.25,
    }
}

/// With a chance of 0, some pairs could never be linked.
const QUADRANT: Kind = Kind::Number(0.001, 1.0);

impl Settings for Rmat {
    const LABEL: &str = "R-MAT";
    const HELP: &str = "MEDICI's model: quick, with hubs, but with faint communities.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;

    fn check(&self) -> Result<(), Problem> {
        check_room(self.users, self.links, self.mean_degree)?;
        let sum = self.a + self.b + self.c + self.d;
        require!(
            (sum - 1.0).abs() < 0.0011,
            "network.a",
            "a, b, c and d add up to {}, not 1",
            decimal(sum, 4)
        );
        Ok(())
    }
}

impl Rmat {
    pub(super) fn size(&self) -> Size {
        Size::of(self.users, links_for(self.users, self.links, self.mean_degree), false)
    }

    pub(super) fn generate(&self, mut context: Context) -> Result<Arc<Network>, Problem> {
        let (links, evened) = if u64::from(self.links) * 4 >= pairs_among(self.users) {
            (self.race_all_pairs(&mut context.random), None)
        } else {
            self.draw_until_enough(&mut context.random)
        };
        let ends = links.iter().map(|&link| ((link >> 32) as u32, link as u32));
        let mut network = Network::plain(Graph::from_links(self.users, ends));
        network.warn_if_sparse(self.users, self.links);
        if let Some(evened) = evened {
            let message = format!(
                "The chances a, b, c and d favour too few pairs for so many links, so they were \
                 evened out for the last {}.",
                counted(evened, "link")
            );
            network.warn(WarningCode::LimitReached, "network.links", message);
        }
        Ok(Arc::new(network))
    }

    fn levels(&self) -> u32 {
        self.users.next_power_of_two().trailing_zeros()
    }

    /// Near the complete graph nearly every draw would be a repeat. Giving each pair the time at
    /// which it would first be drawn, and keeping the earliest, has the same distribution.
    fn race_all_pairs(&self, random: &mut Random) -> Vec<u64> {
        let levels = self.levels();
        let [a, b, c, d] = [self.a, self.b, self.c, self.d].map(|chance| {
            (0..=levels).map(|times| libm::pow(chance, times.into())).collect::<Vec<_>>()
        });
        let mut times = Vec::with_capacity(pairs_among(self.users) as usize);
        for low in 0..self.users {
            for high in low + 1..self.users {
                let [neither, right, left, both] =
                    [!(low | high) & ((1 << levels) - 1), !low & high, low & !high, low & high]
                        .map(|bits| bits.count_ones() as usize);
                let rate = a[neither] * d[both] * (b[right] * c[left] + b[left] * c[right]);
                // Positive floats sort as their bits do. A graph this dense has fewer than 2^16
                // users.
                let time = libm::sqrt(random.exponential() / rate) as f32;
                times.push(u64::from(time.to_bits()) << 32 | u64::from(low << 16 | high));
            }
        }
        if (self.links as usize) < times.len() {
            times.select_nth_unstable(self.links as usize);
            times.truncate(self.links as usize);
        }
        times.iter_mut().for_each(|link| *link = (*link >> 16 & 0xffff) << 32 | *link & 0xffff);
        times
    }

    /// The links, and how many were still missing if the chances had to be evened out.
    fn draw_until_enough(&self, random: &mut Random) -> (Vec<u64>, Option<u64>) {
        const ROUND: u32 = 4096;
        let wanted = self.links as usize;
        let mut chances = [self.a, self.b, self.c, self.d];
        let mut cells = CellSampler::new(chances, self.levels(), self.users);

        // Sorting finds the repeats among the bulk far quicker than a set would.
        let mut links = Vec::with_capacity(wanted);
        links.extend((0..wanted * 3).filter_map(|_| cells.draw(random)).take(wanted));
        links.sort_unstable();
        links.dedup();

        let sorted = links.len();
        let (mut later, mut evened) = (FxHashSet::default(), None);
        while links.len() < wanted {
            let before = links.len();
            for link in (0..ROUND).filter_map(|_| cells.draw(random)) {
                let is_new = links[..sorted].binary_search(&link).is_err() && later.insert(link);
                if is_new && links.len() < wanted {
                    links.push(link);
                }
            }
            if links.len() < wanted && links.len() - before < ROUND as usize / 16 {
                chances = chances.map(|chance| 0.95 * chance + 0.05 * 0.25);
                cells = CellSampler::new(chances, self.levels(), self.users);
                evened.get_or_insert((wanted - links.len()) as u64);
            }
        }
        (links, evened)
    }
}

/// Draws cells of the adjacency matrix, several levels at a time from Walker's alias table.
struct CellSampler {
    /// For each slot: the threshold under which it keeps its own cell, that cell, and its alias.
    /// A cell has its row in the upper half and its column in the lower.
    table: Vec<(u32, [u64; 2])>,
    levels: u32,
    users: u32,
}

impl CellSampler {
    const DEPTH: u32 = 5;
    const SLOT_BITS: u32 = 2 * Self::DEPTH;
    const SLOTS: usize = 1 << Self::SLOT_BITS;

    fn new(chances: [f64; 4], levels: u32, users: u32) -> Self {
        let sum: f64 = chances.iter().sum();
        let cell =
            |slot: usize| ((slot >> Self::DEPTH) as u64) << 32 | (slot % (1 << Self::DEPTH)) as u64;
        let fill = |slot: usize| {
            let quadrant = |level| (slot >> (Self::DEPTH + level) & 1) * 2 + (slot >> level & 1);
            (0..Self::DEPTH).map(|level| 4.0 * chances[quadrant(level)] / sum).product::<f64>()
        };
        let mut fills: Vec<f64> = (0..Self::SLOTS).map(fill).collect();
        let mut table: Vec<_> = (0..Self::SLOTS).map(|slot| (0, [cell(slot); 2])).collect();
        let (mut under, mut over): (Vec<_>, Vec<_>) =
            (0..Self::SLOTS).partition(|&s| fills[s] < 1.0);
        while let (Some(short), Some(&long)) = (under.pop(), over.last()) {
            let threshold = fills[short] * f64::from(1_u32 << (32 - Self::SLOT_BITS));
            table[short] = (threshold as u32, [cell(short), cell(long)]);
            fills[long] -= 1.0 - fills[short];
            if fills[long] < 1.0 {
                under.extend(over.pop());
            }
        }
        Self { table, levels, users }
    }

    /// A link, lower end in the upper half, unless the cell is a loop or beyond the last user.
    #[inline]
    fn draw(&self, random: &mut Random) -> Option<u64> {
        let (mut cell, mut depth) = (0, 0);
        while depth < self.levels {
            let bits = random.bits();
            for half in [bits as u32, (bits >> 32) as u32] {
                let (threshold, cells) = &self.table[half as usize % Self::SLOTS];
                cell =
                    cell << Self::DEPTH | cells[usize::from(half >> Self::SLOT_BITS >= *threshold)];
            }
            depth += 2 * Self::DEPTH;
        }
        let spare = depth - self.levels;
        let (row, column) = ((cell >> 32) as u32 >> spare, cell as u32 >> spare);
        let (low, high) = (row.min(column), row.max(column));
        (low != high && high < self.users).then_some(u64::from(low) << 32 | u64::from(high))
    }
}
