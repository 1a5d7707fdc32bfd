use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use throng_core::words::{decimal, thousands};

use throng_core::sorting::sort_numbers;
use throng_worker::messages::{Line, Lines};

use super::{ChartCanvas, DrawResult, Table, WIDTH, rgb};
use crate::palette::{self, Colour, Theme};

const LEFT: i32 = 52;
const TOP: i32 = 22;
const MOST_SPOTS: usize = 300;

fn number(value: f64) -> String {
    match value.abs() {
        size if size.is_nan() => "–".into(),
        100.0.. => format!(
            "{}{}",
            if value < 0.0 { "-" } else { "" },
            thousands(value.abs().round() as u64)
        ),
        0.0 | 0.001.. => decimal(value, 3),
        _ => format!("{value:.1e}").replace(".0e", "e"),
    }
}

/// Formats a point's value, with its range if it has one.
fn value(line: &Line, at: usize) -> String {
    let spread = line.spread.get(at).filter(|[least, most]| least < most);
    let spread = spread.map(|&[least, most]| format!(" ({} to {})", number(least), number(most)));
    number(line.ys[at]) + &spread.unwrap_or_default()
}

/// Round numbers from `low` to `high`, on the axis's own scale.
fn ticks(low: f64, high: f64, is_whole: bool) -> impl Iterator<Item = f64> {
    let rough = (high - low) / 4.5;
    let unit = 10_f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|times| times * unit)
        .find(|step| *step >= rough)
        .unwrap_or(rough);
    let step = if is_whole { step.max(1.0) } else { step };
    (0..12)
        .map(move |count| ((low / step).ceil() + f64::from(count)) * step)
        .take_while(move |tick| *tick <= high + step * 1e-6)
}

/// Joins the earlier and the present version of a single series. With more series, the chart would
/// be unreadable.
pub(super) fn joined(before: &Lines, now: &Lines) -> Option<Lines> {
    // A scatter plot may have several points at one x.
    let is_series = |it: &Lines| it.lines.len() == 1 && it.xs.is_sorted_by(|a, b| a < b);
    if !is_series(before) || !is_series(now) || before.x_labels != now.x_labels {
        return None;
    }
    let mut xs = [&before.xs[..], &now.xs].concat();
    sort_numbers(&mut xs);
    xs.dedup();
    let line = |(name, series): (&str, &Lines)| {
        let place = |x: &f64| series.xs.binary_search_by(|other| other.total_cmp(x));
        let Line { name: subject, ys, spread } = &series.lines[0];
        let range = |x: &f64| spread.get(place(x).ok()?).copied();
        Line {
            name: format!("{subject} {name}"),
            ys: xs.iter().map(|x| place(x).map_or(f64::NAN, |at| ys[at])).collect(),
            spread: xs.iter().map(|x| range(x).unwrap_or([f64::NAN; 2])).collect(),
        }
    };
    let lines = [("now", now), ("before", before)].map(line).into();
    Some(Lines { xs, lines, ..now.clone() })
}

/// Lines, and an optional x at which to draw a vertical marker.
pub(super) struct Plot<'a>(pub &'a Lines, pub Option<f64>);

impl std::ops::Deref for Plot<'_> {
    type Target = Lines;

    fn deref(&self) -> &Lines {
        self.0
    }
}

