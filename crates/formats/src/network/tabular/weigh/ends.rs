//! Weighs each pair of columns as the ends of links.

use std::collections::BTreeSet;

use throng_core::network::Shape;
use throng_core::sorting::Inserted;

use super::columns::{Columns, ROW_NUMBERS};
use super::profile::{ColumnProfile, share};
use super::{Candidate, ChosenColumns};
use crate::network::tabular::CLEAR_LEAD;
use crate::network::tabular::link_list::EndColumns;
use crate::network::tabular::plan::Form;
use crate::table::names::NameHint;

// The evidence from the two columns' positions. Numeric columns that are not adjacent are usually
// an id and a weight.
pub(super) const SIDE_BY_SIDE: f64 = 1.5;
const WORDS_APART: f64 = -1.5;
const NUMBERS_APART: f64 = -3.5;
/// A bonus for the first two columns, which grows as the cells become too few to trust.
const CONVENTION: f64 = 3.0;
/// Lists are often sorted by an end, and seldom by a weight.
const SORTED: f64 = 2.0;
/// A bonus for the first two columns if they have no user in common but their users recur.
const TWO_KINDS: f64 = 6.0;
/// A bonus for names of people and things, such as `user` and `movie`, whose numbers would
/// otherwise be confused.
const NAMED_AS_TWO_KINDS: f64 = 4.0;
/// The factor by which the evidence from names shrinks when the cells contradict them.
const MISNAMED: f64 = 0.3;
// The evidence against a pair. Each applies in full if all rows are of that kind.
pub(super) const LOOPS: f64 = -8.0;
const REPEATS: f64 = -5.0;
/// A penalty for having about as many loops as two unrelated columns would have.
const LOOPS_BY_CHANCE: f64 = -3.0;
/// A penalty for each end that is determined by another column, such as the class of a user.
const DETERMINED_BY_ANOTHER: f64 = -6.0;
/// A penalty for having more rows than there are pairs of users.
const FEW_USERS: f64 = -4.0;
/// A penalty for columns in which no value occurs twice, such as first and last names.
const NOBODY_TWICE: f64 = -5.0;
/// A penalty for each numeric column after the fourth in a table without a header, since that
/// suggests a matrix.
const SPARE_NUMBERS: f64 = -1.5;
/// Two columns clearly share one set of ids if they overlap this much and each has at least
/// `MIN_SHARED_IDS` distinct values.
const PLAIN_OVERLAP: f64 = 0.6;
const MIN_SHARED_IDS: usize = 8;

fn score(columns: &Columns, source: usize, target: usize) -> f64 {
    let (from, to) = (&columns.profiles[&source], &columns.profiles[&target]);
    let has_header = columns.sample.table.header.is_some();
    let numbers = columns.profiles.values().filter(|profile| profile.is_numeric && !has_header);
    // The leaves of a star may be numbered consecutively, which must not be taken for row numbers.
    let is_star = source.max(target) == 1
        && [from, to].iter().any(|end| end.distinct.len() == 1)
        && columns.profiles.len() <= 3;
    // In `caller, receiver, origin` the origin is a place despite its name, as the receivers are
    // among the callers.
    let shares_ids = |(at, profile): (&usize, &ColumnProfile)| {
        ![source, target].contains(at)
            && !profile.is_numeric
            && profile.overlap(from).max(profile.overlap(to)) > 0.5
    };
    let is_misnamed = from.shared(to) == 0 && columns.profiles.iter().any(shares_ids);
    let by_names = columns.by_names(source, target) * if is_misnamed { MISNAMED } else { 1.0 };
    let dependent = columns.dependent.iter().filter(|at| [source, target].contains(at));
    by_names
        + columns.by_name(source, NameHint::Source)
        + columns.by_name(target, NameHint::Target)
        + columns.by_cells(source, to)
        + columns.by_cells(target, from)
        + if is_star {
            0.0
        } else {
            ROW_NUMBERS * columns.numbering(source).max(columns.numbering(target))
        }
        + DETERMINED_BY_ANOTHER * dependent.count() as f64
        + SPARE_NUMBERS * numbers.skip(4).count() as f64
        + columns.sample.same_ids_evidence(from, to)
        + by_places(columns, source.min(target), source.max(target))
        + by_rows(columns, source, target)
}

