//! Brings each column's cells into the standard forms from which the core tells its kind.

use std::collections::BTreeMap;

use throng_core::fit::{ColumnChoices, LearntKind};
use throng_core::network::{Dates, Decimal, Separator, UserColumn};
use throng_core::words::{counted, listed, quoted};

use super::{SurveyReading, dates, numbers, picks, times};
use crate::ReadError;
use crate::error::Result;
use crate::table::numbers::{is_error, is_missing};
use crate::time::is_date;

/// What R, pandas and databases write for a missing value. "None" may well be an answer.
const MISSING: [&str; 5] = ["NA", "NaN", "nan", "NULL", "<NA>"];
/// What else stands for no answer among numbers or dates.
const NO_ANSWERS: &str = ".|..|?|--|—|–|nat|missing|unknown|refused|dk|don't know|don’t know|not \
    sure|\
    no answer|not applicable|not stated|prefer not to say";
/// A column of numbers or dates may have other words in this share of its cells.
const STRAY_SHARE: f64 = 0.2;
/// With more values than this, a column is free text however they are spelt.
const MAX_SPELLINGS: usize = 20_000;

/// Columns in their standard forms, with what there is to say about each.
pub struct TidyColumns {
    /// Every column, even an empty one.
    pub columns: Vec<UserColumn>,
    /// How many rows they have.
    pub rows: u32,
    remarks: Vec<Remarks>,
    /// The keys of the reading's settings that were given, but decided nothing.
    pub unused: Vec<&'static str>,
}

#[derive(Default)]
pub(super) struct Remarks {
    pub notes: Vec<String>,
    /// The column was read by a guess, which must be confirmed if it is to be used.
    pub question: Option<ReadError>,
    /// The keys of the reading's settings that decided something.
    pub used: Vec<&'static str>,
}

/// Where the cells came from.
pub(super) struct Source<'a> {
    /// The line of each row, if they are known.
    pub lines: &'a [u32],
    pub separator: Separator,
    pub is_sheet: bool,
}

/// One column's distinct cells while they are being changed. An empty text is a blank.
pub(super) struct Cells<'a> {
    pub texts: Vec<String>,
    pub holders: Vec<u32>,
    pub remarks: Remarks,
    pub column: &'a UserColumn,
    pub source: &'a Source<'a>,
    pub reading: &'a SurveyReading,
    /// The kind that the user chose, and the least group.
    pub kind: Option<LearntKind>,
    pub least: u32,
}

impl TidyColumns {
    /// Tidies the columns of a network's users.
    pub fn of(
        columns: &[UserColumn],
        rows: u32,
        reading: &SurveyReading,
        choices: &ColumnChoices,
    ) -> Self {
        let source = Source { lines: &[], separator: Separator::Auto, is_sheet: false };
        Self::of_source(columns, rows, &source, reading, choices)
    }

    pub(super) fn of_source(
        columns: &[UserColumn],
        rows: u32,
        source: &Source,
        reading: &SurveyReading,
        choices: &ColumnChoices,
    ) -> Self {
        let marks = Vec::from_iter(columns.iter().filter_map(numbers::evident_mark));
        let usual_mark =
            marks.first().copied().filter(|&first| marks.iter().all(|&mark| mark == first));
        let mut all = Self { columns: Vec::new(), rows, remarks: Vec::new(), unused: Vec::new() };
        for column in columns {
            let mut cells = Cells {
                texts: column.values.iter().map(|text| with_narrow_digits(text.trim())).collect(),
                holders: column.holders(),
                remarks: Remarks::default(),
                kind: choices.kind_of(&column.name),
                least: choices.least_group(),
                column,
                source,
                reading,
            };
            let is_wanted = cells.kind.is_some() || choices.keep.contains(&column.name);
            cells.tidy(usual_mark, is_wanted);
            all.columns.push(
                match column.values.iter().eq(cells.texts.iter().map(String::as_str)) {
                    true => column.clone(),
                    false => column.respelt(cells.texts.iter()),
                },
            );
            all.remarks.push(cells.remarks);
        }
        let given = [
            ("decimal", reading.decimal != Decimal::Auto),
            ("dates", reading.dates != Dates::Auto),
            ("missing", !reading.missing.is_empty()),
        ];
        let is_unused = |key: &&str| !all.remarks.iter().any(|remarks| remarks.used.contains(key));
        all.unused = given
            .into_iter()
            .filter_map(|(key, is_given)| is_given.then_some(key))
            .filter(is_unused)
            .collect();
        all
    }

