//! The people's part of the report.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use super::rules::RuleReport;
use super::{Attribute, People, Role, Seeds, Spread};
use crate::batches;
use crate::communities::Communities;
use crate::data::{ColumnKind, Target, TypedColumn};
use crate::graph::Graph;
use crate::measures::{attribute_assortativity, beside, degree_correlation, homophily, rounded};
use crate::sorting::sort_by;
use crate::words::{decimal, listed, percent, quoted, shortened};
use crate::{Warning, WarningCode};

/// A homophily or a correlation with degree that is further than this from its target is a miss.
const TOLERATED_GAP: f64 = 0.005;

/// The seeds, and the δ test.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SeedReport {
    /// How many seeds there are.
    pub count: u32,
    /// The largest share of users that could have been seeds.
    pub requested_share: f64,
    /// The share of users who are seeds or their neighbours.
    pub coverage: f64,
    /// The Kolmogorov distance in degree between those users and everyone.
    pub degree_distance: f64,
    /// The same for local clustering.
    pub clustering_distance: f64,
    /// The distance allowed.
    pub delta: f64,
    /// Whether both distances are within it.
    pub within_delta: bool,
    /// The weight on authority, against chance, in choosing the seeds.
    pub authority_weight: f64,
}

/// One attribute's figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AttributeReport {
    /// The attribute's name.
    pub name: String,
    /// What its column holds.
    #[serde(default)]
    pub kind: ColumnKind,
    /// Half the summed gaps between requested and generated shares.
    pub total_variation: f64,
    /// The share who hold their profile's value, of the users whose profile has one.
    pub profile_share: Option<f64>,
    /// Newman's assortativity, on ranks for numbers and dates.
    pub assortativity: Option<f64>,
    /// The same beside its target, if it has one. Out of reach, it is the closest that was found.
    #[serde(default)]
    pub homophily: Option<Target>,
    /// The rank correlation with degree beside its target, if it has one.
    #[serde(default)]
    pub with_degree: Option<Target>,
    /// How many users were moved for exact frequencies.
    pub moved: u32,
    /// Each rule's figures, and then the cross-table's.
    #[serde(default)]
    pub rules: Vec<RuleReport>,
    /// What those cost, if there are any.
    #[serde(default)]
    pub cost_of_rules: Option<CostOfRules>,
    /// The figures of each value, or of each band of numbers or dates.
    pub values: Vec<ValueReport>,
}

/// What an attribute's rules changed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CostOfRules {
    /// How many users they moved.
    pub moved: u32,
    /// The share who held their profile's value just before.
    pub profile_share_before: Option<f64>,
    /// The same just after.
    pub profile_share_after: Option<f64>,
}

/// One value's figures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ValueReport {
    /// The value's name.
    pub name: String,
    /// The share that was requested.
    pub requested: f64,
    /// The share who hold it.
    pub share: f64,
    /// How many hold it.
    pub count: u32,
    /// How many friends those have on average, if there are any.
    #[serde(default)]
    pub mean_degree: Option<f64>,
}

/// A profile value that is not the most common one in communities that want it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conflict {
    /// The attribute's name.
    pub attribute: String,
    /// The value's name.
    pub value: String,
    /// The communities where another value leads.
    pub communities: Vec<String>,
    /// The share of all users that the value was requested for.
    pub requested: f64,
    /// The share of all users in communities whose profile has the value.
    pub wanted: f64,
    /// The same in plain words.
    pub message: String,
}

impl SeedReport {
    pub(crate) fn new(seeds: &Seeds, settings: &Spread) -> Self {
        let with_role =
            |role: Role| seeds.roles.iter().filter(|&&other| other == role).count() as u32;
        let users = seeds.roles.len().max(1) as f64;
        Self {
            count: with_role(Role::Seed),
            requested_share: settings.seed_share,
            coverage: rounded(1.0 - f64::from(with_role(Role::Other)) / users),
            degree_distance: rounded(seeds.degree_distance),
            clustering_distance: rounded(seeds.clustering_distance),
            delta: settings.delta,
            within_delta: seeds.is_within(settings.delta),
            authority_weight: seeds.authority_weight,
        }
    }
}

