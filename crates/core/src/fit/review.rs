//! Decides for each column what it is, whether it is learnt, and why.

use serde::{Deserialize, Serialize};

use super::identifiers::{Evidence, Identifier};
use super::trees::{Variable, links};
use super::{ColumnChoices, LearningMethod, LearntKind, cross_tables};
use crate::data::{ColumnKind, UserColumn};
use crate::graph::Graph;
use crate::people::{Attribute, AttributeKind, COMPUTED_COLUMNS, MAX_ATTRIBUTES, PeopleSettings};
use crate::words::{counted, listed, quoted};
use crate::{Problem, Warning, WarningCode};

/// The columns that Gephi and other tools add, about a user's position in a drawing or in the
/// network.
const DERIVED_NAMES: &str = "r g b x y z degree indegree outdegree eccentricity modularity_class";

/// What becomes of one column. It names none of the column's values.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ColumnReview {
    /// The column's name.
    pub name: String,
    /// What it is learnt as, or would be if it were kept.
    pub kind: LearntKind,
    /// Whether the recipe has an attribute for it.
    pub is_kept: bool,
    /// Whether its real values may identify people.
    pub may_identify: bool,
    /// Why it is kept or left out, in whole sentences.
    pub reason: String,
}

/// A table's columns after their review, ready to be learnt or compared with a double.
pub struct Review<'a> {
    /// One for each column.
    pub columns: Vec<ColumnReview>,
    /// The choices that could not be followed, or that put people at risk.
    pub warnings: Vec<Warning>,
    /// Whether a look-alike gets the usual attributes if there are none to learn.
    pub invents: bool,
    pub(super) kept: Vec<Kept<'a>>,
    /// How many columns were left out only because the recipe was full.
    beyond_limit: u64,
    pub(super) rows: u32,
    pub(super) choices: &'a ColumnChoices,
}

pub(super) struct Kept<'a> {
    pub column: &'a UserColumn,
    pub kind: LearntKind,
    /// The name of its attribute.
    pub name: String,
    /// `None` if its values are invented.
    pub variable: Option<Variable>,
}

/// Whether a column is one of those that Throng adds to its own `users.csv`.
fn is_computed(column: &UserColumn, all: &[UserColumn]) -> bool {
    let has = |name: &&str| all.iter().any(|column| column.name == *name);
    COMPUTED_COLUMNS.contains(&column.name.as_str()) && COMPUTED_COLUMNS.iter().all(has)
}

/// The kind that a column seems to be.
fn detected_kind(column: &UserColumn, graph: Option<&Graph>) -> LearntKind {
    let typed = column.typed();
    match typed.kind() {
        ColumnKind::Number if graph.is_some_and(|graph| links::show_codes(graph, &typed)) => {
            LearntKind::Category
        }
        ColumnKind::Number => LearntKind::Number,
        ColumnKind::Date => LearntKind::Date,
        ColumnKind::Set => LearntKind::Picks,
        ColumnKind::Category if typed.is_ordered() => LearntKind::Ordered,
        // Whether it is free text shows when its values are counted.
        _ => LearntKind::Category,
    }
}

