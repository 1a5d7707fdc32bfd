//! Questions about single users, and the table of all.

use std::borrow::Cow;

use throng_core::people::{AttributeKind, BLANK_LEVEL, Change, Origin, Role};
use throng_core::words::{counted, decimal, listed, percent, shortened};
use throng_core::{ColumnKind, Dataset, TypedColumn};
use throng_formats::{ColumnOrigin, UserField};

use super::View;
use super::columns::fields;
use super::numbering::{DotIndex, FinalUser, HistoryUser};
use super::view::{history_ids, past};
use crate::ask;
use crate::messages::{Card, Failure, Found, Heading, PAGE, Person, UserPage, Who};
use crate::worker::{Context, Handler, JobResult};

const LISTED_FRIENDS: usize = 60;
const FOUND: usize = 8;

/// What users are called: the label from their file, an invented name, or else their id.
pub(super) struct Names<'a> {
    data: &'a Dataset,
    view: &'a View,
    invented: Option<TypedColumn<'a>>,
}

impl<'a> Names<'a> {
    pub fn new(data: &'a Dataset, view: &'a View) -> Self {
        Self {
            data,
            view,
            invented: data.invented_names().map(|position| data.column_of_everyone(position)),
        }
    }

    /// The names for where nothing could mark one as invented. The users of a loaded network then
    /// keep the names that their file gave them.
    pub fn unless_misleading(data: &'a Dataset, view: &'a View) -> Self {
        let all = Self::new(data, view);
        Self { invented: all.invented.filter(|_| data.recipe.network_file().is_none()), ..all }
    }

    pub fn of(&self, ever: HistoryUser) -> Cow<'_, str> {
        let label = || self.data.network.label_column()?.get(self.view.final_user(ever)?.0);
        let name = self.invented.as_ref().map_or_else(label, |names| names.text(ever.0));
        name.map_or_else(|| history_ids(self.data).get(ever.0), Cow::Borrowed)
    }

    /// For the picture, where a bare number would be taken for a count of friends.
    pub fn label(&self, ever: HistoryUser) -> String {
        let name = shortened(&self.of(ever), 24);
        if name.parse::<u64>().is_ok() { format!("#{name}") } else { name }
    }

    fn person(&self, ever: HistoryUser) -> Person {
        Person {
            id: history_ids(self.data).get(ever.0).into(),
            name: self.of(ever).into(),
            community: self.view.last_home(self.data, ever),
        }
    }
}

impl Handler for ask::Card {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, .. } = context.run()?;
        Ok(card(data, view, &self.who, self.snapshot))
    }
}

