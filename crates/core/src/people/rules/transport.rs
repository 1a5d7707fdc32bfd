//! Rounds a table to whole numbers with given totals, as a maximum flow from rows to columns.

use crate::sorting::sort_by;
use std::collections::VecDeque;

/// A minimum cut: columns that together need more than can reach them.
#[derive(Debug, PartialEq)]
pub struct Shortage {
    pub columns: Vec<usize>,
    pub needed: u32,
    pub available: u32,
}

/// Cells go by row and then column.
pub struct Transport {
    /// What each row has left to give, and each column left to take.
    supply: Vec<u32>,
    demand: Vec<u32>,
    flow: Vec<u32>,
}

impl Transport {
    /// The two must have the same sum.
    pub fn new(supply: Vec<u32>, demand: Vec<u32>) -> Self {
        Self { flow: vec![0; supply.len() * demand.len()], supply, demand }
    }

    /// Whole numbers near `ideal`, of which none is over its `room`. If `ideal` has the totals,
    /// each is rounded up or down. Takes O(cells) time for each remainder that needs a detour.
    pub fn round(mut self, ideal: &[f64], room: &[u32]) -> Result<Vec<u32>, Shortage> {
        let (least, most): (Vec<u32>, Vec<u32>) = ideal
            .iter()
            .zip(room)
            .map(|(&cell, &room)| (room.min(cell as u32), room.min(cell.ceil() as u32)))
            .unzip();
        (0..ideal.len()).for_each(|at| self.send(at, least[at]));
        let mut by_remainder: Vec<u32> = (0..ideal.len() as u32).collect();
        sort_by(&mut by_remainder, |&a, &b| {
            ideal[b as usize].fract().total_cmp(&ideal[a as usize].fract())
        });
        for at in by_remainder.into_iter().map(|at| at as usize) {
            // A cell that is nearly 0 is not rounded up, since a rule would rather keep it empty.
            self.send(at, u32::from(ideal[at].fract() > 0.1).min(most[at] - self.flow[at]));
        }
        let likely: Vec<u32> = ideal
            .iter()
            .zip(&most)
            .map(|(&cell, &most)| if cell > 0.001 { most } else { 0 })
            .collect();
        for (least, most) in [(&least[..], &likely[..]), (&vec![0; room.len()], room)] {
            for row in 0..self.supply.len() {
                while self.supply[row] > 0 && self.augment(row, least, most) {}
            }
        }
        match self.demand.iter().position(|&left| left > 0) {
            Some(column) => Err(self.shortage(column, room)),
            None => Ok(self.flow),
        }
    }

    fn send(&mut self, at: usize, most: u32) {
        let (row, column) = (at / self.demand.len(), at % self.demand.len());
        let amount = most.min(self.supply[row]).min(self.demand[column]);
        self.flow[at] += amount;
        self.supply[row] -= amount;
        self.demand[column] -= amount;
    }

    /// Sends what it can along a shortest path from a row to any column that is short.
    fn augment(&mut self, start: usize, least: &[u32], most: &[u32]) -> bool {
        let (height, width) = (self.supply.len(), self.demand.len());
        // The row from which each column was reached, and the column from which each row was.
        let (mut row_before, mut column_before) = (vec![None; width], vec![None; height]);
        let mut queue = VecDeque::from([start]);
        while let Some(row) = queue.pop_front() {
            for column in 0..width {
                let at = row * width + column;
                if row_before[column].is_some() || self.flow[at] >= most[at] {
                    continue;
                }
                row_before[column] = Some(row);
                if self.demand[column] > 0 {
                    self.push_back_from(column, (&row_before, &column_before), [least, most]);
                    return true;
                }
                for other in (0..height).filter(|&other| other != start) {
                    let at = other * width + column;
                    if column_before[other].is_none() && self.flow[at] > least[at] {
                        column_before[other] = Some(column);
                        queue.push_back(other);
                    }
                }
            }
        }
        false
    }

    fn push_back_from(
        &mut self,
        end: usize,
        (row_before, column_before): (&[Option<usize>], &[Option<usize>]),
        [least, most]: [&[u32]; 2],
    ) {
        let width = self.demand.len();
        let (mut raised, mut lowered, mut next, mut start) = (Vec::new(), Vec::new(), Some(end), 0);
        while let Some((column, row)) = next.and_then(|column| Some((column, row_before[column]?)))
        {
            raised.push(row * width + column);
            (next, start) = (column_before[row], row);
            lowered.extend(next.map(|column| row * width + column));
        }
        let spare = raised.iter().map(|&at| most[at] - self.flow[at]);
        let spare = spare.chain(lowered.iter().map(|&at| self.flow[at] - least[at]));
        let amount = spare.fold(self.supply[start].min(self.demand[end]), u32::min);
        raised.into_iter().for_each(|at| self.flow[at] += amount);
        lowered.into_iter().for_each(|at| self.flow[at] -= amount);
        self.supply[start] -= amount;
        self.demand[end] -= amount;
    }

    /// A column that is short, with those that compete with it for the same rows.
    fn shortage(&self, first: usize, room: &[u32]) -> Shortage {
        let (width, mut columns) = (self.demand.len(), vec![first]);
        let mut is_seen = vec![false; self.supply.len()];
        let mut next = 0;
        while let Some(&column) = columns.get(next) {
            next += 1;
            for ((flow, room), is_seen) in
                self.flow.chunks(width).zip(room.chunks(width)).zip(&mut is_seen)
            {
                if flow[column] < room[column] && !std::mem::replace(is_seen, true) {
                    let rivals: Vec<usize> =
                        (0..width).filter(|at| flow[*at] > 0 && !columns.contains(at)).collect();
                    columns.extend(rivals);
                }
            }
        }
        columns.sort_unstable();
        let inflow = |&column: &usize| self.flow.iter().skip(column).step_by(width).sum::<u32>();
        let available: u32 = columns.iter().map(inflow).sum();
        let needed = available + columns.iter().map(|&column| self.demand[column]).sum::<u32>();
        Shortage { columns, needed, available }
    }
}

#[test]
fn rounding_keeps_the_totals_or_names_what_is_short() {
    let thirds = Transport::new(vec![1; 3], vec![1; 3]).round(&[1.0 / 3.0; 9], &[1; 9]);
    assert_eq!(thirds, Ok(vec![1, 0, 0, 0, 1, 0, 0, 0, 1]));
    // The first row alone may fill the first two columns.
    let room = [5, 5, 5, 0, 0, 5];
    let short = Transport::new(vec![5, 5], vec![3, 3, 4]).round(&[0.0; 6], &room);
    assert_eq!(short, Err(Shortage { columns: vec![0, 1], needed: 6, available: 5 }));
}
