//! What every data set promises.

use std::collections::BTreeSet;

use throng_core::Dataset;
use throng_core::communities::CommunityMethod;
use throng_core::network::{Network, NetworkModel, SocietyView};
use throng_core::people::Role;

use crate::{activity, history};

pub fn all(data: &Dataset) {
    graph_is_simple(&data.network);
    counts_are_as_promised(data);
    everyone_has_one_home(data);
    homes_are_the_strongest_memberships(data);
    method_keeps_its_promises(data);
    seeds_are_spaced(data);
    frequencies_are_exact(data);
    endorsements_run_along_links(data);
    history::check(data);
    activity::check(data);
}

fn graph_is_simple(network: &Network) {
    let graph = &network.graph;
    assert_eq!(network.ids.iter().collect::<BTreeSet<_>>().len(), graph.users() as usize);
    for user in 0..graph.users() {
        let friends = graph.neighbours(user);
        assert!(friends.is_sorted_by(|a, b| a < b) && !friends.contains(&user), "user {user}");
        assert!(friends.iter().all(|&friend| graph.neighbours(friend).contains(&user)));
    }
    // In a directed network, each link stands for an arc one way or both.
    let pairs = network.links().map(|l| (l.source.min(l.target), l.source.max(l.target)));
    assert_eq!(pairs.collect::<BTreeSet<_>>().len(), graph.links() as usize);
}

fn counts_are_as_promised(data: &Dataset) {
    let (users, links) = (data.network.graph.users(), data.network.graph.links());
    assert_eq!((data.report.users, data.report.links), (users, links));
    match &data.recipe.network {
        NetworkModel::Growth(asked) => assert_eq!((users, links), (asked.users, asked.links)),
        NetworkModel::Rmat(asked) => assert_eq!((users, links), (asked.users, asked.links)),
        NetworkModel::Uniform(_)
        | NetworkModel::LookAlike(_)
        | NetworkModel::SmallWorld(_)
        | NetworkModel::Preferential(_) => {
            let size = data.recipe.network.size();
            assert_eq!((size.users, size.links), (users.into(), links.into()));
        }
        NetworkModel::Lfr(_) | NetworkModel::Abcd(_) | NetworkModel::Blocks(_) => {
            assert_eq!(data.recipe.network.size().users, u64::from(users));
            let achieved = data.report.targets["mean_degree"].achieved;
            assert!((achieved - 2.0 * f64::from(links) / f64::from(users)).abs() < 1e-6);
        }
        NetworkModel::Society(asked) => {
            let made = data.report.society.as_ref().unwrap();
            assert_eq!(made.people, asked.users);
            assert_eq!(
                users,
                if asked.view == SocietyView::All { made.people } else { made.adults }
            );
        }
        NetworkModel::Karate(_) => assert_eq!((users, links), (34, 78)),
        NetworkModel::Epicnet(asked) => {
            assert!(users <= asked.population);
            assert_eq!(data.network.arcs().is_some(), asked.directed);
        }
        NetworkModel::Arrival(asked) => {
            let may_stop_early = asked.days.is_some() || asked.iterations.is_some();
            assert!(users == asked.users || may_stop_early && (5..asked.users).contains(&users));
            // The five founders have ten links, and each newcomer brings one.
            assert!(links >= users + 5);
        }
        // A recipe does not say what its file holds. The listing checks that.
        NetworkModel::File(_) => {}
        other => panic!("say here which counts {} promises", other.variant().key),
    }
}

fn everyone_has_one_home(data: &Dataset) {
    let communities = &data.communities;
    let mut housed = communities.members.items().to_vec();
    housed.sort_unstable();
    assert!(housed.into_iter().eq(0..data.network.graph.users()));
    assert_eq!(communities.members.count(), communities.count());
    for (members, community) in communities.members.iter().zip(0..) {
        assert!(!members.is_empty(), "community {community}");
        assert!(members.iter().all(|&user| communities.of_user[user as usize] == community));
    }
}

fn homes_are_the_strongest_memberships(data: &Dataset) {
    let (communities, cover) = (&data.communities, data.communities.as_cover());
    assert_eq!(cover.of_user.count(), data.network.graph.users());
    for (&home, user) in communities.of_user.iter().zip(0..) {
        let total: f32 = cover.of(user).map(|(_, strength)| strength).sum();
        assert!((total - 1.0).abs() < 1e-4, "user {user} has {total}");
        // A cover may number its communities differently, so they are matched by name.
        let home = cover.labels.find(&communities.labels.get(home));
        let (_, at_home) = cover.of(user).find(|&(community, _)| Some(community) == home).unwrap();
        assert!(cover.of(user).all(|(_, strength)| strength <= at_home), "user {user}");
    }
}

