//! A society in the page: its map, who meets whom, and what a card says of family and work.

use std::f32::consts::TAU;

use throng_core::Dataset;
use throng_core::network::{LinkKind, LinkKinds, Resident, Society};
use throng_core::sorting::sort_by_key;
use throng_core::words::{as_contacts, counted};

use super::View;
use super::numbering::HistoryUser;
use super::users::{LISTED_FRIENDS, Names};
use crate::ask;
use crate::messages::{Contacts, Failure, MIXING_BAND};
use crate::worker::{Context, Handler};

const MIXING_BANDS: usize = 16;

pub(super) fn in_its_words(data: &Dataset, text: &str) -> String {
    if data.recipe.has_contacts() { as_contacts(text) } else { text.into() }
}

/// Each dot's x and y, in units of the mean gap between two homes. Those who share a home stand in
/// a ring around it.
pub(super) fn map(society: &Society, view: &View) -> Vec<f32> {
    let extent = |axis: usize| society.households.iter().map(|it| it.position[axis]).max();
    let area: f32 =
        [0, 1].map(|axis| extent(axis).unwrap_or_default().max(1) as f32).iter().product();
    let gap = (area / society.households.len() as f32).sqrt();
    let place = |&HistoryUser(user): &HistoryUser| {
        let household = society.residents[user as usize].household;
        let members = [household, household + 1]
            .map(|number| society.residents.partition_point(|other| other.household < number));
        let (seat, size) = ((user as usize - members[0]) as f32, (members[1] - members[0]) as f32);
        let (sine, cosine) = (TAU * seat / size + household as f32).sin_cos();
        let radius = 0.14 * (size - 1.0).sqrt();
        let [x, y] = society.households[household as usize].position.map(|at| at as f32 / gap);
        // North is up.
        [x + radius * cosine, radius * sine - y]
    };
    view.drawn.iter().flat_map(place).collect()
}

impl Handler for ask::AgeMixing {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let network = &context.run()?.data.network;
        let Some(society) = &network.society else { return Ok(None) };
        let band = |it: &Resident| (usize::from(it.age) / MIXING_BAND).min(MIXING_BANDS - 1);
        let kinds = LinkKinds::named(&self.kinds);
        let (mut links, mut users) =
            (vec![vec![0.0; MIXING_BANDS]; MIXING_BANDS], [0.0; MIXING_BANDS]);
        for (resident, user) in society.residents.iter().zip(0..) {
            users[band(resident)] += 1.0;
            let ties = &society.ties[network.graph.slots(user)];
            for (tie, &other) in ties.iter().zip(network.graph.neighbours(user)) {
                let other = &society.residents[other as usize];
                let is_here = !self.is_at_home || other.household == resident.household;
                if is_here && (self.kinds.is_empty() || tie.kinds.meets(kinds)) {
                    links[band(resident)][band(other)] += 1.0;
                }
            }
        }
        for (row, users) in links.iter_mut().zip(users) {
            row.iter_mut().for_each(|links| *links /= f64::max(users, 1.0));
        }
        Ok(Some(links))
    }
}

/// What the society says about a user, in words rather than by the numbers of its tables.
pub(super) fn facts(data: &Dataset, society: &Society, user: u32) -> Vec<(String, String)> {
    let value = |name: &str| data.network.columns.iter().find(|it| it.name == name)?.get(user);
    let plain = |name: &str| Some((name.to_owned(), value(name)?.to_owned()));
    let age = value("Age").zip(value("Born")).map(|(age, born)| format!("{age}, born {born}"));
    let group = value("Group").and_then(|number| {
        let group = society.groups.get(number.parse::<usize>().ok()?)?;
        let (name, size) = match group.is_class {
            true => ("Class", counted(group.size, "pupil")),
            false => ("Team", counted(group.size, "member")),
        };
        Some((name.into(), format!("{}, {size} (group {number})", group.sector)))
    });
    let number = society.residents[user as usize].household;
    let home = &society.households[number as usize];
    let household = match home.size {
        1 => format!("alone (household {number})"),
        size => format!("{}, {size} people (household {number})", home.kind),
    };
    let facts = [
        age.map(|age| ("Age".into(), age)),
        plain("Gender"),
        plain("Relationship"),
        plain("Occupation"),
        group,
        Some(("Home".into(), household)),
        plain("Neighbourhood"),
    ];
    facts.into_iter().flatten().collect()
}

