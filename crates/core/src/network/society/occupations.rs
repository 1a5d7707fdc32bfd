//! Schools with their classes, and workplaces with their teams.

use super::SocietyModel;
use super::census::AGES;
use super::map::{cut_evenly, sorted_by_spot};
use super::town::{Town, YEAR, days_ago};
use crate::data::Group;
use crate::graph::Groups;
use crate::random::Categorical;
use crate::sorting::sort_by_key;
use crate::{Random, batches};

/// Each stage's name, the occupation of its pupils, and the size of its schools.
const STAGES: [(&str, &str, u32); 4] = [
    ("Nursery", "Nursery", 60),
    ("Primary school", "Pupil", 300),
    ("Secondary school", "Pupil", 700),
    ("College", "Student", 2000),
];
const TEACHING: &str = "Teaching";
/// Each kind of workplace, with its weight among the small ones and among the large.
const SECTORS: [(&str, [f64; 2]); 6] = [
    ("Office work", [26.0, 30.0]),
    ("Trades", [28.0, 17.0]),
    ("Health care", [10.0, 22.0]),
    ("Retail", [17.0, 13.0]),
    ("Technology", [7.0, 11.0]),
    ("Hospitality", [12.0, 7.0]),
];
const WITHOUT_WORK: [&str; 3] = ["At home", "Not working", "Retired"];
/// Where each band of `employment` begins, and where the last ends.
const WORKING_AGES: [u8; 5] = [16, 25, 55, 65, 75];
const LARGEST_WORKPLACE: f64 = 2000.0;
/// The days from the start of the school year, on 1 September, to the end of December.
pub(super) const AUTUMN: u16 = 121;

/// Every occupation that someone can have.
pub(super) fn occupation_names() -> impl Iterator<Item = &'static str> {
    let of_work = SECTORS.iter().map(|(name, _)| *name).chain([TEACHING]);
    STAGES.iter().map(|(_, name, _)| *name).chain(of_work).chain(WITHOUT_WORK)
}

pub(super) struct Occupations {
    pub groups: Vec<Group>,
    pub members: Groups,
    /// Who teaches each class. The classes come first among the groups.
    pub teachers: Vec<Option<u32>>,
    /// By person.
    pub names: Vec<&'static str>,
    pub group_of: Vec<Option<u32>>,
    /// How many days ago each person joined their group.
    pub joined: Vec<u16>,
    /// The staff of each workplace that is no school.
    pub workplaces: Vec<u32>,
    sites: u32,
}

impl Occupations {
    pub fn new(town: &Town, model: &SocietyModel, random: &mut Random) -> Self {
        let count = town.people.len();
        let mut all = Self {
            groups: Vec::new(),
            members: Groups::default(),
            teachers: Vec::new(),
            names: vec![""; count],
            group_of: vec![None; count],
            joined: vec![0; count],
            workplaces: Vec::new(),
            sites: 0,
        };
        (0..STAGES.len()).for_each(|stage| all.add_schools(town, model, stage, random));
        let mut workers = Vec::new();
        for (ages, &share) in WORKING_AGES.windows(2).zip(&model.employment) {
            let is_free = |&id: &u32| all.group_of[id as usize].is_none();
            let mut free = town.those(|person| (ages[0]..ages[1]).contains(&person.age));
            free.retain(is_free);
            workers.extend(some_of(town, free, share, random));
        }
        workers.sort_unstable();
        all.add_teachers(town, model, &workers, random);
        workers.retain(|&id| all.group_of[id as usize].is_none());
        all.add_workplaces(town, model, &workers, random);
        for (name, person) in
            all.names.iter_mut().zip(&town.people).filter(|(name, _)| name.is_empty())
        {
            let is_retired = random.chance((f64::from(person.age) - 56.0) / 10.0);
            *name =
                WITHOUT_WORK[usize::from(person.age >= WORKING_AGES[0]) + usize::from(is_retired)];
        }
        all
    }

    fn add_group(
        &mut self,
        group: Group,
        members: &[u32],
        name: &'static str,
        mut joined: impl FnMut(u32) -> u16,
    ) {
        for &id in members {
            self.group_of[id as usize] = Some(self.groups.len() as u32);
            (self.names[id as usize], self.joined[id as usize]) = (name, joined(id));
        }
        self.groups.push(Group { size: members.len() as u32, ..group });
        self.members.push(members.iter().copied());
    }

    fn add_schools(
        &mut self,
        town: &Town,
        model: &SocietyModel,
        stage: usize,
        random: &mut Random,
    ) {
        let (sector, name, size) = STAGES[stage];
        let ages = model.school_ages[stage] as u8..model.school_ages[stage + 1] as u8;
        let share = [model.nursery, 1.0, 1.0, model.students][stage];
        let pupils = some_of(town, town.those(|person| ages.contains(&person.age)), share, random);
        let pupils = sorted_by_spot(&pupils, |id| town.map.near(town[id].household, random));
        for school in cut_evenly(&pupils, size) {
            let mut school = Vec::from_iter(school.iter().map(|&(_, id)| id));
            sort_by_key(&mut school, |&id| town[id].age.into());
            for class in classes(town, &school, model.class_size) {
                let group = Group { is_class: true, site: self.sites, sector, size: 0 };
                let joined = |id| AUTUMN + (f64::from(town[id].age - ages.start) * YEAR) as u16;
                self.add_group(group, class, name, joined);
            }
            self.sites += 1;
        }
    }

