//! Columns with several picks in a cell, such as `Cycling, Hiking`.

use std::collections::BTreeMap;

use throng_core::network::Decimal;

use super::cells::{Cells, folded, spellings};
use crate::table::numbers::is_number;
use crate::time::is_date;

/// What may stand between picks. Throng's own bar comes first.
const MARKS: [char; 4] = ['|', ';', '\n', ','];
/// With more members than this, the cells are sentences.
const MAX_MEMBERS: usize = 1000;

/// The parts of a cell. A mark inside brackets belongs to its pick, as in `Pets (cats, dogs)`.
fn parts(text: &str, mark: char) -> impl Iterator<Item = &str> {
    let mut depth = 0_i32;
    let is_between = move |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == mark && depth <= 0
    };
    let inner = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    inner
        .split(is_between)
        .map(|part| part.trim().trim_matches(['\'', '"']))
        .filter(|part| !part.is_empty())
}

/// Whether the cells are combinations of a few members. In `Leeds, UK` each part keeps its place,
/// whereas a pick turns up first in one cell and later in another.
fn are_picks(cells: &Cells, mark: char) -> bool {
    let with_mark = cells.filled().filter(|(text, _)| text.contains(mark));
    let is_plain = |(text, _): &(&str, u32)| mark == ',' && (is_number(text) || is_date(text));
    if with_mark.filter(|cell| !is_plain(cell)).take(2).count() < 2 {
        return mark == ',' && are_numbered_picks(cells);
    }
    // For each member: in how many distinct cells it comes first, and in how many later.
    let mut places = BTreeMap::<String, [u32; 2]>::new();
    for (text, _) in cells.filled() {
        parts(text, mark).enumerate().for_each(|(at, part)| {
            places.entry(folded(part)).or_default()[usize::from(at > 0)] += 1
        });
        if places.len() > MAX_MEMBERS {
            return false;
        }
    }
    let [all, later] = [[1, 1], [0, 1]]
        .map(|[a, b]| places.values().map(|[first, later]| a * first + b * later).sum::<u32>());
    let recurring: u32 =
        places.values().map(|[first, later]| first + later).filter(|&count| count > 1).sum();
    let moving: u32 = places.values().filter(|[first, _]| *first > 0).map(|[_, later]| later).sum();
    later > 0 && recurring * 2 > all && moving * 3 >= later
}

/// Whether cells such as `1,3` list the numbers of answers. Unlike decimals, those always rise, and
/// each also turns up alone.
fn are_numbered_picks(cells: &Cells) -> bool {
    let pairs =
        Vec::from_iter(cells.filled().filter_map(|(text, _)| text.split_once(',')).take(200));
    let is_pair = |&(first, second): &(&str, &str)| {
        let numbers = first.parse::<u8>().ok().zip(second.parse::<u8>().ok());
        numbers.is_some_and(|(first, second)| first < second)
            && cells.filled().any(|(text, _)| text == second)
    };
    cells.reading.decimal != Decimal::Comma
        && pairs.iter().any(|(_, second)| *second != pairs[0].1)
        && pairs.iter().all(is_pair)
}

/// Joins each cell's picks by bars, and returns whether the cells hold picks.
pub(super) fn tidy(cells: &mut Cells) -> bool {
    let has = |mark: &char| cells.filled().any(|(text, _)| text.contains(*mark));
    let mark = match cells.kind {
        Some(_) => MARKS.into_iter().find(has),
        None => MARKS.into_iter().find(|&mark| are_picks(cells, mark)),
    };
    let Some(mark) = mark else { return false };
    let members = cells
        .filled()
        .flat_map(|(text, holders)| parts(text, mark).map(move |part| (part, holders)));
    let (spellings, note) = spellings(members);
    for text in &mut cells.texts {
        let members = parts(text, mark).filter_map(|part| spellings.get(&folded(part)));
        *text = Vec::from_iter(members.map(|member| member.replace('|', "/"))).join("|");
    }
    cells.remarks.notes.extend(note);
    cells.remarks.notes.extend(
        (mark != '|')
            .then(|| "cells were split into several picks, which the double joins by |".into()),
    );
    true
}
