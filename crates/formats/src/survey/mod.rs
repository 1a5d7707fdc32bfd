//! A table with a row for each person, such as a survey's, to learn from.

mod cells;
mod dates;
mod header;
mod layout;
mod numbers;
mod picks;
mod times;

use serde::{Deserialize, Serialize};
use throng_core::fit::ColumnChoices;
use throng_core::graph::Labels;
use throng_core::network::{Dates, Decimal, Separator, Shape, UserColumn, UserTable};

pub use cells::TidyColumns;

use crate::error::{Result, refuse};
use crate::network::marked_format;
use crate::text::Text;
use crate::users::USUAL_NAMES;
use layout::Grid;

/// How to read a table of people. Whatever has its default is worked out from the file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SurveyReading {
    /// How many rows of headings there are. With 0, the columns are numbered.
    pub header: Option<u32>,
    /// How many lines above the table to skip.
    pub skip: Option<u32>,
    /// What stands between columns.
    pub separator: Separator,
    /// The decimal mark, for numbers such as `1,250` that can be read in two ways.
    pub decimal: Decimal,
    /// The order of dates such as `01/02/2024`.
    pub dates: Dates,
    /// The text encoding, such as `windows-1250`.
    pub encoding: String,
    /// The sheet or file to read, where there are several.
    pub part: String,
    /// Further cells that stand for "no answer", or `COLUMN=CODE` for one column. The word `none`
    /// stops Throng from taking `NA`, `-99` and the like for that.
    pub missing: Vec<String>,
}

/// Reads a table whose first row names its columns. The users' ids are the rows' numbers. The notes
/// say what was assumed or left out.
pub fn read_survey(bytes: &[u8]) -> Result<(UserTable, Vec<String>)> {
    let (tidy, mut notes) =
        read_survey_as(bytes, &SurveyReading::default(), &ColumnChoices::default())?;
    notes.extend(tidy.notes(&|_| true)?);
    let is_filled = |column: &UserColumn| column.values.count() > 0;
    let columns = tidy.columns.into_iter().filter(is_filled).collect();
    Ok((UserTable { ids: Labels::numbered(tidy.rows), columns }, notes))
}

/// Like [`read_survey`], with the user's corrections. The notes are about the table as a whole.
pub fn read_survey_as(
    bytes: &[u8],
    reading: &SurveyReading,
    choices: &ColumnChoices,
) -> Result<(TidyColumns, Vec<String>)> {
    let file = Text::open_chosen(bytes, USUAL_NAMES, &reading.encoding, &reading.part)?;
    if let Some(format) = marked_format(&file, Shape::Links)? {
        refuse!("this is {}, not a table with a row for each person", format.name);
    }
    let grid = Grid::read(&file, reading)?;
    let source =
        cells::Source { lines: &grid.lines, separator: grid.separator, is_sheet: file.is_sheet };
    let tidy =
        TidyColumns::of_source(&grid.columns, grid.lines.len() as u32, &source, reading, choices);
    Ok((tidy, [file.notes, grid.notes].concat()))
}
