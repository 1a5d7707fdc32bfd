//! Where users and links stand by a measure.

use throng::{Dataset, UserMeasure};
use throng_core::Random;
use throng_core::network::Link;
use throng_core::sorting::sort_by;
use throng_core::words::{counted, decimal, thousands};

use super::columns::{measure_note, named_field};
use super::link_columns::LinkColumn;
use super::numbering::FinalUser;
use super::society::in_its_words;
use super::users::Names;
use crate::ask;
use crate::messages::{Failure, Leader, Line, Lines, Scatter};
use crate::worker::{Context, Handler, JobResult};

/// A card computes a measure only if that takes fewer visits of a link than this.
const CARD_BUDGET: u64 = 100_000_000;
const LEADERS: usize = 10;
/// A scatter plot has the highest in either column, and a random sample of the others.
const HIGHEST_POINTS: usize = 100;
const SAMPLED_POINTS: usize = 1500;

/// A number with about three significant digits.
pub(super) fn brief(number: f64) -> String {
    match number.abs() {
        100.0.. => format!(
            "{}{}",
            if number < 0.0 { "-" } else { "" },
            thousands(number.abs().round() as u64)
        ),
        size => decimal(number, (2.0 - size.max(1e-9).log10().floor()) as usize),
    }
}

/// Where a value stands among all, in plain words.
fn rank_in_words(value: f64, all: &[f64]) -> String {
    let count =
        |test: fn(&f64, &f64) -> bool| all.iter().filter(|other| test(other, &value)).count();
    let (higher, others, lower) = (count(f64::gt), count(f64::eq) - 1, count(f64::lt));
    let users = higher + others + lower + 1;
    let shared = match others {
        0 => String::new(),
        _ => format!(", with {}", counted(others as u64, "other")),
    };
    let of_all = format!("of {}{shared}", thousands(users as u64));
    match (higher, lower) {
        (0, 0) => "the same for everyone".into(),
        (0, _) => format!("the highest {of_all}"),
        (_, 0) => format!("the lowest {of_all}"),
        (1, _) => format!("the 2nd highest {of_all}"),
        (2, _) => format!("the 3rd highest {of_all}"),
        (3..10, _) => format!("the {}th highest {of_all}", higher + 1),
        _ => match 100 * lower as u64 / users as u64 {
            0 => format!("higher than {}", counted(lower as u64, "user")),
            percent => format!("higher than {percent}% of users"),
        },
    }
}

/// For a card: each measure's name, a user's value, and their rank.
pub(super) fn ranks(data: &Dataset, user: u32) -> Vec<[String; 3]> {
    let graph = &data.network.graph;
    let degrees = Vec::from_iter(graph.degrees().map(f64::from));
    let degree = degrees[user as usize];
    let row = |&measure: &UserMeasure| {
        let passes = match measure {
            UserMeasure::Betweenness => graph.users(),
            UserMeasure::Closeness => graph.users() / 10 + 1,
            _ => 100,
        };
        let is_quick = u64::from(passes) * 2 * u64::from(graph.links()) <= CARD_BUDGET;
        let [value, rank] = if is_quick || data.has_measured(measure) {
            let measured = data.measure_users(measure, &mut |_| {});
            let [about, aside] =
                if measured.estimate.is_some() { ["about ", " (estimate)"] } else { [""; 2] };
            match measured.get(user as usize) {
                Some(value) => [
                    format!("{about}{}", brief(value)),
                    rank_in_words(value, &measured.values) + aside,
                ],
                None => ["none".into(), String::new()],
            }
        } else {
            [String::new(), "colour by it to measure it".into()]
        };
        [measure.label().into(), value, rank]
    };
    let friends = [in_its_words(data, "Friends"), brief(degree), rank_in_words(degree, &degrees)];
    [friends].into_iter().chain(UserMeasure::ALL.iter().map(row)).collect()
}

/// A user, or a link's two users, with their values in two columns.
struct Point {
    users: [u32; 2],
    values: [f64; 2],
}

