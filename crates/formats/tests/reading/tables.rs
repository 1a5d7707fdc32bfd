//! The shapes of tables.

use crate::support::{outline, read};
use crate::{assert_says, choices, outline_with, try_with, values};

const TRIANGLE_AND_TAIL: &str = "Ivo Kai Lea Mo | Ivo-Kai Ivo-Lea Kai-Lea Lea-Mo";

/// Every ordered pair of five users, with these cells after each.
fn all_pairs(header: &str, cells: impl Fn(u32, u32) -> String) -> String {
    let pairs = (1..=5).flat_map(|a| (1..=5).map(move |b| (a, b)));
    pairs.fold(format!("{header}\n"), |text, (a, b)| format!("{text}{a},{b},{}\n", cells(a, b)))
}

fn is_next(a: u32, b: u32) -> u8 {
    u8::from(a.abs_diff(b) == 1)
}

#[test]
fn one_network_in_many_shapes_is_the_same() {
    for text in [
        "Ivo Kai Lea Mo\n0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
        "Ivo,0,1,1,0\nKai,1,0,1,0\nLea,1,1,0,1\nMo,0,0,1,0\n",
        ",V1,V2,V3,V4\nIvo,0,1,1,0\nKai,1,0,1,0\nLea,1,1,0,1\nMo,0,0,1,0\n",
        ",Ivo,Kai,Lea,Mo\nIvo,,x,x,\nKai,x,,x,\nLea,x,x,,x\nMo,,,x,\n",
        "who,age,Ivo,Kai,Lea,Mo\nIvo,9,0,1,1,0\nKai,8,1,0,1,0\nLea,9,1,1,0,1\nMo,7,0,0,1,0\n",
        ",Ivo,Kai,Lea,Mo,Total\nIvo,0,1,1,0,2\nKai,1,0,1,0,2\nLea,1,1,0,1,3\nMo,0,0,1,0,1\nTotal,2,2,3,1,8\n",
        "Ivo Kai Lea\nKai Lea\nLea Mo\nMo\n",
        "Ivo: Kai, Lea\nKai: Lea\nLea: Mo\nMo:\n",
        "Ivo\tKai,Lea\nKai\tLea\nLea\tMo\n",
        "Ivo meets Kai Lea\nKai meets Lea\nLea meets Mo\n",
        "Ivo -> Kai\nIvo -> Lea\nKai -> Lea\nLea -> Mo\n",
        ",teller,hearer\n0,Ivo,Kai\n1,Ivo,Lea\n2,Kai,Lea\n3,Lea,Mo\n",
        "Unnamed: 0,place,teller,hearer\n0,yard,Ivo,Kai\n1,yard,Ivo,Lea\n2,hall,Kai,Lea\n3,hall,Lea,Mo\n",
        "0,1\nIvo,Kai\nIvo,Lea\nKai,Lea\nLea,Mo\n",
        "pupil,classmate\nIvo,Kai\nIvo,Lea\nKai,Lea\nLea,Mo\n",
        "4\nIvo Kai\nIvo Lea\nKai Lea\nLea Mo\n",
        "name,friends\nIvo,\"['Kai', 'Lea']\"\nKai,Ivo and Lea\nLea,Ivo; Kai; Mo\nMo,Lea\n",
    ] {
        assert_eq!(outline(&read(text)), TRIANGLE_AND_TAIL, "{text}");
    }
}

