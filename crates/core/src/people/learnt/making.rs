//! Makes one learnt attribute: deals its values, repairs what breaks a limit, and steers.

use super::correlations::{Correlations, Partner};
use super::deal::{Columns, LeafTable};
use super::limits::{Limits, banned_terms};
use super::links::Links;
use super::steering::Steering;
use super::terms::{RANK, Terms};
use super::{COMMUNITY, Correlation, DEGREE, DEGREE_TERMS, Leaf, Relations, sets};
use crate::apportion::apportion;
use crate::data::{BLANK, Cells, ColumnKind, ColumnSchema, Network, TypedColumn};
use crate::graph::Labels;
use crate::measures::Mixing;
use crate::people::making::ColumnBuilder;
use crate::people::numbers::Distribution;
use crate::people::rules::Constraints;
use crate::people::{Change, Column, ColumnDetails, Origin, PeopleSettings};
use crate::words::{counted, decimal, percent, quoted};
use crate::{Warning, WarningCode};

/// From this homophily on, values start out gathered by community. Swaps alone would leave them in
/// many small patches.
const HIGH_HOMOPHILY: f64 = 0.3;
/// A high homophily pulls against the learnt correlations with degree. The larger a network is, the
/// sooner an error in those turns significant, so they weigh 1 for every so many users.
const USERS_A_WEIGHT: f64 = 400.0;
/// How much a chosen `with_degree` weighs.
const DEGREE_WEIGHT: f64 = 100.0;
/// The frequencies are missed if more than this share of the users, and a few, have other values.
const MISSED_SHARE: f64 = 0.01;

pub(in crate::people) struct LearntBuilder<'a> {
    pub builder: ColumnBuilder<'a>,
    pub relations: &'a Relations,
    pub settings: &'a PeopleSettings,
    pub network: &'a Network,
    /// The columns of the attribute's parents, in their order.
    pub parents: &'a [TypedColumn<'a>],
    pub place: usize,
}

/// A column of small whole numbers.
fn whole_numbers(positions: Vec<u32>) -> Cells {
    let count = positions.iter().max().map_or(0, |highest| highest + 1);
    let names = Vec::from_iter((0..count).map(|number| number.to_string()));
    Cells {
        texts: Labels::from_sorted(&names),
        schema: ColumnSchema::of_categories(names, true),
        positions,
    }
}

fn slots_of(cells: &Cells) -> Vec<u32> {
    cells.positions.iter().map(|&position| position.min(cells.texts.count())).collect()
}

fn put_slots(cells: &mut Cells, slots: &[u32]) {
    let blank = cells.texts.count();
    cells.positions = slots.iter().map(|&slot| if slot == blank { BLANK } else { slot }).collect();
}

