//! The dots, links and names to draw, independent of the renderer.

use std::collections::BTreeSet;
use std::sync::Arc;

use throng_worker::messages::{Colouring, Emphasis, NO_CATEGORY, Paint, Scene, Scored, Sizes};

use super::camera::{Camera, Point};
use super::colouring::colour_scale;
use super::legend::saved_legend;
use crate::palette::{Colour, Theme};
use crate::state::Sizing;

/// The smallest radius of a dot, in CSS pixels.
pub const LEAST_RADIUS: f32 = 0.8;
/// An average dot's radius is this divided by the square root of the number of dots, so that
/// together they cover a tenth of the view.
const DOT_ROOM: f32 = 98.0;
/// In a small network, the radius is at most this divided by the fourth root of the number of dots,
/// which leaves room for names and links.
const SMALL_DOT_ROOM: f32 = 20.0;
/// The largest dot's area grows with how far its user is above the average. These are the radius
/// that it starts from and the radius that it stops at.
const HUB_RADII: [f32; 2] = [3.1, 16.0];
/// How much of the view the links may cover, counting each by its opacity.
const LINK_INK: f32 = 0.42;
/// Links are this much paler than dots, which therefore stand out even where links pile up.
const LINK_PALENESS: f64 = 0.45;
/// How much paler the right half of a half-filled dot is. `styles.css` has this for the legend.
const HALF_PALENESS: f64 = 0.6;
/// The widths of the lightest and the heaviest link, where they have weights.
const WEIGHED_WIDTHS: [f32; 2] = [0.3, 10.0];
/// The widths of a directed link at its source and its target, relative to an undirected link.
const TAPER: [f32; 2] = [2.2, 0.2];

pub struct Style {
    pub theme: Theme,
    pub sizing: Sizing,
    /// The categories to show; none means all.
    pub filter: BTreeSet<u32>,
    /// If this is set, only the users whom these scores call misplaced are drawn in colour.
    pub singled_out: Option<Arc<Scored>>,
}

#[derive(Clone, Copy)]
pub struct Dot {
    /// In units of [`Camera::dot_scale`]; 0 for a user who is absent.
    pub radius: f32,
    /// The colours of the dot's left and right halves.
    pub colours: [Colour; 2],
    pub is_ringed: bool,
    pub is_faint: bool,
}

#[derive(Clone, Copy)]
pub struct Link {
    pub ends: [u32; 2],
    pub colour: Colour,
    /// The width at each end, in units of [`LinkStyle::width`].
    pub widths: [f32; 2],
}

/// How links are drawn in a view.
#[derive(Clone, Copy)]
pub struct LinkStyle {
    /// In CSS pixels.
    pub width: f32,
    pub opacity: f32,
}

#[derive(Default)]
pub struct Picture {
    pub positions: Vec<Point>,
    /// For each dot, the rank of its community by size.
    pub communities: Vec<u32>,
    /// Each named dot's index and name, with the best-connected user first.
    pub names: Vec<(u32, String)>,
    pub community_names: Vec<String>,
    /// Empty until the scene has been painted.
    pub dots: Vec<Dot>,
    /// The dots' indices in drawing order: faint ones first, then from small to large.
    pub order: Vec<u32>,
    /// Links between users of different colour, and then those within a colour.
    pub links: Vec<Link>,
    pub is_directed: bool,
    /// The name of each colour, for a saved picture.
    pub legend: Vec<(String, Colour)>,
    pub shows_communities: bool,
}

/// Each dot's radius. The average dot is small enough to leave room for all, and the largest
/// exceeds it as far as its user's measure exceeds the average.
fn radii(sizes: &Sizes, sizing: Sizing) -> impl Iterator<Item = f32> {
    let root = (sizes.shares.len() as f32).sqrt();
    let usual = (DOT_ROOM / root).min(SMALL_DOT_ROOM / root.sqrt());
    let (least, ratio) = (0.55 * usual, 1.0 / sizes.usual.clamp(1e-6, 1.0));
    let rise = (HUB_RADII[0] * ratio.sqrt()).min(HUB_RADII[1]).max(usual - least);
    let rise = if ratio < 1.5 { rise.min(usual) } else { rise.max(usual) };
    let power = ((rise / (usual - least)).ln() / ratio.max(1.5).ln()).clamp(0.5, 1.5);
    let radius = move |share: &f32| match sizing {
        Sizing::Equal => usual,
        _ => least + rise * share.powf(power),
    };
    sizes.shares.iter().map(radius)
}

