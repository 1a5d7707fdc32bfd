//! The progress bar.

use std::time::Duration;

use indicatif::{ProgressFinish, ProgressStyle};
use throng::{Progress, Stage};

/// Reading, the stages, and writing.
const STEPS: usize = Stage::ALL.len() + 2;

/// A bar on standard error, shown only on a terminal and gone when dropped.
pub struct ProgressBar(indicatif::ProgressBar);

impl ProgressBar {
    pub fn start(is_quiet: bool) -> Self {
        let bar = match is_quiet {
            true => indicatif::ProgressBar::hidden(),
            false => indicatif::ProgressBar::new(STEPS as u64),
        };
        let style = ProgressStyle::with_template("{spinner} {bar:28} {elapsed} {msg}");
        let bar = bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let bar = bar.with_finish(ProgressFinish::AndClear).with_message("Reading");
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar)
    }

    pub fn show(&self, progress: Progress) {
        let (position, length) = match progress {
            Progress::Stage(stage, _) => (stage.position() + 1, STEPS),
            Progress::Fitting(done) | Progress::Learning(done) => ((done * 100.0) as usize, 100),
            Progress::Writing(..) => (STEPS - 1, STEPS),
            Progress::Sweeping(done, runs) => (done as usize, runs as usize),
            _ => (0, STEPS),
        };
        let share = match progress {
            Progress::Stage(_, done) if done > 0.0 => format!(" ({:.0}%)", 100.0 * done),
            _ => String::new(),
        };
        self.0.set_length(length as u64);
        self.0.set_position(position as u64);
        self.0.set_message(format!("{progress}{share}"));
    }

    /// Takes the bar away while something else is printed.
    pub fn paused(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }
}
