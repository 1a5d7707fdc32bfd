use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use throng_core::words::{shortened, thousands};

use super::{ChartCanvas, DrawResult, Table, WIDTH, rgb};
use crate::palette::Colour;

/// A chart with more rows than this is unreadable, so the rest appear only in its table.
const MOST_ROWS: usize = 30;
const KEY_HEIGHT: i32 = 20;

/// Horizontal bars, each perhaps beside the length that was requested.
#[derive(Clone, PartialEq)]
pub struct Bars {
    pub bars: Vec<Bar>,
    /// How many there are in all, where `bars` has only the first.
    pub total: usize,
    pub table: Table,
}

#[derive(Clone, PartialEq)]
pub struct Bar {
    pub name: String,
    pub length: f64,
    pub requested: Option<f64>,
    /// The theme's accent, unless given.
    pub colour: Option<Colour>,
    /// The text at the end of the bar.
    pub text: String,
    pub tip: String,
    /// Whether it is the profile's value.
    pub is_marked: bool,
}

impl Bars {
    fn is_paired(&self) -> bool {
        self.bars.iter().any(|bar| bar.requested.is_some())
    }

    /// The top of the first row, and each row's height.
    fn rows(&self) -> (i32, i32) {
        if self.is_paired() { (KEY_HEIGHT, 22) } else { (0, 18) }
    }

    pub(super) fn height(&self) -> i32 {
        let (top, row) = self.rows();
        top + row * (self.bars.len().min(MOST_ROWS) + usize::from(self.total > MOST_ROWS)) as i32
            + 4
    }

    pub(super) fn draw(&self, canvas: &mut ChartCanvas) -> DrawResult {
        let (theme, (top, row)) = (canvas.theme, self.rows());
        let bars = &self.bars[..self.bars.len().min(MOST_ROWS)];
        let name = |bar: &Bar| {
            format!("{}{}", if bar.is_marked { "◆ " } else { "" }, shortened(&bar.name, 20))
        };
        let left = bars
            .iter()
            .map(|bar| 10 + 13 * name(bar).chars().count() as i32 / 2)
            .max()
            .unwrap_or_default()
            .max(if self.is_paired() { 96 } else { 24 });
        let longest = bars
            .iter()
            .map(|bar| bar.length.max(bar.requested.unwrap_or_default()))
            .fold(1e-9, f64::max);
        let plot = ChartBuilder::on(&canvas.area)
            .margin_left(left)
            .margin_right(56)
            .build_cartesian_2d(0.0..longest, 0.0..1.0)?;
        let end = |length: f64| plot.backend_coord(&(length, 0.0)).0;

        if self.is_paired() {
            let generated = bars[0].colour.unwrap_or(theme.accent);
            canvas.key([("Requested", theme.faint()), ("Generated", generated)].into_iter(), 96)?;
        }
        if bars.iter().any(|bar| bar.is_marked) {
            canvas.text("◆ Profile", (WIDTH - 4, 9), HPos::Right, theme.quiet_ink)?;
        }
        let mut spots = Vec::new();
        for (bar, y) in bars.iter().zip((top..).step_by(row as usize)) {
            let bar_top = y + if let Some(requested) = bar.requested {
                canvas.block((left, y + 2), (end(requested), y + 8), theme.faint())?;
                9
            } else {
                3
            };
            canvas.block(
                (left, bar_top),
                (end(bar.length), y + row - 3),
                bar.colour.unwrap_or(theme.accent),
            )?;
            canvas.text(&name(bar), (left - 6, y + row / 2), HPos::Right, theme.ink)?;
            let after = end(bar.length.max(bar.requested.unwrap_or_default())) + 5;
            canvas.text(&bar.text, (after, y + row / 2), HPos::Left, theme.quiet_ink)?;
            spots.push((y, &bar.tip));
        }
        let bottom = top + row * bars.len() as i32;
        canvas.area.draw(&PathElement::new([(left, top), (left, bottom)], rgb(theme.rule)))?;
        if self.total > bars.len() {
            let more = format!("and {} more", thousands((self.total - bars.len()) as u64));
            canvas.text(&more, (left, bottom + row / 2), HPos::Left, theme.quiet_ink)?;
        }
        drop(plot);
        spots.into_iter().for_each(|(y, tip)| canvas.spot((0, y), (WIDTH, row), tip));
        Ok(())
    }
}
