//! A rough position for each user, near those of their friends. Short links make long paths, so
//! link lengths are a proxy for the mean path length by which a single swap can be judged.

use crate::Random;
use crate::graph::Groups;

const SMOOTHINGS: u32 = 30;
/// How much of their own position a user keeps in each smoothing round.
const INERTIA: f32 = 0.3;

/// The sample of long links has one entry for this many links.
const LINKS_PER_SAMPLE: f64 = 2.0;

type Point = [f32; 8];

pub(super) struct Positions {
    points: Vec<Point>,
    /// The sum of the squared lengths of all links.
    pub squared_length: f64,
}

impl Positions {
    /// Finds positions by repeatedly averaging random points over friends. Only the links of the
    /// first `users` count towards the length.
    pub fn new(rows: &Groups, users: u32, random: &mut Random) -> Self {
        let point = |_| std::array::from_fn(|_| random.unit() as f32 - 0.5);
        let mut points: Vec<Point> = (0..rows.count()).map(point).collect();
        let mut next = points.clone();
        for _ in 0..SMOOTHINGS {
            for ((row, point), next) in rows.iter().zip(&points).zip(&mut next) {
                let mut sum = Point::default();
                for friend in row.iter().map(|&friend| &points[friend as usize]) {
                    sum = std::array::from_fn(|axis| sum[axis] + friend[axis]);
                }
                let pull = (1.0 - INERTIA) / row.len().max(1) as f32;
                *next = std::array::from_fn(|axis| INERTIA * point[axis] + pull * sum[axis]);
            }
            std::mem::swap(&mut points, &mut next);
        }
        let mut positions = Self { points, squared_length: 0.0 };
        let links = (0..users).flat_map(|a| rows.of(a).iter().map(move |&b| (a, b)));
        positions.squared_length = links.map(|(a, b)| positions.squared(a, b)).sum::<f64>() / 2.0;
        positions
    }

    /// Samples the links of the first `users` in proportion to their squared lengths, as pairs of a
    /// user and a slot.
    pub fn long_links(&self, rows: &Groups, users: u32, random: &mut Random) -> Vec<(u32, u32)> {
        let step = LINKS_PER_SAMPLE * 4.0 * self.squared_length / rows.items().len() as f64;
        let (mut sample, mut due) = (Vec::new(), step * random.unit());
        for user in (0..users).filter(|_| step > 0.0) {
            for (slot, &friend) in rows.slots(user).zip(rows.of(user)) {
                due -= self.squared(user, friend);
                while due < 0.0 {
                    sample.push((user, slot as u32));
                    due += step;
                }
            }
        }
        sample
    }

    /// The squared distance between two users.
    #[inline]
    pub fn squared(&self, a: u32, b: u32) -> f64 {
        let (a, b) = (&self.points[a as usize], &self.points[b as usize]);
        a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f32>().into()
    }
}
