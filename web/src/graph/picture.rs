//! What is drawn, whichever way it is drawn.

use std::collections::BTreeSet;

use throng_worker::messages::{Colouring, Emphasis, NO_CATEGORY, Paint, Scene};

use super::camera::{Camera, Point};
use crate::palette::{Colour, Theme};

/// No dot is smaller, in CSS pixels.
pub const LEAST_RADIUS: f32 = 0.9;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sizing {
    Degree,
    Authority,
    Equal,
}

impl Sizing {
    pub fn named(key: &str) -> Self {
        match key {
            "authority" => Self::Authority,
            "equal" => Self::Equal,
            _ => Self::Degree,
        }
    }
}

pub struct Style {
    pub theme: Theme,
    pub sizing: Sizing,
    /// The categories to show; none means all.
    pub filter: BTreeSet<u32>,
    pub colour: Box<dyn Fn(u32) -> Colour>,
}

#[derive(Clone, Copy)]
pub struct Dot {
    /// In units of the layout; 0 for a user who is absent.
    pub radius: f32,
    /// Of its left and right half.
    pub colours: [Colour; 2],
    pub is_ringed: bool,
    pub is_faint: bool,
}

#[derive(Default)]
pub struct Picture {
    pub positions: Vec<Point>,
    /// Each place's first category.
    pub categories: Vec<u32>,
    pub names: Vec<String>,
    /// Empty until the scene has been painted.
    pub dots: Vec<Dot>,
    /// The places in the order of drawing: faint ones first, then from small to large.
    pub order: Vec<u32>,
    /// Links between users of different colour, and then those within a colour.
    pub links: [Vec<[u32; 2]>; 2],
    pub is_directed: bool,
    /// Each category's name and colour.
    pub legend: Vec<(String, Colour)>,
    pub shows_communities: bool,
}

impl Picture {
    pub fn new(scene: &Scene) -> Self {
        Self {
            categories: scene.communities.clone(),
            names: scene.names.clone(),
            ..Self::default()
        }
    }

    pub fn is_ready(&self) -> bool {
        !self.dots.is_empty() && self.dots.len() == self.positions.len()
    }

    /// A paint that was made for another scene is ignored: the right one is on its way.
    pub fn apply(&mut self, paint: &Paint, style: &Style) {
        let Paint { categories, emphasis, .. } = paint;
        if emphasis.len() != self.categories.len() {
            return;
        }
        let measure =
            if style.sizing == Sizing::Authority { &paint.authorities } else { &paint.degrees };
        let colours: Vec<Colour> = (0..paint.legend.len() as u32).map(&style.colour).collect();
        let is_shown = |category: &u32| {
            *category != NO_CATEGORY && (style.filter.is_empty() || style.filter.contains(category))
        };
        let dot = |((categories, &emphasis), value): ((&[u32; 2], &u8), &f32)| {
            let is_faint = !categories.iter().any(is_shown);
            let is_ringed = emphasis == Emphasis::Ringed as u8 && !is_faint;
            let radius =
                if style.sizing == Sizing::Equal { 0.36 } else { 0.17 + 0.5 * value.sqrt() };
            let colour = |category: u32| {
                colours.get(category as usize).copied().unwrap_or_else(|| (style.colour)(category))
            };
            Dot {
                radius: radius
                    * if emphasis == Emphasis::Absent as u8 {
                        0.0
                    } else if is_ringed {
                        1.35
                    } else if is_faint {
                        0.75
                    } else {
                        1.0
                    },
                colours: if is_faint { [style.theme.faint(); 2] } else { categories.map(colour) },
                is_ringed,
                is_faint,
            }
        };
        let dots: Vec<Dot> =
            categories.as_chunks().0.iter().zip(emphasis).zip(measure).map(dot).collect();

        let key = |(dot, place): (&Dot, u64)| {
            u64::from(!dot.is_faint) << 63 | u64::from(dot.radius.to_bits()) << 32 | place
        };
        let mut keys: Vec<u64> =
            dots.iter().zip(0..).filter(|(dot, _)| dot.radius > 0.0).map(key).collect();
        keys.sort_unstable();
        self.order = keys.into_iter().map(|key| key as u32).collect();
        self.links = Default::default();
        for &link in paint.links.as_chunks::<2>().0 {
            let [a, b] = link.map(|place| &dots[place as usize]);
            if !a.is_faint && !b.is_faint {
                self.links[usize::from(a.colours[0] == b.colours[0])].push(link);
            }
        }
        self.dots = dots;
        self.categories = categories.iter().copied().step_by(2).collect();
        self.is_directed = paint.is_directed;
        self.legend = paint.legend.iter().map(|(name, _)| name.clone()).zip(colours).collect();
        self.shows_communities = paint.colouring == Colouring::Community;
    }

    /// A dot's radius in CSS pixels.
    pub fn radius(&self, place: u32, dot_scale: f32) -> f32 {
        (self.dots[place as usize].radius * dot_scale).max(LEAST_RADIUS)
    }

    /// How opaque each set of links is: the more there are, the fainter each.
    pub fn link_opacities(&self, camera: &Camera) -> [f32; 2] {
        let closeness = (camera.scale / camera.dot_scale()).clamp(1.0, 2.0);
        let opacity = |links: &[[u32; 2]], weight: f32| {
            (closeness * weight / (links.len().max(1) as f32).sqrt()).min(0.55)
        };
        [opacity(&self.links[0], 4.0), opacity(&self.links[1], 16.0)]
    }

    /// The place whose dot is at a point of the view, or within `reach` pixels of it.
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