#[test]
fn each_shape_has_its_own_users_and_direction() {
    for (text, expected) in [
        ("\"V1\" \"V2\" \"V3\"\n\"1\" 0 1 0\n\"2\" 1 0 1\n\"3\" 0 1 0\n", "1 2 3 | 1-2 2-3"),
        (",X7,X8,X9\n7,0,1,0\n8,1,0,1\n9,0,1,0\n", "7 8 9 | 7-8 8-9"),
        (
            "id,pal1,pal2,pal3\nIvo,Kai,Mo,NA\nKai,Ivo,,\nLea,,,\n",
            "Ivo Kai Lea Mo | Ivo>Kai Ivo>Mo Kai>Ivo",
        ),
        ("id,friend1,friend2\n1,2,3\n2,1,0\n3,99,99\n", "1 2 3 | 1>2 1>3 2>1"),
        ("5 3\n0 4\n1 2\n2 3\n", "0 1 2 3 4 | 0-4 1-2 2-3"),
        ("1\t2\tlike\t#a\n2\t3\tlike\t#a\t#b\t#c\n3\t1\tlike\n", "1 2 3 | 1-2 1-3 2-3"),
        ("user_id,movie_id\n1,1\n1,2\n2,1\n", "L1 L2 R1 R2 | L1-R1 L1-R2 L2-R1"),
        ("1 2 5\n2 3 1\n3 4 2\n", "1 2 3 4 | 1-2:5 2-3:1 3-4:2"),
        ("a b {'weight': 2}\nb c {'weight': 3}\n", "a b c | a-b:2 b-c:3"),
        ("1,2,{'weight': 2}\n2,3,{'weight': 1}\n3,1,{'weight': 3}\n", "1 2 3 | 1-2:2 1-3:3 2-3:1"),
        ("a b 10:15\nb c 10:20\nc a 11:05\n", "a b c | a-b a-c b-c"),
        ("Our class net\n1\t2\t5\n2\t3\t1\n3\t1\t2\n", "1 2 3 | 1-2:5 1-3:2 2-3:1"),
        ("0,1\n71,72\n72,73\n", "71 72 73 | 71-72 72-73"),
        ("from,to,source\na,b,poll\nb,c,diary\nc,a,poll\n", "a b c | a-b a-c b-c"),
        ("user,friend,type\nIvo,Kai,friend\nKai,Lea,kin\n", "Ivo Kai Lea | Ivo-Kai Kai-Lea"),
        ("p1,p2,from,to\na,b,1990,1995\nb,c,1995,1999\n", "a b c | a-b b-c"),
        ("| from | to |\n|---|---|\n| a | b |\n", "a b | a-b"),
        (
            "Q1,Q2_1,Q2_2\nYou,Pal 1,Pal 2\n\"{\"\"ImportId\"\":1}\",x,y\nIvo,Kai,Lea\nKai,Lea,\nLea,Ivo,\n",
            "Ivo Kai Lea | Ivo>Kai Ivo>Lea Kai>Lea Lea>Ivo",
        ),
    ] {
        assert_eq!(outline(&read(text)), expected, "{text}");
    }
}

#[test]
fn a_two_mode_matrix_has_two_kinds_of_users() {
    let network = read(",Art,Gym,Zoo\nIvo,1,0,1\nKai,1,1,0\nLea,0,0,1\n");
    assert_eq!(
        outline(&network),
        "Art Gym Ivo Kai Lea Zoo | Art-Ivo Art-Kai Gym-Kai Ivo-Zoo Lea-Zoo"
    );
    assert_eq!(values(&network, "mode"), "column column row row row column");
    assert_eq!(
        outline_with("1 0 1\n0 1 1\n", "shape=two-mode-matrix"),
        "L1 L2 R1 R2 R3 | L1-R1 L1-R3 L2-R2 L2-R3"
    );
}

#[test]
fn in_a_table_of_all_pairs_zero_is_no_link() {
    for header in ["i,j,tie", "p,q,talks", "source,target,weight"] {
        let (network, reading) =
            try_with(all_pairs(header, |a, b| is_next(a, b).to_string()), "").unwrap();
        assert_eq!(outline(&network), "1 2 3 4 5 | 1-2 2-3 3-4 4-5", "{header}");
        assert_says(&reading.notes, "was taken as no link, in 17 rows");
    }
    let two = all_pairs("ego,alter,talks,helps", |a, b| {
        format!("{},{}", is_next(a, b), u8::from(a == 1 && b > 3))
    });
    assert_eq!(
        choices(&two, ""),
        [
            "shape=pairs weight=talks: 5 users, 4 links",
            "shape=pairs weight=helps: 5 users, 2 links",
            "shape=links: 5 users, 10 links"
        ]
    );
    assert_eq!(outline_with(&two, "shape=pairs weight=helps"), "1 2 3 4 5 | 1>4 1>5");
}

#[test]
fn zeros_that_say_something_else_drop_no_link() {
    let pairs = (0..12).flat_map(|a| (0..a).map(move |b| (a, b))).filter(|(a, b)| a / 4 == b / 4);
    let rows: String = pairs.map(|(a, b)| format!("{a},{b},{}\n", (a + b) % 2)).collect();
    let (_, reading) = try_with(format!("source,target,same_sex\n{rows}"), "").unwrap();
    assert_eq!(reading.links, 18);
    assert_says(&reading.warnings, "If 0 in column \"same_sex\" means no link");
}