    /// What was assumed of the columns at the positions that are kept. Nothing is said of the
    /// others, so their values appear nowhere.
    ///
    /// # Errors
    ///
    /// The first question about a kept column.
    pub fn notes(&self, is_kept: &dyn Fn(usize) -> bool) -> Result<Vec<String>> {
        // A note that several columns share is given once.
        let mut shared: Vec<(&String, Vec<String>)> = Vec::new();
        for (at, remarks) in self.remarks.iter().enumerate().filter(|(at, _)| is_kept(*at)) {
            remarks.question.clone().map_or(Ok(()), Err)?;
            for note in &remarks.notes {
                let place =
                    shared.iter().position(|(other, _)| *other == note).unwrap_or_else(|| {
                        shared.push((note, Vec::new()));
                        shared.len() - 1
                    });
                shared[place].1.push(quoted(&self.columns[at].name));
            }
        }
        Ok(shared
            .into_iter()
            .map(|(note, names)| format!("In {}, {note}.", listed(names, "and")))
            .collect())
    }
}

impl Cells<'_> {
    fn tidy(&mut self, usual_mark: Option<Decimal>, is_wanted: bool) {
        let prefix = format!("{}=", self.column.name);
        let given = self.reading.missing.iter().filter(|code| *code != "none");
        let given = Vec::from_iter(given.map(|code| code.strip_prefix(&prefix).unwrap_or(code)));
        let chosen = self.blank_out(&|text| given.contains(&text));
        self.remarks.used.extend(chosen.then_some("missing"));
        // Among codes such as EU and APAC, NA is North America.
        let is_code = |text: &&str| {
            (2..=5).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_uppercase())
        };
        let are_codes = self.filled().count() > 2
            && self.filled().all(|(text, _)| is_code(&text) && text != "YES");
        self.blank_out(&is_error);
        self.blank_out_usual(&|text| MISSING.contains(&text) && !(are_codes && text == "NA"));
        dates::from_day_numbers(self);
        let kind = self.kind;
        let may_be = |kinds: &[LearntKind]| kind.is_none_or(|kind| kinds.contains(&kind));
        let is_done = times::tidy(self)
            || may_be(&[LearntKind::Picks]) && picks::tidy(self)
            || may_be(&[LearntKind::Number, LearntKind::Ordered])
                && numbers::tidy(self, usual_mark)
            || may_be(&[LearntKind::Date]) && dates::tidy(self, is_wanted);
        if !is_done && self.texts.len() <= MAX_SPELLINGS {
            let (spellings, note) = spellings(self.filled());
            self.texts
                .iter_mut()
                .for_each(|text| *text = spellings.get(&folded(text)).cloned().unwrap_or_default());
            self.remarks.notes.extend(note);
        }
    }

    /// The cells that are not blank, each with how many rows have it.
    pub fn filled(&self) -> impl Iterator<Item = (&str, u32)> + Clone {
        let cells = self
            .texts
            .iter()
            .zip(&self.holders)
            .filter(|(text, holders)| !text.is_empty() && **holders > 0);
        cells.map(|(text, &holders)| (text.as_str(), holders))
    }

    /// Makes blanks of some cells, with a note, and returns whether there were any.
    pub fn blank_out(&mut self, is_blank: &dyn Fn(&str) -> bool) -> bool {
        let found = Vec::from_iter(self.filled().filter(|(text, _)| is_blank(text)));
        if found.is_empty() {
            return false;
        }
        let cells = counted(found.iter().map(|(_, holders)| holders).sum::<u32>(), "cell");
        let texts = listed(found.iter().map(|(text, _)| quoted(text)), "or");
        self.remarks.notes.push(format!("{texts} was taken as a blank in {cells}"));
        self.texts.iter_mut().filter(|text| is_blank(text)).for_each(String::clear);
        true
    }

    /// The same for what usually stands for a blank, unless the user said that nothing does.
    pub fn blank_out_usual(&mut self, is_blank: &dyn Fn(&str) -> bool) {
        if !self.reading.missing.iter().any(|code| code == "none") {
            self.blank_out(is_blank);
        } else if self.filled().any(|(text, _)| is_blank(text)) {
            self.remarks.used.push("missing");
        }
    }

    /// Whether nearly all cells are of a kind. With `is_varied`, the others may be common words;
    /// otherwise a common one is an answer in its own right, as "5 or more" is on a scale.
    pub fn are_all_but_strays(&self, fits: &dyn Fn(&str) -> bool, is_varied: bool) -> bool {
        let is_no_answer = |text: &str| {
            is_missing(text) || NO_ANSWERS.split('|').any(|it| it.eq_ignore_ascii_case(text))
        };
        let (mut fitting, mut strays) = (0, 0);
        let limit = STRAY_SHARE * f64::from(self.filled().map(|(_, holders)| holders).sum::<u32>());
        for (text, holders) in self.filled() {
            if fits(text) {
                fitting += holders;
            } else if !is_no_answer(text)
                && self.kind.is_none_or(|kind| kind == LearntKind::Ordered)
            {
                strays += holders;
                if f64::from(strays) > limit || holders >= self.least && !is_varied {
                    return false;
                }
            }
        }
        fitting > 0 && (strays * 4 <= fitting || self.kind.is_some())
    }

    /// A question about the first row that has the cell at `at`.
    pub fn ask(&mut self, at: usize, message: &str, setting: &str, answers: &[(&str, &str)]) {
        let mut lines = self.source.lines.iter().zip(0..);
        let line = lines
            .find(|(_, row)| self.column.position(*row) == Some(at as u32))
            .map(|(&line, _)| line);
        let question = ReadError::new(format!("in {}, {message}", quoted(&self.column.name)));
        self.remarks.question = Some(ReadError { line, ..question.ask_among(setting, answers) });
    }
}

