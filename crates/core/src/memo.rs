//! Memoisation: a stage is computed again only when one of its inputs has changed.

use std::any::Any;
use std::sync::{Arc, Weak};

use crate::Problem;

/// Everything that a stage depends on: its settings, the seed and earlier results.
///
/// The stage is computed from these fields alone, so it cannot depend on something that it forgot
/// to declare.
pub(crate) trait StageInputs: PartialEq + Send + Sync + Sized + 'static {
    type Output: Send + Sync;

    fn compute(&self) -> Result<Arc<Self::Output>, Problem>;

    /// The same, for a stage that can tell the share that is done.
    fn compute_in_steps(&self, _: &mut dyn FnMut(f64)) -> Result<Arc<Self::Output>, Problem> {
        self.compute()
    }

    /// Gives what [`Self::compute`] would, and may take parts of it from the result before.
    fn update(
        &self,
        before: Self,
        output: Arc<Self::Output>,
    ) -> Result<Arc<Self::Output>, Problem> {
        // Dropped first, to make room.
        drop((before, output));
        self.compute()
    }
}

/// An earlier result. It is compared by identity, since its content may be huge, and it is held
/// weakly, so that a later stage does not keep an outdated one in memory.
pub(crate) struct Earlier<T>(Weak<T>);

impl<T> Earlier<T> {
    /// For use in [`StageInputs::compute`].
    pub fn get(&self) -> Arc<T> {
        self.0.upgrade().expect("the pipeline holds its results until the run ends")
    }
}

impl<T> From<&Arc<T>> for Earlier<T> {
    fn from(result: &Arc<T>) -> Self {
        Self(Arc::downgrade(result))
    }
}

impl<T> PartialEq for Earlier<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

/// Each stage's last result, found by the type of its inputs.
#[derive(Debug, Default)]
pub(crate) struct Memo(Vec<Box<dyn Any + Send + Sync>>);

struct Entry<Inputs: StageInputs> {
    inputs: Inputs,
    output: Arc<Inputs::Output>,
}

impl Memo {
    pub fn holds<Inputs: StageInputs>(&self, inputs: &Inputs) -> bool {
        let mut entries = self.0.iter().filter_map(|entry| entry.downcast_ref::<Entry<Inputs>>());
        entries.any(|entry| entry.inputs == *inputs)
    }

    /// The kept result if these are its inputs, or else a new one in its place.
    pub fn get<Inputs: StageInputs>(
        &mut self,
        inputs: Inputs,
    ) -> Result<Arc<Inputs::Output>, Problem> {
        self.get_in_steps(inputs, &mut |_| {})
    }

    /// Like [`Memo::get`]. `progress` hears the share that is done, if there was no result before.
    pub fn get_in_steps<Inputs: StageInputs>(
        &mut self,
        inputs: Inputs,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Arc<Inputs::Output>, Problem> {
        let output = match self.take::<Inputs>() {
            Some(kept) if kept.inputs == inputs => kept.output,
            Some(kept) => inputs.update(kept.inputs, kept.output)?,
            None => inputs.compute_in_steps(progress)?,
        };
        Ok(self.keep(inputs, output))
    }

    /// Keeps a result in the place of any before it.
    pub fn keep<Inputs: StageInputs>(
        &mut self,
        inputs: Inputs,
        output: Arc<Inputs::Output>,
    ) -> Arc<Inputs::Output> {
        self.take::<Inputs>();
        self.0.push(Box::new(Entry { inputs, output: output.clone() }));
        output
    }

    fn take<Inputs: StageInputs>(&mut self) -> Option<Entry<Inputs>> {
        let place = self.0.iter().position(|entry| entry.is::<Entry<Inputs>>())?;
        self.0.swap_remove(place).downcast().ok().map(|entry| *entry)
    }
}
