//! Writes a network in each shape. A writer changes the network to what its shape can hold.

use serde_json::json;
use throng_core::Random;

use crate::people::{People, name, pick};

type Writer = fn(&mut People, &mut Random) -> String;

pub const SHAPES: [(&str, Writer); 13] = [
    ("links", |people, random| links(people, random, true)),
    ("links without a header", |people, random| links(people, random, false)),
    ("networkx", networkx),
    ("contacts", contacts),
    ("all pairs", all_pairs),
    ("adjacency list", adjacency_list),
    ("wide survey", wide_survey),
    ("names in a cell", names_in_a_cell),
    ("matrix", matrix),
    ("two modes", two_modes),
    ("sif", sif),
    ("dl", dl),
    ("json", node_link),
];

const END_NAMES: [[&str; 2]; 10] = [
    ["source", "target"],
    ["From", "To"],
    ["node1", "node2"],
    ["speaker", "listener"],
    ["Winner", "Loser"],
    ["absender", "empfaenger"],
    ["lender", "borrower"],
    ["V1", "V2"],
    ["who", "whom"],
    ["caller id", "callee id"],
];

struct Column {
    name: String,
    cells: Vec<String>,
}

fn column(name: &str, cells: impl IntoIterator<Item = impl ToString>) -> Column {
    Column { name: name.into(), cells: cells.into_iter().map(|cell| cell.to_string()).collect() }
}

/// Adds up to three columns that say nothing of who is linked, and perhaps an index and a shuffle.
fn clutter(columns: &mut Vec<Column>, random: &mut Random) {
    let (rows, mut kinds) = (columns[0].cells.len(), Vec::from_iter(0..7));
    random.shuffle(&mut kinds);
    for &kind in &kinds[..random.below(4) as usize] {
        let cell = |_| match kind {
            0 => (1 + random.below(5)).to_string(),
            1 => format!("{:.2}", 0.01 + random.unit()),
            2 => format!("2024-{:02}-{:02}", 1 + random.below(12), 1 + random.below(28)),
            3 => pick(random, &["work", "family", "school"]).into(),
            4 => format!("met at {} in {}", name(random), name(random)),
            5 => (1_300_000_000 + random.below(9_000_000)).to_string(),
            _ => (100 + random.below(900)).to_string(),
        };
        let name =
            ["closeness", "affinity", "when", "context", "remark", "logged", "minutes"][kind];
        columns.push(column(name, (0..rows).map(cell).collect::<Vec<_>>()));
    }
    if random.chance(0.3) {
        random.shuffle(columns);
    }
    if random.chance(0.3) {
        let start = random.below(2) as usize;
        columns
            .insert(0, column(pick(random, &["", "Unnamed: 0", "nr", "X"]), start..start + rows));
    }
}

fn join(rows: impl IntoIterator<Item = Vec<String>>, separator: char) -> String {
    let cell = |cell: &String| {
        let needs_quotes = cell.contains(separator) || separator == ' ' && cell.is_empty();
        if needs_quotes { format!("\"{cell}\"") } else { cell.clone() }
    };
    let line = |row: Vec<String>| {
        row.iter().map(cell).collect::<Vec<_>>().join(&separator.to_string()) + "\n"
    };
    rows.into_iter().map(line).collect()
}

fn separator(random: &mut Random) -> char {
    pick(random, &[',', ',', ',', ';', '\t', '\t', ' ', '|'])
}

fn table(columns: &[Column], has_header: bool, random: &mut Random) -> String {
    let header = has_header.then(|| columns.iter().map(|column| column.name.clone()).collect());
    let row = |at: usize| columns.iter().map(|column| column.cells[at].clone()).collect();
    join(header.into_iter().chain((0..columns[0].cells.len()).map(row)), separator(random))
}

fn ends(people: &People, pairs: &[(usize, usize)], random: &mut Random) -> Vec<Column> {
    let [source, target] = pick(random, &END_NAMES);
    vec![
        column(source, pairs.iter().map(|pair| &people.ids[pair.0])),
        column(target, pairs.iter().map(|pair| &people.ids[pair.1])),
    ]
}

fn links(people: &mut People, random: &mut Random, has_header: bool) -> String {
    people.drop_loners();
    let mut columns = ends(people, &people.links, random);
    clutter(&mut columns, random);
    table(&columns, has_header, random)
}

