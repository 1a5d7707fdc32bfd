//! Sets what a society has beside what was asked of it, and warns of what was missed.

use super::SocietyModel;
use super::census::{BAND, exact_households};
use super::kin::Mothers;
use super::marriage::Marriages;
use super::occupations::Occupations;
use super::plan::ELDER;
use super::seating::Role;
use super::town::{FEMALE, MALE, Person, Town};
use crate::WarningCode;
use crate::data::{ADULT, Network, SocietyReport, Target};
use crate::measures::rounded;
use crate::settings::Fields;
use crate::words::{counted, decimal, quoted, thousands};

/// A custom or a default that is missed by more than this share has not just given way a little.
const FAR_OFF: f64 = 0.25;
const TOLERATED_TRANSITIVITY: f64 = 0.03;

/// What the steps made.
pub(super) struct Outcome<'a> {
    pub model: &'a SocietyModel,
    pub town: &'a Town,
    pub marriages: &'a Marriages,
    pub occupations: &'a Occupations,
    pub mothers: Mothers,
    pub leaving_age: f64,
    pub friendships: u32,
    pub transitivity: Option<f64>,
}

/// A figure as the mean of some cases, with the gap that chance alone may leave.
struct Figure {
    mean: f64,
    tolerance: f64,
}

impl Figure {
    /// `slack` is the gap that is tolerated however many cases there are.
    fn of(cases: impl Iterator<Item = f64>, slack: f64) -> Option<Self> {
        let [count, sum, squares] = cases.fold([0.0; 3], |[count, sum, squares], case| {
            [count + 1.0, sum + case, squares + case * case]
        });
        let (mean, variance) = (sum / count, (squares - sum * sum / count).max(0.0) / count);
        (count > 0.0).then(|| Self {
            mean,
            tolerance: slack + 3.0 * (variance / count).sqrt() + 1.0 / count,
        })
    }

    fn share(cases: impl Iterator<Item = bool>) -> Option<Self> {
        Self::of(cases.map(f64::from), 0.03)
    }
}

