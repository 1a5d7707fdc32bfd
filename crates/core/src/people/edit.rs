//! Edits to attributes, values and profiles that keep whatever refers to them intact.

use std::collections::BTreeMap;

use super::{Attribute, AttributeValue, Closeness, PeopleSettings, Profile};
use crate::Problem;
use crate::apportion::apportion;
use crate::settings::{rename, unused_name};

impl Attribute {
    /// An unordered attribute that has no values yet.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            description: String::new(),
            kind: Closeness::Unordered,
            values: Vec::new(),
        }
    }

    /// Scales the frequencies to add up to 1, in steps of 0.01% where that loses no value.
    pub fn normalise(&mut self) {
        const PARTS: u32 = 10_000;
        if self.total() <= 0.0 {
            self.values.iter_mut().for_each(|value| value.frequency = 1.0);
        }
        let shares = self.shares();
        let parts = apportion(PARTS, &shares);
        let loses_one = shares.iter().zip(&parts).any(|(&share, &part)| share > 0.0 && part == 0);
        for ((value, share), part) in self.values.iter_mut().zip(shares).zip(parts) {
            value.frequency = if loses_one { share } else { f64::from(part) / f64::from(PARTS) };
        }
    }

    /// Adds a value that nobody holds yet.
    #[doc(hidden)]
    pub fn add_value(&mut self) {
        let name =
            unused_name("Value", self.values.len() + 1, |name| self.position(name).is_some());
        self.values.push(AttributeValue { name, ..AttributeValue::default() });
    }
}

impl PeopleSettings {
    /// Adds an attribute, or replaces the one of its name. Profiles keep the values that remain.
    pub fn put_attribute(&mut self, mut attribute: Attribute) {
        let Some(place) = self.attributes.iter().position(|own| own.name == attribute.name) else {
            return self.attributes.push(attribute);
        };
        for value in (0..self.attributes[place].values.len()).rev() {
            if attribute.position(&self.attributes[place].values[value].name).is_none() {
                self.remove_value(place, value);
            }
        }
        if self.attributes[place].kind == Closeness::Ordered
            && attribute.kind == Closeness::Unordered
        {
            attribute.kind = Closeness::Ordered;
        }
        self.attributes[place] = attribute;
    }
}

/// The page's edits.
#[doc(hidden)]
impl PeopleSettings {
    /// Adds an attribute with two equal values, which every profile leaves open.
    pub fn add_attribute(&mut self) {
        let first = self.attributes.len() + 1;
        let name = unused_name("Attribute", first, |name| self.attribute(name).is_some());
        let mut attribute = Attribute::new(&name);
        attribute.add_value();
        attribute.add_value();
        attribute.normalise();
        self.attributes.push(attribute);
    }

    /// Renames the attribute at `place`, unless the name is blank or taken.
    pub fn rename_attribute(&mut self, place: usize, name: &str) -> Result<(), Problem> {
        let old = rename(&mut self.attributes, place, name, "attribute", |a| &mut a.name)?;
        for profile in &mut self.profiles {
            rekey(&mut profile.values, &old, name);
        }
        rekey(&mut self.class.when, &old, name);
        Ok(())
    }

    /// Removes an attribute, from the profiles and the class rule too.
    pub fn remove_attribute(&mut self, place: usize) {
        let name = self.attributes.remove(place).name;
        for profile in &mut self.profiles {
            profile.values.remove(&name);
        }
        self.class.when.remove(&name);
    }

    /// Renames a value, unless the name is blank or taken.
    pub fn rename_value(
        &mut self,
        attribute: usize,
        place: usize,
        name: &str,
    ) -> Result<(), Problem> {
        let attribute = &mut self.attributes[attribute];
        let old = rename(&mut attribute.values, place, name, "value", |value| &mut value.name)?;
        let held = self.profiles.iter_mut().filter_map(|p| p.values.get_mut(&attribute.name));
        let accepted = self.class.when.get_mut(&attribute.name).into_iter().flatten();
        held.chain(accepted).filter(|value| **value == old).for_each(|value| *value = name.into());
        Ok(())
    }

    /// Removes a value and shares out its frequency. Profiles that held it leave it open.
    pub fn remove_value(&mut self, attribute: usize, place: usize) {
        let attribute = &mut self.attributes[attribute];
        let added_up = attribute.adds_up();
        let removed = attribute.values.remove(place).name;
        if added_up {
            attribute.normalise();
        }
        for profile in &mut self.profiles {
            profile.values.retain(|name, value| *name != attribute.name || *value != removed);
        }
        if let Some(accepted) = self.class.when.get_mut(&attribute.name) {
            accepted.retain(|value| *value != removed);
        }
        self.class.when.retain(|_, accepted| !accepted.is_empty());
    }

    /// Adds a profile with these values and returns its name.
    pub fn add_profile(&mut self, values: BTreeMap<String, String>) -> String {
        let is_taken = |name: &str| self.profiles.iter().any(|profile| profile.name == name);
        let name = unused_name("Profile", self.profiles.len(), is_taken);
        self.profiles.push(Profile { name: name.clone(), values });
        name
    }

    /// Renames a profile, unless the name is blank or taken.
    pub fn rename_profile(&mut self, place: usize, name: &str) -> Result<(), Problem> {
        let old = rename(&mut self.profiles, place, name, "profile", |profile| &mut profile.name)?;
        let assigned = self.assignment.values_mut().flatten();
        assigned.filter(|profile| **profile == old).for_each(|profile| *profile = name.into());
        Ok(())
    }

    /// Leaves open whatever a profile says about attributes or values that do not exist.
    pub fn drop_unknown_values(&mut self, profile: usize) {
        let mut values = std::mem::take(&mut self.profiles[profile].values);
        values.retain(|name, value| {
            self.attribute(name).is_some_and(|a| a.position(value).is_some())
        });
        self.profiles[profile].values = values;
    }

    /// Gives generated profiles to the communities that are assigned one that does not exist.
    pub fn drop_unknown_profiles(&mut self) {
        for assigned in self.assignment.values_mut() {
            assigned.take_if(|name| self.profiles.iter().all(|profile| profile.name != *name));
        }
    }

    /// Removes a profile. Its communities get generated ones.
    pub fn remove_profile(&mut self, place: usize) {
        let removed = Some(self.profiles.remove(place).name);
        self.assignment.values_mut().filter(|name| **name == removed).for_each(|name| *name = None);
    }
}

fn rekey<T>(map: &mut BTreeMap<String, T>, old: &str, new: &str) {
    if let Some(entry) = map.remove(old) {
        map.insert(new.to_owned(), entry);
    }
}
