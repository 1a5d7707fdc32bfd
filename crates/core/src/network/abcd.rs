use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::benchmark::{
    Draft, MIXING, Pairing, PowerLaws, check_mixing, mixing_by_chance, repeated, rounded_at_random,
    seat, share_a_community,
};
use super::{Context, Network, Size};
use crate::graph::Groups;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, Unused, settings, unused_if};
use crate::words::{counted, thousands};
use crate::{MAX_USERS, Problem, Random, WarningCode};

settings! {
    /// The ABCD benchmark (Kamiński, Prałat and Théberge, 2021,
    /// <https://doi.org/10.1017/nws.2020.45>), with their outliers. A share ξ of each user's links
    /// goes to a background graph, which ignores the communities.
    ///
    /// Takes O(links · mean degree) time, and O(links) space.
    #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct Abcd {
        /// The users, their degrees and the communities' sizes.
        #[setting(group)]
        #[serde(flatten)]
        pub laws: PowerLaws,
        /// The share of links whose ends have no community in common.
        #[setting(shared MIXING)]
        pub mixing: f64 = 0.3,
        /// The share of links that ignore the communities. With a number here, it decides the
        /// mixing.
        #[setting("Share of the background", Kind::NumberOrNull(0.0, 1.0), symbol("ξ"), expert)]
        pub xi: Option<f64>,
        /// How many users are in no community. This needs a number for the share of the background.
        #[setting("Outliers", Kind::Whole(0, MAX_USERS as u64), expert)]
        pub outliers: u32 = 0,
    }
    form_starts_with: ["users", "mean_degree", "mixing"]
}

impl Settings for Abcd {
    const LABEL: &str = "ABCD benchmark";
    const HELP: &str = "Like LFR, but its noise ignores the communities. It may have outliers.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;
    const PLANTS_COMMUNITIES: bool = true;

    fn unused(&self) -> Vec<Unused> {
        unused_if(
            self.xi.is_some(),
            &["mixing"],
            "the share of the background (xi) decides the mixing",
        )
    }

    fn check(&self) -> Result<(), Problem> {
        require!(
            self.outliers < self.laws.users,
            "network.outliers",
            "there must be fewer than the {}",
            counted(self.laws.users, "user")
        );
        require!(
            self.outliers == 0 || self.xi.is_some(),
            "network.xi",
            "outliers need a share of the background, which then decides the mixing"
        );
        let members = self.laws.users - self.outliers;
        self.laws.check(members.into(), 1.0 - self.xi.unwrap_or(self.mixing))
    }
}

/// The users after they have been assigned to communities. They are numbered by seat: each
/// community's members in turn, and then the outliers.
struct Assignment {
    degrees: Vec<u32>,
    sizes: Vec<u32>,
    memberships: Groups,
}

impl Abcd {
    pub(super) fn size(&self) -> Size {
        self.laws.size()
    }

    pub(super) fn generate(&self, mut context: Context) -> Result<Arc<Network>, Problem> {
        let random = &mut context.random;
        let assignment = self.seat_users(random)?;
        let (volumes, of_outliers) = assignment.volumes();
        let mut network = match self.xi {
            Some(xi) => {
                let expected = expected_mixing(xi, &volumes, of_outliers);
                assignment.wire(xi, random).finish(self.laws.mean_degree, expected, random)
            }
            None => {
                let by_chance = mixing_by_chance(&volumes);
                check_mixing(self.mixing, by_chance)?;
                let wire = |aim: f64| assignment.wire((aim / by_chance.max(1e-9)).min(1.0), random);
                Draft::closest(self.mixing, wire).finish(self.laws.mean_degree, self.mixing, random)
            }
        };
        network.note_unused_mixing(self.mixing, Self::default().mixing);
        if of_outliers > self.xi.unwrap_or_default() * volumes.iter().sum::<f64>() {
            network.warn(
                WarningCode::DegenerateCommunities,
                "network.outliers",
                "The outliers hold over half of the background, and so form a community of their \
                 own.",
            );
        }
        Ok(Arc::new(network))
    }

