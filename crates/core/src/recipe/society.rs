//! Changes the people along with the network, when a society comes or goes. A society decides ages,
//! genders and jobs itself, so the attributes of other presets would contradict it.

use super::{Attribute, GALLERY, PeopleSettings, Recipe};
use crate::contagion::{ContagionSettings, Scaling};
use crate::network::{NetworkModel, SOCIETY_COLUMNS};
use crate::people::{AttributeKind, society_column};
use crate::words::{listed, quoted};
use crate::{Warning, WarningCode};

impl Recipe {
    /// Whether its network is a society.
    #[doc(hidden)]
    pub fn is_society(&self) -> bool {
        matches!(self.network, NetworkModel::Society(_))
    }

    /// Whether only some of its links are friendships, so that the page speaks of contacts.
    #[doc(hidden)]
    pub fn has_contacts(&self) -> bool {
        self.is_society() || self.follows.is_some()
    }

    /// The contagion that the page starts with. In a society it follows the links' strengths, or a
    /// neighbour would pass it on as easily as a partner.
    #[doc(hidden)]
    pub fn usual_contagion(&self) -> ContagionSettings {
        let mut settings = ContagionSettings::default();
        if self.is_society() {
            settings.scale_by = Scaling::Strength;
        }
        settings
    }

    /// A warning if the recipe says how many couples share a surname, and yet makes no names.
    pub(super) fn unseen_surnames(&self) -> Option<Warning> {
        let NetworkModel::Society(model) = &self.network else { return None };
        let has_names = self.invents(|attribute| attribute.kind == AttributeKind::Name);
        let field = "network.shared_surname";
        let message = format!(
            "\"Shared surnames\" ({field}) has no effect, because no attribute holds names."
        );
        (model.shared_surname.is_some() && !has_names)
            .then(|| Warning::new(WarningCode::NoEffect, field, message))
    }

    /// Swaps the attributes of the presets for those that suit the network. The user's own stay,
    /// unless a society has a column of their name.
    pub(super) fn swap_people(&mut self) {
        let is_society = self.is_society();
        let mut usual =
            if is_society { PeopleSettings::of_society() } else { GALLERY[0].recipe().people };
        let undialled = |attribute: &Attribute| Attribute { homophily: None, ..attribute.clone() };
        let of_presets = GALLERY.iter().flat_map(|preset| preset.recipe().people.attributes);
        let of_presets = Vec::from_iter(of_presets.map(|attribute| undialled(&attribute)));
        let (before, people) = (self.people.attributes.len(), &mut self.people);
        let must_go = |attribute: &Attribute| {
            is_society && society_column(&attribute.name).is_some()
                || of_presets.contains(&undialled(attribute))
        };
        // They are chosen first, since removing one changes the rules of others.
        let going = Vec::from_iter((0..before).rev().filter(|&at| must_go(&people.attributes[at])));
        going.into_iter().for_each(|place| people.remove_attribute(place));
        if !is_society {
            SOCIETY_COLUMNS.iter().for_each(|name| people.forget(name));
            people.attributes.iter_mut().for_each(|attribute| attribute.from_age = 0);
        }
        if people.attributes.is_empty() && before > 0 {
            (usual.invent, usual.spread, usual.locale) =
                (people.invent, people.spread, people.locale);
            *people = usual;
        } else if people.attributes.len() < before {
            for place in (0..usual.attributes.len()).rev() {
                if people.attribute(&usual.attributes[place].name).is_some() {
                    usual.remove_attribute(place);
                }
            }
            people.attributes.splice(0..0, usual.attributes);
        }
        let (people, activity) = (&self.people, self.activity.iter_mut());
        for source in activity.flat_map(|activity| [&mut activity.topics, &mut activity.place]) {
            if people.attribute(source).is_none()
                && !(is_society && SOCIETY_COLUMNS.contains(&source.as_str()))
            {
                source.clear();
            }
        }
    }

    /// A warning if a society has come or gone since `earlier`, and took attributes along.
    #[doc(hidden)]
    pub fn swapped_people_since(&self, earlier: &Self) -> Option<Warning> {
        // Every recipe starts with MEDICI's attributes, so those are nobody's wish.
        if self.is_society() == earlier.is_society() || earlier.people == Self::default().people {
            return None;
        }
        let is_lost = |attribute: &&Attribute| {
            self.people.attribute(&attribute.name).is_none_or(|now| now.rules != attribute.rules)
        };
        let lost = Vec::from_iter(earlier.people.attributes.iter().filter(is_lost));
        let names = listed(lost.iter().map(|attribute| quoted(&attribute.name)), "and");
        let message = match self.is_society() {
            true => format!(
                "A society decides its people's ages, families and work itself, so these \
                 attributes were removed or lost their rules: {names}."
            ),
            false => format!(
                "Without the society, these attributes were removed or lost their rules: {names}."
            ),
        };
        (!lost.is_empty())
            .then(|| Warning::new(WarningCode::SettingsRemoved, "people.attributes", message))
    }
}
