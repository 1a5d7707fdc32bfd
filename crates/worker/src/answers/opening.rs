//! Questions about a file that has just been opened. They do not run the job.

use throng::{Error, Note};
use throng_formats::lesson::read_lesson;
use throng_formats::{ReadError, identify, identify_together, read_cross_table};

use crate::ask;
use crate::blobs::bytes;
use crate::messages::{Failure, LoadedFile, Opened};
use crate::worker::{Context, Handler};

impl Handler for ask::Open {
    fn answer(self, context: Context) -> Result<Self::Answer, Failure> {
        let Self { role, name, options } = self;
        let outcome = throng::open(&context.recipe()?, role, &name, context.files, options)?;
        let throng::Opened { recipe, is_medici, attributes, .. } = outcome.value;
        let mut notes = texts(outcome.notes);
        notes.extend(outcome.warnings.into_iter().map(|warning| warning.message));
        Ok(Opened { recipe: recipe.to_json(), is_medici, attributes, notes })
    }
}

/// The page names the file once, before all of its notes.
pub(super) fn texts(notes: impl IntoIterator<Item = Note>) -> Vec<String> {
    notes.into_iter().map(|note| note.message).collect()
}

impl Handler for ask::Identify {
    fn answer(self, _: Context) -> Result<Self::Answer, Failure> {
        Ok(identify(&self.file.name, &bytes(&self.file)?))
    }
}

impl Handler for ask::IdentifyTogether {
    fn answer(self, _: Context) -> Result<Self::Answer, Failure> {
        let kinds = self.files.iter().map(|(kind, _)| *kind).collect();
        Ok(identify_together(kinds, &|at| bytes(&self.files[at].1).unwrap_or_default()))
    }
}

impl Handler for ask::OpenLesson {
    fn answer(self, _: Context) -> Result<Self::Answer, Failure> {
        Ok(read(&self.file, read_lesson)?.code)
    }
}

impl Handler for ask::OpenCrossTable {
    fn answer(self, _: Context) -> Result<Self::Answer, Failure> {
        read(&self.file, read_cross_table)
    }
}

fn read<T>(file: &LoadedFile, reader: fn(&[u8]) -> Result<T, ReadError>) -> Result<T, Failure> {
    reader(&bytes(file)?).map_err(|error| Error::from(error.in_file(&file.name)).into())
}
