//! Pools what too few users share, by microaggregation (Domingo-Ferrer and Mateo-Sanz, 2002).

/// A community's row reveals more than a row of degrees, so it is about at least this many users.
const MIN_MEMBERS: usize = 6;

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

/// The fewest users that a row is about.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct LeastGroup(pub usize);

impl LeastGroup {
    pub const EXACT: Self = Self(1);

    /// The fewest members that a community has.
    pub fn fewest_members(self) -> usize {
        if self == Self::EXACT { 1 } else { self.0.max(MIN_MEMBERS) }
    }

    /// Cuts users, sorted by degree, into rows. A row has all the users of one degree if there are
    /// enough, and otherwise the next few users.
    pub fn rows(self, mut users: &[u32], degree: impl Fn(u32) -> u32) -> Vec<&[u32]> {
        let (mut rows, fewest) = (Vec::new(), self.0);
        while let Some(&first) = users.first() {
            let same = users.iter().take_while(|&&user| degree(user) == degree(first)).count();
            let length = match same.max(fewest) {
                // The last row must be full too, so it takes as few users from this one as it
                // needs.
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
    let rows = |degrees: &'static [u32]| LeastGroup(3).rows(degrees, |degree| degree);
    assert_eq!(rows(&[90, 40, 5, 5, 5, 5, 5]), [&[90, 40, 5][..], &[5, 5, 5, 5]]);
    assert_eq!(rows(&[4, 4, 4, 4, 4, 4, 1]), [&[4, 4, 4, 4][..], &[4, 4, 1]]);
    assert_eq!(rows(&[9, 8, 7, 6]), [[9, 8, 7, 6]]);
    assert_eq!(rows(&[1, 1]), [[1, 1]]);
    assert_eq!(LeastGroup::EXACT.rows(&[9, 2, 2], |degree| degree), [&[9][..], &[2, 2]]);
}
