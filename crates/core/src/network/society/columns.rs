//! The columns that a society gives its users.

use super::marriage::RELATIONSHIPS;
use super::occupations::occupation_names;
use crate::data::{ColumnKind, Quantity, Society, TODAY, UserColumn};
use crate::words::decimal;

/// With more neighbourhoods than this, they are too many to chart or to colour by.
const MOST_CATEGORIES: usize = 1000;
const GENDERS: [&str; 2] = ["female", "male"];

/// What is known of a user besides their [`Resident`](crate::data::Resident).
pub(super) struct Details {
    pub days_old: u16,
    /// Its position in [`RELATIONSHIPS`].
    pub relationship: Option<u32>,
    pub occupation: &'static str,
    pub group: Option<u32>,
}

/// The names of the columns, in the order of the output.
pub const SOCIETY_COLUMNS: [&str; 10] = [
    "Age",
    "Born",
    "Gender",
    "Relationship",
    "Occupation",
    "Household",
    "Group",
    "Neighbourhood",
    "x",
    "y",
];

pub(super) fn columns(society: &Society, details: &[Details]) -> Vec<UserColumn> {
    use ColumnKind::{Category, Date, Number, Text};

    let occupations = Vec::from_iter(occupation_names());
    let occupation = |name| occupations.iter().position(|other| *other == name).map(|at| at as u32);
    let resident = |user: usize| society.residents[user];
    let home = |user: usize| &society.households[resident(user).household as usize];
    let places = if society.neighbourhoods.len() <= MOST_CATEGORIES { Category } else { Text };
    let (whole, kilometres) =
        (|number: u32| number.to_string(), |metres: u32| decimal(f64::from(metres) / 1000.0, 3));
    let born = |days: u32| Quantity::Date(TODAY - days as i32).to_string();

    let mut names = SOCIETY_COLUMNS.into_iter();
    let mut column =
        |kind, listed: usize, code: &dyn Fn(usize) -> Option<u32>, text: &dyn Fn(u32) -> String| {
            let codes = (0..details.len()).map(code);
            UserColumn::invented(names.next().unwrap_or_default(), kind, listed as u32, codes, text)
        };
    vec![
        column(Number, 0, &|user| Some(resident(user).age.into()), &whole),
        column(Date, 0, &|user| Some(details[user].days_old.into()), &born),
        column(Category, 2, &|user| Some((!resident(user).is_female).into()), &|at| {
            GENDERS[at as usize].into()
        }),
        column(Category, RELATIONSHIPS.len(), &|user| details[user].relationship, &|at| {
            RELATIONSHIPS[at as usize].into()
        }),
        column(Category, occupations.len(), &|user| occupation(details[user].occupation), &|at| {
            occupations[at as usize].into()
        }),
        column(Text, 0, &|user| Some(resident(user).household), &whole),
        column(Text, 0, &|user| details[user].group, &whole),
        column(places, 0, &|user| Some(home(user).neighbourhood), &|at| {
            society.neighbourhoods[at as usize].clone()
        }),
        column(Number, 0, &|user| Some(home(user).position[0]), &kilometres),
        column(Number, 0, &|user| Some(home(user).position[1]), &kilometres),
    ]
}
