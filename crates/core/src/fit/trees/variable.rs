//! One column, coded so that no value is left that fewer than the least group hold.

use super::{bins, picks};
use crate::data::{Quantity, UserColumn};
use crate::fit::LearntKind;
use crate::measures::rounded;
use crate::people::learnt::{LOGARITHM, NUMBER};
use crate::people::{Attribute, AttributeKind, AttributeValue, BLANK_LEVEL, RARE_LEVEL, Relations};
use crate::sorting::{sort_by, sort_by_key};
use crate::words::counted;

pub(super) const MAX_LEARNT_VALUES: usize = 100;
/// A column with more than this share of rare values is free text.
pub(super) const MAX_RARE_SHARE: f64 = 0.5;

#[derive(Clone, Default)]
pub(in crate::fit) struct Variable {
    /// Its kind, and its bins if it has any. [`Variable::finished`] fills in the rest.
    pub attribute: Attribute,
    /// What each code stands for: a value or a bin, or for picks each value that can be picked.
    pub labels: Vec<String>,
    /// Each row's code. That of a blank is one past the last label.
    pub codes: Vec<u16>,
    /// For picks: each row's values as bits. Its code is then 0 unless it is blank.
    pub sets: Vec<u128>,
    /// Each row's real number, which for a blank is NaN. It is empty if the values are no numbers.
    pub numbers: Vec<f64>,
    /// Whether each row was given a commoner value than it has.
    pub is_altered: Vec<bool>,
    /// Trees count a few classes rather than every bin. This has the class of each code.
    pub class_of: Vec<u16>,
    pub class_labels: Vec<String>,
    pub has_blanks: bool,
    pub has_few_blanks: bool,
    /// What was made of it, for the review.
    pub summary: String,
}

/// Whether a value could be mistaken for one of the names that recipes give a meaning.
pub(super) fn is_reserved(value: &str) -> bool {
    [RARE_LEVEL, BLANK_LEVEL, NUMBER, LOGARITHM, ""].contains(&value.trim())
}

pub(super) fn kept_as(count: usize, noun: &str, least: u32) -> String {
    format!("It is kept as {} with {least} or more people each.", counted(count as u64, noun))
}

pub(super) fn free_text(least: u32) -> String {
    format!("It is free text: most of its values are held by fewer than {least} people.")
}

impl Variable {
    /// The error says why the column cannot be learnt as this kind.
    pub fn of(column: &UserColumn, kind: LearntKind, least: u32) -> Result<Self, String> {
        let holders = column.holders();
        match holders.iter().sum::<u32>() {
            0 => return Err("It is empty.".into()),
            filled if filled < least => {
                return Err(format!("Fewer than {least} people have a value in it."));
            }
            _ => {}
        }
        let is_date = kind == LearntKind::Date;
        // A time of day is dropped.
        let parse = |text: &str| {
            Quantity::parse(text.split_once('T').filter(|_| is_date).map_or(text, |(day, _)| day))
        };
        let numbers = column
            .values
            .iter()
            .map(|text| Some(parse(&text).filter(|it| it.is_date() == is_date)?.value()));
        let numbers: Option<Vec<f64>> = numbers.collect();
        let mut variable = match (kind, numbers) {
            (LearntKind::Text, _) => Err("It is free text, which is not learnt.".into()),
            (LearntKind::Picks, _) => picks::variable(column, least),
            (LearntKind::Number | LearntKind::Date, Some(numbers)) => {
                Ok(bins::variable(column, &numbers, is_date, least))
            }
            (LearntKind::Number, None) => Err("Not all of its values are numbers.".into()),
            (LearntKind::Date, None) => Err("Not all of its values are dates.".into()),
            (LearntKind::Ordered, numbers) => {
                Self::category(column, AttributeKind::Ordered, numbers, least)
            }
            _ => Self::category(column, AttributeKind::Unordered, None, least),
        }?;
        variable.settle_blanks(least);
        Ok(variable)
    }

