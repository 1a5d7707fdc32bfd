//! Settings described once, for validation, the form and the reference page.

pub(crate) mod fields;
mod names;
mod node;
mod parameter;
mod unused;
mod variant;

pub(crate) use fields::{Fields, field, settings};
pub(crate) use names::{check_names, rename, unused_name};
pub(crate) use node::Node;
pub(crate) use parameter::choices;
pub use parameter::{Kind, Parameter};
pub(crate) use unused::{Unused, unused_if};
pub use variant::{Settings, Variant};
pub(crate) use variant::{find_variant, variants};
