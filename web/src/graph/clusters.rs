//! Where in the view the communities lie, and where it is crowded.

use super::camera::{Area, Camera, Point};
use super::picture::Picture;

/// A community counts as a cluster if its spread is at most this share of the spread of all dots.
const GATHERED: f32 = 0.62;
/// A cluster must also have at least this share of the dots.
const LEAST_SHARE: f64 = 0.02;
/// The side of a cell of the density grid, in CSS pixels.
const CELL: f32 = 8.0;

/// A community whose dots lie together. Lengths are in CSS pixels.
pub struct Cluster {
    pub rank: u32,
    pub dots: f32,
    pub middle: Point,
    /// The root mean square distance of its dots from the middle.
    pub spread: f32,
}

impl Cluster {
    /// The distance from the cluster's middle to a point, in units of its spread.
    pub fn distance_to(&self, [x, y]: Point) -> f32 {
        (x - self.middle[0]).hypot(y - self.middle[1]) / self.spread.max(2.0 * CELL)
    }
}

/// The clusters among the communities that have names, largest first.
pub fn clusters(picture: &Picture, camera: &Camera) -> Vec<Cluster> {
    // Each row has the number of dots, the sum of x, the sum of y and the sum of their squares.
    // There is a row for each community, and a last one for all dots.
    let mut sums = vec![[0.0_f64; 4]; picture.community_names.len() + 1];
    let all = sums.len() - 1;
    for place in picture.order.iter().map(|&place| place as usize) {
        let (x, y) =
            (f64::from(picture.positions[place][0]), f64::from(picture.positions[place][1]));
        let mut add = |at: usize| {
            let sum = &mut sums[at];
            *sum = [sum[0] + 1.0, sum[1] + x, sum[2] + y, sum[3] + x * x + y * y];
        };
        let home = picture.communities[place] as usize;
        if home < all && !(picture.shows_communities && picture.dots[place].is_faint) {
            add(home);
        }
        add(all);
    }
    let cluster = |(&[dots, x, y, squares], rank): (&[f64; 4], u32)| Cluster {
        rank,
        dots: dots as f32,
        middle: camera.on_screen([(x / dots) as f32, (y / dots) as f32]),
        spread: (squares / dots - (x * x + y * y) / (dots * dots)).max(0.0).sqrt() as f32
            * camera.scale,
    };
    let (widest, fewest) = (GATHERED * cluster((&sums[all], 0)).spread, LEAST_SHARE * sums[all][0]);
    let large = sums[..all].iter().zip(0..).filter(|(sum, _)| sum[0] >= fewest.max(3.0));
    large.map(cluster).filter(|cluster| cluster.spread <= widest).collect()
}

/// How many dots each cell of the view has.
pub struct Density {
    columns: usize,
    counts: Vec<f32>,
}

impl Density {
    pub fn of(picture: &Picture, camera: &Camera) -> Self {
        let [columns, rows] = camera.size.map(|length| (length / CELL) as usize + 1);
        let mut counts = vec![0.0; columns * rows];
        for &place in &picture.order {
            let point = camera.on_screen(picture.positions[place as usize]);
            if camera.sees(point, 0.0) {
                counts[(point[1] / CELL) as usize * columns + (point[0] / CELL) as usize] += 1.0;
            }
        }
        Self { columns, counts }
    }

    pub fn within(&self, area: Area) -> f32 {
        let [[left, top], [right, bottom]] =
            area.map(|corner| corner.map(|part| (part / CELL) as usize));
        let rows = self.counts.chunks(self.columns).take(bottom + 1).skip(top);
        rows.map(|row| row.iter().take(right + 1).skip(left).sum::<f32>()).sum()
    }
}
