//! Edits that end a conflict between a profile and the rest of a recipe.

use serde::{Deserialize, Serialize};
use throng_core::recipe::{PeopleSettings, Randomness};

/// Attributes and profiles go by their position in the recipe.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Remedy {
    Frequencies { attribute: usize, frequencies: Vec<f64> },
    LeaveOpen { attribute: usize, profiles: Vec<usize> },
    DropHomophily { attribute: usize },
    CopyFaithfully,
}

impl Remedy {
    /// `people` are those that had the conflict.
    pub fn apply(&self, people: &mut PeopleSettings) {
        match self {
            Self::Frequencies { attribute, frequencies } => {
                let attribute = &mut people.attributes[*attribute];
                attribute
                    .values
                    .iter_mut()
                    .zip(frequencies)
                    .for_each(|(value, new)| value.frequency = *new);
                attribute.normalise();
            }
            Self::LeaveOpen { attribute, profiles } => {
                for &profile in profiles {
                    people.profiles[profile].values.remove(&people.attributes[*attribute].name);
                }
            }
            Self::DropHomophily { attribute } => people.attributes[*attribute].homophily = None,
            Self::CopyFaithfully => {
                (people.spread.diversity, people.spread.randomness) = (0.0, Randomness::Low);
            }
        }
    }
}
