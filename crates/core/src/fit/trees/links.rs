//! Learns how a column's values are linked.

use super::Variable;
use crate::data::{ColumnKind, TypedColumn};
use crate::fit::LearntKind;
use crate::fit::review::Kept;
use crate::fit::suppression::Suppressed;
use crate::graph::Graph;
use crate::measures::{attribute_assortativity, homophily};
use crate::people::LinkPattern;
use crate::people::learnt::MAX_TERMS;

/// With more lines than this, only the diagonal of the mixing matrix is kept.
const MAX_MIXED_LINES: usize = 22;
/// Numbers may be codes if this share of the people hold one that has a bin of its own.
const COMMON_SHARE: f64 = 0.8;
/// Whole numbers are codes if friends share them this clearly, but are hardly closer than strangers
/// when they do not.
const CODE_HOMOPHILY: f64 = 0.1;
const CODE_CLOSENESS: f64 = 0.03;

fn to_decimals(number: f64, unit: f64) -> f64 {
    (number * unit).round() / unit + 0.0
}

/// Whether a column's values sort people into groups, as categories and most codes do.
pub(in crate::fit) fn makes_groups(variable: &Variable) -> bool {
    let bins = &variable.attribute.bins;
    let held = |all: bool| {
        bins.iter().filter(|bin| all || bin.least == bin.greatest).map(|bin| bin.count).sum::<f64>()
    };
    variable.sets.is_empty()
        && (2..MAX_TERMS).contains(&variable.labels.len())
        && held(false) >= COMMON_SHARE * held(true)
}

/// Whether the links show that a column's numbers stand for categories.
pub(in crate::fit) fn show_codes(graph: &Graph, column: &TypedColumn) -> bool {
    let numbers = &column.schema.numbers;
    if numbers.len() > MAX_TERMS || numbers.iter().any(|number| number.fract() != 0.0) {
        return false;
    }
    let slots = Vec::from_iter((0..graph.users()).map(|user| column.slot(user) as u16));
    let has_values = |&(a, b): &(u32, u32)| column.position(a).and(column.position(b)).is_some();
    let between = |links: &mut dyn Iterator<Item = (u32, u32)>| {
        Graph::from_links(graph.users(), Vec::from_iter(links).into_iter())
    };
    let known = between(&mut graph.pairs().filter(has_values));
    let unequal =
        between(&mut known.pairs().filter(|&(a, b)| slots[a as usize] != slots[b as usize]));
    attribute_assortativity(&known, &slots).is_some_and(|equal| equal >= CODE_HOMOPHILY)
        && homophily(&unequal, column).is_none_or(|closeness| closeness < CODE_CLOSENESS)
}

/// The homophily of the real values, as a report would measure it.
pub(in crate::fit) fn real_homophily(graph: &Graph, kept: &Kept) -> Option<f64> {
    let kind = match kept.kind {
        LearntKind::Number => ColumnKind::Number,
        LearntKind::Date => ColumnKind::Date,
        LearntKind::Picks => ColumnKind::Set,
        _ => ColumnKind::Category,
    };
    homophily(graph, &kept.column.typed_as(kind, false))
        .map(|value| to_decimals(value, 1e3).clamp(-1.0, 1.0))
}

/// The homophily, and what else there is to say about the links.
pub(super) fn learn(
    graph: &Graph,
    kept: &Kept,
    own: &Variable,
    earlier: &[Variable],
    least: u32,
) -> (Option<f64>, Option<LinkPattern>) {
    let target = real_homophily(graph, kept).filter(|_| own.labels.len() > 1);
    if target.is_none() || !own.sets.is_empty() {
        return (target, None);
    }
    // Whatever the numbers are, keeping their equal links does no harm, and codes need it.
    let may_be_codes = own.is_quantity() && makes_groups(own);
    let (values, lines): (Vec<String>, Vec<u16>) = match may_be_codes {
        true => ((0..own.lines()).map(|code| own.label(code).into()).collect(), own.codes.clone()),
        false => (
            own.class_labels.clone(),
            own.codes.iter().map(|&code| own.class_of[usize::from(code)]).collect(),
        ),
    };
    let by = earlier.iter().find(|other| makes_groups(other));
    let (width, mut by_group) = (values.len(), [[0; 2]; 2]);
    let mut cells = vec![0; width * width];
    for (a, b) in graph.pairs().map(|(a, b)| (a as usize, b as usize)) {
        let [x, y] = [a, b].map(|user| usize::from(lines[user]));
        cells[x * width + y] += 1;
        cells[y * width + x] += u32::from(x != y);
        let has_values = |it: &Variable| it.codes[a].max(it.codes[b]) < it.blank();
        if let Some(by) = by.filter(|by| has_values(by) && has_values(own)) {
            by_group[usize::from(by.codes[a] != by.codes[b])][usize::from(x == y)] += 1;
        }
    }
    let cells = Suppressed::of(&cells, width, least).guessed();
    let unit = if graph.links() > 10_000 { 1e5 } else { 1e4 };
    let share = |x: usize, y: usize| {
        (cells[x * width + y] + cells[y * width + x]) / (2.0 * f64::from(graph.links()))
    };
    let row = |x: usize| {
        (x..if width > MAX_MIXED_LINES { x + 1 } else { width })
            .map(|y| to_decimals(share(x, y), unit).min(1.0))
            .collect()
    };
    let [within, across] = by_group.map(|[unequal, equal]| {
        let is_told =
            [unequal, equal].iter().all(|count| !(1..least).contains(count)) && unequal + equal > 0;
        is_told.then(|| to_decimals(f64::from(equal) / f64::from(unequal + equal), 1e3))
    });
    let as_codes =
        may_be_codes.then(|| homophily(graph, &kept.column.typed_as(ColumnKind::Category, false)));
    let pattern = LinkPattern {
        homophily: target,
        mixing: (0..width).map(row).collect(),
        as_codes: as_codes.flatten().map(|value| to_decimals(value, 1e3).clamp(-1.0, 1.0)),
        by: by
            .filter(|_| within.or(across).is_some())
            .map(|by| by.attribute.name.clone())
            .unwrap_or_default(),
        values,
        within,
        across,
    };
    (target, Some(pattern))
}
