//! Posts that seldom repeat, with hashtags and mentions. A thread keeps to one subject.

use super::phrases::{self, Form, Subject};
use crate::activity::ties::Ties;
use crate::activity::{Activity, Post, PostKind};
use crate::graph::Labels;
use crate::people::{AttributeKind, People};
use crate::{Random, Warning, WarningCode};

/// The share of posts that try to mention a friend, and how many followers each tries.
const MENTIONING: f64 = 0.25;
const FRIEND_TRIES: usize = 6;
/// The share of comments that name the author whom they answer.
const NAMING: f64 = 0.6;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::activity) struct VariedText {
    seed: u64,
    /// Each user's handle, which is empty for a user without one.
    handles: Labels,
    /// For each post, the user whom it mentions.
    mentions: Vec<Option<u32>>,
}

impl VariedText {
    /// The warning says why nobody is mentioned, if users have no handles.
    pub fn new(posts: &[Post], people: &People, ties: &Ties, seed: u64) -> (Self, Option<Warning>) {
        let is_handle = |&place: &usize| people.attributes[place].kind == AttributeKind::Handle;
        let Some(column) = (0..people.attributes.len()).find(is_handle).map(|at| people.column(at))
        else {
            let message = "Posts mention nobody (activity.varied_text), because no attribute \
                           holds handles.";
            let warning = Warning::new(WarningCode::TargetNotMet, "activity.varied_text", message);
            let text = Self { seed, handles: Labels::default(), mentions: Vec::new() };
            return (text, (!posts.is_empty()).then_some(warning));
        };
        let mut handles = Labels::default();
        (0..column.users()).for_each(|user| handles.push(column.text(user).unwrap_or_default()));
        let random = &mut Random::new(seed, "mentions");
        let mention = |post: &Post| {
            let user = match (post.kind, post.parent) {
                (PostKind::Post, _) if random.chance(MENTIONING) => friend(post, ties, random),
                (PostKind::Comment, Some(parent)) if random.chance(NAMING) => {
                    Some(posts[parent as usize].author)
                }
                _ => None,
            };
            user.filter(|&user| column.text(user).is_some())
        };
        (Self { seed, handles, mentions: posts.iter().map(mention).collect() }, None)
    }

    pub fn of_post(&self, activity: &Activity, id: u32) -> String {
        let Post { kind, parent, root, topic, .. } = activity.posts[id as usize];
        let topic = &activity.topics[usize::from(topic)];
        let of_thread = &mut Random::numbered(self.seed, "subject", root);
        let (subject, form) = (Subject::draw(topic, of_thread), Form::draw(of_thread));
        let random = &mut Random::numbered(self.seed, "wording", id);
        let mention = self.mentions.get(id as usize).copied().flatten();
        let mention = mention.map(|user| format!("@{}", self.handles.get(user)));
        let mention = mention.as_deref();
        match kind {
            PostKind::Post => phrases::post(topic, &subject, form, mention, random),
            PostKind::Comment if parent == Some(root) => {
                phrases::comment(&subject, form, mention, random)
            }
            PostKind::Comment => phrases::answer(&subject, mention, random),
            PostKind::Reshare => String::new(),
        }
    }
}

/// Someone who follows a post's author and is followed by them, at the time of the post.
fn friend(&Post { author, time, .. }: &Post, ties: &Ties, random: &mut Random) -> Option<u32> {
    let audiences = &ties.audiences;
    let mut tried = (0..FRIEND_TRIES).filter_map(|_| random.pick(audiences.users.of(author)));
    tried.find(|&other| {
        audiences.end_of(author, other, time).and(audiences.end_of(other, author, time)).is_some()
    })
}
