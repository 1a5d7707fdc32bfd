//! Seats everyone in a household, the hardest seats first. Each draw weighs the people who are left
//! at each age, so the pyramid is met exactly whatever happens.

use std::ops::RangeInclusive;

use super::SocietyModel;
use super::census::{AGES, ByAge, Census};
use super::plan::{Blueprint, ELDER, Form, Plan};
use super::town::{FEMALE, MALE, MAX_PARTNER_GAP, MAX_SIBLING_SPAN, parent_gaps};
use crate::data::ADULT;
use crate::sorting::sort_by_key;
use crate::{Random, batches};

const LONE_FATHERS: f64 = 0.18;
/// Of the same-sex couples who have children.
const TWO_FATHERS: f64 = 0.25;
const ADULTS: RangeInclusive<i32> = ADULT as i32..=AGES as i32;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// Nobody sits here yet.
    #[default]
    Empty,
    /// A parent of the household's children.
    Parent,
    /// One of a couple without children, or a step-parent.
    Partner,
    Child,
    /// A parent of whoever has the seat at this position.
    Grandparent(u8),
    Flatmate,
    /// Someone in a seat that no relative fitted.
    Lodger,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Seat {
    pub age: u8,
    pub gender: u8,
    pub role: Role,
}

/// A household with its people. The first is always an adult.
pub(super) struct Home {
    pub blueprint: Blueprint,
    pub seats: Vec<Seat>,
}

impl Home {
    fn first_child(&self) -> usize {
        1 + usize::from(self.blueprint.form == Form::Couple)
    }

    /// The ages that a parent of its children may have, and the children's mean age.
    fn parent_ages(&self, gender: u8) -> Option<(RangeInclusive<i32>, i32)> {
        let children = self.seats.iter().filter(|seat| seat.role == Role::Child);
        let ages = children.map(|seat| i32::from(seat.age));
        let (youngest, oldest, gaps) =
            (ages.clone().min()?, ages.clone().max()?, parent_gaps(gender));
        let count = ages.clone().count() as i32;
        let mean = (ages.sum::<i32>() + count / 2) / count;
        Some((oldest + gaps.start()..=youngest + gaps.end(), mean))
    }
}

/// The people who have no seat yet.
struct Pool(ByAge);

impl Pool {
    /// Takes someone of these ages. `genders` weighs women and men, and `weight` each age.
    fn draw(
        &mut self,
        random: &mut Random,
        genders: [f64; 2],
        ages: RangeInclusive<i32>,
        role: Role,
        weight: impl Fn(i32) -> f64,
    ) -> Option<Seat> {
        let ages = *ages.start().max(&0) as usize..(ages.end() + 1).clamp(0, AGES as i32) as usize;
        let left = |gender: usize, age: usize| f64::from(self.0[gender][age]) * genders[gender];
        let (mut totals, mut total) = ([0.0; AGES], 0.0);
        for age in ages.clone() {
            total += (left(0, age) + left(1, age)) * weight(age as i32);
            totals[age] = total;
        }
        let ticket = Some(random.unit() * total).filter(|&ticket| ticket < total)?;
        let age = ages.start + totals[ages].partition_point(|&sum| sum <= ticket);
        let gender = u8::from(!random.chance(left(0, age) / (left(0, age) + left(1, age))));
        self.0[usize::from(gender)][age] -= 1;
        Some(Seat { age: age as u8, gender, role })
    }

    fn put_back(&mut self, seat: Seat) {
        self.0[usize::from(seat.gender)][usize::from(seat.age)] += 1;
    }

    fn everyone(&self) -> Vec<Seat> {
        let cells = [FEMALE, MALE].into_iter().flat_map(|gender| {
            self.0[usize::from(gender)].iter().zip(0..).map(move |(&n, age)| (gender, age, n))
        });
        let people = |(gender, age, count)| {
            (0..count).map(move |_| Seat { age, gender, role: Role::Lodger })
        };
        cells.flat_map(people).collect()
    }
}

const ANYONE: [f64; 2] = [1.0, 1.0];

fn only(gender: u8) -> [f64; 2] {
    [FEMALE, MALE].map(|other| f64::from(other == gender))
}

/// A weight for each difference between two ages. It is a table, since there are millions of draws.
struct Curve(Vec<f64>);

impl Curve {
    fn new(weight: impl Fn(f64) -> f64) -> Self {
        Self((-(AGES as i32)..=AGES as i32).map(|gap| weight(gap.into())).collect())
    }

    fn normal(mean: f64, deviation: f64) -> Self {
        Self::new(|gap| libm::exp(-0.5 * ((gap - mean) / deviation).powi(2)))
    }

    #[inline]
    fn at(&self, gap: i32) -> f64 {
        self.0[(gap + AGES as i32) as usize]
    }
}

struct Seating<'a> {
    at_home: Pool,
    /// The adults who have left home.
    free: Pool,
    same_sex: f64,
    sibling: Curve,
    /// For mothers and for fathers, by their age at a birth.
    parent: [Curve; 2],
    /// By how much older the man is.
    partner: Curve,
    /// By the woman's age.
    childless: Curve,
    young: Curve,
    peer: Curve,
    random: &'a mut Random,
}

