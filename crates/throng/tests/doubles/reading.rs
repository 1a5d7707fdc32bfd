//! One table, written in the ways that offices and survey tools write it, gives one recipe.

use throng::{ErrorCode, LearnOptions, WarningCode};

use crate::{learn, table, try_learn};

const ROWS: u32 = 90;

fn pay(row: u32) -> u32 {
    21_250 + 731 * (row * 37 % ROWS)
}

fn row_with(row: u32, pay: &str) -> String {
    format!("{},{},{pay}", ["red", "blue", "green"][row as usize % 3], 20 + row * 7 % 43)
}

fn plain_row(row: u32) -> String {
    row_with(row, &pay(row).to_string())
}

fn with_pay(written: impl Fn(u32, u32) -> String) -> String {
    table("Team,Age,Pay", ROWS, |row| row_with(row, &written(pay(row) / 1000, pay(row) % 1000)))
}

#[test]
fn every_export_gives_the_recipe_of_the_plain_table() {
    let plain = table("Team,Age,Pay", ROWS, plain_row);
    let under = |header: &str| table(header, ROWS, plain_row);
    let each_line = |change: &dyn Fn(usize, &str) -> String| {
        Vec::from_iter(plain.lines().enumerate().map(|(at, line)| change(at, line))).join("\n")
    };
    let exports = [
        under("Staff survey\nExported on 3 May\n\nTeam,Age,Pay"),
        under("Staff survey,,\n,,\nTeam,Age,Pay"),
        under("# Wave 2\nTeam,Age,Pay"),
        under("Team,Age,Pay\n,years,euros"),
        under("Team,Age,Pay\n,-,---"),
        plain.replace('7', "７"),
        under("Team,Age,Pay\nWhich team are you in?,How old are you?,What do you earn?"),
        under("Team,Age,Pay\nResponse,Open-Ended Response,Open-Ended Response"),
        format!("{plain}\nTotal,3690,4840000\n\nSource: the payroll"),
        each_line(&|at, line| if at == 40 { format!("Team,Age,Pay\n{line}") } else { line.into() }),
        each_line(&|at, line| format!("{line},,{}", ["Notes", "Ask Kim", "", ""][at.min(3)])),
        each_line(&|at, line| {
            format!("{},{line}", if at == 0 { "#".into() } else { format!("#{at}") })
        }),
        each_line(&|at, line| {
            format!("{},{line}", at.checked_sub(1).map_or(String::new(), |it| it.to_string()))
        }),
        each_line(&|_, line| format!("\"{}\"", line.replace(',', ";"))),
        each_line(&|at, line| if at % 7 == 3 { line.to_uppercase() } else { line.into() }),
        with_pay(|high, low| format!("\"${high},{low:03}\"")),
        with_pay(|high, low| format!("\"{high}.{low:03},00 €\"")),
        with_pay(|high, low| format!("CHF {high}'{low:03}")),
        with_pay(|high, low| format!("{high}{low:03}.0 kr")),
    ];
    let expected = learn(&plain).recipe;
    for text in exports {
        assert!(learn(&text).recipe == expected, "{}", &text[..200]);
    }
}

#[test]
fn what_stands_for_no_answer_is_a_blank_unless_the_user_objects() {
    let with =
        |code: &str| {
            table("Team,Age,Pay", ROWS, |row| {
                if row % 9 == 4 { row_with(row, code) } else { plain_row(row) }
            })
        };
    let expected = learn(&with("")).recipe;
    for code in ["NA", "n/a", "-99", "-9", "999999", "Refused", "#DIV/0!", "?", "ask me later"] {
        let learnt = try_learn(&with(code), &LearnOptions::default()).unwrap();
        assert!(learnt.value.recipe == expected, "{code}");
        assert!(learnt.notes[0].message.contains("taken as a blank in 10 cells"), "{code}");
    }
    let mut options = LearnOptions::default();
    options.reading.missing = vec!["0".into()];
    assert!(try_learn(&with("0"), &options).unwrap().value.recipe == expected);
    assert_eq!(try_learn(&with(""), &options).unwrap().warnings[0].code, WarningCode::NoEffect);
    options.reading.missing = vec!["none".into()];
    let kept = try_learn(&with("-99"), &options).unwrap().value.recipe;
    assert_eq!(kept.people.attributes[2].bins[0].label(), "-99");
}

#[test]
fn every_question_has_answers_that_settle_it() {
    let questions = [
        ("decimal", with_pay(|high, low| format!("\"{high},{low:03}\""))),
        ("dates", with_pay(|high, _| format!("{}/{}/2024", 1 + high % 12, 1 + high % 7))),
        ("header", table("red,33,40000", ROWS, plain_row)),
        ("header", table("tea,cat", ROWS, |row| ["tea,cat", "milk,dog"][row as usize % 2].into())),
    ];
    for (setting, text) in questions {
        let question = try_learn(&text, &LearnOptions::default()).unwrap_err();
        assert_eq!((question.code, question.place.field.as_str()), (ErrorCode::Question, setting));
        let answered = |answer| {
            let mut options = LearnOptions::default();
            options.apply(answer).unwrap();
            try_learn(&text, &options).unwrap().value.recipe
        };
        assert!(answered(&question.answers[0]) != answered(&question.answers[1]), "{setting}");
    }
    // A column that is left out need not be understood.
    let mut options = LearnOptions::default();
    options.columns.drop.push("Pay".into());
    assert!(try_learn(&with_pay(|high, low| format!("\"{high},{low:03}\"")), &options).is_ok());
}