/// A user's contacts by kind. Someone who is both a colleague and a friend is in both lists.
pub(super) fn contacts(names: &Names, society: &Society, user: u32) -> Vec<Contacts> {
    use LinkKind::{Classmate, Colleague, Friend, Housemate, Neighbour, Teacher};

    let graph = &names.data.network.graph;
    let mut all =
        Vec::from_iter(graph.neighbours(user).iter().zip(&society.ties[graph.slots(user)]));
    sort_by_key(&mut all, |(_, tie)| !(tie.strength() as f32).to_bits());
    let is_older =
        |other: u32| society.residents[other as usize].age > society.residents[user as usize].age;
    let list = |kinds: LinkKinds, noun: &str, is_wanted: &dyn Fn(u32) -> bool| {
        let found = all.iter().filter(|(other, tie)| tie.kinds.meets(kinds) && is_wanted(**other));
        let count = found.clone().count();
        let named = |&(&other, _): &(&u32, _)| {
            let word =
                (kinds == LinkKinds::KIN).then(|| kinship(names.data, society, [user, other]));
            (names.person(HistoryUser(other)), word.unwrap_or_default())
        };
        (count > 0).then(|| Contacts {
            heading: if noun.is_empty() { "Family".into() } else { counted(count as u64, noun) },
            people: found.take(LISTED_FRIENDS).map(named).collect(),
            unlisted: count.saturating_sub(LISTED_FRIENDS) as u32,
        })
    };
    let of_kind = |kind, noun| list(LinkKinds::of(&[kind]), noun, &|_| true);
    let teaching = LinkKinds::of(&[Teacher]);
    let lists = [
        list(LinkKinds::KIN, "", &|_| true),
        of_kind(Housemate, "housemate"),
        of_kind(Colleague, "colleague"),
        list(teaching, "teacher", &is_older),
        list(teaching, "pupil", &|other| !is_older(other)),
        of_kind(Classmate, "classmate"),
        of_kind(Neighbour, "neighbour"),
        of_kind(Friend, "friend"),
    ];
    lists.into_iter().flatten().collect()
}

/// What the second of two kin is to the first.
fn kinship(data: &Dataset, society: &Society, [user, other]: [u32; 2]) -> String {
    use LinkKind::{Parent, Partner, Sibling};

    let network = &data.network;
    let is = |kind, a: u32, b: u32| network.tie(a, b).is_some_and(|tie| tie.kinds.has(kind));
    let [this, that] = [user, other].map(|user| society.residents[user as usize]);
    let [younger, older] = if that.age > this.age { [user, other] } else { [other, user] };
    // Whether a third is linked to the younger in one way, and to the older in another.
    let through = |near, far| {
        let mut between = network.graph.neighbours(younger).iter();
        between.any(|&third| is(near, younger, third) && is(far, third, older))
    };
    let words = match other == older {
        true => ["father", "mother"],
        false => ["son", "daughter"],
    };
    let word = words[usize::from(that.is_female)];
    let mut word = match () {
        () if is(Partner, user, other) => "partner".into(),
        () if is(Sibling, user, other) => ["brother", "sister"][usize::from(that.is_female)].into(),
        () if is(Parent, user, other) => word.into(),
        () if through(Partner, Parent) => format!("{word}-in-law"),
        () if through(Parent, Partner) => format!("step{word}"),
        () if through(Parent, Parent) => format!("grand{word}"),
        () => String::from("relative"),
    };
    word += &format!(", {}", that.age);
    word
}