pub(super) fn seat(
    model: &SocietyModel,
    census: &Census,
    plan: &Plan,
    random: &mut Random,
) -> Vec<Home> {
    let empty = |&blueprint: &Blueprint| Home {
        blueprint,
        seats: vec![Seat::default(); blueprint.size.into()],
    };
    let mut homes = Vec::from_iter(plan.households.iter().map(empty));
    sort_by_key(&mut homes, |home| !u32::from(home.blueprint.children()));
    let mut seating = Seating::new(model, census, plan, random);
    let families = homes.partition_point(|home| home.blueprint.children() > 0);
    let (families, others) = homes.split_at_mut(families);
    batches::for_each(families.iter_mut(), |home| seating.seat_children(home));
    batches::for_each(families.iter_mut(), |home| seating.seat_parents(home));
    batches::for_each(families.iter_mut(), |home| seating.seat_grandparents(home));
    for form in [Form::Couple, Form::Flatshare] {
        let of_form = others.iter_mut().filter(|home| home.blueprint.form == form);
        batches::for_each(of_form, |home| match form {
            Form::Couple => seating.seat_couple(home),
            _ => seating.seat_flatmates(home),
        });
    }
    seating.seat_the_rest(&mut homes);
    homes
}

impl<'a> Seating<'a> {
    fn new(model: &SocietyModel, census: &Census, plan: &Plan, random: &'a mut Random) -> Self {
        let (customs, mut free) = (model.customs(), census.people);
        let at_home = plan.at_home.as_flattened();
        free.as_flattened_mut().iter_mut().zip(at_home).for_each(|(all, some)| *all -= some);
        // The curve has a longer tail above its peak than below, so its mean is higher.
        let peak = customs.partner_gap - 1.3;
        Self {
            at_home: Pool(plan.at_home),
            free: Pool(free),
            same_sex: model.same_sex,
            sibling: Curve::new(|gap| match gap.abs() {
                0.0 => 0.04,
                1.0 => 0.45,
                gap => libm::exp(-(gap - 2.0) / 2.6),
            }),
            parent: [0.0, customs.partner_gap]
                .map(|gap| Curve::normal(customs.mother_age + gap, 5.5)),
            partner: Curve::new(|gap| libm::exp(((peak - gap) / 4.2).min((gap - peak) / 2.4))),
            childless: Curve::new(|age| match age {
                ..30.0 => 0.08 + 0.04 * (age - 18.0),
                ..72.0 => (0.56 + 0.064 * (age - 45.0)).clamp(0.56, 1.2),
                _ => 1.2 * libm::exp((72.0 - age) / 12.0),
            }),
            young: Curve::new(|age| 0.03 + libm::exp(-(age - 22.0).abs() / 7.0)),
            peer: Curve::new(|gap| 0.003 + libm::exp(-gap.abs() / 3.5)),
            random,
        }
    }

    fn seat_children(&mut self, home: &mut Home) {
        let first = home.first_child();
        let seats = &mut home.seats[first..][..home.blueprint.children().into()];
        for next in 0..seats.len() {
            let ages = seats[..next].iter().map(|seat| i32::from(seat.age));
            let range = ages.clone().max().map_or(0, |oldest| oldest - MAX_SIBLING_SPAN)
                ..=ages.clone().min().map_or(AGES as i32, |youngest| youngest + MAX_SIBLING_SPAN);
            let weight = |age: i32| match ages.clone().map(|other| (other - age).abs()).min() {
                None => 1.0,
                // There are twins, but no triplets.
                Some(0) if ages.clone().filter(|&other| other == age).count() > 1 => 0.0,
                Some(gap) => self.sibling.at(gap),
            };
            let Some(seat) = self.at_home.draw(self.random, ANYONE, range, Role::Child, weight)
            else {
                return;
            };
            seats[next] = seat;
        }
    }

    fn seat_parents(&mut self, home: &mut Home) {
        let is_couple = home.blueprint.form == Form::Couple;
        let is_same_sex = is_couple && self.random.chance(self.same_sex);
        let has_baby = home.seats.iter().any(|seat| seat.role == Role::Child && seat.age < 2);
        let fathers = match is_couple {
            true => TWO_FATHERS * f64::from(is_same_sex),
            false => LONE_FATHERS * f64::from(!has_baby),
        };
        let gender = u8::from(self.random.chance(fathers));
        let parent = [gender, 1 - gender].into_iter().find_map(|gender| {
            let (ages, mean) = home.parent_ages(gender)?;
            let weight = |age| self.parent[usize::from(gender)].at(age - mean);
            self.free.draw(self.random, only(gender), ages, Role::Parent, weight)
        });
        let Some(parent) = parent else { return };
        home.seats[0] = parent;
        if is_couple {
            let gender = parent.gender ^ u8::from(!is_same_sex);
            let ages = home.parent_ages(gender).map_or(ADULTS, |(ages, _)| ages);
            let partner = self.partner_of(parent, gender, ages, Role::Parent);
            let partner =
                partner.or_else(|| self.partner_of(parent, gender, ADULTS, Role::Partner));
            home.seats[1] = partner.unwrap_or_default();
        }
    }

