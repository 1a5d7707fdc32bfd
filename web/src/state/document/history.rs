//! The present work, with its undo and redo steps.
//!
//! Only this file can write the work. An edit hands over the new work and nothing else, so the step
//! that undo records is always the state before the change.

use leptos::prelude::*;

use crate::state::Work;

const MOST_STEPS: usize = 100;

#[derive(Default)]
struct Steps {
    past: Vec<Work>,
    future: Vec<Work>,
    /// The control that is making an edit right now, if its edits are to form one step.
    editing_control: Option<String>,
    /// The control that made the last step, for as long as it may add to that step.
    open_step_control: Option<String>,
}

#[derive(Clone, Copy)]
pub(super) struct History {
    present: ReadSignal<Work>,
    set_present: WriteSignal<Work>,
    steps: RwSignal<Steps>,
}

impl History {
    pub fn new(work: Work) -> Self {
        let (present, set_present) = signal(work);
        Self { present, set_present, steps: RwSignal::default() }
    }

    pub fn present(self) -> ReadSignal<Work> {
        self.present
    }

    /// Records the present work as an undo step, and then replaces it.
    pub fn push(self, next: Work) {
        self.steps.update(|steps| {
            if steps.editing_control.is_none() || steps.editing_control != steps.open_step_control {
                steps.past.push(self.present.get_untracked());
                steps.past.drain(..steps.past.len().saturating_sub(MOST_STEPS));
            }
            steps.open_step_control = steps.editing_control.clone();
            steps.future.clear();
        });
        self.set_present.set(next);
    }

    /// Replaces work that is not the user's, and that undo should therefore not bring back.
    pub fn overwrite(self, work: Work) {
        self.set_present.set(work);
    }

    /// Runs `edit`, and merges its step with those that the same control made just before.
    pub fn merging<T>(self, control: &str, edit: impl FnOnce() -> T) -> T {
        self.steps.write_untracked().editing_control = Some(control.into());
        let outcome = edit();
        self.steps.write_untracked().editing_control = None;
        outcome
    }

    /// Ends a merged step, and drops it if it led back to where it began.
    pub fn close_step(self) {
        let steps = &mut *self.steps.write();
        if steps.open_step_control.take().is_some() {
            steps.past.pop_if(|earlier| *earlier == *self.present.read_untracked());
        }
    }

    pub fn can_undo(self) -> bool {
        !self.steps.read().past.is_empty()
    }

    pub fn can_redo(self) -> bool {
        !self.steps.read().future.is_empty()
    }

    /// Returns whether there was a step to undo.
    pub fn undo(self) -> bool {
        self.move_step(|steps| (&mut steps.past, &mut steps.future))
    }

    /// Returns whether there was a step to redo.
    pub fn redo(self) -> bool {
        self.move_step(|steps| (&mut steps.future, &mut steps.past))
    }

    /// Takes the next work from the first list, and puts the present work on the second.
    fn move_step(self, lists: fn(&mut Steps) -> (&mut Vec<Work>, &mut Vec<Work>)) -> bool {
        self.close_step();
        let next = self.steps.try_update(|steps| {
            let (from, to) = lists(steps);
            from.pop().inspect(|_| to.push(self.present.get_untracked()))
        });
        next.flatten().map(|work| self.set_present.set(work)).is_some()
    }
}
