//! The page's edits keep rules, profiles and names pointing at what they meant.

use serde_json::json;
use throng_core::Recipe;
use throng_core::people::AttributeKind;

use crate::support::run;
use crate::{cases, column, texts};

#[test]
fn renaming_everything_changes_only_the_names() {
    let town = Recipe::preset("town").unwrap();
    let mut renamed = town.clone();
    for (place, attribute) in town.people.attributes.iter().enumerate() {
        renamed.people.rename_attribute(place, &format!("{}!", attribute.name)).unwrap();
        for (at, value) in
            attribute.values.iter().enumerate().filter(|_| attribute.name != "Gender")
        {
            renamed.people.rename_value(place, at, &format!("{}!", value.name)).unwrap();
        }
    }
    let (before, after) = (run(&town.to_value()), run(&renamed.to_value()));
    for original in before.columns() {
        let plain =
            texts(&column(&after, &format!("{}!", original.name))).join("\n").replace('!', "");
        assert_eq!(plain, texts(&original).join("\n"));
    }
    assert_eq!(before.people.class, after.people.class);
}

#[test]
fn removing_or_retyping_anything_leaves_a_sound_recipe() {
    let random = (0..60).map(|seed| Recipe::from_value(&cases::recipe(seed)).unwrap());
    for recipe in random.chain([Recipe::preset("town").unwrap()]) {
        for (place, attribute) in recipe.people.attributes.iter().enumerate() {
            let mut edited = vec![recipe.clone(); 5];
            edited[0].people.remove_attribute(place);
            for (recipe, kind) in edited[1..].iter_mut().zip([
                AttributeKind::Ordered,
                AttributeKind::Date,
                AttributeKind::Name,
            ]) {
                recipe.people.set_kind(place, kind);
            }
            if attribute.pick == 1 && !attribute.values.is_empty() {
                edited[4].people.remove_value(place, 1);
            }
            edited.iter().for_each(|recipe| assert_eq!(recipe.problems(), [], "{}", json!(recipe)));
        }
    }
}

#[test]
fn what_a_change_of_kind_takes_along_is_counted_and_can_be_restored() {
    let app = Recipe::preset("social-app").unwrap();
    for (place, attribute) in app.people.attributes.iter().enumerate() {
        let mut recipe = app.clone();
        recipe.people.set_kind(place, throng_core::people::AttributeKind::Date);
        recipe.settle_attributes(&app);
        assert_eq!(recipe.problems(), [], "{}", attribute.name);
        let rules = |recipe: &Recipe| -> usize {
            recipe.people.attributes.iter().map(|attribute| attribute.rules.len()).sum()
        };
        if rules(&app) > rules(&recipe) {
            let lost = recipe.lost_since(&app).unwrap();
            assert!(lost.starts_with(&format!("{} rule", rules(&app) - rules(&recipe))), "{lost}");
        }
        recipe.restore_attribute(&attribute.name, &app);
        assert_eq!(recipe, app, "{}", attribute.name);
    }
}

#[test]
fn the_activity_follows_an_attribute_that_is_renamed() {
    let named = Recipe::preset("social-app").unwrap();
    let found = run(&named.to_value()).activity.unwrap().report.place.clone().unwrap();
    let place =
        named.people.attributes.iter().position(|attribute| attribute.name == found).unwrap();
    for source in ["", &found] {
        let mut recipe = named.with("activity.place", source.into()).unwrap();
        recipe.rename_attribute(place, "Quarter").unwrap();
        assert_eq!(
            run(&recipe.to_value()).activity.unwrap().report.place.as_deref(),
            Some("Quarter")
        );
    }
}