fn by_places(columns: &Columns, left: usize, right: usize) -> f64 {
    let ends = [&columns.profiles[&left], &columns.profiles[&right]];
    let mut between = columns.profiles.range(left + 1..right);
    let distance = match between.all(|(&column, _)| columns.is_relation(column, ends)) {
        true => SIDE_BY_SIDE,
        false if ends.iter().any(|end| end.is_numeric) => NUMBERS_APART,
        false => WORDS_APART,
    };
    columns.by_place(left, ends[1]) + distance
}

/// The evidence in the links that the two would make.
fn by_rows(columns: &Columns, source: usize, target: usize) -> f64 {
    let (sample, from, to) =
        (columns.sample, &columns.profiles[&source], &columns.profiles[&target]);
    let pairs: Vec<(u32, u32)> =
        from.cells.iter().zip(&to.cells).filter_map(|(a, b)| a.zip(*b)).collect();
    let (shared, mut seen) = (from.shared(to), BTreeSet::new());
    let users = from.distinct.len() + to.distinct.len() - shared;
    let (loops, repeats) =
        (share(&pairs, |(a, b)| a == b), share(&pairs, |pair| !seen.insert(pair)));
    // Repeated pairs are normal among contacts and messages, where each row has a time.
    let is_timing = |(column, profile): (&usize, &ColumnProfile)| {
        ![source, target].contains(column)
            && (profile.is_time
                || profile.is_rising && !profile.counts_rows && profile.likeness(from) < 0.35)
    };
    let is_timed = columns.profiles.iter().any(is_timing);
    let are_first = sample.used.starts_with(&[source, target]);
    let looped = loops * pairs.len() as f64;
    let by_chance = !are_first
        && looped > 0.0
        && (0.3..2.0).contains(&(looped / from.expected_loops(to)))
        && loops < 0.3
        && repeats > 0.0;
    let are_two_kinds = are_first
        && shared == 0
        && repeats < 0.1
        && [from, to]
            .iter()
            .all(|end| end.repeats() > 0.2 && end.distinct.len() > 1 && end.measurements == 0.0);
    let later_column_shares_ids = columns
        .profiles
        .range(source.max(target) + 1..)
        .any(|(_, later)| later.shared(to) > 0 && later.likeness(to) > 0.5);
    let is_clock = from.is_rising && shared == 0 && later_column_shares_ids;
    let is_a_matching = sample.table.is_short
        && pairs.len() > 4
        && shared == 0
        && from.repeats() + to.repeats() < 0.2;
    let is_sorted =
        (from.is_rising || are_first && to.is_rising) && from.repeats().max(to.repeats()) > 0.2;
    let signs = [
        (is_sorted, SORTED * sample.trust(from) * from.overlap(to)),
        (are_two_kinds && from.is_numeric && to.is_numeric && !later_column_shares_ids, TWO_KINDS),
        (
            are_first && !is_clock && sample.table.header.is_none(),
            CONVENTION * (1.0 - sample.trust(from)),
        ),
        (!is_timed, REPEATS * repeats),
        (by_chance, LOOPS_BY_CHANCE),
        (users * users < pairs.len() && users < 6, FEW_USERS),
        (is_a_matching, NOBODY_TWICE),
    ];
    LOOPS * loops
        + signs.iter().filter(|(holds, _)| *holds).map(|(_, evidence)| evidence).sum::<f64>()
}

