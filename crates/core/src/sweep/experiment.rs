//! The sweep that the page offers: one number, in even steps over a range.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Figure, Sweep, Variation};
use crate::contagion::ContagionSettings;
use crate::follows::FollowSettings;
use crate::measures::rounded;
use crate::people::{Attribute, Spread};
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter};
use crate::words::{quoted, suggestion};
use crate::{ColumnKind, Problem, Recipe};

const MAX_STEPS: u32 = 50;
const MAX_SEEDS: u32 = 100;

/// One setting over a range, and what to plot against it.
///
/// ```
/// use throng_core::Recipe;
/// use throng_core::sweep::Experiment;
///
/// let recipe = Recipe::preset("campus")?;
/// let sweep = Experiment::of("network.inside", &recipe).sweep(&recipe)?;
/// assert_eq!((sweep.runs(), sweep.describe(3).as_str()), (27, "network.inside=0.2"));
/// # Ok::<(), throng_core::Problem>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Experiment {
    /// The path of one of [`Setting::all`].
    pub vary: String,
    /// Its first value.
    pub from: f64,
    /// Its last value.
    pub to: f64,
    /// How many values it takes.
    pub steps: u32,
    /// How many seeds each value gets.
    pub seeds: u32,
    /// The key of a [`Figure`], [`Experiment::SCORES`] or [`Experiment::REACH`].
    pub measure: String,
}

/// A number in a recipe that an experiment can vary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Setting {
    /// As for [`Recipe::with`], with lists entered by position.
    pub path: String,
    /// Its name in the form.
    pub label: String,
    bounds: (f64, f64),
    is_whole: bool,
}

impl Setting {
    /// Those of the network, followers, the communities, the people and a contagion, in that order.
    pub fn all(recipe: &Recipe) -> Vec<Self> {
        let json = recipe.to_value();
        let of_network = match recipe.network_file() {
            Some(_) => &[],
            None => recipe.network.variant().parameters,
        };
        let stages = [
            ("network", of_network),
            ("follows", if recipe.follows.is_some() { FollowSettings::FIELDS } else { &[] }),
            ("communities", recipe.communities.variant().parameters),
            ("people", Spread::PARAMETERS),
            ("contagion", if recipe.contagion.is_some() { ContagionSettings::FIELDS } else { &[] }),
        ];
        let mut all = Vec::new();
        for (stage, parameters) in stages {
            let has_effect = |parameter: &&Parameter| {
                !parameter.fitted
                    && parameter.only_with.is_none_or(|(key, choice)| json[stage][key] == choice)
            };
            let setting = |parameter: &Parameter| {
                Self::new(
                    format!("{stage}.{}", parameter.key),
                    parameter.label.into(),
                    parameter.kind,
                )
            };
            all.extend(parameters.iter().filter(has_effect).filter_map(setting));
        }
        let attributes = recipe.people.attributes.iter().enumerate();
        let attributes =
            attributes.filter(|(_, attribute)| attribute.column_kind() != ColumnKind::Text);
        all.extend(attributes.filter_map(|(index, attribute)| {
            let path = format!("people.attributes.{index}.homophily");
            Self::new(path, format!("Homophily of {}", attribute.name), Attribute::HOMOPHILY.kind)
        }));
        all
    }

    fn new(path: String, label: String, kind: Kind) -> Option<Self> {
        let (bounds, is_whole) = match kind {
            Kind::Whole(least, most) | Kind::WholeOrNull(least, most) => {
                ((least as f64, most as f64), true)
            }
            Kind::Number(least, most) | Kind::NumberOrNull(least, most) => ((least, most), false),
            _ => return None,
        };
        Some(Self { path, label, bounds, is_whole })
    }

    fn value(&self, number: f64) -> Value {
        if self.is_whole { (number.round() as i64).into() } else { rounded(number).into() }
    }
}

impl Default for Experiment {
    fn default() -> Self {
        let measure = Self::SCORES.into();
        Self { vary: String::new(), from: 0.1, to: 0.9, steps: 9, seeds: 3, measure }
    }
}

