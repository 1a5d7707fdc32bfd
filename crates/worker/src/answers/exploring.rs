//! What an exploration leaves of the final network.

use throng::Dataset;
use throng_core::graph::Graph;
use throng_core::measures::component_sizes;
use throng_core::network::{Link, LinkKind, LinkKinds};
use throng_core::words::{counted, listed, quoted, thousands};
use throng_core::{ColumnKind, Quantity};
use throng_formats::share::exploration::{Condition, Exploration, Neighbourhood, Test};

use super::columns::named_field;
use super::link_columns::LinkColumn;
use super::numbering::FinalUser;
use super::removal;
use super::society::in_its_words;
use super::users::Names;
use crate::worker::ProgressListener;

const UNREACHED: u32 = u32::MAX;
/// A longer path is told by its length alone.
const MOST_NAMED_ON_PATH: usize = 12;

pub(super) struct Explored<'a> {
    data: &'a Dataset,
    /// By final user.
    pub is_shown: Vec<bool>,
    /// The column and the test that hide links.
    hidden_links: Option<(LinkColumn<'a>, Test, f64)>,
    hidden_kinds: LinkKinds,
    /// The links that remain, without direction.
    pub graph: Graph,
    /// The users on the path that is singled out, if there is one.
    pub path: Vec<u32>,
    /// After a removal, the largest piece that as many users at random would have left.
    pub largest_at_random: Option<u32>,
    /// What was done, and what could not be, in sentences.
    sentences: Vec<String>,
}

fn passes(value: Option<f64>, test: Test, limit: f64) -> bool {
    match test {
        Test::AtMost => value.is_some_and(|value| value <= limit),
        Test::AtLeast => value.is_some_and(|value| value >= limit),
        _ => (value == Some(limit)) == (test == Test::Is),
    }
}

impl<'a> Explored<'a> {
    /// What remains once users and links are hidden by their columns.
    pub fn after_hiding(data: &'a Dataset, all: &Exploration, progress: ProgressListener) -> Self {
        let mut explored = Self {
            data,
            is_shown: vec![true; data.report.users as usize],
            hidden_links: None,
            hidden_kinds: LinkKinds::named(&all.hide_kinds),
            graph: Graph::default(),
            path: Vec::new(),
            largest_at_random: None,
            sentences: Vec::new(),
        };
        for (condition, of_links) in [(&all.hide_users, false), (&all.hide_links, true)] {
            if let Some(condition) = condition.as_ref().filter(|it| !it.value.is_empty()) {
                let sentence = explored.hide(condition, of_links, progress);
                explored.sentences.push(sentence.unwrap_or_else(|refusal| refusal));
            }
        }
        explored.sentences.extend((!all.hide_kinds.is_empty()).then(|| explored.hidden_kinds()));
        explored.relink();
        explored
    }

    /// Names the hidden kinds of link, or those that are left if they are fewer.
    fn hidden_kinds(&self) -> String {
        let exists = |kind: &&LinkKind| **kind != LinkKind::Fan || self.data.follows.is_some();
        let (hidden, shown): (Vec<LinkKind>, Vec<_>) =
            LinkKind::ALL.iter().filter(exists).partition(|&&kind| self.hidden_kinds.has(kind));
        let names = |kinds: &[LinkKind]| listed(kinds.iter().map(|kind| kind.key()), "or");
        match self.data.network.society {
            None => "Only the links of a society have kinds, so none is hidden by its kind.".into(),
            _ if shown.is_empty() => "Hidden: every kind of link.".into(),
            _ if shown.len() < hidden.len() => {
                format!("Shown: links of the kind {}.", names(&shown))
            }
            _ => format!("Hidden: links whose only kind is {}.", names(&hidden)),
        }
    }

    pub fn new(names: &Names<'a>, all: &Exploration, progress: ProgressListener) -> Self {
        let mut explored = Self::after_hiding(names.data, all, progress);
        if let Some(removal) = all.remove.as_ref().filter(|removal| removal.share > 0.0) {
            let sentence = removal::apply(names.data, &mut explored, removal, progress);
            explored.sentences.push(sentence);
            explored.relink();
        }
        let sentences = [
            all.around.as_ref().map(|around| explored.keep_around(names, around)),
            all.path.as_ref().map(|ends| explored.find_path(names, ends)),
        ];
        let sentences = sentences.into_iter().flatten();
        explored.sentences.extend(sentences.map(|told| told.unwrap_or_else(|refusal| refusal)));
        explored
    }

    fn hide(
        &mut self,
        Condition { column, test, value }: &Condition,
        of_links: bool,
        progress: ProgressListener,
    ) -> Result<String, String> {
        let noun = if of_links { "links" } else { "users" };
        let unknown = || format!("The {noun} have no column {}, so it hides none.", quoted(column));
        let limit = Quantity::parse(value).map(Quantity::value);
        let no_number =
            || format!("{} is no number or date, so it hides no {noun}.", quoted(value));
        let title = if of_links {
            let found = LinkColumn::named(self.data, column, progress).ok_or_else(unknown)?;
            self.hidden_links.insert((found, *test, limit.ok_or_else(no_number)?)).0.title
        } else {
            let field = named_field(self.data, column, progress).ok_or_else(unknown)?;
            let is_quantity = matches!(field.kind(), ColumnKind::Number | ColumnKind::Date);
            let by_size = is_quantity || matches!(test, Test::AtMost | Test::AtLeast);
            let limit = by_size.then(|| limit.ok_or_else(no_number)).transpose()?;
            let has_value = |user: u32| {
                let text = field.text(user).unwrap_or_default();
                let is_picked =
                    field.kind() == ColumnKind::Set && text.split('|').any(|it| it == value);
                is_picked || text == *value
            };
            for (is_shown, user) in self.is_shown.iter_mut().zip(0..) {
                *is_shown = match limit {
                    Some(limit) => !passes(field.number(user), *test, limit),
                    None => has_value(user) != (*test == Test::Is),
                };
            }
            field.title
        };
        Ok(format!("Hidden: {noun} whose {} {} {value}.", quoted(title), test.words()))
    }

