//! What every layout says about a user, besides their id.

use std::borrow::Cow;
use std::cell::OnceCell;

use throng_core::people::Role;
use throng_core::{ColumnKind, Dataset, TypedColumn};

use super::numbers::share_text;

/// A column of the table of users.
pub struct Field<'a> {
    /// Its name in the output.
    pub name: String,
    pub(super) values: Values<'a>,
}

type ByUser<'a, T> = Box<dyn Fn(u32) -> T + 'a>;

pub(super) enum Values<'a> {
    /// One of a few texts, which a writer need only escape once.
    Choice(Vec<Cow<'a, str>>, ByUser<'a, usize>),
    Whole(ByUser<'a, u32>),
    Share(&'a [f64]),
    /// An attribute or a loaded column, with the rank of each position once that is needed.
    Column(TypedColumn<'a>, OnceCell<Vec<u32>>),
}

impl Field<'_> {
    /// A user's value as text, unless it is blank.
    pub fn text(&self, user: u32) -> Option<Cow<'_, str>> {
        match &self.values {
            Values::Choice(texts, of) => Some(Cow::Borrowed(&texts[of(user)])),
            Values::Whole(of) => Some(of(user).to_string().into()),
            Values::Share(shares) => Some(share_text(shares[user as usize]).into()),
            Values::Column(column, _) => column.text(user).map(Cow::Borrowed),
        }
    }

    /// Whether it holds values that Throng made up about the users.
    pub fn is_invented(&self) -> bool {
        matches!(&self.values, Values::Column(column, _) if column.is_invented)
    }

    /// Whether it came from the network's file.
    pub fn is_loaded(&self) -> bool {
        matches!(&self.values, Values::Column(column, _) if !column.is_invented)
    }

    /// A number by which users sort as their values do.
    pub fn sort_key(&self, user: u32) -> u32 {
        match &self.values {
            Values::Choice(_, of) => of(user) as u32,
            Values::Whole(of) => of(user),
            Values::Share(shares) => (shares[user as usize] * 1e9) as u32,
            Values::Column(column, ranks) => {
                let ranks = ranks.get_or_init(|| column.ranks());
                column.position(user).map_or(u32::MAX, |at| ranks[at as usize])
            }
        }
    }

    /// Its type, given the names that a format has for text, whole numbers and fractions.
    pub(super) fn type_name(&self, [text, whole, fraction]: [&'static str; 3]) -> &'static str {
        let is_whole =
            |text: &Cow<str>| text.parse::<i32>().is_ok_and(|number| number.to_string() == *text);
        match &self.values {
            Values::Whole(_) => whole,
            Values::Share(_) => fraction,
            Values::Choice(texts, _) if self.name == "community" && texts.iter().all(is_whole) => {
                whole
            }
            // What a file said is written as it was spelt there.
            Values::Column(column, _)
                if column.is_invented && column.kind() == ColumnKind::Number =>
            {
                if column.texts().iter().all(|text| is_whole(&text)) { whole } else { fraction }
            }
            Values::Choice(..) | Values::Column(..) => text,
        }
    }
}

/// The attributes, the fixed columns, and then what the network's file said about its users.
pub fn user_fields<'a>(data: &'a Dataset) -> Vec<Field<'a>> {
    let field = |name: &str, values| Field { name: name.into(), values };
    let mut fields = Vec::new();
    for column in (0..data.people.attributes.len()).map(|place| data.people.column(place)) {
        fields.push(field(column.name, Values::Column(column, OnceCell::new())));
    }
    let communities = &data.communities;
    let roles = [Role::Seed, Role::Neighbour, Role::Other].map(|role| role.name().into()).into();
    fields.extend([
        field(
            "community",
            Values::Choice(
                communities.labels.iter().collect(),
                Box::new(|user| communities.of_user[user as usize] as usize),
            ),
        ),
        field("degree", Values::Whole(Box::new(|user| data.network.graph.degree(user)))),
        field("authority", Values::Share(&data.standing.authority)),
        field(
            "role",
            Values::Choice(roles, Box::new(|user| data.seeds.roles[user as usize] as usize)),
        ),
        field(
            "class",
            Values::Choice(
                vec!["NO".into(), "YES".into()],
                Box::new(|user| data.people.class[user as usize].into()),
            ),
        ),
    ]);
    for column in &data.network.columns {
        add(&mut fields, &column.name, Values::Column(column.typed(), OnceCell::new()));
    }
    fields
}

/// Adds a field, with `input_` before its name if that is taken.
pub(super) fn add<'a>(fields: &mut Vec<Field<'a>>, name: &str, values: Values<'a>) {
    let mut name = name.to_owned();
    while name.eq_ignore_ascii_case("id")
        || fields.iter().any(|field| field.name.eq_ignore_ascii_case(&name))
    {
        name.insert_str(0, "input_");
    }
    fields.push(Field { name, values });
}