/// A number or date that was typed in the full-width forms of East Asian keyboards, in plain ones.
fn with_narrow_digits(text: &str) -> String {
    let narrow = |c: char| match c {
        '！'..='～' => char::from_u32(c as u32 - 0xFEE0).unwrap_or(c),
        _ => c,
    };
    let is_wide = text.contains(|c| ('０'..='９').contains(&c));
    let narrowed = is_wide.then(|| String::from_iter(text.chars().map(narrow)));
    narrowed.filter(|it| numbers::is_amount(it) || is_date(it)).unwrap_or_else(|| text.into())
}

/// A text without what tells two spellings of one answer apart.
pub(super) fn folded(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ").to_lowercase()
}

/// The commonest spelling of each [folded] text, and a note if any has several.
pub(super) fn spellings<'a>(
    texts: impl Iterator<Item = (&'a str, u32)>,
) -> (BTreeMap<String, String>, Option<String>) {
    let mut all = BTreeMap::<String, BTreeMap<&str, u32>>::new();
    texts.for_each(|(text, holders)| {
        *all.entry(folded(text)).or_default().entry(text).or_default() += holders
    });
    let (mut chosen, mut merged) = (BTreeMap::new(), Vec::new());
    for (key, spellings) in all {
        let commonest = spellings
            .iter()
            .rev()
            .max_by_key(|(_, holders)| **holders)
            .map_or("", |(text, _)| text);
        merged.extend((spellings.len() > 1).then(|| quoted(commonest)));
        chosen.insert(key, commonest.into());
    }
    let note = (!merged.is_empty()).then(|| {
        format!(
            "answers that differ only in case or spaces were merged into {}",
            listed(merged, "and")
        )
    });
    (chosen, note)
}
