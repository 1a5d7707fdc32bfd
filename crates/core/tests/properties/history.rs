//! What every history promises.

use std::collections::BTreeSet;
use std::fmt::Debug;

use throng_core::Dataset;
use throng_core::history::{History, MemberSpell, Span};
use throng_core::network::Network;

pub fn check(data: &Dataset) {
    let Some(history) = &data.network.history else {
        return assert!(data.memberships_over_time().is_empty());
    };
    let times: Vec<f64> = history.times.labels.iter().map(|time| time.parse().unwrap()).collect();
    assert!(!times.is_empty() && times.is_sorted_by(|a, b| a < b), "{times:?}");

    assert!(history.users.is_sorted());
    spells_are_apart(history, history.users.iter().map(|spell| (spell.user, spell.span)));
    links_are_sound(history);
    memberships_are_sound(history, &history.memberships);
    memberships_are_sound(history, &data.memberships_over_time());
    last_snapshot_is_the_network(history, &data.network);
    last_memberships_are_the_communities(history, data);
}

/// Each spell has a snapshot, and no two of one thing share any.
fn spells_are_apart<T: Ord + Debug>(history: &History, spells: impl Iterator<Item = (T, Span)>) {
    let mut spells: Vec<_> = spells.collect();
    spells.sort_unstable();
    for (thing, span) in &spells {
        assert!(span.start < span.end.min(history.snapshots()), "{thing:?} {span:?}");
        assert!(span.is_open() || span.end < history.snapshots(), "{thing:?} {span:?}");
    }
    for pair in spells.windows(2) {
        let ((thing, earlier), (next_thing, later)) = (&pair[0], &pair[1]);
        assert!(thing != next_thing || earlier.end <= later.start, "{pair:?}");
    }
}

fn is_there_throughout(history: &History, user: u32, span: Span) -> bool {
    let first = history.users.partition_point(|spell| spell.user < user);
    let mut spells = history.users[first..].iter().take_while(|spell| spell.user == user);
    spells.any(|spell| spell.span.start <= span.start && span.end <= spell.span.end)
}

fn links_are_sound(history: &History) {
    spells_are_apart(history, history.links.iter().map(|l| ((l.source, l.target), l.span)));
    for link in &history.links {
        let is_arc_downwards = history.is_directed && link.source > link.target;
        assert!(link.source < link.target || is_arc_downwards, "{link:?}");
        for user in [link.source, link.target] {
            assert!(is_there_throughout(history, user, link.span), "{link:?} outlives {user}");
        }
    }
}

fn memberships_are_sound(history: &History, memberships: &[MemberSpell]) {
    spells_are_apart(history, memberships.iter().map(|m| ((m.user, m.community), m.span)));
    for spell in memberships {
        assert!(is_there_throughout(history, spell.user, spell.span), "{spell:?}");
    }
}

fn last_snapshot_is_the_network(history: &History, network: &Network) {
    let last = history.snapshots() - 1;
    assert_eq!(history.is_directed, network.outgoing.is_some());
    assert!(history.users_at(last).map(|user| history.ids.get(user)).eq(network.ids.iter()));
    let numbers = history.final_numbers();
    let number = |user: u32| numbers[user as usize].unwrap();
    let mut links: Vec<_> = history.links_at(last).map(|(a, b)| (number(a), number(b))).collect();
    links.sort_unstable();
    assert!(network.links().map(|link| (link.source, link.target)).eq(links));
}

fn last_memberships_are_the_communities(history: &History, data: &Dataset) {
    let (numbers, memberships) = (history.final_numbers(), data.memberships_over_time());
    let lasting = memberships.iter().filter(|spell| spell.span.is_open());
    let lasting = lasting.map(|spell| (numbers[spell.user as usize].unwrap(), spell.community));
    // A method that knows no time gives only the homes a history.
    let expected: BTreeSet<(u32, u32)> = if data.communities.history.is_empty() {
        (0..).zip(data.communities.of_user.iter().copied()).collect()
    } else {
        let cover = data.communities.as_cover();
        let users = 0..cover.of_user.count();
        users.flat_map(|user| cover.of(user).map(move |(community, _)| (user, community))).collect()
    };
    assert_eq!(lasting.collect::<BTreeSet<_>>(), expected);
}