#[test]
fn a_rating_that_looks_like_the_first_ids_is_not_simply_taken_for_an_end() {
    let row = |at: u32| format!("{},{},{}\n", 1 + at / 5, 101 + at * 7 % 23, 1 + at * at % 10);
    let text: String = (0..50).map(row).collect();
    assert_eq!(choices(&text, "")[0], "source=1 target=2: 33 users, 50 links");
    assert_eq!(try_with(&text, "weight=3").unwrap().1.users, 33);
}

#[test]
fn a_cross_table_whose_sides_differ_is_a_question() {
    let text = "from,Kai,Lea,Mo\nIvo,1,1,0\nKai,0,1,0\nLea,0,0,1\n";
    assert_eq!(
        choices(text, ""),
        ["shape=matrix: 4 users, 4 links", "shape=two-mode-matrix: 6 users, 4 links"]
    );
}

#[test]
fn throngs_own_links_keep_their_zeros_even_if_all_users_are_linked() {
    let pairs = (1..=5).flat_map(|a| (a + 1..=5).map(move |b| (a, b)));
    let rows: String = pairs.map(|(a, b)| format!("{a},{b},{}.000000\n", is_next(a, b))).collect();
    assert_eq!(read(format!("source,target,weight\n{rows}")).graph.links(), 10);
    let (network, reading) = try_with("source,target,weight\n1,2,0\n2,3,4\n3,4,1\n", "").unwrap();
    assert_eq!(network.graph.links(), 3);
    assert_says(&reading.notes, "Kept 1 link of weight 0");
}

#[test]
fn a_missing_end_leaves_a_user_without_that_link() {
    let text = "from,to\nIvo,Kai\nLea,NA\nMo,\n,Nan\nIvo,\"NA\"\n";
    let (network, reading) = try_with(text, "").unwrap();
    assert_eq!(outline(&network), "Ivo Kai Lea Mo NA Nan | Ivo-Kai Ivo-NA");
    assert_says(&reading.notes, "in 3 rows, from line 3 on");
    assert_eq!(outline_with("from,to\nLea,NA\n", "missing=no"), "Lea NA | Lea-NA");
    assert_eq!(outline_with("from,to\n\"Lea\",\"NA\"\n", "missing=yes"), "Lea | ");
    assert_eq!(outline(&read("from,to\nZA,NA\nNA,BW\n")), "BW NA ZA | BW-NA NA-ZA");
}

#[test]
fn an_id_is_one_user_in_any_spelling_but_not_in_any_case() {
    let (network, reading) =
        try_with("from,to\n7,8.0\n8,1e+05\nRene\u{301},7.0\nRené,Li\u{a0}Na\nLi Na,7\n", "")
            .unwrap();
    assert_eq!(network.ids.iter().collect::<Vec<_>>(), ["7", "8", "100000", "Li Na", "René"]);
    assert_says(&reading.notes, "uniform in 5 places");
    let network = read("from,to\nIvo,Kai\nKai,IVO\n");
    assert_eq!(network.graph.users(), 3);
    assert_says(&network.warnings, "\"Ivo\" and \"IVO\" differ only in case");
    let network = read("from,to\nIvo,Kai\nKai,Ivo.\n");
    assert_eq!(network.graph.users(), 3);
    assert_says(&network.warnings, "\"Ivo.\" and \"Ivo\" differ only in how they end");
}

#[test]
fn the_fence_around_a_copied_table_is_no_user() {
    for table in ["from,to\nIvo,Kai\nKai,Lea\n", "name,friend1,friend2\nKai,Ivo,Lea\nIvo,Kai,\n"] {
        assert_eq!(outline(&read(format!("```csv\n{table}```\n"))), outline(&read(table)));
    }
}

#[test]
fn an_unlikely_result_warns_and_a_likely_one_does_not() {
    let warnings = |text: &str, line| try_with(text, line).unwrap().1.warnings;
    let rows = |row: fn(u32) -> String| (1..=24).map(row).collect::<String>();
    assert_says(
        &warnings(&rows(|at| format!("{},{}\n", at % 2, at / 13)), ""),
        "24 rows gave only 2 users",
    );
    assert_says(
        &warnings(&all_pairs("from,to,note", |_, _| "hi".into()), ""),
        "All 5 users are linked",
    );
    assert_says(
        &warnings(&rows(|at| format!("wave,{at}\n")), "header=no"),
        "\"wave\" is in every link",
    );
    assert_says(
        &warnings(&rows(|at| format!("{at},team{}\n", at % 3)), ""),
        "every row has a new one",
    );
    assert_eq!(warnings(&rows(|at| format!("{at},{}\n", at * 7 % 24)), ""), [""; 0]);
}

