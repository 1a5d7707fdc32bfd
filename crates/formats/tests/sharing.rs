//! Links and lessons give back what went into them, or say what is wrong.

use proptest::prelude::*;
use serde_json::{Value, json};
use throng_core::Recipe;
use throng_core::recipe::presets;
use throng_formats::lesson::{BUILT_IN, Lesson, read_lesson};
use throng_formats::{FileKind, identify, share};

fn edited(preset: &str, edits: &[(&str, Value)]) -> Recipe {
    let with = |recipe: Recipe, (path, value): &(&str, Value)| recipe.with(path, value.clone());
    edits.iter().try_fold(Recipe::preset(preset).unwrap(), with).unwrap()
}

#[test]
fn a_small_difference_from_a_preset_gives_a_short_link() {
    let mut longer = Recipe::preset("town").unwrap();
    longer.people.add_attribute();
    let edits = [
        (edited("town", &[("network.links", 9000.into()), ("seed", 7.into())]), 100),
        (edited("town", &[("people.attributes.Age.homophily", Value::Null)]), 60),
        (edited("campus", &[("people.attributes.Year.homophily", 0.25.into())]), 60),
        (edited("campus", &[("network.model", "rmat".into())]), 500),
        (longer, 350),
    ];
    for (recipe, most) in presets().map(|preset| (preset.recipe(), 30)).chain(edits) {
        let fragment = share::shortest(&recipe, &[]);
        assert!(fragment.len() <= most, "{fragment}");
        assert_eq!(share::decode(&format!("{fragment}).")), Some(Ok(recipe)));
    }
}

#[test]
fn a_link_that_is_cut_short_never_gives_other_data() {
    let recipe = edited("campus", &[("network.inside", 0.35.into()), ("seed", 123.into())]);
    let fragment = share::shortest(&recipe, &[("title", "Week 3".into())]);
    for end in "title".len()..fragment.len() {
        assert!(matches!(share::decode(&fragment[..end]), Some(Err(_))), "{}", &fragment[..end]);
    }
    for change in ["seed", "seed:x", "network.nothing.here:1", "people.attributes.9:1", ":1"] {
        let outcome = share::decode(&format!("set={change}&preset=campus"));
        assert!(matches!(outcome, Some(Err(_))), "{change}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        ..ProptestConfig::default()
    })]

    #[test]
    fn names_and_titles_come_back(name in "[a.:&=#%+/~é ]{0,6}x[.)]?", title in ".{0,9}[.),]?") {
        let mut recipe = Recipe::preset("campus").unwrap();
        recipe.people.rename_attribute(1, name.trim()).unwrap();
        let fragment = share::shortest(&recipe, &[("title", title.clone())]);
        prop_assert!(fragment.chars().all(|c| c.is_ascii_graphic() && !"#<>\"".contains(c)));
        prop_assert_eq!(share::decode(&fragment), Some(Ok(recipe)));
        let alone = share::join(&[("title", title.clone())]);
        prop_assert_eq!(share::part(&alone, "title"), Some(title));
    }
}

#[test]
fn a_lessons_scenes_build_on_one_another_and_travel_in_a_link() {
    for (name, json) in BUILT_IN {
        let (built_in, read) =
            (Lesson::from_code(name).unwrap(), read_lesson(json.as_bytes()).unwrap());
        assert_eq!(identify("any.json", json.as_bytes()), FileKind::Lesson);
        assert_eq!(Lesson::from_code(&read.code).unwrap().scenes, built_in.scenes);
    }
    let scenes = Lesson::from_code("hidden-communities").unwrap().scenes;
    let at = |inside: f64| edited("campus", &[("network.inside", inside.into())]);
    assert_eq!((&scenes[4].recipe, &scenes[4].pinned), (&at(0.5), &Some(at(0.85))));
    assert_eq!((&scenes[7].recipe, &scenes[7].pinned), (&at(0.2), &None));
    assert_eq!([6, 7, 8].map(|at| scenes[at].experiment.is_some()), [false, true, false]);
}

