//! The charts over time.

use throng_core::history::Series;

use crate::ask;
use crate::messages::{Failure, Line, Lines, Panel};
use crate::worker::{Context, Handler};

impl Handler for ask::History {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let data = context.run()?.data;
        let Some(history) = &data.network.history else { return Ok(Panel::default()) };
        let series = Series::of(history, &data.memberships_over_time());
        type Curve<'a> = (&'a str, &'a dyn Fn(usize) -> Option<f64>);
        let chart = |title: &str, help: &str, lines: &[Curve]| Lines {
            title: title.into(),
            help: help.into(),
            x_name: if history.times.unit.is_empty() { "Date" } else { history.times.unit }.into(),
            xs: (0..history.snapshots()).map(f64::from).collect(),
            x_labels: history.times.labels.clone(),
            lines: lines
                .iter()
                .map(|(name, y)| {
                    let ys = (0..series.users.len()).map(|at| y(at).unwrap_or(f64::NAN));
                    Line::new(*name, ys.collect())
                })
                .collect(),
            ..Lines::default()
        };
        let users = |at: usize| Some(f64::from(series.users[at]));
        let compartment = |which: usize| {
            let all = &series.compartments;
            move |at: usize| Some(f64::from(all[at][which]))
        };
        let ends = if history.is_directed { 1.0 } else { 2.0 };
        let sampled = if series.is_clustering_estimated { " Estimated from a sample." } else { "" };
        let charts = vec![
            match series.compartments.is_empty() {
                true => chart("Users over time", "", &[("Users", &users)]),
                false => chart(
                    "Compartments over time",
                    "The population, by whether they have an account.",
                    &[
                        ("Registered", &users),
                        ("Never joined", &compartment(0)),
                        ("Deleted", &compartment(2)),
                    ],
                ),
            },
            chart("Links over time", "", &[("Links", &|at| Some(series.links[at].into()))]),
            chart(
                "Mean degree over time",
                "",
                &[("Mean degree", &|at| Some(ends * f64::from(series.links[at]) / users(at)?))],
            ),
            chart(
                "Clustering over time",
                &format!("Mean local clustering, without direction.{sampled}"),
                &[("Clustering", &|at| series.clustering[at])],
            ),
            chart(
                "Components over time",
                "",
                &[("Components", &|at| series.components[at].map(f64::from))],
            ),
            chart(
                "Communities over time",
                "",
                &[("Communities", &|at| Some(series.communities[at]?[0]))],
            ),
            chart(
                "Community sizes over time",
                "",
                &[
                    ("Largest", &|at| Some(series.communities[at]?[2])),
                    ("Mean", &|at| Some(series.communities[at]?[1])),
                ],
            ),
        ];
        Ok(Panel { rows: Vec::new(), charts })
    }
}
