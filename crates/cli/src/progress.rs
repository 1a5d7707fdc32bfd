use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use throng_core::Stage;

/// A bar on standard error, shown only on a terminal and gone when dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn start(is_quiet: bool) -> Self {
        // Reading, the stages, and writing.
        let bar = if is_quiet {
            ProgressBar::hidden()
        } else {
            ProgressBar::new(Stage::ALL.len() as u64 + 2)
        };
        let style = ProgressStyle::with_template("{spinner} {bar:28} {elapsed} {msg}");
        let bar = bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let bar = bar.with_finish(ProgressFinish::AndClear).with_message("Reading");
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(100));
        }
        Self(bar)
    }

    /// `done` is the share of the stage, or 0 if that is not known.
    pub fn stage(&self, stage: Stage, done: f64) {
        let share = if done > 0.0 { format!(" ({:.0}%)", 100.0 * done) } else { String::new() };
        self.show(stage.position() + 1, format!("{}{share}", stage.activity()));
    }

    /// For work that is one long search, of which `done` is a share.
    pub fn searching(&self, done: f64) {
        self.0.set_length(100);
        self.show((done * 100.0) as usize, "Searching".into());
    }

    /// For work that is many runs, each of which has its own stages.
    pub fn running(&self, done: u32, runs: u32) {
        self.0.set_length(runs.into());
        self.show(done as usize, format!("Run {} of {runs}", done + 1));
    }

    pub fn writing(&self, file: &str) {
        self.show(Stage::ALL.len() + 1, format!("Writing {file}"));
    }

    /// Takes the bar away while something else is printed.
    pub fn paused(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }

    fn show(&self, position: usize, message: String) {
        self.0.set_position(position as u64);
        self.0.set_message(message);
    }
}
