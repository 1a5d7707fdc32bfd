//! Writes MEDICI's XML configuration.

use std::io::{self, Write};

use throng_core::Dataset;
use throng_core::people::{Attribute, AttributeValue};
use throng_core::words::decimal;

use crate::text::xml::escaped;

/// Writes the configuration that gives MEDICI these attributes and profiles. It knows no generated
/// or open profiles, so those are written out, an open attribute with its most requested value.
pub fn write_medici_config(data: &Dataset, name: &str, out: &mut dyn Write) -> io::Result<()> {
    let (people, profiles) = (&data.recipe.people, &data.people.profiles);
    let name = escaped(name);
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<config>\n  <inputFiles>")?;
    writeln!(
        out,
        "    <inputFile1>{name}.csv</inputFile1>\n    <inputFile2>{name}_communities.csv</inputFile2>"
    )?;
    writeln!(out, "  </inputFiles>\n  <outputFiles>")?;
    for file in ["out", "outg", "outs1", "out1", "out2"] {
        writeln!(out, "    <{file}File>{name}_{file}.csv</{file}File>")?;
    }
    writeln!(
        out,
        "  </outputFiles>\n  <vars>\n    <numCommunities>{}</numCommunities>",
        data.communities.count()
    )?;
    writeln!(
        out,
        "    <seedPercentage>{}</seedPercentage>",
        decimal(people.spread.seed_share * 100.0, 6)
    )?;
    writeln!(
        out,
        "    <randomness>{}</randomness>\n  </vars>",
        people.spread.randomness as u8 * 2
    )?;
    // MEDICI has only categories, so numbers go by their bands, and text is left out.
    let attributes = data
        .people
        .attributes
        .iter()
        .enumerate()
        .filter(|(_, attribute)| !attribute.values.is_empty());
    for (_, attribute) in attributes.clone() {
        writeln!(out, "  <attribute name=\"{}\">", escaped(&attribute.name))?;
        writeln!(out, "    <description>{}</description>", escaped(&attribute.description))?;
        for AttributeValue { name, frequency, .. } in &attribute.values {
            writeln!(
                out,
                "    <param><value>{}</value><frequency>{frequency}</frequency></param>",
                escaped(name)
            )?;
        }
        writeln!(out, "  </attribute>")?;
    }

    let most_requested = |attribute: &Attribute| {
        let by_frequency = |&a: &usize, &b: &usize| {
            attribute.values[a].frequency.total_cmp(&attribute.values[b].frequency)
        };
        (0..attribute.values.len()).rev().max_by(by_frequency).unwrap_or_default()
    };
    let mut written = 0;
    let mut write_profile = |value_of: &dyn Fn(usize, &Attribute) -> Option<usize>| {
        let values = attributes
            .clone()
            .map(|(at, a)| value_of(at, a).unwrap_or_else(|| most_requested(a)).to_string());
        writeln!(
            out,
            "  <profile id=\"{written}\"><params>{}</params></profile>",
            values.collect::<Vec<_>>().join(",")
        )?;
        written += 1;
        io::Result::Ok(written - 1)
    };
    for profile in &people.profiles {
        write_profile(&|_, attribute| {
            attribute.levels_in(profile.values.get(&attribute.name)?)?.first().copied()
        })?;
    }
    let mut assignment = Vec::new();
    for (community, source) in profiles.sources.iter().enumerate() {
        let generated =
            || write_profile(&|place, _| profiles.values[place][community].map(usize::from));
        assignment.push(source.map_or_else(generated, Ok)?.to_string());
    }
    writeln!(
        out,
        "  <profileCommunityAssaignment>{}</profileCommunityAssaignment>\n</config>",
        assignment.join(",")
    )
}
