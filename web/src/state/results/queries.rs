//! Questions about the result on screen, asked again whenever it or they change.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use throng_worker::ask::Question;
use throng_worker::messages::{Failure, Job};

use super::Results;
use crate::engine::Side;

impl Results {
    /// The latest answer. An earlier one stays until the next arrives, so nothing flickers.
    pub fn query<Q: Question>(
        self,
        question: impl Fn() -> Option<Q> + 'static,
    ) -> ReadSignal<Option<Arc<Q::Answer>>> {
        self.keep_asking(question, Some).0
    }

    /// Like [`Results::query`], but never with an answer about an earlier result.
    pub fn query_exactly<Q: Question>(
        self,
        question: impl Fn() -> Option<Q> + 'static,
    ) -> Signal<Option<Arc<Q::Answer>>> {
        let (latest, answered) = self.keep_asking(question, Some);
        let is_current = self.memo(move |shown| answered.read().as_ref() == Some(&shown.job));
        Signal::derive(move || latest.get().filter(|_| is_current.get()))
    }

    /// Like [`Results::query`], for a question about something that may not be there.
    pub fn look_up<T: Send + Sync + 'static, Q: Question<Answer = Option<T>>>(
        self,
        question: impl Fn() -> Option<Q> + 'static,
    ) -> ReadSignal<Option<Arc<T>>> {
        self.keep_asking(question, |answer| answer).0
    }

    /// Sends the worker one question at a time, so that a moving pointer cannot pile them up.
    /// Returns the latest answer, and the job that it is about.
    fn keep_asking<Q: Question, T: Send + Sync + 'static>(
        self,
        question: impl Fn() -> Option<Q> + 'static,
        content: fn(Q::Answer) -> Option<T>,
    ) -> (ReadSignal<Option<Arc<T>>>, ReadSignal<Option<Job>>) {
        let ((latest, set_latest), (answered, set_answered)) = (signal(None), signal(None));
        let asked = StoredValue::new(None::<(Job, Q)>);
        let is_waiting = RwSignal::new(false);
        // A question about the old result would make the worker compute that again.
        let is_busy =
            Memo::new(move |_| self.side == Side::Present && self.runner.task().read().is_some());
        Effect::new(move || {
            let next = self.shown().get().map(|shown| shown.job.clone()).zip(question());
            if is_waiting.get() || is_busy.get() || *asked.read_value() == next {
                return;
            }
            asked.set_value(next.clone());
            let Some((job, question)) = next else { return set_latest.set(None) };
            is_waiting.set(true);
            spawn_local(async move {
                let report = move |progress| self.measuring.set(Some(progress));
                let outcome = self.side.ask(job.clone(), question, report).await;
                self.measuring.maybe_update(|progress| progress.take().is_some());
                match outcome {
                    Ok(answer) => {
                        set_latest.try_set(content(answer).map(Arc::new));
                        set_answered.try_set(Some(job));
                    }
                    Err(Failure::Cancelled) => _ = asked.try_set_value(None),
                    Err(failure) => self.notices.report(failure),
                }
                is_waiting.try_set(false);
            });
        });
        (latest, answered)
    }
}
