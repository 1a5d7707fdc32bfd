//! What is drawn over the graph: arrowheads, names, and the chosen user with their friends.

use std::f64::consts::TAU;

use throng_core::words::shortened;
use throng_worker::messages::Card;

use super::canvas::Painter;
use super::labels::{Label, Labeller};
use crate::palette::Colour;

pub const FONT: &str = "Inter, system-ui, sans-serif";
/// How much the paper covers all but the chosen user and their friends.
pub const VEIL: f64 = 0.75;

/// The chosen user with their friends, as far as they are drawn.
pub struct Highlight<'a> {
    pub place: u32,
    pub name: &'a str,
    pub friends: Vec<u32>,
}

impl Highlight<'_> {
    pub fn link_opacity(&self) -> f64 {
        (4.0 / (self.friends.len() as f64).sqrt()).min(0.55)
    }
}

impl Painter<'_> {
    /// Users' names wait until the dots are at rest, as they would flicker from side to side.
    pub fn overlay(&self, highlighted: Option<&Card>, is_at_rest: bool) {
        for ([tip, left, right], colour) in self.picture.arrowheads(self.camera) {
            self.context.set_fill_style_str(&colour.towards(self.theme.ink, 0.3).to_string());
            self.context.begin_path();
            [tip, left, right].iter().for_each(|&[x, y]| self.context.line_to(x.into(), y.into()));
            self.context.fill();
        }
        let highlight = self.highlight_of(highlighted);
        highlight.iter().for_each(|highlight| self.highlight(highlight));
        self.write(&self.names(highlight.as_ref(), is_at_rest));
    }

    pub fn highlight_of<'a>(&self, card: Option<&'a Card>) -> Option<Highlight<'a>> {
        let is_drawn = |place: &u32| {
            self.picture.dots.get(*place as usize).is_some_and(|dot| dot.radius > 0.0)
        };
        let friends = card?.friend_dots.iter().copied().filter(is_drawn).collect();
        Some(Highlight { place: card?.dot.filter(is_drawn)?, name: &card?.label, friends })
    }

    pub fn names(&self, highlight: Option<&Highlight>, is_at_rest: bool) -> Vec<Label> {
        self.labels(&|labeller| match highlight {
            Some(Highlight { place, name, friends }) => labeller.name_circle(*place, name, friends),
            None if is_at_rest => labeller.name_everything(),
            None => labeller.name_communities(),
        })
    }

    fn labels(&self, choose: &dyn Fn(&mut Labeller)) -> Vec<Label> {
        self.set_font();
        let measure = |text: &str| self.width_of(text);
        let mut labeller =
            Labeller::new(self.picture, self.camera, self.text_size, self.theme.rule, &measure);
        choose(&mut labeller);
        labeller.labels
    }

    fn set_font(&self) {
        self.context.set_font(&format!("600 {}px {FONT}", self.text_size));
    }

    fn width_of(&self, text: &str) -> f32 {
        self.context.measure_text(text).map_or(0.0, |metrics| metrics.width() as f32)
    }

    fn highlight(&self, highlight: &Highlight) {
        let (place, friends) = (highlight.place, &highlight.friends);
        self.veil(VEIL);
        self.context.set_global_alpha(highlight.link_opacity());
        for &friend in friends {
            self.line([self.at(place), self.at(friend)], self.theme.ink, 1.0);
        }
        self.context.set_global_alpha(1.0);
        self.dots(friends.iter().copied().chain([place]));
        self.context.set_line_width(2.0);
        self.arc(place, 3.0, 0.0, TAU);
        self.context.stroke();
    }

    fn label(&self, label: &Label) {
        let context = self.context;
        let ([x, y], [[left, top], [right, bottom]]) =
            (label.middle().map(f64::from), label.area.map(|corner| corner.map(f64::from)));
        if let Some(([x, y], radius)) = label.owner {
            context.set_stroke_style_str(&self.theme.ink.to_string());
            context.set_line_width(1.2);
            context.begin_path();
            let _ = context.arc(x.into(), y.into(), radius.into(), 0.0, TAU);
            context.stroke();
        }
        if let Some(leader) = label.leader() {
            self.line(leader.map(|end| end.map(f64::from)), self.theme.ink, 1.0);
        }
        context.set_line_join("round");
        context.set_line_cap("round");
        context.set_text_baseline("middle");
        context.set_text_align("center");
        if let Some(plate) = label.plate {
            let half = (bottom - top) / 2.0;
            self.line(
                [[left + half, y], [right - half, y]],
                self.theme.paper,
                2.0 * half as f32 + 2.0,
            );
            self.line([[left + half, y], [right - half, y]], plate, 2.0 * half as f32);
        } else {
            context.set_line_width(3.5);
            context.set_stroke_style_str(&self.theme.paper.to_string());
            let _ = context.stroke_text(&label.text, x, y);
        }
        context.set_fill_style_str(&label.plate.map_or(self.theme.ink, Colour::ink).to_string());
        let _ = context.fill_text(&label.text, x, y);
    }

    /// For a saved picture: the legend and the caption as labels under the view, and their height.
    pub fn footnotes(&self, caption: &str) -> (Vec<Label>, f32) {
        self.set_font();
        let (size, [width, top]) = (self.text_size, self.camera.size);
        let entries = self.picture.legend.iter();
        let entries = entries.map(|(name, colour)| (shortened(name, 40), Some(*colour)));
        let words = caption.split_whitespace().map(|word| (word.to_owned(), None));
        let (mut labels, mut x, mut y) = (Vec::<Label>::new(), size, top);
        for (text, plate) in entries.chain(words) {
            let padding = if plate.is_some() { size } else { 0.0 };
            let length = self.width_of(&text) + padding;
            let is_caption_start =
                plate.is_none() && labels.last().is_some_and(|last| last.plate.is_some());
            if x + length > width - size || is_caption_start {
                (x, y) = (size, y + 1.9 * size);
            }
            labels.push(Label {
                text,
                area: [[x, y], [x + length, y + 1.5 * size]],
                plate,
                owner: None,
            });
            x += length + 0.3 * size;
        }
        (labels, y - top + 2.5 * size)
    }

    pub fn write(&self, labels: &[Label]) {
        self.set_font();
        labels.iter().for_each(|label| self.label(label));
    }
}
