//! Fits the recipe of a look-alike to a network.

use serde::{Deserialize, Serialize};
use throng_core::communities::CommunityMethod;
use throng_core::fit::{
    self, ColumnChoices, ColumnReview, Comparison, Fidelity, LookAlike, Pooling, Review,
};
use throng_core::graph::Graph;
use throng_core::network::{NetworkFile, NetworkModel};
use throng_core::words::listed;
use throng_core::{Dataset, Problem, Recipe, Warning, WarningCode};
use throng_formats::{SurveyReading, TidyColumns};

use crate::learn::{reading_error, refusal};
use crate::{Error, ErrorCode, Files, Note, Outcome, Progress, Result, Session};

/// How to [fit](Session::fit) a look-alike.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FitOptions {
    /// The model of the recipe.
    pub model: FitModel,
    /// Keeps the exact degrees and community sizes, even those of a single user. Otherwise rare
    /// figures are pooled.
    pub exact: bool,
    /// Which of the users' columns are learnt, and how.
    pub columns: ColumnChoices,
    /// Leaves [`Fit::comparison`] and [`Fit::fidelity`] empty where that saves time, for a caller
    /// who will run the recipe anyway.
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
    /// What became of each of the users' columns, and why.
    pub columns: Vec<ColumnReview>,
    /// The look-alike's people beside the real ones, if any were learnt.
    pub fidelity: Option<Fidelity>,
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
    /// Loads a recipe's network, reviews its users' columns, and hands both to `work`.
    fn with_review<T>(
        &mut self,
        recipe: &Recipe,
        files: &dyn Files,
        choices: &ColumnChoices,
        progress: &mut dyn FnMut(Progress),
        work: impl FnOnce(&Review, &Graph, &mut dyn FnMut(Progress)) -> Result<T>,
    ) -> Result<Outcome<T>> {
        let Outcome { value: loaded, mut notes, .. } = self.load(recipe, files, progress)?;
        // A file of communities may add users to the network. Finding communities would not.
        let is_whole = !matches!(recipe.communities, CommunityMethod::File(_));
        let network = match loaded.network().filter(|_| is_whole) {
            Some(network) => network.clone(),
            None => {
                // What is fitted to a file is the real network, without invented fans.
                let mut real = recipe.clone();
                real.follows.take_if(|_| recipe.network_file().is_some());
                self.structure(&real, progress)?.0
            }
        };
        let (graph, file) = match &recipe.network {
            NetworkModel::File(file) => (&network.graph, file.clone()),
            _ => (&network.graph, NetworkFile::default()),
        };
        let name = if file.table.is_empty() { &file.name } else { &file.table };
        let mut reading = SurveyReading::default();
        (reading.decimal, reading.dates) = (file.decimal, file.dates);
        let tidy = TidyColumns::of(&network.columns, graph.users(), &reading, choices);
        let review = Review::of(&tidy.columns, graph.users(), Some(graph), choices);
        let mut review = review.map_err(|problem| refusal(problem, name))?.by_homophily(graph);
        review.invents = recipe.people.invent;
        let of_columns = tidy.notes(&|at| review.columns[at].is_kept);
        notes.extend(Note::assumptions(
            name,
            of_columns.map_err(|it| reading_error(it, name, "network."))?,
        ));
        let value = work(&review, graph, progress)?;
        let mut warnings = [network.coded_warnings(), review.warnings].concat();
        // The network's reader cannot know that the users' columns had a use for these.
        for key in ["decimal", "dates"].iter().filter(|key| !tidy.unused.contains(key)) {
            let field = format!("network.{key}");
            warnings.retain(|it| it.code != WarningCode::NoEffect || it.field != field);
        }
        Ok(Outcome::new(value, notes, warnings))
    }

    /// What [`Session::fit`] would make of each column of the users, without fitting anything.
    ///
    /// # Errors
    ///
    /// If the choices name an unknown column, or else as for [`Session::run`].
    pub fn review(
        &mut self,
        recipe: &Recipe,
        files: &dyn Files,
        choices: &ColumnChoices,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Outcome<Vec<ColumnReview>>> {
        self.with_review(recipe, files, choices, progress, |review, _, _| {
            Ok(review.columns.clone())
        })
    }

    /// Compares the people of a look-alike with the users of the network of the recipe `real`.
    /// Columns are matched by name, and the result is `None` if none matches.
    ///
    /// # Errors
    ///
    /// As for [`Session::review`].
    pub fn compare_with_network(
        &mut self,
        look_alike: &Dataset,
        real: &Recipe,
        files: &dyn Files,
        choices: &ColumnChoices,
    ) -> Result<Option<Fidelity>> {
        let compare = |review: &Review, graph: &Graph, _: &mut dyn FnMut(Progress)| {
            Ok(review.compare(look_alike, Some(graph)))
        };
        Ok(self.with_review(real, files, choices, &mut |_| {}, compare)?.value)
    }

    /// Fits a look-alike to the network of a recipe, with that recipe's seed.
    ///
    /// # Errors
    ///
    /// If the network has no links, or else as for [`Session::review`].
    pub fn fit(
        &mut self,
        recipe: &Recipe,
        files: &dyn Files,
        options: &FitOptions,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Outcome<Fit>> {
        if options.exact && options.model != FitModel::LookAlike {
            let message = "only the model look-alike can keep exact figures";
            return Err(Error::new(ErrorCode::InvalidRequest, message).at("exact"));
        }
        let mut outcome = self.with_review(
            recipe,
            files,
            &options.columns,
            progress,
            |review, graph, progress| {
                let fitting = &mut |done| progress(Progress::Fitting(done));
                fitting(0.0);
                fit(review, graph, recipe.seed, options, fitting)
                    .map_err(|problem| Error { code: ErrorCode::UnsuitableData, ..problem.into() })
            },
        )?;
        if let Some(reading) = self.loaded().reading() {
            let had = [
                (reading.directed, "direction"),
                (reading.weighted, "weights"),
                (reading.snapshots.is_some(), "times"),
            ];
            let lost = Vec::from_iter(had.iter().filter(|(has, _)| *has).map(|(_, name)| name));
            let mut message =
                format!("A look-alike leaves out the links' {}.", listed(&lost, "and"));
            if reading.weighted {
                message += " Its own column weight says how alike two users are.";
            }
            let messages = Vec::from_iter((!lost.is_empty()).then_some(message));
            let name = recipe.network_file().map_or("", String::as_str);
            outcome.notes.extend(Note::assumptions(name, messages));
        }
        if options.exact && options.columns.min_group.is_some() {
            let message = "With exact figures, the least group holds only for the users' \
                attributes, and not for their degrees and communities.";
            outcome.warnings.push(Warning::new(WarningCode::NoEffect, "min_group", message));
        }
        Ok(outcome)
    }
}

fn fit(
    review: &Review,
    graph: &Graph,
    seed: u64,
    options: &FitOptions,
    progress: &mut dyn FnMut(f64),
) -> std::result::Result<Fit, Problem> {
    let pooling = if options.exact { Pooling::Exact } else { Pooling::Pooled };
    let (mut found, disclosures) = match options.model {
        FitModel::Growth => (review.fit_growth(graph, seed, progress)?, Vec::new()),
        FitModel::LookAlike => {
            let found = review.look_alike(graph, seed, pooling)?;
            let disclosures = fit::disclosures(&found.recipe);
            (found, disclosures)
        }
    };
    let mut fidelity = None;
    let has_people = review.columns.iter().any(|column| column.is_kept);
    if !options.skip_comparison && (has_people || found.comparison.is_empty()) {
        fidelity = review.compare(&found.generate_and_compare(progress)?, Some(graph));
    }
    let LookAlike { recipe, comparison, notes: learnt, .. } = found;
    Ok(Fit { recipe, comparison, columns: review.columns.clone(), fidelity, learnt, disclosures })
}
