//! The settings of the papers' own experiments.

use super::Preset;

/// One of the growth paper's eight experiments, by its thousands of links, its communities' sizes
/// and its mechanisms.
macro_rules! experiment {
    ($number:literal, $thousands:literal, $sizes:ident, $mechanisms:ident) => {
        Preset {
            name: concat!("growth-exp", $number),
            title: concat!("Growth: experiment ", $number),
            description: concat!(
                "500 users and ", $thousands, ",000 links, in communities ",
                experiment!(about $sizes), ". ", experiment!(about $mechanisms)
            ),
            json: concat!(
                r#"{ "network": { "model": "growth", "closure": "ball", "wiring": "tables", "#,
                r#""users": 500, "links": "#, $thousands, "000, ",
                experiment!($sizes), ", ", experiment!($mechanisms), " } }"
            ),
        }
    };
    (about even) => { "of one size" };
    (about skewed) => { "of very different sizes" };
    (about uniform) => { "Every way to make a friend is as likely as any other." };
    (about closing) => { "Friends of friends link up, mostly inside their community." };
    (about popular) => { "Links go to the popular, mostly in other communities." };
    (even) => { r#""sizes": [0.2, 0.2, 0.2, 0.2, 0.2]"# };
    (skewed) => { r#""sizes": [0.005, 0.055, 0.11, 0.28, 0.55]"# };
    (uniform) => {
        r#""inside": 0.5, "newcomers": { "random": 0.5, "preferential": 0.5 },
        "existing": { "random": 0.25, "preferential": 0.25, "triangle": 0.25, "quadrangle": 0.25 }"#
    };
    (closing) => {
        r#""inside": 0.75, "newcomers": { "random": 0.33, "preferential": 0.66 },
        "existing": { "random": 0.1, "preferential": 0.2, "triangle": 0.3, "quadrangle": 0.4 }"#
    };
    (popular) => {
        r#""inside": 0.25, "newcomers": { "random": 0.17, "preferential": 0.83 },
        "existing": { "random": 0.12, "preferential": 0.63, "triangle": 0.12, "quadrangle": 0.12 }"#
    };
}

pub(crate) const PAPERS: &[Preset] = &[
    Preset {
        name: "growth-karate",
        title: "Growth: karate",
        description: "The growth paper's imitation of the karate club: 34 users in three \
                      communities.",
        json: r#"{ "network": { "model": "growth", "users": 34, "links": 78, "sizes": [0.24, 0.5,
            0.26], "inside": 0.8, "existing": { "random": 0.04, "preferential": 0.14,
            "triangle": 0.41, "quadrangle": 0.41 }, "newcomers": { "random": 0.22,
            "preferential": 0.78 }, "closure": "ball", "wiring": "tables" } }"#,
    },
    Preset {
        name: "growth-caltech",
        title: "Growth: Caltech",
        description: "The growth paper's imitation of Caltech's Facebook network: 769 users, \
                      densely linked.",
        json: r#"{ "network": { "model": "growth", "users": 769, "links": 16656, "sizes": [0.375,
            0.341, 0.254, 0.017, 0.005, 0.004, 0.003, 0.003], "inside": 0.85, "existing": {
            "random": 0.091, "preferential": 0.182, "triangle": 0.363, "quadrangle": 0.363 },
            "newcomers": { "random": 0.333, "preferential": 0.666 }, "closure": "ball",
            "wiring": "tables" } }"#,
    },
    experiment!(1, 2, even, uniform),
    experiment!(2, 2, even, closing),
    experiment!(3, 2, skewed, closing),
    experiment!(4, 2, skewed, popular),
    experiment!(5, 5, even, uniform),
    experiment!(6, 5, even, closing),
    experiment!(7, 5, skewed, closing),
    experiment!(8, 5, skewed, popular),
    Preset {
        name: "epicnet",
        title: "EpiCNet",
        description: "The EpiCNet paper's Table 2: about 32,000 users and 2 million \
                      friendships, in communities that overlap.",
        json: r#"{ "network": { "model": "epicnet", "population": 100000 } }"#,
    },
    Preset {
        name: "epicnet-directed",
        title: "EpiCNet, directed",
        description: "The EpiCNet paper's Table 3: about 19,000 users, who follow one another \
                      in 2 million one-way links.",
        json: r#"{ "network": { "model": "epicnet", "population": 50000, "directed": true,
            "sign_up_centre": 0.6666666666666666, "sign_up_width": 0.125 } }"#,
    },
];
