//! Pools what too few users share, by microaggregation (Domingo-Ferrer and Mateo-Sanz, 2002).

use crate::network::DegreeRows;

/// A community's row reveals more than a row of degrees, so it is about at least this many users.
const MIN_MEMBERS: usize = 6;

/// Whether a look-alike's tables may have rows about fewer users than the least group.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pooling {
    /// Rare degrees are averaged in groups, and the smallest communities are joined.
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

    /// The same, but the users who are left over join a row near the median. Degrees lie close
    /// together there, so a longer row does less harm than at the lowest degrees.
    pub fn rows_from_both_ends(self, users: &[u32], degree: impl Fn(u32) -> u32) -> Vec<&[u32]> {
        let median = users.get(users.len() / 2).map_or(0, |&user| degree(user));
        let (high, mut low) = users.split_at(users.partition_point(|&user| degree(user) >= median));
        if high.len().min(low.len()) < self.0 {
            return self.rows(users, degree);
        }
        let lowest_first = Vec::from_iter(low.iter().rev().copied());
        let (mut rows, from_below) = (self.rows(high, &degree), self.rows(&lowest_first, &degree));
        rows.extend(from_below.iter().rev().flat_map(|row| low.split_off(..row.len())));
        rows
    }
}

/// How widely the degrees of each pooled row are spread. That is judged from the means of the rows
/// beside it, so it reveals no more than they do. Without pooled rows, the list is empty.
pub(super) fn spreads(rows: &DegreeRows, is_pooled: &[bool]) -> Vec<f64> {
    let slope = |a: usize| {
        let [means, users] = [&rows.mean, &rows.users].map(|column| column.get(a..a + 2));
        let (means, users) = means.zip(users)?;
        Some((means[0] - means[1]) / (users[0] + users[1]) * 2.0)
    };
    let spread = |(row, &is_pooled): (usize, &bool)| {
        let slopes = [row.checked_sub(1).and_then(slope), slope(row)].into_iter().flatten();
        let gentlest = slopes.reduce(f64::min).filter(|_| is_pooled).unwrap_or_default();
        (10.0 * (gentlest * rows.users[row]).min(rows.mean[row])).round() / 10.0
    };
    is_pooled.iter().enumerate().filter(|_| is_pooled.contains(&true)).map(spread).collect()
}

#[test]
fn only_pooled_rows_are_spread_and_by_the_gentler_slope() {
    let (mean, users) = (vec![80.0, 50.0, 40.0, 3.0], vec![5.0, 5.0, 5.0, 20.0]);
    let rows = DegreeRows { mean, users, spread: Vec::new() };
    assert_eq!(spreads(&rows, &[true, true, true, false]), [30.0, 10.0, 10.0, 0.0]);
    assert_eq!(spreads(&rows, &[false; 4]), [0.0; 0]);
}

#[test]
fn every_row_has_three_users_and_common_degrees_stay_exact() {
    let rows = |degrees: &'static [u32]| LeastGroup(3).rows(degrees, |degree| degree);
    assert_eq!(rows(&[90, 40, 5, 5, 5, 5, 5]), [&[90, 40, 5][..], &[5, 5, 5, 5]]);
    assert_eq!(rows(&[4, 4, 4, 4, 4, 4, 1]), [&[4, 4, 4, 4][..], &[4, 4, 1]]);
    assert_eq!(rows(&[9, 8, 7, 6]), [[9, 8, 7, 6]]);
    assert_eq!(rows(&[1, 1]), [[1, 1]]);
    let even = LeastGroup(2).rows_from_both_ends(&[9, 8, 7, 6, 6, 6, 5, 4, 3, 2, 1], |it| it);
    assert_eq!(even[even.len() - 2..], [&[5, 4, 3][..], &[2, 1]]);
    assert_eq!(LeastGroup::EXACT.rows(&[9, 2, 2], |degree| degree), [&[9][..], &[2, 2]]);
}
