//! A table's cells, and the types of its columns.

use throng_core::graph::Labels;
use throng_core::{ColumnKind, Moment, Quantity, TypedColumn};

use crate::write::numbers::{shortest, six_decimals};

/// A column's type. Each cell's text is a plain literal of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    /// It fits 32 bits.
    Whole,
    /// It fits 64.
    LargeWhole,
    Fraction,
    Date,
    Moment,
}

impl Kind {
    /// Whole numbers if every text is one as it would be written, so that `007` stays text.
    pub fn of_labels(labels: &Labels) -> Self {
        let whole = |at: u32| match labels.stored(at) {
            Some(text) => text.parse::<i64>().ok().filter(|own| own.to_string() == text),
            None => Some(at.into()),
        };
        let widen = |kind, at| {
            Some(if i32::try_from(whole(at)?).is_ok() { kind } else { Self::LargeWhole })
        };
        (0..labels.count()).try_fold(Self::Whole, widen).unwrap_or(Self::Text)
    }

    /// The type that holds the values of both.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Whole, Self::LargeWhole) | (Self::LargeWhole, Self::Whole) => Self::LargeWhole,
            _ => Self::Text,
        }
    }

    pub fn of_column(column: &TypedColumn) -> Self {
        let is_day = |text: &str| Quantity::parse(text).is_some_and(|own| own.to_string() == text);
        match (column.kind(), Self::of_labels(column.texts())) {
            _ if column.texts().count() == 0 => Self::Text,
            (ColumnKind::Date, _) if column.texts().iter().all(|text| is_day(&text)) => Self::Date,
            (ColumnKind::Number, Self::Text) if has_only_amounts(column) => Self::Fraction,
            // A scale such as 1.0 to 5.0 is a category.
            (ColumnKind::Category, Self::Text)
                if !column.is_invented && has_only_amounts(column) =>
            {
                Self::Fraction
            }
            (_, kind) => kind,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Whole | Self::LargeWhole | Self::Fraction)
    }
}

/// Whether all values are numbers, and none is a code that would lose something as one.
fn has_only_amounts(column: &TypedColumn) -> bool {
    /// So many digits fit a double.
    const EXACT_DIGITS: usize = 15;
    let is_code = |text: &str| match text.as_bytes() {
        [b'+', ..] | [b'0', b'0'..=b'9', ..] => true,
        bytes => bytes.len() > EXACT_DIGITS && bytes.iter().all(u8::is_ascii_digit),
    };
    let is_amount = |user| column.position(user).is_none() || column.number(user).is_some();
    (0..column.users()).all(is_amount) && !column.texts().iter().any(|text| is_code(&text))
}

#[derive(Clone, Copy)]
pub(crate) enum Cell<'a> {
    Blank,
    Text(&'a str),
    /// A user's id, or a community's label.
    Label(&'a Labels, u32),
    Whole(u32),
    /// From 0 to 1, with six decimals.
    Share(f64),
    Number(f64),
    /// A user's value.
    Value(&'a TypedColumn<'a>, u32),
    Moment(Moment),
}

impl<'a> Cell<'a> {
    pub fn whole_or_blank(number: Option<u32>) -> Self {
        number.map_or(Self::Blank, Self::Whole)
    }

    /// Its text in a column of a kind, unless it is blank. `room` is used where that has to be made.
    pub fn text<'b>(self, kind: Kind, room: &'b mut String) -> Option<&'b str>
    where
        'a: 'b,
    {
        room.clear();
        let stored = match self {
            Self::Text(text) => Some(text),
            Self::Label(labels, at) => labels.stored(at),
            Self::Value(column, user) => column.text(user),
            _ => None,
        };
        match (self, stored) {
            // A file may have `.5` or `1,5`, which JSON does not allow.
            (Self::Value(column, user), _) if kind == Kind::Fraction => {
                room.push_str(&shortest(column.number(user)?))
            }
            (_, Some(text)) if kind == Kind::Fraction => {
                room.push_str(&shortest(text.parse().ok()?))
            }
            (_, Some(text)) => return Some(text).filter(|own| !own.is_empty()),
            (Self::Label(_, number) | Self::Whole(number), _) => {
                room.push_str(itoa::Buffer::new().format(number))
            }
            (Self::Share(share), _) => room.extend(six_decimals(share).map(char::from)),
            (Self::Number(number), _) => room.push_str(&shortest(number)),
            (Self::Moment(moment), _) => room.extend(moment.digits().map(char::from)),
            _ => return None,
        }
        Some(room)
    }
}