impl Experiment {
    /// Stands for every method's score against the ground truth.
    pub const SCORES: &str = "nmi";
    /// Stands for the share that a contagion reaches in each of the largest communities.
    pub const REACH: &str = "reached";

    /// An experiment on a setting: over most of a share's range, or else from half of the recipe's
    /// value to twice that.
    pub fn of(path: &str, recipe: &Recipe) -> Self {
        let mut experiment = Self { vary: path.into(), ..Self::default() };
        if path.starts_with("contagion.") {
            experiment.measure = "final_size".into();
        }
        // Nearly everything happens at small chances, so a share's usual range would show nothing.
        let is_near = |setting: &Setting| setting.bounds.1 > 1.0 || path == "contagion.chance";
        if let Some(setting) = experiment.setting(recipe).ok().filter(is_near) {
            let (least, most) = setting.bounds;
            let middle = experiment.value_in(recipe).filter(|&value| value > 0.0).unwrap_or(10.0);
            let end = |number: f64| setting.value(number.clamp(least, most)).as_f64();
            experiment.from = end(middle / 2.0).unwrap_or(least);
            (experiment.to, experiment.steps) = (end(middle * 2.0).unwrap_or(most), 7);
        }
        experiment
    }

    /// The value that the recipe itself gives the varied setting.
    pub fn value_in(&self, recipe: &Recipe) -> Option<f64> {
        recipe.to_value().pointer(&format!("/{}", self.vary.replace('.', "/")))?.as_f64()
    }

    /// What is varied, if the recipe has it.
    pub fn setting(&self, recipe: &Recipe) -> Result<Setting, Problem> {
        let all = Setting::all(recipe);
        all.iter().find(|setting| setting.path == self.vary).cloned().ok_or_else(|| {
            let advice = suggestion(&self.vary, all.iter().map(|setting| setting.path.as_str()));
            Problem::new("vary", format!("this recipe has no {}; {advice}", quoted(&self.vary)))
        })
    }

    /// The indices in [`Figure::ALL`] of the figures that are plotted.
    pub fn figures(&self) -> Vec<usize> {
        let is_plotted = |key: &str| {
            let family = key.split_once('_').map(|(family, _)| family);
            let is_family = [Self::SCORES, Self::REACH].contains(&self.measure.as_str());
            key == self.measure || is_family && family == Some(&self.measure)
        };
        (0..Figure::ALL_NAMES.len()).filter(|&at| is_plotted(Figure::ALL_NAMES[at].0)).collect()
    }

    /// The runs, in ascending order of the setting. A whole number takes each value once.
    ///
    /// # Errors
    ///
    /// If the recipe lacks the setting, or has a problem with one of its values.
    pub fn sweep(&self, recipe: &Recipe) -> Result<Sweep, Problem> {
        let Self { from, to, steps, seeds, .. } = *self;
        let setting = self.setting(recipe)?;
        require!(from < to && (to - from).is_finite(), "to", "the range must end above its start");
        require!((2..=MAX_STEPS).contains(&steps), "steps", "take from 2 to {MAX_STEPS} steps");
        require!((1..=MAX_SEEDS).contains(&seeds), "seeds", "take from 1 to {MAX_SEEDS} seeds");
        let keys = [Self::SCORES, Self::REACH]
            .into_iter()
            .chain(Figure::ALL_NAMES.iter().map(|(key, _)| *key));
        require!(
            !self.figures().is_empty(),
            "measure",
            "there is no measure {}; {}",
            quoted(&self.measure),
            suggestion(&self.measure, keys)
        );
        require!(
            recipe.contagion.is_some() || self.figures()[0] < Figure::NAMES.len(),
            "measure",
            "{} needs a contagion, and this recipe has none",
            quoted(&self.measure)
        );
        let value =
            |step| setting.value(from + (to - from) * f64::from(step) / f64::from(steps - 1));
        let mut values = Vec::from_iter((0..steps).map(value));
        values.dedup();
        Sweep::new(recipe.clone(), vec![Variation { path: self.vary.clone(), values }], seeds)
    }
}
