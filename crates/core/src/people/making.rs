//! Makes one attribute. MEDICI's propagation comes first, and then the corrections: exact totals,
//! rules, the correlation with degree, and homophily.

use super::exact::Rebalancer;
use super::numbers::{Distribution, deal};
use super::rules::{Constraints, ContingencyTable, ValueClass};
use super::swaps::SwapSearch;
use super::{
    Attribute, Change, Column, ColumnDetails, Frequencies, Role, Seeds, Spread, picks, propagate,
};
use crate::Random;
use crate::apportion::apportion;
use crate::communities::Communities;
use crate::data::{BLANK, Cells, ColumnKind};
use crate::graph::{Graph, Groups};
use crate::sorting::sort_by_key;

pub(super) struct ColumnBuilder<'a> {
    pub graph: &'a Graph,
    pub communities: &'a Communities,
    pub seeds: &'a Seeds,
    pub spread: &'a Spread,
    /// The attribute as [`Attribute::with_levels`] gives it.
    pub attribute: &'a Attribute,
    /// For each pick: the level that each community's profile wants.
    pub wanted: Vec<Vec<Option<u16>>>,
    /// See [`super::profiles::ranks`].
    pub ranks: Vec<u32>,
    pub random: Random,
}

impl ColumnBuilder<'_> {
    /// Makes an attribute that needs no correction except exact totals.
    pub fn plain(&mut self) -> Column {
        let mut column = self.propagate(0);
        if self.spread.frequencies == Frequencies::Exact {
            self.meet_totals(&mut column, &apportion(self.graph.users(), &self.attribute.shares()));
        }
        column
    }

    /// Makes any other attribute except text. If its rules cannot be met, the error says why.
    pub fn corrected(
        &mut self,
        constraints: Option<&Constraints>,
    ) -> Result<(Column, ColumnDetails), String> {
        let mut column = self.propagate(0);
        let propagated = column.values.clone();
        let mut detail =
            ColumnDetails { changes: vec![None; propagated.len()], ..ColumnDetails::default() };
        if self.attribute.column_kind() == ColumnKind::Set {
            self.pick(&column, constraints, &mut detail)?;
        } else {
            detail.cells = self.exact_cells(&mut column);
            detail.mark(Change::Frequencies, column.moved.iter().map(|&(user, _)| user));
            if let Some(constraints) = constraints {
                let before = self.profile_share(&detail.cells);
                let movers = self.meet_rules(constraints, &mut detail.cells)?;
                detail.mark(Change::Rules, movers);
                detail.profile_shares = before.zip(self.profile_share(&detail.cells));
            }
        }
        self.meet_targets_by_swaps(constraints, &mut detail);

        let typed = detail.cells.column("");
        detail.rules =
            constraints.map(|constraints| constraints.report(&typed)).unwrap_or_default();
        column.moved.clear();
        for ((level, &had), user) in column.values.iter_mut().zip(&propagated).zip(0..) {
            let levels = typed.levels_of(user);
            *level = match levels.contains(&had.into()) {
                true => had,
                false => levels.first().map_or(typed.levels().len() as u16, |&level| level as u16),
            };
            column.moved.extend((*level != had).then_some((user, had)));
        }
        Ok((column, detail))
    }

    fn propagate(&mut self, pick: usize) -> Column {
        let Self { attribute, communities, seeds, spread, .. } = *self;
        propagate::spread(
            attribute,
            &self.wanted[pick],
            communities,
            seeds,
            spread,
            &mut self.random,
        )
    }

    fn meet_totals(&mut self, column: &mut Column, totals: &[u32]) {
        let Self { graph, communities, seeds, attribute, .. } = *self;
        let distance = &|a, b| attribute.distance(a, b);
        let rebalancer = Rebalancer {
            graph,
            communities,
            roles: &seeds.roles,
            distance,
            wanted: &self.wanted[0],
        };
        let everyone = communities.members.items();
        column.moved =
            rebalancer.meet_totals(everyone, totals, &mut column.values, &mut self.random);
    }

    /// Makes the levels' totals exact, and gives each user a value of their level.
    fn exact_cells(&mut self, column: &mut Column) -> Cells {
        let (attribute, users) = (self.attribute, self.graph.users());
        let Some(distribution) = Distribution::of(attribute) else {
            if self.spread.frequencies == Frequencies::Exact || attribute.has_rules() {
                self.meet_totals(column, &apportion(users, &attribute.shares()));
            }
            let cells = attribute.empty_cells();
            let position = |&level: &u16| Some(level.into()).filter(|&at| at < cells.texts.count());
            let positions =
                column.values.iter().map(|level| position(level).unwrap_or(BLANK)).collect();
            return Cells { positions, ..cells };
        };
        let blanks = apportion(users, &[1.0 - attribute.blank, attribute.blank])[1];
        let sorted = distribution.sorted_cells(users - blanks, blanks);
        let totals = sorted.column("").counts(self.communities.members.items());
        self.meet_totals(column, &totals[..attribute.values.len()]);
        let mut order = self.random.order(users);
        if !self.ranks.is_empty() {
            sort_by_key(&mut order, |&user| {
                self.ranks[self.communities.of_user[user as usize] as usize]
            });
        }
        let positions = deal(&sorted.positions, &column.values, totals.len(), &order);
        Cells { positions, ..sorted }
    }

    /// The share who have their profile's level, of those whose profile has one.
    fn profile_share(&self, cells: &Cells) -> Option<f64> {
        let (column, mut holders, mut wanting) = (cells.column(""), 0, 0);
        for (members, wanted) in self.communities.members.iter().zip(&self.wanted[0]) {
            if let Some(level) = *wanted {
                holders += column.counts(members)[usize::from(level)];
                wanting += members.len() as u32;
            }
        }
        (wanting > 0).then(|| f64::from(holders) / f64::from(wanting))
    }

    /// The users of each stratum, by community.
    fn strata(&self, constraints: &Constraints) -> Groups {
        let everyone = self.communities.members.items().iter();
        let pairs = everyone.map(|&user| (constraints.stratum_of[user as usize], user));
        Groups::from_pairs(constraints.strata.len() as u32, pairs)
    }

    /// Passes values between users until the rules are met, and returns those who got another.
    pub fn meet_rules(
        &mut self,
        constraints: &Constraints,
        cells: &mut Cells,
    ) -> Result<Vec<u32>, String> {
        let ValueClasses { classes, levels, mut of_user } = ValueClasses::of(constraints, cells);
        let (plan, width) = (ContingencyTable::new(constraints, &classes)?, classes.len());
        let mut counts = vec![0; constraints.strata.len() * width];
        for (&stratum, &class) in constraints.stratum_of.iter().zip(&of_user) {
            counts[stratum as usize * width + usize::from(class)] += 1;
        }
        let table = plan.settle(&counts)?;

        let Self { graph, communities, seeds, attribute, .. } = *self;
        let largest_class = |level: usize| {
            let of_level = (0..width).filter(|&class| levels[class] == level);
            of_level.max_by_key(|&class| classes[class].total).map(|class| class as u16)
        };
        let by_level: Vec<_> = (0..attribute.values.len()).map(largest_class).collect();
        let wanted: Vec<_> =
            self.wanted[0].iter().map(|level| by_level[usize::from((*level)?)]).collect();
        let distance = &|a: usize, b: usize| attribute.distance(levels[a], levels[b]);
        let rebalancer =
            Rebalancer { graph, communities, roles: &seeds.roles, distance, wanted: &wanted };
        let (mut given_up, mut movers) = (vec![Vec::new(); width], Vec::new());
        for (members, totals) in self.strata(constraints).iter().zip(table.chunks(width)) {
            for (user, had) in
                rebalancer.meet_totals(members, totals, &mut of_user, &mut self.random)
            {
                given_up[usize::from(had)].push(cells.positions[user as usize]);
                movers.push(user);
            }
        }
        // The totals were exact before, so as many take a class as gave it up.
        for &user in &movers {
            let pool = &mut given_up[usize::from(of_user[user as usize])];
            cells.positions[user as usize] =
                pool.swap_remove(self.random.below(pool.len() as u32) as usize);
        }
        Ok(movers)
    }

    /// Spreads a preferred value for each pick, and grants as many of those as the totals and the
    /// rules allow.
    fn pick(
        &mut self,
        first: &Column,
        constraints: Option<&Constraints>,
        detail: &mut ColumnDetails,
    ) -> Result<(), String> {
        let (attribute, users, each) = (self.attribute, self.graph.users(), self.wanted.len());
        let mut chosen = vec![0; users as usize * each];
        for pick in 0..each {
            let wishes = if pick == 0 { first.values.clone() } else { self.propagate(pick).values };
            chosen
                .iter_mut()
                .skip(pick)
                .step_by(each)
                .zip(wishes)
                .for_each(|(slot, wish)| *slot = wish);
        }
        let mut order = self.random.order(users);
        let by_role = order
            .iter()
            .map(|&user| (u32::from(self.seeds.roles[user as usize] != Role::Seed), user));
        order = Groups::from_pairs(2, by_role).items().to_vec();
        let totals = picks::totals(attribute, users);
        let mut grant = |members: &[u32], quotas: &[u32], chosen: &mut [u16], change| {
            let firsts: Vec<u16> =
                members.iter().map(|&user| chosen[user as usize * each]).collect();
            picks::grant(members, &mut quotas.to_vec(), chosen, each, &mut self.random);
            let refused = members
                .iter()
                .zip(firsts)
                .filter(|(user, wish)| chosen[**user as usize * each] != *wish);
            detail.mark(change, refused.map(|(&user, _)| user));
        };
        grant(&order, &totals, &mut chosen, Change::Frequencies);
        let mut before = None;
        if let Some(constraints) = constraints {
            before = Some(picks::cells(attribute, &mut chosen.clone()));
            let marks = constraints.marks(&attribute.empty_cells().column(""));
            let class = |((value, mark), &total): ((&super::AttributeValue, _), _)| ValueClass {
                name: value.name.clone(),
                mark,
                total,
            };
            let classes: Vec<ValueClass> =
                attribute.values.iter().zip(marks).zip(&totals).map(class).collect();
            let (plan, width) = (ContingencyTable::new(constraints, &classes)?, classes.len());
            let mut counts = vec![0; constraints.strata.len() * width];
            for (&stratum, picks) in constraints.stratum_of.iter().zip(chosen.chunks(each)) {
                picks
                    .iter()
                    .for_each(|&value| counts[stratum as usize * width + usize::from(value)] += 1);
            }
            let pairs = order.iter().map(|&user| (constraints.stratum_of[user as usize], user));
            let strata = Groups::from_pairs(constraints.strata.len() as u32, pairs);
            for (members, quotas) in strata.iter().zip(plan.settle(&counts)?.chunks(width)) {
                grant(members, quotas, &mut chosen, Change::Rules);
            }
        }
        detail.cells = picks::cells(attribute, &mut chosen);
        let before = before.and_then(|cells| self.profile_share(&cells));
        detail.profile_shares =
            before.and_then(|before| Some((before, self.profile_share(&detail.cells)?)));
        Ok(())
    }

    fn meet_targets_by_swaps(
        &mut self,
        constraints: Option<&Constraints>,
        detail: &mut ColumnDetails,
    ) {
        let Attribute { homophily, with_degree, degree_neutral, .. } = *self.attribute;
        if homophily.or(with_degree).is_none() && !degree_neutral {
            return;
        }
        let mut search = SwapSearch::new(self.graph, constraints, &detail.cells, &mut self.random);
        let mut step = |change, swap: &mut dyn FnMut(&mut Cells)| {
            let before = detail.cells.positions.clone();
            swap(&mut detail.cells);
            let is_changed =
                |&user: &u32| before[user as usize] != detail.cells.positions[user as usize];
            let changed: Vec<u32> = (0..before.len() as u32).filter(is_changed).collect();
            detail.mark(change, changed);
        };
        if homophily.is_some_and(|target| target <= 0.0) {
            step(Change::Homophily, &mut |cells| search.shuffle(&mut cells.positions));
        }
        if let Some(target) = with_degree {
            step(Change::Degree, &mut |cells| search.meet_degree(cells, target));
        } else if degree_neutral {
            step(Change::Degree, &mut |cells| search.balance_degrees(cells));
        }
        if let Some(target) = homophily {
            step(Change::Homophily, &mut |cells| search.meet_homophily(cells, target, with_degree));
        }
    }
}

