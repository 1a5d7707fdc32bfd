//! Numbers as people type them into a form.

/// The digits of a number whose thousands are set apart by one of `marks`, as in `50,000` or the
/// Indian `1,50,000`. Without any mark, they are the text itself.
fn ungrouped(text: &str, marks: &[char]) -> Option<String> {
    let groups = Vec::from_iter(text.trim_start_matches(['-', '+']).split(marks));
    let is_grouped = match &groups[..] {
        [first, middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && last.len() == 3
                && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size))
        }
        _ => true,
    };
    is_grouped.then(|| text.replace(marks, ""))
}

/// A comma sets thousands apart where it can, as the page writes them, and is otherwise a decimal
/// mark. So `1,500` is 1500, but `1,5` and `0,500` are fractions. A point is a decimal mark, except
/// in a whole number or before a decimal comma.
pub fn parse_number(text: &str, is_whole: bool) -> Option<f64> {
    const OTHER_MARKS: [char; 5] = [' ', '_', '\'', '\u{a0}', '\u{202f}'];
    let text = text.trim().replace('−', "-");
    let with_marks = |decimal: char, thousands: char| {
        let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
        let point = if text.contains(decimal) { "." } else { "" };
        let whole = ungrouped(whole, &[&OTHER_MARKS[..], &[thousands]].concat())?;
        format!("{whole}{point}{fraction}").parse().ok().filter(|number: &f64| number.is_finite())
    };
    let has_thousands = is_whole && !text.contains(',');
    let with_points = || with_marks(',', '.');
    with_points().filter(|_| has_thousands).or_else(|| with_marks('.', ',')).or_else(with_points)
}

/// Splits a list of numbers or dates at its semicolons, or else at its spaces and at those commas
/// that are not part of a number.
///
/// # Errors
///
/// If an item is the rest of a number's thousands, since the list then cannot be told apart.
pub fn split_list(text: &str) -> Result<Vec<&str>, String> {
    let has_spaces = text.trim().contains(char::is_whitespace);
    let has_decimal_commas = has_spaces && !text.contains(", ");
    let mut items = Vec::new();
    let is_grouped = |cell: &str| cell.contains(' ') && ungrouped(cell, &[' ']).is_some();
    let has_spaced_thousands =
        text.contains('\t') && text.split('\t').map(str::trim).any(is_grouped);
    if text.contains(';') {
        items.extend(text.split(';').map(str::trim));
    } else {
        for word in text.split_whitespace().map(|word| word.trim_matches(',')) {
            let whole = word.split('.').next().unwrap_or_default();
            let has_thousands = has_spaces && ungrouped(whole, &[',']).is_some();
            match (has_thousands || has_decimal_commas) && parse_number(word, false).is_some() {
                true => items.push(word),
                false => items.extend(word.split(',')),
            }
        }
    }
    items.retain(|item| !item.is_empty());
    let is_rest = |item: &&str| {
        item.len() == 3 && item.starts_with('0') && item.bytes().all(|byte| byte.is_ascii_digit())
    };
    match items.iter().any(is_rest) || has_spaced_thousands && !text.contains(';') {
        true => Err("it is unclear where each number ends; put semicolons between them".into()),
        false => Ok(items),
    }
}

#[test]
fn thousands_are_never_taken_for_decimals() {
    for (text, number) in [
        ("50,000", 50_000.0),
        ("1,234,567.5", 1_234_567.5),
        ("1.234,5", 1234.5),
        ("1,50,000", 150_000.0),
        ("50 000", 50_000.0),
        ("−1,200", -1200.0),
        ("0,500", 0.5),
        ("1,5", 1.5),
        ("1234,567", 1234.567),
        ("1.500", 1.5),
        ("2e3", 2000.0),
        (".5", 0.5),
    ] {
        assert_eq!(parse_number(text, false), Some(number), "{text}");
    }
    let wholes = ["1.500", "1,500", "2.5", "1.000.000"].map(|text| parse_number(text, true));
    assert_eq!(wholes, [1500.0, 1500.0, 2.5, 1e6].map(Some));
    for text in ["", "1,2,3", "1 2", "inf", "2024-01-31"] {
        assert_eq!(parse_number(text, false), None, "{text}");
    }
}

#[test]
fn a_list_is_split_between_its_numbers() {
    for (text, items) in [
        ("0, 50,000, 120,000", "0|50,000|120,000"),
        ("0 50,000 120,000.5", "0|50,000|120,000.5"),
        ("10,500,900", "10|500|900"),
        ("10,20, 30", "10|20|30"),
        ("1,5 2,5", "1,5|2,5"),
        ("1,5; 50 000", "1,5|50 000"),
        ("2020-01-01,2021-01-01", "2020-01-01|2021-01-01"),
    ] {
        assert_eq!(split_list(text).unwrap().join("|"), items);
    }
    assert!(split_list("0,50,000,120,000").is_err() && split_list("0, 50 000").is_err());
    assert!(split_list("16 500\t13 800").is_err() && split_list("9\t1 1\t7").is_ok());
}
