//! Draws on a 2D canvas: the whole picture where there is no WebGL2, and the parts of it that the
//! overlay needs.

use std::f64::consts::{FRAC_PI_2, TAU};

use web_sys::CanvasRenderingContext2d as Context;

use super::camera::Camera;
use super::picture::Picture;
use crate::palette::{Colour, Theme};

/// A 2D canvas draws on the page's own thread, so it gets fewer links.
const MOST_LINKS: usize = 5000;

/// Draws in CSS pixels.
pub struct Painter<'a> {
    pub context: &'a Context,
    pub picture: &'a Picture,
    pub camera: &'a Camera,
    pub theme: Theme,
    /// The font size of names, in CSS pixels.
    pub text_size: f32,
}

impl Painter<'_> {
    pub fn at(&self, place: u32) -> [f64; 2] {
        self.camera.on_screen(self.picture.positions[place as usize]).map(f64::from)
    }

    pub fn radius(&self, place: u32) -> f64 {
        self.picture.radius(place, self.camera.dot_scale()).into()
    }

    pub fn sees(&self, place: u32) -> bool {
        self.camera.sees(self.camera.on_screen(self.picture.positions[place as usize]), 20.0)
    }

    /// Covers the view with the colour of the paper.
    pub fn veil(&self, opacity: f64) {
        self.context.set_global_alpha(opacity);
        self.context.set_fill_style_str(&self.theme.paper.to_string());
        self.context.fill_rect(0.0, 0.0, self.camera.size[0].into(), self.camera.size[1].into());
        self.context.set_global_alpha(1.0);
    }

    pub fn draw_all(&self, with_links: bool) {
        self.veil(1.0);
        if with_links {
            let (ink, links) = (self.picture.ink(self.camera), &self.picture.links);
            let step = links.len().div_ceil(MOST_LINKS).max(1);
            self.context.set_global_alpha((f64::from(ink.opacity) * step as f64).min(1.0));
            for link in links.iter().step_by(step) {
                let width = ink.width * link.widths[0].midpoint(link.widths[1]);
                self.line(link.ends.map(|place| self.at(place)), link.colour, width);
            }
            self.context.set_global_alpha(1.0);
        }
        self.dots(self.picture.order.iter().copied());
    }

    pub fn line(&self, [[x, y], [to_x, to_y]]: [[f64; 2]; 2], colour: Colour, width: f32) {
        self.context.set_stroke_style_str(&colour.to_string());
        self.context.set_line_width(width.into());
        self.context.begin_path();
        self.context.move_to(x, y);
        self.context.line_to(to_x, to_y);
        self.context.stroke();
    }

    pub fn dots(&self, places: impl Iterator<Item = u32>) {
        let context = self.context;
        let mut present = None;
        let mut fill_with = |colour: Colour| {
            if present.replace(colour) != Some(colour) {
                context.set_fill_style_str(&colour.to_string());
            }
        };
        context.set_stroke_style_str(&self.theme.ink.to_string());
        for place in places.filter(|&place| self.sees(place)) {
            let (dot, [x, y], radius) =
                (&self.picture.dots[place as usize], self.at(place), self.radius(place));
            fill_with(dot.colours[0]);
            if radius < 1.5 {
                context.fill_rect(x - radius, y - radius, 2.0 * radius, 2.0 * radius);
                continue;
            }
            self.arc(place, 0.0, 0.0, TAU);
            context.fill();
            if dot.colours[1] != dot.colours[0] {
                fill_with(dot.colours[1]);
                self.arc(place, 0.0, -FRAC_PI_2, FRAC_PI_2);
                context.fill();
            }
            if dot.is_ringed {
                context.set_line_width(radius * 0.28);
                self.arc(place, -radius * 0.14, 0.0, TAU);
                context.stroke();
            }
        }
    }

    /// Starts a path around a dot, `gap` pixels outside it.
    pub fn arc(&self, place: u32, gap: f64, from: f64, to: f64) {
        let [x, y] = self.at(place);
        self.context.begin_path();
        // Only a negative radius fails.
        let _ = self.context.arc(x, y, self.radius(place) + gap, from, to);
    }
}
