use plotters::style::text_anchor::HPos;
use throng_core::words::{decimal, shortened};

use super::{ChartCanvas, DrawResult, Table, WIDTH};
use crate::palette::Colour;

const TOP: i32 = 22;
/// A column's name is cut to this many characters when it is written vertically.
const UPRIGHT: usize = 13;
const BELOW_ZERO: Colour = Colour([0xd9, 0x62, 0x1e]);

/// A table of numbers, shaded by their size.
#[derive(Clone, PartialEq)]
pub struct HeatMap {
    /// The rows, each with its colour if it has one.
    pub names: Vec<(String, Option<Colour>)>,
    /// The columns' names, or `None` if they are the same as the rows'.
    pub columns: Option<Vec<String>>,
    /// By row: each cell's strength from -1 to 1, and its text.
    pub cells: Vec<Vec<(f64, String)>>,
    /// What joins a row's name to a column's in a tip, and what follows the text.
    pub wording: (&'static str, &'static str),
}

/// A cell's text if it fits with a gap to its neighbours', with a count shortened to thousands or
/// millions if need be. The tip and the table have it in full.
fn fitted(text: &str, width: i32) -> Option<String> {
    let fits = |text: &String| {
        let advance = |c: char| if matches!(c, ',' | '.') { 3 } else { 7 };
        width >= 16 && text.chars().map(advance).sum::<i32>() + 4 <= width
    };
    let count = text.replace(',', "").parse::<u32>().ok().filter(|&count| count >= 1000);
    let short = count.into_iter().flat_map(|count| {
        let (unit, letter) = if count < 1_000_000 { (1e3, 'k') } else { (1e6, 'M') };
        [1, 0].map(|places| format!("{}{letter}", decimal(f64::from(count) / unit, places)))
    });
    [text.to_owned()].into_iter().chain(short).find(fits)
}

impl HeatMap {
    fn column_names(&self) -> Vec<String> {
        let rows = || self.names.iter().map(|(name, _)| name.clone()).collect();
        self.columns.clone().unwrap_or_else(rows)
    }

    /// The height for the columns' names, which are written vertically if they are too long to fit.
    fn top(&self) -> i32 {
        // Where rows have colours, those identify the columns, so the names need no room.
        let is_coloured = self.names.iter().any(|(_, colour)| colour.is_some());
        let names = self.column_names().into_iter().filter(|_| !is_coloured);
        let lengths = names.map(|name| name.chars().count().min(UPRIGHT));
        let longest = 13 * lengths.max().unwrap_or_default() as i32 / 2;
        if longest > self.measures().1.max(13) { longest + 10 } else { TOP }
    }

    /// The room for the rows' names, and a cell's width and height.
    fn measures(&self) -> (i32, i32, i32) {
        let longest = self
            .names
            .iter()
            .map(|(name, _)| name.chars().count().min(13))
            .max()
            .unwrap_or_default();
        let left = 16 + 13 * longest as i32 / 2;
        let width = ((WIDTH - left) / self.column_names().len().max(1) as i32).clamp(1, 64);
        (left, width, if self.columns.is_some() { 20 } else { width.min(22) })
    }

    pub(super) fn height(&self) -> i32 {
        self.top() + self.measures().2 * self.names.len() as i32 + 2
    }

    pub(super) fn table(&self) -> Table {
        let names = self.names.iter().map(|(name, _)| name.clone());
        let row = |(name, cells): (String, &Vec<(f64, String)>)| {
            [name].into_iter().chain(cells.iter().map(|(_, text)| text.clone())).collect()
        };
        Table {
            columns: ["Row".to_owned()].into_iter().chain(self.column_names()).collect(),
            rows: names.zip(&self.cells).map(row).collect(),
        }
    }

    pub(super) fn draw(&self, canvas: &mut ChartCanvas) -> DrawResult {
        let (theme, (left, width, height)) = (canvas.theme, self.measures());
        let (gap, top, columns) = (i32::from(width > 8), self.top(), self.column_names());
        // Short names that would touch, such as those of hours, are thinned out.
        let every = if top == TOP && self.columns.is_some() && width < 16 { 3 } else { 1 };
        for (name, x) in
            columns.iter().zip((left + width / 2..).step_by(width as usize)).step_by(every)
        {
            match top {
                _ if width < 11
                    || top == TOP && 13 * name.chars().count() as i32 / 2 > width + 6 => {}
                TOP => canvas.text(name, (x, 8), HPos::Center, theme.ink)?,
                _ => canvas.upright_text(&shortened(name, UPRIGHT), (x, top - 5))?,
            }
        }
        for (((name, colour), cells), at) in self.names.iter().zip(&self.cells).zip(0..) {
            let (x, y) = (left + at * width, top + at * height);
            if height >= 11 {
                canvas.text(
                    &shortened(name, 13),
                    (left - 9, y + height / 2),
                    HPos::Right,
                    theme.ink,
                )?;
            }
            if let Some(colour) = *colour {
                canvas.block((left - 5, y), (left - 2, y + height - gap), colour)?;
                canvas.block((x, TOP - 5), (x + width - gap, TOP - 2), colour)?;
            }
            for (((strength, text), other), x) in
                cells.iter().zip(&columns).zip((left..).step_by(width as usize))
            {
                let full = if *strength < 0.0 { BELOW_ZERO } else { theme.accent };
                canvas.block(
                    (x, y),
                    (x + width - gap, y + height - gap),
                    theme.paper.towards(theme.rule, 0.3).towards(full, strength.abs().min(1.0)),
                )?;
                if let Some(text) = fitted(text, width) {
                    let ink = if strength.abs() > 0.6 { theme.paper } else { theme.ink };
                    canvas.text(&text, (x + width / 2, y + height / 2), HPos::Center, ink)?;
                }
                canvas.spot(
                    (x, y),
                    (width, height),
                    &format!("{name} {} {other}: {text}{}", self.wording.0, self.wording.1),
                );
            }
        }
        Ok(())
    }
}
