//! The shapes of single values that identify someone.

use std::net::IpAddr;

use super::{Identifier, is_in};
use crate::Quantity;

const STREETS: &str = "street st road rd avenue ave lane ln drive dr boulevard blvd way court ct \
    place square terrace close crescent rue calle via";
const STREET_ENDINGS: [&str; 6] = ["strasse", "straße", "str", "weg", "straat", "gatan"];

type Test = fn(&str) -> bool;

/// The first that fits counts.
pub(super) const ALL: [(Identifier, Test); 8] = [
    (Identifier::Emails, has_email),
    (Identifier::Machines, is_machine),
    (Identifier::Accounts, is_account),
    (Identifier::Coordinates, is_position),
    (Identifier::Postcodes, is_postcode),
    (Identifier::Phones, is_phone),
    (Identifier::Addresses, is_address),
    (Identifier::Keys, is_token),
];

pub(super) fn decimals(text: &str) -> usize {
    text.split_once('.').map_or(0, |(_, end)| end.len())
}

fn digits(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_digit).count()
}

fn has_email(text: &str) -> bool {
    let is_email = |word: &str| {
        word.split_once('@').is_some_and(|(user, domain)| {
            !user.is_empty() && domain.trim_matches('.').contains('.')
        })
    };
    text.split_whitespace().any(is_email)
}

/// An IP address, perhaps with its port or its mask, or a MAC address.
fn is_machine(text: &str) -> bool {
    let is_ip = |text: &str| text.parse::<IpAddr>().is_ok() && digits(text) > 0;
    let pairs = text.split([':', '-']);
    is_ip(text)
        || text.rsplit_once([':', '/']).is_some_and(|(start, _)| is_ip(start))
        || pairs.clone().count() == 6
            && pairs.into_iter().all(|pair| pair.len() == 2 && u8::from_str_radix(pair, 16).is_ok())
}

fn is_account(text: &str) -> bool {
    let is_one_word = !text.contains(' ') && text.len() > 3;
    is_one_word && (text.starts_with('@') || text.starts_with("www.") || text.contains("://"))
}

fn is_position(text: &str) -> bool {
    let parts =
        text.split([',', ';', ' ', '|', '(', ')', '[', ']']).filter(|part| !part.is_empty());
    let is_degrees =
        |part: &&str| decimals(part) >= 3 && part.parse::<f64>().is_ok_and(|it| it.abs() <= 180.0);
    parts.filter(is_degrees).count() == 2
}

/// As in Britain, Canada and the Netherlands, or an American ZIP+4.
fn is_postcode(text: &str) -> bool {
    let sign = |c: char| match c {
        '0'..='9' => '9',
        'A'..='Z' => 'A',
        other => other,
    };
    let shape = String::from_iter(text.chars().take(12).filter(|&c| c != ' ').map(sign));
    is_in("A99AA A999AA AA99AA AA999AA A9A9AA AA9A9AA A9A9A9 9999AA 99999-9999", &shape)
        && !is_range(text)
}

/// As in `10 000 - 19 999` and `1990-1994`.
fn is_range(text: &str) -> bool {
    let number = |part: &str| part.replace([' ', '.'], "").parse::<u64>().ok();
    let ends = text.split_once(['-', '/']).and_then(|(a, b)| number(a).zip(number(b)));
    ends.is_some_and(|(a, b)| a < b && ([0, 9].contains(&(b % 10)) || (1800..2200).contains(&a)))
}

fn is_phone(text: &str) -> bool {
    // An extension may follow, as in `x123`.
    let text = text.split_once('x').map_or(text, |(number, _)| number);
    let is_amount =
        Quantity::parse(text).is_some() && !text.starts_with(['0', '+']) || text.starts_with("0.");
    (7..=19).contains(&digits(text))
        && text.chars().all(|c| c.is_ascii_digit() || " ()-./+".contains(c))
        && !is_amount
        && !is_range(text)
        && !text.ends_with('+')
}

fn is_address(text: &str) -> bool {
    let lower = text.to_lowercase();
    let words = Vec::from_iter(lower.split([' ', ',', '.']).filter(|word| !word.is_empty()));
    let is_house_number = |word: &&str| digits(word) > 0 && word.len() <= digits(word) + 1;
    let is_street = |word: &&str| is_in(STREETS, word);
    let ends_as_street = |word: &&str| {
        STREET_ENDINGS.iter().any(|end| word.len() > end.len() + 2 && word.ends_with(end))
    };
    let is_short = words.len() <= 12;
    is_short
        && words.len() > 2
        && words.first().is_some_and(is_house_number)
        && text.contains(char::is_uppercase)
        && words.iter().any(is_street)
        || is_short && words.iter().any(is_house_number) && words.iter().any(ends_as_street)
}

/// A long run of letters and digits, such as a UUID, a hash or an IBAN.
fn is_token(text: &str) -> bool {
    let is_run = |run: &str| {
        run.len() >= 10
            && digits(run) >= 4
            && digits(run) < run.len()
            && run.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    let is_hex =
        text.len() >= 32 && text.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-');
    let is_iban = digits(text) >= 14 && text.bytes().take(2).all(|byte| byte.is_ascii_uppercase());
    is_hex
        || is_iban
        || !text.contains(' ') && !text.contains("to") && text.split(['_', '-']).any(is_run)
}

#[test]
fn only_what_identifies_has_a_pattern() {
    let found = |text| ALL.iter().find(|(_, test)| test(text)).map(|(identifier, _)| *identifier);
    for (identifier, texts) in [
        (Identifier::Emails, &["ada@example.org", "Bo Li <bo@example.org>"][..]),
        (
            Identifier::Machines,
            &["192.0.2.7", "2001:db8::1", "192.0.2.7:8080", "00:1A:2b:3c:4D:5e"],
        ),
        (Identifier::Accounts, &["@ada_l", "https://example.org/ada"]),
        (Identifier::Coordinates, &["41.8401, -87.6502", "POINT(4.895 52.370)"]),
        (Identifier::Postcodes, &["SW1A 1AA", "K1A 0B1", "60614-2231"]),
        (Identifier::Phones, &["(202) 555-0100", "+44 20 7946 0958", "555-0100", "078-05-1120"]),
        (Identifier::Addresses, &["12 Mill Lane, Leeds", "Lindenstraße 4"]),
        (Identifier::Keys, &["R_85bdb68667", "123e4567-e89b-12d3-a456-426614174000"]),
    ] {
        texts.iter().for_each(|text| assert_eq!(found(text), Some(identifier), "{text}"));
    }
    for text in [
        "Chef @ home",
        "10000-19999",
        "$8000 to 9999",
        "1990-1994",
        "10:30",
        "1 hour drive",
        "2024-01-31",
        "1st-4th",
        "100000+",
    ] {
        assert_eq!(found(text), None, "{text}");
    }
}
