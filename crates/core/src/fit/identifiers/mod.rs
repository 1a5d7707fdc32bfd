//! Tells which columns may identify people. The values decide where they can, and a heading counts
//! only if the values fit it: "Do you own a phone?" has no phone numbers.

mod names;
mod patterns;

use crate::data::{Moment, Quantity, UserColumn};
use crate::fit::LearntKind;

/// A column holds what this share of its cells do.
const TELLING_SHARE: f64 = 0.3;
/// So many of a column's values are looked at, beside all that a group shares.
const SAMPLE: usize = 500;
/// 1 January 2005, in days. Few dates of events are mostly earlier and spread over decades.
const LATEST_USUAL_BIRTH: f64 = 12_784.0;
const DAYS_A_YEAR: f64 = 365.25;

const BIRTH: &str = "dob birth born birthday birthdate dateofbirth bday geburtsdatum geburtstag \
    naissance nacimiento nascita";
const POSTCODE: &str = "zip zipcode postcode postalcode postal plz postleitzahl cp cep 郵便番号";
const COORDINATE: &str = "latitude longitude lat lon lng long gps coordinate coordinates";
const CONTACT: &str = "phone telephone tel mobile cell fax telefon telefono ssn passport iban \
    account card insurance";
const ADDRESS: &str = "address street adresse strasse straße direccion";
const ACCOUNT: &str = "username nickname handle login screenname email mail url";
const KEY: &str = "id uid uuid guid key number no nr num ref mrn plate matrícula";
const AMOUNT: &str = "balance amount value limit bill price cost income salary pay revenue";

/// What a column may identify people by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Identifier {
    Names,
    Emails,
    Accounts,
    Phones,
    Machines,
    Addresses,
    Postcodes,
    Coordinates,
    Births,
    Timestamps,
    Keys,
}

impl Identifier {
    /// What the column seems to hold.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Names => "people's names",
            Self::Emails => "email addresses",
            Self::Accounts => "user names or web addresses",
            Self::Phones => "phone, card or account numbers",
            Self::Machines => "the addresses of devices",
            Self::Addresses => "street addresses",
            Self::Postcodes => "postcodes",
            Self::Coordinates => "coordinates",
            Self::Births => "dates of birth",
            Self::Timestamps => "timestamps",
            Self::Keys => "ids",
        }
    }

    /// The invented values that can take its place.
    pub fn replacement(self) -> Option<LearntKind> {
        match self {
            Self::Names => Some(LearntKind::Name),
            Self::Emails => Some(LearntKind::Email),
            Self::Accounts => Some(LearntKind::Handle),
            _ => None,
        }
    }
}

/// The words of a heading such as `homeIPAddress_2`, in lower case.
pub(super) struct Heading(Vec<String>);

impl Heading {
    pub fn of(name: &str) -> Self {
        let (letters, mut spaced) = (Vec::from_iter(name.chars().take(200)), String::new());
        for (at, letter) in letters.iter().enumerate() {
            let is_lower = |at: Option<usize>| {
                at.and_then(|at| letters.get(at)).is_some_and(|c| c.is_lowercase())
            };
            if letter.is_uppercase() && (is_lower(at.checked_sub(1)) || is_lower(Some(at + 1))) {
                spaced.push(' ');
            }
            spaced.extend(letter.to_lowercase().map(|c| if c.is_alphabetic() { c } else { ' ' }));
        }
        Self(spaced.split_whitespace().map(String::from).collect())
    }

    /// Whether it has one of the listed words, either whole or split in two.
    pub fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| is_in(list, word))
            || self.0.windows(2).any(|two| is_in(list, &two.concat()))
    }

    pub fn ends_with(&self, list: &str) -> bool {
        self.0.last().is_some_and(|word| is_in(list, word))
    }
}

fn is_in(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|listed| listed == word)
}

