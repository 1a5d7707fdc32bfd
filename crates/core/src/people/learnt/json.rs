//! What was learnt of an attribute, as JSON.

use serde_json::{Map, Value, json};

use super::{Correlation, Leaf, LinkPattern, Lookup, Relations, Tree};
use crate::Problem;
use crate::people::Selection;
use crate::people::read::{map, quantity, texts};
use crate::problem::require;
use crate::settings::{Kind, Node};

const COUNT: Kind = Kind::Number(0.0, 1e12);
const OFFSET: Kind = Kind::Number(-1e15, 1e15);
const COEFFICIENT: Kind = Kind::Number(-1.0, 1.0);
const NEVER: &str = "never";

/// What `read` makes of a key, or the default if the key is not given.
fn optional<T: Default>(
    node: &Node,
    key: &str,
    read: impl Fn(&Node) -> Result<T, Problem>,
) -> Result<T, Problem> {
    node.given(key).map_or(Ok(T::default()), |given| read(&given))
}

/// An object's entries in their order.
fn entries<T>(
    node: &Node,
    read: impl Fn(&Node) -> Result<T, Problem>,
) -> Result<Vec<(String, T)>, Problem> {
    node.entries()?.iter().map(|(key, entry)| Ok(((*key).to_owned(), read(entry)?))).collect()
}

pub fn read_relations(node: &Node) -> Result<Relations, Problem> {
    node.allow(&[
        "tree",
        "follows",
        "at_least",
        "at_most",
        "picks",
        "few_blanks",
        "terms",
        "with",
        "links",
    ])?;
    let offsets = |bounds: &Node| map(bounds, |offset| offset.read(OFFSET));
    let correlations = |list: &Node| list.items()?.iter().map(read_correlation).collect();
    Ok(Relations {
        tree: optional(node, "tree", |tree| read_tree(tree).map(Some))?,
        follows: optional(node, "follows", |lookup| read_lookup(lookup).map(Some))?,
        at_least: optional(node, "at_least", offsets)?,
        at_most: optional(node, "at_most", offsets)?,
        picks: optional(node, "picks", |picks| picks.read(Kind::Numbers(0.0, 1e12)))?,
        few_blanks: optional(node, "few_blanks", |switch| switch.read(Kind::Switch))?,
        terms: optional(node, "terms", texts)?,
        with: optional(node, "with", |with| entries(with, correlations))?,
        links: optional(node, "links", |links| read_links(links).map(Some))?,
    })
}

fn read_tree(node: &Node) -> Result<Tree, Problem> {
    let Some(by) = node.get("if") else {
        node.allow(&["if", "counts", "other"])?;
        return Ok(Tree::Leaf(Leaf {
            counts: optional(node, "counts", |counts| entries(counts, |count| count.read(COUNT)))?,
            other: optional(node, "other", |other| other.read(COUNT))?,
        }));
    };
    node.allow(&["if", "is", "min", "max", "then", "else"])?;
    let end = |key| optional(node, key, |end| quantity(end).map(Some));
    let (least, greatest, values) = (end("min")?, end("max")?, node.given("is"));
    require!(
        values.is_some() != least.or(greatest).is_some(),
        &node.path,
        r#"needs either "is" with a list of values, or "min" or "max""#
    );
    let when = match values {
        Some(values) => Selection::Values(texts(&values)?),
        None => Selection::Range(least, greatest),
    };
    let branches = [read_tree(&node.required("then")?)?, read_tree(&node.required("else")?)?];
    Ok(Tree::Split { by: by.read(Kind::Text)?, when, branches: branches.into() })
}

fn read_lookup(node: &Node) -> Result<Lookup, Problem> {
    node.allow(&["by", "values"])?;
    Ok(Lookup {
        by: node.required("by")?.read(Kind::Text)?,
        values: entries(&node.required("values")?, |value| value.read(Kind::Text))?,
    })
}

fn read_correlation(node: &Node) -> Result<Correlation, Problem> {
    match node.value.as_str() {
        Some(NEVER) => Ok(Correlation::Never),
        _ => node.read(COEFFICIENT).map(Correlation::Of),
    }
}

