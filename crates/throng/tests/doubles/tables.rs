//! Random tables with rare values, long tails, few blanks, bounds, lookups and secrets.

use throng_core::Random;

use crate::table;

/// Every value of the columns that must be left out has one of these in it.
pub const SECRETS: [&str; 5] = ["Zelnik", "@secret", "203.0.113.", "1961-", "Hush"];
/// The column whose values start with "Hush" looks harmless, so it has to be dropped by hand.
pub const DROPPED: &str = "Mood";

/// A small number, with each about half as common as the one before.
fn skewed(random: &mut Random) -> u32 {
    (1.5 * random.exponential()) as u32
}

pub fn staff(rows: u32, random: &mut Random) -> String {
    let header =
        "id,Team,Floor,Age,Tenure,Pay,Children,Joined,Sports,Late,Boss,Contact,Host,Born,Mood";
    let blank_share = random.pick(&[0.005, 0.03, 0.3]).unwrap();
    table(header, rows, |row| {
        let (team, age) = (skewed(random), 18 + random.below(45));
        let tenure = random.below(age - 17).min(random.below(30));
        let pay = (20_000.0 + 800.0 * f64::from(tenure)) * (1.0 + random.exponential());
        let sports = ["golf", "judo", "polo", "yoga", "luge"].into_iter().zip(1..);
        let sports = sports.filter(|(_, rank)| random.chance(0.7 / f64::from(rank * rank)));
        let sports = Vec::from_iter(sports.map(|(sport, _)| sport)).join("|");
        let boss = ["Ana", "Ben", "Eva", "Ivo"][row as usize % 4];
        let mut or_blank =
            |text: String| if random.chance(blank_share) { String::new() } else { text };
        let cells = [
            row.to_string(),
            or_blank(format!("team {team}")),
            format!("floor {}", team.min(2)),
            age.to_string(),
            or_blank(tenure.to_string()),
            or_blank(format!("{pay:.2}")),
            (skewed(random) * u32::from(age > 24)).to_string(),
            format!("{}-0{}-1{}", 2024 - tenure / 4, 1 + random.below(9), random.below(9)),
            sports,
            random.chance(if team == 0 { 0.03 } else { 0.4 }).to_string(),
            format!("{boss} Zelnik"),
            format!("desk{}@secret.example", row % 3),
            format!("203.0.113.{}", row % 4),
            format!("1961-0{}-01", 1 + row % 3),
            format!("Hush{}", row % 2),
        ];
        cells.join(",")
    })
}

/// Links among so many users, mostly between near ids, with a few users apart from the rest.
pub fn links(users: u32, random: &mut Random) -> String {
    let joined = users - 2 * random.below(4);
    let mut text = table("source,target", 4 * joined, |at| {
        let reach = if random.chance(0.9) { 8 } else { joined - 1 };
        format!("{},{}", at % joined, (at % joined + 1 + random.below(reach)) % joined)
    });
    text.extend((joined..users).step_by(2).map(|user| format!("\n{user},{}", user + 1)));
    text
}
