//! The settings of a society, and what they refuse.

use serde::{Deserialize, Serialize};

use super::census::{BAND, Census, MAX_BANDS};
use super::countries::{Country, Customs};
use crate::network::Size;
use crate::problem::require;
use crate::settings::{Fields, Kind, Parameter, Settings, Unused, choices, settings, unused_if};
use crate::words::{counted, thousands};
use crate::{MAX_LINKS, MAX_USERS, Problem};

const MIN_BANDS: usize = 4;
const MAX_HOUSEHOLD: usize = 30;
const COUNTS: Kind = Kind::Numbers(0.0, 1e12);
const SHARE_OR_NULL: Kind = Kind::NumberOrNull(0.0, 1.0);
const KILOMETRES: Kind = Kind::Number(0.01, 100.0);

choices! {
    /// Which part of a society becomes the network.
    SocietyView {
        All "all" "Everyone, with every link",
        Online "online" "Online: adults, with friends and kin",
    }
}

settings! {
    /// People in households on a map, linked through families, classes, teams, streets and circles
    /// of friends. `docs/society.md` has the method.
    ///
    /// Takes O(links) space, and time in proportion to the sum of the squared degrees.
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[non_exhaustive]
    pub struct SocietyModel {
        /// How many live in the town, children included.
        #[setting("People", Kind::Whole(1, MAX_USERS as u64))]
        pub users: u32 = 1000,
        /// It gives the ages, the households and the customs of families. For another country,
        /// choose a similar one, and paste its figures into the expert settings.
        #[setting("Country", Country::KIND)]
        pub country: Country,
        /// The online view is what a social app would see of the same town.
        #[setting("View", SocietyView::KIND)]
        pub view: SocietyView,
        /// On average, not counting family. Children have fewer, and adults more.
        #[setting("Friends for each person", Kind::Number(0.0, 200.0))]
        pub friends: f64 = 14.0,
        /// How many pupils a class has, on average.
        #[setting("Class size", Kind::Whole(2, 100))]
        pub class_size: u32 = 22,
        /// How many there are aged 0 to 4, 5 to 9 and so on, usually up to 85 and over. Counts or
        /// percentages will do. If empty, the country's.
        #[setting("Women by age", COUNTS, expert)]
        pub women: Vec<f64>,
        /// The same for men, in the same unit.
        #[setting("Men by age", COUNTS, expert)]
        pub men: Vec<f64>,
        /// How many households have one person, two people and so on. Counts or percentages will
        /// do. If empty, the country's.
        #[setting("Households by size", COUNTS, expert)]
        pub households: Vec<f64>,
        /// The usual age at a birth. Without a number, the country's.
        #[setting("Mothers' age", Kind::NumberOrNull(20.0, 40.0), expert)]
        pub mother_age: Option<f64>,
        /// By how many years the man of a couple is older, on average. Without a number, the
        /// country's.
        #[setting("Partners' gap in age", Kind::NumberOrNull(-5.0, 10.0), expert)]
        pub partner_gap: Option<f64>,
        /// The share of families that have one parent at home. Without a number, the country's.
        #[setting("Lone parents", SHARE_OR_NULL, expert)]
        pub lone_parents: Option<f64>,
        /// The share of households of two or more whose members are no family. Without a number,
        /// the country's.
        #[setting("Flatshares", SHARE_OR_NULL, expert)]
        pub flatshares: Option<f64>,
        /// The share of couples who are two women or two men.
        #[setting("Same-sex couples", Kind::SHARE, expert)]
        pub same_sex: f64 = 0.015,
        /// The share of couples who have one surname. Without a number, the country's.
        #[setting("Shared surnames", SHARE_OR_NULL, expert)]
        pub shared_surname: Option<f64>,
        /// The share of those over 54 who live with a child's family. Without a number, the
        /// country's, or more if the households are large.
        #[setting("Living with grandchildren", SHARE_OR_NULL, expert)]
        pub with_grandchildren: Option<f64>,
        /// The chance that an adult's living mother is in the same town.
        #[setting("Parents nearby", Kind::SHARE, expert)]
        pub kin_nearby: f64 = 0.7,
        /// The ages at which nursery, primary school, secondary school and college begin, and at
        /// which college ends.
        #[setting("School ages", Kind::Numbers(1.0, 30.0), expert)]
        pub school_ages: Vec<f64> = vec![3.0, 6.0, 12.0, 18.0, 24.0],
        /// The share of children of nursery age who attend one.
        #[setting("In a nursery", Kind::SHARE, expert)]
        pub nursery: f64 = 0.75,
        /// The share of people of college age who attend one.
        #[setting("At college", Kind::SHARE, expert)]
        pub students: f64 = 0.4,
        /// The shares who work, of those aged 16 to 24, 25 to 54, 55 to 64 and 65 to 74, not
        /// counting pupils and students.
        #[setting("At work", Kind::Numbers(0.0, 1.0), expert)]
        pub employment: Vec<f64> = vec![0.75, 0.78, 0.55, 0.12],
        /// The median workplace's staff. A few workplaces are far larger.
        #[setting("Workplace size", Kind::Whole(1, 500), expert)]
        pub workplace: u32 = 4,
        /// Larger workplaces are cut into teams of about this many, who all know each other.
        #[setting("Team size", Kind::Whole(2, 100), expert)]
        pub team: u32 = 8,
        /// How many people a square of the map holds. Most friendships stay within one.
        #[setting("District size", Kind::Whole(100, 1_000_000), expert)]
        pub district: u32 = 3000,
        /// How many people a neighbourhood holds. Without a number, 1,500, or a sixth of a smaller
        /// town.
        #[setting("Neighbourhood size", Kind::WholeOrNull(20, 1_000_000), expert)]
        pub neighbourhood: Option<u32>,
        /// People for each square kilometre.
        #[setting("Density", Kind::Number(10.0, 100_000.0), expert)]
        pub density: f64 = 3000.0,
        /// How far from home people find their school, their friends and their kin: the median, in
        /// kilometres.
        #[setting("Distance to friends", KILOMETRES, expert)]
        pub reach: f64 = 0.2,
        /// How far from home people work: the median in kilometres, on a map that is large enough.
        #[setting("Commute", KILOMETRES, expert)]
        pub commute: f64 = 3.0,
        /// How often people look for friends and kin beyond their district.
        #[setting("Distant links", Kind::SHARE, expert)]
        pub far: f64 = 0.15,
        /// How much people differ in their number of friends. It is the standard deviation of that
        /// number's logarithm.
        #[setting("Differences in popularity", Kind::Number(0.0, 2.0), expert)]
        pub spread: f64 = 1.2,
        /// The median size of a crowd: adults of like age who live near each other, and find most
        /// of their friends there.
        #[setting("Crowd size", Kind::Whole(10, 10_000), expert)]
        pub crowd: u32 = 130,
        /// The share of pairs in a circle of friends who are linked.
        #[setting("Closeness of circles", Kind::Number(0.1, 1.0), expert)]
        pub closeness: f64 = 0.57,
        /// How often two of an adult's friends and kin are linked themselves. It is the target for
        /// the online view.
        #[setting("Transitivity", Kind::SHARE, expert)]
        pub transitivity: f64 = 0.18,
    }
}

