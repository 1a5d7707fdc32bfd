//! Questions about single users, and the table of all.

use std::borrow::Cow;

use throng_core::Dataset;
use throng_core::people::{Origin, Role};
use throng_core::words::{counted, decimal, listed, percent};
use throng_formats::{Field, user_fields};

use super::View;
use super::view::{cast, past};
use crate::ask;
use crate::messages::{Card, Failure, Found, PAGE, Person, UserPage, Who};
use crate::session::{Context, Handler, Outcome};

const LISTED_FRIENDS: usize = 60;
const FOUND: usize = 8;

/// The label from their file of one of the cast, or else their id.
pub(super) fn name<'a>(data: &'a Dataset, view: &View, member: u32) -> Cow<'a, str> {
    let label = data.network.label_column().and_then(|labels| labels.get(view.final_user(member)?));
    label.map_or_else(|| cast(data).get(member), Cow::Borrowed)
}

fn person(data: &Dataset, view: &View, member: u32) -> Person {
    Person {
        id: cast(data).get(member).into(),
        name: name(data, view, member).into(),
        community: view.last_home(data, member),
    }
}

impl Handler for ask::Card {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Outcome { data, view, .. } = context.run()?;
        Ok(card(data, view, &self.who, self.snapshot))
    }
}

fn card(data: &Dataset, view: &View, who: &Who, snapshot: Option<u16>) -> Option<Card> {
    let member = match who {
        Who::Place(place) => *view.drawn.get(*place as usize)?,
        Who::Id(id) => cast(data).find(id)?,
    };
    let (user, own) = (view.final_user(member), person(data, view, member));
    let mut friends: Vec<u32> = match past(data, snapshot) {
        Some((history, snapshot)) => history
            .links_at(snapshot)
            .filter(|&(a, b)| a == member || b == member)
            .map(|(a, b)| a ^ b ^ member)
            .collect(),
        None => user
            .iter()
            .flat_map(|&user| data.network.graph.neighbours(user))
            .map(|&friend| view.in_cast[friend as usize])
            .collect(),
    };
    friends.sort_unstable();
    friends.dedup();
    let role = match user.map(|user| data.seeds.roles[user as usize]) {
        Some(Role::Seed) => "A seed in",
        Some(Role::Neighbour) => "A seed's neighbour in",
        Some(Role::Other) => "An ordinary user in",
        None => "Left before the end, from",
    };
    Some(Card {
        description: own.community.map_or("Left before the end".into(), |rank| {
            format!("{role} community {}", view.community_name(data, rank))
        }),
        person: own,
        place: view.place(member),
        degree: friends.len() as u32,
        facts: user.map(|user| facts(data, user)).unwrap_or_default(),
        values: user
            .map_or_else(|| values_of_one_who_left(data, member), |user| values(data, view, user)),
        friends: friends
            .iter()
            .take(LISTED_FRIENDS)
            .map(|&friend| person(data, view, friend))
            .collect(),
        friend_places: friends.iter().filter_map(|&friend| view.place(friend)).take(2000).collect(),
    })
}

fn facts(data: &Dataset, user: u32) -> Vec<(String, String)> {
    let mut facts = Vec::new();
    if let Some(cover) =
        data.communities.overlaps.as_ref().filter(|cover| cover.of_user.of(user).len() > 1)
    {
        let each = cover.of(user).map(|(community, strength)| {
            format!("{} ({})", cover.labels.get(community), percent(strength.into()))
        });
        facts.push(("Communities".into(), listed(each, "and")));
    }
    if let Some(all) = &data.endorsements {
        let endorsements =
            |skill| counted(all.endorsers(&data.network, user, skill).len() as u64, "endorsement");
        facts.push((
            "Skills".into(),
            listed(
                all.skills_of(user)
                    .map(|skill| format!("{} ({})", all.report.skills[skill], endorsements(skill))),
                "and",
            ),
        ));
    }
    facts.push(("Authority".into(), decimal(data.standing.authority[user as usize], 3)));
    facts
        .push(("Class".into(), if data.people.class[user as usize] { "YES" } else { "NO" }.into()));
    facts.extend(
        data.network
            .columns
            .iter()
            .filter_map(|column| Some((column.name.clone(), column.get(user)?.into()))),
    );
    facts
}

fn values_of_one_who_left(data: &Dataset, member: u32) -> Vec<[String; 3]> {
    let columns = data
        .recipe
        .people
        .attributes
        .iter()
        .zip(data.everyone().into_iter().flat_map(|everyone| &everyone.values));
    columns
        .map(|(attribute, values)| {
            [
                attribute.name.clone(),
                attribute.values[usize::from(values[member as usize])].name.clone(),
                "a draw".into(),
            ]
        })
        .collect()
}

fn values(data: &Dataset, view: &View, user: u32) -> Vec<[String; 3]> {
    let rows = data.recipe.people.attributes.iter().zip(&data.people.columns).map(
        |(attribute, column)| {
            let value = |value: u16| attribute.values[usize::from(value)].name.clone();
            let origin = match (column.moved_from(user), column.origins[user as usize]) {
                (Some(earlier), _) => {
                    format!("moved from {} for exact frequencies", value(earlier))
                }
                (None, Origin::Profile) => "the profile".into(),
                (None, Origin::Seed) => {
                    format!(
                        "copied from seed {}",
                        name(data, view, view.in_cast[data.seeds.seed_of[user as usize] as usize])
                    )
                }
                (None, Origin::Neighbours) => "as most neighbours".into(),
                (None, Origin::Neighbour) => "copied from a neighbour".into(),
                (None, Origin::Draw) => "a random draw".into(),
            };
            [attribute.name.clone(), value(column.values[user as usize]), origin]
        },
    );
    rows.collect()
}

impl Handler for ask::Search {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Outcome { data, view, .. } = context.run()?;
        let (ids, labels) = (&data.network.ids, data.network.label_column());
        let exact = ids.find(self.text.trim());
        let text = self.text.trim().to_lowercase();
        let contains = |name: &str| name.to_lowercase().contains(&text);
        let matches = |&user: &u32| {
            contains(&ids.get(user))
                || labels.and_then(|labels| labels.get(user)).is_some_and(contains)
        };
        let others = (0..ids.count()).filter(|&user| Some(user) != exact).filter(matches);
        let users = exact.into_iter().chain(others).take(FOUND);
        let people = users.map(|user| person(data, view, view.in_cast[user as usize])).collect();
        Ok(Found { text: self.text, people })
    }
}

impl Handler for ask::Users {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Self { sort_by, is_falling, page } = self;
        let data = context.run()?.data;
        let fields = user_fields(data);
        let field = sort_by.checked_sub(1).and_then(|place| fields.get(place));
        let key = |user: u32| {
            let key = field.map_or(user, |field: &Field| field.sort_key(user));
            u64::from(if is_falling { !key } else { key }) << 32 | u64::from(user)
        };
        let mut keys: Vec<u64> = (0..data.network.graph.users()).map(key).collect();
        keys.sort_unstable();
        let row = |user: u32| {
            let values = fields.iter().map(|field| field.text(user).unwrap_or_default());
            [data.network.ids.get(user)].into_iter().chain(values).map(String::from).collect()
        };
        Ok(UserPage {
            columns: ["id".to_owned()]
                .into_iter()
                .chain(fields.iter().map(|field| field.name.clone()))
                .collect(),
            rows: keys
                .iter()
                .skip((page * PAGE) as usize)
                .take(PAGE as usize)
                .map(|&key| row(key as u32))
                .collect(),
        })
    }
}
