//! Hides the small cells of a table of counts, so that subtraction cannot bring them back.
//!
//! The table is split into listed counts and a pool, of which only the sums of each row and column
//! are told. Every listed count and every such sum is 0 or at least the least group. Subtracting
//! listed counts from a total therefore gives one of those sums, and never a small count.

use crate::people::learnt::with_pool_spread;

pub(super) struct Suppressed {
    /// By row and then column. A cell has at least so many.
    pub listed: Vec<u32>,
    /// The pool's sum in each row and in each column.
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
}

impl Suppressed {
    /// `cells` are by row and then column.
    pub fn of(cells: &[u32], width: usize, least: u32) -> Self {
        let height = cells.len() / width;
        let mut table =
            Self { listed: cells.to_vec(), rows: vec![0; height], columns: vec![0; width] };
        for (cell, &count) in cells.iter().enumerate().filter(|(_, count)| **count < least) {
            table.pool(cell, count);
        }
        // The lines that had small cells are filled before those that this makes small. What is
        // taken from their cells then tells less about how small those were.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let small = (0..height + width).filter(|&line| (1..least).contains(&table.sum(line)));
            for line in Vec::from_iter(small) {
                has_changed |= table.fill(line, least);
            }
        }
        table
    }

    /// The pool's sum in a line. The rows are numbered first, and then the columns.
    fn sum(&self, line: usize) -> u32 {
        self.rows.get(line).copied().unwrap_or_else(|| self.columns[line - self.rows.len()])
    }

    /// Moves people from a listed cell of a line to the pool, until the line's sum is `least`.
    /// Returns whether it moved any.
    fn fill(&mut self, line: usize, least: u32) -> bool {
        let (height, width) = (self.rows.len(), self.columns.len());
        let needed = least.saturating_sub(self.sum(line));
        // Each cell of the line, with the line that crosses it there.
        let cells = match line.checked_sub(height) {
            Some(column) => Vec::from_iter((0..height).map(|row| (row * width + column, row))),
            None => {
                Vec::from_iter((0..width).map(|column| (line * width + column, height + column)))
            }
        };
        // The best cell also fills a crossing line that is too small, or at least opens none.
        let merit = |&(cell, crossing): &(usize, usize)| {
            let sum = self.sum(crossing);
            (
                self.listed[cell] >= least + needed,
                (1..least).contains(&sum),
                sum > 0,
                self.listed[cell],
            )
        };
        let open = cells.into_iter().filter(|&(cell, _)| needed > 0 && self.listed[cell] > 0);
        let Some((cell, _)) = open.max_by_key(merit) else { return false };
        let listed = self.listed[cell];
        self.pool(cell, if listed - needed < least { listed } else { needed });
        true
    }

    fn pool(&mut self, cell: usize, count: u32) {
        let width = self.columns.len();
        self.listed[cell] -= count;
        self.rows[cell / width] += count;
        self.columns[cell % width] += count;
    }

    /// The whole table as it can be guessed from what is told. A figure that is computed from this
    /// tells no more than that.
    pub fn guessed(&self) -> Vec<f64> {
        let [listed, rows, columns] = [&self.listed, &self.rows, &self.columns]
            .map(|counts| Vec::from_iter(counts.iter().copied().map(f64::from)));
        with_pool_spread(&listed, &rows, &columns)
    }
}

#[test]
fn one_small_cell_hides_among_four() {
    let table = Suppressed::of(&[98, 2, 50, 50], 2, 5);
    assert_eq!(
        (table.listed, table.rows, table.columns),
        (vec![95, 0, 48, 47], vec![5, 5], vec![5, 5])
    );
}