/// Each attribute's figures, and the conflicts with the worst first.
pub(crate) fn attribute_reports(
    graph: &Graph,
    communities: &Communities,
    people: &People,
) -> (Vec<AttributeReport>, Vec<Conflict>) {
    let each = batches::each(0..people.attributes.len(), |place| {
        let (attribute, column) = (&people.attributes[place], people.column(place));
        let fit =
            ProfileFit::of(&column, attribute.pick, &people.profiles.values[place], communities);
        // Asking for no homophily is asking for the profiles not to show.
        let shows = attribute.homophily.is_none_or(|target| target > 0.0);
        let conflicts = if shows { fit.conflicts(attribute, communities) } else { Vec::new() };
        let counts = column.counts(communities.members.items());
        (AttributeReport::new(graph, people, place, &counts, fit.share()), conflicts)
    });
    let (attributes, conflicts): (Vec<_>, Vec<_>) = each.into_iter().unzip();
    let mut conflicts = Vec::from_iter(conflicts.into_iter().flatten());
    let spare_share = |conflict: &Conflict| conflict.requested - conflict.wanted;
    sort_by(&mut conflicts, |a, b| spare_share(a).total_cmp(&spare_share(b)));
    (attributes, conflicts)
}

/// What the attributes were asked for and could not reach.
pub(crate) fn warnings(people: &People, reports: &[AttributeReport]) -> Vec<Warning> {
    let details = people.details.iter().flatten();
    let mut warnings: Vec<Warning> = details.flat_map(|detail| detail.warnings.clone()).collect();
    type Figure = fn(&AttributeReport) -> Option<Target>;
    let figures: [(&str, &str, Figure); 2] = [
        ("homophily", "homophily", |report| report.homophily),
        ("with_degree", "correlation with degree", |report| report.with_degree),
    ];
    for (key, name, figure_of) in figures {
        let miss = |(place, report): (usize, &AttributeReport)| {
            let Target { requested, achieved } = figure_of(report)?;
            ((achieved - requested).abs() > TOLERATED_GAP).then(|| {
                let [requested, achieved] = [requested, achieved].map(|figure| decimal(figure, 3));
                let attribute = shortened(&report.name, 60);
                (place, format!("{achieved} for {attribute} instead of {requested}"))
            })
        };
        let (places, misses): (Vec<usize>, Vec<String>) =
            reports.iter().enumerate().filter_map(miss).unzip();
        let field = match places[..] {
            [] => continue,
            [place] => format!("people.attributes[{place}].{key}"),
            _ => "people.attributes".into(),
        };
        let message = format!(
            "On this network, and within the rules, the closest {name} that was found is {}.",
            listed(misses, "and")
        );
        warnings.push(Warning::new(WarningCode::TargetNotMet, field, message));
    }
    for (place, report) in reports.iter().enumerate() {
        warnings.extend(without_effect(&people.attributes[place], place, report));
        warnings.extend(report.rules.iter().filter(|rule| rule.is_missed).map(|rule| {
            let name = shortened(&report.name, 60);
            let message = format!(
                "{name}: the totals and other rules come before \"{}\". {}",
                rule.rule,
                rule.outcome()
            );
            Warning::new(WarningCode::TargetNotMet, format!("people.attributes[{place}]"), message)
        }));
    }
    warnings
}

/// Warnings about an attribute's dials and rules that had nothing to work on.
fn without_effect(attribute: &Attribute, place: usize, report: &AttributeReport) -> Vec<Warning> {
    let (name, field) = (shortened(&report.name, 60), format!("people.attributes[{place}]"));
    let dials = [
        (
            "homophily",
            attribute.homophily,
            report.homophily,
            "links among users who do not all have the same value",
        ),
        (
            "with_degree",
            attribute.with_degree,
            report.with_degree,
            "users who differ in it and in their number of friends",
        ),
    ];
    let undefined = dials.into_iter().filter(|(_, asked, met, _)| asked.is_some() && met.is_none());
    let of_dials = undefined.map(|(key, _, _, need)| {
        let message =
            format!("{name}: its {key} cannot be set or measured, since that needs {need}.");
        Warning::new(WarningCode::TargetNotMet, format!("{field}.{key}"), message)
    });
    // A ban holds even if it is about nobody, but a share of nobody cannot be met.
    let is_idle = |rule: &&RuleReport| {
        rule.users == 0
            && !rule.is_missed
            && ["share", "times", "table"].contains(&rule.kind.as_str())
    };
    let of_rules = report.rules.iter().filter(is_idle).map(|rule| {
        let message =
            format!("{name}: \"{}\" has no effect, because it is about nobody.", rule.rule);
        Warning::new(WarningCode::NoEffect, &field, message)
    });
    of_dials.chain(of_rules).collect()
}

