//! The measures and their charts, worded and ready to show.

use throng::Dataset;
use throng_core::measures::{Agreement, Measures, PowerLaw};
use throng_core::words::{counted, decimal, percent, thousands};

use super::View;
use super::society::in_its_words;
use crate::ask;
use crate::messages::{Failure, Line, Lines, Panel};
use crate::worker::{Context, Handler, JobResult};

/// A measure's name, its value, and what it means.
pub(super) type Row = [String; 3];

pub(super) fn row(name: &str, value: impl Into<Option<String>>, meaning: &str) -> Row {
    [name.into(), value.into().unwrap_or("none".into()), meaning.into()]
}

pub(super) fn number(value: f64) -> String {
    decimal(value, 3)
}

pub(super) fn rows(data: &Dataset, view: &View) -> Vec<Row> {
    let (all, by_chance) = (data.measures(), view.modularity_by_chance(data));
    let mut rows =
        [degree_rows(all), clustering_rows(all), structure_rows(all, by_chance)].concat();
    rows.push(row(
        "Attribute assortativity",
        data.report.assortativity.map(number),
        "Above 0, friends share values more often than strangers. The mean over the generated \
         attributes.",
    ));
    let source = if data.network.society.is_some() { "the society" } else { "your file" };
    let attributes = all.attribute_assortativity.iter().take(20);
    rows.extend(attributes.map(|column| {
        row(
            &format!("Assortativity of {}", column.name),
            number(column.assortativity),
            &format!("The same for this attribute from {source}."),
        )
    }));
    rows.extend(all.rank_assortativity.iter().take(20).map(|column| {
        let meaning = &format!("Above 0, friends have similar numbers in this column of {source}.");
        row(
            &format!("Assortativity of {}, by rank", column.name),
            number(column.assortativity),
            meaning,
        )
    }));
    let given = data.recipe.communities.name_of_truth();
    rows.extend(all.ground_truth.iter().flat_map(|truth| truth_rows(truth, &given)));
    rows.iter_mut().for_each(|row| row[2] = in_its_words(data, &row[2]));
    rows
}

impl Handler for ask::ModularityByChance {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, .. } = context.run()?;
        Ok(view.modularity_by_chance(data))
    }
}

impl Handler for ask::Measures {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, .. } = context.run()?;
        let (all, rows) = (data.measures(), rows(data, view));
        let mut charts = vec![scatter(
            "Degree distribution",
            "Degree",
            &[("Users", &all.degree_distribution)],
            "On these logarithmic axes, a power law is a straight line.",
        )];
        if let Some([followers, following]) = &all.directed_distributions {
            charts.push(scatter(
                "Followers and following",
                "Arcs",
                &[("Followers", followers), ("Following", following)],
                "How many users have each number.",
            ));
        }
        if let Some(counts) = &all.communities_per_user {
            let chart = scatter(
                "Communities per user",
                "Communities",
                &[("Users", counts)],
                "How many users are in each number of communities.",
            );
            charts.push(Lines { is_log: [false; 2], is_scattered: false, ..chart });
        }
        Ok(Panel { rows, charts })
    }
}

fn degree_rows(all: &Measures) -> Vec<Row> {
    let predicted = all.predicted_exponent.map_or(String::new(), |exponent| {
        format!(" The model predicts {} in the long run.", decimal(exponent, 2))
    });
    let sum = |power: i32| -> f64 {
        let term = |&(degree, users): &(u32, u32)| f64::from(degree).powi(power) * f64::from(users);
        all.degree_distribution.iter().map(term).sum()
    };
    let ends = sum(1);
    vec![
        row(
            "Components",
            thousands(all.components),
            &format!(
                "Parts with no path between them. The largest has {}.",
                counted(all.largest_component, "user")
            ),
        ),
        row("Mean degree", decimal(all.mean_degree, 2), "How many friends a user has on average."),
        row(
            "Mean degree of friends",
            (ends > 0.0).then(|| decimal(sum(2) / ends, 2)),
            "How many friends a friend has on average. The popular count once for each friend.",
        ),
        row(
            "Power-law exponent",
            all.power_law.filter(|law| law.is_favoured).map(|law| decimal(law.exponent, 2)),
            &(power_law_verdict(all.power_law) + &predicted),
        ),
        row(
            &format!("Exponent from degree {}", all.power_law_least_degree),
            all.power_law_exponent.map(|exponent| decimal(exponent, 2)),
            "A fit that some papers report. Any network has one, so it is no sign of hubs.",
        ),
    ]
}