#[test]
fn a_typed_link_switches_the_model_and_asks_for_an_experiment() {
    let fragment = "vary=network.mixing&steps=3&to=0.5&set=network.model:abcd&preset=campus";
    let recipe = share::decode(fragment).unwrap().unwrap();
    assert_eq!(recipe, edited("campus", &[("network.model", "abcd".into())]));
    let experiment = share::experiment(fragment, &recipe).unwrap().unwrap();
    assert_eq!(experiment.sweep(&recipe).unwrap().variations()[0].values, [0.1, 0.3, 0.5]);
    let copied = share::join(&share::experiment_parts(&experiment));
    assert_eq!(share::experiment(&copied, &recipe), Ok(Some(experiment)));
    for (part, cause) in [("steps=x", "\"steps\" cannot be \"x\""), ("seeds=-1", "\"seeds\"")] {
        let error = share::experiment(&format!("{part}&{fragment}"), &recipe).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    for (part, field) in [
        ("to=NaN", "to"),
        ("steps=1", "steps"),
        ("measure=x", "measure"),
        ("to=7", "network.mixing"),
    ] {
        let experiment =
            share::experiment(&format!("{part}&{fragment}"), &recipe).unwrap().unwrap();
        assert_eq!(experiment.sweep(&recipe).unwrap_err().field, field);
    }
}

#[test]
fn a_faulty_lesson_is_refused_by_its_step() {
    for (reveal, cause) in [
        (
            json!({ "text": "", "set": { "network.insid": 1 } }),
            r#"step 1, "reveal": network.insid"#,
        ),
        (
            json!({ "text": "", "set": { "network.users": 3 } }),
            r#"step 1, "reveal": network.links"#,
        ),
        (json!({ "text": "", "colour": "Subjekt" }), r#"did you mean "Subject""#),
        (json!({ "text": "", "tab": "chart" }), r#"did you mean "charts""#),
        (json!({ "text": "", "experiment": { "vary": "network.insid" } }), "network.inside"),
        (json!({ "txt": "" }), "step 1: unknown field `txt`"),
        (json!("Why?"), r#"step 1: invalid type: string "Why?", expected an object with "text""#),
    ] {
        let steps = json!([{ "ask": { "text": "" }, "reveal": reveal }]);
        let lesson = json!({ "lesson": "A", "preset": "campus", "steps": steps }).to_string();
        let message = read_lesson(lesson.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn each_part_of_a_link_that_does_nothing_is_named() {
    let unused = |fragment: &str| {
        let recipe = share::decode(fragment).map_or(Recipe::default(), Result::unwrap);
        share::unused_parts(fragment, &recipe).join(" ")
    };
    for (fragment, words) in [
        ("tab=mesures&preset=town", r#""tab=mesures" was ignored; did you mean "measures"?"#),
        ("color=Age&preset=town", r#"did you mean "colour"?"#),
        ("view=full&preset=town", r#"choose "present" or "embed"."#),
        ("tab=users&tab=files&preset=town", r#""tab=files" was ignored"#),
        ("seeds=3&preset=town", r#"it needs "vary""#),
        ("set=network.links:900&preset=town", "network.mean_degree decides the links"),
    ] {
        assert!(unused(fragment).contains(words), "{fragment}: {}", unused(fragment));
    }
    // The page's own links have nothing to warn of.
    for preset in throng_core::recipe::presets() {
        for (path, value) in [
            ("seed", 5.into()),
            ("network.model", "lfr".into()),
            ("activity", serde_json::json!({})),
        ] {
            let recipe = preset.recipe().with(path, value).unwrap();
            let fragment = share::shortest(&recipe, &[("tab", "users".into())]);
            assert_eq!(unused(&fragment), "", "{fragment}");
        }
    }
}
