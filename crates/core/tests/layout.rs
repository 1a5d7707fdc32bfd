//! The picture shows groups where the links have them, and nowhere else.

use throng_core::graph::Graph;
use throng_core::layout::Layout;
use throng_core::{Dataset, Inputs, Pipeline, Recipe};

type Point = [f32; 2];

fn network(inside: f64, seed: u64) -> Dataset {
    let mut recipe = Recipe::default().with("network.inside", inside.into()).unwrap();
    recipe.seed = seed;
    Pipeline::default().run(&recipe, &Inputs::default(), &mut |_| {}).unwrap()
}

fn settled(mut layout: Layout) -> Vec<Point> {
    while !layout.is_settled() {
        layout.step();
    }
    layout.positions().to_vec()
}

fn gap(a: Point, b: Point) -> f32 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// How many of a user's ten nearest dots share their community, and how many would by chance.
fn purity(data: &Dataset, positions: &[Point]) -> (f64, f64) {
    let (homes, users) = (&data.communities.of_user, positions.len());
    let alike = |user: usize| {
        let mut others: Vec<usize> = (0..users).filter(|&other| other != user).collect();
        let to = |other: &usize| gap(positions[user], positions[*other]);
        others.select_nth_unstable_by(10, |a, b| to(a).total_cmp(&to(b)));
        others[..10].iter().filter(|&&other| homes[other] == homes[user]).count()
    };
    let pairs: usize =
        data.communities.members.iter().map(|members| members.len() * (members.len() - 1)).sum();
    let found = (0..users).map(alike).sum::<usize>() as f64 / (10 * users) as f64;
    (found, pairs as f64 / (users * (users - 1)) as f64)
}

#[test]
fn groups_appear_only_where_they_exist_whatever_was_shown_before() {
    for seed in 1..=3 {
        let (mixed, clear) = (network(0.0, seed), network(0.88, seed));
        let afresh = |data: &Dataset| settled(Layout::by_links(&data.network.graph, &[]));
        let after = |data: &Dataset, earlier: &Dataset| {
            settled(Layout::by_links(&data.network.graph, &afresh(earlier)))
        };
        for positions in [afresh(&mixed), after(&mixed, &clear)] {
            let (found, chance) = purity(&mixed, &positions);
            println!("seed {seed}, inside 0: {:.2} times chance", found / chance);
            assert!(found <= 1.5 * chance);
        }
        for positions in [afresh(&clear), after(&clear, &mixed)] {
            let (found, _) = purity(&clear, &positions);
            println!("seed {seed}, inside 0.88: {found:.3}");
            assert!(found >= 0.85);
        }
    }
}

#[test]
fn a_similar_network_keeps_its_communities_in_their_places() {
    let (first, second) = (network(0.88, 1), network(0.85, 1));
    let before = settled(Layout::by_links(&first.network.graph, &[]));
    // The start is rotated, since a fresh layout might have the same orientation by chance.
    let before: Vec<Point> = before.iter().map(|&[x, y]| [-x, -y]).collect();
    let after = settled(Layout::by_links(&second.network.graph, &before));
    let moved: f32 = before.iter().zip(&after).map(|(&a, &b)| gap(a, b)).sum();
    let reach: f32 = before.iter().map(|&point| gap(point, [0.0; 2])).sum();
    assert!(moved < 0.7 * reach, "{}", moved / reach);
}

#[test]
fn grouping_shows_even_communities_that_the_links_lack() {
    let data = network(0.0, 1);
    let positions = settled(Layout::new(&data.network.graph, &data.communities.of_user));
    assert!(purity(&data, &positions).0 > 0.95);
}

#[test]
fn odd_networks_give_everyone_a_place_of_their_own() {
    let complete = (0..40).flat_map(|a| (0..a).map(move |b| (a, b)));
    for graph in [
        Graph::default(),
        Graph::from_links(1, [].into_iter()),
        Graph::from_links(200, [].into_iter()),
        Graph::from_links(300, (1..300).map(|leaf| (0, leaf))),
        Graph::from_links(300, (1..300).map(|user| (user - 1, user))),
        Graph::from_links(40, complete),
    ] {
        let on_one_spot = vec![[0.0; 2]; graph.users() as usize];
        for earlier in [&[][..], &on_one_spot] {
            let positions = settled(Layout::by_links(&graph, earlier));
            assert_eq!(positions.len(), on_one_spot.len());
            for (user, &position) in positions.iter().enumerate() {
                assert!(positions[..user].iter().all(|&other| gap(position, other) > 0.01));
            }
        }
    }
}
