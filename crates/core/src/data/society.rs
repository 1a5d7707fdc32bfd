//! What a society knows beyond its links: their kinds, and the households and groups behind them.

use serde::{Deserialize, Serialize};

use super::Target;
use crate::graph::Graph;

/// 31 December 2025, as days since 1970. Ages are as of this day, and no link is later.
pub(crate) const TODAY: i32 = 20_453;
/// The age from which someone is an adult.
pub(crate) const ADULT: u8 = 18;

macro_rules! link_kinds {
    ($($(#[$doc:meta])* $kind:ident $key:literal,)+) => {
        /// How two people of a society know each other.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum LinkKind {
            $($(#[$doc])* $kind,)+
        }

        impl LinkKind {
            /// Every kind, in the order in which a link lists its own.
            pub const ALL: &[Self] = &[$(Self::$kind),+];

            /// Its name in the column `kinds`.
            pub fn key(self) -> &'static str {
                [$($key),+][self as usize]
            }
        }
    };
}

link_kinds! {
    /// A couple, who always live together.
    Partner "partner",
    /// A parent and their child. The older one is the parent.
    Parent "parent",
    /// Two children of the same parents.
    Sibling "sibling",
    /// A grandparent, a parent-in-law or a step-parent.
    Relative "relative",
    /// Two who share a household, and have none of the links above.
    Housemate "housemate",
    /// Two of the same class.
    Classmate "classmate",
    /// A teacher and their pupil. The older one is the teacher.
    Teacher "teacher",
    /// Two of the same team.
    Colleague "colleague",
    /// Two adults of nearby households.
    Neighbour "neighbour",
    /// Two friends, who are never kin.
    Friend "friend",
    /// A celebrity and a fan who knows them in no other way. Only the stage `follows` adds these.
    Fan "fan",
}

impl LinkKind {
    /// The kind with this name in the column `kinds`.
    pub fn named(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.key() == key)
    }
}

/// A set of [`LinkKind`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LinkKinds(u16);

impl LinkKinds {
    /// The kinds that make two people family.
    pub const KIN: Self =
        Self::of(&[LinkKind::Partner, LinkKind::Parent, LinkKind::Sibling, LinkKind::Relative]);
    /// The kinds that the online view keeps.
    pub const ONLINE: Self = Self::KIN.with(Self::of(&[LinkKind::Friend, LinkKind::Fan]));

    /// The kinds by the sphere of life that they belong to, with the page's name for each.
    pub const SPHERES: [(&str, Self); 6] = [
        ("Family", Self::KIN),
        ("Housemates", Self::of(&[LinkKind::Housemate])),
        ("School", Self::of(&[LinkKind::Classmate, LinkKind::Teacher])),
        ("Work", Self::of(&[LinkKind::Colleague])),
        ("Neighbours", Self::of(&[LinkKind::Neighbour])),
        ("Friends", Self::of(&[LinkKind::Friend])),
    ];

    /// The set of these.
    pub const fn of(kinds: &[LinkKind]) -> Self {
        match kinds {
            [] => Self(0),
            [first, rest @ ..] => Self(1 << *first as u16).with(Self::of(rest)),
        }
    }

    /// The set of those of these names that are kinds.
    pub fn named(keys: &[String]) -> Self {
        Self::of(&Vec::from_iter(keys.iter().filter_map(|key| LinkKind::named(key))))
    }

    /// Every set, in the order of [`LinkKinds::index`].
    pub fn every_set() -> impl Iterator<Item = Self> {
        (0..1 << LinkKind::ALL.len()).map(Self)
    }

    /// A small number that no other set has.
    pub fn index(self) -> usize {
        self.0.into()
    }

    /// The union of two sets.
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether it has this kind.
    pub fn has(self, kind: LinkKind) -> bool {
        self.0 >> kind as u16 & 1 == 1
    }

    /// Whether the two sets share a kind.
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether the other set has all of its kinds.
    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    /// Its kinds, in order.
    pub fn iter(self) -> impl Iterator<Item = LinkKind> {
        LinkKind::ALL.iter().copied().filter(move |&kind| self.has(kind))
    }
}

/// What a link of a society is like. It takes six bytes, since there are millions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tie {
    /// How its two people know each other.
    pub kinds: LinkKinds,
    thousandths: u16,
    days_ago: u16,
}

impl Tie {
    pub(crate) fn new(kind: LinkKind, strength: f64, days_ago: u16) -> Self {
        let thousandths = ((strength * 1000.0 + 0.5) as u16).clamp(1, 999);
        Self { kinds: LinkKinds::of(&[kind]), thousandths, days_ago }
    }