impl Settings for SocietyModel {
    const LABEL: &str = "Society";
    const HELP: &str = "Families, schools, workplaces and friends, on a map.";
    const PARAMETERS: &[Parameter] = Self::FIELDS;

    fn check(&self) -> Result<(), Problem> {
        self.check_lists()?;
        let census = Census::of(self);
        let (adults, homes) = (census.adults(), census.households.iter().sum::<u32>());
        let [ages, sizes] =
            [(&self.women, "\"women\" and \"men\""), (&self.households, "\"households\"")]
                .map(|(given, keys)| if given.is_empty() { "\"country\"" } else { keys });
        require!(
            adults >= homes,
            match () {
                () if !self.women.is_empty() => "network.women",
                () if !self.households.is_empty() => "network.households",
                () => "network.users",
            },
            "every household needs an adult, but among {} the ages in {ages} give {}, and the \
             sizes in {sizes} give {}",
            counted(self.users, "user"),
            counted(adults, "adult"),
            counted(homes, "household")
        );
        require!(
            self.all_links() <= MAX_LINKS.into(),
            "network.users",
            "they would have about {} links, and the limit is {}",
            thousands(self.all_links()),
            thousands(MAX_LINKS)
        );
        Ok(())
    }

    fn unused(&self) -> Vec<Unused> {
        let has_no_work = self.employment.iter().all(|&share| share == 0.0);
        let customs = [self.mother_age, self.partner_gap, self.lone_parents, self.flatshares];
        let customs = customs.iter().chain([&self.with_grandchildren, &self.shared_surname]);
        let is_all_given = !self.women.is_empty()
            && !self.households.is_empty()
            && customs.into_iter().all(Option::is_some);
        [
            unused_if(is_all_given, &["country"], "every figure that it gives has been replaced"),
            unused_if(self.districts() == 1, &["district"], "the town is a single district"),
            unused_if(has_no_work, &["workplace", "team", "commute"], "nobody works"),
            unused_if(
                self.friends == 0.0,
                &["spread", "crowd", "closeness", "transitivity"],
                "nobody has friends",
            ),
            unused_if(self.same_sex == 1.0, &["partner_gap"], "no couple is a man and a woman"),
        ]
        .concat()
    }
}

