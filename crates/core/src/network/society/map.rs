//! The map: square districts, with the households spaced along a Hilbert curve in each. The curve
//! keeps near points together, so sorting by it and cutting the list gives local groups.

use std::f64::consts::TAU;
use std::ops::Range;

use super::SocietyModel;
use crate::{Random, batches};

/// Each side of a district has 2 to this power cells.
const ORDER: u8 = 10;
const CELLS: f64 = (1 << ORDER) as f64;
const CURVE_BITS: u32 = 2 * ORDER as u32;
/// The bits that a sorting key has left for the position in the list.
const INDEX_BITS: u32 = 27;

/// East and north of the map's corner, in sides of a district.
pub(super) type Point = [f64; 2];

/// A point's position along the curve through all districts.
#[derive(Clone, Copy)]
pub(super) struct Spot(u64);

impl Spot {
    pub fn district(self) -> u32 {
        (self.0 >> CURVE_BITS) as u32
    }
}

pub(super) struct Map {
    pub districts: u32,
    columns: u32,
    /// A district's side in kilometres.
    pub side: f64,
    /// Where each household is, in the order of the curve.
    pub homes: Vec<Point>,
    reach: f64,
    far: f64,
}

impl Map {
    pub fn new(model: &SocietyModel, households: u32, random: &mut Random) -> Self {
        let districts = model.districts().min(households);
        let side = (f64::from(model.users) / f64::from(districts) / model.density).sqrt();
        let columns = f64::from(districts).sqrt().ceil() as u32;
        let homes = vec![[0.0; 2]; households as usize];
        let mut map =
            Self { districts, columns, side, homes, reach: model.reach / side, far: model.far };
        for district in 0..districts {
            let (range, corner) = (map.households_of(district), map.corner(district));
            for (home, at) in map.homes[range.clone()].iter_mut().zip(0..) {
                let along = (f64::from(at) + random.unit()) / range.len() as f64;
                let (x, y) = fast_hilbert::h2xy::<u16>((along * CELLS * CELLS) as u32, ORDER);
                *home = [
                    corner[0] + (f64::from(x) + 0.5) / CELLS,
                    corner[1] + (f64::from(y) + 0.5) / CELLS,
                ];
            }
        }
        map
    }

    pub fn households_of(&self, district: u32) -> Range<usize> {
        let start = |at: u32| {
            (self.homes.len() as u64 * u64::from(at) / u64::from(self.districts)) as usize
        };
        start(district)..start(district + 1)
    }

    pub fn share_district(&self, a: u32, b: u32) -> bool {
        let [a, b] = [a, b].map(|household| self.homes[household as usize].map(|at| at as u32));
        a == b
    }

    /// The rows run to and fro, so that districts with consecutive numbers touch.
    fn column_in(&self, row: u32, at: u32) -> u32 {
        if row.is_multiple_of(2) { at } else { self.columns - 1 - at }
    }

    fn corner(&self, district: u32) -> Point {
        let row = district / self.columns;
        [self.column_in(row, district % self.columns).into(), row.into()]
    }

    pub fn spot(&self, [x, y]: Point) -> Spot {
        let row = y as u32;
        let mut district = row * self.columns + self.column_in(row, x as u32);
        if district >= self.districts {
            // The last row is not full.
            district = (row - 1) * self.columns + self.column_in(row - 1, x as u32);
        }
        let along =
            fast_hilbert::xy2h((x.fract() * CELLS) as u16, (y.fract() * CELLS) as u16, ORDER);
        Spot(u64::from(district) << CURVE_BITS | u64::from(along))
    }

    /// The household that is nearest along the curve.
    pub fn household_at(&self, spot: Spot) -> usize {
        let range = self.households_of(spot.district());
        let along = spot.0 & ((1 << CURVE_BITS) - 1);
        range.start + ((along * range.len() as u64) >> CURVE_BITS) as usize
    }

    fn size(&self) -> Point {
        [self.columns, self.districts.div_ceil(self.columns)].map(f64::from)
    }

    /// A random spot in the home's district. Half are within the social distance.
    pub fn near(&self, household: u32, random: &mut Random) -> Spot {
        let home = self.homes[household as usize];
        let distance = self.reach * heavy_tailed(random);
        self.spot(step(home, distance, home.map(f64::floor), [1.0; 2], random))
    }

    /// Like [`Map::near`], but now and then anywhere.
    pub fn scatter(&self, household: u32, random: &mut Random) -> Spot {
        if !random.chance(self.far) {
            return self.near(household, random);
        }
        if random.below(3) == 0 {
            return self.spot(self.homes[random.below(self.homes.len() as u32) as usize]);
        }
        let distance = 0.5 * libm::pow(2.0 * self.size()[0], random.unit());
        self.spot(step(self.homes[household as usize], distance, [0.0; 2], self.size(), random))
    }

    /// A random spot on the whole map, at a median distance in kilometres.
    pub fn commute(&self, household: u32, median: f64, random: &mut Random) -> Spot {
        let distance = median / self.side * libm::exp(0.9 * random.normal());
        self.spot(step(self.homes[household as usize], distance, [0.0; 2], self.size(), random))
    }
}

/// A number whose median is 1, and whose density falls with the square of it.
fn heavy_tailed(random: &mut Random) -> f64 {
    1.0 / (1.0 - random.unit()) - 1.0
}

/// Moves in a random direction, and is reflected at the sides of a rectangle.
fn step(from: Point, distance: f64, corner: Point, size: Point, random: &mut Random) -> Point {
    let (sine, cosine) = libm::sincos(TAU * random.unit());
    let along = |axis: usize, share: f64| {
        let laps = (from[axis] - corner[axis] + distance * share) / (2.0 * size[axis]);
        let folded = 1.0 - (1.0 - 2.0 * (laps - laps.floor())).abs();
        corner[axis] + size[axis] * folded.min(1.0 - 1e-7)
    };
    [along(0, cosine), along(1, sine)]
}

/// The items in the order of a spot for each, with the spots' districts.
pub(super) fn sorted_by_spot<T: Copy>(
    items: &[T],
    mut spot: impl FnMut(T) -> Spot,
) -> Vec<(u32, T)> {
    let mut keys = Vec::with_capacity(items.len());
    batches::for_each(items.iter().zip(0..), |(&item, at)| {
        keys.push(spot(item).0 << INDEX_BITS | at)
    });
    keys.sort_unstable();
    let item = |key: u64| {
        (Spot(key >> INDEX_BITS).district(), items[(key & ((1 << INDEX_BITS) - 1)) as usize])
    };
    keys.into_iter().map(item).collect()
}

/// Cuts a list into parts of equal size, which is as near to `size` as can be.
pub(super) fn cut_evenly<T>(items: &[T], size: u32) -> impl Iterator<Item = &[T]> {
    let (length, size) = (items.len() as u64, u64::from(size));
    let parts = ((length + size / 2) / size).max(1).min(length);
    let end = move |part: u64| (length * part / parts) as usize;
    (0..parts).map(move |part| &items[end(part)..end(part + 1)])
}
