//! Declares a struct of settings, so that each setting's key, default and help come from its field.

use super::{Kind, Parameter};

/// A struct that was declared with [`settings!`].
pub(crate) trait Fields {
    /// The descriptions of its settings, in the order of the form.
    const FIELDS: &'static [Parameter];
}

/// Declares a struct of settings, with its [`Default`] and its [`Fields`].
///
/// ```text
/// settings! {
///     /// A ring of neighbours.
///     #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
///     pub struct Ring {
///         /// The chance that a link is moved to anyone.
///         #[setting("Shortcuts", Kind::SHARE, symbol("p"), expert)]
///         pub rewiring: f64 = 0.05,
///     }
/// }
/// ```
///
/// The field's name is the setting's key. The first paragraph of its comment is the help in the
/// form, the reference and the schema; later paragraphs are only for programmers. Without `= …`,
/// the default is that of the type. Each field has one of these attributes:
///
/// | Attribute | The field is |
/// |---|---|
/// | `#[setting("Label", kind, …)]` | A setting. The rest are calls of [`Parameter`]'s methods. |
/// | `#[setting(fitted, kind)]` | A setting that a fit writes, and that no form shows |
/// | `#[setting(shared USERS)]` | Described by a [`Parameter`] that several structs use |
/// | `#[setting(group)]` | Another such struct, whose settings are taken in |
/// | `#[setting(skip)]` | No single setting, and read by code of its own |
///
/// A struct that a recipe holds under a key of its own says so: `pub struct Weights in "existing"`.
///
/// Saved recipes list the settings in the order of the fields, so add new fields at the end. The
/// form has the same order, unless the struct is followed by `form_starts_with: ["key", …]`.
macro_rules! settings {
    ($(#[$attribute:meta])* pub struct $name:ident $(in $parent:literal)? { $($fields:tt)* }
     $(form_starts_with: $first:expr)?) => {
        $crate::settings::settings!(
            @struct $(#[$attribute])* $name concat!($($parent, ".")?), [$($first)?] $($fields)*
        );
    };
    (
        @struct $(#[$attribute:meta])* $name:ident $prefix:expr, [$($first:expr)?]
        $(
            $(#[doc = $doc:literal])+
            #[setting $setting:tt]
            $(#[serde $serde:tt])?
            $(#[doc($hidden:ident)])?
            pub $field:ident: $type:ty $(= $default:expr)?,
        )*
    ) => {
        $(#[$attribute])*
        pub struct $name {
            $(
                #[doc = $crate::settings::settings!(@heading $setting)]
                $(#[doc = $doc])+
                $(#[serde $serde])?
                $(#[doc($hidden)])?
                pub $field: $type,
            )*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $crate::settings::settings!(@default $($default)?),)* }
            }
        }

        impl $crate::settings::Fields for $name {
            const FIELDS: &'static [$crate::settings::Parameter] = {
                use $crate::settings::{Parameter, fields};
                const BY_FIELD: &[&[Parameter]] = &[$($crate::settings::settings!(
                    @parameters $setting $type,
                    concat!($prefix, stringify!($field)),
                    fields::first_paragraph(concat!($($doc),+), &[$($doc),+])
                )),*];
                const FIRST: &[&str] = &$crate::settings::settings!(@keys $($first)?);
                &fields::in_form_order::<{ fields::count(BY_FIELD) }>(BY_FIELD, FIRST)
            };
        }
    };

    (@default) => { Default::default() };
    (@default $default:expr) => { $default };

    (@keys) => { [] };
    (@keys $keys:expr) => { $keys };

    (@heading ($label:literal $($rest:tt)*)) => { concat!(" **", $label, ".**") };
    (@heading $other:tt) => { "" };

    (@parameters (skip) $type:ty, $key:expr, $help:expr) => { &[] };
    (@parameters (group) $type:ty, $key:expr, $help:expr) => {
        <$type as $crate::settings::Fields>::FIELDS
    };
    (@parameters (shared $shared:expr) $type:ty, $key:expr, $help:expr) => {
        &[Parameter { key: $key, ..$shared }]
    };
    (@parameters (fitted, $kind:expr) $type:ty, $key:expr, $help:expr) => {
        &[Parameter::fitted($key, $kind, $help)]
    };
    (
        @parameters ($label:literal, $kind:expr $(, $method:ident $(($($argument:expr),+))?)* $(,)?)
        $type:ty, $key:expr, $help:expr
    ) => {
        &[Parameter::new($key, $label, $kind, $help) $(.$method($($($argument),+)?))*]
    };
}
pub(crate) use settings;

// What follows runs while compiling, where iterators and `==` on text are not available.

/// The setting with this key.
pub(crate) const fn field<T: Fields>(key: &str) -> Parameter {
    T::FIELDS[position(T::FIELDS, key)]
}

/// The part of a comment before its first blank line. `joined` is its `lines` run together, each
/// with the space that follows `///`.
pub(crate) const fn first_paragraph(joined: &'static str, lines: &[&str]) -> &'static str {
    let (mut line, mut length) = (0, 0);
    while line < lines.len() && !lines[line].is_empty() {
        length += lines[line].len();
        line += 1;
    }
    joined.split_at(length).0.trim_ascii_start()
}

/// How many settings the fields have in all.
pub(crate) const fn count(by_field: &[&[Parameter]]) -> usize {
    match by_field {
        [] => 0,
        [first, rest @ ..] => first.len() + count(rest),
    }
}

/// The settings with the keys in `first`, and then the others in the order of their fields.
pub(crate) const fn in_form_order<const COUNT: usize>(
    by_field: &[&[Parameter]],
    first: &[&str],
) -> [Parameter; COUNT] {
    let mut all = [Parameter::new("", "", Kind::Text, ""); COUNT];
    let (mut field, mut filled) = (0, 0);
    while field < by_field.len() {
        let settings = by_field[field];
        all.split_at_mut(filled).1.split_at_mut(settings.len()).0.copy_from_slice(settings);
        filled += settings.len();
        field += 1;
    }
    let mut placed = 0;
    while placed < first.len() {
        let unplaced = all.split_at_mut(placed).1;
        let found = position(unplaced, first[placed]);
        unplaced.split_at_mut(found + 1).0.rotate_right(1);
        placed += 1;
    }
    all
}

const fn position(settings: &[Parameter], key: &str) -> usize {
    let mut place = 0;
    while place < settings.len() {
        if settings[place].key.eq_ignore_ascii_case(key) {
            return place;
        }
        place += 1;
    }
    panic!("no setting has this key, or it is listed twice")
}

#[cfg(test)]
#[allow(unreachable_pub, reason = "the macro declares public structs")]
mod tests {
    use super::*;

    const SIZE: Parameter = Parameter::new("size", "Size", Kind::Whole(1, 9), "How large.");

    settings! {
        #[derive(Debug, PartialEq)]
        pub struct Inner in "inner" {
            /// What a fit found.
            #[setting(fitted, Kind::SHARE)]
            pub share: f64 = 0.5,
        }
    }

    settings! {
        #[derive(Debug, PartialEq)]
        pub struct Outer {
            /// Not the help.
            #[setting(shared SIZE)]
            pub width: u32 = 3,
            /// A group.
            #[setting(group)]
            pub inner: Inner,
            /// A list.
            #[setting(skip)]
            pub names: Vec<String>,
            /// Help on
            /// two lines.
            ///
            /// A remark for programmers.
            #[setting("Loud", Kind::Switch, symbol("l"), expert)]
            pub loud: bool,
        }
        form_starts_with: ["loud"]
    }

    #[test]
    fn keys_defaults_and_help_come_from_the_fields() {
        let inner = Inner { share: 0.5 };
        assert_eq!(Outer::default(), Outer { width: 3, inner, names: Vec::new(), loud: false });
        let expected = [
            Parameter::new("loud", "Loud", Kind::Switch, "Help on two lines.").symbol("l").expert(),
            Parameter { key: "width", ..SIZE },
            Parameter::fitted("inner.share", Kind::SHARE, "What a fit found."),
        ];
        assert_eq!(Outer::FIELDS, expected);
        assert_eq!(field::<Outer>("inner.share"), expected[2]);
    }
}
