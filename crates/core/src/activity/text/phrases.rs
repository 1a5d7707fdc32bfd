//! The English sentences of varied posts. In each, `{}` stands for a subject or a mention.

use std::sync::LazyLock;

use crate::Random;

/// Each line has a topic, one of its subjects, and something that a user did, between tabs.
static SUBJECTS: LazyLock<Vec<[&str; 3]>> = LazyLock::new(|| {
    let cells = |line: &'static str| Vec::from_iter(line.split('\t')).try_into().ok();
    include_str!("subjects.tsv").lines().filter_map(cells).collect()
});
/// What a user did about a topic that has no subjects of its own.
const ANY_DEED: &str = "read up on {}|lost a whole evening to {}|had a long talk about {}|\
    tried to explain {} to my family|found an old notebook about {}|met someone who loves {}";

// A list is one text with a bar between its phrases. An empty phrase leaves that part out.
const WHO: &str = "|I |Finally |Well, I |So I |Somehow I |Big news: I ";
const WHEN: &str = "| today| yesterday| last night| at the weekend| this week| the other day";
const AFTER_A_DEED: &str = "|Worth every minute.|Would do it again.|Still smiling.|\
    It went better than I feared.|Do not ask how long it took.|Pictures to follow.|\
    Lessons were learnt.|I am oddly proud.|That was not the plan.|Now for a lie-down.|\
    Best idea I have had in months.|My family remains unconvinced.|No regrets so far.|\
    Highly recommended.|Next time I will start earlier.|It is a long story.";
const OPINIONS: &str = "I could talk about {} all day.|Nothing cheers me up like {}.|\
    I was wrong about {}.|People do not talk about {} enough.|I keep coming back to {}.|\
    My week has mostly been about {}.|I never expected to care this much about {}.|\
    Give me {} over a night out any time.|I have strong opinions on {}.|\
    There is more to {} than I thought.";
const AFTER_AN_OPINION: &str = "|There, I said it.|Change my mind.|You have been warned.|\
    Is that just me?|I blame my friends.|More on this soon.|No, I will not calm down.|\
    Ask me again in a year.|It took me long enough.|That is the whole post.";
const QUESTIONS: &str = "Any tips on {}?|Who here knows about {}?|\
    Where should a beginner start with {}?|What do you wish you had known about {}?|\
    Is anyone nearby into {}?|What is the best thing to read on {}?|\
    Whom should I follow for {}?|How did you get into {}?";
const AFTER_A_QUESTION: &str = "|Asking for a friend.|All advice is welcome.|I am on a budget.|\
    Assume that I know nothing.|Thanks in advance!|The internet was no help.|\
    I have one free weekend.|Short answers, please.|I can pay in cake.";
const MENTIONS: &str = "What do you think, {}?|This made me think of {}.|I blame {}.|\
    Over to you, {}.|You next, {}!|Thanks for the nudge, {}.|Back me up, {}.";

const ON_A_DEED: &str = "Well done|How lovely|I am a little jealous|Good for you|Brilliant|\
    About time|That sounds like you|Take me along next time";
const ON_AN_OPINION: &str = "So true|I am with you|Not sure I agree|Same here|Well said|\
    You always say that|Fair point|I was just thinking that";
const ON_A_QUESTION: &str = "Good question|I wondered that too|I can help|Let us talk|\
    I will send you a list|Start small|Following this|I know just the person";
const REMARKS: &str = "I have been meaning to look into {}.|My sister is mad about {}.|\
    I had a long phase of {} myself.|We should meet and talk about {}.|\
    You always have something to say about {}.|I still have a lot to learn about {}.|\
    A colleague got me into {} last year.|I never had the patience for {}.|\
    There is a group for {} in town.|One day I will make time for {}.|\
    I have a whole shelf of books on {}.|Everyone seems to be talking about {}.";
const THANKS: &str = "Thank you|Glad you think so|Good to know|Ha, true|You are too kind|\
    I will remember that|Noted|That helps";
const PROMISES: &str = "Expect more about {} from me.|I am not done with {} yet.|\
    Next time we meet, we are talking about {}.|I will keep you posted on {}.|\
    You will never hear the end of {} now.|It is good to have someone to discuss {} with.";
const TAILS: &str = "|||:)|Ha!|Really.|Honestly.|No joke.|Who knew?";

