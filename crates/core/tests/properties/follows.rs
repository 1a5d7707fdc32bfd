//! What holds once a network has been turned into followers.

use std::collections::BTreeSet;

use throng_core::Dataset;
use throng_core::network::{LinkKind, Network};

fn arcs(network: &Network) -> BTreeSet<(u32, u32)> {
    network.links().map(|link| (link.source, link.target)).collect()
}

pub fn check(before: &Network, data: &Dataset) {
    let (network, settings) = (&data.network, data.recipe.follows.as_ref().unwrap());
    let (graph, arcs) = (&network.graph, arcs(network));
    assert!(before.graph.pairs().all(|(a, b)| graph.slot(a, b).is_some()));
    assert!(graph.pairs().all(|(a, b)| arcs.contains(&(a, b)) || arcs.contains(&(b, a))));

    let is_warned = |field| data.coded_warnings().iter().any(|warning| warning.field == field);
    let fans = f64::from(graph.links() - before.graph.links());
    let is_met = (fans - settings.celebrities * f64::from(graph.links())).abs() <= 0.5;
    assert!(is_met || is_warned("follows.celebrities"));
    let returned = arcs.iter().filter(|&&(a, b)| arcs.contains(&(b, a))).count() as f64;
    assert!((returned - settings.mutual * arcs.len() as f64).abs() <= 1.0 + 1e-9);

    let counts = data.follows.as_ref().unwrap();
    for user in (0..graph.users()).take(20) {
        let followers = arcs.iter().filter(|arc| arc.1 == user).count();
        let following = arcs.iter().filter(|arc| arc.0 == user).count();
        let listed = [&counts.followers, &counts.following].map(|all| all[user as usize] as usize);
        assert_eq!(listed, [followers, following]);
    }
    check_what_was_carried(before, network, &arcs);
}

fn check_what_was_carried(before: &Network, network: &Network, arcs: &BTreeSet<(u32, u32)>) {
    let earlier = self::arcs(before);
    for link in before.links() {
        let (a, b) = (link.source, link.target);
        assert_eq!(network.tie(a, b), before.tie(a, b));
        if before.outgoing.is_some() && !earlier.contains(&(b, a)) {
            assert!(arcs.contains(&(a, b)), "an arc was turned round");
        }
        if let Some(weights) = network.input_weights.as_ref().filter(|_| arcs.contains(&(a, b))) {
            assert_eq!(Some(weights[network.graph.slot(a, b).unwrap()]), link.input_weight);
        }
    }
    if let Some(society) = &network.society {
        for (a, b) in network.graph.pairs().filter(|&(a, b)| before.graph.slot(a, b).is_none()) {
            assert!(network.tie(a, b).unwrap().kinds.has(LinkKind::Fan));
            assert!([a, b].iter().all(|&user| society.residents[user as usize].is_adult()));
        }
    }
    assert_eq!(network.history.is_some(), before.history.is_some());
    if let Some((history, earlier)) = network.history.as_ref().zip(before.history.as_ref()) {
        assert_eq!((&history.users, &history.memberships), (&earlier.users, &earlier.memberships));
        assert_eq!(&self::arcs(&Network::at_end_of(history.clone())), arcs);
    }
}
