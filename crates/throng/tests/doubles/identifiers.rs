//! Which columns are left out, and what the user can do about it.

use throng::{AttributeKind, LearnOptions, LearntKind, WarningCode};

use crate::{cells, learn, run, table, try_learn};

type Cell<'a> = &'a dyn Fn(u32) -> String;

fn may_identify(heading: &str, cell: Cell) -> bool {
    let text =
        table(&format!("Group\t{heading}"), 120, |row| format!("g{}\t{}", row % 2, cell(row)));
    learn(&text).columns[1].may_identify
}

fn among<'a>(values: &'a [&str]) -> impl Fn(u32) -> String + 'a {
    move |row| values[row as usize % values.len()].into()
}

#[test]
fn values_identify_whatever_their_heading() {
    let cases: [Cell; 10] = [
        &among(&["Mary Olsen", "John Adeyemi", "Linda Park"]),
        &among(&[
            "Oyelaran Fasuyi",
            "Thanh Vuong",
            "Ilkka Rauhala",
            "Zofia Wrona",
            "Iker Etxebarria",
        ]),
        &among(&["Dr Okafor", "Mrs Lindqvist"]),
        &among(&["yes", "no", "no", "ask lee@example.org", "no", "no", "no", "yes"]),
        &|row| format!("10.0.{}.7", row % 5),
        &|row| format!("+44 20 7946 09{:02}", row % 6),
        &|row| format!("20255501{:02}", 11 + row % 6),
        &|row| format!("{} Mill Lane", 1 + row % 9),
        &|row| format!("{}-0{}-11", 1950 + row % 45, 1 + row % 9),
        &|row| format!("52.{}1, 4.{}7", 370 + row % 4, 890 + row % 4),
    ];
    for cell in cases {
        assert!(may_identify("Q7", cell), "{}", cell(3));
    }
}

#[test]
fn a_heading_identifies_only_if_the_values_fit_it() {
    let cases: [(&str, Cell, Cell); 12] = [
        ("Patient", &|row| (4011 + 37 * (row % 15)).to_string(), &among(&["0", "1"])),
        ("Interviewer", &among(&["Oluwaseun", "Wei", "Priya"]), &among(&["Good", "Fair", "Poor"])),
        ("Entered by", &among(&["tberg", "akim", "mrossi"]), &among(&["1", "2", "3"])),
        ("担当者", &among(&["渡辺健", "伊藤花子"]), &among(&["1", "2"])),
        ("Personalnr.", &|row| (10_003 + row * 7919 % 80_000).to_string(), &among(&["a", "b"])),
        ("Line manager", &among(&["Sato Kenji", "Abara Chidi"]), &among(&["Very good", "Poor"])),
        ("Postcode", &|row| (60_601 + row % 4).to_string(), &among(&["yes", "no"])),
        ("Phone", &|row| (5_550_101 + row % 9).to_string(), &among(&["Android", "iPhone"])),
        ("Birth", &|row| format!("2019-03-1{}", row % 9), &|row| (1960 + row % 40).to_string()),
        ("homeLat", &|row| format!("48.1{}", 1 + row % 9), &among(&["north", "south"])),
        ("TeacherID", &|row| (101 + row % 4).to_string(), &among(&["known", "unknown"])),
        ("Surname", &among(&["Okafor", "Lindqvist"]), &among(&["yes", "no"])),
    ];
    for (heading, identifying, harmless) in cases {
        assert!(
            may_identify(heading, identifying) && !may_identify(heading, harmless),
            "{heading}"
        );
    }
    let harmless: [(&str, Cell); 9] = [
        ("Account balance", &|row| (1_000_003 + row * 77_777).to_string()),
        ("Travels by", &among(&["car", "bus", "tram"])),
        (
            "Department name",
            &among(&["Human Resources", "Field Sales", "Customer Care", "Legal Affairs"]),
        ),
        (
            "Q1",
            &among(&["Strongly Agree", "Somewhat Agree", "Somewhat Disagree", "Strongly Disagree"]),
        ),
        ("State", &among(&["Virginia", "Georgia", "New York", "Rhode Island"])),
        ("Income", &among(&["10000-19999", "20000-29999"])),
        ("Preferred contact (mail or call)", &among(&["Call", "Post"])),
        ("House price", &|row| (1_000_000 + 7_500 * row).to_string()),
        ("Hired", &|row| format!("{}-0{}-11", 1985 + row % 30, 1 + row % 9)),
    ];
    for (heading, cell) in harmless {
        assert!(!may_identify(heading, cell), "{heading}");
    }
}

#[test]
fn the_user_can_keep_drop_and_invent_and_hears_what_was_not_possible() {
    let row = |row: u32| {
        format!(
            "Ada Number{row},{},{},note {row},{}",
            ["Mary Olsen", "John Park"][row as usize % 2],
            row % 20,
            row % 3
        )
    };
    let text = table("Name,Boss,Country,Remark,Floor", 120, row);
    let mut options = LearnOptions::default();
    options.columns.keep = vec!["Boss".into(), "Remark".into()];
    options.columns.drop = vec!["Floor".into()];
    options.columns.kinds =
        vec![("Name".into(), LearntKind::Name), ("Country".into(), LearntKind::Number)];
    let learnt = try_learn(&text, &options).unwrap();
    let kinds = Vec::from_iter(
        learnt.value.recipe.people.attributes.iter().map(|it| (it.name.as_str(), it.kind)),
    );
    assert_eq!(
        kinds,
        [
            ("Name", AttributeKind::Name),
            ("Boss", AttributeKind::Unordered),
            ("Country", AttributeKind::Number)
        ]
    );
    let codes = Vec::from_iter(learnt.warnings.iter().map(|warning| warning.code));
    assert_eq!(codes, [WarningCode::MayIdentify, WarningCode::TargetNotMet]);
    assert!(
        cells(&run(&learnt.value.recipe).value, "Name").iter().all(|name| !name.contains("Number"))
    );

    options.columns.keep = vec!["Flor".into()];
    assert!(
        try_learn(&text, &options).unwrap_err().to_string().contains(r#"did you mean "Floor"?"#)
    );
    options.columns.keep = vec!["Floor".into()];
    assert!(try_learn(&text, &options).unwrap_err().to_string().contains("both dropped and kept"));
}
