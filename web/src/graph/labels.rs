//! Where names go: each wholly in view, and none over another.

use throng_core::sorting::sort_by;

use super::camera::{Area, Camera, Point};
use super::clusters::{Density, clusters};
use super::picture::Picture;
use crate::palette::{self, Colour};

/// This many of the best-connected users are always named, with a leader line if need be.
const HUBS: usize = 5;
/// How far a hub's name may be from its dot, in lines of text.
const HUB_RINGS: u32 = 7;
/// In a network with at most this many users, everyone is named whose name fits.
const SMALL_NETWORK: usize = 50;
/// In a larger network, a name needs a dot of this radius and this much of the view's area. Both
/// are measured in units of the font size.
const NAMED_RADIUS: f32 = 0.52;
const AREA_A_NAME: f32 = 110.0;
const AREA_A_COMMUNITY: f32 = 115.0;
/// With more dots than this in view, it becomes unclear which one a name belongs to. Each name then
/// needs more area, up to `MOST_CROWDING` times as much.
const UNCROWDED: f32 = 200.0;
const MOST_CROWDING: f32 = 6.0;
const MOST_NAMES: usize = 150;
/// The directions in which a name may lie from its dot or cluster: the sides, then the corners.
const DIRECTIONS: [Point; 8] = [
    [1.0, 0.0],
    [-1.0, 0.0],
    [0.0, -1.0],
    [0.0, 1.0],
    [1.0, -1.0],
    [-1.0, -1.0],
    [1.0, 1.0],
    [-1.0, 1.0],
];
/// How far from a cluster's middle its name may start, in units of the cluster's spread.
const REACHES: [f32; 4] = [0.3, 0.9, 1.3, 1.8];
/// The costs of a position for a community's name, where being nearer to another cluster costs 1.
/// The first is for hiding all of the cluster's dots, and the second for each spread of distance.
const HIDING_COST: f32 = 8.0;
const DISTANCE_COST: f32 = 0.1;
/// The size of the buttons in the view's lower right corner, which names must avoid. The upper left
/// corner is kept free for "Before" and "Now".
const BUTTONS: Point = [46.0, 108.0];

pub struct Label {
    pub text: String,
    pub area: Area,
    /// The background colour, for a community's name.
    pub plate: Option<Colour>,
    /// The centre and radius of the dot, for a user's name.
    pub owner: Option<(Point, f32)>,
}

impl Label {
    /// A line from the dot to the name, where that is not beside it.
    pub fn leader(&self) -> Option<[Point; 2]> {
        let (dot, radius) = self.owner?;
        let near = [0, 1].map(|axis| dot[axis].clamp(self.area[0][axis], self.area[1][axis]));
        let gap = (near[0] - dot[0]).hypot(near[1] - dot[1]);
        let rim = [0, 1].map(|axis| dot[axis] + (near[axis] - dot[axis]) * radius / gap);
        (gap > radius + 3.0).then_some([rim, near])
    }

    pub fn middle(&self) -> Point {
        [0, 1].map(|axis| self.area[0][axis].midpoint(self.area[1][axis]))
    }
}

pub struct Labeller<'a> {
    picture: &'a Picture,
    camera: &'a Camera,
    /// The font size, in CSS pixels.
    size: f32,
    /// The width of a text.
    measure: &'a dyn Fn(&str) -> f32,
    plain_plate: Colour,
    taken: Vec<Area>,
    pub labels: Vec<Label>,
}

fn around([x, y]: Point, [across, down]: Point) -> Area {
    [[x - across, y - down], [x + across, y + down]]
}

fn overlap(a: Area, b: Area) -> bool {
    (0..2).all(|axis| a[0][axis] < b[1][axis] && b[0][axis] < a[1][axis])
}

impl<'a> Labeller<'a> {
    pub fn new(
        picture: &'a Picture,
        camera: &'a Camera,
        size: f32,
        plain_plate: Colour,
        measure: &'a dyn Fn(&str) -> f32,
    ) -> Self {
        let taken = vec![around(camera.size, BUTTONS), around([0.0; 2], [5.0 * size, 2.0 * size])];
        Self { picture, camera, size, plain_plate, measure, taken, labels: Vec::new() }
    }

    fn dot(&self, place: u32) -> (Point, f32) {
        let point = self.camera.on_screen(self.picture.positions[place as usize]);
        (point, self.picture.radius(place, self.camera.dot_scale()))
    }

    fn is_seen(&self, place: u32) -> bool {
        let dot = &self.picture.dots[place as usize];
        dot.radius > 0.0 && !dot.is_faint && self.camera.sees(self.dot(place).0, 0.0)
    }

