//! Columns of numbers as offices write them: with currencies, units, thousands and codes for
//! "no answer".

use throng_core::network::{Decimal, Separator, UserColumn};
use throng_core::words::quoted;

use super::cells::Cells;
use crate::table::numbers::{is_number, parse};

const CURRENCY_SIGNS: &str = "$€£¥₹₽₩₪₺";
const CURRENCY_CODES: &str =
    "usd eur gbp chf cad aud jpy inr sek nok dkk pln czk kr zł us$ r$ a$ c$";
/// What marks a number as the end of an open range.
const OPEN_ENDS: &str = "+|<|>|<=|>=|≤|≥|~|or more|or older|or over|and over|or less|or younger";
/// These multiply a number, so they cannot just be dropped as a unit can.
const MULTIPLIERS: [&str; 4] = ["k", "m", "bn", "million"];
/// With more distinct cells than this, a column is no scale whose steps have names.
const FEW: usize = 12;
/// So many cells are looked at for the decimal mark of the whole table.
const SAMPLE: usize = 200;
/// Beyond this, a number has no room for all of its digits.
const LONGEST: f64 = 1e15;
/// A positive code for "no answer" is this many times the greatest answer.
const CODE_DISTANCE: f64 = 5.0;

/// A cell as its number, and the words or signs around it in lower case. Accountants' brackets are
/// a minus.
fn split(cell: &str) -> Option<(String, String)> {
    if is_number(cell) {
        return Some((cell.into(), String::new()));
    }
    let inner = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let text = Some(inner.unwrap_or(cell)).filter(|text| text.len() < 40)?;
    let (start, end) =
        (text.find(|c: char| c.is_ascii_digit())?, text.rfind(|c: char| c.is_ascii_digit())? + 1);
    let start = if text[..start].ends_with('.') && !text[..start - 1].ends_with(char::is_alphabetic)
    {
        start - 1
    } else {
        start
    };
    let (before, after) = (text[..start].replace(['-', '−'], ""), text[end..].trim());
    let sign = if inner.is_some() || before.len() < start { "-" } else { "" };
    let (number, before) = (format!("{sign}{}", &text[start..end]), before.trim().to_lowercase());
    let is_prefix = before.is_empty() || is_currency(&before) || is_open_end(&before);
    (is_number(&number) && is_prefix).then(|| (number, before + &after.to_lowercase()))
}

fn is_currency(affix: &str) -> bool {
    affix.chars().count() == 1 && CURRENCY_SIGNS.contains(affix)
        || CURRENCY_CODES.split(' ').any(|code| code == affix)
}

fn is_open_end(affix: &str) -> bool {
    OPEN_ENDS.split('|').any(|end| end == affix)
}

/// Whether a cell is a number, perhaps of money.
pub(super) fn is_amount(cell: &str) -> bool {
    split(cell).is_some_and(|(_, affix)| affix.is_empty() || is_currency(&affix))
}

/// The decimal mark that a number must have.
fn own_mark(number: &str) -> Option<Decimal> {
    match (parse(number, Decimal::Point), parse(number, Decimal::Comma)) {
        (Some(_), None) => Some(Decimal::Point),
        (None, Some(_)) => Some(Decimal::Comma),
        _ => None,
    }
}

/// The decimal mark that a column of numbers shows, if it shows one.
pub(super) fn evident_mark(column: &UserColumn) -> Option<Decimal> {
    let sample =
        Vec::from_iter(column.values.iter().step_by(1 + column.values.count() as usize / SAMPLE));
    let numbers = Vec::from_iter(sample.iter().filter_map(|cell| split(cell)));
    numbers
        .iter()
        .find_map(|(number, _)| own_mark(number))
        .filter(|_| numbers.len() * 10 > sample.len() * 9)
}

/// Makes the cells plain numbers, and returns whether they are numbers. `usual_mark` is the decimal
/// mark of the other columns.
pub(super) fn tidy(cells: &mut Cells, usual_mark: Option<Decimal>) -> bool {
    let is_varied =
        cells.filled().count() > FEW || cells.kind == Some(throng_core::fit::LearntKind::Number);
    let affixes = Vec::from_iter(
        cells
            .filled()
            .step_by(1 + cells.texts.len() / SAMPLE)
            .filter_map(|(text, _)| Some(split(text)?.1)),
    );
    let is_unit = |affix: &&String| {
        let is_word = affix.chars().count() <= 10
            && !affix.contains(' ')
            && !MULTIPLIERS.contains(&affix.as_str());
        is_currency(affix) || is_varied && is_word && !affix.is_empty() && !is_open_end(affix)
    };
    let count = |affix: &&String| affixes.iter().filter(|other| other == affix).count();
    let unit = affixes.iter().filter(is_unit).max_by_key(count).cloned().unwrap_or_default();
    let read = |text: &str| {
        let (number, affix) = split(text)?;
        (affix.is_empty() || affix == unit || is_varied && is_open_end(&affix)).then_some(number)
    };
    // A number with a leading zero is a code, and so is one with more digits than can be kept.
    let is_code = |(text, _): (&str, u32)| {
        matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..])
            && cells.kind.is_none()
            && is_number(text)
            || text.len() > 15 && text.parse::<f64>().is_ok_and(|number| number.abs() > LONGEST)
    };
    if !cells.are_all_but_strays(&|text| read(text).is_some(), is_varied)
        || cells.filled().any(is_code)
        || cells.kind.is_none() && are_labels(cells)
    {
        return false;
    }
    cells.blank_out(&|text| read(text).is_none());
    let is_open = |text: &&String| split(text).is_some_and(|(_, affix)| is_open_end(&affix));
    let open = cells.texts.iter().find(is_open).map(|text| quoted(text));
    cells
        .remarks
        .notes
        .extend(open.map(|text| format!("a cell such as {text} was taken as its number alone")));
    cells
        .remarks
        .notes
        .extend((!unit.is_empty()).then(|| format!("the unit {} was dropped", quoted(&unit))));
    if cells.filled().any(|(text, _)| text.ends_with('%')) {
        cells.remarks.notes.push("percentages were read as shares, so that 50% is 0.5".into());
    }
    let numbers = Vec::from_iter(cells.texts.iter().map(|text| read(text).unwrap_or_default()));
    let mark = decimal_mark(cells, &numbers, usual_mark, &unit);
    for (text, number) in cells.texts.iter_mut().zip(&numbers) {
        let value = parse(number, mark).or_else(|| parse(number, own_mark(number)?));
        // Dividing a percentage leaves noise in the last digits.
        let value = value
            .map(|value| if number.ends_with('%') { (value * 1e12).round() / 1e12 } else { value });
        *text = value.map(|value| (value + 0.0).to_string()).unwrap_or_default();
    }
    blank_out_codes(cells);
    true
}

