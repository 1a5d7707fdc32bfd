//! Tables of counts that keep their small cells in a pool, of which only the margins are known.

/// A cell that is listed gets this much as large a share of the pool as one that is not. It is in
/// the pool only where a margin would otherwise have been too small.
const LISTED_WEIGHT: f64 = 0.3;
const ROUNDS: usize = 200;

/// Iterative proportional fitting (Deming and Stephan, 1940). The rows always reach their sums. The
/// columns do where the empty cells leave room.
pub(super) fn scale_to_margins(cells: &mut [f64], rows: &[f64], columns: &[f64]) {
    let width = columns.len().max(1);
    for round in 0..ROUNDS {
        let mut sums = vec![0.0; width];
        for (row, target) in cells.chunks_mut(width).zip(rows) {
            let factor = target / row.iter().sum::<f64>().max(1e-300);
            for (cell, sum) in row.iter_mut().zip(&mut sums) {
                *cell = if *cell > 0.0 { *cell * factor } else { 0.0 };
                *sum += *cell;
            }
        }
        let is_met = sums.iter().zip(columns).all(|(sum, target)| (sum - target).abs() < 1e-3);
        if is_met || round + 1 == ROUNDS {
            return;
        }
        for row in cells.chunks_mut(width) {
            for ((cell, sum), target) in row.iter_mut().zip(&sums).zip(columns) {
                // A floor keeps a row alive whose columns are all to be empty.
                *cell *= (target / sum.max(1e-300)).clamp(1e-3, 1e3);
            }
        }
    }
}

/// The `listed` counts, by row, with a guess at each cell's part of the pool added.
pub(crate) fn with_pool_spread(listed: &[f64], rows: &[f64], columns: &[f64]) -> Vec<f64> {
    let weight =
        |(count, column): (&f64, &f64)| column * if *count > 0.0 { LISTED_WEIGHT } else { 1.0 };
    let mut pool = Vec::from_iter(listed.iter().zip(columns.iter().cycle()).map(weight));
    scale_to_margins(&mut pool, rows, columns);
    pool.iter().zip(listed).map(|(pooled, listed)| pooled + listed).collect()
}
