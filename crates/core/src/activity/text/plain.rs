//! The plain text of posts and messages, which takes its few sentences in turn.

use std::borrow::Cow;

use crate::activity::{Activity, Message, Post, PostKind};

/// The topics of users without interests, and the posts about each.
pub(in crate::activity) const USUAL_TOPICS: [(&str, [&str; 5]); 12] = [
    (
        "Cooking",
        [
            "Tried a new lentil soup tonight, and it is a keeper.",
            "Third attempt at sourdough, and it finally rose.",
            "Does anyone have a good use for far too many courgettes?",
            "Burnt the onions again. We are calling it caramelised.",
            "Made dumplings from scratch. Never again, until next week.",
        ],
    ),
    (
        "Travel",
        [
            "Booked the night train. No plans beyond that.",
            "Back home, and already missing the sea.",
            "Any tips for three days in a city with no car?",
            "Packed light for once, and forgot my shoes.",
            "The detour was the best part of the trip.",
        ],
    ),
    (
        "Music",
        [
            "This album has been on repeat all week.",
            "Ears still ringing from last night's gig.",
            "Finally learnt the bridge of that song.",
            "Looking for a drummer who owns a clock.",
            "Found a box of old records at the market.",
        ],
    ),
    (
        "Reading",
        [
            "Stayed up far too late for one more chapter.",
            "Just finished a book and do not know what to do with myself.",
            "What should the book club read next?",
            "Went in for one novel, and came out with four.",
            "Rereading an old favourite. It is even better now.",
        ],
    ),
    (
        "Film",
        [
            "Saw it twice, and the ending still got me.",
            "Film night at ours. Bring something to share.",
            "The book was better, but only just.",
            "Who else stays for the credits?",
            "Three hours long, and not a minute wasted.",
        ],
    ),
    (
        "Gardening",
        [
            "First tomatoes of the year!",
            "The slugs have won this round.",
            "Anyone want some spare seedlings?",
            "Spent all day weeding, and you cannot tell.",
            "The apple tree has never looked so well.",
        ],
    ),
    (
        "Football",
        [
            "What a finish in the last minute!",
            "We need two more for five-a-side.",
            "That was never a penalty.",
            "Lost again, but the second half gave me hope.",
            "Muddy, cold and three points up.",
        ],
    ),
    (
        "Hiking",
        [
            "Made it to the top just as the fog lifted.",
            "Twenty kilometres, two blisters, no regrets.",
            "Who is up for the ridge walk?",
            "The map said it was a path.",
            "New boots, same old hill.",
        ],
    ),
    (
        "Gaming",
        [
            "Beat the last level on the fortieth try.",
            "Need one more for our team.",
            "Just one more turn, I said, three hours ago.",
            "The new update changes everything.",
            "Board games at mine. I promise to read the rules.",
        ],
    ),
    (
        "Running",
        [
            "New best time over five kilometres!",
            "Ran in the rain, and would do so again.",
            "Signed up for the half marathon. What have I done?",
            "Slow and easy along the river.",
            "Rest day, and I do not know what to do with my legs.",
        ],
    ),
    (
        "Crafts",
        [
            "Finished the scarf, only one winter late.",
            "My first pot that stands up by itself.",
            "Measured twice, and still cut it wrong.",
            "There is no such thing as too much wool.",
            "Mended an old chair instead of buying one.",
        ],
    ),
    (
        "Fishing",
        [
            "Four hours, one perch, perfect day.",
            "You should have seen the one that got away.",
            "The lake was like glass.",
            "What are they biting on at the weir?",
            "Caught nothing but a cold.",
        ],
    ),
];
/// For any other topic, which stands between the two parts.
const ABOUT_ANYTHING: [[&str; 2]; 6] = [
    ["Thinking about ", " again."],
    ["Who else here is into ", "?"],
    ["Learnt something new about ", " today."],
    ["", " has taken up my whole week."],
    ["Any tips on ", " for a beginner?"],
    ["Had a long talk about ", ", and changed my mind."],
];
/// One of these follows a post, so that fewer are the same.
const ENDINGS: [&str; 7] = ["", " More soon.", "", " Long story.", "", "", " That is all."];
const COMMENTS: [&str; 19] = [
    "How did that happen?",
    "I needed this today.",
    "You and me both.",
    "Keep us posted.",
    "Oh, I know that feeling.",
    "Next time, call me.",
    "Brilliant.",
    "I am a little jealous.",
    "So true.",
    "Love this!",
    "Same here.",
    "Tell me more.",
    "Count me in.",
    "Well done!",
    "This made my day.",
    "I was just thinking that.",
    "Ha, typical.",
    "Pictures, please.",
    "Good to know.",
];
const ANSWERS: [&str; 5] = [
    "Thank you!",
    "Glad you think so.",
    "I will keep you posted.",
    "You are too kind.",
    "Exactly!",
];
/// One of these follows a comment or a later message.
const TAILS: [&str; 7] = ["", " :)", "", " Ha!", "", " Really.", ""];
const GREETINGS: [&str; 5] = ["", "Hi! ", "Hello. ", "Hey there! ", "Me again. "];
/// How a conversation starts, and the answers that suit that.
const OPENINGS: [(&str, [&str; 3]); 12] = [
    ("How have you been?", ["Busy, but well. And you?", "Never better!", "Tired, to be honest."]),
    (
        "Are you free this weekend?",
        ["On Sunday, yes.", "I am away, sorry.", "That depends. What for?"],
    ),
    ("Did you see the news?", ["No, what happened?", "I could hardly believe it.", "Just now."]),
    ("Got a minute?", ["For you, two.", "In a meeting. Later?", "Go ahead."]),
    ("Coffee some time soon?", ["Yes, why not.", "How about tomorrow?", "Only if there is cake."]),
    ("I have a favour to ask.", ["Of course.", "How big a favour?", "Ask away."]),
    ("Guess who I ran into.", ["Tell me everything.", "No idea. Who?", "Not again!"]),
    ("Are we still on for tomorrow?", ["We are.", "Could we make it later?", "I had forgotten!"]),
    ("I think I left my scarf at yours.", ["The green one?", "It is right here.", "I will look."]),
    (
        "Do you need a lift?",
        ["That would be lovely.", "I will walk, thanks.", "When do you leave?"],
    ),
    ("Thanks for the other day.", ["Any time.", "It was fun!", "We should do it again."]),
    ("Do you know a good plumber?", ["I will send a number.", "If only.", "What broke this time?"]),
];
const REPLIES: [&str; 10] = [
    "Sounds good.",
    "Let me check.",
    "Ha, really?",
    "Fair enough.",
    "Sorry, only just saw this.",
    "I will let you know.",
    "Good to hear.",
    "You are right.",
    "Got it, thanks.",
    "Talk later?",
];