    /// With `numbers`, it is a scale, whose rare steps join their nearest so that it stays numeric.
    fn category(
        column: &UserColumn,
        kind: AttributeKind,
        numbers: Option<Vec<f64>>,
        least: u32,
    ) -> Result<Self, String> {
        let mut holders = column.holders();
        let pools = numbers
            .as_ref()
            .map(|numbers| pool_rare_steps(&mut holders, numbers, least))
            .unwrap_or_default();
        let mut common = Vec::from_iter(
            (0..holders.len())
                .filter(|&at| holders[at] >= least && !is_reserved(&column.values.get(at as u32))),
        );
        sort_by_key(&mut common, |&at| !holders[at]);
        common.truncate(MAX_LEARNT_VALUES);
        let filled: u32 = holders.iter().sum();
        let rare = filled - common.iter().map(|&at| holders[at]).sum::<u32>();
        if common.is_empty()
            || numbers.is_none() && f64::from(rare) > MAX_RARE_SHARE * f64::from(filled)
        {
            return Err(free_text(least));
        }
        let commonest = common[0];
        match &numbers {
            Some(numbers) => sort_by(&mut common, |&a, &b| numbers[a].total_cmp(&numbers[b])),
            None if kind == AttributeKind::Ordered => sort_by(&mut common, Ord::cmp),
            None => {}
        }
        let mut labels =
            Vec::from_iter(common.iter().map(|&at| column.values.get(at as u32).into_owned()));
        let is_pooled = numbers.is_none() && rare >= least;
        labels.extend(is_pooled.then(|| RARE_LEVEL.into()));
        let code = |value: usize| {
            let pooled = pools.get(value).copied().unwrap_or(value);
            let distance = |at: usize| {
                numbers
                    .as_ref()
                    .map_or(f64::from(at != commonest), |all| (all[at] - all[pooled]).abs())
            };
            let nearest = || {
                (0..common.len())
                    .min_by(|&a, &b| distance(common[a]).total_cmp(&distance(common[b])))
            };
            match common.iter().position(|&at| at == pooled) {
                Some(code) => (code as u16, pooled != value),
                None if is_pooled => (common.len() as u16, false),
                None => (nearest().unwrap_or_default() as u16, true),
            }
        };
        let of_values = Vec::from_iter((0..holders.len()).map(code));
        let of_row = |row| {
            column.position(row).map_or((labels.len() as u16, false), |at| of_values[at as usize])
        };
        let (codes, is_altered) = (0..column.users()).map(of_row).unzip();
        let treatment = match (of_values.iter().any(|(_, is_altered)| *is_altered), &numbers) {
            _ if is_pooled => format!(" Rarer ones are pooled as {RARE_LEVEL}."),
            (false, _) => String::new(),
            (_, Some(_)) => " Rarer ones join the nearest.".into(),
            _ => " Rarer ones are too few even as a pool, so they are pooled with the commonest."
                .into(),
        };
        let order = match (kind, &numbers) {
            (AttributeKind::Ordered, None) => " They are in alphabetical order until you edit it.",
            _ => "",
        };
        Ok(Self {
            attribute: Attribute { kind, ..Attribute::default() },
            summary: kept_as(common.len(), "value", least) + &treatment + order,
            numbers: numbers.map(|numbers| numbers_by_row(column, &numbers)).unwrap_or_default(),
            class_of: (0..=labels.len() as u16).collect(),
            class_labels: labels.clone(),
            labels,
            codes,
            is_altered,
            ..Self::default()
        })
    }

    /// Too few blanks to be counted take the value of the row before them.
    fn settle_blanks(&mut self, least: u32) {
        let blank = self.blank();
        let blanks = self.codes.iter().filter(|&&code| code == blank).count() as u32;
        (self.has_blanks, self.has_few_blanks) = (blanks >= least, (1..least).contains(&blanks));
        if self.has_blanks {
            self.class_labels.push(BLANK_LEVEL.into());
        }
        let Some(mut donor) =
            self.codes.iter().rposition(|&code| code != blank).filter(|_| self.has_few_blanks)
        else {
            return;
        };
        for row in 0..self.codes.len() {
            if self.codes[row] == blank {
                (self.codes[row], self.is_altered[row]) = (self.codes[donor], true);
                if !self.sets.is_empty() {
                    self.sets[row] = self.sets[donor];
                }
            }
            donor = row;
        }
        self.summary += " It has too few blanks to reveal their number, so the double gets a \
                         single blank.";
    }

