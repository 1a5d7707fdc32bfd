//! The rules of order that all activity keeps.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use throng_core::Dataset;
use throng_core::activity::{Activity, PostKind};
use throng_core::history::Span;

/// When one user follows another, or is their friend. The key `(user, user)` has their lifetime.
struct Presence(BTreeMap<(u32, u32), Vec<Range<u32>>>);

impl Presence {
    fn of(data: &Dataset, end: u32) -> Self {
        let network = &data.network;
        let mut times = BTreeMap::<_, Vec<_>>::new();
        let mut add = |a: u32, b: u32, interval: Range<u32>| {
            times.entry((a, b)).or_default().push(interval.clone());
            if network.outgoing.is_none() {
                times.entry((b, a)).or_default().push(interval);
            }
        };
        let Some(history) = &network.history else {
            (0..network.graph.users()).for_each(|user| add(user, user, 0..end));
            network.links().for_each(|link| add(link.source, link.target, 0..end));
            return Self(times);
        };
        // Snapshots without dates share the days evenly.
        let count = u64::from(history.snapshots());
        let begins = |at: u16| (u64::from(at).min(count) * u64::from(end)).div_ceil(count) as u32;
        let number = |user: u32| network.ids.find(&history.ids.get(user));
        let lives = history.users.iter().map(|spell| (spell.user, spell.user, spell.span));
        let links = history.links.iter().map(|link| (link.source, link.target, link.span));
        for (a, b, Span { start, end }) in lives.chain(links) {
            if let (Some(a), Some(b)) = (number(a), number(b)) {
                add(a, b, begins(start)..begins(end));
            }
        }
        Self(times)
    }

    fn follows(&self, user: u32, other: u32, time: u32) -> bool {
        self.0
            .get(&(user, other))
            .is_some_and(|all| all.iter().any(|interval| interval.contains(&time)))
    }
}

pub fn check(data: &Dataset) {
    assert_eq!(data.activity.is_some(), data.recipe.activity.is_some());
    let Some(activity) = &data.activity else { return };
    let presence = Presence::of(data, activity.report.days * 86_400);
    threads_grow_along_links(activity, &presence);
    likes_follow_their_posts(activity, &presence);
    answers_follow_their_messages(activity, &presence);
    totals_are_exact_or_explained(activity);
}

fn threads_grow_along_links(Activity { posts, .. }: &Activity, presence: &Presence) {
    assert!(posts.is_sorted_by_key(|post| post.time));
    let mut cascades = BTreeSet::new();
    for (post, id) in posts.iter().zip(0..) {
        assert!(presence.follows(post.author, post.author, post.time), "{post:?}");
        if post.kind != PostKind::Comment {
            assert!(cascades.insert((post.root, post.author)), "{post:?}");
        }
        let Some(parent) = post.parent.map(|index| posts[index as usize]) else {
            assert_eq!((post.kind, post.root), (PostKind::Post, id));
            continue;
        };
        assert!(parent.time < post.time && [PostKind::Post, post.kind].contains(&parent.kind));
        assert_eq!((parent.root, parent.topic), (post.root, post.topic));
        assert!(presence.follows(post.author, parent.author, post.time), "{post:?} {parent:?}");
    }
}

fn likes_follow_their_posts(Activity { posts, likes, .. }: &Activity, presence: &Presence) {
    assert!(likes.is_sorted_by_key(|like| like.time));
    let mut given = BTreeSet::new();
    for like in likes {
        let post = posts[like.post as usize];
        assert!(given.insert((like.user, like.post)) && like.user != post.author, "{like:?}");
        assert!(post.time < like.time, "{like:?}");
        assert!(presence.follows(like.user, post.author, like.time), "{like:?}");
    }
}

fn answers_follow_their_messages(Activity { messages, .. }: &Activity, presence: &Presence) {
    assert!(messages.is_sorted_by_key(|message| message.time));
    for message in messages {
        assert_ne!(message.sender, message.recipient);
        assert!(presence.follows(message.sender, message.recipient, message.time), "{message:?}");
        if let Some(earlier) = message.reply_to.map(|id| messages[id as usize]) {
            assert_eq!((earlier.sender, earlier.recipient), (message.recipient, message.sender));
            assert!(earlier.time < message.time, "{message:?}");
        }
    }
}

fn totals_are_exact_or_explained(Activity { posts, likes, messages, report, .. }: &Activity) {
    let of_kind = |kind| posts.iter().filter(|post| post.kind == kind).count();
    let [originals, comments, reshares] =
        [PostKind::Post, PostKind::Comment, PostKind::Reshare].map(of_kind);
    let counts = [originals, comments, reshares, likes.len(), messages.len()];
    for ((name, total), count) in report.totals().into_iter().zip(counts) {
        assert!(total.achieved == count as f64 && total.achieved <= total.requested, "{name}");
        let is_told =
            report.warnings.iter().any(|warning| warning.contains(&format!("{name} instead")));
        assert_eq!(is_told, total.achieved < total.requested, "{name}");
    }
}