#[test]
fn picks_are_told_from_answers_that_have_a_comma() {
    let picks = |cells: &[&str]| {
        let text = table("Team\tAnswer", ROWS, |row| {
            format!("t{}\t{}", row % 2, cells[row as usize % cells.len()])
        });
        learn(&text).recipe.people.attributes[1].pick
    };
    assert_eq!(
        picks(&["Bus", "Bus, Car", "Car, Bike (own, hired)", "Bus, Car, Bike (own, hired)"]),
        3
    );
    assert_eq!(picks(&["a;b", "b;c", "c", "a;c"]), 2);
    assert_eq!(picks(&["1,3,4", "1,2,3", "3,4", "2", "4"]), 3);
    assert_eq!(picks(&["Leeds, UK", "York, UK", "Lyon, France", "Nice, France"]), 1);
    assert_eq!(picks(&["Yes, often", "Yes, rarely", "No", "No, never"]), 1);
}

#[test]
fn tables_of_any_shape_end_with_a_result_or_a_message() {
    let message = |text: &str| try_learn(text, &LearnOptions::default()).unwrap_err().to_string();
    assert!(message("Age,Pet\n31,cat").contains(
        "the table has 1 row, and nothing is learnt from \
        fewer than 5"
    ));
    assert!(message("Age,Pet").contains("needs rows below its header"));
    assert!(
        message(&table("id,Remark", ROWS, |row| format!("{row},remark {row}")))
            .contains("no column to learn")
    );
    assert!(
        message(&format!("{}\nred,40,1,500", table("Team,Age,Pay", ROWS, plain_row)))
            .contains("line 92: the row has more")
    );

    let single = learn(&table("Do you agree?", ROWS, |row| {
        ["Not at all", "Yes", "Yes, very much"][row as usize % 3].into()
    }));
    assert_eq!(single.recipe.people.attributes[0].values.len(), 3);
    let cells = |cell: &dyn Fn(u32) -> String| Vec::from_iter((0..300).map(cell)).join(",");
    let wide = table(&cells(&|at| format!("q{at}")), 30, |row| {
        cells(&|at| ((row * (at + 7) / 5 + at) % 3).to_string())
    });
    let mut options = LearnOptions::default();
    options.skip_comparison = true;
    let learnt = try_learn(&wide, &options).unwrap();
    assert_eq!(
        (learnt.value.columns.len(), learnt.value.recipe.people.attributes.len()),
        (300, 200)
    );
    assert_eq!(learnt.warnings[0].code, WarningCode::LimitReached);
}

#[test]
fn day_numbers_are_dates_under_such_a_heading_or_if_the_user_says_so() {
    let in_2023 = |header: &str| table(header, ROWS, |row| format!("{},a", 44_927 + row * 7 % 31));
    let dates = table("HireDate,B", ROWS, |row| format!("2023-01-{:02},a", 1 + row * 7 % 31));
    assert!(learn(&in_2023("HireDate,B")).recipe == learn(&dates).recipe);

    let mut options = LearnOptions::default();
    let kind = |options: &LearnOptions| {
        let learnt = try_learn(&in_2023("Updates,B"), options).unwrap().value;
        format!("{:?}", learnt.recipe.people.attributes[0].kind)
    };
    assert_eq!(kind(&options), "Number");
    options.columns.kinds.push(("Updates".into(), throng::LearntKind::Date));
    assert_eq!(kind(&options), "Date");
}

#[test]
fn cells_that_only_look_like_numbers_are_learnt_as_what_they_are() {
    type Cell<'a> = &'a dyn Fn(u32) -> String;
    let recipe = |cell: Cell| learn(&table("A\tB", ROWS, |row| cell(row) + "\tb")).recipe;
    let among = |values: &'static str| {
        move |row| values.split(' ').cycle().nth(row as usize).unwrap().to_owned()
    };
    let alike: [[Cell; 2]; 5] = [
        [&among("1 2 3 1,2 1,3 2,3"), &among("1 2 3 1|2 1|3 2|3")],
        [&among("1 1,5 2 2,5 5"), &among("1 1.5 2 2.5 5")],
        [&|row| format!("202302{}", 10 + row % 17), &|row| format!("2023-02-{}", 10 + row % 17)],
        [&|row| format!("{}:15", row % 20), &|row| format!("{}.25", row % 20)],
        [&among("0 5 10 77 88 99"), &among("0 5 10   ")],
    ];
    for [written, plain] in alike {
        assert!(recipe(written) == recipe(plain), "{}", written(3));
    }
    for labels in ["1.1 1.10 1.2", "+1 +44 +49"] {
        let values = recipe(&among(labels)).people.attributes.remove(0).values;
        let mut names = Vec::from_iter(values.into_iter().map(|value| value.name));
        names.sort();
        assert_eq!(names.join(" "), labels);
    }
}

#[test]
fn a_code_for_no_answer_can_be_given_for_one_column() {
    let mut options = LearnOptions::default();
    options.reading.missing.push("B=3".into());
    let text = table("A,B", ROWS, |row| format!("{},{}", 1 + row % 3, 1 + row / 3 % 3));
    let attributes = try_learn(&text, &options).unwrap().value.recipe.people.attributes;
    assert_eq!(Vec::from_iter(attributes.iter().map(|it| it.values.len())), [3, 2]);
}
