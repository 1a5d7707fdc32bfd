//! Cuts a range of numbers or dates into about ten bands with round ends.

use super::quantity::{Quantity, calendar_date, day_number};
use crate::words::decimal;

const USUAL_BANDS: f64 = 10.0;
/// If the median is within this share of the range from its start, the data is skewed: bands of
/// equal width would put nearly everyone into the first.
const SKEWED: f64 = 0.08;

pub(crate) struct Bands {
    /// Where each band starts, except for the first.
    pub cuts: Vec<f64>,
    pub names: Vec<String>,
}

/// 10 to a small power, exactly.
pub(crate) fn power_of_ten(power: u32) -> f64 {
    10_u64.pow(power) as f64
}

impl Bands {
    pub fn of_numbers([least, median, greatest]: [f64; 3], decimals: u32) -> Self {
        // In units of the last decimal, every end is a whole number.
        let scale = power_of_ten(decimals);
        let [least, median, greatest] = [least, median, greatest].map(|n| (n * scale).round());
        let round_numbers = |digits: &'static [f64]| {
            let powers = std::iter::successors(Some(1.0), |power| Some(power * 10.0)).take(24);
            powers.flat_map(move |power| digits.iter().map(move |digit| digit * power))
        };
        let span = greatest - least;
        let mut cuts: Vec<f64> = if least >= 0.0 && median - least < SKEWED * span {
            round_numbers(&[1.0, 3.0]).filter(|&cut| cut > median / 10.0).collect()
        } else {
            let step = round_numbers(&[1.0, 2.0, 5.0]).find(|step| step * USUAL_BANDS >= span);
            let step = step.unwrap_or(span);
            (1..=11).map(|at| ((least / step).floor() + f64::from(at)) * step).collect()
        };
        cuts.retain(|&cut| {
            least < cut && (cut < greatest || cut == greatest && span <= USUAL_BANDS)
        });
        cuts.dedup();
        let between = if least < 0.0 { " to " } else { "–" };
        let text = |units: f64| decimal(units / scale, decimals as usize);
        let names = names([least, greatest], &cuts, between, &text);
        Self { cuts: cuts.iter().map(|cut| cut / scale).collect(), names }
    }

    pub fn of_dates(least: f64, greatest: f64) -> Self {
        const DAYS_A_MONTH: f64 = 30.44;
        let span = greatest - least;
        let in_days = [1.0, 7.0].into_iter().find(|days| days * USUAL_BANDS >= span);
        let (mut cuts, shown_characters): (Vec<f64>, _) = match in_days {
            Some(days) => ((1..=10).map(|at| least + days * f64::from(at)).collect(), 10),
            None => {
                let mut steps = [1, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000].into_iter();
                let fits = |&months: &i32| f64::from(months) * DAYS_A_MONTH * USUAL_BANDS >= span;
                let step = steps.find(fits).unwrap_or(12_000);
                let (year, month, _) = calendar_date(least as i32);
                let first = (year * 12 + i32::from(month) - 1) / step;
                let start = |month: i32| day_number(month / 12, (month % 12) as u8 + 1, 1);
                let starts = (1..=11).filter_map(|at| start((first + at) * step));
                (starts.map(f64::from).collect(), if step < 12 { 7 } else { 4 })
            }
        };
        cuts.retain(|&cut| cut <= greatest);
        let text =
            |day| Quantity::new(day, true).to_string().chars().take(shown_characters).collect();
        let between = if shown_characters == 4 { "–" } else { " to " };
        Self { names: names([least, greatest], &cuts, between, &text), cuts }
    }

    pub fn position(&self, number: f64) -> u32 {
        self.cuts.partition_point(|&cut| cut <= number) as u32
    }
}

/// The bands' names, such as `20–24`. The bounds and the cuts must be whole numbers.
fn names(
    [least, greatest]: [f64; 2],
    cuts: &[f64],
    between: &str,
    text: &dyn Fn(f64) -> String,
) -> Vec<String> {
    let firsts = [least].into_iter().chain(cuts.iter().copied());
    let lasts = cuts.iter().map(|cut| cut - 1.0).chain([greatest]);
    let name = |(first, last)| match (text(first), text(last)) {
        (first, last) if first == last => first,
        (first, last) => format!("{first}{between}{last}"),
    };
    firsts.zip(lasts).map(name).collect()
}

#[test]
fn bands_have_round_ends() {
    let numbers = |ends, decimals| Bands::of_numbers(ends, decimals).names.join(" ");
    assert_eq!(
        numbers([18.0, 30.0, 60.0], 0),
        "18–19 20–24 25–29 30–34 35–39 40–44 45–49 50–54 55–60"
    );
    assert_eq!(numbers([0.1, 0.2, 0.3], 1), "0.1 0.2 0.3");
    assert_eq!(numbers([0.0, 40.0, 2000.0], 0), "0–9 10–29 30–99 100–299 300–999 1000–2000");
    assert_eq!(numbers([7.0; 3], 2), "7");
    let day = |text| Quantity::parse(text).unwrap().value();
    let dates = |first, last| Bands::of_dates(day(first), day(last)).names.join(", ");
    assert_eq!(dates("2023-11-05", "2024-02-01"), "2023-11, 2023-12, 2024-01, 2024-02");
    assert!(dates("2001-06-01", "2015-01-01").starts_with("2001, 2002–2003, 2004–2005"));
}
