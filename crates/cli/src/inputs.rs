//! Builds the recipe from the flags, and reads the files that it needs.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use throng_core::communities::{ByAttribute, CommunityFile, CommunityMethod};
use throng_core::network::{NetworkFile, NetworkModel};
use throng_core::recipe::Variant;
use throng_core::words::{json_or_text, quoted, thousands};
use throng_core::{Inputs, Recipe};
use throng_formats::{
    MAX_BYTES, Reading, RecipeFile, read_attributes, read_communities, read_network, read_recipe,
};

use crate::arguments::Generate;
use crate::question::Question;
use crate::reading_flags::{CommunityFlags, NetworkFlags, flag_for};

/// A recipe with its files read.
pub struct Job {
    pub recipe: Recipe,
    pub inputs: Inputs,
    pub reading: Option<Reading>,
    /// What was understood and assumed, a line each.
    pub notes: Vec<String>,
    /// Those of the notes about what was dropped, merged or guessed.
    pub assumptions: Vec<String>,
    /// The files that were read, but for the recipe's own.
    pub paths: Vec<PathBuf>,
}

/// The files named on the command line.
pub struct Files<'a> {
    pub graph: Option<&'a Path>,
    pub communities: Option<&'a Path>,
    pub flags: &'a NetworkFlags,
    pub community_flags: Option<&'a CommunityFlags>,
    /// Where to look for files that only the recipe names.
    pub folder: &'a Path,
}

pub fn gather(arguments: &Generate) -> Result<Job> {
    let (mut recipe, mut notes) = match (&arguments.recipe, &arguments.preset) {
        (Some(path), _) => {
            let file = open_recipe(path)?;
            (file.recipe, file.notes)
        }
        (None, Some(preset)) => (Recipe::preset(preset)?, Vec::new()),
        (None, None) => (Recipe::default(), Vec::new()),
    };
    let files = Files {
        graph: arguments.graph.as_deref(),
        communities: arguments.communities.as_deref(),
        flags: &arguments.network_flags,
        community_flags: Some(&arguments.community_flags),
        folder: arguments.recipe.as_deref().and_then(Path::parent).unwrap_or(Path::new("")),
    };
    refuse_numbers(arguments, &recipe)?;
    recipe = files.apply_to(recipe)?;
    if let Some(path) = &arguments.attributes {
        let (attributes, more) =
            read_attributes(&read(path)?).map_err(|error| error.in_file(&name(path)))?;
        attributes.into_iter().for_each(|attribute| recipe.people.put_attribute(attribute));
        notes.extend(more);
    }
    for setting in &arguments.set {
        let (path, text) = setting
            .split_once('=')
            .with_context(|| format!("--set needs KEY=VALUE, not {}", quoted(setting)))?;
        recipe = recipe.with(path.trim(), json_or_text(text))?;
    }
    recipe.seed = arguments.seed.unwrap_or(recipe.seed);
    recipe.check()?;
    let mut job = files.load(recipe)?;
    job.assumptions.splice(0..0, notes.clone());
    job.notes.splice(0..0, notes);
    job.paths.extend(arguments.attributes.clone());
    Ok(job)
}

/// `--users 500` and `--communities 5` are easy slips, since both flags take files.
fn refuse_numbers(arguments: &Generate, recipe: &Recipe) -> Result<()> {
    let number = |path: &Option<PathBuf>| {
        path.as_deref()
            .filter(|path| !path.exists())
            .and_then(|path| name(path).parse::<u64>().ok())
    };
    let is_changed = |key: &str| {
        arguments.graph.is_some() || arguments.set.iter().any(|setting| setting.starts_with(key))
    };
    let has = |variant: Variant, key: &str| variant.parameters.iter().any(|own| own.key == key);
    let (model, method) = (recipe.network.variant(), recipe.communities.variant());
    let advice = |number, key: &str| {
        format!("there is no file {number}; to ask for that many, use --set {key}={number}")
    };
    if let Some(users) = number(&arguments.network_flags.users) {
        let key = ["users", "population"]
            .into_iter()
            .find(|key| has(model, key) && !is_changed("network.model"));
        bail!(key.map_or(format!("there is no file {users}"), |key| advice(
            users,
            &format!("network.{key}")
        )));
    }
    if let Some(count) = number(&arguments.communities) {
        let is_as_given = !is_changed("network.model") && !is_changed("communities.method");
        let key = match method.key {
            "planted" if is_as_given && has(model, "communities") => "network.communities",
            _ if is_as_given && has(method, "count") => "communities.count",
            _ => "communities.method=louvain --set communities.count",
        };
        bail!(advice(count, key));
    }
    Ok(())
}

