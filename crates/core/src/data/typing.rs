//! Infers the type of a loaded column from its values.

use std::borrow::Cow;

use super::bands::Bands;
use super::typed::{BETWEEN_PICKS, ColumnKind, ColumnSchema, Positions};
use super::{Quantity, TypedColumn, UserColumn};
use crate::graph::{Groups, Interner};
use crate::sorting::sort_numbers;

const MAX_LEVELS: u32 = 1000;
/// A column with at most this many distinct whole numbers holds a scale or codes, and each is a
/// level.
const FEW_NUMBERS: u32 = 12;
/// A column with at most this many values is categorical even if hardly any recurs, as happens in a
/// small network.
const FEW_WORDS: u32 = 4;
/// If a column's name ends with one of these words, its whole numbers are codes rather than
/// amounts.
const CODES: &str = "id code class group team club community cluster department dept dorm house \
    major minor office region school zip postcode country type category label";

impl UserColumn {
    /// The column with its type. Takes time linear in its users and values.
    pub fn typed(&self) -> TypedColumn<'_> {
        let declared = self.declared.as_deref().map(Cow::Borrowed);
        self.with_schema(declared.unwrap_or_else(|| Cow::Owned(self.schema())))
    }

    /// The column as this kind, or as text if its values do not fit it.
    pub(crate) fn typed_as(&self, kind: ColumnKind, is_ordered: bool) -> TypedColumn<'_> {
        let schema = match kind {
            ColumnKind::Number | ColumnKind::Date => {
                self.quantities().map(|quantities| self.as_quantities(&quantities))
            }
            ColumnKind::Set => self.as_sets(),
            ColumnKind::Category => Some(ColumnSchema::of_categories(
                self.values.iter().map(String::from).collect(),
                is_ordered,
            )),
            ColumnKind::Text => None,
        };
        self.with_schema(Cow::Owned(schema.unwrap_or_default()))
    }

    fn with_schema<'a>(&'a self, schema: Cow<'a, ColumnSchema>) -> TypedColumn<'a> {
        TypedColumn {
            name: &self.name,
            is_invented: self.is_invented(),
            texts: Cow::Borrowed(&self.values),
            schema,
            positions: Positions::Wide(&self.of_user),
        }
    }

    fn schema(&self) -> ColumnSchema {
        let count = self.values.count();
        let filled = (0..self.of_user.len() as u32).filter_map(|user| self.position(user)).count();
        let recur = count <= FEW_WORDS.max(filled as u32 / 2).min(MAX_LEVELS);
        let categories =
            || ColumnSchema::of_categories(self.values.iter().map(String::from).collect(), false);
        let quantities = self.quantities().unwrap_or_default();
        if recur && are_versions(&quantities) {
            return ColumnSchema { numbers: Vec::new(), ..categories() };
        }
        let are_whole = quantities
            .iter()
            .all(|quantity| !quantity.is_date() && quantity.value().fract() == 0.0);
        let name = self.name.to_lowercase();
        let last_word = name.rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        let are_codes = are_whole && CODES.split_whitespace().any(|word| word == last_word);
        let are_few = are_whole && count <= FEW_NUMBERS;
        if !quantities.is_empty() && !are_codes && !are_few {
            return self.as_quantities(&quantities);
        }
        match self.as_sets() {
            Some(sets) => sets,
            None if !quantities.is_empty() && are_few => self.as_scale(&quantities, !are_codes),
            None if recur => categories(),
            None => ColumnSchema::default(),
        }
    }

    /// Every value, if all are numbers or all are dates.
    fn quantities(&self) -> Option<Vec<Quantity>> {
        // In `1,234` the comma may mark thousands, unless another value shows that it does not.
        let is_decimal =
            |text: Cow<str>| text.split_once(',').is_some_and(|(_, end)| end.len() != 3);
        let has_decimal_commas = self.values.iter().any(is_decimal);
        let read = |text: Cow<str>| {
            // A number with a leading zero is a code.
            let is_code = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]) && !text.contains('-');
            let text = if has_decimal_commas { text.replace(',', ".").into() } else { text };
            Quantity::parse(&text).filter(|_| !is_code)
        };
        let all: Vec<Quantity> = self.values.iter().map(read).collect::<Option<_>>()?;
        all.iter().all(|quantity| quantity.is_date() == all[0].is_date()).then_some(all)
    }

    fn as_quantities(&self, quantities: &[Quantity]) -> ColumnSchema {
        let numbers: Vec<f64> = quantities.iter().map(|quantity| quantity.value()).collect();
        let mut held: Vec<f64> =
            self.of_user.iter().filter_map(|&at| numbers.get(at as usize).copied()).collect();
        if held.is_empty() {
            return ColumnSchema::default();
        }
        sort_numbers(&mut held);
        let ends = [0, held.len() / 2, held.len() - 1].map(|at| held[at]);
        let is_date = quantities[0].is_date();
        let bands = match is_date {
            true => Bands::of_dates(ends[0], ends[2]),
            false => Bands::of_numbers(ends, self.decimals()),
        };
        ColumnSchema::of_numbers(numbers, bands, is_date)
    }

    /// The most decimals that any value has, up to six. Trailing zeros, as in `7.0`, do not count.
    pub(crate) fn decimals(&self) -> u32 {
        let decimals = |text: Cow<str>| match text.rsplit_once(['.', ',']) {
            _ if text.to_lowercase().contains("e-") => 6,
            Some((_, end)) => end.trim_end_matches('0').len().min(6) as u32,
            None => 0,
        };
        self.values.iter().map(decimals).max().unwrap_or_default()
    }

    /// Treats a few whole numbers as categories, with the levels in ascending order.
    fn as_scale(&self, quantities: &[Quantity], is_ordered: bool) -> ColumnSchema {
        let numbers: Vec<f64> = quantities.iter().map(|quantity| quantity.value()).collect();
        let mut rising = numbers.clone();
        sort_numbers(&mut rising);
        rising.dedup();
        let mut levels_of = Groups::default();
        for number in &numbers {
            levels_of.push([rising.partition_point(|other| other < number) as u32]);
        }
        let levels = rising.iter().map(f64::to_string).collect();
        ColumnSchema { kind: ColumnKind::Category, is_ordered, numbers, levels, levels_of }
    }

    fn as_sets(&self) -> Option<ColumnSchema> {
        self.values.iter().find(|text| text.contains(BETWEEN_PICKS))?;
        let (mut members, mut sets) = (Interner::default(), Groups::default());
        for text in self.values.iter() {
            sets.push(text.split(BETWEEN_PICKS).map(|member| members.add(member.trim())));
            if members.count() > MAX_LEVELS.min(self.of_user.len() as u32) {
                return None;
            }
        }
        let (names, new_numbers) = members.sorted();
        let mut levels_of = Groups::default();
        sets.iter().for_each(|set| levels_of.push(set.iter().map(|&at| new_numbers[at as usize])));
        levels_of.sort_and_dedup();
        let levels = names.iter().map(String::from).collect();
        Some(ColumnSchema { kind: ColumnKind::Set, levels, levels_of, ..ColumnSchema::default() })
    }
}