fn networkx(people: &mut People, random: &mut Random) -> String {
    people.ids.iter_mut().for_each(|id| *id = id.replace(' ', "_"));
    people.drop_loners();
    let (mark, more) =
        (pick(random, &[' ', ' ', ',', '\t']), pick(random, &["", "", ", 'hue': 'red'"]));
    let more = if mark == ',' { "" } else { more };
    let line = |&(a, b): &(usize, usize)| {
        format!(
            "{}{mark}{}{mark}{{'weight': {}{more}}}\n",
            people.ids[a],
            people.ids[b],
            1 + random.below(9)
        )
    };
    people.links.iter().map(line).collect()
}

fn contacts(people: &mut People, random: &mut Random) -> String {
    people.drop_loners();
    let mut pairs = people.links.repeat(1 + random.below(3) as usize);
    random.shuffle(&mut pairs);
    let mut time = pick(random, &[20, 31_220, 1_385_982_020]);
    let times: Vec<u32> = pairs.iter().map(|_| (time += 20 * random.below(3), time).1).collect();
    let mut columns = ends(people, &pairs, random);
    columns.insert(0, column("sec", times));
    if random.chance(0.5) {
        let class = |user: usize| ["1A", "1B", "2A"][user % 3];
        columns.push(column("Ci", pairs.iter().map(|pair| class(pair.0))));
        columns.push(column("Cj", pairs.iter().map(|pair| class(pair.1))));
    }
    table(&columns, random.chance(0.3), random)
}

fn all_pairs(people: &mut People, random: &mut Random) -> String {
    people.keep_few();
    let (users, listing) = (people.ids.len(), random.below(3));
    let is_listed = |&(a, b): &(usize, usize)| [a < b, a != b, true][listing as usize];
    let pairs: Vec<_> =
        (0..users * users).map(|at| (at / users, at % users)).filter(is_listed).collect();
    let is_linked =
        |&(a, b): &(usize, usize)| people.links.contains(&(a, b)) || people.links.contains(&(b, a));
    let marks = pick(random, &[["0", "1"], ["0", "1"], ["FALSE", "TRUE"], ["0.0", "1.0"]]);
    let mut columns = ends(people, &pairs, random);
    let name = pick(random, &["tie", "value", "advice", "y"]);
    columns.push(column(name, pairs.iter().map(|pair| marks[usize::from(is_linked(pair))])));
    clutter(&mut columns, random);
    table(&columns, random.chance(0.8), random)
}

fn adjacency_list(people: &mut People, random: &mut Random) -> String {
    let rows = (0..people.ids.len()).map(|user| (people.ids[user].clone(), people.friends(user)));
    match random.below(4) {
        0 => rows.map(|(user, friends)| format!("{user}: {}\n", friends.join(", "))).collect(),
        1 => rows.map(|(user, friends)| format!("{user}\t{}\n", friends.join(","))).collect(),
        _ => join(rows.map(|(user, friends)| [vec![user], friends].concat()), separator(random)),
    }
}

fn respondents(people: &People, random: &mut Random) -> Column {
    column(pick(random, &["name", "id", "Your name", "pupil", "Befragte"]), &people.ids)
}

fn wide_survey(people: &mut People, random: &mut Random) -> String {
    let (stem, blank) =
        (pick(random, &["friend", "Choice ", "Q3_", "amigo"]), pick(random, &["", "", "NA"]));
    let friends: Vec<_> = (0..people.ids.len()).map(|user| people.friends(user)).collect();
    let mut columns = vec![respondents(people, random)];
    for place in 0..friends.iter().map(Vec::len).max().unwrap().max(3) {
        let cells = friends.iter().map(|names| names.get(place).map_or(blank, String::as_str));
        columns.push(column(&format!("{stem}{}", place + 1), cells));
    }
    clutter(&mut columns, random);
    table(&columns, true, random)
}

fn names_in_a_cell(people: &mut People, random: &mut Random) -> String {
    let mark = pick(random, &[", ", ",", "; ", ";", "|"]);
    let cells = (0..people.ids.len()).map(|user| people.friends(user).join(mark));
    let friends = column(pick(random, &["friends", "Who do you play with?", "bekannte"]), cells);
    let mut columns = vec![respondents(people, random), friends];
    clutter(&mut columns, random);
    table(&columns, true, random)
}

fn entries(
    people: &People,
    rows: std::ops::Range<usize>,
    columns: std::ops::Range<usize>,
    random: &mut Random,
) -> Vec<Vec<String>> {
    let (is_symmetric, is_weighted) = (random.chance(0.6), random.chance(0.3));
    let entry = |a: usize, b: usize| {
        let is_linked =
            people.links.contains(&(a, b)) || is_symmetric && people.links.contains(&(b, a));
        (usize::from(is_linked) * if is_weighted { 1 + (a + b) % 4 } else { 1 }).to_string()
    };
    rows.map(|row| columns.clone().map(|column| entry(row, column)).collect()).collect()
}

