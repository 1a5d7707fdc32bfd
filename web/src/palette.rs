//! Colours. Communities have a palette of their own, so one colour means one community everywhere.

use std::fmt;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Colour(pub [u8; 3]);

const fn hex(number: u32) -> Colour {
    Colour([(number >> 16) as u8, (number >> 8) as u8, number as u8])
}

/// The ten-colour sequence of M. A. Petroff, "Accessible color sequences for data visualization"
/// (2021), with the greys moved to the end.
const COMMUNITIES: [u32; 10] = [
    0x3f90da, 0xffa90e, 0xbd1f01, 0x832db6, 0x92dadd, 0xe76300, 0xb9ac70, 0xa96b59, 0x717581,
    0x94a4a2,
];
/// From Paul Tol's "muted" scheme, which is also safe for colour blindness.
const VALUES: [u32; 9] =
    [0x44aa99, 0xcc6677, 0xddcc77, 0x5544aa, 0x88ccee, 0x117733, 0xaa4499, 0x999933, 0x882255];
/// Based on viridis, with a lighter start and a darker end, so that it shows on both backgrounds.
const RAMP: [u32; 5] = [0x7d5fd0, 0x3b86bd, 0x1fa39a, 0x62c255, 0xe3c414];

/// Susceptible, exposed, infectious and recovered.
const STATES: [u32; 4] = [0x8fb8d8, 0xe0a030, 0xe0344c, 0x7d68c8];

/// These bounds give a contrast of 3.3 to 1 with the dark background, and of 1.8 to 1 with white.
const LEAST_LUMINANCE: f64 = 0.15;
const MOST_LUMINANCE: f64 = 0.53;

/// The colour of the community with this rank by size.
pub fn community(rank: u32) -> Colour {
    legible(COMMUNITIES.get(rank as usize).map_or_else(|| generated(rank), |&code| hex(code)))
}

/// For the values of an unordered attribute, and for roles.
pub fn value(position: u32) -> Colour {
    legible(VALUES.get(position as usize).map_or_else(|| generated(position), |&code| hex(code)))
}

/// The colour of a state in a contagion. The protected come last, and are empty rings.
pub fn state(position: u32, theme: Theme) -> Colour {
    STATES.get(position as usize).map_or(theme.paper, |&code| hex(code))
}

/// The colour of one of a column's `levels` levels. Ordered levels get colours along a ramp.
pub fn level(position: u32, levels: u32, is_ordered: bool) -> Colour {
    if is_ordered {
        ramp(f64::from(position) / f64::from(levels.max(2) - 1))
    } else {
        value(position)
    }
}

/// Lightens or darkens a colour until it shows on both the dark background and the white one.
fn legible(mut colour: Colour) -> Colour {
    while colour.luminance() < LEAST_LUMINANCE {
        colour = Colour(colour.0.map(|part| part.saturating_add(part / 16 + 2)));
    }
    while colour.luminance() > MOST_LUMINANCE {
        colour = colour.towards(hex(0), 0.04);
    }
    colour
}

/// The colour at a position from 0 to 1 on the ramp for ordered values.
fn ramp(share: f64) -> Colour {
    let along = share.clamp(0.0, 0.9999) * (RAMP.len() - 1) as f64;
    hex(RAMP[along as usize]).towards(hex(RAMP[along as usize + 1]), along.fract())
}

/// No palette has more than ten colours that everyone can tell apart. Further colours are soft
/// hues, each a golden angle from the last.
fn generated(number: u32) -> Colour {
    let lightness = 0.48 + 0.12 * f64::from(number % 3);
    let hue = f64::from(number) * 2.399_963;
    Colour(
        [0.0, 2.094, 4.189]
            .map(|phase: f64| (255.0 * (lightness + 0.2 * (hue + phase).cos())) as u8),
    )
}

impl Colour {
    /// The relative luminance from 0 to 1, roughly as WCAG defines it.
    fn luminance(self) -> f64 {
        let [red, green, blue] = self.0.map(|part| (f64::from(part) / 255.0).powf(2.2));
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    /// Black or white, whichever reads better on it.
    pub fn ink(self) -> Self {
        hex(if self.luminance() > 0.19 { 0x10141b } else { 0xffffff })
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        Self([0, 1, 2].map(|at| {
            (f64::from(self.0[at]) * (1.0 - share) + f64::from(other.0[at]) * share).round() as u8
        }))
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "#{:02x}{:02x}{:02x}", self.0[0], self.0[1], self.0[2])
    }
}

/// The colours that drawings share with `styles.css`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Theme {
    pub is_dark: bool,
    pub paper: Colour,
    pub ink: Colour,
    pub quiet_ink: Colour,
    pub rule: Colour,
    pub accent: Colour,
}

impl Theme {
    pub const LIGHT: Self = Self {
        is_dark: false,
        paper: hex(0xffffff),
        ink: hex(0x1b2230),
        quiet_ink: hex(0x586274),
        rule: hex(0xdde1e8),
        accent: hex(0x0b7168),
    };
    pub const DARK: Self = Self {
        is_dark: true,
        paper: hex(0x171b22),
        ink: hex(0xe8ebf0),
        quiet_ink: hex(0xa3adbd),
        rule: hex(0x323946),
        accent: hex(0x4fd1c1),
    };

    /// The colour of things that are shown only as a backdrop.
    pub fn faint(self) -> Colour {
        self.paper.towards(self.quiet_ink, 0.3)
    }
}
