//! Keeps a copy of the ground truth from being scored in place of the user's own column.

use throng_core::communities::Memberships;
use throng_formats::CommunityReading;

/// Throng's table of users has these columns. Its attributes come before them.
const STANDARD_COLUMNS: [&str; 5] = ["community", "degree", "authority", "role", "class"];

/// Which column of a result is the user's own.
pub(super) enum OwnColumn {
    /// The one that the reader took.
    AsRead,
    /// The only one that was added to Throng's table of users.
    Added(String),
    /// One of these, the likeliest first.
    Unclear(Vec<String>),
}

impl OwnColumn {
    /// `true_columns` are those that came with the ground truth.
    pub fn of(found: &CommunityReading, truth: &Memberships, true_columns: &[String]) -> Self {
        let Some(taken) = &found.column else { return Self::AsRead };
        let is_throngs =
            STANDARD_COLUMNS.iter().all(|name| found.columns.iter().any(|c| c == name));
        if !is_throngs && !is_copy(&found.memberships, truth) {
            return Self::AsRead;
        }
        // If the truth came without the attributes, only their place tells them from added columns.
        let has_attributes = true_columns.iter().any(|name| name == "degree");
        let last_standard = found.columns.iter().position(|name| name == "class");
        let first = last_standard.filter(|_| is_throngs && !has_attributes).map_or(0, |at| at + 1);
        let is_added = |name: &&String| *name != taken && !true_columns.contains(name);
        match &Vec::from_iter(found.columns[first..].iter().filter(is_added).cloned())[..] {
            [] => Self::AsRead,
            [only] if is_throngs => Self::Added(only.clone()),
            added => Self::Unclear([added, std::slice::from_ref(taken)].concat()),
        }
    }
}

/// Whether each user whom both list is only in communities of the same names as their true ones.
pub(super) fn is_copy(found: &Memberships, truth: &Memberships) -> bool {
    let same_name = Vec::from_iter(found.labels.iter().map(|label| truth.labels.find(&label)));
    found.users.iter().zip(found.of_user.iter()).all(|(id, communities)| {
        truth.users.find(&id).is_none_or(|user| {
            let is_true = |community: u32| truth.of_user.of(user).contains(&community);
            communities.iter().all(|&community| same_name[community as usize].is_some_and(is_true))
        })
    })
}