impl Plot<'_> {
    pub(super) const HEIGHT: i32 = 190;

    /// The first line has the accent.
    fn colour(&self, place: usize, theme: Theme) -> Colour {
        match place {
            _ if self.are_communities => palette::community(place as u32),
            0 => theme.accent,
            _ => palette::value(place as u32),
        }
    }

    fn x_label(&self, at: usize) -> String {
        self.x_labels.get(at).cloned().unwrap_or_else(|| number(self.xs[at]))
    }

    pub(super) fn table(&self) -> Table {
        let row = |at: usize| {
            [self.x_label(at)]
                .into_iter()
                .chain(self.lines.iter().map(|line| value(line, at)))
                .collect()
        };
        Table {
            columns: [self.x_name.clone()]
                .into_iter()
                .chain(self.lines.iter().map(|line| line.name.clone()))
                .collect(),
            rows: (0..self.xs.len()).map(row).collect(),
        }
    }

    fn scaled(&self, axis: usize, value: f64) -> f64 {
        if self.is_log[axis] { value.log10() } else { value }
    }

    /// The range of an axis on its own scale. A plain y axis starts at 0.
    fn range(&self, axis: usize, values: impl Iterator<Item = f64>) -> (f64, f64) {
        let scaled = values.map(|value| self.scaled(axis, value)).filter(|value| value.is_finite());
        let (low, high) = scaled
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        let low = if self.is_log[axis] {
            low.floor()
        } else if axis == 1 {
            low.min(0.0)
        } else {
            low
        };
        (low, if high > low { high } else { low + 1.0 })
    }

    pub(super) fn draw(&self, canvas: &mut ChartCanvas) -> DrawResult {
        let theme = canvas.theme;
        let (x_low, x_high) = self.range(0, self.xs.iter().copied());
        let ys =
            self.lines.iter().flat_map(|line| line.ys.iter().chain(line.spread.as_flattened()));
        let (y_low, y_high) = self.range(1, ys.copied());
        // If a score nearly reaches 1, the axis ends at 1.
        let y_high = if (0.8..1.0).contains(&y_high) { 1.0 } else { y_high };
        let area = canvas.area.clone();
        let mut plot = ChartBuilder::on(&area)
            .margin_left(LEFT)
            .margin_top(TOP)
            .margin_right(18)
            .margin_bottom(34)
            .build_cartesian_2d(x_low..x_high, y_low..y_high)?;
        let (offset, bottom) = (area.get_base_pixel().1, Self::HEIGHT - 34);
        let mapping = plot.as_coord_spec().clone();
        let pixel = |x: f64, y: f64| {
            let (x, y) = plotters::coord::CoordTranslate::translate(&mapping, &(x, y));
            (x, y - offset)
        };
        let unscaled =
            |axis: usize, tick: f64| if self.is_log[axis] { 10_f64.powf(tick) } else { tick };

        for tick in ticks(y_low, y_high, self.is_log[1]) {
            plot.draw_series(LineSeries::new([(x_low, tick), (x_high, tick)], rgb(theme.rule)))?;
            canvas.text(
                &number(unscaled(1, tick)),
                (LEFT - 6, pixel(x_low, tick).1),
                HPos::Right,
                theme.quiet_ink,
            )?;
        }
        let is_long = self.x_labels.iter().any(|label| label.len() > 6);
        let is_whole = self.is_log[0] || self.xs.iter().all(|x| x.fract() == 0.0);
        for tick in ticks(x_low, x_high, is_whole).step_by(1 + usize::from(is_long)) {
            // Times count back from the last, which the rest of the results describe.
            let tick = if self.x_labels.len() > 1 { x_high - tick } else { tick };
            let label = self.x_labels.get(tick as usize).map_or_else(
                || number(unscaled(0, tick)),
                |label| label.chars().take(10).collect(),
            );
            let x = pixel(tick, y_low).0;
            canvas.text(
                &label,
                (x.min(WIDTH - 4 * label.len() as i32), bottom + 10),
                HPos::Center,
                theme.quiet_ink,
            )?;
        }
        canvas.text(
            &self.x_name,
            ((LEFT + WIDTH) / 2, bottom + 25),
            HPos::Center,
            theme.quiet_ink,
        )?;
        canvas.key(
            self.lines
                .iter()
                .enumerate()
                .map(|(place, line)| (line.name.as_str(), self.colour(place, theme))),
            LEFT,
        )?;

        for (place, line) in self.lines.iter().enumerate() {
            let colour = rgb(self.colour(place, theme));
            let edge = |side: usize| {
                let points =
                    self.xs.iter().zip(&line.spread).map(move |(&x, range)| (x, range[side]));
                points.filter(|(_, y)| y.is_finite())
            };
            let band = Vec::from_iter(edge(0).chain(edge(1).rev()));
            if !band.is_empty() {
                plot.draw_series([Polygon::new(band, colour.mix(0.2))])?;
            }
            let points =
                self.xs.iter().zip(&line.ys).map(|(&x, &y)| (self.scaled(0, x), self.scaled(1, y)));
            let points = points.filter(|(x, y)| x.is_finite() && y.is_finite());
            if self.is_scattered || self.xs.len() == 1 {
                plot.draw_series(points.map(|point| Circle::new(point, 2, colour.filled())))?;
            } else {
                plot.draw_series(LineSeries::new(points, colour.stroke_width(2)))?;
            }
        }
        if let Some(x) = self.1 {
            plot.draw_series(LineSeries::new([(x, y_low), (x, y_high)], rgb(theme.ink)))?;
        }

        let shown = (0..self.xs.len())
            .filter(|&at| self.scaled(0, self.xs[at]).is_finite())
            .step_by(self.xs.len().div_ceil(MOST_SPOTS).max(1));
        let columns: Vec<(usize, i32)> =
            shown.map(|at| (at, pixel(self.scaled(0, self.xs[at]), y_low).0)).collect();
        for (place, &(at, x)) in columns.iter().enumerate() {
            let from =
                place.checked_sub(1).map_or(LEFT - 4, |before| columns[before].1.midpoint(x));
            let to = columns.get(place + 1).map_or(WIDTH - 12, |(_, next)| next.midpoint(x));
            let values: Vec<String> = self
                .lines
                .iter()
                .map(|line| format!("{} {}", line.name, value(line, at)))
                .collect();
            canvas.spot(
                (from, TOP),
                (to - from, bottom - TOP),
                &format!("{} {}: {}", self.x_name, self.x_label(at), values.join(", ")),
            );
        }
        Ok(())
    }
}
