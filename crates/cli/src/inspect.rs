//! `throng inspect`.

use anyhow::Result;
use serde_json::json;
use throng::words::tidy_json;
use throng::{FileRole, Recipe, Session};

use crate::arguments::Inspect;
use crate::disk::Disk;
use crate::recipe;

pub fn run(arguments: &Inspect) -> Result<()> {
    let Inspect { network_flags, community_flags, method, seed, .. } = arguments;
    let disk = Disk::of([
        (FileRole::Network, Some(&arguments.file)),
        (FileRole::Users, network_flags.users.as_ref()),
        (FileRole::Communities, arguments.communities.as_ref()),
    ]);
    let detecting =
        Recipe::from_value(&json!({ "seed": seed, "communities": { "method": method } }));
    let mut recipe = recipe::with_files(detecting?, &disk, network_flags, Some(community_flags))?;
    if recipe.communities.variant().key != method {
        recipe = recipe.with("communities.compare_with", method.as_str().into())?;
    }
    let inspection = Session::new().inspect(&recipe, &disk, &mut |_| {})?;
    crate::print(&(tidy_json(&inspection.to_value()) + "\n"))
}
