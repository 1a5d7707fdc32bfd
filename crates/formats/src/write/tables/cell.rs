//! A table's cells, and the types of its columns.

use throng_core::activity::Moment;
use throng_core::graph::Labels;
use throng_core::{ColumnKind, Quantity, TypedColumn};

use crate::write::csv::{shortest, six_decimals};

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
        let are_all = |is_fit: &dyn Fn(Quantity, &str) -> bool| {
            column
                .texts()
                .iter()
                .all(|text| Quantity::parse(&text).is_some_and(|own| is_fit(own, &text)))
        };
        match (column.kind(), Self::of_labels(column.texts())) {
            _ if column.texts().count() == 0 => Self::Text,
            (ColumnKind::Number, Self::Text)
                if are_all(&|own, text| !own.is_date() && text == text.trim()) =>
            {
                Self::Fraction
            }
            (ColumnKind::Date, _) if are_all(&|own, text| own.to_string() == text) => Self::Date,
            (_, kind) => kind,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Whole | Self::LargeWhole | Self::Fraction)
    }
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
            // A file may have `.5` or `+1`, which JSON does not allow.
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
