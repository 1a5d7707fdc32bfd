use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use throng_core::network::Target;
use throng_core::words::{decimal, thousands};

use super::{ChartCanvas, DrawResult, Table, WIDTH, rgb};

const TOP: i32 = 38;
const ROW: i32 = 14;
/// Half of the gap between the two sides, which holds the ages.
const AISLE: i32 = 25;

/// An age pyramid, with an outline of what was requested around each bar.
#[derive(Clone, PartialEq)]
pub struct Pyramid {
    /// From the youngest up: each band's name, its women and its men.
    pub bands: Vec<(String, [Target; 2])>,
}

fn figures(Target { requested, achieved, .. }: Target) -> [String; 2] {
    [decimal(requested, 1), thousands(achieved as u64)]
}

impl Pyramid {
    pub(super) fn height(&self) -> i32 {
        TOP + ROW * self.bands.len() as i32 + 4
    }

    pub(super) fn table(&self) -> Table {
        let row = |(name, sides): &(String, [Target; 2])| {
            [name.clone()].into_iter().chain(sides.iter().copied().flat_map(figures)).collect()
        };
        let columns = ["Age", "Women requested", "Women", "Men requested", "Men"];
        Table {
            columns: columns.map(String::from).into(),
            rows: self.bands.iter().map(row).collect(),
        }
    }

    pub(super) fn draw(&self, canvas: &mut ChartCanvas) -> DrawResult {
        let (theme, middle) = (canvas.theme, WIDTH / 2);
        let all = self.bands.iter().flat_map(|(_, sides)| sides);
        let longest = all.map(|band| band.requested.max(band.achieved)).fold(1e-9, f64::max);
        let fill = theme.paper.towards(theme.accent, 0.6);
        canvas.key([("Generated", fill)].into_iter(), middle - 90)?;
        canvas.area.draw(&Rectangle::new([(middle + 6, 4), (middle + 15, 13)], rgb(theme.ink)))?;
        canvas.text("Requested", (middle + 19, 9), HPos::Left, theme.quiet_ink)?;
        canvas.text("Women", (middle - AISLE, TOP - 9), HPos::Right, theme.ink)?;
        canvas.text("Men", (middle + AISLE, TOP - 9), HPos::Left, theme.ink)?;
        for ((name, sides), y) in self.bands.iter().rev().zip((TOP..).step_by(ROW as usize)) {
            canvas.text(name, (middle, y + ROW / 2), HPos::Center, theme.quiet_ink)?;
            for ((band, sign), who) in sides.iter().zip([-1, 1]).zip(["Women", "Men"]) {
                let corners = |count: f64| {
                    let length = (f64::from(middle - AISLE - 2) * count / longest) as i32;
                    let [near, far] = [AISLE, AISLE + length].map(|x| middle + sign * x);
                    [(near.min(far), y + 1), (near.max(far), y + ROW - 2)]
                };
                let [from, to] = corners(band.achieved);
                canvas.block(from, to, fill)?;
                canvas.area.draw(&Rectangle::new(corners(band.requested), rgb(theme.ink)))?;
                let [requested, achieved] = figures(*band);
                let tip = format!("{who} aged {name}: {achieved}, for {requested} requested");
                canvas.spot((middle.min(middle + sign * middle), y), (middle, ROW), &tip);
            }
        }
        Ok(())
    }
}