/// Whether two of a column's distinct texts are the same fraction, as the versions 1.1 and 1.10
/// are.
fn are_versions(quantities: &[Quantity]) -> bool {
    let mut numbers = Vec::from_iter(quantities.iter().map(|quantity| quantity.value()));
    sort_numbers(&mut numbers);
    numbers.windows(2).any(|pair| pair[0] == pair[1] && pair[0].fract() != 0.0)
}

#[test]
fn a_column_is_told_by_its_values() {
    let kind = |name: &str, cell: &dyn Fn(u32) -> String| {
        let mut table = super::UserTableBuilder::default();
        let column = table.column(name);
        for row in 0..60 {
            let user = table.add(&row.to_string());
            table.set(user, column, &cell(row));
        }
        table.finish().0.columns[0].typed().kind()
    };
    assert_eq!(kind("age", &|row| (18 + row).to_string()), ColumnKind::Number);
    assert_eq!(kind("height", &|row| format!("1,{}", 50 + row % 5)), ColumnKind::Number);
    assert_eq!(kind("version", &|row| format!("1.{}", row % 12)), ColumnKind::Category);
    assert_eq!(kind("dorm", &|row| (row % 20).to_string()), ColumnKind::Category);
    assert_eq!(kind("rating", &|row| (row % 5).to_string()), ColumnKind::Category);
    assert_eq!(kind("born", &|row| format!("19{}-05-17", 30 + row)), ColumnKind::Date);
    assert_eq!(kind("likes", &|row| format!("a|b{}", row % 3)), ColumnKind::Set);
    assert_eq!(kind("phone", &|row| format!("0{}", 1000 + row)), ColumnKind::Text);
}