impl AttributeReport {
    fn new(
        graph: &Graph,
        people: &People,
        place: usize,
        counts: &[u32],
        profile_share: Option<f64>,
    ) -> Self {
        let (attribute, detail) = (&people.attributes[place], people.details[place].as_deref());
        let (column, levels) = (people.column(place), &people.columns[place]);
        let degrees = column.sums(graph.degrees());
        let figures = attribute.holding_shares().into_iter().zip(counts).zip(degrees);
        let values: Vec<ValueReport> = (attribute.values.iter().zip(figures))
            .map(|(value, ((requested, &count), degrees))| ValueReport {
                name: value.name.clone(),
                requested: rounded(requested),
                share: rounded(f64::from(count) / f64::from(graph.users().max(1))),
                count,
                mean_degree: (count > 0).then(|| rounded(degrees as f64 / f64::from(count))),
            })
            .collect();
        let gaps = values.iter().map(|v| (v.share - v.requested).abs() / 2.0);
        let assortativity = match detail {
            Some(_) => homophily(graph, &column),
            None => attribute_assortativity(graph, &levels.values),
        };

        Self {
            name: attribute.name.clone(),
            kind: column.kind(),
            total_variation: rounded(gaps.sum::<f64>() / f64::from(attribute.pick)),
            profile_share,
            assortativity: assortativity.map(rounded),
            homophily: attribute.homophily.and_then(|target| beside(target, assortativity)),
            with_degree: attribute
                .with_degree
                .and_then(|target| beside(target, degree_correlation(graph, &column))),
            moved: detail.map_or(levels.moved.len() as u32, |detail| detail.moved[0]),
            rules: detail.map(|detail| detail.rules.clone()).unwrap_or_default(),
            cost_of_rules: detail.filter(|_| attribute.has_rules()).map(|detail| CostOfRules {
                moved: detail.moved[1],
                profile_share_before: detail.profile_shares.map(|(before, _)| rounded(before)),
                profile_share_after: detail.profile_shares.map(|(_, after)| rounded(after)),
            }),
            values,
        }
    }
}

/// How the communities' members match their profiles in one attribute.
struct ProfileFit {
    holders: u32,
    /// By value: the users of the communities that want it.
    wanting: Vec<u32>,
    /// By value: the communities that want it, but where another is more common.
    outnumbered: BTreeMap<usize, Vec<u32>>,
}

impl ProfileFit {
    /// With several `picks`, a value leads if it is among that many commonest.
    fn of(
        column: &TypedColumn,
        picks: u32,
        wanted: &[Option<u16>],
        communities: &Communities,
    ) -> Self {
        let values = column.levels().len() + 1;
        let mut fit = Self { holders: 0, wanting: vec![0; values], outnumbered: BTreeMap::new() };
        for ((members, wanted), community) in communities.members.iter().zip(wanted).zip(0..) {
            let Some(wanted) = wanted.map(usize::from) else { continue };
            let counts = column.counts(members);
            fit.holders += counts[wanted];
            fit.wanting[wanted] += members.len() as u32;
            // A profile's number is only a tendency, so the bands next to its own count as well.
            let reach = usize::from(column.is_quantity());
            let near = &counts[wanted.saturating_sub(reach)..=(wanted + reach).min(values - 1)];
            if counts.iter().filter(|&count| Some(count) > near.iter().max()).count()
                >= picks as usize
            {
                fit.outnumbered.entry(wanted).or_default().push(community);
            }
        }
        fit
    }

    fn share(&self) -> Option<f64> {
        let wanting: u32 = self.wanting.iter().sum();
        (wanting > 0).then(|| rounded(f64::from(self.holders) / f64::from(wanting)))
    }

    fn conflicts(&self, attribute: &Attribute, communities: &Communities) -> Vec<Conflict> {
        let shares = attribute.holding_shares();
        let conflict = |(&value, outnumbered): (&usize, &Vec<u32>)| {
            let requested = rounded(shares[value]);
            let wanted = rounded(f64::from(self.wanting[value]) / communities.of_user.len() as f64);
            let labels: Vec<String> =
                outnumbered.iter().map(|&c| communities.labels.get(c).into()).collect();
            let cause = if wanted > requested {
                let (requested, wanted) = (percent(requested), percent(wanted));
                format!(
                    "it is requested for {requested} of users, but profiles want it for {wanted}"
                )
            } else if attribute.has_rules() || attribute.homophily.is_some() {
                "its rules or its homophily gave more of the members another value".into()
            } else {
                "more of the members came by another value".into()
            };
            let name = &attribute.values[value].name;
            let message = format!(
                "{} {} does not lead {} {}: {cause}.",
                shortened(&attribute.name, 60),
                quoted(name),
                if labels.len() == 1 { "community" } else { "communities" },
                listed(labels.iter().map(|label| shortened(label, 40)), "and"),
            );
            let attribute = attribute.name.clone();
            Conflict {
                attribute,
                value: name.clone(),
                communities: labels,
                requested,
                wanted,
                message,
            }
        };
        self.outnumbered.iter().map(conflict).collect()
    }
}
