//! One attribute of a recipe, of any kind.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::names::Naming;
use super::numbers::Distribution;
use super::{Bin, CrossTable, Relations, Rule};
use crate::data::{BETWEEN_PICKS, Cells, ColumnKind, ColumnSchema, Quantity, TypedColumn};
use crate::graph::{Groups, Labels};
use crate::settings::{Kind, Parameter, choices, field, settings};

/// The most values that an attribute may have.
pub const MAX_VALUES: usize = 1000;
pub(crate) const MAX_DECIMALS: u32 = 12;
/// What the frequencies, the profiles and the rules call having no value.
pub const BLANK_LEVEL: &str = "(blank)";
/// The value into which learning pools those that too few people hold.
pub(crate) const RARE_LEVEL: &str = "(rare)";
/// How far frequencies may be from adding up to 1. It lets three times 0.333 pass.
pub(super) const SUM_TOLERANCE: f64 = 0.0011;

choices! {
    /// An attribute's kind, which also says which of its values are close: none, those near in the
    /// list or in size, or those of a group.
    AttributeKind {
        Unordered "unordered" "Unordered",
        Ordered "ordered" "Ordered",
        Grouped "grouped" "In groups",
        Number "number" "Numbers",
        Date "date" "Dates",
        Name "name" "Names",
        Handle "handle" "Handles",
        Email "email" "Email addresses",
        Phone "phone" "Phone numbers",
        Address "address" "Postal addresses",
        Biography "biography" "Biographies",
        Avatar "avatar" "Avatars",
        Uuid "uuid" "UUIDs",
        Pattern "pattern" "Codes that follow a pattern",
    }
}

settings! {
    /// Something that users have a value of. Which fields count depends on its kind.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(into = "Value", try_from = "Value")]
    #[non_exhaustive]
    pub struct Attribute {
        /// Its column's name.
        #[setting(skip)]
        pub name: String,
        /// A note for readers of the recipe.
        #[setting(skip)]
        pub description: String,
        /// Friends lean towards close values: the next in order or size, or those of the same
        /// group.
        #[setting("Values are", AttributeKind::KIND)]
        pub kind: AttributeKind = AttributeKind::Unordered,
        /// For categories: at least one, with frequencies that add up to 1.
        #[setting(skip)]
        pub values: Vec<AttributeValue>,
        /// How many different values each user has. The shares are then of all picks.
        ///
        /// Only categories have it.
        #[setting("Picks for each user", Kind::Whole(1, 20))]
        pub pick: u32 = 1,
        /// For numbers and dates: evenly spaced quantiles, from the least to the greatest.
        #[setting(skip)]
        pub quantiles: Vec<Quantity>,
        /// In the place of the quantiles: a histogram, whose bins may be single numbers.
        #[setting(skip)]
        #[doc(hidden)]
        pub bins: Vec<Bin>,
        /// Within a bin, the numbers lie this far apart. At 0, the decimals decide.
        ///
        /// Only numbers with bins have it.
        #[setting("Step between numbers", Kind::Number(0.0, 1e15))]
        pub step: f64 = 0.0,
        /// 0 gives whole numbers.
        ///
        /// Only numbers have it.
        #[setting("Decimals", Kind::Whole(0, MAX_DECIMALS as u64))]
        pub decimals: u32 = 0,
        /// Above 0, users with more friends have higher values, or those later in the list. It is a
        /// rank correlation.
        #[setting("Goes with popularity", Kind::NumberOrNull(-1.0, 1.0))]
        pub with_degree: Option<f64>,
        /// With Yes, users have about the same number of friends whatever their value, unless "Goes
        /// with popularity" is set. With No, the best connected tend to share their values.
        #[setting("Otherwise unrelated to popularity", Kind::Switch)]
        pub degree_neutral: bool = false,
        /// The share of users who have no value. The other shares are of the rest.
        #[setting("Share left blank", Kind::SHARE)]
        pub blank: f64 = 0.0,
        /// The homophily. At 0, friends are no more alike than strangers, and below 0 they are less
        /// alike. Without a number, the profiles decide.
        ///
        /// It is the assortativity to reach.
        #[setting("How alike friends are", Kind::NumberOrNull(-1.0, 1.0))]
        pub homophily: Option<f64>,
        /// How its values go with those of earlier attributes.
        #[setting(skip)]
        pub rules: Vec<Rule>,
        /// The same, as a whole table.
        #[setting(skip)]
        pub table: Option<CrossTable>,
        /// How it went with other attributes among real people. With this, its values do not
        /// spread from the profiles.
        #[setting(skip)]
        #[doc(hidden)]
        pub learnt: Option<Box<Relations>>,
        /// For names: what they suit, and where they come from.
        #[setting(skip)]
        pub naming: Naming,
        /// In a society, those who are younger have no value. The shares are of the rest.
        #[setting("Only from the age of", Kind::Whole(0, 100))]
        pub from_age: u32 = 0,
        /// Each # becomes a digit, and each ? a capital letter. A backslash keeps the next
        /// character as it is.
        ///
        /// Only the kind `pattern` has it.
        #[setting("Pattern", Kind::Text)]
        pub pattern: String = "AB-####".into(),
        /// For biographies: the attribute or loaded column that has users' occupations, or nothing.
        #[setting(skip)]
        pub occupation: String,
        /// The same for their interests.
        #[setting(skip)]
        pub interests: String,
    }
}

