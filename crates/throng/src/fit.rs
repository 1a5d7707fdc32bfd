//! Fits the recipe of a look-alike to a network.

use serde::{Deserialize, Serialize};
use throng_core::Recipe;
use throng_core::communities::CommunityMethod;
use throng_core::fit::{self, Comparison, LookAlike, Pooling};

use crate::{Error, ErrorCode, Files, Outcome, Progress, Result, Session};

/// How to [fit](Session::fit) a look-alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FitOptions {
    /// The model of the recipe.
    pub model: FitModel,
    /// Keeps the exact degrees and community sizes, even those of a single user. Otherwise rare
    /// figures are pooled.
    pub exact: bool,
    /// Leaves [`Fit::comparison`] empty where that saves time, for a caller who will run the
    /// recipe anyway.
    pub skip_comparison: bool,
}

/// The model of a look-alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FitModel {
    /// A network that is steered to the totals of the real one.
    #[default]
    LookAlike,
    /// The growth model, which has a history but matches less closely.
    Growth,
}

/// The recipe of a look-alike, how close it comes, and what it gives away.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// An ordinary recipe, which can be edited and scaled up.
    pub recipe: Recipe,
    /// The real network's measures beside those of the look-alike.
    pub comparison: Vec<Comparison>,
    /// Which attributes were learnt, and which were left out and why.
    pub learnt: Vec<String>,
    /// What anyone who gets a recipe of the model [`FitModel::LookAlike`] learns from it.
    pub disclosures: Vec<String>,
}

impl Fit {
    /// What to tell everyone who makes a look-alike.
    pub const PRIVACY_NOTE: &str = fit::PRIVACY_NOTE;
    /// What to expect of the model [`FitModel::LookAlike`] at another size.
    pub const SCALING_NOTE: &str = fit::SCALING_NOTE;
}

impl Session {
    /// Fits a look-alike to the network of a recipe, with that recipe's seed.
    ///
    /// # Errors
    ///
    /// If the network has no links, or else as for [`Session::run`].
    pub fn fit(
        &mut self,
        recipe: &Recipe,
        files: &dyn Files,
        options: FitOptions,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Outcome<Fit>> {
        if options.exact && options.model != FitModel::LookAlike {
            let message = "only the model look-alike can keep exact figures";
            return Err(Error::new(ErrorCode::InvalidRequest, message).at("exact"));
        }
        let Outcome { value: loaded, notes, .. } = self.load(recipe, files, progress)?;
        // A file of communities may add users to the network. Finding communities would not.
        let is_whole = !matches!(recipe.communities, CommunityMethod::File(_));
        let network = match loaded.network().filter(|_| is_whole) {
            Some(network) => network.clone(),
            None => self.structure(recipe, progress)?.0,
        };

        progress(Progress::Fitting(0.0));
        let (seed, fitting) = (recipe.seed, &mut |done| progress(Progress::Fitting(done)));
        let pooling = if options.exact { Pooling::Exact } else { Pooling::Pooled };
        let found = match options.model {
            FitModel::Growth => fit::fit(&network, seed, fitting),
            _ if options.skip_comparison => LookAlike::uncompared(&network, seed, pooling),
            _ => fit::look_alike(&network, seed, pooling, fitting),
        };
        let LookAlike { recipe, comparison, notes: learnt, .. } =
            found.map_err(|problem| Error { code: ErrorCode::UnsuitableData, ..problem.into() })?;
        let disclosures = match options.model {
            FitModel::LookAlike => fit::disclosures(&recipe),
            FitModel::Growth => Vec::new(),
        };
        let fit = Fit { recipe, comparison, learnt, disclosures };
        Ok(Outcome::new(fit, notes, network.coded_warnings()))
    }
}
