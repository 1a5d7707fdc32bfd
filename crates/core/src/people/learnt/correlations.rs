//! How far a column's correlations with earlier columns are from their targets, kept up to date
//! while users swap their values.

use super::Correlation;
use super::terms::{NO_TERM, Terms};
use crate::batches;
use crate::data::TypedColumn;

/// Small counts were hidden when the targets were learnt, so the number of people who have two
/// values is known only with about this variance.
const HIDDEN_VARIANCE: f64 = 4.0;
/// The correlations of numbers are exact, and few beside those of values, so they weigh more.
const NUMBER_WEIGHT: f64 = 5.0;
const LEAST_UNEXPLAINED: f64 = 0.1;
/// A correlation is missed if it is off by this much and by so many standard errors, and between
/// two values also by so many users.
const MISSED: f64 = 0.1;
const MISSED_ERRORS: f64 = 4.0;
const MISSED_USERS: f64 = 10.0;

/// An earlier column, and the correlations that its terms should have with those of the new one.
pub(super) struct Partner<'a> {
    pub column: &'a TypedColumn<'a>,
    pub terms: Terms,
    /// By the new column's term and then by the partner's. Later terms may be missing, and are
    /// then left free, as is a `None`.
    pub targets: Vec<Option<Correlation>>,
    /// How much its errors weigh.
    pub weight: f64,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    /// The error of the correlation, times the number of users.
    error: f64,
    /// Its square times this is the squared error in standard errors. A free cell has 0.
    weight: f64,
}

/// Some terms, each with how much it changes.
type Changes = Vec<(u32, f64)>;

pub(super) struct Correlations<'a> {
    own: &'a Terms,
    users: f64,
    /// The partners' terms are numbered through. For each, its partner's index and its scale.
    theirs: Vec<(usize, f64)>,
    /// Each user's dense terms and indicators side by side, since a swap needs all of them at once.
    dense_terms: Vec<u32>,
    dense: Vec<f32>,
    indicators: Vec<u16>,
    indicator_count: usize,
    /// By own term and then theirs.
    cells: Vec<Cell>,
    /// For each cell, the error from which it counts as missed.
    tolerances: Vec<f64>,
    /// The changes of the last trial, to the own terms and to theirs.
    changes: [Changes; 2],
}

impl<'a> Correlations<'a> {
    pub fn new(own: &'a Terms, slots: &[u32], partners: &[Partner]) -> Self {
        let (mut theirs, mut means, mut dense_terms, mut starts) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (index, Partner { terms, .. }) in partners.iter().enumerate() {
            starts.push(theirs.len());
            dense_terms
                .extend(terms.dense.iter().map(|&term| theirs.len() as u32 + u32::from(term)));
            theirs.extend(terms.scales.iter().map(|&scale| (index, scale)));
            means.extend(&terms.means);
        }
        let has_indicators =
            |partner: &Partner| partner.terms.dense.len() < partner.terms.scales.len();
        // One more term, with a scale of 0, saves asking whether a user has an indicator.
        let nothing = theirs.len() as u16;
        theirs.push((0, 0.0));
        means.push(0.0);
        let mut all = Self {
            own,
            users: slots.len() as f64,
            dense: Vec::with_capacity(slots.len() * dense_terms.len()),
            indicators: Vec::new(),
            indicator_count: partners.iter().filter(|partner| has_indicators(partner)).count(),
            cells: vec![Cell::default(); own.scales.len() * theirs.len()],
            tolerances: vec![f64::MAX; own.scales.len() * theirs.len()],
            changes: Default::default(),
            dense_terms,
            theirs,
        };
        batches::for_each(slots.iter().zip(0..), |(&slot, user)| {
            let [own_terms, their_terms] = &mut all.changes;
            their_terms.clear();
            for (partner, &start) in partners.iter().zip(&starts) {
                let (terms, slot) = (&partner.terms, partner.column.slot(user));
                all.dense.extend(terms.dense_of(slot));
                if has_indicators(partner) {
                    let term = Some(terms.indicators[slot]).filter(|&term| term != NO_TERM);
                    let term = term.map_or(nothing, |term| term + start as u16);
                    all.indicators.push(term);
                    their_terms.push((term.into(), all.theirs[usize::from(term)].1));
                }
            }
            let dense = &all.dense[all.dense.len() - all.dense_terms.len()..];
            their_terms.extend(
                all.dense_terms.iter().zip(dense).map(|(&term, &value)| (term, value.into())),
            );
            own_terms.clear();
            let dense = own.dense.iter().zip(own.dense_of(slot as usize));
            own_terms.extend(dense.map(|(&term, &value)| (term.into(), value.into())));
            own_terms.extend(indicator(own, slot, 1.0));
            all.accept();
        });
        all.aim(partners, &starts, &means);
        all
    }