    /// The hubs first, then the communities, then whoever else stands out and has room.
    pub fn name_everything(&mut self) {
        let picture = self.picture;
        let seen: Vec<_> = picture.names.iter().filter(|(place, _)| self.is_seen(*place)).collect();
        for (place, _) in seen.iter().take(HUBS) {
            let (point, radius) = self.dot(*place);
            self.taken.push(around(point, [radius; 2]));
        }
        seen.iter().take(HUBS).for_each(|(place, name)| self.name_user(*place, name, HUB_RINGS));
        self.name_communities();
        let room = self.camera.shorter_side().powi(2) * self.camera.magnification();
        let crowding = (seen.len() as f32 / UNCROWDED).clamp(1.0, MOST_CROWDING);
        let most =
            ((room / (crowding * AREA_A_NAME * self.size * self.size)) as usize).min(MOST_NAMES);
        let is_small = picture.order.len() <= SMALL_NETWORK;
        for (place, name) in
            seen.iter().skip(HUBS).take(if is_small { SMALL_NETWORK } else { most })
        {
            let (point, radius) = self.dot(*place);
            let is_covered =
                self.labels.iter().any(|label| overlap(label.area, around(point, [radius; 2])));
            if !is_covered && (is_small || radius >= NAMED_RADIUS * self.size) {
                self.name_user(*place, name, 1);
            }
        }
    }

    /// Names one user, and then those of their friends whose names fit.
    pub fn name_circle(&mut self, user: u32, name: &str, friends: &[u32]) {
        let (picture, mut is_friend) = (self.picture, vec![false; self.picture.dots.len()]);
        friends.iter().for_each(|&friend| is_friend[friend as usize] = true);
        self.name_user(user, name, HUB_RINGS);
        let named = picture.names.iter().filter(|(place, _)| is_friend[*place as usize]);
        for (place, name) in named.take(MOST_NAMES) {
            if self.is_seen(*place) {
                self.name_user(*place, name, 1);
            }
        }
    }

    /// Puts a name in the first free position on up to `rings` ever wider rings around the dot.
    fn name_user(&mut self, place: u32, name: &str, rings: u32) {
        let ((point, radius), size) = (self.dot(place), self.size);
        let half = [(self.measure)(name) / 2.0 + 1.5, 0.62 * size];
        for ring in 0..rings {
            let gap = radius + 1.0 + 1.2 * size * ring as f32;
            for way in DIRECTIONS.iter().take(if rings > 1 { 8 } else { 4 }) {
                let along = |far: Point| [0, 1].map(|axis| point[axis] + way[axis] * far[axis]);
                let area = around(along(half.map(|extent| gap + extent)), half);
                if self.claim(area) {
                    self.taken.push(around(point, [radius; 2]));
                    let owner = Some((point, radius));
                    return self.labels.push(Label { text: name.into(), area, plate: None, owner });
                }
            }
        }
    }

    /// Names the communities that form clusters. A name over a scattered community would suggest a
    /// group that is not there.
    pub fn name_communities(&mut self) {
        let (clusters, density) =
            (clusters(self.picture, self.camera), Density::of(self.picture, self.camera));
        let most = self.camera.shorter_side().powi(2) / (AREA_A_COMMUNITY * self.size * self.size);
        for cluster in clusters.iter().take(most as usize) {
            let name = &self.picture.community_names[cluster.rank as usize];
            let half = [(self.measure)(name) / 2.0 + 0.5 * self.size, 0.75 * self.size];
            // A good position hides few dots, is near its cluster, and is no nearer to another.
            let mut spots = Vec::new();
            for (way, reach) in DIRECTIONS.iter().flat_map(|way| REACHES.map(|reach| (way, reach)))
            {
                let slant = if way.contains(&0.0) { 1.0 } else { 0.7 };
                let middle = [0, 1].map(|axis| {
                    let wanted = cluster.middle[axis]
                        + slant * way[axis] * (reach * cluster.spread + half[axis]);
                    wanted.min(self.camera.size[axis] - half[axis] - 1.0).max(half[axis] + 1.0)
                });
                let (area, distance) = (around(middle, half), cluster.distance_to(middle));
                let is_astray = clusters.iter().any(|other| other.distance_to(middle) < distance);
                let hidden = density.within(area) / cluster.dots;
                let cost = hidden * HIDING_COST + distance * DISTANCE_COST + f32::from(is_astray);
                spots.push((cost, area));
            }
            sort_by(&mut spots, |a, b| a.0.total_cmp(&b.0));
            let is_in_view = self.camera.sees(cluster.middle, cluster.spread);
            if let Some((_, area)) =
                spots.into_iter().find(|&(_, area)| is_in_view && self.claim(area))
            {
                // While the dots show an attribute, the community's colour would be misread as one
                // of its values.
                let plate = match self.picture.shows_communities {
                    true => palette::community(cluster.rank),
                    false => self.plain_plate,
                };
                self.labels.push(Label {
                    text: name.clone(),
                    area,
                    plate: Some(plate),
                    owner: None,
                });
            }
        }
    }

    /// Takes an area, if it is in view and free.
    fn claim(&mut self, area: Area) -> bool {
        let is_in_view = area.iter().all(|&corner| self.camera.sees(corner, 0.0));
        let is_free = is_in_view && !self.taken.iter().any(|&other| overlap(area, other));
        self.taken.extend(is_free.then_some(area));
        is_free
    }
}
