use plotters::style::text_anchor::HPos;
use throng_core::words::{percent, shortened, thousands};

use super::{ChartCanvas, DrawResult, Table, WIDTH};
use crate::palette::Colour;

const ROW: i32 = 21;
const KEY_ROW: i32 = 16;
const LONGEST_NAME: usize = 18;

/// One bar for each group of users, divided among the levels of a column.
#[derive(Clone, PartialEq)]
pub struct Stacks {
    pub levels: Vec<(String, Colour)>,
    pub rows: Vec<Stack>,
}

#[derive(Clone, PartialEq)]
pub struct Stack {
    pub name: String,
    pub colour: Option<Colour>,
    pub users: u32,
    /// The count of each level. They add up to more than `users` if users pick several values, and
    /// to fewer if some are blank.
    pub counts: Vec<u32>,
}

fn width_of(name: &str) -> i32 {
    13 * name.chars().count().min(LONGEST_NAME) as i32 / 2
}

impl Stack {
    fn share(&self, count: u32) -> f64 {
        f64::from(count) / f64::from(self.users.max(1))
    }
}

impl Stacks {
    /// Where each level stands in the key, which wraps.
    fn key_places(&self) -> Vec<(i32, i32)> {
        let (mut x, mut y) = (0, 0);
        let place = |(name, _): &(String, Colour)| {
            if x + 13 + width_of(name) > WIDTH {
                (x, y) = (0, y + KEY_ROW);
            }
            let start = x;
            x += 22 + width_of(name);
            (start, y)
        };
        self.levels.iter().map(place).collect()
    }

    fn top(&self) -> i32 {
        self.key_places().last().map_or(0, |&(_, y)| y + KEY_ROW + 8)
    }

    pub(super) fn height(&self) -> i32 {
        self.top() + ROW * self.rows.len() as i32
    }

    pub(super) fn table(&self) -> Table {
        let row = |row: &Stack| {
            let shares = row.counts.iter().map(|&count| percent(row.share(count)));
            [row.name.clone(), thousands(row.users)].into_iter().chain(shares).collect()
        };
        let levels = self.levels.iter().map(|(name, _)| name.clone());
        Table {
            columns: ["Community".into(), "Users".into()].into_iter().chain(levels).collect(),
            rows: self.rows.iter().map(row).collect(),
        }
    }

    pub(super) fn draw(&self, canvas: &mut ChartCanvas) -> DrawResult {
        let theme = canvas.theme;
        for ((name, colour), (x, y)) in self.levels.iter().zip(self.key_places()) {
            canvas.block((x, y + 4), (x + 9, y + 13), *colour)?;
            canvas.text(
                &shortened(name, LONGEST_NAME),
                (x + 13, y + 9),
                HPos::Left,
                theme.quiet_ink,
            )?;
        }
        let left = 14 + self.rows.iter().map(|row| width_of(&row.name)).max().unwrap_or_default();
        for (row, y) in self.rows.iter().zip((self.top()..).step_by(ROW as usize)) {
            let (middle, bottom) = (y + ROW / 2 - 1, y + ROW - 3);
            let name = shortened(&row.name, LONGEST_NAME);
            canvas.text(&name, (left - 11, middle), HPos::Right, theme.ink)?;
            if let Some(colour) = row.colour {
                canvas.block((left - 7, y), (left - 4, bottom), colour)?;
            }
            canvas.block((left, y), (WIDTH - 1, bottom), theme.rule)?;
            let whole = f64::from(row.counts.iter().sum::<u32>().max(row.users).max(1));
            let end =
                |count: u32| left + (f64::from(WIDTH - left) * f64::from(count) / whole) as i32;
            let mut before = 0;
            for ((level, colour), &count) in self.levels.iter().zip(&row.counts) {
                let (from, to) = (end(before), end(before + count));
                before += count;
                if to > from {
                    canvas.block((from, y), (to - i32::from(to - from > 2), bottom), *colour)?;
                }
                if to - from >= 32 {
                    let text = format!("{:.0}%", 100.0 * row.share(count));
                    canvas.text(&text, (from.midpoint(to), middle), HPos::Center, colour.ink())?;
                }
                let tip = format!("{}: {level}, {}", row.name, percent(row.share(count)));
                canvas.spot((from, y), (to - from, ROW), &tip);
            }
        }
        Ok(())
    }
}