fn method_keeps_its_promises(data: &Dataset) {
    let count = match (&data.recipe.communities, &data.recipe.network) {
        // Given communities keep their names and their order.
        (CommunityMethod::File(_) | CommunityMethod::Attribute(_), _) => return,
        // Outliers come last, however many they are.
        (CommunityMethod::Planted(_), NetworkModel::Abcd(asked)) if asked.outliers > 0 => return,
        (CommunityMethod::Planted(_), NetworkModel::Growth(asked)) => asked.communities,
        (CommunityMethod::Louvain(asked), _) => asked.count,
        (CommunityMethod::Leiden(asked), _) => {
            if asked.count.is_none() {
                communities_are_connected(data);
            }
            asked.count
        }
        _ => None,
    };
    let sizes: Vec<usize> = data.communities.members.iter().map(<[u32]>::len).collect();
    assert!(sizes.is_sorted_by(|a, b| a >= b), "{sizes:?}");
    assert!(count.is_none_or(|count| count as usize == sizes.len()), "{count:?} {sizes:?}");
}

pub fn communities_are_connected(data: &Dataset) {
    let inside = data.network.graph.within(&data.communities.of_user);
    for members in data.communities.members.iter() {
        let (mut reached, mut next) = (BTreeSet::from([members[0]]), vec![members[0]]);
        while let Some(user) = next.pop() {
            next.extend(inside.neighbours(user).iter().filter(|&&other| reached.insert(other)));
        }
        assert_eq!(reached.len(), members.len());
    }
}

fn seeds_are_spaced(data: &Dataset) {
    let inside = data.network.graph.within(&data.communities.of_user);
    let is_seed = |user: &u32| data.seeds.roles[*user as usize] == Role::Seed;
    for user in 0..inside.users() {
        // Two seeds within two links of each other would both be around one user.
        let around =
            inside.neighbours(user).iter().chain([&user]).filter(|user| is_seed(user)).count();
        assert_eq!(
            around,
            usize::from(data.seeds.roles[user as usize] != Role::Other),
            "user {user}"
        );
    }
    for members in data.communities.members.iter() {
        let most = (members.len() as f64 * data.recipe.people.spread.seed_share + 1e-9).max(1.0);
        assert!((1.0..=most).contains(&f64::from(data.seeds.count_among(members))));
    }
}

fn frequencies_are_exact(data: &Dataset) {
    let users = data.network.graph.users();
    for (attribute, column) in data.recipe.people.attributes.iter().zip(&data.people.columns) {
        let counts = column.counts(attribute.values.len(), 0..users);
        for (value, &count) in attribute.values.iter().zip(&counts) {
            assert!(
                (f64::from(count) - value.frequency * f64::from(users)).abs() < 1.0,
                "{value:?} {count}"
            );
            assert!(value.frequency > 0.0 || count == 0);
        }
        // The fewest moves: no value both loses and gains users.
        let left: BTreeSet<u16> = column.moved.iter().map(|&(_, from)| from).collect();
        assert!(
            column.moved.iter().all(|&(user, _)| !left.contains(&column.values[user as usize]))
        );
    }
}

fn endorsements_run_along_links(data: &Dataset) {
    assert_eq!(data.endorsements.is_some(), data.recipe.endorsements.is_some());
    let Some(endorsements) = &data.endorsements else { return };
    let network = &data.network;
    let links: BTreeSet<_> = network.links().map(|link| (link.source, link.target)).collect();
    let is_undirected = network.outgoing.is_none();
    let mut endorsed = vec![BTreeSet::new(); endorsements.report.skills.len()];
    for (source, target, skill) in endorsements.each(network) {
        let is_friend = is_undirected && links.contains(&(target, source));
        assert!(is_friend || links.contains(&(source, target)), "{source} endorses {target}");
        endorsed[skill].insert(target);
    }
    for (skill, endorsed) in endorsed.iter().enumerate() {
        let holders = (0..network.graph.users()).filter(|&user| endorsements.holds(user, skill));
        assert!(holders.eq(endorsed.iter().copied()), "skill {skill}");
        assert_eq!(endorsements.report.holders[skill] as usize, endorsed.len());
    }
}

/// Names the part that differs, since the parts are too long to print.
pub fn same_data(a: &Dataset, b: &Dataset) {
    assert!(a.network == b.network, "the networks differ");
    assert!(a.communities == b.communities, "the communities differ");
    assert!(a.standing.authority == b.standing.authority, "the authorities differ");
    assert!(a.seeds.roles == b.seeds.roles, "the roles differ");
    assert!(a.people == b.people, "the people differ");
    assert!(a.everyone() == b.everyone(), "the former users differ");
    assert!(a.endorsements == b.endorsements, "the endorsements differ");
    assert!(a.activity == b.activity, "the activities differ");
    assert!(a.report == b.report, "the reports differ");
    assert!(a.measures() == b.measures(), "the measures differ");
}