    /// The one link of two people who have both. Strengths combine as independent chances do.
    pub(crate) fn with(self, other: Self) -> Self {
        let [a, b] = [self, other].map(|tie| 1000 - u32::from(tie.thousandths));
        Self {
            kinds: self.kinds.with(other.kinds),
            thousandths: (1000 - (a * b).div_ceil(1000)) as u16,
            days_ago: self.days_ago.max(other.days_ago),
        }
    }

    /// How close the two are, from 0 to 1.
    pub fn strength(self) -> f64 {
        f64::from(self.thousandths) / 1000.0
    }

    /// The day on which it began, counted from 1 January 1970.
    pub fn since(self) -> i32 {
        TODAY - i32::from(self.days_ago)
    }
}

/// One user of a society.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resident {
    /// Their age in years.
    pub age: u8,
    /// Whether they are female.
    pub is_female: bool,
    /// Their household.
    pub household: u32,
    /// Users with the same number have the same surname.
    pub surname: u32,
    /// Users with the same number are siblings. Someone without any has none.
    pub siblings: Option<u32>,
}

impl Resident {
    /// Whether they are old enough for the online view.
    pub fn is_adult(&self) -> bool {
        self.age >= ADULT
    }
}

/// People who live together. The counts include children, even in the online view.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Household {
    /// Who it consists of, such as "couple with children".
    pub kind: &'static str,
    /// How many live there.
    pub size: u32,
    /// How many of them are under 18.
    pub minors: u32,
    /// Its position in [`Society::neighbourhoods`].
    pub neighbourhood: u32,
    /// Where it is, in metres east and north of the map's corner.
    pub position: [u32; 2],
}

/// A class or a team. All of its members are linked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// Whether it is a class.
    pub is_class: bool,
    /// The number of its school or workplace. A school's teachers work there.
    pub site: u32,
    /// What its school or workplace is, such as "Primary school" or "Retail".
    pub sector: &'static str,
    /// How many pupils or colleagues it has, even if the online view leaves some out.
    pub size: u32,
}

/// The ground truth of the model `society`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Society {
    /// For each slot of the graph, what its link is like.
    pub ties: Vec<Tie>,
    /// For each link of several kinds: its two users with the tie of each kind.
    pub(crate) parts: Vec<([u32; 2], Tie)>,
    /// Each user.
    pub residents: Vec<Resident>,
    /// The households, in the order of their numbers.
    pub households: Vec<Household>,
    /// The classes and the teams, in the order of their numbers.
    pub groups: Vec<Group>,
    /// The neighbourhoods' names.
    pub neighbourhoods: Vec<String>,
    /// What was achieved.
    pub report: SocietyReport,
}

impl Society {
    /// For each slot, what is left of its link without the kinds that are `closed` for its users.
    pub(crate) fn ties_without(
        &self,
        graph: &Graph,
        closed: impl Fn([u32; 2]) -> LinkKinds,
    ) -> Vec<Tie> {
        let mut ties = self.ties.clone();
        for (row, user) in graph.rows().iter().zip(0..) {
            for (tie, &other) in ties[graph.slots(user)].iter_mut().zip(row) {
                if tie.kinds.meets(closed([user, other])) {
                    *tie = Tie::default();
                }
            }
        }
        for &([a, b], part) in &self.parts {
            for slot in [graph.slot(a, b), graph.slot(b, a)].into_iter().flatten() {
                let closed = closed([a, b]);
                if self.ties[slot].kinds.meets(closed) && !part.kinds.meets(closed) {
                    ties[slot] = ties[slot].with(part);
                }
            }
        }
        ties
    }
}

/// A society beside what was asked of it. It counts everyone, even in the online view.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SocietyReport {
    /// How many people there are.
    pub people: u32,
    /// How many of them are 18 or older.
    pub adults: u32,
    /// How many friendships they have.
    pub friendships: u32,
    /// How many women each band of five years has.
    pub women: Vec<Target>,
    /// The same for men.
    pub men: Vec<Target>,
    /// How many households there are of each size, from 1 up.
    pub households: Vec<Target>,
    /// The age by which half of the young adults have left their parents' home. It is at least 18.
    pub leaving_home: f64,
    /// How many adults live with a family because no relative fitted the place.
    pub lodgers: u32,
    /// How many of those under 18 live without a parent.
    pub minors_without_parent: u32,
}
