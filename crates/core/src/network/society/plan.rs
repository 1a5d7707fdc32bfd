//! Decides what kind each household is, and which young adults still live at home.

use super::SocietyModel;
use super::census::{AGES, ByAge, Census};
use crate::Random;
use crate::apportion::{apportion, apportion_within};
use crate::data::ADULT;
use crate::sorting::sort_by_key;

/// The age from which `with_grandchildren` counts people.
pub(super) const ELDER: u8 = 55;
/// Nobody who is older lives in their parents' home.
const OLDEST_AT_HOME: usize = 60;
/// Unless their share is given, more grandparents move in before young adults leave home later.
const LATEST_USUAL_LEAVING: f64 = 29.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Single,
    Flatshare,
    LoneParent,
    Couple,
}

/// A household whose seats are still empty.
#[derive(Clone, Copy)]
pub(super) struct Blueprint {
    pub form: Form,
    pub size: u8,
    pub grandparents: u8,
}

impl Blueprint {
    /// How many seats it has for children of any age.
    pub fn children(self) -> u8 {
        match self.form {
            Form::Single | Form::Flatshare => 0,
            Form::LoneParent => self.size - 1 - self.grandparents,
            Form::Couple => self.size - 2 - self.grandparents,
        }
    }
}

pub(super) struct Plan {
    pub households: Vec<Blueprint>,
    /// Those who take the children's seats: all minors, and some young adults.
    pub at_home: ByAge,
    pub leaving_age: f64,
}

impl Plan {
    pub fn of(model: &SocietyModel, census: &Census, random: &mut Random) -> Self {
        let (customs, minors) = (model.customs(), model.users - census.adults());
        let mut households = forms(&census.households, customs.flatshares, customs.lone_parents);
        random.shuffle(&mut households);
        let spare = make_room(&mut households, minors) - minors;

        let mut wanted =
            (customs.with_grandchildren * f64::from(census.aged(ELDER))).round() as u32;
        if model.with_grandchildren.is_none() {
            let usual = still_at_home(census, LATEST_USUAL_LEAVING).iter().sum::<f64>() as u32;
            let fewest = still_at_home(census, ADULT.into()).iter().sum::<f64>() as u32;
            let surplus = spare.saturating_sub(usual).min(census.aged(ELDER - 5) * 3 / 4);
            wanted = wanted.min(spare.saturating_sub(fewest)).max(surplus);
        }
        let grandparents = add_grandparents(&mut households, wanted.min(spare), random);
        let (at_home, leaving_age) = fill_spare_seats(census, spare - grandparents);
        Self { households, at_home, leaving_age }
    }
}

/// Both flatshares and lone parents are commoner among small households.
fn forms(by_size: &[u32], flatshares: f64, lone_parents: f64) -> Vec<Blueprint> {
    let (singles, mut left) = (by_size[0], by_size[1..].to_vec());
    let falling = |counts: &[f64], factor: f64| {
        let factors = std::iter::successors(Some(1.0), |weight| Some(weight * factor));
        Vec::from_iter(counts.iter().zip(factors).map(|(count, weight)| count * weight))
    };
    let counts = Vec::from_iter(left.iter().map(|&count| f64::from(count)));
    let total = (flatshares * counts.iter().sum::<f64>()).round() as u32;
    let shared = apportion_within(total, &falling(&counts, 0.7), &left);
    left.iter_mut().zip(&shared).for_each(|(left, shared)| *left -= shared);

    // A lone parent's household is one smaller than that of a couple with as many children.
    let count = |at: usize| f64::from(left.get(at).copied().unwrap_or_default());
    let weights = Vec::from_iter((0..left.len()).map(|at| count(at + 1) + 0.05 * count(at)));
    let weights = falling(&weights, 0.8);
    // A household of two is only a family if it is a lone parent's, so the total follows the count.
    let (larger, mut lone) = ((1..left.len()).map(count).sum::<f64>(), vec![0; left.len()]);
    for _ in 0..20 {
        let families = larger + f64::from(lone.first().copied().unwrap_or_default());
        lone = apportion_within((lone_parents * families).round() as u32, &weights, &left);
    }

    let some = |form, size: usize, count: u32| {
        (0..count).map(move |_| Blueprint { form, size: size as u8, grandparents: 0 })
    };
    let of_size = |at: usize| {
        some(Form::Flatshare, at + 2, shared[at])
            .chain(some(Form::LoneParent, at + 2, lone[at]))
            .chain(some(Form::Couple, at + 2, left[at] - lone[at]))
    };
    some(Form::Single, 1, singles).chain((0..left.len()).flat_map(of_size)).collect()
}

