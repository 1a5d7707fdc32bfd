//! Decides whether `NA` at the end of a link is a missing value or a user's id.

use throng_core::network::Answer;

use crate::ids::means_nobody;
use crate::table::{Row, Table};

#[derive(Clone, Copy)]
pub(super) struct MissingIds {
    /// Whether `NA` and the like mean nobody in this table.
    pub is_meant: bool,
    /// Whether they also mean nobody when they are in quotes.
    is_quoted_too: bool,
}

impl MissingIds {
    pub fn new(table: &Table, columns: [usize; 2], answer: Answer) -> Self {
        let cells = || columns.into_iter().flat_map(|column| table.cells(column));
        // Among the codes of countries, NA is Namibia.
        let is_code = |id: &str| id.len() == 2 && id.bytes().all(|byte| byte.is_ascii_uppercase());
        let is_meant = match answer {
            Answer::Auto => !cells().all(is_code),
            answer => answer == Answer::Yes,
        };
        Self { is_meant, is_quoted_too: answer == Answer::Yes }
    }

    /// Whether a cell is empty or a missing value. R puts quotes round the text "NA", but not round
    /// a missing value.
    #[inline]
    pub fn is_in(self, row: &Row, column: usize) -> bool {
        match row.cell(column) {
            "" | "#N/A" => true,
            cell => {
                self.is_meant
                    && means_nobody(cell)
                    && (self.is_quoted_too || !row.is_quoted(column))
            }
        }
    }
}
