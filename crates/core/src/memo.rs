//! How the pipeline remembers its stages' results.

use std::any::Any;
use std::sync::{Arc, Weak};

use crate::Problem;

/// A stage's last result, with what it was computed from.
#[derive(Debug)]
pub(super) struct Kept<Key, Output>(Option<(Key, Arc<Output>)>);

impl<Key, Output> Default for Kept<Key, Output> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Key: PartialEq, Output> Kept<Key, Output> {
    /// Takes out the result with its key, unless that is `key`.
    pub fn take_unless(&mut self, key: &Key) -> Option<(Key, Arc<Output>)> {
        self.0.take_if(|(kept, _)| kept != key)
    }

    pub fn holds(&self, key: &Key) -> bool {
        self.0.as_ref().is_some_and(|(kept, _)| kept == key)
    }

    pub fn get(
        &mut self,
        key: Key,
        compute: impl FnOnce() -> Result<Arc<Output>, Problem>,
    ) -> Result<Arc<Output>, Problem> {
        let output = match self.0.take().filter(|(kept, _)| *kept == key) {
            Some((_, output)) => output,
            None => compute()?,
        };
        self.0 = Some((key, output.clone()));
        Ok(output)
    }
}

/// Stands for one result of an earlier stage, without keeping it in memory.
#[derive(Debug)]
pub(super) struct Same(Weak<dyn Any + Send + Sync>);

impl Same {
    pub fn of<T: Any + Send + Sync>(output: &Arc<T>) -> Self {
        Self(Arc::<T>::downgrade(output))
    }
}

impl PartialEq for Same {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}