    pub fn blank(&self) -> u16 {
        self.labels.len() as u16
    }

    /// How many codes are in use.
    pub fn lines(&self) -> usize {
        self.labels.len() + usize::from(self.has_blanks)
    }

    pub fn label(&self, code: usize) -> &str {
        self.labels.get(code).map_or(BLANK_LEVEL, String::as_str)
    }

    pub fn is_quantity(&self) -> bool {
        !self.attribute.bins.is_empty()
    }

    pub fn is_category(&self) -> bool {
        !self.is_quantity() && self.sets.is_empty()
    }

    /// Whether a code stands for one value, rather than for a range.
    pub fn is_single(&self, code: usize) -> bool {
        self.attribute.bins.get(code).is_none_or(|bin| bin.least == bin.greatest)
    }

    /// How many rows have each code, and lastly how many are blank. Picks count each value.
    pub fn counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.labels.len() + 1];
        for (row, &code) in self.codes.iter().enumerate() {
            match self.sets.get(row).filter(|&&set| set != 0) {
                Some(set) => {
                    (0..self.labels.len()).for_each(|at| counts[at] += (set >> at & 1) as u32)
                }
                None => counts[usize::from(code)] += 1,
            }
        }
        counts
    }

    /// The attribute with its frequencies, but without its relations to others.
    pub fn finished(&self) -> Attribute {
        let (mut attribute, mut counts) = (self.attribute.clone(), self.counts());
        attribute.blank =
            rounded(f64::from(counts.pop().unwrap_or_default()) / self.codes.len() as f64);
        let total = f64::from(counts.iter().sum::<u32>());
        attribute.bins.iter_mut().zip(&counts).for_each(|(bin, &count)| bin.count = count.into());
        let value = |(name, &count): (&String, &u32)| AttributeValue {
            name: name.clone(),
            frequency: rounded(f64::from(count) / total),
            group: String::new(),
        };
        attribute
            .values
            .extend(self.labels.iter().zip(&counts).filter(|_| !self.is_quantity()).map(value));
        let mut picks = Vec::new();
        for size in self.sets.iter().filter_map(|set| (set.count_ones() as usize).checked_sub(1)) {
            picks.resize(picks.len().max(size + 1), 0.0);
            picks[size] += 1.0;
        }
        attribute.pick = if self.sets.is_empty() { 1 } else { picks.len().max(2) as u32 };
        attribute.learnt = Some(
            Relations { picks, few_blanks: self.has_few_blanks, ..Relations::default() }.into(),
        );
        attribute
    }
}

/// Where neighbouring steps of a scale are each rare but together make a group, gives all of their
/// holders to the step that is nearest to their mean. A scale so keeps its tail. Returns where each
/// step went.
fn pool_rare_steps(holders: &mut [u32], numbers: &[f64], least: u32) -> Vec<usize> {
    let mut order = Vec::from_iter(0..holders.len());
    let mut pools = order.clone();
    sort_by(&mut order, |&a, &b| numbers[a].total_cmp(&numbers[b]));
    let is_common = Vec::from_iter(holders.iter().map(|&count| count >= least));
    for run in order.split(|&at| is_common[at]) {
        let people: u32 = run.iter().map(|&at| holders[at]).sum();
        let mean = run.iter().map(|&at| numbers[at] * f64::from(holders[at])).sum::<f64>()
            / f64::from(people);
        let nearest = run
            .iter()
            .min_by(|&&a, &&b| (numbers[a] - mean).abs().total_cmp(&(numbers[b] - mean).abs()));
        if let Some(&nearest) = nearest.filter(|_| people >= least) {
            run.iter().for_each(|&at| (holders[at], pools[at]) = (0, nearest));
            holders[nearest] = people;
        }
    }
    pools
}

/// Each row's number, given that of each of the column's values.
pub(super) fn numbers_by_row(column: &UserColumn, numbers: &[f64]) -> Vec<f64> {
    (0..column.users())
        .map(|row| column.position(row).map_or(f64::NAN, |at| numbers[at as usize]))
        .collect()
}
