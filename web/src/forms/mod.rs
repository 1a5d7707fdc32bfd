//! The controls that the steps and results are made of.

mod answers;
mod avatar;
mod census;
mod controls;
mod entry;
mod file_picker;
mod icons;
mod parameters;
mod slider;
mod sparseness;
mod spheres;
mod tabs;

pub use answers::AnswerTiles;
pub use avatar::avatar;
pub use controls::{Checkbox, Fold, Pager, Select, Swatch, positions};
pub use entry::{Entry, FieldProblem};
pub use file_picker::{FileButton, FileField};
pub use icons::{Icon, IconButton};
pub use parameters::{ParameterField, ParameterFields, VariantForm};
pub use slider::{Slider, Track};
pub use spheres::SphereBoxes;
pub(crate) use tabs::tabs;
pub use tabs::{Tab, Tabs};
pub use throng_formats::typed_numbers::{parse_number, split_list};

/// An id that no other element has.
fn fresh_id() -> String {
    use std::sync::atomic::{AtomicU32, Ordering};
    static LAST: AtomicU32 = AtomicU32::new(0);
    format!("field-{}", LAST.fetch_add(1, Ordering::Relaxed))
}
