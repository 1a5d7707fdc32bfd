//! Attributes on top of a society, which has decided users' ages, genders and families already.

use super::{
    Attribute, AttributeKind, Demand, MAX_RULES, PeopleSettings, Rule, Selection, read::built_in,
};
use crate::data::{ColumnKind, Quantity, Society};
use crate::network::SOCIETY_COLUMNS;
use crate::problem::require;
use crate::words::quoted;
use crate::{Problem, Warning, WarningCode};

const AGE: &str = "Age";
/// A society's columns, each with the words in an attribute's name that mean much the same.
const SYNONYMS: [(&str, &str); 5] = [
    (AGE, "age birthday birthdate birth dob"),
    ("Gender", "gender sex"),
    ("Relationship", "relationship marital married spouse"),
    ("Occupation", "occupation profession job employment employed"),
    ("Neighbourhood", "neighbourhood neighborhood residence address city"),
];

/// The society's column that has this name, in any case.
pub(crate) fn society_column(name: &str) -> Option<&'static str> {
    SOCIETY_COLUMNS.into_iter().find(|column| column.eq_ignore_ascii_case(name))
}

impl PeopleSettings {
    /// What the people of a society have unless the recipe lists attributes.
    pub(crate) fn of_society() -> Self {
        built_in(include_str!("society.json"))
    }

    /// Refuses what would overrule a society, or what only a society can do.
    pub(super) fn check_against_society(&self, is_society: bool) -> Result<(), Problem> {
        for (place, attribute) in self.attributes.iter().enumerate() {
            let path = |key: &str| format!("people.attributes[{place}].{key}");
            if let Some(column) = society_column(&attribute.name).filter(|_| is_society) {
                let message = format!(
                    "a society gives its users \"{column}\" itself; remove this attribute, or \
                     choose another name"
                );
                return Err(Problem::new(path("name"), message));
            }
            if attribute.from_age > 0 {
                let field = path("from_age");
                require!(
                    is_society,
                    field,
                    "only the users of the model \"society\" have an age to count from"
                );
                require!(
                    attribute.column_kind() != ColumnKind::Set,
                    field,
                    "several picks cannot have blanks"
                );
                require!(
                    attribute.rules.len() < MAX_RULES,
                    field,
                    "it counts as a rule, and there may be only {MAX_RULES}"
                );
            }
        }
        let profiles = self.profiles.iter().enumerate();
        let named = profiles.flat_map(|(place, profile)| {
            profile
                .values
                .keys()
                .map(move |name| (format!("people.profiles[{place}].values"), name))
        });
        let mut named =
            named.chain(self.class.when.keys().map(|name| ("people.class.when".into(), name)));
        match named.find(|(_, name)| is_society && society_column(name).is_some()) {
            Some((path, name)) => Err(Problem::new(
                path,
                format!(
                    "the society decides {}, so only the rules of an attribute can refer to it",
                    quoted(name)
                ),
            )),
            None => Ok(()),
        }
    }

    /// A warning for each attribute that seems to say what the society has decided, and ignores it.
    pub(crate) fn contradictions_with_society(&self) -> Vec<Warning> {
        let warning = |(place, attribute): (usize, &Attribute)| {
            let name = attribute.name.to_lowercase();
            let has_word =
                |word: &str| name.split(|c: char| !c.is_alphabetic()).any(|own| own == word);
            let (column, _) = SYNONYMS.iter().find(|(_, words)| words.split(' ').any(has_word))?;
            let is_tied =
                attribute.column_kind() == ColumnKind::Text || attribute.parents().contains(column);
            (!is_tied).then(|| {
                let message = format!(
                    "{} is invented without regard to the society's \"{column}\", and may \
                     contradict it. Give it a rule on \"{column}\", or remove it.",
                    quoted(&attribute.name)
                );
                Warning::new(
                    WarningCode::MayContradict,
                    format!("people.attributes[{place}]"),
                    message,
                )
            })
        };
        self.attributes.iter().enumerate().filter(|_| self.invent).filter_map(warning).collect()
    }
}

impl Attribute {
    /// The attribute as a society makes it. Names suit its genders and ages. Those under `from_age`
    /// add to the blanks, and a last rule keeps every value from them.
    pub(super) fn in_society(&self, society: &Society) -> Self {
        let mut attribute = self.clone();
        if self.kind == AttributeKind::Name {
            let naming = &mut attribute.naming;
            let has_own = !naming.female_names.is_empty() || !naming.male_names.is_empty();
            let has_both = naming.female_names.is_empty() == naming.male_names.is_empty();
            for (source, column, is_used) in
                [(&mut naming.gender, "Gender", has_both), (&mut naming.age, AGE, !has_own)]
            {
                if source.is_empty() && is_used {
                    *source = column.into();
                }
            }
        }
        let young =
            society.residents.iter().filter(|resident| u32::from(resident.age) < self.from_age);
        let young = young.count() as f64 / society.residents.len() as f64;
        if young > 0.0 && self.column_kind() != ColumnKind::Text {
            attribute.blank = young + (1.0 - young) * self.blank;
            // Frequencies that add up to 0.999 would leave too few blanks.
            attribute
                .values
                .iter_mut()
                .zip(self.shares())
                .for_each(|(value, share)| value.frequency = share);
            let any = match self.is_listed() {
                true => {
                    Selection::Values(self.values.iter().map(|value| value.name.clone()).collect())
                }
                false => Selection::Range(None, None),
            };
            let too_young =
                Selection::Range(None, Some(Quantity::Number((self.from_age - 1).into())));
            attribute.rules.push(Rule::new(any, Demand::Never, AGE, too_young));
        }
        attribute
    }
}