/// What a column's cells are like.
pub(super) struct Evidence<'a> {
    heading: Heading,
    /// Some of the values, evenly picked, each with how many hold it.
    sample: Vec<(&'a str, u32)>,
    /// The values that a whole group holds, which are those that could reach a recipe.
    shared: Vec<&'a str>,
    /// The sample's numbers or dates in rising order, if it has nothing else.
    numbers: Vec<f64>,
    is_date: bool,
    distinct: u32,
    filled: u32,
    /// Whether the numbers only ever rise from row to row.
    is_rising: bool,
}

impl<'a> Evidence<'a> {
    pub fn of(column: &'a UserColumn, holders: &[u32], least: u32) -> Self {
        let values = (0..).zip(holders).filter(|(_, holders)| **holders > 0);
        let values = values.filter_map(|(at, &holders)| Some((column.values.stored(at)?, holders)));
        let distinct = values.clone().count();
        let sample = Vec::from_iter(values.clone().step_by(distinct.div_ceil(SAMPLE).max(1)));
        let parsed: Option<Vec<Quantity>> =
            sample.iter().map(|(text, _)| Quantity::parse(text)).collect();
        let mut numbers = Vec::from_iter(parsed.iter().flatten().map(|quantity| quantity.value()));
        crate::sorting::sort_numbers(&mut numbers);
        let in_order =
            (0..column.users()).take(SAMPLE).filter_map(|row| column.get(row)?.parse::<f64>().ok());
        Self {
            heading: Heading::of(&column.name),
            shared: values
                .filter(|(_, holders)| *holders >= least)
                .map(|(text, _)| text)
                .take(10 * SAMPLE)
                .collect(),
            is_date: parsed.iter().flatten().any(|quantity| quantity.is_date()),
            distinct: distinct as u32,
            filled: holders.iter().sum(),
            is_rising: in_order.is_sorted(),
            sample,
            numbers,
        }
    }

    /// The share of the cells that pass a test.
    fn share(&self, test: impl Fn(&str) -> bool) -> f64 {
        let cells = |all: bool| -> u32 {
            self.sample
                .iter()
                .filter(|(text, _)| all || test(text))
                .map(|(_, holders)| holders)
                .sum()
        };
        f64::from(cells(false)) / f64::from(cells(true).max(1))
    }

    fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        self.share(test) > 0.5
    }

    /// Whether it could be one half of a position on a map, which is exact to some ten metres.
    pub fn has_fine_degrees(&self) -> bool {
        let [least, .., greatest] = self.numbers[..] else { return false };
        let (median, quarter) = (self.numbers[self.numbers.len() / 2], self.numbers.len() / 4);
        let spread = self.numbers[self.numbers.len() - 1 - quarter] - self.numbers[quarter];
        least >= -180.0
            && greatest <= 180.0
            && median.abs() > 4.0 * spread.max(0.25)
            && self.mostly(|text| patterns::decimals(text) >= 4)
    }

    /// `has_fine_neighbour` says whether a column beside it [has fine
    /// degrees](Self::has_fine_degrees).
    pub fn identifier(&self, has_fine_neighbour: bool) -> Option<Identifier> {
        let heading = &self.heading;
        let has_digits = self.mostly(|text| text.contains(|c: char| c.is_ascii_digit()));
        if heading.has(POSTCODE) && has_digits && self.mostly(|text| text.len() > 2) {
            return Some(Identifier::Postcodes);
        }
        match self.numbers.is_empty() {
            true => self.among_texts(has_digits),
            false if self.is_date => self.are_births().then_some(Identifier::Births),
            false => self.among_numbers(has_fine_neighbour),
        }
    }

    fn is_about_birth(&self) -> bool {
        self.heading.has(BIRTH) || self.heading.0.iter().any(|word| word.starts_with("birthd"))
    }

    fn are_births(&self) -> bool {
        let [early, median, late] =
            [1, 5, 9].map(|tenths| self.numbers[self.numbers.len() * tenths / 10]);
        let is_event =
            self.heading.has("hire hired join joined start started since end left visit created");
        self.is_about_birth()
            || !is_event && median < LATEST_USUAL_BIRTH && late - early > 10.0 * DAYS_A_YEAR
    }

    fn among_texts(&self, has_digits: bool) -> Option<Identifier> {
        if self.mostly(|text| text.contains('T') && Moment::parse(text).is_some()) {
            return Some(if self.is_about_birth() {
                Identifier::Births
            } else {
                Identifier::Timestamps
            });
        }
        let is_found = |test: fn(&str) -> bool| {
            self.share(test) >= TELLING_SHARE || self.shared.iter().any(|text| test(text))
        };
        let by_pattern = patterns::ALL.iter().find(|(_, test)| is_found(*test));
        let (heading, is_varied) = (&self.heading, self.distinct > 12);
        let is_one_word = self.mostly(|text| !text.contains(' '));
        match by_pattern {
            Some(&(identifier, _)) => Some(identifier),
            None if heading.ends_with(ACCOUNT) && is_one_word && is_varied => {
                Some(Identifier::Accounts)
            }
            None if names::are_names(self) => Some(Identifier::Names),
            None if heading.ends_with(ADDRESS) && (has_digits || is_varied) => {
                Some(Identifier::Addresses)
            }
            None if self.is_about_birth() && has_digits && self.distinct * 2 > self.filled => {
                Some(Identifier::Births)
            }
            None => {
                (has_digits && is_one_word && self.is_key_by_heading()).then_some(Identifier::Keys)
            }
        }
    }

    /// A team's id is a category. A manager's id is shared too, but still stands for a person.
    fn is_key_by_heading(&self) -> bool {
        let is_id = self.heading.ends_with("id uid uuid guid");
        let is_compound = |word: &String| word.ends_with("nr") || word.ends_with("nummer");
        let is_key = self.heading.ends_with(KEY) || self.heading.0.last().is_some_and(is_compound);
        is_id && (self.heading.has(names::ROLES) || self.distinct * 5 > self.filled.max(50))
            || is_key && self.distinct * 10 >= self.filled * 9
    }

    fn among_numbers(&self, has_fine_neighbour: bool) -> Option<Identifier> {
        let (least, greatest) = (self.numbers[0], self.numbers[self.numbers.len() - 1]);
        if self.numbers.iter().any(|number| number.fract() != 0.0) {
            let is_called_so =
                self.heading.has(COORDINATE) && self.mostly(|text| patterns::decimals(text) >= 2);
            let is_a_question = self.heading.has("how");
            let is_position =
                is_called_so && !is_a_question && least >= -180.0 && greatest <= 360.0;
            return (is_position || has_fine_neighbour && self.has_fine_degrees())
                .then_some(Identifier::Coordinates);
        }
        // Amounts vary in length or are round, whereas numbers that name something do neither.
        let digits = self.numbers[self.numbers.len() / 2].abs().to_string().len();
        let is_uniform = self.share(|text| text.len() == digits && !text.ends_with("00")) > 0.8;
        let is_distinct = self.distinct == self.filled && self.filled > 2;
        let span = (greatest - least) / f64::from(self.distinct);
        // A few people's ages can all differ, and lie close together.
        let may_be_ages = (2.0..=120.0).contains(&least) && !self.is_rising;
        let is_uniform = is_uniform && !self.heading.ends_with(AMOUNT);
        let is_extension = self.heading.ends_with("extension ext durchwahl") && digits >= 3;
        if (self.heading.has(CONTACT) && digits >= 6 || is_extension) && is_uniform {
            Some(Identifier::Phones)
        } else if self.is_about_birth() && digits >= 5 && is_uniform && !self.heading.has("weight")
        {
            Some(Identifier::Births)
        } else {
            let counts_rows = is_distinct
                && (span < 2.0 && !may_be_ages
                    || self.is_rising && span < 10.0 && self.filled > 20);
            let is_long = is_uniform && (digits >= 9 || digits >= 7 && is_distinct);
            // A table with several rows for each person repeats their numbers.
            let is_of_person = self.heading.0.len() == 1 && self.heading.has(names::ROLES);
            let repeats = is_uniform
                && self.distinct > 12
                && (is_of_person && digits >= 3 || digits >= 6 && self.distinct * 2 <= self.filled);
            (counts_rows || is_long || repeats || self.is_key_by_heading())
                .then_some(Identifier::Keys)
        }
    }
}