/// Whether reading a few different cells as numbers would lose something, as it would for the
/// dialling code `+44`, or for the version `1.10` beside `1.1`.
fn are_labels(cells: &Cells) -> bool {
    let texts = Vec::from_iter(cells.filled().map(|(text, _)| text).take(SAMPLE));
    let has_twin = |text: &&str| {
        text.contains('.') && !text.ends_with('0') && texts.contains(&format!("{text}0").as_str())
    };
    texts.len() <= 2 * FEW
        && (texts.iter().all(|it| it.starts_with('+')) || texts.iter().any(has_twin))
}

/// The mark by which to read numbers such as `1,250`.
fn decimal_mark(
    cells: &mut Cells,
    numbers: &[String],
    usual_mark: Option<Decimal>,
    unit: &str,
) -> Decimal {
    let is_doubtful = |number: &String| {
        number.contains([',', '.'])
            && parse(number, Decimal::Point)
                .zip(parse(number, Decimal::Comma))
                .is_some_and(|(a, b)| a != b)
    };
    let Some(doubtful) = numbers.iter().position(is_doubtful) else { return Decimal::Point };
    if cells.reading.decimal != Decimal::Auto {
        cells.remarks.used.push("decimal");
        return cells.reading.decimal;
    }
    let marks = [Decimal::Point, Decimal::Comma]
        .map(|mark| numbers.iter().any(|number| own_mark(number) == Some(mark)));
    let (example, has_comma) = (quoted(&numbers[doubtful]), numbers[doubtful].contains(','));
    let has_semicolons = cells.source.separator == Separator::Semicolon;
    let guess = match (marks, usual_mark) {
        ([true, false], _) => return Decimal::Point,
        ([false, true], _) => return Decimal::Comma,
        ([true, true], _) => None,
        _ if !has_comma
            && (cells.source.is_sheet || usual_mark != Some(Decimal::Comma) && !has_semicolons) =>
        {
            return Decimal::Point;
        }
        (_, Some(mark)) => Some(mark),
        _ if ["$", "£", "usd", "gbp"].contains(&unit) => Some(Decimal::Point),
        // Spreadsheets separate by semicolons because the comma is their decimal mark.
        _ => (has_comma && has_semicolons).then_some(Decimal::Comma),
    };
    let name = if has_comma { "comma" } else { "point" };
    let (decimals, thousands) = (format!("A decimal {name}"), "A mark of thousands");
    match guess {
        Some(mark) => {
            let meaning =
                if (mark == Decimal::Comma) == has_comma { "decimals" } else { "thousands" };
            cells.remarks.notes.push(format!("the {name} was taken to mark {meaning}"));
        }
        None => {
            let answers =
                [(name, decimals.as_str()), (if has_comma { "point" } else { "comma" }, thousands)];
            cells.ask(
                doubtful,
                &format!("does the {name} in {example} mark decimals or thousands?"),
                "decimal",
                &answers,
            );
        }
    }
    guess.unwrap_or(Decimal::Point)
}

/// Codes such as −99 and 999 stand for "no answer" if they lie far outside the answers.
fn blank_out_codes(cells: &mut Cells) {
    let is_code = |text: &str| {
        let digits = text.trim_start_matches('-').as_bytes();
        let is_negative = digits.len() < text.len();
        match digits {
            [b'7'..=b'9'] => is_negative,
            [b'7', b'7'] | [b'8', b'8'] | b"777" | b"888" => true,
            [nines @ .., b'7'..=b'9'] => {
                digits.len() <= 7 && nines.iter().all(|&digit| digit == b'9')
            }
            _ => false,
        }
    };
    let numbers = |of_codes: bool| {
        let texts = cells.filled().filter(move |(text, _)| is_code(text) == of_codes);
        texts.filter_map(|(text, _)| text.parse::<f64>().ok())
    };
    let (Some(least), Some(greatest)) =
        (numbers(false).reduce(f64::min), numbers(false).reduce(f64::max))
    else {
        return;
    };
    let is_outside = |code: f64| {
        if code < 0.0 {
            least >= 0.0 || code < CODE_DISTANCE * least.min(-greatest)
        } else {
            code > CODE_DISTANCE * greatest.max(1.0)
        }
    };
    cells.blank_out_usual(&|text| is_code(text) && text.parse().is_ok_and(is_outside));
}
