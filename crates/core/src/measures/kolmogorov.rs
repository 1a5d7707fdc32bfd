/// The largest gap between the cumulative distributions of two samples, from 0 to 1.
///
/// Takes O(n log n) time and O(n) space.
///
/// ```
/// use throng_core::measures::kolmogorov_distance;
///
/// assert_eq!(kolmogorov_distance(&[1.0, 2.0], &[2.0, 2.0, 3.0, 4.0]), 0.5);
/// ```
pub fn kolmogorov_distance(first: &[f64], second: &[f64]) -> f64 {
    let ranking = Ranking::of(&[first, second].concat());
    let is_first = |item: u32| (item as usize) < first.len();
    ranking.distance(is_first, |item| !is_first(item))
}

/// Items sorted by a value once, so that many subsets can be compared in linear time.
#[derive(Clone, Debug, Default)]
pub struct Ranking {
    /// Each item in ascending order, and whether it is the last with its value.
    items: Vec<(u32, bool)>,
}

impl Ranking {
    /// Ranks the positions of `values`.
    pub fn of(values: &[f64]) -> Self {
        let mut sorted: Vec<(f64, u32)> = values.iter().copied().zip(0..).collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_last =
            |index: usize| sorted.get(index + 1).is_none_or(|next| next.0 != sorted[index].0);
        Self { items: (0..sorted.len()).map(|index| (sorted[index].1, is_last(index))).collect() }
    }

    /// The Kolmogorov distance between the values of two subsets; 0 if either is empty.
    pub fn distance(&self, in_first: impl Fn(u32) -> bool, in_second: impl Fn(u32) -> bool) -> f64 {
        let all = 0..self.items.len() as u32;
        let sizes =
            [all.clone().filter(|&i| in_first(i)).count(), all.filter(|&i| in_second(i)).count()];
        let [first_size, second_size] = sizes.map(|size| size as u64);
        let (mut first, mut second, mut widest) = (0, 0, 0);
        for &(item, is_last) in &self.items {
            first += u64::from(in_first(item));
            second += u64::from(in_second(item));
            if is_last {
                widest = widest.max((first * second_size).abs_diff(second * first_size));
            }
        }
        widest as f64 / (first_size * second_size).max(1) as f64
    }
}
