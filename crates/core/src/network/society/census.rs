//! How many people there are of each age, and how many households of each size.

use super::SocietyModel;
use crate::apportion::apportion;
use crate::data::ADULT;

/// The years in a band of the pyramid.
pub(super) const BAND: usize = 5;
pub(super) const MAX_BANDS: usize = 21;
/// Everyone is younger than this.
pub(super) const AGES: usize = BAND * MAX_BANDS;
/// The last band has no end. In it, each year has this share of the people of the year before, or
/// a smaller one from the age `VERY_OLD` on.
const SURVIVAL: [f64; 2] = [0.93, 0.85];
const VERY_OLD: usize = 85;

/// A count for women and for men, by age.
pub(super) type ByAge = [[u32; AGES]; 2];

pub(super) struct Census {
    pub people: ByAge,
    /// By size, from 1 up. They have exactly one seat for each person.
    pub households: Vec<u32>,
}

impl Census {
    pub fn of(model: &SocietyModel) -> Self {
        Self {
            people: ages(model.users, &model.pyramid()),
            households: households(model.users, model.household_shares()),
        }
    }

    /// How many are this old or older.
    pub fn aged(&self, least: u8) -> u32 {
        self.people.iter().flat_map(|counts| &counts[least.into()..]).sum()
    }

    pub fn adults(&self) -> u32 {
        self.aged(ADULT)
    }
}

fn ages(users: u32, pyramid: &[Vec<f64>; 2]) -> ByAge {
    let (mut people, bands) = ([[0; AGES]; 2], pyramid[0].len());
    for (at, count) in apportion(users, &pyramid.concat()).into_iter().enumerate() {
        let (gender, band) = (at / bands, at % bands);
        let years = &mut people[gender][band * BAND..];
        if band + 1 == bands {
            let fading = (band * BAND..AGES).scan(1.0, |share, age| {
                Some(std::mem::replace(share, *share * SURVIVAL[usize::from(age >= VERY_OLD)]))
            });
            years.copy_from_slice(&apportion(count, &Vec::from_iter(fading)));
            continue;
        }
        // What does not divide goes to other years for each band and gender, so that a small town
        // has people of every age.
        for turn in 0..BAND {
            let year = (2 * turn + band + 3 * gender) % BAND;
            years[year] = count / BAND as u32 + u32::from((turn as u32) < count % BAND as u32);
        }
    }
    people
}

/// How many households of each size would seat everyone, if there could be fractions of them.
pub(super) fn exact_households(users: u32, shares: &[f64]) -> Vec<f64> {
    let seats: f64 = shares.iter().zip(1..).map(|(share, size)| share * f64::from(size)).sum();
    shares.iter().map(|share| share / seats * f64::from(users)).collect()
}

/// Rounds the exact counts, and then adds, removes or resizes single households until the seats
/// equal the people. Each step is the one that departs least from the shares for each seat.
fn households(users: u32, shares: &[f64]) -> Vec<u32> {
    /// Makes a size that was not asked for the last resort.
    const UNWANTED: f64 = 1000.0;
    let exact = exact_households(users, shares);
    let mut counts = Vec::from_iter(exact.iter().map(|count| count.round() as u32));
    loop {
        let seats: u32 = counts.iter().zip(1..).map(|(count, size)| count * size).sum();
        let lack = i64::from(users) - i64::from(seats);
        // A size of 0 stands for no household.
        let cost = |size: usize, change: f64| {
            size.checked_sub(1).map_or(0.0, |at| {
                let penalty = if shares[at] == 0.0 { UNWANTED * change } else { 0.0 };
                2.0 * change * (f64::from(counts[at]) - exact[at]) + 1.0 + penalty
            })
        };
        let sizes = 0..=counts.len();
        let moves = sizes.clone().filter(|&from| from == 0 || counts[from - 1] > 0);
        let moves = moves.flat_map(|from| sizes.clone().map(move |to| (from, to)));
        let priced = moves.filter_map(|(from, to)| {
            let gain = lack.abs() - (lack - (to as i64 - from as i64)).abs();
            (gain > 0).then(|| ((cost(from, -1.0) + cost(to, 1.0)) / gain as f64, from, to))
        });
        let Some((_, from, to)) = priced.min_by(|a, b| a.0.total_cmp(&b.0)) else { return counts };
        from.checked_sub(1).into_iter().for_each(|at| counts[at] -= 1);
        to.checked_sub(1).into_iter().for_each(|at| counts[at] += 1);
    }
}
