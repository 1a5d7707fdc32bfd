//! A society: people in households on a map, linked through families, classes, teams, streets and
//! circles of friends. `docs/society.md` has the method.

mod census;
mod circles;
mod columns;
mod countries;
mod friendships;
mod kin;
mod map;
mod marriage;
mod neighbourhoods;
mod occupations;
mod plan;
mod report;
mod seating;
mod settings;
mod steering;
mod ties;
mod town;
mod warnings;

use std::ops::Range;
use std::sync::Arc;

pub use columns::SOCIETY_COLUMNS;
pub use countries::Country;
pub use settings::{SocietyModel, SocietyView};

use super::{Context, Network};
use crate::data::{Household, LinkKind, LinkKinds, Resident, Society};
use crate::{Problem, Random};
use census::Census;
use columns::Details;
use friendships::Friendships;
use map::Map;
use marriage::Marriages;
use neighbourhoods::Neighbourhoods;
use occupations::Occupations;
use plan::Plan;
use report::Outcome;
use seating::Role;
use ties::Ties;
use town::{FEMALE, Town};

impl SocietyModel {
    pub(super) fn generate(&self, mut context: Context) -> Result<Arc<Network>, Problem> {
        // Each step has its own stream, so a change to the friendships leaves the families alone.
        let seed = context.random.bits();
        let stream = |purpose| Random::new(seed, purpose);
        let progress = context.progress;

        let (census, random) = (Census::of(self), &mut stream("households"));
        let plan = Plan::of(self, &census, random);
        let mut homes = seating::seat(self, &census, &plan, random);
        let map = Map::new(self, homes.len() as u32, &mut stream("map"));
        let neighbourhoods = Neighbourhoods::new(self, &map, &mut stream("neighbourhoods"));
        neighbourhoods.settle(&mut homes, &mut stream("moving in"));
        let mut town = Town::new(map, &homes);
        drop(homes);
        progress(0.1);

        let mothers = kin::add_kin(&mut town, self, &mut stream("kin"));
        let marriages =
            Marriages::new(&town, self.customs().shared_surname, &mut stream("marriage"));
        let occupations = Occupations::new(&town, self, &mut stream("occupations"));
        let mut ties = Ties {
            all: Vec::with_capacity(self.all_links() as usize * 11 / 10),
            random: stream("ties"),
        };
        ties.add_kin(&town);
        let kin = ties.graph(town.count());
        ties.add_homes(&town, &kin);
        ties.add_groups(&town, &occupations);
        progress(0.35);

        let random = &mut stream("friendships");
        let mut friendships = Friendships::new(&town, self, &kin, &mut ties, random);
        friendships.add_in_groups(&occupations, random);
        circles::add_circles(&mut friendships, self, random);
        progress(0.5);
        let transitivity = steering::steer(&mut friendships, self.transitivity, random);
        let made = self.friendships() - friendships.left;
        drop((friendships, kin));
        progress(0.8);

        let outcome = Outcome {
            model: self,
            town: &town,
            marriages: &marriages,
            occupations: &occupations,
            mothers,
            leaving_age: plan.leaving_age,
            friendships: made,
            transitivity,
        };
        Ok(Arc::new(self.network_of(&outcome, ties, neighbourhoods)))
    }

    /// The part of the town that the view shows.
    fn network_of(&self, outcome: &Outcome, ties: Ties, neighbourhoods: Neighbourhoods) -> Network {
        let Outcome { town, marriages, occupations, .. } = *outcome;
        let is_online = self.view == SocietyView::Online;
        let users = town.those(|person| person.is_adult() || !is_online);
        let mut user_of = vec![None; town.people.len()];
        users.iter().zip(0..).for_each(|(&id, user)| user_of[id as usize] = Some(user));
        let kinds = if is_online { LinkKinds::ONLINE } else { LinkKinds::of(LinkKind::ALL) };
        let (graph, linked) = ties.merged(users.len() as u32, &user_of, kinds);

        let resident = |&id: &u32| Resident {
            age: town[id].age,
            is_female: town[id].gender == FEMALE,
            household: town[id].household,
            surname: marriages.surnames[id as usize],
            siblings: town[id].origin.filter(|&at| town.families[at as usize].children.len() > 1),
        };
        let household = |(members, at): (Range<u32>, usize)| Household {
            kind: kind_of_household(town, members.clone()),
            size: members.len() as u32,
            minors: members.filter(|&id| !town[id].is_adult()).count() as u32,
            neighbourhood: neighbourhoods.of_household[at],
            position: town.map.homes[at]
                .map(|sides| (1000.0 * town.map.side * sides).round() as u32),
        };
        let society = Society {
            residents: users.iter().map(resident).collect(),
            households: town.households().zip(0..).map(household).collect(),
            groups: occupations.groups.clone(),
            report: outcome.report(),
            neighbourhoods: neighbourhoods.names,
            ..linked
        };
        let details = Vec::from_iter(users.iter().map(|&id| Details {
            days_old: town[id].days_old,
            relationship: marriages.relationships[id as usize].map(|status| status as u32),
            occupation: occupations.names[id as usize],
            group: occupations.group_of[id as usize],
        }));

        let mut network = Network::plain(graph);
        warnings::warn(outcome, &society.report, &mut network);
        outcome.note_targets(&mut network);
        network.columns = columns::columns(&society, &details);
        network.society = Some(society);
        network
    }
}

fn kind_of_household(town: &Town, members: Range<u32>) -> &'static str {
    let head = &town[members.start];
    match (head.role, head.partner) {
        _ if members.len() == 1 => "single",
        _ if members.clone().any(|id| matches!(town[id].role, Role::Grandparent(_))) => {
            "three generations"
        }
        (Role::Parent, Some(_)) => "couple with children",
        (Role::Parent, None) => "lone parent",
        (Role::Partner, _) => "couple",
        (Role::Flatmate, _) => "flatshare",
        _ => "other",
    }
}