/// Makes more lone parents until every minor has a seat, and returns how many such seats there are.
fn make_room(households: &mut [Blueprint], minors: u32) -> u32 {
    let mut seats: u32 = households.iter().map(|household| u32::from(household.children())).sum();
    for form in [Form::Couple, Form::Flatshare] {
        for household in households.iter_mut().filter(|household| household.form == form) {
            if seats < minors {
                seats -= u32::from(household.children());
                household.form = Form::LoneParent;
                seats += u32::from(household.children());
            }
        }
    }
    seats
}

/// Gives up to `wanted` children's seats to grandparents, mostly in the large families.
fn add_grandparents(households: &mut [Blueprint], wanted: u32, random: &mut Random) -> u32 {
    let mut large = Vec::from_iter(households.iter_mut().filter(|family| family.children() > 1));
    sort_by_key(&mut large, |family| {
        let weight = f64::from(family.children()).powi(3);
        ((random.exponential() / weight) as f32).abs().to_bits()
    });
    let mut left = wanted;
    for is_first_round in [true, false] {
        for family in &mut large {
            let asked = 1 + u8::from(is_first_round && random.chance(0.45));
            let added = asked.min(family.children() - 1).min(2 - family.grandparents);
            let added = left.min(added.into());
            (family.grandparents, left) = (family.grandparents + added as u8, left - added);
        }
    }
    wanted - left
}

/// How many adults would live at home if half had left by an age: women by age, and then men.
fn still_at_home(census: &Census, leaving_age: f64) -> Vec<f64> {
    let of_gender = |(counts, years_later): (&[u32; AGES], f64)| {
        Vec::from_iter((ADULT.into()..=OLDEST_AT_HOME).map(|age| {
            let past = age as f64 + 0.5 - leaving_age - years_later;
            let logistic = |width: f64| 1.0 / (1.0 + libm::exp(past / width));
            f64::from(counts[age]) * (0.9 * logistic(2.2) + 0.1 * logistic(9.0))
        }))
    };
    census.people.iter().zip([-1.0, 1.0]).flat_map(of_gender).collect()
}

/// Finds the age of leaving home at which young adults fill the seats that minors leave.
fn fill_spare_seats(census: &Census, seats: u32) -> (ByAge, f64) {
    let (mut low, mut high) = (f64::from(ADULT) - 5.0, OLDEST_AT_HOME as f64);
    for _ in 0..16 {
        let middle = low.midpoint(high);
        let is_too_early = still_at_home(census, middle).iter().sum::<f64>() < f64::from(seats);
        (low, high) = if is_too_early { (middle, high) } else { (low, middle) };
    }
    let expected = still_at_home(census, high);
    let seats = seats.min(expected.iter().sum::<f64>().round() as u32);
    let (mut at_home, counts) = ([[0; AGES]; 2], apportion(seats, &expected));
    let adults = counts.chunks(counts.len() / 2);
    for ((at_home, all), adults) in at_home.iter_mut().zip(&census.people).zip(adults) {
        let staying = all[..ADULT.into()].iter().chain(adults).zip(all);
        at_home.iter_mut().zip(staying).for_each(|(count, (some, all))| *count = *some.min(all));
    }
    (at_home, high)
}
