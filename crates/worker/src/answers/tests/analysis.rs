//! Exploring, ranks and the contagion's picture.

use serde_json::{Value, json};
use throng::{Recipe, UserMeasure};
use throng_formats::lesson::{BUILT_IN, Lesson};

use super::{Worker, pairs, plain_paint};
use crate::ask;
use crate::messages::{Colouring, ColumnOf, Emphasis, NO_CATEGORY, Paint};

fn explored(worker: &mut Worker, exploration: Value) -> Paint {
    let exploration = serde_json::from_value(exploration).unwrap();
    worker.ask(ask::Paint { exploration, ..plain_paint() })
}

fn present(paint: &Paint) -> usize {
    paint.emphasis.iter().filter(|&&emphasis| emphasis != Emphasis::Absent as u8).count()
}

/// The expected figures are those of igraph for Zachary's karate club.
#[test]
fn exploring_leaves_what_it_says() {
    let hide = |column, test, value| json!({ "column": column, "test": test, "value": value });
    for (exploration, users, links, words) in [
        (json!({ "around": { "user": "1", "steps": 1 } }), 17, 34, "Only #1 and their friends."),
        (
            json!({ "around": { "user": "1", "steps": 2 } }),
            26,
            59,
            "26 users and 59 links, in 1 piece.",
        ),
        (
            json!({ "hide_users": hide("degree", "at-least", "16") }),
            32,
            45,
            "in 3 pieces; the largest has 26",
        ),
        (
            json!({ "hide_links": hide("overlap", "at-most", "0") }),
            34,
            67,
            "in 3 pieces; the largest has 32",
        ),
        (
            json!({ "remove": { "share": 0.03, "by": "betweenness" } }),
            33,
            62,
            "in 3 pieces; the largest has 27",
        ),
        (
            json!({ "remove": { "share": 1, "by": "random" } }),
            0,
            0,
            "0 users and 0 links, in 0 pieces.",
        ),
        (json!({ "path": ["17", "27"] }), 34, 5, "A shortest path has 5 links: #17 – "),
        (
            json!({ "path": ["17", "27"], "remove": { "share": 0.03, "by": "betweenness" } }),
            33,
            62,
            "No path",
        ),
        (json!({ "path": ["1", "nobody"] }), 34, 78, "has no user \"nobody\""),
        (json!({ "hide_users": hide("Age", "is", "3") }), 34, 78, "have no column \"Age\""),
        (json!({ "hide_users": hide("core", "is", "high") }), 34, 78, "\"high\" is no number"),
        (json!({ "remove": { "share": 0.5, "by": "Belt" } }), 34, 78, "no numbers in a column"),
    ] {
        let paint = explored(&mut Worker::preset("karate"), exploration);
        assert!(paint.explored.contains(words), "{}", paint.explored);
        assert_eq!((present(&paint), pairs(&paint.links).len()), (users, links), "{words}");
    }
}

#[test]
fn hiding_by_a_category_and_by_its_opposite_divide_the_users() {
    let mut worker = Worker::preset("town");
    let [hidden, others] = ["is", "is-not"].map(|test| {
        let condition = json!({ "column": "Gender", "test": test, "value": "female" });
        present(&explored(&mut worker, json!({ "hide_users": condition })))
    });
    assert_eq!([hidden, others], [495, 505]);
}

#[test]
fn the_curve_of_removal_has_the_pieces_that_the_picture_counts() {
    let mut worker = Worker::preset("workplace");
    let removal = |share: f64| json!({ "remove": { "share": share, "by": "pagerank" } });
    let exploration = serde_json::from_value(removal(0.0)).unwrap();
    let curve = worker.ask(ask::RemovalCurve { exploration }).unwrap();
    for step in [20, 30, 40] {
        let [targeted, random] = [0, 1].map(|line| curve.lines[line].ys[step].round());
        let text = explored(&mut worker, removal(curve.xs[step] / 100.0)).explored;
        let end = format!(
            "has {targeted} users. Removing as many at random leaves a piece of about {random}."
        );
        assert!(text.ends_with(&end) && targeted < random, "{text}");
    }
}

#[test]
fn every_measure_colours_and_sizes_without_being_a_column() {
    let mut worker = Worker::preset("workplace");
    for &measure in UserMeasure::ALL {
        let column = ColumnOf::Measure(measure);
        let (colouring, size_by) = (Colouring::Column(column), Some(column));
        let paint = worker.ask(ask::Paint { colouring, size_by, ..plain_paint() });
        let data = worker.data();
        let values = &data.measure_users(measure, &mut |_| {}).values;
        let mut users = Vec::from_iter(0..400);
        users.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        assert!(users.is_sorted_by_key(|&user| paint.sizes.shares[user]));
        assert!(users.is_sorted_by_key(|&user| paint.categories[2 * user]));
        assert!(paint.is_ordered && (3..=12).contains(&paint.legend.len()), "{:?}", paint.legend);
    }
}

#[test]
fn the_legend_of_a_contagion_counts_what_its_table_does() {
    let contagion = json!({ "days_latent": 2, "days_immune": 9, "protect": { "share": 0.1 } });
    let mut worker =
        Worker::of(Recipe::preset("town").unwrap().with("contagion", contagion).unwrap());
    let runs = worker.data().contagion.unwrap();
    for (run, day) in [(0, 0), (3, 17), (19, 60)] {
        let colouring = Colouring::Contagion(run, Some(day));
        let paint = worker.ask(ask::Paint { colouring, ..plain_paint() });
        let [susceptible, exposed, infectious, recovered] =
            runs.runs[run as usize].counts[day as usize];
        let sizes = Vec::from_iter(paint.legend.iter().map(|entry| entry.1));
        assert_eq!(sizes, [susceptible, exposed, infectious, recovered - 100, 100]);
        assert!(
            paint.curve[day as usize] == infectious && !paint.categories.contains(&NO_CATEGORY)
        );
    }
}

#[test]
fn every_figure_that_a_lesson_names_exists() {
    for (name, _) in BUILT_IN {
        for scene in Lesson::from_code(name).unwrap().scenes {
            let names = scene.text.split('{').filter_map(|piece| Some(piece.split_once('}')?.0));
            // The page itself knows this slider's figure.
            let names = names.filter(|&name| name != "How alike friends are").map(String::from);
            let question = ask::Quote { names: names.collect(), exploration: scene.exploration };
            let figures = Worker::of(scene.recipe).ask(question).figures;
            println!("{name} {figures:?}");
            assert!(figures.iter().all(|(_, value)| value.is_some()), "{name}: {figures:?}");
        }
    }
}

#[test]
fn a_contagion_that_is_cut_short_says_so_beside_its_figures() {
    let sentence = |days: u32| {
        let recipe = Recipe::preset("town").unwrap().with("contagion", json!({ "days": days }));
        Worker::of(recipe.unwrap()).ask(ask::Run).contagion.unwrap().sentence
    };
    assert!(sentence(3).ends_with("end on day 3, when it could still spread in 20 runs."));
    assert!(!sentence(300).contains("could still spread"));
}