impl Picture {
    /// If the scene has as many dots as the last one, they keep their positions until the layout
    /// moves them.
    pub fn set_scene(&mut self, scene: &Scene) {
        if scene.communities.len() != self.communities.len() {
            *self = Self::default();
        }
        self.communities = scene.communities.clone();
    }

    pub fn is_ready(&self) -> bool {
        !self.dots.is_empty() && self.dots.len() == self.positions.len()
    }

    /// A paint that was made for another scene is ignored: the right one is on its way.
    pub fn apply(&mut self, paint: &Paint, style: &Style) {
        if paint.emphasis.len() != self.communities.len() {
            return;
        }
        let scale = colour_scale(paint, style.theme);
        let colours: Vec<Colour> = (0..paint.legend.len() as u32).map(&scale).collect();
        let colour = |category: u32| {
            colours.get(category as usize).copied().unwrap_or_else(|| scale(category))
        };
        let is_shown = |category: &u32| {
            *category != NO_CATEGORY && (style.filter.is_empty() || style.filter.contains(category))
        };
        let dot = |(((categories, &emphasis), radius), place): (((&[u32; 2], &u8), f32), u32)| {
            let is_misplaced =
                style.singled_out.as_ref().map(|scored| scored.dots.binary_search(&place).is_ok());
            let is_faint = !categories.iter().any(is_shown) || is_misplaced == Some(false);
            let is_ringed = is_misplaced.unwrap_or(Emphasis::is_ringed(emphasis)) && !is_faint;
            Dot {
                radius: match () {
                    () if emphasis == Emphasis::Absent as u8 => 0.0,
                    () if is_ringed => 1.35 * radius,
                    () if is_faint => 0.75 * radius,
                    () => radius,
                },
                colours: match () {
                    () if is_faint => [style.theme.faint(); 2],
                    () if Emphasis::is_half(emphasis) => [0.0, HALF_PALENESS]
                        .map(|pale| colour(categories[0]).towards(style.theme.paper, pale)),
                    () => categories.map(colour),
                },
                is_ringed,
                is_faint,
            }
        };
        let looks = paint.categories.as_chunks().0.iter().zip(&paint.emphasis);
        self.dots = looks.zip(radii(&paint.sizes, style.sizing)).zip(0..).map(dot).collect();

        let key = |(dot, place): (&Dot, u64)| {
            u64::from(!dot.is_faint) << 63 | u64::from(dot.radius.to_bits()) << 32 | place
        };
        let mut keys: Vec<u64> =
            self.dots.iter().zip(0..).filter(|(dot, _)| dot.radius > 0.0).map(key).collect();
        keys.sort_unstable();
        self.order = keys.into_iter().map(|key| key as u32).collect();
        self.links = self.links_of(paint, style.theme);
        self.is_directed = paint.is_directed;
        (self.names, self.community_names) = (paint.names.clone(), paint.community_names.clone());
        let has_grey = self.order.first().is_some_and(|&place| self.dots[place as usize].is_faint);
        self.legend = saved_legend(paint, style, has_grey);
        self.shows_communities = paint.colouring == Colouring::Community;
    }