fn in_turn<T: Copy>(all: &[T], turn: u8) -> T {
    all[usize::from(turn) % all.len()]
}

pub(super) fn of_post(activity: &Activity, id: u32) -> Cow<'static, str> {
    let Post { kind, parent, root, topic, turn, .. } = activity.posts[id as usize];
    match kind {
        PostKind::Post => about(&activity.topics[usize::from(topic)], turn).into(),
        PostKind::Comment if parent == Some(root) => followed(&COMMENTS, turn).into(),
        PostKind::Comment => followed(&ANSWERS, turn).into(),
        PostKind::Reshare => "".into(),
    }
}

pub(super) fn of_message(activity: &Activity, id: u32) -> Cow<'static, str> {
    let Message { reply_to, time, .. } = activity.messages[id as usize];
    // The low bits of the time serve as a random draw.
    let opening = |time: u32| in_turn(&OPENINGS, time as u8);
    match reply_to.map(|id| activity.messages[id as usize]) {
        None => [in_turn(&GREETINGS, time as u8), opening(time).0].concat().into(),
        Some(Message { reply_to: None, time: asked, .. }) => {
            in_turn(&opening(asked).1, time as u8).into()
        }
        Some(_) => followed(&REPLIES, time as u8).into(),
    }
}

fn followed(texts: &[&str], turn: u8) -> String {
    [in_turn(texts, turn), in_turn(&TAILS, turn)].concat()
}

fn about(topic: &str, turn: u8) -> String {
    let text = match USUAL_TOPICS.iter().find(|(name, _)| name.eq_ignore_ascii_case(topic)) {
        Some((_, posts)) => in_turn(posts, turn).to_owned(),
        None => in_turn(&ABOUT_ANYTHING, turn).join(topic),
    };
    text + in_turn(&ENDINGS, turn)
}
