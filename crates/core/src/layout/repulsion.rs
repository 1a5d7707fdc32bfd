//! Every user repels every other, by the approximation of Barnes and Hut (1986).
//!
//! The tree is walked once for each leaf rather than for each user. That gives a flat list of
//! sources, which the leaf's users then sum four at a time.

use wide::f32x4;

use super::Point;

const LEAF: usize = 24;
/// A cell counts as one source when its size divided by its distance is less than this.
const OPENING: f32 = 1.0;
/// Keeps the force finite between users on one spot.
const SOFTENING: f32 = 0.02;

#[derive(Clone, Copy, Default)]
struct Cell {
    centre: Point,
    mass: f32,
    low: Point,
    high: Point,
    /// Its users, in `sorted`.
    start: usize,
    end: usize,
    /// The cell after its last descendant.
    next: usize,
}

#[derive(Default)]
pub(super) struct Repulsion {
    /// Each user's Morton code in the upper bits, and their number in the lower.
    keys: Vec<u64>,
    /// Their positions and masses, in that order.
    sorted: Vec<(Point, f32)>,
    /// In depth-first order.
    cells: Vec<Cell>,
    /// The x, y and mass of the present leaf's sources.
    sources: [Vec<f32>; 3],
}

impl Repulsion {
    /// Overwrites `forces` with those on a unit of mass.
    pub fn compute(&mut self, positions: &[Point], masses: &[f32], forces: &mut [Point]) {
        if positions.is_empty() {
            return;
        }
        self.sort(positions, masses);
        self.cells.clear();
        self.add_cell(0, positions.len());
        for index in 0..self.cells.len() {
            let leaf = self.cells[index];
            if leaf.next == index + 1 {
                self.gather_sources(&leaf);
                for at in leaf.start..leaf.end {
                    forces[self.keys[at] as u32 as usize] = self.force_on(self.sorted[at].0);
                }
            }
        }
    }

    fn sort(&mut self, positions: &[Point], masses: &[f32]) {
        let reach = positions.iter().flatten().fold(1.0, |reach: f32, part| reach.max(part.abs()));
        let spread = |part: f32| {
            let bits = ((part / reach + 1.0) * 32767.0) as u32;
            [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)]
                .iter()
                .fold(bits, |bits, (shift, mask)| (bits | bits << shift) & mask)
        };
        let key =
            |(&[x, y], user): (&Point, u64)| u64::from(spread(x) | spread(y) << 1) << 32 | user;
        self.keys.clear();
        self.keys.extend(positions.iter().zip(0..).map(key));
        self.keys.sort_unstable();
        self.sorted.clear();
        let users = self.keys.iter().map(|&key| key as u32 as usize);
        self.sorted.extend(users.map(|user| (positions[user], masses[user])));
    }

    /// Keys all differ, so the tree is at most 64 deep.
    fn add_cell(&mut self, start: usize, end: usize) -> Cell {
        let index = self.cells.len();
        self.cells.push(Cell::default());
        let mut cell =
            Cell { low: [f32::MAX; 2], high: [f32::MIN; 2], start, end, ..Cell::default() };
        let mut include = |centre: Point, low: Point, high: Point, mass: f32| {
            cell.mass += mass;
            for axis in 0..2 {
                cell.centre[axis] += (centre[axis] - cell.centre[axis]) * mass / cell.mass;
                cell.low[axis] = cell.low[axis].min(low[axis]);
                cell.high[axis] = cell.high[axis].max(high[axis]);
            }
        };
        if end - start <= LEAF {
            self.sorted[start..end].iter().for_each(|&(at, mass)| include(at, at, at, mass));
        } else {
            let bit = 1 << (self.keys[start] ^ self.keys[end - 1]).ilog2();
            let middle = start + self.keys[start..end].partition_point(|key| key & bit == 0);
            for half in [self.add_cell(start, middle), self.add_cell(middle, end)] {
                include(half.centre, half.low, half.high, half.mass);
            }
        }
        cell.next = self.cells.len();
        self.cells[index] = cell;
        cell
    }

    fn gather_sources(&mut self, leaf: &Cell) {
        let [xs, ys, masses] = &mut self.sources;
        [&mut *xs, ys, masses].into_iter().for_each(Vec::clear);
        let mut add = |[x, y]: Point, mass: f32| {
            xs.push(x);
            ys.push(y);
            masses.push(mass);
        };
        let larger = |a: f32, b: f32| if a > b { a } else { b };
        let mut index = 0;
        while let Some(cell) = self.cells.get(index) {
            let gap = |axis: usize| {
                larger(
                    larger(leaf.low[axis] - cell.centre[axis], cell.centre[axis] - leaf.high[axis]),
                    0.0,
                )
            };
            let size = larger(cell.high[0] - cell.low[0], cell.high[1] - cell.low[1]);
            if size * size <= OPENING * OPENING * (gap(0) * gap(0) + gap(1) * gap(1)) {
                add(cell.centre, cell.mass);
                index = cell.next;
                continue;
            }
            index += 1;
            if cell.next == index {
                self.sorted[cell.start..cell.end].iter().for_each(|&(at, mass)| add(at, mass));
            }
        }
        self.sources.iter_mut().for_each(|list| list.resize(list.len().next_multiple_of(4), 0.0));
    }

    #[inline]
    fn force_on(&self, [x, y]: Point) -> Point {
        let [xs, ys, masses] = self.sources.each_ref().map(|list| list.as_chunks::<4>().0);
        let (mut along, mut across) = (f32x4::ZERO, f32x4::ZERO);
        // When optimising for size, the compiler would otherwise rebuild these vectors in every
        // iteration.
        let [x, y, softening] = [x, y, SOFTENING].map(f32x4::splat);
        for ((&xs, &ys), &masses) in xs.iter().zip(ys).zip(masses) {
            let (dx, dy) = (x - f32x4::from_array(xs), y - f32x4::from_array(ys));
            let push = f32x4::from_array(masses) / (dx * dx + dy * dy + softening);
            along += dx * push;
            across += dy * push;
        }
        [along.reduce_add(), across.reduce_add()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    #[test]
    fn the_tree_is_within_a_few_percent_of_the_full_sum() {
        let mut random = Random::new(1, "points");
        let points: Vec<Point> =
            (0..3000).map(|_| [0; 2].map(|_| 100.0 * random.unit() as f32)).collect();
        let mut forces = vec![[0.0; 2]; points.len()];
        let masses: Vec<f32> = points.iter().map(|_| 0.2 + 2.0 * random.unit() as f32).collect();
        Repulsion::default().compute(&points, &masses, &mut forces);
        let (mut error, mut size) = (0.0, 0.0);
        for (point, force) in points.iter().zip(forces) {
            let exact = points.iter().zip(&masses).fold([0.0; 2], |sum: Point, (other, mass)| {
                let (dx, dy) = (point[0] - other[0], point[1] - other[1]);
                let push = mass / (dx * dx + dy * dy + SOFTENING);
                [sum[0] + dx * push, sum[1] + dy * push]
            });
            error += (exact[0] - force[0]).hypot(exact[1] - force[1]);
            size += exact[0].hypot(exact[1]);
        }
        assert!(error / size < 0.03, "{}", error / size);
    }
}