impl Handler for ask::Scatter {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let JobResult { data, view, progress, .. } = context.run()?;
        let point = |users, [x, y]: [Option<f64>; 2]| Some(Point { users, values: [x?, y?] });
        let (titles, mut notes, mut points): ([&str; 2], Vec<String>, Vec<Point>);
        if self.of_links {
            let found = self.columns.each_ref().map(|name| LinkColumn::named(data, name, progress));
            let [Some(x), Some(y)] = found else { return Ok(None) };
            let of_link =
                |link: Link| point([link.source, link.target], [x.of(&link), y.of(&link)]);
            points = data.network.links().filter_map(of_link).collect();
            (titles, notes) = ([x.title, y.title], vec![x.note, y.note]);
        } else {
            let found = self.columns.each_ref().map(|name| named_field(data, name, progress));
            let [Some(x), Some(y)] = found else { return Ok(None) };
            let of_user = |user| point([user; 2], [x.number(user), y.number(user)]);
            points = (0..data.report.users).filter_map(of_user).collect();
            titles = [x.title, y.title];
            notes = [x, y].iter().filter_map(|field| measure_note(data, field)).collect();
        }
        notes.dedup();
        let (all, noun) = (points.len(), if self.of_links { "link" } else { "user" });
        thin(&mut points);
        if points.len() < all {
            let all = counted(all as u64, noun);
            notes.push(format!(
                "Of {all}, the chart shows the highest and a random sample of the rest."
            ));
        }

        let names = Names::unless_misleading(data, view);
        let leader = |Point { users, values }: &Point| {
            let users = users[..1 + usize::from(self.of_links)].iter();
            let label = |&user: &u32| names.label(view.history_user(FinalUser(user)));
            Leader {
                ids: users.clone().map(|&user| data.network.ids.get(user).into()).collect(),
                name: Vec::from_iter(users.map(label)).join(" – "),
                values: values.map(brief),
            }
        };
        sort_by(&mut points, |a, b| b.values[1].total_cmp(&a.values[1]));
        let leaders = points.iter().take(LEADERS).map(leader).collect();
        sort_by(&mut points, |a, b| a.values[0].total_cmp(&b.values[0]));
        let [xs, ys] = [0, 1].map(|axis| points.iter().map(|point| point.values[axis]).collect());
        let chart = Lines {
            title: format!("{} against {}", titles[1], titles[0]),
            help: format!("Each dot is a {noun}. {}", notes.concat()),
            x_name: titles[0].into(),
            xs,
            lines: vec![Line::new(titles[1], ys)],
            is_scattered: true,
            ..Lines::default()
        };
        Ok(Some(Scatter { chart, leaders }))
    }
}

fn thin(points: &mut Vec<Point>) {
    const MOST: usize = 2 * HIGHEST_POINTS + SAMPLED_POINTS;
    if points.len() > MOST {
        for axis in 0..2 {
            let falling = |a: &Point, b: &Point| b.values[axis].total_cmp(&a.values[axis]);
            points[axis * HIGHEST_POINTS..].select_nth_unstable_by(HIGHEST_POINTS, falling);
        }
        Random::new(0, "scatter").shuffle(&mut points[2 * HIGHEST_POINTS..]);
        points.truncate(MOST);
    }
}

#[test]
fn a_rank_is_told_with_its_ties() {
    let all = Vec::from_iter((0..200).map(f64::from).chain([0.0, 198.0, f64::NAN]));
    for (value, words) in [
        (199.0, "the highest of 202"),
        (198.0, "the 2nd highest of 202, with 1 other"),
        (197.0, "the 4th highest of 202"),
        (100.0, "higher than 50% of users"),
        (1.0, "higher than 2 users"),
        (0.0, "the lowest of 202, with 1 other"),
    ] {
        assert_eq!(rank_in_words(value, &all), words);
    }
    assert_eq!(rank_in_words(3.0, &[3.0; 5]), "the same for everyone");
}
