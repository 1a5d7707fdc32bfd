use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::benchmark::{
    DEGREE_EXPONENT, Degrees, Draft, MEAN_DEGREE, MIXING, Pairing, check_mixing, mixing_by_chance,
    repeated,
};
use super::{Context, Network, Size, USERS, check_room, links_for, pairs_among};
use crate::apportion::apportion;
use crate::graph::Groups;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, Unused, settings, unused_if};
use crate::words::{counted, thousands};
use crate::{MAX_USERS, Problem, Random};

/// The work grows with the square of the number of blocks.
const MAX_BLOCKS: usize = 500;

settings! {
    /// The stochastic block model, plain or degree-corrected (Karrer and Newman, 2011,
    /// <https://doi.org/10.1103/PhysRevE.83.016107>). The number of links between each two blocks
    /// is fixed, rather than met on average.
    ///
    /// Takes O(links · mean degree + blocks²) time.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Blocks {
        /// How many users there are.
        #[setting(shared USERS)]
        pub users: u32 = 1000,
        /// The mean number of friends.
        #[setting(shared MEAN_DEGREE)]
        pub mean_degree: f64 = 14.0,
        /// The share of links between blocks, unless there is a matrix.
        #[setting(shared MIXING)]
        pub mixing: f64 = 0.2,
        /// One for each community, in any unit.
        #[setting("Relative sizes", Kind::Numbers(0.0, 1e9))]
        pub sizes: Vec<f64> = vec![1.0; 5],
        /// A symmetric matrix, row by row, in any unit; the diagonal has the links inside each. It
        /// replaces the mixing.
        ///
        /// It may be empty.
        #[setting("Links between communities", Kind::Numbers(0.0, 1e12), expert)]
        pub matrix: Vec<f64>,
        /// Where the power law of the degrees ends, before they are scaled to their community's
        /// links. Without a number, a community's members have similar degrees.
        #[setting("Maximum degree", Kind::WholeOrNull(1, MAX_USERS as u64), expert)]
        pub max_degree: Option<u32> = Some(70),
        /// That power law's exponent.
        #[setting(shared DEGREE_EXPONENT)]
        pub degree_exponent: f64 = 2.5,
    }
}

impl Settings for Blocks {
    const LABEL: &str = "Block model";
    const HELP: &str = "You say how many links run between each two communities.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;
    const PLANTS_COMMUNITIES: bool = true;

    fn unused(&self) -> Vec<Unused> {
        [
            unused_if(!self.matrix.is_empty(), &["mixing"], "the matrix decides the mixing"),
            unused_if(
                self.max_degree.is_none(),
                &["degree_exponent"],
                "without a highest degree all members are alike",
            ),
        ]
        .concat()
    }

    fn check(&self) -> Result<(), Problem> {
        check_room(self.users, 0, Some(self.mean_degree))?;
        self.degrees()?;
        let count = self.sizes.len();
        require!(
            (1..=MAX_BLOCKS).contains(&count),
            "network.sizes",
            "there must be from 1 to {MAX_BLOCKS}"
        );
        let sizes = apportion(self.users, &self.sizes);
        require!(!sizes.contains(&0), "network.sizes", "each community needs at least one user");
        if self.matrix.is_empty() {
            check_mixing(self.mixing, mixing_by_chance(&self.sizes))?;
        } else {
            self.check_matrix(count)?;
        }
        for ([r, s], links) in self.links_between(&sizes) {
            let room = if r == s {
                pairs_among(sizes[r])
            } else {
                u64::from(sizes[r]) * u64::from(sizes[s])
            };
            require!(
                u64::from(links) <= room,
                if self.matrix.is_empty() { "network.sizes" } else { "network.matrix" },
                "row {} and column {} ask for {}, but have only {} pairs of users",
                r + 1,
                s + 1,
                counted(links, "link"),
                thousands(room)
            );
        }
        Ok(())
    }
}

impl Blocks {
    fn check_matrix(&self, count: usize) -> Result<(), Problem> {
        require!(
            self.matrix.len() == count * count,
            "network.matrix",
            "{count} sizes need {} numbers, not {}",
            count * count,
            self.matrix.len()
        );
        require!(
            self.matrix.iter().any(|&links| links > 0.0),
            "network.matrix",
            "it cannot be all 0"
        );
        for (r, s) in (0..count).flat_map(|r| (0..r).map(move |s| (r, s))) {
            require!(
                self.matrix[r * count + s] == self.matrix[s * count + r],
                "network.matrix",
                "it must be symmetric, but row {0} and column {1} differ from row {1} and column \
                 {0}",
                r + 1,
                s + 1
            );
        }
        Ok(())
    }

