//! Tables to learn from, and pasted cross-tables.

use throng_core::fit::learn;
use throng_formats::{read_cross_table, read_survey};

/// Each column of a survey, as its name and its cells, with `_` for a blank.
fn columns(text: &str) -> Vec<String> {
    let (table, _) = read_survey(text.as_bytes()).unwrap();
    let rows = 0..table.ids.count();
    let cells = |column: &throng_core::network::UserColumn| {
        let cells: Vec<_> = rows.clone().map(|row| column.get(row).unwrap_or("_")).collect();
        format!("{}: {}", column.name, cells.join(" "))
    };
    table.columns.iter().map(cells).collect()
}

#[test]
fn a_surveys_numbers_dates_and_blanks_are_made_uniform() {
    let text = ";Größe;Seit;Tier\n1;1,5;31.01.2024;None\n2;NA;01.02.2024;NA\n3;1.200,25;;#REF!\n";
    assert_eq!(
        columns(text),
        ["Größe: 1.5 _ 1200.25", "Seit: 2024-01-31 2024-02-01 _", "Tier: None _ _"]
    );
    assert_eq!(columns("a,a\n1,2\n"), ["a: 1", "a (2): 2"]);
    assert_eq!(columns("pet,age\ncat,1\ndog,2\nTotal,3\n"), ["pet: cat dog", "age: 1 2"]);
}

#[test]
fn a_faulty_survey_is_refused_at_its_line() {
    for (text, expected) in [
        ("1,2\n3,4\n", "line 1: the first row must name the columns"),
        ("a,b\n", "needs rows below its header"),
        ("a,b\n1,2\n1,2\n1,2\n1,2,3\n", "line 5: the row has more than"),
        ("graph [ node [ id 1 ] ]", "this is GML"),
    ] {
        let message = read_survey(text.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let (table, _) = read_survey(b"name,email\nAda,a@b.c\nBo,b@c.d\nCy,c@d.e\n").unwrap();
    assert!(learn(&table).unwrap_err().message.contains("they may identify people"));
}

#[test]
fn a_cross_table_leaves_out_its_totals() {
    let text = "Jobs in 2024\nAge\tStudent\tWorking\tTotal\n18-25\t60%\t40%\t100%\n26+\t\t1\t1\nTotal\t1\t1\t2\n";
    let table = read_cross_table(text.as_bytes()).unwrap();
    assert_eq!(
        (table.by, table.rows, table.columns),
        (
            "Age".into(),
            vec!["18-25".into(), "26+".into()],
            vec!["Student".into(), "Working".into()]
        )
    );
    assert_eq!(table.cells, [[0.6, 0.4], [0.0, 1.0]]);
    let fault = read_cross_table(b"Age,a,b\nold,1,-2\n").unwrap_err();
    assert_eq!(fault.to_string(), "line 2: \"-2\" is not a count or a share");
}
