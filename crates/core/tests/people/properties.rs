//! What holds for any attributes. These read only the recipe's JSON and the users' text.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use throng_core::{Dataset, Inputs, Pipeline, Random, Recipe};

use crate::support::{attempt, run};
use crate::{cases, texts};

const CASES: u64 = 600;

/// By attribute and then user.
type Table = BTreeMap<String, Vec<String>>;

fn table(data: &Dataset, of_everyone: bool) -> Table {
    let column = |place| {
        if of_everyone { data.column_of_everyone(place) } else { data.people.column(place) }
    };
    (0..data.people.attributes.len())
        .map(column)
        .map(|column| (column.name.into(), texts(&column)))
        .collect()
}

/// Calls `check` on the random recipes that are not refused for their rules.
fn for_every_recipe(cases: u64, check: impl Fn(&Value, &Dataset)) {
    let mut refused = 0;
    for recipe in (0..cases).map(cases::recipe) {
        match attempt(&recipe, &Inputs::default()) {
            Ok(data) => check(&recipe, &data),
            Err(problem) => {
                assert!(problem.field.ends_with("].rules"), "{problem} in {recipe}");
                refused += 1;
            }
        }
    }
    assert!(refused > 0 && refused < cases / 2, "{refused} were refused");
}

fn attributes(recipe: &Value) -> &[Value] {
    recipe["people"]["attributes"].as_array().unwrap()
}

fn holds(selection: &Value, text: &str) -> bool {
    match selection.as_array() {
        Some(names) => text.split('|').any(|name| names.contains(&name.into())),
        None => text.parse().is_ok_and(|number: f64| {
            selection["min"].as_f64().is_none_or(|least| number >= least)
                && selection["max"].as_f64().is_none_or(|greatest| number <= greatest)
        }),
    }
}

fn check_totals(attribute: &Value, texts: &[String]) {
    let filled: Vec<&String> = texts.iter().filter(|text| !text.is_empty()).collect();
    let (users, blank) = (texts.len() as f64, attribute["blank"].as_f64().unwrap_or(0.0));
    assert!((filled.len() as f64 - users * (1.0 - blank)).abs() < 1.0);
    if let Some(values) = attribute["values"].as_array() {
        let pick = attribute["pick"].as_f64().unwrap();
        assert!(
            filled.iter().all(|text| text.split('|').collect::<BTreeSet<_>>().len() as f64 == pick)
        );
        for value in values {
            let count = filled.iter().filter(|text| holds(&json!([value["name"]]), text)).count();
            let wanted = users * (1.0 - blank) * pick * value["frequency"].as_f64().unwrap();
            assert!((count as f64 - wanted).abs() < 1.0, "{count} for {wanted} in {attribute}");
        }
    } else if let Ok(quantiles) = serde_json::from_value::<Vec<f64>>(attribute["quantiles"].clone())
    {
        let mut numbers: Vec<f64> = filled.iter().map(|text| text.parse().unwrap()).collect();
        numbers.sort_by(f64::total_cmp);
        let half_a_unit = if attribute["decimals"] == 0 { 0.5001 } else { 0.0501 };
        for (rank, number) in numbers.iter().enumerate() {
            let along = (rank as f64 + 0.5) / numbers.len() as f64 * (quantiles.len() - 1) as f64;
            let [low, high] = [0, 1].map(|next| quantiles[along as usize + next]);
            assert!((low + (high - low) * along.fract() - number).abs() < half_a_unit);
        }
    } else if attribute["kind"] != "name" {
        assert_eq!(filled.iter().collect::<BTreeSet<_>>().len(), texts.len());
    }
}

fn check_rules(attribute: &Value, table: &Table) {
    for rule in attribute["rules"].as_array().into_iter().flatten() {
        let cells = &table[attribute["name"].as_str().unwrap()];
        for user in (0..cells.len()).filter(|&user| holds(&rule["value"], &cells[user])) {
            let meets = |key: &str| {
                Some(
                    rule[key]
                        .as_object()?
                        .iter()
                        .all(|(name, among)| holds(among, &table[name][user])),
                )
            };
            assert!(
                meets("never") != Some(true) && meets("only") != Some(false),
                "{user} breaks {rule}"
            );
        }
    }
}

#[test]
fn totals_are_exact_and_nobody_breaks_a_rule_even_after_leaving() {
    for_every_recipe(CASES, |recipe, data| {
        let (last, everyone) = (table(data, false), table(data, true));
        for attribute in attributes(recipe) {
            let name = attribute["name"].as_str().unwrap();
            check_totals(attribute, &last[name]);
            check_rules(attribute, &everyone);
            let remaining = data.network.history.as_ref().unwrap().remaining();
            assert!(remaining.iter().map(|&user| &everyone[name][user as usize]).eq(&last[name]));
            if attribute["kind"] == "email" {
                check_totals(attribute, &everyone[name]);
            }
        }
    });
}

#[test]
fn appending_an_attribute_changes_no_earlier_one() {
    for_every_recipe(CASES / 2, |recipe, data| {
        let mut shorter = recipe.clone();
        shorter["people"]["attributes"].as_array_mut().unwrap().pop();
        let longer = table(data, true);
        table(&run(&shorter), true)
            .iter()
            .for_each(|(name, texts)| assert_eq!(*texts, longer[name]));
    });
}

#[test]
fn a_dial_changes_no_rules_count() {
    for_every_recipe(CASES / 2, |recipe, data| {
        let (mut plain, last) = (recipe.clone(), attributes(recipe).len() - 1);
        plain["people"]["attributes"][last]
            .as_object_mut()
            .unwrap()
            .retain(|key, _| !["homophily", "with_degree"].contains(&key.as_str()));
        assert_eq!(run(&plain).report.attributes[last].rules, data.report.attributes[last].rules);
    });
}

#[test]
fn an_edit_and_a_saved_recipe_give_what_a_fresh_run_does() {
    for_every_recipe(CASES / 2, |recipe, data| {
        assert_eq!(Recipe::from_json(&data.recipe.to_json()).as_ref(), Ok(&*data.recipe));
        let mut other = recipe.clone();
        let random = &mut Random::new(data.recipe.seed, "edit");
        let attribute = &mut other["people"]["attributes"][random.below(2) as usize];
        attribute["homophily"] = json!(0.1);
        let mut pipeline = Pipeline::default();
        _ = Recipe::from_value(&other)
            .and_then(|other| pipeline.run(&other, &Inputs::default(), &mut |_| {}));
        let edited = pipeline.run(&data.recipe, &Inputs::default(), &mut |_| {}).unwrap();
        assert_eq!((&edited.people, &edited.report), (&data.people, &data.report));
    });
}