pub(super) fn candidates(columns: &Columns, chosen: ChosenColumns, shape: Shape) -> Vec<Candidate> {
    let (sample, mut candidates) = (columns.sample, Vec::new());
    let all = || columns.profiles.keys().copied();
    for (left, right) in all()
        .flat_map(|left| all().filter(move |&right| left < right).map(move |right| (left, right)))
    {
        let is_chosen = |&(source, target): &(usize, usize)| {
            chosen.ends[0].is_none_or(|column| column == source)
                && chosen.ends[1].is_none_or(|column| column == target)
        };
        let by_names = |&(source, target): &(usize, usize)| {
            let is_hinted =
                sample.hint(source) == NameHint::Source && sample.hint(target) != NameHint::Source;
            (columns.are_source_and_target(source, target), is_hinted)
        };
        let orders = [(right, left), (left, right)].into_iter().filter(is_chosen);
        let Some((source, target)) = orders.max_by_key(by_names) else { continue };

        let (from, to) = (&columns.profiles[&source], &columns.profiles[&target]);
        let (score, are_named) =
            (score(columns, source, target), columns.by_names(source, target) > 0.0);
        let is_guessed = !are_named && chosen.ends.contains(&None);
        // Under a header, overlapping numbers prove nothing, since any table of users has them.
        let is_shown =
            from.overlap(to) >= 0.5 && (!from.is_numeric || sample.table.header.is_none());
        let is_named_so =
            columns.are_source_and_target(source, target) || are_named && from.shared(to) > 0;
        let shows_links = is_named_so || is_shown;
        let mut add = |is_two_mode, score| {
            let form = Form::Links(EndColumns { source, target, is_two_mode, is_guessed });
            candidates.push(Candidate { form, score, shows_links });
        };
        add(false, score);
        let is_thing = |column| sample.hint(column) == NameHint::Item;
        let is_someone = |column| sample.hint(column) == NameHint::Person;
        let are_kinds =
            is_thing(source) && is_someone(target) || is_someone(source) && is_thing(target);
        let may_collide =
            from.is_numeric && to.is_numeric && (from.shared(to) > 0 || !sample.table.is_short);
        if shape == Shape::TwoModeLinks || are_kinds && may_collide {
            add(true, score + NAMED_AS_TWO_KINDS);
        }
    }
    keep_rivals_close(columns, &mut candidates);
    candidates
}

/// Raises the score of two columns that the winner must not hide, however much it scores. They
/// either clearly share one set of ids while only its position supports the winner, or they tell
/// apart users whom the winner would merge.
fn keep_rivals_close(columns: &Columns, candidates: &mut [Candidate]) {
    let ends = |candidate: &Candidate| candidate.form.columns().map(Option::unwrap_or_default);
    let overlap = |[source, target]: [usize; 2]| {
        let (from, to) = (&columns.profiles[&source], &columns.profiles[&target]);
        let is_index = columns.numbering(source).max(columns.numbering(target)) == 1.0;
        if is_index { 0.0 } else { from.overlap(to) }
    };
    let are_ids = |column: &usize| {
        let profile = &columns.profiles[column];
        profile.distinct.len() >= MIN_SHARED_IDS && profile.measurements == 0.0 && !profile.is_time
    };
    let Some(best) = candidates.iter().max_by(|a, b| a.score.total_cmp(&b.score)) else { return };
    let (winner, floor) = (ends(best), best.score - CLEAR_LEAD / 2.0);
    let is_named = columns.by_names(winner[0], winner[1]) > 0.0;
    let is_rival = |pair: [usize; 2]| {
        let shares_ids =
            || pair.iter().all(are_ids) && overlap(pair) > PLAIN_OVERLAP.max(2.0 * overlap(winner));
        !is_named && shares_ids() || has_finer_ids(columns, pair, winner)
    };
    let rivals = candidates.iter_mut().filter(|candidate| is_rival(ends(candidate)));
    rivals.for_each(|candidate| candidate.score = candidate.score.max(floor));
}

/// Whether two columns that are named like ends have several ids for one id of the `winner`, and
/// never the reverse. A survey that numbers each respondent's friends from 1 has such columns.
fn has_finer_ids(columns: &Columns, pair: [usize; 2], winner: [usize; 2]) -> bool {
    let [from, to] = pair.map(|column| &columns.profiles[&column]);
    let hints = pair.map(|column| columns.sample.hint(column));
    if hints != [NameHint::Source, NameHint::Target]
        || from.shared(to) == 0
        || [from, to].iter().any(|end| end.is_time || end.measurements > 0.0)
    {
        return false;
    }
    let cells = |[source, target]: [usize; 2]| {
        columns.profiles[&source].cells.iter().chain(&columns.profiles[&target].cells).copied()
    };
    let both = cells(pair).zip(cells(winner)).inserted::<BTreeSet<_>>();
    let [finer, coarser] = [pair, winner].map(|ends| cells(ends).inserted::<BTreeSet<_>>().len());
    both.len() == finer && finer > coarser
}
