//! The countries that are built in.
//!
//! The pyramids are those of 2020 in the United Nations' *World Population Prospects 2024* (CC BY
//! 3.0 IGO). The household sizes are from the US Census Bureau (2019), from Eurostat's table
//! `ilc_lvph03` (2018), and for Malawi from the Institute for Disease Modeling. India's household
//! sizes and all the customs are Throng's own estimates.

use serde_json::Value;

use crate::Problem;
use crate::settings::{Kind, choices};
use crate::words::{listed, quoted};

choices! {
    /// A country whose figures are built in, by its code in ISO 3166.
    Country {
        UnitedStates "us" "United States",
        Germany "de" "Germany",
        Italy "it" "Italy",
        UnitedKingdom "gb" "United Kingdom",
        India "in" "India",
        Malawi "mw" "Malawi",
    }
}

/// How a country's families are made. Each field stands in for the setting of its name.
#[derive(Clone, Copy)]
pub(super) struct Customs {
    pub mother_age: f64,
    pub partner_gap: f64,
    pub lone_parents: f64,
    pub flatshares: f64,
    pub with_grandchildren: f64,
    pub shared_surname: f64,
}

pub(super) struct Figures {
    pub women: [u32; 18],
    pub men: [u32; 18],
    pub households: &'static [f64],
    pub customs: Customs,
}

impl Country {
    pub(super) fn figures(self) -> &'static Figures {
        &FIGURES[self as usize]
    }

    /// The code of a country that was written by its name, in capitals, or as "uk". The usual
    /// suggestion of the nearest spelling would offer the United States for Ukraine.
    pub(crate) fn code_of(written: &str) -> Result<Value, Problem> {
        let Kind::Choice(all) = Self::KIND else { unreachable!("it is a choice") };
        let name = if written.eq_ignore_ascii_case("uk") { "gb" } else { written.trim() };
        let is_it = |(code, label): &&(&str, &str)| {
            code.eq_ignore_ascii_case(name) || label.eq_ignore_ascii_case(name)
        };
        all.iter().find(is_it).map(|(code, _)| (*code).into()).ok_or_else(|| {
            let known =
                listed(all.iter().map(|(code, label)| format!("\"{code}\" ({label})")), "or");
            let message = format!(
                "{} is not built in; choose {known}, or give its own figures as \"women\", \"men\" \
                 and \"households\"",
                quoted(written)
            );
            Problem::new("network.country", message)
        })
    }
}

/// In the order of [`Country`].
const FIGURES: [Figures; 6] = [
    Figures {
        women: [
            9470318, 10080408, 10816083, 10721315, 10735334, 11476204, 11599981, 11239758,
            10479521, 10128260, 10416040, 11117570, 10751294, 9297604, 7652196, 5313509, 3586040,
            3844620,
        ],
        men: [
            9929876, 10656038, 11479285, 11438176, 11524104, 12332024, 12430142, 11962751,
            11053046, 10592402, 10754050, 11233856, 10464442, 8653653, 6862801, 4445342, 2665622,
            2232492,
        ],
        households: &[28.02, 34.26, 15.47, 12.62, 5.89, 2.28, 1.46],
        customs: Customs {
            mother_age: 29.0,
            partner_gap: 2.3,
            lone_parents: 0.25,
            flatshares: 0.04,
            with_grandchildren: 0.04,
            shared_surname: 0.7,
        },
    },
    Figures {
        women: [
            1942452, 1837965, 1816103, 1895610, 2200925, 2414018, 2698618, 2617296, 2491053,
            2583879, 3293260, 3394092, 2920628, 2561382, 2048146, 2032781, 1956383, 1632882,
        ],
        men: [
            2045564, 1942437, 1924232, 2029570, 2425366, 2609228, 2866592, 2698366, 2521004,
            2608081, 3343528, 3404582, 2835794, 2330790, 1804806, 1657344, 1407867, 836083,
        ],
        households: &[41.5, 34.0, 12.0, 9.1, 2.5, 0.9],
        customs: Customs {
            mother_age: 30.0,
            partner_gap: 2.8,
            lone_parents: 0.19,
            flatshares: 0.03,
            with_grandchildren: 0.02,
            shared_surname: 0.7,
        },
    },
    Figures {
        women: [
            1092336, 1263224, 1376252, 1387686, 1414437, 1534378, 1630790, 1771391, 2065266,
            2387080, 2465814, 2359721, 2050773, 1834565, 1791372, 1462258, 1318112, 1477708,
        ],
        men: [
            1153550, 1338009, 1461026, 1484560, 1571804, 1625420, 1666205, 1794442, 2074124,
            2354251, 2398348, 2259410, 1925326, 1678152, 1580094, 1182953, 942217, 739714,
        ],
        households: &[32.6, 27.9, 19.4, 15.8, 3.3, 1.0],
        customs: Customs {
            mother_age: 31.0,
            partner_gap: 3.0,
            lone_parents: 0.17,
            flatshares: 0.02,
            with_grandchildren: 0.04,
            shared_surname: 0.0,
        },
    },
    Figures {
        women: [
            1860598, 2044335, 1991011, 1816803, 2022538, 2220198, 2232771, 2271776, 2095656,
            2233495, 2370083, 2238093, 2000100, 1788684, 1741470, 1292722, 960729, 1042039,
        ],
        men: [
            1961581, 2149421, 2093709, 1920382, 2150076, 2300530, 2216268, 2226038, 2067895,
            2185184, 2200370, 2083281, 1868322, 1622294, 1611395, 1082116, 769394, 620506,
        ],
        households: &[30.5, 34.2, 15.9, 13.6, 4.0, 1.7],
        customs: Customs {
            mother_age: 29.5,
            partner_gap: 2.3,
            lone_parents: 0.24,
            flatshares: 0.04,
            with_grandchildren: 0.03,
            shared_surname: 0.7,
        },
    },
    Figures {
        women: [
            56846872, 58963120, 60665244, 62395896, 60243688, 57840212, 54935788, 49741492,
            43638104, 38698224, 33728260, 29100528, 24253236, 18896130, 12455934, 8005258, 4874200,
            3160044,
        ],
        men: [
            61733760, 64602112, 66713772, 68749856, 66502012, 63185624, 59595632, 53887016,
            46734880, 40676624, 34948448, 29842076, 24391302, 18414252, 11412174, 6763527, 3761711,
            2260686,
        ],
        households: &[3.7, 9.7, 13.6, 22.7, 18.8, 12.9, 7.4, 4.6, 2.6, 1.8, 1.2, 1.0],
        customs: Customs {
            mother_age: 25.0,
            partner_gap: 4.8,
            lone_parents: 0.1,
            flatshares: 0.005,
            with_grandchildren: 0.55,
            shared_surname: 0.9,
        },
    },
    Figures {
        women: [
            1468432, 1417615, 1334600, 1121232, 936380, 808763, 714938, 604276, 418682, 289202,
            248516, 199994, 138442, 99533, 86559, 62624, 36706, 25114,
        ],
        men: [
            1474099, 1411325, 1316563, 1102717, 913488, 749894, 616392, 536682, 427096, 290286,
            197900, 151648, 115812, 81918, 62320, 41306, 21316, 11512,
        ],
        households: &[6.4, 10.8, 17.3, 18.2, 17.3, 13.3, 8.4, 4.4, 3.9],
        customs: Customs {
            mother_age: 26.5,
            partner_gap: 5.0,
            lone_parents: 0.25,
            flatshares: 0.005,
            with_grandchildren: 0.3,
            shared_surname: 0.7,
        },
    },
];
