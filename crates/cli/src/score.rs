//! `throng score`.

use anyhow::Result;
use throng::words::tidy_json;
use throng::{CommunityFile, CommunityMethod, FileRole, GroundTruth, Recipe, Session};

use crate::arguments::Score;
use crate::disk::{Disk, name};
use crate::{recipe, remark};

pub fn run(arguments: &Score) -> Result<()> {
    let Score { network_flags, community_flags, .. } = arguments;
    let disk = Disk::of([
        (FileRole::GroundTruth, Some(&arguments.truth)),
        (FileRole::Found, Some(&arguments.found)),
        (FileRole::Communities, Some(&arguments.found)),
        (FileRole::Network, arguments.graph.as_ref()),
        (FileRole::Users, network_flags.users.as_ref()),
    ]);
    // The flags are settings of a recipe, and those of its communities are about the found file.
    let mut recipe =
        recipe::with_files(Recipe::default(), &disk, network_flags, Some(community_flags))?;
    let found = match std::mem::replace(&mut recipe.communities, Recipe::default().communities) {
        CommunityMethod::File(settings) => settings,
        _ => CommunityFile::default(),
    };
    let mut session = Session::new();
    let loaded = session.load(&recipe, &disk, &mut |_| {})?;

    let truth = name(&arguments.truth);
    let truth = GroundTruth::File(&truth, loaded.value.network().map(|network| &**network));
    let outcome = throng::score(truth, &found, &disk)?;
    remark(&loaded.notes, &loaded.warnings, true);
    remark(&outcome.notes, &outcome.warnings, false);
    crate::print(&(tidy_json(&outcome.to_value()) + "\n"))
}
