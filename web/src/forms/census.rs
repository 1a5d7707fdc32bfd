//! Says how a pasted pyramid or list of household sizes was read, since a slip is easy to miss.

use leptos::prelude::*;
use throng_core::words::{counted, decimal};

use crate::state::app;

/// The settings that take counts or percentages.
pub(super) const CENSUS_LISTS: [&str; 3] = ["network.women", "network.men", "network.households"];

#[component]
pub(super) fn CensusReading(path: String) -> impl IntoView {
    let document = app().document;
    let text = move || {
        let counts: Vec<f64> = serde_json::from_value(document.value(&path)).ok()?;
        let (total, length) = (counts.iter().sum::<f64>(), counts.len() as u64);
        let weighted = counts.iter().zip(1..).map(|(count, size)| count * f64::from(size));
        (total > 0.0).then(|| match path == CENSUS_LISTS[2] {
            true => {
                let (sizes, mean) = (counted(length, "size"), weighted.sum::<f64>() / total);
                format!("Read as {sizes}, with a mean of {} people.", decimal(mean, 1))
            }
            false => {
                let (bands, last) = (counted(length, "band"), 5 * (length - 1));
                format!("Read as {bands} of five years. The last is {last} and over.")
            }
        })
    };
    move || text().map(|text| view! { <p class="note">{text}</p> })
}
