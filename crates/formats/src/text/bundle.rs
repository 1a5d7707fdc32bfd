//! A zip's files or a workbook's sheets.

use std::borrow::Cow;
use std::io::{self, Cursor};

use zip::ZipArchive;

use super::unpack::{UnpackBudget, damaged};
use super::{PartPath, Text, plain_name, workbook};
use crate::error::{Result, refuse};

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(crate) struct Bundle<'a> {
    bytes: Cow<'a, [u8]>,
    /// The parts' names, leaving out folders, empty sheets and the files that operating systems add
    /// to a zip.
    pub names: Vec<String>,
    pub is_workbook: bool,
    budget: UnpackBudget,
}

impl<'a> Bundle<'a> {
    pub(super) fn open(bytes: Cow<'a, [u8]>, budget: UnpackBudget) -> Result<Self> {
        let mut archive = archive(&bytes)?;
        let mut names: Vec<String> = archive.file_names().flatten().map(String::from).collect();
        let has = |name: &str| names.iter().any(|entry| entry == name);
        let is_workbook = has("xl/workbook.xml");
        if has("mimetype") {
            refuse!("this is an OpenDocument file, which is not read; save it as xlsx or CSV");
        } else if has("[Content_Types].xml") && !is_workbook {
            refuse!(
                "this is an Office file other than xlsx, which is not read; save it as xlsx or CSV"
            );
        } else if has("Project_xml") {
            refuse!("this is a Gephi project, which is not read; export the graph as GEXF");
        } else if !names.is_empty() && names.iter().all(|name| name.ends_with(".npy")) {
            refuse!("this is NumPy's npz, which is not read; save the network as a link list");
        }
        if is_workbook {
            // The sizes that an archive declares may be false.
            for index in 0..archive.len() {
                budget.copy(archive.by_index(index).map_err(damaged)?, &mut io::sink())?;
            }
            names = workbook::filled_sheets(&bytes)?;
        } else {
            names.retain(|name| !is_clutter(name));
        }
        if names.is_empty() {
            refuse!("the {} is empty", if is_workbook { "workbook" } else { "zip" });
        }
        Ok(Self { bytes, names, is_workbook, budget })
    }

    /// What to call one of its parts.
    pub fn noun(&self) -> &'static str {
        if self.is_workbook { "sheet" } else { "file" }
    }

    /// A part's name without folder, extension, case or punctuation.
    pub fn stem(&self, at: usize) -> String {
        let name = self.names[at].as_str();
        let file = name.rsplit('/').next().and_then(|name| name.split('.').next());
        plain_name(file.filter(|_| !self.is_workbook).unwrap_or(name))
    }

    /// The first part with one of these stems.
    pub fn named(&self, usual: &[&str]) -> Option<usize> {
        (0..self.names.len()).find(|&at| usual.contains(&self.stem(at).as_str()))
    }

    /// One part, opened as if it had been given by itself.
    pub fn text(&self, at: usize, encoding: &str, usual: &[&str]) -> Result<Text<'static>> {
        if self.is_workbook {
            return self.sheet(at);
        }
        let (file, pick) = (self.file(at)?.into(), super::by_name(usual));
        let opened =
            Text::unpack(file, self.budget.clone(), encoding, &mut PartPath::default(), &pick);
        opened.map(|(text, _)| text)
    }

    pub(super) fn sheet(&self, at: usize) -> Result<Text<'static>> {
        workbook::rows(&self.bytes, &self.names[at])
    }

    pub(super) fn file(&self, at: usize) -> Result<Vec<u8>> {
        let (mut archive, mut file) = (archive(&self.bytes)?, Vec::new());
        self.budget.copy(archive.by_name(&self.names[at]).map_err(damaged)?, &mut file)?;
        Ok(file)
    }
}

fn archive(bytes: &[u8]) -> Result<Archive<'_>> {
    ZipArchive::new(Cursor::new(bytes)).map_err(damaged)
}

fn is_clutter(path: &str) -> bool {
    let is_hidden = |name: &str| name.starts_with('.') && ![".", ".."].contains(&name);
    let name = path.rsplit('/').next().unwrap_or(path);
    path.split('/').any(|step| is_hidden(step) || step == "__MACOSX")
        || ["", "Thumbs.db", "desktop.ini"].contains(&name)
        || name.starts_with("~$")
}
