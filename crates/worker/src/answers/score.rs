//! Scores the result of the user's own method.

use throng_core::Problem;
use throng_core::communities::{CommunityFile, Scores};
use throng_core::words::{counted, thousands};
use throng_formats::read_communities;

use super::measures::{number, row};
use crate::ask;
use crate::messages::{Failure, Scored};
use crate::readers::bytes;
use crate::session::{Context, Handler, Outcome};

impl Handler for ask::Score {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Outcome { data, view, .. } = context.run()?;
        let refusal = |cause: &str| Problem::new("", format!("{}: {cause}", self.file.name));
        let truth =
            data.ground_truth().ok_or(refusal("there is no ground truth to score it against"))?;
        let mut settings = CommunityFile::default();
        settings.name = self.file.name.clone();
        let (found, notes) = read_communities(&bytes(&self.file)?, Some(&truth.users), &settings)?;
        let scores = Scores::of(&truth, &found, Some(&data.network))
            .map_err(|problem| refusal(&problem.message))?;

        let place = |&listed: &u32| {
            let user = data.network.ids.find(&truth.users.get(listed))?;
            view.place(view.in_cast[user as usize])
        };
        let mut places = Vec::from_iter(scores.misplaced.iter().filter_map(place));
        places.sort_unstable();
        let misplaced = scores.misplaced.len() as u32;
        let rows = vec![
            row("NMI", number(scores.nmi), "From 0 to 1, where it matches the ground truth."),
            row("AMI", number(scores.ami), "The same, adjusted so that chance scores 0."),
            row("ARI", number(scores.ari), "By pairs of users: 0 is chance, and 1 is perfect."),
            row(
                "Overlapping NMI",
                number(scores.overlapping_nmi),
                "Counts all of each user's communities.",
            ),
            row(
                "Misplaced",
                thousands(misplaced),
                &format!(
                    "Of {}, once each found community is matched with one true one.",
                    counted(scores.scored_users, "user")
                ),
            ),
        ];
        Ok(Scored { rows, notes: [notes, scores.warnings].concat(), misplaced, places })
    }
}
