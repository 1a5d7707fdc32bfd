//! The charts of a society: its ages, its households, and who meets whom.

use leptos::prelude::*;
use throng::SocietyReport;
use throng_core::network::{LinkKinds, Target};
use throng_core::words::{decimal, thousands};
use throng_worker::ask;
use throng_worker::messages::{AgeMixing, MIXING_BAND};

use crate::charts::{Bar, Bars, Chart, Figure, HeatMap, Pyramid, Table};
use crate::forms::{Fold, Select};
use crate::state::app;

const HOME: &str = "At home";

#[component]
pub fn SocietyFigures() -> impl IntoView {
    let results = app().results;
    let charts = move |chart: fn(&SocietyReport) -> Chart| {
        results
            .both(|side| side.memo(move |shown| shown.summary.report.society.as_ref().map(chart)))
    };
    let whole_town = results.memo(|shown| {
        let report = &shown.summary.report;
        let is_part = report.society.as_ref().is_some_and(|society| society.people > report.users);
        String::from(if is_part { "Of the whole town. Only its adults are users." } else { "" })
    });
    view! {
        <Figure title="Age pyramid" charts=charts(pyramid) help=whole_town />
        <MixingByAge />
        <Fold title="Household sizes">
            <Figure title="Households by size" charts=charts(households) help=whole_town />
        </Fold>
    }
}

/// The name of a band of age, such as "5–9". The last has no end.
fn band_name(band: usize, bands: usize) -> String {
    let start = MIXING_BAND * band;
    if band + 1 == bands {
        format!("{start}+")
    } else {
        format!("{start}–{}", start + MIXING_BAND - 1)
    }
}

fn pyramid(report: &SocietyReport) -> Chart {
    let bands = report.women.iter().zip(&report.men).enumerate();
    let bands =
        bands.map(|(band, (&women, &men))| (band_name(band, report.women.len()), [women, men]));
    Chart::Pyramid(Pyramid { bands: bands.collect() })
}

fn households(report: &SocietyReport) -> Chart {
    let row = |(target, size): (&Target, u32)| {
        vec![size.to_string(), decimal(target.requested, 1), thousands(target.achieved as u64)]
    };
    let rows = Vec::from_iter(report.households.iter().zip(1..).map(row));
    let bar = |(target, row): (&Target, &Vec<String>)| Bar {
        name: format!("{} {}", row[0], if row[0] == "1" { "person" } else { "people" }),
        length: target.achieved,
        requested: Some(target.requested),
        colour: None,
        text: row[2].clone(),
        tip: format!("Households of {}: {}, for {} requested", row[0], row[2], row[1]),
        is_marked: false,
    };
    let bars = Vec::from_iter(report.households.iter().zip(&rows).map(bar));
    let columns = ["People", "Requested", "Generated"].map(String::from).into();
    Chart::Bars(Bars { total: bars.len(), bars, table: Table { columns, rows } })
}

#[component]
fn MixingByAge() -> impl IntoView {
    let (results, chosen) = (app().results, RwSignal::new(String::new()));
    let question = move || {
        let sphere = LinkKinds::SPHERES.into_iter().find(|(name, _)| *name == chosen.get());
        let kinds = sphere.into_iter().flat_map(|(_, kinds)| kinds.iter());
        let kinds = kinds.map(|kind| kind.key().into()).collect();
        Some(ask::AgeMixing { kinds, is_at_home: chosen.get() == HOME })
    };
    let answers = results.both(|side| side.look_up(question));
    let charts = results.both(|side| {
        let answer = answers[side.side().index()];
        Memo::new(move |_| answer.get().map(|mixing| heat_map(&mixing)))
    });
    let names = [HOME].into_iter().chain(LinkKinds::SPHERES.map(|(name, _)| name));
    let options = [(String::new(), "All links".to_owned())].into_iter();
    let options = Vec::from_iter(options.chain(names.map(|name| (name.into(), name.into()))));
    view! {
        <Figure
            title="Who meets whom, by age"
            charts=charts
            help="Each row shows the ages that someone of that age is linked to.".to_owned()
        />
        <div class="pair">
            <label for="mixing-of">"Links counted"</label>
            <Select id="mixing-of" options=options value=chosen choose=move |key| chosen.set(key) />
        </div>
    }
}

fn heat_map(mixing: &AgeMixing) -> Chart {
    let most = mixing.iter().flatten().copied().fold(1e-9, f64::max);
    // The root lets the fainter bands of parents and teachers show beside the classes.
    let cell = |&links: &f64| ((links / most).sqrt(), format!("{links:.2}"));
    Chart::HeatMap(HeatMap {
        names: (0..mixing.len()).map(|band| (band_name(band, mixing.len()), None)).collect(),
        columns: None,
        cells: mixing.iter().map(|row| row.iter().map(cell).collect()).collect(),
        wording: ("to", " links a person"),
    })
}