impl Outcome<'_> {
    fn count(&self, holds: impl Fn(&Person, u32) -> bool) -> u32 {
        self.town.people.iter().zip(0..).filter(|(person, id)| holds(person, *id)).count() as u32
    }

    pub fn report(&self) -> SocietyReport {
        let (town, users, pyramid) = (self.town, self.model.users, self.model.pyramid());
        let scale = f64::from(users) / pyramid.iter().flatten().sum::<f64>();
        let empty = |requested: f64| Target { requested: rounded(requested), achieved: 0.0 };
        let mut bands =
            pyramid.map(|bands| Vec::from_iter(bands.iter().map(|band| empty(scale * band))));
        for person in &town.people {
            let bands = &mut bands[usize::from(person.gender)];
            let band = (usize::from(person.age) / BAND).min(bands.len() - 1);
            bands[band].achieved += 1.0;
        }
        let exact = exact_households(users, self.model.household_shares());
        let mut households = Vec::from_iter(exact.into_iter().map(empty));
        town.households().for_each(|members| households[members.len() - 1].achieved += 1.0);
        let [women, men] = bands;
        SocietyReport {
            people: users,
            adults: self.count(|person, _| person.is_adult()),
            friendships: self.friendships,
            women,
            men,
            households,
            leaving_home: (10.0 * self.leaving_age.max(ADULT.into())).round() / 10.0,
            lodgers: self.count(|person, _| person.is_adult() && person.role == Role::Lodger),
            minors_without_parent: self
                .count(|person, id| !person.is_adult() && town.parents(id).next().is_none()),
        }
    }

    /// Each setting that is a target: its key, what it asks for, and what came of it.
    fn figures(&self) -> Vec<(&'static str, f64, Option<Figure>)> {
        let Self { model, town, occupations, .. } = *self;
        let (customs, age) = (model.customs(), |id: u32| f64::from(town[id].age));
        let roles = |members: std::ops::Range<u32>, role| {
            members.filter(|&id| town[id].role == role).count()
        };
        let births = (0..town.count()).flat_map(|child| {
            town.parents(child)
                .filter(|&id| town[id].gender == FEMALE)
                .map(move |id| age(id) - age(child))
        });
        let leads = town.couples().filter_map(|[a, b]| match [town[a].gender, town[b].gender] {
            [MALE, FEMALE] => Some(age(a) - age(b)),
            [FEMALE, MALE] => Some(age(b) - age(a)),
            _ => None,
        });
        let families = town.households().filter(|members| town[members.start].role == Role::Parent);
        let shared = town.households().filter(|members| members.len() > 1);
        let elders = town.people.iter().filter(|person| person.age >= ELDER);
        let surname = |id: u32| self.marriages.surnames[id as usize];
        let classes = occupations.groups.iter().filter(|group| group.is_class);
        let mut workplaces = occupations.workplaces.clone();
        workplaces.sort_unstable();
        let median = workplaces.get(workplaces.len() / 2).map(|&staff| f64::from(staff));
        let error = 0.2 + 6.0 / (workplaces.len() as f64).sqrt();
        vec![
            ("mother_age", customs.mother_age, Figure::of(births, 1.5)),
            ("partner_gap", customs.partner_gap, Figure::of(leads, 1.0)),
            (
                "lone_parents",
                customs.lone_parents,
                Figure::share(families.map(|members| town[members.start].partner.is_none())),
            ),
            (
                "flatshares",
                customs.flatshares,
                Figure::share(shared.map(|members| roles(members, Role::Flatmate) > 0)),
            ),
            (
                "same_sex",
                model.same_sex,
                Figure::share(town.couples().map(|[a, b]| town[a].gender == town[b].gender)),
            ),
            (
                "shared_surname",
                customs.shared_surname,
                Figure::share(town.couples().map(|[a, b]| surname(a) == surname(b))),
            ),
            (
                "with_grandchildren",
                customs.with_grandchildren,
                Figure::share(elders.map(|elder| matches!(elder.role, Role::Grandparent(_)))),
            ),
            (
                "kin_nearby",
                model.kin_nearby,
                Figure::share((0..self.mothers.alive).map(|at| at < self.mothers.nearby)),
            ),
            (
                "class_size",
                model.class_size.into(),
                Figure::of(
                    classes.map(|class| class.size.into()),
                    0.15 * f64::from(model.class_size),
                ),
            ),
            (
                "workplace",
                model.workplace.into(),
                median.map(|mean| Figure { mean, tolerance: error * mean }),
            ),
        ]
    }

    /// Notes every target, and warns where the recipe's own wish was missed. A country's customs
    /// and the defaults are only estimates, and may give way a little without a warning.
    pub fn note_targets(&self, network: &mut Network) {
        let [given, usual] =
            [self.model, &SocietyModel::default()].map(|model| serde_json::json!(model));
        let transitivity = self.transitivity.filter(|_| self.model.friends > 0.0);
        let transitivity =
            transitivity.map(|mean| Figure { mean, tolerance: TOLERATED_TRANSITIVITY });
        let steered = ("transitivity", self.model.transitivity, transitivity);
        for (key, requested, figure) in self.figures().into_iter().chain([steered]) {
            let parameter = SocietyModel::FIELDS.iter().find(|parameter| parameter.key == key);
            let label = quoted(parameter.map_or(key, |parameter| parameter.label));
            let field = format!("network.{key}");
            let Some(Figure { mean, tolerance }) = figure else {
                if given[key] != usual[key] && key != "transitivity" {
                    let message = format!(
                        "{label} ({field}) has no effect, because this town has nobody to whom it \
                         applies."
                    );
                    network.warn(WarningCode::NoEffect, field, message);
                }
                continue;
            };
            network.note_target(key, requested, mean);
            let slack = match key {
                _ if given[key] != usual[key] || key == "transitivity" => 0.0,
                "lone_parents" | "flatshares" | "same_sex" => FAR_OFF,
                _ => continue,
            };
            if (mean - requested).abs() > tolerance + slack {
                let cause = match key {
                    "transitivity" if mean > requested => {
                        "chance and the circles of friends alone close more triangles in this town"
                    }
                    "transitivity" => {
                        "the circles of friends (network.closeness) close too few triangles to \
                         reach it"
                    }
                    "class_size" | "workplace" => "the town has too few people for that",
                    _ => "the ages and the household sizes come first",
                };
                let [mean, requested] = [mean, requested].map(|figure| decimal(figure, 2));
                let message = format!(
                    "{label} ({field}) came to {mean} instead of {requested}, because {cause}."
                );
                network.warn(WarningCode::TargetNotMet, field, message);
            }
        }
        let (asked, users) = (self.model.friendships(), f64::from(self.model.users));
        network.note_target(
            "friends",
            self.model.friends,
            2.0 * f64::from(self.friendships) / users,
        );
        if self.friendships < asked {
            let message = format!(
                "Only {} of the {} asked for (network.friends) were made, because no other pair \
                 was left. Kin do not count as friends, and minors have no adult friends.",
                thousands(self.friendships),
                counted(asked, "friendship")
            );
            network.warn(WarningCode::TargetNotMet, "network.friends", message);
        }
    }
}