fn card(data: &Dataset, view: &View, who: &Who, snapshot: Option<u16>) -> Option<Card> {
    let ever = match who {
        Who::Dot(dot) => *view.drawn.get(*dot as usize)?,
        Who::Id(id) => HistoryUser(history_ids(data).find(id)?),
    };
    let names = Names::new(data, view);
    let (user, person) = (view.final_user(ever).map(|FinalUser(user)| user), names.person(ever));
    let mut friends: Vec<HistoryUser> = match past(data, snapshot) {
        Some((history, snapshot)) => history
            .links_at(snapshot)
            .filter(|&(a, b)| a == ever.0 || b == ever.0)
            .map(|(a, b)| HistoryUser(a ^ b ^ ever.0))
            .collect(),
        None => user
            .iter()
            .flat_map(|&user| data.network.graph.neighbours(user))
            .map(|&friend| view.history_user(FinalUser(friend)))
            .collect(),
    };
    friends.sort_unstable();
    friends.dedup();
    let role = match user.map(|user| data.seeds.roles[user as usize]) {
        Some(Role::Seed) => "A starter in",
        Some(Role::Neighbour) => "A starter's friend in",
        Some(Role::Other) => "A member of",
        None => "Left before the end, from",
    };
    let dot_of = |&user: &HistoryUser| view.dot(user).map(|DotIndex(dot)| dot);
    Some(Card {
        description: person.community.map_or("Left before the end".into(), |rank| {
            let name = view.community_name(data, rank);
            let label = view.ranked.get(rank as usize).map(|&at| data.communities.labels.get(at));
            match label.filter(|label| *label != name) {
                Some(label) => format!("{role} {name} (community {label})"),
                None => format!("{role} community {name}"),
            }
        }),
        person,
        label: Names::unless_misleading(data, view).label(ever),
        dot: dot_of(&ever),
        degree: friends.len() as u32,
        from_file: data
            .network
            .columns
            .iter()
            .filter_map(|column| Some((column.name.clone(), column.get(user?)?.into())))
            .collect(),
        facts: user.map(|user| facts(data, user)).unwrap_or_default(),
        values: (0..data.people.attributes.len())
            .map(|position| value(&names, position, ever))
            .collect(),
        friends: friends.iter().take(LISTED_FRIENDS).map(|&friend| names.person(friend)).collect(),
        friend_dots: friends.iter().filter_map(dot_of).take(2000).collect(),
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
    if !data.recipe.people.class.when.is_empty() {
        let label = if data.people.class[user as usize] { "YES" } else { "NO" };
        facts.push(("Label to predict".into(), label.into()));
    }
    facts
}

/// An attribute's name, a user's value, and where that came from.
fn value(names: &Names, position: usize, ever: HistoryUser) -> [String; 3] {
    let (data, attribute) = (names.data, &names.data.people.attributes[position]);
    let origin = match (attribute.kind, names.view.final_user(ever)) {
        (AttributeKind::Name, _) => match attribute.parents() {
            parents if parents.is_empty() => "a random draw".into(),
            parents => format!("drawn to suit {}", listed(parents, "and")),
        },
        (AttributeKind::Handle | AttributeKind::Email, _) => "made from a name".into(),
        (_, Some(FinalUser(user))) => origin(names, position, user),
        (_, None) => "a draw".into(),
    };
    let text = data.column_of_everyone(position).text(ever.0).unwrap_or(BLANK_LEVEL).to_owned();
    let is_set = attribute.column_kind() == ColumnKind::Set;
    [attribute.name.clone(), if is_set { text.replace('|', ", ") } else { text }, origin]
}

fn origin(names: &Names, position: usize, user: u32) -> String {
    let Names { data, view, .. } = names;
    let (attribute, column) = (&data.people.attributes[position], &data.people.columns[position]);
    let had = column.moved_from(user).map(|level| &attribute.values[usize::from(level)].name);
    let from = had.map(|name| format!(" from {name}")).unwrap_or_default();
    match (data.people.change(position, user), column.origins[user as usize]) {
        (Some(Change::Frequencies), _) => format!("moved{from} for exact frequencies"),
        (Some(Change::Rules), _) => format!("moved{from} by the rules"),
        (Some(Change::Degree), _) => "traded with another user, to go with popularity".into(),
        (Some(_), _) => "traded with another user, to set how alike friends are".into(),
        (None, Origin::Profile) => "from the community's profile".into(),
        (None, Origin::Seed) => {
            let seed = view.history_user(FinalUser(data.seeds.seed_of[user as usize]));
            let verb = if data.people.column(position).is_quantity() {
                "near that of"
            } else {
                "copied from"
            };
            format!("{verb} the starter {}", names.of(seed))
        }
        (None, Origin::Neighbours) => "like most of their friends".into(),
        (None, Origin::Neighbour) => "copied from a friend".into(),
        (None, Origin::Draw) => "a random draw".into(),
    }
}

impl Handler for ask::Search {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, .. } = context.run()?;
        let (ids, names) = (&data.network.ids, Names::new(data, view));
        let is_text =
            |&position: &usize| data.people.attributes[position].column_kind() == ColumnKind::Text;
        // Beside real names, invented ones would only confuse.
        let texts = (0..data.people.attributes.len())
            .filter(is_text)
            .filter(|_| data.invented_names().is_some());
        let texts: Vec<_> = texts.map(|position| data.people.column(position)).collect();
        let exact = ids.find(self.text.trim());
        let text = self.text.trim().to_lowercase();
        let contains = |name: &str| name.to_lowercase().contains(&text);
        let matches = |&user: &u32| {
            contains(&ids.get(user))
                || contains(&names.of(view.history_user(FinalUser(user))))
                || texts.iter().filter_map(|column| column.text(user)).any(contains)
        };
        let others = (0..ids.count()).filter(|&user| Some(user) != exact).filter(matches);
        let users = exact.into_iter().chain(others).take(FOUND);
        let people = users.map(|user| names.person(view.history_user(FinalUser(user)))).collect();
        Ok(Found { text: self.text, people })
    }
}

impl Handler for ask::Users {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Self { sort_by, is_falling, page } = self;
        let data = context.run()?.data;
        let fields = fields(data);
        let field = sort_by.checked_sub(1).and_then(|position| fields.get(position));
        let key = |user: u32| {
            let key = field.map_or(user, |field: &UserField| field.sort_key(user));
            u64::from(if is_falling { !key } else { key }) << 32 | u64::from(user)
        };
        let mut keys: Vec<u64> = (0..data.network.graph.users()).map(key).collect();
        keys.sort_unstable();
        let row = |user: u32| {
            let values = fields.iter().map(|field| match field.text(user).unwrap_or_default() {
                // In the page, a seed is only the random one.
                text if text == "seed" && field.name == "role" => "starter".into(),
                text => text,
            });
            [data.network.ids.get(user)].into_iter().chain(values).map(String::from).collect()
        };
        let id = Heading { name: "id".into(), kind: ColumnKind::Text, is_invented: false };
        let heading = |field: &UserField| Heading {
            name: field.name.clone(),
            kind: field.kind(),
            is_invented: field.origin == ColumnOrigin::Attribute,
        };
        Ok(UserPage {
            columns: [id].into_iter().chain(fields.iter().map(heading)).collect(),
            rows: keys
                .iter()
                .skip((page * PAGE) as usize)
                .take(PAGE as usize)
                .map(|&key| row(key as u32))
                .collect(),
        })
    }
}