    fn seat_users(&self, random: &mut Random) -> Result<Assignment, Problem> {
        let mut degrees = self.laws.degrees()?.draw(self.laws.users, random);
        let of_outliers = self.take_outliers(&mut degrees, random)?;
        let sizes = self.laws.sizes(degrees.len() as u32, random);
        let crossing = self.xi.map_or(self.mixing, |xi| {
            let background = degrees.len() as f64 * xi;
            let alike =
                1.0 - mixing_by_chance(&Vec::from_iter(sizes.iter().copied().map(f64::from)));
            xi * (1.0 - alike * background / (background + f64::from(self.outliers)).max(1e-9))
        });
        let need = |&degree: &u32| ((1.0 - crossing) * f64::from(degree)).ceil() as u32;
        let homes = repeated(&sizes);
        let capacities = Vec::from_iter(homes.iter().map(|&home| sizes[home as usize] - 1));
        let user_of = seat(&Vec::from_iter(degrees.iter().map(need)), &capacities, random);
        Ok(Assignment {
            degrees: user_of
                .iter()
                .map(|&user| degrees[user as usize])
                .chain(of_outliers)
                .collect(),
            memberships: Groups::from_pairs(self.laws.users, (0..).zip(homes.iter().copied())),
            sizes,
        })
    }

    /// Removes the outliers' degrees from `degrees`, which is in descending order, and returns
    /// them. They must fit into the background graph.
    fn take_outliers(
        &self,
        degrees: &mut Vec<u32>,
        random: &mut Random,
    ) -> Result<Vec<u32>, Problem> {
        let Some(xi) = self.xi.filter(|_| self.outliers > 0) else { return Ok(Vec::new()) };
        let in_background: f64 =
            degrees.iter().map(|&degree| (xi * f64::from(degree)).min(1.0)).sum();
        let (count, users) = (f64::from(self.outliers), degrees.len() as f64);
        let most = in_background + count - in_background * count / users - 1.0;
        let first = degrees.partition_point(|&degree| f64::from(degree) > most);
        require!(
            degrees.len() - first >= self.outliers as usize,
            "network.outliers",
            "only {} have few enough friends to fit into the background, not {}",
            counted((degrees.len() - first) as u32, "user"),
            thousands(self.outliers)
        );
        random.shuffle(&mut degrees[first..]);
        Ok(degrees.split_off(degrees.len() - self.outliers as usize))
    }
}

/// The expected mixing: the background graph's share of all link ends, minus the part that falls
/// inside a community by chance.
fn expected_mixing(xi: f64, volumes: &[f64], of_outliers: f64) -> f64 {
    let of_members: f64 = volumes.iter().sum();
    let background = xi * of_members + of_outliers;
    let inside: f64 =
        volumes.iter().map(|volume| xi * volume * xi * volume / background.max(1e-9)).sum();
    (background - inside) / (of_members + of_outliers)
}

impl Assignment {
    /// The sum of each community's degrees, and that of the outliers'.
    fn volumes(&self) -> (Vec<f64>, f64) {
        let mut degrees = self.degrees.iter().copied().map(f64::from);
        let volumes =
            self.sizes.iter().map(|&size| degrees.by_ref().take(size as usize).sum()).collect();
        (volumes, degrees.sum())
    }

    fn wire(&self, xi: f64, random: &mut Random) -> Draft {
        let (mut pairing, mut background) = (Pairing::new(&self.degrees), self.degrees.clone());
        let (mut first, mut ends) = (0, Vec::new());
        for &size in &self.sizes {
            ends.clear();
            for user in first..first + size {
                let degree = self.degrees[user as usize];
                let inside = rounded_at_random((1.0 - xi) * f64::from(degree), random);
                let inside = inside.min(degree).min(size - 1);
                background[user as usize] -= inside;
                ends.extend(std::iter::repeat_n(user, inside as usize));
            }
            let left = pairing.pair(&mut ends, |_, _| true, random);
            left.iter().for_each(|&end| background[end as usize] += 1);
            first += size;
        }
        // Without a background graph, links that do not fit into their community are dropped.
        if xi == 0.0 {
            background[..first as usize].fill(0);
        }
        let mut links = repeated(&background);
        pairing.pair(&mut links, |_, _| true, random);
        let crosses = |&&[a, b]: &&[u32; 2]| !share_a_community(&self.memberships, a, b);
        let crossing = links.as_chunks().0.iter().filter(crosses).count();
        let mixing = crossing as f64 / f64::from(pairing.links.max(1));
        Draft { pairing, memberships: self.memberships.clone(), mixing }
    }
}
