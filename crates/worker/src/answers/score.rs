//! Scores the result of the user's own method.

use throng::words::{counted, thousands};
use throng::{CommunityFile, GroundTruth, Outcome, Score};

use super::measures::{number, row};
use super::numbering::{DotIndex, FinalUser};
use super::opening::texts;
use crate::ask;
use crate::messages::{Failure, Scored};
use crate::worker::{Context, Handler, JobResult};

impl Handler for ask::Score {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let files = context.files;
        let JobResult { data, view, .. } = context.run()?;
        let mut found = CommunityFile::default();
        (found.name, found.column) = (self.name, self.column);
        let Outcome { value: score, notes, warnings, .. } =
            throng::score(GroundTruth::Dataset(data), &found, files)?;

        let users = score.misplaced().filter_map(|id| data.network.ids.find(&id));
        let dots = users.filter_map(|user| view.dot(view.history_user(FinalUser(user))));
        let mut dots = Vec::from_iter(dots.map(|DotIndex(dot)| dot));
        dots.sort_unstable();
        let Score { scores, column, columns, .. } = score;
        let misplaced = scores.misplaced.len() as u32;
        // These three leave out whoever the file does not list, which can make a poor result shine.
        let (scored, all) = (scores.scored_users, scores.true_users);
        let name = |name: &str| match scored < all {
            true => format!("{name}, on only {} of {}", thousands(scored), counted(all, "user")),
            false => name.into(),
        };
        let truth = data.recipe.communities.name_of_truth();
        let rows = vec![
            row(
                &name("NMI"),
                number(scores.nmi),
                &format!("From 0 to 1, where 1 is a perfect match with {truth}."),
            ),
            row(&name("AMI"), number(scores.ami), "The same, adjusted so that chance scores 0."),
            row(
                &name("ARI"),
                number(scores.ari),
                "Agreement on which pairs of users are together: 0 is chance, and 1 is perfect.",
            ),
            row(
                "Overlapping NMI",
                number(scores.overlapping_nmi),
                "Counts all of each user's communities.",
            ),
            row(
                "Misplaced",
                thousands(misplaced),
                &format!(
                    "Out of {}, after each found community is matched with a true one.",
                    counted(scores.scored_users, "user")
                ),
            ),
        ];
        Ok(Scored { truth, rows, notes: texts(notes), warnings, column, columns, misplaced, dots })
    }
}
