//! What a long call tells its caller as it goes.

use std::fmt;

use throng_core::Stage;

/// What is going on. It prints as a few words for a progress bar.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// The file of this name is being read.
    Reading(&'a str),
    /// A stage is being computed, of which this share is done. The share is 0 at the start of
    /// each stage, and only a slow one tells more.
    Stage(Stage, f64),
    /// A look-alike is being fitted, of which this share is done.
    Fitting(f64),
    /// A table's columns are being learnt, of which this share is done.
    Learning(f64),
    /// The file of this name is being written, after this share of the files.
    Writing(&'a str, f64),
    /// So many runs of a sweep are done, of so many in all.
    Sweeping(u32, u32),
}

impl Progress<'_> {
    /// A rough share of the whole call that is done. It can fall when the next stage starts.
    pub fn done(self) -> f64 {
        match self {
            Self::Reading(_) => 0.0,
            // A stage that tells how far it is takes most of the time.
            Self::Stage(stage, done) => {
                done.max((stage.position() as f64 + 0.5) / Stage::ALL.len() as f64)
            }
            Self::Fitting(done) | Self::Learning(done) | Self::Writing(_, done) => done,
            Self::Sweeping(done, runs) => f64::from(done) / f64::from(runs),
        }
    }
}

impl fmt::Display for Progress<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Reading(name) => write!(formatter, "Reading {name}"),
            Self::Stage(stage, _) => formatter.write_str(stage.activity()),
            Self::Fitting(_) => formatter.write_str("Measuring the network"),
            Self::Learning(_) => formatter.write_str("Learning the columns"),
            Self::Writing(name, _) => write!(formatter, "Writing {name}"),
            Self::Sweeping(done, runs) => write!(formatter, "Run {} of {runs}", done + 1),
        }
    }
}
