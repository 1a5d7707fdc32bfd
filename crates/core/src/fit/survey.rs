//! People who resemble a table's rows.

use super::cross_tables::CrossTables;
use super::review::Review;
use super::{ColumnChoices, LearningMethod, WEAK_PAIRS, trees};
use crate::data::UserTable;
use crate::network::{Growth, NetworkModel};
use crate::problem::require;
use crate::words::counted;
use crate::{Problem, Recipe};

const MEAN_DEGREE: f64 = 14.0;
const MAX_LEARNT_USERS: u32 = 100_000;

/// What was learnt from a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Learnt {
    /// A recipe with those attributes, and about as many users as the table has rows.
    pub recipe: Recipe,
    /// What was learnt, and what was left out and why.
    pub notes: Vec<String>,
}

/// Learns people who resemble a table's rows, with one cross-table for each column. Columns that
/// identify people are left out, and so is any count of fewer than three. That is no formal
/// guarantee of privacy. The crate `throng` has a method that keeps more of the table.
///
/// Takes O(rows · columns²) time.
///
/// # Errors
///
/// If the table has no column that can be learnt.
pub fn learn(table: &UserTable) -> Result<Learnt, Problem> {
    let choices = ColumnChoices::cross_tables();
    Review::of(&table.columns, table.ids.count(), None, &choices)?.learn(&mut |_| {})
}

impl Review<'_> {
    /// Learns the kept columns of a table. `progress` hears the share that is done.
    ///
    /// # Errors
    ///
    /// If no column was kept.
    pub fn learn(&self, progress: &mut dyn FnMut(f64)) -> Result<Learnt, Problem> {
        let (rows, least) = (counted(self.rows, "row"), self.choices.least_group());
        require!(
            self.rows >= least,
            "",
            "the table has {rows}, and nothing is learnt from fewer than {least} people"
        );
        let left_out = self.left_out();
        require!(
            !self.kept.is_empty(),
            "",
            "the table has no column to learn. {}",
            left_out.join(" ")
        );
        let mut notes = [vec![format!("Learnt {} from {rows}.", self.names())], left_out].concat();
        let mut people = match self.choices.method {
            LearningMethod::CrossTables => {
                let mut learnt = CrossTables::of(self.learnt().map(|(kept, _)| kept), self.choices);
                // Profiles would tie the attributes to each other in ways that the table does not.
                learnt
                    .people
                    .attributes
                    .iter_mut()
                    .for_each(|attribute| attribute.homophily = Some(0.0));
                notes.extend(learnt.dependencies());
                learnt.people
            }
            LearningMethod::Trees => {
                let (people, is_cut) = trees::learn(self, None, progress);
                notes.extend(is_cut.then(|| WEAK_PAIRS.into()));
                people
            }
        };
        self.add_invented(&mut people, true);
        notes.push(
            "A table says nothing of friends, so they are no more alike than strangers until you \
             set a homophily."
                .into(),
        );

        let users = self.rows.clamp(100, MAX_LEARNT_USERS);
        let mut network = NetworkModel::Growth(Growth {
            users,
            mean_degree: Some(MEAN_DEGREE),
            ..Growth::default()
        });
        network.settle_links();
        Ok(Learnt { recipe: Recipe { network, people, ..Recipe::default() }, notes })
    }
}