/// What a thread is about.
pub(super) struct Subject<'a> {
    name: &'a str,
    deed: String,
}

impl<'a> Subject<'a> {
    pub fn draw(topic: &'a str, random: &mut Random) -> Self {
        let own = Vec::from_iter(SUBJECTS.iter().filter(|row| row[0].eq_ignore_ascii_case(topic)));
        match random.pick(&own) {
            Some(&[_, name, deed]) => Self { name, deed: deed.into() },
            None => Self { name: topic, deed: filled(ANY_DEED, topic, random) },
        }
    }
}

/// What a post does, which decides the comments that suit it.
#[derive(Clone, Copy)]
pub(super) enum Form {
    Deed,
    Opinion,
    Question,
}

impl Form {
    pub fn draw(random: &mut Random) -> Self {
        [Self::Deed, Self::Deed, Self::Opinion, Self::Question][random.below(4) as usize]
    }
}

fn one_of(list: &'static str, random: &mut Random) -> &'static str {
    let count = list.bytes().filter(|&byte| byte == b'|').count() as u32 + 1;
    list.split('|').nth(random.below(count) as usize).unwrap_or_default()
}

fn filled(list: &'static str, word: &str, random: &mut Random) -> String {
    one_of(list, random).replacen("{}", word, 1)
}

fn joined(parts: &[&str]) -> String {
    Vec::from_iter(parts.iter().copied().filter(|part| !part.is_empty())).join(" ")
}

/// The letters and digits of a name, with a capital for each word.
fn hashtag(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_alphanumeric());
    let tag = String::from_iter(words.map(capitalised));
    if tag.is_empty() { tag } else { format!("#{tag}") }
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

/// It never starts with a mention, which a spreadsheet would take for a formula.
pub(super) fn post(
    topic: &str,
    subject: &Subject,
    form: Form,
    mention: Option<&str>,
    random: &mut Random,
) -> String {
    let (first, endings) = match form {
        Form::Deed => {
            let deed = [one_of(WHO, random), &subject.deed, one_of(WHEN, random), "."].concat();
            (capitalised(&deed), AFTER_A_DEED)
        }
        Form::Opinion => (filled(OPINIONS, subject.name, random), AFTER_AN_OPINION),
        Form::Question => (filled(QUESTIONS, subject.name, random), AFTER_A_QUESTION),
    };
    let mention = mention.map(|name| filled(MENTIONS, name, random)).unwrap_or_default();
    let (has_topic, has_subject) =
        (random.chance(0.4), random.chance(0.3) && subject.name != topic);
    let tags = [(has_topic, topic), (has_subject, subject.name)]
        .map(|(is_tagged, name)| if is_tagged { hashtag(name) } else { String::new() });
    joined(&[&first, one_of(endings, random), &mention, &tags[0], &tags[1]])
}

pub(super) fn comment(
    subject: &Subject,
    form: Form,
    mention: Option<&str>,
    random: &mut Random,
) -> String {
    reply(
        [[ON_A_DEED, ON_AN_OPINION, ON_A_QUESTION][form as usize], REMARKS],
        subject,
        mention,
        random,
    )
}

/// What a post's author says to a comment.
pub(super) fn answer(subject: &Subject, mention: Option<&str>, random: &mut Random) -> String {
    reply([THANKS, PROMISES], subject, mention, random)
}

fn reply(
    [openings, remarks]: [&'static str; 2],
    subject: &Subject,
    mention: Option<&str>,
    random: &mut Random,
) -> String {
    let name = mention.map(|name| format!(", {name}")).unwrap_or_default();
    let opening = [one_of(openings, random), &name, one_of(".|!", random)].concat();
    joined(&[&opening, &filled(remarks, subject.name, random), one_of(TAILS, random)])
}

#[test]
fn each_usual_topic_has_eight_subjects() {
    for (topic, _) in super::USUAL_TOPICS {
        assert_eq!(SUBJECTS.iter().filter(|row| row[0] == topic).count(), 8, "{topic}");
    }
}

#[test]
fn a_hashtag_has_only_letters_and_digits() {
    assert_eq!(["five-a-side", "寿司 <b>", "?!"].map(hashtag), ["#FiveASide", "#寿司B", ""]);
}
