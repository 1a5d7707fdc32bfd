//! Questions about posts, likes and messages.

use throng_core::Dataset;
use throng_core::activity::{Activity, Post, PostKind};
use throng_core::sorting::sort_by_key;
use throng_core::words::{counted, listed};

use super::numbering::FinalUser;
use super::users::Names;
use crate::ask;
use crate::messages::{ActivityCharts, Failure, Feed, ShownPost};
use crate::worker::{Context, Handler, JobResult};

const LISTED_POSTS: usize = 5;
const HOUR: u32 = 3600;

/// What a user did with a post. In the picture, each is a category.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    Posted,
    Reshared,
    Commented,
    Liked,
}

const VERBS: [&str; 4] = ["posted", "reshared", "commented", "liked"];
/// A user has the colour of the first of these that they did.
pub(super) const ACTIONS: [&str; 4] =
    ["Posted", "Reshared", "Commented, not reshared", "Only liked"];

pub(super) struct Reaction {
    pub action: Action,
    pub user: u32,
    /// The user through whom it reached them.
    pub through: u32,
    time: u32,
}

/// A post itself and all reactions to it, in order of time.
pub(super) fn spread(activity: &Activity, post: u32) -> Vec<Reaction> {
    let Some(first) = activity.posts.get(post as usize) else { return Vec::new() };
    let thread = activity.posts[post as usize..].iter().filter(|reply| reply.root == post);
    let mut all = Vec::from_iter(thread.map(|reply| Reaction {
        action: match reply.kind {
            PostKind::Post => Action::Posted,
            PostKind::Reshare => Action::Reshared,
            _ => Action::Commented,
        },
        user: reply.author,
        through: activity.posts[reply.parent.unwrap_or(post) as usize].author,
        time: reply.time,
    }));
    let likes = activity.likes.iter().filter(|like| like.post == post);
    all.extend(likes.map(|like| Reaction {
        action: Action::Liked,
        user: like.user,
        through: first.author,
        time: like.time,
    }));
    sort_by_key(&mut all, |reaction| reaction.time);
    all
}

/// As in `2026-01-31 18:05`.
fn when(activity: &Activity, time: u32) -> String {
    activity.moment(time).to_string()[..16].replace('T', " ")
}

fn name(result: &JobResult, user: u32) -> String {
    Names::unless_misleading(result.data, result.view)
        .label(result.view.history_user(FinalUser(user)))
}

fn shown(result: &JobResult, activity: &Activity, post: &Post) -> ShownPost {
    let reactions = spread(activity, post.root);
    let counts =
        [(Action::Reshared, "reshare"), (Action::Commented, "comment"), (Action::Liked, "like")]
            .map(|(action, noun)| {
                (reactions.iter().filter(|reaction| reaction.action == action).count() as u32, noun)
            });
    let counts = counts
        .into_iter()
        .filter(|&(count, _)| count > 0)
        .map(|(count, noun)| counted(count, noun));
    let mut byline = name(result, post.author);
    if post.kind == PostKind::Reshare {
        byline += &format!(" reshared {}", name(result, activity.posts[post.root as usize].author));
    }
    byline += &format!(", {}", when(activity, post.time));
    byline.extend(post.place.map(|at| format!(", {}", activity.places[usize::from(at)])));
    ShownPost {
        id: post.root,
        byline,
        text: activity.post_text(post.root).into(),
        reactions: (reactions.len() > 1).then(|| listed(counts, "and")),
    }
}

impl Handler for ask::Activity {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let result = context.run()?;
        let Some(activity) = &result.data.activity else { return Ok(None) };
        let Activity { posts, likes, messages, report, .. } = &**activity;
        let times = posts.iter().map(|post| post.time).chain(likes.iter().map(|like| like.time));
        let (mut hours, mut occurrences) = (vec![0.0; 168], [0.0_f64; 168]);
        for time in times.chain(messages.iter().map(|message| message.time)) {
            hours[activity.moment(time).hour_of_week()] += 1.0;
        }
        (0..24 * report.days)
            .for_each(|at| occurrences[activity.moment(at * HOUR).hour_of_week()] += 1.0);
        hours.iter_mut().zip(occurrences).for_each(|(events, times)| *events /= times.max(1.0));

        let (mut counts, mut tenths) = (activity.counts(result.data.report.users), vec![0; 10]);
        sort_by_key(&mut counts, |count| !count);
        counts.iter().enumerate().for_each(|(at, count)| tenths[10 * at / counts.len()] += count);

        let mut roots = Vec::from_iter(
            posts.iter().filter(|post| post.kind == PostKind::Reshare).map(|post| post.root),
        );
        roots.sort_unstable();
        let mut cascades = Vec::from_iter(roots.chunk_by(u32::eq));
        sort_by_key(&mut cascades, |same| !(same.len() as u32));
        let cascades = cascades.iter().take(LISTED_POSTS);
        let cascades =
            cascades.map(|same| shown(&result, activity, &posts[same[0] as usize])).collect();
        Ok(Some(ActivityCharts { hours, tenths, cascades }))
    }
}

/// Whether `user` is a friend of `author` in the end, or follows them.
pub(super) fn sees(data: &Dataset, user: u32, author: u32) -> bool {
    let slot = data.network.graph.slot(user, author);
    slot.is_some_and(|slot| data.network.outgoing.as_ref().is_none_or(|arcs| arcs[slot]))
}

impl Handler for ask::Feed {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let result = context.run()?;
        let data = result.data;
        let Some((activity, user)) = data.activity.as_ref().zip(data.network.ids.find(&self.id))
        else {
            return Ok(None);
        };
        let written = |kind| {
            activity.posts.iter().filter(|post| post.author == user && post.kind == kind).count()
        };
        let counts = [
            (written(PostKind::Post), "post"),
            (written(PostKind::Comment), "comment"),
            (written(PostKind::Reshare), "reshare"),
            (activity.likes.iter().filter(|like| like.user == user).count(), "like"),
            (activity.messages.iter().filter(|message| message.sender == user).count(), "message"),
        ];
        let counts = listed(counts.map(|(count, noun)| counted(count as u32, noun)), "and");
        let seen = activity
            .posts
            .iter()
            .rev()
            .filter(|post| post.kind != PostKind::Comment && sees(data, user, post.author));
        let posts = seen.take(LISTED_POSTS).map(|post| shown(&result, activity, post)).collect();
        Ok(Some(Feed { counts, posts }))
    }
}

impl Handler for ask::Spread {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let result = context.run()?;
        let Some(activity) = &result.data.activity else { return Ok(Vec::new()) };
        let line = |reaction: &Reaction| {
            let (time, name) = (when(activity, reaction.time), name(&result, reaction.user));
            format!("{time}: {name} {}", VERBS[reaction.action as usize])
        };
        Ok(spread(activity, self.post).iter().map(line).collect())
    }
}