    fn partner_of(
        &mut self,
        seat: Seat,
        gender: u8,
        ages: RangeInclusive<i32>,
        role: Role,
    ) -> Option<Seat> {
        let age = i32::from(seat.age);
        let ages =
            *ages.start().max(&(age - MAX_PARTNER_GAP))..=*ages.end().min(&(age + MAX_PARTNER_GAP));
        let weight = |other: i32| match (seat.gender, gender) {
            (FEMALE, MALE) => self.partner.at(other - age),
            (MALE, FEMALE) => self.partner.at(age - other),
            _ => self.peer.at(other - age),
        };
        self.free.draw(self.random, only(gender), ages, role, weight)
    }

    fn seat_grandparents(&mut self, home: &mut Home) {
        let count = usize::from(home.blueprint.grandparents);
        let whose =
            u8::from(count > 0 && home.seats[1].role == Role::Parent && self.random.chance(0.6));
        let child = home.seats[usize::from(whose)];
        if count == 0 || child.role != Role::Parent {
            return;
        }
        let (role, child_age) = (Role::Grandparent(whose), i32::from(child.age));
        let ages = |gender| {
            child_age + parent_gaps(gender).start()..=child_age + parent_gaps(gender).end()
        };
        let gender = u8::from(count == 1 && self.random.chance(0.25));
        let first = [gender, 1 - gender].into_iter().find_map(|gender| {
            let weight = |age: i32| {
                let usual = self.parent[usize::from(gender)].at(age - child_age);
                if age < ELDER.into() { 0.15 * usual } else { usual }
            };
            self.free.draw(self.random, only(gender), ages(gender), role, weight)
        });
        let (Some(first), start) = (first, home.seats.len() - count) else { return };
        home.seats[start] = first;
        if count == 2 {
            let gender = 1 - first.gender;
            home.seats[start + 1] =
                self.partner_of(first, gender, ages(gender), role).unwrap_or_default();
        }
    }

    fn seat_couple(&mut self, home: &mut Home) {
        let is_same_sex = self.random.chance(self.same_sex);
        // Women outlive men, so an old woman is less likely to find a partner among those left.
        let mut men = [0.0; AGES];
        for (age, share) in men.iter_mut().enumerate().take(AGES - 4).skip(ADULT.into()) {
            let [women, men] =
                self.free.0.each_ref().map(|left| left[age..age + 5].iter().sum::<u32>());
            *share = f64::from(men) / f64::from((women + men).max(1));
        }
        for _ in 0..4 {
            let weight = |age: i32| match is_same_sex {
                true => self.childless.at(age.min(40)),
                false => self.childless.at(age) * (men[age as usize] + 0.001),
            };
            let genders = if is_same_sex { ANYONE } else { only(FEMALE) };
            let Some(first) = self.free.draw(self.random, genders, ADULTS, Role::Partner, weight)
            else {
                break;
            };
            let gender = first.gender ^ u8::from(!is_same_sex);
            match self.partner_of(first, gender, ADULTS, Role::Partner) {
                Some(second) => return home.seats.copy_from_slice(&[first, second]),
                None => self.free.put_back(first),
            }
        }
        self.seat_flatmates(home);
    }

    fn seat_flatmates(&mut self, home: &mut Home) {
        for at in 0..home.seats.len() {
            let first = i32::from(home.seats[0].age);
            let weight = |age| if at == 0 { self.young.at(age) } else { self.peer.at(age - first) };
            let seat = self.free.draw(self.random, ANYONE, ADULTS, Role::Flatmate, weight);
            home.seats[at] = seat.unwrap_or_default();
        }
    }

    /// Children who fitted no family take the children's seats that are still empty, and lodgers
    /// take the rest. Whoever remains then lives alone.
    fn seat_the_rest(&mut self, homes: &mut [Home]) {
        let mut unplaced = self.at_home.everyone();
        self.random.shuffle(&mut unplaced);
        for home in homes.iter_mut().filter(|home| home.seats.len() > 1) {
            let children =
                home.first_child()..home.first_child() + usize::from(home.blueprint.children());
            let empty =
                home.seats.iter_mut().enumerate().filter(|(_, seat)| seat.role == Role::Empty);
            for (at, seat) in empty {
                let weight = |age| if at == 0 { 1.0 } else { self.young.at(age) };
                let lodger =
                    children.contains(&at).then(|| unplaced.pop()).flatten().or_else(|| {
                        self.free.draw(self.random, ANYONE, ADULTS, Role::Lodger, weight)
                    });
                *seat = lodger.expect("there are as many people as seats");
            }
        }
        let mut alone = self.free.everyone();
        self.random.shuffle(&mut alone);
        for (home, seat) in homes.iter_mut().filter(|home| home.seats.len() == 1).zip(alone) {
            home.seats[0] = Seat { role: Role::Flatmate, ..seat };
        }
    }
}
