//! Joining a table of users.

use throng_core::network::Network;
use throng_formats::{FileKind, ReadError, Reading, identify, read_network};

use crate::{assert_says, settings, values};

fn joined(links: &str, users: &str, line: &str) -> Result<(Network, Reading), ReadError> {
    read_network(links.as_bytes(), Some(users.as_bytes()), &settings(line))
}

#[test]
fn the_column_that_matches_is_joined_on_and_named() {
    let users = "id,rank,node_no,town\n701,3,1,Ely\n702,1,2,Rye\n703,2,3,Ayr\n";
    let (network, reading) = joined("1,2\n2,3\n", users, "").unwrap();
    assert_eq!(
        (values(&network, "town"), reading.joined_on),
        ("Ely Rye Ayr".into(), Some("node_no".into()))
    );
    assert_says(&reading.notes, "joined on its column \"node_no\"");
    assert_eq!(values(&joined("1,2\n2,3\n", users, "join=rank").unwrap().0, "town"), "Rye Ayr Ely");

    let error = joined("1,2\n2,3\n", &users.replace("node_no", "seat"), "").unwrap_err();
    let offered: Vec<_> = error.choices.iter().map(|choice| &choice.settings[0].1).collect();
    assert_eq!(offered, ["rank", "seat"]);
}

#[test]
fn ids_are_matched_in_any_spelling() {
    let (network, _) =
        joined("1.0,2.0\n2.0,René\n", "id,age\n1,30\n2.0,40\nRene\u{301},50\n", "").unwrap();
    assert_eq!(values(&network, "age"), "30 40 50");
}

#[test]
fn a_single_column_of_names_is_not_split() {
    let (network, _) = joined("Li Na,Mo Ray\n", "Pupil\nLi Na\nMo Ray\nIvo Tam\n", "").unwrap();
    assert_eq!(network.ids.iter().collect::<Vec<_>>(), ["Ivo Tam", "Li Na", "Mo Ray"]);
}

#[test]
fn sums_and_missing_values_are_no_data() {
    let users = "id,age,region\nIvo,NA,NA\nKai,40,#REF!\nLea,50,EU\nGrand Total,90,\n";
    let (network, reading) = joined("Ivo,Kai\nKai,Lea\n", users, "").unwrap();
    assert_eq!([values(&network, "age"), values(&network, "region")], ["_ 40 50", "NA _ EU"]);
    assert_says(&reading.warnings, "Line 5 of the table of users, \"Grand Total\"");
    assert_says(&reading.notes, "a blank in 2 cells");
}

#[test]
fn a_dropped_survey_is_a_network_and_a_list_of_people_is_not() {
    for (text, kind) in [
        ("name,friend1,friend2\nIvo,Kai,Lea\nKai,Lea,\nLea,Ivo,\n", FileKind::Network),
        ("name,Ivo,Kai\nIvo,0,1\nKai,1,0\n", FileKind::Network),
        (r#"{"nodes": [], "links": []}"#, FileKind::Network),
        ("id,age,grade\n1,2,3\n2,3,1\n3,1,2\n4,4,4\n", FileKind::Users),
        ("Label,Type\nIvo,Person\nKai,Person\n", FileKind::Users),
    ] {
        assert_eq!(identify("a.csv", text.as_bytes()), kind, "{text}");
    }
}

#[test]
fn numbered_links_and_surveys_are_told_from_tables_of_users() {
    let table = |header: &str, row: &dyn Fn(u32) -> String| {
        format!("{header}{}", String::from_iter((0..120).map(|at| row(at) + "\n")))
    };
    let ends = |at: u32| (at / 8, (at / 8 + 1 + at % 8 * 3) % 40);
    let numbered = |at| format!("{},{},{}", at + 1, ends(at).0, ends(at).1);
    let named = |at| format!("{at},u{},u{}", ends(at).0, ends(at).1);
    let answers =
        |at: u32| format!("{},{},{}", 18 + at * 7 % 60, ["f", "m"][at as usize % 2], at % 5);
    let people = table("id,age,sex,rating\n", &|at| format!("{at},{}", answers(at)));
    let people_named = table("id,age,sex,rating\n", &|at| format!("u{at},{}", answers(at)));
    for (header, row, users) in [
        ("", &numbered as &dyn Fn(u32) -> String, &people),
        ("id,a,b\n", &numbered, &people),
        (",0,1\n", &numbered, &people),
        ("id,giver,taker\n", &named, &people_named),
        ("", &named, &people_named),
    ] {
        let files = [table(header, row), users.clone()];
        let kinds = Vec::from_iter(files.iter().map(|text| identify("a.csv", text.as_bytes())));
        let kinds = throng_formats::identify_together(kinds, &|at| files[at].clone().into());
        assert_eq!(kinds, [FileKind::Network, FileKind::Users], "{header}{}", row(0));
    }
    assert_eq!(identify("a.csv", table("age,sex,rating\n", &answers).as_bytes()), FileKind::Survey);
    let scales = table("id,q1,q2\n", &|at| format!("{at},{},{}", at % 5, at / 3 % 5));
    assert_ne!(identify("a.csv", scales.as_bytes()), FileKind::Network);
}