#[test]
fn whatever_is_guessed_or_dropped_is_among_the_assumptions() {
    let assumptions = |text: &str| try_with(text, "").unwrap().1.assumptions();
    assert_eq!(assumptions("source,target\n1,2\n2,3\n"), [""; 0]);
    let said =
        assumptions("nr,teller,hearer\n1,Ivo,Kai\n# later\n2,Kai,Ivo\n3,Lea,Lea\n4,Lea,Kai\n");
    for part in [
        "1 loop dropped, 1 duplicate merged",
        "\"teller\" is the source",
        "column \"nr\"",
        "Skipped 1 comment",
    ] {
        assert_says(&said, part);
    }
    assert_says(&assumptions("5 3\n0 4\n1 2\n2 3\n"), "Line 1 was taken for counts");
}

#[test]
fn readings_that_are_too_close_to_call_are_offered_with_what_comes_of_each() {
    let header = "Hero,Rival\nAl,Bo\nBo,Cy\nCy,Di\nDi,Ed\nEd,Al\n";
    assert_eq!(
        choices(header, ""),
        ["header=no: 7 users, 6 links", "header=yes: 5 users, 5 links"]
    );
    let survey = "name,like1,like2,like3,avoid1,avoid2,avoid3\nIvo,Kai,Lea,,Mo,,\nKai,Lea,,,Mo,Ivo,\nLea,Ivo,,,,,\nMo,Lea,,,Kai,,\n";
    let offered = choices(survey, "");
    for (line, links) in [
        ("shape=lists source=name", 6),
        ("shape=lists source=name target=like1", 4),
        ("shape=lists source=name target=avoid1", 3),
    ] {
        assert_says(&offered, &format!("{line}: 4 users, {links} links"));
        assert_eq!(try_with(survey, line).unwrap().1.links, links);
    }
    assert_eq!(choices("1 2\n2 3\n4\n", ""), ["shape=lists: 4 users, 2 links"]);
}

#[test]
fn a_long_table_is_judged_by_more_than_its_top() {
    // The first thousand rows are all of one hub in one layer.
    let row = |at: u32| {
        format!("{} {} {}\n", 1 + at / 2000, if at < 1000 { 0 } else { at % 997 }, at * 7 % 1009)
    };
    let table = try_with((0..6000).map(row).collect::<String>(), "").unwrap().1.table.unwrap();
    assert_eq!([table.source, table.target], ["2", "3"]);
}

#[test]
fn choosing_one_end_leaves_the_other_where_its_name_puts_it() {
    let mail = "id,from,to,cc\n1,a,b,c\n2,b,a,c\n3,a,a,d\n";
    for (line, ends) in [("target=cc", ["from", "cc"]), ("source=cc", ["cc", "to"])] {
        let table = try_with(mail, line).unwrap().1.table.unwrap();
        assert_eq!([table.source, table.target], ends);
    }
}

#[test]
fn row_numbers_do_not_silently_beat_two_columns_of_the_same_users() {
    let row = |at: u32| format!("{at};{};{};{}\n", at * 37 % 200, at % 11, at * at / 7 % 11);
    let offered = choices((0..200).map(row).collect::<String>(), "");
    assert_says(&offered, "source=3 target=4");
}

#[test]
fn an_endless_percentage_is_refused() {
    let text = format!("from,to,weight\n1,2,5{}%\n", "%\u{a0}".repeat(100_000));
    assert!(try_with(text, "").unwrap_err().message.ends_with("is not a number"));
}

#[test]
fn a_row_like_the_header_is_a_link_if_it_names_users_and_is_otherwise_skipped_with_a_note() {
    for text in ["0,1\n0,1\n2,3\n", "a,b\na,b\nb,c\n"] {
        assert_eq!(try_with(text, "header=yes").unwrap().1.links, 2, "{text}");
    }
    let (_, joined) = try_with("from,to\na,b\nfrom,to\nb,c\n", "").unwrap();
    assert_eq!(joined.users, 3);
    assert_says(&joined.notes, "The header is repeated, and was skipped, in 1 row.");
}
