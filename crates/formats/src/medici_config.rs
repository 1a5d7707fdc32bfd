//! Reads MEDICI's XML configuration.

use throng_core::communities::{CommunityMethod, Louvain};
use throng_core::network::Decimal;
use throng_core::recipe::{
    Attribute, AttributeValue, MAX_ATTRIBUTES, MAX_VALUES, PeopleSettings, Profile, Randomness,
};
use throng_core::sorting::Inserted;
use throng_core::words::{counted, quoted};
use throng_core::{MAX_USERS, Recipe};

use crate::ReadError;
use crate::error::{Result, refuse};
use crate::table::numbers;
use crate::text::xml::{self, Tag, Visitor};

struct MediciConfig {
    people: PeopleSettings,
    communities: u32,
    value: (Option<String>, Option<f64>),
    profile_id: String,
    /// Each profile's id, in the order of `people.profiles`.
    profile_ids: Vec<String>,
}

/// Reads a configuration as a recipe. The paths in the file are only hints, so the network is taken
/// from the `medici` preset.
pub(crate) fn read_medici_config(text: &str, notes: &mut Vec<String>) -> Result<Recipe> {
    let classic = Recipe::preset("medici")?;
    let mut config = MediciConfig {
        people: PeopleSettings::of(Vec::new()),
        communities: 10,
        value: (None, None),
        profile_id: String::new(),
        profile_ids: Vec::new(),
    };
    xml::visit(text, &mut config)?;
    let mut people = config.people;
    if people.attributes.is_empty() {
        refuse!("the configuration has no <attribute>");
    }
    // MEDICI has the attributes' kinds and groups built in, so its file does not state them.
    for attribute in &mut people.attributes {
        let Some(known) = classic.people.attribute(&attribute.name) else { continue };
        attribute.kind = known.kind;
        for value in &mut attribute.values {
            value.group = known
                .position(&value.name)
                .map_or(String::new(), |at| known.values[at].group.clone());
        }
    }
    let has = |name: &str, value: &str| {
        people.attribute(name).is_some_and(|a| a.position(value).is_some())
    };
    if classic
        .people
        .class
        .when
        .iter()
        .all(|(name, values)| values.iter().all(|value| has(name, value)))
    {
        people.class = classic.people.class.clone();
    } else {
        notes.push(
            "MEDICI's class rule does not fit these attributes, so every user's class is NO."
                .into(),
        );
    }
    let (mut louvain, mut recipe) = (Louvain::default(), classic);
    louvain.count = Some(config.communities);
    (recipe.communities, recipe.people) = (CommunityMethod::Louvain(louvain), people);
    Ok(recipe)
}

fn number(name: &str, text: &str, most: f64) -> Result<f64> {
    let number = numbers::parse(text, Decimal::Comma)
        .filter(|_| text.contains(','))
        .or(numbers::parse(text, Decimal::Point));
    number.filter(|number| (0.0..=most).contains(number)).ok_or_else(|| {
        ReadError::new(format!("<{name}> must be a number from 0 to {most}, not {}", quoted(text)))
    })
}

fn entries(text: &str) -> impl Iterator<Item = &str> {
    text.split(',').map(str::trim).filter(|entry| !entry.is_empty())
}

impl MediciConfig {
    fn add_profile(&mut self, text: &str) -> Result<()> {
        let (name, attributes) = (format!("Profile {}", self.profile_id), &self.people.attributes);
        if entries(text).count() != attributes.len() {
            let (values, attributes) = (entries(text).count() as u64, attributes.len() as u64);
            refuse!(
                "{} has {}, but there are {}",
                quoted(&name),
                counted(values, "value"),
                counted(attributes, "attribute")
            );
        }
        let mut profile = Profile { name, ..Profile::default() };
        for (entry, attribute) in entries(text).zip(attributes) {
            let Some(value) = entry.parse().ok().and_then(|at: usize| attribute.values.get(at))
            else {
                let (profile, name, count) =
                    (quoted(&profile.name), quoted(&attribute.name), attribute.values.len());
                refuse!(
                    "{profile} has the unknown value {} for {name}, whose {count} values are \
                     numbered from 0",
                    quoted(entry)
                );
            };
            profile.values.insert(attribute.name.clone(), value.name.clone());
        }
        self.people.profiles.push(profile);
        self.profile_ids.push(self.profile_id.clone());
        Ok(())
    }

    fn assign(&mut self, text: &str) -> Result<()> {
        let known: std::collections::BTreeSet<&String> = self.profile_ids.iter().inserted();
        for (community, id) in entries(text).enumerate() {
            if !known.contains(&id.to_owned()) {
                refuse!("community {community} is assigned the unknown profile {}", quoted(id));
            }
            self.people.assignment.insert(community.to_string(), Some(format!("Profile {id}")));
        }
        Ok(())
    }
}

impl Visitor for MediciConfig {
    fn open(&mut self, tag: &Tag) -> Result<()> {
        match tag.name {
            "attribute" if self.people.attributes.len() == MAX_ATTRIBUTES => {
                refuse!("there are more than {MAX_ATTRIBUTES} attributes")
            }
            "attribute" => self.people.attributes.push(Attribute::new(tag.require("name")?)),
            "profile" => {
                self.profile_id =
                    tag.get("id").map_or(self.profile_ids.len().to_string(), |id| id.trim().into())
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        let text = text.trim();
        match (name, self.people.attributes.last_mut()) {
            ("numCommunities", _) => {
                self.communities = (number(name, text, MAX_USERS.into())? as u32).max(1)
            }
            ("seedPercentage", _) => {
                self.people.spread.seed_share = number(name, text, 100.0)? / 100.0
            }
            ("randomness", _) => {
                self.people.spread.randomness = match text {
                    "0" => Randomness::Low,
                    "2" => Randomness::Medium,
                    "4" => Randomness::High,
                    _ => refuse!("<randomness> must be 0, 2 or 4, not {}", quoted(text)),
                }
            }
            ("description", Some(attribute)) => attribute.description = text.into(),
            ("value", _) => self.value.0 = Some(text.into()),
            ("frequency", _) => self.value.1 = Some(number(name, text, 1.0)?),
            ("param", Some(attribute)) => match std::mem::take(&mut self.value) {
                _ if attribute.values.len() == MAX_VALUES => {
                    refuse!("an attribute has more than {MAX_VALUES} values")
                }
                (Some(name), Some(frequency)) => {
                    attribute.values.push(AttributeValue { name, frequency, group: String::new() })
                }
                _ => refuse!("<param> needs a <value> and a <frequency>"),
            },
            ("params", _) => self.add_profile(text)?,
            ("profileCommunityAssaignment" | "profileCommunityAssignment", _) => {
                self.assign(text)?
            }
            _ => {}
        }
        Ok(())
    }
}
