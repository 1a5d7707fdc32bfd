//! A method's result is read as its program wrote it, and scored against the right thing.

use std::collections::BTreeMap;

use throng::{
    CommunityFile, Dataset, ErrorCode, Export, GroundTruth, NoFiles, Outcome, Recipe, Score,
    Session,
};

/// Twelve users from 1 in three communities of four.
fn truth() -> String {
    lines("user,community", |user| format!("{user},{}", (user - 1) / 4))
}

fn lines(header: &str, row: impl Fn(u32) -> String) -> String {
    [header.into()].into_iter().chain((1..=12).map(row)).map(|line| line + "\n").collect()
}

fn score_against(
    truth: GroundTruth,
    files: &BTreeMap<&str, String>,
) -> throng::Result<Outcome<Score>> {
    let mut found = CommunityFile::default();
    found.name = "found".into();
    throng::score(truth, &found, files)
}

fn score(truth: &str, found: &str) -> throng::Result<Outcome<Score>> {
    let files = BTreeMap::from([("truth", truth.into()), ("found", found.into())]);
    score_against(GroundTruth::File("truth", None), &files)
}

fn run(json: &str) -> Dataset {
    Session::new().run(&Recipe::from_json(json).unwrap(), &NoFiles, &mut |_| {}).unwrap().value
}

