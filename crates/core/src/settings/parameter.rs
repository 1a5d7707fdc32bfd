//! One setting: its key, its bounds and its help.

use serde_json::Value;

use crate::graph::Interner;
use crate::words::{quoted, shortened, suggestion, thousands};

/// One setting of a stage.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its key in the stage's part of the recipe; dots lead into nested objects.
    pub key: &'static str,
    /// Its name in the form.
    pub label: &'static str,
    /// The paper's symbol for it, or nothing.
    pub symbol: &'static str,
    /// A line of help.
    pub help: &'static str,
    /// The values that it takes.
    pub kind: Kind,
    /// Whether the form folds it away.
    pub expert: bool,
    /// Whether a fit writes it. It is then in the recipe and the reference, but in no form.
    pub fitted: bool,
    /// Another key of the stage and its choice, without which this setting has no effect.
    pub only_with: Option<(&'static str, &'static str)>,
}

/// The values that a setting takes. Bounds are inclusive.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// A whole number.
    Whole(u64, u64),
    /// A whole number, or `null`.
    WholeOrNull(u64, u64),
    /// Any number.
    Number(f64, f64),
    /// Any number, or `null`.
    NumberOrNull(f64, f64),
    /// A list of numbers.
    Numbers(f64, f64),
    /// One of these keys, each given with its name in the form.
    Choice(&'static [(&'static str, &'static str)]),
    /// `true` or `false`.
    Switch,
    /// Any text.
    Text,
    /// A list of any of these keys, each given with its name in the form.
    Choices(&'static [(&'static str, &'static str)]),
    /// A list of texts.
    Texts,
}

impl Parameter {
    pub(crate) const fn new(
        key: &'static str,
        label: &'static str,
        kind: Kind,
        help: &'static str,
    ) -> Self {
        Self { key, label, symbol: "", help, kind, expert: false, fitted: false, only_with: None }
    }

    pub(crate) const fn symbol(self, symbol: &'static str) -> Self {
        Self { symbol, ..self }
    }

    pub(crate) const fn only_with(self, key: &'static str, choice: &'static str) -> Self {
        Self { only_with: Some((key, choice)), ..self }
    }

    pub(crate) const fn fitted(key: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { fitted: true, ..Self::new(key, key, kind, help) }
    }

    pub(crate) const fn expert(self) -> Self {
        Self { expert: true, ..self }
    }
}

impl Kind {
    /// A number from 0 to 1.
    pub const SHARE: Self = Self::Number(0.0, 1.0);

    /// What is expected, as in "must be …".
    pub fn expectation(self) -> String {
        let whole =
            |min, max| format!("a whole number from {} to {}", thousands(min), thousands(max));
        match self {
            Self::Whole(min, max) => whole(min, max),
            Self::WholeOrNull(min, max) => format!("{} or null", whole(min, max)),
            Self::Number(min, max) => format!("a number from {min} to {max}"),
            Self::NumberOrNull(min, max) => format!("a number from {min} to {max} or null"),
            Self::Numbers(min, max) => format!("a list of numbers from {min} to {max}"),
            Self::Choice(options) => {
                crate::words::listed(options.iter().map(|(key, _)| quoted(key)), "or")
            }
            Self::Switch => "true or false".into(),
            Self::Text => "text".into(),
            Self::Choices(options) => format!("a list of {}", Self::Choice(options).expectation()),
            Self::Texts => "a list of texts".into(),
        }
    }

    /// The value in its usual form (`1e3` as `1000`), or why it does not fit.
    pub fn accept(self, value: &Value) -> Result<Value, String> {
        let within = |value: &Value, min, max| value.as_f64().filter(|n| (min..=max).contains(n));
        let accepted = match (self, value) {
            (Self::WholeOrNull(..) | Self::NumberOrNull(..), Value::Null)
            | (Self::Switch, Value::Bool(_)) => Some(value.clone()),
            (Self::Whole(min, max) | Self::WholeOrNull(min, max), _) => {
                let whole = within(value, min as f64, max as f64).filter(|n| n.fract() == 0.0);
                whole.map(|number| Value::from(number as u64))
            }
            (Self::Number(min, max) | Self::NumberOrNull(min, max), _) => {
                within(value, min, max).map(Value::from)
            }
            (Self::Numbers(min, max), Value::Array(items)) => {
                items.iter().map(|item| within(item, min, max)).collect()
            }
            (Self::Choice(options), Value::String(text)) => {
                let keys = options.iter().map(|(key, _)| *key);
                if !keys.clone().any(|key| key == text) {
                    return Err(format!("{} is unknown; {}", quoted(text), suggestion(text, keys)));
                }
                Some(value.clone())
            }
            (Self::Choices(options), Value::Array(items)) => {
                Some(distinct(Self::Choice(options), items)?)
            }
            (Self::Texts, Value::Array(items)) => Some(distinct(Self::Text, items)?),
            (Self::Text, Value::String(_)) => Some(value.clone()),
            // A name such as 2024 is still a name.
            (Self::Text, Value::Number(number)) => Some(number.to_string().into()),
            _ => None,
        };
        accepted.ok_or_else(|| {
            format!("must be {}, not {}", self.expectation(), shortened(&value.to_string(), 40))
        })
    }
}

/// A list whose items are all of one kind, without repeats.
fn distinct(kind: Kind, items: &[Value]) -> Result<Value, String> {
    let mut accepted = items.iter().map(|item| kind.accept(item)).collect::<Result<Vec<_>, _>>()?;
    let mut seen = Interner::default();
    accepted.retain(|item| seen.count() == seen.add(item.as_str().unwrap_or_default()));
    Ok(accepted.into())
}

/// Declares an enum of choices, each with its key and its name in the form. The first is the
/// default.
macro_rules! choices {
    (
        $(#[$doc:meta])*
        $name:ident {
            $first:ident $first_key:literal $first_label:literal
            $(, $other:ident $key:literal $label:literal)+ $(,)?
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            #[doc = $first_label]
            #[default]
            #[serde(rename = $first_key)]
            $first,
            $(#[doc = $label] #[serde(rename = $key)] $other,)+
        }

        impl $name {
            #[doc(hidden)]
            pub const ALL: &[Self] = &[Self::$first $(, Self::$other)+];

            /// The choices, for a parameter.
            pub const KIND: $crate::settings::Kind =
                $crate::settings::Kind::Choice(&[($first_key, $first_label) $(, ($key, $label))+]);
        }
    };
}
pub(crate) use choices;