    fn degrees(&self) -> Result<Option<Degrees>, Problem> {
        let law =
            |highest| Degrees::new(self.users, self.mean_degree, highest, self.degree_exponent);
        self.max_degree.map(law).transpose()
    }

    /// Each pair of blocks, with the lower one first, and its number of links.
    fn links_between(&self, sizes: &[u32]) -> Vec<([usize; 2], u32)> {
        let count = sizes.len();
        let shares =
            Vec::from_iter(sizes.iter().map(|&size| f64::from(size) / f64::from(self.users)));
        let background = (self.mixing / mixing_by_chance(&shares).max(1e-9)).min(1.0);
        let weight = |&[r, s]: &[usize; 2]| match self.matrix.get(r * count + s) {
            Some(&given) => given,
            None if r == s => (1.0 - background) * shares[r] + background * shares[r] * shares[r],
            None => 2.0 * background * shares[r] * shares[s],
        };
        let pairs = Vec::from_iter((0..count).flat_map(|r| (r..count).map(move |s| [r, s])));
        let links = apportion(self.size().links as u32, &Vec::from_iter(pairs.iter().map(weight)));
        pairs.into_iter().zip(links).collect()
    }

    pub(super) fn size(&self) -> Size {
        Size::of(self.users, links_for(self.users, 0, Some(self.mean_degree)), false)
    }

    pub(super) fn generate(&self, mut context: Context) -> Result<Arc<Network>, Problem> {
        let (random, sizes) = (&mut context.random, apportion(self.users, &self.sizes));
        let (between, homes) = (self.links_between(&sizes), repeated(&sizes));
        let mut volumes = vec![0; sizes.len()];
        between
            .iter()
            .for_each(|(blocks, links)| blocks.iter().for_each(|&block| volumes[block] += links));

        let (law, mut degrees, mut ends_of) = (self.degrees()?, Vec::new(), Vec::new());
        for (&size, volume) in sizes.iter().zip(volumes) {
            let in_block = block_degrees(law.as_ref(), size, volume, random);
            let mut ends = repeated(&in_block);
            ends.iter_mut().for_each(|end| *end += degrees.len() as u32);
            random.shuffle(&mut ends);
            ends_of.push(ends);
            degrees.extend(in_block);
        }
        let (mut pairing, mut crossing, mut asked) = (Pairing::new(&degrees), 0, 0);
        for ([r, s], links) in between {
            let mut ends = Vec::from_iter(
                (0..links).flat_map(|_| [r, s]).filter_map(|block| ends_of[block].pop()),
            );
            let suits = |a: u32, b: u32| (homes[a as usize] == homes[b as usize]) == (r == s);
            pairing.connect(&mut ends, suits, random);
            if r != s {
                (crossing, asked) = (crossing + ends.len() / 2, asked + links);
            }
        }
        let draft = Draft {
            mixing: crossing as f64 / f64::from(pairing.links.max(1)),
            memberships: Groups::from_pairs(self.users, (0..).zip(homes.iter().copied())),
            pairing,
        };
        let mixing = if self.matrix.is_empty() {
            self.mixing
        } else {
            f64::from(asked) / self.size().links as f64
        };
        let mut network = draft.finish(self.mean_degree, mixing, random);
        network.note_unused_mixing(self.mixing, Self::default().mixing);
        Ok(Arc::new(network))
    }
}

/// A block's degrees, which add up to `volume`. They are in proportion to draws from the power law,
/// or uniformly random without one.
fn block_degrees(law: Option<&Degrees>, size: u32, volume: u32, random: &mut Random) -> Vec<u32> {
    if let Some(law) = law {
        return apportion(
            volume,
            &Vec::from_iter(law.draw(size, random).into_iter().map(f64::from)),
        );
    }
    let mut degrees = vec![0; size as usize];
    (0..volume).for_each(|_| degrees[random.below(size) as usize] += 1);
    degrees
}
