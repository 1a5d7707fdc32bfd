//! Reads the `<link data-trunk>` lines of `web/index.html`, which are the one list of the site's
//! assets for Trunk and for us.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use quick_xml::Reader;
use quick_xml::events::Event;

use crate::places;

pub struct Assets {
    /// The page without its lines for Trunk.
    pub page: String,
    pub copies: Vec<CopiedFile>,
    pub programs: Vec<Program>,
}

pub struct CopiedFile {
    pub source: PathBuf,
    /// Its path in the site, which for a folder ends in a slash.
    pub path: String,
}

/// A Rust program that becomes a wasm file and the script that loads it.
pub struct Program {
    pub name: String,
    pub manifest: PathBuf,
    pub is_worker: bool,
    /// Its folder in the site: empty, or with a slash at the end.
    pub folder: String,
}

impl Assets {
    pub fn read() -> Result<Self> {
        let web = places::root().join("web");
        Self::parse(&fs::read_to_string(web.join(super::PAGE))?, &web)
    }

    fn parse(html: &str, home: &Path) -> Result<Self> {
        let mut assets = Self { page: String::new(), copies: Vec::new(), programs: Vec::new() };
        for (line, number) in html.lines().zip(1..) {
            if line.contains("data-trunk") {
                assets.add(line, home).with_context(|| format!("web/index.html, line {number}"))?;
            } else {
                assets.page.extend([line, "\n"]);
            }
        }
        Ok(assets)
    }

    fn add(&mut self, line: &str, home: &Path) -> Result<()> {
        let mut attributes = attributes(line)?;
        let mut take = |name: &str| attributes.remove(name);
        let source = home.join(take("href").unwrap_or_default());
        let folder = take("data-target-path").map_or(String::new(), |folder| folder + "/");
        match take("rel").as_deref() {
            Some("copy-file") => {
                let name = source.file_name().context("it names no file")?.to_string_lossy();
                self.copies.push(CopiedFile { path: folder + &name, source });
            }
            Some("copy-dir") if !folder.is_empty() => {
                self.copies.push(CopiedFile { path: folder, source })
            }
            Some("rust") => self.programs.push(Program {
                name: take("data-bin").context("a program needs `data-bin`")?,
                manifest: source.join("Cargo.toml"),
                is_worker: take("data-type").as_deref() == Some("worker"),
                folder,
            }),
            _ => bail!("xtask only knows copy-file, rust, and copy-dir with a target path"),
        }
        // Anything else would make Trunk's site differ from ours.
        let only_for_trunk = ["data-trunk", "data-cargo-profile", "data-wasm-opt"];
        attributes.retain(|name, _| !only_for_trunk.contains(&name.as_str()));
        ensure!(attributes.is_empty(), "xtask does not know {:?}", attributes.keys());
        Ok(())
    }
}

fn attributes(line: &str) -> Result<BTreeMap<String, String>> {
    let Ok(Event::Empty(tag)) = Reader::from_str(line.trim()).read_event() else {
        bail!("an asset must be one <link … /> on a line of its own");
    };
    let mut found = BTreeMap::new();
    for attribute in tag.html_attributes() {
        let attribute = attribute?;
        found.insert(attribute.key.as_ref().to_owned(), attribute.value.into_owned());
    }
    Ok(found)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_site_has_a_page_and_two_workers() {
        let assets = Assets::read().unwrap();
        let workers: Vec<bool> = assets.programs.iter().map(|program| program.is_worker).collect();
        assert_eq!(workers, [false, true, true]);
        assert!(assets.copies.iter().any(|copy| copy.path == "assets/boot.js"));
        assert!(!assets.page.contains("data-trunk"));
    }

    #[test]
    fn what_only_trunk_would_do_is_refused_by_line() {
        for (line, cause) in [
            (r#"<link data-trunk rel="scss" href="a.scss" />"#, "only knows"),
            (r#"<link data-trunk rel="rust" data-bin="a" data-keep-debug />"#, "data-keep-debug"),
            (r#"<link data-trunk rel="rust""#, "a line of its own"),
        ] {
            let error = Assets::parse(&format!("<head>\n{line}"), Path::new(".")).err().unwrap();
            let message = format!("{error:#}");
            assert!(message.contains("line 2") && message.contains(cause), "{message}");
        }
    }
}
