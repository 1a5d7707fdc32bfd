use crate::sorting::sort_by;

/// Splits `total` in proportion to `weights` by the largest remainder method. Ties go to the
/// earlier weight.
///
/// A weight of 0 gets nothing, so weights that are all 0 give all 0.
pub(crate) fn apportion(total: u32, weights: &[f64]) -> Vec<u32> {
    let sum: f64 = weights.iter().sum();
    if sum <= 0.0 {
        return vec![0; weights.len()];
    }
    let exact = |index: usize| weights[index] * f64::from(total) / sum;
    let mut parts: Vec<u32> = (0..weights.len()).map(|index| exact(index) as u32).collect();
    let mut by_remainder: Vec<usize> =
        (0..weights.len()).filter(|&index| weights[index] > 0.0).collect();
    sort_by(&mut by_remainder, |&a, &b| exact(b).fract().total_cmp(&exact(a).fract()));
    let left = total - parts.iter().sum::<u32>();
    for &index in by_remainder.iter().cycle().take(left as usize) {
        parts[index] += 1;
    }
    parts
}

/// Like [`apportion`], but no part exceeds its limit. What one cannot take goes to the others.
pub(crate) fn apportion_within(total: u32, weights: &[f64], limits: &[u32]) -> Vec<u32> {
    let (mut parts, mut weights, mut left) = (vec![0; weights.len()], weights.to_vec(), total);
    while left > 0 && weights.iter().any(|&weight| weight > 0.0) {
        for (at, more) in apportion(left, &weights).into_iter().enumerate() {
            let more = more.min(limits[at] - parts[at]);
            (parts[at], left) = (parts[at] + more, left - more);
            weights[at] *= f64::from(parts[at] < limits[at]);
        }
    }
    parts
}

/// Takes `total` items from `stocks` in proportion to their sizes, or everything if they hold no
/// more than that.
pub(crate) fn take_fairly(total: u32, stocks: &[u32]) -> Vec<u32> {
    if stocks.iter().sum::<u32>() <= total {
        return stocks.to_vec();
    }
    apportion(total, &stocks.iter().map(|&stock| f64::from(stock)).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_remainders_get_what_is_left() {
        assert_eq!(apportion(10, &[0.26, 0.0, 0.37, 0.37]), [2, 0, 4, 4]);
        assert_eq!(apportion(1, &[0.5, 0.5]), [1, 0]);
        assert_eq!(apportion_within(10, &[8.0, 1.0, 1.0], &[2, 9, 3]), [2, 5, 3]);
        assert_eq!(take_fairly(9, &[1, 2]), [1, 2]);
    }
}