    pub fn shows(&self, link: &Link) -> bool {
        let is_hidden =
            |(column, test, limit): &(LinkColumn, _, _)| passes(column.of(link), *test, *limit);
        let tie = self.data.network.society.as_ref().map(|society| society.ties[link.slot]);
        tie.is_none_or(|tie| !tie.kinds.is_within(self.hidden_kinds))
            && self.is_shown[link.source as usize]
            && self.is_shown[link.target as usize]
            && !self.hidden_links.as_ref().is_some_and(is_hidden)
    }

    fn relink(&mut self) {
        let kept = self.data.network.links().filter(|link| self.shows(link));
        let kept = Vec::from_iter(kept.map(|link| (link.source, link.target)));
        self.graph = Graph::from_links(self.is_shown.len() as u32, kept.into_iter());
    }

    fn find(&self, id: &str) -> Result<u32, String> {
        let user = self.data.network.ids.find(id);
        let user = user.ok_or_else(|| format!("The final network has no user {}.", quoted(id)))?;
        let is_shown = self.is_shown[user as usize];
        is_shown.then_some(user).ok_or_else(|| format!("The user {} is hidden.", quoted(id)))
    }

    /// Each user's distance from one of them.
    fn distances(&self, start: u32) -> Vec<u32> {
        let (mut distances, mut queue, mut next) =
            (vec![UNREACHED; self.is_shown.len()], vec![start], 0);
        distances[start as usize] = 0;
        while let Some(&user) = queue.get(next) {
            next += 1;
            for &friend in self.graph.neighbours(user) {
                if distances[friend as usize] == UNREACHED {
                    distances[friend as usize] = distances[user as usize] + 1;
                    queue.push(friend);
                }
            }
        }
        distances
    }

    fn keep_around(&mut self, names: &Names, around: &Neighbourhood) -> Result<String, String> {
        let (centre, steps) = (self.find(&around.user)?, around.steps.min(UNREACHED - 1));
        self.is_shown = self.distances(centre).into_iter().map(|far| far <= steps).collect();
        self.relink();
        let others = match steps {
            1 => String::from("their friends"),
            2 => "their friends and friends of friends".into(),
            _ => format!("all within {}", counted(steps, "link")),
        };
        let others = in_its_words(self.data, &others);
        Ok(format!("Only {} and {others}.", label(names, centre)))
    }

    fn find_path(&mut self, names: &Names, [from, to]: &[String; 2]) -> Result<String, String> {
        let (from, to) = (self.find(from)?, self.find(to)?);
        let distances = self.distances(to);
        let ends = format!("from {} to {}", label(names, from), label(names, to));
        if distances[from as usize] == UNREACHED {
            return Err(format!("No path leads {ends}."));
        }
        let nearer = |&user: &u32| {
            let mut friends = self.graph.neighbours(user).iter().copied();
            friends.find(|&friend| distances[friend as usize] < distances[user as usize])
        };
        self.path = std::iter::successors(Some(from), nearer).collect();
        let length = counted(self.path.len() as u64 - 1, "link");
        let aside =
            if self.data.network.outgoing.is_some() { ", whatever their direction" } else { "" };
        Ok(match self.path.len() {
            3..=MOST_NAMED_ON_PATH => {
                let steps = Vec::from_iter(self.path.iter().map(|&user| label(names, user)));
                format!("A shortest path has {length}{aside}: {}.", steps.join(" – "))
            }
            _ => format!("A shortest path {ends} has {length}{aside}."),
        })
    }

    pub fn users(&self) -> u32 {
        self.is_shown.iter().filter(|&&is_shown| is_shown).count() as u32
    }

    /// Counted as the status line does, so each arc of a directed network counts.
    pub fn links(&self) -> u32 {
        self.data.network.links().filter(|link| self.shows(link)).count() as u32
    }

    /// How many pieces there are, and how many users the largest has.
    pub fn pieces(&self) -> (u32, u32) {
        let (sizes, users) = (component_sizes(&self.graph), self.users());
        let hidden = self.is_shown.len() as u32 - users;
        (sizes.len() as u32 - hidden, sizes.into_iter().max().unwrap_or_default().min(users))
    }

    /// What was done, and what remains.
    pub fn description(&self) -> String {
        let (mut sentences, report) = (self.sentences.clone(), &self.data.report);
        let ((pieces, largest), users, links) = (self.pieces(), self.users(), self.links());
        let is_whole = users == report.users && links == report.arcs.unwrap_or(report.links);
        if !is_whole || self.path.is_empty() {
            let largest = match pieces {
                0 | 1 => String::new(),
                _ => format!("; the largest has {}", counted(largest, "user")),
            };
            let (users, links) = (counted(users, "user"), counted(links, "link"));
            sentences.push(format!(
                "Left: {users} and {links}, in {}{largest}.",
                counted(pieces, "piece")
            ));
        }
        sentences.extend(self.largest_at_random.map(|largest| {
            format!("Removing as many at random leaves a piece of about {}.", thousands(largest))
        }));
        sentences.join(" ")
    }
}

fn label(names: &Names, user: u32) -> String {
    names.label(names.view.history_user(FinalUser(user)))
}
