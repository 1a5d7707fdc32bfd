//! Tells people's names from other words.

use super::{Evidence, is_in};
use crate::people::known_names;

/// Words for someone whom a column may name.
pub(super) const ROLES: &str = "manager supervisor boss lead leader mentor teacher tutor \
    instructor professor adviser advisor coach doctor physician nurse therapist surgeon \
    interviewer reviewer assessor rater agent rep representative salesperson officer owner author \
    recruiter contact parent mother father guardian spouse partner friend employee student pupil \
    patient customer client member user person respondent participant assignee driver by";
const NAME_WORDS: &str = "name names surname forename firstname lastname fullname nickname nom \
    prenom prénom nombre apellido nome cognome vorname nachname naam apellidos initials имя \
    фамилия фио";
/// The same in scripts that put no spaces between words.
const NAME_SIGNS: [&str; 6] = ["氏名", "名前", "姓名", "担当者", "성명", "이름"];
/// A column with one of these as its last word names people, even by single unknown words.
const NAMED_ROLES: &str = "manager supervisor mentor teacher tutor coach interviewer enumerator \
    reviewer approver assessor rater assignee author";
/// So does one that ends in one of these and "by".
const DEEDS: &str = "entered created updated modified approved reviewed recorded signed checked";
/// What has a name without being a person.
const THINGS: &str = "department dept division unit team group class course subject school college \
    university company employer organisation organization brand product item plan service project \
    program programme city town village county state province region country area district site \
    store shop branch office hospital ward building room job role title position occupation \
    industry category type species breed drug device browser app campaign event day month colour \
    color language religion race ethnicity status level field channel model";
/// Usual answers, and words that names do not have but places, jobs and degrees do.
const PLAIN_WORDS: &str = "yes no true false not none other unknown n/a agree disagree neutral \
    strongly somewhat very never rarely sometimes often always good poor fine fair bad high low \
    medium male female new north south east west central upper lower united saint san los las of \
    and the full part time self school college degree sales senior junior lead team group level";
const PLAIN_ENDINGS: [&str; 14] = [
    "ing", "tion", "sion", "ment", "ity", "ist", "ive", "ces", "ics", "ical", "ied", "ogy", "ness",
    "ware",
];
const TITLES: &str = "mr mrs ms miss mx dr prof sir herr frau mme";
const PARTICLES: &str = "de del della da di du van von der den la le al bin ibn";

/// The words of a value that could be a name, in lower case.
fn words(text: &str) -> Option<Vec<String>> {
    let is_plain = text.chars().all(|c| c.is_alphabetic() || " .,-'’()\"|".contains(c));
    let words = text.split([' ', '.', ',', '(', ')', '"', '|']).filter(|word| !word.is_empty());
    let words = Vec::from_iter(words.map(str::to_lowercase).filter(|word| !is_in(PARTICLES, word)));
    (is_plain && !words.is_empty()).then_some(words)
}

fn is_plain_word(word: &str) -> bool {
    is_in(PLAIN_WORDS, word)
        || word.len() > 6 && PLAIN_ENDINGS.iter().any(|end| word.ends_with(end))
}

pub(super) fn are_names(column: &Evidence) -> bool {
    let [first_names, last_names] = known_names();
    let share = |test: &dyn Fn(&[String]) -> bool| {
        column.share(|text| words(text).is_some_and(|words| test(&words)))
    };
    let is_shaped =
        |words: &[String]| words.len() <= 5 && !words.iter().any(|word| is_plain_word(word));
    let is_full = |words: &[String]| words.len() > 1 && is_shaped(words);
    let has_first_name =
        |words: &[String]| words.iter().take(2).any(|word| first_names.contains(word.as_str()));
    let has_title =
        |words: &[String]| words.len() > 1 && words.iter().take(2).any(|word| is_in(TITLES, word));
    let has_initial =
        |words: &[String]| words[0].chars().count() == 1 && words[words.len() - 1].len() > 2;
    let is_known = |words: &[String]| {
        has_first_name(words) || last_names.contains(words[words.len() - 1].as_str())
    };
    let heading = &column.heading;
    let (is_of_person, is_of_thing) = (heading.has(ROLES), heading.has(THINGS));
    let names_someone = match &heading.0[..] {
        [.., deed, by] if by == "by" => is_in(DEEDS, deed),
        words => words.len() <= 3 && heading.ends_with(NAMED_ROLES),
    };
    let is_called_name = heading.has(NAME_WORDS)
        || heading.0.iter().any(|word| NAME_SIGNS.iter().any(|sign| word.contains(sign)))
        || heading
            .0
            .iter()
            .any(|word| word.strip_suffix("name").is_some_and(|start| is_in(ROLES, start)));
    // The last of the telling words says what a column is about, as in "Team lead" and "Manager
    // level".
    let last_word = heading.0.iter().rfind(|word| is_in(ROLES, word) || is_in(THINGS, word));
    if is_of_thing && last_word.is_none_or(|word| is_in(THINGS, word)) {
        return share(&|words| {
            is_full(words)
                && has_first_name(words)
                && last_names.contains(words[words.len() - 1].as_str())
        }) > 0.5;
    }
    let is_capitalised = column.mostly(|text| {
        !text.split(' ').next_back().is_some_and(|word| word.starts_with(char::is_lowercase))
    });
    is_called_name && share(&|words| !words.iter().any(|word| is_in(PLAIN_WORDS, word))) > 0.5
        || names_someone && column.distinct > 2 && share(&is_shaped) > 0.9
        || is_of_person && is_capitalised && share(&is_full) > 0.6
        || is_of_person
            && heading.0.len() <= 4
            && share(&|words| is_shaped(words) && is_known(words)) > 0.4
        || share(&has_title) > 0.3
        || share(&|words| {
            is_full(words) && (has_first_name(words) || has_initial(words) && is_known(words))
        }) > 0.3
        || column.distinct > 3 && share(&|words| words.len() == 1 && has_first_name(words)) > 0.7
        || is_capitalised && share(&is_full) > 0.9 && has_no_recurring_word(column)
}

/// Categories of two words tend to share some, as "Field Staff" and "Office Staff" do. The names of
/// a few people seldom do, whatever their language.
fn has_no_recurring_word(column: &Evidence) -> bool {
    let mut all =
        Vec::from_iter(column.sample.iter().take(30).filter_map(|(text, _)| words(text)).flatten());
    let count = all.len();
    crate::sorting::sort_by(&mut all, Ord::cmp);
    all.dedup();
    column.distinct > 3 && all.len() * 10 >= count * 9
}