    /// Turns the sums of products into errors.
    fn aim(&mut self, partners: &[Partner], starts: &[usize], means: &[f64]) {
        for (own, row) in self.cells.chunks_mut(self.theirs.len()).enumerate() {
            for (partner, &start) in partners.iter().zip(starts) {
                let width = partner.terms.scales.len();
                let targets = partner.targets.iter().skip(own * width).take(width);
                for (term, target) in (start..).zip(targets) {
                    let scale = self.own.scales[own] * self.theirs[term].1;
                    // The limits see to a combination that never occurs.
                    let Some(Correlation::Of(target)) = target.filter(|_| scale > 0.0) else {
                        continue;
                    };
                    row[term].error -= self.users * (target + self.own.means[own] * means[term]);
                    // This is about how many users would have both, if the terms are rare values.
                    let expected = self.users / (scale * scale);
                    let are_values = self.own.means[own] * means[term] > 0.0;
                    let trust = if are_values {
                        expected / (expected + HIDDEN_VARIANCE)
                    } else {
                        NUMBER_WEIGHT
                    };
                    let by_chance = (MISSED * self.users).max(MISSED_ERRORS * self.users.sqrt());
                    self.tolerances[own * self.theirs.len() + term] =
                        by_chance.max(if are_values { MISSED_USERS * scale } else { 0.0 });
                    // A strong correlation has a smaller standard error.
                    let unexplained = (1.0 - target * target).max(LEAST_UNEXPLAINED);
                    row[term].weight =
                        trust * partner.weight / (self.users * unexplained * unexplained);
                }
            }
        }
    }

    /// The sum of the squared errors, and the number of targets.
    pub fn energy(&self) -> (f64, usize) {
        let aimed = self.cells.iter().filter(|cell| cell.weight > 0.0);
        (aimed.clone().map(|cell| cell.weight * cell.error * cell.error).sum(), aimed.count())
    }

    /// The largest error of a correlation that is missed, with the index of its partner.
    pub fn worst_miss(&self) -> Option<(f64, usize)> {
        let cells = self.cells.iter().zip(&self.tolerances).zip(self.theirs.iter().cycle());
        let errors = cells.filter(|((cell, tolerance), _)| cell.error.abs() > **tolerance);
        let errors =
            errors.map(|((cell, _), &(partner, _))| (cell.error.abs() / self.users, partner));
        errors.max_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// How much the energy would rise if two users with these slots swapped them.
    #[inline]
    pub fn trial(&mut self, [a, b]: [u32; 2], [of_a, of_b]: [u32; 2]) -> f64 {
        let (own, [own_changes, their_changes]) = (self.own, &mut self.changes);
        own_changes.clear();
        let dense = own.dense_of(of_b as usize).iter().zip(own.dense_of(of_a as usize));
        own_changes.extend(
            own.dense
                .iter()
                .zip(dense)
                .map(|(&term, (won, lost))| (term.into(), (won - lost).into())),
        );
        if own.indicators[of_a as usize] != own.indicators[of_b as usize] {
            own_changes.extend(indicator(own, of_b, 1.0));
            own_changes.extend(indicator(own, of_a, -1.0));
        }
        their_changes.clear();
        let (width, count) = (self.dense_terms.len(), self.indicator_count);
        let [dense_a, dense_b] = [a, b].map(|user| &self.dense[user as usize * width..][..width]);
        let dense = self.dense_terms.iter().zip(dense_a.iter().zip(dense_b));
        their_changes.extend(dense.map(|(&term, (a, b))| (term, (a - b).into())));
        let [marks_a, marks_b] =
            [a, b].map(|user| &self.indicators[user as usize * count..][..count]);
        for (&term_a, &term_b) in marks_a.iter().zip(marks_b).filter(|(a, b)| a != b) {
            let scale = |term: u16| self.theirs[usize::from(term)].1;
            their_changes.extend([(term_a.into(), scale(term_a)), (term_b.into(), -scale(term_b))]);
        }
        let mut rise = 0.0;
        for &(own_term, own_change) in &*own_changes {
            let row = &self.cells[own_term as usize * self.theirs.len()..][..self.theirs.len()];
            let (mut linear, mut square) = (0.0, 0.0);
            for &(term, change) in &*their_changes {
                let Cell { error, weight } = row[term as usize];
                linear += weight * change * error;
                square += weight * change * change;
            }
            rise += own_change * (2.0 * linear + own_change * square);
        }
        rise
    }

    /// Makes the swap of the last trial.
    pub fn accept(&mut self) {
        for &(own_term, own_change) in &self.changes[0] {
            let row = &mut self.cells[own_term as usize * self.theirs.len()..];
            for &(term, change) in &self.changes[1] {
                row[term as usize].error += own_change * change;
            }
        }
    }
}

#[inline]
fn indicator(terms: &Terms, slot: u32, sign: f64) -> Option<(u32, f64)> {
    let term = terms.indicators[slot as usize];
    (term != NO_TERM).then(|| (term.into(), sign * terms.scales[usize::from(term)]))
}
