//! Look-alikes of odd networks, and recipes edited into contradiction. `tests/outside` has real ones.

use serde_json::{Value, json};
use throng_core::fit::{LookAlike, Pooling, SideBySide, Treatment, disclosures, look_alike};
use throng_core::graph::Graph;
use throng_core::network::{Network, NetworkModel};
use throng_core::{Dataset, Inputs, Pipeline, Problem, Random, Recipe, Stage};

fn run(recipe: &Recipe) -> Result<Dataset, Problem> {
    Pipeline::default().run(recipe, &Inputs::default(), &mut |_| {})
}

fn network(users: u32, is_linked: impl FnMut(&(u32, u32)) -> bool) -> Network {
    let pairs = (0..users).flat_map(|a| (0..a).map(move |b| (a, b))).filter(is_linked);
    Network::plain(Graph::from_links(users, Vec::from_iter(pairs).into_iter()))
}

fn of_workplace() -> Recipe {
    let real = run(&Recipe::preset("workplace").unwrap()).unwrap();
    LookAlike::uncompared(&real.network, 1, Pooling::Pooled).unwrap().recipe
}

fn odd_networks() -> Vec<(String, Network)> {
    let mut all = Vec::from(
        [
            ("a pair", network(2, |_| true)),
            ("a pair and a loner", network(3, |&(a, _)| a == 1)),
            ("complete", network(60, |_| true)),
            ("a star", network(200, |&(_, b)| b == 0)),
            ("a path", network(80, |&(a, b)| a == b + 1)),
            ("pairs", network(100, |&(a, b)| a / 2 == b / 2)),
            ("cliques", network(150, |&(a, b)| a / 25 == b / 25)),
            ("two-sided", network(40, |&(a, b)| a % 2 != b % 2)),
            ("one link", network(300, |&(a, _)| a == 1)),
        ]
        .map(|(name, network)| (name.to_owned(), network)),
    );
    let mut random = Random::new(1, "test");
    for case in 0..150 {
        let (users, density) = (2 + random.below(40), random.unit() * random.unit());
        let generated = network(users, |&(a, _)| a == 1 || random.chance(density));
        all.push((format!("random network {case}"), generated));
    }
    all
}

#[test]
fn odd_networks_keep_their_users_and_links_at_any_size() {
    for (name, real) in odd_networks() {
        for pooling in [Pooling::Pooled, Pooling::Exact] {
            let recipe = look_alike(&real, 1, pooling, &mut |_| {}).expect(&name).recipe;
            assert_eq!(Recipe::from_json(&recipe.to_json()).unwrap(), recipe, "{name}");
            for times in [1, 3] {
                let users = times * real.graph.users();
                let data = run(&recipe.with("network.users", users.into()).unwrap()).expect(&name);
                let size = (data.report.users, data.report.links);
                assert_eq!(size, (users, times * real.graph.links()), "{name}");
            }
        }
    }
    let refusal = look_alike(&network(5, |_| false), 1, Pooling::Pooled, &mut |_| {}).unwrap_err();
    assert!(refusal.message.contains("nothing to imitate"));
}

#[test]
fn exact_tables_give_a_star_and_separate_cliques_again() {
    for (name, real) in odd_networks() {
        if ["complete", "a star", "pairs", "cliques"].contains(&name.as_str()) {
            let found = look_alike(&real, 1, Pooling::Exact, &mut |_| {}).unwrap();
            assert!(found.comparison.iter().all(|row| row.real == row.synthetic), "{name}");
        }
    }
}

#[test]
fn no_pooled_row_is_about_fewer_than_three_users() {
    for (name, real) in odd_networks().into_iter().filter(|(_, network)| network.graph.users() >= 6)
    {
        let recipe = LookAlike::uncompared(&real, 1, Pooling::Pooled).unwrap().recipe;
        let NetworkModel::LookAlike(model) = &recipe.network else { panic!("{name}") };
        let rows = [&model.degrees.users, &model.communities.users, &model.components.users];
        assert!(rows.into_iter().flatten().all(|&users| users >= 3.0), "{name}: {rows:?}");
    }
}

#[test]
fn the_disclosures_follow_the_recipe() {
    let star = network(200, |&(_, b)| b == 0);
    let told =
        |pooling| disclosures(&LookAlike::uncompared(&star, 1, pooling).unwrap().recipe).concat();
    assert!(told(Pooling::Pooled).contains("the 3 best connected have 67 on average"));
    assert!(told(Pooling::Exact).contains("even where only one does. The highest is 199."));
    assert!(disclosures(&Recipe::default()).is_empty());
}

#[test]
fn an_edited_target_is_met_and_the_real_figure_stays() {
    let recipe = of_workplace();
    let real = recipe.to_value()["network"]["clustering"].as_f64().unwrap();
    let data = run(&recipe.with("network.clustering", (real + 0.1).into()).unwrap()).unwrap();
    assert!((data.measures().mean_clustering - real - 0.1).abs() < 0.02);
    assert!(
        (data.report.targets["clustering"].achieved - data.measures().mean_clustering).abs() < 1e-6
    );
    let rows = SideBySide::of(&data).unwrap().unwrap().rows;
    let row = rows.iter().find(|row| row.name == "Mean local clustering").unwrap();
    assert_eq!((row.real, row.treatment, row.is_missed), (real, Treatment::Edited, false));

    let larger = run(&recipe.with("network.users", 700.into()).unwrap()).unwrap();
    let rows = SideBySide::of(&larger).unwrap().unwrap().rows;
    let row = rows.iter().find(|row| row.name == "Mean path length").unwrap();
    assert_eq!(row.treatment, Treatment::OfSize);
}

#[test]
fn contradictions_end_in_a_warning_or_a_refusal() {
    let recipe = of_workplace();
    let edited = |path: &str, value: Value| run(&recipe.with(&format!("network.{path}"), value)?);
    for (path, value, warning) in [
        ("transitivity", json!(1), "transitivity is"),
        ("degree_assortativity", json!(-1), "degree assortativity is"),
        ("modularity", json!(0), "modularity is"),
        ("path_length", json!(40), "mean path length is"),
        ("links", json!(20), "no friends"),
    ] {
        let warnings = edited(path, value).unwrap().report.warnings.concat();
        assert!(warnings.contains(warning), "{path}: {warnings}");
    }
    let rows = recipe.to_value()["network"]["communities"]["count"].as_array().unwrap().len();
    for (path, value, field) in [
        ("users", json!(3), "mean_degree"),
        ("degrees.users", json!([5]), "degrees.users"),
        ("communities.clique", json!(vec![2.5; rows]), "communities.clique"),
        ("communities.count", json!(vec![9000; rows]), "communities.count[0]"),
        ("communities.users", json!(vec![9e6; rows]), "communities.users"),
    ] {
        assert_eq!(edited(path, value).unwrap_err().field, format!("network.{field}"));
    }
}

#[test]
fn its_progress_rises_within_the_network_stage() {
    let mut shares = Vec::new();
    let note = &mut |stage, done| shares.extend((stage == Stage::Network).then_some(done));
    Pipeline::default().run_in_steps(&of_workplace(), &Inputs::default(), note).unwrap();
    assert!(shares.len() > 5 && shares.is_sorted() && shares[shares.len() - 1] <= 1.0);
}
