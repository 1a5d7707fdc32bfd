//! Kin beyond the household: adults' parents and siblings, and everyone's birthday.

use super::SocietyModel;
use super::census::AGES;
use super::seating::Role;
use super::town::{FEMALE, MAX_SIBLING_SPAN, Person, Town, parent_gaps};
use crate::data::{TODAY, calendar_date, day_number};
use crate::graph::Groups;
use crate::random::Categorical;
use crate::sorting::sort_by_key;
use crate::{Random, batches};

const TRIES: u32 = 8;
/// How many of 100 women have room for no child, for one, for two and so on.
const FAMILY_SIZES: [f64; 6] = [12.0, 14.0, 36.0, 22.0, 10.0, 6.0];
/// How many of 100 adults without parents in the town look for no sibling, for one and for two.
const SIBLINGS: [f64; 3] = [50.0, 35.0, 15.0];

/// Of the adults who have left home and whose mother is alive: how many there are, and how many of
/// those mothers are in the town.
#[derive(Default)]
pub(super) struct Mothers {
    pub alive: u32,
    pub nearby: u32,
}

pub(super) fn add_kin(town: &mut Town, model: &SocietyModel, random: &mut Random) -> Mothers {
    let mut seekers = town.those(|person| person.is_adult() && person.origin.is_none());
    // The oldest go first, so that a mother's own parents are known when she is chosen.
    sort_by_key(&mut seekers, |&id| !u32::from(town[id].age));
    let mothers = find_mothers(town, &seekers, model, random);
    find_siblings(town, &seekers, random);
    give_birthdays(town, random);
    mothers
}

fn by_age(town: &Town, holds: fn(&Person) -> bool) -> Groups {
    let ids = town.those(holds);
    Groups::from_pairs(AGES as u32, ids.iter().map(|&id| (town[id].age.into(), id)))
}

fn find_mothers(
    town: &mut Town,
    seekers: &[u32],
    model: &SocietyModel,
    random: &mut Random,
) -> Mothers {
    let women = by_age(town, |it| it.gender == FEMALE && it.is_adult() && it.role != Role::Child);
    let sizes = Categorical::new(FAMILY_SIZES);
    // Where many are young, mothers have more children.
    let adults = town.people.iter().filter(|person| person.is_adult()).count() as f64;
    let more = (6.0 * (f64::from(town.count()) / adults - 1.3)).clamp(0.0, 5.0);
    let room = |_| sizes.quantile(random.unit()) as u8 + (more + random.unit()) as u8;
    let room = Vec::from_iter(town.people.iter().map(room));
    let (mut mothers, usual, gaps) =
        (Mothers::default(), model.customs().mother_age, parent_gaps(FEMALE));
    batches::for_each(seekers.iter(), |&child| {
        let age = i32::from(town[child].age);
        let mother_age = |random: &mut Random| {
            age + ((usual + 5.5 * random.normal()).round() as i32).clamp(*gaps.start(), *gaps.end())
        };
        // Gompertz's law, by which half of all women reach 85.
        let hazard = 0.7 * libm::exp(f64::from(mother_age(random) - 85) / 9.0);
        if random.exponential() < hazard {
            return;
        }
        mothers.alive += 1;
        let is_found = random.chance(model.kin_nearby)
            && (0..TRIES).any(|_| {
                let of_age = women.of(mother_age(random).min(AGES as i32 - 1) as u32);
                let Some(mother) = town.find_around(child, of_age, random) else { return false };
                town.children(mother).len() < room[mother as usize].into()
                    && adopt(town, mother, child)
            });
        mothers.nearby += u32::from(is_found);
    });
    mothers
}