fn written(data: &Dataset, name: &str) -> String {
    let mut bytes = Vec::new();
    throng::write(data, Export::default(), Some(name), &mut bytes, &mut |_| {}).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn each_programs_output_gets_the_same_scores() {
    // The first five users are in one community, the next three in another, and the rest in a
    // third.
    let module = |user: u32| 1 + u32::from(user > 5) + u32::from(user > 8);
    let expected = score(&truth(), &lines("id,group", |user| format!("{user},{}", module(user))));
    let expected = expected.unwrap().value.scores;
    assert!(0.6 < expected.nmi && expected.nmi < 0.9);
    let entries = |entry: &dyn Fn(u32) -> String| Vec::from_iter((1..=12).map(entry)).join(", ");
    for found in [
        lines("# path flow name node_id", |user| format!("{}:1:{user} 0.08 \"{user}\" {}", module(user), user - 1)),
        lines("# path flow name node_id", |user| format!("{}:{user} 0.08 \"A {user}\" {user}", module(user)))
            + "*Links undirected\n*Links root 0 0 3 3\n1 2 0.1\n",
        lines("# v2\n# node_id module flow", |user| format!("{user} {} 0.08", module(user))),
        lines("# state_id module flow node_id", |user| format!("{} {} 0.08 {user}", 13 - user, module(user))),
        lines(",0", |user| format!("{user},{}", module(user))),
        lines(",0,1", |user| format!("{},{},{}", user - 1, 13 - user, module(13 - user))),
        lines("Unnamed: 0,who,part", |user| format!("{},{},{}", user - 1, 13 - user, module(13 - user))),
        "[{1, 2, 3, 4, 5}, {8, 6, 7}, {9, 10, 11, 12}]\n".into(),
        "[frozenset({'1', '2', '3', '4', '5'}), frozenset({'6', '7', '8'}),\n frozenset({'9', '10', '11', '12'}), set()]".into(),
        "({np.int64(1), 2, 3, 4, 5}, {6, 7, 8}, {9, 10, 11, 12})".into(),
        "{1, 2, 3, 4, 5}\n{6, 7, 8}\n{9, 10, 11, 12}\n".into(),
        "[[1,2,3,4,5],[6,7,8],[9,10,11,12]]".into(),
        "[array([1, 2, 3, 4, 5], dtype=int32), array([6 7 8]), array([ 9 10 11 12])]".into(),
        r#"{"a": [1, 2, 3, 4, 5], "b": [6, 7, 8], "c": [9, 10, 11, 12]}"#.into(),
        format!("{{{}}}", entries(&|user| format!("{user}: {}", module(user)))),
        format!("dict_items([{}])", entries(&|user| format!("({user}, {})", module(user)))),
    ] {
        let outcome = score(&truth(), &found).unwrap_or_else(|error| panic!("{found}: {error}"));
        let scores = outcome.value.scores;
        assert_eq!((scores.nmi, scores.ari, &*outcome.warnings), (expected.nmi, expected.ari, &[][..]), "{found}");
    }
}

#[test]
fn what_cannot_be_matched_to_users_is_refused() {
    for (found, cause) in [
        (lines("community", |user| ((user - 1) / 4).to_string()), "labels without users"),
        ("0 0 0 0 1 1 1 1 2 2 2 2\n".into(), "labels without users"),
        ("[0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2]".into(), "labels without users"),
        ("[[{1, 2}, {3, 4}], [{1}, {2}, {3, 4}]]".into(), "more than one list"),
        ("[[1, 2, 3, ...], [9, 10]]".into(), "cut short"),
        ("# path flow name\n1:1 0.5 \"1\" 1\n1:2\n".into(), "line 3"),
    ] {
        let error = score(&truth(), &found).unwrap_err().to_string();
        assert!(error.starts_with("found") && error.contains(cause), "{found}: {error}");
    }
}

#[test]
fn a_spreadsheets_error_is_no_community_and_a_file_of_ids_alone_is_refused() {
    let found = truth().replace("12,2", "12,#DIV/0!");
    let scores = score(&truth(), &found).unwrap().value.scores;
    assert_eq!((scores.nmi, scores.scored_users), (1.0, 11));
    let error = score(&truth(), &lines("id", |user| user.to_string())).unwrap_err();
    assert!(error.message.contains("none of their communities"), "{error}");
}

#[test]
fn ids_that_count_from_0_are_aligned_only_if_all_then_match() {
    let found = lines("node,group", |user| format!("{},g{}", user - 1, (user - 1) / 4));
    for (truth, found, words) in
        [(&truth(), &found, "1 was added"), (&found, &truth(), "1 was taken")]
    {
        let outcome = score(truth, found).unwrap();
        assert_eq!((outcome.value.scores.nmi, outcome.value.scores.scored_users), (1.0, 12));
        assert!(outcome.warnings[0].message.contains(words), "{:?}", outcome.warnings);
    }
    let outcome = score(&truth(), &found.replace("5,g1\n", "")).unwrap();
    assert!(outcome.value.scores.nmi < 0.8 && outcome.warnings[0].message.contains("wrong users"));
}

#[test]
fn a_result_that_leaves_users_out_does_not_get_a_perfect_overlapping_nmi() {
    let scores = score(&truth(), "1 2 3 4\n5 6 7 8\n").unwrap().value.scores;
    // Two of three communities of the same entropy are found exactly.
    assert!((scores.overlapping_nmi - 2.0 / 3.0).abs() < 1e-6, "{scores:?}");
    assert_eq!((scores.nmi, scores.scored_users, scores.true_users), (1.0, 8, 12));
}

#[test]
fn a_column_added_to_the_table_of_users_is_scored_and_not_the_truth_beside_it() {
    let data = run(r#"{ "network": { "model": "lfr", "overlapping": 50 } }"#);
    let (users, memberships) = (written(&data, "users.csv"), written(&data, "memberships.csv"));
    let with = |headings: &str, cells: &str| {
        let row = |(line, at): (&str, u32)| match at {
            0 => format!("{line},{headings}\n"),
            _ => format!("{line},{}{cells}\n", at % 3),
        };
        String::from_iter(users.lines().zip(0..).map(row))
    };
    for (truth, text) in [
        (GroundTruth::Dataset(&data), ""),
        (GroundTruth::File("truth", None), &users),
        (GroundTruth::File("truth", None), &memberships),
    ] {
        let score = |found| {
            score_against(truth, &BTreeMap::from([("truth", text.into()), ("found", found)]))
        };
        let Outcome { value: one, notes, .. } = score(with("mine", "")).unwrap();
        assert!(one.scores.nmi < 0.1 && one.column.as_deref() == Some("mine"), "{one:?}");
        assert!(one.compared.starts_with(r#"Compared the column "mine" of found with"#));
        assert!(one.compared.ends_with(r#"matching users by the ids in its column "id"."#));
        assert!(notes.iter().any(|note| note.message == one.compared && note.is_assumption));

        let question = score(with("mine,other", ",1")).unwrap_err();
        let columns = question.answers.iter().map(|answer| answer.settings[0].1.as_str());
        assert_eq!(question.code, ErrorCode::Question);
        assert_eq!(Vec::from_iter(columns), ["mine", "other", "community"]);
        assert!(
            score(users.clone()).unwrap().value.compared.ends_with("The two have the same values.")
        );
    }
}

#[test]
fn the_unchanged_files_of_an_evolving_network_match_its_own_truth() {
    let data = run(r#"{ "network": { "model": "epicnet", "population": 600 } }"#);
    for name in ["users.csv", "memberships.csv"] {
        let files = BTreeMap::from([("found", written(&data, name))]);
        let scores = score_against(GroundTruth::Dataset(&data), &files).unwrap().value.scores;
        assert_eq!((scores.nmi, scores.ari, scores.misplaced.len()), (1.0, 1.0, 0), "{name}");
    }
}
