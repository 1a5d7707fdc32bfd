//! Charts, drawn by Plotters as SVG, each with a table behind it.

mod bars;
mod figure;
mod heat_map;
mod lines;
mod pyramid;
mod stacks;

use std::error::Error;
use std::fmt::Write;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use throng_core::words::shortened;
use throng_formats::escape_xml;
use throng_worker::messages::Lines;

pub use bars::{Bar, Bars};
pub use figure::{Figure, TableView};
pub use heat_map::HeatMap;
use lines::Plot;
pub use pyramid::Pyramid;
pub use stacks::{Stack, Stacks};

use crate::palette::{Colour, Theme};

/// Charts are drawn at this width, and scaled to their place.
const WIDTH: i32 = 368;

type DrawResult = Result<(), Box<dyn Error>>;

/// What a chart shows, apart from how it looks.
#[derive(Clone, PartialEq)]
pub enum Chart {
    Bars(Bars),
    HeatMap(HeatMap),
    Pyramid(Pyramid),
    Stacks(Stacks),
    /// Lines, and an optional x at which to draw a vertical marker.
    Lines(Lines, Option<f64>),
}

#[derive(Clone, Default, PartialEq)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Chart {
    /// Merges this chart with an earlier one, if they can share their axes.
    fn joined_with(&self, earlier: &Self) -> Option<Self> {
        let (Self::Lines(now, marker), Self::Lines(before, _)) = (self, earlier) else {
            return None;
        };
        Some(Self::Lines(lines::joined(before, now)?, *marker))
    }

    pub fn table(&self) -> Table {
        match self {
            Self::Bars(bars) => bars.table.clone(),
            Self::HeatMap(map) => map.table(),
            Self::Pyramid(pyramid) => pyramid.table(),
            Self::Stacks(stacks) => stacks.table(),
            Self::Lines(lines, _) => Plot(lines, None).table(),
        }
    }

    /// With a `title`, it stands alone as a file.
    pub fn svg(&self, theme: Theme, title: Option<&str>) -> String {
        let top = if title.is_some() { 28 } else { 0 };
        let height = match self {
            Self::Bars(bars) => bars.height(),
            Self::HeatMap(map) => map.height(),
            Self::Pyramid(pyramid) => pyramid.height(),
            Self::Stacks(stacks) => stacks.height(),
            Self::Lines(..) => Plot::HEIGHT,
        };
        let (mut svg, mut spots) = (String::new(), String::new());
        let mut draw = || -> DrawResult {
            let whole = SVGBackend::with_string(&mut svg, (WIDTH as u32, (top + height) as u32))
                .into_drawing_area();
            let mut canvas = ChartCanvas { area: whole.clone(), theme, spots: &mut spots };
            if let Some(title) = title {
                whole.fill(&rgb(theme.paper))?;
                canvas.text(&shortened(title, 56), (4, 14), HPos::Left, theme.ink)?;
            }
            canvas.area = whole.margin(top, 0, 0, 0);
            match self {
                Self::Bars(bars) => bars.draw(&mut canvas),
                Self::HeatMap(map) => map.draw(&mut canvas),
                Self::Pyramid(pyramid) => pyramid.draw(&mut canvas),
                Self::Stacks(stacks) => stacks.draw(&mut canvas),
                Self::Lines(lines, marker) => Plot(lines, *marker).draw(&mut canvas),
            }
        };
        // Drawing into a string cannot fail.
        let _ = draw();
        if let (None, Some(end)) = (title, svg.rfind("</svg>")) {
            svg.insert_str(end, &spots);
        }
        svg
    }
}

fn rgb(Colour([red, green, blue]): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

fn font(colour: Colour) -> TextStyle<'static> {
    ("sans-serif", 14).into_font().color(&rgb(colour))
}

/// What a chart is drawn on.
struct ChartCanvas<'a> {
    area: DrawingArea<SVGBackend<'a>, Shift>,
    theme: Theme,
    /// Invisible rectangles that show a tooltip when the pointer is on them.
    spots: &'a mut String,
}

impl ChartCanvas<'_> {
    /// Plotters escapes the text.
    fn text(&self, text: &str, at: (i32, i32), side: HPos, colour: Colour) -> DrawResult {
        self.styled_text(text, at, &font(colour).pos(Pos::new(side, VPos::Center)))
    }

    /// Text that runs upwards from `at`.
    fn upright_text(&self, text: &str, at: (i32, i32)) -> DrawResult {
        let style = font(self.theme.ink).transform(FontTransform::Rotate270);
        self.styled_text(text, at, &style.pos(Pos::new(HPos::Left, VPos::Center)))
    }

    fn styled_text(&self, text: &str, at: (i32, i32), style: &TextStyle) -> DrawResult {
        let text = shortened(text, 100).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
        Ok(self.area.draw_text(&text, style, at)?)
    }

    fn block(&self, from: (i32, i32), to: (i32, i32), colour: Colour) -> DrawResult {
        Ok(self.area.draw(&Rectangle::new([from, to], rgb(colour).filled()))?)
    }

    /// A row of colours with their names.
    fn key<'k>(&self, entries: impl Iterator<Item = (&'k str, Colour)>, mut x: i32) -> DrawResult {
        for (name, colour) in entries {
            self.block((x, 4), (x + 9, 13), colour)?;
            self.text(name, (x + 13, 9), HPos::Left, self.theme.quiet_ink)?;
            x += 26 + 6 * name.chars().count() as i32;
        }
        Ok(())
    }

    fn spot(&mut self, (x, y): (i32, i32), (width, height): (i32, i32), tip: &str) {
        let tip = escape_xml(tip);
        let _ = write!(
            self.spots,
            "<rect class=\"spot\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
             data-tip=\"{tip}\"/>"
        );
    }
}