    /// Each class takes a worker who lives near its pupils, and a school's teachers are colleagues.
    fn add_teachers(
        &mut self,
        town: &Town,
        model: &SocietyModel,
        workers: &[u32],
        random: &mut Random,
    ) {
        let is_of_age = |id: &&u32| (23..=66).contains(&town[**id].age);
        let candidates = Vec::from_iter(workers.iter().filter(is_of_age).copied());
        let (mut is_taken, classes) = (vec![false; candidates.len()], self.groups.len());
        let (mut left, mut teachers) = (candidates.len(), vec![None; classes]);
        // In a random order, so that a lack of teachers is shared by all schools.
        for class in random.order(classes as u32) {
            let pupils = self.members.of(class);
            let oldest = pupils.iter().map(|&id| town[id].age).max().unwrap_or_default();
            let spot = town.map.near(town[pupils[0]].household, random);
            let start = town.position_in(&candidates, spot);
            let around = (start..candidates.len()).chain((0..start).rev()).take(left.min(1) * 1000);
            let mut suitable =
                around.filter(|&at| !is_taken[at] && town[candidates[at]].age > oldest + 3);
            if let Some(at) = suitable.next() {
                (is_taken[at], left) = (true, left - 1);
                teachers[class as usize] = Some(candidates[at]);
            }
        }
        let classes = Vec::from_iter(self.groups.iter().cloned().zip(&teachers));
        for school in classes.chunk_by(|a, b| a.0.site == b.0.site) {
            let staff = Vec::from_iter(school.iter().filter_map(|(_, teacher)| **teacher));
            for team in cut_evenly(&staff, model.team) {
                let group = Group { is_class: false, ..school[0].0 };
                let joined = |id| AUTUMN + days_ago(8.0, town[id].days_since(23), random);
                self.add_group(group, team, TEACHING, joined);
            }
        }
        self.teachers = teachers;
    }

    fn add_workplaces(
        &mut self,
        town: &Town,
        model: &SocietyModel,
        workers: &[u32],
        random: &mut Random,
    ) {
        let workers = sorted_by_spot(workers, |id| {
            town.map.commute(town[id].household, model.commute, random)
        });
        let workers = Vec::from_iter(workers.into_iter().map(|(_, id)| id));
        let sectors = [0, 1].map(|at| Categorical::new(SECTORS.map(|(_, weights)| weights[at])));
        // No single workplace takes over a small town.
        let largest =
            LARGEST_WORKPLACE.min((workers.len() as f64 / 4.0).max(model.workplace.into()));
        let mut rest = &workers[..];
        batches::repeat(&mut || {
            let size = f64::from(model.workplace) * libm::exp(1.5 * random.normal());
            let size = (size.round().clamp(1.0, largest) as usize).min(rest.len());
            let (staff, sector) = (
                &rest[..size],
                SECTORS[sectors[usize::from(size >= 20)].quantile(random.unit())].0,
            );
            for team in cut_evenly(staff, model.team) {
                let group = Group { is_class: false, site: self.sites, sector, size: 0 };
                let first_age =
                    |id: u32| town[id].age.min(model.school_ages[3] as u8).max(WORKING_AGES[0]);
                self.add_group(group, team, sector, |id| {
                    days_ago(6.0, town[id].days_since(first_age(id)), random)
                });
            }
            self.workplaces.extend((size > 0).then_some(size as u32));
            (self.sites, rest) = (self.sites + 1, &rest[size..]);
            !rest.is_empty()
        });
    }
}

/// Exactly a share of these people, and about that share of those of each age.
fn some_of(town: &Town, mut people: Vec<u32>, share: f64, random: &mut Random) -> Vec<u32> {
    random.shuffle(&mut people);
    let by_age =
        Groups::from_pairs(AGES as u32, people.iter().map(|&id| (town[id].age.into(), id)));
    let taken = |count: u32| (share * f64::from(count)).round();
    let chosen = by_age.items().iter().zip(0..).filter(|&(_, at)| taken(at + 1) > taken(at));
    let mut chosen = Vec::from_iter(chosen.map(|(&id, _)| id));
    chosen.sort_unstable();
    chosen
}

/// Cuts pupils who are sorted by age into classes: year by year, unless a year is small.
fn classes<'a>(town: &Town, pupils: &'a [u32], size: u32) -> Vec<&'a [u32]> {
    let years = pupils.chunk_by(|&a, &b| town[a].age == town[b].age);
    match years.clone().all(|year| 4 * year.len() >= 3 * size as usize) {
        true => years.flat_map(|year| cut_evenly(year, size)).collect(),
        false => cut_evenly(pupils, size).collect(),
    }
}