/// One value of an attribute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AttributeValue {
    /// What the output says.
    pub name: String,
    /// The share of all users who should hold it. With several picks, its share of all picks.
    pub frequency: f64,
    /// Its group, or nothing. Only a grouped attribute uses it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub group: String,
}

impl Attribute {
    /// The `kind` key.
    pub const KIND: Parameter = field::<Self>("kind");
    /// The `pick` key.
    pub const PICK: Parameter = field::<Self>("pick");
    /// The `decimals` key.
    pub const DECIMALS: Parameter = field::<Self>("decimals");
    /// The `step` key.
    pub const STEP: Parameter = field::<Self>("step");
    /// The `with_degree` key.
    pub const WITH_DEGREE: Parameter = field::<Self>("with_degree");
    /// The `degree_neutral` key.
    pub const DEGREE_NEUTRAL: Parameter = field::<Self>("degree_neutral");
    /// The `blank` key.
    pub const BLANK: Parameter = field::<Self>("blank");
    /// The `from_age` key.
    pub const FROM_AGE: Parameter = field::<Self>("from_age");
    /// The `homophily` key.
    pub const HOMOPHILY: Parameter = field::<Self>("homophily");

    /// The `pattern` key.
    pub const PATTERN: Parameter = field::<Self>("pattern");

    /// An unordered attribute that has no values yet.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// The type of its column.
    pub fn column_kind(&self) -> ColumnKind {
        use AttributeKind::{Date, Grouped, Number, Ordered, Unordered};
        match self.kind {
            Unordered | Ordered | Grouped if self.pick > 1 => ColumnKind::Set,
            Unordered | Ordered | Grouped => ColumnKind::Category,
            Number => ColumnKind::Number,
            Date => ColumnKind::Date,
            _ => ColumnKind::Text,
        }
    }

    /// Whether it is made from a locale's names.
    pub(crate) fn needs_names(&self) -> bool {
        matches!(self.kind, AttributeKind::Name | AttributeKind::Handle | AttributeKind::Email)
    }

    /// Whether the locale decides its values.
    #[doc(hidden)]
    pub fn follows_locale(&self) -> bool {
        self.needs_names() || matches!(self.kind, AttributeKind::Phone | AttributeKind::Address)
    }

    /// The columns that its text follows, each with its key.
    pub(crate) fn text_sources(&self) -> impl Iterator<Item = (&'static str, &String)> {
        let all = match self.kind {
            AttributeKind::Name => {
                Some([("gender", &self.naming.gender), ("age", &self.naming.age)])
            }
            AttributeKind::Biography => {
                Some([("occupation", &self.occupation), ("interests", &self.interests)])
            }
            _ => None,
        };
        all.into_iter().flatten().filter(|(_, column)| !column.is_empty())
    }

