//! Spreads one attribute from the seeds to their neighbours, and from there to everyone.

use super::{Attribute, Spread};
use super::{Column, Origin, Role, Seeds};
use crate::Random;
use crate::communities::Communities;
use crate::graph::Tally;
use crate::random::Categorical;

/// `wanted` is each community's profile value. Takes O(users + links) time.
pub(super) fn spread(
    attribute: &Attribute,
    wanted: &[Option<u16>],
    communities: &Communities,
    seeds: &Seeds,
    settings: &Spread,
    random: &mut Random,
) -> Column {
    let uniforms = stratified_uniforms(communities, &seeds.roles, random);
    let mut draws = ValueSampler::new(attribute, settings.diversity);
    let wanted_by = |user: usize| wanted[communities.of_user[user] as usize];
    let users = seeds.roles.len();
    let (mut values, mut origins) = (vec![0; users], vec![Origin::Draw; users]);
    let with_role = |role: Role| (0..users).filter(move |&user| seeds.roles[user] == role);

    for user in with_role(Role::Seed) {
        (values[user], origins[user]) = wanted_by(user)
            .map_or_else(|| draws.fresh(uniforms[user]), |value| (value, Origin::Profile));
    }
    for user in with_role(Role::Neighbour) {
        let of_seed = values[seeds.seed_of[user] as usize];
        (values[user], origins[user]) = draws.around(of_seed, Origin::Seed, uniforms[user]);
    }

    let half = settings.randomness.probability() / 2.0;
    let mut tally = Tally::new(attribute.values.len());
    for (&user, informers) in seeds.rest.iter().zip(seeds.informers.iter()) {
        let user = user as usize;
        let value_of = |informer: u32| values[informer as usize];
        (values[user], origins[user]) = if uniforms[user] < half {
            draws.fresh(uniforms[user] / half)
        } else if uniforms[user] < 2.0 * half {
            (random.pick(informers).map_or(0, value_of), Origin::Neighbour)
        } else {
            informers.iter().for_each(|&informer| tally.add(value_of(informer).into(), 1));
            (commonest(&mut tally, wanted_by(user)), Origin::Neighbours)
        };
    }

    for user in seeds.unreached.iter().map(|&user| user as usize) {
        (values[user], origins[user]) = draws.around_profile(wanted_by(user), uniforms[user]);
    }
    Column { values, origins, moved: Vec::new() }
}

/// A uniform number from 0 to 1 for each user, by stratified sampling. Those of one role in one
/// community get evenly spaced numbers in random order: each user's chances are as stated, and the
/// community's shares hardly vary from seed to seed.
fn stratified_uniforms(communities: &Communities, roles: &[Role], random: &mut Random) -> Vec<f64> {
    let mut uniforms = vec![0.0; roles.len()];
    let (mut strata, mut places) = (<[Vec<u32>; 3]>::default(), Vec::new());
    for members in communities.members.iter() {
        members.iter().for_each(|&user| strata[roles[user as usize] as usize].push(user));
        for stratum in strata.iter_mut().filter(|stratum| !stratum.is_empty()) {
            // Inverting the permutation lets the writes to `uniforms` go in order, which is faster.
            places.resize(stratum.len(), 0);
            for (member, place) in random.order(stratum.len() as u32).into_iter().zip(0_u32..) {
                places[member as usize] = place;
            }
            let (offset, step) = (random.unit(), 1.0 / stratum.len() as f64);
            for (user, &place) in stratum.drain(..).zip(&places) {
                uniforms[user as usize] = (f64::from(place) + offset) * step;
            }
        }
    }
    uniforms
}

/// The most common value in the tally, which is then cleared. A tie goes to the profile's value, or
/// else to the first that was counted.
fn commonest(tally: &mut Tally, wanted: Option<u16>) -> u16 {
    let mut best = wanted.map_or(tally.keys()[0], u32::from);
    for &value in tally.keys() {
        if tally.get(value) > tally.get(best) {
            best = value;
        }
    }
    tally.clear();
    best as u16
}

/// Turns a user's uniform number into a value.
pub(super) struct ValueSampler<'a> {
    attribute: &'a Attribute,
    diversity: f64,
    requested: Categorical,
    /// By the value that they lean towards, made when first needed.
    leaning: Vec<Option<Categorical>>,
}

impl<'a> ValueSampler<'a> {
    pub fn new(attribute: &'a Attribute, diversity: f64) -> Self {
        let leaning = vec![None; attribute.values.len()];
        Self { attribute, diversity, requested: Categorical::new(attribute.shares()), leaning }
    }

    fn fresh(&self, uniform: f64) -> (u16, Origin) {
        (self.requested.quantile(uniform) as u16, Origin::Draw)
    }

    pub fn around_profile(&mut self, wanted: Option<u16>, uniform: f64) -> (u16, Origin) {
        match wanted {
            Some(value) => self.around(value, Origin::Profile, uniform),
            None => self.fresh(uniform),
        }
    }

    /// `centre` itself, or with the chance of diversity a draw that favours values close to it.
    fn around(&mut self, centre: u16, copied: Origin, uniform: f64) -> (u16, Origin) {
        if uniform >= self.diversity {
            return (centre, copied);
        }
        let (attribute, centre) = (self.attribute, usize::from(centre));
        let leaning = self.leaning[centre].get_or_insert_with(|| {
            let others = (0..attribute.values.len()).filter(|&value| value != centre);
            // The centre counts as no closer than its nearest value: copying is a separate chance.
            let nearest = others.map(|value| attribute.distance(centre, value)).fold(1.0, f64::min);
            let lean = |value| 2.0 - attribute.distance(centre, value).max(nearest);
            Categorical::new(
                attribute.values.iter().enumerate().map(|(at, v)| v.frequency * lean(at)),
            )
        });
        (leaning.quantile(uniform / self.diversity) as u16, Origin::Draw)
    }
}
