//! Numbers and names as messages show them.

/// `12345` as `12,345`.
pub fn thousands(number: impl Into<u64>) -> String {
    let digits = number.into().to_string();
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A number with its noun: `1 user`, `1,000 users`, `2 communities`.
pub fn counted(number: impl Into<u64>, noun: &str) -> String {
    match (number.into(), noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (number, Some(stem)) => format!("{} {stem}ies", thousands(number)),
        (number, None) => format!("{} {noun}s", thousands(number)),
    }
}

/// A number with at most `places` decimals and no trailing zeros.
pub fn decimal(number: f64, places: usize) -> String {
    let text = format!("{number:.places$}");
    let text = if places > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.to_owned()
}

/// `0.216` as `21.6%`.
pub fn percent(share: f64) -> String {
    format!("{}%", decimal(share * 100.0, if share.abs() < 0.001 { 3 } else { 1 }))
}

/// Text cut to `most` characters, with control characters as spaces.
pub fn shortened(text: &str, most: usize) -> String {
    let plain = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    match text.chars().nth(most) {
        Some(_) => plain.take(most.saturating_sub(1)).chain(['…']).collect(),
        None => plain.collect(),
    }
}

/// Users' text in quotes, fit for a one-line message.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, 60))
}

/// `a, b and c`, or the first few and how many more.
pub fn listed<T: AsRef<str>>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    listed_up_to(12, &mut items.into_iter().map(|item| item.as_ref().into()), conjunction)
}

fn listed_up_to(most: usize, items: &mut dyn Iterator<Item = String>, conjunction: &str) -> String {
    let mut shown = Vec::from_iter(items.take(most));
    match items.count() {
        0 => {}
        more => shown.push(format!("{} more", thousands(more as u64))),
    }
    match shown.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
        None => "none".into(),
    }
}

/// Advice for a name that is not among `known`: the nearest one, or else all of them.
pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    let typed = shortened(name, 100).to_lowercase();
    let likeness = |other: &str| strsim::jaro_winkler(&typed, &other.to_lowercase());
    match known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if likeness(nearest) > 0.75 => format!("did you mean {}?", quoted(nearest)),
        // Every list of Throng's own names fits, since the one that is meant could be the last.
        Some(_) => {
            format!("choose {}", listed_up_to(40, &mut known.iter().map(|name| quoted(name)), "or"))
        }
        None => "there are none to choose from".into(),
    }
}

/// A sentence about a network in which only some links are friendships, so all are "contacts".
#[doc(hidden)]
pub fn as_contacts(text: &str) -> String {
    let word = |word: &str| match word.trim_end_matches(|c: char| !c.is_alphabetic()) {
        "friend" | "friends" => word.replace("friend", "contact"),
        "Friends" => word.replace("Friend", "Contact"),
        _ => word.into(),
    };
    text.split_inclusive(' ').map(word).collect()
}

/// What to say when a recipe's file is not at hand. `noun` is its kind, such as "network file".
#[doc(hidden)]
pub fn missing_file(noun: &str, name: &str) -> String {
    match name {
        "" => format!("choose a {noun}"),
        name => format!("this recipe needs the {noun} {}", quoted(name)),
    }
}

/// Indented JSON, in which a list of plain values stays on one line.
pub fn tidy_json(value: &serde_json::Value) -> String {
    use serde_json::Value::{Array, Object, String};
    let (brackets, items): (_, Vec<_>) = match value {
        Array(items) if items.iter().all(|item| !item.is_array() && !item.is_object()) => {
            return format!("[{}]", items.iter().map(tidy_json).collect::<Vec<_>>().join(", "));
        }
        Array(items) => (['[', ']'], items.iter().map(tidy_json).collect()),
        Object(entries) if !entries.is_empty() => (
            ['{', '}'],
            entries
                .iter()
                .map(|(key, item)| format!("{}: {}", String(key.clone()), tidy_json(item)))
                .collect(),
        ),
        plain => return plain.to_string(),
    };
    format!("{}\n  {}\n{}", brackets[0], items.join(",\n").replace('\n', "\n  "), brackets[1])
}

/// A value as it is typed in a command: JSON, or else plain text.
pub fn json_or_text(text: &str) -> serde_json::Value {
    serde_json::from_str(text).unwrap_or_else(|_| text.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(counted(1_234_567_u32, "link"), "1,234,567 links");
        assert_eq!(counted(1_u32, "community"), "1 community");
        assert_eq!(counted(0_u32, "community"), "0 communities");
        assert_eq!([percent(0.216), percent(1.0), percent(0.0002)], ["21.6%", "100%", "0.02%"]);
        assert_eq!([decimal(-0.0001, 2), decimal(100.0, 0)], ["0", "100"]);
    }

    #[test]
    fn a_quoted_text_stays_on_one_short_line() {
        assert_eq!(quoted("a\nb"), "\"a b\"");
        assert_eq!(quoted(&"é".repeat(500)).chars().count(), 62);
    }
}
