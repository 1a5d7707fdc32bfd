//! Reads the files that a recipe names, and keeps them for as long as they stay the same.

use std::sync::Arc;

use throng_core::communities::{CommunityFile, CommunityMethod, Memberships};
use throng_core::graph::Labels;
use throng_core::network::{Network, NetworkFile, NetworkModel};
use throng_core::{Inputs, Recipe};
use throng_formats::{ReadError, Reading, read_communities, read_network};

use crate::files::require;
use crate::{Error, FileRole, Files, Note, Progress, Result};

/// What was read of the files that a recipe names.
#[derive(Clone, Debug, Default)]
pub struct Loaded {
    network: Option<Cached<NetworkFile, (Arc<Network>, Reading)>>,
    communities: Option<Cached<CommunityFile, Arc<Memberships>>>,
}

#[derive(Clone, Debug)]
struct Cached<Settings, Content> {
    settings: Settings,
    /// Of each file that was read, if all of them have one.
    revisions: Option<Vec<String>>,
    content: Content,
    notes: Vec<Note>,
}

impl<Settings: PartialEq, Content> Cached<Settings, Content> {
    fn is_current(&self, settings: &Settings, revisions: &Option<Vec<String>>) -> bool {
        self.settings == *settings && revisions.is_some() && self.revisions == *revisions
    }
}

type Read<T> = std::result::Result<T, ReadError>;
type NetworkReader = fn(&[u8], Option<&[u8]>, &NetworkFile) -> Read<(Network, Reading)>;
type CommunityReader =
    fn(&[u8], Option<&Labels>, &CommunityFile) -> Read<(Memberships, Vec<String>)>;

/// The readers are called through pointers, so that a program can leave their code out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Readers(NetworkReader, CommunityReader);

impl Readers {
    pub const ALL: Self = Self(read_network, read_communities);
    pub const NONE: Self = Self(|_, _, _| Err(no_readers()), |_, _, _| Err(no_readers()));
}

fn no_readers() -> ReadError {
    ReadError::new("this program was built without the readers")
}

impl Loaded {
    /// The network, if the recipe takes it from a file.
    pub fn network(&self) -> Option<&Arc<Network>> {
        self.network.as_ref().map(|cached| &cached.content.0)
    }

    /// How that file was understood.
    pub fn reading(&self) -> Option<&Reading> {
        self.network.as_ref().map(|cached| &cached.content.1)
    }

    /// The notes about the file of communities alone.
    #[doc(hidden)]
    pub fn community_notes(&self) -> &[Note] {
        self.communities.as_ref().map_or(&[], |cached| &cached.notes)
    }

    pub(crate) fn notes(&self) -> Vec<Note> {
        let of_network = self.network.iter().flat_map(|cached| &cached.notes);
        of_network.chain(self.community_notes()).cloned().collect()
    }

    pub(crate) fn inputs(&self) -> Inputs {
        let mut inputs = Inputs::default();
        inputs.network = self.network().cloned();
        inputs.communities = self.communities.as_ref().map(|cached| cached.content.clone());
        inputs
    }

    pub(crate) fn update(
        &mut self,
        recipe: &Recipe,
        files: &dyn Files,
        readers: Readers,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<()> {
        self.update_network(recipe, files, readers.0, progress)?;
        self.update_communities(recipe, files, readers.1, progress)
    }

    fn update_network(
        &mut self,
        recipe: &Recipe,
        files: &dyn Files,
        read: NetworkReader,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<()> {
        let NetworkModel::File(settings @ NetworkFile { name, table, .. }) = &recipe.network else {
            if self.network.is_some() {
                *self = Self::default();
            }
            return Ok(());
        };
        let table = Some(table.as_str()).filter(|table| !table.is_empty());
        let revisions = [files.revision(FileRole::Network, name)].into_iter();
        let revisions =
            revisions.chain(table.map(|table| files.revision(FileRole::Users, table))).collect();
        if self.network.as_ref().is_some_and(|cached| cached.is_current(settings, &revisions)) {
            return Ok(());
        }
        // This makes room for the new network. The communities go too, since the users of the
        // network help to read them.
        *self = Self::default();
        progress(Progress::Reading(name));
        let links = require(files, FileRole::Network, name)?;
        let users = table.map(|table| require(files, FileRole::Users, table)).transpose()?;
        let (network, reading) = read(&links, users.as_deref(), settings).map_err(|error| {
            let file_key = if Some(error.file.as_str()) == table { "table" } else { "name" };
            Error::of_reading(error, "network", file_key, recipe.network.variant())
        })?;

        let mut assumptions = reading.assumptions();
        let chosen = reading.join_note().filter(|_| !settings.join.is_empty());
        assumptions.retain(|note| Some(note) != chosen.as_ref());
        let note = |message: String| Note {
            is_assumption: assumptions.contains(&message),
            ..Note::new(name, message)
        };
        let messages = [reading.summary()].into_iter().chain(reading.columns());
        let notes = messages.chain(reading.notes.clone()).map(note).collect();
        let content = (Arc::new(network), reading);
        self.network = Some(Cached { settings: settings.clone(), revisions, content, notes });
        Ok(())
    }

    fn update_communities(
        &mut self,
        recipe: &Recipe,
        files: &dyn Files,
        read: CommunityReader,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<()> {
        let earlier = self.communities.take();
        let CommunityMethod::File(settings @ CommunityFile { name, .. }) = &recipe.communities
        else {
            return Ok(());
        };
        let revisions = files.revision(FileRole::Communities, name).map(|revision| vec![revision]);
        self.communities = earlier.filter(|cached| cached.is_current(settings, &revisions));
        if self.communities.is_some() {
            return Ok(());
        }
        progress(Progress::Reading(name));
        let bytes = require(files, FileRole::Communities, name)?;
        let known_users = self.network().map(|network| &network.ids);
        let (memberships, notes) = read(&bytes, known_users, settings).map_err(|error| {
            Error::of_reading(error, "communities", "name", recipe.communities.variant())
        })?;
        let (content, notes) = (Arc::new(memberships), Note::after_summary(name, notes));
        self.communities = Some(Cached { settings: settings.clone(), revisions, content, notes });
        Ok(())
    }
}