    fn links_of(&self, paint: &Paint, theme: Theme) -> Vec<Link> {
        let (mut between, mut within) = (Vec::new(), Vec::new());
        let grey = theme.quiet_ink.towards(theme.paper, LINK_PALENESS);
        let taper = if paint.is_directed { TAPER } else { [1.0; 2] };
        let [thinnest, thickest] = WEIGHED_WIDTHS;
        for (at, &ends) in paint.links.as_chunks::<2>().0.iter().enumerate() {
            let (a, b) = (&self.dots[ends[0] as usize], &self.dots[ends[1] as usize]);
            let weight = paint.weights.get(at);
            let width =
                weight.map_or(1.0, |weight| thinnest + (thickest - thinnest) * weight.powf(0.65));
            let widths = [taper[0] * width, taper[1] * width];
            match a.colours[0] {
                _ if a.is_faint || b.is_faint => {}
                _ if let Some(&weight) = weight.filter(|_| paint.is_shaded) => {
                    let colour = theme.faint().towards(theme.ink, weight.into());
                    within.push(Link { ends, colour, widths })
                }
                colour if colour != b.colours[0] => {
                    between.push(Link { ends, colour: grey, widths })
                }
                colour => within.push(Link {
                    ends,
                    colour: colour.towards(theme.paper, LINK_PALENESS),
                    widths,
                }),
            }
        }
        [between, within].concat()
    }

    /// A dot's radius in CSS pixels.
    pub fn radius(&self, place: u32, dot_scale: f32) -> f32 {
        (self.dots[place as usize].radius * dot_scale).max(LEAST_RADIUS)
    }

    /// The links' width and opacity. The more of the view they would cover, the fainter each is.
    pub fn ink(&self, camera: &Camera) -> LinkStyle {
        let area = |link: &Link| {
            let [a, b] = link.ends.map(|place| self.positions[place as usize]);
            (a[0] - b[0]).hypot(a[1] - b[1]) * link.widths[0].midpoint(link.widths[1])
        };
        // A sample of a few hundred links estimates the mean well enough.
        let step = self.links.len() / 500 + 1;
        let width = camera.dot_scale().sqrt().clamp(0.8, 1.6);
        let covered = self.links.iter().step_by(step).map(area).sum::<f32>() * step as f32;
        let room = (camera.shorter_side() * camera.magnification()).powi(2);
        LinkStyle {
            width,
            opacity: (LINK_INK * room / (covered * camera.scale * width)).clamp(0.03, 0.85),
        }
    }

    /// The corners of the arrowheads in view, each with its colour. Where there are too many to
    /// tell apart, they are left until the user zooms in.
    pub fn arrowheads(&self, camera: &Camera) -> Vec<([Point; 3], Colour)> {
        const MOST: usize = 2500;
        let at = |place: u32| camera.on_screen(self.positions[place as usize]);
        let links = if self.is_directed { &self.links[..] } else { &[] };
        let in_view = || links.iter().filter(|link| camera.sees(at(link.ends[1]), 0.0));
        let dot_scale = camera.dot_scale();
        let length = (5.0 * dot_scale).clamp(4.0, 11.0);
        let arrowhead = |&Link { ends: [source, target], .. }: &Link| {
            let ([from_x, from_y], [x, y]) = (at(source), at(target));
            let distance = (x - from_x).hypot(y - from_y).max(0.1);
            let (dx, dy) = ((x - from_x) / distance, (y - from_y) / distance);
            let tip = self.radius(target, dot_scale);
            let corner =
                |(back, side): (f32, f32)| [x - dx * back - dy * side, y - dy * back + dx * side];
            let corners =
                [(tip, 0.0), (tip + length, 0.33 * length), (tip + length, -0.33 * length)];
            (corners.map(corner), self.dots[source as usize].colours[0])
        };
        if in_view().nth(MOST).is_some() { Vec::new() } else { in_view().map(arrowhead).collect() }
    }

    /// The index of the dot at a point of the view, or within `reach` pixels of it.
    pub fn place_at(&self, point: Point, reach: f32, camera: &Camera) -> Option<u32> {
        let dot_scale = camera.dot_scale();
        let gap = |place: u32| {
            let [x, y] = camera.on_screen(self.positions[place as usize]);
            ((x - point[0]).powi(2) + (y - point[1]).powi(2)).sqrt() - self.radius(place, dot_scale)
        };
        let near = self
            .order
            .iter()
            .filter(|_| self.is_ready())
            .map(|&place| (gap(place), place))
            .filter(|(gap, _)| *gap <= reach);
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, place)| place)
    }
}