impl SocietyModel {
    fn check_lists(&self) -> Result<(), Problem> {
        let (women, men) = (self.women.len(), self.men.len());
        for (key, count) in [("network.women", women), ("network.men", men)] {
            require!(
                count == 0 || (MIN_BANDS..=MAX_BANDS).contains(&count),
                key,
                "it needs a number for each band of {BAND} years, from {MIN_BANDS} to {MAX_BANDS} \
                 of them, and has {count}"
            );
        }
        require!(
            women == men,
            if women < men { "network.women" } else { "network.men" },
            "\"women\" has {} and \"men\" has {men}; give both, with the same bands of age",
            counted(women as u64, "number")
        );
        let has_some = |list: &[f64]| list.is_empty() || list.iter().any(|&count| count > 0.0);
        require!(
            has_some(&self.women) || has_some(&self.men),
            "network.women",
            "\"women\" and \"men\" have nobody in any band"
        );
        let field = "network.households";
        require!(has_some(&self.households), field, "at least one must be above 0");
        require!(
            self.households.len() <= MAX_HOUSEHOLD,
            field,
            "it has {} numbers, and a household holds at most {MAX_HOUSEHOLD} people",
            self.households.len()
        );
        let ages = &self.school_ages;
        require!(
            ages.len() == 5 && ages.is_sorted() && ages.iter().all(|age| age.fract() == 0.0),
            "network.school_ages",
            "it needs five whole numbers that do not fall, such as 3, 6, 12, 18, 24"
        );
        require!(
            self.employment.len() == 4,
            "network.employment",
            "it needs four shares, and has {}",
            self.employment.len()
        );
        Ok(())
    }

    /// The women's and the men's bands, as given or else as the country has them.
    pub(super) fn pyramid(&self) -> [Vec<f64>; 2] {
        let figures = self.country.figures();
        match self.women.is_empty() {
            true => [figures.women, figures.men].map(|bands| bands.map(f64::from).into()),
            false => [self.women.clone(), self.men.clone()],
        }
    }

    pub(super) fn household_shares(&self) -> &[f64] {
        if self.households.is_empty() {
            self.country.figures().households
        } else {
            &self.households
        }
    }

    pub(super) fn customs(&self) -> Customs {
        let usual = self.country.figures().customs;
        Customs {
            mother_age: self.mother_age.unwrap_or(usual.mother_age),
            partner_gap: self.partner_gap.unwrap_or(usual.partner_gap),
            lone_parents: self.lone_parents.unwrap_or(usual.lone_parents),
            flatshares: self.flatshares.unwrap_or(usual.flatshares),
            with_grandchildren: self.with_grandchildren.unwrap_or(usual.with_grandchildren),
            shared_surname: self.shared_surname.unwrap_or(usual.shared_surname),
        }
    }

    pub(super) fn districts(&self) -> u32 {
        ((self.users + self.district / 2) / self.district.max(1)).max(1)
    }

    pub(super) fn friendships(&self) -> u32 {
        (f64::from(self.users) * self.friends / 2.0).round() as u32
    }

    /// Roughly how many links the whole town has. The online view is cut from it.
    pub(super) fn all_links(&self) -> u64 {
        let [women, men] = self.pyramid();
        let bands = || women.iter().zip(&men).map(|(women, men)| women + men);
        let young = bands().take(4).sum::<f64>() / bands().sum::<f64>().max(1e-300);
        let seats = |power: i32| {
            let sizes = self.household_shares().iter().zip(1..);
            sizes.map(|(share, size)| share * f64::from(size).powi(power)).sum::<f64>()
        };
        let of_adult = 9.0 + 0.6 * f64::from(self.team);
        let degree = self.friends + seats(2) / seats(1).max(1e-300) - 1.0
            + young * f64::from(self.class_size)
            + (1.0 - young) * of_adult;
        let users = f64::from(self.users);
        (users * degree.min(users - 1.0) / 2.0) as u64
    }

    pub(in crate::network) fn size(&self) -> Size {
        Size { users: self.users.into(), links: self.all_links(), spells: 0 }
    }
}
