//! What a DL file says before its data.

use throng_core::MAX_USERS;
use throng_core::words::{counted, quoted, thousands};

use crate::error::{Result, refuse};
use crate::text::words;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Layout {
    #[default]
    Full,
    Upper,
    Lower,
    Links,
    Lists,
}

/// The rows, the columns or the matrices.
#[derive(Clone, Default)]
pub(super) struct Axis {
    pub size: usize,
    /// At most `size` labels, or none.
    pub labels: Vec<String>,
    /// Whether the labels stand among the data.
    pub is_embedded: bool,
    /// The lines that list the labels.
    listing: String,
}

#[derive(Default)]
pub(super) struct Header {
    pub rows: Axis,
    pub columns: Axis,
    pub matrices: Axis,
    pub layout: Layout,
    pub is_two_mode: bool,
    pub lacks_diagonal: bool,
}

/// Which labels a heading is about.
#[derive(Clone, Copy, PartialEq)]
enum LabelTarget {
    Rows,
    Columns,
    Both,
    Matrices,
}

pub(super) fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ','
}

/// The words of a line of keywords, in lower case, and what follows its colon.
fn keywords(line: &str) -> (Vec<String>, &str) {
    let (head, rest) = line.split_once(':').unwrap_or((line, ""));
    (words(head, |c| is_separator(c) || c == '=').take(30).map(str::to_lowercase).collect(), rest)
}

/// Whether the line holds keywords rather than labels. A label may be any word, so the first word
/// is not enough to decide.
fn is_keywords(line: &str) -> bool {
    let (words, _) = keywords(line);
    let word = |at: usize| words.get(at).map_or("", String::as_str);
    !line.starts_with('"')
        && (line.contains('=') && ["n", "nr", "nc", "nm", "format", "diagonal"].contains(&word(0))
            || ["labels", "embedded"].iter().any(|key| [word(0), word(1)].contains(key))
            || word(0) == "data" && line.contains(':')
            || ["format", "diagonal"].contains(&word(0)) && words.len() > 1)
}

impl Header {
    /// Reads up to `DATA:`, and returns what follows on that line too.
    pub fn read<'a>(
        lines: &mut impl Iterator<Item = (u32, &'a str)>,
    ) -> Result<(Self, (u32, &'a str))> {
        let (mut header, mut listed) = (Self::default(), None);
        header.matrices.size = 1;
        for (line, mut text) in lines {
            while !text.is_empty() && (listed.is_none() || is_keywords(text)) {
                let (words, rest) = keywords(text);
                listed = header.take(&words).map_err(|error| error.on(line))?;
                if words.last().is_some_and(|word| word == "data") {
                    return Ok((header.finish().map_err(|error| error.on(line))?, (line, rest)));
                }
                text = rest.trim();
            }
            header.each(listed, |axis| axis.listing.extend([text, "\n"]));
        }
        refuse!("the line DATA: is missing")
    }

    fn each(&mut self, which: Option<LabelTarget>, change: impl Fn(&mut Axis)) {
        match which {
            Some(LabelTarget::Rows) => change(&mut self.rows),
            Some(LabelTarget::Columns) => change(&mut self.columns),
            Some(LabelTarget::Both) => {
                [&mut self.rows, &mut self.columns].into_iter().for_each(change)
            }
            Some(LabelTarget::Matrices) => change(&mut self.matrices),
            None => {}
        }
    }

    /// Applies a line's keywords. If labels are listed next, returns the axis that they belong to.
    fn take(&mut self, words: &[String]) -> Result<Option<LabelTarget>> {
        let (mut words, mut which, mut listed) =
            (words.iter().map(String::as_str), LabelTarget::Both, None);
        while let Some(word) = words.next() {
            let mut size = || match words.next().and_then(|size| size.parse().ok()) {
                Some(size @ 1..=MAX_USERS) => Ok(size as usize),
                _ => refuse!(
                    "{} needs a number from 1 to {}",
                    word.to_uppercase(),
                    thousands(MAX_USERS)
                ),
            };
            match word {
                "n" => self.rows.size = size()?,
                "nr" => (self.rows.size, self.is_two_mode) = (size()?, true),
                "nc" => (self.columns.size, self.is_two_mode) = (size()?, true),
                "nm" => self.matrices.size = size()?,
                "format" => self.set_format(words.next().unwrap_or_default())?,
                "absent" => self.lacks_diagonal = true,
                "row" => which = LabelTarget::Rows,
                "col" | "column" | "columns" => which = LabelTarget::Columns,
                "matrix" | "level" => which = LabelTarget::Matrices,
                "labels" => listed = Some(std::mem::replace(&mut which, LabelTarget::Both)),
                "embedded" => {
                    self.each(listed.take().or(Some(which)), |axis| axis.is_embedded = true)
                }
                "dl" | "diagonal" | "present" | "data" => {}
                other => refuse!("the keyword {} is unknown", quoted(other)),
            }
        }
        Ok(listed)
    }

    fn set_format(&mut self, name: &str) -> Result<()> {
        self.layout = match name {
            "fullmatrix" | "full" | "fm" => Layout::Full,
            "upperhalf" | "uh" => Layout::Upper,
            "lowerhalf" | "lh" => Layout::Lower,
            "edgelist1" | "edgelist2" | "edgelist" | "el1" | "el2" => Layout::Links,
            "nodelist1" | "nodelist2" | "nodelist" | "nl1" | "nl2" => Layout::Lists,
            other => refuse!("the DL format {} is not read; export a full matrix", quoted(other)),
        };
        self.is_two_mode |= name.ends_with('2');
        Ok(())
    }

    fn finish(mut self) -> Result<Self> {
        if self.rows.size == 0 {
            refuse!("the number of users, N or NR, is missing");
        }
        if self.columns.size == 0 {
            self.columns.size = self.rows.size;
        }
        for axis in [&mut self.rows, &mut self.columns, &mut self.matrices] {
            // Labels with spaces should be in quotes, but are not always.
            let separators: [fn(char) -> bool; 2] = [is_separator, |c| c == ',' || c == '\n'];
            let split =
                |between| words(&axis.listing, between).map(|label| label.trim().to_owned());
            let Some(between) =
                separators.into_iter().find(|&between| split(between).count() <= axis.size)
            else {
                refuse!("there are more than the {} declared", counted(axis.size as u64, "label"));
            };
            axis.labels = split(between).collect();
        }
        // UCINET writes NR and NC for some square matrices too.
        let (rows, columns) = (&self.rows, &self.columns);
        self.is_two_mode &=
            rows.size != columns.size || rows.labels.is_empty() || rows.labels != columns.labels;
        Ok(self)
    }
}
