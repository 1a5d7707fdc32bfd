//! Pools what too few users share, by microaggregation (Domingo-Ferrer and Mateo-Sanz, 2002).

use crate::fit::privacy::FEWEST_HOLDERS;

/// Whether a look-alike's tables may have rows about fewer than three users.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pooling {
    /// Rare degrees are averaged in threes, and communities of under six users are joined.
    #[default]
    Pooled,
    /// The degrees and the communities' sizes are the real ones.
    Exact,
}

impl Pooling {
    /// The fewest users that a row is about.
    pub(super) fn fewest(self) -> usize {
        if self == Self::Pooled { FEWEST_HOLDERS as usize } else { 1 }
    }

    /// The fewest members that a community has. It has more totals than a row of degrees.
    pub(super) fn fewest_members(self) -> usize {
        if self == Self::Pooled { 2 * self.fewest() } else { 1 }
    }

    /// Cuts users in order of degree into rows: all those of one degree if they are enough, and
    /// otherwise the next few.
    pub(super) fn rows(self, mut users: &[u32], degree: impl Fn(u32) -> u32) -> Vec<&[u32]> {
        let (mut rows, fewest) = (Vec::new(), self.fewest());
        while let Some(&first) = users.first() {
            let same = users.iter().take_while(|&&user| degree(user) == degree(first)).count();
            let length = match same.max(fewest) {
                // The last row must be full too, and takes no more of this one than it needs.
                length if length + fewest > users.len() && length < users.len() => {
                    users.len() - if users.len() >= 2 * fewest { fewest } else { 0 }
                }
                length => length.min(users.len()),
            };
            rows.extend(users.split_off(..length));
        }
        rows
    }
}

#[test]
fn every_row_has_three_users_and_common_degrees_stay_exact() {
    let rows = |degrees: &'static [u32]| Pooling::Pooled.rows(degrees, |degree| degree);
    assert_eq!(rows(&[90, 40, 5, 5, 5, 5, 5]), [&[90, 40, 5][..], &[5, 5, 5, 5]]);
    assert_eq!(rows(&[4, 4, 4, 4, 4, 4, 1]), [&[4, 4, 4, 4][..], &[4, 4, 1]]);
    assert_eq!(rows(&[9, 8, 7, 6]), [[9, 8, 7, 6]]);
    assert_eq!(rows(&[1, 1]), [[1, 1]]);
    assert_eq!(Pooling::Exact.rows(&[9, 2, 2], |degree| degree), [&[9][..], &[2, 2]]);
}
