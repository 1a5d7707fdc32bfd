//! The numbers that links have, by their names in the output.

use throng::{Dataset, LinkMeasure};
use throng_core::network::Link;

use super::columns::described;
use crate::worker::ProgressListener;

const WEIGHTS: [(&str, &str); 2] = [("weight", "Likeness"), ("input_weight", "Weight in the file")];
const STRENGTH: (&str, &str) = ("strength", "Strength");

type ByLink<'a> = Box<dyn Fn(&Link) -> Option<f64> + 'a>;

pub(super) struct LinkColumn<'a> {
    pub title: &'static str,
    /// What a reader has to know about it.
    pub note: String,
    value: ByLink<'a>,
}

impl<'a> LinkColumn<'a> {
    /// The columns that a data set offers, each with its name in the output and in the page.
    pub fn names(data: &Dataset) -> Vec<(String, String)> {
        let weights = &WEIGHTS[..1 + usize::from(data.network.input_weights.is_some())];
        let measures = LinkMeasure::ALL.iter().map(|measure| (measure.key(), measure.label()));
        let strength = data.network.society.as_ref().map(|_| STRENGTH);
        let all = strength.into_iter().chain(measures).chain(weights.iter().copied());
        all.map(|(name, title)| (name.into(), title.into())).collect()
    }

    pub fn named(data: &'a Dataset, name: &str, progress: ProgressListener) -> Option<Self> {
        let [likeness, of_file] = WEIGHTS;
        if name == likeness.0 {
            let weights = data.link_weights();
            let value =
                Box::new(move |link: &Link| Some(weights.between(link.source, link.target)));
            let note = "Likeness: how alike two users' invented attributes are. ".into();
            return Some(Self { title: likeness.1, note, value });
        }
        if name == of_file.0 && data.network.input_weights.is_some() {
            let value = Box::new(|link: &Link| link.input_weight);
            return Some(Self { title: of_file.1, note: String::new(), value });
        }
        if let Some(society) = data.network.society.as_ref().filter(|_| name == STRENGTH.0) {
            let value = Box::new(|link: &Link| Some(society.ties[link.slot].strength()));
            return Some(Self { title: STRENGTH.1, note: String::new(), value });
        }
        let measure = LinkMeasure::named(name)?;
        let title = measure.label();
        let measured = data.measure_links(measure, &mut |done| progress(title, done));
        let value = |link: &Link| measured.get(link.slot);
        let note = described(&format!("{title} of links"), measure.help(), measured);
        Some(Self { title, note, value: Box::new(value) })
    }

    pub fn of(&self, link: &Link) -> Option<f64> {
        (self.value)(link)
    }
}