impl<'a> Review<'a> {
    /// Reviews the columns of a table with so many `rows`, or those of the users of a `graph`.
    ///
    /// # Errors
    ///
    /// If the choices name a column that is not there, or contradict one another.
    pub fn of(
        all: &'a [UserColumn],
        rows: u32,
        graph: Option<&Graph>,
        choices: &'a ColumnChoices,
    ) -> Result<Self, Problem> {
        choices.check(&Vec::from_iter(all.iter().map(|column| column.name.as_str())))?;
        let least = choices.least_group();
        let evidence =
            Vec::from_iter(all.iter().map(|column| Evidence::of(column, &column.holders(), least)));
        let mut review = Self {
            columns: Vec::new(),
            warnings: Vec::new(),
            invents: true,
            kept: Vec::new(),
            beyond_limit: 0,
            rows,
            choices,
        };
        for (at, column) in all.iter().enumerate() {
            let beside = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| evidence.get(at));
            let identifier =
                evidence[at].identifier(beside.into_iter().any(Evidence::has_fine_degrees));
            let is_derived = is_computed(column, all)
                || graph.is_some()
                    && DERIVED_NAMES.split(' ').any(|name| column.name.eq_ignore_ascii_case(name));
            review.add(column, identifier, is_derived, graph);
        }
        if let count @ 1.. = review.beyond_limit {
            let message = format!(
                "A recipe has at most {MAX_ATTRIBUTES} attributes, so the last {} had to be left \
                 out. Drop others to make room.",
                counted(count, "column")
            );
            review.warnings.push(Warning::new(WarningCode::LimitReached, "drop", message));
        }
        Ok(review)
    }

    fn add(
        &mut self,
        column: &'a UserColumn,
        identifier: Option<Identifier>,
        is_derived: bool,
        graph: Option<&Graph>,
    ) {
        let (choices, name) = (self.choices, &column.name);
        let chosen = choices.kind_of(name);
        let is_wanted =
            choices.keep.contains(name) || chosen.is_some_and(|kind| kind != LearntKind::Text);
        let mut kind = chosen.unwrap_or_else(|| match identifier {
            Some(Identifier::Timestamps) => LearntKind::Date,
            _ => detected_kind(column, graph),
        });
        let mut learnt = self.variable(column, kind);
        if learnt.is_err()
            && chosen.is_none()
            && kind == LearntKind::Category
            && column.values.count() > 0
        {
            kind = identifier.and_then(Identifier::replacement).unwrap_or(LearntKind::Text);
            learnt =
                learnt.or_else(|reason| if kind.is_invented() { Ok(None) } else { Err(reason) });
        }
        let seems = identifier
            .map(|it| format!("It seems to hold {}, which may identify people.", it.noun()));
        let outcome = match (learnt, &seems) {
            _ if choices.drop.contains(name) => Err("You left it out.".into()),
            (_, Some(seems)) if !is_wanted => Err(seems.clone()),
            _ if is_derived && !is_wanted => {
                Err("It follows from a network or from its drawing.".into())
            }
            (Ok(_), _) if self.kept.len() == MAX_ATTRIBUTES => {
                self.beyond_limit += 1;
                Err(format!("It is beyond the limit of {MAX_ATTRIBUTES} attributes."))
            }
            (learnt, _) => learnt,
        };
        let reason = match (&outcome, &seems) {
            (Err(reason), _) => reason.clone(),
            (Ok(None), _) => "None of its real values is used.".into(),
            (Ok(Some(variable)), None) => variable.summary.clone(),
            (Ok(Some(variable)), Some(seems)) => {
                format!("You kept it. {seems} {}", variable.summary)
            }
        };
        match (&outcome, seems) {
            (Err(_), _) if is_wanted => {
                let message = format!("{} cannot be kept. {reason}", quoted(name));
                self.warnings.push(Warning::new(WarningCode::TargetNotMet, "keep", message));
            }
            (Ok(Some(_)), Some(seems)) => {
                let message = format!("{} is kept as you asked. {seems}", quoted(name));
                self.warnings.push(Warning::new(WarningCode::MayIdentify, "keep", message));
            }
            _ => {}
        }
        let (is_kept, may_identify) = (outcome.is_ok(), identifier.is_some());
        self.columns.push(ColumnReview { name: name.clone(), kind, is_kept, may_identify, reason });
        if let Ok(mut variable) = outcome {
            let name = self.free_name(name);
            variable.iter_mut().for_each(|variable| variable.attribute.name.clone_from(&name));
            self.kept.push(Kept { column, kind, name, variable });
        }
    }

    /// The column as it would be learnt, `None` if it would be invented, or else why it cannot be.
    fn variable(&self, column: &UserColumn, kind: LearntKind) -> Result<Option<Variable>, String> {
        if kind.is_invented() {
            return Ok(None);
        }
        let mut variable = Variable::of(column, kind, self.choices.least_group())?;
        if self.choices.method == LearningMethod::CrossTables {
            variable.summary = cross_tables::summary(column, self.choices)?;
        }
        Ok(Some(variable))
    }

    /// The name, with `input_` before it while it is reserved, blank or taken.
    fn free_name(&self, name: &str) -> String {
        let mut attribute = Attribute::new(name);
        while attribute.has_reserved_name()
            || attribute.name.trim().is_empty()
            || self.kept.iter().any(|kept| kept.name == attribute.name)
        {
            attribute.name.insert_str(0, "input_");
        }
        attribute.name
    }

    /// The kept columns whose values are learnt.
    pub(super) fn learnt(&self) -> impl Iterator<Item = (&Kept<'a>, &Variable)> {
        self.kept.iter().filter_map(|kept| Some((kept, kept.variable.as_ref()?)))
    }

    /// Adds an attribute for each column whose values are invented. With `in_place`, the people's
    /// attributes are in the table's order, and these join them there.
    pub(super) fn add_invented(&self, people: &mut PeopleSettings, in_place: bool) {
        for (place, kept) in
            self.kept.iter().enumerate().filter(|(_, kept)| kept.kind.is_invented())
        {
            let place = if in_place { place } else { people.attributes.len() };
            people.attributes.insert(place, Attribute::new(&kept.name));
            people.set_kind(
                place,
                match kept.kind {
                    LearntKind::Name => AttributeKind::Name,
                    LearntKind::Email => AttributeKind::Email,
                    _ => AttributeKind::Handle,
                },
            );
        }
    }

    /// The names of the kept columns.
    pub(super) fn names(&self) -> String {
        listed(self.kept.iter().map(|kept| quoted(&kept.column.name)), "and")
    }

    /// Sentences that name the columns which were left out.
    pub fn left_out(&self) -> Vec<String> {
        let reasons = [
            (true, "they may identify people"),
            (false, "they cannot be learnt or were not wanted"),
        ];
        let sentence = |(may_identify, why)| {
            let columns =
                self.columns.iter().filter(|it| !it.is_kept && it.may_identify == may_identify);
            let names = Vec::from_iter(columns.map(|column| quoted(&column.name)));
            (!names.is_empty()).then(|| format!("Left out, as {why}: {}.", listed(names, "and")))
        };
        reasons.into_iter().filter_map(sentence).collect()
    }
}