/// Makes someone a child of a woman and her partner, if all of their ages fit.
fn adopt(town: &mut Town, mother: u32, child: u32) -> bool {
    let parents = match town[mother].own_family {
        Some(family) => town.families[family as usize].parents,
        // A step-parent's partner has a family already, and nobody has two.
        None if town[mother].partner.is_some_and(|id| town[id].own_family.is_some()) => {
            return false;
        }
        None => [Some(mother), town[mother].partner],
    };
    let parents = parents.into_iter().flatten();
    let fits = |parent: u32| {
        parent_gaps(town[parent].gender)
            .contains(&(i32::from(town[parent].age) - i32::from(town[child].age)))
    };
    if !parents.clone().all(fits) || town[mother].household == town[child].household {
        return false;
    }
    let family = town[mother].own_family.unwrap_or_else(|| town.add_family(parents));
    join(town, family, child)
}

fn find_siblings(town: &mut Town, seekers: &[u32], random: &mut Random) {
    let (others, counts) =
        (by_age(town, |it| it.is_adult() && it.origin.is_none()), Categorical::new(SIBLINGS));
    batches::for_each(seekers.iter(), |&first| {
        if town[first].origin.is_some() {
            return;
        }
        let (family, mut age) = (town.add_family([].into_iter()), u32::from(town[first].age));
        town.add_child(family, first);
        for _ in 0..counts.quantile(random.unit()) {
            age = age.saturating_sub(1 + (3.0 * random.exponential()) as u32);
            (0..TRIES / 2).any(|_| {
                town.find_around(first, others.of(age), random)
                    .is_some_and(|other| town[other].origin.is_none() && join(town, family, other))
            });
        }
    });
}

/// Adds a child to a family, unless its age does not fit or two partners would become kin.
fn join(town: &mut Town, family: u32, child: u32) -> bool {
    let fits = |&sibling: &u32| {
        let gap = i32::from(town[sibling].age.abs_diff(town[child].age));
        (1..=MAX_SIBLING_SPAN).contains(&gap)
    };
    if !town.families[family as usize].children.iter().all(fits) {
        return false;
    }
    town.people[child as usize].origin = Some(family);
    let is_sound = has_no_related_couple(town, child, 2);
    match is_sound {
        true => town.add_child(family, child),
        false => town.people[child as usize].origin = None,
    }
    is_sound
}

/// Looks at someone and so many generations of their descendants.
fn has_no_related_couple(town: &Town, id: u32, generations: u32) -> bool {
    let children = if generations > 0 { town.children(id) } else { &[] };
    town[id].partner.is_none_or(|partner| !are_kin(town, id, partner))
        && children.iter().all(|&child| has_no_related_couple(town, child, generations - 1))
}

/// Whether two people are second cousins or closer.
fn are_kin(town: &Town, a: u32, b: u32) -> bool {
    let with_parents = |id: u32| [id].into_iter().chain(town.parents(id));
    let families = |id: u32| {
        let line = [id].into_iter().chain(town.parents(id).flat_map(with_parents));
        line.filter_map(|id| town[id].origin)
    };
    families(a).any(|family| families(b).any(|other| other == family))
}

/// Everyone is born in the year that their age implies. Twins share their birthday, and other
/// siblings are at least ten months apart.
fn give_birthdays(town: &mut Town, random: &mut Random) {
    let year_end = |age: usize| day_number(calendar_date(TODAY).0 - age as i32, 12, 31);
    let ends = Vec::from_iter((0..AGES).map(|age| (TODAY - year_end(age).unwrap_or(TODAY)) as u16));
    let mut draw = |age: u8, most: u16| {
        let least = ends[usize::from(age)];
        least + random.below(u32::from(most.saturating_sub(least).min(364)) + 1) as u16
    };
    town.people.iter_mut().for_each(|person| person.days_old = draw(person.age, u16::MAX));
    for family in town.families.iter_mut().filter(|family| family.children.len() > 1) {
        family.children.sort_unstable_by_key(|&id| (!town.people[id as usize].age, id));
        let mut previous: Option<Person> = None;
        for &child in &family.children {
            let person = &mut town.people[child as usize];
            person.days_old = match previous {
                Some(twin) if twin.age == person.age => twin.days_old,
                older => {
                    let most = older.map_or(u16::MAX, |older| older.days_old - 305);
                    draw(person.age, most)
                }
            };
            previous = Some(*person);
        }
    }
}