fn read_links(node: &Node) -> Result<LinkPattern, Problem> {
    node.allow(&["homophily", "values", "mixing", "as_codes", "by", "within", "across"])?;
    let figure = |key, kind| optional(node, key, |figure| figure.read(kind));
    let rows =
        |rows: &Node| rows.items()?.iter().map(|row| row.read(Kind::Numbers(0.0, 1.0))).collect();
    Ok(LinkPattern {
        homophily: figure("homophily", COEFFICIENT)?,
        values: texts(&node.required("values")?)?,
        mixing: optional(node, "mixing", rows)?,
        as_codes: figure("as_codes", COEFFICIENT)?,
        by: node.text("by")?,
        within: figure("within", Kind::SHARE)?,
        across: figure("across", Kind::SHARE)?,
    })
}

/// A whole number is written without decimals.
fn number(number: f64) -> Value {
    crate::Quantity::Number(number).into()
}

fn numbers(list: &[f64]) -> Value {
    list.iter().copied().map(number).collect()
}

/// An object without the entries that are empty, zero or off.
fn object<const N: usize>(entries: [(&str, Value); N]) -> Value {
    let is_empty = |value: &Value| match value {
        Value::Array(items) => items.is_empty(),
        Value::Object(entries) => entries.is_empty(),
        Value::String(text) => text.is_empty(),
        other => other.is_null() || *other == false,
    };
    let filled = entries.into_iter().filter(|(_, value)| !is_empty(value));
    Value::Object(Map::from_iter(filled.map(|(key, value)| (key.into(), value))))
}

impl From<&Relations> for Value {
    fn from(relations: &Relations) -> Self {
        let Relations { tree, follows, at_least, at_most, picks, few_blanks, terms, with, links } =
            relations;
        let [at_least, at_most] = [at_least, at_most]
            .map(|bounds| bounds.iter().map(|(name, &offset)| (name, number(offset))).collect());
        let correlation = |correlation: &Correlation| match *correlation {
            Correlation::Of(coefficient) => number(coefficient),
            Correlation::Never => NEVER.into(),
        };
        let with =
            with.iter().map(|(name, all)| (name, Self::from_iter(all.iter().map(correlation))));
        let follows = follows.as_ref().map(|Lookup { by, values }| {
            let values = Self::from_iter(values.iter().map(|(key, value)| (key, value.as_str())));
            json!({ "by": by, "values": values })
        });
        let links = links.as_ref().map(|links| {
            object([
                ("homophily", links.homophily.into()),
                ("values", json!(links.values)),
                ("mixing", links.mixing.iter().map(|row| numbers(row)).collect()),
                ("as_codes", links.as_codes.into()),
                ("by", json!(links.by)),
                ("within", links.within.into()),
                ("across", links.across.into()),
            ])
        });
        object([
            ("tree", tree.as_ref().map(write_tree).into()),
            ("follows", follows.into()),
            ("at_least", at_least),
            ("at_most", at_most),
            ("picks", numbers(picks)),
            ("few_blanks", json!(few_blanks)),
            ("terms", json!(terms)),
            ("with", with.collect()),
            ("links", links.into()),
        ])
    }
}

fn write_tree(tree: &Tree) -> Value {
    match tree {
        Tree::Leaf(Leaf { counts, other }) => {
            let counts =
                Value::from_iter(counts.iter().map(|(name, count)| (name, number(*count))));
            let mut leaf = json!({ "counts": counts });
            if *other > 0.0 {
                leaf["other"] = number(*other);
            }
            leaf
        }
        Tree::Split { by, when, branches } => {
            let (values, least, greatest) = match when {
                Selection::Values(values) => (json!(values), None, None),
                Selection::Range(least, greatest) => (Value::Null, *least, *greatest),
            };
            object([
                ("if", json!(by)),
                ("is", values),
                ("min", least.into()),
                ("max", greatest.into()),
                ("then", write_tree(&branches[0])),
                ("else", write_tree(&branches[1])),
            ])
        }
    }
}
