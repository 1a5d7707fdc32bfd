//! Circles of friends. Adults find most of theirs within a crowd: people of like age who live near
//! each other.

use super::SocietyModel;
use super::friendships::Friendships;
use super::map::{cut_evenly, sorted_by_spot};
use super::town::{Town, days_ago};
use crate::data::ADULT;
use crate::graph::Groups;
use crate::sorting::sort_by_key;
use crate::{Random, batches};

/// The bands of age that adults are sorted into. Each is wider than the one before.
pub(super) const AGE_BANDS: u32 = 7;
/// The years in a band of children.
const CHILD_BAND: u8 = 3;
/// The share of adults' friendships that circles make. The steering makes the rest.
const IN_CIRCLES: f64 = 0.8;
/// The share of an adult's circles that lie within their crowd.
const IN_CROWD: f64 = 0.9;
/// Those who are due more friends than this share of their crowd look elsewhere more often.
const ROOM_IN_CROWD: f64 = 0.7;
/// How many nearby memberships outside the crowds are cut into circles together.
const POOL: u32 = 200;
/// The noise in the logarithms by which members are sorted. With less, the popular keep more to
/// themselves, and the degree assortativity rises.
const BLUR: f64 = 0.7;
/// A friendship outside the crowd has this share of the usual strength.
const OUTSIDE: f64 = 0.25;

/// An adult's band of age, blurred so that the bands overlap.
pub(super) fn age_band(age: u8, random: &mut Random) -> u32 {
    let blurred = libm::log(f64::from(age) / f64::from(ADULT)) + 0.15 * random.normal();
    ((blurred / 0.25) as u32).min(AGE_BANDS - 1)
}

/// One person's place in one circle.
#[derive(Clone, Copy)]
struct Member {
    id: u32,
    /// How many friends they should find there.
    weight: f32,
}

struct Circles<'a, 'b> {
    friendships: &'a mut Friendships<'b>,
    closeness: f64,
    random: &'a mut Random,
}

pub(super) fn add_circles(
    friendships: &mut Friendships,
    model: &SocietyModel,
    random: &mut Random,
) {
    let town = friendships.town;
    let crowds = crowds(town, model.crowd, random);
    let due: f64 = (0..town.count()).map(|id| friendships.due(id)).sum();
    let scale = 2.0 * f64::from(friendships.left) / due.max(1e-300);
    let mut circles = Circles { friendships, closeness: model.closeness, random };

    // The memberships outside a crowd, for each band of adults and then of children.
    let mut scattered = vec![Vec::new(); AGE_BANDS as usize + usize::from(ADULT / CHILD_BAND)];
    for id in town.those(|person| !person.is_adult()) {
        let band = AGE_BANDS as usize + usize::from(town[id].age / CHILD_BAND);
        scattered[band].extend(circles.memberships(id, scale));
    }
    // In a village, chance closes many triangles, and the circles have to close fewer.
    let adults = town.those(|person| person.is_adult());
    let density = adults.iter().map(|&id| circles.friendships.due(id)).sum::<f64>()
        / (adults.len() as f64).powi(2);
    let in_circles = IN_CIRCLES * (1.0 - 14.0 * density).max(0.3);
    batches::for_each(crowds.iter(), |crowd| {
        let mut members = Vec::new();
        for &id in crowd {
            let room = ROOM_IN_CROWD * crowd.len() as f64 / circles.friendships.due(id);
            let in_crowd = room.min(IN_CROWD);
            for member in circles.memberships(id, in_circles * scale) {
                match circles.random.chance(in_crowd) {
                    true => members.push(member),
                    false => {
                        scattered[age_band(town[id].age, circles.random) as usize].push(member)
                    }
                }
            }
        }
        circles.cut(&mut members, 1.0);
    });
    for (members, band) in scattered.iter().zip(0..) {
        let members = sorted_by_spot(members, |Member { id, .. }| match band < AGE_BANDS {
            true => town.map.scatter(town[id].household, circles.random),
            false => town.map.near(town[id].household, circles.random),
        });
        batches::for_each(members.chunk_by(|a, b| a.0 == b.0), |district| {
            for near in cut_evenly(district, POOL) {
                let mut members = Vec::from_iter(near.iter().map(|&(_, member)| member));
                circles.cut(&mut members, if band < AGE_BANDS { OUTSIDE } else { 1.0 });
            }
        });
    }
}