impl<'a> Files<'a> {
    /// For the commands that are about one network rather than a recipe.
    pub fn of_network(graph: &'a Path, flags: &'a NetworkFlags) -> Self {
        let (communities, community_flags) = (None, None);
        Self { graph: Some(graph), communities, flags, community_flags, folder: Path::new("") }
    }

    /// Puts these files, and the flags for reading them, in the recipe.
    pub fn apply_to(&self, mut recipe: Recipe) -> Result<Recipe> {
        if let Some(path) = self.graph {
            recipe.use_network_file(&name(path));
        }
        if let Some(path) = self.communities {
            recipe.use_community_file(&name(path));
        }
        if let Some(attribute) =
            self.community_flags.and_then(|flags| flags.community_attribute.clone())
        {
            let mut settings = ByAttribute::default();
            settings.attribute = attribute;
            recipe.communities = CommunityMethod::Attribute(settings);
        }
        if let Some(path) = &self.flags.users {
            let NetworkModel::File(file) = &mut recipe.network else {
                bail!("--users needs a network from --graph")
            };
            file.table = name(path);
        }
        let of_communities = self.community_flags.into_iter().flat_map(CommunityFlags::settings);
        for (path, value) in self.flags.settings().chain(of_communities) {
            let (variant, needed) = match path.starts_with("network.") {
                true => (recipe.network.variant(), "--graph"),
                false => (recipe.communities.variant(), "--communities"),
            };
            ensure!(variant.key == "file", "{} needs a file from {needed}", flag_for(path));
            recipe = recipe.with(path, value)?;
        }
        Ok(recipe)
    }

    pub fn load(&self, recipe: Recipe) -> Result<Job> {
        let (notes, assumptions, paths) = Default::default();
        let mut job =
            Job { recipe, inputs: Inputs::default(), reading: None, notes, assumptions, paths };
        let mut open = |given: Option<&Path>, name: &str, flag: &str| {
            let path = self.find(given, name, flag)?;
            job.paths.push(path.clone());
            read(&path)
        };
        if let NetworkModel::File(settings @ NetworkFile { name, table, .. }) = &job.recipe.network
        {
            let bytes = open(self.graph, name, "--graph")?;
            let table =
                (!table.is_empty()).then(|| open(self.flags.users.as_deref(), table, "--users"));
            let (network, reading) = read_network(&bytes, table.transpose()?.as_deref(), settings)
                .map_err(|error| Question::new(&error, "network"))?;
            let understood = [reading.summary()]
                .into_iter()
                .chain(reading.columns())
                .chain(reading.notes.clone());
            job.notes.extend(understood.map(|note| format!("{name}: {note}")));
            job.assumptions
                .extend(reading.assumptions().iter().map(|note| format!("{name}: {note}")));
            job.inputs.network = Some(Arc::new(network));
            job.reading = Some(reading);
        }
        if let CommunityMethod::File(settings @ CommunityFile { name, .. }) =
            &job.recipe.communities
        {
            let bytes = open(self.communities, name, "--communities")?;
            let known = job.inputs.network.as_ref().map(|network| &network.ids);
            let (memberships, notes) = read_communities(&bytes, known, settings)
                .map_err(|error| Question::new(&error, "communities"))?;
            let notes = notes.iter().map(|note| format!("{name}: {note}"));
            job.notes.extend(notes.clone());
            // The first note is the summary.
            job.assumptions.extend(notes.skip(1));
            job.inputs.communities = Some(Arc::new(memberships));
        }
        Ok(job)
    }

    fn find(&self, given: Option<&Path>, name: &str, flag: &str) -> Result<PathBuf> {
        let beside = [self.folder.join(name), name.into()].into_iter().find(|path| path.is_file());
        given.map(Path::to_owned).or(beside).with_context(|| {
            format!("the recipe needs the file {}; give it with {flag}", quoted(name))
        })
    }
}

fn open_recipe(path: &Path) -> Result<RecipeFile> {
    let bytes = read(path)?;
    read_recipe(&bytes).map_err(|error| {
        let error = error.in_file(&name(path));
        match read_network(&bytes, None, &NetworkFile::default()) {
            Ok(_) => anyhow!("{error}; give a network with --graph"),
            Err(_) => error.into(),
        }
    })
}

/// The name alone, so that a recipe says nothing of the machine that made it.
pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    use std::io::Read;
    let open = || {
        let file = fs::File::open(path)?;
        let size = file.metadata()?.len();
        ensure!(size <= MAX_BYTES, "it is larger than the limit of {} bytes", thousands(MAX_BYTES));
        // A pipe has no size, and may have no end.
        let mut bytes = Vec::with_capacity(size as usize + 1);
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    open().with_context(|| format!("cannot read {}", path.display()))
}
