//! The events. Times are seconds from the start, and users have their numbers in the final network.

/// What a [`Post`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PostKind {
    /// It starts a thread.
    Post,
    /// It answers a post or a comment.
    Comment,
    /// It passes on a post or a reshare.
    Reshare,
}

impl PostKind {
    /// What the files call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Post => "post",
            Self::Comment => "comment",
            Self::Reshare => "reshare",
        }
    }
}

/// A post, a comment or a reshare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Post {
    /// Who made it.
    pub author: u32,
    /// When.
    pub time: u32,
    /// What it is.
    pub kind: PostKind,
    /// What it answers or passes on.
    pub parent: Option<u32>,
    /// The post that started its thread, which for a post is itself.
    pub root: u32,
    /// The topic of its thread, as an index into [`Activity::topics`](super::Activity::topics).
    pub topic: u16,
    /// A position in [`Activity::places`](super::Activity::places), if the author has one.
    pub place: Option<u16>,
    /// Counts the author's posts, or a thread's comments, so that a text seldom repeats at once.
    pub(super) turn: u8,
}

/// A user likes a post at most once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Like {
    /// Who likes it.
    pub user: u32,
    /// What they like.
    pub post: u32,
    /// When.
    pub time: u32,
    /// As for a [`Post`].
    pub place: Option<u16>,
}

/// A private message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// Who wrote it.
    pub sender: u32,
    /// Whom it is for.
    pub recipient: u32,
    /// When.
    pub time: u32,
    /// The message that it answers.
    pub reply_to: Option<u32>,
    /// As for a [`Post`].
    pub place: Option<u16>,
}

#[derive(Default)]
pub(super) struct Events {
    pub posts: Vec<Post>,
    pub likes: Vec<Like>,
    pub messages: Vec<Message>,
}

/// Who made each event, and where.
pub(super) fn makers<'a>(
    posts: &'a [Post],
    likes: &'a [Like],
    messages: &'a [Message],
) -> impl Iterator<Item = (u32, Option<u16>)> + 'a {
    let of_posts = posts.iter().map(|post| (post.author, post.place));
    let of_likes = likes.iter().map(|like| (like.user, like.place));
    of_posts.chain(of_likes).chain(messages.iter().map(|message| (message.sender, message.place)))
}

pub(super) fn counts(users: u32, posts: &[Post], likes: &[Like], messages: &[Message]) -> Vec<u32> {
    let mut counts = vec![0; users as usize];
    makers(posts, likes, messages).for_each(|(user, _)| counts[user as usize] += 1);
    counts
}

/// The share of the total that the top tenth hold, or `None` if all are 0. The amounts must be in
/// ascending order. The tenth may include a fraction of a user.
pub(super) fn share_of_top_tenth(rising: impl ExactSizeIterator<Item = f64>) -> Option<f64> {
    let others = 0.9 * rising.len() as f64;
    let (top, all) = rising.zip(1..).fold((0.0, 0.0), |(top, all), (amount, count): (f64, u32)| {
        (top + amount * (f64::from(count) - others).clamp(0.0, 1.0), all + amount)
    });
    (all > 0.0).then(|| top / all)
}

impl Events {
    pub fn concentration(&self, users: u32) -> Option<f64> {
        let mut counts = counts(users, &self.posts, &self.likes, &self.messages);
        counts.sort_unstable();
        share_of_top_tenth(counts.into_iter().map(f64::from))
    }

    /// Sorts each list by time, and renumbers what refers to it.
    pub fn put_in_order(&mut self) {
        let Self { posts, likes, messages } = self;
        let of_posts = || {
            let numbers = sort_by_time(posts, |post| post.time);
            for post in posts {
                (post.parent, post.root) = (
                    post.parent.map(|parent| numbers[parent as usize]),
                    numbers[post.root as usize],
                );
            }
            likes.iter_mut().for_each(|like| like.post = numbers[like.post as usize]);
            sort_by_time(likes, |like| like.time);
        };
        let of_messages = || {
            let numbers = sort_by_time(messages, |message| message.time);
            for message in messages {
                message.reply_to = message.reply_to.map(|id| numbers[id as usize]);
            }
        };
        crate::batches::both(of_posts, of_messages);
    }
}

/// Returns each event's new position.
fn sort_by_time<T: Copy>(events: &mut Vec<T>, time: impl Fn(&T) -> u32) -> Vec<u32> {
    let mut keys = Vec::from_iter(
        events.iter().zip(0_u64..).map(|(event, at)| u64::from(time(event)) << 32 | at),
    );
    keys.sort_unstable();
    *events = keys.iter().map(|&key| events[key as u32 as usize]).collect();
    let mut numbers = vec![0; events.len()];
    keys.iter().zip(0..).for_each(|(&key, new)| numbers[key as u32 as usize] = new);
    numbers
}
