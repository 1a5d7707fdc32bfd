//! CIDLPA's input: the numbers of users and of snapshots, then for each snapshot its number of
//! links and that many pairs.

use throng_core::history::MAX_SNAPSHOTS;
use throng_core::words::{counted, quoted, thousands};

use super::collector::{Collector, LinkDirection};
use crate::error::{Result, refuse};
use crate::text::lines;
use crate::time::Interval;

fn numbers(line: &str) -> Option<Vec<u32>> {
    line.split_whitespace().take(3).map(|word| word.parse().ok()).collect()
}

/// Whether the text starts with a line of two numbers and a line of one. No line may have more than
/// two, which would suggest lists of friends.
pub(super) fn has_snapshots(text: &str) -> bool {
    let start: Vec<Vec<u32>> = lines(text).take(100).map_while(|(_, line)| numbers(line)).collect();
    matches!(&start[..], [sizes, links, ..] if sizes.len() == 2 && links.len() == 1)
        && start.iter().all(|numbers| numbers.len() <= 2)
}

/// Reads a file whose format was only guessed, and offers another shape if that fails.
pub(super) fn try_to_read(text: &str, collector: &mut Collector) -> Result<()> {
    let other = [("lists", "Not CIDLPA's snapshots, but a user and their friends a row")];
    read(text, collector).map_err(|error| error.ask_among("shape", &other))
}

pub(super) fn read(text: &str, collector: &mut Collector) -> Result<()> {
    let mut lines = lines(text);
    let (line, first) = lines.next().unwrap_or((1, ""));
    let Some(&[users, snapshots @ 1..=MAX_SNAPSHOTS]) = numbers(first).as_deref() else {
        refuse!(
            line,
            "{} is not the numbers of users and of snapshots (from 1 to {})",
            quoted(first),
            thousands(MAX_SNAPSHOTS)
        );
    };
    collector.timeline.is_exact = true;
    collector.timeline.landmarks = vec![1.0, snapshots.into()];
    let mut last_line = line;
    for snapshot in 1..=snapshots {
        let Some((start, text)) = lines.next() else {
            refuse!(last_line, "the file ends before snapshot {snapshot} of {snapshots}");
        };
        let Some(&[declared]) = numbers(text).as_deref() else {
            refuse!(
                start,
                "the number of links of snapshot {snapshot} is expected here, not {}; the snapshot \
                 before has more links than it declares",
                quoted(text)
            );
        };
        let interval = Interval::through(Some(snapshot.into()), Some(snapshot.into()));
        last_line = start;
        for found in 0..declared {
            let (line, text) = lines.next().unwrap_or((last_line, ""));
            let [source, target] =
                text.split_whitespace().filter(|word| *word != "-").collect::<Vec<_>>()[..]
            else {
                refuse!(
                    line,
                    "snapshot {snapshot} declares {} on line {start}, but has {}",
                    counted(declared, "link"),
                    thousands(found)
                );
            };
            let mut add = || {
                let (source, target) = (collector.user(source)?, collector.user(target)?);
                collector.timed_link(source, target, None, LinkDirection::Undirected, &[interval])
            };
            add().map_err(|error| error.on(line))?;
            last_line = line;
        }
    }
    if let Some((line, _)) = lines.next() {
        refuse!(line, "there is more here than the {} declared", counted(snapshots, "snapshot"));
    }
    if collector.users() > users {
        collector.note(format!(
            "The file declares {}, but names {}.",
            counted(users, "user"),
            thousands(collector.users())
        ));
    }
    Ok(())
}