fn framed(
    mut rows: Vec<Vec<String>>,
    left: &[String],
    top: &[String],
    random: &mut Random,
) -> String {
    rows.iter_mut().zip(left).for_each(|(row, label)| row.insert(0, label.clone()));
    let corner =
        pick(random, &[Some(""), Some(""), Some("name"), None]).filter(|_| !left.is_empty());
    let header = (!top.is_empty())
        .then(|| corner.map(String::from).into_iter().chain(top.to_vec()).collect());
    join(header.into_iter().chain(rows), separator(random))
}

fn matrix(people: &mut People, random: &mut Random) -> String {
    people.keep_few();
    let users = people.ids.len();
    let rows = entries(people, 0..users, 0..users, random);
    let numbered = |prefix: &str| (1..=users).map(|at| format!("{prefix}{at}")).collect::<Vec<_>>();
    match random.below(6) {
        0 => framed(rows, &[], &people.ids, random),
        1 => framed(rows, &people.ids, &[], random),
        2 => framed(rows, &people.ids, &people.ids, random),
        3 => framed(rows, &people.ids, &numbered("V"), random),
        labels => {
            people.ids = numbered("");
            let (left, top) =
                if labels == 4 { (numbered(""), numbered("V")) } else { Default::default() };
            framed(rows, &left, &top, random)
        }
    }
}

fn two_modes(people: &mut People, random: &mut Random) -> String {
    people.ids.truncate(pick(random, &[8, 30]));
    let (users, events) = (people.ids.len(), 3 + random.below(8) as usize);
    people.ids.extend((0..events).map(|event| {
        format!("{} day", ["Chess", "Choir", "Judo"][event % 3].repeat(1 + event / 3))
    }));
    let cells = (0..users * events).map(|at| (at / events, users + at % events));
    // Numbered rows with nothing on the diagonal could not be told from a matrix of one mode.
    people.links = cells.filter(|&cell| cell == (0, users) || random.chance(0.35)).collect();
    let rows = entries(people, 0..users, users..users + events, random);
    framed(rows, &people.ids[..users], &people.ids[users..], random)
}

fn sif(people: &mut People, random: &mut Random) -> String {
    people.drop_loners();
    let relations = &["pp", "pd"][..1 + random.below(2) as usize];
    let rows: Vec<(usize, Vec<String>)> = match random.chance(0.7) {
        true => people.links.iter().map(|&(a, b)| (a, vec![people.ids[b].clone()])).collect(),
        false => (0..people.ids.len()).map(|user| (user, people.friends(user))).collect(),
    };
    let row = |(user, friends): (usize, Vec<String>)| {
        let relation = (!friends.is_empty()).then(|| relations[user % relations.len()].to_owned());
        [people.ids[user].clone()].into_iter().chain(relation).chain(friends).collect()
    };
    join(rows.into_iter().map(row), pick(random, &[' ', '\t']))
}

fn dl(people: &mut People, random: &mut Random) -> String {
    people.keep_few();
    let (users, labels) = (people.ids.len(), join([people.ids.clone()], ' '));
    let (format, data) = match random.below(3) {
        0 => ("fullmatrix", entries(people, 0..users, 0..users, random)),
        1 => (
            "edgelist1",
            people
                .links
                .iter()
                .map(|&(a, b)| vec![(a + 1).to_string(), (b + 1).to_string()])
                .collect(),
        ),
        _ => (
            "nodelist1 labels embedded",
            (0..users)
                .map(|user| [vec![people.ids[user].clone()], people.friends(user)].concat())
                .collect(),
        ),
    };
    format!("DL n={users}\nformat = {format}\nlabels:\n{labels}data:\n{}", join(data, ' '))
}

fn node_link(people: &mut People, random: &mut Random) -> String {
    let (key, by_position) = pick(random, &[("id", false), ("name", false), ("name", true)]);
    let id = |user: usize| match people.ids[user].parse::<u32>() {
        Ok(number) if !by_position => json!(number),
        _ => json!(people.ids[user]),
    };
    let end = |user: usize| if by_position { json!(user) } else { id(user) };
    let nodes: Vec<_> =
        (0..people.ids.len()).map(|user| json!({ key: id(user), "group": user % 3 })).collect();
    let links: Vec<_> =
        people.links.iter().map(|&(a, b)| json!({ "source": end(a), "target": end(b) })).collect();
    json!({ "nodes": nodes, pick(random, &["links", "edges"]): links }).to_string()
}
