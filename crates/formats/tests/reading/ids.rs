//! Files in which users would be merged, split or invented without a word.

use super::*;

fn size(text: &str, line: &str) -> (u32, u32) {
    let (_, reading) = try_with(text, line).unwrap();
    (reading.users, reading.links)
}

#[test]
fn ids_that_restart_for_each_respondent_raise_a_question() {
    let rows = ["x", "y", "z"].map(|ego| {
        [(1, 2), (1, 3), (2, 3), (3, 4)].map(|(a, b)| format!("{a},{b},{ego}{a},{ego}{b}\n"))
    });
    let table = format!("from,to,sourceKey,targetKey\n{}", rows.concat().concat());
    assert_says(&choices(&table, ""), "source=sourceKey target=targetKey: 12 users");
    // Names that merely go with the ids are no reason to ask.
    assert_eq!(size(&table.replace(['y', 'z'], "x"), "").0, 4);
}

#[test]
fn a_short_sif_file_is_known_by_its_name() {
    assert_eq!(size("p binds q\nq blocks r s\nt\n", "name=cell.SIF"), (5, 3));
    assert_eq!(size("p q\nq r\n", "name=pairs.sif"), (3, 2));
}

#[test]
fn a_line_of_counts_is_told_from_large_ids() {
    let (_, reading) = try_with("6 4\n501 502\n502 503\n503 501\n503 504\n", "").unwrap();
    assert_eq!((reading.users, reading.links), (4, 4));
    assert_says(&reading.notes, "Line 1 was taken for counts");
    assert_eq!(size("6 9\n501 502\n502 503\n503 501\n503 504\n", ""), (6, 5));
}

#[test]
fn ids_that_were_rounded_or_typed_at_full_width_get_a_warning() {
    for (links, warning) in [
        ("1.20449E+18,77\n77,78", Some("rounded ids such as \"1.20449E+18\"")),
        ("1.2044912e+18,77\n77,78", Some("rounded")),
        ("1204491234567890000,77\n77,1304491234567810000", Some("rounded")),
        ("1204491234567890123,77\n77,1304491234567810000", None),
        ("ｕ１２,u3\nu12,u4\nu3,u4", Some("the width of their characters")),
        ("ｕ１２,u3\nu13,u4\nu3,u4", None),
    ] {
        let (_, reading) = try_with(format!("source,target\n{links}\n"), "").unwrap();
        match warning {
            Some(words) => assert_says(&reading.warnings, words),
            None => assert!(reading.warnings.is_empty(), "{:?}", reading.warnings),
        }
    }
}

#[test]
fn pythons_nan_in_json_is_a_blank_but_stays_in_text() {
    let json = r#"{"nodes": [{"id": "\"NaN", "x": NaN}, {"id": "b\\", "x": -Infinity}, {"id": "c", "x": 2}], "edges": []}"#;
    let (network, _) = try_with(json, "").unwrap();
    assert_eq!((&*network.ids.get(0), &*values(&network, "x")), ("\"NaN", "_ -Infinity 2"));
    assert_eq!(
        throng_formats::identify("a.json", json.as_bytes()),
        throng_formats::FileKind::Network
    );
}

#[test]
fn a_table_of_users_may_have_its_header_in_a_comment() {
    for (comment, names) in
        [("# index, name, team", ["name", "team"]), ("# by Al, Bo, Cy", ["column 2", "column 3"])]
    {
        let table = format!("{comment}\n0,Ann,red\n1,Ben,blue\n2,Cat,red\n");
        let (_, reading) =
            read_network(b"0,1\n1,2\n", Some(table.as_bytes()), &settings("")).unwrap();
        assert_eq!(reading.user_attributes, names);
    }
}