fn crowds(town: &Town, median: u32, random: &mut Random) -> Groups {
    // Half of all couples join together, and the first of the two stands for both.
    let (mut by_band, mut is_along) =
        (vec![Vec::new(); AGE_BANDS as usize], vec![false; town.people.len()]);
    town.couples().for_each(|[_, second]| is_along[second as usize] = random.chance(0.5));
    for id in
        town.those(|person| person.is_adult()).into_iter().filter(|&id| !is_along[id as usize])
    {
        by_band[age_band(town[id].age, random) as usize].push(id);
    }
    let by_band = Vec::from_iter(
        by_band
            .iter()
            .map(|band| sorted_by_spot(band, |id| town.map.scatter(town[id].household, random))),
    );
    // The districts come one after another, since their people are then in the processor's cache.
    let (mut crowds, mut rests) =
        (Groups::default(), Vec::from_iter(by_band.iter().map(|band| &band[..])));
    for district in 0..town.map.districts {
        for rest in &mut rests {
            let (here, later) =
                rest.split_at(rest.partition_point(|&(other, _)| other == district));
            let with_partner = |&(_, id): &(u32, u32)| {
                [id].into_iter()
                    .chain(town[id].partner.filter(|&partner| is_along[partner as usize]))
            };
            let people = Vec::from_iter(here.iter().flat_map(with_partner));
            let mut left = &people[..];
            while !left.is_empty() {
                let size = (f64::from(median) * libm::exp(0.4 * random.normal())) as usize + 1;
                let size = if left.len() < size + median as usize / 2 { left.len() } else { size };
                crowds.push(left[..size].iter().copied());
                left = &left[size..];
            }
            *rest = later;
        }
    }
    crowds
}

impl Circles<'_, '_> {
    /// Popular people join several circles, and find more friends in each.
    fn memberships(&mut self, id: u32, scale: f64) -> impl Iterator<Item = Member> + use<> {
        let due = scale * self.friendships.due(id);
        let circles = ((0.45 * due.sqrt() + self.random.unit()) as u32).max(u32::from(due > 0.0));
        (0..circles).map(move |_| Member { id, weight: (due / f64::from(circles)) as f32 })
    }

    /// Cuts a list into circles, each just large enough for the friends that its members seek.
    fn cut(&mut self, members: &mut [Member], warmth: f64) {
        // The popular tend to share circles, as in real networks.
        sort_by_key(members, |member| {
            let score = libm::log(member.weight.into()) + BLUR * self.random.normal();
            (1e5 * (1000.0 - score)) as u32
        });
        let (mut start, mut sum) = (0, 0.0);
        for (member, end) in members.iter().zip(1..) {
            sum += f64::from(member.weight);
            let size = (end - start) as f64;
            if end == members.len() || size >= (1.0 + sum / size / self.closeness).max(3.0) {
                self.link(&members[start..end], sum, warmth);
                (start, sum) = (end, 0.0);
            }
        }
    }

    fn link(&mut self, circle: &[Member], sum: f64, warmth: f64) {
        let Self { friendships, random, .. } = self;
        let strength = warmth * (7.0 / circle.len() as f64).clamp(0.06, 0.5);
        let joined = Vec::from_iter(
            circle.iter().map(|member| days_ago(12.0, friendships.longest(member.id), random)),
        );
        for (at, a) in circle.iter().enumerate() {
            for (b, &days) in circle[..at].iter().zip(&joined) {
                if random.unit() * sum < f64::from(a.weight * b.weight) {
                    friendships.add([a.id, b.id], strength, days.min(joined[at]));
                }
            }
        }
    }
}