    /// Every field that may name such a column.
    pub(super) fn text_sources_mut(&mut self) -> [&mut String; 4] {
        [&mut self.naming.gender, &mut self.naming.age, &mut self.occupation, &mut self.interests]
    }

    /// Whether its values are listed, rather than numbers, dates or text.
    pub fn is_listed(&self) -> bool {
        matches!(self.column_kind(), ColumnKind::Category | ColumnKind::Set)
    }

    /// Whether it has rules or a table.
    pub fn has_rules(&self) -> bool {
        !self.rules.is_empty() || self.table.is_some()
    }

    /// Whether MEDICI's method alone makes it: one category each, with no correction but totals.
    pub(super) fn is_plain(&self) -> bool {
        self.column_kind() == ColumnKind::Category
            && self.blank == 0.0
            && self.from_age == 0
            && self.homophily.or(self.with_degree).is_none()
            && !self.degree_neutral
            && !self.has_rules()
            && self.learnt.is_none()
    }

    /// The names of the attributes or loaded columns that it depends on, each once.
    pub fn parents(&self) -> Vec<&str> {
        let of_rules = self.rules.iter().flat_map(|rule| rule.among.keys());
        let of_text = self.text_sources().map(|(_, column)| column);
        let mut parents = Vec::new();
        let learnt = self.learnt.iter().flat_map(|relations| relations.parents(&self.name));
        let of_table = self.table.iter().map(|table| &table.by);
        for name in of_table.chain(of_rules).chain(of_text).chain(learnt) {
            if !parents.contains(&name.as_str()) {
                parents.push(name);
            }
        }
        parents
    }

    /// The position of the value with this name.
    pub fn position(&self, value: &str) -> Option<usize> {
        self.values.iter().position(|candidate| candidate.name == value)
    }

    /// The sum of the frequencies as typed.
    pub fn total(&self) -> f64 {
        self.values.iter().map(|value| value.frequency).sum()
    }

    /// Whether the frequencies add up to 1.
    pub fn adds_up(&self) -> bool {
        (self.total() - 1.0).abs() <= SUM_TOLERANCE
    }

    /// The frequencies, scaled to add up to exactly 1.
    pub fn shares(&self) -> Vec<f64> {
        let total = self.total();
        self.values.iter().map(|value| value.frequency / total).collect()
    }

    /// The share of users who should hold each value. With several picks, their sum is over 1.
    pub fn holding_shares(&self) -> Vec<f64> {
        let picks = self.learnt.as_ref().and_then(|relations| relations.mean_picks(self.pick));
        let picks = picks.unwrap_or(self.pick.into());
        let holding = |(share, value): (f64, &AttributeValue)| {
            if self.blank > 0.0 && value.name == BLANK_LEVEL { share } else { share * picks }
        };
        self.shares().into_iter().zip(&self.values).map(holding).collect()
    }

    /// The least and the greatest of its numbers or dates.
    #[doc(hidden)]
    pub fn range(&self) -> Option<[Quantity; 2]> {
        match (&self.quantiles[..], self.bins.first().zip(self.bins.last())) {
            (_, Some((first, last))) => Some([first.least, last.greatest]),
            ([least, .., greatest], _) => Some([*least, *greatest]),
            _ => None,
        }
    }

    /// How far apart two values are, from 0 to 1. Two of one group are at 0.5.
    pub fn distance(&self, a: usize, b: usize) -> f64 {
        let group = &self.values[a].group;
        match self.kind {
            _ if a == b => 0.0,
            _ if self.blank > 0.0 && self.values[a.max(b)].name == BLANK_LEVEL => 1.0,
            AttributeKind::Ordered | AttributeKind::Number | AttributeKind::Date => {
                a.abs_diff(b) as f64 / (self.values.len() - 1) as f64
            }
            AttributeKind::Grouped if !group.is_empty() && *group == self.values[b].group => 0.5,
            _ => 1.0,
        }
    }