impl LearntBuilder<'_> {
    /// If the attribute's rules cannot be met, the error says why.
    pub fn make(
        mut self,
        constraints: Option<&Constraints>,
    ) -> Result<(Column, ColumnDetails), String> {
        let (attribute, users) = (self.builder.attribute, self.network.graph.users());
        let of_network = [
            whole_numbers(self.network.graph.degrees().collect()),
            whole_numbers(self.real_communities()),
        ];
        let of_network = [of_network[0].column(DEGREE), of_network[1].column(COMMUNITY)];
        let (names, parents) = (attribute.parents(), self.parents);
        let columns: Columns = &|name| match names.iter().position(|other| *other == name) {
            Some(parent) if ![DEGREE, COMMUNITY].contains(&name) => &parents[parent],
            _ => &of_network[usize::from(name == COMMUNITY)],
        };
        let ranges = self.ranges(columns);
        let mut detail = ColumnDetails {
            cells: self.stock(&ranges),
            changes: vec![None; users as usize],
            ..ColumnDetails::default()
        };
        if users > 0 {
            let requested =
                detail.cells.column("").counts(self.builder.communities.members.items());
            let table = self.deal(&mut detail.cells, columns);
            let table = self.meet_rules(table, constraints, &mut detail)?;
            self.steer(&table, &ranges, constraints, columns, &mut detail);
            detail.warnings.extend(self.frequency_warning(&requested, &detail.cells));
            if self.relations.few_blanks && !detail.cells.positions.contains(&BLANK) {
                detail.cells.positions[self.builder.random.below(users) as usize] = BLANK;
            }
        }
        let typed = detail.cells.column("");
        detail.rules = constraints.map(|rules| rules.report(&typed)).unwrap_or_default();
        let level = |user| {
            typed.levels_of(user).first().map_or(typed.levels().len() as u16, |&at| at as u16)
        };
        let (values, origins) =
            ((0..users).map(level).collect(), vec![Origin::Draw; users as usize]);
        Ok((Column { values, origins, moved: Vec::new() }, detail))
    }

    /// For each user, the real community that theirs imitates. Outside a look-alike, communities
    /// count from the largest.
    fn real_communities(&self) -> Vec<u32> {
        if !self.network.imitated.is_empty() {
            return self.network.imitated.clone();
        }
        let communities = self.builder.communities;
        let mut ranks = vec![0; communities.count() as usize];
        communities
            .largest_first()
            .into_iter()
            .zip(0..)
            .for_each(|(at, rank)| ranks[at as usize] = rank);
        communities.of_user.iter().map(|&community| ranks[community as usize]).collect()
    }

    /// The least and the greatest number that each user may have, if there are any bounds.
    fn ranges(&self, columns: Columns) -> Vec<[f64; 2]> {
        let mut ranges = Vec::new();
        for (bounds, is_upper) in
            [(&self.relations.at_least, false), (&self.relations.at_most, true)]
        {
            for (name, offset) in bounds {
                let column = columns(name);
                ranges.resize(column.users() as usize, [f64::MIN, f64::MAX]);
                for ([least, greatest], user) in ranges.iter_mut().zip(0..) {
                    match column.number(user).map(|number| number + offset) {
                        Some(bound) if is_upper => *greatest = bound.min(*greatest),
                        Some(bound) => *least = bound.max(*least),
                        None => {}
                    }
                }
            }
        }
        ranges
    }

    /// As many of each value as the frequencies ask for, not yet given to anyone in particular.
    fn stock(&mut self, ranges: &[[f64; 2]]) -> Cells {
        let (attribute, users) = (self.builder.attribute, self.network.graph.users());
        let blanks = apportion(users, &[1.0 - attribute.blank, attribute.blank])[1];
        if let Some(distribution) = Distribution::of(attribute) {
            let tightest = |[a, b]: [f64; 2], range: &[f64; 2]| [a.max(range[0]), b.min(range[1])];
            let tightest = ranges.iter().fold([f64::MIN, f64::MAX], tightest);
            return distribution.stock([users - blanks, blanks], tightest);
        }
        if attribute.column_kind() == ColumnKind::Set {
            return sets::stock(
                attribute,
                self.relations,
                [users - blanks, blanks],
                &mut self.builder.random,
            );
        }
        let (mut cells, totals) = (attribute.empty_cells(), apportion(users, &attribute.shares()));
        let slots =
            totals.into_iter().zip(0..).flat_map(|(count, slot)| (0..count).map(move |_| slot));
        put_slots(&mut cells, &Vec::from_iter(slots));
        cells
    }

    fn deal(&mut self, cells: &mut Cells, columns: Columns) -> LeafTable {
        let (users, stock) = (self.network.graph.users(), cells.column(""));
        let mut leaf_of = vec![0; users as usize];
        let table = match (&self.relations.tree, &self.relations.follows) {
            (_, Some(lookup)) => {
                let (leaves, leaf_of) = lookup.leaves(columns(&lookup.by));
                LeafTable::new(&stock, &Vec::from_iter(&leaves), leaf_of, true)
            }
            (Some(tree), _) => {
                tree.sort((0..users).collect(), columns, &mut 0, &mut leaf_of);
                LeafTable::new(&stock, &tree.leaves(), leaf_of, false)
            }
            _ => LeafTable::new(
                &stock,
                &[&Leaf { other: users.into(), ..Leaf::default() }],
                leaf_of,
                false,
            ),
        };
        let (communities, random) = (self.builder.communities, &mut self.builder.random);
        let mut places = Vec::new();
        if self.builder.attribute.homophily >= Some(HIGH_HOMOPHILY) {
            let order = random.order(communities.count());
            places.extend(communities.of_user.iter().map(|&community| order[community as usize]));
        }
        let slots = table.deal(&stock, &places, random);
        put_slots(cells, &slots);
        table
    }

    /// The rules that a user added come before the tree.
    fn meet_rules(
        &mut self,
        mut table: LeafTable,
        constraints: Option<&Constraints>,
        detail: &mut ColumnDetails,
    ) -> Result<LeafTable, String> {
        if let Some(constraints) = constraints {
            let movers = self.builder.meet_rules(constraints, &mut detail.cells)?;
            detail.mark(Change::Rules, movers);
            table.admit(&slots_of(&detail.cells));
        }
        Ok(table)
    }

    /// The columns that the new one is correlated with. The last of its `terms` is its rank, if it
    /// goes with popularity.
    fn partners<'a>(&self, terms: usize, filled: f64, columns: Columns<'a>) -> Vec<Partner<'a>> {
        let attribute = self.builder.attribute;
        let is_degree_set = attribute.with_degree.is_some() || attribute.degree_neutral;
        let degree_weight =
            (f64::from(self.network.graph.users()) / USERS_A_WEIGHT).clamp(0.25, 20.0);
        let mut partners = Vec::new();
        let mut add = |name: &str, terms: &[&str], targets, weight| {
            let column = columns(name);
            partners.push(Partner { column, terms: Terms::of(column, terms), targets, weight });
        };
        for (name, targets) in &self.relations.with {
            if *name != attribute.name && !(name == DEGREE && is_degree_set) {
                add(
                    name,
                    &self.settings.terms_of(name),
                    targets.iter().copied().map(Some).collect(),
                    if name == DEGREE { degree_weight } else { 1.0 },
                );
            }
        }
        if let Some(target) = attribute.with_degree {
            // Blanks count as the mean rank here, which weakens the correlation.
            let target = Some(Correlation::Of(target * filled.sqrt()));
            add(DEGREE, &[RANK], [vec![None; terms - 1], vec![target]].concat(), DEGREE_WEIGHT);
        } else if attribute.degree_neutral {
            add(
                DEGREE,
                &DEGREE_TERMS,
                vec![Some(Correlation::Of(0.0)); terms * DEGREE_TERMS.len()],
                1.0,
            );
        }
        partners
    }

    fn steer(
        &mut self,
        table: &LeafTable,
        ranges: &[[f64; 2]],
        constraints: Option<&Constraints>,
        columns: Columns,
        detail: &mut ColumnDetails,
    ) {
        let (attribute, graph) = (self.builder.attribute, &self.network.graph);
        let mut terms = Vec::from_iter(self.relations.terms.iter().map(String::as_str));
        terms.extend(attribute.with_degree.map(|_| RANK));
        let partners = self.partners(terms.len(), 1.0 - attribute.blank, columns);
        let (mut slots, numbers) = (slots_of(&detail.cells), detail.cells.schema.numbers.clone());
        let limits = Limits {
            table,
            numbers: &numbers,
            ranges,
            masks: &Terms::of(&detail.cells.column(""), &terms).masks,
            banned: banned_terms(&partners, graph.users()),
            rules: constraints.map(|rules| (rules, rules.marks(&detail.cells.column("")))),
        };
        limits.repair(&mut slots, &mut self.builder.random);
        put_slots(&mut detail.cells, &slots);

        let column = detail.cells.column("");
        let (own, is_set) = (Terms::of(&column, &terms), column.kind() == ColumnKind::Set);
        let pattern =
            self.relations.links.as_ref().filter(|links| links.homophily == attribute.homophily);
        let groups = pattern.filter(|links| !links.by.is_empty()).map(|links| columns(&links.by));
        let has_links =
            !is_set && graph.links() > 0 && (pattern.is_some() || attribute.homophily.is_some());
        let mut steering = Steering {
            limits: &limits,
            correlations: Correlations::new(&own, &slots, &partners),
            links: has_links
                .then(|| Links::new(graph, &column, attribute.homophily, pattern, groups)),
            set_mixing: None,
        };
        steering.run(&mut slots, &mut self.builder.random);
        put_slots(&mut detail.cells, &slots);
        // The homophily of picks cannot follow a blank that moves, so the blanks have settled
        // first.
        if let Some(target) = attribute.homophily.filter(|_| is_set) {
            steering.set_mixing = Mixing::of(graph, &detail.cells.column("")).zip(Some(target));
            steering.run(&mut slots, &mut self.builder.random);
            put_slots(&mut detail.cells, &slots);
        }

        if let Some((error, partner)) = steering.correlations.worst_miss() {
            let (other, error) = (quoted(partners[partner].column.name), decimal(error, 2));
            let message = format!("a correlation with {other} is {error} away from the learnt one");
            detail.warnings.push(self.warning(WarningCode::TargetNotMet, "learnt.with", &message));
        }
        let is_impossible = |&(&slot, user): &(&u32, u32)| {
            limits.is_banned(user, slot) || limits.excess(user, slot) > 0.0
        };
        if let impossible @ 1.. = slots.iter().zip(0..).filter(is_impossible).count() {
            let users = counted(impossible as u64, "user");
            let message = format!(
                "for {users}, no value was left that keeps every bound and occurs with their \
                 other values"
            );
            detail.warnings.push(self.warning(WarningCode::TargetNotMet, "learnt", &message));
        }
        detail.warnings.extend(self.unused_warnings());
    }

    fn warning(&self, code: WarningCode, key: &str, message: &str) -> Warning {
        let field = format!("people.attributes[{}].{key}", self.place);
        Warning::new(code, field, format!("{}: {message}.", quoted(&self.builder.attribute.name)))
    }

    /// `requested` has how many users should have each level.
    fn frequency_warning(&self, requested: &[u32], cells: &Cells) -> Option<Warning> {
        let made = cells.column("").counts(self.builder.communities.members.items());
        let missing: u32 =
            requested.iter().zip(made).map(|(asked, made)| asked.saturating_sub(made)).sum();
        let share = f64::from(missing) / cells.positions.len() as f64;
        let cause = match &self.relations.follows {
            Some(lookup) => format!("it follows from {}", quoted(&lookup.by)),
            None => "its bounds and its tree come first".into(),
        };
        let message = format!(
            "the frequencies are missed for {} of the users, because {cause}",
            percent(share)
        );
        (missing > 5 && share > MISSED_SHARE)
            .then(|| self.warning(WarningCode::TargetNotMet, "learnt", &message))
    }

    /// Warnings about the settings that what was learnt leaves without effect, and the reverse.
    fn unused_warnings(&self) -> impl Iterator<Item = Warning> {
        let attribute = self.builder.attribute;
        let is_degree_set = attribute.with_degree.is_some() || attribute.degree_neutral;
        let unused = [
            (
                self.settings.has_in_profiles(self.place),
                "learnt",
                "its values in the profiles have no effect, because it was learnt",
            ),
            (
                self.relations
                    .links
                    .as_ref()
                    .is_some_and(|links| links.homophily != attribute.homophily),
                "learnt.links",
                "what was learnt of its links has no effect, because its homophily was changed",
            ),
            (
                is_degree_set && self.relations.with.iter().any(|(name, _)| name == DEGREE),
                "learnt.with.degree",
                "its learnt correlations with degree have no effect, because its popularity was \
                 set",
            ),
        ];
        let unused = unused.into_iter().filter(|(is_unused, ..)| *is_unused);
        unused.map(|(_, key, message)| self.warning(WarningCode::NoEffect, key, message))
    }
}
