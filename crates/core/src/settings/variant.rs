//! A stage's alternatives, such as the network models, each with settings of its own.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{Parameter, Unused};
use crate::Problem;
use crate::words::{quoted, suggestion};

/// The settings of one network model or community method.
pub trait Settings: Default + Serialize + DeserializeOwned {
    /// Its name in the form.
    const LABEL: &'static str;
    /// A line that says what it is good for.
    const HELP: &'static str;
    /// Every one of its keys.
    const PARAMETERS: &'static [Parameter];
    /// For a network model: whether it comes with communities of its own.
    const PLANTS_COMMUNITIES: bool = false;

    /// Checks what the bounds of single parameters cannot.
    fn check(&self) -> Result<(), Problem> {
        Ok(())
    }

    /// The settings that the others leave without effect, besides those that
    /// `Parameter::only_with` names.
    #[doc(hidden)]
    fn unused(&self) -> Vec<Unused> {
        Vec::new()
    }
}

/// For settings that would make their stage's enum large.
impl<T: Settings> Settings for Box<T> {
    const LABEL: &'static str = T::LABEL;
    const HELP: &'static str = T::HELP;
    const PARAMETERS: &'static [Parameter] = T::PARAMETERS;
    const PLANTS_COMMUNITIES: bool = T::PLANTS_COMMUNITIES;

    fn check(&self) -> Result<(), Problem> {
        T::check(self)
    }

    fn unused(&self) -> Vec<Unused> {
        T::unused(self)
    }
}

/// A network model or community method, as the form and the reference page need it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Variant {
    /// Its name in a recipe.
    pub key: &'static str,
    /// Its name in the form.
    pub label: &'static str,
    /// A line that says what it is good for.
    pub help: &'static str,
    /// Its settings.
    pub parameters: &'static [Parameter],
    /// Its settings' defaults, as a JSON object.
    pub defaults: fn() -> Value,
    /// For a network model: whether it comes with communities of its own.
    pub plants_communities: bool,
}

impl Variant {
    pub(crate) const fn of<T: Settings>(key: &'static str) -> Self {
        let defaults = || serde_json::to_value(T::default()).unwrap_or_default();
        Self {
            key,
            label: T::LABEL,
            help: T::HELP,
            parameters: T::PARAMETERS,
            defaults,
            plants_communities: T::PLANTS_COMMUNITIES,
        }
    }
}

/// The variant with this key, or else a problem at `path`.
pub(crate) fn find_variant(
    variants: &[Variant],
    key: &str,
    path: &str,
) -> Result<Variant, Problem> {
    variants.iter().copied().find(|variant| variant.key == key).ok_or_else(|| {
        let advice = suggestion(key, variants.iter().map(|variant| variant.key));
        Problem::new(path, format!("{} is unknown; {advice}", quoted(key)))
    })
}

/// Declares the enum of a stage's variants, with their descriptions. Each of the listed methods
/// calls the one of that name on the chosen variant.
macro_rules! variants {
    (
        $(#[$doc:meta])* $name:ident by $tag:literal,
        $methods:tt
        $($key:literal => $variant:ident($settings:ty),)+
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        #[non_exhaustive]
        #[serde(tag = $tag)]
        pub enum $name {
            $(
                #[doc = concat!("`", $key, "`")]
                #[serde(rename = $key)]
                $variant($settings),
            )+
        }

        impl $name {
            /// Every choice.
            pub const VARIANTS: &[$crate::settings::Variant] =
                &[$($crate::settings::Variant::of::<$settings>($key),)+];

            /// The description of this choice.
            pub fn variant(&self) -> $crate::settings::Variant {
                match self {
                    $(Self::$variant(_) => $crate::settings::Variant::of::<$settings>($key),)+
                }
            }

            /// The choice with this key, from settings that have been checked.
            pub(crate) fn from_checked(key: &str, settings: serde_json::Value) -> Option<Self> {
                match key {
                    $($key => serde_json::from_value(settings).ok().map(Self::$variant),)+
                    _ => None,
                }
            }

            pub(crate) fn check(&self) -> Result<(), $crate::Problem> {
                match self {
                    $(Self::$variant(settings) => $crate::settings::Settings::check(settings),)+
                }
            }

            pub(crate) fn unused(&self) -> Vec<$crate::settings::Unused> {
                match self {
                    $(Self::$variant(settings) => $crate::settings::Settings::unused(settings),)+
                }
            }

            $crate::settings::variants!(@methods $methods [$($variant)+]);
        }
    };
    (
        @methods { $($(#[$doc:meta])* $scope:vis fn $method:ident $arguments:tt -> $output:ty;)+ }
        $variants:tt
    ) => {
        $($crate::settings::variants!(
            @method [$(#[$doc])*] $scope $method $arguments $output, $variants
        );)+
    };
    (
        @method [$(#[$doc:meta])*] $scope:vis $method:ident ($($argument:ident: $type:ty)?)
        $output:ty, $variants:tt
    ) => {
        $(#[$doc])*
        $scope fn $method(&self $(, $argument: $type)?) -> $output {
            $crate::settings::variants!(@call self $method ($($argument)?) $variants)
        }
    };
    (@call $this:ident $method:ident $arguments:tt [$($variant:ident)+]) => {
        match $this {
            $(Self::$variant(settings) => settings.$method $arguments,)+
        }
    };
}
pub(crate) use variants;