    /// A copy whose `values` are its levels, which are what spreads from the seeds: its categories
    /// or its bands of numbers, and lastly [`BLANK_LEVEL`] if it has blanks. Text has none.
    pub fn with_levels(&self) -> Self {
        let mut values = match Distribution::of(self) {
            Some(distribution) => distribution.levels(),
            None if self.is_listed() => self.values.clone(),
            None => Vec::new(),
        };
        // A program may have set fields that this kind does not have.
        let pick = if self.is_listed() { self.pick } else { 1 };
        // The one user who stands for a few blanks needs a level too.
        let has_few_blanks = self.learnt.as_ref().is_some_and(|relations| relations.few_blanks);
        let blank = if has_few_blanks { self.blank.max(1e-12) } else { self.blank };
        if blank > 0.0 && !values.is_empty() {
            values.iter_mut().for_each(|value| value.frequency *= 1.0 - blank);
            let (name, frequency) = (BLANK_LEVEL.into(), blank);
            values.push(AttributeValue { name, frequency, group: String::new() });
        }
        Self { values, pick, blank, ..self.clone() }
    }

    /// The levels that a profile's value stands for: one, or up to one for each pick. `self` has
    /// its levels. `None` if it is no value of this attribute.
    pub fn levels_in(&self, value: &str) -> Option<Vec<usize>> {
        let band = || Distribution::of(self)?.band_of(Quantity::parse(value)?);
        match self.column_kind() {
            ColumnKind::Set => {
                let picks = value.split(BETWEEN_PICKS).map(|name| self.position(name.trim()));
                picks.collect::<Option<Vec<_>>>().filter(|all| all.len() <= self.pick as usize)
            }
            _ => Some(vec![self.position(value).or_else(band)?]),
        }
    }

    /// The real column that it was learnt from, with this attribute's levels in the place of its
    /// own. A value that it does not list is a rare one, or else has no level.
    #[doc(hidden)]
    pub fn recoded<'a>(&self, column: TypedColumn<'a>) -> TypedColumn<'a> {
        let (mut schema, distribution) = (self.empty_cells().schema, Distribution::of(self));
        let level = |text: &str| {
            let number = Quantity::parse(text);
            let is_same = |name: &String| {
                name.to_lowercase() == text.trim().to_lowercase()
                    || number.is_some() && Quantity::parse(name) == number
            };
            let listed = || schema.levels.iter().position(is_same).or(self.position(RARE_LEVEL));
            distribution
                .as_ref()
                .map_or_else(listed, |it| Some(it.nearest_band(number?)))
                .map(|at| at as u32)
        };
        let mut levels_of = Groups::default();
        for text in column.texts().iter() {
            let most = if self.pick > 1 { usize::MAX } else { 1 };
            levels_of.push(text.splitn(most, BETWEEN_PICKS).filter_map(level));
        }
        (schema.levels_of, schema.numbers) = (levels_of, Vec::new());
        TypedColumn { schema: Cow::Owned(schema), ..column }
    }

    /// A column that has each level as a value, and no users yet.
    pub(crate) fn empty_cells(&self) -> Cells {
        let schema = match Distribution::of(self) {
            Some(distribution) => distribution.schema(Vec::new()),
            None if self.is_listed() => {
                let names = self.values.iter().map(|value| value.name.clone());
                let names = names.filter(|name| self.blank == 0.0 || name != BLANK_LEVEL).collect();
                let schema =
                    ColumnSchema::of_categories(names, self.kind == AttributeKind::Ordered);
                ColumnSchema { kind: self.column_kind(), ..schema }
            }
            None => ColumnSchema::default(),
        };
        let texts = Labels::from_sorted(schema.levels.iter().filter(|_| self.is_listed()));
        Cells { texts, schema, positions: Vec::new() }
    }
}
