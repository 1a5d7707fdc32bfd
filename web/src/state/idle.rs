//! Settings that are not in use are kept, so that switching back finds them.

use serde_json::Value;
use throng_core::Recipe;
use throng_core::communities::CommunityMethod;
use throng_core::contagion::ContagionSettings;
use throng_core::network::NetworkModel;
use throng_core::people::{Attribute, AttributeKind};

use super::Work;

/// The key of the method for planted communities. After a model's key in `idle`, it records whether
/// leaving that model also ended its planted communities.
const PLANTED: &str = "planted";

/// The key of the method that a loaded network had, if leaving the network ended it.
const METHOD_OF_FILE: &str = "network.file.method";
/// What the keys of people's settings start with.
const PEOPLE: &str = "people.";

/// The key of the people that go with a recipe's kind of network.
fn people_key(recipe: &Recipe) -> String {
    let kind = match recipe.network {
        NetworkModel::File(_) => "loaded",
        NetworkModel::Society(_) => "society",
        _ => "generated",
    };
    format!("{PEOPLE}{kind}")
}

/// The key of a recipe in which an attribute had its present kind, or one with the same values.
fn attribute_key(attribute: &Attribute) -> String {
    let kind = if attribute.is_listed() { AttributeKind::Unordered } else { attribute.kind };
    format!("{PEOPLE}{}.{}", serde_json::json!(kind).as_str().unwrap_or_default(), attribute.name)
}

impl Work {
    /// Keeps the settings of any model or method that `earlier` has and this work does not.
    pub fn keep_settings_of(&mut self, earlier: &Recipe) {
        self.switch_people(earlier);
        let (model, method) = (earlier.network.variant().key, earlier.communities.variant().key);
        let has_switched = [
            model != self.recipe.network.variant().key,
            method != self.recipe.communities.variant().key,
        ];
        if has_switched == [false; 2] {
            return;
        }
        let settings = earlier.to_value();
        if has_switched[0] && model == "file" {
            self.idle.insert(METHOD_OF_FILE.into(), has_switched[1].then_some(method).into());
        }
        if has_switched[0] {
            self.idle.insert(format!("network.{model}"), settings["network"].clone());
            self.idle.insert(
                format!("network.{model}.{PLANTED}"),
                (has_switched[1] && method == PLANTED).into(),
            );
        }
        if has_switched[1] {
            self.idle.insert(format!("communities.{method}"), settings["communities"].clone());
        }
    }

    /// Switches a stage to another model or method, with the settings and files that it last had.
    pub fn switch(&mut self, stage: &str, tag: &str, key: &str) {
        let earlier = self.idle.get(&format!("{stage}.{key}"));
        let restored = earlier.and_then(|settings| self.recipe.with(stage, settings.clone()).ok());
        if let Some(recipe) =
            restored.or_else(|| self.recipe.with(&format!("{stage}.{tag}"), key.into()).ok())
        {
            let earlier = std::mem::replace(&mut self.recipe, recipe);
            self.switch_society(&earlier);
        }
        match (stage, key, &self.files.network, &self.files.communities) {
            ("network", "file", Some(file), _) => self.recipe.use_network_file(&file.name),
            ("communities", "file", _, Some(file)) => self.recipe.use_community_file(&file.name),
            _ => {}
        }
        let had_planted =
            self.idle.get(&format!("{stage}.{key}.{PLANTED}")) == Some(&Value::Bool(true));
        let of_file = self.idle.get(METHOD_OF_FILE).and_then(Value::as_str);
        let method = of_file.filter(|_| (stage, key) == ("network", "file"));
        // A method that only came back with the file leaves with it again.
        let is_default = self.recipe.communities == CommunityMethod::Louvain(Default::default())
            || had_planted && of_file == Some(self.recipe.communities.variant().key);
        if let Some(method) = method.or(had_planted.then_some(PLANTED)).filter(|_| is_default) {
            self.switch("communities", "method", &String::from(method));
        }
    }

    /// The look-alike of this work's network. Its attributes are named after the real columns, so
    /// the real network gets its own people back when the user returns to it.
    pub fn into_look_alike(mut self, look_alike: Recipe) -> Self {
        self.idle.remove(&people_key(&look_alike));
        self.idle.insert(people_key(&self.recipe), self.recipe.to_value()["people"].take());
        Self { recipe: look_alike, ..self }
    }

    /// A society has other people than the other models, and each finds its own again.
    pub fn switch_society(&mut self, earlier: &Recipe) {
        if earlier.is_society() != self.recipe.is_society() {
            self.idle.insert(people_key(earlier), earlier.to_value()["people"].take());
            let people = self.idle.remove(&people_key(&self.recipe));
            let restored = people.and_then(|people| self.recipe.with("people", people).ok());
            restored.into_iter().for_each(|recipe| self.recipe = recipe);
            self.exploration.hide_kinds.clear();
            self.switch_contagion(earlier);
        }
    }

    /// Only a society's links have strengths and kinds, so what a contagion makes of its links
    /// stays with the kind of network.
    fn switch_contagion(&mut self, earlier: &Recipe) {
        let key = |recipe: &Recipe| format!("{}.contagion", people_key(recipe));
        let kept = self.idle.remove(&key(&self.recipe));
        let kept = kept.and_then(|kept| serde_json::from_value(kept).ok());
        let usual = (Vec::new(), self.recipe.usual_contagion().scale_by);
        if let Some(ContagionSettings { without, scale_by, .. }) = &mut self.recipe.contagion {
            self.idle.insert(key(earlier), serde_json::json!((&without, &scale_by)));
            (*without, *scale_by) = kept.unwrap_or(usual);
        }
    }

    fn switch_people(&mut self, earlier: &Recipe) {
        let (key, earlier_key) = (people_key(&self.recipe), people_key(earlier));
        if key != earlier_key
            && earlier.people == self.recipe.people
            && let Some(people) = self.idle.remove(&key)
            && let Ok(recipe) = self.recipe.with("people", people)
        {
            self.idle.insert(earlier_key, earlier.to_value()["people"].take());
            self.recipe = recipe;
        }
    }

    /// Gives the attribute at `place` another kind. If it has had that kind, its values come back,
    /// and so do the rules about it.
    pub fn set_kind(&mut self, place: usize, kind: AttributeKind) {
        let earlier = self.recipe.clone();
        self.recipe.people.set_kind(place, kind);
        self.recipe.settle_attributes(&earlier);
        let attribute = self.recipe.people.attributes[place].clone();
        if !earlier.people.attributes[place].is_like(kind)
            && let Some(kept) = self.idle.remove(&attribute_key(&attribute))
            && let Ok(kept) = Recipe::from_value(&kept)
        {
            self.recipe.restore_attribute(&attribute.name, &kept);
            self.recipe.people.set_kind(place, kind);
        }
        self.keep_attributes_of(&earlier);
    }

    /// Keeps the attributes of `earlier` that now have another kind, for [`Work::set_kind`].
    pub fn keep_attributes_of(&mut self, earlier: &Recipe) {
        for attribute in &earlier.people.attributes {
            let now = self.recipe.people.attribute(&attribute.name);
            if now.is_some_and(|now| !attribute.is_like(now.kind)) {
                let mut kept = earlier.to_value();
                kept.as_object_mut()
                    .map(|parts| ["network", "communities"].map(|key| parts.remove(key)));
                self.idle.insert(attribute_key(attribute), kept);
            }
        }
    }

    pub(super) fn forget_idle_people(&mut self) {
        self.idle.retain(|key, _| !key.starts_with(PEOPLE));
    }
}