/// A column's values, in runs that have one level and that the rules treat alike.
struct ValueClasses {
    classes: Vec<ValueClass>,
    levels: Vec<usize>,
    of_user: Vec<u16>,
}

impl ValueClasses {
    fn of(constraints: &Constraints, cells: &Cells) -> Self {
        let (column, blank) = (cells.column(""), cells.texts.count());
        let marks = constraints.marks(&column);
        let key = |&at: &u32| {
            let level = (at < blank).then(|| cells.schema.levels_of.of(at)[0] as usize);
            (marks[at as usize], level.unwrap_or(column.levels().len()))
        };
        let slots: Vec<u32> = (0..blank + u32::from(constraints.attribute.blank > 0.0)).collect();
        let (mut classes, mut levels, mut class_of) = (Vec::new(), Vec::new(), Vec::new());
        for run in slots.chunk_by(|a, b| key(a) == key(b)) {
            let text = |at: u32| cells.texts.stored(at).unwrap_or(super::BLANK_LEVEL);
            let name = match *run {
                [first, .., last] => format!("{} to {}", text(first), text(last)),
                _ => text(run[0]).into(),
            };
            class_of.extend(run.iter().map(|_| classes.len() as u16));
            classes.push(ValueClass { name, mark: key(&run[0]).0, total: 0 });
            levels.push(key(&run[0]).1);
        }
        let of_user: Vec<u16> =
            cells.positions.iter().map(|&at| class_of[at.min(blank) as usize]).collect();
        of_user.iter().for_each(|&class| classes[usize::from(class)].total += 1);
        Self { classes, levels, of_user }
    }
}