fn power_law_verdict(law: Option<PowerLaw>) -> String {
    let Some(PowerLaw { least_degree, users, ratio, p, is_favoured, .. }) = law else {
        return "There are too few users or different degrees to tell.".into();
    };
    let tail = format!("For the {} of degree {least_degree} or more", counted(users, "user"));
    let verdict = match () {
        () if is_favoured => {
            "a power law fits better than an exponential tail. Lower means bigger hubs"
        }
        () if ratio < 0.0 && p < 0.1 => "an exponential tail fits better than a power law",
        () => {
            "an exponential tail fits about as well as a power law, so there is no evidence of one"
        }
    };
    format!("{tail}, {verdict}.")
}

fn clustering_rows(all: &Measures) -> Vec<Row> {
    let mut rows = vec![
        row(
            "Transitivity",
            all.transitivity.map(number),
            "How often two friends of someone are friends themselves.",
        ),
        row(
            "Mean local clustering",
            number(all.mean_clustering),
            "The share of the pairs among a user's friends who are friends themselves, averaged \
             over the users.",
        ),
    ];
    rows.extend(all.directed_clustering.map(|mean| {
        row(
            "Directed clustering",
            number(mean),
            "Mean local clustering, with each direction of a link counted separately.",
        )
    }));
    rows
}

fn structure_rows(all: &Measures, modularity_by_chance: Option<f64>) -> Vec<Row> {
    let marked = |key: &str, word: &str, value: String| {
        if all.estimates.iter().any(|estimated| estimated == key) {
            format!("{word} {value} (estimate)")
        } else {
            value
        }
    };
    vec![
        row(
            "Mean path length",
            all.mean_path_length.map(|mean| marked("mean_path_length", "about", decimal(mean, 2))),
            "How many links it takes to reach someone who can be reached.",
        ),
        row(
            "Diameter",
            marked("diameter", "at least", thousands(all.diameter)),
            "The longest of the shortest paths between any two users.",
        ),
        row(
            "Friendship paradox",
            all.friendship_paradox.map(percent),
            "The share of users who have fewer friends than their friends do on average.",
        ),
        row(
            "Modularity",
            number(all.modularity),
            "How many more links are inside communities than the degrees alone would put there.",
        ),
        row(
            "Modularity after a shuffle",
            modularity_by_chance.map_or("not measured".into(), number),
            match modularity_by_chance {
                Some(_) => {
                    "What the method finds once the links are shuffled and everyone keeps their \
                     degree. Only a modularity well above this shows communities."
                }
                None => {
                    "This network is too large to shuffle here. A sparse network without \
                     communities can score 0.3 or more."
                }
            },
        ),
        row(
            "Permanence",
            marked("permanence", "about", number(all.permanence)),
            "How firmly users belong to their communities, from −1 to 1.",
        ),
        row(
            "Degree assortativity",
            all.degree_assortativity.map(number),
            "Above 0, popular users tend to be linked to each other. Below 0, they tend to be \
             linked to users with few links.",
        ),
    ]
}

fn truth_rows(truth: &Agreement, given: &str) -> Vec<Row> {
    let method = throng_core::communities::CommunityMethod::VARIANTS
        .iter()
        .find(|variant| variant.key == truth.method)
        .map_or("", |variant| variant.label);
    let found = counted(truth.detected_communities, "community");
    let mut rows = vec![
        row(
            &format!("NMI of {method}"),
            number(truth.nmi),
            &format!("How well the {found} that it finds match {given}, from 0 to 1."),
        ),
        row(
            &format!("ARI of {method}"),
            number(truth.ari),
            "How well the two agree on which pairs of users are together: 0 is chance, and 1 is \
             perfect.",
        ),
    ];
    rows.extend(truth.overlapping_nmi.map(|nmi| {
        row(
            &format!("Overlapping NMI of {method}"),
            number(nmi),
            "Like NMI, but it counts every community that a user is in.",
        )
    }));
    rows
}

fn scatter(title: &str, x_name: &str, series: &[(&str, &Vec<(u32, u32)>)], help: &str) -> Lines {
    let mut xs: Vec<u32> =
        series.iter().flat_map(|(_, counts)| counts.iter().map(|&(x, _)| x)).collect();
    xs.sort_unstable();
    xs.dedup();
    let line = |(name, counts): &(&str, &Vec<(u32, u32)>)| {
        let count = |x: &u32| {
            counts
                .binary_search_by_key(x, |&(value, _)| value)
                .map_or(0.0, |at| counts[at].1.into())
        };
        Line::new(*name, xs.iter().map(count).collect())
    };
    let (lines, xs) = (series.iter().map(line).collect(), xs.iter().map(|&x| x.into()).collect());
    Lines {
        title: title.into(),
        help: help.into(),
        x_name: x_name.into(),
        xs,
        lines,
        is_log: [true; 2],
        is_scattered: true,
        ..Lines::default()
    }
}
